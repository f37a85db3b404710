"""The export of the social graph, against only downloading its nodes and edges with curl."""

import subprocess

from common import graphs, report
from common.session import Disagreement

# A label and five properties for a node; its own triple and two properties for an edge.
TRIPLES_PER_PERSON = 6 + 3 * graphs.EDGES_PER_PERSON


def count_lines(session, command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=session.environment) as process:
        return sum(block.count(b"\n") for block in iter(lambda: process.stdout.read(1 << 20), b""))


def run(session):
    with graphs.social(session) as graph:
        export = [session.program, "materialize", *graph.options]
        expected = TRIPLES_PER_PERSON * graphs.people(session.scale)
        if (triples := count_lines(session, export)) != expected:
            raise Disagreement(f"the export has {triples} triples, not {expected}")
        nodes, edges = graph.curl("MATCH (n) RETURN n"), graph.curl("MATCH ()-[r]->() RETURN r")
        ours, *theirs = session.race(export, nodes, edges)
        megabytes = session.peak_megabytes(export)
    table = report.Table("Work", "Time", "Memory")
    table.row(f"materialize, {triples:,} triples", report.duration(ours), f"{megabytes:.0f} MB")
    table.row("curl, nodes and edges", report.duration(sum(theirs)), "")
    report.target("Ratio", ours / sum(theirs), most=0.5)
    report.target("Megabytes", megabytes, most=64)
