// One job of the laboratory, from its order to its outcome.

import { MallaError } from "../library/failure.js";
import { submit } from "../session/pool.js";

/**
 * @import { Problem } from "../library/types.js"
 * @import { Finding } from "../session/inquiry.js"
 * @import { Job } from "../session/job.js"
 * @typedef {"study" | "inside" | "indicators"} Name
 * @typedef {{ name: Name, problem: Problem, language: string }} Question
 *
 * @typedef {object} Listener
 * @property {(finding: Finding | undefined) => void} found Gets what there is to show, or nothing after a failure.
 * @property {() => void} ended
 * @property {() => string} costly Why a job that nobody asked for was given up.
 */

/** Milliseconds between two showings of a study that grows, since each draws the page. */
const PERIOD = 250;

export class Work {
  /** Once it has ended, it never runs again. @type {"running" | "ended"} */
  state = "running";
  /** Why it ended early. @type {MallaError | undefined} */
  error;
  began = performance.now();
  /** The newest rows, while they wait for their turn. @type {Finding | undefined} */
  #unshown;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** @type {(() => void) | undefined} */
  #cancel;

  /**
   * @param {Question} question
   * @param {string} key All on which the answer depends.
   * @param {Listener} listener
   */
  constructor(question, key, listener) {
    this.question = question;
    this.key = key;
    this.listener = listener;
  }

  /**
   * @param {Pick<Job, "mesh" | "unasked">} how
   * @param {number} quiet Milliseconds for which early rows are not shown, in case the rest soon follows.
   */
  start(how, quiet) {
    const { name, problem, language } = this.question;
    let due = this.began + quiet;
    const show = () => {
      this.#show();
      due = performance.now() + PERIOD;
    };
    const job = { ...how, inquiry: name, text: JSON.stringify(problem), language };
    this.#cancel = submit(job, ({ finding, fault, overdue, last }) => {
      this.#unshown = fault ? undefined : (finding ?? this.#unshown);
      if (fault) this.listener.found(undefined);
      if (overdue) this.end(new MallaError({ code: "stopped", message: this.listener.costly() }));
      else if (fault || last) this.end(fault && new MallaError(fault));
      else this.#timer ??= setTimeout(show, due - performance.now());
    });
  }

  /** Ends it with the rows that it has. @param {MallaError} [error] */
  end(error) {
    this.#show();
    this.drop();
    this.error = error;
    this.listener.ended();
  }

  /** Ends it without a word. */
  drop() {
    clearTimeout(this.#timer);
    this.#cancel?.();
    this.state = "ended";
  }

  #show() {
    clearTimeout(this.#timer);
    const finding = this.#unshown;
    this.#timer = this.#unshown = undefined;
    if (finding) this.listener.found(finding);
  }
}
