"""The query tests of the W3C's SPARQL 1.1 Protocol suite. Each of its updates must be refused."""

import pytest

from support import manifest, rdf
from support.paths import SUITES, cases
from support.serving import serving

FOLDER = SUITES / "sparql11/protocol"
SYNTAXES = {
    "application/sparql-results+json": "json",
    "application/n-triples": "nt",
}


def entries(folder):
    return manifest.entries(folder / "manifest.ttl")


def query_tests(folder):
    return [test for test in entries(folder) if "/update_" not in str(test)]


def update_tests(folder):
    return [test for test in entries(folder) if "/update_" in str(test)]


@pytest.fixture(scope="module")
def server(starview, suites):
    graphs = {
        f"--named-data={graph.one('label').value}={graph.one('graph').path}"
        for test in entries(FOLDER)
        for graph in test.all("graphData")
    }
    with serving(starview, *graphs) as running:
        yield running


def send(server, request):
    body = request.one("body")
    return server.request(
        request.one("methodName").value,
        request.one("absolutePath").value,
        body and body.one("chars").value.encode(body.one("characterEncoding").value),
        {h.one("fieldName").value: h.one("fieldValue").value for h in request.items("headers")},
    )


def read(response):
    """The kind of an answer, as the manifest calls it, and the answer."""
    syntax = SYNTAXES[response.headers.get_content_type()]
    if syntax == "nt":
        return "RDF", rdf.parse_graph(response.body)
    answer = rdf.parse_results(response.body, syntax)
    return "boolean" if isinstance(answer, bool) else "tabular", answer


@pytest.mark.parametrize("test", cases(FOLDER, query_tests))
def test_the_response_is_as_the_manifest_expects(server, test):
    (request,) = test.one("action").items("requests")
    expected = request.one("resp")
    response = send(server, request)

    classes = [status.value[-3:] for status in expected.all("expectedStatus")]
    assert f"{response.status // 100}xx" in classes, response.text
    if kind := expected.one("expectedFormat"):
        assert read(response)[0] == kind.value
    if truth := expected.one("expectedBoolean"):
        assert read(response)[1] is (truth.value == "true")


@pytest.mark.parametrize("test", cases(FOLDER, update_tests))
def test_an_update_is_refused(server, test):
    response = send(server, test.one("action").items("requests")[0])
    assert response.status == 403
    assert "read-only" in response.text
