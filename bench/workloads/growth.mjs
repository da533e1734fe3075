// How time and memory grow from a usual size to ten times that. A ratio is the power that is allowed over that seen.

import { loadLibrary } from "../library.mjs";
import { heating, shock, smooth } from "../problems.mjs";
import { bestTime } from "../timing.mjs";

/** "About linearly" allows for the caches, which a larger problem overflows. */
const LINEAR = 1.15;

/** @type {Record<string, { most: number, sized: (factor: number) => object }>} */
const FAMILIES = {
  "1D collocation": {
    most: LINEAR,
    sized: (factor) => shock({ name: "collocation", degree: 6, cells: 2000 * factor }),
  },
  "1D elements": { most: LINEAR, sized: (factor) => shock({ name: "fem", cells: 10_000 * factor }) },
  steps: { most: LINEAR, sized: (factor) => heating(20 * factor) },
  "2D elements": { most: 1.5, sized: (factor) => smooth({ name: "fem", cells: Math.round(80 * factor ** 0.5) }) },
  "2D optimal": { most: 1.5, sized: (factor) => smooth({ name: "optimal", cells: Math.round(40 * factor ** 0.5) }) },
};

/** @param {object} problem */
async function cost(problem) {
  const { solve, peakBytes } = await loadLibrary();
  return { ms: bestTime(4, () => solve(problem)), MiB: peakBytes() / 2 ** 20 };
}

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  /** @type {import("../run.mjs").Report} */
  const report = { title: "growth", timings: {}, ratios: [] };
  for (const [name, { most, sized }] of Object.entries(FAMILIES)) {
    const [usual, large] = [await cost(sized(1)), await cost(sized(10))];
    const [time, memory] = [large.ms / usual.ms, large.MiB / usual.MiB].map(Math.log10);
    report.timings[name] = { ...usual, "ms, 10×": large.ms, "MiB, 10×": large.MiB, time, memory };
    report.ratios.push({
      name: `${name}, power ${most} over that seen`,
      ratio: most / Math.max(time, memory),
      target: 1,
    });
  }
  return report;
}
