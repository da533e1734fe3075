// Python environments under target/, for the programs that tests and benchmarks compare Malla with.

import { aptInstall } from "./apt.mjs";
import { whenChanged } from "./stamp.mjs";
import { Failure, output, project, run, say } from "./system.mjs";

const find = () => ["python3", "python", "py"].find((name) => output(name, ["-c", "import ensurepip; print(1)"]));

/**
 * Makes an environment, unless it is there already.
 * @param {string} name Its folder.
 * @param {string} requirements The path of its list of packages.
 * @returns {string} The path of its interpreter.
 */
export function pythonWith(name, requirements) {
  const python = project("target", name, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  whenChanged({ stamp: project("target", "stamps", name), inputs: [requirements], outputs: [python] }, () => {
    const base = find() ?? (aptInstall(["python3-venv"], "to compare Malla with other programs") && find());
    if (!base) throw new Failure("This needs Python 3 with venv. Install it, then try again.");
    say(`Installing the packages of ${requirements} in target/${name}/.`);
    run(base, ["-m", "venv", project("target", name)]);
    run(python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement", requirements]);
  });
  return python;
}

/** The Python that reads Malla's exports in the tests. */
export const testPython = () => pythonWith("readers", project("tests", "requirements.txt"));
