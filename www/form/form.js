// What every control needs: the problem, a way to change it, and the mistake to mark.

import { action } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { COEFFICIENTS, withCoefficients } from "../domain/equation.js";
import { methodsOf } from "../domain/methods.js";
import { coordinatesOf, variablesOf } from "../domain/names.js";
import { isPlane } from "../domain/survey.js";
import { isOrdinary } from "../domain/unknowns.js";
import { get, put, within } from "../session/paths.js";
import { words } from "../words.js";
import { commit } from "./edits.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Problem } from "../library/types.js"
 * @import { Path } from "../session/paths.js"
 */

/** Failures that are one field's fault. The others concern the whole problem, and are shown on the figure. */
const LOCAL = ["input", "unsupported", "limit"];

/** One description of the form. */
export class Form {
  /** Whether the error has been shown beside a field. */
  explained = false;

  /**
   * @param {import("../page.js").Page} page
   * @param {(problem: Problem) => Problem} [seen] The problem as this form shows and changes it.
   */
  constructor(page, seen = (problem) => problem) {
    this.page = page;
    this.seen = seen;
    this.problem = seen(page.session.draft.problem ?? {});
    const { error } = page.laboratory;
    this.error = page.session.error ?? (error?.code === "stopped" ? undefined : error);
    this.plane = isPlane(this.problem);
    this.ordinary = isOrdinary(this.problem);
  }

  /** The last reading of a problem with these unknowns. A mistake since then does not take it away. */
  get #reading() {
    const { typeset } = this.page.session;
    const isAlike = String(typeset?.variables.unknowns) === String(variablesOf(this.problem).unknowns);
    return isAlike ? typeset : undefined;
  }

  /** What suits a system. */
  get offers() {
    return this.#reading?.offers;
  }

  /** Whether it is a wave, transport or an eigenproblem. */
  get kind() {
    return this.#reading?.kind;
  }

  /** Whether the keys a to f could not state the problem. */
  get system() {
    return this.ordinary || variablesOf(this.problem).unknowns.length > 1 || this.offers !== undefined;
  }

  get methods() {
    return this.offers?.methods ?? methodsOf(this.problem);
  }

  /** The form of the same problem with coefficients in place of a text, unless those are not known. @returns {Form | undefined} */
  get byCoefficients() {
    const { typeset, typesetIsOld } = this.page.session;
    const mixed = COEFFICIENTS.some((key) => this.get(["equation", key]) !== undefined);
    if (this.get(["equation", "text"]) === undefined || mixed) return this;
    const found = typesetIsOld ? undefined : typeset?.coefficients;
    return found && new Form(this.page, (problem) => withCoefficients(problem, found, typeset?.symmetry));
  }

  /** The names in which points are given. */
  get coordinates() {
    return coordinatesOf(this.problem);
  }

  /** The formula at a path as it was understood, while the problem has no mistake. @param {Path} path */
  mathml(path) {
    const { typeset, typesetIsOld } = this.page.session;
    return typesetIsOld ? undefined : typeset?.formulas?.[path.join(".")];
  }

  /** @param {Path} path */
  get(path) {
    return get(this.problem, path);
  }

  /** The problem as it is now, which an edit since this description may have changed. */
  get present() {
    return this.seen(this.page.session.draft.problem ?? {});
  }

  /** @param {(problem: Problem) => Problem} change @param {import("./edits.js").Edit} [how] */
  change(change, how) {
    const { present } = this;
    commit(this.page, present, change(present), how);
  }

  /** Sets a key, or with `undefined` removes it. @type {(path: Path, value: unknown) => void} */
  put(path, value) {
    this.change((problem) => put(problem, path, value));
  }

  /** @param {string} name */
  addSlider(name) {
    this.put(["parameters", name], { value: 1, min: 0, max: 10 });
  }

  /** Whether the error is of this key, or of a part of it. @param {Path} path */
  blames(path) {
    return within(this.error?.field ?? "", path.join("."));
  }

  /** The error's message, the first time that a path which holds its field asks. @param {Path} path */
  message(path) {
    return this.error && LOCAL.includes(this.error.code) && this.blames(path) && this.explain();
  }

  /** Whether the error is that one of the unknowns has no equation yet. */
  get lacksEquation() {
    const { unknowns } = variablesOf(this.problem);
    return unknowns.length > 1 && unknowns.includes(this.error?.unknownName ?? "");
  }

  /** The error's message, unless it has been shown already. */
  explain() {
    if (this.explained || !this.error) return false;
    this.explained = true;
    // An unknown that lacks its equation is no parameter.
    const name = this.lacksEquation ? undefined : this.error.unknownName;
    const slider = () => this.addSlider(String(name));
    return h("p.mistake", { role: "alert" }, this.error.message, name && [" ", action(words.makeSlider(name), slider)]);
  }

  /**
   * A label, its controls and, below them, their mistake.
   * @type {(path: Path, label: Child, ...controls: Child[]) => import("../dom.js").Described}
   */
  row(path, label, ...controls) {
    return h(
      "div.row",
      { "data-row": path.join(".") },
      h("span.label", {}, label),
      h("div.controls", {}, controls),
      this.message(path),
    );
  }
}
