// Whether a problem asks for more work than a reader's device should do unasked.

import { isPlane } from "../domain/survey.js";
import { get, listOf } from "./paths.js";

/** @import { Problem } from "../library/types.js" */

const MOST_UNKNOWNS = 100_000;
/** Unknowns times time steps. */
const MOST_WORK = 10_000_000;

/**
 * It goes by the plain numbers of `method` and `time`. What they do not tell is caught by the clock in pool.js.
 * @param {Problem} problem
 */
export function isCostly(problem) {
  /** @type {(value: unknown, absent: number) => number} */
  const number = (value, absent) => Number(value) || absent;
  const [method, time] = ["method", "time"].map(
    (table) => (/** @type {string} */ key, /** @type {number} */ absent) => number(get(problem, [table, key]), absent),
  );
  const cells = get(problem, ["method", "cells"]);
  const alongCell = method("degree", 2) * 2 ** method("refine", 0);
  const along = (/** @type {number} */ axis) => alongCell * number(listOf(cells)[axis] ?? cells, 1);
  const unknowns = along(0) * (isPlane(problem) ? along(1) : 1);
  const steps = (time("end", 0) - time("start", 0)) / time("step", Number.POSITIVE_INFINITY);
  return unknowns > MOST_UNKNOWNS || unknowns * steps > MOST_WORK;
}
