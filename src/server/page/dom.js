// Builds elements. A string always becomes a text node, so no data is ever read as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function byId(id) {
  return document.getElementById(id);
}

/** The link that runs `query`. It is in the fragment, which stays out of servers' logs. */
export function linkTo(query) {
  return `#${new URLSearchParams({ query })}`;
}

/** The query in this page's address, or null. */
export function linkedQuery() {
  return new URLSearchParams(location.hash.slice(1)).get("query");
}

export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
