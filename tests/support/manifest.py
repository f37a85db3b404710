"""Reads the manifests of the W3C's test suites."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlparse

from support.rdf import RDF, Iri, read_graph


def _local_name(iri):
    return re.split("[#/]", iri.value)[-1]


@dataclass(frozen=True)
class Node:
    """A term in a Turtle file. Properties go by their local names: `test.one("action")`."""

    term: object
    graph: dict
    file: Path

    def all(self, name):
        return [Node(term, self.graph, self.file) for term in self.graph[self.term, name]]

    def one(self, name):
        """The property's first value, or None."""
        return next(iter(self.all(name)), None)

    def items(self, name):
        """The members of the lists that are the property's values."""
        members = []
        for cell in self.all(name):
            while cell.term != Iri(RDF + "nil"):
                members.append(cell.one("first"))
                cell = cell.one("rest")
        return members

    @property
    def value(self):
        return self.term.value

    @property
    def path(self):
        """The file that this IRI names."""
        return Path(unquote(urlparse(self.value).path))

    @property
    def type(self):
        """The local name of its type, such as "QueryEvaluationTest"."""
        return _local_name(self.one("type").term)

    def __str__(self):
        return f"{self.file.parent.name}/{_local_name(self.term)}"


def subjects(path, name):
    """The nodes of a Turtle file that have the property `name`."""
    graph = defaultdict(list)
    for subject, predicate, value in read_graph(path):
        graph[subject, _local_name(predicate)].append(value)
    return [Node(subject, graph, Path(path)) for subject, key in list(graph) if key == name]


def entries(path):
    """The tests of a manifest, and of those that it includes and that are there."""
    tests = [test for node in subjects(path, "entries") for test in node.items("entries")]
    for node in subjects(path, "include"):
        for included in node.items("include"):
            if included.path.exists():
                tests += entries(included.path)
    return tests
