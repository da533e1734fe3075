// The jobs that go further than a solve: a study, a look inside the method, the error indicators, and exports.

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
 * @property {Scheme} scheme
 * @property {Numbers} [numbers] They are there if the view asks for them.
 *
 * @typedef {object} Scheme
 * @property {number} [step]
 * @property {string[]} equations The node's, written out.
 * @property {boolean} levels Whether those are of a step in time.
 * @property {number} [largest] The size of the largest amplification factor.
 * @property {number} allowed That of the equation's own, and at least 1.
 * @property {{ count: number, outside: number, whole: boolean }} [spectrum]
 *
 * @typedef {{ names: string[], entries: string[], load: string[], latex: string }} Printed
 * @typedef {{ terms: string[], term: string, size: number, cell?: Printed, whole?: Printed, chosen: number[], loaded: boolean }} Numbers
 *
 * @typedef {object} Finding
 * @property {string} [record] A study, as JSON.
 * @property {Facts} [facts]
 * @property {Uint8Array} [bytes] What only the figure reads of any.
 * @property {{ total: number, largest: number }} [indicators]
 * @property {string} [script]
 * @property {Record<string, string>} [files] In Matrix Market form, by name.
 *
 * @typedef {"study" | "inside" | "indicators" | "script" | "matrices"} Inquiry
 */

/**
 * @param {{ inquiry?: Inquiry, text: string, wanted?: string }} job
 * @param {(finding: Finding) => void} heard Gets a study as it grows.
 * @returns {Finding}
 */
export function inquire({ inquiry, text, wanted }, heard) {
  return guarded(() => {
    if (inquiry === "script") return { script: wasm.export_script(text) };
    if (inquiry === "study") return wasm.run_study(text, (/** @type {string} */ record) => heard({ record }));
    if (inquiry === "matrices")
      return { files: wasm.export_matrices(text, JSON.parse(text).view?.imposed === true, wanted) };
    if (inquiry === "indicators") {
      const { bytes, ...indicators } = wasm.find_indicators(text);
      return { indicators, bytes };
    }
    const { bytes, ...facts } = wasm.look_inside(text);
    return { facts, bytes };
  });
}
