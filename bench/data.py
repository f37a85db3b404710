"""A file of 4 million triples, loaded and joined by `--data` and by pyoxigraph in memory."""

import random
import sys

from common import graphs, report
from common.session import Disagreement

PEOPLE = 400_000  # With ten triples each
EX, XSD = "http://example.org/", "http://www.w3.org/2001/XMLSchema#"
QUERY = f"""PREFIX : <{EX}>
SELECT ?person ?name {{ ?person :city "city7" . ?person :knows ?friend . ?friend :name ?name }}"""

PEER = """
import sys
from pyoxigraph import QueryResultsFormat, RdfFormat, Store
store = Store()
store.bulk_load(path=sys.argv[1], format=RdfFormat.N_TRIPLES)
store.query(sys.argv[2]).serialize(sys.stdout.buffer, QueryResultsFormat.TSV)
"""


def write_people(file, count):
    chance = random.Random(1)
    for n in range(count):
        properties = [
            ("type", f"<{EX}Person>"),
            ("name", f'"{graphs.name(n)}"'),
            ("age", f'"{chance.randrange(18, 90)}"^^<{XSD}integer>'),
            ("city", f'"city{chance.randrange(graphs.CITIES)}"'),
            ("score", f'"{chance.uniform(0, 100):.4f}"^^<{XSD}double>'),
            *(("knows", f"<{EX}person/{friend}>") for friend in chance.sample(range(count), 5)),
        ]
        file.writelines(f"<{EX}person/{n}> <{EX}{key}> {value} .\n" for key, value in properties)


def cached_file(session, count):
    path = session.cache / f"people-{count}.nt"
    if not path.exists():
        report.note(f"writing {path}")
        with open(path.with_suffix(".part"), "w") as file:
            write_people(file, count)
        path.with_suffix(".part").rename(path)
    return path


def run(session):
    count = round(PEOPLE * session.scale)
    path = cached_file(session, count)
    commands = {
        "starview": [session.program, "query", "--data", path, "--format", "tsv", QUERY],
        "pyoxigraph": [sys.executable, "-c", PEER, path, QUERY],
    }
    ours, theirs = (sorted(session.output(command).splitlines()) for command in commands.values())
    if ours != theirs:
        raise Disagreement(f"the answers differ, with {len(ours)} and {len(theirs)} lines")
    seconds = session.race(*commands.values())
    megabytes = [session.peak_megabytes(command) for command in commands.values()]
    table = report.Table(f"{10 * count:,} triples, {len(ours) - 1:,} rows", "Time", "Memory")
    for name, time, memory in zip(commands, seconds, megabytes, strict=True):
        table.row(name, report.duration(time), f"{memory:.0f} MB")
    report.target("Ratio of times", seconds[0] / seconds[1], most=1)
    report.target("Ratio of memory", megabytes[0] / megabytes[1], most=1)
