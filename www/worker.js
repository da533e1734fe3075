// Runs the wasm module away from the page.

import instantiate, { version } from "#bindings";

instantiate({ module_or_path: new URL("malla.wasm", location.href) }).then(() => postMessage(version()));
