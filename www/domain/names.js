// The user's own names: parameters and definitions.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";

/** @import { Problem } from "../library/types.js" */

/** Finds each name in a formula. */
export const NAME = /[\p{L}_][\p{L}\d_]*/gu;

/**
 * Renames one, in the formulas that use it too. It throws if the new name would change what any of them means.
 * @type {(problem: Problem, table: string, old: string, name: string) => Problem}
 */
export const withName = (problem, table, old, name) =>
  JSON.parse(guarded(() => wasm.rename(JSON.stringify(problem), table, old, name)));
