"""Nodes that have the label of a key-based mapping but no key."""

import pytest

CONFIG = """
    PREFIX lr: <http://w3id.org/hefquin/lpg2rdf#>
    PREFIX sv: <urn:starview:>
    PREFIX : <http://example.org/>
    [] a lr:LPGtoRDFConfiguration ;
      lr:nodeMapping [ a sv:CompositeNodeMapping ; lr:componentMappings (
        [ a sv:KeyBasedNodeMapping ; lr:label "Person" ; lr:propertyName "id" ;
          lr:prefixOfIRIs <http://example.org/person/> ]
        [ a lr:BNodeBasedNodeMapping ] ) ] ;
      lr:labelPredicate :label ;
      lr:nodeLabelMapping [ a lr:LiteralBasedNodeLabelMapping ] ;
      lr:edgeLabelMapping [ lr:prefixOfIRIs <http://example.org/edge/> ] ;
      lr:propertyNameMapping [ lr:prefixOfIRIs <http://example.org/key/> ] .
"""

# So few nodes have the key that Neo4j would rather scan its index than the label.
GRAPH = """
    CREATE CONSTRAINT FOR (n:Person) REQUIRE n.id IS UNIQUE;
    CREATE (:Person {id: 1}), (:Person {id: 'two'}), (:Person {id: 3.5});
    UNWIND range(1, 500) AS i CREATE (:Person);
    CALL db.prepareForReplanning()
"""


@pytest.fixture(scope="module")
def keyed(view, neo4j, tmp_path_factory):
    neo4j.replace(GRAPH)
    config = tmp_path_factory.mktemp("keys") / "config.ttl"
    config.write_text(CONFIG)
    return view.using("--config", config)


@pytest.mark.parametrize(
    ("condition", "count"),
    [
        ("isBlank(?n)", 501),
        ("!isIRI(?n)", 501),
        ("isIRI(?n)", 2),
        ("?n != <http://example.org/person/1>", 502),
        ("?n NOT IN (<http://example.org/person/1>, <http://example.org/person/two>)", 501),
    ],
)
def test_a_negated_test_of_the_key_keeps_the_nodes_without_one(keyed, condition, count):
    assert len(keyed.select(f'SELECT ?n {{ ?n :label "Person" FILTER ({condition}) }}')) == count
