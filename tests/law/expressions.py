"""Expressions and aggregates that suit the values which the variables have."""

import math
import re

from law.doubts import Doubt
from law.draft import STRANGERS, can_write
from law.patterns import write_matching
from law.terms import is_float, is_ill_typed, kind, number, order_is_open, sort_key
from support.rdf import RDF, XSD, Literal, xsd

COMPARISONS = {"=": 3, "!=": 2, "<": 2, "<=": 1, ">": 2, ">=": 2}

# Forms by the kind of their result. {kind} is an operand, and {spelt} a variable whose lexical form
# matters. A form is chosen if some variable suits its first operand.
FORMS = {
    "boolean": [
        *["BOUND({variable})", "!BOUND({variable})", "isIRI({any})", "isBlank({any})"],
        *["isLiteral({any})", "isNumeric({any})", "isTRIPLE({any})", "{variable}"],
        *["CONTAINS({string}, {string})", "STRSTARTS({string}, {string})"],
        *["STRENDS({string}, {string})", "REGEX({string}, {regex})"],
        *['REGEX({string}, {regex}, "i")', "(LCASE({string}) = {string})"],
        *["({number} < {number})", "({number} = {number})", "({number} >= {number})"],
        *["({string} < {string})", "({string} != {string})", "sameTerm({variable}, {variable})"],
        *["(DATATYPE({any}) = {datatype})", 'LANGMATCHES(LANG({any}), "en")'],
        *["xsd:boolean({any})", "CONTAINS(STR({spelt}), {string})"],
        *["(STR({spelt}) = {word})", "STRSTARTS(STR({spelt}), {word})"],
        *["({number} / {number} >= {number})", "({number} * 0.5 < {number})"],
    ],
    "number": [
        *["({number} + {number})", "({number} - {number})", "({number} * {number})"] * 2,
        *["({number} / {number})", "(-({number}))", "ABS({number})", "ROUND({number})"],
        *["CEIL({number})", "FLOOR({number})", "STRLEN({string})", "COALESCE({number}, 0)"],
        *["YEAR({dateTime})", "MONTH({dateTime})", "DAY({dateTime})", "HOURS({dateTime})"],
        *["MINUTES({dateTime})", "SECONDS({dateTime})", "YEAR({date})", "MONTH({date})"],
        *["xsd:integer({any})", "xsd:double({any})", "IF({boolean}, {number}, {number})"],
    ],
    "string": [
        *["STR({spelt})", "UCASE({string})", "LCASE({string})", "CONCAT({string}, {string})"],
        *["SUBSTR({string}, 2)", "SUBSTR({string}, 1, 2)", "STRBEFORE({string}, {string})"],
        *["STRAFTER({string}, {string})", 'REPLACE({string}, "[ab]", "<$0>")', "LANG({any})"],
        *["ENCODE_FOR_URI({string})", "MD5({string})", "SHA256({string})", "TZ({dateTime})"],
        *['COALESCE({string}, "none")', 'IF({boolean}, "yes", "no")'],
    ],
    "any": [
        *["COALESCE({variable}, {any})", "IF({boolean}, {any}, {any})", "DATATYPE({any})"],
        *["SUBJECT({triple})", "PREDICATE({triple})", "OBJECT({triple})"] * 2,
        *["TRIPLE({iri}, :shared, {any})", 'STRLANG({string}, "en")', "STRDT({string}, :unit)"],
        *["IRI(STR({iri}))", "TIMEZONE({dateTime})", "xsd:date({dateTime})"],
    ],
}
CONSTANTS = {
    "number": ["0", "1", "2", "2", "3", "10", "-1", "2.5", "0.5", '"2"^^xsd:double', "1999"],
    "string": ['"a"', '"a"', '"b"', '"A"', '""', '"ab"', '"é"', '" "', '"1"', '"a"@en'],
    "regex": ['"a"', '"^a"', '"b$"', '"a$"', '"^.$"', '"a.b"', '"[A-Z]"', '"^(a|b)+$"', '"^a.*"']
    + [r'"^\\d+$"', r'"^\\w\\s?[\\w]"'],
    "word": ['"Abc"', '"Alice Smith"', '"Al"', '"AQI="', '"true"', '"P1D"', '"http"', '"1"'],
    "datatype": ["xsd:integer", "xsd:double", "xsd:string", "xsd:date", "xsd:dateTime"],
}
OPERAND = re.compile(r"\{(\w+)\}")


class Scope:
    """Writes expressions over `variables`, whose solutions are `rows`."""

    def __init__(self, draft, variables, rows):
        self.draft = draft
        self.rows = rows
        self.variables = variables or [draft.fresh()]
        self.columns = {name: [row.get(name) for row in rows] for name in self.variables}
        self.kinds = {name: set(map(kind, column)) for name, column in self.columns.items()}

    def having(self, wanted):
        """The variables that have a value of this kind somewhere."""
        if wanted in ("any", "variable", "spelt", "boolean"):
            return self.variables
        return [name for name in self.variables if wanted in self.kinds[name]]

    def some_variable(self):
        """Mostly one for a property's value, since those are what people compute with."""
        valued = [n for n in self.variables if self.kinds[n] - {"iri", "blank", "unbound"}]
        return self.draft.pick(valued if valued and self.draft.chance(0.8) else self.variables)

    def some_value(self, name):
        values = [term for term in self.columns[name] if can_write(term)]
        return self.draft.pick(values or STRANGERS)

    def use(self, name):
        draft = self.draft
        literals = {term for term in self.columns[name] if isinstance(term, Literal)}
        draft.doubt(Doubt.ILL_TYPED, any(map(is_ill_typed, literals)))
        draft.doubt(Doubt.NAN, xsd("double", "NaN") in literals)
        draft.doubt(Doubt.PATH_FROM_LITERAL, literals and name in draft.path_ends)
        return f"?{name}"

    def condition(self, depth=2):
        draft = self.draft
        form = draft.weighted({"compare": 9, "pair": 2, "in": 1.5, "call": 5, "logic": 2 * depth})
        if form == "logic":
            logic = draft.pick(["({} && {})", "({} && {})", "({} || {})", "({} || {})", "(!({}))"])
            return logic.format(self.condition(depth - 1), self.condition(depth - 1))
        if form == "call":
            return self.call("boolean", depth)
        name = self.some_variable()
        if form == "in":
            members = [self.constant(name) for _ in range(draft.pick([0, 1, 2, 2, 3, 3]))]
            draft.doubt(Doubt.EMPTY_LIST, not members)
            return f"({self.use(name)} {draft.pick(['IN', 'NOT IN'])} ({', '.join(members)}))"
        peers = [n for n in self.variables if n != name and self.kinds[n] & self.kinds[name]]
        other = self.use(draft.pick(peers)) if form == "pair" and peers else self.constant(name)
        operator = draft.weighted(COMPARISONS)
        if self.kinds[name] <= {"iri", "blank", "triple"} and draft.chance(0.9):
            operator = draft.pick(["=", "!="])
        draft.doubt(Doubt.BOOLEAN_ORDER, operator[0] in "<>" and "boolean" in self.kinds[name])
        operands = [self.use(name), other][:: -1 if draft.chance(0.15) else 1]
        return f"({operands[0]} {operator} {operands[1]})"

    def constant(self, name):
        term = self.some_value(name)
        return self.draft.write(self.draft.near(term) if self.draft.chance(0.3, 0.15) else term)

    def value(self):
        """An expression for BIND, SELECT, GROUP BY or ORDER BY."""
        wanted = self.draft.weighted({"number": 4, "string": 3, "any": 2, "boolean": 2, "plain": 1})
        if wanted == "plain":
            name = self.some_variable()
            return self.draft.pick([f"?{name}", write_matching(self.draft, self.some_value(name))])
        return self.condition(1) if wanted == "boolean" else self.call(wanted, 1)

    def call(self, wanted, depth):
        suited = [form for form in FORMS[wanted] if self.having(OPERAND.search(form)[1])]
        form = self.draft.pick(suited if self.draft.chance(0.95) else FORMS[wanted])
        self.draft.features.add(form)
        first = OPERAND.search(form).start()
        text = OPERAND.sub(lambda at: self.operand(at[1], depth - 1, at.start() == first), form)
        terms = [term for name in re.findall(r"\?(\w+)", text) for term in self.columns[name]]
        datatypes = {term.datatype for term in terms if isinstance(term, Literal)}
        if form == "{variable}":
            is_long = any(isinstance(t, Literal) and len(t.value.encode()) > 15 for t in terms)
            self.draft.doubt(Doubt.TRUTH_OF_TEXT, is_long or RDF + "langString" in datatypes)
        if "ROUND" in form:
            values = [term.value for term in terms if isinstance(term, Literal)]
            self.draft.doubt(Doubt.HALF, any(re.fullmatch(r"-.*\.5", value) for value in values))
        if " * " in form or " / " in form:
            ends = {xsd("double", text) for text in ("0", "-0", "INF", "-INF")}
            self.draft.doubt(Doubt.NAN, not ends.isdisjoint(terms))  # As 0 / 0 or 0 * INF
            has_decimal = re.search(r"\d\.\d|SECONDS", text) or text.count("/") > form.count("/")
            self.draft.doubt(Doubt.ARITHMETIC, has_decimal or XSD + "decimal" in datatypes)
        return text

    def operand(self, wanted, depth, is_first):
        draft = self.draft
        if wanted == "boolean":
            return self.condition(0) if depth >= 0 else f"BOUND(?{self.some_variable()})"
        if wanted in FORMS and depth >= 0 and draft.chance(0.2):
            return self.call(wanted, depth)
        if wanted in CONSTANTS and (wanted not in FORMS or not is_first and draft.chance(0.7)):
            return draft.pick(CONSTANTS[wanted])
        suited = self.having(wanted)
        if suited == self.variables or not suited or draft.chance(0.1, 0.02):
            suited = [self.some_variable()]
        name = draft.pick(suited)
        if wanted == "spelt" and not all(map(self.is_spelt_alike, self.columns[name])):
            draft.doubt(Doubt.SPELLING)
        return self.use(name)

    def is_spelt_alike(self, term):
        """Whether starview and Oxigraph surely give this term the same lexical form."""
        world = self.draft.world
        if not isinstance(term, Literal) or term.datatype in (XSD + "string", XSD + "integer"):
            return term not in world.respelled
        return term in world.literals and term not in world.respelled

    def aggregate(self, keys):
        """An aggregate whose value does not depend on the order of the rows in a group."""
        draft = self.draft
        function = draft.weighted(
            {"COUNT": 6, "SUM": 3, "AVG": 2, "MIN": 2, "MAX": 2, "SAMPLE": 1, "GROUP_CONCAT": 1}
        )
        wanted = {"SUM": "number", "AVG": "number", "GROUP_CONCAT": "string"}.get(function)
        name = draft.pick(self.having(wanted) or self.variables) if wanted else self.some_variable()
        terms = [term for term in self.columns[name] if term is not None]
        is_settled = {
            "SUM": self.adds_in_any_order,
            "AVG": self.adds_in_any_order,
            "MIN": self.has_no_ties,
            "MAX": self.has_no_ties,
            "SAMPLE": lambda _: self.follows_from(keys, name),
        }
        if function in is_settled and not is_settled[function](terms):
            function = "COUNT"
        draft.features.add(function)
        distinct = "DISTINCT " if draft.chance(0.25) else ""
        if function == "COUNT":
            counted = distinct + draft.pick(["*", f"?{draft.pick(self.variables)}"])
            hides = draft.features & {"blank node", "path", "annotation"}
            draft.doubt(Doubt.HIDDEN_VARIABLES, counted == "DISTINCT *" and hides)
            return f"COUNT({counted})"
        if function == "GROUP_CONCAT":
            separator = draft.pick(["", '; SEPARATOR=", "'])
            return f"STRLEN(GROUP_CONCAT({distinct}?{name}{separator}))"
        return f"{function}({distinct}{self.use(name)})"

    def adds_in_any_order(self, terms):
        numbers = [number(term) for term in terms if kind(term) == "number"]
        if any(map(is_float, terms)):
            return all(
                not math.isfinite(x) or (abs(x) < 2**30 and x * 64 % 1 == 0) for x in numbers
            )
        if sum(map(abs, numbers)) >= 2**63:
            self.draft.doubt(Doubt.ARITHMETIC)
        return True

    def has_no_ties(self, terms):
        among_floats = any(map(is_float, terms))
        keys = {sort_key(term, among_floats)[0] for term in terms}
        if len(keys) < len(set(terms)):
            return False
        if order_is_open(terms):
            self.draft.doubt(Doubt.LEFT_OPEN)
        return True

    def follows_from(self, keys, name):
        groups = {tuple(row.get(key) for key in keys) for row in self.rows}
        return len(groups) == len({tuple(row.get(n) for n in [*keys, name]) for row in self.rows})
