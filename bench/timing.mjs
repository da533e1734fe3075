// Timing on a machine that has other work to do.

/** Milliseconds of processor time, which other programs hardly disturb. Windows counts that too coarsely. */
function now() {
  if (process.platform === "win32") return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * The shortest of several runs, in milliseconds.
 * @param {number} runs
 * @param {() => void} work
 */
export function bestTime(runs, work) {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = now();
    work();
    best = Math.min(best, now() - start);
  }
  return best;
}
