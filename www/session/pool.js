// A few workers, shared by every element of a page.

import source from "#worker";
import { speak, words } from "../words.js";
import { perform } from "./job.js";
import { module } from "./module.js";

/**
 * @import { Job, News } from "./job.js"
 * @typedef {{ job: Job, listen: (news: News) => void, worker?: Worker, timer?: ReturnType<typeof setTimeout> }} Task
 */

const SIZE = Math.max(2, Math.min(4, (navigator.hardwareConcurrency ?? 2) - 1));
/** Milliseconds for which a job that nobody asked for may run in a worker, and on the page's own thread. */
const PATIENCE = { worker: 10_000, here: 3000 };

/** @type {string | undefined} */
let workerAddress;
/** @type {Worker[]} */
const idle = [];
/** @type {Set<Task>} */
const waiting = new Set();
/** @type {Set<Task>} */
const running = new Set();
/** Those that proved too long for the page's own thread. @type {WeakSet<Task>} */
const tried = new WeakSet();

/** A worker made from a blob starts even where the script comes from another origin. */
function hire() {
  workerAddress ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(workerAddress);
  worker.postMessage(module);
  return worker;
}

/** @type {(task: Task, reuse: boolean) => void} */
function release(task, reuse) {
  clearTimeout(task.timer);
  waiting.delete(task);
  if (running.delete(task) && task.worker) {
    task.worker.onmessage = task.worker.onerror = null;
    if (reuse) idle.push(task.worker);
    else task.worker.terminate();
  }
  queueMicrotask(dispatch);
}

/** @type {(task: Task, why: Partial<News>) => void} */
function abandon(task, why) {
  release(task, false);
  task.listen({ frames: [], iterations: 0, ...why });
}

/** @type {(task: Task, sentence: "noWorker" | "crashed") => void} */
function fail(task, sentence) {
  speak(task.job.language);
  abandon(task, { fault: { code: "internal", message: words[sentence] } });
}

function dispatch() {
  for (const task of waiting) {
    if (running.size >= SIZE) return;
    waiting.delete(task);
    running.add(task);
    try {
      task.worker = idle.pop() ?? hire();
    } catch {
      fail(task, "noWorker");
      continue;
    }
    // A worker that a policy forbids fires a bare event, with no message.
    task.worker.onerror = (event) => {
      event.preventDefault();
      fail(task, event.message ? "crashed" : "noWorker");
    };
    task.worker.onmessage = (/** @type {MessageEvent<News>} */ { data }) => {
      // A worker's memory never shrinks.
      if (data.last) release(task, !data.heavy);
      task.listen(data);
    };
    task.worker.postMessage(task.job);
    if (task.job.unasked) task.timer = setTimeout(() => abandon(task, { overdue: true }), PATIENCE.worker);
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

/** Does the unasked jobs at once, since a browser that is about to print waits for no worker. */
export function finishHere() {
  // The end of a solve may order a study.
  const next = () => [...running, ...waiting].find((task) => task.job.unasked && !task.job.mesh && !tried.has(task));
  for (let task = next(); task; task = next()) {
    tried.add(task);
    const deadline = performance.now() + PATIENCE.here;
    /** @type {News[]} */
    const heard = [];
    perform(task.job, (news) => {
      if (!news.last && performance.now() > deadline) throw new Error("Out of time");
      heard.push(news);
    });
    if (heard.at(-1)?.fault?.code === "internal") continue;
    release(task, false);
    for (const news of heard) task.listen(news);
  }
}
