// A computed solution. It is kept here as bytes and lent to the module when asked about, so nobody has to free it.

import * as wasm from "#bindings";
import { words } from "../words.js";
import { guarded, occupy } from "./core.js";
import { MallaError } from "./failure.js";

/** @import { Companions, Mesh, Report, Result } from "./types.js" */

export class Solution {
  #own;
  /** Each unknown and each derived field, or component of one. */
  #fields;
  #variables;
  #dimension = 0;
  /** If it is a mode: its coefficients in the space of each unknown. @type {Map<Uint8Array, Float64Array>} */
  #mode;

  /**
   * @param {Uint8Array} bytes
   * @param {Companions} [companions]
   * @param {Float64Array[]} [mode] What it has in place of each unknown. Then it has no derived fields.
   */
  constructor(bytes, companions, mode) {
    const others = companions?.derived.slice(0, mode && mode.length - 1) ?? [];
    this.#own = bytes;
    this.#fields = new Map([[companions?.variables.unknowns[0] ?? "u", bytes], ...others]);
    this.#mode = new Map(mode?.map((coefficients, i) => [i === 0 ? bytes : others[i - 1][1], coefficients]));
    this.#variables = companions?.variables;
  }

  /** The fields that a name stands for, which are two for a vector. @param {string} [name] */
  #named(name) {
    if (name === undefined) return [this.#own];
    const names = [...this.#fields.keys()];
    // Greek may be spelt out, or written in its letters.
    const lettered = (/** @type {string} */ word) => guarded(() => wasm.lettered(word));
    const bytesOf = (/** @type {string} */ word) =>
      this.#fields.get(word) ?? this.#fields.get(names.find((it) => lettered(it) === lettered(word)) ?? word);
    const found = (bytesOf(`${name}`) ? [`${name}`] : [`${name}_1`, `${name}_2`]).map(bytesOf);
    if (found.every((bytes) => bytes !== undefined)) return found;
    throw new MallaError({ code: "input", message: words.noSuchField(names.join(", ")) });
  }

  /** @param {Uint8Array} bytes */
  #lend(bytes) {
    const coefficients = this.#mode.get(bytes);
    occupy("field", coefficients ?? bytes, () => {
      this.#dimension = wasm.load_field(bytes);
      if (coefficients) wasm.load_mode(coefficients);
    });
  }

  /** @param {string} [name] */
  #lendOne(name) {
    const [bytes, second] = this.#named(name);
    if (second) throw new MallaError({ code: "input", message: words.isVector(`${name}_1`, `${name}_2`) });
    this.#lend(bytes);
  }

  /**
   * The cells, with their vertices and nodes. A derived field has nodes of its own, and so may an unknown.
   * @param {string} [name]
   * @returns {Mesh}
   */
  mesh(name) {
    this.#lendOne(name);
    return guarded(wasm.field_mesh);
  }

  /**
   * The first unknown, or the unknown or field of this name, at each of its mesh's nodes.
   * @param {string} [name]
   * @returns {Float64Array}
   */
  values(name) {
    this.#lendOne(name);
    return guarded(wasm.field_values);
  }

  /**
   * The first unknown at each point, or NaN outside the domain.
   * @overload
   * @param {number[][]} points Each as [x] or [x, y], in the domain's own coordinates.
   * @returns {number[]}
   */
  /**
   * The same of any unknown, component or derived field. A vector has a pair at each point.
   * @overload
   * @param {number[][]} points
   * @param {string} name
   * @returns {number[] | number[][]}
   */
  /**
   * @param {number[][]} points
   * @param {string} [name]
   */
  at(points, name) {
    const [first, second] = this.#named(name).map((bytes) => {
      this.#lend(bytes);
      return this.#jets(points);
    });
    return second ? points.map((_, i) => [first[3 * i], second[3 * i]]) : points.map((_, i) => first[3 * i]);
  }

  /**
   * The gradient of the first unknown, or of the unknown or field of this name, along the axes. It has as many components as a point has.
   * @param {number[][]} points
   * @param {string} [name]
   * @returns {number[][]}
   */
  gradient(points, name) {
    this.#lendOne(name);
    const jets = this.#jets(points);
    return points.map((_, i) => [...jets.subarray(3 * i + 1, 3 * i + 1 + this.#dimension)]);
  }

  /** Of the field that is lent. @param {number[][]} points */
  #jets(points) {
    const fits = (/** @type {number[]} */ point) => point?.length === this.#dimension && point.every?.(Number.isFinite);
    if (!Array.isArray(points) || !Array.from(points).every(fits)) {
      throw new MallaError({ code: "input", message: words.notPoints(this.#dimension) });
    }
    const position = (/** @type {number[]} */ [first, second = 0]) =>
      this.#variables?.polar ? [first * Math.cos(second), first * Math.sin(second)] : [first, second];
    return guarded(() => wasm.field_at(new Float64Array(points.flatMap(position))));
  }
}

/**
 * The solution and the modes are not enumerable, so that the result stays plain JSON.
 * @type {(report: Report, bytes: Uint8Array, companions?: Companions) => Result}
 */
export function withSolution(report, bytes, companions) {
  const solution = new Solution(bytes, companions);
  // Each has a view of its own, since the module tells fields apart by identity and results may share their companions.
  const own = (/** @type {Float64Array[]} */ mode) => mode.map((coefficients) => coefficients.subarray());
  const modes = companions?.modes.map((mode) => new Solution(bytes, companions, own(mode))) ?? [];
  return /** @type {Result} */ (
    Object.defineProperties(report, { solution: { value: solution }, modes: { value: modes } })
  );
}
