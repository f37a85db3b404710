// The queries that the page writes: about a node, and examples made from the overview.

import { nameOf, RDF } from "./terms.js";

/** SPARQL cannot name a blank node, so the server takes this and its label in its place. */
const BLANK_PREFIX = "urn:starview:blank:";

const NAMING = /^(name|title|label|code)$/i;

const rdf = (name) => ({ iri: RDF + name });

/** For each model, the patterns that give the value of an edge's property. */
const annotated = (write, type, pair) => [`?from ${type} ?to {| ${pair} |} .`];
const EDGE_PATTERNS = {
  star: annotated,
  rdf12: annotated,
  reification: (write, type, pair) => [
    `?edge ${write(rdf("predicate"))} ${type} ; ${pair} ;`,
    `      ${write(rdf("subject"))} ?from ; ${write(rdf("object"))} ?to .`,
  ],
  singleton: (write, type, pair) => [
    `?edge ${write(rdf("singletonPropertyOf"))} ${type} ; ${pair} .`,
    "?from ?edge ?to .",
  ],
};

function select(columns, patterns, modifiers = "LIMIT 100") {
  return [`SELECT ${columns} WHERE {`, ...patterns.map((p) => `  ${p}`), "}", modifiers].join("\n");
}

/** A variable that is named after `term`, and is added to those that are `taken`. */
function variableFor(term, taken) {
  let variable = `?${nameOf(term).replace(/\W+/g, "_") || "value"}`;
  while (taken.includes(variable)) {
    variable += "_";
  }
  taken.push(variable);
  return variable;
}

export function aboutNode(node, prefixes) {
  return prefixes.query((write) => {
    const values = `VALUES ?node { ${write({ iri: node.iri ?? BLANK_PREFIX + node.blank })} }`;
    const patterns = [
      values,
      "{ ?node ?property ?value }",
      "UNION",
      "{ ?linkedFrom ?property ?node }",
    ];
    return select("?property ?value ?linkedFrom", patterns, "").trimEnd();
  });
}

/** Writes queries about the labels and edge types of an overview. Each of them has rows. */
export class Examples {
  constructor(overview, prefixes) {
    Object.assign(this, { overview, prefixes });
  }

  ofLabel(label) {
    const naming = label.properties.filter((property) => NAMING.test(nameOf(property)));
    const shown = [...new Set([...naming, ...label.properties])].slice(0, 4);
    return this.prefixes.query((write) => {
      const taken = ["?node"];
      return select("*", [
        `?node ${write(this.overview.labelPredicate)} ${write(label.term)} .`,
        ...shown.map((key) => `OPTIONAL { ?node ${write(key)} ${variableFor(key, taken)} }`),
      ]);
    });
  }

  /** The patterns that add the name of one end of an edge type, if its nodes have names. */
  #naming(write, type, end) {
    const key = type.links[0]?.[end]?.properties.find((property) => NAMING.test(nameOf(property)));
    return key ? [`OPTIONAL { ?${end} ${write(key)} ?${end}Name }`] : [];
  }

  /** The edges of a type, with the values of `key` if it is given. */
  ofType(type, key) {
    return this.prefixes.query((write) => {
      const taken = ["?from", "?to", "?edge", "?fromName", "?toName"];
      const pair = key && `${write(key)} ${variableFor(key, taken)}`;
      const edge = key
        ? EDGE_PATTERNS[this.overview.model](write, write(type.term), pair)
        : [`?from ${write(type.term)} ?to .`];
      const names = ["from", "to"].flatMap((end) => this.#naming(write, type, end));
      return select("*", [...edge, ...names]);
    });
  }

  #busiest(type) {
    return this.prefixes.query((write) => {
      const naming = this.#naming(write, type, "from");
      const keys = naming.length ? "?from ?fromName" : "?from";
      const patterns = [`?from ${write(type.term)} ?to .`, ...naming];
      const modifiers = `GROUP BY ${keys}\nORDER BY DESC(?edges)\nLIMIT 10`;
      return select(`${keys} (COUNT(*) AS ?edges)`, patterns, modifiers);
    });
  }

  /** Pairs of a title and a query. */
  list() {
    const { labels, types } = this.overview;
    const name = ({ term }) => nameOf(term);
    const withProperties = types.filter((type) => type.properties.length).slice(0, 2);
    return [
      ...labels.slice(0, 2).map((label) => [`${name(label)} nodes`, this.ofLabel(label)]),
      ...withProperties.map((type) => [
        `${name(type)} edges, with their ${nameOf(type.properties[0])}`,
        this.ofType(type, type.properties[0]),
      ]),
      ...types.slice(0, 1).flatMap((type) => [
        [`What ${name(type)} connects`, this.ofType(type)],
        [`The nodes with the most ${name(type)} edges`, this.#busiest(type)],
      ]),
      ["Any 100 triples", `${select("*", ["?subject ?predicate ?object ."])}\n`],
    ];
  }
}
