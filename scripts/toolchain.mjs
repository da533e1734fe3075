// Finds or installs a Rust toolchain that can build for wasm.

import { existsSync } from "node:fs";
import path from "node:path";
import { aptFile, aptInstall, aptInstalled } from "./apt.mjs";
import { rustupAdd } from "./rustup.mjs";
import { Failure, output, project } from "./system.mjs";

export const WASM = "wasm32-unknown-unknown";

/**
 * @typedef {object} Toolchain
 * @property {string} cargo
 * @property {string[]} flags For every cargo command that builds for wasm.
 * @property {Record<string, string>} env
 * @property {string} folder Its own target folder: two compilers that share one undo each other's work.
 * @property {() => Promise<string>} clippy Installs its linter if need be, and gives the program.
 */

/**
 * Makes sure that the user's toolchain has a component.
 * @param {"clippy" | "rustfmt"} name
 */
export async function needComponent(name) {
  if (output("cargo", [name === "rustfmt" ? "fmt" : name, "--version"])) return;
  if (!(await rustupAdd("component", name))) throw new Failure(`Install Rust's ${name}, then try again.`);
}

/** @returns {Toolchain | undefined} The user's own toolchain, if it has the standard library for wasm. */
function own() {
  const library = output("rustc", ["--print", "target-libdir", "--target", WASM]);
  if (!library || !existsSync(library)) return undefined;
  const clippy = () => needComponent("clippy").then(() => "cargo-clippy");
  return { cargo: "cargo", flags: [], env: {}, folder: project("target"), clippy };
}

const DEBIAN = ["rustc-web", "cargo-web", "rust-web-src", "lld-22"];

/** @returns {Toolchain | undefined} Debian's recent Rust, which builds the standard library from its source. */
function debian() {
  if (!DEBIAN.every(aptInstalled)) return undefined;
  const [cargo, rustc] = [aptFile("cargo-web", "bin/cargo"), aptFile("rustc-web", "bin/rustc")];
  if (!cargo || !rustc) return undefined;
  return {
    cargo,
    flags: ["-Zbuild-std=std,panic_abort"],
    env: {
      CARGO: cargo,
      RUSTC: rustc,
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-22",
      PATH: [path.dirname(rustc), process.env.PATH].join(path.delimiter),
    },
    folder: project("target", "debian"),
    async clippy() {
      aptInstall(["rust-web-clippy"], "to lint the wasm build");
      const program = aptFile("rust-web-clippy", "bin/cargo-clippy");
      if (!program) throw new Failure("Install the Debian package rust-web-clippy, then try again.");
      return program;
    },
  };
}

/** @returns {Promise<Toolchain>} */
export async function wasmToolchain() {
  if (!output("cargo", ["--version"])) {
    throw new Failure("Rust was not found. Install it from https://rustup.rs, then try again in a new terminal.");
  }
  let found = own() ?? debian();
  if (!found && (await rustupAdd("target", WASM))) found = own();
  if (!found && aptInstall(DEBIAN, "to build for wasm")) found = debian();
  if (!found) throw new Failure(`Rust cannot build for wasm here. Run "rustup target add ${WASM}", then try again.`);
  return found;
}
