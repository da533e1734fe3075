// The user's own names: those of the variables, and parameters, definitions, values and fields.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";

/** @import { Problem, Variables } from "../library/types.js" */

/** Finds each name in a formula. */
export const NAME = /[\p{L}_][\p{L}\d_]*/gu;

/**
 * Renames one, in the formulas that use it too. It throws if the new name would change what any of them means.
 * @type {(problem: Problem, table: string, old: string, name: string) => Problem}
 */
export const withName = (problem, table, old, name) =>
  JSON.parse(guarded(() => wasm.rename(JSON.stringify(problem), table, old, name)));

/**
 * Asks the core about a problem, without its files, which may be large. One that no document can hold gets the
 * `fallback`, and the solve says why.
 * @type {<T>(problem: Problem, question: (text: string) => T, fallback: T) => T}
 */
function ask({ files: _, ...problem }, question, fallback) {
  try {
    return guarded(() => question(JSON.stringify(problem)));
  } catch {
    return fallback;
  }
}

/** Has the core rewrite a problem's formulas, if it can. @type {(problem: Problem, edit: (text: string) => string) => Problem} */
export function rewritten(problem, edit) {
  const changed = ask(problem, (text) => JSON.parse(edit(text)), problem);
  return problem.files === undefined ? changed : { ...changed, files: problem.files };
}

/** @type {Variables} */
const USUAL = { axes: ["x", "y"], unknowns: ["u"], polar: false, transient: false, time: "t" };
/** @type {WeakMap<Problem, Variables>} */
const known = new WeakMap();

/** The names of the coordinates and the unknown, whatever mistakes the problem has. @param {Problem} problem */
export function variablesOf(problem) {
  const found = known.get(problem) ?? ask(problem, (text) => JSON.parse(wasm.variables(text)), USUAL);
  if (problem instanceof Object) known.set(problem, found);
  return /** @type {Variables} */ (found);
}

/** @param {Problem} problem */
export const unknownOf = (problem) => variablesOf(problem).unknowns[0];

/** The names in which points are given. @param {Problem} problem */
export function coordinatesOf(problem) {
  const { polar, axes } = variablesOf(problem);
  return polar ? ["r", "theta"] : axes;
}

/** `stem`, with a number if that is needed for it to mean nothing yet. @type {(problem: Problem, stem: string) => string} */
export const freeName = (problem, stem) => ask(problem, (text) => wasm.free_name(text, stem), stem);

/** Whether the unknown itself is in a formula, and not only its derivatives. @type {(problem: Problem, formula: string) => boolean} */
export const holdsUnknown = (problem, formula) => ask(problem, (text) => wasm.holds_unknown(text, formula), false);
