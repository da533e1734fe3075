// The section of the method. A row is shown where its key has an effect.

import { isTyped } from "../domain/axes.js";
import { withMethod } from "../domain/methods.js";
import { isBox, meshOf } from "../domain/survey.js";
import { isTable, put, without } from "../session/paths.js";
import { files } from "./named.js";
import { eachUnknown } from "./unknowns.js";
import { cells, gridFile, sideSet } from "./widgets.js";

/**
 * @import { Form } from "./form.js"
 * @import { Section } from "./schema.js"
 */

/** The value that a key has or, failing that, had in the last solve. @type {(form: Form, key: string) => any} */
const setting = (form, key) => form.get(["method", key]) ?? form.page.session.good?.answer?.result.method[key];

/** @type {(name: string) => (form: Form) => boolean} */
const uses = (name) => (form) => (setting(form, "name") ?? "fem") === name;

/** @type {Record<string, (form: Form) => unknown>} */
const is = {
  box: (form) => isBox(form.problem),
  scalarFem: (form) => !form.system && uses("fem")(form),
  galerkin: (form) => uses("fem")(form) || uses("dg")(form),
  rectangle: (form) => form.plane && is.box(form),
  nonlinear: (form) => setting(form, "nonlinear") || form.error?.code === "no-convergence",
  /** On a rectangle, collocation is bicubic and most optimal functions have one degree. */
  ofAnyDegree: (form) =>
    (!form.plane && !uses("differences")(form)) ||
    is.galerkin(form) ||
    (uses("optimal")(form) && ["c0", "c1"].includes(setting(form, "variant"))),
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

export const VARIANTS = ["hermite-4", "hermite-1", "linear", "c0", "c1"];

/** @param {import("../library/types.js").Problem} problem */
export const treatmentsOf = (problem) => (isBox(problem) ? TREATMENTS : ["regular", "kirchhoff"]);

/** @type {Section["rows"]} */
export const METHOD = [
  { key: "method.name", choices: (form) => form.methods, adopt: withMethod },
  {
    key: "method.variant",
    choices: VARIANTS,
    when: uses("optimal"),
    adopt: (problem, variant) => without(put(problem, ["method", "variant"], variant), "method", ["degree"]),
  },
  { key: "method.local", choices: ["fem", "collocation"], when: uses("optimal") },
  { key: "method.streamline", flag: true, when: (form) => uses("optimal")(form) || is.scalarFem(form) },
  { key: "method.convection", choices: ["central", "upwind"], when: uses("differences") },
  { key: "method.overlap", when: (form) => form.plane && uses("schwarz")(form) },
  {
    key: "method.degree",
    when: is.ofAnyDegree,
    each: (form) => (isTable(form.get(["method", "degree"])) ? eachUnknown(form) : []),
  },
  { key: "method.cells", widget: cells, when: is.box },
  { key: "method.size", when: (form) => !is.box(form) && !meshOf(form.problem) && !isTyped(form.problem.domain) },
  { key: "method.refine", absent: "0" },
  { key: "method.tolerance" },
  { key: "method.shape", choices: ["triangle", "quad"], when: (form) => is.rectangle(form) && is.galerkin(form) },
  {
    key: "method.diagonal",
    choices: ["falling", "rising"],
    when: (form) => is.rectangle(form) && is.galerkin(form) && setting(form, "shape") === "triangle",
  },
  {
    key: "method.treatment",
    choices: (form) => treatmentsOf(form.problem),
    when: is.scalarFem,
  },
  { key: "method.grading", when: (form) => setting(form, "treatment") === "graded" },
  { key: "method.root", when: (form) => setting(form, "treatment") === "mapped" },
  {
    key: "method.singular",
    widget: sideSet,
    when: (form) => !["regular", "kirchhoff"].includes(setting(form, "treatment") ?? "regular"),
  },
  { key: "method.grid.x", widget: gridFile, when: is.box },
  { key: "method.grid.y", widget: gridFile, when: is.rectangle },
  files,
  { key: "method.solver", choices: ["band-cholesky", "band-ldlt", "band-lu", "sparse", "cg"] },
  { key: "method.nonlinear", choices: ["newton", "picard"], when: (form) => !form.system && is.nonlinear(form) },
  { key: "equation.guess", when: (form) => is.nonlinear(form) && !form.get(["time"]), each: eachUnknown },
  { key: "method.damping", when: (form) => setting(form, "nonlinear") === "picard" },
  { key: "method.max_iterations", when: is.nonlinear },
  { key: "method.nonlinear_tolerance", when: is.nonlinear },
];
