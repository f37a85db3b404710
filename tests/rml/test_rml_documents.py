"""JSON, JSON Lines and XML."""

import gzip
import json

import pytest

from support.rml import file, link, template, triples_map

PEOPLE = [
    {"id": 1, "age": 30, "pets": [{"name": "Rex", "kind": "dog"}, {"name": "Tom", "kind": "cat"}]},
    {"id": 2, "age": 12, "pets": [{"name": "Kit"}, {"kind": "eel"}]},
]
LINES = "".join(json.dumps(person) + "\n" for person in PEOPLE)


def test_jsonpath_gives_natural_datatypes_and_numbers_as_written(shop):
    shop.write("d.json", '{"id": "a", "v": [12345678901234567890, 1.50, 1e3, true, "x", null, ""]}')
    mapping = triples_map("T", file("d.json", "$"), "$.id", v="$.v[*]")
    shop.gives(mapping, ':a :v 12345678901234567890, "1.50"^^xsd:double, 1e3, true, "x" .')
    shop.gives(mapping, ':a :v "12345678901234567890", "1.50", "1e3", "true", "x" .', "--untyped")


def test_jsonpath_references_combine_all_their_values(shop):
    shop.write("d.json", json.dumps(PEOPLE))
    pet = template("{$..name} the {$.pets[*].kind}", "rml:termType rml:Literal")
    mapping = triples_map("T", file("d.json", "$[?(@.age >= 18)]"), "$.id", pet=pet)
    shop.gives(mapping, ':1 :pet "Rex the dog", "Rex the cat", "Tom the dog", "Tom the cat" .')


def test_dotted_references_stay_within_one_element_of_an_array(shop):
    shop.write("d.json", json.dumps(PEOPLE))
    mapping = triples_map("Owns", file("d.json", "$"), "id", owns="pets.name", age="age")
    mapping += triples_map("Pet", file("d.json", "$"), "pets.name", kind="pets.kind")
    shop.gives(
        mapping,
        """:1 :owns "Rex", "Tom" ; :age "30" . :2 :owns "Kit" ; :age "12" .
           :Rex :kind "dog" . :Tom :kind "cat" .""",
    )


def test_dotted_references_stay_together_through_quotes_and_joins(shop):
    shop.write("d.json", json.dumps(PEOPLE))
    shop.write("kinds.csv", "kind,legs\ndog,4\neel,0\n")
    source = file("d.json", "$[*]")
    mapping = triples_map("Owns", source, "id", owns="pets.name")
    mapping += triples_map("Kind", source, link("quoted", "Owns"), kind="pets.kind")
    legs = link("quoted", "Owns", ("kind", "pets.kind"))
    mapping += triples_map("Legs", file("kinds.csv"), legs, legs="legs")
    shop.gives(
        mapping,
        """:1 :owns "Rex" {| :kind "dog" ; :legs "4" |}, "Tom" {| :kind "cat" |} .
           :2 :owns "Kit" .""",
    )


def test_a_join_may_have_several_values_on_each_side(shop):
    shop.write(
        "d.json", '[{"id": "a", "has": [1, 2], "wants": [3, 4]}, {"id": "b", "has": [3, 4]}]'
    )
    asks = link("parent", "T", ("$.wants[*]", "$.has[*]"))
    shop.gives(triples_map("T", file("d.json", "$[*]"), "$.id", asks=asks), ":a :asks :b .")


@pytest.mark.parametrize("name", ["d.jsonl", "d.ndjson.gz", "d.json"])
@pytest.mark.parametrize(("iterator", "ids"), [("$", "12"), ("$[*]", "12"), ("$[?@.age<18]", "2")])
def test_json_lines_are_documents_or_the_elements_of_an_array(shop, name, iterator, ids):
    content = ("\n" + LINES).encode()
    shop.write(name, gzip.compress(content) if name.endswith(".gz") else content)
    expected = "".join(f":{i} :id {i} . " for i in ids)
    shop.gives(triples_map("T", file(name, iterator), "$.id", id="$.id"), expected)


def test_a_path_that_matches_nothing_gets_a_warning(shop):
    shop.write("d.json", json.dumps(PEOPLE))
    said = shop.gives(triples_map("T", file("d.json", "$[*]"), "id", a="$.aeg", b="pets"), "")
    assert 'the reference "$.aeg" matches nothing' in said
    assert '"pets" is an object here' in said
    assert "selects nothing" in shop.gives(triples_map("T", file("d.json", "$.x"), "id", a="a"), "")


BROKEN_JSON = {
    "syntax": ("d.json", '[{"id": 1},\n {"id" 2}]', "d.json:2:8: invalid JSON"),
    "cut short": ("d.json", '[{"id": 1},\n {"id": ', "the JSON ends within a value"),
    "cut in a string": ("d.json", '{"id": 1} "abc', "the JSON ends within a value"),
    "empty": ("d.json", " \n", "the file is empty"),
    "deep": ("d.json", "[" * 100_000, "nested more than 512 deep"),
    "half a character": ("d.json", '{"id": "\\ud83d\\ude00 \\ud83d"}', "d.json:1:22: this escape"),
    "a late line": ("d.jsonl", LINES * 2000 + "{oops}\n", "d.jsonl:4001:2: invalid JSON"),
}


@pytest.mark.parametrize(("name", "content", "message"), BROKEN_JSON.values(), ids=BROKEN_JSON)
def test_broken_json_is_refused_with_its_place(shop, name, content, message):
    shop.write(name, content)
    shop.refuses(triples_map("T", file(name, "$"), "id", id="id"), message)


BOOKS = """<shelf xmlns="urn:books" xmlns:dc="urn:dc" room="7">
  <book id="a"><dc:title>Tea &amp; <b>thé</b></dc:title><by>Ann</by><by><![CDATA[<Bo>]]></by></book>
  <book id="b"><by/></book>
</shelf>"""
BOOK_TRIPLES = ':a :title "Tea & thé" ; :by "Ann", "<Bo>" ; :room "7" . :b :room "7" .'
SAVED_XML = {
    "UTF-8": BOOKS.encode(),
    "UTF-16": ('<?xml version="1.0" encoding="UTF-16"?>' + BOOKS).encode("utf-16"),
    "Latin-1": ('<?xml version="1.0" encoding="ISO-8859-1"?>' + BOOKS).encode("latin-1"),
    "gzip": gzip.compress(BOOKS.encode()),
    "entity": ('<!DOCTYPE shelf [<!ENTITY a "Ann">]>' + BOOKS.replace("Ann", "&a;")).encode(),
}


@pytest.mark.parametrize("content", SAVED_XML.values(), ids=SAVED_XML)
def test_xpath_uses_the_document_s_namespaces(shop, content):
    shop.write("d.xml", content)
    source = file("d.xml", "/shelf/book")
    mapping = triples_map("T", source, "@id", title="dc:title", by="by", room="../@room")
    assert shop.gives(mapping, BOOK_TRIPLES) == ""


def test_xpath_uses_the_mapping_s_namespaces_and_functions(shop):
    shop.write("d.xml", BOOKS)
    source = f"""{file("d.xml", "//x:book[x:by = 'Ann']")} ; rml:referenceFormulation [
        rml:namespace [ rml:namespacePrefix "x" ; rml:namespaceURL "urn:books" ] ]"""
    shop.gives(triples_map("T", source, "@id", n="count(x:by)"), ':a :n "2" .')


@pytest.mark.parametrize(
    ("iterator", "path", "message"),
    [
        ("//book[", "by", "is not valid XPath 1.0"),
        ("count(//book)", "by", "where nodes are needed"),
        ("//book", "by]", "is not valid XPath 1.0"),
        ("//book", "no:by", "has a prefix that neither"),
        ("//book", "upper-case(by)", "calls a function that XPath 1.0 does not have"),
    ],
)
def test_a_wrong_xpath_is_refused_at_its_place(shop, iterator, path, message):
    shop.write("d.xml", BOOKS)
    said = shop.refuses(triples_map("T", file("d.xml", iterator), "@id", v=path), message)
    assert said.startswith("starview: mapping.ttl:2:")


LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
BROKEN_XML = {
    "mismatch": ("<a>\n<b></a>", "d.xml:2:"),
    "empty": ("", "the file is empty"),
    "external entity": ('<!DOCTYPE a [<!ENTITY x SYSTEM "own.txt">]><a>&x;</a>', "are not read"),
    "external parameter": ('<!DOCTYPE a [<!ENTITY % x SYSTEM "own.dtd">%x;]><a/>', "are not read"),
    "external DTD": ('<!DOCTYPE a SYSTEM "own.dtd"><a>&x;</a>', "Entity 'x' not defined"),
    "expansion": (f'<!DOCTYPE a [<!ENTITY e0 "ha">{LAUGHS}]><a>&e9;</a>', "invalid XML"),
    "deep": ("<a>" * 100_000, "depth"),
}


@pytest.mark.parametrize(("content", "message"), BROKEN_XML.values(), ids=BROKEN_XML)
def test_xml_that_is_broken_or_reaches_for_other_files_is_refused(shop, content, message):
    shop.write("own.txt", "private")
    shop.write("own.dtd", '<!ENTITY x "private">')
    shop.write("d.xml", content)
    shop.refuses(triples_map("T", file("d.xml", "/a"), ".", v="."), message)
