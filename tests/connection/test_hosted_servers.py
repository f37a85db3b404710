"""Clusters, roles and Aura, which Community Neo4j lacks: a proxy before it imitates each."""

import json
import time

import pytest

from support import proxy as faults
from support.paths import ROOT
from support.serving import serving

FIRST = '<a:s> <a:tag> "first" ; <a:knows> <a:o> {| <a:since> 1 |} .'
SECOND = '<a:s> <a:tag> "second" ; <a:knows> <a:o> {| <a:since> 2 |} .'
STORED = "MATCH (s)-[r]->() RETURN s.tag, r.since"
ANY = "ASK { ?s ?p ?o }"


@pytest.fixture
def proxy(view, neo4j):
    neo4j.clear()
    view("load", "-", stdin=FIRST)
    with faults.Proxy(neo4j) as running:
        yield running


@pytest.fixture
def hosted(starview, proxy):
    return starview.using("--endpoint", proxy.url)


def forbid(*phrases):
    """Refuses the statements that have one of the phrases, as Neo4j does without a privilege."""
    refuse = faults.report(400, "Neo.ClientError.Security.Forbidden")

    def fault(exchange):
        is_forbidden = any(phrase.encode() in exchange.body for phrase in phrases)
        (refuse if is_forbidden else faults.forward)(exchange)

    return fault


ALL_SCHEMA_RIGHTS = ("CREATE CONSTRAINT", "CREATE INDEX", "CREATE LOOKUP", "SHOW ")


class TestClusters:
    def test_a_replica_that_lags_makes_no_load_overwrite(self, hosted, proxy, neo4j):
        lagging = faults.restate(lambda statement: statement.replace(":Resource", ":NotYet"))

        def route(exchange):
            is_read = json.loads(exchange.body)["accessMode"] == "READ"
            (lagging if is_read else faults.forward)(exchange)

        proxy.fault = route
        hosted("load", "-", stdin=SECOND)
        assert neo4j.cypher(STORED) == [[["first", "second"], [1, 2]]]

    @pytest.mark.parametrize(
        "command",
        [
            ["load", "-"],
            ["init"],
            ["materialize"],
            ["query", "--no-pushdown", "SELECT * { { ?s ?p 1 } UNION { ?s ?p 2 } }"],
        ],
        ids=lambda command: command[0],
    )
    def test_each_request_carries_the_bookmarks_of_the_one_before(
        self, hosted, proxy, neo4j, command
    ):
        received = []

        def commit_and_record(exchange):
            neo4j.cypher("CREATE (:Other)")
            record = faults.rewrite(lambda body: received.append(json.loads(body)) or body)
            record(exchange)

        proxy.fault = commit_and_record
        hosted(*command, stdin=SECOND)
        sent = [request.get("bookmarks") for request in proxy.requests]
        assert len(sent) > 1
        assert sent == [None] + [reply["bookmarks"] for reply in received[:-1]]

    def test_a_served_query_starts_without_bookmarks(self, hosted, proxy):
        """Neo4j would wait in vain for them after a backup was restored."""
        with serving(hosted, "--no-survey") as endpoint:
            assert endpoint.select(ANY) is True
            assert endpoint.select(ANY) is True
        assert "bookmarks" not in proxy.requests[-1]


class TestRestrictedUsers:
    def test_load_needs_no_schema_right_if_its_constraint_exists(self, hosted, proxy, neo4j):
        proxy.fault = forbid(*ALL_SCHEMA_RIGHTS)
        hosted("load", "-", stdin=SECOND)
        assert neo4j.cypher(STORED) == [[["first", "second"], [1, 2]]]
        assert not any("CONSTRAINT" in request["statement"] for request in proxy.requests)

    @pytest.mark.parametrize("index", ["", "CREATE INDEX FOR (n:Resource) ON (n.iri)"])
    def test_load_names_the_constraint_that_it_may_not_create(self, hosted, proxy, neo4j, index):
        neo4j.replace(index)
        proxy.fault = forbid(*ALL_SCHEMA_RIGHTS)
        message = hosted("load", "-", stdin=SECOND, status=1).stderr
        assert "run this once: CREATE CONSTRAINT starview_resource_iri" in message
        assert neo4j.cypher("MATCH (n) RETURN count(n)") == [[0]]

    def test_load_names_the_indexes_that_it_may_not_create(self, hosted, proxy):
        proxy.fault = forbid(*ALL_SCHEMA_RIGHTS)
        run = hosted(
            "load",
            "-",
            "--rules",
            ROOT / "conf/rules/reification",
            stdin="<a:s> a <a:C> ; <a:name> 1 .",
        )
        assert "an administrator should run: CREATE" in run.stderr

    @pytest.mark.parametrize("options", [[], ["--narrow"]])
    def test_init_goes_on_without_the_schema(self, hosted, proxy, options, tmp_path):
        proxy.fault = forbid(*ALL_SCHEMA_RIGHTS)
        run = hosted("init", "-o", tmp_path / "view.ttl", *options)
        assert "may not list constraints" in run.stderr
        assert ("may not list indexes" in run.stderr) == bool(options)
        assert hosted.select('ASK { ?s prop:tag "first" }', "--config", tmp_path / "view.ttl")


class TestTokens:
    @pytest.mark.parametrize(
        "options, environment, header",
        [
            (["--neo4j-token", "a.b"], {}, "Bearer a.b"),
            ([], {"NEO4J_TOKEN": "a.b\n", "NEO4J_USERNAME": "ann"}, "Bearer a.b"),
            (["--neo4j-token", "a.b"], {"NEO4J_PASSWORD": "pw"}, "Bearer a.b"),
            ([], {"NEO4J_TOKEN": "a.b", "NEO4J_PASSWORD": "pw"}, "Basic bmVvNGo6cHc="),
        ],
    )
    def test_the_header_of_each_request(self, hosted, proxy, options, environment, header):
        hosted("materialize", *options, env=environment)
        assert {head["Authorization"] for head in proxy.heads} == {header}

    @pytest.mark.parametrize(
        "options, words",
        [
            (["--neo4j-token", "a\r\nHost: b"], "one word"),
            (["--neo4j-token", "a", "--password", "b"], "not both"),
        ],
    )
    def test_a_wrong_call_sends_nothing(self, hosted, proxy, options, words):
        assert words in hosted("query", ANY, *options, status=2).stderr
        assert not proxy.heads


class TestRetryAfter:
    @staticmethod
    def busy_for(seconds):
        """Refuses all requests for that long after the first."""
        ends = []

        def fault(exchange):
            ends.append(time.monotonic() + seconds)
            refuse = faults.answer(429, headers={"Retry-After": str(seconds)})
            (refuse if time.monotonic() < ends[0] else faults.forward)(exchange)

        return fault

    def test_a_long_wait_is_kept_and_told(self, hosted, proxy):
        proxy.fault = self.busy_for(4)
        run = hosted("query", ANY, "--timeout", "60")
        assert "true" in run.stdout
        assert "we wait for 4 s" in run.stderr
        assert len(proxy.requests) == 2

    @pytest.mark.parametrize("seconds, options", [(100, ["--timeout", "60"]), (601, [])])
    def test_a_wait_past_the_limit_is_refused_at_once(self, hosted, proxy, seconds, options):
        proxy.fault = self.busy_for(seconds)
        assert f"a wait of {seconds} s" in hosted("query", ANY, *options, status=1).stderr
        assert len(proxy.requests) == 1
