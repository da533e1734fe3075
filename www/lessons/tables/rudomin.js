// The errors that Rudomin (1984) printed, and the settings that recompute them.
//
// A * marks a number that the scan has damaged, and a ? one that the thesis's own procedure is not known to give.

/** @import { Setting, Table, Thesis } from "./table.js" */

const CELLS = ["5", "10", "20", "40"];

/** @type {Table[]} */
const TABLES = [
  {
    number: 1,
    fixed: { problem: "1d-1", treatment: "regular", measure: "max21" },
    down: ["dt", "steps"],
    across: "cells",
    columns: CELLS,
    printed: `
      0.01   1  1.840e-3  4.604e-4*  2.985e-7   1.024e-8?
      0.01   2  1.845e-3  2.009e-4*  1.200e-7   8.442e-9?
      0.01   3  1.842e-3  2.882e-4*  1.352e-7?  1.313e-8?
      0.01   4  1.842e-3  2.663e-4*  1.295e-7   0.095e-9?
      0.005  1  1.842e-3  4.092e-6*  3.059e-7   1.050e-8*
      0.005  2  1.845e-3  2.403e-6   1.395e-7   8.004e-9*
      0.005  3  1.844e-3  3.197e-6   2.052e-7?  1.378e-8?
      0.005  4  1.843e-3  2.044e-6*  1.009e-7*  1.037e-8?
      0.005  5  1.843e-3  2.694e-6   1.717e-7   1.196e-8?
      0.005  6  1.843e-3  2.512e-6   1.544e-7   1.098e-8?`,
  },
  {
    number: 2,
    fixed: { problem: "1d-1", treatment: "regular", measure: "rms21" },
    down: ["dt", "steps"],
    across: "cells",
    columns: CELLS,
    printed: `
      0.01   1  0.355e-4*  2.059e-6*  2.000e-7*  1.335e-8?
      0.01   2  0.376e-4*  1.352e-6   8.270e-8   5.884e-9?
      0.01   3  0.372e-4*  1.638e-6?  1.278e-7   0.143e-8?
      0.01   4  0.377e-4*  1.670e-6   8.935e-8   0.054e-9?
      0.005  1  0.350e-4*  2.610e-6   2.111e-7   1.352e-8?
      0.005  2  0.371e-4*  1.432e-6   0.620e-8*  0.202e-9?
      0.005  3  0.300e-4*  1.922e-6   1.437e-7   0.623e-9?
      0.005  4  0.371e-4*  1.689e-6   1.110e-7   7.589e-9?
      0.005  5  0.372e-4*  1.770e-6   1.185e-7   8.320e-9?
      0.005  6  0.374e-4*  1.730e-6   1.065e-7   7.603e-9?`,
  },
  {
    number: 3,
    fixed: { problem: "1d-1" },
    down: ["measure", "dt", "steps", "treatment"],
    across: "cells",
    columns: CELLS,
    printed: `
      max21  0.01   4  regular  1.842e-3   3.663e-4?  1.205e-5*  0.005e-6?
      max21  0.01   4  quarter  1.181e-3*  1.511e-4*  1.750e-5*  4.070e-6*
      max21  0.01   4  refined  1.168e-3   2.681e-4*  1.293e-5*  9.721e-6?
      max21  0.01   4  special  1.205e-3?  1.499e-4*  5.918e-6   3.440e-7?
      max21  0.005  6  regular  1.843e-3   2.512e-4*  1.544e-5*  1.008e-6?
      max21  0.005  6  quarter  1.180e-3*  1.526e-4*  0.388e-5*  2.583e-6?
      max21  0.005  6  refined  1.170e-3   2.529e-4*  1.541e-5*  1.137e-6?
      max21  0.005  6  special  1.179e-3*  1.533e-4*  2.382e-6   1.805e-7?
      rms21  0.01   4  regular  0.377e-4*  1.670e-5*  8.035e-6*  6.954e-6?
      rms21  0.01   4  quarter  5.330e-5*  4.665e-5*  7.050e-6*  2.200e-6?
      rms21  0.01   4  refined  4.930e-4   1.671e-5*  8.023e-6*  6.600e-6?
      rms21  0.01   4  special  5.464e-4?  4.635e-5*  2.008e-6   3.440e-7?
      rms21  0.005  6  regular  0.374e-4*  1.730e-5*  1.065e-5*  7.663e-6?
      rms21  0.005  6  quarter  5.327e-5*  4.710e-5*  5.305e-6*  2.042e-6?
      rms21  0.005  6  refined  4.935e-4   1.730e-5*  1.063e-5*  7.842e-6?
      rms21  0.005  6  special  5.363e-4*  4.740e-5*  1.203e-5*  6.325e-6?`,
  },
  {
    number: 4,
    fixed: { problem: "1d-2", dt: "0.01", steps: "4" },
    down: ["measure", "treatment"],
    across: "cells",
    columns: CELLS,
    printed: `
      max21  quarter  1.108e-2*  1.402e-3*  1.106e-4*  1.176e-5?
      max21  refined  1.480e-2*  4.641e-3*  2.760e-4*  1.899e-5?
      max21  regular  1.871e-2?  4.028e-3*  2.723e-4*  1.873e-5?
      max21  special  1.050e-2   1.447e-3   2.375e-4*  1.917e-5?
      rms21  quarter  5.288e-3   4.008e-4*  0.007e-4?  0.851e-5?
      rms21  refined  0.114e-2*  2.735e-4?  1.796e-4*  1.102e-5?
      rms21  regular  1.003e-2*  2.773e-3*  1.756e-4*  1.079e-5?
      rms21  special  5.470e-3   4.510e-4   1.121e-5*  1.118e-5?`,
  },
  {
    number: 5,
    fixed: { measure: "rms21", dt: "0.01", steps: "4" },
    down: ["problem", "treatment"],
    across: "cells",
    columns: CELLS,
    printed: `
      1d-3  quarter  4.240e-3   2.059e-4*  1.466e-5*  0.283e-6?
      1d-3  refined  5.431e-4   1.052e-5*  1.042e-6   0.856e-8*
      1d-3  regular  1.042e-2*  3.836e-3*  1.102e-4*  0.526e-5*
      1d-3  special  2.877e-3   2.158e-4   1.443e-6   1.590e-7?
      1d-4  quarter  2.397e-3   2.602e-4?  3.600e-6   2.684e-6?
      1d-4  refined  2.804e-4   2.533e-5   0.505e-6*  0.735e-8*
      1d-4  regular  2.428e-2   1.103e-3*  1.425e-5   3.036e-5
      1d-4  special  2.226e-3   2.753e-4   1.418e-6*  1.800e-7?`,
  },
  {
    number: 7,
    fixed: { measure: "rms21", cells: "10", dt: "0.01" },
    down: ["problem", "steps"],
    across: "treatment",
    columns: ["regular", "quarter", "refined", "special"],
    printed: `
      1d-5  1  9.120e-4   1.024e-3   9.124e-4   1.102e-3
      1d-5  2  1.853e-3?  1.071e-3*  1.853e-3?  1.881e-3?
      1d-5  3  2.248e-3   2.257e-3   2.249e-3   2.260e-3
      1d-5  4  2.717e-3   2.713e-3   2.718e-3   2.720e-3
      1d-6  1  9.783e-4   1.082e-3   9.782e-4   1.158e-3
      1d-6  2  1.821e-3   1.084e-3?  1.821e-3   1.850e-3
      1d-6  3  2.525e-3   2.540e-3   2.525e-3   2.563e-3
      1d-6  4  3.098e-3   3.102e-3   3.098e-3   3.119e-3
      1d-7  1  2.353e-6   2.831e-6*  2.190e-6   2.074e-6*
      1d-7  2  4.370e-6   2.779e-6*  4.223e-6   5.593e-6
      1d-7  3  6.306e-6   2.744e-6*  6.180e-6   7.960e-6
      1d-7  4  8.163e-6   2.724e-6*  8.055e-6   1.013e-5
      1d-8  1  1.124e-3   2.700e-4   3.943e-6*  2.806e-4?
      1d-8  2  1.053e-3   2.720e-4   7.389e-6*  2.623e-4
      1d-8  3  1.123e-3   2.744e-4   6.030e-6*  2.729e-4
      1d-8  4  1.128e-3   2.752e-4   7.530e-6*  2.722e-4?`,
  },
  {
    number: 8,
    fixed: { problem: "2d-a", dt: "0.005", steps: "1" },
    down: ["measure", "cells"],
    across: "treatment",
    columns: ["regular", "quarter-straight", "refined"],
    printed: `
      max21  3×5   .1300?     .2006?     .0195e-1?
      max21  6×5   .1238?     .3130?     .7122e-1?
      max21  3×10  .1030?     .2120?     .4361e-1?
      max21  6×10  .8843e-1?  .2110?     .3150e-1?
      rms21  3×5   .4278e-1?  .7246e-1?  .1338e-1?
      rms21  6×5   .4139e-1?  .8465e-1?  .9738e-2?
      rms21  3×10  .2249e-1?  .3060e-1?  .7537e-2?
      rms21  6×10  .2016e-1?  .4256e-1?  .4840e-2?`,
  },
  {
    number: 10,
    fixed: { measure: "max21", samples: "5", dt: "0.005", steps: "1" },
    down: ["problem", "cells"],
    across: "treatment",
    columns: ["regular", "quarter-straight", "refined"],
    printed: `
      2d-1  3×5   .8480e-2   .3407e-1?  .7053e-3
      2d-1  3×10  .8003e-2   -          -
      2d-2  3×5   .1400e-2   .5948e-2   .1641e-2
      2d-2  3×10  .1927e-3   -          -
      2d-3  3×5   .7405e-1   .0411e-1*  .1013e-1*
      2d-3  3×10  .1003e-1?  -          -
      2d-4  3×5   .4185?     .2321?     .2320?
      2d-4  3×10  .2343?     -          -
      2d-5  3×5   .1430e-1   .0185e-2*  .1397e-1
      2d-5  3×10  .5703e-2*  -          -
      2d-6  3×5   .7518e-1   .0486e-1*  .1024e-1*
      2d-6  3×10  .1937e-1?  -          -
      2d-7  3×5   .7561e-1   .0031e-1*  .1583e-1
      2d-7  3×10  .1955e-1   -          -
      2d-8  3×5   .1514e-1   .1009e-1   .1468e-1
      2d-8  3×10  .5001e-2?  -          -`,
  },
  {
    number: 11,
    fixed: { measure: "rms21", samples: "5", dt: "0.005", steps: "1" },
    down: ["problem", "cells"],
    across: "treatment",
    columns: ["regular", "quarter-straight", "refined"],
    printed: `
      2d-1  3×5   .4010e-2*  .1173e-1?  .2840e-3
      2d-1  3×10  .4622e-2   -          -
      2d-2  3×5   .7747e-3   .2018e-2   .7575e-3
      2d-2  3×10  .6710e-4   -          -
      2d-3  3×5   .1093e-1*  .2469e-1?  .5372e-2
      2d-3  3×10  .0029e-2*  -          -
      2d-4  3×5   .1133?     .0253e-1?  .6297e-1?
      2d-4  3×10  .6325e-1?  -          -
      2d-5  3×5   .4617e-2   .3043e-2?  .4503e-2
      2d-5  3×10  .3501e-2?  -          -
      2d-6  3×5   .1705e-1   .2484e-1?  .5405e-2
      2d-6  3×10  .6072e-2   -          -
      2d-7  3×5   .1743e-1   .2064e-1   .6114e-2
      2d-7  3×10  .6523e-2   -          -
      2d-8  3×5   .4776e-2   .4128e-2?  .4707e-2
      2d-8  3×10  .2282e-2   -          -`,
  },
  {
    number: 13,
    fixed: { measure: "max21", samples: "5", dt: "0.005", steps: "1", cells: "3\u00d75", finer: "3\u00d710" },
    down: ["problem"],
    across: "treatment",
    columns: ["regular"],
    printed: `
      2d-1  .003?
      2d-2  2.880
      2d-3  1.923
      2d-4  .833?
      2d-5  1.312
      2d-6  1.923
      2d-7  1.956
      2d-8  1.418`,
  },
];

/** @param {Setting} setting */
function linkFor({ problem, treatment, cells, dt, steps, samples = "21" }) {
  const end = Number((Number(dt) * Number(steps)).toPrecision(6));
  return [
    `#example=rudomin-${problem}`,
    `method.treatment=${treatment}`,
    `method.cells=${cells.includes("×") ? `[${cells.replace("×", ",")}]` : cells}`,
    `time={end=${end},step=${dt},theta=0.66,initial="exact"}`,
    `output.samples=${samples}`,
  ].join("&");
}

/** @param {Setting} setting */
function reasonFor({ problem }) {
  if (/^2d-[a3467]/.test(problem)) return "slip";
  return /^1d-[1234678]/.test(problem) ? "iteration" : undefined;
}

/** @type {Thesis} */
export const rudomin = { tables: TABLES, linkFor, reasonFor };
