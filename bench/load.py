"""The social graph loaded from N-Triples, against sending it as ready-made batches with curl."""

import csv
import itertools
import json
import os

from common import graphs, report
from common.session import Disagreement
from support.neo4j import running
from support.rdf import RDF, XSD

BATCH_SIZE = 10_000
BASE = "http://example.org/"
CONSTRAINT = "CREATE CONSTRAINT FOR (n:Resource) REQUIRE n.iri IS UNIQUE"
NODES = """UNWIND $rows AS row MERGE (n:Resource {iri: row.iri})
SET n:Person, n += row.properties, n.joined = date(row.joined)"""
EDGES = """UNWIND $rows AS row MATCH (a:Resource {iri: row.from}) MATCH (b:Resource {iri: row.to})
MERGE (a)-[r:KNOWS]->(b) SET r += row.properties"""
CHECKS = [
    "MATCH (n:Person) RETURN count(n), sum(n.age), max(n.iri), max(n.score), max(n.joined)",
    "MATCH (a)-[r:KNOWS]->(b) RETURN count(r), sum(r.since * (a.age - b.age)), max(r.weight)",
]


def records(path):
    with open(path) as file:
        yield from itertools.islice(csv.reader(file), 1, None)


def person(number):
    return f"{BASE}person/{number}"


def write_triples(folder):
    """Returns how many there are."""

    def values(subject, **typed):
        for key, (text, kind) in typed.items():
            yield f'{subject} <{BASE}{key}> "{text}"{f"^^<{XSD}{kind}>" if kind else ""} .\n'

    def lines():
        for number, name, age, city, score, joined in records(folder / "nodes.csv"):
            node = f"<{person(number)}>"
            yield f"{node} <{RDF}type> <{BASE}Person> .\n"
            yield from values(node, name=(name, ""), age=(age, "integer"), city=(city, ""))
            yield from values(node, score=(score, "double"), joined=(joined, "date"))
        for source, target, since, weight in records(folder / "edges.csv"):
            link = f"<{person(source)}> <{BASE}KNOWS> <{person(target)}>"
            yield f"{link} .\n"
            yield from values(f"<< {link} >>", since=(since, "integer"), weight=(weight, "double"))

    with open(folder / "social.nt", "w") as file:
        return sum(file.write(line) > 0 for line in lines())


def write_batches(folder):
    """Returns the files of the requests, in order."""
    nodes = (
        {
            "iri": person(number),
            "joined": joined,
            "properties": {"name": name, "age": int(age), "city": city, "score": float(score)},
        }
        for number, name, age, city, score, joined in records(folder / "nodes.csv")
    )
    edges = (
        {
            "from": person(source),
            "to": person(target),
            "properties": {"since": int(since), "weight": float(weight)},
        }
        for source, target, since, weight in records(folder / "edges.csv")
    )
    paths = []

    def add(statement, **parameters):
        paths.append(folder / f"batch{len(paths)}.json")
        paths[-1].write_text(json.dumps({"statement": statement, "parameters": parameters}))

    add(CONSTRAINT)
    for statement, rows in ((NODES, nodes), (EDGES, edges)):
        while batch := list(itertools.islice(rows, BATCH_SIZE)):
            add(statement, rows=batch)
    return paths


def on_a_new_server(session, name, command):
    """The seconds that `command(url)` takes on an empty Neo4j, and a digest of what it loaded."""
    report.note(f"Loading with {name}")
    settings = ["server.memory.pagecache.size=1g"]
    with running(session.folder / name, heap="2g", settings=settings) as neo4j:
        os.sync()  # Or the first to run would wait for the disk while the input is written out
        seconds = session.seconds(command(neo4j.url))
        return seconds, [neo4j.cypher(check) for check in CHECKS]


def run(session):
    folder = session.folder
    graphs.write_social(folder, graphs.people(session.scale))
    triples, batches = write_triples(folder), write_batches(folder)

    def load(url):
        measure = ["time", "--format", "%M", "--output", folder / "peak"]
        return [*measure, session.program, "load", "--endpoint", url, folder / "social.nt"]

    def curl(url):
        post = ["-sS", "--fail", f"{url}/db/neo4j/query/v2", "--json"]
        requests = [word for path in batches for word in ("--next", *post, f"@{path}")]
        return ["curl", "-q", *requests[1:]]

    ours, our_graph = on_a_new_server(session, "starview", load)
    theirs, their_graph = on_a_new_server(session, "curl", curl)
    if our_graph != their_graph:
        raise Disagreement(f"starview loaded {our_graph}, and curl {their_graph}")
    megabytes = int((folder / "peak").read_text()) / 1024

    table = report.Table("Work", "Time", "Memory")
    table.row(f"load, {triples:,} triples", report.duration(ours), f"{megabytes:.0f} MB")
    table.row(f"curl, {len(batches) - 1} batches", report.duration(theirs), "")
    report.target("Ratio", ours / theirs, most=1.3)
    report.target("Megabytes", megabytes, most=1024)
