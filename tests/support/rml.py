"""Writes small mappings and their sources, runs them, and compares the triples."""

import contextlib
import json
import sqlite3

from support import rdf
from support.compare import assert_same

PREFIXES = """@prefix rml: <http://w3id.org/rml/> . @prefix csvw: <http://www.w3.org/ns/csvw#> . \
@prefix : <http://e.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . \
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
"""


def reference(text, more=""):
    return f"[ rml:reference {json.dumps(text, ensure_ascii=False)} ; {more} ]"


def template(text, more=""):
    return f"[ rml:template {json.dumps(text, ensure_ascii=False)} ; {more} ]"


def file(path, iterator=None):
    """A logical source. Its format is the extension's."""
    more = f"rml:iterator {json.dumps(iterator, ensure_ascii=False)}" if iterator else ""
    return f'rml:source "{path}" ; {more}'


def triples_map(name, source, subject, /, **objects):
    """One line of Turtle. `subject` is a term map, or a reference that ends an IRI."""
    if not subject.startswith("["):
        subject = template("http://e.org/{" + subject + "}")
    pairs = "".join(
        f" ; rml:predicateObjectMap [ rml:predicate :{predicate} ; rml:objectMap "
        f"{value if value.startswith('[ ') else reference(value)} ]"
        for predicate, value in objects.items()
    )
    return f":{name} rml:logicalSource [ {source} ] ; rml:subjectMap {subject}{pairs} .\n"


def link(kind, name, *conditions):
    """A "quoted" or "parent" triples map, joined on pairs of a child's and a parent's reference."""
    joins = "".join(
        f' ; rml:joinCondition [ rml:child "{child}" ; rml:parent "{parent}" ]'
        for child, parent in conditions
    )
    return f"[ rml:{kind}TriplesMap :{name}{joins} ]"


def sqlite(path, script):
    """Creates a database, and returns the value for --db."""
    with contextlib.closing(sqlite3.connect(path)) as connection:
        connection.executescript(f"PRAGMA synchronous = OFF; {script}")
    return path


class Workshop:
    """A folder in which mappings are run."""

    def __init__(self, starview, folder):
        self.starview = starview
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run(self, mapping, *options, status=0):
        self.write("mapping.ttl", PREFIXES + mapping)
        return self.starview("rml", "mapping.ttl", *options, cwd=self.folder, status=status)

    def gives(self, mapping, expected, *options):
        """Checks that the statements are those of the TriG `expected`. Returns standard error."""
        run = self.run(mapping, *options)
        assert_same(rdf.parse_graph(run.output, "nq"), rdf.parse_graph(PREFIXES + expected, "trig"))
        return run.stderr

    def refuses(self, mapping, *words, options=(), status=2):
        """Checks that the run fails with a message that holds each of `words`."""
        message = self.run(mapping, *options, status=status).stderr
        for text in words:
            assert text in message
        return message
