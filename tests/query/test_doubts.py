"""What a first statement assumes of the data: it is fast where that holds, and right where not."""

import pytest

from support import proxy as faults
from support.configs import PREFIXES, configuration
from support.profiled import ProfiledView

NODES = 300

# For each key: the value of node `i`, and the few values that are added to those.
USUAL = {
    "count": ("1000 + i % 40", []),
    "word": ("'w' + i % 40", []),
    "day": ("date('2020-01-01') + duration({days: i % 40})", []),
}
MEASURED = {
    "size": ("i % 40 / 4.0", ["3", "-2"]),
    "instant": ("datetime('2020-01-01T00:00Z') + duration({hours: i % 40})", []),
}
ODD = {
    "listed": ("1000 + i % 40", ["[5000, 900]", "[]"]),
    "words": ("'w' + i % 40", ["['a', 'z', 'a']", "[]"]),
    "below": ("-1.0 - i % 40", ["0", "-0.0", "0.0", "-0.0", "0"]),
    "above": ("1.0 + i % 40", ["0", "-0.0", "0.0", "-0.0", "0"]),
    "zoned": (
        "datetime('2020-01-01T00:00Z') - duration({hours: i % 40})",
        ["datetime('2020-01-01T01:00+01:00')", "datetime('2019-12-31T23:00-01:00')"] * 2,
    ),
    "mixed": (
        "datetime('2020-01-01T00:00Z') + duration({days: i % 40})",
        ["localdatetime('1999-01-01T00:00')"],
    ),
    "timed": ("'w' + i % 40", ["time('12:00+05:00')", "time('08:00Z')", "duration('P1D')"]),
}
COLUMNS = USUAL | MEASURED | ODD


def graph():
    """Each value is on a node with the label Indexed, and on one with the label Bare."""
    yield from (f"CREATE INDEX FOR (n:Indexed) ON (n.{key})" for key in COLUMNS)
    for label in ("Indexed", "Bare"):
        values = ", ".join(f"{key}: {value}" for key, (value, _) in COLUMNS.items())
        yield f"UNWIND range(1, {NODES}) AS i CREATE (:{label} {{id: 1000 + i, {values}}})"
        for key, (_, extras) in COLUMNS.items():
            for number, value in enumerate(extras):
                yield f"CREATE (:{label} {{id: {200 + number}, {key}: {value}}})"
    for kind, copies in (("SINGLE", 1), ("DOUBLE", 2)):
        yield f"""MATCH (a:Bare), (b:Indexed {{id: a.id}}) WHERE a.id > 1000
                  UNWIND range(1, {copies}) AS copy CREATE (a)-[:{kind} {{size: a.size}}]->(b)"""
    yield """UNWIND ['a b', 'a-b', 'a!', 'é', 'Z', 10, 9] AS id CREATE (:Tidy {id: id}), (:Tidy)"""
    yield """UNWIND ['İKEA', 'IKEA', '\u212aEA', 'ΚΕΑΣ', 'Straße'] AS v CREATE (:Shop {word: v})"""
    yield """UNWIND ['a b', 'a/b', 'a-b', 'a:b', 'a0'] AS id CREATE (:Untidy {id: id})"""


KEYED = configuration(
    nodes="""[ lr:componentMappings (
      [ a sv:KeyBasedNodeMapping ; lr:label "Tidy" ; lr:propertyName "id" ;
        lr:prefixOfIRIs <http://e.org/tidy/> ]
      [ a sv:KeyBasedNodeMapping ; lr:label "Untidy" ; lr:propertyName "id" ;
        lr:prefixOfIRIs <http://e.org/untidy/> ]
      [ lr:prefixOfIRIs <http://e.org/u/> ] ) ]""",
    edges="[ lr:prefixOfIRIs rel: ]",
)


@pytest.fixture(scope="module")
def data(starview, neo4j, tmp_path_factory):
    neo4j.replace(";\n".join(graph()))
    neo4j.cypher("CALL db.prepareForReplanning()")
    return ProfiledView(starview, neo4j, tmp_path_factory.mktemp("view"), KEYED)


TOP = {
    "least": "SELECT ?id { %s ; :id ?id } ORDER BY ?v ?id LIMIT 3",
    "greatest": "SELECT ?id { %s ; :id ?id } ORDER BY DESC(?v) ?id LIMIT 3 OFFSET 1",
}
GROUPED = {
    "groups": "SELECT ?v (COUNT(*) AS ?n) { %s } GROUP BY ?v",
    "distinct": "SELECT DISTINCT ?v { %s }",
    "count": "SELECT (COUNT(DISTINCT ?v) AS ?n) { %s }",
}


@pytest.mark.parametrize("query", TOP.values(), ids=TOP)
@pytest.mark.parametrize("key", USUAL | MEASURED)
def test_the_top_rows_are_read_from_an_index(data, key, query):
    answer = data.ask(query % f"?n a :Indexed ; :{key} ?v")
    assert (len(answer.rows), answer.requests) == (3, 1)
    assert answer.db_hits < NODES / 2, answer.messages


@pytest.mark.parametrize("function", ["MIN", "MAX"])
def test_an_extreme_is_read_from_an_index(data, function):
    answer = data.ask(f"SELECT ({function}(?v) AS ?m) {{ ?n a :Indexed ; :size ?v }}")
    assert answer.db_hits < 20, answer.messages


@pytest.mark.parametrize("query", TOP.values(), ids=TOP)
@pytest.mark.parametrize("label", ["Indexed", "Bare"])
@pytest.mark.parametrize("key", ODD)
def test_the_top_rows_are_right_among_values_that_cypher_sorts_otherwise(data, key, label, query):
    assert len(data.ask(query % f"?n a :{label} ; :{key} ?v").rows) == 3


@pytest.mark.parametrize("query", GROUPED.values(), ids=GROUPED)
@pytest.mark.parametrize("key", [*USUAL, "size", "listed", "words", "above", "zoned"])
def test_grouping_takes_a_second_request_only_for_unusual_keys(data, key, query):
    requests = 1 if key in [*USUAL, "words"] else 2
    assert data.ask(query % f"?x a :Bare ; :{key} ?v").requests == requests


@pytest.mark.parametrize(("key", "requests"), [("count", 1), ("words", 2)])
def test_one_optional_value_needs_no_subquery_unless_it_is_a_list(data, key, requests):
    query = f"SELECT (COUNT(?v) AS ?n) {{ ?x a :Bare OPTIONAL {{ ?x :{key} ?v }} }}"
    assert "CALL" not in data.explain(query)
    answer = data.ask(query)
    assert answer.requests == requests
    assert ("OPTIONAL CALL" in answer.messages) == (requests > 1)  # The profile shows what ran


@pytest.mark.parametrize(("kind", "requests"), [("SINGLE", 1), ("DOUBLE", 2)])
def test_parallel_edges_are_noticed_and_count_once(data, kind, requests):
    answer = data.ask(f"SELECT (COUNT(?v) AS ?n) {{ << ?a rel:{kind} ?b >> :size ?v }}")
    assert (answer.rows[0]["n"].value, answer.requests) == (str(NODES), requests)


@pytest.mark.parametrize(("label", "requests"), [("Tidy", 1), ("Untidy", 2)])
def test_nodes_are_ordered_as_their_encoded_iris_are(data, label, requests):
    assert data.ask(f"SELECT ?n {{ ?n a :{label} }} ORDER BY ?n LIMIT 12").requests == requests


@pytest.mark.parametrize("key", ["count", "listed", "size"])
def test_a_local_function_of_one_value_is_grouped_from_its_tallies(data, key):
    answer = data.ask(f"""SELECT ?g (COUNT(*) AS ?n) (SUM(?v) AS ?s) (COUNT(DISTINCT ?v) AS ?d)
        {{ ?x a :Bare ; :{key} ?v FILTER(MD5(STR(?v)) > "4") BIND(FLOOR(?v / 10) AS ?g) }}
        GROUP BY ?g""")
    assert answer.rows
    assert answer.rows_fetched == 1  # The values of all nodes would take two packed rows


def test_a_random_choice_is_made_for_each_solution_and_not_for_each_tally(data):
    query = "SELECT (COUNT(DISTINCT ?r) AS ?n) { ?x a :Bare ; :count ?v BIND(%s AS ?r) }"
    counted = data.ask(query % "CONCAT(STRUUID(), STR(?v))")
    assert counted.rows[0]["n"].value == str(NODES)


@pytest.mark.parametrize(("part", "count"), [("kea", 3), ("ikea", 1), ("i", 2), ("ss", 0)])
def test_a_search_for_ascii_in_lower_case_is_right_in_any_script(data, part, count):
    answer = data.ask(f'SELECT ?v {{ [] a :Shop ; :word ?v FILTER CONTAINS(LCASE(?v), "{part}") }}')
    assert (len(answer.rows), answer.requests) == (count, 1)


@pytest.mark.parametrize(
    ("pattern", "count"), [("kea", 3), ("^ikea", 1), ("^[j-l]e", 1), ("^[^k]ea", 0), ("^str", 1)]
)
def test_a_caseless_regex_takes_one_request_whatever_the_letters(data, pattern, count):
    answer = data.ask(f'SELECT ?v {{ [] a :Shop ; :word ?v FILTER REGEX(?v, "{pattern}", "i") }}')
    assert (len(answer.rows), answer.requests) == (count, 1)


BESIDE_AN_ASSUMPTION = {
    "a float that only one branch looks for": """SELECT ?v (COUNT(*) AS ?n) {
        { ?x a :Bare ; :size ?v VALUES ?v { "1.5"^^xsd:double } } UNION { ?x a :Bare ; :count ?v }
      } GROUP BY ?v""",
    "a float that only an optional part looks for": """SELECT (COUNT(DISTINCT ?v) AS ?n) {
        ?x a :Bare OPTIONAL { ?x :size ?v ; :id ?i VALUES ?v { "1.5"^^xsd:double } } }""",
    "an optional list that nothing reads": """SELECT (COUNT(*) AS ?n) {
        ?x a :Bare OPTIONAL { ?x :words ?v } }""",
    "a second sort with more keys": """SELECT ?id {
        { SELECT ?v ?id { ?x a :Indexed ; :above ?v ; :id ?id } ORDER BY ?v LIMIT 5 }
      } ORDER BY ?v ?id""",
    "a regex on a count": r"""SELECT ?v (COUNT(*) AS ?n) { ?x a :Bare ; :count ?v } GROUP BY ?v
        HAVING(REGEX(STR(COUNT(*)), "^\\d$"))""",
    "a product that is zero as a divisor": """SELECT ?x {
        ?x a :Bare ; :size ?s ; :count ?c
        BIND(-?c AS ?minus) FILTER(?s / (?minus * 0) > 5) }""",
    "texts joined in the order of a subquery": """SELECT (GROUP_CONCAT(MD5(?v)) AS ?all) {
        SELECT ?v { ?x a :Bare ; :word ?v ; :id ?i } ORDER BY ?i }""",
}


@pytest.mark.parametrize("query", BESIDE_AN_ASSUMPTION.values(), ids=BESIDE_AN_ASSUMPTION)
def test_an_assumption_does_not_reach_the_rest_of_the_query(data, query):
    assert data.ask(query).rows


def test_rows_do_not_wait_for_a_doubt_without_bound(starview, neo4j, data):
    """The statement has a doubt, since the subject may be an edge. A proxy makes it endless."""
    query = PREFIXES + "SELECT ?v { ?s prop:word ?v }"
    wide = "reduce(text = 'x', i IN range(1, 16) | text + text)"
    overflow = "RETURN 100001 AS remaining, [i IN range(1, 250) | ['x']] AS slice"
    endless = f"WITH {wide} AS v {faults.FOREVER} RETURN v"
    replies = iter([faults.restate(lambda _: overflow), faults.restate(lambda _: endless)])
    with faults.Proxy(neo4j) as proxy:
        proxy.fault = lambda exchange: next(replies, faults.forward)(exchange)
        run = starview("query", "--endpoint", proxy.url, "--profile", stdin=query)
    plain = starview("query", "--endpoint", neo4j.url, stdin=query)
    assert "Withdrawn: too many rows were waiting" in run.stderr
    assert sorted(run.stdout.splitlines()) == sorted(plain.stdout.splitlines())
