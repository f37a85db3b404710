"""Each limit on queries and RDF files, from both sides, under a cap on memory and on CPU time."""

import gzip
import resource
import subprocess

import pytest

MIB = 1 << 20
CPU_SECONDS = 30
RDF_XML = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:'>"


@pytest.fixture(scope="module")
def capped(starview, tmp_path_factory):
    """Runs a query over one file; the system ends a run that passes a cap."""
    folder = tmp_path_factory.mktemp("limits")
    # A sanitizer reserves terabytes, so there it must watch the memory itself, and needs more.
    sanitized = b"san_init" in starview.path.read_bytes()

    def run(query, data=b"<urn:a> <urn:p> <urn:a> .", name="data.ttl", megabytes=512):
        def cap():
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
            if not sanitized:
                resource.setrlimit(resource.RLIMIT_DATA, (megabytes * MIB, megabytes * MIB))

        (folder / name).write_bytes(data)
        (folder / "query.rq").write_text("PREFIX : <urn:> " + query)
        options = f"exitcode=99:quarantine_size_mb=16:hard_rss_limit_mb={3 * megabytes}"
        return subprocess.run(
            starview.command("query", "--query", folder / "query.rq", "--data", folder / name),
            capture_output=True,
            text=True,
            env=starview.environment({"ASAN_OPTIONS": options}),
            preexec_fn=cap,
        )

    return run


def nested(opening, inner, closing, depth):
    return opening * depth + inner + closing * depth


def numbered(template, count, separator=" "):
    return separator.join(template.replace("#", str(i)) for i in range(count))


# Each is a pattern, and its number of solutions.
WITHIN = {
    "groups": lambda: (nested("{", "?a :p ?b", "}", 990), 1),
    "optionals in a row": lambda: ("?a :p ?b " + numbered("OPTIONAL { ?a :p ?b# }", 990), 1),
    "nested optionals": lambda: (nested("?a :p ?b OPTIONAL {", "", "}", 990), 1),
    "nested exists": lambda: (nested("?a :p ?b FILTER EXISTS {", "", "}", 490), 1),
    "subqueries": lambda: (nested("{ SELECT * {", "?a :p ?b", "} }", 490), 1),
    "binds": lambda: (numbered("BIND(# AS ?v#)", 990), 1),
    "sums": lambda: ("FILTER(" + "1+" * 990 + "1 = 991)", 1),
    "calls": lambda: ("FILTER " + nested("STR(", "1", ")", 990), 1),
    "quoted triples": lambda: (nested("<< ", ":a", " :p :a >>", 990) + " :p ?b", 0),
    "paths": lambda: (":a " + nested("(:q|", ":p", ")*", 100) + " ?b", 1),
    "unions": lambda: (numbered("{ ?a :p ?b BIND(# AS ?n) }", 10_000, " UNION "), 10_000),
    "disjunctions": lambda: ("?a :p ?b FILTER(" + numbered("?a = :n# ||", 20_000) + " ?a = :a)", 1),
    "conjunctions": lambda: ("?a :p ?b FILTER(" + numbered("?a != :n# &&", 20_000) + " true)", 1),
    "values": lambda: ("VALUES ?a { :a " + numbered(":n#", 100_000) + " } ?a :p ?b", 1),
}


@pytest.mark.parametrize("case", WITHIN)
def test_a_large_query_within_the_limits_is_answered(capped, case):
    pattern, count = WITHIN[case]()
    run = capped(f"SELECT (COUNT(*) AS ?count) {{ {pattern} }}")
    assert (run.returncode, run.stdout.split()) == (0, ["?count", str(count)]), run.stderr


# Each is a query, and a part of its refusal.
PAST = {
    "length": lambda: ("ASK {}" + " " * (16 * MIB), "longer than the limit"),
    "parsed size": lambda: (
        f"PREFIX x: <urn:{'x' * MIB}> ASK {{ VALUES ?a {{ {'x:a ' * 100_000} }} }}",
        "larger than the limit of 256 MiB",
    ),
    "nesting": lambda: ("ASK " + "{" * MIB, "deeper than the limit of 1000"),
    "depth": lambda: ("ASK { FILTER(" + "1+" * MIB + "1) }", "limit of 1000 operators"),
    "path nesting": lambda: ("ASK { ?a " + "(" * MIB, "deeper than the limit of 100"),
    "patterns": lambda: (
        "ASK { ?a " + ":p/" * 1000 + ":p " + "1, " * 100_000 + "1 }",
        "patterns than the limit of 100000",
    ),
}


@pytest.mark.parametrize("case", PAST)
def test_a_query_past_a_limit_is_refused(capped, case):
    query, message = PAST[case]()
    run = capped(query)
    assert run.returncode == 2 and message in run.stderr, run.stderr


def endless_string():
    return gzip.compress(b"<a> <b> '''") + gzip.compress(b"a " * (MIB // 2)) * 2000


def large_entity():
    doctype = f"<!DOCTYPE r [<!ENTITY e '{'e' * 50_000}'>]>"
    return f"{doctype}{RDF_XML}<T><p>{'&e;' * 100_000}</p></T></r:RDF>".encode()


# Each is a file's name and content, and a part of its refusal.
FILES = {
    "brackets": lambda: ("a.ttl", b"[ <p> " * MIB, "deeper than the limit of 1000"),
    "quoted triples": lambda: ("a.nt", b"<< " * MIB, "deeper than the limit of 1000"),
    "term": lambda: ("a.ttl.gz", endless_string(), "limit of 64 MiB"),
    "elements": lambda: ("a.rdf", (RDF_XML + "<T><p>" * MIB).encode(), "limit of 1000"),
    "entities": lambda: ("a.rdf", large_entity(), "ten times as long"),
}


@pytest.mark.parametrize("case", FILES)
def test_a_file_past_a_limit_is_refused(capped, case):
    name, data, message = FILES[case]()
    run = capped("ASK {}", data, name)
    assert run.returncode == 2 and message in run.stderr, run.stderr


def test_a_statement_longer_than_the_memory_is_read_as_a_stream(capped):
    objects = gzip.compress(f"'{'x' * 1000}', ".encode() * 1000) * 100
    data = gzip.compress(b"<a> <p> ") + objects + gzip.compress(b"1 .")
    run = capped("SELECT (COUNT(*) AS ?count) { ?s ?p ?o }", data, "a.ttl.gz", megabytes=48)
    assert (run.returncode, run.stdout.split()) == (0, ["?count", "2"]), run.stderr
