// The library, for browsers, workers and Node.

import * as wasm from "#bindings";
import { download, guarded, start } from "./library/core.js";
import { textOf } from "./library/documents.js";
import { MallaError } from "./library/failure.js";
import { withSolution } from "./library/solution.js";
import { language, speak, words } from "./words.js";

export { fromLink, toLink } from "./library/documents.js";
export { MallaError };

/**
 * @typedef {import("./library/types.js").Problem} Problem
 * @typedef {import("./library/types.js").Result} Result
 * @typedef {import("./library/solution.js").Solution} Solution
 * @typedef {string | ArrayBuffer | ArrayBufferView} FileContent
 */

/** @type {Promise<void> | undefined} */
let loading;

async function compile() {
  const url = new URL("malla.wasm", import.meta.url);
  if (url.protocol !== "file:") return download(url);
  return WebAssembly.compile(new Uint8Array(await (await import("node:fs/promises")).readFile(url)));
}

/**
 * Loads the wasm module that lies beside this file. Calling it again does not load it again.
 * @param {{ lang?: string }} [options] The language of messages and of the gallery from now on: "en" (at first) or "es".
 * @returns {Promise<void>}
 */
export function init(options) {
  if (options?.lang) speak(options.lang);
  loading ??= compile()
    .then(start)
    .catch((cause) => {
      loading = undefined;
      throw new MallaError({ code: "internal", message: words.noModule(String(cause)) });
    });
  return loading;
}

/** @returns {string} */
export function version() {
  return guarded(wasm.version);
}

/** @param {[string, FileContent]} file */
function bytesOf([name, content]) {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  throw new MallaError({ code: "input", message: words.notAFile(name), field: `files.${name}` });
}

/**
 * Solves a problem. A failure throws a `MallaError`, and leaves the library usable.
 * @param {Problem | string} problem An object, or TOML or JSON text.
 * @param {{ files?: Record<string, FileContent>, lang?: string }} [options] The files that the problem names but does
 *   not carry, and the language of this call's messages.
 * @returns {Result}
 */
export function solve(problem, options) {
  const usual = language;
  speak(options?.lang ?? usual);
  try {
    const [text, files] = [textOf(problem), Object.entries(options?.files ?? {})];
    const [names, contents] = [files.map(([name]) => name), files.map(bytesOf)];
    const { result, bytes } = guarded(() => wasm.solve(text, names, contents));
    return withSolution(result, bytes);
  } finally {
    speak(usual);
  }
}
