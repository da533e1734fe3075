// From a change of the problem to its picture, for each steady example; and the memory after a thousand slider moves.

import { readdirSync } from "node:fs";
import path from "node:path";
import { Failure, project } from "../../scripts/system.mjs";
import { inPlayground } from "../browser.mjs";
import { loadLibrary } from "../library.mjs";

/** @import { MallaProblem } from "../../www/element.js" */

const [FRAME, LONGEST, MOVES] = [1000 / 60, 100, 1000];

/** Lets the page and each of its workers tell the size of their wasm memory. */
function watchMemory() {
  function watch() {
    const { instantiate } = WebAssembly;
    /** @type {(module: WebAssembly.Module, imports: WebAssembly.Imports) => Promise<WebAssembly.Instance>} */
    const noting = async (module, imports) => {
      const instance = await instantiate(module, imports);
      Object.assign(self, { memory: instance.exports.memory });
      return instance;
    };
    Object.assign(WebAssembly, { instantiate: noting });
  }
  watch();
  self.Blob = class extends Blob {
    /** @param {BlobPart[]} [parts] @param {BlobPropertyBag} [options] */
    constructor(parts = [], options = {}) {
      super(options.type === "text/javascript" ? [`(${watch})();`, ...parts] : parts, options);
    }
  };
}

/** The middle one of several times, in the page. @type {(element: MallaProblem, problem: object) => Promise<number>} */
async function solveAndDraw(element, problem) {
  const times = [];
  for (let run = 0; run < 9; run++) {
    await new Promise((rested) => setTimeout(rested, 40));
    const began = performance.now();
    await new Promise((done, failed) => {
      element.addEventListener("solved", done, { once: true });
      element.addEventListener("failed", failed, { once: true });
      // Another number each time, so that the page cannot keep the last solution.
      element.problem = { ...problem, definitions: { ...Reflect.get(problem, "definitions"), run } };
    });
    // Reading a pixel makes the browser finish the drawing.
    element.shadowRoot?.querySelector("canvas")?.getContext("2d")?.getImageData(0, 0, 1, 1);
    times.push(performance.now() - began);
  }
  return times.sort((one, other) => one - other)[4];
}

/** @type {(element: MallaProblem, moves: number) => Promise<void>} */
async function slide(element, moves) {
  const slider = /** @type {HTMLInputElement} */ (element.shadowRoot?.querySelector('.panel input[type="range"]'));
  for (let move = 1; move <= moves; move++) {
    await new Promise((done) => {
      element.addEventListener("solved", done, { once: true });
      slider.value = String(Number(slider.min) + (Number(slider.max) - Number(slider.min)) * ((move * 0.0618) % 1));
      slider.dispatchEvent(new Event("input"));
    });
  }
}

/** That of wasm in the page and its workers, and the page's heap. @param {import("playwright-core").Page} page */
async function mebibytes(page) {
  const size = () => Number(Reflect.get(self, "memory").buffer.byteLength);
  const wasm = await Promise.all([page.evaluate(size), ...page.workers().map((worker) => worker.evaluate(size))]);
  const inspector = await page.context().newCDPSession(page);
  await inspector.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await inspector.send("Runtime.getHeapUsage");
  return wasm.reduce((sum, bytes) => sum + bytes, usedSize + backingStorageSize) / 2 ** 20;
}

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const { fromLink } = await loadLibrary();
  const files = readdirSync(project("www", "gallery"), { recursive: true, encoding: "utf8" });
  const ids = files.filter((file) => file.endsWith(".toml")).map((file) => path.basename(file, ".toml"));
  return inPlayground(async (page) => {
    const element = page.locator("malla-problem");
    await element.evaluate(slide, 100);
    const before = await mebibytes(page);
    await element.evaluate(slide, MOVES);
    const after = await mebibytes(page);

    /** @type {[string, { ms: number }][]} */
    const rows = [];
    for (const id of ids.filter((id) => !fromLink(`#example=${id}`).time)) {
      rows.push([id, { ms: await element.evaluate(solveAndDraw, fromLink(`#example=${id}`)) }]);
    }
    if (rows.length === 0) throw new Failure("No steady example was found.");
    const times = rows.sort((one, other) => one[1].ms - other[1].ms).map(([, { ms }]) => ms);
    return {
      title: "slider",
      timings: { ...Object.fromEntries(rows), "memory before": { MiB: before }, "memory after": { MiB: after } },
      ratios: [
        { name: "A frame over the median", ratio: FRAME / times[times.length >> 1], target: 1 },
        { name: `${LONGEST} ms over the longest`, ratio: LONGEST / Math.max(...times), target: 1 },
        { name: `Memory before ${MOVES} moves over that after`, ratio: before / after, target: 0.95 },
      ],
    };
  }, watchMemory);
}
