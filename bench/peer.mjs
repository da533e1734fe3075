// Runs the native peers, from a Python environment of their own under target/.

import { spawnSync } from "node:child_process";
import { whenChanged } from "../scripts/stamp.mjs";
import { Failure, output, project, run, say } from "../scripts/system.mjs";

const FOLDER = project("target", "peers");
const PYTHON = project("target", "peers", process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

function install() {
  const requirements = project("bench", "peers", "requirements.txt");
  whenChanged({ stamp: project("target", "stamps", "peers"), inputs: [requirements], outputs: [PYTHON] }, () => {
    const python = ["python3", "python", "py"].find((name) => output(name, ["-c", "import ensurepip; print(1)"]));
    if (!python)
      throw new Failure("The peers need Python 3 with venv (on Debian, python3-venv). Install it, then try again.");
    say("Installing the packages of bench/peers/requirements.txt in target/peers/.");
    run(python, ["-m", "venv", FOLDER]);
    run(PYTHON, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement", requirements]);
  });
}

/**
 * Runs peers/NAME.py on one thread. It gets its settings as JSON in its argument, and prints its findings as JSON.
 * @param {string} name
 * @param {object} settings
 */
export function runPeer(name, settings) {
  install();
  // The peer is to pick its best kernels for this processor, whatever the user's shell has pinned.
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith("OPENBLAS_")));
  for (const key of ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]) env[key] = "1";
  const args = [project("bench", "peers", `${name}.py`), JSON.stringify(settings)];
  const { status, stdout } = spawnSync(PYTHON, args, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  if (status !== 0) throw new Failure(`The peer bench/peers/${name}.py failed.`);
  return JSON.parse(stdout);
}
