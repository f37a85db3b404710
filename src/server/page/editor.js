// The query's editor.

export class Editor {
  #mirror;
  #unmark = () => {};

  constructor(parent, { onRun, onEdit }) {
    this.#mirror = CodeMirror(parent, {
      mode: "sparql",
      theme: "starview",
      lineNumbers: true,
      lineWrapping: matchMedia("(max-width: 760px)").matches,
      matchBrackets: true,
      screenReaderLabel: "SPARQL query",
      // Tab is left to the browser, so that the keyboard can leave the editor.
      extraKeys: { "Ctrl-Enter": onRun, "Cmd-Enter": onRun, Tab: false, "Shift-Tab": false },
    });
    this.#mirror.on("changes", () => {
      this.#unmark();
      onEdit();
    });
  }

  get text() {
    return this.#mirror.getValue();
  }

  /** Replaces the text in a way that can be undone. */
  set text(text) {
    if (text !== this.text) {
      this.#mirror.replaceRange(text, { line: 0, ch: 0 }, { line: this.#mirror.lineCount() });
      this.#mirror.setCursor(0, 0);
    }
  }

  /** Marks the word at a problem's place. With `visit`, the cursor goes there. */
  mark({ line: number, column, message }, visit) {
    const line = number - 1;
    const text = this.#mirror.getLine(line);
    if (text === undefined) {
      return;
    }
    // The server counts characters, and CodeMirror UTF-16 units.
    const ch = [...text].slice(0, column - 1).join("").length;
    const length = text.slice(ch).search(/\s|$/);
    const from = { line, ch: length ? ch : Math.max(ch - 1, 0) };
    const options = { className: "error-place", attributes: { title: message } };
    this.#unmark();
    const word = this.#mirror.markText(from, { line, ch: ch + length }, options);
    const row = this.#mirror.addLineClass(line, "background", "error-line");
    this.#unmark = () => {
      word.clear();
      this.#mirror.removeLineClass(row, "background", "error-line");
    };
    if (visit) {
      this.#mirror.setCursor(line, ch);
      this.#mirror.focus();
    }
  }
}
