// The draft, its edits, and the outcome of its solve. It knows nothing of the DOM.

import { kindOf } from "../domain/ready.js";
import { meshOf, survey } from "../domain/survey.js";
import { timeKeysOf } from "../domain/time.js";
import { failureOf, MallaError } from "../library/failure.js";
import { withSolution } from "../library/solution.js";
import { speak, words } from "../words.js";
import { read, withText } from "./draft.js";
import { get, isTable, put } from "./paths.js";
import { withCover, withoutCover } from "./scale.js";
import { GRACE, Solver } from "./solver.js";
import { Undo } from "./undo.js";

/**
 * @import { Problem, Result } from "../library/types.js"
 * @import { Survey, Typeset } from "../domain/survey.js"
 * @import { Run } from "./solver.js"
 * @import { Draft } from "./draft.js"
 * @typedef {object} How
 * @property {string} [source] The field that is edited, so that typing is undone at once.
 * @property {boolean} [sliding] Whether the edit is one of a drag.
 * @property {boolean} [same] Whether it only says the same in other words.
 * @property {Awaited} [waiting]
 *
 * @typedef {"sight" | "click"} Awaited
 * @typedef {"problem" | "gesture" | "progress" | "solved" | "failed"} Change A gesture is one edit of a quick series.
 */

/** The part of a problem on which its solution depends. @param {Problem} problem */
export function essence({ title = "", notes = "", view = {}, study = {}, ...rest }) {
  return JSON.stringify([typeof title, typeof notes, isTable(view), isTable(study), rest]);
}

export class Session {
  /** @type {Draft} */
  draft = {};
  /** @type {Undo<Draft>} */
  undo = new Undo();
  /** @type {"solving" | "solved" | "failed"} */
  state = "solving";
  /** What must happen before an embed starts to solve. @type {Awaited | undefined} */
  waiting;
  /** That of the messages. @type {import("../words.js").Language} */
  language = "en";
  /** @type {Result | undefined} */
  result;
  /** @type {MallaError | undefined} */
  error;
  /** The last run that gave an answer. @type {Run | undefined} */
  good;
  /** The run in progress, or the one that was stopped. @type {Run | undefined} */
  live;
  /** @type {Typeset | undefined} */
  typeset;
  /** Whether `typeset` is of an earlier problem. */
  typesetIsOld = false;
  /** The names of the sides. While the domain has a mistake, they are those that it last had. @type {string[]} */
  sides = [];
  /** Mesh files that are too large for the problem to carry. @type {Map<string, Blob>} */
  #held = new Map();
  /** The kind of domain, or the file, that `sides` are of. @type {unknown} */
  #domain;
  /** The sides of the present problem itself, if they could be read. @type {string[] | undefined} */
  #surveyed;
  #essence = "";
  /** Whether the last solve that was ordered is one of a drag. */
  #sliding = false;
  #solver = new Solver((run, latest) => this.#hear(run, latest));

  /** @param {(change: Change) => void} notify */
  constructor(notify) {
    this.notify = notify;
  }

  /** The run to draw: frames as they are computed, unless they would only flash by. */
  get shown() {
    const { live, good } = this;
    return live?.recording.frames.length && (!good || performance.now() - live.began > GRACE) ? live : good;
  }

  /** Replaces the draft, as a step that can be undone. @type {(draft: Draft, how?: How) => void} */
  edit(draft, { source = "", sliding = false, waiting } = {}) {
    if (this.draft.problem || this.draft.typed) this.undo.record(this.draft, source);
    this.#adopt(draft, sliding, waiting);
  }

  /** Changes the problem, and keeps the text in which it was typed. @type {(problem: Problem, how?: How) => void} */
  change(problem, how = {}) {
    const { problem: old = {}, evolving } = this.draft;
    const refits = !how.sliding && !how.same && essence(problem) !== essence(old);
    const lost = old.time && !problem.time ? timeKeysOf(old) : evolving;
    this.edit({ ...this.draft, problem: refits ? withoutCover(problem) : problem, evolving: lost }, how);
  }

  /** Starts the solve, if it waited for this. @param {Awaited} event */
  proceed(event) {
    if (this.waiting !== event) return;
    this.waiting = undefined;
    this.#order(false, event === "sight");
    this.notify("progress");
  }

  /** Says everything again, after a change of `language`. @param {Problem | undefined} problem With its new title. */
  reword(problem) {
    const settled = this.waiting || this.result?.warnings.length === 0 || this.error?.code === "stopped";
    this.draft = { ...this.draft, problem };
    if (!settled) {
      this.#essence = "";
      return this.solveAgain();
    }
    speak(this.language);
    if (problem && meshOf(problem) === undefined) this.#learn(survey(problem));
    this.notify("problem");
  }

  /** The mesh file, if it is held beside the problem and so is in no link. */
  get held() {
    const name = meshOf(this.draft.problem);
    return name === undefined || get(this.draft.problem, ["files", name]) ? undefined : this.#held.get(name);
  }

  /** Keeps a file for the problems that name it. The next edit solves, even if it changes nothing. @type {(name: string, file: Blob) => void} */
  hold(name, file) {
    this.#held.set(name, file);
    this.#essence = "";
  }

  /** @param {string} text */
  type(text) {
    this.edit(withText(this.draft, text), { source: "text" });
  }

  /** @param {"past" | "future"} toward */
  travel(toward) {
    const draft = this.undo.travel(toward, this.draft);
    if (draft) this.#adopt(draft, false);
  }

  /**
   * Changes keys of `view`, which needs no solve and is not worth an undo.
   * @param {Record<string, unknown>} changes
   * @param {boolean} [gesture]
   */
  look(changes, gesture = false) {
    let { problem } = this.draft;
    if (!problem) return;
    for (const [key, value] of Object.entries(changes)) problem = put(problem, ["view", key], value);
    this.draft = { ...this.draft, problem };
    this.notify(gesture ? "gesture" : "problem");
  }

  /** Waits for a problem that is on its way. */
  expect() {
    this.#solver.stop();
    this.#essence = "";
    Object.assign(this, { state: "solving", result: undefined, error: undefined, live: undefined, waiting: undefined });
    this.notify("progress");
  }

  /** Gives up on a problem that never arrived, and shows no other in its place. @param {unknown} thrown */
  refuse(thrown) {
    if (this.draft.problem || this.draft.typed) this.undo.record(this.draft, "");
    Object.assign(this, { draft: {}, good: undefined, live: undefined, typeset: undefined, sides: [] });
    this.#fail(thrown);
  }

  stop() {
    this.#fail(new MallaError({ code: "stopped", message: words.stopped }));
  }

  solveAgain() {
    this.#adopt(this.draft, false);
  }

  /** @type {(draft: Draft, sliding: boolean, waiting?: Awaited) => void} */
  #adopt(draft, sliding, waiting) {
    speak(this.language);
    this.draft = draft;
    try {
      this.draft = read(draft);
      const { problem = {} } = this.draft;
      if (essence(problem) !== this.#essence) this.#solve(problem, sliding, waiting);
    } catch (thrown) {
      this.live = undefined;
      this.#fail(thrown);
    }
    this.notify(sliding ? "gesture" : "problem");
  }

  /** @type {(problem: Problem, sliding: boolean, waiting?: Awaited) => void} */
  #solve(problem, sliding, waiting) {
    this.#essence = essence(problem);
    Object.assign(this, { state: "solving", result: undefined, error: undefined, live: undefined, waiting });
    const domain = meshOf(problem) ?? kindOf(problem.domain).replace(/^L$/, "polygon");
    if (domain !== this.#domain) [this.sides, this.#domain] = [[], domain];
    const found = meshOf(problem) === undefined ? survey(problem) : undefined;
    this.#surveyed = found?.sides;
    if (!waiting) this.#order(sliding, false);
    if (found) this.#learn(found);
  }

  /** @type {(sliding: boolean, unasked: boolean) => void} */
  #order(sliding, unasked) {
    const { draft, language, held } = this;
    this.#sliding = sliding;
    this.#solver.solve({ problem: draft.problem ?? {}, language, sliding, unasked, sides: this.#surveyed, mesh: held });
  }

  /** @param {Survey} found */
  #learn({ sides = this.sides, typeset }) {
    Object.assign(this, { sides, typeset: typeset ?? this.typeset, typesetIsOld: !typeset });
  }

  /** @param {unknown} thrown */
  #fail(thrown) {
    this.#solver.stop();
    const error = failureOf(thrown);
    this.#essence = "";
    Object.assign(this, { state: "failed", result: undefined, error, waiting: undefined });
    this.notify("failed");
  }

  /** @param {Run} run */
  #accept(run) {
    const { problem } = this.draft;
    const held = problem && run.sliding && withCover(problem, this.good?.recording.range, run.recording.range);
    if (held && held !== problem && this.#sliding) this.draft = { ...this.draft, problem: held };
    this.good = run;
  }

  /** @type {(run: Run, latest: boolean) => void} */
  #hear(run, latest) {
    if (run.answer) this.#accept(run);
    if (!latest) return this.notify("progress");
    if (run.news?.overdue) {
      Object.assign(this, { waiting: "click", live: undefined });
      return this.notify("progress");
    }
    if (run.news?.survey) this.#learn(run.news.survey);
    this.live = run.answer || (run.fault && this.good) ? undefined : run;
    if (run.fault) return this.#fail(new MallaError(run.fault));
    if (!run.answer) return this.notify("progress");
    this.state = "solved";
    this.result = withSolution(
      structuredClone(run.answer.result),
      // A view of its own, since the module tells solutions apart by their bytes, and the figure reads these too.
      run.recording.frames[run.recording.frames.length - 1].bytes.subarray(),
      run.answer.companions,
    );
    this.notify("solved");
  }
}
