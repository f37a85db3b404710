"""Queries that are planned from a survey: short and cheap while it is current, and right after."""

import pytest

from support import proxy as faults
from support import surveys
from support.configs import PREFIXES, config_options, configuration
from support.profiled import ProfiledView
from support.proxy import Proxy

PEOPLE, CITIES = 600, 20

GRAPH = f"""
CREATE CONSTRAINT FOR (n:Person) REQUIRE n.id IS UNIQUE;
CREATE INDEX person_name FOR (n:Person) ON (n.name);
CREATE INDEX FOR (n:City) ON (n.name);
UNWIND range(0, {CITIES - 1}) AS i CREATE (:City {{name: 'city ' + i}});
UNWIND range(0, {PEOPLE - 1}) AS i MATCH (c:City {{name: 'city ' + i % {CITIES}}})
CREATE (:Person {{id: i, name: 'person ' + i, age: i % 50, born: date('2000-01-01')}})-[:home]->(c);
MATCH (a:Person) UNWIND [1, 7] AS step MATCH (b:Person {{id: (a.id + step) % {PEOPLE}}})
CREATE (a)-[:knows {{since: 2000 + step}}]->(b)
"""

CONFIG = configuration(
    nodes="""[ lr:componentMappings (
      [ a sv:KeyBasedNodeMapping ; lr:label "Person" ; lr:propertyName "id" ;
        lr:prefixOfIRIs <http://e.org/person/> ]
      [ lr:prefixOfIRIs <http://e.org/node/> ] ) ]"""
)
FIVE = "<http://e.org/person/5>"


def create(neo4j):
    neo4j.replace(GRAPH)
    neo4j.cypher("CALL db.prepareForReplanning()")


class TestCurrentSurvey:
    @pytest.fixture(scope="class")
    @classmethod
    def data(cls, starview, neo4j, tmp_path_factory):
        create(neo4j)
        program = starview.keeping_surveys()
        program("survey", "--endpoint", neo4j.url)
        return ProfiledView(program, neo4j, tmp_path_factory.mktemp("view"), CONFIG)

    def test_a_lookup_is_one_match(self, data):
        plan = data.explain(f"SELECT * {{ {FIVE} :name ?name ; :age ?age ; :born ?born }}")
        assert "Planned from a current survey" in plan
        assert "has age ?age; known: Integer, no lists" in plan
        assert [line.strip() for line in plan.splitlines()[1:] if "//" not in line] == [
            "MATCH (n:Person)",
            "WHERE n.id = $p1",
            "RETURN n.name AS name, n.age AS age, n.born AS born",
        ]

    @pytest.mark.parametrize(
        "pattern",
        [
            '?a :name "person 5"',
            '?c :name ?city . ?b :home ?c . ?a :knows ?b . ?a :name "person 5"',
            '{ ?a :knows ?x } UNION { ?a :home ?x } ?a :name "person 5"',
            '{ SELECT ?a (COUNT(*) AS ?n) { ?a :knows ?b } GROUP BY ?a } ?a :name "person 5"',
            '{ SELECT DISTINCT ?a ?c { ?a :knows/:home ?c } } ?a :name "person 5"',
            '?b :age ?age . ?a :knows/:knows? ?b . ?a :name "person 5"',
            f"?b :age ?age . {FIVE} (:knows|^:knows)/(:knows|^:knows) ?b",
            f"?b :name ?name . {FIVE} :knows ?b {{| :since ?year |}}",
            f"?a :name ?name OPTIONAL {{ ?a :knows ?b }} VALUES ?a {{ {FIVE} }}",
        ],
    )
    def test_a_query_starts_at_its_selective_end(self, data, pattern):
        answer = data.ask(f"SELECT * {{ {pattern} }}")
        assert answer.rows
        assert answer.requests == 1
        assert answer.db_hits < PEOPLE / 3, answer.messages

    def test_a_name_that_the_database_lacks_needs_no_statement(self, data):
        answer = data.ask("SELECT * { ?a :nmae ?name }")
        assert (answer.rows, answer.requests) == ([], 0)
        assert "nmae" in answer.messages

    def test_no_survey_means_none(self, data):
        plan = data.explain("SELECT * { ?a :age ?age }", "--no-survey")
        assert "Planned without a survey" in plan


def test_a_plan_names_no_label_that_the_view_leaves_out(starview, neo4j, tmp_path):
    neo4j.replace("CREATE (:Secret {k: 1}), (:Open), (:Open), (:Open)")
    starview("survey", "--endpoint", neo4j.url)
    config = configuration(labels='[ lr:label "Open" ; lr:iri :Open ]')
    data = ProfiledView(starview, neo4j, tmp_path, config)
    assert "Secret" not in data.explain("SELECT * { ?a :k ?v }")
    assert len(data.ask("SELECT * { ?a :k ?v }").rows) == 1


P5 = "MATCH (a:Person {id: 5})"

# A write that makes one kind of fact false, and a query whose short statement would then be wrong.
WRITES = {
    "a new label": ("CREATE (:Robot)", "SELECT * { ?a a :Robot }"),
    "a new key": (f"{P5} SET a.nick = 'five'", "SELECT * { ?a :nick ?v }"),
    "a new edge type": (f"{P5} CREATE (a)-[:likes]->(a)", "SELECT * { ?a :likes ?b }"),
    "a key on another label": ("CREATE (:Tree {age: 7})", "SELECT * { ?a :age 7 }"),
    "a key on a node with no label": ("CREATE ({age: 7})", "SELECT * { ?a :age 7 }"),
    "a key on an edge": (f"{P5}-[r:home]->() SET r.age = 7", "SELECT * { ?a :age 7 }"),
    "a key that is an edge type too": (f"{P5} SET a.home = 1", f"SELECT * {{ {FIVE} :home ?v }}"),
    "a missing value": (f"{P5} REMOVE a.age", "SELECT (COUNT(*) AS ?n) { ?a :age ?v }"),
    "a missing node key": (f"{P5} REMOVE a.id", "SELECT * { ?a :age 5 }"),
    "a node key of another type": (f"{P5} SET a.id = '5'", f"SELECT * {{ {FIVE} :age ?v }}"),
    "a list": (f"{P5} SET a.name = ['x', 'y']", 'SELECT * { ?a :name "y" }'),
    "a float among integers": (f"{P5} SET a.age = 5.0", "SELECT DISTINCT ?v { ?a :age ?v }"),
    "a number among strings": (
        f"{P5} SET a.name = 5",
        "SELECT (MAX(STRLEN(?v)) AS ?m) {?a :name ?v}",
    ),
    "a character past U+FFFF": (
        f"{P5}-[:home]->(c) SET a.name = '\\uD83D\\uDE00', c.name = '\\uFF21'",
        "SELECT ?v { ?a :name ?v } ORDER BY DESC(?v) LIMIT 1",
    ),
    "a parallel edge": (
        f"{P5}-[:home]->(c) CREATE (a)-[:home]->(c)",
        "SELECT (COUNT(*) AS ?n) { ?a :home ?c }",
    ),
    "a loop": (f"{P5} CREATE (a)-[:knows]->(a)", f"SELECT * {{ {FIVE} :knows|^:knows ?b }}"),
    "an edge with other ends": (
        f"{P5}-[:home]->(c) CREATE (c)-[:knows]->(a)",
        "SELECT * { ?c a :City ; :knows ?b }",
    ),
    "a dropped index": ("DROP INDEX person_name", 'SELECT * { ?a :name "person 5" }'),
    "a write under a large result": (
        f"{P5} SET a.age = [1000, 2000]",
        "SELECT ?a ?v { ?a :home ?c . ?b :home ?c ; :age ?v } LIMIT 1000000",
    ),
}


@pytest.mark.parametrize(("write", "query"), WRITES.values(), ids=WRITES)
def test_a_write_after_the_survey_changes_no_answer(starview, neo4j, tmp_path, write, query):
    neo4j.replace(GRAPH)
    assert surveys.take(starview, "--endpoint", neo4j.url).bookmark
    neo4j.cypher(write)
    data = ProfiledView(starview, neo4j, tmp_path, CONFIG)
    assert data.ask(query).rows
    assert not surveys.stored(starview).bookmark
    assert data.ask(query).rows
    assert "Planned from an outdated survey" in data.explain(query)


def test_a_write_while_rows_are_streamed_is_told(starview, neo4j, tmp_path):
    neo4j.replace(GRAPH)
    with Proxy(neo4j) as proxy:
        program = starview.using("--endpoint", proxy.url, *config_options(tmp_path, CONFIG))
        starview("survey", "--endpoint", proxy.url)
        query = PREFIXES + "SELECT * { ?a :home ?c . ?b :home ?c FILTER (RAND() < 2) } LIMIT 99999"
        assert program("query", query).stderr == ""
        proxy.fault = faults.rewrite(
            lambda body: (
                body.replace(b'"bookmarks":["', b'"bookmarks":["later')
                if len(body) > 1000
                else body
            )
        )
        assert "written to while the answer was streamed" in program("query", query).stderr


@pytest.mark.parametrize("label", ['rdfs:label "Person"', "a :Person"])
def test_a_local_join_starts_at_a_value_and_not_at_a_label(view, tmp_path, label):
    options = config_options(tmp_path, configuration(properties="[ lr:prefixOfIRIs prop: ]"))
    query = f'SELECT * {{ ?a {label} ; prop:city ?c . ?b prop:name "Ann" ; prop:city ?c }}'
    plan = view("query", "--explain", *options * (label[0] == "a"), PREFIXES + query).stdout
    assert "Join on ?c" in plan
    assert plan.index("'Ann'") < plan.index(":Person")
