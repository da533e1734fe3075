// Moves a problem to another domain, and leaves no key behind that would be a mistake there.

import { entriesOf, get, isTable, listOf, put, rename, without } from "../session/paths.js";
import { withFittingMethod } from "./methods.js";
import { renamed } from "./sides.js";
import { isBox, isPlane } from "./survey.js";

/** @import { Problem } from "../library/types.js" */

/** @type {(problem: Problem, path: string[], list: unknown[]) => Problem} */
const withList = (problem, path, list) => put(problem, path, list.length > 0 ? list : undefined);

/** Formulas as they read along a line of constant y. @type {(value: any, y: number) => any} */
function along(value, y) {
  if (Array.isArray(value)) return value.map((one) => along(one, y));
  if (isTable(value)) return Object.fromEntries(entriesOf(value).map(([key, one]) => [key, along(one, y)]));
  if (typeof value !== "string") return value;
  return value
    .replace(/\bu_y\b/g, "(0)")
    .replace(/(?<![\p{L}_]\d*)(x?)y(?![\p{L}\d_])/gu, (_, x) => `${x && "x "}(${y})`);
}

/** @type {(problem: Problem, y: number) => Problem} */
function flattened(problem, y) {
  let flat = put(problem, ["method", "grid", "y"], undefined);
  for (const path of ["equation.a", "equation.b", "method.cells"].map((key) => key.split("."))) {
    flat = put(flat, path, [get(flat, path)].flat(2)[0]);
  }
  const lines = listOf(flat.interfaces).filter((line) => get(line, ["y"]) === undefined);
  const points = listOf(get(flat, ["output", "points"])).map((point) => listOf(point).slice(0, 1));
  flat = withList(withList(flat, ["interfaces"], lines), ["output", "points"], points);
  const tables = ["definitions", "equation", "boundary", "interfaces", "time"];
  return tables.reduce((all, key) => put(all, [key], along(all[key], y)), flat);
}

/** A slope, which only a line has, as the flux that it makes. @type {(problem: Problem, path: (string | number)[], key: string, sign: string) => Problem} */
function asFlux(problem, path, key, sign) {
  const [slope, a] = [get(problem, [...path, key]), get(problem, ["equation", "a"])];
  if (slope === undefined) return problem;
  const flux = slope === 0 || slope === "auto" ? slope : `${sign}${a === undefined ? "" : `(${a}) * `}(${slope})`;
  return rename(put(problem, [...path, key], flux), [...path, key], key.replace("slope", "flux"));
}

/** @param {Problem} problem */
function widened(problem) {
  const b = get(problem, ["equation", "b"]);
  const points = listOf(get(problem, ["output", "points"])).map((point) => [listOf(point)[0], 0.5]);
  let wide = withList(problem, ["output", "points"], points);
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
    entriesOf(problem.boundary).flatMap(([side, own]) => (stays(side) === wanted ? [own].flat().filter(isTable) : [])),
  );
  const fixes = (/** @type {Record<string, unknown>} */ { value, flux, total_flux }) =>
    value !== undefined || /\bu\b/.test(`${flux} ${total_flux}`);
  const heir = !kept.some(fixes) && lost.find(fixes);
  const rest = renamed(problem, (side) => (stays(side) ? [side] : []));
  return heir ? put(rest, ["boundary", "all"], put(heir, ["where"], undefined)) : rest;
}

/** @param {Problem} problem */
const namedFiles = ({ domain, method }) => [domain?.mesh, method?.grid?.x, method?.grid?.y];

/**
 * @param {Problem} problem
 * @param {Record<string, any>} domain Without a symmetry.
 * @param {string[]} sides Those of the new domain.
 */
export function onDomain(problem, domain, sides) {
  const old = problem.domain ?? {};
  const [plane, sameX] = [isPlane({ domain }), Boolean(domain.x) && domain.x === old.x];
  const symmetry = (sameX || (domain.mesh && old.mesh)) && !(plane && old.symmetry === "sphere") && old.symmetry;
  let moved = put(problem, ["domain"], symmetry ? { ...domain, symmetry } : domain);
  const [low, high] = listOf(old.y).map(Number);
  if (plane !== isPlane(problem)) moved = plane ? widened(moved) : flattened(moved, (low + high) / 2 || 0);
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

/** Gives a problem one more hole or region, which a grid can't follow. @type {(problem: Problem, key: string, outline: unknown) => Problem} */
export const withOutline = (problem, key, outline) =>
  withFittingMethod(put(problem, ["domain", key], [...listOf(get(problem, ["domain", key])), outline]));
