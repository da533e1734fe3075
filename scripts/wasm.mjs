// Compiles and lints the crate for wasm.

import path from "node:path";
import { run } from "./system.mjs";
import { WASM, wasmToolchain } from "./toolchain.mjs";

/**
 * @param {import("./toolchain.mjs").Toolchain} toolchain
 * @param {boolean} simd
 */
function settings(toolchain, simd) {
  const folder = simd ? toolchain.folder : path.join(toolchain.folder, "no-simd");
  // A RUSTFLAGS of the user's would replace the flags of .cargo/config.toml, and so turn SIMD off unseen.
  const RUSTFLAGS = `${process.env.RUSTFLAGS ?? ""} -C target-feature=${simd ? "+" : "-"}simd128`.trim();
  return {
    folder,
    flags: ["--target", WASM, "--target-dir", folder, ...toolchain.flags],
    env: { ...process.env, ...toolchain.env, RUSTFLAGS },
  };
}

/**
 * Builds the library, or one of its examples with `crate-type = ["cdylib"]`, as a wasm module.
 * @param {object} [options]
 * @param {string} [options.example] The example's name.
 * @param {boolean} [options.simd] False leaves the SIMD instructions out.
 * @param {boolean} [options.quick] True builds incrementally, lightly optimised and with debug assertions.
 * @returns {Promise<string>} The path of the .wasm file.
 */
export async function buildWasm({ example, simd = true, quick = false } = {}) {
  const toolchain = await wasmToolchain();
  const { folder, flags, env } = settings(toolchain, simd);
  const target = example ? ["build", "--example", example] : ["rustc", "--lib", "--crate-type", "cdylib"];
  run(toolchain.cargo, [...target, ...flags, ...(quick ? [] : ["--release"])], { env });
  const file = example ? ["examples", `${example.replaceAll("-", "_")}.wasm`] : ["malla.wasm"];
  return path.join(folder, WASM, quick ? "debug" : "release", ...file);
}

/** Runs clippy on the code as the wasm build sees it. */
export async function lintWasm() {
  const toolchain = await wasmToolchain();
  const { flags, env } = settings(toolchain, true);
  run(await toolchain.clippy(), ["clippy", "--lib", "--examples", ...flags, "--", "-D", "warnings"], { env });
}
