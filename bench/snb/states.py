"""The states of the database in which the queries are measured, and starview's view in each."""

import contextlib
import shutil
from dataclasses import dataclass

from common import graphs, report
from common.session import Disagreement


@dataclass(frozen=True)
class State:
    name: str
    title: str
    init_options: list
    written: bool
    # Targets for ratios of starview's figure over the hand-written Cypher's
    most_repeated: float
    most_worst: float
    most_first_time: float
    most_text: float | None = None


STATES = [
    State("unchanged", "Unchanged since `init`", [], False, 1.2, 3, 1.5, most_text=2),
    State("written", "Written to since `init --narrow`", ["--narrow"], True, 1.6, 5, 3),
]


def bookmarks(neo4j):
    """What changes with each commit, and only then."""
    return neo4j.request("RETURN 1")["bookmarks"]


def write(neo4j):
    """Commits twice. A bare node has no triples, so even one that is left changes no answer."""
    before = bookmarks(neo4j)
    [[node]] = neo4j.cypher("CREATE (n) RETURN elementId(n)")
    neo4j.cypher("MATCH (n) WHERE elementId(n) = $node DELETE n", node=node)
    if bookmarks(neo4j) == before:
        raise Disagreement("a write left Neo4j's bookmark as it was")


@contextlib.contextmanager
def entered(session, neo4j, state):
    """The view that `init` writes. Within the block, starview has a new cache of its own.

    Both stay in Neo4j's folder until the next run, so a query can be tried by hand after --keep.
    """
    folder = neo4j.folder / state.name
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "cache").mkdir(parents=True)
    config, environment = folder / "view.ttl", session.environment
    session.environment = environment | {"XDG_CACHE_HOME": str(folder / "cache")}
    try:
        init = [session.program, "init", "--endpoint", neo4j.url, *state.init_options]
        seconds = session.seconds(lambda: config.write_bytes(session.output(init)))
        print(f"\n### {state.title}\n\n`init` took {report.duration(seconds)}.", flush=True)
        if state.written:
            write(neo4j)
        at_start = bookmarks(neo4j)
        yield graphs.Graph(neo4j, config)
        if bookmarks(neo4j) != at_start:
            raise Disagreement("something wrote to the database while it was measured")
    finally:
        session.environment = environment
