// This thread's instance of the wasm module, kept usable whatever a call does to it.

import instantiate, { has_panicked, __wbg_reset_state as restart, set_language } from "#bindings";
import { language, words } from "../words.js";
import { MallaError } from "./failure.js";

let ready = false;

export const isReady = () => ready;

/** What each of the module's one-slot caches holds. @type {Map<string, object>} */
const slots = new Map();

/** @param {WebAssembly.Module} module */
export async function start(module) {
  await instantiate({ module_or_path: module });
  ready = true;
}

/**
 * Downloads and compiles the module, whatever type the server gives it.
 * @param {URL | string} url
 */
export async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${response.status} ${url}`);
  if (response.headers.get("content-type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Rust aborts on a panic and on a failed allocation, and on nothing else. @param {Error} trap */
const isOutOfMemory = (trap) =>
  trap instanceof WebAssembly.RuntimeError && /unreachable/i.test(trap.message) && !has_panicked();

/**
 * Runs calls to the module, in the current language. Rust throws its errors as plain data; anything else is a trap,
 * after which the instance's stack and heap can't be trusted, so a fresh one takes its place.
 * @template T
 * @param {() => T} calls
 * @returns {T}
 */
export function guarded(calls) {
  if (!ready) throw new MallaError({ code: "input", message: words.notReady });
  try {
    set_language(language);
    return calls();
  } catch (thrown) {
    if (!(thrown instanceof Error)) throw new MallaError(/** @type {import("./types.js").Fault} */ (thrown));
    const failure = isOutOfMemory(thrown)
      ? new MallaError({ code: "limit", message: words.outOfMemory, field: "method.cells" })
      : new MallaError({ code: "internal", message: words.crashed });
    slots.clear();
    restart();
    throw Object.assign(failure, { cause: thrown });
  }
}

/**
 * Fills one of the module's caches, unless it holds `content` already.
 * @param {string} slot
 * @param {object} content
 * @param {() => void} load
 */
export function occupy(slot, content, load) {
  if (slots.get(slot) === content) return;
  slots.delete(slot);
  guarded(load);
  slots.set(slot, content);
}
