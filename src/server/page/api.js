// The server's routes.

import { parseTerms } from "./terms.js";

/** More rows than this are only for downloads. */
const MOST_ROWS = 1000;

const BROKEN_OFF = "the answer broke off before its end; the server's log says why";

/** A failure, with its `hint`, `line` and `column` where they are known. */
export class Problem extends Error {
  constructor({ detail, hint, line, column }) {
    super(detail);
    Object.assign(this, { hint, line, column });
  }
}

/** Awaits a step of a transfer, and explains its failure. Being stopped is no problem. */
async function transfer(step, detail) {
  try {
    return await step;
  } catch (error) {
    throw error.name === "AbortError" ? error : new Problem({ detail });
  }
}

/** The address of a route, without the password that the page's own may hold. */
export function addressOf(route) {
  return new URL(route, location.origin + location.pathname).href;
}

async function request(route, { query, accept = "application/json", signal } = {}) {
  const headers = { Accept: `${accept}, application/problem+json;q=0.1` };
  const options = { headers, signal };
  if (query !== undefined) {
    headers["Content-Type"] = "application/sparql-query";
    Object.assign(options, { method: "POST", body: query });
  }
  const response = await transfer(fetch(addressOf(route), options), "the server cannot be reached");
  if (!response.ok) {
    const unexplained = { detail: `the server answered with status ${response.status}` };
    throw new Problem(await response.json().catch(() => unexplained));
  }
  return response;
}

export async function fetchOverview() {
  return (await request("overview")).json();
}

export async function fetchPlan(query, signal) {
  return (await request("explain", { query, signal })).json();
}

export async function fetchFile(query, format) {
  const response = await request(`sparql?format=${format}`, { query, accept: "*/*" });
  return transfer(response.blob(), BROKEN_OFF);
}

/** The lines of a body. After more than `most`, it hangs up, which stops the query. */
async function readLines(response, most) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let lines = [];
  let rest = "";
  while (lines.length <= most) {
    const { done, value } = await transfer(reader.read(), BROKEN_OFF);
    if (done) {
      return lines;
    }
    const pieces = value.split("\n");
    pieces[0] = rest + pieces[0];
    rest = pieces.pop();
    lines = lines.concat(pieces);
  }
  reader.cancel().catch(() => {}); // What became of the rest does not matter
  return lines;
}

/**
 * The answer as `{truth}` or as `{columns, rows, isCut}`, with `isGraph` and `notices`. It is read
 * from TSV or N-Triples, since these can be left after any line.
 */
export async function fetchAnswer(query, signal) {
  const accept = "text/tab-separated-values, application/n-triples";
  const response = await request("sparql", { query, accept, signal });
  const isGraph = response.headers.get("Content-Type").startsWith("application/n-triples");
  const notices =
    response.headers.get("Starview-Notice")?.split(", ").map(decodeURIComponent) ?? [];
  const lines = await readLines(response, MOST_ROWS + 1);
  const head = isGraph ? "subject\tpredicate\tobject" : lines.shift();
  if (head === "true" || head === "false") {
    return { truth: head, notices };
  }
  const parseRow = isGraph ? parseTerms : (line) => line.split("\t").map((c) => parseTerms(c)[0]);
  const rows = lines.slice(0, MOST_ROWS).map(parseRow);
  return { columns: head.split("\t"), rows, isCut: lines.length > MOST_ROWS, isGraph, notices };
}
