"""Options, help, exit statuses, output files and signals. None of this needs Neo4j."""

import gzip
import os
import pty
import re
import resource
import signal
import subprocess

import pytest

COMMANDS = ["query", "materialize", "serve", "init", "survey", "rml", "load"]
DATA = "PREFIX : <http://example.org/> :a :p 1 . :b :p 2 ."
ALL = "SELECT ?o { ?s ?p ?o } ORDER BY ?o"
ANSWER = "?o\n1\n2\n"
DIGITS = [f"VALUES ?{name} {{ 0 1 2 3 4 5 6 7 8 9 }}" for name in "abcdefghijkl"]
ENDLESS = f"SELECT * {{ {' '.join(DIGITS)} }}"


@pytest.fixture
def query(starview, tmp_path):
    """Runs `query` over a small file, in a folder of its own."""
    (tmp_path / "data.ttl").write_text(DATA)

    def run(*arguments, **options):
        return starview("query", "--data", "data.ttl", *arguments, cwd=tmp_path, **options)

    return run


@pytest.fixture
def endless(starview):
    """Starts a query whose answer never ends."""
    started = []

    def start(*options, **popen):
        arguments = ["query", "--data", os.devnull, ENDLESS, *options]
        started.append(starview.start(*arguments, stderr=subprocess.PIPE, **popen))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.mark.parametrize("command", COMMANDS)
def test_help_fits_a_screen_and_has_an_example(starview, command):
    lines = starview(command, "--help").stdout.splitlines()
    assert len(lines) <= 40
    assert max(map(len, lines)) <= 80
    assert f"starview {command}" in lines[lines.index("Example:") + 1]
    assert starview("help", command).stdout.splitlines() == lines
    assert f"\n  {command} " in starview("--help").stdout


def test_version(starview):
    assert re.fullmatch(r"starview \d+\.\d+\.\d+\n", starview("--version").stdout)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "no command was given"),
        (["qeury"], "did you mean query?"),
        (["frobnicate"], "`starview --help` lists the commands"),
        (["query", "--fromat=json"], "did you mean --format?"),
        (["query", "-z"], "query has no option -z"),
        (["query", "--format"], "--format needs a value"),
        (["query", "--explain=yes"], "--explain takes no value"),
        (["query", "ASK", "{}"], "more than one query"),
        (["query", "ASK {}", "--model", "rdf"], "star, rdf12, reification, singleton"),
        (["query", "ASK {}", "--format", "ttl"], "json, xml, tsv"),
        (["query", "DESCRIBE <a:b>", "--format", "json"], "nt, ttl, nq"),
        (["query", "ASK {}", "-o", "answer.ttl"], "extension of answer.ttl"),
        (["query", "DESCRIBE <a:b>", "-o", "graph.jsonld"], "extension of graph.jsonld"),
        (["query", "ASK {}", "--timeout", "-1"], "--timeout needs a number of seconds"),
        (["query", "ASK {}", "--timeout", "nan"], "--timeout needs a number of seconds"),
        (["query", "ASK {}", "--max-memory", "2 bits"], "--max-memory needs a size"),
        (["query", "ASK {}", "--base", "relative"], "--base needs an absolute IRI"),
        (["query", "ASK {}", "--named-data", "file.ttl"], "an absolute IRI, `=` and a file"),
        (["query", "ASK {}", "--lpg2rdfconfURI=a:b"], "add --config FILE"),
        (["query", "--query", "ASK {}"], "--query takes a file"),
        (["query", "--data", "-"], "both the query and the data"),
        (["query", "ASK {}", "-o", "no/such/folder"], "No such file or directory"),
        (["init", "extra"], "init takes only options"),
        (["load", "-", "--batch-size", "0"], "a whole number from 1 up"),
    ],
)
def test_a_wrong_call_exits_with_2_and_says_why(starview, tmp_path, arguments, message):
    run = starview(*arguments, status=2, cwd=tmp_path)
    assert message in run.stderr
    assert run.stdout == ""
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "arguments",
    [
        ["query", "--pasword=hunter2"],
        ["query", "--pasword", "hunter2"],
        ["query", "-phunter2"],
        ["--password=hunter2", "query"],
        ["query", "ASK {}", "--username", "neo4j", "hunter2"],
    ],
)
def test_a_mistyped_call_does_not_print_the_password(starview, arguments):
    assert "hunter2" not in starview(*arguments, status=2).stderr


def test_other_processes_cannot_read_the_password(endless):
    process = endless("--password=hunter2", stdout=subprocess.PIPE)
    process.stdout.read(1)
    with open(f"/proc/{process.pid}/cmdline", "rb") as arguments:
        assert b"--password=*******" in arguments.read()


def test_a_message_cannot_steer_the_terminal(starview):
    assert "\\u001B[2J" in starview("\x1b[2J", status=2).stderr


def test_the_query_comes_from_an_argument_a_file_or_standard_input(query, tmp_path):
    (tmp_path / "all.rq").write_text(ALL + "\r\n", encoding="utf-16")
    assert query(ALL).stdout == ANSWER
    assert query("--", ALL).stdout == ANSWER
    assert query("--query", "all.rq").stdout == ANSWER
    assert query("--file=all.rq").stdout == ANSWER
    assert query(stdin=ALL).stdout == ANSWER
    assert query("-", stdin=ALL).stdout == ANSWER
    assert "write --query all.rq" in query("all.rq", status=2).stderr


def test_a_syntax_error_shows_its_place(query, tmp_path):
    (tmp_path / "bad.rq").write_text("SELECT *\n{ ?s ?p }")
    assert re.search(
        r"bad\.rq:2:9: .*\n  \{ \?s \?p \}\n {10}\^\n", query("--query=bad.rq", status=2).stderr
    )


def test_base_resolves_relative_iris(query):
    assert query("--base=http://example.org/", "SELECT ?o { <a> <p> ?o }").stdout == "?o\n1\n"


def test_the_prefixes_of_the_configuration_need_no_declaration(query, starview, tmp_path):
    starview("load", "data.ttl", "--dry-run", "--write-config", "view.ttl", cwd=tmp_path)
    assert query("--config", "view.ttl", "SELECT ?o { :b :p ?o }").stdout == "?o\n2\n"


def test_named_data_may_have_equals_signs_in_its_iri_and_its_path(query, tmp_path):
    (tmp_path / "x=y.ttl").write_text(DATA)
    graphs = "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }"
    assert query("--named-data", "http://g/?a=b=x=y.ttl", graphs).stdout == "?g\n<http://g/?a=b>\n"


def test_the_extension_chooses_the_format_unless_format_does(query, tmp_path):
    query(ALL, "-oanswer.csv.gz")
    assert gzip.decompress((tmp_path / "answer.csv.gz").read_bytes()) == b"o\r\n1\r\n2\r\n"
    query(ALL, "--out=answer.csv", "--format=tsv")
    assert (tmp_path / "answer.csv").read_text() == ANSWER
    assert query(ALL, "-o", "/dev/stdout").stdout == ANSWER


def test_a_terminal_gets_a_table(starview):
    controller, terminal = pty.openpty()
    process = starview.start("query", "--data", os.devnull, "SELECT (1 AS ?a) {}", stdout=terminal)
    assert process.wait() == 0
    os.close(terminal)
    assert os.read(controller, 1000).split() == [b"a", b"-", b"1", b"(1", b"row)"]
    os.close(controller)


def test_long_work_shows_progress_on_a_terminal(starview):
    controller, terminal = pty.openpty()
    arguments = ["query", "--data", os.devnull, ENDLESS]
    process = starview.start(*arguments, stdout=subprocess.DEVNULL, stderr=terminal)
    try:
        assert re.match(rb"\r[\d,]+ rows", os.read(controller, 1000))
    finally:
        process.kill()
        process.wait()
        os.close(terminal)
        os.close(controller)


def test_a_closed_pipe_is_an_error(endless):
    process = endless(stdout=subprocess.PIPE)
    process.stdout.read(1)
    process.stdout.close()
    assert process.wait(60) == 1
    assert b"the pipe was closed" in process.stderr.read()
    process.stdout = None


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_write_that_nobody_reads(endless, number):
    process = endless(stdout=subprocess.PIPE)
    process.stdout.read(1)
    process.send_signal(number)
    assert process.wait(60) == 1
    assert b"interrupted" in process.stderr.read()


def limit_file_size():
    resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))


@pytest.mark.parametrize(
    ("options", "prepare", "message"),
    [
        (["--timeout", "100ms"], None, b"timed out after 0.1 s"),
        ([], limit_file_size, b"File too large"),
    ],
)
def test_a_failure_leaves_an_earlier_file_untouched(endless, tmp_path, options, prepare, message):
    (tmp_path / "answer.tsv").write_text("earlier")
    process = endless("-o", tmp_path / "answer.tsv", *options, preexec_fn=prepare)
    assert process.wait(60) == 1
    assert message in process.stderr.read()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_max_memory_bounds_what_a_query_holds(query):
    run = query(f"{ENDLESS} ORDER BY ?a", "--max-memory", "1.5M", status=1)
    assert "1.5 MB of memory allowed" in run.stderr
    assert run.stdout == ""


def test_profile_ends_with_a_line_for_programs(query):
    run = query(ALL, "--profile")
    assert run.stdout == ANSWER
    totals = r"profile: rows=2 requests=0 rows_fetched=0 db_hits=0 seconds=\d+\.\d{3}"
    assert re.fullmatch(totals, run.stderr.splitlines()[-1])


def test_a_query_loads_no_library_that_it_does_not_need(query):
    loaded = query(ALL, env={"LD_DEBUG": "files"}).stderr
    assert "libcurl" in loaded
    assert not re.search("libxml2|libraptor2|libsqlite3|libpq", loaded)


def test_a_library_that_cannot_be_loaded_is_named(query, tmp_path):
    block = r'ASK { FILTER REGEX("a", "\\p{IsBasicLatin}") }'
    loaded = query(block, env={"LD_DEBUG": "files"}).stderr
    (tmp_path / re.search(r"libxml2\.so[.\d]*", loaded)[0]).write_text("not a library")
    failed = query(block, env={"LD_LIBRARY_PATH": str(tmp_path)}, status=1)
    assert "a Unicode block needs libxml2.so" in failed.stderr
