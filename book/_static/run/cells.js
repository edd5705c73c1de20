// Makes the cells tagged `run` editable and runnable. `make site` adds this to their pages.
import { makeEditor } from "./editor.js";
import * as mode from "./mode.js";
import { showOrphans } from "./orphans.js";
import { drawPlot } from "./plot.js";
import * as python from "./python.js";
import * as storage from "./storage.js";

const KEYS = "Shift+Enter runs. Tab indents; Esc, then Tab, moves on.";
const PAGE = location.pathname.replace(/\.html$/, "");
const cells = [];

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const written = () => JSON.stringify(storage.functions());

class Cell {
  constructor(element) {
    this.element = element;
    this.number = cells.length + 1;
    this.isExercise = element.classList.contains("tag_exercise");
    this.isExperiment = element.classList.contains("tag_experiment");
    const kind = this.isExercise ? ", exercise" : this.isExperiment ? ", experiment" : "";
    const name = `Cell ${this.number}${kind}`;
    this.editor = makeEditor(element.querySelector(".cell_input pre"), {
      label: `${name}: Python code. ${KEYS}`,
      onEdit: () => this.status && this.save(),
      onRun: () => this.run(),
    });

    // An edit belongs to the text that it changed, not to a position in the chapter.
    const twins = cells.filter((cell) => cell.editor.original === this.editor.original);
    this.key = JSON.stringify(["mixclf", PAGE, twins.length, this.editor.original]);
    const marking = this.editor.original.split("\n").pop();
    if (element.classList.contains("tag_blank")) this.blank = marking.match(/\((\w+)/)[1];
    // A function that has passed outlives an edition that rewords its blank.
    const passed = this.kept && `${this.kept}\n\n${marking}`;
    this.editor.text = storage.read(this.key) ?? passed ?? this.editor.original;
    if (this.edited) this.unfold();
    if (this.blank) this.inUse = mode.addSwitch(element.previousElementSibling);

    const bar = add(element.querySelector(".cell_input"), "div", { className: "mixclf-run-bar" });
    const button = (part, textContent, onclick) =>
      add(bar, "button", { type: "button", className: `mixclf-${part}`, textContent, onclick });
    this.runButton = button("run", "Run", () => this.run());
    this.runButton.title = "Shift+Enter";
    this.stopButton = button("stop", "Stop", () => python.stop());
    this.resetButton = button("reset", "Reset", () => this.reset());
    this.undoButton = button("undo", "Undo reset", () => this.undoReset());
    this.status = add(bar, "span", { className: "mixclf-run-status", role: "status" });
    this.meter = add(bar, "progress", { hidden: true, ariaLabel: "Loading Python" });
    add(bar, "span", { className: "mixclf-run-name", textContent: name });
    add(bar, "span", { className: "mixclf-run-keys", textContent: KEYS, ariaHidden: true });

    this.stored = element.querySelector(".cell_output") ?? {};
    this.result = add(element, "div", { className: "mixclf-run-result", hidden: true });
  }

  get edited() {
    return this.editor.text !== this.editor.original;
  }

  /** The source of the function that last passed in this blank, if any has. */
  get kept() {
    return this.blank && storage.functions()[this.blank];
  }

  /** The cells that running this one runs. An experiment is slow, and nothing builds on it. */
  get program() {
    return cells.slice(0, this.number).filter((cell) => cell === this || !cell.isExperiment);
  }

  /** Whether the point of the cell is to run the reader's own functions. */
  get showsYours() {
    return this.isExperiment || this.editor.text.includes("whose(");
  }

  signature(part = "text") {
    return JSON.stringify(this.program.map((cell) => cell.editor[part]));
  }

  unfold() {
    this.element.querySelector("details")?.setAttribute("open", "");
    this.element.querySelector(".cell_input").hidden = false; // as the marker's cases are
  }

  /** Bring the cell into view, even if the switch has hidden it. */
  visit() {
    if (this.element.matches(".tag_book-version")) mode.choose("read");
    if (this.element.matches(".tag_blank, .tag_cases:has(+ .tag_blank)")) mode.choose("write");
    this.unfold();
    this.editor.focus();
  }

  save() {
    mode.hold();
    storage.write(this.key, this.edited ? this.editor.text : null);
    cells.forEach((cell) => cell.refresh());
  }

  reset() {
    if (this.progress) python.stop();
    this.discarded = this.edited ? { text: this.editor.text, kept: this.kept } : undefined;
    this.last = this.progress = null;
    if (this.blank) storage.keep({ [this.blank]: undefined });
    this.replace(this.editor.original);
  }

  undoReset() {
    if (this.blank) storage.keep({ [this.blank]: this.discarded.kept });
    this.replace(this.discarded.text);
  }

  replace(text) {
    this.editor.text = text;
    this.save();
    this.runButton.focus();
  }

  /** Bring the buttons and the status into line with what has happened. */
  refresh() {
    const { last, progress } = this;
    const current = (last?.signature ?? this.signature("original")) === this.signature();
    let [state, words] = last?.outcome ?? ["ready", ""];
    if (progress) [state, words] = ["running", progress];
    else if (!current) {
      const here = this.editor.text !== (last?.text ?? this.editor.original);
      [state, words] = ["stale", here ? "Edited, and not yet run." : "A cell above has changed."];
    } else if (this.showsYours && (last?.functions ?? "{}") !== written()) {
      [state, words] = ["stale", "Run this to use the functions that you have written."];
    }
    this.element.dataset.state = state;
    if (this.status.textContent !== words) this.status.textContent = words;
    if (!progress && document.activeElement === this.stopButton) this.runButton.focus();
    this.stopButton.disabled = !progress;
    this.resetButton.disabled = !this.edited && !last && !this.kept;
    this.undoButton.hidden = this.edited || this.discarded === undefined;
    if (!progress) this.meter.hidden = true;
    this.stored.hidden = Boolean(last);
    this.result.hidden = !last;
    if (this.blank) {
      this.inUse.textContent = this.kept ? `Your own ${this.blank} runs in place of this one.` : "";
    }
  }

  /** Add a remark under the output, with a way to each cell that it is about. */
  remark(words, numbers) {
    const line = add(this.result, "p", { textContent: words });
    for (const number of numbers) {
      const onclick = () => cells[number - 1].visit();
      line.append(" ");
      add(line, "button", { type: "button", textContent: `Go to cell ${number}`, onclick });
    }
  }

  async run() {
    for (const cell of this.program) if (cell.edited) cell.editor.straighten();
    const attempt = (this.last = { signature: this.signature(), text: this.editor.text });
    const changed = this.program.filter((cell) => cell.edited && !cell.blank && cell !== this);
    const report = (words) => {
      this.progress = words;
      this.refresh();
    };
    this.result.replaceChildren();
    const output = add(this.result, "pre", { className: "mixclf-run-output" });
    let reached = 0;

    report(python.isLoaded() ? "Running…" : "Loading Python…");
    const program = this.program.map(({ number, editor, isExercise }) => ({
      number,
      source: editor.text,
      fallback: isExercise ? editor.original : undefined,
    }));
    const result = await python.run(
      { cells: program, functions: storage.functions() },
      {
        download: ({ done, total }) => {
          const [now, all] = [done, total].map((bytes) => Math.round(bytes / 1e6));
          Object.assign(this.meter, { max: total, value: done, hidden: false });
          const words = done < total ? `Loading Python: ${now} of ${all} MB…` : "Starting Python…";
          if (words !== this.progress) report(words);
        },
        cell: (number) => {
          reached = number;
          this.meter.hidden = true;
          report(number === this.number ? "Running…" : `Running cell ${number}, above…`);
        },
        text: (text) => output.append(text),
        progress: report,
        plot: (layout) => drawPlot(this.result, JSON.parse(layout)),
      },
    );
    if (this.last !== attempt) return; // it was reset, or run again
    const isSaved = !Object.keys(result.kept ?? {}).length || storage.keep(result.kept);
    attempt.functions = written();
    attempt.outcome = this.conclude(result, reached);

    const passedOver = result.passedOver ?? [];
    if (passedOver.length) {
      this.remark("An exercise above has an error, so the book's text of it was used.", passedOver);
    }
    const used = changed.map((cell) => cell.number).filter((n) => !passedOver.includes(n));
    if (reached === this.number && used.length) this.remark("This used your edits above.", used);
    if (!isSaved)
      this.remark("This browser stores nothing, so other chapters will not get it.", []);
    if (output.scrollHeight > output.clientHeight) {
      Object.assign(output, { tabIndex: 0, role: "group", ariaLabel: "Output" });
      output.scrollTop = this.isExercise ? output.scrollHeight : 0; // where the verdict is
    }
    report(null);
    cells.forEach((cell) => cell.refresh());
  }

  /** Show what went wrong, if anything. Returns the state of the cell, and its words. */
  conclude({ stopped, crashed, error, lastLine }, reached) {
    const above = reached > 0 && reached < this.number;
    const where = above ? ` in cell ${reached}` : "";
    if (error) add(this.result, "pre", { className: "mixclf-run-error", textContent: error });
    if (above) this.remark("This cell did not run, because one above did not finish.", [reached]);

    if (stopped) return ["stopped", `Stopped${where}.`];
    if (crashed && !reached)
      return ["error", "Python did not load. Check your connection, or reload the page."];
    if (crashed) return ["error", `Python crashed${where}. The next run starts it afresh.`];
    if (error && (above || !this.isExercise)) return ["error", `Error${where}.`];
    if (!this.isExercise) return ["done", "Done."];
    if (error) return ["wrong", "Not yet: there is an error."];
    if (lastLine.startsWith("Right")) return ["right", "Right."];
    if (lastLine.startsWith("Your turn")) return ["done", "Not started."];
    if (lastLine.startsWith("Not yet")) return ["wrong", "Not yet."];
    return ["done", "Not checked. Keep the call of the checker as the last line."];
  }
}

for (const element of document.querySelectorAll(".cell.tag_run")) cells.push(new Cell(element));
cells.forEach((cell) => cell.refresh());
showOrphans(
  PAGE,
  cells.map((cell) => cell.key),
  cells[0].element,
);
addEventListener("storage", () => cells.forEach((cell) => cell.refresh())); // from another tab
