// A computed u. It is kept here as bytes and lent to the module when asked about, so nobody has to free it.

import * as wasm from "#bindings";
import { words } from "../words.js";
import { guarded, occupy } from "./core.js";
import { MallaError } from "./failure.js";

/** @import { Mesh, Report, Result } from "./types.js" */

export class Solution {
  #bytes;
  #dimension = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.#bytes = bytes;
  }

  #lend() {
    occupy("field", this, () => {
      this.#dimension = wasm.load_field(this.#bytes);
    });
  }

  /** The cells, with their vertices and nodes. @returns {Mesh} */
  mesh() {
    this.#lend();
    return guarded(wasm.field_mesh);
  }

  /** u at each of the mesh's nodes. @returns {Float64Array} */
  values() {
    this.#lend();
    return guarded(wasm.field_values);
  }

  /**
   * u at each point, or NaN outside the domain.
   * @param {number[][]} points Each as [x] or [x, y].
   * @returns {number[]}
   */
  at(points) {
    const jets = this.#jets(points);
    return points.map((_, i) => jets[3 * i]);
  }

  /**
   * The gradient of u at each point, with as many components as the point has.
   * @param {number[][]} points
   * @returns {number[][]}
   */
  gradient(points) {
    const jets = this.#jets(points);
    return points.map((_, i) => [...jets.subarray(3 * i + 1, 3 * i + 1 + this.#dimension)]);
  }

  /** @param {number[][]} points */
  #jets(points) {
    this.#lend();
    const fits = (/** @type {number[]} */ point) => point?.length === this.#dimension && point.every?.(Number.isFinite);
    if (!Array.isArray(points) || !Array.from(points).every(fits)) {
      throw new MallaError({ code: "input", message: words.notPoints(this.#dimension) });
    }
    const coordinates = new Float64Array(points.flatMap(([x, y = 0]) => [x, y]));
    return guarded(() => wasm.field_at(coordinates));
  }
}

/**
 * The solution is not enumerable, so that the result stays plain JSON.
 * @type {(report: Report, bytes: Uint8Array) => Result}
 */
export function withSolution(report, bytes) {
  return /** @type {Result} */ (Object.defineProperty(report, "solution", { value: new Solution(bytes) }));
}
