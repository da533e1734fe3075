// What a run's problem calls its variables and its fields.

import * as wasm from "#bindings";
import { asSlider } from "../domain/eigen.js";
import { meshOf, SQUARE, survey } from "../domain/survey.js";
import { guarded } from "../library/core.js";
import { get, isTable } from "../session/paths.js";

/**
 * @import { Run } from "../session/solver.js"
 * @typedef {object} Names
 * @property {string[]} axes Those of the mesh.
 * @property {string[]} unknowns
 * @property {string} time
 * @property {boolean} polar
 * @property {boolean[][]} cut Whether each end of each axis goes on for ever.
 * @property {string[]} fields What `view.field` takes. If there is only one unknown, that is the first.
 * @property {string[]} vectors What `view.vector` takes. The first is its default.
 * @property {string[]} compared The unknowns of a system that have an exact solution.
 * @property {boolean} solid Whether a vector is a displacement.
 * @property {boolean} characteristics Whether a map over x and t can have them.
 * @property {import("./views.js").Settings} usual What is shown unless `view` says otherwise.
 */

/** @type {WeakMap<Run, string>} */
const sources = new WeakMap();
/** @type {WeakMap<Run, Names>} */
const names = new WeakMap();

/** A mesh file is not read again for a figure: the box round it stands in for it. @param {Run} run */
function withoutMesh({ problem, recording, answer }) {
  if (meshOf(problem) === undefined) return problem;
  const [x, y] = [0, 1].map((axis) => recording.frames[0].bounds.map((corner) => corner[axis]));
  const symmetry = get(problem, ["domain", "symmetry"]);
  // Rounding may put the box a little beyond the axis.
  if (symmetry === "cylinder") x[0] = Math.max(0, x[0]);
  const kept = ["parameters", "definitions", "unknowns", "equation", "eigen"].map((key) => [key, get(problem, [key])]);
  const boxed = {
    ...Object.fromEntries(kept),
    domain: { x, y, symmetry },
    time: problem.time && { end: 1, initial: isTable(problem.time.initial) ? problem.time.initial : 0 },
    output: { fields: get(problem, ["output", "fields"]) },
  };
  // An eigenvalue that stood only in the conditions has gone with them.
  const eigenvalue = answer?.companions.variables.eigenvalue;
  return eigenvalue && !survey(boxed).typeset ? asSlider(boxed, eigenvalue, 1) : boxed;
}

/** The problem from which a figure takes its names and its formulas, as JSON. @param {Run} [run] */
export function sourceOf(run) {
  if (!run) return JSON.stringify({ domain: SQUARE });
  const source = sources.get(run) ?? JSON.stringify(withoutMesh(run));
  sources.set(run, source);
  return source;
}

/** @type {(run: Run) => Names} */
export function namesOf(run) {
  const found = names.get(run) ?? guarded(() => wasm.figure_names(sourceOf(run)));
  names.set(run, found);
  return found;
}

/** Whether there are several unknowns. @param {Run} run */
export const hasSeveral = (run) => namesOf(run).unknowns.length > 1;

/** Whether the equations are ordinary ones, whose one cell is not the user's. @param {Run} run */
export const isOrdinary = (run) => namesOf(run).axes[0] === "";

/** A name with its Greek as letters. @param {string} name */
export const lettered = (name) => guarded(() => wasm.lettered(name));

/** The names of the coordinates in which points are given. @param {Run} run */
export const coordinatesOf = (run) => (namesOf(run).polar ? ["r", "theta"] : namesOf(run).axes).map(lettered);

/** A position of the mesh in those coordinates. @type {(run: Run, position: number[]) => number[]} */
export const pointOf = (run, position) =>
  namesOf(run).polar ? [...guarded(() => wasm.coordinates_of(sourceOf(run), position[0], position[1]))] : position;

/** The one of some names that a view's word stands for, however it is spelt. @type {(known: string[], word?: string) => string | undefined} */
export function among(known, word) {
  const plain = (/** @type {string} */ name) => lettered(name.replaceAll(" ", ""));
  return word === undefined ? undefined : known.find((name) => plain(name) === plain(word));
}
