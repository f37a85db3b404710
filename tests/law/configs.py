"""Configurations for the graphs of graphs.py, as Turtle."""

import json

from law.graphs import EDGE_TYPES, KEYS, LABELS, NODE_BASE
from support.rdf import RDF, RDFS, XSD

PREFIXES = {"": "http://example.org/", "rdf": RDF, "rdfs": RDFS, "xsd": XSD}
NAMESPACES = [
    "http://w3id.org/hefquin/lpg2rdf#",
    "http://www.example.org/se/liu/ida/hefquin/lpg2rdf#",
]
NODE_PREFIX = "http://example.org/node/"
EDGE_PREFIX = "http://example.org/edge/"

# Few, and some are what a prefix or a model gives too, so that names meet on one IRI.
SHARED_IRIS = [":name", ":KNOWS", ":Person", ":shared", ":shared", "rdfs:label", "rdf:type"]
REGEXES = ["[A-Z].*", "[a-z ]+", ".*e.*", "name|KNOWS|Person|age", "(?i)[k-p].*"]
DATATYPES = ["xsd:decimal", "xsd:string", "xsd:double", "xsd:integer", "xsd:date", ":unit"]
CLASS_SUFFIXES = {"label": "NodeLabel", "edge": "EdgeLabel", "key": "PropertyName"}
NAMES = {"label": LABELS, "edge": EDGE_TYPES, "key": list(KEYS)}


def declarations(prefixes):
    return "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in prefixes.items())


def generate(random, tidy):
    """Returns None for the default. A tidy one maps no two names to one IRI."""
    return None if random.random() < 0.1 else _Writer(random, tidy).configuration()


def _string(text):
    return json.dumps(text, ensure_ascii=False)


class _Writer:
    def __init__(self, random, tidy):
        self.random = random
        self.tidy = tidy

    def chance(self, share):
        return self.random.random() < share

    def configuration(self):
        predicates = ["rdf:type", "rdfs:label"] + ([] if self.tidy else [":name", ":KNOWS"])
        parts = [
            "[] a lr:LPGtoRDFConfiguration",
            f"lr:nodeMapping {self.nodes()}",
            f"lr:labelPredicate {self.random.choice(predicates)}",
            f"lr:nodeLabelMapping {self.names('label')}",
            f"lr:edgeLabelMapping {self.names('edge')}",
            f"lr:propertyNameMapping {self.names('key')}",
        ]
        if self.chance(0.5):
            parts.append(f"sv:edgePrefix <{EDGE_PREFIX}>")
        prefixes = PREFIXES | {"lr": self.random.choice(NAMESPACES), "sv": "urn:starview:"}
        return declarations(prefixes) + " ;\n  ".join(parts) + " .\n"

    def mapping(self, kind, *properties):
        """The class may be left out where the properties imply it."""
        typed = [f"a {kind}"] if not properties or self.chance(0.5) else []
        return f"[ {' ; '.join([*typed, *properties])} ]"

    def composite(self, kind, components):
        if len(components) == 1 and self.chance(0.7):
            return components[0]
        listed = "".join(f"\n    {component}" for component in components)
        return self.mapping(kind, f"lr:componentMappings ({listed} )")

    def prefix(self, iri):
        written = self.random.choice([f"<{iri}>", f'"{iri}"^^xsd:anyURI'])
        return f"lr:prefixOfIRIs {written}"

    def nodes(self):
        def keyed(label, key, *prefix):
            kind, names = (
                "a sv:KeyBasedNodeMapping",
                f'lr:label "{label}" ; lr:propertyName "{key}"',
            )
            return f"[ {' ; '.join([kind, names, *prefix])} ]"

        by_key = [
            keyed("Person", "id", self.prefix(NODE_BASE)),
            keyed("City", "id", self.prefix(NODE_BASE + "city/")),
            keyed("Thing", "uri"),
            keyed("Person", "uri"),
        ]
        by_id = self.mapping("lr:IRIPrefixBasedNodeMapping", self.prefix(NODE_PREFIX))
        rest = self.random.choice([by_id, by_id, self.mapping("lr:BNodeBasedNodeMapping")])
        components = self.random.sample(by_key, self.random.choice([0, 0, 0, 1, 2, 3]))
        return self.composite("sv:CompositeNodeMapping", [*components, rest])

    def names(self, kind):
        count = self.random.randint(0, 2) if self.tidy else self.random.randint(1, 4)
        components = [self.singleton(kind, name) for name in self.random.sample(NAMES[kind], count)]
        if kind == "key" and self.chance(0.4):
            components.insert(0, '[ lr:propertyName "link" ; lr:iri :link ; sv:valueIsIRI true ]')
        if self.chance(0.3):
            components.append(self.general(kind, 'sv:stripPrefix "x__"'))
        if not self.tidy and self.chance(0.3):
            components.append(self.general(kind, f'lr:regex "{self.random.choice(REGEXES)}"'))
        if self.tidy or self.chance(0.85):
            hiding = ['lr:regex "(?!Hidden$).*"'] if self.chance(0.3) else []
            components.append(self.general(kind, *hiding, is_last=True))
        return self.composite(f"lr:Composite{CLASS_SUFFIXES[kind]}Mapping", components)

    def singleton(self, kind, name):
        naming = "lr:propertyName" if kind == "key" and self.chance(0.7) else "lr:label"
        naming += f" {_string(name)}"
        if kind == "label" and not self.tidy and self.chance(0.3):
            literal = self.random.choice(['"Person"', '"a"', '"a"@en', "1"])
            return self.mapping(
                "lr:SingletonLiteralNodeLabelMapping", naming, f"lr:literal {literal}"
            )
        own = f"<http://example.org/own#{kind}{NAMES[kind].index(name)}>"
        iri = own if self.tidy or self.chance(0.2) else self.random.choice(SHARED_IRIS)
        options = self.property_options() if kind == "key" else []
        suffix = CLASS_SUFFIXES[kind]
        return self.mapping(f"lr:SingletonIRI{suffix}Mapping", naming, f"lr:iri {iri}", *options)

    def general(self, kind, *limits, is_last=False):
        if kind == "label" and self.chance(0.3):
            return f"[ {' ; '.join(['a lr:LiteralBasedNodeLabelMapping', *limits])} ]"
        apart = self.tidy or self.chance(0.4)
        prefix = self.prefix(PREFIXES[""] + (f"{kind[0]}/" if apart else ""))
        options = self.property_options() if kind == "key" and not is_last else []
        has_regex = kind != "label" and any(limit.startswith("lr:regex") for limit in limits)
        name = f"lr:{'Regex' if has_regex else 'IRIPrefix'}Based{CLASS_SUFFIXES[kind]}Mapping"
        return self.mapping(name, prefix, *limits, *options)

    def property_options(self):
        options = []
        if self.chance(0.4):
            owners = self.random.sample(LABELS[:4] + EDGE_TYPES[:3], self.random.randint(1, 3))
            options.append(f"sv:onlyOn {', '.join(map(_string, owners))}")
        if self.chance(0.2 if self.tidy else 0.4):
            datatype = f"sv:datatype {self.random.choice(DATATYPES)}"
            options.append(self.random.choice(['sv:language "en"', "sv:valueIsIRI true", datatype]))
        return options
