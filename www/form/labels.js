// What the page calls the names of a document, which are the same in every language.

import { examples } from "../domain/example.js";
import { NAME, variablesOf, withName } from "../domain/names.js";
import { entriesOf, get } from "../session/paths.js";
import { language, words } from "../words.js";

/** @import { Problem } from "../library/types.js" */

const TABLES = ["parameters", "definitions"];

/** The titles and notes of the examples, by language. @type {Map<string, Set<string | undefined>>} */
const prose = new Map();

/** @param {Problem | undefined} problem */
function isExample(problem) {
  const known = prose.get(language) ?? new Set(examples().flatMap(({ title, notes }) => [title, notes]));
  prose.set(language, known);
  return known.has(problem?.title) || known.has(problem?.notes);
}

/** @type {(problem: Problem | undefined, name: string) => boolean} */
const defines = (problem, name) => TABLES.some((table) => get(problem, [table, name]) !== undefined);

/**
 * A parameter's or a definition's label. Only an example's are translated: a user's own names stay as typed.
 * @type {(problem: Problem | undefined, name: string) => string}
 */
export function labelOf(problem, name) {
  if (!Object.hasOwn(words.exampleNames, name) || !isExample(problem)) return name;
  const label = words.exampleNames[name];
  return defines(problem, label) ? name : label;
}

/** A formula with each of the problem's names as its label. @type {(problem: Problem, formula: string) => string} */
export const inLabels = (problem, formula) =>
  formula.replace(NAME, (name) => (defines(problem, name) ? labelOf(problem, name) : name));

/**
 * Makes labels the names themselves: those that a typed formula uses, and those that an edit would take away.
 * @type {(before: Problem, after: Problem, typed?: string) => Problem}
 */
export function withLabels(before, after, typed = "") {
  /** @type {string[]} */
  const used = typed.match(NAME) ?? [];
  let problem = after;
  for (const table of TABLES) {
    for (const [name] of entriesOf(get(after, [table]))) {
      const label = labelOf(before, name);
      if (label === name || (label === labelOf(after, name) && !used.includes(label))) continue;
      try {
        problem = withName(problem, table, name, label);
      } catch {
        // The label is in use for something else, so the name stays.
      }
    }
  }
  return problem;
}

/** MathML with each name as its label. @type {(problem: Problem | undefined, mathml: string) => string} */
export const labelled = (problem, mathml) =>
  mathml.replace(/<mi>([a-z]+)<\/mi>/g, (_, name) => `<mi>${labelOf(problem, name)}</mi>`);

/** One of the page's own labels, with the problem's names for u, x and y. @type {(problem: Problem, label: string) => string} */
export function inVariables(problem, label) {
  const { unknowns, axes } = variablesOf(problem);
  /** @type {Record<string, string | undefined>} */
  const names = { u: unknowns[0], x: axes[0], y: axes[1] };
  // Within a Spanish label, y is a word.
  return label.replace(/\b(d?)([ux]\b|y(?= =|$))/g, (_, d, usual) => d + (names[usual] ?? usual));
}

/** A side that Malla named, in the language now spoken. @param {string} side */
export function sideLabel(side) {
  if (Object.hasOwn(words.sides, side)) return words.sides[side];
  const [, stem, number] = side.match(/^(side|hole)(\d+)$/) ?? [];
  return stem ? words.numberedSides[stem] + number : side;
}

/** The same within a list, in lower case. @param {string} side */
export const sideInList = (side) => (sideLabel(side) === side ? side : sideLabel(side).toLowerCase());
