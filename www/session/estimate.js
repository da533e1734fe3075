// Estimates the error of a named method once its picture is up, by solving again. The document is left as it is.

import { get, put } from "./paths.js";
import { submit } from "./pool.js";

/**
 * @import { Report } from "../library/types.js"
 * @import { Run } from "./solver.js"
 */

/** Milliseconds without an edit before it begins, since cancelling it costs a worker. */
const REST = 300;
/** After a solve of more milliseconds, the finer one would only run into the pool's limit on unasked work. */
const LONGEST = 4000;

/** @param {Run} run */
const lacksEstimate = ({ answer, problem }) =>
  answer &&
  answer.result.estimate === undefined &&
  answer.milliseconds < LONGEST &&
  get(problem, ["output", "estimate"]) === undefined;

export class Estimator {
  /** The run whose estimate is on its way. @type {Run | undefined} */
  pending;
  #cancel = () => {};
  /** What each run's second solve gave, which is nothing if it failed. @type {WeakMap<Run, Report | undefined>} */
  #reports = new WeakMap();

  /** @param {() => void} notify */
  constructor(notify) {
    this.notify = notify;
  }

  /** A run's result, with its estimates if those have come. @param {Run | undefined} run */
  reportOf(run) {
    return run && (this.#reports.get(run) ?? run.answer?.result);
  }

  /** Works for this run and no other. @param {Run | undefined} run */
  follow(run) {
    if (run === this.pending) return;
    this.#cancel();
    this.#cancel = () => {};
    this.pending = run && lacksEstimate(run) && !this.#reports.has(run) ? run : undefined;
    if (!run || !this.pending) return;
    const timer = setTimeout(() => this.#order(run), REST);
    this.#cancel = () => clearTimeout(timer);
  }

  /** @param {Run} run */
  #order(run) {
    const text = JSON.stringify(put(run.problem, ["output", "estimate"], true));
    const job = { text, language: run.language, mesh: run.mesh, unasked: true, hurried: true };
    this.#cancel = submit(job, ({ answer, fault, overdue }) => {
      if (!answer && !fault && !overdue) return;
      this.#reports.set(run, answer?.result);
      this.pending = undefined;
      this.notify();
    });
  }
}
