// The errors that Ochoa Toledo (2001) printed, and the settings that recompute them.

/** @import { Setting, Thesis } from "./table.js" */

/** For each example: the cells, then the standard, overlapping and Trefftz-Herrera methods. */
const PRINTED = [
  `
     10  6.10e-2   6.10e-2   5.71e-2
     20  5.73e-3   5.73e-3   5.56e-3
     30  1.33e-3   1.33e-3   1.30e-3
     40  4.34e-4   4.34e-4   4.22e-4
     50  1.78e-4   1.78e-4   1.73e-4
     60  8.59e-5   8.59e-5   8.37e-5
     70  4.69e-5   4.69e-5   4.57e-5
     80  2.75e-5   2.75e-5   2.68e-5
     90  1.72e-5   1.72e-5   1.67e-5
    100  1.13e-5   1.13e-5   1.10e-5
    110  7.73e-6   7.73e-6   7.53e-6
    120  5.46e-6   5.46e-6   5.32e-6
    130  3.95e-6   3.95e-6   3.86e-6
    140  2.95e-6   2.95e-6   2.87e-6
    150  2.24e-6   2.24e-6   2.18e-6
    160  1.73e-6   1.73e-6   1.68e-6
    170  1.35e-6   1.35e-6   1.32e-6
    180  1.08e-6   1.08e-6   1.05e-6
    190  8.70e-7   8.70e-7   8.48e-7
    200  7.08e-7   7.08e-7   6.90e-7`,
  `
     10  4.94e-2   4.94e-2   4.94e-2
     20  4.21e-3   4.21e-3   4.21e-3
     30  9.18e-4   9.18e-4   9.18e-4
     40  3.03e-4   3.03e-4   3.03e-4
     50  1.25e-4   1.25e-4   1.25e-4
     60  6.05e-5   6.05e-5   6.05e-5
     70  3.25e-5   3.25e-5   3.25e-5
     80  1.92e-5   1.92e-5   1.92e-5
     90  1.20e-5   1.20e-5   1.20e-5
    100  7.91e-6   7.91e-6   7.91e-6
    110  5.40e-6   5.40e-6   5.40e-6
    120  3.81e-6   3.81e-6   3.81e-6
    130  2.77e-6   2.77e-6   2.77e-6
    140  2.06e-6   2.06e-6   2.06e-6
    150  1.56e-6   1.56e-6   1.56e-6
    160  1.21e-6   1.21e-6   1.21e-6
    170  9.47e-7   9.47e-7   9.47e-7
    180  7.55e-7   7.55e-7   7.55e-7
    190  6.08e-7   6.08e-7   6.08e-7
    200  4.95e-7   4.95e-7   4.95e-7`,
  `
     10  5.95e-5   1.84e-3   9.14e-5
     20  3.57e-6   3.84e-4   6.76e-6
     30  6.99e-7   2.09e-4   1.31e-6
     40  2.21e-7   1.34e-4   4.23e-7
     50  9.03e-8   9.22e-5   1.73e-7
     60  4.36e-8   6.69e-5   8.36e-8
     70  2.35e-8   5.07e-5   4.52e-8
     80  1.38e-8   3.97e-5   2.64e-8
     90  8.60e-9   3.19e-5   1.65e-8
    100  5.64e-9   2.62e-5   1.08e-8
    110  3.85e-9   2.19e-5   7.42e-9
    120  2.72e-9   1.85e-5   5.22e-9
    130  1.97e-9   1.59e-5   3.80e-9
    140  1.47e-9   1.38e-5   2.82e-9
    150  1.11e-9   1.21e-5   2.15e-9
    160  8.60e-10  1.07e-5   1.66e-9
    170  6.75e-10  9.49e-6   1.30e-9
    180  5.37e-10  8.49e-6   1.03e-9
    190  4.33e-10  7.65e-6   8.33e-10
    200  3.52e-10  6.92e-6   6.79e-10`,
  `
     10  1.78e-8   1.78e-8   4.83e-6
     20  1.11e-9   1.11e-9   3.33e-7
     30  2.20e-10  2.20e-10  6.77e-8
     40  6.95e-11  6.92e-11  2.17e-8
     50  2.85e-11  2.83e-11  8.95e-9
     60  1.37e-11  1.39e-11  4.34e-9
     70  7.36e-12  7.46e-12  2.35e-9
     80  4.39e-12  3.53e-12  1.38e-9
     90  2.66e-12  2.14e-12  8.64e-10
    100  1.73e-12  2.11e-12  5.68e-10
    110  1.23e-12  3.60e-12  3.88e-10
    120  8.30e-13  1.81e-12  2.75e-10
    130  5.11e-13  1.42e-12  2.00e-10
    140  4.84e-13  9.99e-13  1.48e-10
    150  4.37e-13  3.57e-12  1.13e-10
    160  3.65e-13  2.98e-12  8.71e-11
    170  9.10e-14  1.38e-12  6.84e-11
    180  1.97e-13  2.50e-12  5.45e-11
    190  1.39e-13  3.52e-12  4.39e-11
    200  1.39e-13  3.03e-12  3.58e-11`,
];

/** @type {(setting: Setting) => string | undefined} */
function reasonFor({ problem, method }) {
  if (problem === "3" && method !== "overlapping") return method === "collocation" ? "resonance" : "vanishing";
  if (problem === "4") return method === "trefftz-herrera" ? "variant" : "rounding";
  return undefined;
}

/** @type {Thesis} */
export const ochoa = {
  tables: PRINTED.map((printed, i) => ({
    number: i + 1,
    fixed: { problem: String(i + 1), measure: "nodal" },
    down: ["cells"],
    across: "method",
    columns: ["collocation", "overlapping", "trefftz-herrera"],
    printed,
  })),
  linkFor: ({ problem, method, cells }) =>
    `#example=ochoa-${problem}&method={name="${method}",degree=3,cells=${cells}}`,
  reasonFor,
};
