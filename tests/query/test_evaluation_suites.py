"""The W3C's tests of query evaluation and of result formats, run from their manifests."""

import csv
import io
import os
import re

import pytest

from support import manifest, rdf
from support.compare import assert_same, by_value
from support.paths import SUITES, cases


def evaluation_tests(folder):
    """The tests below `folder`, but for those that need endpoints or entailment."""
    return [
        test
        for path in sorted(folder.glob("*/manifest.ttl"))
        if path.parent.name not in ("service", "entailment")
        for test in manifest.entries(path)
        if test.type in ("QueryEvaluationTest", "CSVResultFormatTest")
    ]


def dataset_options(action):
    options = []
    for file in action.all("data"):
        options += ["--data", file.path]
    for file in action.all("graphData"):
        options += ["--named-data", f"{file.value}={file.path}"]
    return options or ["--data", os.devnull]


def result_set(path):
    """The solutions that a Turtle file lists in the result-set vocabulary."""
    return [
        {cell.one("variable").value: cell.one("value").term for cell in solution.all("binding")}
        for results in manifest.subjects(path, "solution")
        for solution in results.all("solution")
    ]


def csv_rows(text):
    return [
        tuple(rdf.Blank(cell) if cell.startswith("_:") else rdf.Literal(cell) for cell in row)
        for row in csv.reader(io.StringIO(text, newline=""))
    ]


def is_ordered(query):
    """Whether the outermost SELECT has an ORDER BY."""
    return bool(re.search(r"ORDER\s+BY[^}]*$", query.read_text(), re.IGNORECASE))


def check(starview, test, model="star"):
    action, expected = test.one("action"), test.one("result").path
    query, rdf12 = action.one("query"), model == "rdf12"

    def answer(format_name):
        options = ["--base", query.value, "--model", model, "--format", format_name]
        return starview("query", "--query", query.path, *options, *dataset_options(action)).output

    if expected.suffix == ".csv":
        ours, theirs = csv_rows(answer("csv").decode()), csv_rows(expected.read_text())
    elif expected.suffix in (".srx", ".srj", ".tsv"):
        name = {".srx": "xml", ".srj": "json", ".tsv": "tsv"}[expected.suffix]
        ours, theirs = (
            rdf.parse_results(answer(name), name, rdf12),
            rdf.read_results(expected, rdf12),
        )
    elif "result-set#" in expected.read_text():
        ours, theirs = rdf.parse_results(answer("json")), result_set(expected)
    else:
        ours, theirs = rdf.parse_graph(answer("nt"), "nt", rdf12), rdf.read_graph(expected, rdf12)
    # The standard fixes the value and the type of a computed number, but not its spelling.
    assert_same(ours, theirs, by_value, ordered=is_ordered(query.path))


@pytest.mark.parametrize("test", cases(SUITES / "sparql11", evaluation_tests))
def test_sparql_11(starview, suites, test):
    check(starview, test)


@pytest.mark.parametrize("test", cases(SUITES / "rdf-star/sparql", evaluation_tests))
def test_sparql_star(starview, suites, test):
    check(starview, test)


@pytest.mark.parametrize("test", cases(SUITES / "sparql12", evaluation_tests))
def test_sparql_12(starview, suites, test):
    check(starview, test, "rdf12")
