// One wasm module and a few workers, shared by every element of a page.

import source from "#worker";
import { download, start } from "../library/core.js";
import { MallaError } from "../library/failure.js";
import { words } from "../words.js";

/**
 * @import { Job, News } from "./worker.js"
 * @typedef {{ job: Job, listen: (news: News) => void, worker?: Worker }} Task
 */

const SIZE = Math.max(2, Math.min(4, (navigator.hardwareConcurrency ?? 2) - 1));
/** A worker's memory never shrinks, so one that solved this many unknowns is let go. */
const LARGE = 200_000;
const script = /** @type {HTMLScriptElement | null} */ (document.currentScript);

/** @type {WebAssembly.Module} */
let module;
/** @type {Promise<void> | undefined} */
let loading;
/** @type {string | undefined} */
let workerAddress;
/** @type {Worker[]} */
const idle = [];
/** @type {Set<Task>} */
const waiting = new Set();
/** @type {Set<Task>} */
const running = new Set();

/** The address of a file that lies beside the script. @param {string} name */
export const beside = (name) => new URL(name, script?.src || document.baseURI);

/** Loads the module, once. The page's own instance reads documents and draws. */
export function load() {
  loading ??= (async () => {
    try {
      module = await download(beside("malla.wasm"));
      await start(module);
    } catch (cause) {
      loading = undefined;
      throw new MallaError({ code: "internal", message: words.noModule(String(cause)) });
    }
  })();
  return loading;
}

/** A worker made from a blob starts even where the script comes from another origin. */
function hire() {
  workerAddress ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(workerAddress);
  worker.postMessage(module);
  return worker;
}

/** @type {(task: Task, reuse: boolean) => void} */
function release(task, reuse) {
  waiting.delete(task);
  if (running.delete(task) && task.worker) {
    task.worker.onmessage = task.worker.onerror = null;
    if (reuse) idle.push(task.worker);
    else task.worker.terminate();
  }
  queueMicrotask(dispatch);
}

function dispatch() {
  for (const task of waiting) {
    if (running.size >= SIZE) return;
    /** @param {string} message */
    const fail = (message) => {
      release(task, false);
      task.listen({ frames: [], iterations: 0, fault: { code: "internal", message } });
    };
    waiting.delete(task);
    running.add(task);
    try {
      task.worker = idle.pop() ?? hire();
    } catch {
      fail(words.noWorker);
      continue;
    }
    // A worker that a policy forbids fires a bare event, with no message.
    task.worker.onerror = (event) => {
      event.preventDefault();
      fail(event.message ? words.crashed : words.noWorker);
    };
    task.worker.onmessage = (/** @type {MessageEvent<News>} */ { data }) => {
      if (data.last) release(task, (data.answer?.result.unknowns ?? 0) < LARGE);
      task.listen(data);
    };
    task.worker.postMessage(task.job);
  }
}

/**
 * Queues a job.
 * @param {Job} job
 * @param {(news: News) => void} listen
 * @returns {() => void} Cancels it; `listen` hears nothing after that.
 */
export function submit(job, listen) {
  const task = { job, listen };
  waiting.add(task);
  queueMicrotask(dispatch);
  return () => release(task, false);
}
