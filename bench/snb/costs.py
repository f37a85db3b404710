"""What a query costs without a clock: requests, db hits and the length of its Cypher."""

import contextlib
import re
from dataclasses import dataclass

from common.session import Disagreement
from snb.sides import TooSlow

# Neo4j's record of recent statements cuts them at 10,000 characters by default.
SETTINGS = ["internal.datacollector.max_query_text_size=1000000"]
NOT_OF_THE_QUERY = ("CALL db.stats.", "SHOW ", "TERMINATE ")


@dataclass
class Costs:
    """starview's are None if it was too slow."""

    their_hits: int
    their_length: int
    requests: int | None = None
    our_hits: int | None = None
    our_length: int | None = None

    @property
    def hits_ratio(self):
        """At least one hit a side, since an answer from counts alone may take none."""
        return None if self.our_hits is None else max(self.our_hits, 1) / max(self.their_hits, 1)

    @property
    def text_ratio(self):
        return None if self.our_length is None else self.our_length / self.their_length


def length(statement):
    """In characters, of which a run of white space is one."""
    return len(" ".join(statement.split()))


def db_hits(operator):
    return operator["dbHits"] + sum(map(db_hits, operator.get("children", [])))


@contextlib.contextmanager
def recording(neo4j):
    """A set that, after the block, has the statements that Neo4j completed within it.

    A proxy would see them too, but starview would take its address for another database's.
    """
    statements = set()
    for action in ("stop", "clear", "collect"):
        neo4j.cypher(f"CALL db.stats.{action}('QUERIES')")
    yield statements
    for (text,) in neo4j.cypher("CALL db.stats.retrieve('QUERIES') YIELD data RETURN data.query"):
        statement = text.removeprefix("PROFILE ")
        if not statement.startswith(NOT_OF_THE_QUERY):
            statements.add(statement)


def of_cypher(sides):
    reply = sides.graph.neo4j.request(f"PROFILE {sides.case.cypher}", sides.case.parameters)
    return Costs(db_hits(reply["profiledQueryPlan"]), length(sides.case.cypher))


def add_starview(sides, costs):
    """Profiling slows Neo4j down, so this run may take longer than the limit."""
    try:
        with recording(sides.graph.neo4j) as statements:
            messages = sides.ask_starview("--profile", patience=3).stderr.decode()
    except TooSlow:
        return
    line = re.search(r"(?m)^profile: .*\brequests=(\d+) .*\bdb_hits=(\d+)", messages)
    if not line:
        raise Disagreement(f"starview --profile gave no summary: {messages[-1000:]}")
    costs.requests, costs.our_hits = int(line[1]), int(line[2])
    costs.our_length = sum(map(length, statements))
