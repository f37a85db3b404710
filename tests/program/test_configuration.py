"""Reading configurations: each class of mapping, and each mistake."""

import pytest

from support.compare import assert_same
from support.configs import PREFIXES, config_options, configuration, graph
from support.paths import ROOT

BOTH_NAMESPACES = [
    "http://w3id.org/hefquin/lpg2rdf#",
    "http://www.example.org/se/liu/ida/hefquin/lpg2rdf#",
]


@pytest.fixture(scope="module")
def export(view, neo4j):
    neo4j.replace("CREATE (n:A:`B b` {a: 1, `é/`: 2})-[:A]->(n), (n)-[:`B b`]->(n)")
    return view.materialize


def labels(mapping, objects):
    return {"labels": mapping, "edges": "()", "properties": "()"}, f"_:n a {objects} ."


def edges(mapping, *predicates):
    triples = "".join(f"_:n {predicate} _:n ." for predicate in predicates)
    return {"labels": "()", "edges": mapping, "properties": "()"}, triples


def properties(mapping, pairs):
    return {"labels": "()", "edges": "()", "properties": mapping}, f"_:n {pairs} ."


# Each has the mapping's class and then its other properties.
CLASSES = [
    labels("LiteralBasedNodeLabelMapping |", '"A", "B b"'),
    labels("IRIPrefixBasedNodeLabelMapping | lr:prefixOfIRIs :", ":A, :B%20b"),
    labels('RegexBasedNodeLabelMapping | lr:regex "B|A"', '"A"'),
    labels('RegexBasedNodeLabelMapping | lr:regex "B.*" ; lr:prefixOfIRIs :', ":B%20b"),
    labels('SingletonLiteralNodeLabelMapping | lr:label "A" ; lr:literal "x"@en', '"x"@en'),
    labels('SingletonIRINodeLabelMapping | lr:label "A" ; lr:iri "urn:x"^^xsd:anyURI', "<urn:x>"),
    labels(
        'CompositeNodeLabelMapping | lr:componentMappings ([ lr:label "A" ; lr:iri :x ] [])',
        ':x, "B b"',
    ),
    edges("IRIPrefixBasedEdgeLabelMapping | lr:prefixOfIRIs :", ":A", ":B%20b"),
    edges('RegexBasedEdgeLabelMapping | lr:regex "." ; lr:prefixOfIRIs :', ":A"),
    edges('SingletonIRIEdgeLabelMapping | lr:label "B b" ; lr:iri :x', ":x"),
    edges(
        "CompositeEdgeLabelMapping | lr:componentMappings ([ lr:componentMappings "
        '([ sv:stripPrefix "B " ; lr:prefixOfIRIs rel: ]) ] [ lr:prefixOfIRIs : ])',
        *("rel:b", ":A"),
    ),
    properties("IRIPrefixBasedPropertyNameMapping | lr:prefixOfIRIs :", ":a 1 ; :é%2F 2"),
    properties('RegexBasedPropertyNameMapping | lr:regex ".." ; lr:prefixOfIRIs :', ":é%2F 2"),
    properties('SingletonIRIPropertyNameMapping | lr:propertyName "a" ; lr:iri :x', ":x 1"),
    properties('SingletonIRIPropertyNameMapping | lr:label "a" ; lr:iri :x', ":x 1"),
    properties(
        'CompositePropertyNameMapping | lr:componentMappings ([ lr:label "a" ; lr:iri :x ])', ":x 1"
    ),
]


@pytest.mark.parametrize(("parts", "expected"), CLASSES)
@pytest.mark.parametrize("has_type", [True, False], ids=["typed", "inferred, old namespace"])
def test_each_class_maps_names(export, tmp_path, parts, expected, has_type):
    def spell(mapping):
        name, found, rest = mapping.partition(" |")
        return f"[ {f'a lr:{name} ;' if has_type else ''} {rest} ]" if found else mapping

    text = configuration(**{part: spell(mapping) for part, mapping in parts.items()})
    text = text if has_type else text.replace(*BOTH_NAMESPACES)
    assert_same(export(*config_options(tmp_path, text)), graph(expected))


def test_the_default_file_is_the_default_view(export):
    assert export("--config", ROOT / "conf/default.ttl") == export()


@pytest.mark.parametrize("name", ["default", "iris", "linked-data", "movies-schema-org"])
def test_the_examples_have_no_mistakes(view, name):
    assert f"{name}.ttl" not in view("materialize", "--config", ROOT / f"conf/{name}.ttl").stderr


def test_one_of_several_configurations_is_chosen_by_its_iri(export, view, tmp_path):
    second = configuration(labels="[]", edges="()", properties="()").replace(":view", ":second")
    options = config_options(tmp_path, configuration() + second)
    chosen = export(*options, "--lpg2rdfconfURI", "http://e.org/second")
    assert_same(chosen, graph('_:n a "A", "B b" .'))
    message = view("materialize", *options, status=2).stderr
    assert "2 configurations" in message and "http://e.org/view http://e.org/second" in message
    message = view("materialize", *options, "--lpg2rdfconfURI", "urn:x", status=2).stderr
    assert "no configuration <urn:x>" in message


def property_rule(fields):
    return configuration(properties=f"[ lr:prefixOfIRIs : ; {fields} ]")


CYCLE = "[ lr:componentMappings _:l ]"
MISTAKES = [
    (configuration(edges="[ lr:prefixOfIRI : ]"), ":5:25:", "did you mean lr:prefixOfIRIs?"),
    (configuration(nodes="[ a lr:BnodeNodeMapping ]"), ":3:", "mean lr:BNodeBasedNodeMapping?"),
    (property_rule('lr:onlyOn "A"'), ":6:", "did you mean sv:onlyOn?"),
    (configuration().replace("http://w3id", "https://w3id"), ":2:", "namespace of <https://w3id"),
    (configuration(edges=None), ":2:", "lacks lr:edgeLabelMapping"),
    (configuration(predicate=None), ":2:", "lacks lr:labelPredicate"),
    (configuration(predicate=":a, :b"), ":7:", "lr:labelPredicate takes one value"),
    (configuration(predicate='"http://e.org/"'), ":7:", "needs an IRI"),
    (configuration(predicate='"a b"^^xsd:anyURI'), ":7:", '"a b" is not an absolute IRI'),
    (configuration(edges='[ lr:label "A" ]'), ":5:", "lacks lr:iri"),
    (configuration(edges='[ lr:label "" ; lr:iri :a ]'), ":5:", "not empty"),
    (configuration(edges="[ lr:label :A ; lr:iri :a ]"), ":5:", "lr:label needs a plain string"),
    (configuration(edges="[]"), ":5:", "lacks lr:prefixOfIRIs"),
    (configuration(edges="_:lost"), ":5:", "describes no edge label mapping _:lost"),
    (configuration(edges="[ a lr:BNodeBasedNodeMapping ]"), ":5:", "is no edge label mapping"),
    (configuration(labels='[ sv:onlyOn "A" ]'), ":4:", "sv:onlyOn has no meaning"),
    (configuration(labels='[ lr:label "A" ; lr:literal :a ]'), ":4:", "needs a literal"),
    (configuration(labels='[ lr:regex "(a" ]'), ":4:", 'bad regex "(a": missing closing'),
    (configuration(nodes='[ lr:label "A" ]'), ":3:", "lacks lr:propertyName"),
    (configuration(labels="[ lr:componentMappings :a ]"), ":4:", "needs a list"),
    (configuration(labels=CYCLE, more=". _:l rdf:first [] ; rdf:rest _:l"), ":4:", "is cyclic"),
    (configuration(labels=CYCLE, more=". _:l rdf:first []"), ":8:", "lacks an rdf:rest"),
    (configuration(labels="_:c", more=". _:c lr:componentMappings (_:c)"), ":8:", "is cyclic"),
    (configuration(labels="(" * 40 + ")" * 40), ":4:", "more than 32 deep"),
    (property_rule('sv:language "en_GB"'), ":6:", "not a language tag"),
    (property_rule('sv:language "en" ; sv:valueIsIRI true'), ":6:", "only one of"),
    (property_rule('sv:valueIsIRI "yes"'), ":6:", "needs true or false"),
    (property_rule("sv:datatype rdf:langString"), ":6:", "use sv:language"),
    (property_rule("sv:onlyOn ()"), ":6:", "at least one"),
    (configuration(nodes="[ lr:prefixOfIRIs : ]", more="; sv:edgePrefix :"), ":8:", "one IRI"),
    (PREFIXES + ":a :b :c .", ":", "describes no lr:LPGtoRDFConfiguration"),
]


@pytest.mark.parametrize(("text", "place", "cause"), MISTAKES, ids=[row[2] for row in MISTAKES])
def test_a_mistake_is_named_with_its_place(view, tmp_path, text, place, cause):
    options = config_options(tmp_path, text)
    message = view("materialize", *options, status=2).stderr
    assert f"view.ttl{place}" in message and cause in message, message


KEY = '[ lr:label "A" ; lr:propertyName "a" ; lr:prefixOfIRIs : ]'
ONLY_ON = '[ lr:label "a" ; lr:iri :a ; sv:onlyOn "{}" ]'
DOUBTS = [
    (configuration(labels='([] [ lr:label "A" ; lr:iri :a ])'), ":4: this mapping never applies"),
    (configuration(labels='([ sv:stripPrefix "a" ] [ sv:stripPrefix "ab" ])'), "never applies"),
    (configuration(labels="(_:a _:a)", more='. _:a lr:regex "a"'), "listed earlier"),
    (configuration(properties=f"({ONLY_ON.format('A')} {ONLY_ON.format('B')})"), "name alone"),
    (configuration(nodes=f"([] {KEY})"), ":3: this mapping never applies"),
    (configuration(nodes=f"({KEY} {KEY})"), "covers its nodes"),
    (configuration(nodes=f"({KEY} [ lr:prefixOfIRIs : ])"), "two nodes may get one IRI"),
    (configuration(more='. _:stray sv:onlyOn "A"'), ":8: the configuration does not use"),
]


@pytest.mark.parametrize(("text", "warning"), DOUBTS, ids=[row[1] for row in DOUBTS])
def test_a_doubtful_mapping_gets_a_warning(view, tmp_path, text, warning):
    options = config_options(tmp_path, text)
    assert warning in view("materialize", *options).stderr
