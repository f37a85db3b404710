"""The W3C's tests of query syntax and of the RDF formats, run from their manifests."""

import os
import re

import pytest

from support import manifest, rdf
from support.compare import assert_same
from support.paths import SUITES, cases

EVERYTHING = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"


def of_type(pattern, *suites):
    """Parameters for the tests in `suites` whose type matches `pattern`."""

    def find(folder):
        return [
            test
            for suite in suites
            for path in sorted((folder / suite).rglob("manifest.ttl"))
            for node in manifest.subjects(path, "entries")
            for test in node.items("entries")
            if re.fullmatch(pattern, test.type)
        ]

    return cases(SUITES, find, lambda test: f"{test.file.parents[1].name}/{test}")


def queries(pattern):
    return of_type(pattern, "sparql11", "rdf-star/sparql", "sparql12")


def documents(pattern):
    return of_type(pattern, "rdf-star/nt", "rdf-star/turtle", "rdf-star/trig", "rdf12")


def is_rdf12(test):
    return any(folder.name in ("rdf12", "sparql12") for folder in test.file.parents[:3])


def model(test):
    return ["--model", "rdf12" if is_rdf12(test) else "star"]


def plan(starview, test, status):
    """Runs nothing, since the tests of SERVICE name endpoints elsewhere."""
    query = test.one("action")
    options = ["--explain", "--data", os.devnull, "--base", query.value, *model(test)]
    return starview("query", "--query", query.path, *options, status=status)


def statements(starview, test):
    rows = starview.select(EVERYTHING, "--data", test.one("action").path, *model(test))
    return [tuple(row[name] for name in "spog" if name in row) for row in rows]


def assert_has_place(run, test):
    assert re.search(re.escape(test.one("action").path.name) + r":\d+:\d+: ", run.stderr)


@pytest.mark.parametrize("test", queries("PositiveSyntaxTest(11)?"))
def test_a_well_formed_query_gets_a_plan(starview, suites, test):
    assert plan(starview, test, status=0).stdout


@pytest.mark.parametrize("test", queries("NegativeSyntaxTest(11)?"))
def test_a_malformed_query_is_refused_with_its_place(starview, suites, test):
    assert_has_place(plan(starview, test, status=2), test)


@pytest.mark.parametrize("test", documents("Test.*PositiveSyntax"))
def test_a_well_formed_document_reads_as_in_oxigraph(starview, suites, test):
    expected = rdf.read_graph(test.one("action").path, is_rdf12(test))
    assert_same(statements(starview, test), list(set(expected)))


@pytest.mark.parametrize("test", documents("Test.*NegativeSyntax"))
def test_a_malformed_document_is_refused_with_its_place(starview, suites, test):
    run = starview("query", "ASK {}", "--data", test.one("action").path, *model(test), status=2)
    assert_has_place(run, test)


@pytest.mark.parametrize("test", documents("Test.*Eval"))
def test_a_document_gives_the_expected_statements(starview, suites, test):
    expected = rdf.read_graph(test.one("result").path, is_rdf12(test))
    assert_same(statements(starview, test), list(set(expected)))


@pytest.mark.parametrize("test", documents("Test.*C14N"))
def test_n_triples_are_written_in_canonical_form(starview, suites, test):
    options = ["--data", test.one("action").path, *model(test)]
    written = starview("query", "CONSTRUCT WHERE { ?s ?p ?o }", *options).output
    expected = test.one("result").path.read_bytes()
    assert sorted(written.split(b"\n")) == sorted(expected.split(b"\n"))
