// Keeps the study, or the inside of the method, up with the problem for as long as its view is open.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";
import { failureOf, MallaError } from "../library/failure.js";
import { get, isTable, put, without } from "../session/paths.js";
import { submit } from "../session/pool.js";
import { essence } from "../session/session.js";
import { GRACE } from "../session/solver.js";
import { words } from "../words.js";

/**
 * @import { Problem, Study, StudyTable } from "../library/types.js"
 * @import { Finding } from "../session/inquiry.js"
 * @typedef {"study" | "inside"} Name
 * @typedef {{ name: Name, key: string, study?: Study } & Finding} Found
 * @typedef {{ shown: Study["shown"], table: StudyTable, csv: string, latex: string }} Tables
 */

/** The keys of `study` that need no solve. */
const SHOWN = ["against", "show", "level"];

export class Laboratory {
  /** The view that is open, if it is one of the laboratory. @type {Name | undefined} */
  name;
  /** What that view shows, which may be of an earlier problem. @type {Found | undefined} */
  found;
  /** @type {Tables | undefined} */
  tables;
  /** Why there is nothing for the present problem. @type {MallaError | undefined} */
  error;
  /** All on which the present problem's finding depends. */
  #key = "";
  /** @type {{ key: string, began: number, cancel: () => void } | undefined} */
  #job;
  /** The last key that needs no more work, with its failure. @type {{ key: string, error?: MallaError }} */
  #settled = { key: "" };
  /** @type {[Found | undefined, string]} */
  #tabled = [undefined, ""];
  /** @type {MallaError | undefined} */
  #mistake;
  /** Whether a reader of an embed has asked for the work, however long it takes. */
  #asked = false;

  /** @param {import("../page.js").Page} page */
  constructor(page) {
    this.page = page;
  }

  get isBusy() {
    return this.#job !== undefined;
  }

  /** Whether what is shown is not of the present problem. */
  get lags() {
    return this.found !== undefined && this.found.key !== this.#key;
  }

  /** @type {(name: Name, problem: Problem) => string} */
  #keyOf(name, problem) {
    const { study } = this.found ?? {};
    const swept = name === "study" && study?.parameter;
    // A slider of the parameter that is swept only moves the marker.
    const slides = swept && get(problem, ["parameters", swept, "min"]) !== undefined;
    const plain = slides ? put(problem, ["parameters", swept, "value"], undefined) : problem;
    const idle = isTable(problem.study) ? [...SHOWN, get(problem, ["study", "output"]) === undefined && "norms"] : [];
    const own = name === "study" ? without(problem, "study", idle).study : get(problem, ["view", "at"]);
    return JSON.stringify([name, this.page.session.language, own, essence(plain)]);
  }

  /** Orders what the open view lacks. @param {string | undefined} view */
  update(view) {
    const { draft, state, error } = this.page.session;
    const name = view === "study" || view === "inside" ? view : undefined;
    // A sweep has something to show even where the problem's own parameter has no solution.
    const sweeps = name === "study" && state === "failed" && error?.code.startsWith("no-");
    this.name = name;
    if (name && this.found?.name !== name) [this.found, this.#settled] = [undefined, { key: "" }];
    if (!name || !draft.problem) return this.halt();
    this.#key = this.#keyOf(name, draft.problem);
    if (state === "failed" && !sweeps) this.halt();
    else if (state !== "solving" && this.#key !== this.#settled.key) this.#order(name, draft.problem);
    this.#tabulate(draft.problem);
    this.error = this.#mistake ?? (this.#key === this.#settled.key ? this.#settled.error : undefined);
  }

  /** Ends the work, which begins again when it is next needed. */
  halt() {
    this.#job?.cancel();
    this.#job = this.error = undefined;
  }

  stop() {
    this.halt();
    this.#settled = { key: this.#key, error: new MallaError({ code: "stopped", message: words.stopped }) };
    this.page.render();
  }

  again() {
    [this.#settled, this.#asked] = [{ key: "" }, true];
    this.page.render();
  }

  /** @type {(name: Name, problem: Problem) => void} */
  #order(name, problem) {
    const { session, isEmbed } = this.page;
    if (this.#job?.key === this.#key) return;
    // As with a solve, brief work is let finish.
    const patience = (this.#job?.began ?? Number.NEGATIVE_INFINITY) + GRACE - performance.now();
    if (patience > 0) return void setTimeout(() => this.page.render(true), patience);
    this.halt();
    const [began, unasked] = [performance.now(), isEmbed && !this.#asked];
    const order = { inquiry: name, text: JSON.stringify(problem), language: session.language, mesh: session.held };
    /** @param {Finding} finding */
    const show = (finding) => {
      if (this.#job !== job) return;
      this.found = { ...finding, name, key: job.key, study: finding.record && JSON.parse(finding.record) };
      this.found.key = job.key = this.#keyOf(name, problem);
      this.page.render(session.good?.sliding);
    };
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let held;
    const cancel = submit({ ...order, unasked }, ({ finding, fault, overdue, last }) => {
      clearTimeout(held);
      // A study that grows would only flash by in place of a whole one, so its rows wait until it proves slow.
      const wait = last || !this.found ? 0 : began + 2 * GRACE - performance.now();
      if (finding && wait > 0) held = setTimeout(show, wait, finding);
      else if (finding) show(finding);
      if (fault) this.found = undefined;
      if (last || fault || overdue) {
        const failure = overdue ? { code: /** @type {const} */ ("stopped"), message: this.page.words.costly } : fault;
        [this.#job, this.#settled] = [undefined, { key: job.key, error: failure && new MallaError(failure) }];
      }
      this.page.render(session.good?.sliding);
      if (last) this.page.flush();
    });
    const job = { key: this.#key, began, cancel };
    this.#job = job;
  }

  /** @param {Problem} problem */
  #tabulate({ study }) {
    const [{ found }, text] = [this, JSON.stringify({ study })];
    if (found === this.#tabled[0] && text === this.#tabled[1]) return;
    [this.#tabled, this.tables, this.#mistake] = [[found, text], undefined, undefined];
    try {
      this.tables = found?.record ? guarded(() => wasm.study_tables(String(found.record), text)) : undefined;
    } catch (thrown) {
      this.#mistake = failureOf(thrown);
    }
  }

  /** Whether the figure is of surfaces. @param {string | undefined} part */
  turns(part) {
    const { found, tables, page } = this;
    if (!this.name || page.figure.run?.recording.frames[0].dimension !== 2) return false;
    if (found?.facts) return !["cell", "matrix"].includes(this.partOf(part));
    return found?.study?.kind === "compare" && tables?.shown.show === "solutions";
  }

  /** The part of the inside that is shown when this one is asked for. @param {string | undefined} part */
  partOf(part) {
    const parts = this.found?.facts?.parts ?? [];
    return parts.find((one) => one === part) ?? parts[0];
  }

  /** What the figure needs besides the finding. */
  get request() {
    const { parameters = [] } = this.page.session.result ?? {};
    const swept = this.found?.study?.parameter;
    const written = swept && get(this.page.session.draft.problem, ["parameters", swept]);
    const typed = Number(isTable(written) ? written.value : written);
    const marker = Number.isFinite(typed) && swept ? typed : parameters.find(({ name }) => name === swept)?.value;
    return this.name === "study" ? { shown: this.tables?.shown, marker } : {};
  }
}
