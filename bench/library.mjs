// Loads the library as it is shipped.

import { pathToFileURL } from "node:url";
import { buildDist } from "../scripts/dist.mjs";
import { project, say } from "../scripts/system.mjs";

/** @type {Promise<void> | undefined} */
let built;
let copies = 0;

/** Writes dist/, once. */
export function build() {
  const quick = Boolean(process.env.MALLA_QUICK);
  if (quick && !built) say("MALLA_QUICK is set, so the answers count and the times do not.");
  built ??= buildDist({ quick });
  return built;
}

/**
 * A copy of dist/malla.js with a wasm instance of its own, so that the memory tells of one workload alone.
 * @returns {Promise<Pick<typeof import("../www/malla.js"), "solve" | "fromLink"> & { peakBytes: () => number }>}
 */
export async function loadLibrary() {
  await build();
  const { init, solve, fromLink } = await import(`${pathToFileURL(project("dist", "malla.js"))}?${copies++}`);
  // The library keeps its instance to itself, so the memory is noted as that is made. It never shrinks.
  const { instantiate } = WebAssembly;
  /** @type {WebAssembly.Memory} */
  let memory;
  /** @type {(module: WebAssembly.Module, imports: WebAssembly.Imports) => Promise<WebAssembly.Instance>} */
  const noting = async (module, imports) => {
    const instance = await instantiate(module, imports);
    memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
    return instance;
  };
  Object.assign(WebAssembly, { instantiate: noting });
  try {
    await init();
  } finally {
    Object.assign(WebAssembly, { instantiate });
  }
  return { solve, fromLink, peakBytes: () => memory.buffer.byteLength };
}
