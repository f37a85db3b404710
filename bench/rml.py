"""`starview rml` against Morph-KGC: a CSV file, a join of two, and the SoMEF use case.

Morph-KGC takes long, so it runs once for each case. Both write N-Triples to a file.
"""

import operator
import random
import statistics
import sys

from common import report
from common.session import Disagreement
from support import paths, rdf, somef

MORPH_KGC = "morph-kgc==2.10.0"
ROWS = 1_000_000

MAPPING = """
@prefix rml: <http://w3id.org/rml/> .
@prefix ex: <http://example.org/> .

ex:Links rml:logicalSource [ rml:source "{links}" ; rml:referenceFormulation rml:CSV ] ;
  rml:subjectMap [ rml:template "http://example.org/person/{{source}}" ] ;
  rml:predicateObjectMap [ rml:predicate ex:knows ;
    rml:objectMap [ rml:template "http://example.org/person/{{target}}" ] ] .

ex:Notes rml:logicalSource [ rml:source "{notes}" ; rml:referenceFormulation rml:CSV ] ;
  rml:subjectMap [ rml:quotedTriplesMap ex:Links {join} ] ;
  rml:predicateObjectMap [ rml:predicate ex:since ; rml:objectMap [ rml:reference "since" ] ] ,
    [ rml:predicate ex:certainty ; rml:objectMap [ rml:reference "certainty" ] ] .
"""
JOIN = '; rml:joinCondition [ rml:child "id" ; rml:parent "id" ]'


def table(session, rows, seed):
    """A CSV file whose rows are in an order of their own for each seed. No link is repeated."""
    path = session.cache / f"links-{rows}-{seed}.csv"
    if not path.exists():
        chance = random.Random(seed)
        lines = (
            f"{i},{i // 5},{i * 7919 % rows},{chance.randrange(1990, 2026)},{chance.random():.3f}\n"
            for i in chance.sample(range(rows), rows)
        )
        draft = path.with_suffix(".part")
        draft.write_text("id,source,target,since,certainty\n" + "".join(lines))
        draft.rename(path)
    return path


def mapping(session, rows, joined):
    links = table(session, rows, seed=1)
    notes = table(session, rows, seed=2) if joined else links
    path = session.folder / f"mapping-{rows}-{joined}.ttl"
    path.write_text(MAPPING.format(links=links, notes=notes, join=JOIN if joined else ""))
    return path


def starview(session, mapping):
    return [session.program, "rml", mapping, "-o", session.folder / "starview.nt"]


def median_seconds(session, *mappings):
    """For each mapping. They take turns, so that all meet the same state of the machine."""

    def seconds(command):
        command[-1].unlink(missing_ok=True)  # Freeing a large file is no part of the work
        return session.seconds(command)

    rounds = [[seconds(starview(session, mapping)) for mapping in mappings] for _ in range(7)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def run_morph_kgc(session, mapping):
    """Its seconds, the megabytes of its largest process, and its output."""
    output, settings = session.folder / "morph-kgc.nt", session.folder / "morph-kgc.ini"
    settings.write_text(
        f"[CONFIGURATION]\noutput_file={output}\nlogging_level=ERROR\n[data]\nmappings={mapping}\n"
    )
    library = paths.fetch("pypi_all", MORPH_KGC)
    command = ["env", "-C", paths.SHARED if paths.SHARED.is_dir() else ".", f"PYTHONPATH={library}"]
    command += [sys.executable, "-m", "morph_kgc", settings]
    peaks = []
    seconds = session.seconds(lambda: peaks.append(session.peak_megabytes(command)))
    return seconds, peaks[0], output


def require_same_lines(ours, theirs):
    """Compares two large files as sets of lines, without holding them."""

    def summary(path):
        with path.open("rb") as lines:
            return sum((1 << 128) + hash(line) for line in lines)

    if summary(ours) != summary(theirs):
        raise Disagreement("starview and Morph-KGC wrote different triples")


def require_somef(ours, theirs):
    """Morph-KGC's triples must be ours, but for the faults that tests/support/somef.py names."""
    for path, faults in ((ours, False), (theirs, True)):
        if set(rdf.read_graph(path)) != somef.triples(with_morph_kgc_faults=faults):
            raise Disagreement(f"{path.name} does not hold SoMEF's triples")


def compare(session, table, name, mapping, check):
    """Adds a row to the table, and returns how many times faster and smaller starview is."""
    command = starview(session, mapping)
    (seconds,), megabytes = median_seconds(session, mapping), session.peak_megabytes(command)
    their_seconds, their_megabytes, output = run_morph_kgc(session, mapping)
    check(command[-1], output)
    output.unlink()
    table.row(
        name,
        report.duration(seconds),
        report.duration(their_seconds),
        f"{megabytes:.0f} MB",
        f"{their_megabytes:.0f} MB",
    )
    return their_seconds / seconds, their_megabytes / megabytes


def run(session):
    rows = round(ROWS * session.scale)
    paths.fetch("pypi_all", MORPH_KGC)
    table = report.Table("Work", "starview", "Morph-KGC", "Memory", "Morph-KGC's")
    targets = []
    for name, joined in (("one file", False), ("join", True)):
        if session.wants(name):
            case = mapping(session, rows, joined)
            faster, smaller = compare(
                session, table, f"{name}, {rows:,} rows", case, require_same_lines
            )
            tenth = mapping(session, rows // 10, joined)
            growth = operator.truediv(*median_seconds(session, case, tenth))
            targets += [
                (f"{name}: times as fast", faster, None, 10),
                (f"{name}: times as small", smaller, None, 5),
                (f"{name}: time for ten times the rows", growth, 12, None),
            ]
    if session.wants("SoMEF") and somef.MAPPING.exists():
        faster, _ = compare(session, table, "SoMEF", somef.MAPPING, require_somef)
        targets.append(("SoMEF: times as fast", faster, None, 50))
    elif session.wants("SoMEF"):
        report.note(f"{somef.MAPPING} is missing, so SoMEF is left out")
    for target in targets:
        report.target(*target)
