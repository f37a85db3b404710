"""The graphs that the suites query. Each has a Neo4j folder in the cache, which is loaded once."""

import contextlib
import datetime
import json
import random
import shutil
from dataclasses import dataclass
from pathlib import Path

from common.report import note
from support import datasets
from support.neo4j import Neo4j
from support.paths import script

PEOPLE = 200_000
EDGES_PER_PERSON = 5
CITIES = 200
SERVER_OPTIONS = ["--heap", "4g", "--set", "server.memory.pagecache.size=2g"]

# Neo4j serves its typed format faster than plain JSON, so that is what the peer asks for.
TYPED_JSON = "application/vnd.neo4j.query"


@dataclass
class Graph:
    """A running Neo4j, and the configuration of the view of it."""

    neo4j: Neo4j
    config: Path

    @property
    def options(self):
        """What points a command of starview at this view."""
        return ["--endpoint", self.neo4j.url, "--config", self.config]

    def curl(self, statement, parameters=None):
        """The command that sends a statement as a user of Neo4j's Query API would."""
        body = {"statement": statement, "parameters": parameters or {}, "accessMode": "READ"}
        headers = ["-H", "Content-Type: application/json", "-H", f"Accept: {TYPED_JSON}"]
        url = f"{self.neo4j.url}/db/neo4j/query/v2"
        return ["curl", "-qsS", "--fail", *headers, "--data-binary", json.dumps(body), url]


def people(scale):
    """The number of nodes of the social graph."""
    return round(PEOPLE * scale)


def name(number):
    """The key of the person with this number, from 0."""
    return f"person{number}"


def write_social(folder, count):
    """Low numbers are popular. There are no loops or parallel edges for Cypher to guard against."""
    chance = random.Random(1)
    first_day = datetime.date(2010, 1, 1)
    with open(folder / "nodes.csv", "w") as file:
        file.write(":ID,name,age:long,city,score:double,joined:date\n")
        for n in range(count):
            age, city = chance.randrange(18, 90), chance.randrange(CITIES)
            joined = first_day + datetime.timedelta(chance.randrange(5000))
            file.write(f"{n},{name(n)},{age},city{city},{chance.uniform(0, 100):.4f},{joined}\n")
    with open(folder / "edges.csv", "w") as file:
        file.write(":START_ID,:END_ID,since:long,weight:double\n")
        for n in range(count):
            friends = {n}
            while len(friends) <= EDGES_PER_PERSON:
                friends.add(int(count * chance.random() ** 2))
            for friend in sorted(friends - {n}):
                file.write(f"{n},{friend},{chance.randrange(1990, 2025)},{chance.random():.3f}\n")


@contextlib.contextmanager
def serving(session, folder, load, before_start=None, settings=()):
    """Neo4j in `folder`, which is loaded unless it was. One that was running is left running."""
    options = SERVER_OPTIONS + [word for setting in settings for word in ("--set", setting)]
    loaded = folder / "loaded"
    if not loaded.exists():
        note(f"Loading {folder.name}, once, into {folder}")
        script("neo4j", "stop", folder)
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        if before_start:
            before_start()
    ours = not (folder / "pid").exists()
    try:
        neo4j = Neo4j(script("neo4j", "start", folder, *options), folder)
        if not loaded.exists():
            load(neo4j)
            neo4j.await_indexes()
            loaded.touch()
        if session.options.keep:
            note(f"Neo4j stays at {neo4j.url} until: scripts/neo4j stop {folder}")
        yield neo4j
    finally:
        if ours and not session.options.keep:
            script("neo4j", "stop", folder)


@contextlib.contextmanager
def social(session):
    """(:Person {name, age, city, score, joined})-[:KNOWS {since, weight}]->(:Person).

    A name is unique, and scores are indexed.
    """
    folder = session.cache / f"social-{session.scale:g}"

    def import_files():
        write_social(session.folder, people(session.scale))
        nodes = f"--nodes=Person={session.folder}/nodes.csv"
        edges = f"--relationships=KNOWS={session.folder}/edges.csv"
        script("neo4j", "import", folder, "--id-type=integer", nodes, edges)

    def add_indexes(neo4j):
        neo4j.cypher("CREATE CONSTRAINT FOR (p:Person) REQUIRE p.name IS UNIQUE")
        neo4j.cypher("CREATE INDEX FOR (p:Person) ON (p.score)")

    with serving(session, folder, add_indexes, import_files) as neo4j:
        yield Graph(neo4j, Path(__file__).with_name("social.ttl"))


@contextlib.contextmanager
def air_routes(session):
    with serving(session, session.cache / "air-routes", datasets.load_air_routes) as neo4j:
        yield Graph(neo4j, Path(__file__).with_name("air-routes.ttl"))
