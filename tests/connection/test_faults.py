"""Whatever goes wrong between starview and Neo4j, it says so, fails, and leaves nothing behind."""

import json
import re
import resource
import signal
import socket
import subprocess
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import proxy as faults
from support.proxy import Proxy
from support.serving import wait_until

NODES = 3000
NAMES = "SELECT ?name { ?item <http://example.org/property/name> ?name }"
COMMANDS = {"query": ["query", NAMES], "materialize": ["materialize"]}
EARLIER = "an earlier result\n"


@pytest.fixture(scope="module", autouse=True)
def items(neo4j):
    neo4j.replace(f"UNWIND range(1, {NODES}) AS n CREATE (:Item {{name: 'item number ' + n}})")


@pytest.fixture
def proxy(neo4j):
    with Proxy(neo4j) as running:
        yield running


@pytest.fixture(params=COMMANDS)
def command(request):
    return COMMANDS[request.param]


@pytest.fixture
def fails(starview, neo4j, tmp_path):
    """Runs a command that must fail without a trace, and returns its message."""
    output = tmp_path / "result"
    output.write_text(EARLIER)

    def run(endpoint, command, *options, status=1):
        done = starview(*command, "--endpoint", endpoint, "-o", output, *options, status=status)
        assert list(tmp_path.iterdir()) == [output]
        assert output.read_text() == EARLIER
        neo4j.await_idle()
        return done.stderr

    return run


def sizes_of_replies(starview, proxy, command):
    sizes = []
    proxy.fault = faults.rewrite(lambda body: sizes.append(len(body)) or body)
    starview(*command, "--endpoint", proxy.url)
    return sizes


def on_largest(sizes, fault):
    """The fault for the statement whose reply is largest, and for its retries."""
    return faults.after(sizes.index(max(sizes)), fault)


def offsets_within(size):
    """Within the head of the document, among the rows, and within its tail."""
    return [0, 1, 20, *range(45, size, size // 7), size - 45, size - 2]


class TestSpoiltReplies:
    @pytest.mark.parametrize(
        "spoil, words",
        [
            (faults.cut, "cut short"),
            (lambda offset: faults.cut(offset, tidy=True), "cut short"),
            (lambda offset: faults.garble(offset, b"\x00\xff"), "malformed"),
            (faults.stall, "stalled"),
        ],
        ids=["cut", "ended", "garbled", "stalled"],
    )
    def test_no_offset_gives_a_partial_result(
        self, starview, neo4j, proxy, command, spoil, words, tmp_path
    ):
        sizes = sizes_of_replies(starview, proxy, command)
        patience = 0.3 if spoil is faults.stall else 60

        def attempt(offset):
            with Proxy(neo4j) as own:
                own.fault = on_largest(sizes, spoil(offset))
                options = [
                    "--endpoint",
                    own.url,
                    "--patience",
                    patience,
                    "-o",
                    tmp_path / str(offset),
                ]
                return starview(*command, *options, status=1).stderr

        offsets = offsets_within(max(sizes))
        with ThreadPoolExecutor(len(offsets)) as pool:
            for offset, message in zip(offsets, pool.map(attempt, offsets), strict=True):
                assert words in message, offset
        assert not list(tmp_path.iterdir())
        neo4j.await_idle()

    def test_an_error_after_the_rows_is_a_failure(self, fails, proxy, command):
        proxy.fault = faults.fail_after_rows()
        assert "Neo4j reports: Injected." in fails(proxy.url, command)

    def test_a_reply_without_bookmarks_is_not_whole(self, fails, proxy, command):
        proxy.fault = faults.end_without_bookmarks
        assert "cut short, and gives no reason" in fails(proxy.url, command)

    def test_a_server_that_never_answers_is_given_up(self, fails, proxy, command):
        proxy.fault = faults.stall(None)
        assert "--patience" in fails(proxy.url, command, "--patience", "0.2")

    @pytest.mark.parametrize(
        "fault, words, attempts",
        [
            (faults.answer(401), "a user name and a password", 1),
            (faults.answer(200, b"<html>Sign in</html>"), "HTTP 200, text/html", 1),
            (faults.answer(200, b"{}", "application/json"), "malformed", 1),
            (faults.answer(302), "redirects", 1),
            (faults.answer(500, b"<html>\x1b[2J</html>"), "HTTP 500", 1),
            (faults.answer(429), "HTTP 429", 4),
            (faults.answer(503, b"<html>Later</html>"), "unavailable (HTTP 503)", 4),
            (
                faults.report(400, "Neo.TransientError.General.MemoryPoolOutOfMemoryError"),
                "more memory",
                None,
            ),
        ],
        ids=["401", "html", "empty", "302", "500", "429", "503", "memory"],
    )
    def test_each_refusal_has_its_message(self, fails, proxy, fault, words, attempts):
        proxy.fault = fault
        assert words in fails(proxy.url, COMMANDS["query"])
        assert attempts in (None, len(proxy.requests))


class TestUnknownValues:
    @staticmethod
    def replace_names(proxy, value):
        name = rb'{"\$type":"String","_value":"item number \d+"}'
        proxy.fault = faults.rewrite(lambda body: re.sub(name, json.dumps(value).encode(), body))

    def test_a_value_of_a_future_type_keeps_its_content(self, starview, proxy, command):
        self.replace_names(proxy, {"$type": "Matrix", "_value": [[1, 2], [3, 4]]})
        run = starview(*command, "--endpoint", proxy.url)
        assert run.stdout.count("[[1,2],[3,4]]") == NODES

    def test_a_value_that_neo4j_cannot_send_is_a_failure(self, fails, proxy, command):
        self.replace_names(proxy, {"$type": "Unsupported", "_value": "Type X is not supported"})
        assert "cannot send one of the values: Type X" in fails(proxy.url, command)


class TestRetries:
    @pytest.mark.parametrize(
        "fault",
        [
            faults.answer(503),
            faults.cut(10),
            faults.report(400, "Neo.TransientError.Transaction.DeadlockDetected"),
        ],
        ids=["503", "cut", "deadlock"],
    )
    def test_a_transient_error_before_the_first_row_is_retried(
        self, view, starview, proxy, command, fault
    ):
        proxy.fault = faults.at_first(2, fault)
        assert starview(*command, "--endpoint", proxy.url).stdout == view(*command).stdout


class TestWrongServers:
    def test_nothing_is_listening(self, fails, command):
        with socket.socket() as unused:
            unused.bind(("127.0.0.1", 0))
            message = fails(f"http://127.0.0.1:{unused.getsockname()[1]}", command)
        assert "nothing is listening" in message

    def test_https_to_a_plain_port(self, fails, neo4j):
        assert "start the endpoint with http://" in fails(
            neo4j.url.replace("http", "https"), COMMANDS["query"]
        )

    def test_no_such_database(self, fails, neo4j, command):
        assert "has no database 'nope'" in fails(neo4j.url, command, "--database", "nope")

    def test_a_wrong_path(self, fails, neo4j):
        assert "HTTP 404" in fails(f"{neo4j.url}/wrong", COMMANDS["query"])

    @pytest.mark.parametrize(
        "version, fault, words",
        [
            ("4.4.12", faults.answer(404), "Neo4j 4.4.12 at"),
            (
                "5.20.0",
                faults.report(400, "Neo.ClientError.Statement.SyntaxError"),
                "5.26 or later",
            ),
            ("2025.01.0", faults.answer(404), "Query API turned off"),
        ],
    )
    def test_a_server_without_the_query_api(self, fails, proxy, version, fault, words):
        discovery = json.dumps({"neo4j_version": version}).encode()
        proxy.discovery = faults.answer(200, discovery, "application/json")
        proxy.fault = fault
        assert words in fails(proxy.url, COMMANDS["query"])


class TestStopping:
    def test_a_timeout_stops_the_work_in_neo4j(self, fails, proxy, command):
        proxy.fault = faults.keep_busy
        assert "timed out after 0.5 s" in fails(proxy.url, command, "--timeout", "0.5")

    def test_a_statement_that_starts_late_is_stopped_too(self, fails, proxy):
        proxy.fault = faults.delay(1, faults.keep_busy)
        assert "timed out" in fails(proxy.url, COMMANDS["query"], "--timeout", "0.3")

    def test_a_long_silence_is_no_stall_while_neo4j_works(self, fails, proxy):
        proxy.fault = faults.keep_busy
        message = fails(proxy.url, COMMANDS["query"], "--patience", "0.5", "--timeout", "2.5")
        assert "timed out" in message

    def test_a_long_parse_is_no_stall(self, starview, neo4j, proxy):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        # To other transactions, one that is open but idle looks like one that is being parsed.
        def idle_first(exchange):
            opened = urllib.request.Request(
                f"{neo4j.url}/db/neo4j/query/v2/tx", b"{}", {"Content-Type": "application/json"}
            )
            with direct.open(opened) as reply:
                transaction = f"{opened.full_url}/{json.load(reply)['transaction']['id']}"
            time.sleep(2.5)
            direct.open(urllib.request.Request(transaction, method="DELETE")).close()
            faults.forward(exchange)

        proxy.fault = idle_first
        assert len(starview.select(NAMES, "--endpoint", proxy.url, "--patience", "0.5")) == NODES

    @pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
    def test_a_signal_stops_the_work_in_neo4j(
        self, starview, neo4j, proxy, command, number, tmp_path
    ):
        proxy.fault = faults.keep_busy
        options = ["--endpoint", proxy.url, "-o", tmp_path / "result"]
        with starview.start(*command, *options, stderr=subprocess.PIPE) as process:
            wait_until(neo4j.running_statements)
            process.send_signal(number)
            assert b"interrupted" in process.communicate(timeout=60)[1]
        assert process.returncode == 1
        assert not list(tmp_path.iterdir())
        neo4j.await_idle()

    def test_a_closed_pipe_stops_the_work_in_neo4j(self, starview, neo4j, proxy):
        proxy.fault = faults.repeat_forever
        query = NAMES.replace("{", "{ ?item <http://www.w3.org/2000/01/rdf-schema#label> 'Item' .")
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with starview.start("query", query, "--endpoint", proxy.url, **pipes) as process:
            assert process.stdout.read(1000)
            assert neo4j.running_statements()
            process.stdout.close()
            assert process.wait(60) == 1
        neo4j.await_idle()


class TestFullDisk:
    def test_standard_output_is_full(self, view, command):
        with (
            open("/dev/full", "wb") as full,
            view.start(*command, stdout=full, stderr=subprocess.PIPE) as process,
        ):
            assert b"No space left" in process.communicate(timeout=60)[1]
        assert process.returncode == 1

    def test_a_file_that_cannot_grow_leaves_the_earlier_one(self, view, command, tmp_path):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (30000, 30000))

        output = tmp_path / "result"
        output.write_text(EARLIER)
        with view.start(
            *command, "-o", output, stderr=subprocess.PIPE, preexec_fn=limit_files
        ) as process:
            assert b"File too large" in process.communicate(timeout=60)[1]
        assert process.returncode == 1
        assert [file.read_text() for file in tmp_path.iterdir()] == [EARLIER]


def test_requests_are_in_read_mode_on_one_connection_without_a_prelude(starview, proxy, command):
    starview(*command, "--endpoint", proxy.url)
    assert {request["accessMode"] for request in proxy.requests} == {"READ"}
    assert len(proxy.heads) == len(proxy.requests)
    assert not any("Expect" in head for head in proxy.heads)
    assert proxy.connections == 1
