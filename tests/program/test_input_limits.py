"""Limits on queries, RDF files, mappings and their sources, under caps on memory and CPU time."""

import gzip
import resource
import subprocess

import pytest

from support.rdf import XSD

MIB = 1 << 20
CPU_SECONDS = 30
BLOCK = r"\\p{IsBasicLatin}"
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

    def run(query, data="<urn:a> <urn:p> <urn:a> .", name="data.ttl", megabytes=512, options=()):
        files = {name: data, "query.rq": "PREFIX : <urn:> " + query}
        arguments = ["query", "--query", "query.rq", "--data", name, *options]
        return run_capped(arguments, files, megabytes)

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


def quoted_tree(levels):
    return "<<{0} :p {0}>>".format(quoted_tree(levels - 1)) if levels else "?a"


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
    "patterns in a repeated subject": lambda: (
        f"ASK {{ {quoted_tree(14)} :p {'1, ' * 50_000} 1 }}",
        "patterns than the limit of 100000",
    ),
    "links of a repeated path": lambda: (
        f"ASK {{ ?a {':p|' * 90_000}:p {'1, ' * 900} 1 }}",
        "patterns than the limit of 100000",
    ),
    "a repeated literal": lambda: (
        f"ASK {{ '{'x' * 8 * MIB}' :p {'1, ' * 90_000} 1 }}",
        "larger than the limit of 256 MiB",
    ),
    "a repeated subject in a template": lambda: (
        f"CONSTRUCT {{ {quoted_tree(16)} :p {'1, ' * 200_000} 1 }} {{}}",
        "larger than the limit of 256 MiB",
    ),
    "a chain of exists": lambda: (
        f"ASK {{ {'FILTER EXISTS {} ' * 90_000} }}",
        "limit of 1000 operators",
    ),
}


@pytest.mark.parametrize("case", PAST)
def test_a_query_past_a_limit_is_refused(capped, case):
    query, message = PAST[case]()
    run = capped(query)
    assert run.returncode == 2 and message in run.stderr, run.stderr


def doubled_triples(levels):
    return " ".join(f"BIND(TRIPLE(?t{i}, :p, ?t{i}) AS ?t{i + 1})" for i in range(levels))


def made_triple(count):
    rest = nested("<< ", ":a", " :p :a >>", count - 512)
    return (
        f"ASK {{ BIND(:a AS ?t0) {doubled_triples(9)} FILTER isTRIPLE(TRIPLE(?t9, :p, {rest})) }}"
    )


# Each is a limit, an ASK of a given size whose answer is true, and a part of the refusal.
QUERY_EDGES = {
    "length": (16 * MIB, lambda n: "ASK {}".ljust(n - len("PREFIX : <urn:> ")), "longer than"),
    "parsed size": (
        255,
        lambda n: f"PREFIX x: <urn:{'x' * (MIB - 1000)}> ASK {{ VALUES ?a {{ {'x:a ' * n} }} }}",
        "256 MiB",
    ),
    "patterns": (100_000, lambda n: "ASK {" + numbered("?a :p ?b# .", n) + "}", "100000"),
    "nesting": (1000, lambda n: "ASK " + nested("{", "", "}", n), "limit of 1000"),
    "path nesting": (100, lambda n: f"ASK {{ :a {nested('(', ':p', ')+', n)} :a }}", "of 100"),
    "depth": (1000, lambda n: "ASK {" + "OPTIONAL { ?a :p ?b }" * (n - 1) + "}", "1000 operators"),
    "blocks": (32, lambda n: "ASK { FILTER REGEX('a', '[" + BLOCK * n + "]') }", "32 Unicode"),
    "regular expression": (
        64 * 1024,
        lambda n: f"ASK {{ FILTER REGEX('a', '{'a'.ljust(n)}', 'x') }}",
        "64 KB",
    ),
    "triples in a term": (1000, made_triple, "1000 triples"),
}


@pytest.mark.parametrize("case", QUERY_EDGES)
def test_a_limit_on_queries_is_where_it_is_said_to_be(capped, case):
    limit, query, message = QUERY_EDGES[case]
    within, past = capped(query(limit)), capped(query(limit + 1))
    assert within.stdout == "true\n", within.stderr
    assert past.returncode == 2 and message in past.stderr, past.stderr


# These need much memory before their first row.
GREEDY = {
    "nested calls": lambda: (
        f"ASK {{ VALUES ?x {{ '{'x' * MIB}' }} FILTER "
        f"{nested('ENCODE_FOR_URI(', '?x', ')', 900)} }}"
    ),
    "sort keys": lambda: "SELECT ?a { ?a :p ?b } ORDER BY " + numbered("?k#", 30_000),
    "branches": lambda: "SELECT * {" + numbered("{ ?a :p+ ?b# }", 10_000, " UNION ") + "}",
    "states of a path": lambda: (
        f"ASK {{ VALUES ?a {{ {numbered(':n#', 1000)} }} ?a ({':p/' * 50_000}:p)+ ?b }} ORDER BY ?b"
    ),
}


@pytest.mark.parametrize("case", GREEDY)
def test_a_plan_or_a_call_stays_near_the_memory_allowed(capped, case):
    run = capped(GREEDY[case](), megabytes=256, options=["--max-memory", "64M"])
    assert run.returncode == 1 and "--max-memory" in run.stderr, run.stderr


def typed(text, datatype):
    return f"'{text}'^^<{XSD}{datatype}>"


# Each is an expression at a limit, its value, and one just past the limit.
VALUE_EDGES = {
    "integer": (f"{2**63 - 2} + 1", str(2**63 - 1), f"{2**63 - 1} + 1"),
    "negation": (f"-({1 - 2**63})", str(2**63 - 1), f"-({-(2**63)})"),
    "sum": (f"SUM({2**62 - 1})", str(2**63 - 2), f"SUM({2**62})"),
    "average": (f"AVG({4 * 10**37}) > 0", "true", f"AVG({5 * 10**37}) > 0"),
    "cast of a number": (f"<{XSD}integer>(9e18)", str(9 * 10**18), f"<{XSD}integer>(1e19)"),
    "cast of a text": (f"<{XSD}integer>('{'9' * 38}')", "9" * 38, f"<{XSD}integer>('{'9' * 39}')"),
    "literal": ("9" * 38 + " > 0", "true", "9" * 39 + " > 0"),
    "decimal": (f"{10**36}.0 * 10 > 0", "true", f"{10**37}.0 * 10 > 0"),
    "year": (f"YEAR({typed('9' * 9, 'gYear')})", "9" * 9, f"YEAR({typed(10**9, 'gYear')})"),
    "fraction": (
        f"SECONDS({typed('00:00:00.123456789', 'time')})",
        "0.123456789",
        f"SECONDS({typed('00:00:00.1234567891', 'time')})",
    ),
}


@pytest.mark.parametrize("case", VALUE_EDGES)
def test_a_value_past_a_limit_is_unbound_with_a_warning(capped, case):
    within, value, past = VALUE_EDGES[case]
    query = "SELECT DISTINCT ({} AS ?x) {{ VALUES ?n {{ 1 2 }} }}"
    run = capped(query.format(within))
    assert (run.stdout, run.stderr) == (f"?x\n{value}\n", "")
    run = capped(query.format(past))
    assert run.stdout == "?x\n\n" and run.stderr.count("past the limit") == 1, run.stderr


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
    "entities": lambda: ("a.rdf", large_entity(), "times as long"),
}


@pytest.mark.parametrize("case", FILES)
def test_a_file_past_a_limit_is_refused(capped, case):
    name, data, message = FILES[case]()
    run = capped("ASK {}", data, name)
    assert run.returncode == 2 and message in run.stderr, run.stderr


def with_entities(count):
    doctype = f"<!DOCTYPE r [<!ENTITY e '{'e' * 1000}'>]>"
    return f"{doctype}{RDF_XML}<T><p>{'&e;' * count}</p></T></r:RDF>"


def in_elements(depth):
    inner = nested("<p r:parseType='Resource'>", "", "</p>", depth - 2)
    return f"{RDF_XML}<T>{inner}</T></r:RDF>"


def stating(opening, inner, closing):
    return lambda depth: f"<s> <p> {nested(opening, inner, closing, depth)} ."


# Each is a file's name, its content for a given size, and a size on either side of the limit.
FILE_EDGES = {
    "brackets": ("a.ttl", stating("[ <p> ", "1", "]"), 1000, 1001),
    "lists": ("a.ttl", stating("(", "1", ")"), 1000, 1001),
    "quoted triples": ("a.ttl", stating("<< <s> <p> ", "1", " >>"), 1000, 1001),
    "annotations": ("a.ttl", stating("1 {| <p> ", "1", " |}"), 1000, 1001),
    "elements": ("a.rdf", in_elements, 1000, 1001),
    "entities": ("a.rdf", with_entities, 950, 1200),
    "string": ("a.ttl", lambda n: f"<s> <p> '{'x' * (n - 2)}' .", 64 * MIB, 65 * MIB),
}


@pytest.mark.parametrize("case", FILE_EDGES)
def test_a_limit_on_files_is_where_it_is_said_to_be(capped, case):
    name, content, within, past = FILE_EDGES[case]
    run = capped("ASK { ?s ?p ?o }", content(within), name)
    assert run.stdout == "true\n", run.stderr
    run = capped("ASK { ?s ?p ?o }", content(past), name)
    assert run.returncode == 2 and ("limit of" in run.stderr or "times as long" in run.stderr)


def test_a_statement_longer_than_the_memory_is_read_as_a_stream(capped):
    objects = gzip.compress(f"'{'x' * 1000}', ".encode() * 1000) * 100
    data = gzip.compress(b"<a> <p> ") + objects + gzip.compress(b"1 .")
    run = capped("SELECT (COUNT(*) AS ?count) { ?s ?p ?o }", data, "a.ttl.gz", megabytes=48)
    assert (run.returncode, run.stdout.split()) == (0, ["?count", "2"]), run.stderr


# Each is a pattern that asks too much of a function, and a part of the message.
CALLS = {
    "triples": lambda: ("BIND(:a AS ?t0) " + doubled_triples(60), "TRIPLE"),
    "regular expression": lambda: (f"FILTER REGEX('a', '{'a' * MIB}')", "regular expression"),
    "memory of a match": lambda: (f"FILTER REGEX('{'ab' * MIB}', '^(a|b)*$')", "limit"),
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


def endless_value():
    return gzip.compress(b'a\n"') + gzip.compress(b"a" * MIB + b"\n") * 2000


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
    "xml text": lambda: (
        *over("a.xml", "XPath", f"<a>{'a&amp;' * 6 * MIB}</a>", "/a"),
        "invalid XML",
    ),
    "xml entities": lambda: (*over("a.xml", "XPath", large_entity(), "/a"), "invalid XML"),
    "quoted value": lambda: (*over("a.csv.gz", "CSV", endless_value()), "not closed within 256"),
    "jsonpath": lambda: (*over("a.json", "JSONPath", "[]", "$[?" + "(" * 10_000), "deep"),
}


@pytest.mark.parametrize("case", MAPPINGS)
def test_a_mapping_or_source_past_a_limit_is_refused(run_capped, case):
    mapping, sources, message = MAPPINGS[case]()
    files = {"mapping.ttl": "PREFIX : <http://w3id.org/rml/> " + mapping, **sources}
    run = run_capped(["rml", "mapping.ttl"], files, megabytes=1024)
    assert run.returncode == 2 and message in run.stderr, run.stderr[:500]


def test_a_run_that_the_system_refuses_memory_says_so(run_capped, starview, tmp_path):
    if b"san_init" in starview.path.read_bytes():
        pytest.skip("a sanitizer ends the program itself")
    rows = "a\n" + numbered("#", 100_000, "\n")
    maps = triples_map("m", ":template 'urn:{a}'", objects=":object " + numbered("#", 50, ", "))
    files = {"mapping.ttl": "PREFIX : <http://w3id.org/rml/> " + maps, "a.csv": rows}
    run = run_capped(["rml", "mapping.ttl", "--threads=1", "-o", "out.nt"], files, megabytes=32)
    assert (run.returncode, run.stderr) == (1, "starview: the system has no more memory to give\n")
    assert not (tmp_path / "out.nt").exists()
