"""The page at /, in headless Chromium."""

import contextlib
import json
import shutil
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect, sync_playwright

from support.paths import ROOT
from support.serving import serving

MARKUP = '<img src=x onerror="document.title=1"><script>document.title=1</script>'
GRAPH = f"""
CREATE (ada:Person {{name: 'Ada', note: '{MARKUP}'}}), (bo:Person {{name: 'Bo', pin: 1234}}),
       (odd:`<b>odd label` {{name: 'Odd'}}), (vault:Secret {{pin: 1}}),
       (ada)-[:KNOWS {{since: 2001}}]->(bo), (bo)-[:KNOWS {{since: 2002}}]->(ada),
       (ada)-[:`LIKES A LOT`]->(odd), (bo)-[:GUARDS]->(vault)
"""
NARROW_VIEW = """
PREFIX lr: <http://w3id.org/hefquin/lpg2rdf#>
PREFIX ex: <http://example.org/>
[] a lr:LPGtoRDFConfiguration ;
  lr:nodeMapping [ lr:prefixOfIRIs <http://example.org/node/> ] ;
  lr:labelPredicate ex:is ;
  lr:nodeLabelMapping [ lr:regex "Person" ; lr:prefixOfIRIs ex: ] ;
  lr:edgeLabelMapping [ lr:regex "KNOWS|LIKES.*" ; lr:prefixOfIRIs ex: ] ;
  lr:propertyNameMapping [ lr:componentMappings (
    [ lr:propertyName "pin" ; lr:iri ex:pin ; <urn:starview:onlyOn> "Secret" ]
    [ lr:regex "name|since" ; lr:prefixOfIRIs ex: ]
  ) ] .
"""
NAMES = "SELECT ?name { ?p <http://example.org/property/name> ?name } ORDER BY ?name"

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    assert path, "Chromium is not on the PATH"
    offline = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu", *offline])


@pytest.fixture(scope="module")
def graph(neo4j, view):
    """The program, with GRAPH in its Neo4j."""
    neo4j.replace(GRAPH)
    return view


@pytest.fixture(scope="module")
def server(graph):
    with serving(graph) as running:
        yield running


@contextlib.contextmanager
def visiting(browser, server, query=None, **options):
    """The page, which must not throw, break its policy, or ask any other server."""
    faults = []
    with browser.new_context(**options) as context:
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda note: "Policy" in note.text and faults.append(note.text))
        page.on("request", lambda sent: server.url in sent.url or faults.append(sent.url))
        page.goto(server.url + (f"/#{urlencode({'query': query})}" if query else "/"))
        expect(page.locator("#examples a").first).to_be_visible()
        yield page
    assert faults == []


def type_query(page, query):
    page.locator(".CodeMirror").click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(query)


def cells(page):
    return page.locator("#results td")


def click_every_link_of_the_overview(page):
    links = {link.get_attribute("href"): link for link in page.locator("aside a[href]").all()}
    for link in links.values():
        with page.expect_response("**/sparql"):
            link.click()
        expect(page.locator("#status")).to_contain_text(" ms")
        assert cells(page).count() > 0, link.text_content()


def test_it_opens_on_a_picture_and_every_first_click_gives_rows(browser, server):
    with visiting(browser, server) as page:
        expect(page.locator("svg .label text")).to_have_text(["Person", "<b>odd label", "Secret"])
        expect(page.locator("svg .type text")).to_have_text(["KNOWS", "GUARDS", "LIKES A LOT"])
        expect(page.locator("#plan")).to_contain_text("MATCH")
        click_every_link_of_the_overview(page)


@pytest.mark.parametrize("model", ["rdf12", "reification", "singleton"])
def test_the_example_of_an_edges_property_suits_the_model(browser, graph, model):
    with serving(graph, "--model", model) as server, visiting(browser, server) as page:
        page.get_by_text("KNOWS edges, with their since").click()
        expect(cells(page).filter(has_text="2001")).to_have_count(1)


def test_the_overview_holds_only_what_is_in_the_view(graph, tmp_path):
    (tmp_path / "view.ttl").write_text(NARROW_VIEW)
    with serving(graph, "--config", tmp_path / "view.ttl") as server:
        overview = json.loads(
            server.request("GET", "/overview").text.replace("http://example.org/", "")
        )
    assert overview["labels"] == [
        {"term": "<Person>", "count": 2, "properties": ["<name>"], "links": []}
    ]
    assert overview["types"] == [
        {"term": "<KNOWS>", "count": 2, "properties": ["<since>"], "links": [[0, 0]]},
        {"term": "<LIKES%20A%20LOT>", "count": 1, "properties": [], "links": [[0, -1]]},
    ]


def test_files_get_an_overview_too(browser, starview, tmp_path):
    (tmp_path / "pets.ttl").write_text(
        'PREFIX : <http://example.org/pets#> :a a :Cat ; :name "Tom" ; :chases :b . :b a :Mouse .'
        ":c a :Cat ; :chases [] {| :speed 3 |} ."
    )
    with (
        serving(starview, "--data", tmp_path / "pets.ttl") as server,
        visiting(browser, server) as page,
    ):
        expect(page.locator("svg .label text")).to_have_text(["Cat", "Mouse", "(no label)"])
        expect(page.locator("#examples")).to_contain_text("chases edges, with their speed")
        click_every_link_of_the_overview(page)


def test_ctrl_enter_runs_the_query_and_the_address_then_holds_it(browser, server):
    with visiting(browser, server, permissions=["clipboard-read", "clipboard-write"]) as page:
        type_query(page, NAMES)
        page.keyboard.press("Control+Enter")
        expect(cells(page)).to_have_text(["Ada", "Bo", "Odd"])
        expect(page.locator(".cm-keyword").first).to_have_text("SELECT")
        page.get_by_text("Copy link").click()
        expect(page.locator("#share")).to_have_text("Copied")
        other = page.context.new_page()
        other.goto(page.evaluate("navigator.clipboard.readText()"))
        expect(cells(other)).to_have_text(["Ada", "Bo", "Odd"])


def test_an_error_is_marked_at_its_place_until_it_is_edited(browser, server):
    with visiting(browser, server, 'SELECT * {\n  ?s ?p "😀😀" oops }') as page:
        expect(page.locator("#messages")).to_contain_text("Line 2, column 14")
        expect(page.locator(".error-place")).to_have_text("oops")
        type_query(page, NAMES)
        expect(page.locator(".error-place")).to_have_count(0)


def test_markup_in_data_stays_text(browser, server):
    query = """SELECT ?note (<javascript:alert(1)> AS ?iri) ("a\\tb\\n\\"c\\""@en AS ?escaped)
               { ?p <http://example.org/property/note> ?note }"""
    with visiting(browser, server, query) as page:
        expect(cells(page)).to_have_count(3)
        assert cells(page).all_text_contents() == [MARKUP, "javascript:alert(1)", 'a\tb\n"c"@en']
        assert page.locator("#results a").get_attribute("href").startswith("#query=")
        assert page.locator("#results img, #results script, aside b").count() == 0
        assert page.title() == "starview"


def test_the_policy_allows_no_inline_script(server):
    policy = server.request("GET", "/").headers["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert "unsafe" not in policy
    assert server.request("GET", "/page/../page.c").status == 404


def test_a_click_on_a_blank_node_in_a_quoted_triple_shows_all_about_it(browser, server):
    with visiting(browser, server, "SELECT ?edge { ?edge ?key 2001 }") as page:
        expect(page.locator(".triple")).to_contain_text("KNOWS")
        page.locator(".triple a").last.click()
        expect(page.locator("#results th")).to_have_text(["?property", "?value", "?linkedFrom"])
        expect(page.locator("#results tbody tr")).to_have_count(6)
        expect(cells(page).filter(has_text="1234")).to_have_count(1)
        page.go_back()
        expect(page.locator("#results th")).to_have_text(["?edge"])


def test_a_truth_a_graph_and_a_warning_are_shown(browser, server):
    with visiting(
        browser, server, "ASK { ?s ?p 1234 FILTER(COALESCE(<x:typo>(1), true)) }"
    ) as page:
        expect(page.locator("#results")).to_have_text("true")
        expect(page.locator("#messages")).to_contain_text("x:typo")
        type_query(page, 'CONSTRUCT { <x:a> <x:b> "c ." } {}')
        page.locator("#run").click()
        expect(cells(page)).to_have_text(["x:a", "x:b", "c ."])
        expect(page.locator("#downloads button")).to_have_text(["Turtle", "N-Triples"])


def test_a_long_answer_is_cut_on_the_page_and_whole_in_a_download(browser, server):
    numbers = " ".join(map(str, range(1500)))
    with visiting(browser, server, f"SELECT * {{ VALUES ?n {{ {numbers} }} }}") as page:
        expect(page.locator("#status")).to_contain_text("The first 1,000 rows")
        with page.expect_download() as download:
            page.get_by_role("button", name="CSV").click()
        assert download.value.path().read_text().split() == ["n", *numbers.split()]


def test_stop_ends_the_query_in_the_server(browser, server):
    numbers = " ".join(map(str, range(300)))
    tables = " ".join(f"VALUES ?{name} {{ {numbers} }}" for name in "abcd")
    endless = f"ASK {{ {tables} FILTER(?a + ?b + ?c + ?d < 0) }}"
    with visiting(browser, server, endless) as page:
        expect(page.locator("#plan")).not_to_be_empty()
        server.log.clear()
        page.get_by_role("button", name="Stop").click()
        expect(page.locator("#status")).to_have_text("Stopped")
        server.await_log("/sparql.*hung up")


def test_it_works_on_a_phone_and_behind_a_token(browser, graph):
    options = {
        "viewport": {"width": 360, "height": 640},
        "http_credentials": {"username": "any", "password": "open sesame"},
    }
    with (
        serving(graph, "--config", ROOT / "conf/iris.ttl", "--token", "open sesame") as server,
        visiting(browser, server, **options) as page,
    ):
        page.get_by_text("Person nodes").click()
        expect(cells(page).first).to_be_in_viewport()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
