"""A Neo4j of its own, which demands a password, speaks TLS, and is killed and started again.

Like Aura, it has no database called `neo4j`, so each test also finds the user's home database.
"""

import os
import signal
import subprocess

import pytest

from support.neo4j import running
from support.paths import script
from support.serving import serving, wait_until

PASSWORD = "s3cret:pass@word"
HOME = "a1b2c3d4"
ANY = "ASK { ?s ?p ?o }"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    settings = ["dbms.security.auth_max_failed_attempts=100"]
    folder = tmp_path_factory.mktemp("secured")
    with running(folder, password=PASSWORD, https=True, settings=settings, database=HOME) as neo4j:
        neo4j.cypher("UNWIND range(1, 1000) AS n CREATE ({text: $text + n})", text="text " * 8000)
        yield neo4j


def address(server, name):
    return (server.folder / name).read_text().strip()


@pytest.fixture(params=["url", "bolt-url"])
def url(request, server):
    return address(server, request.param)


def test_credentials_come_from_options_the_environment_or_the_url(starview, url):
    in_url = url.replace("//", f"//neo4j:{PASSWORD.replace('@', '%40')}@")
    environment = {"NEO4J_URI": url, "NEO4J_USERNAME": "neo4j", "NEO4J_PASSWORD": PASSWORD}
    assert starview.select(ANY, "--endpoint", url, "--password", PASSWORD) is True
    assert starview.select(ANY, "--endpoint", in_url) is True
    assert "true" in starview("query", ANY, env=environment).stdout


def test_a_wrong_password_is_named_but_not_shown(starview, url):
    run = starview("query", ANY, "--endpoint", url.replace("//", "//neo4j:wr0ng@"), status=1)
    assert "did not accept the password for user 'neo4j'" in run.stderr
    assert "wr0ng" not in run.stderr


def test_the_home_database_stands_in_only_if_none_is_named(starview, url):
    view = starview.using("--endpoint", url, "--password", PASSWORD)
    assert view("query", ANY).stderr == ""
    assert "has no database 'neo4j'" in view("query", ANY, "--database", "neo4j", status=1).stderr


def test_a_refused_token_is_named_but_not_shown(starview, url):
    run = starview("query", ANY, "--endpoint", url, "--neo4j-token", "t0ken", status=1)
    assert "did not accept the token" in run.stderr
    assert "t0ken" not in run.stderr


def test_a_missing_password_is_asked_for(starview, url):
    assert "--password" in starview("query", ANY, "--endpoint", url, status=1).stderr


def test_a_certificate_must_be_trusted(starview, server):
    secure = starview.using("--endpoint", address(server, "https-url"), "--password", PASSWORD)
    assert "--cacert" in secure("query", ANY, status=1).stderr
    assert secure.select(ANY, "--cacert", server.folder / "certificate.pem") is True


def test_the_bolt_port_is_recognised(starview, server):
    endpoint = address(server, "bolt-url").replace("bolt", "http")
    assert "is Neo4j's Bolt port" in starview("query", ANY, "--endpoint", endpoint, status=1).stderr


def test_a_certificate_is_checked_over_bolt_unless_the_address_says_otherwise(starview, server):
    def secure(scheme):
        endpoint = address(server, "bolt-url").replace("bolt", scheme)
        return starview.using("--endpoint", endpoint, "--password", PASSWORD)

    assert "--cacert" in secure("bolt+s")("query", ANY, status=1).stderr
    assert secure("bolt+s").select(ANY, "--cacert", server.folder / "certificate.pem") is True
    assert secure("neo4j+ssc").select(ANY) is True
    assert len(secure("bolt+ssc")("materialize").output) > 40_000_000


@pytest.mark.parametrize("count", [50, 51, 3000])
def test_a_large_first_statement_is_taken(starview, url, count):
    texts = " ".join(f'"{n}"' for n in range(count))
    query = f"ASK {{ VALUES ?o {{ {texts} }} ?s <http://example.org/property/text> ?o }}"
    assert starview.select(query, "--endpoint", url, "--password", PASSWORD) is False


def test_an_export_fails_and_a_server_lives_on_when_neo4j_is_killed(starview, server, url):
    view = starview.using("--endpoint", url, "--password", PASSWORD)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with serving(view) as endpoint, view.start("materialize", **pipes) as export:
        assert endpoint.select(ANY) is True
        assert export.stdout.read(1000)
        os.kill(int(address(server, "pid")), signal.SIGKILL)

        assert b"cut short" in export.communicate(timeout=60)[1]
        assert export.returncode == 1
        assert endpoint.ask(ANY).status == 502
        assert endpoint.request("GET", "/health").status == 503

        script("neo4j", "start", server.folder, "--password", PASSWORD, "--database", HOME)
        assert endpoint.select(ANY) is True
        wait_until(lambda: endpoint.request("GET", "/health").status == 200)
    assert PASSWORD not in str(endpoint.log)
