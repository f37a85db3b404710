"""Property paths (section 18.4)."""

from collections.abc import Callable
from dataclasses import dataclass

PREDICATES = [":p", ":q"]


@dataclass
class Path:
    text: str
    ends: Callable  # (graph, start, backwards) -> the list of nodes reached


def _step(text, accepts):
    def ends(graph, start, backwards):
        pairs = ((o, s) if backwards else (s, o) for s, p, o in graph if accepts(p))
        return [end for begin, end in pairs if begin == start]

    return Path(text, ends)


def _closure(inner, mark):
    def ends(graph, start, backwards):
        reached = set(inner.ends(graph, start, backwards))
        frontier = reached if mark != "?" else set()
        while frontier:
            frontier = {
                end for at in frontier for end in inner.ends(graph, at, backwards)
            } - reached
            reached = reached | frontier
        return list(reached if mark == "+" else reached | {start})

    return Path(f"({inner.text}){mark}", ends)


def _sequence(first, second):
    def ends(graph, start, backwards):
        a, b = (second, first) if backwards else (first, second)
        return [
            end for at in a.ends(graph, start, backwards) for end in b.ends(graph, at, backwards)
        ]

    return Path(f"({first.text}/{second.text})", ends)


def generate(random, depth):
    """A path. Its sequences hold only links, so that they never pass through a foreign term."""
    name = random.choice(PREDICATES)
    kind = random.choice(["link", "!", "/", "^", "|", "*", "+", "?"] if depth else ["link"])
    if kind == "link":
        return _step(name, lambda p: p == name)
    if kind == "!":
        return _step(f"!{name}", lambda p: p != name)
    if kind == "/":
        return _sequence(generate(random, 0), generate(random, 0))
    a, b = generate(random, depth - 1), generate(random, depth - 1)
    if kind == "^":
        return Path(f"^({a.text})", lambda graph, at, back: a.ends(graph, at, not back))
    if kind == "|":
        return Path(f"({a.text}|{b.text})", lambda *search: a.ends(*search) + b.ends(*search))
    return _closure(a, kind)
