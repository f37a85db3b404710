"""Graph patterns and expressions (sections 18.5 and 18.6)."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from algebra import paths
from algebra.paths import PREDICATES

NODES = [":a", ":b", ":c", ":d"]
TERMS = [*NODES, *NODES, "1", ":foreign"]
VARIABLES = ["?w", "?x", "?y", "?z"]


def show(term):
    return f"<< {' '.join(map(show, term))} >>" if isinstance(term, tuple) else term


def generate_graph(random):
    def triple():
        return random.choice(NODES), random.choice(PREDICATES), random.choice([*NODES, "1"])

    plain = [triple() for _ in range(8)]
    quoting = [(random.choice(plain), *triple()[1:]), (*triple()[:2], triple())]
    return list(dict.fromkeys(plain + quoting))


@dataclass(frozen=True)
class Scope:
    graph: list
    named: dict
    outer: dict = field(default_factory=dict)  # What EXISTS has substituted


@dataclass
class Pattern:
    text: str  # What stands between braces
    solve: Callable  # Scope -> solutions, without the substituted variables
    variables: set


@dataclass
class Expression:
    text: str
    value: Callable  # (Scope, solution) -> a term, or None for an error


def _compatible(a, b):
    return all(b.get(name, term) == term for name, term in a.items())


def _join(left, right):
    return [a | b for a in left for b in right if _compatible(a, b)]


def _match(scope, pattern, term):
    """The solutions, one or none, under which `pattern` is `term`."""
    pattern = scope.outer.get(pattern, pattern)
    if isinstance(pattern, tuple) and isinstance(term, tuple) and len(pattern) == len(term):
        solutions = [{}]
        for part, value in zip(pattern, term, strict=True):
            solutions = _join(solutions, _match(scope, part, value))
        return solutions
    return [{pattern: term}] if pattern in VARIABLES else [{}] * (pattern == term)


def _variables(item):
    return set().union(*map(_variables, item)) if isinstance(item, tuple) else {item} & {*VARIABLES}


def _triple(triple):
    def solve(scope):
        return [row for found in scope.graph for row in _match(scope, triple, found)]

    return Pattern(" ".join(map(show, triple)) + " .", solve, _variables(triple))


def _truth(value):
    return "true" if value else "false"


def _connect(symbol, a, b):
    decisive = _truth(symbol == "||")

    def value(scope, row):
        values = [a.value(scope, row), b.value(scope, row)]
        return decisive if decisive in values else None if None in values else values[0]

    return Expression(f"({a.text} {symbol} {b.text})", value)


def _strict(template, function, *operands):
    def value(scope, row):
        values = [operand.value(scope, row) for operand in operands]
        return None if None in values else _truth(function(*values))

    return Expression(template.format(*(operand.text for operand in operands)), value)


def _term(term):
    if term not in VARIABLES:
        return Expression(term, lambda scope, row: term)
    return Expression(term, lambda scope, row: (scope.outer | row).get(term))


def _binary(template, combine, left, right, variables):
    def solve(scope):
        return combine(scope, left.solve(scope), right.solve(scope))

    return Pattern(template.format(f"{{ {left.text} }}", right.text), solve, variables)


def _union(branches):
    return Pattern(
        " UNION ".join(f"{{ {branch.text} }}" for branch in branches),
        lambda scope: [row for branch in branches for row in branch.solve(scope)],
        set().union(*(branch.variables for branch in branches)),
    )


def _bind(inner, name, expression):
    def solve(scope):
        rows = [(row, expression.value(scope, row)) for row in inner.solve(scope)]
        return [
            row | found
            for row, value in rows
            for found in ([{}] if value is None else _match(scope, name, value))
        ]

    text = f"{{ {inner.text} }} BIND({expression.text} AS {name})"
    return Pattern(text, solve, inner.variables | {name})


class Generator:
    def __init__(self, random):
        self.random = random

    def pattern(self, depth):
        if not depth:
            return self.random.choice([self.bgp] * 5 + [self.path, self.path, self.values])()
        makers = [self.join, self.optional, self.minus, self.union, self.filter, self.filter]
        makers += [self.bind, self.subquery, self.count, self.graph, self.bind_join]
        return self.random.choice(makers)(self.random.randrange(depth))

    def position(self):
        return self.random.choice(VARIABLES if self.random.random() < 0.8 else TERMS)

    def triple(self, may_quote=True):
        predicate = self.random.choice(PREDICATES * 4 + VARIABLES[:1])
        ends = [self.position(), self.position()]
        if may_quote and self.random.random() < 0.08:
            ends[self.random.randrange(2)] = self.triple(False)
        return ends[0], predicate, ends[1]

    def bgp(self):
        triples = [_triple(self.triple()) for _ in range(self.random.choice([1, 1, 1, 2, 3]))]

        def solve(scope):
            solutions = [{}]
            for triple in triples:
                solutions = _join(solutions, triple.solve(scope))
            return solutions

        variables = set().union(*(triple.variables for triple in triples))
        return Pattern(" ".join(triple.text for triple in triples), solve, variables)

    def path(self):
        path, ends = paths.generate(self.random, 2), (self.position(), self.position())

        def solve(scope):
            start, end = (scope.outer.get(term, term) for term in ends)
            if start in VARIABLES and end not in VARIABLES:
                pairs = [(node, end) for node in path.ends(scope.graph, end, True)]
            else:
                nodes = {node for s, _, o in scope.graph for node in (s, o)}
                starts = nodes if start in VARIABLES else [start]
                pairs = [(a, b) for a in starts for b in path.ends(scope.graph, a, False)]
            return [row for pair in pairs for row in _match(scope, ends, pair)]

        return Pattern(f"{ends[0]} {path.text} {ends[1]} .", solve, _variables(ends))

    def values(self):
        names = self.random.sample(VARIABLES, self.random.randint(1, 2))
        cells = [[self.random.choice([*TERMS, "UNDEF", "UNDEF"]) for _ in names] for _ in range(4)]
        rows = [{n: t for n, t in zip(names, row, strict=True) if t != "UNDEF"} for row in cells]

        def solve(scope):
            kept = (row for row in rows if _compatible(row, scope.outer))
            return [{name: row[name] for name in row if name not in scope.outer} for row in kept]

        body = " ".join(f"({' '.join(row)})" for row in cells)
        return Pattern(f"VALUES ({' '.join(names)}) {{ {body} }}", solve, set(names))

    def join(self, depth):
        a, b = self.pattern(depth), self.pattern(depth)
        both = a.variables | b.variables
        return _binary("{} {{ {} }}", lambda _, left, right: _join(left, right), a, b, both)

    def optional(self, depth):
        a, b = self.pattern(depth), self.pattern(depth)
        test = self.condition(depth) if self.random.random() < 0.5 else _term("true")

        def combine(scope, left, right):
            matches = (
                [m for m in _join([row], right) if test.value(scope, m) == "true"] for row in left
            )
            return [
                match for row, found in zip(left, matches, strict=True) for match in found or [row]
            ]

        guarded = replace(b, text=f"{{ {b.text} }} FILTER({test.text})")
        return _binary("{} OPTIONAL {{ {} }}", combine, a, guarded, a.variables | b.variables)

    def minus(self, depth):
        def combine(_, left, right):
            return [a for a in left if not any(a.keys() & b and _compatible(a, b) for b in right)]

        a = self.pattern(depth)
        return _binary("{} MINUS {{ {} }}", combine, a, self.pattern(depth), a.variables)

    def union(self, depth):
        return _union([self.pattern(depth), self.pattern(depth)])

    def bind_join(self, _):
        """A UNION whose branches mostly differ in their constants and names alone."""
        predicate, style = self.random.choice(PREDICATES), self.random.choice(["", "names", "bind"])
        branches = []
        for name in self.random.sample(VARIABLES, 4):
            key = self.random.choice(NODES)
            found = name if style == "names" or self.random.random() < 0.1 else "?y"
            branch = _triple((key, predicate, found))
            is_bound = style == "bind" and found != "?x"
            branches.append(_bind(branch, "?x", _term(key)) if is_bound else branch)
        return _union(branches)

    def filter(self, depth):
        inner, test = self.pattern(depth), self.condition(depth + 1)

        def solve(scope):
            return [row for row in inner.solve(scope) if test.value(scope, row) == "true"]

        return Pattern(f"{{ {inner.text} }} FILTER({test.text})", solve, inner.variables)

    def bind(self, depth):
        inner = self.pattern(depth)
        free = [name for name in VARIABLES if name not in inner.variables]
        value = self.condition(depth) if self.random.random() < 0.3 else _term(self.position())
        return _bind(inner, self.random.choice(free), value) if free else inner

    def _inside(self, depth):
        """A subquery's pattern, the variables that it selects, and a function for its solutions."""
        inner = self.pattern(depth)
        names = self.random.sample(VARIABLES[:3], self.random.randint(1, 2))

        def projected(scope):
            outer = {name: scope.outer[name] for name in names if name in scope.outer}
            rows = inner.solve(replace(scope, outer=outer))
            return [tuple((name, row[name]) for name in names if name in row) for row in rows]

        return inner, names, projected

    def subquery(self, depth):
        inner, names, projected = self._inside(depth)
        modifier, limit = self.random.choice([("", ""), ("DISTINCT", ""), ("", "LIMIT 100000")])

        def solve(scope):
            return list(map(dict, set(projected(scope)) if modifier else projected(scope)))

        text = f"{{ SELECT {modifier} {' '.join(names)} {{ {inner.text} }} {limit} }}"
        return Pattern(text, solve, set(names))

    def count(self, depth):
        inner, names, projected = self._inside(depth)

        def solve(scope):
            return [dict(key) for key, size in Counter(projected(scope)).items() if size > 1]

        keys = " ".join(names)
        text = f"{{ SELECT {keys} {{ {inner.text} }} GROUP BY {keys} HAVING(COUNT(*) > 1) }}"
        return Pattern(text, solve, set(names))

    def graph(self, depth):
        inner, name = self.pattern(depth), self.position().replace("1", ":a")

        def solve(scope):
            return [
                row
                for called, graph in scope.named.items()
                for row in _join(
                    _match(scope, name, called), inner.solve(replace(scope, graph=graph))
                )
            ]

        variables = inner.variables | _variables(name)
        return Pattern(f"GRAPH {name} {{ {inner.text} }}", solve, variables)

    def condition(self, depth):
        name = self.random.choice(VARIABLES)
        simple = ["same", "bound", "in", "="]
        kind = self.random.choice(
            simple + ["exists"] * 4 + ["!", "!", "&&", "||"] if depth else simple
        )
        if kind == "same":
            return _strict(
                "sameTerm({}, {})", lambda a, b: a == b, _term(name), _term(self.position())
            )
        if kind == "bound":
            return Expression(
                f"BOUND({name})", lambda scope, row: _truth(name in scope.outer | row)
            )
        if kind in ("in", "="):
            nodes = self.random.choices(NODES, k=3 if kind == "in" else 1)
            template = f"({{}} IN ({', '.join(nodes)}))" if kind == "in" else f"({nodes[0]} = {{}})"
            return _strict(template, lambda term: term in nodes, _term(name))
        if kind == "!":
            return _strict("!({})", lambda truth: truth == "false", self.condition(depth))
        if kind != "exists":
            return _connect(kind, self.condition(depth - 1), self.condition(depth - 1))
        inner = self.pattern(self.random.randint(0, depth + 1))
        return Expression(
            f"EXISTS {{ {inner.text} }}",
            lambda scope, row: _truth(inner.solve(replace(scope, outer=scope.outer | row))),
        )
