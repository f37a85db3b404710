"""Reads the surveys that the program has stored. src/survey/json.c has their layout."""

import json
from dataclasses import dataclass

TYPES = """null boolean integer float string bytes date time local_time datetime local_datetime
    duration point list map other""".split()  # noqa: SIM905
TRAITS = """list repeats nan negative_zero astral rare_case encoded no_iri offset
    odd_offset""".split()  # noqa: SIM905
INDEX_KINDS = ["range", "text", "point"]


@dataclass
class Key:
    owners: int
    distinct: int
    types: set
    traits: set
    magnitude: int
    values: int


@dataclass
class Nodes:
    count: int
    keys: dict


@dataclass
class Edges:
    count: int
    ends: dict  # The count for each pair of the sources' and the targets' labels
    keys: dict
    has_parallels: bool
    has_loops: bool


class Survey:
    """`groups` has Nodes for each tuple of labels, and `types` has Edges for each type."""

    def __init__(self, path):
        file = json.loads(path.read_bytes())
        bookmark, self.nodes, self.edges, groups, types, indexes, knows = file["survey"]
        self.bookmark = "" if file["outdated"] else bookmark
        self.knows_indexes = knows
        self.groups = {tuple(labels): Nodes(count, _keys(keys)) for labels, count, keys in groups}
        labels = list(self.groups)
        self.types = {
            name: Edges(count, {(labels[a], labels[b]): n for a, b, n in ends}, _keys(keys), *flags)
            for name, count, ends, keys, *flags in types
        }
        self.indexes = [(INDEX_KINDS[kind], *rest) for kind, *rest in indexes]


def _names(names, bits):
    return {name for bit, name in enumerate(names) if bits >> bit & 1}


def _keys(rows):
    return {
        name: Key(owners, distinct, _names(TYPES, types), _names(TRAITS, traits), *rest)
        for name, owners, distinct, types, traits, *rest in rows
    }


def stored(program):
    """The one survey in the program's cache, or None."""
    paths = [path for path in program.surveys() if path.suffix == ".json"]
    assert len(paths) <= 1
    return Survey(paths[0]) if paths else None


def take(program, *options):
    """Runs `starview survey`, and returns what it has stored."""
    program("survey", *options)
    return stored(program)
