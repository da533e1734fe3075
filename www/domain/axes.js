// Which keys of a domain are its coordinates.

import { entriesOf } from "../session/paths.js";

const OTHERS = ["symmetry", "polygon", "circle", "curves", "holes", "regions", "mesh"];
const LISTS = ["nodes", "triangles"];
const ANGLES = ["theta", "θ"];
/** Pairs that stand in this order, however they are typed. */
const ORDERED = ["x,y", "r,z", ...ANGLES.map((angle) => `r,${angle}`)];

/** Whether its nodes and triangles are listed. Two numbers under such a key are a range. @param {any} domain */
export const isTyped = (domain) =>
  LISTS.some((key) => Array.isArray(domain?.[key]) && (domain[key].length !== 2 || domain[key].some(Array.isArray)));

/** The keys that hold ranges, in the order of the axes. A shape has none. @param {unknown} domain */
export function axesOf(domain) {
  const others = isTyped(domain) ? [...OTHERS, ...LISTS] : OTHERS;
  const keys = entriesOf(domain).flatMap(([key, range]) =>
    key === "x" || key === "y" || (!others.includes(key) && Array.isArray(range)) ? [key] : [],
  );
  return ORDERED.includes(String(keys.toReversed())) ? keys.toReversed() : keys;
}

/** Whether it is given in r and theta. @param {unknown} domain */
export function isPolar(domain) {
  const [first, second] = axesOf(domain);
  return first === "r" && ANGLES.includes(second);
}
