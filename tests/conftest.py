"""The fixtures that all tests of the program share."""

import os

import pytest

from support import paths
from support.neo4j import for_tests
from support.program import Starview, fresh_cache


@pytest.fixture(scope="module", autouse=True)
def _cache_of_the_module():
    """Keeps the surveys that a module's fixtures take from other modules."""
    with fresh_cache():
        yield


@pytest.fixture(autouse=True)
def _cache_of_the_test():
    """No test sees another's survey, unless both use one `starview.keeping_surveys()`."""
    with fresh_cache():
        yield


@pytest.fixture(scope="session")
def starview():
    """The program: `starview("query", ...)`, `starview.select(...)`."""
    program = Starview()
    assert program.path.exists(), f"{program.path} is missing: run scripts/build, or set STARVIEW"
    return program


@pytest.fixture(scope="session")
def neo4j(tmp_path_factory):
    """A real Neo4j, holding whatever the last test left: begin with `neo4j.replace(CYPHER)`.

    STARVIEW_TEST_NEO4J may give the URL of a running server instead. The tests erase its data.
    With STARVIEW_TEST_TRANSPORT=bolt, the program is given its Bolt port in place of that URL.
    """
    with for_tests(tmp_path_factory.mktemp("neo4j")) as server:
        if os.environ.get("STARVIEW_TEST_TRANSPORT") == "bolt":
            Starview.replacements[server.url] = server.bolt_url
        yield server


@pytest.fixture(scope="session")
def view(starview, neo4j):
    """The program, with `--endpoint` naming the `neo4j` fixture."""
    return starview.using("--endpoint", neo4j.url)


@pytest.fixture(scope="session")
def suites():
    """The folder of the public test suites."""
    return paths.require(paths.SUITES)


@pytest.fixture(scope="session")
def data():
    """The folder of the public data."""
    return paths.require(paths.DATA)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """In a parallel run, keeps each file on one worker, and those that use Neo4j on two."""
    use_neo4j = {item.path for item in items if "neo4j" in item.fixturenames}
    for item in items:
        group = _server_for(item.path) if item.path in use_neo4j else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))


def _server_for(path):
    """Each worker starts a Neo4j of its own, unless all must share the one that was given."""
    is_apart = path.parent.name in ("law", "query") and "STARVIEW_TEST_NEO4J" not in os.environ
    return "neo4j-for-queries" if is_apart else "neo4j"


def pytest_terminal_summary(terminalreporter):
    """Prints what passing tests have measured, given as `record_property("report", TEXT)`."""
    for test in terminalreporter.getreports("passed"):
        for name, text in test.user_properties:
            if name == "report":
                terminalreporter.write_line(text)
