// What every script needs from the operating system: paths, programs and messages.

import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** A failure whose message says all that the user needs, so no stack is shown. */
export class Failure extends Error {}

/**
 * A path inside the project.
 * @param {...string} parts
 */
export function project(...parts) {
  return path.join(fileURLToPath(new URL("..", import.meta.url)), ...parts);
}

/**
 * Tells the user what is going on, on stderr so that a script's own output stays clean.
 * @param {string} message
 */
export function say(message) {
  console.error(`malla: ${message}`);
}

/**
 * Runs a program in the project's folder, in view of the user, and fails if it does.
 * @param {string} program
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(program, args, options = {}) {
  const { error, status } = spawnSync(program, args, { cwd: project(), stdio: "inherit", ...options });
  if (error) throw new Failure(`Could not run ${program}: ${error.message}`);
  if (status !== 0) throw new Failure(`This command failed: ${[program, ...args].join(" ")}`);
}

/**
 * Runs a script with the Node that runs this one.
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function node(args, options) {
  run(process.execPath, args, options);
}

/**
 * What a program prints, or nothing if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 */
export function output(program, args) {
  const { status, stdout } = spawnSync(program, args, { cwd: project(), encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** @param {string} file */
export function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/**
 * The full path of a program on the PATH.
 * @param {string} name
 */
export function onPath(name) {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.join(folder, file)).find(isProgram);
}

/**
 * Runs the body of a command-line script.
 * @param {() => unknown} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    const badArgument = error instanceof TypeError && "code" in error && /^ERR_PARSE_ARGS/.test(`${error.code}`);
    if (!(error instanceof Failure || badArgument)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}
