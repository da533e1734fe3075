// The form, as data. A new key is a line here and a label in words.js.

import { interfaces, sides } from "./conditions.js";
import { definitions, files, parameters } from "./named.js";
import { text } from "./text.js";
import { cells, convection, diffusion, evolves, gridFile, pair, points, shape, sideSet, times } from "./widgets.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Form } from "./form.js"
 * @typedef {(form: Form, path: string[], label: string) => Child} Widget
 *
 * @typedef {object} Field One row. By default it is a formula.
 * @property {string} key Its dotted path.
 * @property {string} [absent] What holds when the key is absent. By default, what the last solve used.
 * @property {string[]} [choices]
 * @property {boolean} [flag]
 * @property {Widget} [widget]
 * @property {(form: Form) => unknown} [when] A key that is present is shown regardless, so that it can be removed.
 *
 * @typedef {object} Section
 * @property {string} name
 * @property {boolean} [open]
 * @property {(Field | ((form: Form) => Child))[]} rows
 */

/** The value that a key has or, failing that, had in the last solve. @type {(form: Form, key: string) => unknown} */
const setting = (form, key) => form.get(["method", key]) ?? form.page.session.good?.answer?.result.method[key];

/** @type {Record<string, (form: Form) => unknown>} */
const is = {
  plane: (form) => form.plane,
  evolving: (form) => form.get(["time"]),
  nonlinear: (form) => setting(form, "nonlinear") || form.error?.code === "no-convergence",
  optimal: (form) => setting(form, "name") === "optimal",
  elements: (form) => (setting(form, "name") ?? "fem") === "fem",
};

const TREATMENTS = [
  "regular",
  "quarter",
  "quarter-straight",
  "slow",
  "refined",
  "special",
  "mapped",
  "graded",
  "kirchhoff",
];

/** @type {Section[]} */
export const SECTIONS = [
  { name: "parameters", open: true, rows: [parameters] },
  {
    name: "equation",
    open: true,
    rows: [
      { key: "equation.d", absent: "1", when: is.evolving },
      { key: "equation.a", widget: diffusion },
      { key: "equation.b", widget: convection },
      { key: "equation.c", absent: "0" },
      { key: "equation.f", absent: "0" },
      { key: "equation.exact" },
      definitions,
    ],
  },
  {
    name: "domain",
    open: true,
    rows: [
      { key: "domain", widget: shape },
      { key: "domain.x", widget: pair, when: () => false },
      { key: "domain.y", widget: pair, when: () => false },
      { key: "domain.symmetry", choices: ["cylinder", "sphere"], absent: "none" },
    ],
  },
  { name: "boundary", open: true, rows: [sides] },
  { name: "interfaces", rows: [interfaces] },
  {
    name: "time",
    rows: [
      { key: "time", widget: evolves },
      { key: "time.initial", when: is.evolving },
      { key: "time.start", absent: "0", when: is.evolving },
      { key: "time.end", when: is.evolving },
      { key: "time.scheme", choices: ["sdirk2", "theta"], absent: "sdirk2", when: is.evolving },
      { key: "time.theta", absent: "2/3", when: (form) => form.get(["time", "scheme"]) === "theta" },
      { key: "time.step", when: is.evolving },
      { key: "time.tolerance", absent: "1e-4", when: (form) => is.evolving(form) && !form.get(["time", "step"]) },
      { key: "time.project", flag: true, when: is.evolving },
      { key: "time.lumped", flag: true, when: is.evolving },
    ],
  },
  {
    name: "method",
    rows: [
      { key: "method.name", choices: ["fem", "collocation", "schwarz", "optimal"] },
      { key: "method.variant", choices: ["hermite-4", "hermite-1", "linear", "c0", "c1"], when: is.optimal },
      { key: "method.local", choices: ["fem", "collocation"], when: is.optimal },
      { key: "method.streamline", flag: true, when: is.optimal },
      { key: "method.overlap", when: (form) => setting(form, "name") === "schwarz" },
      { key: "method.degree" },
      { key: "method.cells", widget: cells },
      { key: "method.refine", absent: "0" },
      { key: "method.tolerance" },
      { key: "method.shape", choices: ["triangle", "quad"], when: (form) => form.plane && is.elements(form) },
      {
        key: "method.diagonal",
        choices: ["falling", "rising"],
        when: (form) => form.plane && setting(form, "shape") === "triangle",
      },
      { key: "method.treatment", choices: TREATMENTS, when: is.elements },
      { key: "method.grading", when: (form) => setting(form, "treatment") === "graded" },
      { key: "method.root", when: (form) => setting(form, "treatment") === "mapped" },
      {
        key: "method.singular",
        widget: sideSet,
        when: (form) => (setting(form, "treatment") ?? "regular") !== "regular",
      },
      { key: "method.grid.x", widget: gridFile },
      { key: "method.grid.y", widget: gridFile, when: is.plane },
      files,
      { key: "method.solver", choices: ["band-cholesky", "band-ldlt", "band-lu"] },
      { key: "method.nonlinear", choices: ["newton", "picard"], when: is.nonlinear },
      { key: "equation.guess", when: (form) => is.nonlinear(form) && !is.evolving(form) },
      { key: "method.damping", when: (form) => setting(form, "nonlinear") === "picard" },
      { key: "method.max_iterations", when: is.nonlinear },
      { key: "method.nonlinear_tolerance", when: is.nonlinear },
    ],
  },
  {
    name: "output",
    rows: [
      { key: "output.points", widget: points },
      { key: "output.times", widget: times, when: is.evolving },
      { key: "output.samples", absent: "21", when: (form) => form.get(["equation", "exact"]) },
      { key: "view.range", widget: pair },
    ],
  },
  { name: "text", rows: [text] },
];
