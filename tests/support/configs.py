"""Configurations and expected graphs, written in short Turtle."""

from support import rdf

PREFIXES = f"""\
PREFIX lr: <http://w3id.org/hefquin/lpg2rdf#> PREFIX sv: <urn:starview:> PREFIX : <http://e.org/> \
PREFIX rdf: <{rdf.RDF}> PREFIX rdfs: <{rdf.RDFS}> PREFIX xsd: <{rdf.XSD}> \
PREFIX rel: <http://example.org/relationship/> PREFIX prop: <http://example.org/property/>
"""


def configuration(
    nodes="[]",
    labels="[ lr:prefixOfIRIs : ]",
    edges="[ lr:prefixOfIRIs : ]",
    properties="[ lr:prefixOfIRIs : ]",
    predicate="rdf:type",
    more="",
):
    """Turtle with the parts on lines 3 to 7, and `more` on line 8. None leaves a part out."""
    parts = {
        "nodeMapping": nodes,
        "nodeLabelMapping": labels,
        "edgeLabelMapping": edges,
        "propertyNameMapping": properties,
        "labelPredicate": predicate,
    }
    lines = "".join(f"; lr:{name} {value}\n" if value else "\n" for name, value in parts.items())
    return f"{PREFIXES}:view a lr:LPGtoRDFConfiguration\n{lines}{more} .\n"


def config_options(folder, text):
    """Saves a configuration, and returns the options that name it."""
    path = folder / "view.ttl"
    path.write_text(text)
    return "--config", str(path)


def graph(turtle, rdf12=False):
    """The triples of Turtle that may use the prefixes above."""
    return rdf.parse_graph(PREFIXES + turtle, "ttl", rdf12)
