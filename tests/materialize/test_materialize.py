"""The export, against triples written out by hand."""

import gzip
import json
import re
import subprocess
import urllib.request

import pytest

from support import datasets, rdf
from support.compare import assert_same
from support.configs import config_options, configuration, graph
from support.paths import fetch
from support.serving import serving

WKT = "<http://www.opengis.net/ont/geosparql#wktLiteral>"
VALUES = {
    "''": '""',
    r"'a\"\\\n\u0000é😀'": r'"a\"\\\n\u0000é😀"',
    "false": "false",
    "9223372036854775807": "9223372036854775807",
    "-9223372036854775808": "-9223372036854775808",
    "[1.0, -0.0, 0.0, 0.1, 1.5e300, 4.9e-324]": ", ".join(
        f'"{text}"^^xsd:double' for text in ("1", "-0", "0", "0.1", "1.5E300", "5E-324")
    ),
    "[0.0/0, 0.0/0, 1.0/0, -1.0/0]": '"NaN"^^xsd:double, "INF"^^xsd:double, "-INF"^^xsd:double',
    "date('2024-02-29')": '"2024-02-29"^^xsd:date',
    "[date({year: 12345}), date({year: -44})]": '"12345-01-01"^^xsd:date, "-0044-01-01"^^xsd:date',
    "localtime('12:00')": '"12:00:00"^^xsd:time',
    "time('12:00:00.500-03:30')": '"12:00:00.5-03:30"^^xsd:time',
    "time('12:00+18:00')": '"12:00:00+18:00"^^sv:time',
    "localdatetime('2020-01-02T03:04')": '"2020-01-02T03:04:00"^^xsd:dateTime',
    "datetime('2020-01-02T03:04:05.000000006Z')": '"2020-01-02T03:04:05.000000006Z"^^xsd:dateTime',
    "[datetime('2020-06-01T00:00[Europe/Paris]'), datetime('2020-06-01T00:00+02:00')]": (
        '"2020-06-01T00:00:00+02:00"^^xsd:dateTime'
    ),
    "datetime('1800-01-01T00:00[Europe/Paris]')": '"1800-01-01T00:00:00+00:09:21"^^sv:dateTime',
    "[duration('P0D'), duration('P14M'), duration('PT36H'), duration('-P1DT0.5S')]": ", ".join(
        f'"{text}"^^xsd:duration' for text in ("PT0S", "P1Y2M", "PT36H", "-P1DT0.5S")
    ),
    "duration('P1M-1D')": '"P1M-1D"^^sv:duration',
    "point({longitude: 4.9, latitude: 52})": f'"POINT(4.9 52)"^^{WKT}',
    "point({longitude: 4.9, latitude: 52, height: -2})": (
        f'"<http://www.opengis.net/def/crs/OGC/0/CRS84h> POINT Z(4.9 52 -2)"^^{WKT}'
    ),
    "point({x: 1, y: 2})": f'"<urn:starview:cartesian> POINT(1 2)"^^{WKT}',
    "point({x: 1, y: 2, z: 3})": f'"<urn:starview:cartesian-3d> POINT Z(1 2 3)"^^{WKT}',
    "['a', 'b', 'a']": '"a", "b"',
    "[1, 2]": "1, 2",
}
KEYED = '[ lr:label "N" ; lr:propertyName "id" ; lr:prefixOfIRIs : ]'
NOT_THE_KEY = '[ lr:regex "(?!id$).*" ; lr:prefixOfIRIs : ]'
UNIQUE = "CREATE CONSTRAINT FOR (n:N) REQUIRE n.id IS UNIQUE;\n"


def set_bytes(neo4j, statement, base64):
    """Runs a statement with a byte array, which only typed JSON can carry, as $bytes."""
    parameters = {"bytes": {"$type": "Base64", "_value": base64}}
    body = json.dumps({"statement": statement, "parameters": parameters}).encode()
    headers = {"Content-Type": "application/vnd.neo4j.query"}
    request = urllib.request.Request(f"{neo4j.url}/db/neo4j/query/v2", body, headers)
    urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).close()


@pytest.mark.parametrize("filtered", [False, True], ids=["all keys", "some keys"])
def test_every_type_of_value_on_nodes_and_edges(view, neo4j, tmp_path, filtered):
    values = ", ".join(f"p{i}: {value}" for i, value in enumerate(VALUES)) + ", empty: []"
    neo4j.replace(f"CREATE (n {{{values}}})-[:R {{{values}}}]->(n)")
    set_bytes(neo4j, "MATCH (n)-[r]->() SET n.bytes = $bytes, r.bytes = $bytes", "AQI=")
    pairs = "".join(f":p{i} {objects} ; " for i, objects in enumerate(VALUES.values()))
    pairs += ':bytes "AQI="^^xsd:base64Binary'
    if filtered:
        neo4j.cypher("MATCH (n) SET n.id = 1")
    text = configuration(properties=NOT_THE_KEY) if filtered else configuration()
    expected = graph(f"_:n {pairs} ; :R _:n {{| {pairs} |}} .")
    assert_same(view.materialize(*config_options(tmp_path, text)), expected)


def test_the_default_view(view, neo4j):
    neo4j.replace("CREATE (:A:B {k: 1})-[:R {k: 2}]->(), ()")
    expected = graph('_:a rdfs:label "A", "B" ; prop:k 1 ; rel:R _:b {| prop:k 2 |} .')
    assert_same(view.materialize(), expected)


def test_an_empty_database_is_an_empty_graph(view, neo4j):
    neo4j.clear()
    assert view("materialize").output == b""


PARALLEL = """CREATE (a:N {id: 'a'}), (b:N {id: 'b'}), (a)-[:R {n: 1, k: [1, 2]}]->(b),
    (a)-[:S {n: 2}]->(a), (a)-[:R {n: 3, k: 2}]->(b)"""
ASSERTED = ":a :R :b ; :S :a . "
STATEMENT = "a rdf:Statement ; rdf:subject :a ; rdf:predicate"
MODELS = {
    "star": "<< :a :R :b >> :n 1, 3 ; :k 1, 2 . << :a :S :a >> :n 2 .",
    "rdf12": """E1 rdf:reifies <<( :a :R :b )>> ; :n 1 ; :k 1, 2 .
        E2 rdf:reifies <<( :a :S :a )>> ; :n 2 . E3 rdf:reifies <<( :a :R :b )>> ; :n 3 ; :k 2 .""",
    "reification": f"""E1 {STATEMENT} :R ; rdf:object :b ; :n 1 ; :k 1, 2 .
        E2 {STATEMENT} :S ; rdf:object :a ; :n 2 .
        E3 {STATEMENT} :R ; rdf:object :b ; :n 3 ; :k 2 .""",
    "singleton": """:a E1 :b ; E2 :a ; E3 :b . E1 rdf:singletonPropertyOf :R ; :n 1 ; :k 1, 2 .
        E2 rdf:singletonPropertyOf :S ; :n 2 . E3 rdf:singletonPropertyOf :R ; :n 3 ; :k 2 .""",
}


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("prefix", ["", "http://e.org/edge/"], ids=["blank", "prefixed"])
def test_each_model_in_each_format(view, neo4j, tmp_path, model, prefix):
    neo4j.replace(UNIQUE + PARALLEL)
    expected = ASSERTED + MODELS[model]
    for n, edge, kind in neo4j.cypher("MATCH ()-[r]->() RETURN r.n, id(r), type(r)"):
        term = f"<{prefix}{edge}>" if prefix else f"_:e{n}"
        term = f"<http://e.org/{kind}#{edge}>" if model == "singleton" else term
        expected = expected.replace(f"E{n}", term)
    more = f"; sv:edgePrefix <{prefix}>" if prefix else ""
    text = configuration(KEYED, "()", properties=NOT_THE_KEY, more=more)
    for syntax in ("nt", "ttl", "nq"):
        run = view(
            "materialize", "--model", model, "--format", syntax, *config_options(tmp_path, text)
        )
        actual = rdf.parse_graph(run.output, syntax, model == "rdf12")
        assert_same(actual, graph(expected, model == "rdf12"))
        assert run.stderr == ""


def test_turtle_has_prefixes_and_annotations(view, neo4j):
    neo4j.replace("CREATE (n)-[:R {k: 1}]->(n)")
    [[node]] = neo4j.cypher("MATCH (n) RETURN id(n)")
    turtle = view("materialize", "--format", "ttl").stdout
    assert f"_:n{node} rel:R _:n{node} {{| prop:k 1 |}} ." in turtle


@pytest.mark.parametrize("model", ["star", "reification"])
def test_facts_that_give_one_triple_give_it_once(view, neo4j, tmp_path, model):
    neo4j.replace(f"""{UNIQUE} CREATE (a:N:b:B {{id: 'a', x: 'http://e.org/b', y: ['http://e.org/b']}}),
        (b:N {{id: 'b'}}), (a)-[:x {{x: 1, y: [1, 1]}}]->(b), (a)-[:y {{x: 1}}]->(b)""")
    one = '([ lr:label "x" ; lr:iri :p MORE ] [ lr:label "y" ; lr:iri :p MORE ])'
    labels = '([ lr:label "b" ; lr:iri :b ] [ lr:label "B" ; lr:iri :b ])'
    names = one.replace("MORE", ""), one.replace("MORE", "; sv:valueIsIRI true")
    text = configuration(KEYED, labels, *names, predicate=":p")
    edge = f"[] {STATEMENT} :p ; rdf:object :b ; :p 1 ."
    expected = ":a :p :b {| :p 1 |} ." if model == "star" else f":a :p :b . {edge} {edge}"
    actual = view.materialize("--model", model, *config_options(tmp_path, text))
    assert_same(actual, graph(expected))


def test_the_first_key_that_fits_names_a_node(view, neo4j, tmp_path):
    neo4j.replace("""CREATE (hub:N {id: 'hub'}) WITH hub
        UNWIND [{id: 'a b/é'}, {id: -7}, {id: 8, uri: 'urn:x'}, {id: 9, uri: 'no IRI'},
                {id: 1.5}, {id: ['a']}, {}] AS keys
        CREATE (hub)-[:R]->(n:N) SET n = keys;
        MATCH (hub {id: 'hub'}) CREATE (hub)-[:R]->(:Other {id: 'c'})""")
    nodes = f'([ a sv:KeyBasedNodeMapping ; lr:label "N" ; lr:propertyName "uri" ] {KEYED} [])'
    options = config_options(tmp_path, configuration(nodes, "()", properties="()"))
    expected = ":hub :R :a%20b%2Fé, <http://e.org/-7>, <urn:x>, :9, [], [], [], [] ."
    assert_same(view.materialize(*options), graph(expected))


def test_a_key_without_a_constraint_gets_a_warning(view, neo4j, tmp_path):
    neo4j.replace("""CREATE CONSTRAINT FOR (n:N) REQUIRE (n.id, n.k) IS UNIQUE;
        CREATE (:N {id: 'a', k: 1}), (:N {id: 'a', k: 2})""")
    options = config_options(tmp_path, configuration(KEYED, "()", properties=NOT_THE_KEY))
    run = view("materialize", *options)
    assert_same(rdf.parse_graph(run.output), graph(":a :k 1, 2 ."))
    remedy = "CREATE CONSTRAINT FOR (n:N) REQUIRE n.id IS UNIQUE"
    assert remedy in run.stderr
    assert remedy in view("query", *options, "ASK { :a :k 1 }").stderr
    with serving(view, *options) as server:
        server.await_log(re.escape(remedy))


def test_values_take_the_form_of_their_mapping(view, neo4j, tmp_path):
    neo4j.replace("""CREATE ({t: ['hi'], link: ['urn:a', 'no IRI'], d: [1e21, 0.5]}),
        ({t: 1, link: 2, d: '3.0'})""")
    properties = """([ lr:label "t" ; lr:iri :t ; sv:language "en-GB" ]
        [ lr:label "link" ; lr:iri :link ; sv:valueIsIRI true ]
        [ lr:prefixOfIRIs : ; sv:datatype xsd:decimal ])"""
    expected = """[] :t "hi"@en-gb ; :link <urn:a>, "no IRI" ;
        :d "1000000000000000000000"^^xsd:decimal, 0.5 . [] :t 1 ; :link 2 ; :d 3.0 ."""
    options = config_options(tmp_path, configuration(properties=properties))
    assert_same(view.materialize(*options), graph(expected))


def test_only_on_keeps_a_property_to_its_labels_and_types(view, neo4j, tmp_path):
    neo4j.replace("CREATE (a:A:X {k: 1})-[:R {k: 2}]->(b:B {k: 3})-[:S {k: 4}]->({k: 5})")
    properties = '[ lr:prefixOfIRIs : ; sv:onlyOn "A", ("S" "Z") ]'
    options = config_options(tmp_path, configuration(labels="()", properties=properties))
    assert_same(view.materialize(*options), graph("[] :k 1 ; :R _:b . _:b :S [] {| :k 4 |} ."))


def test_many_edges_of_one_node_span_rows_and_stay_a_set(view, neo4j):
    neo4j.replace("""CREATE (hub {k: range(1, 50) + range(1, 50)}) WITH hub
        UNWIND range(1, 3) AS t CREATE (target) WITH hub, collect(target) AS targets
        UNWIND range(0, 2999) AS i WITH hub, i, targets[i % 3] AS target
        CREATE (hub)-[:R {k: i % 700}]->(target)""")
    lines = view("materialize").stdout.splitlines()
    assert len(lines) == len(set(lines)) == 50 + 3 + 3 * 700


def test_sparse_ids_lose_no_node(view, neo4j):
    neo4j.replace("""UNWIND range(1, 3000) AS i CREATE ({k: i});
        MATCH (n) WHERE n.k % 500 > 0 AND n.k > 300 DELETE n""")
    values = sorted(int(triple[2].value) for triple in view.materialize())
    assert values == [*range(1, 301), *range(500, 3001, 500)]


def test_the_flags_of_hefquin(view, neo4j, tmp_path):
    neo4j.replace("CREATE (:A)")
    _, path = config_options(tmp_path, configuration())
    for flag in ("--stream=Turtle", "--formatted=TTL", "--output=turtle"):
        run = view("materialize", flag, f"--lpg2rdfconf={path}", "--compress", "--time")
        turtle = gzip.decompress(run.output)
        assert b" a :A" in turtle and "sec" in run.stderr
    view("materialize", "--out", tmp_path / "graph.ttl.gz", "--config", path)
    assert gzip.decompress((tmp_path / "graph.ttl.gz").read_bytes()) == turtle


@pytest.fixture(scope="module")
def movies(view, neo4j, data, tmp_path_factory):
    """Exports of Movies, by model and format, each with the number of its triples."""
    datasets.load_movies(neo4j)
    folder = tmp_path_factory.mktemp("movies")
    exports = {}
    for model in ("rdf12", "reification", "singleton"):
        for syntax in ("nt", "ttl"):
            path = folder / f"{model}.{syntax}"
            view("materialize", "--model", model, "-o", path)
            exports[model, syntax] = path, len(path.with_suffix(".nt").read_bytes().splitlines())
    return exports


def lines_from(*command):
    done = subprocess.run(command, check=True, capture_output=True)
    return len(set(done.stdout.splitlines()))


@pytest.mark.parametrize("syntax", ["nt", "ttl"])
@pytest.mark.parametrize("model", ["reification", "singleton"])
def test_plain_models_load_in_rapper_and_serdi(movies, model, syntax):
    path, count = movies[model, syntax]
    name = {"nt": "ntriples", "ttl": "turtle"}[syntax]
    assert lines_from("rapper", "-q", "-i", name, path) == count > 1000
    assert lines_from("serdi", "-i", name, path) == count


@pytest.mark.parametrize("syntax", ["nt", "ttl"])
def test_rdf12_loads_in_oxigraph_and_jena(movies, syntax):
    path, count = movies["rdf12", syntax]
    assert len(set(rdf.read_graph(path, rdf12=True))) == count > 1000
    jena = fetch("maven", "org.apache.jena:jena-cmds:5.6.0")
    assert lines_from("java", "-cp", f"{jena}/*", "riotcmd.riot", "--strict", path) == count
