// Making a problem steady, and letting it evolve again as it did.

import { get, put } from "../session/paths.js";

/** @import { Problem } from "../library/types.js" */

/** The keys that a steady problem may not have. */
const PATHS = [["time"], ["output", "times"], ["equation", "d"]];

/** @type {(from: Problem, to: Problem, paths: string[][]) => Problem} */
const copied = (from, to, paths) =>
  paths.reduce((all, path) => (get(from, path) === get(all, path) ? all : put(all, path, get(from, path))), to);

/** Those keys alone. @param {Problem} problem */
export const timeKeysOf = (problem) => copied(problem, {}, PATHS);

/** @param {Problem} problem */
export const steady = (problem) => copied({}, problem, PATHS);

/** @type {(problem: Problem, earlier?: Problem) => Problem} */
export function evolving(problem, earlier = { time: { end: 1, initial: 0 } }) {
  // An equation that is written out has its own factor of u_t.
  const fits = (/** @type {string[]} */ path) => path[0] !== "equation" || !get(problem, ["equation", "text"]);
  const missing = PATHS.filter((path) => fits(path) && get(problem, path) === undefined);
  return copied(earlier, problem, missing);
}
