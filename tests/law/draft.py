"""The state of one query while it is being written."""

import itertools
import re
import string
from dataclasses import dataclass, field

from law.configs import PREFIXES
from law.terms import kind, number
from law.world import parts
from support.rdf import XSD, Blank, Iri, Literal, xsd

# Names that could clash with Cypher's keywords or with the translator's own variables.
AWKWARD_VARIABLES = ["match", "0", "é", "n", "N", "r", "n1", "_1", "null", "id", "tag", "rows", "v"]

STRANGERS = [
    Iri("http://example.org/unknown"),
    Iri("http://example.org/Hidden"),
    Iri("http://example.org/node/999999999999999999"),
    Iri("http://example.org/node/0101"),
    Iri("http://example.org/key/01"),
    Iri("http://example.org/%6Eame"),
    Literal("Hidden"),
    Literal("a", language="en"),
    Literal("a"),
    xsd("integer", 1),
    xsd("decimal", 2.5),
    xsd("boolean", "true"),
    xsd("date", "2020-01-01"),
    xsd("dateTime", "2020-01-01T14:00:00+02:00"),
    xsd("dateTime", "2020-01-01T12:00:00"),
]


@dataclass
class Pattern:
    """The inside of a group, with the variables that it may bind."""

    text: str
    variables: list = field(default_factory=list)

    def then(self, text, variables=()):
        return Pattern(f"{self.text}\n{text}", list(dict.fromkeys([*self.variables, *variables])))


def braced(text):
    return "{\n  " + text.strip().replace("\n", "\n  ") + "\n}"


def can_write(term):
    return term is not None and not any(isinstance(part, Blank) for part in parts(term))


class Draft:
    def __init__(self, world, random):
        self.world = world
        self.random = random
        self.usual = self.chance(0.6)  # Written as people write: typed, with fixed predicates
        self.doubts = set()  # Reasons why Oxigraph cannot judge this query
        self.features = set()
        self.path_ends = set()
        awkward = random.sample(AWKWARD_VARIABLES, 6) if self.chance(0.1) else []
        letters = [letter for letter in string.ascii_lowercase if letter not in awkward]
        self._names = itertools.chain(awkward, letters, (f"x{n}" for n in itertools.count()))

    def chance(self, share, if_usual=None):
        return self.random.random() < (if_usual if if_usual is not None and self.usual else share)

    def doubt(self, reason, condition=True):
        if condition:
            self.doubts.add(reason)

    def pick(self, choices):
        return self.random.choice(list(choices))

    def weighted(self, weights):
        return self.random.choices(list(weights), list(weights.values()))[0]

    def some(self, choices, least, most):
        return self.random.sample(choices, min(len(choices), self.random.randint(least, most)))

    def fresh(self):
        return next(self._names)

    def quoted(self, inside):
        return f"<<( {inside} )>>" if self.world.rdf12 else f"<< {inside} >>"

    def write(self, term):
        if isinstance(term, tuple):
            return self.quoted(" ".join(map(self.write, term)))
        if isinstance(term, Iri):
            for prefix, iri in PREFIXES.items():
                if re.fullmatch(re.escape(iri) + "[A-Za-z]+", term.value):
                    return f"{prefix}:{term.value.removeprefix(iri)}"
        elif term == xsd("integer", -(2**63)):
            # Oxigraph reads it bare as a minus before too large a number. It is one token (19.8).
            return f'"{term.value}"^^xsd:integer'
        elif kind(term) == "boolean" or (kind(term), term.datatype) == ("number", XSD + "integer"):
            return term.value
        return re.sub(rf"\^\^<{XSD}(\w+)>$", r"^^xsd:\1", repr(term))

    def near(self, term):
        """A term that is easily taken for `term`, or else some other one."""
        if kind(term) == "number" and abs(number(term)) < 2**53 and self.chance(0.7):
            types = ["double", "decimal", "string"] + (["integer"] if term.value.isdigit() else [])
            return xsd(self.pick(types), term.value.replace("-0", "0"))
        if isinstance(term, Literal) and self.chance(0.3):
            return Literal(term.value, language=self.pick(["", "en"]))
        others = [part for part in self.pick(self.world.triples) if can_write(part)]
        return self.pick(others if self.chance(0.6) else STRANGERS)
