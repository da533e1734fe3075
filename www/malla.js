// The library, for browsers, workers and Node.

import * as wasm from "#bindings";
import { download, guarded, isReady, start } from "./library/core.js";
import { textOf } from "./library/documents.js";
import { MallaError } from "./library/failure.js";
import { withSolution } from "./library/solution.js";
import { language, speak, words } from "./words.js";

export { fromLink, toLink } from "./library/documents.js";
export { MallaError };

/**
 * @typedef {import("./library/types.js").Problem} Problem
 * @typedef {import("./library/types.js").Result} Result
 * @typedef {import("./library/types.js").StudyResult} StudyResult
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
 * @typedef {object} Options
 * @property {Record<string, FileContent>} [files] Those that the problem names but does not carry.
 * @property {string} [lang] The language of this call's messages.
 */

/**
 * @template T
 * @param {Problem | string} problem
 * @param {Options | undefined} options
 * @param {(text: string) => T} call
 */
function withOptions(problem, options, call) {
  const usual = language;
  speak(options?.lang ?? usual);
  try {
    const [text, files] = [textOf(problem), Object.entries(options?.files ?? {})];
    const contents = files.map(bytesOf);
    return guarded(() => {
      for (const [i, [name]] of files.entries()) wasm.hold_file(name, contents[i]);
      return call(text);
    });
  } finally {
    if (isReady()) guarded(wasm.drop_files);
    speak(usual);
  }
}

/**
 * Solves a problem. A failure throws a `MallaError`, and leaves the library usable.
 * @param {Problem | string} problem An object, or TOML or JSON text.
 * @param {Options} [options]
 * @returns {Result}
 */
export function solve(problem, options) {
  const { result, bytes, companions } = withOptions(problem, options, wasm.solve);
  return withSolution(result, bytes, companions);
}

/**
 * Refines, compares or sweeps, as the problem's `study` says. A solve that fails is only a row that says so.
 * @param {Problem | string} problem
 * @param {Options} [options]
 * @returns {StudyResult}
 */
export function study(problem, options) {
  return withOptions(problem, options, (text) => {
    const { record } = wasm.run_study(text, () => {});
    return { ...JSON.parse(record), ...wasm.study_tables(record, text) };
  });
}

/**
 * Solves by finite elements or finite differences, and gives the text of a Matrix Market file for each term of the
 * matrix that is not 0, and for `sum`, `load`, `solution`, `initial` and `nodes`.
 * @param {Problem | string} problem
 * @param {Options & { imposed?: boolean }} [options] The conditions are imposed, unless `imposed` is false.
 * @returns {Record<string, string>}
 */
export function toMatrixMarket(problem, options) {
  return withOptions(problem, options, (text) => wasm.export_matrices(text, options?.imposed ?? true));
}

/**
 * Solves a finite element problem, and gives a Python script that does the same with scikit-fem.
 * @param {Problem | string} problem
 * @param {Options} [options]
 * @returns {string}
 */
export function toScikitFem(problem, options) {
  return withOptions(problem, options, wasm.export_script);
}
