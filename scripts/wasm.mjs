// Compiles and lints the crate for wasm.

import { homedir } from "node:os";
import path from "node:path";
import { run } from "./system.mjs";
import { WASM, wasmToolchain } from "./toolchain.mjs";

/**
 * @param {import("./toolchain.mjs").Toolchain} toolchain
 * @param {{ simd: boolean, quick: boolean }} options
 */
function settings(toolchain, { simd, quick }) {
  const folder = simd ? toolchain.folder : path.join(toolchain.folder, "no-simd");
  // A RUSTFLAGS of the user's would replace the flags of .cargo/config.toml, and so turn SIMD off unseen.
  const rustflags = [
    ...(process.env.RUSTFLAGS?.match(/\S+/g) ?? []),
    "-C",
    `target-feature=${simd ? "+" : "-"}simd128`,
  ];
  // Panic messages name source files, and a published module should not tell whose machine built it.
  if (!quick) rustflags.push(`--remap-path-prefix=${homedir()}=~`);
  return {
    folder,
    flags: ["--target", WASM, "--target-dir", folder, ...toolchain.flags, ...(quick ? [] : ["--release"])],
    env: { ...process.env, ...toolchain.env, CARGO_ENCODED_RUSTFLAGS: rustflags.join("\x1f") },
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
  const { folder, flags, env } = settings(toolchain, { simd, quick });
  const target = example ? ["build", "--example", example] : ["rustc", "--lib", "--crate-type", "cdylib"];
  run(toolchain.cargo, [...target, ...flags], { env });
  const file = example ? ["examples", `${example.replaceAll("-", "_")}.wasm`] : ["malla.wasm"];
  return path.join(folder, WASM, quick ? "debug" : "release", ...file);
}

/** Runs clippy on the code as the wasm build sees it. */
export async function lintWasm() {
  const toolchain = await wasmToolchain();
  const { flags, env } = settings(toolchain, { simd: true, quick: true });
  run(await toolchain.clippy(), ["clippy", "--lib", "--examples", ...flags, "--", "-D", "warnings"], { env });
}
