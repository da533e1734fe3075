// The conditions that books have names for, written in a problem's own terms.

import { get } from "../session/paths.js";
import { factor } from "./equation.js";
import { unknownOf, variablesOf } from "./names.js";
import { wholesOf } from "./unknowns.js";

/**
 * @import { Problem } from "../library/types.js"
 * @typedef {object} Terms
 * @property {string} u
 * @property {string} inflow What is conducted in through a side.
 * @property {(names: string[], number: number) => string} own The first of some names that the problem has, or a number.
 */

const AMBIENT = ["T_inf", "Tinf", "T_a", "Ta"];

/** @type {Record<string, (terms: Terms) => string>} */
const USUAL = {
  dirichlet: ({ u }) => `${u} = 0`,
  insulated: ({ u }) => `d${u}/dn = 0`,
  neumann: ({ inflow }) => `${inflow} = 1`,
  robin: ({ u, inflow, own }) => `-${inflow} = ${own(["h"], 10)} (${u} - ${own(AMBIENT, 20)})`,
  radiation: ({ u, inflow, own }) =>
    `-${inflow} = ${own(["epsilon"], 0.8)} * 5.67e-8 (${u}^4 - ${own(["T_sur", "Tsur"], 300)}^4)`,
};

/** Beside a vector, p is its pressure, which takes no condition of its own. @param {Problem} problem */
function subjectsOf(problem) {
  const hasVector = Boolean(variablesOf(problem).vectors?.length);
  return wholesOf(problem).filter((name) => !(hasVector && name.toLowerCase() === "p"));
}

/** Those of `USUAL` that suit a problem. The others are of one conductivity. @type {(system: boolean) => string[]} */
export const usualNames = (system) => (system ? ["dirichlet", "insulated"] : Object.keys(USUAL));

/**
 * @param {Problem} problem
 * @param {string} name One of `USUAL`.
 * @param {Record<string, unknown>} [coefficients] Those of its equation, where they are known.
 */
export function usualCondition(problem, name, coefficients = {}) {
  const u = unknownOf(problem);
  const has = (/** @type {string} */ one) =>
    (get(problem, ["parameters", one]) ?? get(problem, ["definitions", one])) !== undefined;
  // An equation that was divided by its conductivity or by its capacity has lost k, which the side still needs.
  const isDivided = coefficients.a === undefined || (problem.time && coefficients.d === undefined);
  const a = isDivided && has("k") && !Array.isArray(coefficients.a) ? "k" : coefficients.a;
  const inflow = Array.isArray(a) ? `dot(${factor(a)}grad(${u}), normal)` : `${factor(a)}d${u}/dn`;
  /** @type {Terms["own"]} */
  const own = (names, number) => names.find(has) ?? String(number);
  return subjectsOf(problem)
    .map((subject) => USUAL[name]({ u: subject, inflow, own }))
    .join(", ");
}
