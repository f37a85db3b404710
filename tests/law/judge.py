"""Runs one query in every way, and says where the answers differ."""

import re
from collections import Counter
from dataclasses import dataclass, field

from law.terms import ties
from law.world import PROLOGUE
from support import rdf
from support.compare import anonymous, by_value, difference

REQUESTS = re.compile(r"^profile: .*\brequests=(\d+)", re.MULTILINE)


@dataclass
class Verdict:
    has_solutions: bool = False
    requests: int | None = None
    problems: dict = field(default_factory=dict)  # By the pair that was compared


def judge(world, query):
    """Compares with two oracles on the export.

    Oxigraph is independent, but keeps only the values of numbers and times. starview's own
    evaluator over the file keeps terms exactly, and also judges where Oxigraph cannot.
    """
    verdict = Verdict()
    in_memory, _ = _run(world, world.in_memory, query.whole, verdict, "--data")
    pushed, messages = _run(world, world.view.using("--profile"), query.text, verdict, "Neo4j")
    local, _ = _run(world, world.view.using("--no-pushdown"), query.text, verdict, "--no-pushdown")
    if requests := REQUESTS.search(messages):
        verdict.requests = int(requests[1])
    if in_memory is None:
        return verdict
    verdict.has_solutions = bool(in_memory)

    oracles = {"--data": (in_memory, None)}
    if not query.doubts:
        oracles["Oxigraph"] = (query.expected, by_value)
        if problem := difference(_as_set(in_memory), _as_set(query.expected), by_value):
            verdict.problems["--data against Oxigraph"] = problem
    for name, answer in {"Neo4j": pushed, "--no-pushdown": local}.items():
        for oracle, (expected, normalize) in oracles.items():
            if answer is not None and (problem := _check(query, answer, expected, normalize)):
                verdict.problems[f"{name} against {oracle}"] = problem
                break
    return verdict


def _run(world, program, text, verdict, name):
    """The answer, or None if the program failed, and its messages."""
    is_graph = text.startswith(("CONSTRUCT", "DESCRIBE"))
    syntax, parse = ("nt", rdf.parse_graph) if is_graph else ("json", rdf.parse_results)
    try:
        run = program("query", "--format", syntax, "--timeout", "60", stdin=PROLOGUE + text)
        return parse(run.output, syntax, world.rdf12), run.stderr
    except (AssertionError, SyntaxError) as failure:
        verdict.problems[f"{name} failed"] = str(failure)[:3000]
        return None, ""


def _as_set(answer):
    """A graph without its repeated triples. Solutions stay a multiset."""
    is_graph = isinstance(answer, list) and answer and isinstance(answer[0], tuple)
    return list(dict.fromkeys(answer)) if is_graph else answer


def _distinct(rows):
    return list({frozenset(row.items()): row for row in rows}.values())


def _check(query, answer, whole, normalize):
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
