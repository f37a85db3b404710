"""What differs between releases of Neo4j: late errors, the limit on memory, and types.

scripts/test-releases runs this file on each supported release.
"""

import re
import subprocess
from collections import Counter

import pytest

from support import bolt_proxy, surveys
from support import proxy as faults
from support.configs import PREFIXES
from support.neo4j import for_tests

MEMORY_LIMIT = "db.memory.transaction.max=32m"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with for_tests(tmp_path_factory.mktemp("tight"), settings=[MEMORY_LIMIT]) as neo4j:
        yield neo4j


@pytest.fixture(scope="module")
def tight(server):
    """The same server, for tests that need its limit on memory."""
    name = MEMORY_LIMIT.partition("=")[0]
    if server.cypher(f"SHOW SETTINGS '{name}' YIELD value") != [["32.00MiB"]]:
        pytest.skip(f"the server of STARVIEW_TEST_NEO4J lacks {MEMORY_LIMIT}")
    return server


@pytest.fixture(params=["url", "bolt_url"])
def program(request, starview, server):
    return starview.using("--endpoint", getattr(server, request.param))


def lines_of(program, query):
    return program("query", "--format", "tsv", stdin=PREFIXES + query).stdout.splitlines()[1:]


def in_steps(rows, change):
    return f"{rows} CALL (*) {{ {change} }} IN TRANSACTIONS OF 5000 ROWS;\n"


class TestLateErrors:
    COUNT, ODD = 104000, 103000

    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def numbers(cls, server):
        """More than are collected at once. A statement over them all gives up near the end."""
        server.replace(
            in_steps(f"UNWIND range(1, {cls.COUNT}) AS i", "CREATE (:N {v: i, pad: 'x' + i})")
        )
        [[last]] = server.cypher("MATCH (n:N) WITH n SKIP $skip LIMIT 1 RETURN n.v", skip=cls.ODD)
        server.cypher("MATCH (n:N {v: $v}) SET n.v = [1, 2]", v=last)
        return Counter(str(v) for v in [*range(1, cls.COUNT + 1), 1, 2] if v != last)

    @pytest.mark.parametrize("limit", ["", "LIMIT 200000"])
    def test_a_guard_that_is_met_late_costs_no_row(self, program, numbers, limit):
        query = f'SELECT ?v {{ ?n rdfs:label "N" ; prop:v ?v FILTER(?v > 0) }} {limit}'
        assert Counter(lines_of(program, query)) == numbers

    def test_an_error_that_no_guard_raised_fails_the_query(self, starview, server):
        query = "SELECT ?n { ?n <http://www.w3.org/2000/01/rdf-schema#label> 'N' } LIMIT 200000"
        failing = "UNWIND [0] AS zero WITH zero WHERE 1 / zero = 1"
        with faults.Proxy(server) as proxy:
            proxy.fault = faults.restate(lambda sent: f"{sent} UNION ALL {failing} {sent}")
            run = starview("query", "--endpoint", proxy.url, query, status=1)
        assert "gives no reason" in run.stderr or "/ by zero" in run.stderr

    def test_a_terminated_export_fails(self, starview, server):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with faults.Proxy(server) as proxy:
            proxy.fault = faults.after(1, faults.restate(self.repeated))
            with starview.start("materialize", "--endpoint", proxy.url, **pipes) as export:
                assert len(export.stdout.read(30_000_000)) == 30_000_000
                assert server.cypher(
                    "SHOW TRANSACTIONS YIELD transactionId AS id, parameters AS given "
                    "WHERE given.starview IS NOT NULL "
                    "TERMINATE TRANSACTIONS id YIELD message RETURN message"
                )
                message = export.communicate(timeout=120)[1].decode()
        assert export.returncode == 1
        assert "terminated" in message

    @staticmethod
    def repeated(statement):
        """So that the export is still running when it is terminated, however fast it is."""
        return f"UNWIND range(1, 1000) AS again CALL () {{ {statement} }} RETURN heads, properties"


class TestMemoryLimit:
    def test_a_survey_fits_though_a_node_has_very_many_edges(self, starview, tight):
        program = starview.using("--endpoint", tight.url)
        spokes = "MATCH (hub:Hub) UNWIND range(1, 300000) AS i"
        tight.replace("CREATE (:Hub);\n" + in_steps(spokes, "CREATE (hub)-[:TO {i: i}]->()"))
        try:
            survey = surveys.take(program)
        finally:  # clear() deletes more edges at a time than fit in this server's memory
            tight.run_script(in_steps("MATCH ()-[r]->()", "DELETE r"))
            tight.run_script(in_steps("MATCH (n)", "DELETE n"))
        assert survey.bookmark and not survey.types["TO"].has_parallels
        assert survey.types["TO"].keys["i"].owners == 300000

    def test_packing_fails_no_query_that_can_be_streamed(self, program, tight):
        """The first parts fit in Neo4j's memory, and the last does not."""
        tight.replace("""
            CREATE (:Hub {fans: 600, spokes: 200}), (:Hub {fans: 200, spokes: 2000});
            MATCH (h:Hub) UNWIND range(1, h.spokes) AS i CREATE (h)-[:TO]->(:Spoke);
        """)
        tight.cypher("UNWIND range(1, 800) AS i CREATE (:Fan)")
        tight.cypher("""
            MATCH (f:Fan) WITH f ORDER BY id(f) WITH collect(f) AS fans
            MATCH (h:Hub) UNWIND CASE h.fans WHEN 600 THEN fans[..600] ELSE fans[600..] END AS f
            CREATE (f)-[:OF]->(h)
        """)
        query = 'SELECT * { ?f rdfs:label "Fan" ; rel:OF ?h . ?h rel:TO ?s }'
        run = program("query", "--format", "tsv", "--profile", stdin=PREFIXES + query)
        rows = run.stdout.splitlines()[1:]
        assert len(rows) == len(set(rows)) == 600 * 200 + 200 * 2000
        assert "requests=3" in run.stderr

    def test_load_halves_its_batch(self, program, tight):
        tight.clear()
        count = 40000
        lines = [
            f"<a:n{i}> <a:p{i % 3}> <a:n{i // 2}> {{| <a:k> {i} |}} ; <a:v> {i} ."
            for i in range(count)
        ]
        run = program("load", "-", "--batch-size", count, stdin="\n".join(lines))
        assert "batches now hold" in run.stderr
        assert tight.cypher("MATCH (n)-[r]->() WHERE n.v = r.k RETURN count(*)") == [[count]]
        assert tight.cypher("MATCH (n) RETURN count(n)") == [[count]]
        again = program("load", "-", "--batch-size", count, stdin="\n".join(lines))
        assert f"{2 * count} of them were there already" in again.stderr


def test_each_edge_and_node_is_stored_under_its_own_names(program, server):
    """The second load has the same statements as the first, and so meets their cached plans."""
    server.clear()
    stored = []
    for names in (["likes", "hates", "pays"], ["pays", "likes", "hates"]):
        start = len(stored)
        stored += [[f"a:n{start + i}", name, name] for i, name in enumerate(names)]
        lines = [
            f"<{iri}> a <a:x/{name}> ; <a:x/{name}> <a:o> ." for iri, name, _ in stored[start:]
        ]
        program("load", "-", stdin="\n".join(lines))
    listing = "MATCH (n)-[r]->() UNWIND labels(n) AS l WITH * WHERE l <> 'Resource'"
    assert server.cypher(f"{listing} RETURN n.iri, type(r), l ORDER BY n.iri") == stored


def test_an_optional_part_that_shares_no_variable(program, server):
    server.replace("CREATE (:A)-[:TO]->(:B), (:C)-[:AT]->(:D)")
    program("survey")
    assert len(lines_of(program, "SELECT * { ?a rel:TO ?b OPTIONAL { ?c rel:AT ?d } }")) == 1


class TestNewerTypes:
    """Community Neo4j computes and sends these but cannot store them, so a proxy adds them."""

    @staticmethod
    def export(starview, server, value, status=0, command="materialize", over_bolt=False):
        server.replace("CREATE (:Item {k: 1})")

        def add(statement):
            return "CYPHER 25 " + statement.replace("properties(x)", f"x{{.*, new: {value}}}")

        if over_bolt:
            with bolt_proxy.BoltProxy(server, bolt_proxy.restate(add)) as proxy:
                return starview(command, "--endpoint", proxy.url, status=status)
        with faults.Proxy(server) as proxy:
            proxy.fault = faults.restate(add)
            return starview(command, "--endpoint", proxy.url, status=status)

    def test_a_vector_is_exported_or_refused(self, starview, server):
        vector = "vector([1.0, 0.1], 2, FLOAT32)"
        if server.release() >= (2025, 11):
            assert (
                f'"{vector}"^^<urn:starview:Vector>' in self.export(starview, server, vector).stdout
            )
        elif server.release() >= (2025, 10):
            assert "Neo4j reports" in self.export(starview, server, vector, status=1).stderr
        else:
            pytest.skip("this release has no vectors")

    def test_a_survey_takes_a_vector_for_another_type(self, starview, server):
        if server.release() < (2025, 11):
            pytest.skip("this release sends no vectors")
        self.export(starview, server, "vector([1.0, 0.1], 2, FLOAT32)", command="survey")
        [group] = surveys.stored(starview).groups.values()
        assert (group.keys["new"].types, group.keys["new"].traits) == ({"other"}, set())

    def test_a_uuid_is_exported(self, starview, server):
        if server.release() < (2026, 8):
            pytest.skip("this release has no UUIDs")
        text = "01a296d1-da39-7c61-a9db-e70eebb64005"
        assert (
            f'"{text}"^^<urn:starview:UUID>'
            in self.export(starview, server, f"uuid('{text}')").stdout
        )

    @pytest.mark.parametrize(
        ("since", "value"),
        [
            (
                (2025, 11),
                "vector([1.0, 0.1, -0.0, 1e7, 1234567.0, 0.001, 9.9e-4, 1e-45], 8, FLOAT32)",
            ),
            ((2025, 11), "vector([100.0, 0.1, 4.9e-324, 2e23, 1.2345678901234567e-3], 5, FLOAT64)"),
            ((2025, 11), "[vector([-128, 127], 2, INTEGER8), vector([-32768], 1, INTEGER16)]"),
            (
                (2025, 11),
                "[vector([-70000], 1, INTEGER32), vector([-1, 9007199254740993], 2, INTEGER)]",
            ),
            ((2026, 8), "uuid('01a296d1-da39-7c61-a9db-e70eebb64005')"),
        ],
    )
    def test_bolt_gives_the_same_term(self, starview, server, since, value):
        if server.release() < since:
            pytest.skip("this release does not send the type over HTTP")
        runs = (self.export(starview, server, value, over_bolt=over) for over in (False, True))
        http, bolt = (re.sub(r"_:\w+", "_:", run.stdout) for run in runs)
        assert bolt == http
        assert "urn:starview:" in bolt


def test_both_transports_remark_on_a_name_that_the_database_lacks(program, server):
    server.replace("CREATE (:A)")
    run = program("query", "--profile", PREFIXES + "SELECT * { ?a rdfs:label 'Lacking' }")
    assert "Lacking" in run.stderr.splitlines()[0]
    assert "db hits]" in run.stderr
