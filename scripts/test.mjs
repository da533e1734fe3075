// npm test [-- STAGE... --quick]

import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { buildBindings } from "./bindings.mjs";
import { findChromium } from "./chromium.mjs";
import { buildDist } from "./dist.mjs";
import { findFirefox } from "./firefox.mjs";
import { runPackage } from "./packages.mjs";
import { Failure, main, node, project, run, say } from "./system.mjs";
import { needComponent } from "./toolchain.mjs";
import { lintWasm } from "./wasm.mjs";

/** @typedef {{ quick: boolean, dist: () => Promise<void> }} Build */

/**
 * Runs the test files of a folder under tests/, one at a time: a browser or a compiler fills a small machine.
 * @param {string} folder
 * @param {NodeJS.ProcessEnv} [env]
 */
function nodeTests(folder, env) {
  const names = existsSync(project("tests", folder)) ? readdirSync(project("tests", folder)) : [];
  const files = names.filter((name) => name.endsWith(".test.mjs")).map((name) => path.join("tests", folder, name));
  if (files.length === 0) throw new Failure(`There are no tests in tests/${folder}/.`);
  node(["--test", "--test-reporter=spec", "--test-concurrency=1", ...files], { env: { ...process.env, ...env } });
}

/** @type {Record<string, (build: Build) => void | Promise<void>>} */
const STAGES = {
  async lint({ quick }) {
    await needComponent("rustfmt");
    run("cargo", ["fmt", "--all", "--check"]);
    runPackage("@biomejs/biome", "biome", ["ci", "--error-on-warnings"]);
    await needComponent("clippy");
    run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", "--all-features", "--", "-D", "warnings"]);
    await lintWasm();
    await buildBindings({ quick });
    runPackage("typescript", "tsc", []);
  },
  rust() {
    run("cargo", ["test", "--locked", "--all-features"]);
  },
  command() {
    nodeTests("command");
  },
  scripts() {
    nodeTests("scripts");
  },
  async wasm({ quick, dist }) {
    await dist();
    nodeTests("wasm", { MALLA_QUICK: quick ? "1" : "" });
  },
  async browser({ dist }) {
    const browsers = { MALLA_CHROMIUM: await findChromium(), MALLA_FIREFOX: findFirefox() };
    await dist();
    nodeTests("browser", browsers);
  },
};

await main(async () => {
  const { values, positionals } = parseArgs({
    options: { quick: { type: "boolean", default: false } },
    allowPositionals: true,
  });
  const known = Object.keys(STAGES);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Failure(`There is no stage "${unknown}". The stages are ${known.join(", ")}.`);
  const chosen = positionals.length > 0 ? positionals : known;
  // The type checker needs only the bindings, so on its own it never waits for a release build.
  const quick = values.quick || !(chosen.includes("wasm") || chosen.includes("browser"));
  /** @type {Promise<void> | undefined} */
  let built;
  for (const name of chosen) {
    say(`Testing: ${name}.`);
    await STAGES[name]({ quick, dist: () => (built ??= buildDist({ quick })) });
  }
  say(`Passed: ${chosen.join(", ")}.`);
});
