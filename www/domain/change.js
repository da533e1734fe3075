// Moves a problem to another domain, and leaves no key behind that would be a mistake there.

import * as wasm from "#bindings";
import { entriesOf, get, isTable, listOf, put, rename, without } from "../session/paths.js";
import { axesOf, isPolar } from "./axes.js";
import { withFittingMethod } from "./methods.js";
import { holdsUnknown, rewritten, variablesOf } from "./names.js";
import { renamed } from "./sides.js";
import { isBox, isPlane, middleOf, SQUARE } from "./survey.js";
import { isOrdinary } from "./unknowns.js";

/** @import { Problem } from "../library/types.js" */

/** @type {(problem: Problem, path: string[], list: unknown[]) => Problem} */
const withList = (problem, path, list) => put(problem, path, list.length > 0 ? list : undefined);

/** The problem along the middle of its second axis. It has yet to leave its domain. @param {Problem} problem */
function flattened(problem) {
  const second = axesOf(problem.domain)[1] ?? "y";
  let flat = put(problem, ["method", "grid", "y"], undefined);
  for (const path of ["equation.a", "equation.b", "method.cells"].map((key) => key.split("."))) {
    flat = put(flat, path, [get(flat, path)].flat(2)[0]);
  }
  const lines = listOf(flat.interfaces).filter((line) => get(line, [second]) === undefined);
  const points = listOf(get(flat, ["output", "points"])).map((point) => listOf(point).slice(0, 1));
  flat = withList(withList(flat, ["interfaces"], lines), ["output", "points"], points);
  const middle = middleOf(problem, get(problem, ["domain", second]));
  return rewritten(flat, (text) => wasm.flatten(text, String(middle)));
}

/** A slope, which only a line has, as the flux that it makes. @type {(problem: Problem, path: (string | number)[], key: string, sign: string) => Problem} */
function asFlux(problem, path, key, sign) {
  const [slope, a] = [get(problem, [...path, key]), get(problem, ["equation", "a"])];
  if (slope === undefined) return problem;
  const flux = slope === 0 || slope === "auto" ? slope : `${sign}${a === undefined ? "" : `(${a}) * `}(${slope})`;
  return rename(put(problem, [...path, key], flux), [...path, key], key.replace("slope", "flux"));
}

/** The problem of an interval, made ready for a plane domain. @type {(problem: Problem, domain: Record<string, any>) => Problem} */
function widened(problem, domain) {
  const second = axesOf(domain)[1] ?? "y";
  const middle = middleOf(problem, domain[second]);
  const b = get(problem, ["equation", "b"]);
  const points = listOf(get(problem, ["output", "points"])).map((point) => [listOf(point)[0], middle]);
  let wide = withList(problem, ["output", "points"], points);
  wide = rewritten(wide, (text) => wasm.widen(text, second, String(middle)));
  for (const [side] of entriesOf(wide.boundary))
    wide = asFlux(wide, ["boundary", side], "slope", side === "left" ? "-" : "");
  for (const i of listOf(wide.interfaces).keys()) wide = asFlux(wide, ["interfaces", i], "slope_jump", "");
  return b === undefined || Array.isArray(b) ? wide : put(wide, ["equation", "b"], [b, 0]);
}

/**
 * Keeps the conditions of the sides that remain. If none of them fixes u, one that goes passes to all the others.
 * @type {(problem: Problem, sides: string[]) => Problem}
 */
function onSides(problem, sides) {
  const stays = (/** @type {string} */ side) => side === "all" || sides.includes(side);
  const [kept, lost] = [true, false].map((wanted) =>
    entriesOf(problem.boundary).flatMap(([side, own]) => (stays(side) === wanted ? [own].flat() : [])),
  );
  /** @param {any} one */
  const fixes = (one) =>
    get(one, ["value"]) !== undefined ||
    holdsUnknown(problem, String(isTable(one) ? (one.text ?? one.flux ?? one.total_flux) : one));
  const heir = !kept.some(fixes) && lost.find(fixes);
  const rest = renamed(problem, (side) => (stays(side) ? [side] : []));
  return heir
    ? put(rest, ["boundary", "all"], heir.text ?? (isTable(heir) ? put(heir, ["where"], undefined) : heir))
    : rest;
}

/**
 * Writes a problem's formulas in the coordinates of a new domain, axis by axis. Its own domain becomes a mere box.
 * @type {(problem: Problem, domain: Record<string, any>, count: number) => Problem}
 */
function inCoordinates(problem, domain, count) {
  const [old, fresh] = [problem, { domain }].map((one) => variablesOf(one).axes);
  // In the plane, r is the distance from the origin.
  const isRound = isPolar(domain) || domain.circle !== undefined;
  const stays = (/** @type {number} */ axis) => old[axis] === fresh[axis] || (old[axis] === "r" && isRound);
  const names = isPolar(problem.domain) && fresh[0] === "r" ? fresh : old;
  const box = Object.fromEntries(names.slice(0, count).map((name) => [name, SQUARE.x]));
  return names
    .slice(0, count)
    .reduce(
      (all, name, axis) =>
        name === fresh[axis] || stays(axis)
          ? all
          : rewritten(all, (text) => wasm.rename(text, "domain", name, fresh[axis])),
      /** @type {Problem} */ ({ ...problem, domain: box }),
    );
}

/** @param {Problem} problem */
const namedFiles = ({ domain, method }) => [domain?.mesh, method?.grid?.x, method?.grid?.y];

/**
 * @param {Problem} problem
 * @param {Record<string, any>} domain Without a symmetry, unless it needs one.
 * @param {string[]} sides Those of the new domain.
 */
export function onDomain(problem, domain, sides) {
  if (isOrdinary(problem)) return put(problem, ["domain"], domain);
  const old = problem.domain ?? {};
  const [plane, wasPlane] = [isPlane({ domain }), isPlane(problem)];
  const [range, oldRange] = [domain, old].map((one) => !isPolar(one) && one[axesOf(one)[0]]);
  const sameX = Boolean(range) && range === oldRange;
  const isAlike = (sameX && (old.r === undefined) === (domain.r === undefined)) || (domain.mesh && old.mesh);
  const symmetry = isAlike && !(plane && old.symmetry === "sphere") && old.symmetry;
  let moved = inCoordinates(wasPlane && !plane ? flattened(problem) : problem, domain, plane && wasPlane ? 2 : 1);
  if (plane && !wasPlane) moved = widened(moved, domain);
  moved = put(moved, ["domain"], symmetry ? { ...domain, symmetry } : domain);
  // Points and lines may lie outside the new domain.
  if (!sameX || !isBox(moved)) moved = without(put(moved, ["interfaces"], undefined), "output", ["points"]);
  moved = withFittingMethod(without(onSides(moved, sides), "view", ["x", "y"]));
  const needed = namedFiles(moved);
  return without(
    moved,
    "files",
    namedFiles(problem).filter((name) => typeof name === "string" && !needed.includes(name)),
  );
}

/** The problem without its domain, and without the keys that need one. @param {Problem} problem */
export function withoutDomain(problem) {
  const rest = ["domain", "boundary", "interfaces", "method"].reduce((all, key) => put(all, [key], undefined), problem);
  return without(without(rest, "files", namedFiles(problem)), "output", ["points"]);
}

/** Gives a problem one more hole or region, which a grid can't follow. @type {(problem: Problem, key: string, outline: unknown) => Problem} */
export const withOutline = (problem, key, outline) =>
  withFittingMethod(put(problem, ["domain", key], [...listOf(get(problem, ["domain", key])), outline]));
