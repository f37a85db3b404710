"""Makes small awkward RDF-star graphs that a property graph can hold."""

from support.rdf import RDF, RDFS, Blank, Iri, Literal, show, xsd

WKT = "http://www.opengis.net/ont/geosparql#wktLiteral"
TEXTS = ["", " a ", "a;b", "1", 'q"uo,te', "back\\slash\\", "`\\u0060", "line\nbreak\r", "é😀"]


def _all(kind, *lexicals):
    return [xsd(kind, lexical) for lexical in lexicals]


# Any values of one family may share a key, and a list. All are spelt as the view spells them.
FAMILIES = [
    [Literal(text) for text in TEXTS],
    [Literal(text, RDF + "langString", "en-gb") for text in TEXTS],
    _all("boolean", "true", "false"),
    _all("integer", 0, -1, 9007199254740993, -(2**63)),
    _all("integer", 7, 2**63, "seven"),
    _all("int", 1, -5, 300),
    _all("double", "1", "1.5", "-0", "0", "1.5E300", "NaN", "INF", "-INF"),
    _all("float", "1.1", "2"),
    _all("decimal", "0.1", "-12.5", "3", "0.0000001", "0.12345678901234567890123"),
    _all("date", "2020-02-29", "-0044-03-15", "12345-01-01", "2020-01-01+02:00", "2021-02-29"),
    _all("dateTime", "2020-01-01T10:00:00", "2020-01-01T10:00:00Z", "2020-01-01T12:00:00+02:00"),
    _all("dateTime", "2020-01-01T10:00:00.123456789Z", "2020-01-01T10:00:00.1234567891Z"),
    _all("time", "10:00:00", "23:59:59.5", "10:00:00-05:00"),
    _all("duration", "P1Y2M", "PT24H", "P1D", "-PT1.5S"),
    _all("yearMonthDuration", "P1Y", "P0M"),
    _all("gYear", "1999", "2020"),
    _all("base64Binary", "AQL/", "aGk="),
    [Literal("POINT(12.5 56)", WKT), Literal("POINT(0 -1)", WKT)],
    [Literal("POINT(1 2)", WKT), Literal("<urn:starview:cartesian-3d> POINT Z(1 2 3)", WKT)],
    [Literal("LINESTRING(0 0, 1 1)", WKT), Literal("POINT(1 2)", WKT)],
    [
        Literal("10 kg", "http://example.org/unit#mass"),
        Literal("5", "http://example.org/unit#mass"),
    ],
]
IRI_VALUES = [Iri("http://example.org/source"), Iri("urn:isbn:1")]

NAMESPACES = ["http://example.org/", "http://example.org/other#", "urn:x:"]
FRAGMENTS = ["name", "iri", "Resource", "name_2", "first%20name", "a%60b", "%5Cu0060", "é", "%2f"]
FRAGMENTS += ["a%3Ab", "a%3Bb%2C", "%22", "label", "MATCH", "1", "%00", "end/"]
NAMES = [Iri(space + fragment) for space in NAMESPACES for fragment in FRAGMENTS]
NAMES.append(Iri(RDFS + "Resource"))
TYPE = Iri(RDF + "type")


class Generator:
    """Graphs from one generator agree on the family of each key, and share no node."""

    def __init__(self, random, rdf12=False):
        self.random = random
        self.rdf12 = rdf12
        self.made = 0
        keys = random.sample(NAMES, 2 * len(FAMILIES) + 1)
        self.iri_key = keys.pop()
        self.families = dict(zip(keys, FAMILIES * 2, strict=True))

    def fresh(self, blank):
        self.made += 1
        return Blank(f"b{self.made}") if blank else Iri(f"http://example.org/é/{self.made}")

    def properties(self, subject, most):
        for key in self.random.sample(list(self.families), self.random.randint(0, most)):
            family = self.families[key]
            for value in self.random.sample(family, self.random.choice([1, 1, 2, len(family)])):
                yield (subject, key, value)

    def annotations(self, triple):
        """In RDF 1.2 each edge has a reifier, as in the view, and some edges are parallel."""
        for _ in range(self.random.choice([1, 1, 3]) if self.rdf12 else 1):
            subject = self.fresh(blank=True) if self.rdf12 else triple
            if self.rdf12:
                yield (subject, Iri(RDF + "reifies"), triple)
            yield from self.properties(subject, 2)
            if self.random.random() < 0.2:
                yield (subject, self.iri_key, self.random.choice(IRI_VALUES))

    def graph(self):
        choose = self.random.choice
        nodes = [self.fresh(self.random.random() < 0.3) for _ in range(self.random.randint(1, 6))]
        triples = []
        for node in nodes:
            triples += self.properties(node, 4)
            triples += [(node, TYPE, choose(NAMES)) for _ in range(self.random.randint(0, 2))]
        links = [(choose(nodes), choose(NAMES[::6]), choose(nodes)) for _ in nodes * 2]
        links += [(choose(nodes), TYPE, choose(NAMES))] * (self.random.random() < 0.2)
        for link in dict.fromkeys(links):
            triples += [link, *self.annotations(link)]
        return list(dict.fromkeys(triples))

    def text(self, triples):
        """The triples in N-Triples, in a random order."""
        lines = [f"{' '.join(map(self._term, triple))} .\n" for triple in triples]
        self.random.shuffle(lines)
        return "".join(lines)

    def _term(self, term):
        if self.rdf12 and isinstance(term, tuple):
            return f"<<( {' '.join(map(show, term))} )>>"
        return show(term)
