// An edit is stored under the text that it changed. If a new edition changes that text, the
// edit has no cell to go back to, so it is shown until the reader has dealt with it.
import * as storage from "./storage.js";

/** List this page's stored edits that belong to none of the keys, before an element. */
export function showOrphans(page, keys, before) {
  const start = JSON.stringify(["mixclf", page]).replace(/]$/, ",");
  for (const key of storage.keys()) {
    if (!key.startsWith(start) || keys.includes(key)) continue;
    const box = Object.assign(document.createElement("details"), { className: "mixclf-orphan" });
    const add = (tag, properties) => box.append(Object.assign(document.createElement(tag), properties));
    add("summary", { textContent: "You edited a cell that the book has since changed" });
    add("p", { textContent: "Here is what you wrote. It is no longer run, so copy what you need." });
    add("pre", { textContent: storage.read(key) });
    add("button", {
      type: "button",
      textContent: "Discard it",
      onclick: () => {
        storage.write(key, null);
        box.remove();
      },
    });
    before.before(box);
  }
}
