"""Whole queries. Each grows a step at a time, guided by the solutions that it has so far."""

import itertools
from dataclasses import dataclass, field
from random import Random

from law.doubts import Doubt
from law.draft import Draft, Pattern, braced, can_write
from law.expressions import Scope
from law.patterns import Walk, write_matching
from law.terms import order_is_open, ties
from law.world import InvalidTriple, Unsuitable

STARTS = {"basic": 22, "path": 2, "values": 1, "everything": 0.8}
STEPS = {"filter": 10, "optional": 6, "exists": 4, "union": 3, "bind": 3, "values": 2, "minus": 2}
STEPS |= {"path": 4, "subquery": 3, "triples": 1, "nested": 1, "graph": 0.2}
# Section 18.6 does not settle what EXISTS means for the other steps.
STEPS_IN_EXISTS = {"filter": 6, "triples": 2, "exists": 1, "union": 1, "optional": 0.5}


@dataclass
class Query:
    """A query, and how to tell a right answer.

    `whole` gives all the solutions from which `text` may choose, with their sort keys.
    """

    text: str
    whole: str
    columns: list = field(default_factory=list)
    order: list = field(default_factory=list)  # Pairs of a variable of `whole` and "descends"
    offset: int = 0
    limit: int | None = None
    reduced: bool = False
    expected: object = None  # Oxigraph's answer to `whole`
    doubts: set = field(default_factory=set)
    features: set = field(default_factory=set)


def generate(world, number, is_basic):
    random = Random(f"query {world.seed} {number}")
    while True:
        draft = Draft(world, random)
        try:
            query = _basic_query(draft) if is_basic else _Writer(draft).query()
            query.expected = world.ask_oxigraph(query.whole)
        except Unsuitable:
            continue
        draft.doubt(Doubt.SPELLING, world.loses_terms)
        query.doubts, query.features = draft.doubts, draft.features
        return query


def meets_invalid_triple(world, outer, inner):
    """Whether Oxigraph fails on `inner` under a solution of `outer`. EXISTS would hide that."""
    if "<<" in inner or "{|" in inner:
        try:
            world.ask_oxigraph(
                f"SELECT ?none {{ {braced(outer)} LATERAL {braced(inner)} }} LIMIT 5000"
            )
        except InvalidTriple:
            return True
    return False


def _listed(variables):
    return " ".join(f"?{name}" for name in variables)


def _basic_query(draft):
    draft.usual = draft.chance(0.3)
    pattern = Walk(draft, {}).basic(draft.pick([1, 1, 2, 2, 2, 3, 3, 4]))
    draft.world.solutions(pattern.text)
    head = "SELECT *" if pattern.variables else "ASK"
    if pattern.variables and draft.chance(0.3):
        chosen = _listed(draft.some(pattern.variables, 1, 3))
        head = draft.pick([f"SELECT {chosen}", f"SELECT DISTINCT {chosen}", "ASK"])
    text = f"{head} {braced(pattern.text)}"
    return Query(text, text)


class _Writer:
    def __init__(self, draft):
        self.draft = draft
        self.world = draft.world
        self.in_exists = False

    def scope(self, pattern, outer=None):
        """With `outer`, a solution of the enclosing group, its variables can be used too."""
        outer = outer or {}
        rows = self.world.solutions(pattern.text)
        variables = list(dict.fromkeys([*pattern.variables, *outer]))
        return Scope(self.draft, variables, [outer | row for row in rows])

    def some_row(self, pattern):
        return self.draft.pick(self.world.solutions(pattern.text) or [{}])

    def group(self, row, steps, size=None):
        """A group that is likely to have a solution compatible with `row`."""
        draft = self.draft
        start = "basic" if self.in_exists else draft.weighted(STARTS)
        if start == "path":
            pattern = Walk(draft, row).path()
        elif start == "everything" and not row:  # Oxigraph takes too long over their products
            names = [draft.fresh() for _ in range(3)]
            pattern = Pattern(f"{_listed(names)} .", names)
        else:
            pattern = Walk(draft, row).basic(size or draft.pick([1, 1, 1, 2]))
        if start == "values":
            table = self.table(self.scope(pattern))
            pattern = table.then(pattern.text, pattern.variables)
        for _ in range(steps):
            step = draft.weighted(STEPS_IN_EXISTS if self.in_exists else STEPS)
            draft.features.add(step)
            pattern = getattr(self, f"add_{step}")(pattern, row)
        return pattern

    def inner(self, pattern, row=None):
        row = self.some_row(pattern) if row is None else row
        return self.group(row, self.draft.weighted({0: 6, 1: 3, 2: 0.5}))

    def add_triples(self, pattern, _):
        more = Walk(self.draft, self.some_row(pattern)).basic(1)
        return pattern.then(more.text, more.variables)

    def add_path(self, pattern, _):
        path = Walk(self.draft, self.some_row(pattern)).path()
        return pattern.then(path.text, path.variables)

    def add_filter(self, pattern, outer):
        scope = self.scope(pattern, outer if self.draft.chance(0.4) else None)
        return pattern.then(f"FILTER ({scope.condition()})")

    def add_optional(self, pattern, _):
        inner = self.inner(pattern)
        return pattern.then(f"OPTIONAL {braced(inner.text)}", inner.variables)

    def add_minus(self, pattern, _):
        return pattern.then(f"MINUS {braced(self.inner(pattern).text)}")

    def add_nested(self, pattern, _):
        inner = self.inner(pattern)
        return pattern.then(braced(inner.text), inner.variables)

    def add_graph(self, pattern, _):
        inner, name = Walk(self.draft, {}).basic(1), self.draft.fresh()
        return pattern.then(f"OPTIONAL {{ GRAPH ?{name} {braced(inner.text)} }}", [name])

    def add_union(self, pattern, outer):
        draft = self.draft
        row = self.some_row(pattern)
        if draft.chance(0.35):
            sides, pattern = [pattern, self.inner(pattern, row)], Pattern("")
        else:
            first = self.inner(pattern, row)
            sides = [first, self.inner(pattern, self.some_row(first) | row)]
        if draft.chance(0.15):
            sides.append(self.inner(pattern, row))
        text = " UNION ".join(braced(side.text) for side in sides)
        return pattern.then(text, [name for side in sides for name in side.variables])

    def add_exists(self, pattern, _):
        draft = self.draft
        was_in_exists, self.in_exists = self.in_exists, True
        negation, inner = draft.pick(["", "NOT ", "NOT "]), self.inner(pattern)
        test = f"{negation}EXISTS {braced(inner.text)}"
        self.in_exists = was_in_exists
        draft.doubt(
            Doubt.ERROR_IN_EXISTS, meets_invalid_triple(self.world, pattern.text, inner.text)
        )
        if draft.chance(0.1) and not self.in_exists:
            name = draft.fresh()
            return pattern.then(f"BIND ({test} AS ?{name})", [name])
        if draft.chance(0.15):
            return pattern.then(f"FILTER ({self.scope(pattern).condition(0)} || {test})")
        return pattern.then(f"FILTER {test}")

    def add_bind(self, pattern, _):
        name = self.draft.fresh()
        return pattern.then(f"BIND ({self.scope(pattern).value()} AS ?{name})", [name])

    def table(self, scope):
        draft = self.draft
        names = draft.some(scope.variables, 1, 2)

        def cell(term):
            if not can_write(term) or draft.chance(0.1, 0.02):
                return "UNDEF"
            return write_matching(draft, draft.near(term) if draft.chance(0.15) else term)

        rows = [draft.pick(scope.rows or [{}]) for _ in range(draft.pick([0, 1, 2, 2, 3, 3, 4, 5]))]
        rows = [[cell(row.get(name)) for name in names] for row in rows]
        if draft.chance(0.2):
            names.append(draft.fresh())
            rows = [[*row, draft.pick(["1", "2", '"a"', ":shared"])] for row in rows]
        body = " ".join(f"({' '.join(row)})" for row in rows)
        return Pattern(f"VALUES ({_listed(names)}) {{ {body} }}", names)

    def add_values(self, pattern, _):
        table = self.table(self.scope(pattern))
        return pattern.then(table.text, table.variables)

    def add_subquery(self, pattern, _):
        draft = self.draft
        is_around = draft.chance(0.5)
        query = self.select(pattern if is_around else self.inner(pattern), is_top=False)
        if query.order:
            self.check_that_the_cut_is_sharp(query)
        if not is_around:
            return pattern.then(braced(query.text), query.columns)
        return self.add_triples(Pattern(braced(query.text), query.columns), None)

    def check_that_the_cut_is_sharp(self, query):
        """A subquery must not be free to choose its rows, or there is no one right answer."""
        rows = self.world.solutions(braced(query.whole))
        groups = ties(rows, query.order)
        ends = list(itertools.accumulate(map(len, groups)))
        cuts = [query.offset] + ([] if query.limit is None else [query.offset + query.limit])
        for group, end in zip(groups, ends, strict=True):
            if any(end - len(group) < cut < end for cut in cuts) and group != group[:1] * len(
                group
            ):
                raise Unsuitable
        # Oxigraph aborts the process if it finds that its own order is not total.
        if any(order_is_open([row.get(name) for row in rows]) for name, _ in query.order):
            raise Unsuitable

    def grouped(self, pattern):
        """The items of a SELECT by their variables, and the clauses that follow its pattern."""
        draft = self.draft
        draft.features.add("GROUP BY")
        scope = self.scope(pattern)
        keys = draft.some(scope.variables, *draft.pick([(0, 0), (1, 1), (1, 1), (1, 2)]))
        items, conditions = {key: f"?{key}" for key in keys}, [f"?{key}" for key in keys]
        # Oxigraph does not parse GROUP BY (?a AS ?b).
        if draft.chance(0.12) and not (value := scope.value()).startswith("?"):
            name = draft.fresh()
            items[name] = f"?{name}"
            conditions.append(f"({value} AS ?{name})")
        only_counts = draft.chance(0.25)  # Such rows need not all be made
        for _ in range(1 if only_counts else draft.pick([1, 1, 2, 3])):
            name = draft.fresh()
            items[name] = f"({'COUNT(*)' if only_counts else scope.aggregate(keys)} AS ?{name})"
        clauses = f"\nGROUP BY {' '.join(conditions)}" if conditions else ""
        if not conditions and not scope.rows:
            count = f"SELECT (COUNT(*) AS ?count) {braced(pattern.text)}"
            draft.doubt(Doubt.EMPTY_GROUP, not self.world.solutions(count))
        if draft.chance(0.2):
            draft.features.add("HAVING")
            clauses += f"\nHAVING ({scope.aggregate(keys)} {draft.pick('><=')} {draft.pick('123')})"
        return items, clauses

    def projected(self, pattern):
        draft = self.draft
        scope = self.scope(pattern)
        names = scope.variables if draft.chance(0.4) else draft.some(scope.variables, 1, 3)
        items = {name: f"?{name}" for name in names}
        if draft.chance(0.15):
            name = draft.fresh()
            items[name] = f"({scope.value()} AS ?{name})"
        return items

    def select(self, pattern, is_top):
        draft = self.draft
        is_grouped = draft.chance(0.3)
        items, clauses = self.grouped(pattern) if is_grouped else (self.projected(pattern), "")
        modifier = draft.weighted({"": 10, "DISTINCT ": 3, "REDUCED ": 0.3 if is_top else 0})
        query = Query("", "", list(items), reduced=modifier == "REDUCED ")
        body = f"WHERE {braced(pattern.text)}{clauses}"
        query.text = f"SELECT {modifier}{' '.join(items.values())}\n{body}"
        if not query.reduced and draft.chance(0.4):
            hidden = None if is_grouped or modifier else self.scope(pattern)
            self.add_order(query, items, hidden)
        if not query.reduced and draft.chance(0.7 if query.order else 0.08 if is_top else 0):
            self.add_slice(query)
        query.whole = (
            f"SELECT {'' if query.reduced else modifier}{' '.join(items.values())}\n{body}"
        )
        draft.features.add(modifier.strip() or "SELECT")
        return query

    def add_order(self, query, items, scope):
        """With a `scope`, it may sort by what is not selected, which is then added to `items`."""
        draft = self.draft
        draft.features.add("ORDER BY")
        names = draft.some(query.columns, 1, 3)
        if draft.chance(0.5):
            names = list(dict.fromkeys([query.columns[-1], *names]))
        keys = {name: f"?{name}" for name in names}
        if scope and draft.chance(0.3):
            name = draft.fresh()
            key = draft.pick([f"?{scope.some_variable()}", f"({scope.value()})"])
            keys, items[name] = {name: key} | keys, f"({key} AS ?{name})"
        query.order = [(name, draft.chance(0.4)) for name in keys]
        written = [f"DESC({keys[name]})" if down else keys[name] for name, down in query.order]
        query.text += f"\nORDER BY {' '.join(written)}"

    def add_slice(self, query):
        draft = self.draft
        draft.features.add("LIMIT")
        if draft.chance(0.9):
            query.limit = draft.pick([0, 1, 1, 1, 2, 2, 3, 3, 3, 5, 5, 10])
            query.text += f"\nLIMIT {query.limit}"
        if query.limit is None or draft.chance(0.2):
            query.offset = draft.pick([1, 1, 2, 4])
            query.text += f"\nOFFSET {query.offset}"

    def construct(self, pattern):
        draft = self.draft
        variables = [f"?{name}" for name in pattern.variables] or [":shared"]

        def triple(depth):
            ends = [draft.pick([*variables * 3, "_:new", ":shared"]) for _ in range(2)]
            if depth and draft.chance(0.3):
                ends[1 if self.world.rdf12 else draft.pick([0, 1])] = draft.quoted(triple(0))
            return f"{ends[0]} {draft.pick([':a', ':b', ':c', draft.pick(variables)])} {ends[1]}"

        template = " . ".join(triple(1) for _ in range(draft.pick([1, 2])))
        return f"CONSTRUCT {{ {template} }}\nWHERE {braced(pattern.text)}"

    def query(self):
        draft = self.draft
        pattern = self.group({}, draft.pick([0, 1, 1, 1, 2, 2, 3]), draft.pick([1, 1, 2, 2, 3]))
        if not self.world.solutions(pattern.text) and draft.chance(0.6):
            raise Unsuitable
        form = draft.weighted({"SELECT": 40, "ASK": 1.5, "CONSTRUCT": 2, "DESCRIBE": 0.7})
        draft.features.add(form)
        if form == "SELECT":
            return self.select(pattern, is_top=True)
        if form == "CONSTRUCT":
            text = self.construct(pattern)
        elif form == "DESCRIBE":
            draft.doubt(Doubt.LEFT_OPEN)
            text = f"DESCRIBE ?{draft.pick(pattern.variables or 'x')} WHERE {braced(pattern.text)}"
        else:
            text = f"ASK {braced(pattern.text)}"
        return Query(text, text)
