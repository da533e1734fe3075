// u_t = div((1 + u²) grad u) + 20 with quadratic triangles on 32 by 32 squares, by 20 backward Euler steps.

import { Failure } from "../../scripts/system.mjs";
import { loadLibrary } from "../library.mjs";
import { heating } from "../problems.mjs";
import { inTurns } from "../race.mjs";
import { bestTime } from "../timing.mjs";

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const { solve } = await loadLibrary();
  const problem = heating(20);
  const ours = () => ({ ms: bestTime(5, () => solve(problem)), centre: solve(problem).points[0] });
  const [malla, peer] = inTurns(2, ours, "steps", { cells: 32, steps: 20, step: 0.01 });
  // The two differ only in their quadrature.
  if (!(Math.abs(malla.centre - peer.centre) < 1e-5 && Math.abs(malla.centre - 1.0642) < 1e-4)) {
    throw new Failure(`u(0.5, 0.5) is ${malla.centre} by Malla and ${peer.centre} by NGSolve.`);
  }
  return {
    title: "steps",
    timings: { "Malla in wasm": malla, NGSolve: peer },
    ratios: [{ name: "Speed over NGSolve's", ratio: peer.ms / malla.ms, target: 3 }],
  };
}
