"""How long the two sides of a query take: repeated, and when Neo4j has to plan them anew."""

from dataclasses import dataclass

from snb.sides import TooSlow


@dataclass
class Times:
    """Medians, in seconds. If starview was `stopped`, its time is the limit, so a lower bound."""

    ours: float
    theirs: float
    stopped: bool = False

    @property
    def ratio(self):
        return self.ours / self.theirs


def race(sides, too_slow, rounds, **how):
    """A slow query gets fewer rounds: none starts after `rounds` seconds."""
    how |= {"least_rounds": rounds, "most_seconds": rounds}
    if too_slow:
        return Times(sides.limit, *sides.session.take_turns([sides.run_curl], **how), stopped=True)
    stops = []

    def run_starview():
        try:
            sides.run_starview()
            stops.append(False)
        except TooSlow:
            stops.append(True)

    ours, theirs = sides.session.take_turns([run_starview, sides.run_curl], **how)
    # Runs that were stopped are the longest, so they touch the median only if they are half of all.
    stopped = 2 * sum(stops) >= len(stops)
    return Times(sides.limit if stopped else ours, theirs, stopped)


def measure(sides, too_slow):
    """The times repeated, and the first time. If starview is `too_slow`, it is not run again."""
    rounds = sides.session.options.rounds
    seconds = rounds / 10  # In which a quick query runs many more rounds

    def forget_plans():
        sides.graph.neo4j.cypher("CALL db.clearQueryCaches()")

    race(sides, too_slow, 1, least_seconds=seconds)  # The warm-up
    repeated = race(sides, too_slow, rounds, least_seconds=seconds)
    return repeated, race(sides, repeated.stopped, rounds, before=forget_plans)
