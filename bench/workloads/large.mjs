// The problem of `smooth` with quadratic triangles on 256 by 256 squares.

import { Failure } from "../../scripts/system.mjs";
import { loadLibrary } from "../library.mjs";
import { checked, SMOOTH, smooth } from "../problems.mjs";
import { inTurns } from "../race.mjs";
import { bestTime } from "../timing.mjs";

const cells = 256;
const LARGEST_ERROR = 1e-5;

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const { solve, peakBytes } = await loadLibrary();
  const problem = smooth({ name: "fem", degree: 2, cells });
  const { errors, unknowns } = solve(checked(problem, SMOOTH));
  const ours = () => ({ ms: bestTime(2, () => solve(problem)), error: errors?.l2 ?? Number.NaN, unknowns });
  const [malla, peer] = inTurns(2, ours, "smooth", { cells });
  for (const row of [malla, peer]) {
    if (!(row.error < LARGEST_ERROR && row.unknowns === (2 * cells - 1) ** 2)) throw new Failure(JSON.stringify(row));
  }
  return {
    title: "large",
    timings: { "Malla in wasm": { ...malla, "peak MiB": peakBytes() / 2 ** 20 }, NGSolve: peer },
    ratios: [
      { name: "Speed over NGSolve's", ratio: peer.ms / malla.ms, target: 1.5 },
      { name: "1 GiB over the peak memory", ratio: 2 ** 30 / peakBytes(), target: 1 },
    ],
  };
}
