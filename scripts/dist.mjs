// The steps from the sources to dist/.

import { copyFileSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildBindings } from "./bindings.mjs";
import { installPackages, runPackage } from "./packages.mjs";
import { whenChanged } from "./stamp.mjs";
import { project, say } from "./system.mjs";

/**
 * @param {string} module
 * @returns {string} The path of a smaller and faster module.
 */
function optimise(module) {
  const optimised = project("target", "malla-optimised.wasm");
  const inputs = [module, project("package-lock.json"), fileURLToPath(import.meta.url)];
  whenChanged({ stamp: project("target", "stamps", "wasm-opt"), inputs, outputs: [optimised] }, () => {
    say("Optimising the module with wasm-opt.");
    // Sorted by name, the copies of a generic function lie together, and compress far better.
    const passes = ["-O2", "--reorder-functions-by-name", "--strip-debug", "--strip-producers"];
    runPackage("binaryen", "wasm-opt", [...passes, module, "-o", optimised]);
  });
  return optimised;
}

/**
 * Writes dist/, and installs what that takes.
 * @param {{ quick: boolean }} options A quick build has no LTO, wasm-opt, minifying or type declarations.
 */
export async function buildDist({ quick }) {
  installPackages();
  const bound = await buildBindings({ quick });
  const module = quick ? bound : optimise(bound);
  // The folder itself stays, since Windows cannot remove one that is in use.
  mkdirSync(project("dist"), { recursive: true });
  for (const name of readdirSync(project("dist"))) rmSync(project("dist", name), { recursive: true });
  copyFileSync(module, project("dist", "malla.wasm"));
  await (await import("./bundle.mjs")).bundle({ quick });
  if (!quick) (await import("./declarations.mjs")).writeDeclarations();
  say(quick ? "Wrote dist/ as a quick build, which is not for publishing." : "Wrote dist/.");
}
