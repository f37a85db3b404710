"""Today's program reads, extends and reproduces what each release made."""

import base64
import functools
import re

import pytest

from released import graphs, routes
from released.calls import Stage, interface, releases
from released.outputs import assert_reproduced, keeps_prefixes
from support import rdf
from support.compare import assert_same, by_value
from support.proxy import Proxy

RELEASES = releases()


def each(kind):
    return [
        pytest.param(release, item, id=f"{release.folder.name}-{item['name']}")
        for release in RELEASES
        for item in release.plan.get(kind, [])
    ]


@pytest.fixture(scope="module")
def stage_of(neo4j, tmp_path_factory):
    # Only the latest is kept, since a stage remembers which graph it left in Neo4j.
    @functools.lru_cache(maxsize=1)
    def stage(release):
        return Stage(release, neo4j, tmp_path_factory.mktemp("released"))

    return stage


def union(paths, rdf12):
    """The triples of all files, whose blank nodes stay apart."""

    def apart(term, path):
        if isinstance(term, tuple):
            return tuple(apart(part, path) for part in term)
        return rdf.Blank(f"{path.name} {term.value}") if isinstance(term, rdf.Blank) else term

    return list({apart(triple, path) for path in paths for triple in rdf.read_graph(path, rdf12)})


@pytest.mark.parametrize(("release", "call"), each("call"))
def test_a_call_does_what_it_did(stage_of, view, release, call):
    stage, rdf12 = stage_of(release), "--model rdf12" in call["run"]
    recorded = release.facts["calls"][call["name"]]
    run, outputs = stage.run(call)
    assert run.returncode == recorded["status"], run
    assert set(outputs) >= set(recorded["outputs"])
    assert run.returncode == 0 or set(outputs) == set(recorded["outputs"])

    for name in recorded["outputs"]:
        new, old = outputs[name], (release.made / name).read_bytes()
        if name == call.get("leaves"):
            assert graphs.content(new.decode()) == graphs.content(old.decode())
        elif name.endswith(".config.ttl"):
            # Its wording is free, but it must give the same view, and the prefixes for queries.
            model = view.using("--model", "rdf12" if rdf12 else "star")
            triples = model.materialize("--config", stage.out / name)
            if new != old:
                assert_same(triples, model.materialize("--config", release.made / name))
                keeps_prefixes(new, old)
            if "gives_back" in call:
                files = [stage.folder / path for path in call["gives_back"]]
                assert_same(triples, union(files, rdf12), by_value)
        else:
            assert_reproduced(name, new, old, rdf12)


@pytest.mark.parametrize(("release", "server"), each("server"))
def test_a_server_answers_as_it_did(stage_of, release, server):
    for name, (facts, body) in routes.ask(stage_of(release), server).items():
        assert facts == release.facts["requests"][name], name
        if "." in name:
            assert_reproduced(name, body, (release.made / name).read_bytes())


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.folder.name)
def test_each_command_takes_the_flags_and_variables_that_it_took(starview, release):
    today = interface(starview)
    for command, old in release.facts["commands"].items():
        assert today[command]["variables"].items() >= old["variables"].items()
        flags = old["flags"] | release.plan.get("unlisted_flags", {}).get(command, {})
        # With --help, the words are read and nothing is done.
        valued = [f"{flag}=1" for flag, takes_value in flags.items() if takes_value]
        starview(command, "--help", *valued)
        for flag in (flag for flag, takes_value in flags.items() if not takes_value):
            starview(command, "--help", flag)
        starview(command, "--help", "--no-such-flag", status=2)


def test_credentials_come_from_the_variables(starview, neo4j):
    with Proxy(neo4j) as proxy:
        env = {"NEO4J_URI": proxy.url, "NEO4J_USERNAME": "ada", "NEO4J_PASSWORD": "secret"}
        starview("query", "ASK { ?s ?p ?o }", env=env)
    expected = f"Basic {base64.b64encode(b'ada:secret').decode()}"
    assert {head["Authorization"] for head in proxy.heads} == {expected}


@pytest.mark.parametrize(
    ("name", "pattern", "replacement"),
    [
        ("values.csv", "\r\n", "\n"),
        ("blank.unordered.json", "bnode", "uri"),
        ("people-star.nt", "integer", "long"),
        ("people-star.nt", "é", r"\\u00E9"),
        ("shop-singleton.nt", r"#(\d+)>", r"-\1>"),
        ("shop-reification.nt", r"/edge/\d+", "/edge/1"),
        ("shop-star.ttl", "PREFIX rdf:|@prefix rdf:", "# "),
        ("import/nodes.csv", ":LABEL", "labels"),
        ("people.graphml", '"directed"', '"undirected"'),
        ("problem.shape.json", '"line"', '"row"'),
        ("description.some.nt", "SPARQL11Query", "SPARQL10Query"),
    ],
)
def test_a_changed_output_is_noticed(name, pattern, replacement):
    old = (RELEASES[0].made / name).read_bytes()
    changed = re.sub(pattern, replacement, old.decode()).encode()
    assert_reproduced(name, old, old)
    with pytest.raises((AssertionError, SyntaxError)):
        assert_reproduced(name, changed, old)
