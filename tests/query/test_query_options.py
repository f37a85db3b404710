"""The options of `query` that concern Neo4j, and those of HeFQUIN-PGConnector."""

import json
import re

import pytest

QUERY = """PREFIX p: <http://example.org/property/> PREFIX r: <http://example.org/relationship/>
SELECT ?since { ?a p:name "Ann" ; r:KNOWS ?b {| p:since ?since |} }"""
ANSWER = "?since\n2020\n"


@pytest.fixture(scope="module", autouse=True)
def graph(neo4j):
    neo4j.replace("CREATE ({name: 'Ann'})-[:KNOWS {since: 2020}]->({name: 'Bob'})")


def totals(run):
    line = run.stderr.splitlines()[-1]
    return {name: float(value) for name, value in re.findall(r"(\w+)=([\d.]+)", line)}


def test_the_environment_names_the_server_unless_an_option_does(starview, view, neo4j):
    assert starview("query", QUERY, env={"NEO4J_URI": neo4j.url}).stdout == ANSWER
    wrong = {"NEO4J_DATABASE": "missing"}
    assert "missing" in view("query", QUERY, env=wrong, status=None).stderr
    assert view("query", QUERY, "--database", "neo4j", env=wrong).stdout == ANSWER


def test_explain_prints_the_cypher_and_sends_nothing(view):
    plan = view("query", QUERY, "--explain", "--database", "missing").stdout
    assert "MATCH" in plan
    assert "KNOWS" in plan


def test_profile_counts_the_work_in_neo4j(view):
    run = view("query", QUERY, "--profile")
    assert run.stdout == ANSWER
    assert "MATCH" in run.stderr
    assert totals(run)["rows"] == totals(run)["requests"] == totals(run)["rows_fetched"] == 1
    assert totals(run)["db_hits"] > 0


def test_explain_with_profile_runs_but_prints_the_plan_in_place_of_the_answer(view):
    run = view("query", QUERY, "--explain", "--profile")
    assert "MATCH" in run.stdout
    assert "2020" not in run.stdout
    assert totals(run)["rows"] == 1


def test_without_pushdown_a_filter_stays_local_and_the_answer_is_the_same(view):
    text = 'SELECT ?n { [] <http://example.org/property/name> ?n FILTER STRSTARTS(?n, "A") }'
    pushed, local = (view("query", text, "--profile", *flag) for flag in ([], ["--no-pushdown"]))
    assert pushed.stdout == local.stdout == '?n\n"Ann"\n'
    assert not re.search(r"^ *Filter", pushed.stderr, re.MULTILINE)
    assert re.search(r"^ *Filter", local.stderr, re.MULTILINE)


def test_named_data_stands_beside_neo4j_only_with_endpoint(starview, view, neo4j, tmp_path):
    (tmp_path / "ages.ttl").write_text('<a:ann> <a:name> "Ann" ; <a:age> 30 .')
    named = ["--named-data", f"a:ages={tmp_path / 'ages.ttl'}"]
    join = """SELECT ?age { ?n <http://example.org/property/name> ?name
                            GRAPH <a:ages> { [] <a:name> ?name ; <a:age> ?age } }"""
    assert view("query", join, *named).stdout == "?age\n30\n"
    alone = starview("query", join, *named, env={"NEO4J_URI": neo4j.url})
    assert alone.stdout == "?age\n"
    assert "the default graph is empty" in alone.stderr


def test_a_call_of_hefquin_pgconnector_works_unchanged(starview, neo4j, tmp_path):
    (tmp_path / "query.rq").write_text(QUERY)
    run = starview(
        "query",
        f"--query={tmp_path / 'query.rq'}",
        f"--endpoint={neo4j.url}/db/neo4j/tx/commit",
        "--results=JSON",
        "--naive",
        "--disableVariableReplacement",
        "--disablePathMerging",
        "--printCypherQuery",
        "--time",
    )
    assert json.loads(run.stdout)["results"]["bindings"][0]["since"]["value"] == "2020"
    assert "MATCH" in run.stderr
    assert re.search(r"^Time: [\d.]+ sec$", run.stderr, re.MULTILINE)


def test_without_an_answer_the_cypher_is_the_result(view):
    for flags in (["--skipExecution", "--database=missing"], ["--suppressResultPrintout"]):
        assert view("query", QUERY, *flags).stdout == ""
        assert "MATCH" in view("query", QUERY, "--printCypherQuery", *flags).stdout
    view("query", QUERY, "--suppressResultPrintout", "--database=missing", status=1)
