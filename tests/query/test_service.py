"""SERVICE, against endpoints on loopback: starview's own server, and Oxigraph behind a socket."""

import contextlib
import json
import re
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs
from xml.sax.saxutils import escape, quoteattr

import pytest

from support import manifest, rdf
from support.compare import assert_same
from support.paths import SUITES, cases
from support.rdf import Iri, Literal
from support.serving import serving

PREFIX = "PREFIX : <urn:> "
JSON, XML = "application/sparql-results+json", "application/sparql-results+xml"


@pytest.fixture
def closed():
    """The URL of a port on which nothing listens."""
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{unused.getsockname()[1]}/sparql"


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        self.server.requests.append((self.headers, form["query"][0]))
        status, headers, body = self.server.respond(form["query"][0])
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def listen():
    """Starts a server that answers a query with `respond(query)`: a status, headers and a body."""
    with contextlib.ExitStack() as stack:

        def start(respond):
            server = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Handler))
            server.respond, server.requests = respond, []
            server.url = f"http://127.0.0.1:{server.server_port}/sparql"
            threading.Thread(target=server.serve_forever, args=[0.01]).start()
            stack.callback(server.shutdown)
            return server

        yield start


def oxigraph(turtle, media_type=JSON, rdf12=False):
    module = rdf.oxigraph(rdf12)
    store = module.Store()
    store.load(PREFIX + turtle, module.RdfFormat.TURTLE)
    results = module.QueryResultsFormat.from_media_type(media_type)
    return lambda query: (
        200,
        {"Content-Type": media_type},
        store.query(query).serialize(format=results),
    )


def fixed(body, media_type=JSON, status=200):
    return lambda _: (status, {"Content-Type": media_type}, body.encode())


@pytest.fixture
def local(starview, tmp_path):
    path = tmp_path / "local.ttl"
    path.write_text(PREFIX + "[] :id -1 . " + "".join(f":n{i} :id {i} .\n" for i in range(1500)))
    return starview.using("--data", path)


@pytest.mark.parametrize(
    "test",
    cases(SUITES / "sparql11/service", lambda folder: manifest.entries(folder / "manifest.ttl")),
)
def test_service_suite(starview, suites, tmp_path, closed, test):
    action, local_urls = test.one("action"), {}

    def on_loopback(text):
        return re.sub(
            r"<(http://[^<>]*/sparql)>", lambda url: f"<{local_urls.get(url[1], closed)}>", text
        )

    with contextlib.ExitStack() as stack:
        # An endpoint may call one that the manifest lists after it.
        for service in sorted(action.all("serviceData"), key=lambda s: s.one("endpoint").value)[
            ::-1
        ]:
            allowed = [f"--allow-service={url}" for url in (closed, *local_urls.values())]
            server = stack.enter_context(
                serving(starview, "--data", service.one("data").path, *allowed)
            )
            local_urls[service.one("endpoint").value] = server.endpoint
        data = tmp_path / "data.ttl"
        data.write_text("".join(on_loopback(file.path.read_text()) for file in action.all("data")))
        rows = starview.select(on_loopback(action.one("query").path.read_text()), "--data", data)
    public = {Iri(url): Iri(name) for name, url in local_urls.items()}
    rows = [{name: public.get(term, term) for name, term in row.items()} for row in rows]
    assert_same(rows, rdf.read_results(test.one("result").path))


def test_bindings_travel_in_batches_and_blank_nodes_stay_home(local, listen):
    remote = listen(oxigraph(":n3 :name 'three' . :n1400 :name 'many' . :other :name 'other' ."))
    query = f"{PREFIX} SELECT ?name {{ ?n :id ?id SERVICE <{remote.url}> {{ ?n :name ?name }} }}"
    assert_same(local.select(query), [{"name": Literal("three")}, {"name": Literal("many")}])
    assert len(remote.requests) == 2
    assert all("VALUES" in sent and "_:" not in sent for _, sent in remote.requests)


@pytest.mark.parametrize("media_type", [JSON, XML])
@pytest.mark.parametrize("model", ["star", "rdf12"])
def test_every_kind_of_term_is_read(local, listen, media_type, model):
    rdf12 = model == "rdf12"
    quoted = "<<( _:b :q <<( :a :q 'x'@ar--rtl )>> )>>" if rdf12 else "<< << _:b :q 1 >> :q :c >>"
    turtle = (
        f":a :p _:b, <urn:x?a&b>, '', 'a <&> \"é😀\"\\n b'@en-GB, 5, 'x'^^<urn:t?a&b>, {quoted} ."
    )
    remote = listen(oxigraph(turtle, media_type, rdf12))
    query = (
        f"{PREFIX} SELECT ?o {{ SERVICE <{remote.url}> {{ :a :p ?o OPTIONAL {{ ?o :no ?x }} }} }}"
    )
    expected = [{"o": o} for _, _, o in rdf.parse_graph(PREFIX + turtle, "ttl", rdf12)]
    assert_same(local.select(query, "--model", model), expected)


def test_blank_nodes_of_different_replies_stay_apart(local, listen):
    call = f"SERVICE <{listen(oxigraph(':a :p _:b .')).url}> {{ :a :p ?o }}"
    assert (
        len(local.select(f"{PREFIX} SELECT DISTINCT ?o {{ {{ {call} }} UNION {{ {call} }} }}")) == 2
    )


def solutions(*rows):
    return json.dumps({"head": {"vars": ["o"]}, "results": {"bindings": rows}})


ONE = {"o": {"type": "uri", "value": "urn:a"}}
XML_START = '<sparql xmlns="http://www.w3.org/2005/sparql-results#"><results>'
FAULTS = {
    "status 400: no such graph": fixed("no such graph\n", "text/plain", 400),
    "answers with 'text/html'": fixed("<html>", "text/html"),
    "is not JSON": fixed("<html>"),
    "is not XML": fixed("<a></b>", XML),
    "is cut short": fixed(solutions(ONE, ONE)[:-3]),
    "reply is cut short": fixed(XML_START + "<result/>", XML),
    "no solutions of a SELECT": fixed('{"boolean": true, "x": [null, 1]}'),
    "malformed solution": fixed(solutions(ONE, {"o": "urn:a"})),
    "has a malformed solution": fixed(XML_START + "<row/></results></sparql>", XML),
    "malformed term": fixed(solutions({"o": {"type": "literal", "value": "", "xml:lang": "a b"}})),
    "has a malformed term": fixed(
        solutions({"o": {"type": "literal", "value": "", "xml:lang": "en", "its:dir": "up"}})
    ),
    "a malformed term": fixed(solutions({"o": {"type": "triple", "value": {"subject": ONE["o"]}}})),
    "nested deeper": fixed("[" * 1000),
    "is nested deeper": fixed("<a>" * 1000, XML),
    "has a DOCTYPE": fixed('<!DOCTYPE sparql [<!ENTITY a "b">]>' + XML_START, XML),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_bad_reply_fails_the_query_unless_it_is_silent(local, listen, message):
    url = listen(FAULTS[message]).url
    query = f"{PREFIX} SELECT ?n ?o {{ ?n :id 7 SERVICE <{url}> {{ ?n :p ?o }} }}"
    failed = local("query", query, status=1).stderr
    assert f"SERVICE <{url}> failed" in failed and message in failed
    silent = local("query", query.replace("SERVICE", "SERVICE SILENT"))
    assert silent.stdout == "?n\t?o\n<urn:n7>\t\n"
    assert message in silent.stderr


def reply_with_iris(media_type, place, *iris):
    """A solution for each IRI, which is a term, a datatype, or the object of a quoted triple."""

    def as_json(iri):
        term = {"type": "uri", "value": iri}
        parts = {"subject": ONE["o"], "predicate": ONE["o"], "object": term}
        return {
            "term": term,
            "datatype": {"type": "literal", "value": "1", "datatype": iri},
            "quoted": {"type": "triple", "value": parts},
        }[place]

    def as_xml(iri):
        term, one = f"<uri>{escape(iri)}</uri>", "<uri>urn:a</uri>"
        parts = f"<subject>{one}</subject><predicate>{one}</predicate><object>{term}</object>"
        return {
            "term": term,
            "datatype": f"<literal datatype={quoteattr(iri)}>1</literal>",
            "quoted": f"<triple>{parts}</triple>",
        }[place]

    if media_type == JSON:
        return fixed(solutions(*({"o": as_json(iri)} for iri in iris)))
    rows = "".join(f'<result><binding name="o">{as_xml(iri)}</binding></result>' for iri in iris)
    return fixed(f"{XML_START}{rows}</results></sparql>", XML)


@pytest.mark.parametrize("media_type", [JSON, XML])
@pytest.mark.parametrize("place", ["term", "datatype", "quoted"])
def test_an_iri_of_a_reply_is_checked_as_one_of_a_file_is(local, listen, media_type, place):
    def call(iri, status):
        url = listen(reply_with_iris(media_type, place, "urn:a", iri)).url
        return local("query", f"SELECT ?o {{ SERVICE <{url}> {{ ?s ?p ?o }} }}", status=status)

    assert "<urn:é[50%]>" in call("urn:é[50%]", status=0).stdout
    faults = {"urn:a b": "cannot hold a space", "urn:a>": "cannot hold '>'", "a": "is relative"}
    for iri, fault in faults.items():
        assert f"solution 2 of its reply, the IRI <{iri}> {fault}" in call(iri, status=1).stderr


@pytest.mark.parametrize("media_type", [JSON, XML])
def test_a_reply_nests_triples_up_to_the_limit(local, listen, media_type):
    def call(depth, status):
        term = "<< " * depth + ":a" + " :p :a >>" * depth
        url = listen(oxigraph(f":a :p {term} .", media_type)).url
        return local("query", f"SELECT ?o {{ SERVICE <{url}> {{ ?s ?p ?o }} }}", status=status)

    assert call(128, status=0).stdout.count("<<") == 128
    assert "nested deeper than the limit of 128" in call(129, status=1).stderr


@pytest.mark.parametrize(
    "keyword, rows, length, fits",
    [
        ("SERVICE", 4000, 2000, True),
        ("SERVICE SILENT", 4000, 2000, False),
        ("SERVICE", 1, 8_000_000, False),
    ],
)
def test_only_what_is_held_of_a_reply_counts_as_memory(local, listen, keyword, rows, length, fits):
    row = {"o": {"type": "literal", "value": "x" * length}}
    url = listen(fixed(solutions(*[row] * rows))).url
    query = f"SELECT (COUNT(?o) AS ?n) {{ {keyword} <{url}> {{ ?s ?p ?o }} }}"
    run = local("query", "--max-memory", "7M", query, status=0 if fits else 1)
    assert run.stdout == f"?n\n{rows}\n" if fits else "memory allowed" in run.stderr


@pytest.mark.parametrize(
    "endpoint, message", [("<urn:x>", "not an http or https URL"), ("?e", "not bound to an IRI")]
)
def test_an_endpoint_must_be_a_web_address(local, endpoint, message):
    assert message in local("query", f"ASK {{ SERVICE {endpoint} {{}} }}", status=2).stderr


def test_an_explanation_calls_no_endpoint(local, listen):
    remote = listen(oxigraph(""))
    query = f"{PREFIX} ASK {{ ?n :id ?id SERVICE <{remote.url}> {{ ?n :p ?o }} }}"
    assert f"SERVICE <{remote.url}>, in batches of ?n" in local("query", "--explain", query).stdout
    assert not remote.requests


def test_a_password_in_an_endpoint_is_not_printed(local, closed):
    query = f"ASK {{ SERVICE <{closed.replace('//', '//me:secret@')}> {{}} }}"
    message = local("query", query, status=1).stderr
    assert closed in message and "secret" not in message


def test_the_credentials_of_neo4j_are_not_sent(starview, listen, closed):
    remote = listen(oxigraph(":a :p :b ."))
    options = ["--endpoint", closed.removesuffix("/sparql"), "--username", "me", "--password", "pw"]
    assert starview.select(f"ASK {{ SERVICE <{remote.url}> {{ ?s ?p ?o }} }}", *options) is True
    assert [headers["Authorization"] for headers, _ in remote.requests] == [None]


def test_a_server_calls_only_allowed_endpoints_also_after_a_redirect(local, listen):
    target = listen(oxigraph(":a :p :b ."))
    moved = listen(lambda _: (307, {"Location": target.url}, b""))
    direct, redirected = (f"ASK {{ SERVICE <{s.url}> {{ ?s ?p ?o }} }}" for s in (target, moved))
    with serving(local, "--allow-service", moved.url) as server:
        assert server.ask(direct).status == 403
        assert server.ask(redirected).status == 403
    assert len(moved.requests) == 1 and not target.requests
    assert local.select(redirected) is True


def test_a_redirect_may_be_relative_and_needs_a_location_of_its_own(local, listen):
    replies = [(307, {"location": " ../moved "}, b"moved"), (302, {"X-Location": "/"}, b"lost")]
    remote = listen(lambda _: replies.pop(0))
    run = local("query", f"ASK {{ SERVICE <{remote.url}> {{ ?s ?p ?o }} }}", status=1)
    assert "status 302: lost" in run.stderr and len(remote.requests) == 2


@pytest.mark.parametrize(("redirects", "status"), [(10, 0), (11, 1)])
def test_ten_redirects_are_followed(local, listen, redirects, status):
    def respond(query):
        if len(remote.requests) <= redirects:
            return 307, {"Location": remote.url}, b""
        return oxigraph(":a :p :b .")(query)

    remote = listen(respond)
    run = local("query", f"ASK {{ SERVICE <{remote.url}> {{ ?s ?p ?o }} }}", status=status)
    assert ("redirect" in run.stderr, len(remote.requests)) == (bool(status), 11)
