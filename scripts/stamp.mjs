// Skips a step whose inputs are what they were when it last ran.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";

/**
 * Runs `step` unless the file `stamp` shows that it has finished on these very inputs, and its outputs are there.
 * @param {{ stamp: string, inputs: string[], outputs?: string[] }} files
 * @param {() => void} step
 */
export function whenChanged({ stamp, inputs, outputs = [] }, step) {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(readFileSync(input));
  const digest = hash.digest("hex");
  if ([stamp, ...outputs].every((file) => existsSync(file)) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(stamp, { force: true });
  step();
  mkdirSync(path.dirname(stamp), { recursive: true });
  writeFileSync(stamp, digest);
}
