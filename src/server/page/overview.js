// The labels and edge types of the graph, and the examples made from them.

import { byId, html, linkTo } from "./dom.js";
import { drawPicture } from "./picture.js";
import { Examples } from "./queries.js";
import { nameOf, parseTerms, Prefixes } from "./terms.js";

/** The server's overview with its terms parsed and its links resolved, largest first. */
export function readOverview(json) {
  const prefixes = new Prefixes(json.prefixes);
  const read = (text) => {
    const [term] = parseTerms(text);
    if (term.iri) {
      prefixes.cover(term.iri);
    }
    return term;
  };
  const entry = ({ term, count, properties }) => ({
    term: read(term),
    count,
    properties: properties.map(read),
  });
  const labels = json.labels.map(entry);
  const types = json.types.map((type) => ({
    ...entry(type),
    links: type.links.map(([from, to]) => ({ from: labels[from], to: labels[to] })),
  }));
  const bySize = (a, b) => b.count - a.count;
  return {
    ...json,
    prefixes,
    labelPredicate: read(json.labelPredicate),
    labels: labels.sort(bySize),
    types: types.sort(bySize),
  };
}

function chips(heading, entries, hrefOf) {
  const chip = (entry) => {
    const count = html("span", { class: "tag" }, entry.count.toLocaleString("en"));
    return html("a", { href: hrefOf(entry) }, nameOf(entry.term), count);
  };
  const list = html("div", { class: "chips" }, ...entries.map(chip));
  return entries.length ? [html("h2", {}, heading), list] : [];
}

/** Shows the overview, and returns the first example. */
export function showOverview(overview) {
  const examples = new Examples(overview, overview.prefixes);
  const hrefOf = (entry) => linkTo(entry.links ? examples.ofType(entry) : examples.ofLabel(entry));
  const remark = (text) => html("p", { class: "quiet" }, text);
  const isEmpty = !overview.labels.length && !overview.types.length;
  byId("overview").replaceChildren(
    isEmpty ? remark("There are no labels or edges in this view.") : drawPicture(overview, hrefOf),
  );
  byId("names").replaceChildren(
    ...chips("Labels", overview.labels, hrefOf),
    ...chips("Edge types", overview.types, hrefOf),
    ...(overview.isPartial ? [remark("The graph holds more than is listed here.")] : []),
  );
  const list = examples.list();
  byId("examples").replaceChildren(
    ...list.map(([title, query]) => html("li", {}, html("a", { href: linkTo(query) }, title))),
  );
  return list[0][1];
}
