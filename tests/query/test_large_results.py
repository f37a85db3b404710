"""Results with more rows than Neo4j is asked to collect at once."""

from collections import Counter

import pytest

from support.configs import PREFIXES

NODES, DEGREE = 350, 300  # Just over 100,000 edges


@pytest.fixture(scope="module")
def large(view, neo4j):
    neo4j.replace(f"""
        UNWIND range(1, {NODES}) AS i CREATE (n:N {{k: 1000 + i}})
        WITH collect(n) AS nodes UNWIND nodes AS a UNWIND nodes[..{DEGREE}] AS b
        CREATE (a)-[:R]->(b);
        MATCH (a:N {{k: {1000 + NODES}}}) SET a.k = [1, 1, 2];
    """)

    def run(query):
        done = view("query", "--format", "tsv", "--profile", stdin=PREFIXES + query)
        costs = dict(pair.split("=") for pair in done.stderr.splitlines()[-1].split()[1:])
        return done.stdout.splitlines()[1:], int(costs["requests"]), int(costs["rows_fetched"])

    yield run
    neo4j.clear()


def test_the_rows_come_packed_and_each_once(large):
    rows, requests, fetched = large("SELECT ?a ?b { ?a rel:R ?b }")
    assert len(set(rows)) == len(rows) == NODES * DEGREE
    assert requests == 2
    assert fetched < len(rows) / 200


def test_all_triples_come_packed(large):
    rows, _, fetched = large("SELECT * { ?s ?p ?o }")
    assert len(set(rows)) == len(rows) == NODES * DEGREE + 2 * NODES + 1
    assert fetched < len(rows) / 200


def test_a_limit_above_a_local_filter_does_not_wait_for_all_rows(large):
    rows, requests, fetched = large("SELECT * { ?a rel:R ?b FILTER(RAND() < 2) } LIMIT 5")
    assert (len(rows), requests, fetched) == (5, 1, 5)


def test_a_statement_that_gives_up_in_mid_stream_loses_and_repeats_no_row(large):
    rows, requests, _ = large("SELECT ?k { ?a rel:R ?b ; prop:k ?k FILTER(?k != 1001) }")
    keys = [1, 2, *range(1002, 1000 + NODES)]
    assert Counter(rows) == {str(key): DEGREE for key in keys}
    assert requests > 2
