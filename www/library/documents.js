// Problems as objects, as text and as links.

import * as wasm from "#bindings";
import { words } from "../words.js";
import { guarded } from "./core.js";
import { MallaError } from "./failure.js";

/** @import { Problem } from "./types.js" */

/** @type {(value: unknown) => value is unknown[] | Float64Array} */
const isList = (value) => Array.isArray(value) || value instanceof Float64Array;

/** JSON has no infinity, which may end a range. @param {unknown} entry */
const spelt = (entry) => (entry === Infinity ? "inf" : entry === -Infinity ? "-inf" : entry);

/**
 * The text in which a problem crosses to Rust.
 * @param {Problem | string} problem
 */
export function textOf(problem) {
  if (typeof problem === "string") return problem;
  try {
    if (problem?.constructor !== Array && typeof problem === "object" && problem !== null) {
      return JSON.stringify(problem, (_, value) => (isList(value) ? Array.from(value, spelt) : value));
    }
  } catch {
    // A cycle or a BigInt.
  }
  throw new MallaError({ code: "input", message: words.notAProblem });
}

/**
 * A problem as an object of its own.
 * @param {Problem | string} problem
 * @returns {Problem}
 */
export function parse(problem) {
  const text = textOf(problem);
  return JSON.parse(guarded(() => wasm.to_json(text)));
}

/** @param {Problem} problem */
export function toToml(problem) {
  const text = textOf(problem);
  return guarded(() => wasm.to_toml(text));
}

/**
 * The fragment of a link that holds the whole problem, as in "#v1.eJx…".
 * @param {Problem | string} problem An object, or TOML or JSON text.
 * @returns {string}
 */
export function toLink(problem) {
  const text = textOf(problem);
  return guarded(() => wasm.to_link(text));
}

/**
 * The problem that a link holds.
 * @param {string} link A fragment or a whole address.
 * @returns {Problem}
 */
export function fromLink(link) {
  if (typeof link !== "string") throw new MallaError({ code: "input", message: words.notALink });
  return JSON.parse(guarded(() => wasm.from_link(link)));
}
