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

/**
 * The middle one of several times to open a problem, and to move its first slider a notch. It runs in the page.
 * @type {(element: MallaProblem, problem: object) => Promise<Record<string, number>>}
 */
async function solveAndDraw(element, problem) {
  /** @param {(run: number) => void} change */
  async function middle(change) {
    const times = [];
    for (let run = 0; run < 9; run++) {
      await new Promise((rested) => setTimeout(rested, 40));
      const began = performance.now();
      await new Promise((done, failed) => {
        element.addEventListener("solved", done, { once: true });
        element.addEventListener("failed", failed, { once: true });
        change(run);
      });
      // Reading a pixel makes the browser finish the drawing.
      element.shadowRoot?.querySelector("canvas")?.getContext("2d")?.getImageData(0, 0, 1, 1);
      times.push(performance.now() - began);
    }
    return times.sort((one, other) => one - other)[4];
  }
  const opened = await middle((run) => {
    // Another number each time, so that the page cannot keep the last solution.
    element.problem = { ...problem, definitions: { ...Reflect.get(problem, "definitions"), run } };
  });
  const slider = element.shadowRoot?.querySelector('.panel input[type="range"]');
  if (!(slider instanceof HTMLInputElement)) return { opened };
  const [value, min, max] = [slider.value, slider.min, slider.max].map(Number);
  const notch = (Number(slider.step) || (max - min) / 25) * (value > (min + max) / 2 ? -1 : 1);
  const moved = await middle((run) => {
    slider.value = String(run % 2 ? value : value + notch);
    slider.dispatchEvent(new Event("input"));
  });
  return { opened, moved };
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

    /** @type {[string, Record<string, number>][]} */
    const rows = [];
    for (const id of ids.filter((id) => !fromLink(`#example=${id}`).time)) {
      rows.push([id, await element.evaluate(solveAndDraw, fromLink(`#example=${id}`))]);
    }
    if (rows.length === 0) throw new Failure("No steady example was found.");
    rows.sort((one, other) => one[1].opened - other[1].opened);
    const ratios = ["opened", "moved"].flatMap((how) => {
      const times = rows.flatMap(([, ms]) => ms[how] ?? []).sort((one, other) => one - other);
      return [
        { name: `A frame over the median, ${how}`, ratio: FRAME / times[times.length >> 1], target: 1 },
        { name: `${LONGEST} ms over the longest, ${how}`, ratio: LONGEST / Math.max(...times), target: 1 },
      ];
    });
    return {
      title: "slider, in milliseconds",
      timings: { ...Object.fromEntries(rows), "memory before": { MiB: before }, "memory after": { MiB: after } },
      ratios: [
        ...ratios,
        { name: `Memory before ${MOVES} moves over that after`, ratio: before / after, target: 0.95 },
      ],
    };
  }, watchMemory);
}
