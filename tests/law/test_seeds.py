"""A seed tries the same on every run."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from law import configs, queries
from law.world import PROLOGUE, Unsuitable, World
from support import rdf
from support.compare import assert_same

NAMED_BY_IDS = 106  # A world of the model rdf12 in which all nodes and edges are IRIs with an id

ID_CONFIG = f"""PREFIX lr: <{configs.NAMESPACES[0]}>
[] a lr:LPGtoRDFConfiguration ;
  lr:nodeMapping [ lr:prefixOfIRIs <{configs.NODE_PREFIX}> ] ;
  <urn:starview:edgePrefix> <{configs.EDGE_PREFIX}> ;
  lr:labelPredicate <{rdf.RDF}type> ;
  lr:nodeLabelMapping [ lr:prefixOfIRIs <http://example.org/> ] ;
  lr:edgeLabelMapping [ lr:prefixOfIRIs <http://example.org/> ] ;
  lr:propertyNameMapping [ lr:prefixOfIRIs <http://example.org/> ] ."""


def transcript(neo4j, used_ids, hash_seed):
    settings = {"PYTHONHASHSEED": str(hash_seed), "PYTHONPATH": str(Path(__file__).parents[1])}
    command = [sys.executable, "-m", "law.transcript", neo4j.url, str(used_ids)]
    done = subprocess.run(command, env=os.environ | settings, stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


def test_neither_the_ids_nor_the_hash_seed_decide_what_a_seed_tries(neo4j):
    first, second = transcript(neo4j, 0, hash_seed=1), transcript(neo4j, 600, hash_seed=2)
    assert first["ids"] != second["ids"]
    for prefix in (configs.NODE_PREFIX, configs.EDGE_PREFIX):
        assert any(prefix in text for text, *_ in first["tried"][f"world {NAMED_BY_IDS}"][2:])
    for name, tried in first["tried"].items():
        assert tried == second["tried"][name], name


@pytest.fixture(scope="module")
def world(neo4j, starview, tmp_path_factory):
    return World(NAMED_BY_IDS, neo4j, starview, tmp_path_factory.mktemp("world"))


@pytest.mark.parametrize("test", ['CONTAINS(STR(?s), "1")', "STRLEN(STR(?s)) > 26"])
def test_a_query_that_reads_the_digits_of_an_id_is_given_up(world, test):
    with pytest.raises(Unsuitable):
        world.solutions(f"?s ?p ?o FILTER ({test})")
    assert world.solutions(f"VALUES ?s {{ <urn:without:any:id:of:neo4j:1> }} FILTER ({test})")


def test_oxigraph_is_doubted_where_exists_hides_its_failure(world):
    inner = "?r ?q <<( ?s :KNOWS :shared )>>"
    literal, node = 'VALUES ?s { "a" }', f"VALUES ?s {{ <{configs.NODE_PREFIX}100> }}"
    query = f"ASK {{ {literal} FILTER NOT EXISTS {{ {inner} }} }}"
    assert (world.in_memory.select(PROLOGUE + query), world.ask_oxigraph(query)) == (True, False)
    assert queries.meets_invalid_triple(world, literal, inner)
    assert not queries.meets_invalid_triple(world, node, inner)


@pytest.mark.parametrize("pattern", ["?x a :Thing", "?x rdf:subject ?s"], ids=["nodes", "edges"])
def test_the_text_of_an_iri_with_an_id_is_as_on_the_export(view, neo4j, tmp_path, pattern):
    """What the generated queries leave out. So many ids often differ in their length."""
    neo4j.replace("UNWIND range(1, 1100) AS each CREATE (n:Thing)-[:KNOWS]->(n)")
    (tmp_path / "config.ttl").write_text(ID_CONFIG)
    view = view.using("--config", tmp_path / "config.ttl", "--model", "reification")
    store = rdf.oxigraph().Store()
    store.load(view("materialize").output, rdf.oxigraph().RdfFormat.N_TRIPLES)
    for query in [
        f"SELECT ?x {{ {pattern} }} ORDER BY ?x",
        f"SELECT ?x {{ {pattern} }} ORDER BY DESC(?x) LIMIT 5",
        f"SELECT (MIN(?x) AS ?least) (MAX(?x) AS ?most) {{ {pattern} }}",
        f'SELECT ?x {{ {pattern} FILTER CONTAINS(STR(?x), "1") }} ORDER BY STR(?x)',
        f"SELECT (SUM(STRLEN(STR(?x))) AS ?sum) {{ {pattern} }}",
    ]:
        expected = rdf.answer(store.query(PROLOGUE + query))
        assert expected
        assert_same(view.select(PROLOGUE + query), expected, ordered=True)
