"""LDBC's social network in Neo4j, with the labels, constraints and indexes that are usual for it.

The test data is small, so its people, forums and messages are copied. The copies share the places,
organisations and tags, and nothing else.
"""

import contextlib
import csv
import datetime
import fcntl
import re
import sys

from common import graphs
from common.report import note
from snb import costs
from support.paths import DATA, script

SOURCE = DATA / "ldbc-snb"
COPIES = 25
ID_STEP = 10**14  # Between the ids of two copies. The first copy keeps the ids of the files
EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)

COPIED = {"Person", "Forum", "Post", "Comment"}
LABELS = {
    "place": "Place",
    "organisation": "Organisation",
    "tag": "Tag",
    "tagclass": "TagClass",
    "person": "Person",
    "forum": "Forum",
    "post": "Post:Message",
    "comment": "Comment:Message",
}
UNIQUE_IDS = [*sorted(COPIED), "Message", "City", "Country", "Organisation", "Tag", "TagClass"]
INDEXES = [
    ("Country", "name"),
    ("Message", "creationDate"),
    ("Person", "firstName"),
    ("Post", "creationDate"),
    ("Tag", "name"),
    ("TagClass", "name"),
]


def instant(milliseconds):
    return (EPOCH + datetime.timedelta(milliseconds=int(milliseconds))).isoformat()


def day(milliseconds):
    return instant(milliseconds).partition("T")[0]


# For each column that is not a plain string: its heading for the importer, and its conversion.
COLUMNS = {
    "birthday": ("birthday:date", day),
    "classYear": ("classYear:long", str),
    "creationDate": ("creationDate:datetime", instant),
    "email": ("email:string[]", str),
    "joinDate": ("joinDate:datetime", instant),
    "length": ("length:long", str),
    "type": (":LABEL", str.capitalize),
    "workFrom": ("workFrom:long", str),
}
PERSON_COLUMNS = COLUMNS | {"language": ("speaks:string[]", str)}


def convert(source, target, ids, columns, copies):
    """Rewrites a file for the importer. `ids` has the heading and the label of each id column."""
    with open(source, encoding="utf-8", newline="") as file:
        names, *rows = csv.reader(file, delimiter="|", quoting=csv.QUOTE_NONE)
    others = [columns.get(name, (name, str)) for name in names[len(ids) :]]
    steps = [ID_STEP if label in COPIED else 0 for _, label in ids]
    with open(target, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([f"{heading}({label})" for heading, label in ids] + [h for h, _ in others])
        for copy in range(copies if any(steps) else 1):
            for row in rows:
                keys = [int(key) + copy * step for key, step in zip(row, steps, strict=False)]
                cells = zip(others, row[len(ids) :], strict=True)
                writer.writerow(keys + [change(cell) for (_, change), cell in cells])


def write_files(folder, copies):
    """Returns the importer's option for each file."""
    options = []
    for source in sorted(SOURCE.glob("*/*_0_0.csv")):
        target = folder / source.name
        parts = source.name.split("_")[:-2]  # Such as "person", or "person", "likes", "post"
        first, last = (LABELS[part].partition(":")[0] for part in (parts[0], parts[-1]))
        if len(parts) == 1:
            columns = PERSON_COLUMNS if first == "Person" else COLUMNS
            convert(source, target, [("id:ID", first)], columns, copies)
            options.append(f"--nodes={LABELS[parts[0]]}={target}")
        else:
            convert(source, target, [(":START_ID", first), (":END_ID", last)], COLUMNS, copies)
            options.append(f"--relationships={re.sub('(?=[A-Z])', '_', parts[1]).upper()}={target}")
    return options


def add_indexes(neo4j):
    for label in UNIQUE_IDS:
        neo4j.cypher(f"CREATE CONSTRAINT FOR (n:{label}) REQUIRE n.id IS UNIQUE")
    for label, key in INDEXES:
        neo4j.cypher(f"CREATE INDEX FOR (n:{label}) ON (n.{key})")


@contextlib.contextmanager
def _alone(folder):
    """Waits for other runs, whose writes and cleared caches would spoil this one's figures."""
    with open(f"{folder}.lock", "w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            note(f"Waiting for another run that uses {folder}")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextlib.contextmanager
def serving(session):
    """A running Neo4j with the network, which is imported once for each number of copies."""
    copies = max(round(COPIES * session.scale), 1)
    folder = session.cache / f"snb-{copies}"

    def import_files():
        if not SOURCE.is_dir():
            sys.exit(
                f"bench/run: snb needs the test data of LDBC's Interactive workload in {SOURCE}"
            )
        arguments = session.folder / "import-arguments"
        arguments.write_text("".join(f'"{word}"\n' for word in write_files(session.folder, copies)))
        script("neo4j", "import", folder, "--id-type=integer", f"@{arguments}")

    with (
        _alone(folder),
        graphs.serving(session, folder, add_indexes, import_files, costs.SETTINGS) as neo4j,
    ):
        yield neo4j
