"""How `starview serve` keeps its survey up to date."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import proxy as faults
from support import surveys
from support.serving import serving, wait_until

ANY = "ASK { ?s ?p ?o }"


def scans(proxy):
    """How many surveys have begun."""
    return sum("labels(n) AS owner" in request["statement"] for request in proxy.requests)


def is_current(program, nodes):
    survey = surveys.stored(program)
    return survey and survey.bookmark and survey.nodes == nodes


@pytest.fixture
def surveyed(proxied, proxy):
    """The program with a current survey. Neo4j has planned the statements, so pauses are short."""
    proxied("survey")
    proxy.requests.clear()
    return proxied


def test_it_surveys_at_its_start(proxied):
    with serving(proxied):
        wait_until(lambda: is_current(proxied, 2))


def test_no_survey(proxied, proxy):
    with serving(proxied, "--no-survey") as server:
        assert server.select(ANY) is True
    assert not scans(proxy) and not list(proxied.cache.iterdir())


def test_a_current_survey_is_kept_and_an_idle_server_asks_nothing(surveyed, proxy):
    with serving(surveyed):
        wait_until(lambda: len(proxy.requests) == 2)  # Its ping, and one look
        time.sleep(3)
    assert len(proxy.requests) == 2


def test_a_damaged_survey_is_replaced(surveyed):
    [path] = surveyed.surveys()
    path.write_bytes(path.read_bytes().replace(b"name", b"nome"))
    with serving(surveyed):
        wait_until(lambda: b"name" in path.read_bytes())


def test_it_surveys_again_after_a_change_while_queries_run(surveyed, neo4j):
    def ask_until_current(server):
        wait_until(lambda: server.select(ANY) and is_current(surveyed, 3), seconds=120)

    with serving(surveyed) as server, ThreadPoolExecutor() as pool:
        askers = [pool.submit(ask_until_current, server) for _ in range(3)]
        time.sleep(0.5)
        neo4j.cypher("CREATE (:New)")
        for asker in askers:
            asker.result()
    assert ("New",) in surveys.stored(surveyed).groups


def test_a_slow_survey_is_not_soon_repeated_but_one_from_elsewhere_is_taken(surveyed, proxy, neo4j):
    def slow_scan(exchange):
        time.sleep(2 if b"labels(n) AS owner" in exchange.body else 0)
        faults.forward(exchange)

    neo4j.cypher("CREATE (:New)")
    proxy.fault = slow_scan
    with serving(surveyed) as server:
        wait_until(lambda: is_current(surveyed, 3))
        proxy.fault = faults.forward
        neo4j.cypher("CREATE (:New)")
        wait_until(lambda: server.select(ANY) and not surveys.stored(surveyed).bookmark)
        assert scans(proxy) == 1

        surveyed("survey")
        time.sleep(5)
        assert is_current(surveyed, 4), "the server outdates only the survey that it has"
        neo4j.cypher("CREATE (:New)")
        wait_until(lambda: server.select(ANY) and not is_current(surveyed, 4))


def test_it_stops_a_running_survey_when_it_ends(proxied, proxy, neo4j):
    proxy.fault = lambda exchange: (
        faults.keep_busy if b"labels(n) AS owner" in exchange.body else faults.forward
    )(exchange)
    with serving(proxied) as server:
        wait_until(lambda: scans(proxy) and neo4j.running_statements())
        assert server.select(ANY) is True
        stopping = time.monotonic()
    assert time.monotonic() - stopping < 10
    assert "survey" not in "".join(server.log)
    neo4j.await_idle()


def test_a_cache_that_cannot_be_written_is_a_notice(proxied):
    (proxied.cache / "starview").write_text("in the way")
    with serving(proxied) as server:
        server.await_log("cannot store the survey")
        assert server.select(ANY) is True


def test_it_surveys_once_neo4j_answers(proxied, proxy):
    proxy.fault = faults.answer(401)
    with serving(proxied) as server:
        wait_until(lambda: len(proxy.requests) == 2)
        proxy.fault = faults.forward
        wait_until(lambda: server.select(ANY) and is_current(proxied, 2))
