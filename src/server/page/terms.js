// RDF terms: `{iri}`, `{blank}`, `{text, language, datatype}` or `{triple, brackets}`.

export const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
export const XSD = "http://www.w3.org/2001/XMLSchema#";

const WELL_KNOWN = {
  rdf: RDF,
  rdfs: "http://www.w3.org/2000/01/rdf-schema#",
  xsd: XSD,
  geo: "http://www.opengis.net/ont/geosparql#",
};

const TOKEN = /<<\(?|\)?>>|<[^>]*>|"[^"\\]*(?:\\[^][^"\\]*)*"(?:@[\w-]+|\^\^<[^>]*>)?|[^ ]+/g;
const ESCAPES = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const LOCAL_NAME = /^(\w|%[0-9A-F]{2})([\w-]|%[0-9A-F]{2})*$/;

function unescaped(text) {
  return text.replace(/\\(u\w{4}|U\w{8}|.)/g, (_, code) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

function takeTerm(tokens) {
  const token = tokens.shift();
  if (token.startsWith("<<")) {
    const triple = [takeTerm(tokens), takeTerm(tokens), takeTerm(tokens)];
    return { triple, brackets: [token, tokens.shift()] };
  }
  if (token.startsWith("<")) {
    return { iri: unescaped(token.slice(1, -1)) };
  }
  if (token.startsWith("_:")) {
    return { blank: token.slice(2) };
  }
  if (!token.startsWith('"')) {
    return { text: token }; // A bare number or boolean
  }
  const end = token.lastIndexOf('"');
  const tag = token.slice(end + 1);
  return {
    text: unescaped(token.slice(1, end)),
    language: tag.startsWith("@") ? tag.slice(1) : undefined,
    datatype: tag.startsWith("^^") ? unescaped(tag.slice(3, -1)) : undefined,
  };
}

/** The terms in a line of N-Triples or a cell of TSV. */
export function parseTerms(text) {
  const tokens = text.match(TOKEN) ?? [];
  const terms = [];
  while (tokens.length && tokens[0] !== ".") {
    terms.push(takeTerm(tokens));
  }
  return terms;
}

function split(iri) {
  const [, namespace, local] = iri.match(/^(.*?)([^/#:]*)$/s);
  return { namespace, local };
}

/** What a person would call an IRI or a literal. */
export function nameOf(term) {
  const name = term.text ?? (split(term.iri).local || term.iri);
  try {
    return term.iri ? decodeURIComponent(name) : name;
  } catch {
    return name;
  }
}

/** Shortens IRIs, and declares the prefixes that a query uses. */
export class Prefixes {
  constructor(entries = []) {
    this.namespaces = new Map([...Object.entries(WELL_KNOWN), ...entries]);
  }

  /** These prefixes, and those that `query` declares. */
  within(query) {
    const declared = [...query.matchAll(/^\s*PREFIX\s+([^\s:]*):\s*<([^>]*)>/gim)];
    return new Prefixes([...this.namespaces, ...declared.map((match) => match.slice(1))]);
  }

  /** Names the namespace of `iri` after its last word, unless it has a prefix. */
  cover(iri) {
    const { namespace } = split(iri);
    const name = namespace.match(/([a-z]\w*)\W*$/i)?.[1].toLowerCase();
    if (name && !this.namespaces.has(name) && !this.shorten(iri)) {
      this.namespaces.set(name, namespace);
    }
  }

  /** The prefixed name of `iri`, if it has one. */
  shorten(iri) {
    const fits = ([, start]) => iri.startsWith(start) && LOCAL_NAME.test(iri.slice(start.length));
    const [name, namespace] = [...this.namespaces].findLast(fits) ?? [];
    return namespace && `${name}:${iri.slice(namespace.length)}`;
  }

  /** The query that `compose` makes, given a function that writes an IRI or a literal. */
  query(compose) {
    const declarations = new Set();
    const writeIri = (iri) => {
      const short = this.shorten(iri);
      const name = short?.split(":")[0];
      if (short) {
        declarations.add(`PREFIX ${name}: <${this.namespaces.get(name)}>\n`);
      }
      return short ?? `<${iri.replace(/[^!-\u{10FFFF}]|[<>"{}|^`\\]/gu, encodeURIComponent)}>`;
    };
    const body = compose(({ iri, text, language, datatype }) => {
      const tag = language ? `@${language}` : datatype ? `^^${writeIri(datatype)}` : "";
      return iri ? writeIri(iri) : JSON.stringify(text) + tag;
    });
    return [...[...declarations].sort(), declarations.size ? "\n" : "", body, "\n"].join("");
  }
}
