"""Lookups by 16 clients, through the endpoint and straight to Neo4j; and a soak of the endpoint."""

import contextlib
import json
import random
import re
import socket
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlparse

from common import graphs, report
from common.session import Disagreement
from support.program import Starview
from support.proxy import Proxy
from support.serving import serving

CLIENTS = 16
ROUNDS = 5
SOAK_REQUESTS = 100_000
SOAK_PARTS = 5

PERSON = graphs.name(7)  # In a request's body, the clients replace this by a random name
PREFIX = "PREFIX : <http://example.org/term/> "
SPARQL = PREFIX + 'SELECT ?age ?city { ?p a :Person ; :name "%s" ; :age ?age ; :city ?city }'
CYPHER = "MATCH (p:Person {name: $name}) RETURN p.age, p.city"
ALL_EDGES = PREFIX + "SELECT * { ?a :KNOWS ?b }"
ENDLESS = PREFIX + "SELECT (COUNT(*) AS ?n) { ?a :age ?x . ?b :age ?y FILTER(?x * ?y = 7) }"

# The clients are wrk's, since Python's would take as much processor time as the servers.
CLIENT_SCRIPT = """
wrk.method = "POST"
function request()
  local body = string.gsub([==[%s]==], "%s", "person" .. math.random(0, %d))
  return wrk.format(nil, nil, nil, body)
end
"""


def clients(session, name, url, body, *headers):
    """A function that has the clients look up random people, and gives the requests a second."""
    script = session.folder / f"{name}.lua"
    script.write_text(CLIENT_SCRIPT % (body, PERSON, graphs.people(session.scale) - 1))
    seconds = max(round(session.options.seconds), 1)
    command = ["wrk", "-t1", f"-c{CLIENTS}", f"-d{seconds}", "--timeout=30", "-s", script]

    def measure():
        output = session.output([*command, *(f"-H{header}" for header in headers), url]).decode()
        if re.search("Non-2xx|Socket errors", output):
            raise Disagreement(f"requests failed:\n{output}")
        return float(re.search(r"Requests/sec: *(\S+)", output)[1])

    return measure


def generated_request(session, graph):
    """What starview sends to Neo4j for the lookup."""
    with Proxy(graph.neo4j) as proxy:
        view = ["--endpoint", proxy.url, "--config", graph.config]
        session.run([session.program, "query", *view, SPARQL % PERSON])
    (request,) = proxy.requests
    return request


def throughput(session, graph, server, over_bolt):
    expected = [[str(age), city] for age, city in graph.neo4j.cypher(CYPHER, name=PERSON)]
    for each in (server, over_bolt):
        rows = each.select(SPARQL % PERSON)
        if [[row["age"].value, row["city"].value] for row in rows] != expected:
            raise Disagreement("the lookup has another answer through the endpoint")

    def straight(name, request, media_type):
        url = f"{graph.neo4j.url}/db/neo4j/query/v2"
        headers = [f"Content-Type: {media_type}", f"Accept: {graphs.TYPED_JSON}"]
        return clients(session, name, url, json.dumps(request), *headers)

    direct = "Content-Type: application/sparql-query"
    by_hand = {"statement": CYPHER, "parameters": {"name": PERSON}, "accessMode": "READ"}
    ways = {
        "starview serve": clients(session, "sparql", server.endpoint, SPARQL % PERSON, direct),
        "The same Cypher, straight to Neo4j": straight(
            "same", generated_request(session, graph), graphs.TYPED_JSON
        ),
        "Hand-written Cypher, straight": straight("by-hand", by_hand, "application/json"),
        "starview serve over Bolt": clients(
            session, "bolt", over_bolt.endpoint, SPARQL % PERSON, direct
        ),
    }
    rounds = [[measure() for measure in ways.values()] for _ in range(2 * ROUNDS)]
    rounds = rounds[ROUNDS:]  # Java takes long to warm up
    ratios = [statistics.median(rates[0] / rates[i] for rates in rounds) for i in range(len(ways))]
    table = report.Table(f"Lookups by {CLIENTS} clients", "A second", "serve / this")
    for name, rates, ratio in zip(ways, zip(*rounds, strict=True), ratios, strict=True):
        table.row(name, f"{statistics.median(rates):,.0f}", f"{ratio:.2f}")
    report.target("Ratio to the same Cypher", ratios[1], least=0.8)
    to_by_hand = statistics.median(rates[3] / rates[2] for rates in rounds)
    report.target("Over Bolt, ratio to the hand-written Cypher", to_by_hand, least=1.2)


class Visitor:
    """One client of the soak. Each method makes one request of its kind."""

    def __init__(self, server, people, seed):
        self.server = server
        self.people = people
        self.chance = random.Random(seed)
        self.connection = server.connect()

    def expect(self, status, method, path, body=None):
        self.connection.request(method, path, body, {"Content-Type": "application/sparql-query"})
        response = self.connection.getresponse()
        text = response.read()
        if response.status != status:
            raise Disagreement(f"{method} {path} gave {response.status}, not {status}: {text}")

    def lookup(self):
        self.expect(
            200, "POST", "/sparql", SPARQL % graphs.name(self.chance.randrange(self.people))
        )

    def bad_query(self):
        self.expect(400, "POST", "/sparql", SPARQL[: self.chance.randrange(len(SPARQL))])

    def bad_request(self):
        self.expect(*self.chance.choice([(404, "GET", "/x"), (403, "GET", "/sparql?update=x")]))

    def half_a_request(self):
        request = f"POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{PREFIX}"
        address = urlparse(self.server.url)
        with socket.create_connection((address.hostname, address.port)) as client:
            client.sendall(request[: self.chance.randrange(len(request))].encode())

    def hang_up_at_once(self):
        self.server.begin(SPARQL % graphs.name(1)).close()

    def hang_up_while_waiting(self):
        with contextlib.closing(self.server.begin(ENDLESS)) as connection:
            connection.sock.settimeout(0.1)
            with contextlib.suppress(TimeoutError):
                connection.getresponse()

    def hang_up_while_reading(self):
        with contextlib.closing(self.server.begin(ALL_EDGES)) as connection:
            connection.getresponse().read(1000)

    MIX = {
        lookup: 799,
        bad_query: 100,
        bad_request: 50,
        half_a_request: 30,
        hang_up_at_once: 19,
        hang_up_while_waiting: 1,
        hang_up_while_reading: 1,
    }

    def visit(self, count):
        with contextlib.closing(self.connection):
            for kind in self.chance.choices(list(self.MIX), list(self.MIX.values()), k=count):
                kind(self)


def resources(process):
    """The megabytes, threads and open files of a process."""
    folder = Path(f"/proc/{process.pid}")
    status = dict(line.split(":", 1) for line in (folder / "status").read_text().splitlines())
    megabytes = int(status["VmRSS"].split()[0]) / 1024
    return megabytes, int(status["Threads"]), len(list((folder / "fd").iterdir()))


def soak(session, graph, server):
    people = graphs.people(session.scale)
    table = report.Table("Requests, with bad ones and hang-ups", "Memory", "Threads", "Files")
    sizes = []
    for part in range(SOAK_PARTS):
        visitors = [Visitor(server, people, seed=part * CLIENTS + n) for n in range(CLIENTS)]
        with ThreadPoolExecutor(CLIENTS) as pool:
            list(
                pool.map(
                    Visitor.visit, visitors, [SOAK_REQUESTS // SOAK_PARTS // CLIENTS] * CLIENTS
                )
            )
        time.sleep(3)  # For the last hang-ups to take effect
        megabytes, threads, files = resources(server.process)
        sizes.append(megabytes)
        table.row(
            f"{SOAK_REQUESTS // SOAK_PARTS * (part + 1):,}", f"{megabytes:.0f} MB", threads, files
        )
    report.target(
        "Memory at the end over that after the first part", sizes[-1] / sizes[0], most=1.2
    )
    report.target("Statements left running", len(graph.neo4j.running_statements()), most=0)


def run(session):
    program = Starview()
    program.path = session.program
    with graphs.social(session) as graph:
        if session.wants("throughput"):
            view = ["--endpoint", graph.neo4j.bolt_url, "--config", graph.config]
            with serving(program, *graph.options) as server, serving(program, *view) as over_bolt:
                throughput(session, graph, server, over_bolt)
        if session.wants("soak"):
            with serving(program, *graph.options) as server:
                soak(session, graph, server)
