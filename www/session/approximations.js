/**
 * @import { Frame } from "./recording.js"
 * @typedef {"sweep" | "refinement"} Series
 * @typedef {Frame & { series: Series, number: number }} Approximation
 */

const MOST = 64;
const MOST_BYTES = 32 * 2 ** 20;
/** The first few differ the most, so they are kept however slow the machine is. */
export const FIRST = 12;

/** A bounded set of the sweeps or the meshes by which a steady solution was reached. */
export class Approximations {
  /** @type {Approximation[]} */
  kept = [];
  /** How many there were in all. */
  count = 0;
  /** @type {Series | undefined} */
  series;
  #stride = 1;

  /** Hears of one, and tells whether it is wanted. @type {(series: Series, number: number) => boolean} */
  wants(series, number) {
    // Where sweeps are made on several meshes, those of the last are shown.
    if (this.series === "sweep" && series !== "sweep") return false;
    if (series !== this.series || number <= this.count) [this.kept, this.#stride] = [[], 1];
    [this.series, this.count] = [series, number];
    return number <= FIRST || number - (this.kept.at(-1)?.number ?? 0) >= this.#stride;
  }

  /** Takes the one that was last wanted. @param {Frame} frame */
  add(frame) {
    if (!this.series || frame.size > MOST_BYTES / 2) return;
    this.kept.push({ ...frame, series: this.series, number: this.count });
    while (this.kept.length > MOST || this.kept.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) {
      const spared = this.kept.length > 2 * FIRST ? FIRST : 0;
      this.kept = this.kept.filter((_, i) => i < spared || i % 2 === 0);
      this.#stride *= 2;
    }
  }

  /** Those that are not the solution itself. @param {Uint8Array} solution */
  before(solution) {
    const last = this.kept.at(-1)?.bytes;
    const same = last?.length === solution.length && last.every((byte, i) => byte === solution[i]);
    return same ? this.kept.slice(0, -1) : this.kept;
  }
}
