// Cuts a long formula into parts between which a line may break. Neither MathML nor a TeX fraction breaks by itself.

import { element, token } from "./tree.js";

/** @import { Tree } from "./tree.js" */

/** Characters that are left for the signs and brackets that stay beside an element. */
const CLINGING = 6;

/** @type {(node: Tree | undefined, signs: string) => boolean} */
const is = (node, signs) => node?.tag === "mo" && signs.includes(node.text);
const sign = (/** @type {string} */ text) => token("mo", text);

/** An estimate, in characters. @type {(node: Tree) => number} */
function widthOf(node) {
  const widths = node.children.map(widthOf);
  if (node.tag === "mfrac" || node.tag === "mtable") return Math.max(...widths) + 1;
  if (node.tag === "mo") return is(node, "\u2061\u2062") ? 0.3 : is(node, "(),|") ? 1 : 2.5;
  const own = node.text.length + (node.text.match(/[A-Zmw]/g)?.length ?? 0) / 2 + (node.tag === "msqrt" ? 2 : 0);
  return widths.reduce((sum, width) => sum + width, own);
}

/** @type {(node: Tree, most: number) => Tree[]} */
const bracketed = (node, most) =>
  node.children.length === 0 ? [node] : [sign("("), ...atomsOf(node, most), sign(")")];

/** Raises what ends in a bracket. @type {(base: Tree[], exponent: Tree) => Tree[]} */
const raised = (base, exponent) => [...base.slice(0, -1), element("msup", base[base.length - 1], exponent)];

/** A row of elements that says the same, of which none is wider than `most`. @type {(node: Tree, most: number) => Tree[]} */
function atomsOf(node, most) {
  const { tag, children } = node;
  const [first, second] = children;
  const all = (/** @type {Tree} */ one) => atomsOf(one, most);
  if (widthOf(node) <= most || children.length === 0 || tag === "msub") return [node];
  if (tag === "mfrac") return [...bracketed(first, most), sign("/"), ...bracketed(second, most)];
  if (tag === "msqrt") return raised(bracketed(first, most), token("mn", "1/2"));
  if (tag === "msup" && widthOf(second) < most - 2) return raised(atomsOf(first, most - widthOf(second)), second);
  if (tag === "msup") return [token("mi", "pow"), sign("("), ...all(first), sign(","), ...all(second), sign(")")];
  if (second?.tag === "mtable") {
    const cases = second.children.map(({ children: [value, when] }) => [...all(value), sign(","), ...all(when)]);
    return [first, ...cases.flatMap((atoms, i) => [...atoms, sign(cases[i + 1] ? ";" : "}")])];
  }
  return children.flatMap((child, i) => {
    const atoms = all(child);
    // A factor that follows a slash would seem to divide.
    const needsBrackets = child.tag === "mfrac" && atoms.length > 1 && is(children[i + 1], "\u2062⋅");
    return needsBrackets ? [sign("("), ...atoms, sign(")")] : atoms;
  });
}

/**
 * The parts of a formula, in order. Each term begins one, and a term that is too wide is cut between its factors.
 * @param {Tree} formula
 * @param {number} most The width of a part, in characters.
 */
export function partsOf(formula, most) {
  const parts = [element("mrow")];
  for (const atom of atomsOf(formula, most - CLINGING)) {
    const part = parts[parts.length - 1];
    const last = part.children.at(-1);
    const clings = !last || is(last, "\u2061") || is(atom, ")},;\u2061\u2062");
    const breaks = !clings && ((is(atom, "+−") && !is(last, "({,")) || widthOf(part) + widthOf(atom) > most);
    // A sign that begins a row would be spaced as a prefix, and a lone bracket must not stretch to its neighbours.
    const attributes = is(atom, "(){}|⌊⌋⌈⌉/") ? ' stretchy="false"' : breaks && is(atom, "+−") ? ' form="infix"' : "";
    const placed = attributes ? { ...atom, attributes } : atom;
    const opening = breaks && part.children.length > 1 && is(last, "({") ? part.children.splice(-1) : [];
    if (breaks) parts.push(element("mrow", ...opening, placed));
    else part.children.push(placed);
  }
  return parts;
}
