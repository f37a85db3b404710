"""`load` by its default rules, into a real Neo4j."""

import random
import subprocess
import time

import networkx
import pytest

from support import datasets, rdf
from support.compare import assert_same
from support.generate_rdf import Generator
from support.neo4j import Neo4j
from support.paths import script

EX = "http://example.org/"
PREFIXES = f"""PREFIX : <{EX}> PREFIX foaf: <http://xmlns.com/foaf/0.1/>
PREFIX rdf: <{rdf.RDF}> PREFIX xsd: <{rdf.XSD}>
"""
PEOPLE = """
:ann a :Person, :Author ; :name "Ann" ; :nick "b", "a" ; :age 30 ; :height 1.75 ;
  :born "1990-05-01"^^xsd:date ; :knows :bob {| :since 2020 ; :source :wiki |} .
:bob :knows :ann .
"""


@pytest.fixture
def load(view, neo4j, tmp_path):
    """Loads Turtle into a database that starts empty, and writes `view.ttl`."""
    neo4j.cypher("MATCH (n) DETACH DELETE n")

    def run(turtle, *options, status=0):
        arguments = ["load", "-", "--write-config", tmp_path / "view.ttl", *options]
        return view(*arguments, stdin=PREFIXES + turtle, status=status)

    return run


@pytest.fixture
def shown(view, tmp_path):
    """The view under the configuration that was written."""
    return lambda *options: view.materialize("--config", tmp_path / "view.ttl", *options)


@pytest.fixture(scope="module", autouse=True)
def no_schema(neo4j):
    neo4j.clear()


def triples(turtle):
    return rdf.parse_graph(PREFIXES + turtle, "ttl")


def snapshot(neo4j):
    """All nodes and edges, with the type and the text of each value."""
    values = """COLLECT { UNWIND keys(x) AS key
      RETURN [key, valueType(x[key]), toStringList([] + x[key])] ORDER BY key }"""
    labels = "COLLECT { UNWIND labels(x) AS label RETURN label ORDER BY label }"
    nodes = neo4j.cypher(f"MATCH (x) RETURN {labels}, {values}")
    edges = neo4j.cypher(f"MATCH (a)-[x]->(b) RETURN a.iri, type(x), b.iri, {values}")
    return sorted(nodes), sorted(edges)


def generated_files(folder, seed, rdf12=False, count=40):
    generator = Generator(random.Random(seed), rdf12)
    graphs = {folder / f"{number}.nt": generator.graph() for number in range(count)}
    for path, graph in graphs.items():
        path.write_text(generator.text(graph))
    return list(graphs), list(dict.fromkeys(triple for g in graphs.values() for triple in g))


def test_the_graph_is_natural_in_cypher(load, neo4j):
    assert "loaded 2 nodes and 2 edges" in load(PEOPLE).stderr
    [[ann, born, edge, bob]] = neo4j.cypher(
        "MATCH (a:Resource:Person:Author)-[r:knows]->(b:Resource)-[:knows]->(a) "
        "RETURN properties(a), a.born.year, properties(r), properties(b)"
    )
    assert ann == {
        "iri": EX + "ann",
        "name": "Ann",
        "nick": ["a", "b"],
        "age": 30,
        "height": 1.75,
        "born": "1990-05-01",
    }
    assert (born, edge, bob) == (1990, {"since": 2020, "source": EX + "wiki"}, {"iri": EX + "bob"})
    assert neo4j.cypher("MATCH (n) RETURN count(n)") == [[2]]
    assert neo4j.cypher("SHOW CONSTRAINTS YIELD labelsOrTypes, properties") == [
        [["Resource"], ["iri"]]
    ]


@pytest.mark.parametrize(("seed", "model"), [(1, "star"), (2, "star"), (3, "rdf12")])
def test_generated_graphs_come_back_the_same(view, neo4j, shown, tmp_path, seed, model):
    files, expected = generated_files(tmp_path, seed, model == "rdf12")
    neo4j.cypher("MATCH (n) DETACH DELETE n")
    arguments = ["load", *files, "--model", model, "--write-config", tmp_path / "view.ttl"]
    assert "note:" not in view(*arguments).stderr
    assert_same(shown("--model", model), expected)

    before = snapshot(neo4j)
    count = sum(map(len, before))
    assert f"{count} of them were there already" in view(*arguments).stderr
    assert snapshot(neo4j) == before


@pytest.mark.parametrize("load_dataset", [datasets.load_movies, datasets.load_air_routes])
def test_a_dataset_survives_materialize_load_materialize(view, neo4j, data, tmp_path, load_dataset):
    load_dataset(neo4j)
    config = data / "lpg2rdf/example-w3id-namespace.ttl"
    view("materialize", "--config", config, "-o", tmp_path / "export.nt")
    neo4j.clear()
    view("load", tmp_path / "export.nt", "--write-config", tmp_path / "view.ttl")
    again = view("materialize", "--config", tmp_path / "view.ttl").stdout
    assert sorted(again.splitlines()) == sorted((tmp_path / "export.nt").read_text().splitlines())
    neo4j.clear()


def test_iris_with_one_fragment_get_different_names(load, neo4j, shown):
    turtle = ':a :name "1", "2" ; foaf:name "3" ; <urn:x:name> "4" ; :iri "5" ; a :Resource .'
    load(turtle)
    assert neo4j.cypher("MATCH (n) RETURN labels(n), properties(n)") == [
        [
            ["Resource", "Resource_2"],
            {"iri": EX + "a", "name": ["1", "2"], "foaf_name": "3", "name_2": "4", "iri_2": "5"},
        ]
    ]
    assert_same(shown(), triples(turtle))


def test_long_names_are_cut_and_come_back(load, neo4j, shown):
    start = "é" * 300
    turtle = (
        f":a :{start}1 1 ; :{start}2 2 ; a :{start} ; :{start} <{EX}{'x' * (8000 - len(EX))}> ."
    )
    load(turtle)
    [[keys]] = neo4j.cypher("MATCH (n)-->() RETURN keys(n)")
    assert sorted(keys) == ["iri", start[:200], start[:200] + "_2"]
    assert_same(shown(), triples(turtle))


def test_a_later_load_keeps_the_names_of_the_earlier(load, view, shown, tmp_path):
    first, second = ':a :name "A"@en ; :p :b .', ':a foaf:name "B" ; :name "C"@en .'
    load(first)
    assert "note:" not in load(second).stderr
    assert_same(shown(), triples(first + second))

    assert "--config with that load's" in view("load", "-", stdin=PREFIXES + first).stderr
    french = PREFIXES + ':b :name "D"@fr .'
    refusal = view("load", "-", "--config", tmp_path / "view.ttl", stdin=french, status=2)
    assert "mixed languages" in refusal.stderr


def test_a_later_load_deletes_nothing(load, neo4j, shown):
    first = ":a a :T ; :v 1, 2 ; :w 1 ; :p :b {| :k 1 |} ."
    second = ":a a :U ; :v 3 ; :w 1 ; :x true ; :p :b {| :k 2 |} ."
    load(first)
    neo4j.cypher("MATCH (n:T) SET n:Mine, n.mine = 1")
    load(second)
    assert_same(shown(), list(set(triples(first + second))))
    assert neo4j.cypher("MATCH (n:Mine) RETURN n.mine, n.v, n.w") == [[1, [1, 2, 3], 1]]


def test_a_value_that_clashes_with_a_stored_one_stops_the_load(load, neo4j, shown):
    load(":a :v 1 .")
    before = snapshot(neo4j)
    assert "the database already has" in load(':b :v 2 . :a :v "x" ; :w 3 .', status=2).stderr
    assert snapshot(neo4j) == before
    load(':a :v "x" ; :w 3 .', "--lossy")
    assert_same(shown(), triples(":a :v 1 ; :w 3 ."))


def test_blank_nodes_of_different_files_stay_apart(load, view, neo4j, tmp_path):
    for name in ("one.ttl", "two.ttl"):
        (tmp_path / name).write_text("_:b <a:p> [] .")
    for _ in range(2):
        view("load", tmp_path / "one.ttl", tmp_path / "two.ttl")
        assert neo4j.cypher("MATCH (n) RETURN count(n)") == [[4]]
    load("_:b <a:p> [] . <a:s> <a:p> 1 .")
    assert neo4j.cypher("MATCH (n) RETURN count(n)") == [[7]]


def test_the_identities_of_blank_nodes_never_change(load, neo4j):
    """Databases hold them, so a change would make a repeated load add its blank nodes again."""
    load('_:b :p [ :q "x"@en ; :r 1 ] {| :k "y" |} .')
    assert neo4j.cypher("MATCH (n) RETURN n.iri ORDER BY n.iri") == [
        ["_:8b6a816d601657ef-_0b1"],
        ["_:8b6a816d601657ef-b"],
    ]


def test_each_reifier_is_an_edge_of_its_own(load, neo4j):
    run = load(":a :p :b ~ :one {| :k 1 |} ~ :two {| :k 2 |} , :c .", "--model", "rdf12")
    assert "a reifier's IRI is kept on its edge" in run.stderr
    assert neo4j.cypher("MATCH ()-[r:p]->() RETURN r.iri, r.k ORDER BY r.k") == [
        [EX + "one", 1],
        [EX + "two", 2],
        [None, None],
    ]


def test_a_batch_that_travels_as_plain_json_keeps_its_numbers(load, shown):
    doubles = ", ".join(f'"{text}"^^xsd:double' for text in ("1", "-0", "1.5E300", "5E-324"))
    turtle = f':a :d {doubles} ; :i 1, 9007199254740993 ; :b true ; <a:$type> "Integer" .'
    load(turtle)
    assert_same(shown(), triples(turtle))


def test_a_literal_is_stored_by_its_value(load, neo4j, shown):
    run = load(':a :v 1, 01, +1 ; :d 2.50 ; :t "2020-01-01T10:00:00.000+00:00"^^xsd:dateTime .')
    assert "the view spells it differently (4 triples)" in run.stderr
    assert neo4j.cypher("MATCH (n) RETURN n.v, n.d, n.t.hour") == [[1, 2.5, 10]]
    assert_same(shown(), triples(':a :v 1 ; :d 2.5 ; :t "2020-01-01T10:00:00Z"^^xsd:dateTime .'))


LINK = ":a :p :b ."
LOSSES = [
    ("star", "<< << :a :p :b >> :k 1 >> :m 2 . << :a :p << :a :p :b >> >> :k 1 .", "deeper", 2),
    ("star", ":c :says << :a :p :b >> . << :a :p :b >> :k << :a :p :b >> .", "as an object", 2),
    ("star", "<< :a :v 1 >> :k 2 .", "whose object is a literal", 1),
    ("star", "<< :a :p :c >> :k 1, 2 .", "not asserted", 2),
    ("star", "<< :a :p :b >> :k [] .", "a blank node as the value", 1),
    ("star", f":a :p <{EX}{'x' * 9000}> .", "too long", 1),
    ("rdf12", "<< :a :p :c >> :k 1 .", "not asserted", 2),
    ("rdf12", ":c :says <<( :a :p :b )>> .", "as an object", 1),
]


@pytest.mark.parametrize(("model", "turtle", "kind", "count"), LOSSES, ids=range(len(LOSSES)))
def test_a_loss_stops_the_load_unless_it_is_allowed(
    load, neo4j, shown, tmp_path, model, turtle, kind, count
):
    refusal = load(LINK + turtle, "--model", model, status=2).stderr
    [line] = [line for line in refusal.splitlines() if line.startswith("starview: cannot hold")]
    assert kind in line
    assert f"({count} triple" in line
    assert EX in line.partition("such as")[2]
    assert "--lossy" in refusal
    assert snapshot(neo4j) == ([], [])
    assert not list(tmp_path.iterdir())

    assert kind in load(LINK + turtle, "--model", model, "--lossy").stderr
    assert_same(shown(), triples(LINK))


@pytest.mark.parametrize(
    ("turtle", "kind", "kept"),
    [
        (':a :v "a"@en, "b"@fr . :b :v "c"@en .', "mixed", ':a :v "a"@en . :b :v "c"@en .'),
        (':a :v "a"@en, "b"@en . :b :v "c" .', "mixed", ':a :v "a"@en, "b"@en .'),
        (':a :v 1, 2, "x" .', "mixed", ":a :v 1, 2 ."),
        (":a :v 10 . :b :v 10.5 .", "mixed", ':a :v 10 . :b :v "10.5"^^xsd:double .'),
        (":a :v 1, 2e0 .", "mixed", ':a :v "1"^^xsd:double, "2"^^xsd:double .'),
        (':a :p :b {| :k :c, :d, "a:b" |} .', "mixed", ":a :p :b {| :k :c, :d |} ."),
        (":g { :a :v 1 }", "named graph", ":a :v 1 ."),
    ],
)
def test_a_lossy_load_keeps_what_it_can(load, shown, turtle, kind, kept):
    assert kind in load(turtle, status=2).stderr
    load(turtle, "--lossy")
    assert_same(shown(), triples(kept))


@pytest.mark.parametrize(
    ("turtle", "kind"),
    [
        (':a :v "x"@ar--rtl .', "base direction"),
        (":a :p :b ~ _:r , :c ~ _:r .", "a reifier of several triples"),
        (":a :p :b ~ _:r . :c :cites _:r .", "a reifier as an object"),
        (":a :p :b {| :k :c {| :m 1 |} |} .", "deeper nesting"),
    ],
)
def test_what_only_rdf12_can_say_is_not_lost_silently(load, turtle, kind):
    assert kind in load(turtle, "--model", "rdf12", status=2).stderr


def test_types_that_differ_between_nodes_are_no_loss(load, shown):
    turtle = ':a :v 1 . :b :v "x"@en . :c :v true . :a :w "x" . :b :w "2.5"^^xsd:double .'
    load(turtle)
    assert_same(shown(), triples(turtle))


def test_a_syntax_error_in_the_last_file_writes_nothing(load, neo4j, tmp_path):
    (tmp_path / "bad.ttl").write_text("<a:s> <a:p> .")
    assert "bad.ttl:1:13" in load(PEOPLE, tmp_path / "bad.ttl", status=2).stderr
    assert snapshot(neo4j) == ([], [])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "load needs a file"),
        (["in.ttl", "--model=singleton"], "star and rdf12, but not singleton"),
        (["in.ttl", "--write-config=in.ttl"], "would overwrite the input"),
        (["-", "--config=in.ttl", "--graphml=in.ttl"], "would overwrite the file of --config"),
        (["in.ttl", "--csv=no/such"], "cannot create the folder"),
        (["in.ttl", "--csv=."], "cannot read the bracket in the key f(x)"),
    ],
)
def test_a_wrong_call_is_refused(view, tmp_path, arguments, message):
    (tmp_path / "in.ttl").write_text("<a:s> <a:f(x)> 1 .")
    assert message in view("load", *arguments, status=2, cwd=tmp_path).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["<a:s> <a:f(x)> 1 ."]


def test_a_dry_run_prints_counts_and_cypher_and_sends_nothing(load):
    plan = load(PEOPLE, "--dry-run", "--database", "missing").stdout
    for part in ("// 2 nodes", "1 with the label Person", "// 2 edges", "(a)-[r:knows]->(b)"):
        assert part in plan


def test_a_load_killed_halfway_is_mended_by_repeating_it(view, neo4j, tmp_path):
    files, _ = generated_files(tmp_path, seed=4, count=60)
    neo4j.cypher("MATCH (n) DETACH DELETE n")
    view("load", *files)
    unbroken = snapshot(neo4j)

    neo4j.cypher("MATCH (n) DETACH DELETE n")
    process = view.start("load", *files, "--batch-size", 2, stderr=subprocess.DEVNULL)
    while process.poll() is None and not neo4j.cypher("MATCH ()-[r]->() RETURN 1 LIMIT 1"):
        time.sleep(0.01)
    process.kill()
    process.wait()
    assert 0 < len(snapshot(neo4j)[1]) < len(unbroken[1])
    view("load", *files)
    assert snapshot(neo4j) == unbroken


def test_the_csv_files_import_as_the_graph_that_load_writes(view, neo4j, tmp_path):
    files, _ = generated_files(tmp_path, seed=5, rdf12=True)
    arguments = ["load", *files, "--model", "rdf12"]
    folder, home = tmp_path / "c s v", tmp_path / "imported"
    neo4j.cypher("MATCH (n) DETACH DELETE n")
    view(*arguments, "--csv", folder)
    assert snapshot(neo4j) == ([], [])
    view(*arguments)

    home.mkdir()
    script("neo4j", "import", home, f"@{folder}/import.args")
    try:
        imported = Neo4j(script("neo4j", "start", home))
        imported.run_script((folder / "schema.cypher").read_text())
        assert snapshot(imported) == snapshot(neo4j)
        assert imported.cypher("SHOW CONSTRAINTS YIELD properties") == [[["iri"]]]
    finally:
        script("neo4j", "stop", home)


def test_the_graphml_opens_in_networkx(load, neo4j, tmp_path):
    more = """:bob :age 2.5e0 ; :name " <B&b>\\r\\n" ; :labels true ; :nick 1, 2 ;
                   :likes :ann {| :label "x" |} ."""
    load(PEOPLE + more, "--graphml", tmp_path / "graph.graphml")
    assert snapshot(neo4j) == ([], [])
    graph = networkx.read_graphml(tmp_path / "graph.graphml")
    assert graph.nodes[EX + "bob"] == {
        "_labels": ":Resource",
        "iri": EX + "bob",
        "age": 2.5,
        "name": " <B&b>\r\n",
        "labels": True,
        "nick": "[1, 2]",
    }
    assert graph.nodes[EX + "ann"]["_labels"] == ":Resource:Author:Person"
    assert graph.nodes[EX + "ann"]["nick"] == '["a", "b"]'
    assert list(graph[EX + "ann"][EX + "bob"].values()) == [
        {"_label": "knows", "since": 2020, "source": EX + "wiki"}
    ]
    assert graph.number_of_edges(EX + "bob", EX + "ann") == 2


def test_graphml_refuses_what_xml_cannot_hold(load, tmp_path):
    run = load(r':a :v "\u0000" .', "--graphml", tmp_path / "graph.graphml", status=1)
    assert f"it is at {EX}a" in run.stderr
    assert not (tmp_path / "graph.graphml").exists()
