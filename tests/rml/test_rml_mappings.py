"""Term maps, quoting, joins, models and output, and the mappings that are refused."""

import gzip
import random
import subprocess

import pytest

from support import paths, rdf
from support.compare import assert_same
from support.rml import PREFIXES, file, link, reference, template, triples_map

SOURCE = file("t.csv")
KNOWS = triples_map("Knows", SOURCE, "a", knows=template("http://e.org/{b}"))
SINCE = triples_map("Since", SOURCE, link("quoted", "Knows"), since="year")
ANNOTATED = ':x :knows :y {| :since "2001", "2002" |} . :y :knows :z .'


@pytest.fixture(autouse=True)
def table(shop):
    shop.write("t.csv", "a,b,year\nx,y,2001\nx,y,2002\ny,z,\nx,y,2001\n")


def test_a_quoted_map_gives_all_of_its_triples_and_no_duplicates(shop):
    typed = template("http://e.org/{a}", "rml:class :P")
    mapping = (
        triples_map("Knows", SOURCE, typed, knows="b") + ":Knows a rml:NonAssertedTriplesMap ."
    )
    expected = (
        """<< :x a :P >> :since "2001", "2002" . << :x :knows "y" >> :since "2001", "2002" ."""
    )
    shop.gives(mapping + SINCE, expected)


@pytest.mark.parametrize("quotes", ["quotedTriplesMap", "embeddedTriplesMap"])
def test_the_older_vocabulary_gives_the_same_triples(shop, quotes):
    mapping = f"""@prefix old: <http://semweb.mmlab.be/ns/rml#> . PREFIX rr: <http://www.w3.org/ns/r2rml#>
      :rows old:source "./t.csv" ; old:referenceFormulation <http://semweb.mmlab.be/ns/ql#CSV> .
      :Since old:logicalSource :rows ;
        old:subjectMap [ old:{quotes} :Knows ; rr:termType old:RDFstarTriple ] ;
        rr:predicateObjectMap [ rr:predicate :since ; old:objectMap [ old:reference "year" ] ] ."""
    assert shop.gives(KNOWS + mapping, ANNOTATED) == ""


def test_a_mapping_may_be_spread_over_files(shop):
    shop.write("more.ttl", PREFIXES + SINCE)
    shop.gives(KNOWS, ANNOTATED, "more.ttl")


def chain(depth, *conditions):
    """Each map quotes the one before. Only the last is asserted."""
    maps = [KNOWS.replace(":Knows", ":M0")]
    for i in range(depth):
        maps.append(f":M{i} a rml:NonAssertedTriplesMap .")
        maps.append(triples_map(f"M{i + 1}", SOURCE, link("quoted", f"M{i}", *conditions), p="b"))
    return "".join(reversed(maps))


@pytest.mark.parametrize(("depth", "conditions"), [(999, []), (40, [("a", "a"), ("b", "b")])])
def test_quoting_nests_deeply(shop, depth, conditions):
    def line(a, b):
        triple = f"<http://e.org/{a}> <http://e.org/knows> <http://e.org/{b}>"
        return "<< " * depth + triple + f' >> <http://e.org/p> "{b}"' * depth + " .\n"

    assert shop.run(chain(depth, *conditions)).stdout == line("x", "y") + line("y", "z")


def test_nesting_past_the_limits_is_refused(shop):
    shop.refuses(chain(5000), "nested more than 1000 deep")
    quoted = [link("quoted", f"M{i}") for i in range(60)]
    start = KNOWS.replace(":Knows", ":M0")
    doubling = (triples_map(f"M{i + 1}", SOURCE, q, p=q) for i, q in enumerate(quoted))
    shop.refuses(start + "".join(doubling), "more than 200000 terms")
    branching = (triples_map(f"M{i + 1}", SOURCE, q, p="a", q="b") for i, q in enumerate(quoted))
    shop.refuses(start + "".join(branching), "more than 200000 kinds of triple")


def test_a_row_that_gives_too_many_terms_is_refused(shop):
    shop.write("d.json", str(list(range(1000))))
    mapping = triples_map("T", file("d.json"), "$[*]}/{$[*]}/{$[*]", p="$[0]")
    shop.refuses(mapping, "d.json:1: this row gives more than 10000000 terms")


def test_graph_maps_apply_to_the_outermost_triple_only(shop):
    inner = KNOWS.replace("rml:predicate :knows", "rml:graph :inner ; rml:predicate :knows")
    graph = template("http://e.org/{year}")
    outer = SINCE.replace(":Knows", f":Knows ; rml:graphMap {graph}")
    shop.gives(
        inner + outer,
        """:inner { :x :knows :y . :y :knows :z }
           :2001 { << :x :knows :y >> :since "2001" } :2002 { << :x :knows :y >> :since "2002" }""",
    )
    shop.refuses(inner, "the format ttl has no named graphs", options=["-o", "out.ttl"])
    assert not (shop.folder / "out.ttl").exists()


def test_a_subject_map_s_blank_graph_holds_all_triples_of_a_row(shop):
    shop.write("t.csv", "a,b\nx,1\ny,2\n")
    subject = template("http://e.org/{a}", "rml:graphMap [ rml:termType rml:BlankNode ]")
    mapping = triples_map("T", SOURCE, subject, p="b", q="b")
    shop.gives(mapping, '_:g { :x :p "1" ; :q "1" } _:h { :y :p "2" ; :q "2" }')


def test_joins_agree_with_nested_loops_for_any_number_of_threads(shop):
    chance = random.Random(7)
    keys = ["", "1", "11", "a", "é", *map(str, range(40))]
    tables = {
        name: [(str(chance.randrange(3000)), *chance.choices(keys, k=2)) for _ in range(size)]
        for name, size in [("left", 20_000), ("right", 700)]
    }
    for name, rows in tables.items():
        shop.write(f"{name}.csv", "id,k,l\n" + "".join(",".join(row) + "\n" for row in rows))
    conditions = [("k", "k"), ("l", "l")]
    mapping = triples_map("L", file("left.csv"), "id", to=link("parent", "R", *conditions))
    mapping += triples_map("R", file("right.csv"), "id", by=link("quoted", "K", *conditions))
    mapping += triples_map("K", file("left.csv"), "id", k=reference("k", 'rml:language "en"'))

    expected = {f'<{i}> <k> "{k}"@en .' for i, k, _ in tables["left"] if k}
    for j, *key in tables["right"]:
        for i in (i for i, k, m in tables["left"] if k == key[0] and m == key[1] and k and m):
            expected |= {f"<{i}> <to> <{j}> .", f'<{j}> <by> << <{i}> <k> "{key[0]}"@en >> .'}
    alone, together = (shop.run(mapping, "--threads", count).stdout for count in (1, 5))
    assert alone == together
    assert sorted(alone.replace("http://e.org/", "").splitlines()) == sorted(expected)


@pytest.mark.parametrize("extension", ["nt", "ttl"])
def test_one_batch_may_give_more_than_an_outbox_holds(shop, extension):
    shop.write("t.csv", "a,key\n" + "".join(f"{i},k\n" for i in range(230)))
    mapping = triples_map("T", SOURCE, "a", p=link("parent", "T", ("key", "key")))
    triples = rdf.oxigraph().parse(path=run_to(shop, mapping, f"out.{extension}"))
    assert len({str(triple) for triple in triples}) == 230 * 230


def run_to(shop, mapping, name, *options):
    assert not shop.run(mapping, "-o", name, *options).output
    return shop.folder / name


def test_blank_nodes_are_the_same_only_for_the_same_text_or_row(shop):
    shop.write("t.csv", "a\na b\na_20b\na b\n.é\n")
    named = triples_map("T", SOURCE, reference("a", "rml:termType rml:BlankNode"), p="a")
    shop.gives(named, '[] :p "a b" . [] :p "a_20b" . [] :p ".é" .')
    shop.write("t.csv", "a\nx\nx\n")
    fresh = "[ rml:termType rml:BlankNode ]"
    mapping = triples_map("T", SOURCE, fresh, p=link("parent", "T", ("a", "a")))
    shop.gives(mapping, "_:a :p _:a, _:b . _:b :p _:a, _:b .")


def test_a_constant_takes_a_language_a_datatype_or_a_term_type(shop):
    constants = {
        "a": '[ rml:constant "chat" ; rml:language "fr" ]',
        "b": '[ rml:constant "1" ; rml:datatype xsd:integer ]',
        "c": '[ rml:constant "http://e.org/c" ; rml:termType rml:IRI ]',
        "d": "[ rml:constant _:n ]",
    }
    mapping = triples_map("T", SOURCE, "[ rml:constant :s ]", **constants)
    shop.gives(mapping, ':s :a "chat"@fr ; :b 1 ; :c :c ; :d [] .')


@pytest.mark.parametrize(
    ("more", "value", "fault"),
    [
        ("rml:termType rml:IRI", "no scheme", "is not an absolute IRI, and there is no base"),
        ("rml:termType rml:IRI", "http://e.org/<>", "is not a valid IRI"),
        (f"rml:languageMap {reference('b')}", "en_GB", "is not a language tag"),
        (f"rml:datatypeMap {reference('b')}", rdf.RDF + "langString", "needs a language"),
    ],
)
def test_a_value_that_makes_no_term_fails_or_is_skipped(shop, more, value, fault):
    shop.write("t.csv", f"a,b\nx,\ny,{value}\nz,{value}\n")
    mapping = triples_map("T", SOURCE, "a", p=reference("b", more), q="a")
    shop.refuses(mapping, f't.csv:3: "{value}" {fault}', "mapping.ttl:2", "--skip-invalid")
    said = shop.gives(mapping, ':x :q "x" . :y :q "y" . :z :q "z" .', "--skip-invalid")
    assert "2 rows have such a value, which gives no triple" in said


def test_base_takes_the_place_of_the_document_s(shop):
    mapping = "@base <http://e.org/> ." + triples_map("T", SOURCE, template("{a}"), p="b")
    shop.gives(mapping, ':x :p "y" . :y :p "z" .')
    shop.gives(mapping, '<urn:a:x> :p "y" . <urn:a:y> :p "z" .', "--base", "urn:a:")
    shop.refuses(mapping, "--base needs an absolute IRI", options=["--base", "here"])


def test_turtle_uses_the_mapping_s_prefixes_and_annotations(shop):
    path = run_to(shop, SINCE + KNOWS, "out.ttl.gz")
    text = gzip.decompress(path.read_bytes()).decode()
    assert ":x :knows :y {| :since" in text
    assert_same(rdf.parse_graph(text, "ttl"), rdf.parse_graph(PREFIXES + ANNOTATED, "ttl"))


def test_a_failure_leaves_the_old_output_and_the_inputs_alone(shop):
    old = shop.write("out.nt", "old")
    shop.write("t.csv", "a,b\n" + "x,y\n" * 100_000 + "ragged\n")
    shop.refuses(KNOWS, "t.csv:100002", options=["-o", "out.nt"])
    assert old.read_text() == "old"
    shop.refuses(KNOWS, "mapping.ttl is an input", options=["-o", "mapping.ttl"])


NESTED = KNOWS + SINCE + triples_map("Says", SOURCE, "b", says=link("quoted", "Since"))
MODELS = {
    "rdf12": """:x :knows :y ~ _:k . _:k :since "1" ~ _:s . :y :says _:s .""",
    "reification": """:x :knows :y . _:k :since "1" . :y :says _:s .
        _:k a rdf:Statement ; rdf:subject :x ; rdf:predicate :knows ; rdf:object :y .
        _:s a rdf:Statement ; rdf:subject _:k ; rdf:predicate :since ; rdf:object "1" .""",
}


@pytest.mark.parametrize("extension", ["nt", "ttl"])
@pytest.mark.parametrize("model", MODELS)
def test_a_model_has_a_blank_node_stand_for_each_quoted_triple(shop, model, extension):
    shop.write("t.csv", "a,b,year\nx,y,1\nx,y,1\n")
    written = rdf.read_graph(run_to(shop, NESTED, f"out.{extension}", "--model", model), rdf12=True)
    assert_same(written, rdf.parse_graph(PREFIXES + MODELS[model], "ttl", rdf12=True))


def test_the_singleton_model_has_a_property_stand_for_each_quoted_triple(shop):
    shop.write("t.csv", "a,b,year\nx,y,1\n")
    path = run_to(shop, NESTED.replace(":since", "rdf:value"), "out.nt", "--model", "singleton")
    written = rdf.read_graph(path)
    own = {o.value: s for s, p, o in written if p.value == rdf.RDF + "singletonPropertyOf"}
    knows, value = own["http://e.org/knows"], own[rdf.RDF + "value"]
    assert knows.value.startswith("http://e.org/knows#")
    assert value.value.startswith(rdf.RDF + "value-")
    expected = f""":x :knows :y ; {knows} :y . :y :says {value} .
        {knows} rdf:singletonPropertyOf :knows ; rdf:value "1" ; {value} "1" .
        {value} rdf:singletonPropertyOf rdf:value ."""
    assert_same(written, rdf.parse_graph(PREFIXES + expected, "ttl"))


@pytest.mark.parametrize("model", ["reification", "singleton"])
def test_rdf_1_1_tools_read_the_older_models(shop, model):
    path = run_to(shop, NESTED, "out.ttl", "--model", model)
    for tool in (["rapper", "-q", "-i", "turtle"], ["serdi"]):
        lines = subprocess.run([*tool, path], check=True, capture_output=True).stdout.splitlines()
        assert len(lines) == len(rdf.read_graph(path)) > 0


def with_object(term_map):
    return triples_map("T", SOURCE, "a", p=term_map)


def with_source(source):
    return triples_map("T", source, "a", p="b")


REFUSED = {
    "cycle": (
        triples_map("A", SOURCE, link("quoted", "B"), p="a")
        + triples_map("B", SOURCE, "a", p=link("quoted", "A", ("a", "a"))),
        "form a cycle through :A",
    ),
    "cycle through a parent": (
        triples_map("A", SOURCE, link("quoted", "B"))
        + triples_map("B", SOURCE, "a", p=link("parent", "A")),
        "form a cycle",
    ),
    "no join condition": (
        KNOWS + triples_map("B", 'rml:tableName "t"', link("quoted", "Knows"), p="a"),
        "a join condition is needed",
    ),
    "half a join": (
        with_object('[ rml:parentTriplesMap :T ; rml:joinCondition [ rml:child "a" ] ]'),
        "needs a child and a parent",
    ),
    "no such map": (
        with_object(link("quoted", "Typo")),
        "<http://e.org/Typo> is not a triples map",
    ),
    "parent as subject": (triples_map("T", SOURCE, link("parent", "T")), "cannot give a subject"),
    "function": (with_object("[ rml:functionExecution :f ]"), "functions (rml:functionExecution)"),
    "older function": (
        with_object("[ <http://semweb.mmlab.be/ns/fnml#functionValue> [] ]"),
        "functions (fnml:functionValue) are not supported",
    ),
    "collection": (with_object("[ rml:gather () ]"), "collections and containers (rml:gather)"),
    "target": (with_object(reference("a", "rml:logicalTarget :t")), "logical targets"),
    "typo": (with_object('[ rml:tempalte "x" ]'), "did you mean rml:template?"),
    "two origins": (with_object(reference("a", 'rml:template "x"')), "exclude each other"),
    "no origin": (with_object("[ rml:termType rml:IRI ]"), "needs a constant, a reference or"),
    "language and datatype": (
        with_object(reference("a", 'rml:language "en" ; rml:datatype xsd:string')),
        "rml:language and rml:datatype exclude each other",
    ),
    "language of an IRI": (
        with_object(reference("a", 'rml:language "en" ; rml:termType rml:IRI')),
        "must be Literal",
    ),
    "unknown term type": (with_object(reference("a", "rml:termType rml:Iri")), "rml:Iri is not"),
    "shortcut": (with_object("b").replace("objectMap", "object"), "write rml:objectMap"),
    "literal predicate": (with_object("b").replace(":p ;", '"p" ;'), '"p" is not an IRI'),
    "template": (with_object(template("{a")), "a '{' that is never closed"),
    "formulation": (with_source(SOURCE + "rml:referenceFormulation rml:Cypher"), "rml:Cypher is"),
    "no formulation": (with_source(file("t.dat")), "needs an rml:referenceFormulation"),
    "no source": (with_source(""), "needs a source, a table name or a query"),
    "other source": (with_source("rml:source [ a :Stream ]"), "other kinds of source"),
    "workbook": (with_source(file("t.xlsx")), ".xlsx files are not supported"),
    "URL": (with_source(file("https://example.invalid/t.csv")), "remote sources are not supported"),
    "compression": (
        with_source('rml:source [ rml:path "t.csv" ; rml:compression rml:zip ]'),
        "rml:compression rml:zip is not supported",
    ),
    "missing file": (with_source(file("elsewhere/t.csv")), "there is no file elsewhere/t.csv"),
}


@pytest.mark.parametrize(("mapping", "message"), REFUSED.values(), ids=REFUSED)
def test_a_wrong_mapping_is_refused_with_cause_and_place(shop, mapping, message):
    assert shop.refuses(mapping, message, "^").startswith("starview: mapping.ttl:")


def test_what_is_no_mapping_is_refused(shop, starview):
    shop.refuses(":a :b :c .", "has no triples map")
    assert "no mapping is given" in starview("rml", status=2).stderr
    assert "YARRRML" in starview("rml", "mapping.yml", status=2).stderr
    assert "--db" in starview("rml", "config.ini", status=2).stderr


def test_a_misplaced_property_gets_a_warning(shop):
    said = shop.gives(with_object(reference("year", "rml:class :C")), ':x :p "2001", "2002" .')
    assert said == "starview: mapping.ttl:2: rml:class has no effect here\n"


def test_the_example_gives_its_graph(starview):
    folder = paths.ROOT / "examples/rml"
    run = starview("rml", folder / "mapping.ttl", "--format", "ttl")
    assert (run.stdout, run.stderr) == ((folder / "output.ttl").read_text(), "")
