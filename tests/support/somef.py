"""The triples of the SoMEF use case, worked out in a way that owes nothing to starview.

Morph-KGC 2.10.0 puts each rule's part of the JSON in a pandas table, which has two faults here:

- It drops each row that lacks any column of that table, even one that no term map reads. So a
  description without an `originalHeader` is lost, since other descriptions have one.
- It turns a column of whole and other numbers into floats, so `1` becomes "1.0".
"""

import itertools
import json
import re
from collections import defaultdict
from urllib.parse import quote

from support import paths
from support.rdf import RDF, XSD, Iri, Literal, read_graph

MAPPING = paths.DATA / "somef/rml-map-merged.ttl"
REFERENCE = re.compile(r"\{(.*?)\}")


def triples(with_morph_kgc_faults):
    records = json.loads((MAPPING.parent / "merged_json.json").read_text())
    nodes = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value in read_graph(MAPPING):
        nodes[subject][predicate.value.split("#")[-1]].append(value)
    found = set()
    for node in [node for node in nodes.values() if "subjectMap" in node]:
        for rule in _rules(nodes, node):
            for row in _table(records, _references(rule), with_morph_kgc_faults):
                found.add(_fill(rule, row))
    return found


def _rules(nodes, triples_map):
    """Its kinds of triple. A term is a constant, a term map's statements, or another rule."""
    subject_map = nodes[triples_map["subjectMap"][0]]
    pairs = [(Iri(RDF + "type"), name) for name in subject_map.get("class", [])]
    for pair in map(nodes.get, triples_map["predicateObjectMap"]):
        pairs.append((pair["predicate"][0], nodes[pair["objectMap"][0]]))
    quoted = subject_map.get("quotedTriplesMap")
    subjects = _rules(nodes, nodes[quoted[0]]) if quoted else [subject_map]
    return [(subject, *pair) for subject in subjects for pair in pairs]


def _references(term):
    if isinstance(term, tuple):
        return set().union(*map(_references, term))
    if isinstance(term, Iri):
        return set()
    if "reference" in term:
        return {term["reference"][0].value}
    return set(REFERENCE.findall(term["template"][0].value))


def _fill(term, row):
    if isinstance(term, tuple):
        return tuple(_fill(part, row) for part in term)
    if isinstance(term, Iri):
        return term
    if "reference" in term:
        datatype = term["datatype"][0].value if "datatype" in term else XSD + "string"
        return Literal(str(row[term["reference"][0].value]), datatype)
    return Iri(REFERENCE.sub(lambda m: quote(row[m[1]], safe=""), term["template"][0].value))


def _unfold(value, path):
    """A row for each way to take one element from each array."""
    if isinstance(value, list):
        return [row for element in value for row in _unfold(element, path)]
    if not isinstance(value, dict):
        return [{".".join(path): value}]
    members = [_unfold(member, [*path, name]) for name, member in value.items()]
    return [{k: v for row in rows for k, v in row.items()} for rows in itertools.product(*members)]


def _table(records, references, with_faults):
    members = {reference.split(".")[0] for reference in references}
    parts = [{name: record[name] for name in members if name in record} for record in records]
    rows = _unfold(parts, [])
    if with_faults:
        columns = {column for row in rows for column in row}
        floats = {column for row in rows for column in row if isinstance(row[column], float)}
        rows = [
            {column: float(value) if column in floats else value for column, value in row.items()}
            for row in rows
            if all(row.get(column) is not None for column in columns)
        ]
    return [row for row in rows if all(row.get(name) not in (None, "") for name in references)]
