// Variable coefficients on the unit square, to an L2 error of 1e-8.

import { loadLibrary } from "../library.mjs";
import { SMOOTH, smooth } from "../problems.mjs";
import { fastest, inTurns } from "../race.mjs";
import { bestTime } from "../timing.mjs";

const most = 1e-8;
const degrees = [6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const { solve } = await loadLibrary();
  const ladders = degrees.map((degree) =>
    Array.from({ length: 19 }, (_, i) => smooth({ name: "fem", shape: "quad", degree, cells: i + 1 })),
  );
  const { problem, error } = fastest(solve, ladders, { exact: SMOOTH, norm: "l2", most });
  const { degree, cells } = solve(problem).method;
  const ours = () => ({ ms: bestTime(100, () => solve(problem)), error, degree, cells: cells[0] });
  const [malla, peer] = inTurns(3, ours, "smooth", { most, degrees });
  return {
    title: "smooth",
    timings: { "Malla in wasm": malla, NGSolve: peer },
    ratios: [{ name: "Speed over NGSolve's", ratio: peer.ms / malla.ms, target: 1.5 }],
  };
}
