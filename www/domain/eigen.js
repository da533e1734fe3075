// A name is either the eigenvalue or a slider. These edits turn one into the other.

import { isTable, put } from "../session/paths.js";
import { meshOf, survey } from "./survey.js";

/** @import { Problem } from "../library/types.js" */

/** The name that is an eigenvalue with no table to say so. */
export const LAMBDA = "lambda";

/** @type {(problem: Problem, name: string, slider: unknown) => Problem} */
export const asSlider = (problem, name, slider) =>
  put(put(problem, ["eigen"], undefined), ["parameters", name], slider);

/** @type {(problem: Problem, name: string, table?: unknown) => Problem} */
export function asEigenvalue(problem, name, table) {
  const bare = problem.parameters?.[name] === undefined ? problem : put(problem, ["parameters", name], undefined);
  const eigen = { ...(isTable(table) ? table : {}), ...(![LAMBDA, "λ"].includes(name) && { name }) };
  return Object.keys(eigen).length > 0 ? put(bare, ["eigen"], eigen) : bare;
}

/** Whether a name that is not defined would make a sound eigenproblem. @type {(problem: Problem, name: string) => boolean} */
export function canBeEigenvalue(problem, name) {
  const isOpen = problem.time === undefined && problem.eigen === undefined && meshOf(problem) === undefined;
  return isOpen && survey(asEigenvalue(problem, name)).typeset?.kind === "eigen";
}
