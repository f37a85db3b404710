"""Whether SPARQL's JSON results and Neo4j's typed JSON hold the same answer.

Each value becomes a pair of its kind and what it means, so `1`, `"1"` and `true` all differ. An IRI
stands for its last part, which is a node's id or the name of a label, an edge type or a key.
"""

import datetime
import json
import re
from collections import Counter

from common.session import Disagreement

SEPARATOR = "|"  # Of a GROUP_CONCAT, which stands for a list in Cypher


def fraction(text):
    """An average is a decimal in SPARQL and a float in Cypher, so the last digits may differ."""
    return f"{float(text):.12g}"


# The datatypes of XSD, Neo4j's type, and how to read the text of either.
KINDS = [
    (["string"], "String", str),
    (["integer"], "Integer", int),
    (["decimal", "double"], "Float", fraction),
    (["boolean"], "Boolean", lambda value: value in (True, "true")),
    (["date"], "Date", str),
    (
        ["dateTime"],
        "OffsetDateTime",
        lambda text: datetime.datetime.fromisoformat(text).isoformat(),
    ),
]
OF_XSD = {name: (kind, read) for names, kind, read in KINDS for name in names}
OF_NEO4J = {kind: read for _, kind, read in KINDS}


def last_part(iri):
    return re.split("[/#]", iri)[-1]


def sparql_value(term):
    if term is None:
        return None
    if term["type"] == "uri":
        name = last_part(term["value"])
        return ("Integer", int(name)) if name.isdecimal() else ("String", name)
    if term["type"] != "literal" or "xml:lang" in term:
        return "Term", json.dumps(term)
    datatype = last_part(term.get("datatype", "string"))
    kind, read = OF_XSD.get(datatype, (datatype, str))
    return kind, read(term["value"])


def cypher_value(value):
    kind, content = value["$type"], value["_value"]
    if kind == "Null":
        return None
    if kind == "List":
        return kind, tuple(sorted(item["_value"] for item in content))
    return kind, OF_NEO4J.get(kind, str)(content)


def as_list(value):
    """The parts of a GROUP_CONCAT, which come in no set order. Of no values, it may be unbound."""
    text = str(value[1]) if value else ""
    return "List", tuple(sorted(text.split(SEPARATOR))) if text else ()


def cypher_rows(output):
    reply = json.loads(output)
    if "errors" in reply:
        raise Disagreement(f"the Cypher failed: {reply['errors'][0]['message']}")
    return [tuple(map(cypher_value, row)) for row in reply["data"]["values"]]


def sparql_rows(output, lists):
    """`lists` has the numbers of the columns in which Cypher gives a list."""
    results = json.loads(output)
    names = results["head"]["vars"]
    rows = (
        [sparql_value(row.get(name)) for name in names] for row in results["results"]["bindings"]
    )
    return [tuple(as_list(v) if n in lists else v for n, v in enumerate(row)) for row in rows]


def check(our_output, expected, ordered):
    """Raises Disagreement unless starview's output has the rows that Cypher gave."""
    lists = {n for row in expected for n, value in enumerate(row) if value and value[0] == "List"}
    try:
        rows = sparql_rows(our_output, lists)
    except (ValueError, KeyError) as error:
        raise Disagreement(f"starview's results cannot be read: {error}") from None
    ours, theirs = Counter(rows), Counter(expected)
    if ours != theirs:
        raise Disagreement(
            f"starview gives {len(rows)} rows and Cypher {len(expected)}\n"
            f"  only starview: {list(ours - theirs)[:2]}\n"
            f"  only Cypher:   {list(theirs - ours)[:2]}"
        )
    for number, (our_row, their_row) in enumerate(zip(rows, expected, strict=True), 1):
        if ordered and our_row != their_row:
            raise Disagreement(
                f"the order differs from row {number}\n"
                f"  starview: {our_row}\n"
                f"  Cypher:   {their_row}"
            )
