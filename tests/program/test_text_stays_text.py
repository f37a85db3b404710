"""Generated names and values that look like syntax go through every command and format."""

import csv
import io
import json
import random
import re
from urllib.parse import quote

import pytest

from support import rdf
from support.compare import assert_same
from support.configs import PREFIXES, config_options, configuration
from support.proxy import Proxy, rewrite
from support.rdf import Iri, Literal
from support.serving import serving

EX = "http://e.org/"
PIECES = [
    *"`'\"\\\n\r\t ,;#%{}<>&$@é😀",
    *["``", "\\u0060", "\\u005Cu0060", "\\\\", "\\n", "\r\n", "%41", "%s", "%0", "//", "/*", "|}"],
    *["$type", "$starview", "]]>", "</script>", "`}) DETACH DELETE n //", "' OR '1'='1", "=1+1"],
]
CONTROLS = ["\0", "\x1b[2J"]  # No name can hold NUL, and XML can hold neither
MARK = "valuemark"


def texts(chance, count, pieces, mark):
    """Distinct texts that together hold each piece, at their start, middle or end."""
    shuffled = chance.sample(pieces, len(pieces))
    parts = [
        [*shuffled[i::count], *chance.choices(pieces, k=2), f"{mark}{i}"] for i in range(count)
    ]
    return ["".join(chance.sample(some, len(some))) for some in parts]


def iri(name, folder=""):
    return Iri(EX + folder + "".join(c if c > "\x9f" else quote(c, safe="") for c in name))


def quoted(name):
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"


def string(text):
    return rdf.show(Literal(text)).replace("\\\\u", "\\\\\\u0075")  # No \u for a first pass to see


class World:
    """A ring of nodes. Each has a label, a unique key and an edge, whose names are all its own."""

    def __init__(self, neo4j, folder, seed, controls):
        chance = random.Random(seed)
        labels, types, keys = (texts(chance, 6, PIECES, mark) for mark in ("label", "type", "key"))
        self.values = texts(chance, 6, PIECES + controls, MARK)
        self.parts = list(zip(labels, types, keys, self.values, strict=True))
        self.has_controls = bool(controls)

        neo4j.clear()
        for label, _, key, _ in self.parts:
            neo4j.cypher(
                f"CREATE CONSTRAINT FOR (n:{quoted(label)}) REQUIRE n.{quoted(key)} IS UNIQUE"
            )
        neo4j.cypher(
            """UNWIND $rows AS row CREATE (n:$(row[0])) SET n[row[2]] = row[3]
            WITH collect(n) AS nodes UNWIND range(0, size(nodes) - 1) AS i
            WITH nodes[i - 1] AS a, nodes[i] AS b, $rows[i] AS row
            CREATE (a)-[r:$(row[1])]->(b) SET r[row[2]] = [row[3]]""",
            rows=self.parts,
        )
        rules = "".join(
            f"[ lr:label {string(label)} ; lr:propertyName {string(key)} ; "
            f"lr:prefixOfIRIs <{EX}{i}/> ]"
            for i, (label, _, key, _) in enumerate(self.parts)
        )
        self.options = config_options(folder, configuration(f"({rules})", labels="[]"))

        nodes = [iri(value, f"{i}/") for i, value in enumerate(self.values)]
        self.triples = []
        for i, (label, kind, key, value) in enumerate(self.parts):
            edge = (nodes[i - 1], iri(kind), nodes[i])
            self.triples += [(nodes[i], Iri(rdf.RDF + "type"), Literal(label)), edge]
            self.triples += [(subject, iri(key), Literal(value)) for subject in (nodes[i], edge)]
        self.solutions = [dict(zip("spo", triple, strict=True)) for triple in self.triples]


@pytest.fixture(scope="module", params=[(1, []), (2, CONTROLS)], ids=["seed 1", "seed 2, controls"])
def world(request, neo4j, tmp_path_factory):
    return World(neo4j, tmp_path_factory.mktemp("text"), *request.param)


@pytest.fixture
def watched(starview, neo4j):
    """The program behind a proxy, which then shows that it only read, and sent no value as code."""
    with Proxy(neo4j) as proxy:
        yield starview.using("--endpoint", proxy.url)
    assert proxy.requests
    for request in proxy.requests:
        assert request["accessMode"] == "READ" and MARK not in request["statement"]


def literals(triples):
    return sorted(triple[2].value for triple in triples if isinstance(triple[2], Literal))


@pytest.mark.parametrize("syntax", ["nt", "ttl", "nq"])
def test_exports_and_constructed_graphs(world, watched, syntax):
    options = [*world.options, "--format", syntax]
    for command in (["materialize"], ["query", "CONSTRUCT WHERE { ?s ?p ?o }"]):
        assert_same(rdf.parse_graph(watched(*command, *options).output, syntax), world.triples)
    for model in ("rdf12", "reification", "singleton"):
        output = watched("materialize", *options, "--model", model).output
        assert literals(rdf.parse_graph(output, syntax, model == "rdf12")) == literals(
            world.triples
        )


@pytest.mark.parametrize("syntax", ["json", "tsv", "xml"])
def test_solutions(world, watched, syntax):
    is_refused = syntax == "xml" and world.has_controls
    run = watched("query", "SELECT * { ?s ?p ?o }", *world.options, "--format", syntax, status=None)
    assert (run.returncode != 0) == ("XML" in run.stderr) == is_refused
    if not is_refused:
        assert_same(rdf.parse_results(run.output, syntax), world.solutions)


def test_formats_for_people(world, watched):
    def show(name):
        query = "SELECT ?o { ?s ?p ?o FILTER isLiteral(?o) }"
        return watched("query", query, *world.options, "--format", name).output.decode("utf-8-sig")

    def cells(name):
        return [cell for [cell] in csv.reader(io.StringIO(show(name), newline=""))][1:]

    expected = literals(world.triples)
    assert sorted(cells("csv")) == expected
    guarded = cells("spreadsheet")
    assert not any(cell.startswith(("=", "@")) for cell in guarded)
    assert sorted(cell if cell in expected else cell[1:] for cell in guarded) == expected
    table = show("table")
    assert not re.search(r"[\0-\t\v-\x1f]", table)
    assert sum("label" in line or MARK in line for line in table.split("\n")) == len(expected)


@pytest.mark.parametrize("options", [[], ["--no-pushdown"]], ids=["pushed down", "local"])
def test_constants_in_queries(world, watched, options):
    for label, kind, key, value in world.parts:
        query = f"""SELECT ?found {{
            ?b a {string(label)} ; {iri(key)} {string(value)} .
            ?a {iri(kind)} ?b {{| {iri(key)} ?found |}}
            FILTER(CONTAINS(?found, {string(value[1:])}) && ?found != {string(label)}) }}"""
        assert watched.select(query, *world.options, *options) == [{"found": Literal(value)}]
    node = world.triples[0][0]
    expected = [triple for triple in world.triples if triple[0] == node]
    query = f"CONSTRUCT WHERE {{ {node} ?p ?o }}"
    assert_same(watched.construct(query, *world.options, *options), expected)


@pytest.mark.parametrize("options", [[], ["--narrow"]], ids=["wide", "narrow"])
def test_the_configuration_of_init(world, watched, tmp_path, options):
    config = config_options(tmp_path, watched("init", "--base", EX, *options).stdout)
    triples = watched.materialize(*config)
    assert len(triples) == len(world.triples)
    for label, _, key, value in world.parts:
        node = iri(value, iri(label, "node/").value.removeprefix(EX) + "/")
        assert (node, iri(key, "property/"), Literal(value)) in triples
    assert_same(watched.construct("CONSTRUCT WHERE { ?s ?p ?o }", *config), triples)


def test_the_server(world, watched):
    with serving(watched, *world.options) as server:
        assert_same(server.select("SELECT * { ?s ?p ?o }"), world.solutions)
        for _, _, key, value in world.parts:
            assert server.select(f"ASK {{ ?s {iri(key)} {string(value)} }}")
        assert json.loads(server.request("GET", "/overview").body)


def test_from_a_table_into_neo4j_and_back(starview, view, neo4j, tmp_path):
    chance = random.Random(3)
    names, values = texts(chance, 6, PIECES, "name"), texts(chance, 6, PIECES + CONTROLS, MARK)
    with open(tmp_path / "rows.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(
            [("name", "value"), *zip(names, values, strict=True)]
        )
    (tmp_path / "map.ttl").write_text(f"""PREFIX rml: <http://w3id.org/rml/>
        [] rml:logicalSource [ rml:source "rows.csv" ; rml:referenceFormulation rml:CSV ] ;
          rml:subjectMap [ rml:template "{EX}{{value}}" ] ;
          rml:predicateObjectMap [ rml:predicateMap [ rml:template "{EX}p/{{name}}" ] ;
            rml:objectMap [ rml:reference "value" ] ] ,
          [ rml:predicate <{rdf.RDF}type> ; rml:objectMap [ rml:template "{EX}C/{{name}}" ] ] ,
          [ rml:predicateMap [ rml:template "{EX}e/{{name}}" ] ; rml:object <urn:x> ] .""")
    expected = []
    for name, value in zip(names, values, strict=True):
        expected += [(iri(value), iri(name, "p/"), Literal(value))]
        expected += [(iri(value), Iri(rdf.RDF + "type"), iri(name, "C/"))]
        expected += [(iri(value), iri(name, "e/"), Iri("urn:x"))]
    mapped = starview("rml", "map.ttl", cwd=tmp_path).output
    assert_same(rdf.parse_graph(mapped), expected)

    neo4j.clear()
    view("load", "-", "--write-config", tmp_path / "view.ttl", stdin=mapped)
    assert_same(view.materialize("--config", tmp_path / "view.ttl"), expected)


def test_what_the_configuration_leaves_out_appears_nowhere(starview, neo4j, tmp_path):
    neo4j.replace("""CREATE (a:Open:Secret {open: 1, secret: 'hidden', narrow: 'Secret'}),
        (b:Other {narrow: 2}), (a)-[:OPEN {open: 3, secret: 'hidden'}]->(b),
        (a)-[:SECRET {open: 'hidden'}]->(b)""")
    public = '[ lr:regex "(?i)o.*" ; lr:prefixOfIRIs : ]'
    narrow = '[ lr:propertyName "narrow" ; lr:iri :narrow ; sv:onlyOn "Other" ]'
    options = config_options(tmp_path, configuration("[]", public, public, f"({narrow} {public})"))
    # The last has near misses, for which a helpful message might offer the real names.
    queries = ["SELECT * { ?s ?p ?o }", "DESCRIBE ?s { ?s a :Open }", "SELECT * { ?s :osecre [] }"]
    queries += ["SELECT * { ?s a :Secre ; :SECRE ?o ; :secre ?v }"]
    said, replies = [], []
    with Proxy(neo4j) as proxy:
        program = starview.using("--endpoint", proxy.url, *options)
        proxy.fault = rewrite(lambda body: replies.append(body.decode()) or body)
        runs = [program("materialize", "--format", "ttl")]
        assert "hidden" not in "".join(replies), "an export does not even fetch it"
        for query in queries:
            runs += [program("query", PREFIXES + query, *more) for more in ([], ["--profile"])]
        with serving(program) as server:
            responses = [server.request("GET", path) for path in ("/overview", "/sparql")]
            responses += [server.ask(query) for query in queries]
        said += [text for run in runs for text in (run.stdout, run.stderr)]
        said += [f"{response.headers}{response.text}" for response in responses] + server.log
    assert ":open 3" in said[0] and ":narrow 2" in said[0]
    assert not re.search("secret|hidden", "".join(said), re.IGNORECASE)
    assert "secret" not in json.dumps(proxy.requests).lower()
