// An example's method, title and notes are of its own equation and domain. They give way when those are replaced.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";
import { fromLink } from "../library/documents.js";
import { entriesOf, get, listOf, without } from "../session/paths.js";
import { language, speak } from "../words.js";
import { isPolar } from "./axes.js";
import { textOf } from "./equation.js";
import { outlineKind } from "./ready.js";
import { isPlane, meshOf } from "./survey.js";

/**
 * @import { Problem } from "../library/types.js"
 * @typedef {{ id: string, group: string, title: string, notes: string }} Example
 */

/** The keys of `time` that say how it is stepped. */
const STEPPING = ["scheme", "theta", "step", "tolerance", "project", "lumped"];

/** In the language now spoken. */
export const examples = () => /** @type {Example[]} */ (guarded(wasm.examples));

/** @type {(one: unknown, other: unknown) => boolean} */
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** Every example, in both languages. @type {Problem[] | undefined} */
let documents;

/** The example that a problem began as, if its title, its notes or its equation and method still tell. @param {Problem} problem */
function originOf(problem) {
  const spoken = language;
  documents ??= ["en", "es"].flatMap((code) => {
    speak(code);
    return examples().map(({ id }) => fromLink(`#example=${id}`));
  });
  speak(spoken);
  const marks = [["notes"], ["title"], ["equation", "method"]];
  /** @type {(example: Problem, key: string) => boolean} */
  const agrees = (example, key) => get(problem, [key]) !== undefined && same(get(problem, [key]), get(example, [key]));
  return marks.flatMap((keys) => documents?.find((one) => keys.every((key) => agrees(one, key))) ?? [])[0];
}

/**
 * A new value of f in its own field, a new length or a moved corner is the same problem with other data.
 * @type {(problem: Problem, asText: boolean) => unknown}
 */
function identityOf(problem, asText) {
  const { domain } = problem;
  const terms = asText ? problem : { ...without(problem, "equation", ["f"]), time: undefined };
  const equation = get(problem, ["equation", "text"]) ?? textOf(terms);
  const parts = ["holes", "regions"].map((key) => listOf(get(domain, [key])).length);
  return [
    String(equation).replace(/\s/g, ""),
    isPlane(problem),
    meshOf(problem) ?? outlineKind(domain),
    isPolar(domain),
    parts,
  ];
}

/**
 * If an edit replaces an example's equation or domain, this is its result without what the user left as the example
 * had it.
 * @type {(before: Problem, after: Problem) => Problem | undefined}
 */
export function withoutExample(before, after) {
  const asText = get(after, ["equation", "text"]) !== undefined;
  const example = !same(identityOf(before, asText), identityOf(after, asText)) && originOf(before);
  if (!example) return undefined;
  /** @type {(table: string) => string[]} */
  const untouched = (table) =>
    entriesOf(get(after, [table])).flatMap(([key, value]) => (same(value, get(example, [table, key])) ? [key] : []));
  // Keys that the user has set may belong to the method that is named.
  const isOwn = untouched("method").length < entriesOf(after.method).length;
  const method = untouched("method").filter((key) => !(isOwn && key === "name"));
  const grids = method.includes("grid") ? entriesOf(example.method?.grid).map(([, name]) => name) : [];
  const stepping = untouched("time").filter((key) => STEPPING.includes(key));
  const rest = { ...without(without(without(after, "method", method), "time", stepping), "files", grids) };
  // An eigenvalue that is called lambda needs no table, and an equation with none would be refused for having one.
  if (same(rest.eigen, example.eigen) && get(rest, ["eigen", "name"]) === undefined) delete rest.eigen;
  for (const key of /** @type {const} */ (["title", "notes"])) {
    if (documents?.some((one) => one[key] === rest[key])) delete rest[key];
  }
  return rest;
}
