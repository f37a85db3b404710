"""Keeps Neo4j's ids, which depend on what the database held before, out of the generated test.

Everything but Neo4j sees *fixed* ids: the node `n3` has the id 103, and the edge `r12` has 112. The
export and Neo4j's answers are translated to these, and a query is translated back for Neo4j.

That is sound if no answer depends on more than which ids are equal. Two things could tell more. One
is the order of IRIs, so the graph is created under ids that sort as the fixed ones do. The other is
STR, so World.ask_oxigraph gives up a query that computes with the text of such an IRI.
"""

import re

from law.configs import EDGE_PREFIX, NODE_PREFIX
from law.graphs import PARAMETERS
from support.rdf import Blank, Iri

FIRST = 100

# In N-Triples and in SPARQL. An id after a 0 is a stranger's, and a singleton property ends in one.
NODE_ID = re.compile(rf"(_:n|<{NODE_PREFIX}0?)([1-9]\d*)\b")
EDGE_ID = re.compile(rf"(_:e|<{EDGE_PREFIX}|<http:[^<> ]*[#-])([1-9]\d*)\b")

USE_UP_IDS = "UNWIND range(1, $count) AS each CREATE ()-[:KNOWS]->()"
DELETE_OTHERS = """MATCH (n) WHERE NOT id(n) IN $kept
CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 4000 ROWS"""


def has_id(term):
    return isinstance(term, Iri) and bool(NODE_ID.match(repr(term)) or EDGE_ID.match(repr(term)))


def _sort_as_fixed_ones(ids):
    """Whether they ascend both as numbers and as text, and all sort after a stranger's 0."""
    return ids[0] > 0 and ids == sorted(ids) and len(str(ids[0])) == len(str(ids[-1]))


def _translate(text, nodes, edges):
    text = NODE_ID.sub(lambda id: id[1] + nodes.get(id[2], id[2]), text)
    return EDGE_ID.sub(lambda id: id[1] + edges.get(id[2], id[2]), text)


class Ids:
    """The ids that Neo4j gave to the nodes and to the edges, in the order of their creation."""

    def __init__(self, nodes, edges):
        self.nodes, self.edges = nodes, edges
        self._fixed = [{str(id): str(n) for n, id in enumerate(x, FIRST)} for x in (nodes, edges)]
        self._real = [{fixed: id for id, fixed in table.items()} for table in self._fixed]

    def real(self, text):
        return _translate(text, *self._real)

    def fixed(self, item):
        """Translates N-Triples, a term, a statement, a solution or a whole answer."""
        match item:
            case str():
                return _translate(item, *self._fixed)
            case Iri():
                return Iri(self.fixed(repr(item))[1:-1])
            case Blank():
                return Blank(self.fixed(repr(item))[2:])
            case dict():
                return {name: self.fixed(term) for name, term in item.items()}
            case list() | tuple():
                return type(item)(map(self.fixed, item))
        return item

    def __str__(self):
        return (
            f"Queries and answers show the ids of n0 and r0 as {FIRST}, of n1 and r1 as "
            f"{FIRST + 1}, and so on.\nNeo4j's are {self.nodes} and {self.edges}."
        )


def create(neo4j, graph):
    """Makes the database hold only `graph`, and returns its Ids."""
    neo4j.clear()
    # Neo4j first hands out the ids of what was deleted, in any order, and then counts upwards.
    for attempt in range(20):
        [[nodes, edges]] = neo4j.request(graph.create, PARAMETERS, typed=True)["data"]["values"]
        if _sort_as_fixed_ones(nodes) and _sort_as_fixed_ones(edges):
            neo4j.cypher(DELETE_OTHERS, kept=nodes)
            neo4j.run_script(";\n".join(graph.indexes))
            neo4j.await_indexes()
            return Ids(nodes, edges)
        neo4j.cypher(USE_UP_IDS, count=min(2**attempt, 20000))
    raise AssertionError(f"Neo4j gives no ascending ids; the last were {nodes} and {edges}")
