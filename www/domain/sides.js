// Edits that rename sides. Each side keeps its condition.

import { entriesOf, get, listOf, put } from "../session/paths.js";

/**
 * @import { Problem } from "../library/types.js"
 * @import { Path } from "../session/paths.js"
 */

/**
 * @param {Problem} problem
 * @param {(side: string) => string[]} heirs The sides that take the place of one.
 * @returns {Problem}
 */
export function renamed(problem, heirs) {
  const conditions = entriesOf(problem.boundary).flatMap(([side, own]) => heirs(side).map((heir) => [heir, own]));
  const treated = listOf(get(problem, ["method", "singular"])).flatMap((side) => heirs(String(side)));
  const changed = put(problem, ["boundary"], conditions.length > 0 ? Object.fromEntries(conditions) : undefined);
  return put(changed, ["method", "singular"], treated.length > 0 ? treated : undefined);
}

/**
 * Puts `count` sides in the place of the one at `index` among side1, side2, … or hole1, hole2, ….
 * @type {(problem: Problem, stem: string, index: number, count: number) => Problem}
 */
function spliced(problem, stem, index, count) {
  return renamed(problem, (side) => {
    const number = Number(side.match(new RegExp(`^${stem}(\\d+)$`, "i"))?.[1] ?? 0);
    if (number <= index) return [side];
    if (number > index + 1) return [`${stem}${number + count - 1}`];
    return Array.from({ length: count }, (_, k) => `${stem}${number + k}`);
  });
}

const OPPOSITE = [
  ["left", "right"],
  ["bottom", "top"],
  ["start", "end"],
];

/** The side that "periodic" joins to this one, where its name tells. @param {string} side */
export const oppositeOf = (side) => OPPOSITE.find((pair) => pair.includes(side))?.find((other) => other !== side);

/** The corners of a polygon, without a last one that repeats the first. @type {(problem: Problem, path: Path) => any[]} */
export function cornersOf(problem, path) {
  const all = listOf(get(problem, path));
  return all.length > 3 && String(all[0]) === String(all.at(-1)) ? all.slice(0, -1) : all;
}

/** Only the outer outline has numbered sides. @param {Path} path */
const isOuter = (path) => path.length === 2;

/** Cuts the side that starts at a corner in two. @type {(problem: Problem, path: Path, i: number, at: unknown) => Problem} */
export function withCorner(problem, path, i, at) {
  const changed = put(problem, path, cornersOf(problem, path).toSpliced(i + 1, 0, at));
  return isOuter(path) ? spliced(changed, "side", i, 2) : changed;
}

/** The side that ends at the corner runs on to the next. @type {(problem: Problem, path: Path, i: number) => Problem} */
export function withoutCorner(problem, path, i) {
  const changed = put(problem, path, cornersOf(problem, path).toSpliced(i, 1));
  return isOuter(path) ? spliced(changed, "side", i, 0) : changed;
}

/** The names that the user has given to curves. @type {(domain: any) => string[]} */
const curveNames = (domain) =>
  [domain, ...listOf(domain?.holes)].flatMap((outline) => listOf(outline?.curves).map((curve) => curve?.name));

/** Changes the domain, and drops the conditions of the curves that go. @type {(problem: Problem, path: Path, value: unknown) => Problem} */
export function redrawn(problem, path, value) {
  const changed = put(problem, path, value);
  const [before, after] = [curveNames(problem.domain), curveNames(changed.domain)];
  return renamed(changed, (side) => (before.includes(side) && !after.includes(side) ? [] : [side]));
}

/** Removes a hole, a region or a curve. @type {(problem: Problem, list: Path, i: number) => Problem} */
export function withoutPart(problem, list, i) {
  const changed = redrawn(problem, [...list, i], undefined);
  const stem = { "domain.holes": "hole", "domain.curves": "side" }[list.join(".")];
  return stem ? spliced(changed, stem, i, 0) : changed;
}

/** Names a curve, or with "" leaves it its number. @type {(problem: Problem, list: Path, i: number, name: string) => Problem} */
export function withCurveName(problem, list, i, name) {
  const path = [...list, i, "name"];
  const usual = isOuter(list) ? `side${i + 1}` : "";
  const [old, fresh] = [get(problem, path) ?? usual, name || usual];
  const changed = put(problem, path, name || undefined);
  const kept = curveNames(changed.domain).includes(old) ? [old] : [];
  const heir = fresh && get(problem, ["boundary", fresh]) === undefined ? [fresh] : [];
  return old === fresh ? changed : renamed(changed, (side) => (side === old ? [...kept, ...heir] : [side]));
}
