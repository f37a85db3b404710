"""The suite's report: a table of costs and one of times for each state, and their summaries."""

import statistics

from common import report

UNKNOWN = "?"


def count(number):
    return UNKNOWN if number is None else f"{number:,}"


def ratio(figure, at_least=False):
    return UNKNOWN if figure is None else f"{'> ' if at_least else ''}{figure:,.2f}"


class CostTable(report.Table):
    def __init__(self):
        hits = "starview's db hits", "Cypher's db hits", "Hits ratio"
        super().__init__("Query", "Rows", "Requests", *hits, "Text ratio")

    def add(self, case, rows, costs):
        counts = map(count, (rows, costs.requests, costs.our_hits, costs.their_hits))
        self.row(case.name, *counts, ratio(costs.hits_ratio), ratio(costs.text_ratio))


class TimeTable(report.Table):
    def __init__(self):
        super().__init__("Query", "Repeated", "curl", "Ratio", "First time", "curl", "Ratio")

    def add(self, case, repeated, first_time):
        cells = []
        for times in (repeated, first_time):
            ours = f"> {times.ours:g} s" if times.stopped else report.duration(times.ours)
            cells += [ours, report.duration(times.theirs), ratio(times.ratio, times.stopped)]
        self.row(case.name, *cells)


def sum_up_costs(costs):
    """`costs` has the Costs of each query that starview finished, by name."""
    worst = max(costs, key=lambda name: costs[name].hits_ratio)
    hits = statistics.geometric_mean(each.hits_ratio for each in costs.values())
    print(f"\nOf the {len(costs)} queries that starview finished:\n")
    print(f"- Geometric mean of the ratios of db hits: {ratio(hits)}")
    print(f"- Worst ratio of db hits: {ratio(costs[worst].hits_ratio)} ({worst})")
    print(f"- Median ratio of text: {ratio(median_text(costs))}")
    print(f"- Requests: {sum(each.requests for each in costs.values()):,}", flush=True)


def median_text(costs):
    return statistics.median(each.text_ratio for each in costs.values())


def mean(times):
    return statistics.geometric_mean(each.ratio for each in times)


def worst(times):
    return max(each.ratio for each in times)


def sum_up_times(timed, costs):
    """`timed` has, for each query, its Case and its Times repeated and the first time."""
    groups = {}
    for row in timed:
        groups.setdefault(row[0].group, []).append(row)
    table = report.Table("Geometric means", "Queries", "Repeated", "Worst", "First time", "Worst")
    groups["All"] = timed
    # A count that the survey has takes no reading, and would flatter the mean of the others.
    reading = [row for row in timed if row[0].name not in costs or costs[row[0].name].our_hits]
    if 0 < len(reading) < len(timed):
        groups["Those that read the graph"] = reading
    for name, rows in groups.items():
        _, *columns = zip(*rows, strict=True)
        cells = [
            ratio(figure(times), at_least=any(each.stopped for each in times))
            for times in columns
            for figure in (mean, worst)
        ]
        table.row(name, len(rows), *cells)


def compare_with_targets(state, costs, timed):
    _, repeated, first_time = zip(*timed, strict=True)
    report.target("Repeated", mean(repeated), most=state.most_repeated)
    report.target("Worst repeated", worst(repeated), most=state.most_worst)
    report.target("First time", mean(first_time), most=state.most_first_time)
    if state.most_text:
        report.target("Median ratio of text", median_text(costs), most=state.most_text)
