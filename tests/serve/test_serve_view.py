"""`starview serve` before a real Neo4j, as real clients and federation engines use it."""

import contextlib
import csv
import io
import re
import subprocess

import pytest
from SPARQLWrapper import CSV, GET, JSON, POST, XML, SPARQLWrapper

from support import proxy as faults
from support import rdf
from support.paths import ROOT, fetch
from support.program import Starview
from support.proxy import Proxy
from support.serving import serving, wait_until

PEOPLE = 2000
PREFIXES = """
    PREFIX class: <http://example.org/class/>
    PREFIX prop: <http://example.org/property/>
"""
AGE = PREFIXES + 'SELECT ?age { ?p a class:Person ; prop:name "Zoë 7" ; prop:age ?age }'
WANTED = {f"Zoë {n}": str(n % 90) for n in range(0, PEOPLE, 41)}


@pytest.fixture(scope="module")
def proxy(neo4j):
    neo4j.replace(f"""
        CREATE INDEX FOR (p:Person) ON (p.name);
        UNWIND range(0, {PEOPLE - 1}) AS n CREATE (:Person {{name: 'Zoë ' + n, age: n % 90}});
    """)
    with Proxy(neo4j) as running:
        yield running


@pytest.fixture(scope="module")
def served(starview, proxy):
    """The tests count and spoil the proxy's statements, so none may come from a survey."""
    config = ROOT / "conf/iris.ttl"
    return starview.using("--endpoint", proxy.url, "--config", config, "--no-survey")


@pytest.fixture(scope="module")
def server(served):
    with serving(served) as running:
        yield running


@pytest.fixture(autouse=True)
def fresh_proxy(proxy):
    proxy.fault = faults.forward
    proxy.requests.clear()


def run(*command):
    done = subprocess.run(command, capture_output=True, env=Starview.environment(), timeout=120)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def ages(solutions):
    return {row["name"].value: row["age"].value for row in solutions}


class TestClients:
    @pytest.mark.parametrize("method", [GET, POST])
    def test_sparqlwrapper(self, server, method):
        def ask(format):
            client = SPARQLWrapper(server.endpoint, returnFormat=format)
            client.setMethod(method)
            client.setQuery(AGE)
            return client.queryAndConvert()

        assert ask(JSON)["results"]["bindings"][0]["age"]["value"] == "7"
        assert ask(XML).getElementsByTagName("literal")[0].firstChild.data == "7"
        assert ask(CSV) == b"age\r\n7\r\n"

    def test_roqet(self, server):
        assert run("roqet", "-q", "-r", "csv", "-p", server.endpoint, "-e", AGE).split() == [
            "age",
            "7",
        ]

    @pytest.fixture
    def federation(self, server, tmp_path):
        """A file of names, and a query that joins it with the view."""
        data, query = tmp_path / "names.ttl", tmp_path / "ages.rq"
        data.write_text("".join(f'[] <urn:wanted> "{name}" .\n' for name in [*WANTED, "nobody"]))
        query.write_text(f"""{PREFIXES} SELECT ?name ?age {{
            [] <urn:wanted> ?name
            SERVICE <{server.endpoint}> {{ ?p a class:Person ; prop:name ?name ; prop:age ?age }}
        }}""")
        return data, query

    def test_comunica_joins_a_file_with_the_view(self, federation):
        data, query = federation
        program = (
            fetch("npm", "@comunica/query-sparql-file@4.5.0")
            / "node_modules/.bin/comunica-sparql-file"
        )
        output = run(program, data, "--file", query, "--outputType", "text/csv")
        assert {row["name"]: row["age"] for row in csv.DictReader(io.StringIO(output))} == WANTED

    def test_jena_joins_a_file_with_the_view(self, federation):
        data, query = federation
        jars = fetch("maven", "org.apache.jena:jena-cmds:5.6.0")
        arq = [
            "java",
            "-Dfile.encoding=UTF-8",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            jars / "*",
            "arq.arq",
        ]
        output = run(*arq, "--data", data, "--query", query, "--results", "json")
        assert ages(rdf.parse_results(output)) == WANTED

    def test_starview_joins_a_file_with_the_view(self, starview, federation):
        data, query = federation
        assert ages(starview.select(query.read_text(), "--data", data)) == WANTED


class TestAsFederationMember:
    PERSON = "?p a class:Person ; prop:name ?name ; prop:age ?age"
    KEYS = [f'"{name}"' for name in WANTED]
    ROWS = " ".join(f"({key} {n})" for n, key in enumerate(KEYS))

    @staticmethod
    def cost(served, query):
        """The db hits of a query, which must be one request."""
        profile = served("query", "--profile", stdin=query).stderr
        assert " requests=1 " in profile
        return int(re.search(r"profile: .* db_hits=(\d+)", profile)[1])

    @pytest.mark.parametrize(
        "pattern",
        [
            f"VALUES ?name {{ {' '.join(KEYS)} }} {PERSON}",
            f"{PERSON} VALUES (?name ?row) {{ {ROWS} }}",
            f"{PERSON} FILTER(?name IN ({', '.join(KEYS)}))",
            f"{PERSON} FILTER({' || '.join(f'?name = {key}' for key in KEYS)})",
            f"{PERSON} FILTER({' || '.join(f'sameTerm(?name, {key})' for key in KEYS)})",
            " UNION ".join(
                f"{{ ?p a class:Person ; prop:name {key} ; prop:age ?age BIND({key} AS ?name) }}"
                for key in KEYS
            ),
            " UNION ".join([f"{{ {PERSON} FILTER(?name = %s) }}"] * len(KEYS)) % tuple(KEYS),
        ],
        ids=["values", "numbered values", "in", "or", "sameTerm", "union", "union of filters"],
    )
    def test_a_bind_join_is_one_indexed_statement(self, server, served, proxy, pattern):
        query = f"SELECT ?name ?age {{ {pattern} }}"
        assert ages(server.select(query)) == WANTED
        assert len(proxy.requests) == 1
        assert self.cost(served, query) < PEOPLE / 2

    def test_a_union_with_numbered_variables_is_one_indexed_statement(self, server, served):
        branch = "{{ ?p_{0} a class:Person ; prop:name {1} ; prop:age ?age_{0} }}"
        union = " UNION ".join(branch.format(*pair) for pair in enumerate(self.KEYS))
        query = f"SELECT * {{ {union} }}"
        found = {name: term.value for row in server.select(query) for name, term in row.items()}
        assert [found[f"age_{n}"] for n in range(len(WANTED))] == list(WANTED.values())
        assert self.cost(served, query) < PEOPLE / 2

    @pytest.mark.parametrize(
        "query",
        [
            "ASK { ?s ?p ?o }",
            "ASK { ?s prop:age ?o }",
            "ASK { ?s a class:Person }",
            "SELECT * { ?s ?p ?o } LIMIT 1",
            "SELECT * { ?s prop:name ?o } LIMIT 1",
        ],
    )
    def test_source_selection_reads_next_to_nothing(self, server, served, query):
        assert server.select(query)
        assert self.cost(served, query) < 50

    def test_a_foreign_predicate_costs_no_statement(self, server, proxy):
        assert server.select("ASK { ?s <urn:foreign> ?o }") is False
        assert not proxy.requests

    def test_blank_nodes_get_a_warning_at_the_start(self, view, server):
        with serving(view) as plain:
            assert "blank nodes" in plain.log[0]
        assert "blank nodes" not in server.log[0]


class TestWithNeo4j:
    def test_connections_to_neo4j_are_reused(self, server, proxy):
        server.select(AGE)
        before = proxy.connections
        for _ in range(20):
            server.select(AGE)
        assert proxy.connections == before

    def test_a_hang_up_stops_the_work(self, server, neo4j, proxy):
        proxy.fault = faults.keep_busy
        with contextlib.closing(server.begin(AGE)):
            wait_until(neo4j.running_statements)
        neo4j.await_idle()
        server.await_log("error: the client hung up")

    def test_a_hang_up_in_mid_answer_stops_the_work(self, server, neo4j, proxy):
        proxy.fault = faults.repeat_forever
        query = "SELECT * { ?s a class:Person ; prop:name ?o }"
        with contextlib.closing(server.begin(query)) as connection:
            assert connection.getresponse().status == 200
            assert neo4j.running_statements()
        neo4j.await_idle()

    def test_a_timeout_stops_the_work(self, served, neo4j, proxy):
        with serving(served, "--timeout", "0.5") as server:
            proxy.fault = faults.keep_busy
            assert server.ask(AGE).status == 504
            neo4j.await_idle()

    def test_sigint_stops_the_work(self, served, neo4j, proxy):
        with serving(served) as server:
            proxy.fault = faults.keep_busy
            connection = server.begin(AGE)
            wait_until(neo4j.running_statements)
        connection.close()
        neo4j.await_idle()

    def test_a_public_server_does_not_say_where_neo4j_is(self, served, proxy):
        proxy.fault = faults.answer(401)
        with serving(served, "--public") as server:
            response = server.ask(AGE)
            assert (response.status, proxy.url in response.text) == (502, False)
            server.await_log("502 .* asks for a user name")


@pytest.mark.parametrize("row", ["1", "1, 2, 3", "'a', [] AS a, []", "1, [] AS a, [2]"])
def test_an_overview_from_a_wrong_reply_is_a_failure(server, proxy, row):
    def change(statement):
        return f"RETURN {row}" if "AS total" in statement else statement

    proxy.fault = faults.restate(change)
    response = server.request("GET", "/overview")
    assert (response.status, "not what was asked for" in response.text) == (502, True)
