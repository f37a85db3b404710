"""Statements that skip rows: they count by weights, collect a set once, or assume a type.

ProfiledView checks each answer against the export. The db hits show that the short cut was taken.
"""

import pytest

from support.configs import configuration
from support.profiled import ProfiledView

STATES = ["no survey", "current", "outdated"]


def view_in(state, starview, neo4j, folder, *options):
    """The database as it is, with a survey that is true, be it known to be so or not."""
    program = starview.keeping_surveys()
    if state != "no survey":
        program("survey", "--endpoint", neo4j.url)
    if state == "outdated":
        neo4j.cypher("CREATE (:Passing)")
        neo4j.cypher("MATCH (n:Passing) DELETE n")
    view = ProfiledView(program, neo4j, folder, *options)
    view.ask("ASK { ?s ?p ?o }")  # The first query finds out that the survey is outdated
    return view


TIDY = """
UNWIND range(1, 60) AS i
CREATE (a:Person {name: 'p' + i, speaks: ['en', 'fr', 'de'][..i % 4]}),
  (a)-[:home {since: i}]->(:City:Place {name: 'c' + i % 7}), (a)-[:knows]->(a), ()
"""
# Each of these gives fewer triples than it has values or edges.
UNTIDY = f"""{TIDY};
MATCH (a {{name: 'p1'}})-[:home]->(c)
SET a.speaks = ['en', 'en'], c.none = [], c.bytes = [1, 2, 300]
CREATE (a)-[:home {{since: 1}}]->(c), (a)-[:home {{since: [1, 2]}}]->(c), (a)-[:knows]->(a)
"""

NARROW = configuration(
    labels='[ lr:componentMappings ( [ lr:label "City" ; lr:iri :Town ] ) ]',
    edges='[ lr:label "home" ; lr:iri :home ]',
    properties="""[ lr:componentMappings (
      [ lr:propertyName "name" ; lr:iri :name ; sv:onlyOn "Place" ]
      [ lr:prefixOfIRIs prop: ] ) ]""",
)
MERGING = configuration(
    labels="""[ lr:componentMappings (
      [ lr:label "City" ; lr:iri :Place ] [ lr:prefixOfIRIs : ] ) ]"""
)

CENSUSES = [
    "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
    "SELECT ?p (COUNT(?o) AS ?n) { ?s ?p ?o } GROUP BY ?p",
    "SELECT DISTINCT ?p { ?s ?p ?o }",
    "SELECT (COUNT(DISTINCT ?p) AS ?n) { ?s ?p ?o }",
    "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o FILTER (?p != :name) } GROUP BY ?p",
    "SELECT ?k (COUNT(*) AS ?n) { ?s ?p ?o FILTER (?p = :nothing) BIND (1 AS ?k) } GROUP BY ?k",
    "SELECT ?c (COUNT(*) AS ?n) { ?s rdf:type|rdfs:label ?c } GROUP BY ?c",
    "SELECT (COUNT(*) AS ?n) { ?s ?p ?s }",
    "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o . ?a ?p ?b } GROUP BY ?p",
]


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("graph", [TIDY, UNTIDY], ids=["tidy", "untidy"])
def test_counts_by_name_are_those_of_the_export(starview, neo4j, tmp_path, graph, state):
    neo4j.replace(graph)
    for options in [(), (NARROW,), (MERGING,), (None, "reification"), (None, "singleton")]:
        view = view_in(state, starview, neo4j, tmp_path, *options)
        for query in CENSUSES[: 3 if len(options) > 1 else None]:
            view.ask(query)


def test_a_current_survey_spares_counts_by_name_all_reading(starview, neo4j, tmp_path):
    neo4j.replace(TIDY)
    view = view_in("current", starview, neo4j, tmp_path)
    for query in CENSUSES[:3]:
        answer = view.ask(query)
        assert (answer.requests, answer.db_hits) == (1, 0)
    before = view.ask(CENSUSES[0]).rows
    neo4j.cypher("CREATE (:Robot)")
    assert ProfiledView(view.program, neo4j, tmp_path).ask(CENSUSES[0]).rows != before


PEOPLE = 300

# Everyone has written about the tag "common". Person 0 knows 1 and 2, who know a few more.
SOCIAL = f"""
CREATE INDEX FOR (n:Person) ON (n.id);
CREATE INDEX FOR (n:Tag) ON (n.name);
UNWIND range(1, 2000) AS i CREATE (:Tag {{name: 'rare ' + i}});
CREATE (t:Tag {{name: 'common'}}) WITH t UNWIND range(0, {PEOPLE - 1}) AS i
CREATE (:Person {{id: i, name: 'n' + i % 5}})<-[:by]-(:Post {{length: i}})-[:about]->(t);
MATCH (a:Person) UNWIND range(1, 6) AS step MATCH (b:Person {{id: (a.id + step) % {PEOPLE}}})
CREATE (a)-[:knows]->(b);
MATCH (a:Person {{id: 7}})-[:knows]->(b {{id: 8}}) CREATE (a)-[:knows]->(a), (b)-[:knows]->(a);
CALL db.prepareForReplanning()
"""
POSTS = '?tag a :Tag ; :name "common" . ?post :about ?tag ; :by ?author .'
CIRCLE = "?me a :Person ; :id 0 ; :knows/:knows? ?author ."


class TestSocialGraph:
    @pytest.fixture(scope="class", params=STATES)
    @classmethod
    def view(cls, request, starview, neo4j, tmp_path_factory):
        neo4j.replace(SOCIAL)
        folder = tmp_path_factory.mktemp("view")
        view = view_in(request.param, starview, neo4j, folder, configuration())
        view.state = request.param
        return view

    @pytest.mark.parametrize(
        "query",
        [
            f"SELECT DISTINCT ?post {{ {POSTS} {CIRCLE} }}",
            f"SELECT ?post {{ {POSTS} FILTER EXISTS {{ {CIRCLE} }} }}",
            f"SELECT ?post {{ {POSTS} FILTER NOT EXISTS {{ {CIRCLE} }} }}",
        ],
    )
    def test_two_selective_ends_are_each_searched_once(self, view, query):
        answer = view.ask(query)
        assert answer.rows
        assert view.state != "current" or answer.db_hits < 12 * PEOPLE, answer.messages

    def test_a_side_that_gives_a_row_twice_is_no_set(self, view):
        everyone = view.ask(f"SELECT ?post {{ {POSTS} {CIRCLE} }}").rows
        assert len(everyone) > len(view.ask(f"SELECT DISTINCT ?post {{ {POSTS} {CIRCLE} }}").rows)

    @pytest.mark.parametrize("path", [":knows", "^:knows", ":knows|^:knows"])
    def test_edges_are_counted_for_each_node(self, view, path):
        pattern = f"?a a :Person ; :name ?name ; {path} ?b"
        answer = view.ask(f"SELECT ?name (COUNT(?b) AS ?n) {{ {pattern} }} GROUP BY ?name")
        assert len(answer.rows) == 5

    def test_a_bind_that_cypher_lacks_does_not_keep_the_limit_from_neo4j(self, view):
        answer = view.ask(
            "SELECT ?l ?hash { ?p a :Post ; :length ?l BIND (MD5(STR(?l)) AS ?hash) } "
            "ORDER BY DESC(?l) LIMIT 3"
        )
        assert (len(answer.rows), answer.rows_fetched) == (3, 3)

    def test_a_regex_that_is_a_prefix_uses_the_index(self, view):
        answer = view.ask('SELECT ?t { ?t a :Tag ; :name ?name FILTER REGEX(?name, "^comm") }')
        assert len(answer.rows) == 1
        assert answer.db_hits < 100


@pytest.mark.parametrize("pattern", ["k", "s", "i", "^Wo", "lf$", "^ſ$", "", "^", "$"])
def test_a_regex_that_is_plain_text_folds_cases_as_any_other(starview, neo4j, tmp_path, pattern):
    neo4j.replace(
        "UNWIND ['\\u212A', '\\u017F', '\\u0130', '\\u0131', 'K', 'S', 'I', 'Wolf', 'wolf\\n', 5] "
        "AS name CREATE (:Word {name: name})"
    )
    view = ProfiledView(starview, neo4j, tmp_path, configuration())
    for flags in ["", "i"]:
        view.ask(f'SELECT ?n {{ ?w a :Word ; :name ?n FILTER REGEX(?n, "{pattern}", "{flags}") }}')


EVENTS = """
CREATE INDEX FOR (n:Event) ON (n.at);
UNWIND range(0, 999) AS i
CREATE (:Event {n: i, name: 'e' + i % 9, at: datetime('2020-01-01T00:00Z') + duration({hours: i})})
"""
FIRST = "MATCH (e:Event {n: 0})"
DAY = '"2020-01-21T00:00:00Z"^^xsd:dateTime <= ?at && ?at < "2020-01-22T00:00:00Z"^^xsd:dateTime'

# A value that is not like those of the survey, and a pattern that a trusting statement gets wrong.
SURPRISES = {
    "a list that a filter would drop": ("e.name = ['a', 'z']", ':name ?v FILTER (?v > "y")'),
    "a type that no row seemed to have": ("e.name = 7", ":name ?v FILTER (?v > 5)"),
    "such a type beside another test": ("e.name = 7", ":name ?v ; :n ?n FILTER (?v > 5 || ?n = 3)"),
    "such a type in a branch": (
        "e.name = 7",
        ":n ?n { ?e :name ?v ; :n ?m FILTER (?v + ?m > 5) } UNION { ?e :n 3 }",
    ),
    "such a type in an EXISTS": (
        "e.name = 7",
        ":n ?n FILTER EXISTS { ?e :name ?v ; :n ?m FILTER (?v > 5 && ?m < ?v) }",
    ),
    "an empty list that nothing reads": ("e.name = []", ":name [] ; :n ?n FILTER (?n < 2)"),
    "a float that equals an integer": ("e.n = 1.0", ":n ?n ; :name [] FILTER (?n < 2)"),
    "an offset": ("e.at = datetime('2020-01-20T23:30-01:00')", f":at ?at FILTER ({DAY})"),
    "a local time": ("e.at = localdatetime('2020-01-21T12:00')", f":at ?at FILTER ({DAY})"),
    "a string among times": ("e.at = 'soon'", ":at ?at FILTER (YEAR(?at) = 2020)"),
}


@pytest.mark.parametrize(("change", "pattern"), SURPRISES.values(), ids=SURPRISES)
def test_a_value_unlike_the_surveyed_ones_changes_no_answer(
    starview, neo4j, tmp_path, change, pattern
):
    neo4j.replace(EVENTS)
    program = view_in("outdated", starview, neo4j, tmp_path).program
    neo4j.cypher(f"{FIRST} SET {change}")
    view = ProfiledView(program, neo4j, tmp_path, configuration())
    assert view.ask(f"SELECT * {{ ?e a :Event ; {pattern} }}").rows
    assert view.ask(f"SELECT (COUNT(*) AS ?rows) {{ ?e a :Event ; {pattern} }}").rows


def test_an_outdated_survey_spares_a_statement_its_lists(starview, neo4j, tmp_path):
    neo4j.replace(EVENTS)
    view = view_in("outdated", starview, neo4j, tmp_path, configuration())
    query = "SELECT ?v (MAX(?at) AS ?last) { ?e a :Event ; :name ?v ; :at ?at } GROUP BY ?v"
    assert "UNWIND" not in view.explain(query)
    assert view.ask(query).requests == 1


@pytest.mark.parametrize("state", STATES)
def test_a_range_of_datetimes_seeks_both_bounds(starview, neo4j, tmp_path, state):
    neo4j.replace(EVENTS)
    neo4j.cypher("CALL db.prepareForReplanning()")
    view = view_in(state, starview, neo4j, tmp_path, configuration())
    answer = view.ask(f"SELECT ?e {{ ?e a :Event ; :at ?at FILTER ({DAY}) }}")
    assert len(answer.rows) == 24
    assert answer.db_hits < 400, answer.messages
