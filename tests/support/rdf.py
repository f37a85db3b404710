"""RDF terms as plain values, and readers for them that owe nothing to starview.

pyoxigraph 0.4 reads RDF-star and 0.5 reads RDF 1.2, so each reader takes `rdf12` to choose. Their
parsers keep lexical forms as written; only their stores normalise them.
"""

import functools
import importlib.util
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import pyoxigraph

from support.paths import fetch

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"


@dataclass(frozen=True, repr=False)
class Iri:
    value: str

    def __repr__(self):
        return f"<{self.value}>"


@dataclass(frozen=True, repr=False)
class Blank:
    value: str

    def __repr__(self):
        return f"_:{self.value}"


@dataclass(frozen=True, repr=False)
class Literal:
    value: str
    datatype: str = XSD + "string"
    language: str = ""  # With "--ltr" or "--rtl" if it has a direction

    def __repr__(self):
        text = json.dumps(self.value, ensure_ascii=False)
        if self.language:
            return f"{text}@{self.language}"
        return text if self.datatype == XSD + "string" else f"{text}^^<{self.datatype}>"


def xsd(kind, lexical):
    """For example `xsd("integer", 5)`."""
    return Literal(str(lexical), XSD + kind)


@functools.cache
def oxigraph(rdf12=False):
    """The pyoxigraph module for RDF-star, or the one for RDF 1.2."""
    if not rdf12:
        return pyoxigraph
    start = fetch("pypi", "pyoxigraph==0.5.13") / "pyoxigraph/__init__.py"
    spec = importlib.util.spec_from_file_location("pyoxigraph_rdf12", start)
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def term(native):
    """One of pyoxigraph's terms as ours. A triple, quoted or not, is a tuple of three terms.

    A statement in a named graph has that graph as a fourth.
    """
    match type(native).__name__:
        case "NamedNode":
            return Iri(native.value)
        case "BlankNode":
            return Blank(native.value)
        case "Literal":
            direction = getattr(native, "direction", None)
            language = (native.language or "") + (f"--{direction}" if direction else "")
            return Literal(native.value, native.datatype.value, language)
    return tuple(term(part) for part in native if type(part).__name__ != "DefaultGraph")


def answer(native):
    """One of pyoxigraph's results as a truth value, a list of triples or a list of solutions."""
    match type(native).__name__:
        case "QueryBoolean":
            return bool(native)
        case "QueryTriples":
            return [term(triple) for triple in native]
    names = [variable.value for variable in native.variables]
    return [{name: term(row[name]) for name in names if row[name] is not None} for row in native]


def parse_graph(text, extension="nt", rdf12=False, base=None):
    """The statements of a document in nt, nq, ttl, trig or rdf, as a list."""
    module = oxigraph(rdf12)
    syntax = module.RdfFormat.from_extension(extension)
    return [term(quad) for quad in module.parse(text, syntax, base_iri=base)]


def read_graph(path, rdf12=False, base=None):
    path = Path(path).absolute()
    return parse_graph(path.read_bytes(), path.suffix[1:], rdf12, base or path.as_uri())


def parse_results(text, extension="json", rdf12=False):
    """Results in json (srj), xml (srx) or tsv: a truth value, or a dictionary for each solution."""
    module = oxigraph(rdf12)
    syntax = module.QueryResultsFormat.from_extension(extension)
    return answer(module.parse_query_results(text, syntax))


def read_results(path, rdf12=False):
    return parse_results(Path(path).read_bytes(), Path(path).suffix[1:], rdf12)


def show(item):
    """A term or a quoted triple, as SPARQL-star writes it."""
    return f"<< {' '.join(map(show, item))} >>" if isinstance(item, tuple) else repr(item)
