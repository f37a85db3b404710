"""Tries many worlds and queries, and keeps the score."""

import itertools
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from law import queries
from law.judge import Ways, judge
from law.world import PROLOGUE, Unloadable, World

QUERIES_PER_WORLD = {True: 40, False: 75}  # By whether they are basic graph patterns


@dataclass
class Failure:
    world: World
    number: int
    query: queries.Query
    problems: dict

    def summary(self):
        problems = "".join(f"{pair}: {problem}\n" for pair, problem in self.problems.items())
        return f"world {self.world.seed}, query {self.number}:\n{self.query.text}\n\n{problems}"


@dataclass
class Score:
    is_basic: bool
    queries: int = 0
    by_oxigraph: int = 0
    with_solutions: int = 0  # Of those that Oxigraph judged
    requests: Counter = field(default_factory=Counter)
    models: Counter = field(default_factory=Counter)
    surveys: Counter = field(default_factory=Counter)
    doubts: Counter = field(default_factory=Counter)
    features: Counter = field(default_factory=Counter)
    failures: list = field(default_factory=list)

    def add(self, world, number, query, verdict):
        self.queries += 1
        self.requests[verdict.requests] += 1
        self.models[world.model] += 1
        self.surveys[world.knowledge.state] += 1
        self.doubts.update(sorted(doubt.value for doubt in query.doubts))
        self.features.update(query.features)
        if not query.doubts:
            self.by_oxigraph += 1
            self.with_solutions += verdict.has_solutions
        if verdict.problems:
            self.failures.append(Failure(world, number, query, verdict.problems))

    def __str__(self):
        counted = self.queries - self.requests[None]

        def share(count):
            return f"{count / max(counted, 1):.0%}"

        def listed(counter):
            return ", ".join(f"{name} {count}" for name, count in counter.most_common()) or "none"

        requests = (
            f"  {listed(self.surveys)}\n  with no survey, one request: "
            f"{share(self.requests[1])}, none: {share(self.requests[0])}\n"
        )
        return (
            f"{self.queries} {'basic graph patterns' if self.is_basic else 'queries'}, "
            f"{len(self.failures)} wrong ({listed(self.models)})\n"
            f"{requests if counted else ''}"
            f"  judged by Oxigraph and --data: {self.by_oxigraph}, "
            f"of which {self.with_solutions} have solutions\n"
            f"  judged by --data alone: {listed(self.doubts)}"
        )

    def reproducer(self):
        """All that it takes to repeat the shortest failure."""
        failure = min(self.failures, key=lambda failure: len(failure.query.text))
        options = (
            f"--seed {failure.world.seed} --only {failure.number}" + " --basic" * self.is_basic
        )
        return (
            f"{failure.world}\n{failure.world.ids}\n\n{PROLOGUE}\n{failure.summary()}\n"
            f"Repeat it with: scripts/python -m law {options}"
        )


def run(neo4j, starview, is_basic, seed, count, only=None, ways=Ways.BOTH, on_world=None):
    """Goes through the worlds from `seed` on, until Oxigraph has judged `count` queries.

    With `only`, it tries just the query of that number in the first world.
    """
    score = Score(is_basic)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(3) as pool:
        for world_seed in itertools.count(seed):
            try:
                world = World(world_seed, neo4j, starview, Path(folder))
            except Unloadable:
                continue
            # Where Oxigraph can judge nothing, a few queries will do.
            size = QUERIES_PER_WORLD[is_basic] // (4 if world.loses_terms else 1)
            size *= 8 if ways is Ways.NONE else 1  # Or making worlds would take most of the time
            pending = []
            for number in range(size) if only is None else [only]:
                query = queries.generate(world, number, is_basic)
                pending.append((number, query, pool.submit(judge, world, query, ways)))
            for number, query, verdict in pending:
                score.add(world, number, query, verdict.result())
            if on_world:
                on_world(score)
            if only is not None or score.by_oxigraph >= count:
                return score
