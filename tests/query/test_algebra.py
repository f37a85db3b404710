"""Generated queries give what the standard's definitions give. ALGEBRA_SEEDS asks for more."""

import os
from collections import Counter
from random import Random

import pytest

from algebra.patterns import VARIABLES, Generator, Scope, generate_graph, show
from support.rdf import Literal

PREFIX = "PREFIX : <urn:t:>\n"
QUERIES_PER_SEED = 30

# The merge of two graphs takes only single patterns, so that the evaluator must do all joins.
SPLIT = "FROM :one FROM :two FROM NAMED :a FROM NAMED :b"


def text_of(term):
    if isinstance(term, tuple):
        return tuple(map(text_of, term))
    return term.value if isinstance(term, Literal) else term.value.replace("urn:t:", ":")


def write_trig(path, graphs):
    blocks = (
        f"{name} {{ {' . '.join(' '.join(map(show, triple)) for triple in graph)} }}\n"
        for name, graph in graphs.items()
    )
    path.write_text(PREFIX + "".join(blocks))
    return path


@pytest.mark.parametrize("seed", range(int(os.environ.get("ALGEBRA_SEEDS", "12"))))
def test_queries_mean_what_the_standard_defines(starview, tmp_path, seed):
    random = Random(seed)
    graph, named = generate_graph(random), {name: generate_graph(random) for name in (":a", ":b")}
    whole = write_trig(tmp_path / "whole.trig", {"": graph} | named)
    split = write_trig(tmp_path / "split.trig", {":one": graph[:6], ":two": graph[3:]} | named)
    for _ in range(QUERIES_PER_SEED):
        pattern = Generator(random).pattern(random.randint(2, 5))
        names = random.sample(VARIABLES, random.randint(2, 4))
        expected = Counter(tuple(map(row.get, names)) for row in pattern.solve(Scope(graph, named)))
        modifier = random.choice(["", "", "DISTINCT"])
        file, dataset = random.choice([(whole, ""), (split, SPLIT)])
        query = f"{PREFIX}SELECT {modifier} {' '.join(names)} {dataset} {{ {pattern.text} }}"
        actual = Counter(
            tuple(text_of(row[name[1:]]) if name[1:] in row else None for name in names)
            for row in starview.select(query, "--data", file)
        )
        assert actual == Counter(set(expected) if modifier else expected), f"{file}\n{query}"
