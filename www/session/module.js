// Where this script came from, and the wasm module that all of a page's elements share.

import { download, start } from "../library/core.js";
import { MallaError } from "../library/failure.js";
import { fromBase64 } from "../share/base64.js";
import { speak, words } from "../words.js";

/** It has no `src` in a page that is one file. */
export const script = /** @type {HTMLScriptElement | null} */ (document.currentScript);

/** Once `load` is done. @type {WebAssembly.Module} */
export let module;
/** @type {Promise<void> | undefined} */
let loading;

export const isLoaded = () => module !== undefined;

/** Whether the script was copied into the page, as text or as a data URL. */
const isInlined = !script?.src || script.src.startsWith("data:");

/** The address of a file that lies beside the script. @param {string} name */
export const beside = (name) => new URL(name, isInlined ? document.baseURI : script?.src);

/**
 * The module, gzipped and in base64. A page that is one file has it already. Others get it from a script, which
 * loads where `fetch` may not: from a disk, in a sandbox, and from an origin that sends no CORS header.
 * @returns {Promise<string | undefined>}
 */
export async function packedModule() {
  if (self.mallaModule === undefined) {
    const carrier = document.createElement("script");
    await new Promise((done) => {
      Object.assign(carrier, { src: beside("malla-wasm.js"), nonce: script?.nonce ?? "", onload: done, onerror: done });
      document.head.append(carrier);
    });
    carrier.remove();
  }
  return self.mallaModule;
}

async function compile() {
  /** @type {unknown} */
  let cause = "malla-wasm.js";
  if (self.mallaModule === undefined && beside("malla.wasm").protocol !== "file:") {
    try {
      return await download(beside("malla.wasm"));
    } catch (thrown) {
      if (thrown instanceof WebAssembly.CompileError) throw thrown;
      cause = thrown;
    }
  }
  const packed = await packedModule();
  if (packed === undefined) throw cause;
  const bytes = new Blob([fromBase64(packed)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(bytes).arrayBuffer());
}

/**
 * Loads the module, once. The page's own instance reads documents and draws.
 * @param {string} language That of the failure.
 */
export async function load(language) {
  loading ??= compile().then(async (compiled) => {
    await start(compiled);
    module = compiled;
  });
  try {
    await loading;
  } catch (cause) {
    loading = undefined;
    speak(language);
    const lost = script && isInlined && self.mallaModule === undefined;
    throw new MallaError({ code: "internal", message: lost ? words.inlined : words.noModule(String(cause)) });
  }
}
