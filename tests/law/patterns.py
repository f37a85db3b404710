"""Basic graph patterns and paths, made by walking the export and putting variables for terms."""

from law.doubts import Doubt
from law.draft import Pattern, can_write
from law.world import parts
from support.compare import by_value
from support.rdf import RDF, Blank, Iri, Literal

REIFIES = Iri(RDF + "reifies")


def is_resource(world, term):
    """Whether `term` is a node or an edge."""
    return any(term in parts(triple[0]) for triple in world.about.get(term, [])) and not any(
        triple[1] == term for triple in world.about[term] if not world.is_edge(term)
    )


class Walk:
    """Writes patterns that have a solution which agrees with `row`, unless one is spoilt."""

    def __init__(self, draft, row):
        self.draft = draft
        self.world = draft.world
        self.names = {term: name for name, term in row.items()}
        self.visited = [term for term in row.values() if term in self.world.about]
        self.variables = []

    def basic(self, size):
        lines = []
        for _ in range(size):
            triple = self.next_triple()
            lines += (
                self.write_edge(triple) if self.draft.chance(0.5, 0.85) else [self.write(triple)]
            )
        node = next((term for term in self.visited if self.labels_of(term)), None)
        if node in self.names and self.draft.chance(0.15, 0.6):
            lines.insert(0, self.write(self.draft.pick(self.labels_of(node))))
        if self.draft.chance(0.3, 0):
            self.draft.random.shuffle(lines)
        return Pattern("\n".join(f"{line} ." for line in dict.fromkeys(lines)), self.variables)

    def labels_of(self, node):
        return [t for t in self.world.about[node] if t[0] == node and self.is_label(t)]

    def is_label(self, triple):
        name = triple[1].value
        return name.endswith(("#type", "#label")) and not self.world.is_edge(triple[0])

    def next_triple(self):
        draft = self.draft
        anchors = [term for term in self.visited if is_resource(self.world, term)]
        if draft.chance(0.15, 0.03):
            anchors = self.visited
        triples = self.world.triples
        if anchors and draft.chance(0.96, 1):
            triples = self.world.about[draft.pick(anchors)]
        links = [triple for triple in triples if not isinstance(triple[2], Literal)]
        return draft.pick(links if links and draft.chance(0.2) else triples)

    def write_edge(self, triple):
        """Writes a triple together with the others about its edge, as each model has it."""
        world, draft = self.world, self.draft
        edge = next((term for term in triple if world.is_edge(term)), None)
        if isinstance(triple[0], tuple) and draft.chance(0.5):
            return [self.annotated(triple[0], triple)]
        if edge is None:
            return [self.write(triple)]
        frame = [t for t in world.about[edge] if t[1] == edge or t[1].value.startswith(RDF)]
        reified = next((t[2] for t in frame if t[1] == REIFIES), None)
        if reified and triple[0] == edge and triple[1] != REIFIES and draft.chance(0.6):
            return [self.annotated(reified, triple)]
        return [self.write(t) for t in [*frame, triple] if t == triple or draft.chance(0.8)]

    def annotated(self, edge, triple):
        self.draft.features.add("annotation")
        statement = self.write(edge)
        if self.world.rdf12 and self.draft.chance(0.3):
            statement += f" ~ {self.term(triple[0], 0.05)}"
        about = f"{self.predicate(triple[1])} {self.object(triple)}"
        if self.world.rdf12 and self.draft.chance(0.3):
            return f"<< {statement} >> {about}"
        return f"{statement} {{| {about} |}}"

    def write(self, triple):
        subject = self.term(triple[0], 0.15, "subject")
        return f"{subject} {self.predicate(triple[1])} {self.object(triple)}"

    def predicate(self, term):
        if self.world.is_edge(term):
            return self.term(term, 0.1, "predicate")
        if self.draft.chance(0.75, 0.97):
            return self.constant(term, "predicate")
        return self.variable(term, reuse=self.draft.chance(0.3))

    def object(self, triple):
        term = triple[2]
        if is_resource(self.world, term) or isinstance(term, (tuple, Blank)):
            return self.term(term, 0.12)
        is_name = self.is_label(triple) or (
            isinstance(term, Iri) and triple[1].value.startswith(RDF)
        )
        if self.draft.chance(0.6, 0.95) if is_name else self.draft.chance(0.25, 0.15):
            return self.constant(term)
        return self.variable(term, reuse=self.draft.chance(0.5, 0.1))

    def term(self, term, constant_share, position="object"):
        draft = self.draft
        if isinstance(term, tuple) and term not in self.names and draft.chance(0.75, 1):
            draft.features.add("quoted pattern")
            return draft.quoted(self.write(term))
        if can_write(term) and term not in self.names and draft.chance(constant_share):
            return self.constant(term, position)
        if position != "predicate" and term not in self.names and draft.chance(0.05):
            draft.features.add("blank node")
            return "[]"
        return self.variable(term, reuse=draft.chance(0.93, 1))

    def variable(self, term, reuse):
        if self.variables and self.draft.chance(0.03, 0):
            return f"?{self.draft.pick(self.variables)}"
        if term not in self.names or not reuse:
            self.names[term] = self.draft.fresh()
        self.visited.append(term)
        if self.names[term] not in self.variables:
            self.variables.append(self.names[term])
        return f"?{self.names[term]}"

    def constant(self, term, position="object"):
        if position != "predicate":
            self.visited.append(term)
        if self.draft.chance(0.12, 0.02):
            other = self.draft.near(term)
            term = other if position == "object" or isinstance(other, Iri) else term
        return write_matching(self.draft, term)

    def path(self):
        draft, world = self.draft, self.world
        draft.features.add("path")
        links = [
            t for t in world.triples if is_resource(world, t[2]) and not isinstance(t[0], tuple)
        ]
        near = [t for t in links if t[0] in self.names or t[2] in self.names]
        subject, predicate, target = draft.pick(near or links or world.triples)
        predicates = [predicate] * 8 + [t[1] for t in draft.some(links, 4, 4)]
        predicates += [t[1] for t in draft.some(world.triples, 0, 2)]
        path = _path(draft, [draft.write(iri) for iri in predicates], draft.pick([0, 0, 1, 2]))
        ends = [
            self.term(end, 0.3) if not isinstance(end, tuple) else "[]" for end in (subject, target)
        ]
        if draft.chance(0.05):
            ends[1] = ends[0]
        used = [name for name in self.variables if f"?{name}" in ends]
        draft.path_ends.update(used)
        if "*" in path or "?" in path:
            nodes = {draft.write(t[i]) for t in world.triples for i in (0, 2) if can_write(t[i])}
            constants = [end for end in ends if end[0] not in "?[_"]
            draft.doubt(Doubt.PATH_FROM_STRANGER, any(end not in nodes for end in constants))
        text = f"{ends[0]} {path} {ends[1]} ."
        if "|" in path or "!" in path:
            if used and draft.chance(0.7):
                text = f"{{ SELECT DISTINCT {' '.join(f'?{name}' for name in used)} {{ {text} }} }}"
            else:
                draft.doubt(Doubt.PATH_DUPLICATES)
        return Pattern(text, used)


def write_matching(draft, term):
    """Writes a constant that is to be matched as a term, not compared by its value."""
    literals = draft.world.literals
    is_new = isinstance(term, Literal) and term not in literals
    if is_new and by_value(term) in map(by_value, literals):
        draft.doubt(Doubt.SPELLING)
    return draft.write(term)


def _path(draft, predicates, depth):
    def part():
        return f"({_path(draft, predicates, depth - 1)})" if depth else draft.pick(predicates)

    forms = {"{}+": 6, "{}*": 4, "{}?": 2, "{}/{}": 4, "{}|{}": 2, "^{}": 2, "({}|^{})+": 1, "!": 1}
    form = draft.weighted(forms)
    draft.features.add(f"path {form}")
    if form == "!":
        members = [draft.pick(["", "", "^"]) + iri for iri in draft.some(predicates, 1, 2)]
        return f"!({'|'.join(members)})"
    return form.format(*(part() for _ in range(form.count("{}"))))
