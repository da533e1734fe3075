// Loads the library as it is shipped.

import { pathToFileURL } from "node:url";
import { buildDist } from "../scripts/dist.mjs";
import { project, say } from "../scripts/system.mjs";

/** @type {Promise<void> | undefined} */
let built;
let copies = 0;

function build() {
  const quick = Boolean(process.env.MALLA_QUICK);
  if (quick) say("MALLA_QUICK is set, so the answers count and the times do not.");
  return buildDist({ quick });
}

/**
 * A copy of dist/malla.js with a wasm instance of its own, so that the memory tells of one workload alone.
 * @returns {Promise<{ solve: typeof import("../www/malla.js").solve, peakBytes: () => number }>}
 */
export async function loadLibrary() {
  built ??= build();
  await built;
  const { init, solve } = await import(`${pathToFileURL(project("dist", "malla.js"))}?${copies++}`);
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
  return { solve, peakBytes: () => memory.buffer.byteLength };
}
