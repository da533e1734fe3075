// Solves one element's problems, one at a time and in order, so that an older answer can never arrive after a newer.

import { submit } from "./pool.js";
import { Recording } from "./recording.js";

/**
 * @import { Fault, Problem } from "../library/types.js"
 * @import { Answer, News } from "./job.js"
 * @typedef {object} Order
 * @property {Problem} problem
 * @property {string} language
 * @property {boolean} [unasked] Whether it may be given up for taking long.
 * @property {boolean} sliding Whether only a slider has moved since the last order.
 * @property {string[]} [sides] Their names, in the order of their indices.
 * @property {Blob} [mesh] The mesh file, if the problem does not carry it.
 * @typedef {Order & { recording: Recording, began: number, news?: News, answer?: Answer, fault?: Fault }} Run
 */

/**
 * Milliseconds for which a solve may go on when a newer one waits. Cancelling costs a new worker, and a slider that
 * cancelled every solve would show nothing until it stopped.
 */
export const GRACE = 200;

export class Solver {
  /** @type {{ run: Run, cancel: () => void } | undefined} */
  #current;
  /** @type {Order | undefined} */
  #next;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** The last solution. @type {Uint8Array | undefined} */
  #start;

  /** @param {(run: Run, latest: boolean) => void} listen Hears of progress, and of the end of each run. */
  constructor(listen) {
    this.listen = listen;
  }

  /** @param {Order} order */
  solve(order) {
    this.#next = { ...order, sliding: order.sliding && (this.#next?.sliding ?? true) };
    if (!this.#current) return this.#advance();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#advance(), this.#current.run.began + GRACE - performance.now());
  }

  stop() {
    this.#next = undefined;
    this.#advance();
  }

  #advance() {
    clearTimeout(this.#timer);
    this.#current?.cancel();
    const order = this.#next;
    this.#current = this.#next = undefined;
    if (!order) return;
    if (!order.sliding) this.#start = undefined;
    /** @type {Run} */
    const run = { ...order, recording: new Recording(), began: performance.now() };
    const { problem, language, unasked, mesh, sliding } = order;
    const job = { text: JSON.stringify(problem), language, unasked, start: this.#start, mesh, hurried: sliding };
    const cancel = submit(job, (news) => {
      run.sides ??= news.survey?.sides;
      for (const frame of news.frames) run.recording.add(frame);
      Object.assign(run, { news: { ...news, frames: [] }, answer: news.answer, fault: news.fault });
      const latest = !this.#next;
      if (news.answer) this.#start = run.problem.time ? undefined : run.recording.frames[0].bytes;
      if (news.answer || news.fault || news.overdue) this.#advance();
      this.listen(run, latest);
    });
    this.#current = { run, cancel };
  }
}
