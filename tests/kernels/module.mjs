// Loads the wasm module of exports.rs.

import { readFileSync } from "node:fs";

export const KERNELS = [
  "eliminate",
  "eliminate with a triangle",
  "scale_rows",
  "clear_lane",
  "subtract_product",
  "subtract_transposed",
  "dot",
  "transpose",
  "max_norm",
  "add_product",
];
export const BANDED = ["band-cholesky", "band-ldlt", "band-lu"];
export const SOLVERS = [...BANDED, "sparse", "cg"];
const FAILURES = [undefined, "limit", "unsupported", "no-solution"];

/** @typedef {{ size: number, entries: Float64Array }} Sparse Each entry is a row, a column and a value. */

/**
 * @param {number} size
 * @param {number} below
 * @param {number} above
 * @param {(row: number, column: number) => number} entry
 * @returns {Sparse}
 */
export function band(size, below, above, entry) {
  const entries = new Float64Array(3 * size * (below + above + 1));
  let length = 0;
  for (let row = 0; row < size; row++) {
    for (let column = Math.max(0, row - below); column <= Math.min(size - 1, row + above); column++) {
      entries[length++] = row;
      entries[length++] = column;
      entries[length++] = entry(row, column);
    }
  }
  return { size, entries: entries.subarray(0, length) };
}

/**
 * The load whose solution is cos(i), and the largest error of an answer to it.
 * @param {Sparse} matrix
 */
export function knownSolution({ size, entries }) {
  const exact = Float64Array.from({ length: size }, (_, i) => Math.cos(i));
  const load = new Float64Array(size);
  for (let k = 0; k < entries.length; k += 3) load[entries[k]] += entries[k + 2] * exact[entries[k + 1]];
  /** @param {Float64Array} x */
  const error = (x) => exact.reduce((most, value, i) => Math.max(most, Math.abs(x[i] - value)), 0);
  return { load, error };
}

/** @param {string} file */
export function loadKernels(file) {
  const module = new WebAssembly.Module(readFileSync(file));
  // The library's own boundary is linked in too, and its imports are never called.
  /** @type {WebAssembly.Imports} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    imports[from] ??= {};
    imports[from][name] = () => {
      throw new Error(`The kernels called ${name}.`);
    };
  }
  const wasm = /** @type {Record<string, (...values: number[]) => number> & { memory: WebAssembly.Memory }} */ (
    new WebAssembly.Instance(module, imports).exports
  );
  /** @param {number} length */
  function numbers(length) {
    const address = wasm.numbers(length) >>> 0;
    return new Float64Array(wasm.memory.buffer, address, length);
  }
  /** @param {number} status */
  function check(status) {
    if (status !== 0) throw new Error(FAILURES[status]);
  }
  return {
    hasSimd: wasm.has_simd() === 1,
    memory: wasm.memory,
    /**
     * @param {string} name
     * @param {{ simd: boolean, length: number, input: Float64Array }} call
     */
    kernel(name, { simd, length, input }) {
      numbers(input.length).set(input);
      wasm.kernel(KERNELS.indexOf(name), Number(simd), length);
      return numbers(input.length).slice();
    },
    /** @param {Sparse} matrix */
    assemble({ size, entries }) {
      numbers(entries.length).set(entries);
      wasm.assemble(size);
    },
    /**
     * @param {string} solver
     * @param {{ checked: boolean }} options
     */
    factor(solver, { checked }) {
      check(wasm.factor(SOLVERS.indexOf(solver), Number(checked)));
    },
    /** @param {Float64Array} load */
    solve(load) {
      numbers(load.length).set(load);
      check(wasm.solve());
      return numbers(load.length).slice();
    },
  };
}
