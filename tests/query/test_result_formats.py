"""The formats of answers, read back by other programs' readers."""

import csv
import io
import os

import pytest

from support import rdf
from support.compare import assert_same
from support.rdf import Blank, Iri, Literal, xsd

TEXTS = ["", " a ", 'say "hi", ok', "tab\tline\nreturn\r", "<b>&amp;]]>", "\\u0060`\\", "é😀\u2028"]
NOT_IN_XML = ["nul\0", "\x1b[2J", "\ufffe"]
TERMS = [
    Iri("http://example.org/a?b=1&c=2,3"),
    Literal("chat", rdf.RDF + "langString", "fr"),
    Literal("x", "http://example.org/type?a&b"),
    xsd("integer", "007"),
    xsd("decimal", "1"),
    xsd("double", "1.5"),
    xsd("boolean", "true"),
    (Iri("a:s"), Iri("a:p"), Literal("one, two")),
]


@pytest.fixture
def query(starview):
    def run(text, name, *options, status=0):
        arguments = ["query", "--data", os.devnull, "--format", name, *options]
        return starview(*arguments, stdin=text, status=status)

    return run


def listing(terms):
    return f"SELECT ?v ?unbound {{ VALUES ?v {{ {' '.join(map(rdf.show, terms))} }} }}"


@pytest.mark.parametrize("name", ["json", "xml", "tsv"])
def test_every_term_reads_back_the_same(query, name):
    texts = TEXTS + ([] if name == "xml" else NOT_IN_XML)
    terms = TERMS + [Literal(text) for text in texts]
    solutions = rdf.parse_results(query(listing(terms), name).output, name)
    assert solutions == [{"v": term} for term in terms]


@pytest.mark.parametrize("name", ["json", "xml", "tsv"])
def test_triple_terms_and_directions_read_back_in_rdf12(query, name):
    text = "SELECT ?v (BNODE() AS ?b) { VALUES ?v { <<( <a:s> <a:p> 'x'@ar--rtl )>> } }"
    literal = Literal("x", rdf.RDF + "dirLangString", "ar--rtl")
    solutions = rdf.parse_results(query(text, name, "--model=rdf12").output, name, rdf12=True)
    assert_same(solutions, [{"v": (Iri("a:s"), Iri("a:p"), literal), "b": Blank("b")}])


@pytest.mark.parametrize("name", ["json", "xml", "tsv"])
def test_empty_answers_and_booleans_read_back(query, name):
    assert rdf.parse_results(query("SELECT ?v { ?v ?p ?o }", name).output, name) == []
    assert rdf.parse_results(query("ASK {}", name).output, name) is True
    assert rdf.parse_results(query("ASK { ?s ?p ?o }", name).output, name) is False


@pytest.mark.parametrize("text", NOT_IN_XML, ids=ascii)
def test_xml_refuses_what_it_cannot_hold(query, text):
    run = query(listing([Literal("fine"), Literal(text)]), "xml", status=1)
    assert "XML cannot hold the character" in run.stderr
    assert "?v of row 2" in run.stderr
    assert "</sparql>" not in run.stdout


def test_csv_holds_each_text_as_it_is(query):
    run = query(listing([*map(Literal, TEXTS), TERMS[0], TERMS[-1]]), "csv")
    expected = ["v", *TEXTS, TERMS[0].value, '<< a:s a:p "one, two" >>']
    assert [row[0] for row in csv.reader(io.StringIO(run.stdout, newline=""))] == expected


def test_in_a_spreadsheet_no_text_becomes_a_formula_or_a_number(query):
    cells = {
        '"=1+1"': '"\'=1+1"',
        '" @SUM(A1)"': '"\' @SUM(A1)"',
        '"\\t=1"': '"\'\t=1"',
        '"＝1"': '"\'＝1"',
        '"-1"': '"\'-1"',
        '"-1+A1"^^<a:type>': '"\'-1+A1"',
        '"a;=1"': '"a;=1"',
        '"007"': '"\'007"',
        '"1E5"': '"\'1E5"',
        "9007199254740993": '"\'9007199254740993"',
        '"42"': '"42"',
        "-5": "-5",
        "-1.5e-3": "-1.5e-3",
        "0.3333333333333333333": "0.3333333333333333333",
    }
    run = query(f"SELECT ?v {{ VALUES ?v {{ {' '.join(cells)} }} }}", "spreadsheet")
    assert run.stdout.split("\r\n") == ["\ufeffv", *cells.values(), ""]


def test_a_table_aligns_wide_characters_shortens_iris_and_escapes_controls(query):
    text = r"""PREFIX ex: <http://example.org/> SELECT ?name ?n { VALUES (?name ?n) {
      ("東京" 1) ("e\u0301" UNDEF) (ex:a "\u001B\u009B\u202E")
      (UNDEF "2020-01-01"^^<http://www.w3.org/2001/XMLSchema#date>) } }"""
    assert query(text, "table").stdout.splitlines() == [
        "name   | n",
        "-------+-----------------------",
        '"東京" | 1',
        '"e\u0301"    |',
        r'ex:a   | "\u001B\u009B\u202E"',
        '       | "2020-01-01"^^xsd:date',
        "(4 rows)",
    ]


def test_a_long_table_has_one_head_and_all_rows(query):
    numbers = [str(number) for number in range(2500)]
    run = query(f"SELECT ?n {{ VALUES ?n {{ {' '.join(numbers)} }} }}", "table")
    assert run.stdout.splitlines() == ["n", "---", *numbers, "(2500 rows)"]


@pytest.mark.parametrize("name", ["nt", "ttl", "nq"])
def test_a_constructed_graph_reads_back_the_same(query, name):
    terms = TERMS + [Literal(text) for text in TEXTS + NOT_IN_XML]
    values = f"VALUES ?v {{ {' '.join(map(rdf.show, terms))} }}"
    text = f"PREFIX a: <a:> CONSTRUCT {{ a:s a:p ?v {{| a:k ?v |}} }} {{ {values} }}"
    links = [(Iri("a:s"), Iri("a:p"), term) for term in terms]
    expected = links + [(link, Iri("a:k"), link[2]) for link in links]
    assert_same(rdf.parse_graph(query(text, name).output, name), expected)
