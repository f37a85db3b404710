"""Prints what some seeds of the generated tests try, for test_seeds.py to compare between runs.

Its arguments are the URL of a Neo4j that may be erased, and how many ids to use up before a world.
"""

import json
import sys
import tempfile
from pathlib import Path
from random import Random

from algebra import patterns
from law import ids, queries
from law.world import World
from support import generate_rdf
from support.compare import anonymous
from support.neo4j import Neo4j
from support.program import Starview

# Between them they have all four models, and nodes and edges both blank and named by their ids.
WORLDS = [100, 101, 103, 106]


class UsedNeo4j(Neo4j):
    """Has `used` more ids taken after each clearing, and some of those freed again."""

    def __init__(self, url, used):
        super().__init__(url)
        self.used = used

    def clear(self):
        super().clear()
        self.cypher(ids.USE_UP_IDS, count=self.used)
        self.cypher("MATCH (n) WHERE id(n) % 7 = 0 DETACH DELETE n")


def _query(query):
    answer = query.expected
    if not isinstance(answer, bool):
        answer = sorted(repr(anonymous(row)) for row in answer)
    return [query.text, query.whole, sorted(doubt.name for doubt in query.doubts), answer]


def _world(world):
    asked = [queries.generate(world, number, is_basic=number < 10) for number in range(60)]
    return [str(world), repr(world.triples), *map(_query, asked)]


def _algebra(random):
    graph = patterns.generate_graph(random)
    return [graph, *(patterns.Generator(random).pattern(4).text for _ in range(30))]


def _loaded(random):
    generator = generate_rdf.Generator(random)
    return [generator.text(generator.graph()) for _ in range(10)]


def main(url, used):
    tried, real = {"algebra": _algebra(Random(0)), "load": _loaded(Random(0))}, {}
    with tempfile.TemporaryDirectory() as folder:
        for seed in WORLDS:
            world = World(seed, UsedNeo4j(url, int(used)), Starview(), Path(folder))
            tried[f"world {seed}"] = _world(world)
            real[f"world {seed}"] = [world.ids.nodes, world.ids.edges]
    json.dump({"tried": tried, "ids": real}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
