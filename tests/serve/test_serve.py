"""`starview serve` as an HTTP server: the protocol, its guards and its limits, over files."""

import base64
import contextlib
import http.client
import http.server
import json
import re
import resource
import signal
import socket
import ssl
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import unquote, urlparse

import pytest

from support import rdf
from support.rdf import Iri, Literal, xsd
from support.serving import serving, target, wait_until

COUNT = 2000
ONE = "SELECT ?o { <urn:a> <urn:name> ?o }"
ANSWER = [{"o": Literal("=Zoë")}]
NUMBERS = "SELECT ?n { ?s <urn:n> ?n }"
PAIRS = "SELECT * { ?a <urn:n> ?x . ?b <urn:n> ?y }"
TRIPLES = "?a <urn:n> ?x . ?b <urn:n> ?y . ?c <urn:n> ?z"
ENDLESS_ROWS = f"SELECT * {{ {TRIPLES} }}"
ENDLESS_WORK = f"ASK {{ {TRIPLES} FILTER(?x + ?y + ?z < 0) }}"
DIRECT = {"Content-Type": "application/sparql-query"}
FORM = {"Content-Type": "application/x-www-form-urlencoded; charset=UTF-8"}
SD = "http://www.w3.org/ns/sparql-service-description#"


@pytest.fixture(scope="module")
def files(starview, tmp_path_factory):
    """The program, with a file of a name and of numbers as its data."""
    path = tmp_path_factory.mktemp("serve") / "data.ttl"
    numbers = "".join(f"<urn:s{n}> <urn:n> {n} .\n" for n in range(COUNT))
    path.write_text(f'<urn:a> <urn:name> "=Zoë" {{| <urn:since> 2020 |}} .\n{numbers}')
    return starview.using("--data", path)


@pytest.fixture(scope="module")
def server(files):
    with serving(files) as running:
        yield running


def raw_socket(server):
    address = urlparse(server.url)
    return socket.create_connection((address.hostname, address.port), timeout=60)


class TestProtocol:
    def test_a_query_comes_by_get_by_form_or_directly(self, server):
        responses = [
            server.ask(ONE),
            server.request("POST", "/sparql", target(ONE).partition("?")[2], FORM),
            server.request("POST", "/sparql", ONE, DIRECT),
            server.request("POST", "/sparql", ONE.encode("utf-8-sig"), DIRECT),
            server.request("POST", "/sparql", iter([ONE[:9].encode(), ONE[9:].encode()]), DIRECT),
            server.ask(ONE + " " * 60000),
        ]
        assert [rdf.parse_results(response.body) for response in responses] == [ANSWER] * 6

    def test_text_survives_its_encoding_in_a_url(self, server):
        response = server.ask('SELECT ("a+b &=%41\0é" AS ?t) {}')
        assert rdf.parse_results(response.body) == [{"t": Literal("a+b &=%41\0é")}]

    @pytest.mark.parametrize(
        "media_type, syntax",
        [
            ("application/sparql-results+json", "json"),
            ("application/sparql-results+xml", "xml"),
            ("text/tab-separated-values", "tsv"),
        ],
    )
    def test_solutions_come_in_the_type_liked_best(self, server, media_type, syntax):
        query = "SELECT ?t { ?t <urn:since> 2020 }"
        response = server.ask(query, {"Accept": f"text/csv;q=0.5, {media_type};q=0.8, */*;q=0.1"})
        assert response.headers.get_content_type() == media_type
        quoted = (Iri("urn:a"), Iri("urn:name"), Literal("=Zoë"))
        assert rdf.parse_results(response.body, syntax) == [{"t": quoted}]

    @pytest.mark.parametrize(
        "media_type, syntax",
        [("text/turtle", "ttl"), ("application/n-triples", "nt"), ("application/n-quads", "nq")],
    )
    def test_a_graph_comes_in_the_type_asked_for(self, server, media_type, syntax):
        response = server.ask("CONSTRUCT WHERE { <urn:s1> ?p ?o }", {"Accept": media_type})
        assert response.headers.get_content_type() == media_type
        expected = [(Iri("urn:s1"), Iri("urn:n"), xsd("integer", 1))]
        assert rdf.parse_graph(response.body, syntax) == expected

    def test_the_format_parameter_overrides_the_header(self, server):
        plain = server.ask(ONE, {"Accept": "text/csv"})
        assert plain.headers["Content-Type"] == "text/csv; charset=utf-8"
        assert plain.text == "o\r\n=Zoë\r\n"
        assert "'=Zoë" in server.ask(ONE, {"Accept": "text/csv"}, format="spreadsheet").text

    @pytest.mark.parametrize(
        "method, path, body, headers, status, words",
        [
            ("GET", target(ONE), None, {"Accept": "image/png"}, 406, "text/csv"),
            ("GET", "/sparql?querry=x", None, {}, 400, "one query parameter"),
            ("GET", "/sparql?query=%FF", None, {}, 400, "UTF-8"),
            ("GET", target(ONE) + "&default-graph-uri=%3C", None, {}, 400, "absolute IRI"),
            ("POST", "/sparql", "&" * 20000, FORM, 400, "parameters"),
            ("GET", "/elsewhere", None, {}, 404, "/sparql"),
            ("DELETE", "/sparql", None, {}, 405, "POST"),
            ("POST", "/health", "", {}, 405, "GET"),
            ("POST", "/sparql", ONE, {"Content-Type": "text/plain"}, 415, "sparql-query"),
            ("POST", "/sparql", "DELETE WHERE { ?s ?p ?o }", DIRECT, 400, "read-only"),
            ("POST", "/sparql", "ASK " + "{" * 100000, DIRECT, 400, "nest"),
        ],
        ids=lambda value: str(value)[:20],
    )
    def test_a_wrong_request_gets_its_status(
        self, server, method, path, body, headers, status, words
    ):
        response = server.request(method, path, body, headers)
        assert (response.status, response.headers.get_content_type()) == (status, "text/plain")
        assert words in response.text

    @pytest.mark.parametrize(
        "request_bytes",
        [
            b"GET /sparql?" + b"&" * 20000 + b" HTTP/1.1\r\n\r\n",
            b"GET /sparql?" + b"x" * 300000 + b" HTTP/1.1\r\n\r\n",
            b"GET /sparql HTTP/1.1\r\nNo colon\r\n\r\n",
            b"POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Length: -1\r\n\r\n",
            b"POST /sparql HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n",
            b"\x16\x03\x01 is not HTTP\r\n\r\n",
        ],
        ids=["parameters", "url", "header", "length", "chunk", "protocol"],
    )
    def test_a_malformed_request_harms_no_other(self, server, request_bytes):
        with raw_socket(server) as client, contextlib.suppress(ConnectionError):
            client.sendall(request_bytes)
            assert not client.recv(100).startswith(b"HTTP/1.1 2")
        assert server.select(ONE) == ANSWER

    def test_a_deep_query_fits_the_stack(self, server):
        assert server.select("ASK { FILTER(" + "1 + " * 900 + "1 = 901) }") is True

    def test_a_syntax_error_has_its_place(self, server):
        query = "SELECT *\n{ ?s ?p }"
        assert "<query>:2:9" in server.ask(query).text
        problem = json.loads(server.ask(query, {"Accept": "application/problem+json"}).body)
        assert (problem["status"], problem["line"], problem["column"]) == (400, 2, 9)

    def test_a_warning_is_a_header_that_no_text_can_split(self, server):
        response = server.ask("SELECT (<urn:é,%0D>(1) AS ?x) {}")
        notice = response.headers["Starview-Notice"]
        assert notice.isascii() and "," not in notice
        assert "urn:é,%0D" in unquote(notice)

    def test_the_plan_is_given_without_running_the_query(self, server):
        assert "3 patterns" in json.loads(server.ask(ENDLESS_WORK, path="/explain").body)["plan"]

    def test_the_service_describes_itself(self, server):
        response = server.request("GET", "/sparql", headers={"Accept": "text/turtle"})
        facts = {(p.value, o.value) for _, p, o in rdf.parse_graph(response.body, "ttl")}
        assert (SD + "endpoint", server.endpoint) in facts
        assert (SD + "supportedLanguage", SD + "SPARQL11Query") in facts
        assert SD + "feature" not in dict(facts)

    def test_a_connection_serves_many_requests(self, server):
        with contextlib.closing(server.connect()) as connection:
            connection.connect()
            first = connection.sock
            for method, query, status in [
                ("GET", NUMBERS, 200),
                ("HEAD", ONE, 200),
                ("GET", "ASK", 400),
                ("GET", ONE, 200),
            ]:
                connection.request(method, target(query))
                response = connection.getresponse()
                assert (response.status, bool(response.read())) == (status, method == "GET")
            assert connection.sock is first

    def test_many_clients_each_get_their_own_answer(self, server):
        with ThreadPoolExecutor(32) as pool:
            queries = [f"SELECT ?n {{ <urn:s{n}> <urn:n> ?n }}" for n in range(200)]
            answers = list(pool.map(server.select, queries))
        assert answers == [[{"n": xsd("integer", n)}] for n in range(200)]

    def test_each_request_is_one_line_of_the_log(self, files):
        with serving(files) as server:
            server.ask(ONE)
            server.await_log(r"^\S+Z 127.0.0.1 GET /sparql 200 ms=\S+ bytes=\d+ rows=1 ")
            with raw_socket(server) as client:
                client.sendall(b"GET /\x1b[2J?secret HTTP/1.0\r\n\r\n")
                server.await_log(r"GET /\\u001B\[2J 404 ")
        assert len(server.log) == 3
        assert not re.search("secret|urn:a", str(server.log))


class TestStreaming:
    def test_a_long_answer_comes_whole(self, server):
        assert server.ask(NUMBERS).headers["Transfer-Encoding"] == "chunked"
        assert sorted(int(row["n"].value) for row in server.select(NUMBERS)) == list(range(COUNT))

    def test_an_endless_answer_begins_and_stops_with_its_client(self, files):
        with serving(files) as server:
            with contextlib.closing(server.begin(ENDLESS_ROWS)) as connection:
                assert b"bindings" in connection.getresponse().read(100000)
            server.await_log("GET /sparql 200 .* error: the (client hung up|connection broke off)")

    def test_a_late_failure_breaks_the_response(self, files):
        query = f"SELECT * {{ {{ {NUMBERS} }} UNION {{ {PAIRS} ORDER BY ?x }} }}"
        with serving(files, "--max-memory", "4M") as server:
            with pytest.raises(http.client.IncompleteRead) as broken:
                server.ask(query)
            assert b"this answer is incomplete: the work needs more" in broken.value.partial

            with raw_socket(server) as client, pytest.raises(ConnectionResetError):
                client.sendall(f"GET {target(query)} HTTP/1.0\r\n\r\n".encode())
                while client.recv(65536):
                    pass


class TestLimits:
    @pytest.mark.parametrize(("count", "status"), [(10_000, 200), (10_001, 400), (1_000_000, 400)])
    def test_a_form_has_at_most_ten_thousand_parameters(self, server, count, status):
        response = server.request("POST", "/sparql", "a&" * (count - 1) + "query=ASK{}", FORM)
        assert response.status == status
        assert ("more than 10000 parameters" in response.text) == (status == 400)

    def test_a_head_past_the_limit_is_refused(self, server):
        assert server.ask(ONE + " " * 110_000).status == 200
        for head in (f"/?{'a' * 200_000} HTTP/1.1", f"/ HTTP/1.1\r\nX: {'a' * 200_000}"):
            reply = b""
            with raw_socket(server) as client, contextlib.suppress(ConnectionError):
                client.sendall(f"GET {head}\r\n\r\n".encode())
                reply = client.recv(12)
            assert reply in (b"", b"HTTP/1.1 414", b"HTTP/1.1 431")
        assert server.select(ONE) == ANSWER

    def test_a_connection_past_the_limit_is_closed(self, files):
        def is_served(client):
            with contextlib.suppress(ConnectionError):
                client.sendall(b"HEAD /health HTTP/1.1\r\nHost: localhost\r\n\r\n")
                return client.recv(1000).startswith(b"HTTP/1.1 200")
            return False

        def another_is_served():
            with raw_socket(server) as client:
                return is_served(client)

        most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
        with serving(files) as server:
            with contextlib.ExitStack() as clients:
                for _ in range(1024):
                    assert is_served(clients.enter_context(raw_socket(server)))
                assert not another_is_served()
            wait_until(another_is_served)

    def test_a_query_past_its_time_gets_504(self, files):
        with serving(files, "--timeout", "0.2") as server:
            response = server.ask(ENDLESS_WORK)
            assert (response.status, "--timeout" in response.text) == (504, True)

    def test_a_client_that_does_not_read_loses_its_place(self, files):
        with (
            serving(files, "--timeout", "1", "--max-queries", "1") as server,
            contextlib.closing(server.begin(ENDLESS_ROWS)),
        ):
            server.await_log("error: (the client was too slow|timed out)")
            assert server.select(ONE) == ANSWER

    def test_a_query_past_its_memory_gets_507(self, files):
        with serving(files, "--max-memory", "4M") as server:
            response = server.ask(f"{PAIRS} ORDER BY ?x")
            assert (response.status, "--max-memory" in response.text) == (507, True)
            assert server.select(ONE) == ANSWER

    def test_a_body_past_its_size_gets_413(self, files):
        with serving(files, "--max-body", "100") as server:
            for body, headers, status in [
                (ONE.ljust(100), {}, 200),
                (ONE.ljust(101), {}, 413),
                (ONE.ljust(8_000_000), {}, 413),
                (iter([b" " * 60] * 2), {}, 413),
                (None, {"Content-Length": "1000", "Expect": "100-continue"}, 413),
                (None, {"Content-Length": str(10**12)}, 413),
            ]:
                assert server.request("POST", "/sparql", body, DIRECT | headers).status == status

    def test_one_query_too_many_gets_503(self, files):
        with serving(files, "--max-queries", "1") as server:
            with contextlib.closing(server.begin(ENDLESS_ROWS)) as connection:
                connection.getresponse()
                response = server.ask(ONE)
                assert (response.status, response.headers["Retry-After"]) == (503, "1")
                assert server.request("GET", "/health").status == 200
            wait_until(lambda: server.ask(ONE).status == 200)


class TestEnding:
    def test_sigterm_lets_a_running_query_finish(self, files):
        with serving(files) as server, contextlib.closing(server.connect()) as idle:
            idle.request("GET", "/health")
            idle.getresponse().read()
            with contextlib.closing(server.begin(f"{PAIRS} LIMIT 60000")) as connection:
                response = connection.getresponse()
                server.process.send_signal(signal.SIGTERM)
                server.await_log("letting the running queries finish")

                with pytest.raises(ConnectionRefusedError):
                    server.ask(ONE)
                idle.request("GET", target(ONE))
                assert idle.getresponse().status == 503
                assert len(json.load(response)["results"]["bindings"]) == 60000
            assert server.process.wait(60) == 0

    def test_sigint_stops_a_running_query(self, files):
        with serving(files) as server, contextlib.closing(server.begin(ENDLESS_ROWS)) as connection:
            response = connection.getresponse()
            server.process.send_signal(signal.SIGINT)
            assert server.process.wait(60) == 0
            with pytest.raises((http.client.IncompleteRead, ConnectionResetError)):
                response.read()


class TestGuards:
    @pytest.mark.parametrize(
        "host, status",
        [
            ("localhost:1", 200),
            ("[::1]:1", 200),
            ("other.example", 403),
            ("127.0.0.1.other.example:7878", 403),
        ],
    )
    def test_only_loopback_names_are_answered(self, server, host, status):
        assert server.ask(ONE, {"Host": host}).status == status

    def test_a_proxy_may_have_its_own_name(self, files):
        with serving(files, "--allow-host", "graph.example") as server:
            headers = {"Host": "Graph.example:8443", "X-Forwarded-Proto": "https"}
            description = server.request("GET", "/sparql", headers=headers)
            assert "<https://Graph.example:8443/sparql>" in description.text

    def test_other_sites_are_refused(self, server):
        for headers, status in [
            ({"Origin": "https://other.example"}, 403),
            ({"Origin": "null"}, 403),
            ({"Origin": "http://127.0.0.1:1"}, 403),
            ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
            ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
            ({"Origin": server.url}, 200),
        ]:
            response = server.ask(ONE, headers)
            assert response.status == status, headers
            assert "Access-Control-Allow-Origin" not in response.headers

    def test_an_allowed_site_may_read_answers_and_errors(self, files):
        ours = {"Origin": "https://app.example"}
        with serving(files, "--cors", "https://app.example/", "--token", "t") as server:
            preflight = server.request("OPTIONS", "/sparql", headers=ours)
            assert "Authorization" in preflight.headers["Access-Control-Allow-Headers"]
            answer = server.ask(ONE, ours | {"Authorization": "Bearer t"})
            for response, status in [(preflight, 204), (answer, 200), (server.ask(ONE, ours), 401)]:
                assert response.status == status
                assert response.headers["Access-Control-Allow-Origin"] == ours["Origin"]
            assert server.ask(ONE, {"Origin": "http://app.example"}).status == 403

    def test_the_token_is_a_bearers_or_a_password(self, files):
        def basic(credentials):
            return f"Basic {base64.b64encode(credentials.encode()).decode()}"

        with serving(files, env={"STARVIEW_TOKEN": "se:sämé"}) as server:
            for authorization, status in [
                ("bearer se:sämé", 200),
                (basic("anyone:se:sämé"), 200),
                ("", 401),
                ("Bearer ", 401),
                ("Bearer se:säm", 401),
                (basic("se:sämé"), 401),
                ("Basic !", 401),
            ]:
                assert server.ask(ONE, {"Authorization": authorization.encode()}).status == status
            for path in ("/", "/sparql", "/explain", "/overview", "/elsewhere"):
                assert "Basic" in server.request("GET", path).headers["WWW-Authenticate"]
            assert server.request("GET", "/health").text == "ok\n"
        assert "sämé" not in str(server.log)

    def test_https_uses_the_given_certificate(self, files, tmp_path):
        cert, key = tmp_path / "cert.pem", tmp_path / "key.pem"
        make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
        more = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", cert, "-keyout", key]
        subprocess.run([*make.split(), *more], check=True, capture_output=True)
        with serving(files, "--tls-cert", cert, "--tls-key", key) as server:
            assert server.url.startswith("https://")
            server.tls = ssl.create_default_context(cafile=cert)
            assert len(server.select(NUMBERS)) == COUNT

        swapped = ["--listen", "127.0.0.1:0", "--tls-cert", key, "--tls-key", cert]
        assert "belong together" in files("serve", *swapped, status=2).stderr

    def test_listening_beyond_loopback_needs_a_token_or_public(self, files, server):
        # The port is taken, so that the test never opens one to other machines.
        everywhere = ["--listen", f"0.0.0.0:{urlparse(server.url).port}"]
        assert "--public" in files("serve", *everywhere, status=2).stderr
        for consent in ("--public", "--token=t"):
            assert "already in use" in files("serve", *everywhere, consent, status=1).stderr

    @pytest.mark.parametrize(
        "option, words",
        [
            ("--listen=localhost", "HOST:PORT"),
            ("--listen=127.0.0.1:65536", "HOST:PORT"),
            ("--token=", "token is empty"),
            ("--tls-cert=cert.pem", "--tls-key"),
            ("--cors=app.example", "origin"),
            ("--allow-service=file:///x", "http or https"),
            ("--max-queries=0", "--max-queries"),
        ],
    )
    def test_a_wrong_option_is_named(self, files, option, words):
        assert words in files("serve", option, status=2, timeout=30).stderr


class TestService:
    @staticmethod
    def through(url, silent=""):
        return f"SELECT ?o {{ SERVICE {silent} <{url}> {{ <urn:a> <urn:name> ?o }} }}"

    @staticmethod
    def was_asked(server):
        server.request("GET", "/health")
        server.await_log("GET /health")
        return any(" /sparql " in line for line in server.log)

    @pytest.fixture
    def remote(self, files):
        with serving(files) as running:
            yield running

    @pytest.fixture
    def redirect(self, remote):
        """The URL of a server that sends everyone on to `remote`."""

        class Redirect(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                self.rfile.read(int(self.headers["Content-Length"]))
                self.send_response(307)
                self.send_header("Location", remote.endpoint)
                self.end_headers()

        with http.server.HTTPServer(("127.0.0.1", 0), Redirect) as listener:
            threading.Thread(target=listener.serve_forever, args=[0.01], daemon=True).start()
            yield f"http://127.0.0.1:{listener.server_port}/sparql"
            listener.shutdown()

    def test_none_is_called_unless_allowed(self, server, remote):
        response = server.ask(self.through(remote.endpoint))
        assert (response.status, "--allow-service" in response.text) == (403, True)
        server.ask(self.through(remote.endpoint, "SILENT"))
        assert not self.was_asked(remote)

    def test_the_target_of_a_redirect_must_be_allowed_too(self, files, remote, redirect):
        with serving(files, "--allow-service", redirect) as server:
            assert server.ask(self.through(redirect)).status == 403
        assert not self.was_asked(remote)
        with serving(
            files, "--allow-service", redirect, "--allow-service", remote.endpoint
        ) as server:
            assert server.select(self.through(redirect)) == ANSWER
