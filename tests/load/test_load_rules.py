"""`load --rules`: mappings written as SPARQL queries, in the convention of rdf2pg."""

import pytest

from support import datasets
from support.compare import assert_same
from support.paths import ROOT

EX = "http://example.org/"
PREFIX = f"PREFIX : <{EX}>\n"
DATA = """
:ann a :Person ; :name "Ann"@en, "Anne"@fr ; :age 30 ; :knows :bob, :acme ; :secret "x" .
:bob a :Person ; :age 40 .
:acme a :Company ; :name "Acme" .
:job :worker :ann ; :employer :acme ; :since 2020 .
<< :ann :knows :bob >> :since 1999 .
:extra { :bob :nick "Bobby" }
"""
PEOPLE = "SELECT DISTINCT ?iri { ?iri a :Person }"
TYPED = "SELECT DISTINCT ?iri { ?iri a [] }"
KNOWS = """SELECT ?iri ?type ?fromIri ?toIri {
  ?fromIri ?type ?toIri FILTER (?type = :knows)
  BIND (IRI(CONCAT(STR(:), MD5(CONCAT(STR(?fromIri), STR(?toIri))))) AS ?iri) }"""
JOBS = """SELECT ?iri (:WORKS_AT AS ?type) ?fromIri ?toIri {
  ?iri :worker ?fromIri ; :employer ?toIri }"""
LITERALS = "SELECT ?iri ?name ?value { ?iri ?name ?value FILTER isLiteral(?value) }"


@pytest.fixture(scope="module", autouse=True)
def no_schema(neo4j):
    neo4j.clear()


@pytest.fixture
def load(view, neo4j, tmp_path):
    """Loads DATA by rule sets, each given as its queries by the names of their files."""
    neo4j.cypher("MATCH (n) DETACH DELETE n")
    (tmp_path / "data.trig").write_text(PREFIX + DATA)

    def run(*sets, options=(), status=0):
        arguments = ["load", "data.trig", *options]
        for queries in sets:
            folder = tmp_path / f"set{len(list(tmp_path.iterdir()))}"
            folder.mkdir()
            for name, text in queries.items():
                (folder / f"{name}.sparql").write_text(PREFIX + text)
            arguments += ["--rules", folder]
        return view(*arguments, status=status, cwd=tmp_path)

    return run


def nodes(neo4j):
    rows = neo4j.cypher("MATCH (n:Resource) RETURN labels(n), properties(n)")
    return {
        values.pop("iri").removeprefix(EX): (set(labels) - {"Resource"}, values)
        for labels, values in rows
    }


def test_a_role_is_told_by_the_selected_variables(load, neo4j):
    rules = {"d": TYPED, "c": "SELECT ?iri ?label { ?iri a ?label }", "b": JOBS, "a": LITERALS}
    load(rules)
    assert nodes(neo4j) == {
        "ann": ({"Person"}, {"name": ["Ann", "Anne"], "age": 30, "secret": "x"}),
        "bob": ({"Person"}, {"age": 40, "nick": "Bobby"}),
        "acme": ({"Company"}, {"name": "Acme"}),
    }
    assert neo4j.cypher("MATCH (a)-[r]->(b) RETURN a.age, type(r), properties(r), b.name") == [
        [30, "WORKS_AT", {"iri": EX + "job", "since": 2020}, "Acme"]
    ]
    assert "4 of them were there already" in load(rules).stderr


@pytest.mark.parametrize(
    ("pattern", "ann", "bob"),
    [
        ("?iri :age ?value", 30, 40),
        ("VALUES ?value { 1 }", 1, 1),
        ("BIND (STRAFTER(STR(?iri), STR(:)) AS ?value)", "ann", "bob"),
        ("{ FILTER (?iri = :ann) BIND (1 AS ?value) } UNION { ?iri :no ?value }", 1, None),
        ("OPTIONAL { ?iri :secret ?value }", "x", None),
        ("OPTIONAL { ?iri :secret ?s } BIND (COALESCE(?s, '-') AS ?value)", "x", "-"),
        ("?iri :age ?a { BIND (?iri = :bob AS ?value) }", False, True),
        ("FILTER NOT EXISTS { ?iri :secret [] } BIND (1 AS ?value)", None, 1),
        ("?iri :age ?value MINUS { ?iri :secret [] }", None, 40),
        ("{ SELECT ?iri (COUNT(*) AS ?value) { ?iri :knows [] } GROUP BY ?iri }", 2, None),
        ("{ SELECT ?iri ?value { ?iri :age ?value } ORDER BY ?value LIMIT 1 }", 30, 40),
        ("{ SELECT (SUM(?age) AS ?value) { ?iri :age ?age } } ?iri a :Person", 70, 70),
        ("?who :age ?value BIND (?who AS ?iri)", 30, 40),
        ("GRAPH :extra { ?iri :nick ?value }", None, "Bobby"),
        ("?iri :knows+/:age ?value", 40, None),
    ],
)
@pytest.mark.parametrize("selected", ["?iri", ""])
def test_a_property_query_runs_as_if_iri_were_bound(load, neo4j, pattern, ann, bob, selected):
    load({"a": PEOPLE, "b": f"SELECT {selected} ('v' AS ?name) ?value {{ {pattern} }}"})
    assert {name: values.get("v") for name, (_, values) in nodes(neo4j).items()} == {
        "ann": ann,
        "bob": bob,
    }


def test_an_aggregate_is_computed_for_each_node(load, neo4j):
    load({"a": PEOPLE, "b": "SELECT (:degree AS ?name) (COUNT(*) AS ?value) { ?iri :knows ?x }"})
    assert nodes(neo4j) == {"ann": (set(), {"degree": 2}), "bob": (set(), {"degree": 0})}


def test_the_usual_file_names_tell_the_properties_of_nodes_from_those_of_edges(load, neo4j):
    constant = "SELECT ?iri ?name ?value {{ VALUES (?name ?value) {{ (:{} 1) }} }}".format
    props = {"node_props": constant("n"), "x_rel_props": constant("r"), "edges": constant("both")}
    load({"a": TYPED, "b": JOBS, **props})
    assert nodes(neo4j)["ann"][1] == {"n": 1, "both": 1}
    assert neo4j.cypher("MATCH ()-[r]->() RETURN r.n, r.r, r.both") == [[None, 1, 1]]


def test_a_quoted_triple_may_stand_for_an_edge(load, neo4j):
    edges = """SELECT ?iri (:knows AS ?type) ?fromIri ?toIri {
      ?fromIri :knows ?toIri BIND (<< ?fromIri :knows ?toIri >> AS ?iri) }"""
    load({"a": TYPED, "b": edges, "edge_props": LITERALS})
    assert neo4j.cypher("MATCH ()-[r]->(b) RETURN properties(r) ORDER BY b.iri") == [
        [{}],
        [{"since": 1999}],
    ]


def test_each_set_describes_its_own_nodes_and_edges_join_the_sets(load, neo4j):
    label = "SELECT ?label {{ VALUES ?label {{ {} }} }}".format
    first = {"a": PEOPLE, "b": label("'Human' 'Resource'"), "c": KNOWS}
    second = {"a": "SELECT ?iri { ?iri :name [] }", "b": label(":Named :Human"), "c": KNOWS}
    assert "3 nodes and 2 edges" in load(first, second).stderr
    assert {name: labels for name, (labels, _) in nodes(neo4j).items()} == {
        "ann": {"Human", "Named"},
        "bob": {"Human"},
        "acme": {"Human", "Named"},
    }


def test_an_edge_needs_ends_that_are_listed_or_stored(load, neo4j):
    assert "lists one of its ends as a node (1 triple)" in load({"a": PEOPLE, "b": KNOWS}).stderr
    assert set(nodes(neo4j)) == {"ann", "bob"}
    load({"a": TYPED})
    load({"b": KNOWS})
    assert neo4j.cypher("MATCH ()-[r]->() RETURN count(r)") == [[2]]


def test_values_of_mixed_types_are_kept_with_a_notice(load, neo4j):
    values = "SELECT ?name ?value { VALUES (?name ?value) { (:t 1) (:t 'x') (:n 1) (:n 2.5) } }"
    assert "mixed languages or types" in load({"a": PEOPLE, "b": values}).stderr
    assert nodes(neo4j)["bob"][1] == {"t": ["1", "x"], "n": [1.0, 2.5]}


def test_indexes_are_created_for_a_label_and_for_every_label(load, neo4j):
    indexes = """SELECT ?label ?propertyName ?isRelation {
      VALUES (?label ?propertyName ?isRelation) {
        (:Person :age false) ("*" "name" UNDEF) ("*" :since true) ("Resource" "iri" false)
        ("*" "_type_" false) ("*" "_type_" true) } }"""
    load({"a": TYPED, "b": "SELECT ?label { ?iri a ?label }", "c": JOBS, "d": indexes})
    listing = """SHOW INDEXES YIELD type, labelsOrTypes, properties WHERE type = 'RANGE'
                 RETURN labelsOrTypes[0] + '.' + properties[0]"""
    assert {name for (name,) in neo4j.cypher(listing)} == {
        *("Resource.iri", "Person.age", "WORKS_AT.since"),
        *("Resource.name", "Person.name", "Company.name"),
    }
    neo4j.clear()


@pytest.mark.parametrize(
    ("queries", "message"),
    [
        ({}, "it has no file *.sparql or *.rq"),
        ({"a": "SELECT ?iri { ?iri a }"}, "a.sparql:2:22"),
        ({"a": "SELECT ?iri ?lable { ?iri a ?lable }"}, "those of no rule"),
        ({"a": "ASK {}"}, "those of no rule"),
        ({"a": LITERALS}, "no query in its folder lists the nodes"),
        ({"a": "SELECT ?iri { [] :age ?iri }"}, "?iri must be an IRI or a blank node"),
        ({"a": PEOPLE, "b": "SELECT ('' AS ?label) {}"}, "?label must be an IRI or a name"),
        ({"a": "SELECT * { ?fromIri ?type ?toIri }"}, "?toIri must be an IRI or a blank node"),
        ({"a": "SELECT (:a AS ?label) (:b AS ?propertyName) (2 AS ?isRelation) {}"}, "or false"),
        ({"a": PEOPLE, "b": "SELECT (:k AS ?name) (BNODE() AS ?value) {}"}, "a blank node as the"),
    ],
)
def test_a_wrong_rule_is_named_and_nothing_is_written(load, neo4j, queries, message):
    assert message in load(queries, status=2).stderr
    assert nodes(neo4j) == {}


def test_the_shipped_rules_load_standard_reification(view, neo4j, data, tmp_path):
    datasets.load_movies(neo4j)
    expected = view.materialize("--model", "reification")
    view("materialize", "--model", "reification", "-o", tmp_path / "movies.nt")
    neo4j.clear()
    rules = ["--rules", ROOT / "conf/rules/reification", "--write-config", tmp_path / "view.ttl"]
    assert "171 nodes and 253 edges" in view("load", tmp_path / "movies.nt", *rules).stderr
    shown = view.materialize("--model", "reification", "--config", tmp_path / "view.ttl")
    assert_same(shown, expected)
    neo4j.clear()


def test_a_type_that_is_given_as_an_iri_and_as_a_name_makes_one_edge(load, neo4j):
    def rules(kind, value):
        ends = "(:ann AS ?fromIri) (:bob AS ?toIri)"
        return {
            "nodes": PEOPLE,
            "edges": f"SELECT (:e AS ?iri) ({kind} AS ?type) {ends} {{}}",
            "edge_props": f"SELECT ('k' AS ?name) ({value} AS ?value) {{}}",
        }

    assert "2 nodes and 1 edges" in load(rules(":knows", 1), rules("'knows'", 2)).stderr
    assert neo4j.cypher("MATCH ()-[r]->() RETURN type(r), r.k") == [["knows", [1, 2]]]


def test_names_that_are_strings_stay_the_same_under_the_written_configuration(load, neo4j):
    rules = {
        "nodes": PEOPLE,
        "edges": "SELECT ('KNOWS' AS ?type) ?fromIri ?toIri { ?fromIri :knows ?toIri }",
        "labels": "SELECT ('Human' AS ?label) {}",
        "node_props": "SELECT ?name ?value { ?iri :age ?value VALUES ?name { 'years' 'iri' } }",
    }
    for _ in range(2):
        run = load(rules, options=["--write-config", "view.ttl"])
        assert nodes(neo4j)["ann"] == ({"Human"}, {"years": 30, "iri_2": 30})
    assert "2 nodes and 1 edges; 3 of them were there already" in run.stderr


def test_a_string_that_is_too_long_for_a_name_is_refused(load, neo4j):
    def rules(length):
        return {"nodes": PEOPLE, "labels": f"SELECT ('{'é' * length}' AS ?label) {{}}"}

    assert "at most 200 characters" in load(rules(201), status=2).stderr
    load(rules(200))
    assert nodes(neo4j)["ann"] == ({"é" * 200}, {})
