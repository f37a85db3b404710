"""Runs one query in every way, and says where the answers differ."""

import re
from collections import Counter
from dataclasses import dataclass, field
from enum import Enum, auto
from subprocess import TimeoutExpired

from law import surveys
from law.terms import ties
from law.world import PROLOGUE
from support.compare import anonymous, by_value, difference
from support.proxy import Proxy

CHECK_OF_KEYS = re.compile("^SHOW CONSTRAINTS| AS rule, digits ")


@dataclass
class Verdict:
    has_solutions: bool = False
    requests: int | None = None
    problems: dict = field(default_factory=dict)  # By the pair that was compared


class Ways(Enum):
    """How a query is asked of Neo4j."""

    NONE = auto()
    PUSHDOWN = auto()
    BOTH = auto()  # Also with --no-pushdown


def judge(world, query, ways=Ways.BOTH):
    """Compares with two oracles on the export.

    Oxigraph is independent, but keeps only the values of numbers and times. starview's own
    evaluator over the file keeps terms exactly, and also judges where Oxigraph cannot.
    """
    verdict = Verdict()

    def answer(name, program, text=query.text):
        try:
            is_graph = text.startswith(("CONSTRUCT", "DESCRIBE"))
            return (program.construct if is_graph else program.select)(PROLOGUE + text)
        except (AssertionError, SyntaxError, TimeoutExpired) as failure:
            verdict.problems[f"{name} failed"] = str(failure)[:3000]

    whole = answer("--data", world.in_memory, query.whole)
    if whole is None:
        return verdict
    verdict.has_solutions = bool(whole)
    oracles = {"--data": (whole, None)}
    if not query.doubts:
        oracles["Oxigraph"] = (query.expected, by_value)
        if problem := difference(_as_set(whole), _as_set(query.expected), by_value):
            verdict.problems["--data against Oxigraph"] = problem

    def answer_on_neo4j(name, url, *options):
        with world.knowledge.lent_to(world.view, is_first=len(query.text) % 2) as view:
            program = view.using("--endpoint", url, *options)
            answers[name] = world.ids.fixed(answer(name, program, world.ids.real(query.text)))

    answers = {}
    if ways is not Ways.NONE:
        if world.knowledge.state == surveys.NONE and world.url == world.neo4j.url:
            with Proxy(world.neo4j) as counter:
                answer_on_neo4j("Neo4j", counter.url)
            asked = [request["statement"] for request in counter.requests]
            verdict.requests = sum(not CHECK_OF_KEYS.search(text) for text in asked)
        else:  # A survey belongs to the server's own address
            answer_on_neo4j("Neo4j", world.url)
        if ways is Ways.BOTH:
            answer_on_neo4j("--no-pushdown", world.url, "--no-pushdown")
        if world.knowledge.state == surveys.CURRENT and not world.knowledge.is_still_trusted():
            verdict.problems["the survey"] = "it was taken for outdated"
    elif query.text != query.whole:
        answers["--data"] = answer("--data", world.in_memory)

    for name, given in answers.items():
        for oracle, (expected, normalize) in oracles.items():
            if given is not None and (problem := fault(query, given, expected, normalize)):
                verdict.problems[f"{name} against {oracle}"] = problem
                break
    return verdict


def _as_set(answer):
    """A graph without its repeated triples. Solutions stay a multiset."""
    is_graph = isinstance(answer, list) and answer and isinstance(answer[0], tuple)
    return list(dict.fromkeys(answer)) if is_graph else answer


def _distinct(rows):
    return list({frozenset(row.items()): row for row in rows}.values())


def fault(query, answer, whole, normalize=None):
    """What is wrong with an answer to `query.text`, given the answer to `query.whole`."""
    if query.reduced:
        too_many = len(answer) > len(whole) and "REDUCED added solutions"
        return too_many or difference(_distinct(answer), _distinct(whole), normalize)
    if query.limit is None and not query.offset:
        selected = [_selected(query, row) for row in whole] if query.order else whole
        if problem := difference(_as_set(answer), _as_set(selected), normalize):
            return problem
        if not query.order:
            return None
    return _check_slice(query, answer, whole, normalize)


def _selected(query, row):
    return {name: row[name] for name in query.columns if name in row}


def _check_slice(query, answer, whole, normalize):
    """Each position must hold a solution from the group of ties that covers it."""
    places = []
    for group in ties(whole, query.order):
        unused = Counter(anonymous(_selected(query, row), normalize) for row in group)
        places += [unused] * len(group)
    places = places[query.offset :][: query.limit]
    if len(answer) != len(places):
        return f"got {len(answer)} rows, expected {len(places)}"
    for position, (row, unused) in enumerate(zip(answer, places, strict=True)):
        key = anonymous(row, normalize)
        if not unused[key]:
            return f"row {position} is {key}\n  expected one of {list(+unused)[:5]}"
        unused[key] -= 1
    return None
