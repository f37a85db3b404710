"""One query as the two processes that are compared: starview with SPARQL, and curl with Cypher."""

import shlex
import subprocess
import time

from common.session import Disagreement

GRACE_SECONDS = 10  # For starview to end after its --timeout


class TooSlow(Exception):
    """starview was stopped at the limit."""


class Sides:
    def __init__(self, session, graph, case):
        self.session = session
        self.graph = graph
        self.case = case
        self.limit = session.options.limit
        self.theirs = graph.curl(case.cypher, case.parameters)

    def ours(self, limit):
        query = [
            "--format",
            "json",
            "--timeout",
            f"{limit * 1000:.0f}ms",
            "--query",
            self.case.path,
        ]
        return [self.session.program, "query", *self.graph.options, *query]

    def __str__(self):
        cache = f"XDG_CACHE_HOME={shlex.quote(self.session.environment['XDG_CACHE_HOME'])}"
        ours, theirs = (
            shlex.join(map(str, words)) for words in (self.ours(self.limit), self.theirs)
        )
        return f"{cache} {ours}\n{theirs}"

    def ask_starview(self, *options, patience=1):
        """A finished run, with its output and messages, that took at most `patience` limits."""
        limit = self.limit * patience
        command = [*self.ours(limit), *options]
        return self._run(command, limit, stdout=subprocess.PIPE, timeout=limit + GRACE_SECONDS)

    def run_starview(self):
        """A run to time. It has no timeout of Python's, which would wait by polling."""
        self._run(self.ours(self.limit), self.limit, stdout=subprocess.DEVNULL)

    def run_curl(self):
        self.session.run(self.theirs)

    def _run(self, command, limit, **how):
        start = time.monotonic()
        how |= {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE}
        try:
            done = subprocess.run(command, env=self.session.environment, **how)
        except subprocess.TimeoutExpired:
            self._stop_statements()
            raise Disagreement("starview did not end at its --timeout") from None
        if done.returncode == 1 and time.monotonic() - start >= limit:
            self._stop_statements()
            raise TooSlow
        if done.returncode:
            messages = done.stderr.decode(errors="replace").strip()
            raise Disagreement(f"starview exited with {done.returncode}: {messages[-1000:]}")
        return done

    def _stop_statements(self):
        """Waits until Neo4j is idle, or the next query would share it with what is left of this."""
        others = """SHOW TRANSACTIONS YIELD transactionId, currentQuery
            WHERE NOT currentQuery STARTS WITH 'SHOW TRANSACTIONS' RETURN transactionId"""
        deadline = time.monotonic() + 60
        while running := [name for (name,) in self.graph.neo4j.cypher(others)]:
            if time.monotonic() > deadline:
                raise Disagreement("Neo4j does not stop the statements of a query that has ended")
            self.graph.neo4j.cypher("TERMINATE TRANSACTIONS $running", running=running)
            time.sleep(0.2)
