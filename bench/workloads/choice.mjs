// Whether the automatic choice of a solver is the faster one, on both sides of where banded and sparse break even.

import { Failure } from "../../scripts/system.mjs";
import { loadLibrary } from "../library.mjs";
import { bestTime } from "../timing.mjs";

const ROUNDS = 3;
const LARGEST_DIFFERENCE = 1e-10;

const MATRICES = [
  { band: "band-cholesky", b: [0, 0], cells: { 1: [100, 170, 260], 2: [32, 64, 96], 5: [12, 22, 36] } },
  { band: "band-lu", b: [3, 1], cells: { 1: [45, 75, 130], 2: [18, 30, 56], 5: [7, 12, 20] } },
];

/**
 * @param {typeof import("../../www/malla.js").solve} solve
 * @param {{ band: string, b: number[], degree: number, cells: number }} system
 */
function race(solve, { band, b, degree, cells }) {
  const problem = { domain: { x: [0, 1], y: [0, 1] }, equation: { b, f: 1 }, boundary: { all: { value: 0 } } };
  const method = { name: "fem", degree, cells };
  const chosen = solve({ ...problem, method });
  /** @type {Record<string, number>} */
  const ms = { [band]: Infinity, sparse: Infinity };
  for (let round = 0; round < ROUNDS; round++) {
    for (const solver of Object.keys(ms)) {
      const time = bestTime(1, () => {
        const difference = Math.abs(solve({ ...problem, method: { ...method, solver } }).integral - chosen.integral);
        if (!(difference <= LARGEST_DIFFERENCE)) throw new Failure(`${solver} is off by ${difference}.`);
      });
      ms[solver] = Math.min(ms[solver], time);
    }
  }
  const taken = ms[String(chosen.method.solver)];
  return { unknowns: chosen.unknowns, "band, ms": ms[band], "sparse, ms": ms.sparse, "chosen, ms": taken };
}

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const { solve } = await loadLibrary();
  /** @type {import("../run.mjs").Report} */
  const report = { title: "choice: whole solves on the unit square", timings: {}, ratios: [] };
  for (const { band, b, cells: sizes } of MATRICES) {
    let ratio = 1;
    for (const [degree, counts] of Object.entries(sizes)) {
      for (const cells of counts) {
        const row = race(solve, { band, b, degree: Number(degree), cells });
        report.timings[`${band}, P${degree}, ${cells} by ${cells}`] = row;
        ratio = Math.min(ratio, Math.min(row["band, ms"], row["sparse, ms"]) / row["chosen, ms"]);
      }
    }
    report.ratios.push({ name: `${band} or sparse, fastest over chosen at worst`, ratio, target: 0.85 });
  }
  return report;
}
