// The library, for browsers, workers and Node.

import instantiate from "#bindings";

export { version } from "#bindings";

/** Loads the wasm module that lies beside this file. */
export async function init() {
  const url = new URL("malla.wasm", import.meta.url);
  const module = url.protocol === "file:" ? await (await import("node:fs/promises")).readFile(url) : url;
  await instantiate({ module_or_path: module });
}
