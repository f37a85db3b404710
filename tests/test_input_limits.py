"""Limits on queries, RDF files, mappings and their sources, under caps on memory and CPU time."""

import gzip
import resource
import subprocess

import pytest

MIB = 1 << 20
CPU_SECONDS = 30
RDF_XML = "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:'>"


@pytest.fixture
def run_capped(starview, tmp_path):
    """Runs the program in a folder that holds `files`; the system ends a run that passes a cap."""
    # A sanitizer reserves terabytes, so there it must watch the memory itself, and needs more.
    sanitized = b"san_init" in starview.path.read_bytes()

    def run(arguments, files, megabytes):
        def cap():
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
            if not sanitized:
                resource.setrlimit(resource.RLIMIT_DATA, (megabytes * MIB, megabytes * MIB))

        for name, content in files.items():
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        options = f"exitcode=99:quarantine_size_mb=16:hard_rss_limit_mb={3 * megabytes}"
        return subprocess.run(
            starview.command(*arguments),
            capture_output=True,
            text=True,
            cwd=tmp_path,
            env=starview.environment({"ASAN_OPTIONS": options}),
            preexec_fn=cap,
        )

    return run


@pytest.fixture
def capped(run_capped):
    """Runs a query over one file."""

    def run(query, data="<urn:a> <urn:p> <urn:a> .", name="data.ttl", megabytes=512):
        files = {name: data, "query.rq": "PREFIX : <urn:> " + query}
        return run_capped(["query", "--query", "query.rq", "--data", name], files, megabytes)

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


def doubled_triples(levels):
    return " ".join(f"BIND(TRIPLE(?t{i}, :p, ?t{i}) AS ?t{i + 1})" for i in range(levels))


# Each is a pattern that asks too much of a function, and a part of the message.
CALLS = {
    "triples": lambda: ("BIND(:a AS ?t0) " + doubled_triples(60), "TRIPLE"),
    "regular expression": lambda: (f"FILTER REGEX('a', '{'a' * MIB}')", "regular expression"),
    "match": lambda: (f"FILTER REGEX('{'a' * 60}!', '^(a|aa)+$')", "regular expression"),
}


@pytest.mark.parametrize("case", CALLS)
def test_a_call_past_a_limit_fails_the_query(capped, case):
    pattern, message = CALLS[case]()
    run = capped(f"SELECT * {{ {pattern} }}")
    assert run.returncode in (1, 2) and message in run.stderr, run.stderr


def triples_map(name, subject, source="a.csv", form="CSV", iterator=None, objects=":object 1"):
    rows = f"; :iterator '{iterator}'" if iterator else ""
    return f"""<urn:{name}>
        :logicalSource [ :source '{source}'; :referenceFormulation :{form} {rows} ];
        :subjectMap [ {subject} ]; :predicateObjectMap [ :predicate <urn:p>; {objects} ] .
    """


def over(source, form, content, iterator=None, template="urn:{a}"):
    return triples_map("m", f":template '{template}'", source, form, iterator), {source: content}


def quoting(levels, objects=":object 1"):
    maps = [
        triples_map(f"m{i + 1}", f":quotedTriplesMap <urn:m{i}>", objects=objects)
        for i in range(levels)
    ]
    return triples_map("m0", ":template 'urn:{a}'") + "".join(maps), {"a.csv": "a\n1\n"}


def endless_line():
    return gzip.compress(b'a\n"') + gzip.compress(b"a" * MIB) * 2000


# Each is a mapping, its sources, and a part of the refusal.
MAPPINGS = {
    "length": lambda: (" " * (64 * MIB), {}, "longer than the limit"),
    "quoting": lambda: (*quoting(2000), "1000"),
    "kinds of triple": lambda: (*quoting(40, ":object 1, 2"), "200000"),
    "terms of a row": lambda: (
        *over("a.json", "JSONPath", f'{{"a": {list(range(1000))}}}', "$", "urn:" + "{a[*]}/" * 4),
        "10000000",
    ),
    "line": lambda: (*over("a.csv.gz", "CSV", endless_line()), "limit of 256 MiB"),
    "json": lambda: (*over("a.json", "JSONPath", "[" * MIB, "$"), "512"),
    "xml": lambda: (*over("a.xml", "XPath", "<a>" * MIB, "/a"), "256"),
    "jsonpath": lambda: (*over("a.json", "JSONPath", "[]", "$[?" + "(" * 10_000), "deep"),
}


@pytest.mark.parametrize("case", MAPPINGS)
def test_a_mapping_or_source_past_a_limit_is_refused(run_capped, case):
    mapping, sources, message = MAPPINGS[case]()
    files = {"mapping.ttl": "PREFIX : <http://w3id.org/rml/> " + mapping, **sources}
    run = run_capped(["rml", "mapping.ttl"], files, megabytes=1024)
    assert run.returncode == 2 and message in run.stderr, run.stderr[:500]
