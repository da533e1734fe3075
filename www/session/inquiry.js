// The jobs that go further than a solve: a study, a look inside the method, and a script.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";

/**
 * @typedef {object} Facts Of the inside of a method, as Rust's `Inside` has them.
 * @property {string[]} parts
 * @property {{ role: string, name: string }[]} functions
 * @property {number[][]} nodes
 * @property {number} node
 * @property {number} cell
 * @property {number} cells
 * @property {number[][]} neighbours Points that pick the next node, the cell before and the cell after.
 * @property {boolean} prescribed
 * @property {number} points
 * @property {{ rows: string[], columns: string[], entries: number[] }} matrix
 * @property {{ size: number, entries: number, bandwidths: number[], fill: number, solver: string, condition: number }} system
 * @property {{ columns: [string, number][] }} [blocks] The name and the size of each unknown, if there are several.
 * @property {number} shift
 *
 * @typedef {object} Finding
 * @property {string} [record] A study, as JSON.
 * @property {Facts} [facts]
 * @property {Uint8Array} [bytes] What only the figure reads of either.
 * @property {string} [script]
 *
 * @typedef {"study" | "inside" | "script"} Inquiry
 */

/**
 * @param {Inquiry} inquiry
 * @param {string} text
 * @param {(finding: Finding) => void} heard Gets a study as it grows.
 * @returns {Finding}
 */
export function inquire(inquiry, text, heard) {
  return guarded(() => {
    if (inquiry === "script") return { script: wasm.export_script(text) };
    if (inquiry === "study") return wasm.run_study(text, (/** @type {string} */ record) => heard({ record }));
    const { bytes, ...facts } = wasm.look_inside(text);
    return { facts, bytes };
  });
}
