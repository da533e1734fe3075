// The generated JavaScript side of the wasm module, which www/ imports as "#bindings".

import { rmSync } from "node:fs";
import { whenChanged } from "./stamp.mjs";
import { project, run } from "./system.mjs";
import { buildWasm } from "./wasm.mjs";

/**
 * Builds the library and writes its bindings to target/bindings/.
 * @param {{ quick: boolean }} options
 * @returns {Promise<string>} The path of the module that fits those bindings.
 */
export async function buildBindings({ quick }) {
  const compiled = await buildWasm({ quick });
  const folder = project("target", "bindings");
  const module = project("target", "bindings", "malla_bg.wasm");
  const inputs = [compiled, project("scripts", "bindgen", "main.rs")];
  whenChanged({ stamp: project("target", "stamps", "bindings"), inputs, outputs: [module] }, () => {
    rmSync(folder, { recursive: true, force: true });
    const tool = ["--package", "malla-bindgen", "--example", "bindgen", "--profile", "tool"];
    run("cargo", ["run", ...tool, "--", compiled, folder]);
  });
  return module;
}
