// Domains to start from.

import { rounded } from "../numbers.js";
import { listOf } from "../session/paths.js";
import { axesOf, isPolar, isTyped } from "./axes.js";
import { evaluated, SQUARE } from "./survey.js";

/** @import { Problem } from "../library/types.js" */

/** @type {(...coordinates: number[]) => number[][]} */
const pairs = (...all) => all.flatMap((x, i) => (i % 2 === 0 ? [[x, all[i + 1]]] : []));

const L = pairs(0, 0, 1, 0, 1, 1, -1, 1, -1, -1, 0, -1);
const DISK = { circle: { center: [0, 0], radius: 1 } };

/** The kinds of outline, each as made about a point with a radius. @type {Record<string, (x: number, y: number, r: number) => object>} */
const OUTLINES = {
  circle: (x, y, r) => ({ circle: { center: [x, y], radius: r } }),
  rectangle: (x, y, r) => ({ x: [x - r, x + r], y: [y - r, y + r] }),
  polygon: (x, y, r) => ({ polygon: pairs(x - r, y - r, x + r, y - r, x, y + r) }),
  curves: (x, y, r) => ({ curves: [{ x: `${x} + ${r} cos(s)`, y: `${y} + ${r / 2} sin(s)`, s: [0, "2pi"] }] }),
};
export const OUTLINE_KINDS = Object.keys(OUTLINES);

/** @type {(kind: string, place: number[]) => object} */
export function outline(kind, place) {
  const [x, y, r] = place.map((value) => rounded(value, 6));
  const tidy = (/** @type {string} */ _, /** @type {unknown} */ one) =>
    typeof one === "number" ? rounded(one, 9) : one;
  return JSON.parse(JSON.stringify(OUTLINES[kind](x, y, r), tidy));
}

/** @type {(outline: any) => string} */
export const outlineKind = (one) =>
  ["polygon", "circle", "curves", "mesh"].find((key) => one?.[key] !== undefined) ??
  (isTyped(one) ? "nodes" : "rectangle");

/** The middle of an outline and half of its least width, where those are plain. @type {(problem: Problem, outline: any) => number[] | undefined} */
export function placeOf(problem, one) {
  if (one?.circle) {
    const [centre, radius] = evaluated(problem, [one.circle.center ?? [0, 0], [one.circle.radius, 0]]) ?? [];
    return centre && [...centre, radius[0]];
  }
  if (isPolar(one)) return evaluated(problem, [one.r])?.map(([, radius]) => [0, 0, radius])[0];
  const [first, second] = axesOf(one).map((axis) => one[axis]);
  const corners = evaluated(problem, first ? [0, 1].map((end) => [first[end], second?.[end]]) : listOf(one?.polygon));
  if (!corners?.length) return undefined;
  const [[left, right], [bottom, top]] = boundsOf(corners);
  return [(left + right) / 2, (bottom + top) / 2, Math.min(right - left, top - bottom) / 2];
}

/** The ranges of x and y. @param {number[][]} points */
export const boundsOf = (points) =>
  [0, 1].map((axis) => [Math.min, Math.max].map((end) => end(...points.map((point) => point[axis]))));

/** The name and the range of each axis that a box can take over. @type {(domain: any) => [string, any][]} */
const rangesOf = (domain) =>
  axesOf(domain)
    .slice(0, isPolar(domain) ? 1 : 2)
    .map((axis) => [axis, domain[axis]]);

/** The range of a radius: the first of the domain, unless that starts below 0. @param {any} domain */
function radiiOf(domain) {
  const range = rangesOf(domain)[0]?.[1];
  return !range || /^[-−]/.test(String(range[0])) ? SQUARE.x : range;
}

/** @type {(domain: any, hollow: boolean) => unknown[]} */
function polarRadii(domain, hollow) {
  const [inner, outer] = domain?.r ? radiiOf(domain) : [0, 1];
  return [hollow ? inner || (typeof outer === "number" ? outer / 2 : `(${outer})/2`) : 0, outer];
}

/** Each is made from the problem whose domain it replaces. @type {Record<string, (problem: Problem) => Record<string, any>>} */
export const READY = {
  interval({ domain }) {
    const [[name, range] = ["x", SQUARE.x]] = rangesOf(domain);
    const isRound = isPolar(domain) || kindOf(domain) === "rz";
    return { [name]: range, ...(isRound && { symmetry: "cylinder" }) };
  },
  rectangle({ domain }) {
    const [[first, x] = ["x", SQUARE.x], [second, y] = ["y", SQUARE.y]] = rangesOf(domain);
    return first === "r" || first === second ? { x, y } : { [first]: x, [second]: y };
  },
  L: () => ({ polygon: L }),
  disk: () => DISK,
  ring: () => ({ ...DISK, holes: [outline("circle", [0, 0, 0.4])] }),
  plate(problem) {
    const plate = READY.rectangle(problem);
    const [x, y, r] = placeOf(problem, plate) ?? [0.5, 0.5, 0.5];
    return { ...plate, holes: [outline("circle", [x, y, 0.4 * r])] };
  },
  rz: ({ domain }) => ({ r: radiiOf(domain), z: rangesOf(domain)[1]?.[1] ?? SQUARE.y }),
  "polar-disk": ({ domain }) => ({ r: polarRadii(domain, false), theta: [0, "2pi"] }),
  "polar-ring": ({ domain }) => ({ r: polarRadii(domain, true), theta: [0, "2pi"] }),
  sector: ({ domain }) => ({ r: polarRadii(domain, Boolean(domain?.r?.[0])), theta: [0, "pi/2"] }),
  polygon: () => ({ polygon: pairs(0, 0, 1, 0, 1.2, 0.7, 0.5, 1.1, -0.2, 0.7) }),
  curves: () => ({
    curves: [
      { name: "base", x: "s", y: 0, s: [-1, 1] },
      { name: "arch", x: "cos(s)", y: "0.8 sin(s)", s: [0, "pi"] },
    ],
  }),
  nodes: () => ({
    nodes: pairs(0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5),
    triangles: [1, 2, 3, 4].map((node) => [node, (node % 4) + 1, 5]),
  }),
};

/** The name in `READY` that fits a domain best, or "mesh". @type {(domain: any) => string} */
export function kindOf(domain) {
  const [kind, holed] = [outlineKind(domain), listOf(domain?.holes).length > 0];
  if (kind === "circle") return holed ? "ring" : "disk";
  if (kind === "polygon") return String(domain.polygon) === String(L) ? "L" : kind;
  if (kind !== "rectangle") return kind;
  const axes = axesOf(domain);
  if (isPolar(domain)) {
    const [from, to] = evaluated({}, [domain[axes[1]]])?.[0] ?? [];
    return Math.abs(to - from - 2 * Math.PI) < 1e-3
      ? Number(domain.r[0]) === 0
        ? "polar-disk"
        : "polar-ring"
      : "sector";
  }
  if (String(axes) === "r,z" && domain.symmetry !== "none") return "rz";
  return axes.length === 0 ? "" : axes.length === 1 ? "interval" : holed ? "plate" : kind;
}
