// An interior shock from a uniform start, to a largest error of 1e-8: by adaptive collocation, and by SciPy.

import { loadLibrary } from "../library.mjs";
import { SHOCK, shock } from "../problems.mjs";
import { fastest, inTurns } from "../race.mjs";
import { bestTime } from "../timing.mjs";

const most = 1e-8;
const TOLERANCES = Array.from({ length: 14 }, (_, i) => 10 ** (-3 - i / 2));

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const { solve } = await loadLibrary();
  const ladders = [8, 10, 12, 14, 16].flatMap((degree) =>
    [4, 8, 16].map((cells) => TOLERANCES.map((tolerance) => shock({ name: "collocation", degree, cells, tolerance }))),
  );
  const { problem, error } = fastest(solve, ladders, { exact: SHOCK, norm: "max", most });
  const { unknowns, method } = solve(problem);
  const ours = () => ({ ms: bestTime(300, () => solve(problem)), error, degree: method.degree, unknowns });
  const [malla, peer] = inTurns(3, ours, "bvp", { most });
  return {
    title: "bvp",
    timings: { "Malla in wasm": malla, "SciPy's solve_bvp": peer },
    ratios: [{ name: "Speed over SciPy's", ratio: peer.ms / malla.ms, target: 20 }],
  };
}
