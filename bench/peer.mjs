// Runs the native peers, from a Python environment of their own under target/.

import { spawnSync } from "node:child_process";
import { pythonWith } from "../scripts/python.mjs";
import { Failure, project } from "../scripts/system.mjs";

/**
 * Runs peers/NAME.py on one thread. It gets its settings as JSON in its argument, and prints its findings as JSON.
 * @param {string} name
 * @param {object} settings
 */
export function runPeer(name, settings) {
  const python = pythonWith("peers", project("bench", "peers", "requirements.txt"));
  // The peer is to pick its best kernels for this processor, whatever the user's shell has pinned.
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith("OPENBLAS_")));
  env.PYTHONDONTWRITEBYTECODE = "1";
  for (const key of ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]) env[key] = "1";
  const args = [project("bench", "peers", `${name}.py`), JSON.stringify(settings)];
  const { status, stdout } = spawnSync(python, args, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  if (status !== 0) throw new Failure(`The peer bench/peers/${name}.py failed.`);
  return JSON.parse(stdout);
}
