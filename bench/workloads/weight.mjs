// All that the playground loads before its first picture, gzipped.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { project } from "../../scripts/system.mjs";
import { inPlayground } from "../browser.mjs";

const MOST_KB = 500;

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const requests = await inPlayground(async (_, requests) => [...requests]);
  const sizes = requests.map((path) => gzipSync(readFileSync(project("dist", path)), { level: 9 }).length / 1000);
  const all = sizes.reduce((sum, size) => sum + size);
  return {
    title: "weight",
    timings: { ...Object.fromEntries(requests.map((path, i) => [path, { KB: sizes[i] }])), all: { KB: all } },
    ratios: [{ name: `${MOST_KB} KB over the weight`, ratio: MOST_KB / all, target: 1 }],
  };
}
