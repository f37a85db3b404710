"""LDBC's social network under the configuration of `init`, against good Cypher sent with curl.

docs/performance.md describes the method.
"""

import contextlib

from common import report
from common.report import note
from common.session import Disagreement
from snb import answers, cases, costs, network, states, tables, timing
from snb.sides import Sides, TooSlow
from support.neo4j import CypherError


class Trial:
    """The queries in one state of the database. One that fails does not stop the others."""

    def __init__(self, session, graph, state):
        self.session = session
        self.graph = graph
        self.state = state
        self.passed = []  # The Sides of each query that is to be timed
        self.too_slow = set()  # Of those, the names of the ones whose answer never came
        self.costs = {}
        self.timed = []
        self.failed = []

    @contextlib.contextmanager
    def noting_failure(self, case):
        try:
            yield
        except (Disagreement, CypherError) as error:
            note(f"{case.name}: {error}")
            self.failed.append(f"{case.name} ({self.state.name})")

    def check(self, case, table):
        sides = Sides(self.session, self.graph, case)
        if self.session.options.verbose:
            note(sides)
        cost = costs.of_cypher(sides)
        expected = answers.cypher_rows(self.session.output(sides.theirs))
        if not expected:
            raise Disagreement("the Cypher gives no rows to compare")
        try:
            answers.check(sides.ask_starview().stdout, expected, case.ordered)
            costs.add_starview(sides, cost)
        except TooSlow:
            self.too_slow.add(case.name)
        if cost.our_hits is not None:
            self.costs[case.name] = cost
        self.passed.append(sides)
        table.add(case, len(expected), cost)

    def check_all(self, wanted):
        """This comes before any timing, and so also warms up Java and the page cache."""
        table = tables.CostTable()
        for case in wanted:
            with self.noting_failure(case):
                self.check(case, table)
        if self.costs:
            tables.sum_up_costs(self.costs)
        if self.too_slow:
            names, limit = ", ".join(sorted(self.too_slow)), self.session.options.limit
            print(f"\nStopped after {limit:g} s, so with unchecked answers: {names}", flush=True)

    def time_all(self):
        table = tables.TimeTable()
        for sides in self.passed:
            with self.noting_failure(sides.case):
                times = timing.measure(sides, sides.case.name in self.too_slow)
                self.timed.append((sides.case, *times))
                table.add(sides.case, *times)
        if self.timed:
            tables.sum_up_times(self.timed, self.costs)

    def is_whole(self, total):
        """Whether all `total` queries have all their figures, as the targets suppose."""
        finished = [case for case, *times in self.timed if not any(t.stopped for t in times)]
        return len(finished) == len(self.costs) == total


def compare_survey_with_export(session, neo4j):
    survey, export = (
        [session.program, command, "--endpoint", neo4j.url] for command in ("survey", "materialize")
    )
    times = session.take_turns([survey, export], session.options.rounds)
    print("\n### The survey\n")
    table = report.Table("Work", "Time", "Memory")
    for command, seconds in zip((survey, export), times, strict=True):
        table.row(command[1], report.duration(seconds), f"{session.peak_megabytes(command):.0f} MB")
    report.target("Ratio", times[0] / times[1], most=1)


def run(session):
    every = cases.read_all()
    wanted = [case for case in every if session.wants(case.name)]
    if not wanted and not session.wants("survey"):
        note(f"--only leaves no query of snb, which has: {', '.join(c.name for c in every)}")
        return
    failed = []
    with network.serving(session) as neo4j:
        for state in states.STATES:
            if not wanted or session.options.state not in (None, state.name):
                continue
            with states.entered(session, neo4j, state) as graph:
                trial = Trial(session, graph, state)
                trial.check_all(wanted)
                if session.options.rounds and trial.passed:
                    trial.time_all()
            if trial.is_whole(len(every)):
                tables.compare_with_targets(state, trial.costs, trial.timed)
            failed += trial.failed
        if session.wants("survey") and session.options.rounds and not session.options.state:
            compare_survey_with_export(session, neo4j)
    if failed:
        raise Disagreement(f"these failed or gave different answers: {', '.join(failed)}")
