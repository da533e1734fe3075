import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";
import { output, run } from "../../scripts/system.mjs";

run("cargo", ["build", "--quiet", "--locked", "--bin", "malla"]);
const { target_directory } = JSON.parse(output("cargo", ["metadata", "--no-deps", "--format-version", "1"]));
export const program = path.join(target_directory, "debug", "malla");

export const folder = mkdtempSync(path.join(tmpdir(), "malla-"));
after(() => rmSync(folder, { recursive: true }));

export const inFolder = (name) => path.join(folder, name);

export function save(name, content) {
  mkdirSync(path.dirname(inFolder(name)), { recursive: true });
  writeFileSync(
    inFolder(name),
    typeof content === "object" && !ArrayBuffer.isView(content) ? JSON.stringify(content) : content,
  );
  return name;
}

export const english = { ...process.env, LC_ALL: "C" };

/** Runs the command in the tests' folder. */
export function malla(args, options) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    encoding: "utf8",
    env: english,
    ...options,
  });
  return { status, stdout, stderr };
}

/** The result of a solve that must succeed. */
export function solved(...args) {
  const { status, stdout, stderr } = malla(["solve", ...args, "--json"]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export const PARABOLA = `title = "A string"
domain.x = [0, 1]
equation.f = 2
boundary.all.value = 0
output.points = [[0.5]]
`;
