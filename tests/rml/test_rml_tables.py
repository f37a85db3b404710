"""CSV and TSV, as people save them."""

import gzip
import os

import pytest

from support.rml import file, link, reference, triples_map

CLEAN = 'id,Full name,note\n007,Zoë “Z” Müller,"a, b; c"\n2,Bob,"two\nlines ""quoted"""\n3,,\n'
MAPPING = triples_map("People", file("t.csv"), "id", name="Full name", note="note")
TRIPLES = """:007 :name "Zoë “Z” Müller" ; :note "a, b; c" .
             :2 :name "Bob" ; :note "two\\nlines \\"quoted\\"" ."""


def separated(by):
    return CLEAN.replace(",", by).replace(f"a{by} b", "a, b")


SAVED = {
    "clean": (CLEAN, None),
    "byte-order mark": (CLEAN.encode("utf-8-sig"), None),
    "UTF-16": (CLEAN.encode("utf-16"), None),
    "gzip": (gzip.compress(CLEAN.encode()), None),
    "CRLF": (CLEAN.replace("\n", "\r\n"), None),
    "CR": (CLEAN.replace("\n", "\r"), None),
    "mixed line ends": (CLEAN.replace('c"\n', 'c"\r\n'), None),
    "no last line end": (CLEAN.rstrip(), None),
    "empty rows": ("\n" + CLEAN.replace("\n2,", "\n\n , ,\n2,") + ",,\n\n", None),
    "trailing separators": (CLEAN.replace('c"\n', 'c",,\n').replace("note\n", "note,\n"), None),
    "Windows-1252": (CLEAN.encode("cp1252"), "assumed Windows-1252, since line 2"),
    "semicolons": (separated(";"), "assumed that semicolons separate"),
    "tabs": (separated("\t"), "assumed that tabs separate"),
    "Excel's Unicode text": (separated("\t").encode("utf-16"), "assumed that tabs separate"),
    "sep= line": ("sep=^\n" + separated("^"), "as its sep= line says"),
    "spaced": (CLEAN.replace(",", ", ").replace("a,  b", "a, b"), "space after each separator"),
    "spaced but for quotes": (
        CLEAN.replace(",F", ", F").replace(",n", ", n").replace(",Z", ", Z").replace(",B", ", B"),
        "space after each separator",
    ),
    "title": ("Staff list,,\n\n" + CLEAN, "the header is line 3"),
    "title and semicolons": ('Staff, "new" ones\n' + separated(";"), "the header is line 2"),
    "title that names a column": ("note\n" + CLEAN, "the header is line 2"),
    "capitals": (CLEAN.replace("Full name", "FULL NAME"), 'is the column "FULL NAME"'),
    "padded name": (CLEAN.replace("id,", "id\u00a0 ,"), 'assumed that "id" is the column'),
    "underscore": (CLEAN.replace("Full name", "full_name"), 'is the column "full_name"'),
}


@pytest.mark.parametrize(("content", "notice"), SAVED.values(), ids=SAVED)
def test_a_saved_table_gives_the_clean_one_s_triples(shop, content, notice):
    shop.write("t.csv", content)
    said = shop.gives(MAPPING, TRIPLES)
    assert notice in said if notice else said == ""


HEADER = b"id,Full name,note\n"
BROKEN = {
    "short row": (HEADER + b'1,"a\nb",c\n2,d\n', "t.csv:4: this row has 2 fields"),
    "long row": (HEADER + b"1,a,b,c\n", "t.csv:2: this row has 4 fields, but the header has 3"),
    "open quote": (HEADER + b'1,a,b\n2,"c,d\n3,e,f\n', "t.csv:3:3: this quote is never closed"),
    "open quote before another": (HEADER + b'1,"a,b\n2,"c",d\n', "the row starts in line 2"),
    "stray quote": (HEADER + b'1,"a"b,c\n', "t.csv:2:6: text follows a closing quote"),
    "open quote in the header": (b'id,"Full name,note\n', "t.csv:1:4: this quote is never closed"),
    "mistyped column": (b"id,Ful name,note\n", 'did you mean "Ful name"?'),
    "other columns": (b"id,x,y\n", 'its columns are "id", "x", "y"'),
    "column twice": (b"id,Full name,note,note\n", 'more than one column "note"'),
    "empty": (b"", "t.csv: the file is empty"),
    "workbook": (b"PK\x03\x04....", "a zip archive or a workbook"),
    "two encodings": (
        HEADER + "1,é,b\n".encode() + b"2,\xe9,c\n",
        "t.csv:3: this line is not UTF-8",
    ),
    "Cyrillic": (HEADER + "1,Мария Иванова,b\n".encode("cp1251"), "not look like Windows-1252"),
    "no encoding at all": (HEADER + b"1,a\x81,b\n", "neither UTF-8 nor Windows-1252"),
}


@pytest.mark.parametrize(("content", "message"), BROKEN.values(), ids=BROKEN)
def test_a_broken_table_is_refused_with_cause_and_line(shop, content, message):
    shop.write("t.csv", content)
    shop.refuses(MAPPING, message)


def test_an_encoding_can_be_named(shop):
    shop.write("t.csv", HEADER + "1,Мария,\n".encode("cp1251"))
    assert shop.gives(MAPPING, ':1 :name "Мария" .', "--encoding", "windows-1251") == ""
    shop.refuses(MAPPING, "t.csv:2", "UTF-8", options=["--encoding", "utf-8"])
    shop.refuses(MAPPING, '"klingon" is not supported', options=["--encoding", "klingon"])


def test_windows_1252_is_noticed_far_into_a_file(shop):
    shop.write("t.csv", HEADER + b"1,a,\n" * 60_000 + b"2,\x80,\n")
    assert "line 60002" in shop.gives(MAPPING, ':1 :name "a" . :2 :name "€" .')


def test_a_value_may_span_many_batches(shop):
    value = 'line "of" text\n' * 30_000
    quoted = value.replace('"', '""')
    shop.write("t.csv", f'id,Full name,note\n1,,"{quoted}"\n2,x,\n')
    shop.gives(MAPPING, f':1 :note """{value}""" . :2 :name "x" .')


def test_a_tsv_file_needs_no_notice(shop):
    shop.write("t.tsv.gz", gzip.compress(b"id\tv\n1\ta,b\n"))
    assert shop.gives(triples_map("T", file("t.tsv.gz"), "id", v="v"), ':1 :v "a,b" .') == ""


def test_an_exact_name_wins_over_a_loose_one(shop):
    shop.write("t.csv", "id,V,v\n1, upper ,lower\n")
    shop.gives(
        triples_map("T", file("t.csv"), "id", a="V", b="v"), ':1 :a " upper " ; :b "lower" .'
    )


def test_a_value_that_does_not_fit_its_datatype_is_kept_with_a_warning(shop):
    rows = "".join(f"{i};{'1,5' if i % 1000 == 7 else '007.50'}\n" for i in range(20_000))
    shop.write("t.csv", "id;price\n" + rows)
    price = reference("price", "rml:datatype xsd:decimal")
    # The join makes it read the file twice.
    mapping = triples_map("T", file("t.csv"), "id", price=price)
    mapping += triples_map("U", file("t.csv"), link("quoted", "T", ("id", "id")), id="id")
    run = shop.run(mapping)
    assert run.stderr.count("warning") == 1
    assert 't.csv:9: warning: "1,5" is not a valid xsd:decimal' in run.stderr
    assert "20 rows have" in run.stderr
    assert '<http://e.org/7> <http://e.org/price> "1,5"^^' in run.stdout
    assert '"007.50"^^' in run.stdout


def test_nan_is_a_null_only_as_morph_kgc_names_a_table(shop):
    shop.write("t.csv", "id,v\n1,nan\n2,NA\n")
    plain = triples_map("T", file("t.csv"), "id", v="v")
    assert '"nan" is a null' in shop.gives(plain, ':2 :v "NA" .')
    shop.gives(plain, ':1 :v "nan" . :2 :v "NA" .', "--null", "")
    shop.gives(plain, ':1 :v "nan" .', "--null", "NA")
    described = triples_map("T", 'rml:source [ rml:path "t.csv" ; rml:null "NA" ]', "id", v="v")
    shop.gives(described, ':1 :v "nan" .')
    by_path = triples_map("U", 'rml:source [ rml:path "t.csv" ]', "id", w="v")
    for mapping in (plain + by_path, by_path + plain):
        shop.gives(mapping, ':1 :w "nan" . :2 :v "NA" ; :w "NA" .')


DIALECTS = {
    "delimiter": ('csvw:delimiter "||"', "id||v\n1||a|b\n", "a|b"),
    "tab written out": ('csvw:delimiter "\\\\t"', "id\tv\n1\ta,b\n", "a,b"),
    "quoteChar": ('csvw:quoteChar "\'"', "id,v\n1,'a,''b'\n", "a,'b"),
    "no quoteChar": ('csvw:quoteChar ""', 'id,v\n1,"a\n', '\\"a'),
    "doubleQuote": ("csvw:doubleQuote false", 'id,v\n1,"a\\"b"\n', 'a\\"b'),
    "trim": ("csvw:trim true", "id,v\n1,  a \n", "a"),
    "trim the end": ('csvw:trim "end"', "id,v\n1, a \n", " a"),
    "commentPrefix": ('csvw:commentPrefix "#"', '#x\nid,v\n# "y\n1,a\n', "a"),
    "skipRows": ("csvw:skipRows 1", "id,v\nv,id\na,1\n", "a"),
    "skipColumns": ("csvw:skipColumns 1", "v,id,v\nx,1,a\n", "a"),
    "headerRowCount": ("csvw:headerRowCount 2", "id,v\nunit,kg\n1,a\n", "a"),
    "encoding": ('csvw:encoding "iso-8859-15"', b"id,v\n1,\xa4\n", "€"),
}


@pytest.mark.parametrize(("dialect", "content", "value"), DIALECTS.values(), ids=DIALECTS)
def test_a_csvw_dialect_is_followed(shop, dialect, content, value):
    shop.write("t.txt", content)
    source = f'rml:source [ a csvw:Table ; csvw:url "t.txt" ; csvw:dialect [ {dialect} ] ]'
    assert shop.gives(triples_map("T", source, "id", v="v"), f':1 :v "{value}" .') == ""


def test_a_table_without_a_header_takes_names_from_its_schema(shop):
    shop.write("t.csv", "1,a\n2,b\n")
    source = """rml:source [ csvw:url "t.csv" ; csvw:dialect [ csvw:header false ] ;
                             csvw:tableSchema [ csvw:column ( [ csvw:name "id" ] ) ] ]"""
    shop.gives(triples_map("T", source, "id", v="_col.2"), ':1 :v "a" . :2 :v "b" .')


def test_a_file_is_looked_for_beside_the_mapping_and_then_in_the_working_folder(shop, starview):
    shop.write("t.csv", "id,v\n1,working\n")
    shop.run(triples_map("T", file("t.csv"), "id", v="v"))
    shop.write("maps/m.ttl", (shop.folder / "mapping.ttl").read_text())
    assert "working" in starview("rml", "maps/m.ttl", cwd=shop.folder).stdout
    shop.write("maps/t.csv", "id,v\n1,beside\n")
    assert "beside" in starview("rml", "maps/m.ttl", cwd=shop.folder).stdout


@pytest.mark.parametrize(
    "source",
    ['[ rml:path "a b.csv" ; rml:root "in" ]', "[ csvw:url <in/a%20b.csv> ]", "<in/a%20b.csv>"],
)
def test_a_file_may_be_named_by_a_root_or_an_iri(shop, source):
    shop.write("in/a b.csv", "id,v\n1,a\n")
    shop.gives(triples_map("T", f"rml:source {source}", "id", v="v"), ':1 :v "a" .')


def test_a_pipe_is_not_read_twice(shop):
    os.mkfifo(shop.folder / "t.csv")
    mapping = triples_map("T", file("t.csv"), "id", boss=link("parent", "T", ("boss", "id")))
    shop.refuses(mapping, "t.csv is a pipe")
