"""Tests the one law on other seeds, or on more queries, than the test suite does."""

import argparse
import sys
import tempfile

from law import trial
from law.judge import Ways
from support.neo4j import for_tests
from support.program import Starview


def main():
    parser = argparse.ArgumentParser(prog="scripts/python -m law", description=__doc__)
    parser.add_argument("--seed", type=int, default=1000, help="the number of the first world")
    parser.add_argument("--count", type=int, default=1000, help="queries for Oxigraph to judge")
    parser.add_argument("--basic", action="store_true", help="only basic graph patterns")
    parser.add_argument("--only", type=int, metavar="N", help="just query N of the first world")
    for option, ways, text in [
        ("--without-neo4j", Ways.NONE, "query only the export"),
        ("--only-pushdown", Ways.PUSHDOWN, "do not ask again with --no-pushdown"),
    ]:
        parser.add_argument(option, dest="ways", action="store_const", const=ways, help=text)
    options = parser.parse_args()
    shown = 0

    def show_failures(score):
        nonlocal shown
        for failure in score.failures[shown:]:
            print(failure.summary(), flush=True)
        shown = len(score.failures)
        print(f"{score.queries} queries, {shown} wrong", file=sys.stderr)

    with tempfile.TemporaryDirectory() as folder, for_tests(folder) as neo4j:
        score = trial.run(
            neo4j,
            Starview(),
            options.basic,
            options.seed,
            options.count,
            options.only,
            options.ways or Ways.BOTH,
            show_failures,
        )
    if score.failures:
        print(f"The shortest failure in full:\n\n{score.reproducer()}\n")
    print(score)
    return bool(score.failures)


sys.exit(main())
