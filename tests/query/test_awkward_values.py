"""Values on which Cypher and SPARQL differ, with and without an index on them."""

import pytest

from support.configs import configuration
from support.profiled import ProfiledView

VALUES = """
  1, 1.0, '1', 0, 0.0, -0.0, 0.0 / 0.0, 1000, 1000.0, 9007199254740993, 9007199254740992.0,
  9223372036854775807, true, 'a', date('2020-01-01'), localtime('12:00'), time('12:00Z'),
  datetime('2020-01-01T12:00Z'), datetime('2020-01-01T12:00[Europe/London]'),
  datetime('2020-01-01T13:00+01:00'), localdatetime('2020-01-01T12:00'), duration('P1D'),
  point({x: 1, y: 2}), [], ['b', 'a', 'a'], [1000, 2000, 1000],
  [0.0 / 0.0, 1000.0, -0.0, 0.0, sqrt(-1)],
  [true],
  [date('2020-01-01')], [localtime('12:00')], [time('12:00Z')], [duration('P1D')],
  [localdatetime('2020-01-01T12:00')], [point({x: 1, y: 2})]
"""
CONSTANTS = [
    *("1", '"1"', "0", "1000", "true", '"a"'),
    *(f'"{double}"^^xsd:double' for double in ("1", "0", "-0", "1000", "NaN")),
    '"2020-01-01"^^xsd:date',
    '"12:00:00"^^xsd:time',
    '"12:00:00Z"^^xsd:time',
    '"2020-01-01T12:00:00Z"^^xsd:dateTime',
    '"2020-01-01T12:00:00"^^xsd:dateTime',
    '"P1D"^^xsd:duration',
]
BYTES = {"bytes": {"$type": "Base64", "_value": "AQI="}, "none": {"$type": "Base64", "_value": ""}}


@pytest.fixture(scope="module")
def awkward(starview, neo4j, tmp_path_factory):
    neo4j.replace(f"""
        CREATE INDEX FOR (n:Indexed) ON (n.v);
        UNWIND [{VALUES}] AS v CREATE (:Indexed {{v: v}}), (:Scanned {{v: v}});
        UNWIND range(1, 300) AS i CREATE (:Indexed {{v: 'filler' + i}});
    """)
    neo4j.request(
        "UNWIND [$bytes, $none, [1, 2], 1] AS v CREATE (:Bytes {v: v})", BYTES, typed=True
    )
    neo4j.await_indexes()
    config = configuration(edges="[ lr:prefixOfIRIs rel: ]")
    return ProfiledView(starview, neo4j, tmp_path_factory.mktemp("view"), config)


@pytest.mark.parametrize("label", [":Indexed", ":Scanned"])
@pytest.mark.parametrize("constant", CONSTANTS)
def test_a_constant_finds_its_own_term_also_in_a_list(awkward, label, constant):
    assert awkward.ask(f"SELECT * {{ ?n a {label} ; :v {constant}, ?v }}").rows


@pytest.mark.parametrize(
    "test",
    [
        *("?v = 1", "?v = 0", "?v < 0", "?v >= 0 && ?v <= 1000", "?v = 9007199254740992e0"),
        *("?v != 1", "!(?v < 1)", "?v > false", "?v + 1 > 1000", "sameTerm(?v, 1000)"),
        '?v >= "2020-01-01"^^xsd:date',
        '?v = "2020-01-01T12:00:00Z"^^xsd:dateTime',
        '?v < "2020-01-02T12:00:00Z"^^xsd:dateTime',
        '?v >= "2020-01-01T12:00:00"^^xsd:dateTime',
    ],
)
def test_a_filter_on_an_indexed_property_keeps_the_stored_terms(awkward, test):
    awkward.ask(f"SELECT * {{ ?n a :Indexed ; :v ?v FILTER({test}) }}")


def test_a_constant_matches_in_any_spelling_of_its_datatype(awkward):
    query = "PREFIX : <http://e.org/> SELECT ?n { ?n a :Scanned ; :v 1.0e3 }"
    assert len(awkward.program.select(query)) == 2


def test_grouping_keeps_equal_values_of_different_terms_apart(awkward):
    query = "SELECT ?v (COUNT(*) AS ?k) { ?n a :Scanned ; :v ?v %s } GROUP BY ?v"
    awkward.ask(query % "")
    assert awkward.ask(query % "FILTER(!isNumeric(?v) || ?v > -1)").requests == 2


def test_a_list_gives_each_of_its_terms_once(awkward):
    assert awkward.ask("SELECT (COUNT(?v) AS ?k) { ?n a :Scanned ; :v ?v }").requests == 2


@pytest.mark.parametrize(
    ("query", "rows"),
    [
        ("SELECT * { ?n a :Bytes ; :v ?v }", 5),
        ("SELECT * { ?n a :Bytes ; :v 1 }", 2),
        ('SELECT * { ?n a :Bytes ; :v "AQI="^^xsd:base64Binary }', 1),
        ("SELECT ?v (COUNT(*) AS ?k) { ?n a :Bytes ; :v ?v } GROUP BY ?v", 4),
        ("SELECT ?n { ?n a :Bytes FILTER NOT EXISTS { ?n :v 2 } }", 3),
    ],
)
def test_a_byte_array_is_one_value_and_a_list_of_small_integers_is_several(awkward, query, rows):
    assert len(awkward.ask(query).rows) == rows
