"""starview survey and init: what they print and store, and how they fail."""

import re
import signal
import stat
import subprocess

import pytest

from support import datasets, surveys
from support import proxy as faults
from support.paths import ROOT
from support.serving import wait_until

ANY = "ASK { ?s ?p ?o }"
MANY_LABELS = """CREATE (n:A {k: 1}) WITH n UNWIND range(0, 2000) AS i
    CALL (n, i) { CREATE (:$('L' + i)) }"""


def when(phrase, fault):
    """The fault for the statements that have `phrase`."""
    return lambda exchange: (fault if phrase.encode() in exchange.body else faults.forward)(
        exchange
    )


class TestSurvey:
    def test_names_may_hold_anything_and_are_safe_on_a_terminal(self, view, neo4j):
        name = 'a`\x1b[2J\n"\\\u202e😀'
        quoted = "`" + name.replace("`", "``") + "`"
        neo4j.replace(f"""CREATE INDEX FOR (n:{quoted}) ON n.{quoted};
            CREATE (n:{quoted} {{{quoted}: 1}})-[:{quoted} {{{quoted}: 1}}]->(n)""")
        assert not re.search("[\x00-\x09\x0b-\x1f\u202e]", view("survey").stdout)
        survey = surveys.stored(view)
        assert list(survey.groups[name,].keys) == list(survey.types[name].keys) == [name]

    def test_only_the_owner_may_read_the_file_which_holds_no_secret_or_value(self, view, neo4j):
        neo4j.replace("CREATE ({k: 'sesame'})")
        view("survey", "--password", "sesame")
        view("survey", "--neo4j-token", "sesame")
        assert len(view.surveys()) == 2
        for path in view.surveys():
            assert stat.S_IMODE(path.stat().st_mode) == 0o600
            assert stat.S_IMODE(path.parent.stat().st_mode) == 0o700
            assert "sesame" not in path.name + path.read_text()

    def test_each_server_and_user_has_a_file(self, view, proxied):
        view("survey")
        view("survey", "--database", "neo4j")
        assert len(view.surveys()) == 1
        proxied("survey")
        view("survey", "--username", "ann", "--password", "one")
        view("survey", "--username", "ann", "--password", "two")
        assert len(view.surveys()) == 3

    @pytest.mark.parametrize("setting", ["", "relative"])
    def test_the_cache_is_in_the_home_folder_by_default(self, proxied, tmp_path, setting):
        proxied("survey", env={"XDG_CACHE_HOME": setting, "HOME": str(tmp_path)}, cwd=tmp_path)
        assert len(list(tmp_path.glob(".cache/starview/surveys/*.json"))) == 1

    def test_a_cache_that_cannot_be_written_is_an_error(self, proxied):
        (proxied.cache / "starview").write_text("in the way")
        assert "cannot store the survey in" in proxied("survey", status=1).stderr
        nowhere = {"XDG_CACHE_HOME": "", "HOME": ""}
        assert "set XDG_CACHE_HOME" in proxied("survey", env=nowhere, status=1).stderr
        assert proxied("query", ANY, env=nowhere).stderr == ""

    def test_a_user_who_may_not_list_indexes_gets_a_survey(self, proxied, proxy):
        proxy.fault = when("SHOW ", faults.report(400, "Neo.ClientError.Security.Forbidden"))
        assert "may not list indexes" in proxied("survey").stderr
        survey = surveys.stored(proxied)
        assert survey.bookmark and not survey.knows_indexes

    @pytest.mark.parametrize(
        "write",
        [
            "MATCH (n:A) SET n.name = [1]",
            "MATCH (a:A) CREATE (a)-[:NEW {k: 1}]->(:New), (a)-[:T {since: 2}]->(a)",
            "MATCH (n) DETACH DELETE n",
        ],
    )
    @pytest.mark.parametrize("statements_before", range(1, 6))
    def test_a_write_during_it_leaves_no_bookmark(
        self, proxied, proxy, neo4j, write, statements_before
    ):
        def write_first(exchange):
            neo4j.cypher(write)
            faults.forward(exchange)

        proxy.fault = faults.after(statements_before, faults.at_first(1, write_first))
        assert "changed during the survey" in proxied("survey").stderr
        assert surveys.stored(proxied).bookmark == ""

    @pytest.mark.parametrize("statements_before", range(6))
    @pytest.mark.parametrize(
        "fault",
        [faults.end_without_bookmarks, faults.restate(lambda _: "RETURN 1, [2]")],
        ids=["unfinished", "misshapen"],
    )
    def test_a_bad_reply_leaves_the_stored_one_alone(
        self, proxied, proxy, fault, statements_before
    ):
        proxied("survey")
        [path] = proxied.surveys()
        before = path.stat().st_ino
        proxy.fault = faults.after(statements_before, fault)
        assert proxied("survey", status=1).stdout == ""
        assert [path.stat().st_ino for path in proxied.surveys()] == [before]

    def test_an_interruption_stops_the_statement(self, proxied, proxy, neo4j):
        proxy.fault = faults.after(1, faults.keep_busy)
        with proxied.start("survey", stderr=subprocess.DEVNULL) as process:
            wait_until(lambda: len(proxy.requests) == 2 and neo4j.running_statements())
            process.send_signal(signal.SIGINT)
        assert process.returncode == 1 and not proxied.surveys()
        neo4j.await_idle()

    def test_a_database_past_the_limits_gets_none_but_a_configuration(self, view, neo4j):
        neo4j.replace(MANY_LABELS)
        assert "more than 2000 sets of labels" in view("survey", status=1).stderr
        run = view("init", "--narrow")
        assert "more than 2000 sets of labels" in run.stderr and not view.surveys()
        assert run.stdout == view("init", "--narrow", "--no-survey").stdout


class TestInit:
    def test_it_stores_a_survey_in_silence_and_scans_once(self, proxied, proxy):
        assert proxied("init", "--narrow").stderr == ""
        assert surveys.stored(proxied).bookmark
        assert not any("UNWIND keys AS key" in request["statement"] for request in proxy.requests)

    def test_no_survey(self, proxied):
        proxied("init", "--no-survey")
        assert not list(proxied.cache.iterdir())

    @pytest.mark.parametrize("options", [[], ["--narrow"]])
    def test_the_configuration_is_the_same_without_a_survey(self, view, neo4j, data, options):
        datasets.load_movies(neo4j)
        neo4j.run_script("""
            CREATE (:Z:Movie {title: 1, `é`: 1, Z: 1}), (:A:Z {title: 1}), ({born: 1}),
                (n:Same {k: 1})-[:Same {k: 1}]->(n), (:A {k: 1}), (:A:B {k: 1}), (:Gone {gone: 1});
            MATCH (n:Gone) DELETE n""")
        assert view("init", *options).stdout == view("init", "--no-survey", *options).stdout

    def test_a_cache_that_cannot_be_written_is_a_notice(self, proxied):
        (proxied.cache / "starview").write_text("in the way")
        run = proxied("init")
        assert "cannot store the survey" in run.stderr and "Keys: name, since." in run.stdout

    @pytest.mark.parametrize("is_large", [False, True])
    def test_a_survey_that_takes_too_long_does_not_fail_it(self, proxied, proxy, is_large):
        slow = when("properties(x)", faults.stall(0))
        large = faults.restate(lambda statement: statement.replace("size < 1000000", "false"))
        proxy.fault = lambda e: (large if is_large and b"'small'" in e.body else slow)(e)
        proxied("init", "--no-survey")  # Neo4j plans the other statements
        run = proxied("init", "--timeout", "6")
        assert "without a new survey: timed out" in run.stderr and "Keys: " in run.stdout


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda text: text[:-9], lambda text: text.replace(b"name", b"nome")],
    ids=["empty", "cut", "edited"],
)
def test_a_damaged_file_changes_nothing_for_a_query(proxied, damage):
    proxied("survey")
    [path] = proxied.surveys()
    path.write_bytes(damage(path.read_bytes()))
    query = "SELECT ?name { ?s prop:name ?name }"
    assert len(proxied.select(query, "--config", ROOT / "conf/iris.ttl")) == 2
