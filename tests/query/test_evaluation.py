"""What the suites leave untested of evaluation: DESCRIBE, datasets, limits and explanations."""

import re

import pytest

from support import rdf
from support.compare import assert_same
from support.rdf import Iri, xsd

PROLOGUE = f"PREFIX : <urn:> PREFIX rdf: <{rdf.RDF}> "
COUNT = 2000


@pytest.fixture
def over(starview, tmp_path):
    """The program over a TriG file with the given text."""

    def using(text, *options):
        path = tmp_path / "data.trig"
        path.write_text(PROLOGUE + text)
        return starview.using("--data", path, *options)

    return using


@pytest.fixture
def chain(over):
    """Node i has `:next` i + 1, and a `:rank` that it shares with one other node."""
    return over("".join(f":n{i} :next :n{i + 1}; :rank {i * 7 % 1000} .\n" for i in range(COUNT)))


def column(program, query):
    return [row.get("x") for row in program.select(PROLOGUE + query)]


EDGE_PROPERTIES = {
    "star": "<< {0} :knows {1} >> :since 1 .",
    "rdf12": "{2} rdf:reifies <<( {0} :knows {1} )>> ; :since 1 .",
    "reification": "{2} rdf:subject {0} ; rdf:predicate :knows ; rdf:object {1} ; :since 1 .",
    "singleton": "{0} {2} {1} . {2} rdf:singletonPropertyOf :knows ; :since 1 .",
}


@pytest.mark.parametrize("model", EDGE_PROPERTIES)
@pytest.mark.parametrize("query", ["DESCRIBE :a", "DESCRIBE ?x ?y :none { ?x :name 'A' }"])
def test_describe_gives_a_node_with_the_properties_of_its_edges(over, model, query):
    edge = "{0} :knows {1} . " + EDGE_PROPERTIES[model]
    own = ":a :name 'A' . " + edge.format(":a", ":b", ":e")
    program = over(own + ":b :name 'B' . " + edge.format(":b", ":a", ":f"), "--model", model)
    expected = rdf.parse_graph(PROLOGUE + own, "ttl", model == "rdf12")
    assert_same(program.construct(PROLOGUE + query), expected)


@pytest.mark.parametrize("model", EDGE_PROPERTIES)
def test_describe_does_not_warn_of_the_vocabulary_of_other_models(starview, model):
    assert starview("query", "--explain", "--model", model, "DESCRIBE ?x { ?x ?p 1 }").stderr == ""


def test_describe_takes_all_its_variables_from_the_same_solutions(over):
    program = over("".join(f":a{i} :p :b{i} . :b{i} :q 0 ." for i in range(1000)))
    triples = program.construct(PROLOGUE + "DESCRIBE ?a ?b { ?a :p ?b } ORDER BY RAND() LIMIT 1")
    objects = {predicate.value: (subject, value) for subject, predicate, value in triples}
    assert len(triples) == 2 and objects["urn:p"][1] == objects["urn:q"][0]


def test_a_named_blank_node_is_new_for_each_solution_of_a_group(over):
    query = "SELECT (COUNT(DISTINCT BNODE('a')) AS ?x) { VALUES ?n { 1 2 3 } }"
    assert column(over(""), query) == [xsd("integer", 3)]


def test_construct_leaves_out_repeated_and_ill_formed_triples(over):
    template = "?o :of ?s . ?s :is :used . << ?o :of ?s >> :in [] . ?s ?o ?s . ?s :lacks ?nothing"
    triples = over(":a :p 1, :b .").construct(
        f"{PROLOGUE} CONSTRUCT {{ {template} }} {{ ?s :p ?o }}"
    )
    expected = ":b :of :a . :a :is :used ; :b :a . << :b :of :a >> :in [] ."
    assert_same(triples, rdf.parse_graph(PROLOGUE + expected, "ttl"))


def test_from_merges_given_graphs_and_hides_the_others(over):
    program = over(":a :p 0 . :g { :a :p 1, 2 } :h { :a :p 2, 3 }")
    merged = column(program, "SELECT ?x FROM :g FROM :h { ?s :p ?x } ORDER BY ?x")
    assert merged == [xsd("integer", n) for n in (1, 2, 3)]
    assert column(program, "SELECT ?x FROM :g { GRAPH ?x {} }") == []
    assert column(program, "SELECT ?x FROM NAMED :h { GRAPH ?x {} }") == [Iri("urn:h")]
    assert column(program, "SELECT ?x FROM NAMED :h { ?s :p ?x }") == []


def test_from_warns_of_a_graph_that_was_not_given_and_does_not_read_it(over, tmp_path):
    name = (tmp_path / "data.trig").as_uri()
    run = over(":a :p 0 .")("query", f"SELECT ?s FROM <{name}> {{ ?s ?p ?o }}")
    assert run.stdout == "?s\n"
    assert f"no graph <{name}> was given" in run.stderr


def test_blank_nodes_of_different_files_stay_apart(over, tmp_path):
    program = over("_:b :p 1 .").using("--data", tmp_path / "data.trig")
    assert len(set(column(program, "SELECT ?x { ?x :p 1 }"))) == 2


def test_a_path_may_end_in_a_quoted_pattern(over):
    program = over(":a :p :b . :b :p << :c :q 1 >>, << :d :q 2 >> .")
    assert column(program, "SELECT ?x { :a :p+ << ?x :q 2 >> }") == [Iri("urn:d")]


def test_a_limit_keeps_the_same_rows_as_a_whole_sort(chain):
    query = "SELECT ?x (STR(?r) AS ?text) { ?x :rank ?r } ORDER BY DESC(?r) STR(?x)"
    whole = chain.select(PROLOGUE + query)
    assert [int(row["text"].value) for row in whole] == sorted([*range(1000)] * 2, reverse=True)
    assert chain.select(f"{PROLOGUE}{query} OFFSET 5 LIMIT 20") == whole[5:25]


@pytest.mark.parametrize("selected", ["*", "DISTINCT *", "DISTINCT ?b"])
def test_a_limit_keeps_only_the_top_rows_in_memory(chain, selected):
    pattern = "{ ?a :rank ?r FILTER(?r < 10) } ?b :rank ?s"
    query = f"{PROLOGUE} SELECT {selected} {{ {pattern} }} ORDER BY ?s ?a ?b"
    assert len(chain.select(query + " LIMIT 3", "--max-memory", "4M")) == 3
    assert "--max-memory" in chain("query", query, "--max-memory", "4M", status=1).stderr


@pytest.mark.parametrize("selected, limit", [("?r", 20), ("?r", 600), ("?x", 20), ("?odd", 5)])
def test_a_limit_keeps_the_same_distinct_rows_as_a_whole_sort(chain, selected, limit):
    pattern = "?x :rank ?r VALUES ?n { 1 2 3 } BIND(?r > 997 AS ?odd)"
    query = f"{PROLOGUE} SELECT DISTINCT {selected} {{ {pattern} }} ORDER BY DESC(?r * ?n) ?x"
    assert chain.select(f"{query} OFFSET 1 LIMIT {limit}") == chain.select(query)[1 : 1 + limit]


def test_a_subquery_is_evaluated_once_however_many_batches_it_meets(chain):
    inner = "SELECT ?r (STRUUID() AS ?id) { ?n :rank ?r } GROUP BY ?r"
    query = f"SELECT (COUNT(DISTINCT ?id) AS ?x) {{ ?a :rank ?r OPTIONAL {{ {inner} }} }}"
    assert column(chain, query.replace("?a :rank ?r", "?a :next [ :rank ?r ]")) == [
        xsd("integer", 1000)
    ]


def test_a_limit_inside_exists_counts_for_each_solution(over):
    program = over(":a :p 1, 2 . :b :p 1 . :c :p 1, 3 .")
    query = "SELECT ?x { ?x :p 1 FILTER EXISTS { SELECT ?x { ?x :p ?o } OFFSET 1 } } ORDER BY ?x"
    assert column(program, query) == [Iri("urn:a"), Iri("urn:c")]


def test_a_filter_prunes_the_search_as_soon_as_its_variables_are_bound(chain):
    pattern = "?a :rank ?b . ?c :rank ?d . ?e :rank ?f FILTER(?b < 0 && ?d < 0 && ?f < 0)"
    plan = chain("query", "--profile", f"{PROLOGUE} ASK {{ {pattern} }}").stderr
    assert "Memory [0 rows]\n  match 3 patterns with a filter\n" in plan


def test_exists_stops_at_the_first_match_of_each_solution(chain):
    query = "SELECT ?x { ?x :rank ?r FILTER NOT EXISTS { ?y :rank ?s FILTER(?s > ?r) } }"
    run = chain("query", "--profile", PROLOGUE + query)
    assert len(run.stdout.splitlines()) == 1 + 2
    assert int(re.search(r"Memory \[(\d+) rows in 2 batches", run.stderr)[1]) < COUNT


ENDLESS = "?a :rank ?b . ?c :rank ?d . ?e :rank ?f"


@pytest.mark.parametrize(
    "query",
    [
        f"SELECT DISTINCT * {{ {ENDLESS} }} OFFSET 1000000000",
        f"SELECT (COUNT(*) AS ?n) {{ {ENDLESS} }} GROUP BY ?a ?c ?e",
        f"SELECT (GROUP_CONCAT(STR(?a)) AS ?n) {{ {ENDLESS} }}",
        f"SELECT * {{ ?x :next ?y OPTIONAL {{ {ENDLESS} }} }}",
        f"CONSTRUCT {{ ?a ?c ?e }} {{ {ENDLESS} }}",
        f"SELECT (COUNT(DISTINCT *) AS ?n) {{ {ENDLESS} }}",
        f"SELECT * {{ {ENDLESS} }} ORDER BY ?b",
        "SELECT * { :n0 (" + "/".join([":next"] * 200) + ")+ ?end }",
    ],
)
def test_what_a_query_holds_is_bounded(chain, query):
    run = chain("query", "--max-memory", "3M", PROLOGUE + query, status=1)
    assert "3.0 MB of memory allowed" in run.stderr


@pytest.mark.parametrize("pattern", [ENDLESS, "?a :next+ ?b . ?b :next+ ?c"])
def test_a_timeout_ends_a_query_that_gives_no_rows(chain, pattern):
    query = f"{PROLOGUE} SELECT (COUNT(*) AS ?n) {{ {pattern} }}"
    assert "timed out" in chain("query", "--timeout", "0.3", query, status=1).stderr


def nested(template, depth):
    text = "?v :p ?v"
    for _ in range(depth):
        text = template.format(text)
    return text


LARGE_PATTERNS = {
    "patterns": " . ".join(f"?v{i} :p ?v{i + 1}" for i in range(1000)),
    "branches": " UNION ".join(f"{{ :n{i} :p ?v{i} }}" for i in range(1000)),
    "steps": "?v (" + "/".join([":p?"] * 500) + ")|:q ?w",
    "optionals": "?v :p ?w " + "".join(f"OPTIONAL {{ ?v :p ?w{i} }}" for i in range(400)),
    "nested optionals": nested("?v :p ?v OPTIONAL {{ {} }}", 300),
    "nested exists": nested("?v :p ?v FILTER EXISTS {{ {} }}", 200),
    "nested subqueries": nested("?v :p ?v {{ SELECT ?v {{ {} }} }}", 150),
}


@pytest.mark.parametrize("name", LARGE_PATTERNS)
def test_a_very_large_query_is_answered(over, name):
    program = over(":g { :n0 :p :n0 } :h { :n0 :p :n0 }")
    assert (
        len(program.select(f"{PROLOGUE} SELECT * FROM :g FROM :h {{ {LARGE_PATTERNS[name]} }}"))
        == 1
    )


def test_a_profile_counts_the_rows_and_batches_of_each_operator(chain):
    query = "SELECT ?a { ?a :next ?b OPTIONAL { ?b :rank ?r } FILTER(!BOUND(?r)) }"
    assert (
        "Project ?a [1 row]\n"
        "  Filter ?r [1 row]\n"
        "    Optional on ?b [2000 rows]\n"
        "      Memory [2000 rows]\n"
        "        match 1 pattern\n"
        "      Memory [1999 rows in 2 batches]\n"
        "        match 1 pattern for each of a batch of bindings\n"
    ) in chain("query", "--profile", PROLOGUE + query).stderr


def test_an_explanation_names_each_operator(over):
    query = """SELECT DISTINCT ?g (COUNT(*) AS ?n) {
      GRAPH ?g { ?a :p* ?b } { ?b :q ?c } UNION { GRAPH :g { ?b :r ?c } }
      MINUS { ?c :q 1 } FILTER EXISTS { ?c :q ?d FILTER(?d != ?a) }
    } GROUP BY ?g ORDER BY ?n LIMIT 1"""
    plan = over(":g { :a :p :b }")("query", "--explain", PROLOGUE + query).stdout
    lines = {line.strip() for line in plan.splitlines()}
    assert {"Offset 0, limit 1", "Distinct", "Group by ?g", "Exists on ?a ?c"} <= lines
    assert {"Minus on ?c", "Join on ?b", "Each graph ?g", "Union", "Graph <urn:g>"} <= lines
    assert {"Path, breadth first", "Sort, keeping only the top rows"} <= lines
