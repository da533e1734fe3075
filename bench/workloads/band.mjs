// Banded Cholesky and LU: with SIMD, without it, and by LAPACK.

import { Failure } from "../../scripts/system.mjs";
import { buildWasm } from "../../scripts/wasm.mjs";
import { band, knownSolution, loadKernels } from "../../tests/kernels/module.mjs";
import { runPeer } from "../peer.mjs";
import { bestTime } from "../timing.mjs";

const [size, width, runs] = [16384, 129, 10];
const diagonal = 4 * width;
/** The contenders take turns, so that a slow spell of the machine cannot fall on one alone. */
const ROUNDS = 5;
const LARGEST_ERROR = 1e-12;

const CASES = [
  { name: "Cholesky", solver: "band-cholesky", above: -1, flops: size * width ** 2, targets: { plain: 2, peer: 0.7 } },
  { name: "LU", solver: "band-lu", above: -0.5, flops: 2 * size * width ** 2 },
];

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const simd = loadKernels(await buildWasm({ example: "kernels" }));
  const plain = loadKernels(await buildWasm({ example: "kernels", simd: false }));
  if (!simd.hasSimd || plain.hasSimd) throw new Failure("The two builds must differ in SIMD, and do not.");

  /** @type {import("../run.mjs").Report} */
  const report = { title: `band: ${size} unknowns, half bandwidth ${width}`, timings: {}, ratios: [] };
  for (const { name, solver, above, flops, targets } of CASES) {
    const matrix = band(size, width, width, (i, j) => (i === j ? diagonal : i > j ? -1 : above));
    const known = knownSolution(matrix);
    /** @param {typeof simd} kernels */
    const ours = (kernels) => () => ({
      ms: bestTime(runs, () => kernels.factor(solver, { checked: false })),
      error: known.error(kernels.solve(known.load)),
    });
    simd.assemble(matrix);
    plain.assemble(matrix);
    const lapack = () => runPeer("band", { size, width, below: -1, diagonal, above, runs });
    const contenders = Object.entries({
      "wasm with SIMD": ours(simd),
      "wasm without SIMD": ours(plain),
      LAPACK: lapack,
    });
    const best = contenders.map(() => Infinity);
    for (let round = 0; round < ROUNDS; round++) {
      contenders.forEach(([contender, measure], index) => {
        const { ms, error } = measure();
        if (!(error <= LARGEST_ERROR)) throw new Failure(`${name} by ${contender} is wrong by ${error}.`);
        best[index] = Math.min(best[index], ms);
        report.timings[`${name}, ${contender}`] = { ms: best[index], "Gflop/s": flops / best[index] / 1e6, error };
      });
    }
    report.ratios.push(
      { name: `${name}, SIMD over plain`, ratio: best[1] / best[0], target: targets?.plain },
      { name: `${name}, SIMD over LAPACK`, ratio: best[2] / best[0], target: targets?.peer },
    );
  }
  return report;
}
