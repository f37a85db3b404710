"""What the batches of `load` cost, and that each takes effect once whatever happens to it."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import proxy


@pytest.fixture
def relay(neo4j):
    neo4j.clear()
    with proxy.Proxy(neo4j) as server:
        yield server


@pytest.fixture
def load(starview, relay):
    def run(lines, *options, status=0):
        arguments = ["load", "-", "--endpoint", relay.url, *options]
        return starview(*arguments, stdin="\n".join(lines), status=status).stderr

    return run


@pytest.fixture
def db_hits(load, relay):
    """Loads, and gives the database hits of all statements about edges."""

    def run(lines, *options):
        hits = []

        def count(body):
            hits.extend(map(int, re.findall(rb'"dbHits":(\d+)', body)))
            return body

        def fault(exchange):
            if b"$from" in exchange.body:
                exchange.body = exchange.body.replace(b'"statement":"', b'"statement":"PROFILE ')
                exchange.headers.replace_header("Content-Length", str(len(exchange.body)))
            proxy.rewrite(count)(exchange)

        relay.fault = fault
        load(lines, *options)
        return sum(hits)

    return run


def on_creating_edges(fault):
    """The fault for the first batch of new edges."""
    once = proxy.at_first(1, fault)
    return lambda exchange: (once if b"CREATE (a)" in exchange.body else proxy.forward)(exchange)


def edges(neo4j):
    return neo4j.cypher(
        "MATCH (a)-[r]->(b) RETURN a.iri, type(r), b.iri, r.iri, r.k ORDER BY b.iri, r.iri, type(r)"
    )


EDGES = 900
SHAPES = {
    "from a hub": [f"<a:hub> <a:p> <a:n{i}> ." for i in range(EDGES)],
    "to a hub": [f"<a:n{i}> <a:p> <a:hub> ." for i in range(EDGES)],
    "parallel": [f"<a:s> <a:p> <a:o> ~ <a:r{i}> ." for i in range(EDGES)],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_an_edge_costs_a_few_hits_however_many_its_nodes_have(db_hits, neo4j, shape):
    lines, options = SHAPES[shape], ["--model", "rdf12", "--batch-size", EDGES // 2]
    assert EDGES < db_hits(lines[::2], *options) + db_hits(lines, *options) < 20 * EDGES
    assert EDGES < db_hits(lines, *options) < 15 * EDGES
    assert len(edges(neo4j)) == EDGES


def test_edges_between_hubs_are_created_without_a_search(db_hits, neo4j):
    lines = [f"<a:n{i}> <a:p> <a:m{k}> ." for i in range(30) for k in range(30)]
    assert len(lines) < db_hits(lines) < 6 * len(lines)
    assert len(edges(neo4j)) == len(lines)


def test_many_types_share_a_statement(load, relay, neo4j):
    lines = [f"<a:list> <a:_{i}> <a:n{i}> ." for i in range(150)]
    load(lines)
    assert sum("$from" in request["statement"] for request in relay.requests) == 3
    assert "301 of them were there already" in load(lines)
    assert sorted(edges(neo4j)) == sorted(
        ["a:list", f"_{i}", f"a:n{i}", None, None] for i in range(150)
    )


def test_no_plan_scans_even_if_it_is_made_for_a_database_without_edges(load, relay, neo4j):
    """Neo4j keeps a plan for some seconds, in which a load adds a great many edges."""
    for value in (1, 2):
        load([f"<a:s> <a:p> <a:o> {{| <a:k> {value} |}} ; <a:q> <a:o> ; <a:v> {value} ."])
    neo4j.cypher("MATCH ()-[r]->() DELETE r")
    neo4j.cypher("UNWIND range(1, 2000) AS i CREATE (:Resource {iri: toString(i)})")
    statements = {r["statement"] for r in relay.requests if "UNWIND" in r["statement"]}
    names = ("iri", "from", "first", "to", "type", "types", "labels", "properties")
    columns = {name: [] for name in names}
    assert len(statements) == 5
    for statement in statements:
        plan = str(neo4j.request(f"EXPLAIN CYPHER replan=force {statement}", columns)["queryPlan"])
        assert "NodeUniqueIndexSeek" in plan or "MergeUniqueNode" in plan
        assert "Scan" not in plan
        assert "Expand(All)" not in plan


STAR = [f"<a:s> <a:p> <a:o{i}> {{| <a:k> {i} |}} ." for i in range(5)]
STAR_EDGES = [["a:s", "p", f"a:o{i}", None, i] for i in range(5)]


def test_a_batch_whose_reply_is_lost_is_not_written_twice(load, relay, neo4j):
    relay.fault = on_creating_edges(proxy.cut(0))
    load(STAR, "--batch-size", 3)
    assert sum("CREATE (a)" in request["statement"] for request in relay.requests) == 3
    assert edges(neo4j) == STAR_EDGES


def test_attempts_at_one_batch_that_run_at_once_write_it_once(load, relay, neo4j):
    load([f"<a:s> <a:p> <a:o{i}> ." for i in range(2000)])
    [batch] = [request for request in relay.requests if "CREATE (a)" in request["statement"]]
    neo4j.cypher("MATCH ()-[r]->() DELETE r")
    with ThreadPoolExecutor() as pool:
        replies = pool.map(lambda _: neo4j.cypher(batch["statement"], **batch["parameters"]), "abc")
    assert sorted(replies) == [[], [[0]], [[0]]]
    assert len(edges(neo4j)) == 2000


def test_a_late_transaction_of_a_killed_load_is_completed(load, relay, neo4j):
    def arrive_first(exchange):
        neo4j.cypher("MATCH (a {iri: 'a:s'}), (b {iri: 'a:o0'}) CREATE (a)-[:p {k: 0}]->(b)")
        proxy.forward(exchange)

    relay.fault = on_creating_edges(arrive_first)
    load(STAR)
    assert edges(neo4j) == STAR_EDGES


@pytest.mark.parametrize("iri", ["a:o0", "a:o3"])
def test_a_node_that_is_removed_meanwhile_fails_the_load(load, relay, neo4j, iri):
    def remove(exchange):
        neo4j.cypher("MATCH (n {iri: $iri}) DELETE n", iri=iri)
        proxy.forward(exchange)

    relay.fault = on_creating_edges(remove)
    assert "a node was removed" in load(STAR, status=1)
    load(STAR)
    assert edges(neo4j) == STAR_EDGES


def test_an_annotation_leaves_the_edges_of_reifiers_alone(load, neo4j):
    load(
        ["<a:s> <a:p> <a:o> ~ <a:one> {| <a:k> 1 |} ~ <a:two> {| <a:k> 2 |} ."], "--model", "rdf12"
    )
    load(["<a:s> <a:p> <a:o> ."])
    assert [edge[3:] for edge in edges(neo4j)] == [["a:one", 1], ["a:two", 2]]
    for value in (3, 4):
        load([f"<a:s> <a:p> <a:o> {{| <a:k> {value} |}} ."])
    assert [edge[3:] for edge in edges(neo4j)] == [["a:one", 1], ["a:two", 2], [None, [3, 4]]]
