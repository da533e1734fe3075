// Timing on a machine that has other work to do.

/**
 * The shortest of several runs, in milliseconds.
 * @param {number} runs
 * @param {() => unknown} work
 */
export function bestTime(runs, work) {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}
