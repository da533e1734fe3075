// The equation in its two forms: as text, and by its coefficients.

import * as wasm from "#bindings";
import { get, put, without } from "../session/paths.js";
import { rewritten, unknownOf } from "./names.js";
import { isPlane } from "./survey.js";

/** @import { Problem } from "../library/types.js" */

export const COEFFICIENTS = ["d", "a", "b", "c", "f"];

/** @type {(value: unknown) => string} */
const spelt = (value) => (Array.isArray(value) ? `[${value.map(spelt).join(", ")}]` : String(value).trim());

/** A coefficient in front of something. @param {unknown} value */
export function factor(value = 1) {
  const text = spelt(value);
  if (text === "1") return "";
  return Array.isArray(value) || /^[\p{L}\d_.]+$/u.test(text) ? `${text} ` : `(${text}) `;
}

/** Whether a formula is a condition, which would not hold together after an = sign. @type {(text: string) => boolean} */
function compares(text) {
  const outer = text.replace(/\([^()]*\)/g, "");
  return outer === text ? /[<>=≤≥≠&]|\b(and|or|not)\b/i.test(text) : compares(outer);
}

/** The text that says the same as the coefficients. @param {Problem} problem */
export function textOf(problem) {
  const [d, a, b, c, f = 0] = COEFFICIENTS.map((key) => get(problem, ["equation", key]) ?? undefined);
  const u = unknownOf(problem);
  const primes = !isPlane(problem) && !get(problem, ["domain", "symmetry"]);
  const div = (/** @type {string} */ inside) => (primes ? `(${inside})'` : `div(${inside})`);
  const has = (/** @type {unknown} */ value) => [value ?? 0].flat().some((part) => spelt(part) !== "0");
  const diffusion = factor(a)
    ? div(factor(a) + (primes ? `${u}'` : `grad(${u})`))
    : primes
      ? `${u}''`
      : `laplacian(${u})`;
  const terms = [problem.time ? `${factor(d)}${u}_t - ` : "-", diffusion];
  if (has(b)) terms.push(` + ${div(`${factor(b)}${u}`)}`);
  if (has(c)) terms.push(` + ${factor(c)}${u}`);
  return `${terms.join("")} = ${compares(spelt(f)) ? `(${spelt(f)})` : spelt(f)}`;
}

/** The text of each equation. @param {Problem} problem */
export function linesOf(problem) {
  const lines = [get(problem, ["equation", "text"]) ?? textOf(problem)].flat();
  return lines.length > 0
    ? lines.map((line) => (typeof line === "object" ? JSON.stringify(line) : String(line)))
    : [""];
}

/**
 * The problem with these equations. Its conditions and other formulas take their names for the variables.
 * @type {(problem: Problem, lines: string[]) => Problem}
 */
export function withLines(problem, lines) {
  const followed = rewritten(problem, (document) => wasm.with_equations(document, lines));
  return without(put(followed, ["equation", "text"], lines.length === 1 ? lines[0] : lines), "equation", COEFFICIENTS);
}

/**
 * Puts in place of a problem's text the coefficients that were found from it, and says outright what else it told.
 * @type {(problem: Problem, coefficients: Record<string, unknown>, symmetry?: string) => Problem}
 */
export function withCoefficients(problem, coefficients, symmetry) {
  const unknown = unknownOf(problem);
  const named = unknown === "u" ? problem : { unknowns: { [unknown]: "scalar" }, ...problem };
  const placed = symmetry ? put(named, ["domain", "symmetry"], symmetry) : named;
  return put({ ...placed, equation: { ...coefficients, ...problem.equation } }, ["equation", "text"], undefined);
}
