"""Answers that plain Cypher would get wrong, with a survey and without."""

import pytest

from support.configs import PREFIXES, config_options, configuration
from support.profiled import ProfiledView


@pytest.fixture(scope="module", params=["no survey", "survey"])
def view_of(request, starview, neo4j, tmp_path_factory):
    def create(graph):
        neo4j.replace(graph)
        neo4j.cypher("CALL db.prepareForReplanning()")
        program = starview.keeping_surveys()
        if request.param == "survey":
            program("survey", "--endpoint", neo4j.url)
        config = configuration(nodes="[ lr:prefixOfIRIs <http://e.org/node/> ]")
        return ProfiledView(program, neo4j, tmp_path_factory.mktemp("view"), config)

    return create


def test_a_range_with_equal_bounds_gives_the_stored_number(view_of):
    data = view_of("""
        CREATE INDEX FOR (n:Item) ON (n.price);
        CREATE INDEX FOR (n:Item) ON (n.stock);
        CREATE INDEX FOR ()-[r:sold]-() ON (r.price);
        UNWIND range(1, 200) AS i CREATE (n:Item {price: i / 2.0, stock: i})
        CREATE (n)-[:sold {price: i / 2.0}]->(n)
    """)
    for pattern in (
        "?n a :Item ; :price ?v",
        "?n a :Item ; :stock ?v",
        "<<?a :sold ?b>> :price ?v",
    ):
        for test in ("?v >= 10 && ?v <= 10", "10e0 >= ?v && 10 <= ?v", "?v >= 10e0 && ?v <= 10e0"):
            query = f"SELECT ?v (DATATYPE(?v) AS ?type) {{ {pattern} FILTER ({test}) }}"
            assert len(data.ask(query).rows) == 1


def test_strings_are_ordered_by_code_points(view_of):
    data = view_of(r"""
        CREATE INDEX FOR (n:Item) ON (n.s);
        UNWIND ['\uD83D\uDE00', '\uFF21', 'z', 'a\uD83D\uDE00', 'a\uE000'] AS s
        CREATE (:Item {s: s})
    """)
    for query, count in [
        (r'SELECT ?v { ?n :s ?v FILTER (?v > "\uFF21") }', 1),
        (r'SELECT ?v { ?n a :Item ; :s ?v FILTER (?v < "\U0001F600") }', 4),
        ("SELECT ?v ?w { ?n :s ?v . ?m :s ?w FILTER (?v < ?w) }", 10),
        ("SELECT ?v { ?n a :Item ; :s ?v } ORDER BY ?v", 5),
        ('SELECT ?v { ?n :s ?v } ORDER BY DESC(CONCAT(?v, "")) LIMIT 4', 4),
        ("SELECT (MAX(?v) AS ?most) { ?n a :Item ; :s ?v }", 1),
    ]:
        assert len(data.ask(query).rows) == count


def test_a_withdrawn_statement_under_an_offset_repeats_no_row(view_of):
    data = view_of("""
        CREATE (h:Hub) WITH h UNWIND range(1, 70) AS i
        CREATE (:Item {k: CASE i WHEN 70 THEN [2] ELSE 1000 END})-[:to]->(h)
    """)
    inner = "SELECT ?a ?b { ?a a :Item ; :to ?h . ?b :to ?h } OFFSET 900"
    query = f"SELECT ?a ?b {{ {{ {inner} }} ?a :k ?k FILTER (?k > 1 && RAND() < 2) }} LIMIT 99999"
    rows = data.program.select(PREFIXES + query)
    assert len(rows) == len({(row["a"], row["b"]) for row in rows}) == 70 * 70 - 900


def test_a_filter_waits_for_the_values_that_it_reads(view_of):
    data = view_of("CREATE (:Item {k: true}), (:Item {k: false})")
    test = "EXISTS { ?m a :Item FILTER (?v) }"
    assert len(data.ask(f"SELECT ?v {{ ?n :k ?v FILTER {test} }}", "--no-pushdown").rows) == 1
    query = "SELECT * { VALUES ?v { true false } ?m a :Item FILTER (?v) }"
    assert len(data.ask(query).rows) == 2


def test_two_labels_may_stand_beside_a_choice_of_labels(starview, neo4j, tmp_path):
    """Neo4j refuses `:A:B` in a clause that also has `:A|C`."""
    neo4j.replace("CREATE (:A:B {k: 1}), (:A {k: 2}), (:C {k: 3})")
    limited = """[ lr:componentMappings (
      [ lr:propertyName "k" ; lr:iri :k ; sv:onlyOn "C", "A", "D" ] ) ]"""
    config = configuration(nodes="[ lr:prefixOfIRIs <http://e.org/node/> ]", properties=limited)
    data = ProfiledView(starview, neo4j, tmp_path, config)
    assert len(data.ask("SELECT * { ?n a :A, :B ; :k ?v }").rows) == 1
    assert len(data.ask("SELECT * { ?n a :A, :B . ?m :k ?v FILTER (?m != ?n) }").rows) == 2


class TestKeys:
    CONFIG = configuration(
        nodes="""[ lr:componentMappings (
          [ a sv:KeyBasedNodeMapping ; lr:label "Odd one" ; lr:propertyName "i`d" ;
            lr:prefixOfIRIs <http://e.org/item/> ] [] ) ]"""
    )
    CONSTRAINT = "CREATE CONSTRAINT FOR (n:`Odd one`) REQUIRE n.`i``d` IS UNIQUE;\n"

    @pytest.fixture
    def program(self, view, tmp_path):
        return view.using(*config_options(tmp_path, self.CONFIG))

    def create(self, neo4j, keys):
        neo4j.replace(
            f"{self.CONSTRAINT}UNWIND {keys} AS k CREATE (:`Odd one` {{`i``d`: k, v: 1}})"
        )

    @pytest.mark.parametrize("digits", ["7", "-7", "0"])
    @pytest.mark.parametrize("command", [["query", "ASK { ?s :v 1 }"], ["materialize"]])
    def test_keys_that_give_one_iri_are_named(self, program, neo4j, command, digits):
        self.create(neo4j, f"[1, '2', {digits}, '{digits}']")
        for _ in range(2):
            assert f"two nodes are both <http://e.org/item/{digits}>" in program(*command).stderr

    def test_keys_that_only_look_alike_are_not(self, program, neo4j):
        self.create(
            neo4j, "[7, '07', '+7', '7.0', 8.0, '8', '99999999999999999999', '-', [9], '9']"
        )
        assert "two nodes" not in program("query", "ASK { ?s :v 1 }").stderr

    def test_a_write_after_a_clean_check_is_noticed(self, program, neo4j):
        self.create(neo4j, "[7, '8']")
        assert "two nodes" not in program("query", "ASK { ?s :v 1 }").stderr
        neo4j.cypher("CREATE (:`Odd one` {`i``d`: '7'})")
        assert "two nodes" in program("query", "ASK { ?s :v 1 }").stderr

    def test_a_node_without_its_key_differs_from_an_iri(self, program, neo4j):
        self.create(neo4j, "['a', 'b', null]")
        query = "SELECT * { ?s :v 1 FILTER (?s != <http://e.org/item/a>) }"
        assert len(program.select(query)) == 2


def test_an_edge_that_is_bound_is_not_taken_for_a_loop(starview, neo4j, tmp_path):
    neo4j.replace("CREATE (a)-[:to]->(b), (b)-[:to]->(b)")
    view = ProfiledView(starview, neo4j, tmp_path, configuration(), "singleton")
    query = "SELECT ?e { ?e rdf:singletonPropertyOf :to FILTER NOT EXISTS { ?n ?e ?n } }"
    assert len(view.ask(query).rows) == 1
