"""A label and the value of an indexed property are sought in the index, and lists still match."""

import pytest

from support.proxy import Proxy
from support.rdf import Literal

GRAPH = """
    CREATE INDEX FOR (n:Person) ON (n.key);
    UNWIND range(100, 2100) AS i
    CREATE (:Person {key: CASE i % 2 WHEN 0 THEN i ELSE 'person ' + i END, name: 'other'});
    UNWIND [['Ann', ['Bo', 'Ann']], [7000, [8, 7000]], [date('2020-02-29'), [date('2020-02-29')]]]
    AS keys
    CREATE (:Person {key: keys[0], name: 'alone'}), (:Person {key: keys[1], name: 'in a list'}),
      (:Robot {key: keys[0], name: 'no person'});
    CREATE (:Person {key: 7000.0, name: 'a float'}), (:Person {key: '7000', name: 'a string'})
"""


@pytest.fixture(scope="module", autouse=True)
def people(neo4j):
    neo4j.replace(GRAPH)


def operators(plan):
    yield plan
    for child in plan["children"]:
        yield from operators(child)


@pytest.mark.parametrize(
    "value", ['"Ann"', "7000", '"2020-02-29"^^<http://www.w3.org/2001/XMLSchema#date>']
)
def test_a_constant_is_sought_in_the_index_and_found_in_lists(starview, neo4j, value):
    query = f"""PREFIX p: <http://example.org/property/>
        SELECT ?name {{
          [] <http://www.w3.org/2000/01/rdf-schema#label> "Person" ; p:key {value} ; p:name ?name
        }} ORDER BY ?name"""
    with Proxy(neo4j) as proxy:
        found = starview.select(query, "--endpoint", proxy.url)
    assert found == [{"name": Literal("alone")}, {"name": Literal("in a list")}]

    assert proxy.requests
    for request in proxy.requests:
        reply = neo4j.request(f"PROFILE {request['statement']}", request["parameters"], typed=True)
        plan = list(operators(reply["profiledQueryPlan"]))
        names = " ".join(operator["operatorType"] for operator in plan)
        assert "NodeIndexSeek" in names
        assert "Scan" not in names
        assert sum(operator["dbHits"] for operator in plan) < 200
