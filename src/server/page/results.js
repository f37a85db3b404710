// An answer as a table.

import { html, linkTo } from "./dom.js";
import { aboutNode } from "./queries.js";
import { XSD } from "./terms.js";

/** The datatypes that are only named in a tooltip, since their values speak for themselves. */
const EVIDENT = ["integer", "decimal", "double", "boolean"].map((name) => XSD + name);

function showTerm(term, prefixes) {
  if (term.triple) {
    const [open, close] = term.brackets.map((bracket) => html("span", { class: "quiet" }, bracket));
    const parts = term.triple.flatMap((part) => [showTerm(part, prefixes), " "]);
    return html("span", { class: "triple" }, open, " ", ...parts, close);
  }
  if (term.text === undefined) {
    // The link never leads to the IRI itself, which is data and could be anything.
    const name = term.blank ? `_:${term.blank}` : (prefixes.shorten(term.iri) ?? term.iri);
    return html("a", { href: linkTo(aboutNode(term, prefixes)), title: term.iri ?? name }, name);
  }
  const { text, language, datatype } = term;
  const type = datatype && !EVIDENT.includes(datatype) && (prefixes.shorten(datatype) ?? datatype);
  const tag = language ? `@${language}` : type;
  return html(
    "span",
    datatype ? { title: datatype } : {},
    html("span", { class: "literal" }, text),
    tag ? html("span", { class: "tag" }, tag) : "",
  );
}

export function showAnswer({ truth, columns, rows }, prefixes) {
  if (truth) {
    return html("p", { class: "literal" }, truth);
  }
  const cell = (term) => html("td", {}, term ? showTerm(term, prefixes) : "");
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...columns.map((name) => html("th", { scope: "col" }, name)))),
    html("tbody", {}, ...rows.map((row) => html("tr", {}, ...row.map(cell)))),
  );
}
