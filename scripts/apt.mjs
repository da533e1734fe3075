// Debian's packages, for what a machine cannot get in the usual way.

import { Failure, onPath, output, run, say } from "./system.mjs";

let updated = false;

/** @param {string[]} args */
function aptGet(args) {
  const command = ["DEBIAN_FRONTEND=noninteractive", "apt-get", ...args];
  /** @type {import("node:child_process").SpawnSyncOptions} */
  const options = { stdio: ["inherit", 2, 2] };
  if (process.getuid?.() === 0) run("env", command, options);
  else run("sudo", ["env", ...command], options);
}

/** @param {string} name */
export function aptInstalled(name) {
  return /^Status: .* ok installed$/m.test(output("dpkg-query", ["--status", name]) ?? "");
}

/**
 * The installed file of a package whose path ends in `ending`.
 * @param {string} name
 * @param {string} ending
 */
export function aptFile(name, ending) {
  const files = output("dpkg", ["--listfiles", name]) ?? "";
  return files.split("\n").find((file) => file.endsWith(ending));
}

/**
 * Installs those of the packages that are missing.
 * @param {string[]} names
 * @param {string} purpose
 * @returns {boolean} Whether all are now installed.
 */
export function aptInstall(names, purpose) {
  if (!onPath("apt-get")) return false;
  const missing = names.filter((name) => !aptInstalled(name));
  if (missing.length === 0) return true;
  say(`Installing ${missing.join(", ")} with apt-get, ${purpose}.`);
  try {
    if (!updated) aptGet(["update"]);
    updated = true;
    aptGet(["install", "--yes", "--no-install-recommends", ...missing]);
    return true;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say(error.message);
    return false;
  }
}
