// The unknowns of a system, and the keys that hold something for each of them.

import { entriesOf, isTable } from "../session/paths.js";
import { variablesOf } from "./names.js";

/** @import { Problem } from "../library/types.js" */

/** The scalars and the vectors, in their order. @param {Problem} problem */
export function wholesOf(problem) {
  const { unknowns, vectors = [] } = variablesOf(problem);
  return [...new Set(unknowns.map((name) => vectors.find((one) => [`${one}_1`, `${one}_2`].includes(name)) ?? name))];
}

/** Whether it has a time and no domain, so that its equations are ordinary ones. @param {Problem} problem */
export const isOrdinary = ({ domain, time }) => time !== undefined && entriesOf(domain).length === 0;

/** Whether a value is a table already, or a formula that could go into one. @param {unknown} value */
export const fitsTable = (value) =>
  typeof value !== "string" || (value.trim() !== "exact" && !/^[^<>!]*[^<>!=]=[^=]/.test(value));

/**
 * A key's value as a table by unknown. A bare formula is of the first, and a bare 0 of `all`.
 * @type {(value: unknown, names: string[], all: boolean) => Record<string, unknown>}
 */
export function asTable(value, names, all) {
  if (isTable(value) || value === undefined) return value ?? {};
  const owners = all && String(value).trim() === "0" ? names : names.slice(0, 1);
  return Object.fromEntries(owners.map((name) => [name, value]));
}
