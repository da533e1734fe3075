// What can be told of a problem without solving it: its sides, its corners and its typeset form.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";
import { rounded } from "../numbers.js";
import { get, listOf } from "../session/paths.js";
import { axesOf, isPolar } from "./axes.js";

/**
 * @import { Problem } from "../library/types.js"
 * @typedef {object} Typeset
 * @property {string} equation
 * @property {Statement[]} conditions
 * @property {Record<string, unknown>} [coefficients]
 * @property {Source} [source]
 * @property {string[]} [unused] The parameters that the problem makes no use of.
 * @property {string} flux What `flux(side)` integrates.
 * @property {string[]} [with_flux] The paths of the values that are made of it.
 * @property {string} [symmetry] The one that the equation's text spells out.
 * @property {Record<string, string>} [formulas] Values, fields, the event and conditions in text, by their paths.
 * @property {import("../library/types.js").Variables} variables
 * @property {"wave" | "transport" | "eigen"} [kind]
 * @property {Offers} [offers] They are there if the problem is a system.
 *
 * @typedef {{ methods: string[], initial: string[] }} Offers The methods that take it, and the keys of its initial data.
 * @typedef {{ formula?: string, mathml?: string }} Source The f of `auto`, unless it can't be written out.
 * @typedef {{ label: string, sides: string[], mathml: string }} Statement
 * @typedef {{ sides?: string[], typeset?: Typeset }} Survey A part that a mistake hides is absent.
 */

export const SQUARE = { x: [0, 1], y: [0, 1] };

/** @param {Problem | undefined} problem */
export const isPlane = (problem) => axesOf(problem?.domain).length !== 1;

/** Whether the domain is an interval or a plain rectangle, on which a mesh is a grid. @param {Problem} problem */
export const isBox = ({ domain }) =>
  axesOf(domain).length > 0 && !isPolar(domain) && !domain.holes?.length && !domain.regions?.length;

/** The name of the mesh file, if the domain is one. @type {(problem?: Problem) => string | undefined} */
export const meshOf = (problem) => get(problem, ["domain", "mesh"]);

/**
 * Reads the first of some problems that has no mistake. The solve meets any mistake too, and reports it.
 * @template T
 * @param {(text: string) => T} read
 * @param {Problem[]} problems
 */
function attempt(read, ...problems) {
  for (const problem of problems) {
    try {
      return guarded(() => read(JSON.stringify(problem)));
    } catch {}
  }
  return undefined;
}

/** The sides, in the order of their indices, whatever is wrong outside the domain. @param {Problem} problem */
export function sidesOf(problem) {
  const { parameters, definitions, domain, files } = problem;
  const bare = { parameters, domain, files };
  return attempt(wasm.side_names, bare, { ...bare, definitions }, problem);
}

/** @type {(problem: Problem) => Survey} */
export const survey = (problem) => ({ sides: sidesOf(problem), typeset: attempt(wasm.typeset, problem) });

/**
 * Points whose coordinates may be formulas, as numbers.
 * @type {(problem: Problem, points: any[]) => number[][] | undefined}
 */
export function evaluated({ parameters, definitions }, points) {
  if (points.every((point) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite)))
    return points;
  const bare = { parameters, domain: SQUARE, output: { points } };
  const flat = attempt(wasm.read_points, bare, { ...bare, definitions });
  return flat?.length === 2 * points.length ? points.map((_, i) => [flat[2 * i], flat[2 * i + 1]]) : undefined;
}

/** The middle of a range. Where it has none, an end that is a number. @type {(problem: Problem, range: unknown) => number} */
export function middleOf(problem, range) {
  const [from, to] = evaluated(problem, [range])?.[0] ?? [];
  return from === undefined ? (listOf(range).find(Number.isFinite) ?? 0) : rounded((from + to) / 2, 12);
}
