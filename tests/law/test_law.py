"""The one law, on fixed seeds.

Neo4j plans each new statement for tens of milliseconds, so a run tries only the part
STARVIEW_LAW_SCALE of the queries. Try them all, with a scale of 1, after a change to the planner.
"""

import os

import pytest

from law import queries, trial
from law.judge import fault
from support.rdf import Blank, xsd

SCALE = float(os.environ.get("STARVIEW_LAW_SCALE", 0.15))
FEATURES = {*queries.STEPS, "SELECT", "ASK", "CONSTRUCT", "DISTINCT", "GROUP BY", "HAVING"}
FEATURES |= {"ORDER BY", "LIMIT", "COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT"}
FEATURES |= {"annotation", "quoted pattern", "path {}+", "path {}*", "path {}?", "path !"}


@pytest.fixture
def try_law(neo4j, starview, record_property):
    def run(is_basic, seed, count):
        score = trial.run(neo4j, starview, is_basic, seed, count * SCALE)
        record_property("report", f"The one law: {score}")
        if score.failures:
            pytest.fail(f"{score}\n\n{score.reproducer()}", pytrace=False)
        assert score.with_solutions >= score.by_oxigraph / 2
        assert len(score.models) >= (4 if SCALE >= 1 else 2)
        assert SCALE < 1 or len(score.surveys) == 3
        return score

    return run


def test_basic_graph_patterns_match_as_on_the_export(try_law):
    try_law(is_basic=True, seed=0, count=1000)


def test_queries_over_every_operator_answer_as_on_the_export(try_law):
    score = try_law(is_basic=False, seed=100, count=3000)
    assert SCALE < 1 or FEATURES - set(score.features) == set()


def rows(*pairs):
    return [{"a": xsd("integer", a), "b": Blank(b)} for a, b in pairs]


@pytest.mark.parametrize(
    ("answer", "is_right"),
    [
        (rows((2, "x"), (2, "y")), True),
        (rows((3, "x"), (2, "y")), False),
        (rows((2, "x"), (1, "y")), False),
        (rows((2, "x")), False),
        ([{"a": xsd("double", 2), "b": Blank("x")}, *rows((2, "y"))], False),
    ],
)
def test_the_judge_accepts_only_a_slice_of_the_right_order(answer, is_right):
    query = queries.Query("", "", ["a", "b"], order=[("a", True)], offset=1, limit=2)
    whole = rows((1, "p"), (2, "q"), (3, "r"), (2, "s"), (2, "t"))
    assert (fault(query, answer, whole) is None) == is_right


@pytest.mark.parametrize(
    ("answer", "is_right"),
    [
        (rows((2, "y"), (1, "x"), (1, "y")), True),
        (rows((2, "z"), (1, "x"), (1, "y")), False),
        (rows((2, "y"), (1, "x"), (1, "y"), (1, "y")), False),
    ],
)
def test_the_judge_counts_solutions_and_follows_blank_nodes(answer, is_right):
    whole = rows((1, "p"), (1, "q"), (2, "p"))
    assert (fault(queries.Query("", ""), answer, whole) is None) == is_right
