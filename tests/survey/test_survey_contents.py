"""What a survey of a real Neo4j holds. Statements drop their guards on the strength of it."""

import re

import pytest

from support import datasets, surveys
from support.paths import ROOT

WORD = {"no_iri"}

# A value in Cypher, its type, and its traits.
VALUES = [
    ("true", "boolean", set()),
    ("-7", "integer", set()),
    ("1.5", "float", set()),
    ("0.0", "float", set()),
    ("-0.0", "float", {"negative_zero"}),
    ("0.0 / 0.0", "float", {"nan"}),
    ("'Zoë Ж 中'", "string", WORD),
    ("''", "string", WORD),
    ("'😀'", "string", WORD | {"astral", "rare_case", "encoded"}),
    ("'Straße'", "string", WORD | {"rare_case"}),
    ("'a/b'", "string", WORD | {"encoded"}),
    ("'urn:a'", "string", {"encoded"}),
    ("'7.0'", "string", WORD),
    ("date('2020-01-02')", "date", set()),
    ("time('12:00Z')", "time", set()),
    ("time('12:00+01:00')", "time", {"offset"}),
    ("localtime('12:00')", "local_time", set()),
    ("localdatetime('2020-01-02T12:00')", "local_datetime", set()),
    ("datetime('2020-01-02T12:00Z')", "datetime", set()),
    ("datetime('2020-01-02T12:00+00:00')", "datetime", set()),
    ("datetime('2020-01-02T12:00-14:00')", "datetime", {"offset"}),
    ("datetime('2020-01-02T12:00[UTC]')", "datetime", {"offset"}),
    ("datetime('2020-01-02T12:00[Europe/London]')", "datetime", {"offset"}),
    ("datetime('2020-01-02T12:00+15:00')", "datetime", {"offset", "odd_offset"}),
    ("datetime('1800-01-02T12:00[Europe/Paris]')", "datetime", {"offset", "odd_offset"}),
    ("duration('P1M-1D')", "duration", set()),
    ("point({x: 1, y: 2})", "point", set()),
]

# A list in Cypher, and whether two of its elements give one term.
LISTS = [
    ("[1, 2, 3]", False),
    ("[1, 2, 1]", True),
    ("['a', 'A']", False),
    ("[0.0 / 0.0, 0.0 / 0.0]", True),
    ("[duration('P1D'), duration('PT24H')]", False),
    ("[datetime('2020-01-02T12:00Z'), datetime('2020-01-02T13:00+01:00')]", False),
    ("[datetime('2020-01-02T12:00Z'), datetime('2020-01-02T12:00[Europe/London]')]", True),
]


def on_node_and_edge(view, neo4j, values):
    """The survey's entry for each value, which is the same on a node and on an edge."""
    properties = ", ".join(f"k{i}: {value}" for i, value in enumerate(values))
    neo4j.replace(f"CREATE (n {{{properties}}})-[:T {{{properties}}}]->(n)")
    survey = surveys.take(view)
    assert survey.groups[()].keys == survey.types["T"].keys
    return [survey.groups[()].keys[f"k{i}"] for i in range(len(values))]


@pytest.mark.parametrize("in_list", [False, True], ids=["alone", "in a list"])
def test_each_type_and_trait_is_found_and_no_other(view, neo4j, in_list):
    keys = on_node_and_edge(view, neo4j, [f"[{v}]" if in_list else v for v, _, _ in VALUES])
    for key, (value, kind, traits) in zip(keys, VALUES, strict=True):
        assert (key.types, key.traits) == ({kind}, traits | {"list"} if in_list else traits), value


def test_a_list_repeats_if_two_elements_give_one_term(view, neo4j):
    keys = on_node_and_edge(view, neo4j, [value for value, _ in LISTS])
    assert ["repeats" in key.traits for key in keys] == [repeats for _, repeats in LISTS]


@pytest.mark.parametrize("key_count", [1, 9])
def test_a_zone_that_the_reply_leaves_out_is_found_just_where_it_is(view, neo4j, key_count):
    plain = ", ".join(f"k{i}: datetime('2020-01-02T12:00Z')" for i in range(key_count))
    neo4j.replace(f"""
        UNWIND ['A', 'B'] AS name UNWIND range(1, 3) AS i
        CREATE (n:N {{{plain}}}) SET n:$(name)
        FOREACH (_ IN CASE name WHEN 'A' THEN [1] ELSE [] END | CREATE (n)-[:A {{{plain}}}]->(n))
        FOREACH (_ IN CASE name WHEN 'B' THEN [1] ELSE [] END | CREATE (n)-[:B {{{plain}}}]->(n));
        CREATE (n:N:B {{k0: 'text'}})-[:B {{k0: 1}}]->(n), (:N:B);
        MATCH (n:A)-[r]->() WITH n, r LIMIT 1
        SET n.k0 = datetime('2020-01-02T12:00[GMT]'), r.k0 = datetime('2020-01-02T12:00[UTC]')""")
    survey = surveys.take(view)
    owners = survey.groups | survey.types
    zoned = [
        (owner, name)
        for owner, things in owners.items()
        for name, key in things.keys.items()
        if "offset" in key.traits
    ]
    assert zoned == [(("A", "N"), "k0"), ("A", "k0")]


def test_an_empty_list_has_no_type(view, neo4j):
    assert on_node_and_edge(view, neo4j, ["[]"]) == [surveys.Key(1, 1, set(), {"list"}, 0, 0)]


def test_the_magnitude_bounds_each_number(view, neo4j):
    bounds = {"0": 0, "0.001": 0, "255": 8, "-256": 9, "256.0": 9, "[1, 1000]": 10}
    bounds |= {"9223372036854775807": 63, "-9223372036854775808": 64, "0.0 / 0.0": 0}
    bounds |= {"1.7e308": 1024, "-1.0 / 0.0": 1025}
    keys = on_node_and_edge(view, neo4j, list(bounds))
    assert [key.magnitude for key in keys] == list(bounds.values())


def test_a_byte_array_is_no_list(view, neo4j):
    neo4j.clear()
    given = {"bytes": {"$type": "Base64", "_value": "AQE="}}
    neo4j.request("CREATE ({bytes: $bytes, list: [1, 1]})", given, typed=True)
    keys = surveys.take(view).groups[()].keys
    assert (keys["bytes"].types, keys["bytes"].traits) == ({"bytes"}, set())
    assert (keys["list"].types, keys["list"].traits) == ({"integer"}, {"list", "repeats"})


def pattern_in(header, name):
    """The regular expression that a header defines for Neo4j."""
    text = (ROOT / header).read_text().replace("\\\n", "")
    literals = re.findall(r'"((?:\\.|[^"\\])*)"', re.search(rf"#define {name}(.*)", text)[1])
    return re.sub(r"\\(.)", r"\1", "".join(literals))


def test_the_traits_of_strings_are_those_of_neo4js_own_patterns(view, neo4j):
    patterns = {
        "rare_case": pattern_in("src/survey/survey.h", "SV_SIMPLE_CASE_PATTERN"),
        "encoded": pattern_in("src/survey/survey.h", "SV_ORDERLY_KEY_PATTERN"),
        "no_iri": pattern_in("src/lpg2rdf/nodes.h", "SV_IRI_PATTERN"),
    }
    bounds = [0x400, 0x460, 0x2000, 0x2070, 0x3000, 0xA000]
    codes = [*range(0x132), *bounds, *(n - 1 for n in bounds), 0xD7FF, 0xE000, 0xFFFF, 0x10000]
    texts = [form.format(chr(code)) for code in codes for form in ("{}", "a:{}", "a{}:")]
    neo4j.clear()
    neo4j.cypher("CREATE (n) SET n = $all", all={f"s{i}": text for i, text in enumerate(texts)})
    keys = surveys.take(view).groups[()].keys
    for trait, pattern in patterns.items():
        [[fits]] = neo4j.cypher("RETURN [t IN $texts | t =~ $p]", texts=texts, p=pattern)
        assert [trait not in keys[f"s{i}"].traits for i in range(len(texts))] == fits, trait


def test_one_odd_value_among_thousands_is_found(view, neo4j):
    neo4j.replace("""
        UNWIND range(1, 3000) AS i WITH CASE i WHEN 2999 THEN [0.5] ELSE i END AS v
        CREATE (n:A {v: v, few: toString(v IS :: INTEGER)})-[:T {v: v}]->(n)""")
    survey = surveys.take(view)
    for key in (survey.groups["A",].keys["v"], survey.types["T"].keys["v"]):
        assert (key.owners, key.types, key.traits) == (3000, {"integer", "float"}, {"list"})
        assert key.distinct == pytest.approx(3000, rel=0.1)
    assert survey.groups["A",].keys["few"].distinct == 2


def test_nodes_are_grouped_by_their_whole_set_of_labels(view, neo4j):
    neo4j.replace("""
        CREATE (a:A {k: 1}), (:A), (both:Z:A {k: 'x'}), (:A:Z), (none), (:Gone {gone: 1}),
            (a)-[:T {w: 1}]->(both), (a)-[:T]->(none), (both)-[:T]->(a), (a)-[:U]->(both),
            (none)-[:LOOP]->(none), (a)-[:TWICE]->(none), (a)-[:TWICE]->(none);
        MATCH (n:Gone) DELETE n""")
    survey = surveys.take(view)
    a, both = ("A",), ("A", "Z")
    assert survey.bookmark and (survey.nodes, survey.edges) == (5, 7)
    counts = [(labels, group.count, list(group.keys)) for labels, group in survey.groups.items()]
    assert counts == [((), 1, []), (a, 2, ["k"]), (both, 2, ["k"])]
    assert survey.types["T"].ends == {(a, ()): 1, (a, both): 1, (both, a): 1}
    assert survey.types["T"].keys["w"].owners == 1
    flags = {name: (edges.has_parallels, edges.has_loops) for name, edges in survey.types.items()}
    plain = (False, False)
    assert flags == {"LOOP": (False, True), "T": plain, "TWICE": (True, False), "U": plain}


def test_an_empty_database(view, neo4j):
    neo4j.clear()
    assert view("survey").stdout == "0 nodes and 0 edges\n"
    assert surveys.stored(view).bookmark


def test_indexes(view, neo4j):
    neo4j.replace("""
        CREATE CONSTRAINT FOR (n:A) REQUIRE (n.z, n.a) IS UNIQUE;
        CREATE TEXT INDEX FOR (n:B) ON n.text;
        CREATE POINT INDEX FOR (n:C) ON n.place;
        CREATE FULLTEXT INDEX words FOR (n:A|B) ON EACH [n.text];
        CREATE INDEX FOR ()-[r:T]-() ON r.since""")
    survey = surveys.take(view)
    assert survey.knows_indexes
    assert survey.indexes == [
        ("range", False, "A", ["z", "a"], True),
        ("text", False, "B", ["text"], False),
        ("point", False, "C", ["place"], False),
        ("range", True, "T", ["since"], False),
    ]


def test_air_routes_has_the_counts_that_cypher_gives(view, neo4j, data):
    datasets.load_air_routes(neo4j)
    survey = surveys.take(view)
    counting = """MATCH (n) UNWIND keys(n) AS key
        RETURN labels(n), key, count(*), count(DISTINCT n[key])"""
    rows = neo4j.cypher(counting)
    assert len(rows) == sum(len(group.keys) for group in survey.groups.values())
    for labels, name, owners, distinct in rows:
        key = survey.groups[tuple(labels)].keys[name]
        assert (key.owners, key.distinct) == (owners, pytest.approx(distinct, rel=0.1))
    for name, a, b, count in neo4j.cypher(
        "MATCH (a)-[r]->(b) RETURN type(r), labels(a), labels(b), count(*)"
    ):
        assert survey.types[name].ends[tuple(a), tuple(b)] == count


def test_the_edges_of_a_hub_are_counted_and_its_parallel_ones_found(view, neo4j):
    neo4j.replace("""
        CREATE (hub:Hub), (leaf:Leaf), (leaf)-[:ONCE]->(hub), (hub)-[:LOOP]->(hub),
            (hub)-[:TWICE]->(leaf), (hub)-[:TWICE]->(leaf), (hub)-[:ONCE]->(leaf);
        MATCH (hub:Hub) UNWIND range(1, 20000) AS i
        CALL (hub, i) { CREATE (hub)-[:ONCE {i: i}]->(:Leaf) } IN TRANSACTIONS OF 5000 ROWS""")
    survey = surveys.take(view)
    once = survey.types["ONCE"]
    assert survey.bookmark and once.keys["i"].owners == 20000
    assert once.ends == {(("Hub",), ("Leaf",)): 20001, (("Leaf",), ("Hub",)): 1}
    flags = {name: (edges.has_parallels, edges.has_loops) for name, edges in survey.types.items()}
    assert flags == {"LOOP": (False, True), "ONCE": (False, False), "TWICE": (True, False)}
