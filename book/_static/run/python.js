// The page's side of the worker: one run at a time, and a way to end it.
let worker, finish;

export const isLoaded = () => Boolean(worker) && !finish;

/** End the run in progress, if any. The next run starts a new worker. */
export function stop(outcome = { stopped: true }) {
  if (!finish) return;
  worker.terminate();
  worker = null;
  finish(outcome);
}

/** Run the last of request.cells. Each message on the way goes to its handler in `on`. */
export function run(request, on) {
  stop();
  worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  const mine = worker;
  return new Promise((resolve) => {
    finish = (outcome) => {
      finish = mine.onmessage = mine.onerror = null;
      resolve(outcome);
    };
    worker.onerror = () => stop({ crashed: true });
    worker.onmessage = ({ data: { kind, value } }) => {
      if (kind === "done") finish(value);
      else if (kind === "crash") stop({ crashed: true });
      else on[kind](value);
    };
    worker.postMessage(request);
  });
}
