// Ties the page together. Examples, labels and nodes are all links to a query, which is then run.

import { addressOf, fetchAnswer, fetchFile, fetchOverview, fetchPlan } from "./api.js";
import { byId, counted, html, linkedQuery, linkTo } from "./dom.js";
import { Editor } from "./editor.js";
import { readOverview, showOverview } from "./overview.js";
import { showAnswer } from "./results.js";
import { Prefixes } from "./terms.js";

const TYPING_PAUSE = 700;
const FEEDBACK_TIME = 2000;

/** The title, the format and the extension of each download. */
const TABLE_FILES = [
  ["Spreadsheet", "spreadsheet", "csv"],
  ["CSV", "csv", "csv"],
  ["TSV", "tsv", "tsv"],
  ["JSON", "json", "json"],
  ["XML", "xml", "xml"],
];
const GRAPH_FILES = [
  ["Turtle", "ttl", "ttl"],
  ["N-Triples", "nt", "nt"],
];

const editor = new Editor(byId("editor"), { onRun: run, onEdit: explainSoon });
let prefixes = new Prefixes();
let running = new AbortController();
let explaining = new AbortController();
let pause;

function describe({ message, hint, line, column }) {
  return `${line ? `Line ${line}, column ${column}: ` : ""}${message}${hint ? `\n${hint}` : ""}`;
}

function showProblem(problem) {
  byId("messages").replaceChildren(html("p", { class: "bad" }, describe(problem)));
}

function showPlan(text, isProblem = false) {
  byId("plan").textContent = text;
  byId("plan").classList.toggle("bad", isProblem);
}

async function explain() {
  clearTimeout(pause);
  explaining.abort();
  const { signal } = (explaining = new AbortController());
  try {
    showPlan(editor.text.trim() && (await fetchPlan(editor.text, signal)).plan);
  } catch (problem) {
    if (!signal.aborted) {
      showPlan(describe(problem), true);
      editor.mark(problem, false);
    }
  }
}

function explainSoon() {
  clearTimeout(pause);
  explaining.abort();
  pause = setTimeout(explain, TYPING_PAUSE);
}

function downloadButton(query, [title, format, extension]) {
  const button = html("button", { type: "button" }, title);
  button.addEventListener("click", async () => {
    button.disabled = true;
    try {
      const href = URL.createObjectURL(await fetchFile(query, format));
      html("a", { href, download: `results.${extension}` }).click();
      URL.revokeObjectURL(href);
    } catch (problem) {
      showProblem(problem);
    }
    button.disabled = false;
  });
  return button;
}

function summary({ rows, isGraph, isCut }, milliseconds) {
  const amount = rows ? counted(rows.length, isGraph ? "triple" : "row") : "Answered";
  return isCut
    ? `The first ${amount}; a download has all`
    : `${amount} in ${Math.round(milliseconds).toLocaleString("en")} ms`;
}

/** Shows the outcome of `query`, and returns the status. */
async function answer(query, signal) {
  const started = performance.now();
  const result = await fetchAnswer(query, signal);
  const status = summary(result, performance.now() - started);
  const files = result.isGraph ? GRAPH_FILES : TABLE_FILES;
  byId("results").replaceChildren(showAnswer(result, prefixes.within(query)));
  byId("results").scrollTo(0, 0);
  byId("messages").replaceChildren(...result.notices.map((notice) => html("p", {}, notice)));
  byId("downloads").replaceChildren(
    html("span", { class: "quiet" }, "Download"),
    ...files.map((file) => downloadButton(query, file)),
  );
  return status;
}

function showStatus(text, isBusy) {
  byId("status").textContent = text;
  byId("stop").hidden = !isBusy;
  byId("results").setAttribute("aria-busy", isBusy);
}

function rememberQuery() {
  if (linkedQuery() !== editor.text) {
    history.pushState(null, "", linkTo(editor.text));
  }
}

async function run() {
  const query = editor.text;
  running.abort();
  const { signal } = (running = new AbortController());
  rememberQuery();
  explain();
  showStatus("Running…", true);
  byId("messages").replaceChildren();
  byId("downloads").replaceChildren();
  try {
    showStatus(await answer(query, signal), false);
  } catch (problem) {
    if (signal !== running.signal) {
      return; // A newer query has the page
    }
    showStatus(signal.aborted ? "Stopped" : "Failed", false);
    byId("results").replaceChildren();
    if (!signal.aborted) {
      showProblem(problem);
    }
    if (query === editor.text) {
      editor.mark(problem, true);
    }
  }
}

async function runLinkedQuery() {
  if (linkedQuery()) {
    editor.text = linkedQuery();
    await run();
    byId("answer").scrollIntoView({ block: "nearest" });
  }
}

async function share() {
  const button = byId("share");
  rememberQuery();
  try {
    await navigator.clipboard.writeText(addressOf(linkTo(editor.text)));
    button.textContent = "Copied";
  } catch {
    button.textContent = "It is in the address bar"; // Plain HTTP has no clipboard beyond loopback
  }
  setTimeout(() => (button.textContent = "Copy link"), FEEDBACK_TIME);
}

async function loadOverview() {
  try {
    const overview = readOverview(await fetchOverview());
    const firstExample = showOverview(overview);
    prefixes = overview.prefixes;
    editor.text ||= firstExample;
    explain();
  } catch (problem) {
    byId("overview").replaceChildren(html("p", { class: "quiet" }, describe(problem)));
  }
}

byId("endpoint").textContent = addressOf("sparql");
byId("run").addEventListener("click", run);
byId("stop").addEventListener("click", () => running.abort());
byId("share").addEventListener("click", share);
addEventListener("hashchange", runLinkedQuery);
addEventListener("click", ({ target }) => {
  // A link to the address that is already open changes no hash.
  if (target.closest("a")?.getAttribute("href") === location.hash) {
    runLinkedQuery();
  }
});
loadOverview();
runLinkedQuery();
