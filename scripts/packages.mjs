// The npm packages. Scripts import them only after `installPackages`, since a fresh clone has none.

import { existsSync, readFileSync } from "node:fs";
import { Failure, node, project, run, say } from "./system.mjs";

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** Whether every package that the lock file requires is installed at its version. */
function installed() {
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = readJson(project("package-lock.json")).packages;
  return Object.entries(locked).every(([folder, { version, optional }]) => {
    const manifest = project(folder, "package.json");
    return folder === "" || (existsSync(manifest) ? readJson(manifest).version === version : optional);
  });
}

/** Installs the packages of the lock file, if they are not there yet. */
export function installPackages() {
  if (Number.parseInt(process.versions.node, 10) < 20) {
    throw new Failure(`Malla needs Node 20 or later, and this is ${process.version}.`);
  }
  if (installed()) return;
  say("Installing the npm packages of package-lock.json into node_modules/.");
  // On Windows npm is a batch file, which only a shell can start.
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund", [], { shell: true, stdio: ["ignore", 2, 2] });
}

/**
 * Runs a program that an npm package provides.
 * @param {string} name The package.
 * @param {string} program
 * @param {string[]} args
 */
export function runPackage(name, program, args) {
  installPackages();
  const { bin } = readJson(project("node_modules", name, "package.json"));
  node([project("node_modules", name, bin[program]), ...args]);
}
