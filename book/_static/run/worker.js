// Python lives in this worker, so that the page can end it whatever it is doing.
import createPyodideModule from "../libraries/python/pyodide.asm.js";
import { loadPyodide } from "../libraries/python/pyodide.js";

const tell = (kind, value) => postMessage({ kind, value });

// If its binary does not arrive, Pyodide logs a warning and then waits for ever.
const instantiate = WebAssembly.instantiateStreaming;
WebAssembly.instantiateStreaming = (...inputs) =>
  instantiate(...inputs).catch((error) => {
    tell("crash");
    throw error;
  });

/** Report on Pyodide's downloads, and name the binary's type, which a server may not know. */
function watchDownloads(total) {
  const plainFetch = fetch;
  let done = 0;
  self.fetch = async (address, options) => {
    // With `integrity`, no byte is handed over until the last has come. The build checked it.
    const response = await plainFetch(address, { ...options, integrity: undefined });
    if (!response.ok) return response;
    const counter = new TransformStream({
      transform(chunk, onward) {
        tell("download", { done: (done += chunk.length), total });
        onward.enqueue(chunk);
      },
    });
    const headers = `${address}`.endsWith(".wasm") ? { "Content-Type": "application/wasm" } : {};
    return new Response(response.body.pipeThrough(counter), { headers });
  };
  tell("download", { done, total });
}

async function load() {
  const { sources, size } = await (await fetch("python.json")).json();
  watchDownloads(size);
  const indexURL = new URL("../libraries/python/", location).href;
  const python = await loadPyodide({ indexURL, createPyodideModule, packages: ["numpy"] });
  for (const [path, text] of Object.entries(sources)) {
    python.FS.mkdirTree(path.replace(/[^/]*$/, "") || ".");
    python.FS.writeFile(path, text);
  }
  return python.pyimport("program").run;
}

let loading;
onmessage = async ({ data: request }) => {
  try {
    const run = await (loading ??= load());
    tell("done", JSON.parse(run(JSON.stringify(request), tell)));
  } catch (error) {
    console.warn(error);
    tell("crash");
  }
};
