// Keeps the study, the inside of the method or the error indicators up with the problem for as long as its view is open.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";
import { failureOf, MallaError } from "../library/failure.js";
import { get, isTable, put, without } from "../session/paths.js";
import { essence } from "../session/session.js";
import { GRACE } from "../session/solver.js";
import { words } from "../words.js";
import { OF_MATRIX } from "./study.js";
import { Work } from "./work.js";

/**
 * @import { Problem, Study, StudyTable } from "../library/types.js"
 * @import { Finding } from "../session/inquiry.js"
 * @import { Name, Question } from "./work.js"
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
  /** All on which the present problem's finding depends. */
  #key = "";
  /** The last job. However it ends, no other is ordered for its key until `again`. @type {Work | undefined} */
  #work;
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
    return this.#work?.state === "running";
  }

  /** Whether what is shown is not of the present problem. */
  get lags() {
    return this.found !== undefined && this.found.key !== this.#key;
  }

  /** Whether a study of the present problem is shown. */
  get hasStudy() {
    const sound = this.page.session.state !== "failed" || this.lacksSolution;
    return this.name === "study" && this.tables !== undefined && !this.lags && sound;
  }

  /** Whether a study is open on a problem with no solution. A sweep, for one, still has others to show. */
  get lacksSolution() {
    const { state, error } = this.page.session;
    return this.name === "study" && state === "failed" && Boolean(error?.code.startsWith("no-"));
  }

  /** Why there is nothing, or no more, for the present problem. */
  get error() {
    if (!this.name) return undefined;
    return this.#mistake ?? (this.#work?.key === this.#key ? this.#work.error : undefined);
  }

  /** @param {Question} question */
  #keyOf({ name, problem, language }) {
    const { study } = this.found ?? {};
    const swept = name === "study" && study?.parameter;
    // A slider of the parameter that is swept only moves the marker.
    const slides = swept && get(problem, ["parameters", swept, "min"]) !== undefined;
    const plain = slides ? put(problem, ["parameters", swept, "value"], undefined) : problem;
    const idle = isTable(problem.study) ? [...SHOWN, get(problem, ["study", "output"]) === undefined && "norms"] : [];
    const isOfMatrix = OF_MATRIX.includes(String(get(problem, ["study", "show"])).toLowerCase());
    const { at, part, term, imposed } = problem.view ?? {};
    const detail = part === "numbers" ? [term, imposed] : part === "spectrum";
    const own = {
      study: [without(problem, "study", idle).study ?? {}, isOfMatrix],
      inside: [at, detail],
      indicators: [],
    }[name];
    return JSON.stringify([name, language, own, essence(plain)]);
  }

  /** What the open view asks of the present problem. @returns {Question | undefined} */
  get #question() {
    const { draft, language } = this.page.session;
    return this.name && draft.problem && { name: this.name, problem: draft.problem, language };
  }

  /** Orders what the open view lacks. @param {string | undefined} view */
  update(view) {
    const { state } = this.page.session;
    const isColoured = view === "mesh" && this.page.figure.settings.indicators;
    this.name = view === "study" || view === "inside" ? view : isColoured ? "indicators" : undefined;
    const question = this.#question;
    if (!question) return this.halt();
    if (this.#work && this.#work.question.name !== this.name) this.#forget();
    if (this.found?.name !== this.name) this.found = undefined;
    this.#key = this.#keyOf(question);
    if (state === "failed" && !this.lacksSolution) this.halt();
    else if (state !== "solving" && this.#work?.key !== this.#key) this.#order(question);
    this.#tabulate(question.problem);
  }

  /** Gives up a job that is running, which begins again when it is next needed. */
  halt() {
    if (this.isBusy) this.#forget();
  }

  stop() {
    const question = this.#question;
    if (!question) return;
    // The job may still be that of an earlier problem.
    const work = this.#work?.key === this.#key ? this.#work : this.#replace(question);
    work.end(new MallaError({ code: "stopped", message: words.stopped }));
  }

  again() {
    this.#asked = true;
    this.#forget();
    this.page.render();
  }

  #forget() {
    this.#work?.drop();
    this.#work = undefined;
  }

  /** @param {Question} question */
  #order(question) {
    const { session, isEmbed } = this.page;
    // As with a solve, brief work is let finish.
    const patience = this.#work && this.isBusy ? this.#work.began + GRACE - performance.now() : 0;
    if (patience > 0) return void setTimeout(() => this.page.render(true), patience);
    // A study that grows would only flash by in place of a whole one, so its rows wait until it proves slow.
    const quiet = this.found ? 2 * GRACE : GRACE;
    this.#replace(question).start({ mesh: session.held, unasked: isEmbed && !this.#asked }, quiet);
  }

  /** Puts a job that has not started in the place of the last. @type {(question: Question) => Work} */
  #replace(question) {
    const { page } = this;
    this.#forget();
    /** @type {Work} */
    const work = new Work(question, this.#key, {
      found: (finding) => {
        const study = finding?.record && JSON.parse(finding.record);
        this.found = finding && { ...finding, name: question.name, key: "", study };
        // Only a finding tells which parameter is swept, and so what the key leaves out.
        work.key = this.#keyOf(question);
        if (this.found) this.found.key = work.key;
        page.render(page.session.good?.sliding);
      },
      ended() {
        page.render(page.session.good?.sliding);
        page.flush();
      },
      costly: () => page.words.costly,
    });
    this.#work = work;
    return work;
  }

  /** @param {Problem} problem */
  #tabulate({ study, output, time }) {
    // The other two name the values that a study may show.
    const [{ found }, text] = [this, JSON.stringify({ study, output, time })];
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
    if (found?.facts) return found.facts.functions.some(({ role }) => role === this.partOf(part));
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
