"""What the generator and the judge know of terms: their kinds, and their order."""

import math
import re
from datetime import date
from decimal import Decimal
from fractions import Fraction

from support.compare import DURATION
from support.rdf import XSD, Blank, Iri, Literal

DATE = r"(?P<year>-?\d{4,})-(?P<month>\d\d)-(?P<day>\d\d)"
TIME = r"(?P<hour>\d\d):(?P<minute>\d\d):(?P<second>\d\d(\.\d+)?)"
ZONE = r"(?P<zone>Z|(?P<sign>[+-])(?P<hours>\d\d):(?P<minutes>\d\d))?"
DECIMAL = r"[+-]?(\d+\.?\d*|\.\d+)"
FLOAT = re.compile(rf"{DECIMAL}([eE][+-]?\d+)?|[+-]?INF|NaN")

# For each datatype: its kind, and its lexical space.
DATATYPES = {
    XSD + "string": ("string", re.compile(".*", re.DOTALL)),
    XSD + "boolean": ("boolean", re.compile("true|false")),
    XSD + "integer": ("number", re.compile(r"[+-]?\d+")),
    XSD + "decimal": ("number", re.compile(DECIMAL)),
    XSD + "float": ("number", FLOAT),
    XSD + "double": ("number", FLOAT),
    XSD + "dateTime": ("dateTime", re.compile(f"{DATE}T{TIME}{ZONE}")),
    XSD + "date": ("date", re.compile(DATE + ZONE)),
    XSD + "time": ("time", re.compile(TIME + ZONE)),
    XSD + "duration": ("duration", DURATION),
    XSD + "dayTimeDuration": ("duration", DURATION),
}

# SPARQL 1.1, section 15.1, leaves the order of the kinds of literals open; this is starview's.
ORDER = ["unbound", "blank", "iri", "other", "dateTime", "date", "time", "duration", "string"]
ORDER += ["boolean", "number", "triple"]


def kind(term):
    if not isinstance(term, Literal):
        return {Blank: "blank", Iri: "iri", tuple: "triple"}.get(type(term), "unbound")
    name, lexical_space = DATATYPES.get(term.datatype, ("other", None))
    return name if lexical_space and lexical_space.fullmatch(term.value) else "other"


def is_ill_typed(term):
    return isinstance(term, Literal) and term.datatype in DATATYPES and kind(term) == "other"


def is_float(term):
    return kind(term) == "number" and term.datatype in (XSD + "float", XSD + "double")


def number(term):
    return float(term.value) if is_float(term) else Fraction(Decimal(term.value))


def time_fields(term):
    return DATATYPES[term.datatype][1].fullmatch(term.value).groupdict()


def _instant(term):
    """Seconds on one time line, on which a time without a zone counts as UTC."""
    fields = time_fields(term)
    cycles, year = divmod(int(fields.get("year", 0)), 400)
    day = date(year + 400, int(fields.get("month", 1)), int(fields.get("day", 1))).toordinal()
    offset = int(fields["hours"] or 0) * 60 + int(fields["minutes"] or 0)
    minutes = ((cycles * 146097 + day) * 24 + int(fields.get("hour", 0))) * 60
    minutes += int(fields.get("minute", 0)) + (offset if fields["sign"] == "-" else -offset)
    return minutes * 60 + Fraction(Decimal(fields.get("second", 0)))


def sort_key(term, among_floats=False):
    """A key for ORDER BY, and whether it is sharp: terms with one sharp key are equal in value.

    Terms with one blunt key, such as all blank nodes, may come in any order.
    """
    rank = ORDER.index(kind(term))
    match kind(term):
        case "unbound":
            return (rank,), True
        case "iri" | "string" | "boolean":
            return (rank, term.value), True
        case "dateTime" | "date" | "time":
            return (rank, _instant(term)), True
        case "number" if math.isnan(number(term)):
            return (rank, math.inf, "last"), True
        case "number" if among_floats:  # Promotion makes different numbers equal to one float
            return (rank, float(number(term))), abs(number(term)) < 2**40
        case "number":
            return (rank, number(term)), True
    return (rank,), False


def order_is_open(terms):
    """Whether some of the literals cannot be compared by `<`, which is all that 15.1 goes by."""

    def family(term):
        if kind(term) in ("dateTime", "date", "time"):
            return kind(term), time_fields(term)["zone"] is None
        return term if kind(term) in ("duration", "other") or term.value == "NaN" else kind(term)

    return len({family(term) for term in terms if isinstance(term, Literal)}) > 1


def ties(rows, order):
    """Sorts rows into groups, within each of which any order is right.

    `order` lists pairs of a variable and whether it descends.
    """
    if not order or not rows:
        return [rows] if rows else []
    (name, descending), rest = order[0], order[1:]
    among_floats = any(is_float(row.get(name)) for row in rows)
    groups = {}
    for row in rows:
        groups.setdefault(sort_key(row.get(name), among_floats), []).append(row)
    return [
        tied
        for key, sharp in sorted(groups, reverse=descending)
        for tied in ties(groups[key, sharp], rest if sharp else [])
    ]
