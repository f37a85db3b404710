"""Movies and air-routes, under both example configurations of the vocabulary and under none."""

from collections import Counter, defaultdict

import pytest

from support import datasets
from support.compare import assert_same
from support.rdf import RDFS, XSD, Blank, Iri, Literal, xsd

DATATYPES = {str: "string", int: "integer", float: "double"}


class View:
    """The program under one configuration, and the terms that this configuration should give."""

    def __init__(self, program, config):
        self.is_default = config is None
        self.program = program if self.is_default else program.using("--config", config)
        base = "http://example.org/" if self.is_default else "https://example.org/"
        self.edges = base + ("relationship/" if self.is_default else "edge/")
        self.properties = base + "property/"

    def node(self, id):
        return Blank(f"n{id}") if self.is_default else Iri(f"https://example.org/node/{id}")

    def edge(self, label):
        is_renamed = label == "DIRECTED" and not self.is_default
        return Iri("http://example.org/directorOf" if is_renamed else self.edges + label)

    def statements(self, subject, properties):
        for key, values in properties.items():
            for value in values if isinstance(values, list) else [values]:
                lexical = str(value).removesuffix(".0") if isinstance(value, float) else value
                yield subject, Iri(self.properties + key), xsd(DATATYPES[type(value)], lexical)

    def triples(self, nodes, edges):
        triples = set()
        for id, label, properties in nodes:
            triples.add((self.node(id), Iri(RDFS + "label"), Literal(label)))
            triples.update(self.statements(self.node(id), properties))
        for source, label, target, properties in edges:
            edge = (self.node(source), self.edge(label), self.node(target))
            triples.update([edge, *self.statements(edge, properties)])
        return list(triples)

    def rows(self, query):
        """Each solution as a tuple of Python's values, in the order of the variables' names."""
        prologue = f"PREFIX r: <{self.edges}> PREFIX p: <{self.properties}> PREFIX rdfs: <{RDFS}>\n"
        return [
            tuple(
                int(term.value) if term.datatype == XSD + "integer" else term.value
                for term in terms
            )
            for terms in (
                [row[name] for name in sorted(row)] for row in self.program.select(prologue + query)
            )
        ]


@pytest.fixture(params=[None, "example-old-namespace.ttl", "example-w3id-namespace.ttl"])
def graph(request, view, data):
    return View(view, request.param and data / "lpg2rdf" / request.param)


@pytest.fixture(scope="class")
def movies(neo4j, data):
    datasets.load_movies(neo4j)


@pytest.fixture(scope="class")
def air_routes(neo4j, data):
    """The nodes and the edges as the CSV files have them, under Neo4j's ids."""
    ids = datasets.load_air_routes(neo4j)
    nodes, edges = datasets.read_air_routes("nodes"), datasets.read_air_routes("edges")
    return (
        [(ids[node["id"]], node["label"], node["properties"]) for node in nodes],
        [(ids[e["from"]], e["label"], ids[e["to"]], e["properties"]) for e in edges],
    )


@pytest.fixture(scope="class")
def routes(air_routes):
    """Miles, by the codes of the two airports."""
    nodes, edges = air_routes
    codes = {id: properties["code"] for id, _, properties in nodes}
    routes = defaultdict(dict)
    for source, label, target, properties in edges:
        if label == "route":
            routes[codes[source]][codes[target]] = properties["dist"]
    return dict(routes)


@pytest.mark.usefixtures("movies")
class TestMovies:
    def test_the_export_and_a_query_for_everything_give_the_whole_graph(self, graph, neo4j):
        expected = graph.triples(
            neo4j.cypher("MATCH (n) RETURN id(n), labels(n)[0], properties(n)"),
            neo4j.cypher("MATCH (a)-[r]->(b) RETURN id(a), type(r), id(b), properties(r)"),
        )
        assert_same(graph.program.materialize(), expected)
        assert_same(graph.program.construct("CONSTRUCT WHERE { ?s ?p ?o }"), expected)

    def test_each_element_of_a_list_on_an_edge_is_a_solution(self, graph):
        assert graph.rows("""SELECT ?role {
            << ?actor r:ACTED_IN ?movie >> p:roles ?role .
            ?actor p:name "Tom Hanks" . ?movie p:title "Cloud Atlas" } ORDER BY ?role""") == [
            ("Dermot Hoggins",),
            ("Dr. Henry Goose",),
            ("Isaac Sachs",),
            ("Zachry",),
        ]

    def test_a_renamed_edge_has_only_its_new_name(self, graph):
        directors = "SELECT ?name {{ [ p:name ?name ] {} [ p:title 'The Matrix' ] }} ORDER BY ?name"
        both = [("Lana Wachowski",), ("Lilly Wachowski",)]
        assert graph.rows(directors.format(graph.edge("DIRECTED"))) == both
        assert graph.rows(directors.format("r:DIRECTED")) == (both if graph.is_default else [])

    def test_one_edge_may_match_two_patterns(self, graph):
        cast = graph.rows("""SELECT ?name {
            [ p:name "Emil Eifrem" ] r:ACTED_IN ?movie . [ p:name ?name ] r:ACTED_IN ?movie }""")
        assert len(cast) == 5
        assert ("Emil Eifrem",) in cast

    @pytest.mark.parametrize(
        ("sparql", "cypher"),
        [
            pytest.param(
                """SELECT ?a (COUNT(*) AS ?b) { [ rdfs:label "Person" ; p:name ?a ] r:ACTED_IN [] }
                   GROUP BY ?a ORDER BY DESC(?b) ?a LIMIT 5""",
                """MATCH (p:Person)-[:ACTED_IN]->()
                   RETURN p.name AS a, count(*) AS b ORDER BY b DESC, a LIMIT 5""",
                id="busiest actors",
            ),
            pytest.param(
                """SELECT ?a ?b { ?who r:REVIEWED ?movie {| p:rating ?b |} . ?movie p:title ?a
                   FILTER (?b >= 65) } ORDER BY ?a ?b""",
                """MATCH ()-[r:REVIEWED]->(m) WHERE r.rating >= 65
                   RETURN m.title AS a, r.rating AS b ORDER BY a, b""",
                id="good reviews",
            ),
            pytest.param(
                """SELECT ?a { ?who rdfs:label "Person" ; p:name ?a
                   OPTIONAL { ?who p:born ?born } FILTER (!BOUND(?born)) } ORDER BY ?a""",
                "MATCH (p:Person) WHERE p.born IS NULL RETURN p.name AS a ORDER BY a",
                id="no year of birth",
            ),
            pytest.param(
                """SELECT ?a { ?movie p:title ?a ; p:released ?year FILTER (?year < 2000)
                   FILTER NOT EXISTS { [] r:PRODUCED ?movie } } ORDER BY ?a""",
                """MATCH (m:Movie) WHERE m.released < 2000 AND NOT (m)<-[:PRODUCED]-()
                   RETURN m.title AS a ORDER BY a""",
                id="no producer",
            ),
        ],
    )
    def test_a_question_gets_the_answer_that_cypher_gives(self, graph, neo4j, sparql, cypher):
        expected = [tuple(row) for row in neo4j.cypher(cypher)]
        assert expected
        assert graph.rows(sparql) == expected


class TestAirRoutes:
    def test_the_export_is_the_whole_graph(self, graph, air_routes):
        assert_same(graph.program.materialize(), graph.triples(*air_routes))

    def test_long_routes_from_one_airport(self, graph, routes):
        found = graph.rows("""SELECT ?code ?miles {
            ?from rdfs:label "airport" ; p:code "LHR" ; r:route ?to {| p:dist ?miles |} .
            ?to p:code ?code FILTER (?miles > 6000) }""")
        assert sorted(found) == sorted(item for item in routes["LHR"].items() if item[1] > 6000)

    def test_two_hops_count_each_way_there(self, graph, routes):
        found = graph.rows("""SELECT ?code (COUNT(*) AS ?ways) {
            [ rdfs:label "airport" ; p:code "AUS" ] r:route/r:route [ p:code ?code ] }
            GROUP BY ?code""")
        ways = Counter(end for stop in routes["AUS"] for end in routes.get(stop, {}))
        assert sorted(found) == sorted(ways.items())

    def test_the_airports_with_most_routes(self, graph, routes):
        found = graph.rows("""SELECT ?code (COUNT(?to) AS ?routes) {
            ?from p:code ?code ; r:route ?to }
            GROUP BY ?code ORDER BY DESC(?routes) ?code LIMIT 10""")
        counts = [(code, len(ends)) for code, ends in routes.items()]
        assert found == sorted(counts, key=lambda item: (-item[1], item[0]))[:10]

    def test_reachability_ends_although_the_graph_is_full_of_cycles(self, graph, routes):
        reached, frontier = set(), {"AUS"}
        while frontier:
            frontier = {end for code in frontier for end in routes.get(code, {})} - reached
            reached |= frontier
        found = graph.rows("""SELECT ?code {
            [ rdfs:label "airport" ; p:code "AUS" ] r:route+ [ p:code ?code ] }""")
        assert sorted(found) == sorted((code,) for code in reached)
