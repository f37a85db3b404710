"""The export of the social graph, against only downloading its nodes and edges."""

import subprocess
from functools import partial

from common import bolt, graphs, report
from common.session import Disagreement

# A label and five properties for a node; its own triple and two properties for an edge.
TRIPLES_PER_PERSON = 6 + 3 * graphs.EDGES_PER_PERSON


def count_lines(session, command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=session.environment) as process:
        return sum(block.count(b"\n") for block in iter(lambda: process.stdout.read(1 << 20), b""))


def compare(session, graph, url, download, most):
    export = [session.program, "materialize", "--endpoint", url, "--config", graph.config]
    expected = TRIPLES_PER_PERSON * graphs.people(session.scale)
    if (triples := count_lines(session, export)) != expected:
        raise Disagreement(f"the export has {triples} triples, not {expected}")
    nodes, edges = download("MATCH (n) RETURN n"), download("MATCH ()-[r]->() RETURN r")
    ours, *theirs = session.race(export, nodes, edges)
    megabytes = session.peak_megabytes(export)
    table = report.Table(f"Over {url.partition(':')[0]}", "Time", "Memory")
    table.row(f"materialize, {triples:,} triples", report.duration(ours), f"{megabytes:.0f} MB")
    table.row("download, nodes and edges", report.duration(sum(theirs)), "")
    report.target("Ratio", ours / sum(theirs), most=most)
    report.target("Megabytes", megabytes, most=64)


def run(session):
    with graphs.social(session) as graph:
        neo4j = graph.neo4j
        if session.wants("http"):
            compare(session, graph, neo4j.url, graph.curl, most=0.45)
        if session.wants("bolt"):
            compare(session, graph, neo4j.bolt_url, partial(bolt.download, neo4j), most=0.7)
