// What the reader has written: the edits to each cell, and the functions that have passed.
// Storage may be forbidden or full. Then these last until the page is closed.
const unsaved = new Map();

export function read(key) {
  try {
    return unsaved.has(key) ? unsaved.get(key) : localStorage.getItem(key);
  } catch {
    return null;
  }
}

export function keys() {
  try {
    return Object.keys(localStorage).sort();
  } catch {
    return [];
  }
}

/** Store a text, or with null remove it. Returns whether that will outlast the page. */
export function write(key, text) {
  try {
    if (text === null) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
    unsaved.delete(key);
    return true;
  } catch {
    unsaved.set(key, text);
    return false;
  }
}

// All the chapters of one book share their functions.
const FUNCTIONS = JSON.stringify(["mixclf", new URL(".", location).pathname, "functions"]);

/** The source of each function, by name. */
export function functions() {
  try {
    return { ...JSON.parse(read(FUNCTIONS)) };
  } catch {
    return {};
  }
}

/** Change some functions, and no others, which another tab may have written meanwhile. */
export const keep = (changed) => write(FUNCTIONS, JSON.stringify({ ...functions(), ...changed }));
