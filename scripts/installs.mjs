// npm run installs [-- WAY...]: installs the last commit as a user would, outside the checkout, and solves a problem.

import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { runPackage } from "./packages.mjs";
import { Failure, main, output, project, run, say } from "./system.mjs";

/** Its solution is x (1 - x). */
const PROBLEM = "domain.x = [0, 1]\nequation.f = 2\nboundary.all.value = 0\noutput.points = [[0.5]]\n";

const PROGRAM = `import { init, solve } from "malla";
await init();
const result = solve(${JSON.stringify(PROBLEM)});
/** @type {number[]} */
const points = result.points;
// @ts-expect-error This is no mistake if the types are missing.
result.pionts;
console.log(JSON.stringify({ points }));
`;

const REPOSITORY = pathToFileURL(project()).href.replace(/\/$/, "");

/** On Windows npm is a batch file, which only a shell can start. @type {(words: string, cwd: string) => void} */
const npm = (words, cwd) => run(`npm ${words}`, [], { shell: true, cwd, stdio: ["ignore", 2, 2] });

/** @type {(folder: string, source: string[]) => string | undefined} */
function withCargo(folder, source) {
  // The two ways share their compiled dependencies.
  run("cargo", ["install", ...source, "--root", folder, "--target-dir", path.join(folder, "..", "target")], {
    cwd: folder,
  });
  writeFileSync(path.join(folder, "problem.toml"), PROBLEM);
  return output(path.join(folder, "bin", "malla"), ["solve", path.join(folder, "problem.toml"), "--json"]);
}

/** @type {(folder: string, source: string) => string | undefined} */
function withNpm(folder, source) {
  writeFileSync(path.join(folder, "package.json"), '{ "private": true }\n');
  npm(`install --no-audit --no-fund "${source}"`, folder);
  const [program, dist] = [path.join(folder, "solve.mjs"), path.join(folder, "node_modules", "malla", "dist")];
  const missing = ["index.html", "embed.js", "standalone.html"].filter((name) => !readdirSync(dist).includes(name));
  if (missing.length > 0) throw new Failure(`The package lacks ${missing.join(" and ")}.`);
  writeFileSync(program, PROGRAM);
  const strict = ["--noEmit", "--strict", "--allowJs", "--checkJs", "--module", "nodenext", "--target", "es2022"];
  runPackage("typescript", "tsc", [...strict, program]);
  return output(process.execPath, [program]);
}

/** Each installs into an empty folder, and gives the result as JSON. @type {Record<string, (folder: string) => string | undefined>} */
const WAYS = {
  "cargo-path": (folder) => withCargo(folder, ["--path", project()]),
  "cargo-git": (folder) => withCargo(folder, ["--git", REPOSITORY]),
  "npm-pack": (folder) => {
    npm(`pack --pack-destination "${folder}"`, project());
    return withNpm(folder, `./${readdirSync(folder)[0]}`);
  },
  "npm-git": (folder) => withNpm(folder, `git+${REPOSITORY}`),
};

await main(() => {
  const [{ positionals }, known] = [parseArgs({ allowPositionals: true }), Object.keys(WAYS)];
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Failure(`There is no way "${unknown}". The ways are ${known.join(", ")}.`);
  const outside = mkdtempSync(path.join(tmpdir(), "malla-installs-"));
  try {
    for (const name of positionals.length > 0 ? positionals : known) {
      mkdirSync(path.join(outside, name));
      const middle = JSON.parse(WAYS[name](path.join(outside, name)) ?? "{}").points?.[0];
      if (!(Math.abs(middle - 0.25) < 1e-12)) throw new Failure(`${name}: u(0.5) is ${middle}, and not 0.25.`);
      say(`${name}: installed, and u(0.5) = ${middle}.`);
    }
  } finally {
    rmSync(outside, { recursive: true, force: true });
  }
});
