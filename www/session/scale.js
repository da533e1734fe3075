// The scale of u is held while a slider moves, or the picture would hardly change. `view.cover` carries it in a link.

import { decimalsFor } from "../numbers.js";
import { get, put } from "./paths.js";
import { union } from "./recording.js";

/**
 * @import { Problem } from "../library/types.js"
 * @import { Range } from "./recording.js"
 */

/** A held scale is given up when the solution fills less of it than this. */
const LEAST_FILL = 1 / 8;
const PATH = ["view", "cover"];

/** The range that the scale covers, for a solution that spans `own`. @type {(own?: Range, held?: Range) => Range | undefined} */
export function covered(own, held) {
  const both = union(own, held);
  return own && both && own[1] - own[0] >= LEAST_FILL * (both[1] - both[0]) ? both : own;
}

/** @param {Problem} problem */
export const withoutCover = (problem) => (get(problem, PATH) === undefined ? problem : put(problem, PATH, undefined));

/**
 * Holds the scale of the solution `before` a slider moved, where that is wider than the solution's `own`.
 * @type {(problem: Problem, before?: Range, own?: Range) => Problem}
 */
export function withCover(problem, before, own) {
  const given = get(problem, PATH);
  const held = Array.isArray(given) && given.length === 2 && given.every(Number.isFinite) ? given : undefined;
  const both = covered(own, covered(before, /** @type {Range | undefined} */ (held)));
  if (!own || !both) return problem;
  const span = both[1] - both[0];
  const isWider = span > 1.001 * (own[1] - own[0]) && span > 1e-9 * Math.max(...both.map(Math.abs));
  const cover = both.map((end) => Number(end.toFixed(decimalsFor(span, 1e4))) + 0);
  return isWider && cover[0] < cover[1] ? put(problem, PATH, cover) : withoutCover(problem);
}
