"""Compares graphs and solutions as multisets, up to the names of their blank nodes."""

import math
import re
import struct
from collections import Counter, defaultdict
from decimal import Decimal

from support.rdf import XSD, Blank, Literal, show

INTEGER_TYPES = {"integer", "long", "int", "short", "byte", "positiveInteger", "negativeInteger"}
INTEGER_TYPES |= {"nonNegativeInteger", "nonPositiveInteger"}
INTEGER_TYPES |= {"unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"}
DURATION = re.compile(
    r"(-?)P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?"
)


def by_value(literal):
    """One spelling for all literals of a datatype that have the same value.

    Integer types count as one datatype, and so do durations. Times keep their offsets.
    """
    kind, text = literal.datatype.removeprefix(XSD), literal.value
    try:
        if kind in INTEGER_TYPES:
            kind, text = "integer", str(int(text))
        elif kind == "decimal":
            text = _plain(Decimal(text))
        elif kind == "double":
            text = repr(float(text))
        elif kind == "float" and math.isfinite(float(text)):
            text = repr(struct.unpack("f", struct.pack("f", float(text)))[0])
        elif kind == "boolean":
            text = {"1": "true", "0": "false"}.get(text, text)
        elif kind in ("dateTime", "date", "time"):
            text = re.sub(r"[+-]00:00$", "Z", text)
            text = re.sub(r"\.\d+", lambda digits: digits[0].rstrip("0").rstrip("."), text)
        elif kind.lower().endswith("duration") and (parts := DURATION.fullmatch(text)):
            kind, text = "duration", _duration(*parts.groups("0"))
        else:
            return literal
    except (ValueError, ArithmeticError):
        return literal
    return Literal(text, XSD + kind) if literal.datatype.startswith(XSD) else literal


def _plain(number):
    text = f"{number:f}" if number else "0"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _duration(sign, years, months, days, hours, minutes, seconds):
    months = int(years) * 12 + int(months)
    seconds = ((int(days) * 24 + int(hours)) * 60 + int(minutes)) * 60 + Decimal(seconds)
    return f"{sign if months or seconds else ''}P{months}MT{_plain(seconds)}S"


def difference(actual, expected, normalize=None, ordered=False):
    """Says how two answers differ, or returns None if they are the same.

    An answer is a truth value, or a list of statements (tuples) or of solutions (dictionaries).
    `normalize`, such as `by_value`, is applied to each literal first.
    """
    if isinstance(actual, bool) or isinstance(expected, bool):
        return None if actual is expected else f"got {actual}, expected {expected}"
    ours, theirs = (_rows(answer, normalize, ordered) for answer in (actual, expected))
    if Counter(ours) == Counter(theirs) or _isomorphic(ours, theirs):
        return None
    lines = [f"got {len(ours)} rows, expected {len(theirs)}"]
    ours, theirs = (Counter(_rename(row, _nameless) for row in rows) for rows in (ours, theirs))
    for title, rows in (("unexpected", ours - theirs), ("missing", theirs - ours)):
        lines += [f"  {title} ({n}x): {_describe(row)}" for row, n in rows.most_common(8)]
    return "\n".join(lines if ours != theirs else [*lines, "  blank nodes are linked differently"])


def assert_same(actual, expected, normalize=None, ordered=False):
    problem = difference(actual, expected, normalize, ordered)
    assert problem is None, problem


def anonymous(row, normalize=None):
    """A statement or a solution as a hashable value in which all blank nodes are alike."""
    return _rename(_rows([row], normalize, ordered=False)[0], _nameless)


def _rows(answer, normalize, ordered):
    """Each statement or solution as a tuple; variables and positions become items of it."""
    rows = []
    for position, row in enumerate(answer):
        if isinstance(row, dict):
            row = tuple(item for name in sorted(row) for item in (f"?{name}", row[name]))
        if normalize:
            row = _replace(row, Literal, normalize)
        rows.append((f"#{position}", *row) if ordered else row)
    return rows


def _describe(row):
    return " ".join(item if isinstance(item, str) else show(item) for item in row)


def _replace(item, kind, replacement):
    if isinstance(item, tuple):
        return tuple(_replace(part, kind, replacement) for part in item)
    return replacement(item) if isinstance(item, kind) else item


def _rename(row, name):
    return _replace(row, Blank, name)


def _nameless(_):
    return Blank("")


def _blanks(item):
    if isinstance(item, tuple):
        return {blank for part in item for blank in _blanks(part)}
    return {item} if isinstance(item, Blank) else set()


class _Side:
    """The rows of one answer, indexed by their blank nodes."""

    def __init__(self, rows):
        self.rows = rows
        self.rows_of = defaultdict(list)
        for row in rows:
            for blank in _blanks(row):
                self.rows_of[blank].append(row)

    def refine(self, colours):
        """Colours each blank node by its surroundings, until that tells no more of them apart."""
        while True:
            refined = {blank: self._surroundings(blank, colours) for blank in colours}
            if len(set(refined.values())) == len(set(colours.values())):
                return refined
            colours = refined

    def _surroundings(self, blank, colours):
        def name(other):
            return "self" if other == blank else colours[other]

        rows = sorted(hash(_rename(row, name)) for row in self.rows_of[blank])
        return hash((colours[blank], *rows))

    def painted(self, colours):
        return Counter(_rename(row, colours.get) for row in self.rows)


def _isomorphic(left_rows, right_rows):
    left, right = _Side(left_rows), _Side(right_rows)
    return _match(left, dict.fromkeys(left.rows_of, 0), right, dict.fromkeys(right.rows_of, 0))


def _match(left, left_colours, right, right_colours):
    """Looks for a one-to-one renaming that keeps the colours, trying each way to break a tie."""
    left_colours, right_colours = left.refine(left_colours), right.refine(right_colours)
    sizes = Counter(left_colours.values())
    if sizes != Counter(right_colours.values()):
        return False
    if left.painted(left_colours) != right.painted(right_colours):
        return False
    # Tied nodes are often interchangeable, so that any pairing will do.
    if left.painted(_numbered(left_colours)) == right.painted(_numbered(right_colours)):
        return True
    chosen = next(blank for blank, colour in left_colours.items() if sizes[colour] > 1)
    mark = hash((left_colours[chosen], "chosen"))
    return any(
        _match(left, left_colours | {chosen: mark}, right, right_colours | {candidate: mark})
        for candidate, colour in right_colours.items()
        if colour == left_colours[chosen]
    )


def _numbered(colours):
    seen = Counter()
    numbered = {}
    for blank, colour in colours.items():
        seen[colour] += 1
        numbered[blank] = (colour, seen[colour])
    return numbered
