"""starview init, judged by the views that its configurations give."""

import random

import pytest

from support import datasets, rdf
from support.compare import assert_same
from support.configs import config_options, graph


@pytest.fixture
def init(view, tmp_path):
    """Runs init, and returns the configuration and the export under it, which warns of nothing."""

    def run(*options):
        text = view("init", *options).stdout
        export = view("materialize", *config_options(tmp_path, text))
        assert export.stderr == ""
        return text, export.stdout

    return run


def reload_shuffled(neo4j):
    """Creates the same nodes and edges again in another order. Each node has one label."""
    nodes = neo4j.cypher("MATCH (n) RETURN id(n), labels(n)[0], properties(n)")
    edges = neo4j.cypher("MATCH (a)-[r]->(b) RETURN id(a), id(b), type(r), properties(r)")
    for rows in (nodes, edges):
        random.Random(1).shuffle(rows)
    neo4j.cypher("MATCH (n) DETACH DELETE n")
    neo4j.cypher(
        """UNWIND $nodes AS row CREATE (n:$(row[1])) SET n = row[2]
        WITH collect(n) AS made
        UNWIND $edges AS row
        WITH row, made[$at[toString(row[0])]] AS a, made[$at[toString(row[1])]] AS b
        CREATE (a)-[r:$(row[2])]->(b) SET r = row[3]""",
        nodes=nodes,
        edges=edges,
        at={row[0]: position for position, row in enumerate(nodes)},
    )


def test_movies_in_two_orders_give_the_same_export(init, neo4j, data):
    datasets.load_movies(neo4j)
    text, first = init()
    reload_shuffled(neo4j)
    again, second = init()
    assert again == text and second != first
    assert sorted(second.splitlines()) == sorted(first.splitlines())
    assert f"/node/Person/Tom%20Hanks> <{rdf.RDF}type> <http://example.org/class/Person>" in first


def test_keys_come_from_uniqueness_constraints(init, neo4j):
    neo4j.replace("""CREATE CONSTRAINT FOR (n:`A a`) REQUIRE n.id IS UNIQUE;
        CREATE CONSTRAINT FOR (n:`A a`) REQUIRE n.mail IS UNIQUE;
        CREATE CONSTRAINT FOR (n:B) REQUIRE n.iri IS UNIQUE;
        CREATE CONSTRAINT FOR (n:C) REQUIRE (n.id, n.mail) IS UNIQUE;
        CREATE INDEX FOR (n:C) ON n.id;
        CREATE (:`A a` {id: 1}), (:`A a` {mail: '1'}), (:B {iri: 'urn:b'}), (:C {id: 1})""")
    text, export = init("--base", "http://e.org")
    [[keyless]] = neo4j.cypher("MATCH (n:C) RETURN id(n)")
    expected = f"""BASE <http://e.org/>
        <node/A%20a/1> a <class/A%20a> ; <property/id> 1 .
        <node/A%20a/mail/1> a <class/A%20a> ; <property/mail> "1" .
        <urn:b> a <class/B> ; <property/iri> "urn:b" .
        <node/{keyless}> a <class/C> ; <property/id> 1 ."""
    assert_same(rdf.parse_graph(export), graph(expected))
    assert "No uniqueness constraint gives a key to: C." in text


def test_narrowing_names_few_labels_and_keeps_the_view(init, neo4j):
    neo4j.replace("""CREATE INDEX FOR (n:Person) ON n.born;
        CREATE (:Actor:Person {name: 'a', born: 1, loose: 1})-[:R {name: 'r'}]->
            (:Person:Writer {name: 'b'}), ({loose: 2})""")
    text, export = init("--narrow")
    assert 'prop:name ; sv:onlyOn "Person", "R" ]' in text
    assert 'prop:born ; sv:onlyOn "Person" ]' in text
    assert "prop:loose" not in text
    assert sorted(export.splitlines()) == sorted(init()[1].splitlines())


@pytest.mark.parametrize("options", [[], ["--narrow"]], ids=["wide", "narrow"])
def test_a_neosemantics_graph_gets_its_iris_back(init, view, neo4j, tmp_path, options):
    neo4j.replace(f"""CREATE CONSTRAINT n10s_unique_uri FOR (r:Resource) REQUIRE r.uri IS UNIQUE;
        CREATE (:_GraphConfig {{_handleVocabUris: 0}}),
            (:_NsPrefDef {{ns0: 'http://e.org/', rdfs: '{rdf.RDFS}', rdf: '{rdf.RDF}'}}),
            (a:Resource:ns0__Person {{uri: 'http://e.org/a', rdfs__label: ['A', 'B'], added: 1,
                `ns0__a%20(b)`: 2, `urn:kept`: 3}}),
            (a)-[:ns0__knows {{ns0__since: 2020}}]->(:Resource {{uri: 'urn:b'}}),
            (a)-[:rdf__type]->(:Resource {{uri: 'http://e.org/Person'}})""")
    text, export = init(*options)
    expected = """:a a :Person ; rdfs:label "A", "B" ; prop:added 1 ; <http://e.org/a%20(b)> 2 ;
        <urn:kept> 3 ; :knows <urn:b> {| :since 2020 |} ."""
    assert_same(rdf.parse_graph(export), graph(expected))
    assert view.select("ASK { ns0:a ns0:knows <urn:b> }", *config_options(tmp_path, text))


def test_a_long_list_of_names_is_cut_short(init, neo4j):
    neo4j.replace("CREATE (" + "".join(f":Label{i}" for i in range(50)) + ")")
    text, export = init()
    assert "and 10 more" in text and max(map(len, text.splitlines())) <= 110
    assert len(export.splitlines()) == 50


def test_a_relative_base_is_refused(view):
    assert "not an absolute IRI" in view("init", "--base", "example.org", status=2).stderr
