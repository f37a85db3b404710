"""The two use cases of the paper on Morph-KGC-star: SoMEF and SemMedDB."""

import hashlib
import random
from urllib.parse import quote

import pytest

from support import rdf, somef
from support.compare import assert_same
from support.rdf import RDF, Blank, Iri, Literal, xsd

# The SHA-256 of Morph-KGC 2.10.0's own output, as digest() computes it.
MORPH_KGC = "47905d01c0f71406ecb6c76b5e2d9c20e8113c37abd81d960c9285eb5db2253d"


def digest(triples):
    return hashlib.sha256("\n".join(sorted(map(rdf.show, triples))).encode()).hexdigest()


def test_somef_gives_morph_kgc_s_triples_but_for_its_two_faults(starview, data):
    written = rdf.parse_graph(starview("rml", somef.MAPPING).output)
    assert len(written) == 16_658
    assert set(written) == somef.triples(with_morph_kgc_faults=False)
    faulty = somef.triples(with_morph_kgc_faults=True)
    assert (len(faulty), digest(faulty)) == (15_162, MORPH_KGC)


def sem(name):
    return Iri("http://semmeddb.com/" + name)


def generate_tables():
    """A script for three tables, and their facts: a triple, its annotation and two names."""
    chance = random.Random(3)
    names, kinds = ["Aspirin", "Heart attack", "IL-6/STAT3", "Vitamin D"], ["phsu", "dsyn"]
    script = """
        CREATE TABLE ENTITY (ENTITY_ID INT, SEMTYPE TEXT, SCORE INT);
        CREATE TABLE PREDICATION (PREDICATION_ID INT, SUBJECT_NAME TEXT, SUBJECT_SEMTYPE TEXT,
                                  OBJECT_NAME TEXT, OBJECT_SEMTYPE TEXT);
        CREATE TABLE PREDICATION_AUX (PREDICATION_ID INT, SUBJECT_SCORE INT, OBJECT_SCORE INT,
                                      CURR_TIMESTAMP TIMESTAMP);"""
    facts = []
    for i in range(30):
        time = f"2020-01-{i + 1:02}T10:00:00"
        ends = [(chance.choice(names), chance.choice(kinds), chance.randrange(999)) for _ in "soe"]
        script += f"""
            INSERT INTO PREDICATION VALUES {(i, *ends[0][:2], *ends[1][:2])};
            INSERT INTO PREDICATION_AUX VALUES {(i, ends[0][2], ends[1][2], time)};
            INSERT INTO ENTITY VALUES {(1000 + i, *ends[2][1:])};"""
        for end, (name, kind, score) in zip(["subject", "object", "entity"], ends, strict=True):
            node, label = sem(f"entity/{1000 + i}"), f"{1000 + i}"
            if end != "entity":
                node, label = sem(f"{end}-predication/{quote(name, safe='')}"), f"{i}-{end}"
                triple = (sem(f"predication/{i}"), sem(end), node)
                facts.append((triple, (sem("timestamp"), xsd("dateTime", time)), i, f"{end}{i}"))
            triple = (node, sem("semanticType"), Literal(kind))
            note = (sem("score"), xsd("integer", score))
            facts.append((triple, note, label, f"semanticType{label}"))
    return script, facts


def rml_star(triple, note, _label, _name):
    return [triple, (triple, *note)]


def standard_reification(triple, note, label, _name):
    node, parts = Blank(f"b{label}"), zip(["subject", "predicate", "object"], triple, strict=True)
    described = [(node, Iri(RDF + position), term) for position, term in parts]
    return [(node, Iri(RDF + "type"), Iri(RDF + "Statement")), *described, (node, *note)]


def singleton_property(triple, note, _label, name):
    (subject, predicate, value), own = triple, sem(name)
    return [(subject, own, value), (own, Iri(RDF + "singletonPropertyOf"), predicate), (own, *note)]


@pytest.mark.parametrize("form", [rml_star, standard_reification, singleton_property])
def test_semmeddb_s_mappings_run_on_generated_tables(starview, data, database, form):
    script, facts = generate_tables()
    run = starview("rml", data / f"semmeddb/{form.__name__}.ttl", "--db", database(script))
    expected = {triple for fact in facts for triple in form(*fact)}
    assert_same(rdf.parse_graph(run.output), list(expected))
