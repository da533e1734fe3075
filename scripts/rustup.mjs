// Adding to a rustup toolchain. Behind some firewalls rustup waits for ever, so a download that stalls is given up.

import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { onPath, output, project, say } from "./system.mjs";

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
 * @param {string[]} args
 * @returns {Promise<boolean>} Whether rustup succeeded.
 */
function runUntilStalled(args) {
  const downloads = path.join(output("rustup", ["show", "home"]) ?? "", "downloads");
  const child = spawn("rustup", args, { cwd: project(), stdio: ["ignore", 2, 2] });
  let [bytes, idle] = [0, 0];
  const watch = setInterval(() => {
    const now = bytesIn(downloads);
    [bytes, idle] = [now, now === bytes ? idle + 1 : 0];
    if (idle !== STALL_SECONDS) return;
    say(`rustup has downloaded nothing for ${STALL_SECONDS} seconds, so it is stopped.`);
    child.kill("SIGKILL");
  }, 1000);
  return new Promise((resolve) => {
    child.on("error", () => resolve(false)).on("exit", (status) => resolve(status === 0));
  }).finally(() => clearInterval(watch));
}

/**
 * Adds a target or a component to the active toolchain. A failure is remembered, so that nobody waits for it twice.
 * @param {"target" | "component"} kind
 * @param {string} name
 * @returns {Promise<boolean>} Whether it was added.
 */
export async function rustupAdd(kind, name) {
  if (!onPath("rustup")) return false;
  const failed = project("target", `rustup-failed-${name}`);
  if (existsSync(failed)) {
    say(`rustup could not add ${name} before. To try again, delete ${failed}.`);
    return false;
  }
  say(`Installing the Rust ${kind} ${name} with rustup.`);
  if (await runUntilStalled([kind, "add", name])) return true;
  mkdirSync(project("target"), { recursive: true });
  writeFileSync(failed, "");
  return false;
}
