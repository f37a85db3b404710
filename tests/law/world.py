"""One graph in Neo4j, one configuration, one model, and the export of that view in Oxigraph."""

import re
from collections import defaultdict
from itertools import islice
from random import Random

from law import configs, graphs, ids
from law.surveys import Knowledge
from support import rdf
from support.compare import by_value
from support.rdf import Literal

MODELS = ["star", "rdf12", "star", "reification", "star", "singleton", "star"]
PROLOGUE = configs.declarations(configs.PREFIXES)
MOST_ROWS = 300

# A call of STR, but for those whose result is only compared with a constant or made an IRI again.
READS_TEXT = re.compile(r'(?<!IRI\()(?<!STRSTARTS\()\bSTR\((\?\w+)\)(?! = "[^"]*"\))')
WATCH = "urn:law:watch"
# Oxigraph aborts the process when it stores the smallest integer typed as a date or a year.
FATAL_LITERAL = re.compile(rb'"-9223372036854775808"\^\^<[^>]*#(date|gYear)')


class Unloadable(Exception):
    """A world is given up, since Oxigraph cannot load its export."""


class Unsuitable(Exception):
    """A query is given up: it has too many solutions, or none, or no single right answer."""


class InvalidTriple(Unsuitable):
    """Oxigraph fails where a join would put, say, a literal first in a quoted triple."""


def parts(item):
    """A term and all that it holds."""
    yield item
    if isinstance(item, tuple):
        for part in item:
            yield from parts(part)


def _literals(triples):
    return {part for triple in triples for part in parts(triple) if isinstance(part, Literal)}


class World:
    def __init__(self, seed, neo4j, starview, folder):
        random = Random(f"world {seed}")
        self.seed = seed
        self.neo4j = neo4j
        # The export comes by the other transport, so the two must agree on every term.
        self.url, export_url = (neo4j.url, neo4j.bolt_url)[:: -1 if seed % 2 else 1]
        self.model = MODELS[seed % len(MODELS)]
        self.rdf12 = self.model == "rdf12"
        self.tidy = random.random() < 0.4
        self.graph = graphs.generate(random, self.tidy)
        self.config = configs.generate(random, self.tidy or random.random() < 0.3)

        self.view = starview.using("--model", self.model)
        if self.config:
            (folder / "config.ttl").write_text(self.config)
            self.view = self.view.using("--config", folder / "config.ttl")
        with Knowledge(seed, self.graph, neo4j, self.url, starview) as self.knowledge:
            self.ids = ids.create(neo4j, self.graph)
        written = self.view("materialize", "--endpoint", export_url).stdout
        export = "".join(
            f"{line}\n" for line in sorted(self.ids.fixed(written).split("\n")) if line
        )
        export = export.encode()
        (folder / "export.nt").write_bytes(export)
        self.in_memory = starview.using("--data", folder / "export.nt", "--model", self.model)
        self._load(export)

    def _load(self, export):
        if FATAL_LITERAL.search(export):
            raise Unloadable
        oxigraph = rdf.oxigraph(self.rdf12)
        quads = list(oxigraph.parse(export, oxigraph.RdfFormat.N_TRIPLES))
        self.triples = sorted(map(rdf.term, quads), key=repr)
        assert len(set(self.triples)) == len(self.triples), f"the export repeats a triple\n{self}"
        self.about = defaultdict(list)
        for triple in self.triples:
            for part in dict.fromkeys(islice(parts(triple), 1, None)):
                self.about[part].append(triple)

        # Oxigraph stores numbers, times and durations by value, and spells them in its own way.
        self.store = oxigraph.Store()
        self.store.extend(quads)
        self.literals = _literals(self.triples)
        stored = _literals(map(rdf.term, self.store))
        exported = {by_value(literal): literal for literal in sorted(self.literals, key=repr)}
        self.respelled = self.literals - stored
        self._spelling = {new: exported.get(by_value(new), new) for new in stored - self.literals}
        self.loses_terms = len(stored) < len(self.literals)

    def is_edge(self, term):
        """Whether this is the term that the models other than star give an edge."""
        return not isinstance(term, (tuple, Literal)) and bool(ids.EDGE_ID.match(repr(term)))

    def ask_oxigraph(self, query):
        """Gives up a query that reads the digits of an id, since its answer varies with them."""
        read = []
        watch = {rdf.oxigraph(self.rdf12).NamedNode(WATCH): lambda term: read.append(term) or term}
        watched = READS_TEXT.sub(rf"STR(<{WATCH}>(\1))", query)
        try:
            answer = rdf.answer(self.store.query(PROLOGUE + watched, custom_functions=watch))
        except RuntimeError as error:
            if "a triple term that is not a valid" in str(error):
                raise InvalidTriple from error
            raise
        if any(ids.has_id(rdf.term(term)) for term in read):
            raise Unsuitable
        return answer

    def solutions(self, pattern):
        """The solutions of a group's text, in a stable order and spelt as in the export."""
        rows = self.ask_oxigraph(f"SELECT * {{ {pattern} }} LIMIT {MOST_ROWS + 1}")
        if len(rows) > MOST_ROWS:
            raise Unsuitable
        rows = [
            {name: self._spelling.get(row[name], row[name]) for name in sorted(row)} for row in rows
        ]
        return sorted(rows, key=repr)

    def __str__(self):
        return (
            f"world {self.seed}, --model {self.model}, {self.knowledge.state}, {self.url}\n\n"
            f"{self.graph};\n\n"
            f"{self.config or '# The default configuration'}"
        )
