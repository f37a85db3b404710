import pytest

from support.proxy import Proxy


@pytest.fixture
def proxy(neo4j):
    """A proxy before a database with two nodes and an edge."""
    neo4j.replace("CREATE (:A {name: 'a'})-[:T {since: 1}]->(:B {name: 'b'})")
    with Proxy(neo4j) as running:
        yield running


@pytest.fixture
def proxied(starview, proxy):
    """The program, with `--endpoint` naming that proxy."""
    return starview.using("--endpoint", proxy.url)
