// Adding to a rustup toolchain. Behind some firewalls rustup waits for ever, so a download that stalls is given up.

import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { output, project, say } from "./system.mjs";

const STALL_SECONDS = 45;

/**
 * The bytes in a folder. Rustup prints nothing while it downloads, so this is how its progress shows.
 * @param {string} folder
 */
function bytesIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.reduce(
    (sum, name) => sum + (statSync(path.join(folder, name), { throwIfNoEntry: false })?.size ?? 0),
    0,
  );
}

/**
 * Runs a program for as long as it keeps writing to a folder.
 * @param {string} program
 * @param {string[]} args
 * @param {{ folder: string, seconds: number }} patience
 * @returns {Promise<"done" | "failed" | "stalled">}
 */
export function runUntilStalled(program, args, { folder, seconds }) {
  const child = spawn(program, args, { cwd: project(), stdio: ["ignore", 2, 2] });
  let [bytes, idle] = [0, 0];
  const watch = setInterval(() => {
    const now = bytesIn(folder);
    [bytes, idle] = [now, now === bytes ? idle + 1 : 0];
    if (idle >= seconds) child.kill("SIGKILL");
  }, 1000);
  return new Promise((resolve) => {
    child.on("error", () => resolve("failed"));
    child.on("exit", (status) => resolve(status === 0 ? "done" : child.killed ? "stalled" : "failed"));
  }).finally(() => clearInterval(watch));
}

/**
 * Adds a target or a component to the active toolchain. A stall is remembered, so that nobody waits for it twice.
 * @param {"target" | "component"} kind
 * @param {string} name
 * @returns {Promise<boolean>} Whether it was added.
 */
export async function rustupAdd(kind, name) {
  const home = output("rustup", ["show", "home"]);
  if (!home) return false;
  const stalled = project("target", "rustup-stalled");
  if (!existsSync(stalled)) {
    say(`Installing the Rust ${kind} ${name} with rustup.`);
    const patience = { folder: path.join(home, "downloads"), seconds: STALL_SECONDS };
    const outcome = await runUntilStalled("rustup", [kind, "add", name], patience);
    if (outcome !== "stalled") return outcome === "done";
    mkdirSync(project("target"), { recursive: true });
    writeFileSync(stalled, "");
  }
  say(`rustup downloaded nothing for ${STALL_SECONDS} seconds and was given up. To try it again, delete ${stalled}.`);
  return false;
}
