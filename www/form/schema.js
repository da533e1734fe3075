// The form, as data. A new key is a line here and a label in words/keys.js.

import { axesOf, isPolar } from "../domain/axes.js";
import { schemesOf, withScheme } from "../domain/methods.js";
import { words } from "../words.js";
import { interfaces, sides } from "./conditions.js";
import { eigenName, eigenRemoval, eigenvalueOf } from "./eigen.js";
import { coefficientSwitch, equationText, ofCoefficients } from "./equation.js";
import { inVariables } from "./labels.js";
import { METHOD } from "./method.js";
import { definitions, fields, parameters } from "./named.js";
import { outlines, shape } from "./shapes.js";
import { STUDY } from "./study.js";
import { text } from "./text.js";
import { eachStart, eachUnknown } from "./unknowns.js";
import { convection, diffusion, evolves, pair, points, times } from "./widgets.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Problem } from "../library/types.js"
 * @import { Form } from "./form.js"
 * @typedef {(form: Form, path: string[], label: string) => Child} Widget
 *
 * @typedef {object} Field One row. By default it is a formula.
 * @property {string} key Its dotted path.
 * @property {string} [absent] What holds when the key is absent. By default, what the last solve used.
 * @property {(form: Form) => string | undefined} [hint] What the empty field says, if that depends on the problem.
 * @property {string[] | ((form: Form) => string[])} [choices]
 * @property {(problem: Problem, choice: string | undefined) => Problem} [adopt] For a choice that bears on other keys.
 * @property {(form: Form) => string[]} [each] The unknowns that get a row each, if there are several.
 * @property {boolean} [flag]
 * @property {Widget} [widget]
 * @property {(form: Form) => unknown} [when] A key that is present is shown regardless, so that it can be removed.
 * @property {(form: Form) => unknown} [only] The same, for a key that has no effect otherwise.
 * @property {(form: Form) => Form | undefined} [through] Another form for this row, which is hidden without one.
 *
 * @typedef {object} Section
 * @property {string} name
 * @property {boolean} [open]
 * @property {(form: Form) => boolean} [when]
 * @property {(Field | ((form: Form) => Child))[]} rows
 */

/** @param {Form} form */
const evolving = (form) => form.get(["time"]);

/** @param {Form} form */
const anEvent = (form) => inVariables(form.problem, words.keys["time.until"][1]);

/** With no domain, a section is shown only so that it can be emptied. @type {(name: string) => (form: Form) => boolean} */
const inSpace = (name) => (form) => !form.ordinary || form.get([name]) !== undefined;

/** @type {Section[]} */
export const SECTIONS = [
  { name: "study", open: true, rows: STUDY, when: (form) => form.page.laboratory.name === "study" },
  {
    name: "equation",
    open: true,
    rows: [
      equationText,
      coefficientSwitch,
      { key: "equation.d", absent: "1", when: evolving, through: ofCoefficients },
      { key: "equation.a", widget: diffusion, through: ofCoefficients },
      { key: "equation.b", widget: convection, through: ofCoefficients },
      { key: "equation.c", absent: "0", through: ofCoefficients },
      { key: "equation.f", absent: "0", through: ofCoefficients },
      { key: "equation.exact", each: eachUnknown, when: (form) => form.kind !== "eigen" },
      definitions,
    ],
  },
  {
    name: "eigen",
    open: true,
    rows: [
      { key: "eigen.count", absent: "6" },
      { key: "eigen.near" },
      { key: "eigen.name", widget: eigenName },
      eigenRemoval,
    ],
    when: (form) => eigenvalueOf(form) !== undefined,
  },
  { name: "parameters", open: true, rows: [parameters] },
  {
    name: "domain",
    open: true,
    rows: [
      { key: "domain", widget: shape },
      outlines,
      {
        key: "domain.symmetry",
        choices: (form) => (form.plane ? ["cylinder"] : ["cylinder", "sphere"]),
        absent: "none",
        when: (form) =>
          !form.ordinary && !isPolar(form.problem.domain) && String(axesOf(form.problem.domain)) !== "r,z",
      },
    ],
  },
  { name: "boundary", open: true, rows: [sides], when: inSpace("boundary") },
  { name: "interfaces", rows: [interfaces], when: inSpace("interfaces") },
  {
    name: "time",
    rows: [
      { key: "time", widget: evolves },
      { key: "time.initial", when: evolving, each: eachStart },
      { key: "time.start", absent: "0", when: evolving },
      { key: "time.until", when: evolving, hint: anEvent },
      {
        key: "time.end",
        when: evolving,
        hint: (form) => (form.get(["time", "until"]) ? words.endsAtEvent : undefined),
      },
      { key: "time.scheme", choices: (form) => schemesOf(form.problem, form.kind), adopt: withScheme, when: evolving },
      { key: "time.theta", absent: "2/3", when: (form) => form.get(["time", "scheme"]) === "theta" },
      { key: "time.step", when: evolving },
      { key: "time.tolerance", absent: "1e-4", when: (form) => evolving(form) && !form.get(["time", "step"]) },
      { key: "time.project", flag: true, when: evolving },
      { key: "time.lumped", flag: true, when: (form) => evolving(form) && !form.system },
    ],
  },
  { name: "method", rows: METHOD, when: inSpace("method") },
  {
    name: "output",
    rows: [
      fields,
      { key: "output.points", widget: points, when: (form) => !form.ordinary },
      { key: "output.times", widget: times, when: evolving },
      { key: "output.samples", absent: "21", when: (form) => form.get(["equation", "exact"]) },
      { key: "view.range", widget: pair },
    ],
  },
  { name: "text", rows: [text] },
];
