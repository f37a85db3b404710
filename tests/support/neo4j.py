"""A real Neo4j, started by scripts/neo4j, and a plain client for it."""

import base64
import contextlib
import functools
import json
import os
import re
import urllib.error
import urllib.request

from support.paths import script
from support.serving import wait_until


class CypherError(Exception):
    pass


class Neo4j:
    """The server at `url`. If we started it, `folder` holds its files."""

    def __init__(self, url, folder=None, password=None, database="neo4j"):
        self.url = url
        self.database = database
        self.folder = folder
        self.password = password

    @functools.cached_property
    def bolt_url(self):
        """The address of its Bolt port."""
        [[address]] = self.cypher("SHOW SETTINGS 'server.bolt.listen_address' YIELD value")
        return f"bolt://{address}"

    def request(self, statement, parameters=None, typed=False):
        """The Query API's whole reply, in plain JSON. `typed` parameters each have a `$type`."""
        sent = "application/vnd.neo4j.query" if typed else "application/json"
        headers = {"Content-Type": sent, "Accept": "application/json"}
        if self.password:
            credentials = base64.b64encode(f"neo4j:{self.password}".encode()).decode()
            headers["Authorization"] = f"Basic {credentials}"
        body = json.dumps({"statement": statement, "parameters": parameters or {}}).encode()
        request = urllib.request.Request(f"{self.url}/db/{self.database}/query/v2", body, headers)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            response = direct.open(request, timeout=900)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            reply = json.load(response)
        if "errors" in reply:
            raise CypherError(f"{reply['errors'][0]['message']}\n{statement[:2000]}")
        return reply

    def cypher(self, statement, **parameters):
        """The rows of one statement, as lists."""
        return self.request(statement, parameters)["data"]["values"]

    def run_script(self, text):
        """Runs statements that each end with a semicolon at the end of a line."""
        for statement in re.split(r";[ \t\r]*$", text, flags=re.MULTILINE):
            if statement.strip():
                self.cypher(statement)

    def clear(self):
        """Removes all nodes, edges, constraints and indexes, except Neo4j's own."""
        for kind, listing in (
            ("CONSTRAINT", "SHOW CONSTRAINTS YIELD name"),
            ("INDEX", "SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP' RETURN name"),
        ):
            for (name,) in self.cypher(listing):
                self.cypher(f"DROP {kind} $name", name=name)
        self.cypher("MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 4000 ROWS")
        self.cypher("MATCH (n) CALL (n) { DELETE n } IN TRANSACTIONS OF 4000 ROWS")

    def replace(self, text):
        """Makes the database hold only what the Cypher script `text` creates."""
        self.clear()
        self.run_script(text)
        self.await_indexes()

    def release(self):
        """Such as (5, 26, 30)."""
        listing = "CALL dbms.components() YIELD name, versions WHERE name = 'Neo4j Kernel'"
        [[version]] = self.cypher(f"{listing} RETURN versions[0]")
        return tuple(map(int, version.split(".")))

    def await_indexes(self):
        self.cypher("CALL db.awaitIndexes(600)")

    def running_statements(self):
        """The statements of starview that are running."""
        listing = "SHOW TRANSACTIONS YIELD currentQuery, parameters AS given"
        return self.cypher(f"{listing} WHERE given.starview IS NOT NULL RETURN currentQuery")

    def await_idle(self):
        wait_until(lambda: not self.running_statements(), seconds=10)


@contextlib.contextmanager
def running(
    folder,
    heap="1g",
    password=None,
    https=False,
    settings=(),
    fast_planning=False,
    database="neo4j",
):
    """Runs a Neo4j with its files in `folder`, until the block ends."""
    options = ["--heap", heap, "--database", database]
    options += ["--password", password] if password else []
    options += ["--https"] if https else []
    options += ["--fast-planning"] if fast_planning else []
    for setting in settings:
        options += ["--set", setting]
    try:
        yield Neo4j(script("neo4j", "start", folder, *options), folder, password, database)
    finally:
        script("neo4j", "stop", folder)


def for_tests(folder, settings=()):
    """Like running(), unless STARVIEW_TEST_NEO4J gives the URL of a server that may be erased."""
    url = os.environ.get("STARVIEW_TEST_NEO4J")
    return (
        contextlib.nullcontext(Neo4j(url))
        if url
        else running(folder, settings=settings, fast_planning=True)
    )
