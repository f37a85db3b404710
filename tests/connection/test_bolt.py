"""Bolt: the same terms as over HTTP, few round trips, and a clear failure for a spoilt reply."""

import signal
import subprocess
import time
from random import Random

import pytest

from support import bolt_proxy
from support.bolt_proxy import HELLO, PULL, RECORD, RESET, RUN, SUCCESS, BoltProxy, HangUp, chunked
from support.configs import PREFIXES
from support.serving import serving, wait_until

VALUES = """
    0; -16; -17; 127; 128; -129; 32768; -2147483649; 9223372036854775807; -9223372036854775808;
    -0.0; 1e-320; 1.7976931348623157e308; 0.0 / 0.0; -1.0 / 0.0; true; ''; 'sixteen letters.';
    '\\u0000\\uD83D\\uDE00'; reduce(s = '', i IN range(1, 9000) | s + 'long ' + i);
    date('2000-02-29'); date('1900-03-01'); date('0000-02-29'); date('-0001-12-31');
    date('-999999999-01-01'); date('+999999999-12-31'); date('+10000-01-01'); localtime('00:00');
    localtime('23:59:59.999999999'); time('10:00:00.12-18:00');
    time({hour: 1, timezone: '+01:00:30'}); localdatetime('1969-12-31T23:59:59.000000100');
    localdatetime('+999999999-12-31T23:59:59.999999999'); datetime('-999999999-01-01T00:00+18:00');
    datetime('2020-01-01T00:30+05:45'); datetime('2020-01-01T10:00Z[UTC]');
    datetime('1800-01-01T10:00[Europe/Amsterdam]');
    datetime('2500-07-01T10:00[Australia/Lord_Howe]');
    datetime('2021-10-31T02:30+02:00[Europe/Paris]');
    datetime('2021-10-31T02:30+01:00[Europe/Paris]'); duration('PT0S');
    duration('P1Y14M3DT-25H0.5S'); duration({nanoseconds: -1}); duration('P-13M');
    duration({seconds: -61, nanoseconds: 500000000}); duration({seconds: 9223372036854775807});
    point({x: 1e10, y: 0.0001}); point({x: -0.0, y: 0.001, z: 1234567.125});
    point({latitude: 1.5, longitude: 2}); point({latitude: -90, longitude: 100, height: 3})
""".split(";")  # noqa: SIM905
ZONES = ["Z", "-03:30", "America/Sao_Paulo", "Asia/Kathmandu", "Europe/Dublin", "Pacific/Apia"]


def random_values():
    random = Random(1)
    for _ in range(100):
        seconds = random.randrange(-(10 ** random.randint(1, 12)), 10 ** random.randint(1, 12))
        nanoseconds = random.randrange(10**9) // 10 ** (cut := random.randint(0, 9)) * 10**cut
        time = f"epochSeconds: {seconds}, nanosecond: {nanoseconds}"
        yield f"datetime({{{time}, timezone: '{random.choice(ZONES)}'}})"
        months, days = random.randint(-30, 30), random.randint(-2, 2)
        parts = f"months: {months}, days: {days}, seconds: {seconds}, nanoseconds: {nanoseconds}"
        yield f"duration({{{parts}}})"


class TestValues:
    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def lines(cls, starview, neo4j):
        """The export over HTTP."""
        values = ", ".join([*VALUES, *random_values()])
        neo4j.replace(f"UNWIND [{' '.join(values.split())}] AS v CREATE (:N {{v: v}})")
        for text in ("", "AP8Q"):
            stored = {"v": {"$type": "Base64", "_value": text}}
            neo4j.request("CREATE (:N {v: $v})", stored, typed=True)
        return starview("materialize", "--endpoint", neo4j.url).stdout.splitlines()

    def test_an_export_is_the_same(self, starview, neo4j, lines):
        assert len(lines) > 2 * len(VALUES)
        assert starview("materialize", "--endpoint", neo4j.bolt_url).stdout.splitlines() == lines

    def test_a_survey_is_the_same(self, starview, neo4j):
        http, bolt = (starview("survey", "--endpoint", url) for url in (neo4j.url, neo4j.bolt_url))
        assert bolt.stdout == http.stdout

    def test_each_term_finds_its_node(self, starview, neo4j, lines):
        terms = {line.split(" ", 2)[2][:-2] for line in lines if "/property/v>" in line}
        listed = " ".join(sorted(terms))
        query = f"{PREFIXES}SELECT * {{ VALUES ?v {{ {listed} }} ?n rdfs:label 'N' ; prop:v ?v }}"
        assert len(starview.select(query, "--endpoint", neo4j.bolt_url)) == len(lines) / 2

    def test_a_load_stores_the_same(self, starview, neo4j, lines):
        """This comes last, since it replaces the graph."""
        values = [line.split(" ", 2)[2] for line in lines if "/property/v>" in line]
        triples = "".join(f"<a:n> <a:k{i}> {value}\n" for i, value in enumerate(values))
        stored = []
        for url in (neo4j.url, neo4j.bolt_url):
            neo4j.clear()
            starview("load", "-", "--endpoint", url, stdin=triples)
            listing = "MATCH (n) UNWIND keys(n) AS k RETURN k, n[k], valueType(n[k]) ORDER BY k"
            stored.append(repr(neo4j.cypher(listing)))
        assert stored[1] == stored[0]
        assert "DURATION" in stored[0]


COUNT = 30000
NAMES = f"{PREFIXES}SELECT ?name {{ ?n rdfs:label 'Item' ; prop:name ?name }}"
FEW = f"{NAMES} LIMIT 3"
SLOW = (
    "CALL () { UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b RETURN max(a + b) AS c }"
)


def slowly(_statement):
    return f"{SLOW} RETURN c"


class TestItems:
    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def items(cls, neo4j):
        neo4j.replace(f"UNWIND range(1, {COUNT}) AS i CREATE (:Item {{name: 'item ' + i}})")

    def test_a_first_statement_takes_one_round_trip(self, starview, neo4j):
        with BoltProxy(neo4j, waits_for=PULL) as proxy:
            assert len(starview.select(FEW, "--endpoint", proxy.url)) == 3
            wait_until(lambda: proxy.sent(bolt_proxy.GOODBYE))
        assert [[message[1] for message in each] for each in proxy.requests] == [
            [HELLO, bolt_proxy.LOGON, RUN, PULL, bolt_proxy.GOODBYE]
        ]
        assert b"\x84mode\x81r" in proxy.sent(RUN)[0]
        assert b"routing" not in proxy.sent(HELLO)[0]

    def test_a_neo4j_address_lets_a_cluster_route(self, starview, neo4j):
        with BoltProxy(neo4j) as proxy:
            starview.select(FEW, "--endpoint", proxy.url.replace("bolt", "neo4j") + "?policy=eu")
        [hello] = proxy.sent(HELLO)
        assert b"routing" in hello and b"\x86policy\x82eu" in hello
        assert proxy.url.removeprefix("bolt://").encode() in hello

    def test_later_statements_reuse_the_connection_and_carry_its_bookmark(self, starview, neo4j):
        [bookmark] = neo4j.request("RETURN 1")["bookmarks"]
        with BoltProxy(neo4j) as proxy:
            starview("survey", "--endpoint", proxy.url)
        assert len(proxy.requests) == 1
        assert bookmark.encode() in proxy.sent(RUN)[-1]

    def test_many_rows_come_in_batches(self, starview, neo4j):
        every = f"{NAMES[:-1]} FILTER (RAND() < 2) }} LIMIT 200000"  # Its rows are not packed
        with BoltProxy(neo4j) as proxy:
            assert len(starview.select(every, "--endpoint", proxy.url)) == COUNT
        assert 1 < len(proxy.sent(PULL)) < 5

    def test_a_profile_and_the_remarks_are_those_of_http(self, starview, neo4j):
        query = f"{PREFIXES}SELECT * {{ ?n rdfs:label 'Item' ; prop:nmae ?name }}"
        http, bolt = (
            starview("query", "--profile", "--endpoint", url, query).stderr.split(" seconds=")[0]
            for url in (neo4j.url, neo4j.bolt_url)
        )
        assert bolt == http
        assert "db hits]" in bolt and "nmae" in bolt.splitlines()[0]

    def test_a_server_keeps_its_connections_after_a_failure(self, starview, neo4j):
        def on_request(message):
            return message.replace(b"n:Bad", b"n:B-d")

        with (
            BoltProxy(neo4j, on_request) as proxy,
            serving(starview.using("--endpoint", proxy.url), "--no-survey") as server,
        ):
            for _ in range(12):
                assert len(server.select(FEW)) == 3
                assert server.ask(FEW.replace("Item", "Bad")).status >= 500
            assert len(proxy.sent(RESET)) == 12
            assert len(proxy.requests) < 12

    @pytest.mark.parametrize("command", [("query", FEW), ("materialize",)])
    def test_a_timeout_stops_the_work(self, starview, neo4j, command):
        with BoltProxy(neo4j, bolt_proxy.restate(slowly)) as proxy:
            run = starview(*command, "--endpoint", proxy.url, "--timeout", "2", status=1)
            assert "time" in run.stderr and proxy.sent(RESET)
            neo4j.await_idle()

    def test_a_signal_stops_the_work(self, starview, neo4j):
        with (
            BoltProxy(neo4j, bolt_proxy.restate(slowly)) as proxy,
            starview.start("query", FEW, "--endpoint", proxy.url, stderr=subprocess.PIPE) as query,
        ):
            wait_until(neo4j.running_statements)
            query.send_signal(signal.SIGINT)
            query.communicate(timeout=30)
            assert query.returncode and proxy.sent(RESET)
            neo4j.await_idle()

    def test_a_long_silence_is_no_stall_while_neo4j_works(self, starview, neo4j):
        change = bolt_proxy.restate(lambda text: text if "SHOW" in text else slowly(text))
        with BoltProxy(neo4j, change) as proxy:
            options = "--endpoint", proxy.url, "--patience", "0.3", "--timeout", "3"
            assert "stalled" not in starview("query", FEW, *options, status=1).stderr
            assert len(proxy.sent(RUN)) > 2

    def test_a_server_that_falls_silent_is_given_up(self, starview, neo4j):
        def on_reply(message):
            if b"item " in message:
                time.sleep(5)
            return chunked(message)

        with BoltProxy(neo4j, on_reply=on_reply) as proxy:
            run = starview("query", FEW, "--endpoint", proxy.url, "--patience", "0.3", status=1)
        assert "has stalled" in run.stderr

    def test_signs_of_life_and_small_chunks_change_nothing(self, starview, neo4j):
        def on_reply(message):
            return b"\0\0" + b"".join(b"\0\1" + bytes([byte]) for byte in message) + b"\0\0\0\0"

        with BoltProxy(neo4j, on_reply=on_reply) as proxy:
            assert len(starview.select(FEW, "--endpoint", proxy.url)) == 3

    def test_a_connection_that_breaks_before_the_rows_is_made_again(self, starview, neo4j):
        def on_reply(message):
            if len(proxy.requests) < 3:
                raise HangUp
            return chunked(message)

        with BoltProxy(neo4j, on_reply=on_reply) as proxy:
            assert len(starview.select(FEW, "--endpoint", proxy.url)) == 3

    @pytest.mark.parametrize("kept", [0, 1, 2, 5, -2, -1])
    @pytest.mark.parametrize("mark", [b"item 2", b"bookmark"])
    def test_a_reply_that_is_cut_is_a_failure(self, starview, neo4j, mark, kept):
        def on_reply(message):
            if mark in message:
                raise HangUp(chunked(message)[:kept])
            return chunked(message)

        with BoltProxy(neo4j, on_reply=on_reply) as proxy:
            run = starview("query", f"{NAMES} ORDER BY ?name", "--endpoint", proxy.url, status=1)
        assert "cut short" in run.stderr

    @pytest.mark.parametrize(
        "row",
        [
            pytest.param(b"\x90", id="too few columns"),
            pytest.param(b"\x91\x01\x01", id="a byte too many"),
            pytest.param(b"\x91\xd6\xff\xff\xff\xff", id="a list of absurd size"),
            pytest.param(b"\x91\xd2\x7f\xff\xff\xffa", id="a string of absurd size"),
            pytest.param(b"\x91" * 100000 + b"\x01", id="too deep"),
            pytest.param(b"\x91" + b"\xd5\xff\xff" * 30000, id="many large claims"),
            pytest.param(b"\x91\x82\xc3\x28", id="no UTF-8"),
            pytest.param(b"\x91\xc4", id="no such marker"),
            pytest.param(b"\x91\xb1Q\x01", id="no such structure"),
            pytest.param(b"\x91\xb1D\x81a", id="a date that is a string"),
            pytest.param(b"\x91\xb1t\xff", id="a time before midnight"),
            pytest.param(b"\x91\xa1\x01\x01", id="a key that is no string"),
        ],
    )
    def test_a_malformed_row_is_a_failure(self, starview, neo4j, row):
        def on_reply(message):
            return chunked(message[:2] + row if message[1] == RECORD else message)

        with BoltProxy(neo4j, on_reply=on_reply) as proxy:
            run = starview("query", FEW, "--endpoint", proxy.url, "--max-memory", "32M", status=1)
        assert "is malformed" in run.stderr

    def test_a_value_that_neo4j_cannot_send_is_a_failure(self, starview, neo4j):
        def on_reply(message):
            unsupported = b"\x91\xb4?\x86Tensor\x07\x00\xa0"
            return chunked(message[:2] + unsupported if message[1] == RECORD else message)

        with BoltProxy(neo4j, on_reply=on_reply) as proxy:
            run = starview("query", FEW, "--endpoint", proxy.url, status=1)
        assert "cannot send one of the values: Tensor" in run.stderr

    def test_an_old_release_is_named(self, starview, neo4j):
        def on_reply(message):
            is_hello = message[1] == SUCCESS and b"Neo4j/" in message
            return chunked(b"\xb1\x70\xa1\x86server\x8cNeo4j/5.13.0" if is_hello else message)

        with BoltProxy(neo4j, bolt_proxy.restate(lambda _: "NEW SYNTAX"), on_reply) as proxy:
            run = starview("query", FEW, "--endpoint", proxy.url, status=1)
        assert "Neo4j 5.13.0" in run.stderr and "too old" in run.stderr

    def test_wrong_addresses_are_named(self, starview, neo4j):
        def message(url, *options):
            return starview("query", FEW, "--endpoint", url, *options, status=1).stderr

        assert "is an HTTP port" in message(neo4j.url.replace("http", "bolt"))
        assert "with bolt:// or neo4j://" in message(neo4j.bolt_url.replace("bolt", "bolt+s"))
        assert "has no database 'other'" in message(neo4j.bolt_url, "--database", "other")
