"""What goes down to Neo4j, held by counting requests, rows fetched and database hits."""

import re

import pytest

from support.configs import configuration
from support.profiled import ProfiledView

PEOPLE = 2000
GRAPH = f"""
CREATE INDEX FOR (p:Person) ON (p.name);
CREATE INDEX FOR (p:Person) ON (p.score);
CREATE CONSTRAINT FOR (p:Person) REQUIRE p.id IS UNIQUE;
UNWIND range(0, {PEOPLE - 1}) AS i
CREATE (:Person {{
  id: i, name: 'p' + i, age: 1000 + i % 50, score: i / 4.0, city: 'City ' + i % 7,
  born: date('1990-01-01') + duration({{days: i}}),
  seen: datetime('2020-01-01T00:00+01:00') + duration({{hours: i}}),
  tags: CASE i % 100 WHEN 0 THEN ['a', 'b', 'a'] END, admin: CASE i WHEN 7 THEN true END
}});
UNWIND range(0, {PEOPLE - 1}) AS i UNWIND [1, 1, 2, 400] AS step
MATCH (a:Person {{id: i}}), (b:Person {{id: i + step}})
CREATE (a)-[:KNOWS {{since: 2000 + (i + step) % 20}}]->(b);
MATCH (a:Person {{id: 3}}), (b:Person {{id: 9}}) CREATE (a)-[:LIKES]->(b), (a)-[:follows]->(b);
"""

PLAIN = configuration(
    nodes="[ lr:prefixOfIRIs <http://e.org/n/> ]", edges="[ lr:prefixOfIRIs rel: ]"
)
KEYED = configuration(
    nodes="""[ lr:componentMappings ( [ a sv:KeyBasedNodeMapping ; lr:label "Person" ;
      lr:propertyName "id" ; lr:prefixOfIRIs <http://e.org/person/> ] [] ) ]""",
    edges="[ lr:prefixOfIRIs rel: ]",
    properties="""[ lr:componentMappings (
      [ lr:propertyName "name" ; lr:iri :name ; sv:onlyOn "Person" ]
      [ lr:propertyName "city" ; lr:iri :city ; sv:language "en" ]
      [ lr:propertyName "age" ; lr:iri :year ; sv:datatype xsd:gYear ]
      [ lr:propertyName "score" ; lr:iri :score ; sv:datatype xsd:decimal ]
      [ lr:propertyName "since" ; lr:iri :since ; sv:onlyOn "KNOWS" ] ) ]""",
)


@pytest.fixture(scope="module")
def view_of(starview, neo4j, tmp_path_factory):
    neo4j.replace(GRAPH)
    neo4j.cypher("CALL db.prepareForReplanning()")  # Else the indexes may still seem empty
    return lambda *how: ProfiledView(starview, neo4j, tmp_path_factory.mktemp("view"), *how)


@pytest.fixture(scope="module")
def plain(view_of):
    return view_of(PLAIN)


@pytest.fixture(scope="module")
def keyed(view_of):
    return view_of(KEYED)


def is_wholly_in_neo4j(plan):
    return len(re.findall(r"^\S", plan, re.MULTILINE)) == 1 and plan.startswith("Neo4j")


P5 = '?p a :Person ; :name "p5"'
WHOLLY_PUSHED = {
    "comparisons": "SELECT ?p { ?p a :Person ; :age ?a ; :score ?s FILTER(?a != 1001 && ?s < 2) }",
    "two variables": f"SELECT ?f {{ {P5} ; :age ?a ; rel:KNOWS ?f . ?f :age ?b FILTER(?a < ?b) }}",
    "dates": """SELECT ?p { ?p a :Person ; :born ?d
                FILTER(?d < "1990-03-01"^^xsd:date && MONTH(?d) = 2 && DAY(?d) IN (1, 2)) }""",
    "instants": """SELECT ?p { ?p a :Person ; :seen ?t
                   FILTER(?t <= "2020-01-01T02:00:00Z"^^xsd:dateTime) }""",
    "strings": """SELECT ?n { ?p a :Person ; :name ?n ; :city ?c FILTER(STRSTARTS(?n, "p19")
                  && CONTAINS(LCASE(?c), "ty 3") && STRLEN(?n) = 4
                  && REGEX(?n, "^P[0-9]+$", "i")) }""",
    "parts of values": """SELECT ?x ?y ?z { ?p a :Person ; :name ?n ; :score ?s FILTER(?s < 2)
                          BIND(SUBSTR(?n, 2, 1) AS ?x) BIND(FLOOR(?s) AS ?y)
                          BIND(CEIL(-?s) AS ?z) }""",
    "kinds": f"""SELECT ?o {{ {P5} ; ?k ?o FILTER(isIRI(?o) || isNumeric(?o) || isBlank(?o)) }}""",
    "bind": f"""SELECT ?x ?y ?z {{ {P5} ; :age ?a ; :name ?n BIND(ABS(-?a * 2 + 1) AS ?x)
                BIND(IF(?a > 3, CONCAT(?n, STR(?a)), ?p) AS ?y) BIND(DATATYPE(?a) AS ?z) }}""",
    "optional": """SELECT ?n ?t ?f { ?p a :Person ; :name ?n ; :score ?s FILTER(?s < 1)
                   OPTIONAL { ?p :tags ?t } OPTIONAL { ?p rel:LIKES ?f } }""",
    "coalesce": """SELECT ?n (COALESCE(?a, false) AS ?x) { ?p a :Person ; :name ?n ; :score ?s
                   OPTIONAL { ?p :admin ?a } FILTER(?s < 3 && (BOUND(?a) || ?s < 1)) }""",
    "union": f"SELECT ?f {{ {P5} {{ ?p rel:KNOWS ?f }} UNION {{ ?f rel:KNOWS ?p }} }}",
    "minus": "SELECT ?p { ?p a :Person MINUS { ?x rel:KNOWS ?p } }",
    "optional inside minus": f"""SELECT ?f {{ {P5} ; rel:KNOWS ?f
                                 MINUS {{ ?f rel:KNOWS ?g ; :admin true
                                          OPTIONAL {{ ?g rel:LIKES ?h }} }} }}""",
    "exists": """SELECT ?p { ?p a :Person
                 FILTER(NOT EXISTS { ?p rel:KNOWS [] } || EXISTS { ?p :admin true }) }""",
    "values": 'SELECT ?n ?a { VALUES ?n { "p1" "p2" "nobody" } ?p a :Person ; :name ?n ; :age ?a }',
    "distinct": "SELECT DISTINCT ?c { ?p a :Person ; :city ?c } ORDER BY ?c",
    "top k": """SELECT ?n (COUNT(?f) AS ?k) { ?p :name ?n ; rel:KNOWS ?f }
                GROUP BY ?n ORDER BY ?k DESC(?n) OFFSET 1 LIMIT 5""",
    "aggregates": """SELECT ?c (SUM(?a) AS ?s) (AVG(?a) AS ?m) (MIN(?d) AS ?lo) (MAX(?n) AS ?hi)
                       (COUNT(DISTINCT ?a) AS ?k) (GROUP_CONCAT(DISTINCT ?c) AS ?g)
                       (SAMPLE(?c) AS ?x)
                     { ?p a :Person ; :city ?c ; :age ?a ; :born ?d ; :name ?n }
                     GROUP BY ?c HAVING(AVG(?a) > 1024.4) ORDER BY DESC(?m) ?c""",
    "annotations": """SELECT ?y (COUNT(*) AS ?k) { ?a rel:KNOWS ?b {| :since ?y |}
                        FILTER(?y > 2003) } GROUP BY ?y ORDER BY ?y""",
    "quoted triples": """SELECT ?o { ?t :since 2003 BIND(OBJECT(?t) AS ?o)
                         FILTER(isTRIPLE(?t) && SUBJECT(?t) = <http://e.org/n/none>
                         || BOUND(?o)) }""",
    "subquery": """SELECT ?n { ?p :name ?n
                   { SELECT ?p { ?p a :Person ; :score ?s } ORDER BY DESC(?s) LIMIT 3 } }""",
    "path": f"SELECT (COUNT(*) AS ?k) {{ {P5} ; (rel:KNOWS|rel:LIKES)+ ?f }}",
    "path both ways": f"SELECT (COUNT(*) AS ?k) {{ {P5} ; (rel:KNOWS|^rel:KNOWS)* ?f }}",
    "ask": "ASK { ?p a :Person ; rel:LIKES ?x }",
}


@pytest.mark.parametrize("query", WHOLLY_PUSHED.values(), ids=WHOLLY_PUSHED)
def test_a_usual_query_is_one_request_that_brings_only_its_answer(plain, query):
    answer = plain.ask(query)
    assert answer.rows
    assert answer.requests == 1
    assert is_wholly_in_neo4j(plain.explain(query)), plain.explain(query)


def test_a_table_of_values_is_one_request(plain):
    table = 'VALUES (?n ?a) { ("p1" 1001) ("p2" 1001) ("p3" 1003) }'
    answer = plain.ask(f"SELECT * {{ {table} ?p a :Person ; :name ?n ; :age ?a }}")
    assert (len(answer.rows), answer.requests) == (2, 1)
    assert answer.db_hits < 60


def test_without_pushdown_the_answer_is_the_same_and_more_is_fetched(plain):
    query = 'SELECT (COUNT(*) AS ?k) { ?p a :Person ; :city ?c FILTER(?c > "City 2") }'
    assert plain.ask(query).rows_fetched == 1
    assert plain.ask(query, "--no-pushdown").rows_fetched > 1


def test_a_filter_that_stays_local_says_why_and_lets_the_rest_go_down(plain):
    query = 'SELECT ?n { ?p a :Person ; :name ?n ; :score ?s FILTER(?s < 2 && MD5(?n) > "5") }'
    assert plain.ask(query).db_hits < 100
    assert "Cypher has no exact MD5" in plain.explain(query)


@pytest.mark.parametrize(
    "condition",
    [
        "?s / ?a * 100 >= 47.5",
        "0.75 >= ?s * 1.5",
        "?a / 1049 >= 1",
        r'REGEX(?n, "^p\\d\\s?[\\w]$")',
    ],
)
def test_a_filter_that_stays_local_goes_down_as_a_weaker_one(plain, condition):
    query = f"SELECT ?n {{ ?p a :Person ; :name ?n ; :score ?s ; :age ?a FILTER({condition}) }}"
    answer = plain.ask(query)
    assert answer.rows
    assert "(local: " in answer.messages
    assert answer.rows_fetched == 1 < PEOPLE / 250


def test_a_join_on_values_sends_batches_rather_than_a_request_for_each_row(plain):
    query = "SELECT (COUNT(*) AS ?k) { ?a a :Person ; :age ?v . ?b a :Person ; :id ?v }"
    assert plain.ask(query).requests == 2


def test_a_subquery_is_joined_with_a_constant_that_is_bound_before_it(plain):
    top = "{ SELECT ?n ?s { ?p a :Person ; :name ?n ; :score ?s } ORDER BY ?s LIMIT 3 }"
    assert len(plain.ask(f'SELECT * {{ BIND("p1" AS ?n) OPTIONAL {top} }}').rows) == 1


def test_a_column_that_nothing_needs_is_not_fetched(plain):
    plan = plain.explain("SELECT ?n { ?p a :Person ; :name ?n ; :city ?c }")
    assert "collect([p.name])" in plan


def test_patterns_that_no_graph_can_match_make_no_request(plain):
    assert plain.ask("SELECT * { ?p :name ?n . ?n rel:KNOWS ?x }").requests == 0


@pytest.mark.parametrize(
    "pattern",
    [
        '?p a :Person ; :name "p5"',
        "?p a :Person ; :id 1500",
        '?p a :Person ; :score "2.5"^^xsd:double',
        "?p a :Person ; :score ?s FILTER(?s >= 250 && ?s < 251)",
        '?p a :Person ; :name ?n FILTER(STRSTARTS(?n, "p199"))',
        'VALUES ?n { "p1" "p2" } ?p a :Person ; :name ?n',
        'BIND("p1" AS ?n) ?p a :Person ; :name ?n',
        '?p a :Person ; :name ?n FILTER(STR(?n) = "p5")',
        '?p a :Person ; :name ?n FILTER(STRSTARTS(STR(?n), "p199"))',
    ],
)
def test_a_label_and_an_indexed_value_are_a_seek(plain, pattern):
    answer = plain.ask(f"SELECT ?p {{ {pattern} }}")
    assert answer.rows
    assert "IndexSeek" in answer.messages
    assert answer.db_hits < 60


def test_the_explanation_of_a_scan_of_all_nodes_says_how_to_avoid_it(plain, keyed):
    query = 'SELECT ?p { ?p :name "p5" }'
    assert re.search('scans all nodes for "name".*sv:onlyOn', plain.explain(query))
    assert "scans all nodes" not in keyed.explain(query)
    assert keyed.ask(query).db_hits < 20 < PEOPLE < plain.ask(query).db_hits


def test_an_iri_made_from_a_key_is_a_seek(keyed):
    answer = keyed.ask("SELECT * { <http://e.org/person/5> ?p ?o }")
    assert (len(answer.rows), answer.requests) == (8, 1)
    assert answer.db_hits < PEOPLE / 4, answer.messages


@pytest.mark.parametrize(
    "pattern",
    [
        ':city ?v FILTER(?v = "City 3"@en && LANG(?v) = "en")',
        ':year ?v FILTER(?v > "1040"^^xsd:gYear)',
        ":score ?v FILTER(?v <= 10.25)",
    ],
)
def test_filters_go_down_through_a_language_or_a_datatype(keyed, pattern):
    answer = keyed.ask(f"SELECT (COUNT(*) AS ?k) {{ ?p a :Person ; {pattern} }}")
    assert answer.rows[0]["k"].value != "0"
    assert (answer.requests, answer.rows_fetched) == (1, 1)


def test_an_edges_properties_cost_no_more_in_the_other_models(view_of, plain):
    patterns = {
        "star": "?p rel:KNOWS ?f {| :since ?y |}",
        "rdf12": "?p rel:KNOWS ?f {| :since ?y |}",
        "reification": """?e a rdf:Statement ; rdf:subject ?p ; rdf:predicate rel:KNOWS ;
                          rdf:object ?f ; :since ?y""",
        "singleton": "?p ?e ?f . ?e rdf:singletonPropertyOf rel:KNOWS ; :since ?y",
    }
    for start in (P5, "?p a :Person"):
        hits = {}
        for model, pattern in patterns.items():
            view = plain if model == "star" else view_of(PLAIN, model)
            query = f"SELECT ?f ?y {{ {start} . {pattern} }}"
            assert view.explain(query).count("]->") == 1
            hits[model] = view.ask(query).db_hits
        assert max(hits.values()) <= 1.2 * hits["star"], hits


@pytest.fixture(scope="module")
def one_prefix(view_of):
    return view_of(configuration())


def test_one_prefix_for_edges_and_properties_costs_no_more_than_two(one_prefix, plain):
    query = f"SELECT ?n {{ {P5} ; %s ?f . ?f :name ?n }}"
    answer = one_prefix.ask(query % ":KNOWS")
    assert answer.requests == 1
    assert answer.db_hits <= plain.ask(query % "rel:KNOWS").db_hits + 5
    assert "has no" not in answer.messages


def test_an_edge_that_was_taken_for_a_property_is_noticed_and_found(one_prefix):
    answer = one_prefix.ask("SELECT ?x { ?p a :Person ; :follows ?x }")
    assert (len(answer.rows), answer.requests) == (1, 2)


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("?p a :Persn", 'the database has no label "Persn"'),
        ("?p rel:KNOW ?f", 'the database has no edge type "KNOW"'),
        ("?p a :Person ; :nam ?n", 'the database has no property key "nam"'),
        ("?p <urn:other> ?n", "no mapping of the configuration covers <urn:other>"),
        ('?p a "Person"', 'no mapping of the configuration covers "Person"'),
        ("?p :score 2.5", "write 2.5e0"),
    ],
)
def test_a_likely_typo_is_named(plain, pattern, message):
    answer = plain.ask(f"SELECT * {{ {pattern} }}")
    assert answer.rows == []
    assert answer.messages.count(message) == 1
