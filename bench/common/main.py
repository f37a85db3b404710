"""Measures starview beside its peers, and prints a Markdown table for each suite."""

import argparse
import ast
import importlib
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from common import report
from common.session import Disagreement, Session
from support.paths import ROOT, script

# A suite is a module or a package in bench/ with a function run(session).
MODULES = {path.stem: path for path in (ROOT / "bench").glob("*.py")}
PACKAGES = {path.parent.name: path for path in (ROOT / "bench").glob("*/__init__.py")}
SUITES = {name: path for name, path in sorted((MODULES | PACKAGES).items()) if name != "common"}


def summary(path):
    return ast.get_docstring(ast.parse(path.read_text())).splitlines()[0]


def parse_options():
    parser = argparse.ArgumentParser(
        prog="bench/run",
        description=__doc__,
        epilog="suites:\n" + "\n".join(f"  {n:13}{summary(p)}" for n, p in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help="all of them by default")
    add("--scale", type=float, default=1, metavar="N", help="multiplies the generated data")
    add("--only", action="append", metavar="TEXT", help="only cases whose names hold this text")
    add(
        "--seconds",
        type=float,
        default=4,
        help="how long to time a case (4), after as long a warm-up",
    )
    add("--keep", action="store_true", help="leave Neo4j running, for the next run to use")
    add("--verbose", action="store_true", help="print each command that is measured")
    add("--program", default=os.environ.get("STARVIEW"), help="in place of build/starview")
    add = parser.add_argument_group("options of snb, which does not use --seconds").add_argument
    add("--state", choices=["unchanged", "written"], help="only this state of the database")
    add(
        "--rounds",
        type=int,
        default=5,
        metavar="N",
        help="how often to time a query (5); with 0, only check answers and count db hits",
    )
    add(
        "--limit",
        type=float,
        default=10,
        metavar="SECONDS",
        help="stop a query of starview's that takes longer (10)",
    )
    options = parser.parse_args()
    for name in set(options.suites) - set(SUITES):
        parser.error(f"there is no suite {name}; choose from {', '.join(SUITES)}")
    if options.scale < 0.01:
        parser.error("--scale must be at least 0.01")
    if options.rounds < 0:
        parser.error("--rounds must be at least 0")
    if not 0.001 <= options.limit <= 3600:
        parser.error("--limit must be from 0.001 to 3600")
    return options


def main():
    options = parse_options()
    program = Path(options.program or script("build")).resolve()
    print(report.machine())
    with tempfile.TemporaryDirectory(prefix="starview-bench-") as folder:
        session = Session(options, program, Path(folder))
        for name in options.suites or SUITES:
            print(f"\n## {name}", flush=True)
            importlib.import_module(name).run(session)


if __name__ == "__main__":
    try:
        main()
    except Disagreement as error:
        sys.exit(f"bench/run: {error}")
    except subprocess.CalledProcessError as error:
        sys.exit(f"bench/run: this failed: {shlex.join(map(str, error.cmd))[:2000]}")
    except KeyboardInterrupt:
        sys.exit(130)
