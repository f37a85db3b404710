"""The four public suites, run in place. docs/conformance.md explains each exception named here."""

import csv
import re

import pytest

from support import paths, rdf
from support.compare import assert_same
from support.rdf import Iri, Literal, xsd
from support.rml import sqlite

# What the message must say for each case that is invalid.
NO_FILE, NO_COLUMN, NOT_AN_IRI = "there is no file", 'no column "IDs"', "is not a valid IRI"
INVALID_IN_ALL = {
    "0004b": "a subject cannot be a literal",
    "0007h": "a graph cannot be a literal",
    "0012c": "has no subject map",
    "0012d": "subjectMap may be given only once",
    "0015b": "is not a language tag",
    "0019b": NOT_AN_IRI,
}
INVALID_STAR = {
    "009": "quotedTriplesMap belongs in a subject map or an object map",
    "010": "is both asserted and non-asserted",
}
INVALID_CORE = INVALID_IN_ALL | {
    "0002e": NO_FILE,
    "0002g": "the JSONPath",
    "0023a": "a '{' within braces",
    "0023b": "escape",
    "0023c": "escape",
    "0023d": "a '{' within braces",
    "0023e": "escape",
    "0024a": "does not fit the term type",
    "0025b": "selects an array",
}
INVALID_CSV = INVALID_IN_ALL | {"0002c": NO_COLUMN, "0002e": NO_FILE, "0020b": NOT_AN_IRI}
INVALID_R2RML = INVALID_IN_ALL | {
    "0002c": NO_COLUMN,
    "0002e": "Students",
    "0002g": "syntax error",
    "0002h": "column",
    "0003a": "rr:SQL1979 is not supported",
    "0020b": NOT_AN_IRI,
}

# The cases of R2RML in which Morph-KGC's copy of the suite has other literals than the standard.
RETYPED = {"0002a", "0005a", "0005b", "0007c", "0007d", "0008b", "0009d", "0011a", "0011b"}
RETYPED |= {"0012a", "0016a", "0016b", "0018a"}
NATURAL_DATATYPES = {"id": "integer", "numSport": "integer"}
NATURAL_DATATYPES |= dict.fromkeys(["owes", "amount", "weight", "height"], "double")
CANONICAL_DOUBLES = {"30": "3.0E1", "30.0": "3.0E1", "20": "2.0E1", "20.0": "2.0E1"}


def cases(suite, pattern="*/mapping.ttl"):
    return paths.cases(
        paths.SUITES / suite,
        lambda folder: sorted(path.parent for path in folder.glob(pattern)),
        lambda case: case.name,
    )


def number(case):
    return re.sub(r"^[A-Z2]+TC|-JSON$", "", case.name)


def expected_of(case):
    return rdf.parse_graph(next(case.glob("output.n?")).read_bytes(), "nq")


def check(starview, case, invalid, *options, expected=expected_of):
    reason = invalid.get(number(case))
    run = starview("rml", case / "mapping.ttl", *options, status=2 if reason else 0)
    if reason:
        assert reason in run.stderr
        assert not run.output
    else:
        assert_same(rdf.parse_graph(run.output, "nq"), list(set(expected(case))))


@pytest.mark.parametrize("case", cases("rml-star", "*/*/mapping.ttl"))
def test_rml_star(starview, suites, case):
    assert (case.parent.name == "invalid") == (number(case) in INVALID_STAR)
    check(starview, case, INVALID_STAR)


@pytest.mark.parametrize("case", cases("rml-core"))
def test_rml_core(starview, suites, case):
    with (case.parent / "metadata.csv").open() as table:
        about = next(row for row in csv.DictReader(table) if row["ID"] == case.name)
    assert (about["error"] == "true") == (number(case) in INVALID_CORE)
    if number(case) != "0027b":
        check(starview, case, INVALID_CORE, "--base", about["base_iri"])
        return
    # Its IRIs hold spaces, which no parser takes, and which N-Triples can only write as escapes.
    lines = starview("rml", case / "mapping.ttl").stdout.replace("\\u0020", " ").splitlines()
    assert sorted(lines) == sorted((case / "output.nq").read_text().strip().splitlines())


@pytest.mark.parametrize("case", cases("rml-csv"))
def test_rml_csv(starview, suites, case):
    check(starview, case, INVALID_CSV)


def as_the_standard_has_it(statement):
    subject, predicate, value, *graph = statement
    datatype = NATURAL_DATATYPES.get(re.split("[/#]", predicate.value)[-1])
    if datatype == "double":
        value = xsd(datatype, CANONICAL_DOUBLES.get(value.value, value.value))
    elif datatype:
        value = xsd(datatype, value.value)
    return (subject, predicate, value, *graph)


def r2rml_expected(case, on_postgresql):
    if number(case) == "0002f":
        case = case.with_name("R2RMLTC0002a")
    given = expected_of(case)
    standard = [as_the_standard_has_it(statement) for statement in given]
    assert (standard != given) == (number(case) in RETYPED)
    if number(case) == "0018a" and on_postgresql:
        name = Iri("http://xmlns.com/foaf/0.1/name")
        return [(s, p, Literal(o.value.ljust(15)) if p == name else o) for s, p, o in standard]
    return standard


def script_of(case):
    """Its SQL. In 0020a and 0020b, that has another IRI for Alice than the expected output."""
    script = (case / "resource.sql").read_text()
    return script.replace("http://company.com/Alice", "http://example.com/company/Alice")


def fill(database, case, on_postgresql):
    script = script_of(case)
    if on_postgresql:
        script = re.sub(r"X'(\w+)'", r"'\\x\1'", script.replace("VARBINARY(200)", "BYTEA"))
    return database(script)


@pytest.mark.parametrize("case", cases("r2rml"))
def test_r2rml(starview, suites, case, database, request):
    on_postgresql = "PostgreSQL" in request.node.name
    options = ["--db", fill(database, case, on_postgresql)]
    check(
        starview, case, INVALID_R2RML, *options, expected=lambda c: r2rml_expected(c, on_postgresql)
    )


@pytest.mark.parametrize("name", ["0019b", "0020b"])
def test_skip_invalid_gives_what_the_older_suites_expect(starview, suites, name, tmp_path):
    from_sql, from_csv = suites / f"r2rml/R2RMLTC{name}", suites / f"rml-csv/RMLTC{name}"
    check(starview, from_csv, {}, "--skip-invalid")
    path = sqlite(tmp_path / "data.db", script_of(from_sql))
    check(starview, from_sql, {}, "--skip-invalid", "--db", path)
