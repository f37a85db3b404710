"""SPARQL through starview, against the best plain Cypher for the same answer, sent with curl.

The Cypher uses what its author would know of the data: that a property holds one value of one type,
and that there are no parallel edges.
"""

import json
import re
import statistics
from collections import Counter
from dataclasses import dataclass, field

from common import bolt, graphs, report
from common.session import Disagreement


@dataclass
class Case:
    name: str
    sparql: str
    cypher: str
    parameters: dict = field(default_factory=dict)
    any_rows: bool = False  # Only the number of rows is determined
    most: float | None = None  # A target for this case's ratio
    most_over_bolt: float | None = None  # With this, it is also timed against a download there


def social_cases(people):
    someone = graphs.name(people // 2)
    key = {"name": someone}
    many = [graphs.name(n * people // 1000) for n in range(1000)]
    return [
        Case(
            "lookup by key",
            f'SELECT ?age ?city {{ ?p :name "{someone}" ; :age ?age ; :city ?city }}',
            "MATCH (p:Person {name: $name}) RETURN p.age, p.city",
            key,
        ),
        Case(
            "two hops",
            f'SELECT DISTINCT ?name {{ ?p :name "{someone}" ; :KNOWS/:KNOWS/:name ?name }}',
            "MATCH (:Person {name: $name})-[:KNOWS]->()-[:KNOWS]->(f) RETURN DISTINCT f.name",
            key,
        ),
        Case(
            "three hops",
            f"""SELECT ?name ?age {{ ?p :name "{someone}" ; :KNOWS ?a . ?a :KNOWS ?b .
                  ?b :KNOWS ?c . ?c :name ?name ; :age ?age }}""",
            """MATCH (:Person {name: $name})-[:KNOWS]->()-[:KNOWS]->(b)
               MATCH (b)-[:KNOWS]->(c) RETURN c.name, c.age""",
            key,
        ),
        Case(
            "range on an index",
            "SELECT ?name ?s { ?p :score ?s ; :name ?name FILTER(?s >= 50 && ?s < 50.1) }",
            "MATCH (p:Person) WHERE p.score >= 50 AND p.score < 50.1 RETURN p.name, p.score",
        ),
        Case(
            "filter on an edge's property",
            """SELECT ?from ?to { << ?a :KNOWS ?b >> :weight ?w FILTER(?w > 0.999)
                 ?a :name ?from . ?b :name ?to }""",
            "MATCH (a)-[k:KNOWS]->(b) WHERE k.weight > 0.999 RETURN a.name, b.name",
        ),
        Case(
            "OPTIONAL",
            """SELECT ?name ?friend { ?p :score ?s ; :name ?name FILTER(?s < 0.2)
                 OPTIONAL { ?p :KNOWS ?f . ?f :age 30 ; :name ?friend } }""",
            """MATCH (p:Person) WHERE p.score < 0.2
               OPTIONAL MATCH (p)-[:KNOWS]->(f {age: 30}) RETURN p.name, f.name""",
        ),
        Case(
            "NOT EXISTS",
            'SELECT ?name { ?p :city "city7" ; :name ?name FILTER NOT EXISTS { ?x :KNOWS ?p } }',
            "MATCH (p:Person {city: 'city7'}) WHERE NOT (p)<-[:KNOWS]-() RETURN p.name",
        ),
        Case(
            "UNION",
            f"""SELECT ?name {{ ?p :name "{someone}" .
                  {{ ?p :KNOWS ?f }} UNION {{ ?f :KNOWS ?p }} ?f :name ?name }}""",
            "MATCH (:Person {name: $name})-[:KNOWS]-(f) RETURN f.name",
            key,
        ),
        Case(
            "grouping, top 10",
            """SELECT ?city (COUNT(*) AS ?n) { ?p :city ?city }
               GROUP BY ?city ORDER BY DESC(?n) ?city LIMIT 10""",
            """MATCH (p:Person) RETURN p.city AS city, count(*) AS n
               ORDER BY n DESC, city LIMIT 10""",
        ),
        Case(
            "count of nodes",
            "SELECT (COUNT(*) AS ?n) { ?p a :Person }",
            "MATCH (p:Person) RETURN count(*)",
        ),
        Case(
            "count with a filter",
            "SELECT (COUNT(*) AS ?n) { ?p :age ?age FILTER(?age > 65) }",
            "MATCH (p:Person) WHERE p.age > 65 RETURN count(*)",
        ),
        Case(
            "VALUES with 1,000 keys",
            f"""SELECT ?name ?age {{ VALUES ?name {{ {" ".join(map(json.dumps, many))} }}
                  ?p :name ?name ; :age ?age }}""",
            "MATCH (p:Person) WHERE p.name IN $names RETURN p.name, p.age",
            {"names": many},
        ),
        Case(
            "all about one node",
            f'SELECT ?key ?value {{ ?p :name "{someone}" ; ?key ?value }}',
            """MATCH (p:Person {name: $name})
               UNWIND [l IN labels(p) | ['type', l]] + [k IN keys(p) | [k, p[k]]]
                 + [(p)-[r]->(f) | [type(r), id(f)]] AS pair RETURN pair[0], pair[1]""",
            key,
        ),
        Case(
            "?s ?p ?o LIMIT 10",
            "SELECT * { ?s ?p ?o } LIMIT 10",
            "MATCH (s)-[p]->(o) RETURN id(s), type(p), id(o) LIMIT 10",
            any_rows=True,
        ),
        Case(
            "a row for each edge",
            """SELECT ?from ?to ?since { ?a :KNOWS ?b {| :since ?since |} .
                 ?a :name ?from . ?b :name ?to }""",
            "MATCH (a)-[k:KNOWS]->(b) RETURN a.name, b.name, k.since",
            most=0.6,
            most_over_bolt=0.7,
        ),
    ]


AIR_CASES = [
    Case(
        "air: reachability",
        'SELECT ?code { ?a :code "AUS" ; :route+ ?b . ?b :code ?code }',
        "MATCH (:airport {code: 'AUS'})-[:route*]->(b) WITH DISTINCT b RETURN b.code",
    ),
    Case(
        "air: one stop, by distance",
        """SELECT ?via (?first + ?second AS ?miles) { ?a :code "AUS" . ?b :code "SIN" .
             ?a :route ?x {| :dist ?first |} . ?x :route ?b {| :dist ?second |} ; :code ?via }
           ORDER BY ?miles ?via LIMIT 5""",
        """MATCH (:airport {code: 'AUS'})-[r:route]->(x)-[s:route]->(:airport {code: 'SIN'})
           RETURN x.code AS via, r.dist + s.dist AS miles ORDER BY miles, via LIMIT 5""",
    ),
    Case(
        "air: most routes, top 10",
        """SELECT ?code (COUNT(?b) AS ?n) { ?a :code ?code ; :route ?b }
           GROUP BY ?code ORDER BY DESC(?n) ?code LIMIT 10""",
        """MATCH (a:airport) RETURN a.code AS code, COUNT { (a)-[:route]->() } AS n
           ORDER BY n DESC, code LIMIT 10""",
    ),
    Case(
        "air: longest routes",
        """SELECT ?from ?to ?miles { ?a :route ?b {| :dist ?miles |} ; :code ?from . ?b :code ?to }
           ORDER BY DESC(?miles) ?from ?to LIMIT 10""",
        """MATCH (a)-[r:route]->(b) RETURN a.code AS from, b.code AS to, r.dist AS miles
           ORDER BY miles DESC, from, to LIMIT 10""",
    ),
]

TERM = re.compile(r'"(?P<text>[^"]*)"(\^\^<[^>]*>)?|<[^>]*[/#](?P<name>[^>]*)>|(?P<bare>.*)')


def plain(text):
    """A value as both sides write it. Each writes numbers in its own way."""
    return float(text) if text and text[0] in "-0123456789" and "-" not in text[1:] else text


def sparql_rows(output):
    """The rows of TSV, with only the last part of each IRI."""
    cells = (map(TERM.fullmatch, line.split("\t")) for line in output.decode().splitlines()[1:])
    return [tuple(plain(m["text"] or m["name"] or m["bare"]) for m in row) for row in cells]


def cypher_rows(output):
    reply = json.loads(
        output, object_hook=lambda o: plain(o["_value"] or "") if "$type" in o else o
    )
    if "errors" in reply:
        raise Disagreement(reply["errors"][0]["message"])
    return [tuple(row) for row in reply["data"]["values"]]


def check(case, ours, theirs):
    """Returns the number of rows, of which there must be some."""
    arrange = len if case.any_rows else list if "ORDER BY" in case.sparql else Counter
    if not ours and not theirs:
        raise Disagreement(f"{case.name}: there are no rows to compare; use a larger --scale")
    if arrange(ours) != arrange(theirs):
        raise Disagreement(
            f"{case.name}: starview gives {len(ours)} rows and Cypher {len(theirs)}, such as "
            f"{list(set(ours) - set(theirs))[:3]} and {list(set(theirs) - set(ours))[:3]}"
        )
    return len(ours)


def measure(session, graph, case, table):
    ours = [session.program, "query", *graph.options, "--format", "tsv", case.sparql]
    theirs = graph.curl(case.cypher, case.parameters)
    rows = check(case, sparql_rows(session.output(ours)), cypher_rows(session.output(theirs)))
    our_time, their_time = session.race(ours, theirs)
    ratio = our_time / their_time
    times = map(report.duration, (our_time, their_time))
    table.row(case.name, f"{rows:,}", *times, f"{ratio:.2f}")
    return ratio


def measure_over_bolt(session, graph, case):
    view = ["--endpoint", graph.neo4j.bolt_url, "--config", graph.config]
    ours = [session.program, "query", *view, "--format", "tsv", case.sparql]
    expected = cypher_rows(session.output(graph.curl(case.cypher)))
    check(case, sparql_rows(session.output(ours)), expected)
    return session.race(ours, bolt.download(graph.neo4j, case.cypher))


def run(session):
    table = report.Table("Query", "Rows", "starview", "curl", "Ratio")
    results, over_bolt = [], []
    for serving, cases in (
        (graphs.social, social_cases(graphs.people(session.scale))),
        (graphs.air_routes, AIR_CASES),
    ):
        if wanted := [case for case in cases if session.wants(case.name)]:
            with serving(session) as graph:
                results += [(case, measure(session, graph, case, table)) for case in wanted]
                for case in (case for case in wanted if case.most_over_bolt):
                    over_bolt.append((case, *measure_over_bolt(session, graph, case)))
    if ratios := [ratio for _, ratio in results]:
        report.target("Geometric mean of the ratios", statistics.geometric_mean(ratios), most=1.15)
        report.target("Highest ratio", max(ratios), most=2.5)
    for case, ratio in results:
        if case.most:
            report.target(f"Ratio for {case.name}", ratio, most=case.most)
    for case, ours, theirs in over_bolt:
        times = f"{report.duration(ours)} against a download of {report.duration(theirs)}"
        report.target(f"Over Bolt, {case.name}, {times}", ours / theirs, most=case.most_over_bolt)
