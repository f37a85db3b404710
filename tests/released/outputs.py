"""Compares today's output with a release's, as strictly as its format defines it."""

import csv
import gzip
import io
import json
import re
from collections import Counter
from pathlib import PurePath

import networkx

from support import rdf
from support.compare import assert_same

# The calls keep to this: an IRI with one of Neo4j's ids ends in /node/ID, /edge/ID or #ID.
ID = r"(?:(?<=/node/)|(?<=/edge/)|(?<=#))\d+"
PREFIX = re.compile(r"^(?:@prefix|PREFIX) +(\S+) +(<.*?>)", re.MULTILINE)


def _without_ids(statements):
    """Makes each IRI with an id a blank node, and adds a statement with the rest of the IRI."""
    rests = {}

    def loosen(term):
        if isinstance(term, tuple):
            return tuple(map(loosen, term))
        if isinstance(term, rdf.Iri) and (id := re.search(f"{ID}$", term.value)):
            rests[rdf.Blank(term.value)] = rdf.Literal(term.value[: id.start()])
            return rdf.Blank(term.value)
        return term

    return [*map(loosen, statements), *rests.items()]


def _graph(new, old, extension, rdf12):
    assert_same(*(_without_ids(rdf.parse_graph(text, extension, rdf12)) for text in (new, old)))


def _lines(text):
    return Counter(re.sub(rf"(?<=_:)[\w-]+|{ID}(?=>)", "", text.decode()).split("\n"))


def _statements(new, old, extension, rdf12):
    """Programs read N-Triples with grep and sort too, so each line is spelt as it was."""
    _graph(new, old, extension, rdf12)
    assert _lines(new) == _lines(old)


def keeps_prefixes(new, old):
    assert set(PREFIX.findall(new.decode())) >= set(PREFIX.findall(old.decode()))


def _turtle(new, old, extension, rdf12):
    _graph(new, old, extension, rdf12)
    keeps_prefixes(new, old)


def _more_triples(new, old, *_):
    def triples(text):
        return {line for line in _lines(text) if line}

    assert triples(new) >= triples(old)


def _solutions(new, old, extension, rdf12):
    assert_same(*(rdf.parse_results(text, extension, rdf12) for text in (new, old)))


def _rows(new, old, *_):
    def rows(text):
        return sorted(sorted(row.items()) for row in csv.DictReader(io.StringIO(text.decode(), "")))

    assert rows(new) == rows(old)


def _graphml(new, old, *_):
    def content(text):
        graph = networkx.parse_graphml(text, force_multigraph=True)
        nodes = {id: repr(sorted(data.items())) for id, data in graph.nodes(data=True)}
        edges = [
            (nodes[a], nodes[b], repr(sorted(x.items()))) for a, b, x in graph.edges(data=True)
        ]
        return graph.is_directed(), sorted(nodes.values()), sorted(edges)

    assert content(new) == content(old)


def _has_shape(new, old):
    if isinstance(old, dict):
        return isinstance(new, dict) and all(k in new and _has_shape(new[k], old[k]) for k in old)
    if isinstance(old, list):
        return isinstance(new, list) and all(any(_has_shape(n, o) for n in new) for o in old)
    return type(new) is type(old)


def _shape(new, old, *_):
    assert _has_shape(json.loads(new), json.loads(old)), f"{new}\nlacks the members of\n{old}"


def _bytes(new, old, *_):
    assert new == old


# By the file's name; the first that fits is taken.
COMPARISONS = {
    "*.shape.json": _shape,  # The same members with the same types, and maybe more
    "*.some.nt": _more_triples,
    "*.unordered.*": _solutions,
    "import/*.csv": _rows,
    "*.graphml": _graphml,
    "*.n[tq]": _statements,
    "*.ttl": _turtle,
    "*": _bytes,
}


def assert_reproduced(name, new, old, rdf12=False):
    if name.endswith(".gz"):
        name, new, old = name.removesuffix(".gz"), gzip.decompress(new), gzip.decompress(old)
    compare = next(compare for glob, compare in COMPARISONS.items() if PurePath(name).match(glob))
    compare(new, old, PurePath(name).suffix[1:], rdf12)
