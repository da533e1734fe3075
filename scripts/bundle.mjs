// Bundles www/ into dist/.

import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { carrier, oneFile } from "../www/share/onefile.js";
import { writeLessons } from "./lessons.mjs";
import { project } from "./system.mjs";

/**
 * Lets embed.js carry its worker as text, and its style sheets as small as its script.
 * @param {import("esbuild").BuildOptions} common
 * @returns {import("esbuild").Plugin}
 */
function inlined(common) {
  /** @param {string} entry */
  async function text(entry) {
    const { outputFiles } = await build({ ...common, entryPoints: [entry], format: "iife", write: false });
    return { contents: outputFiles[0].text, loader: /** @type {const} */ ("text") };
  }
  return {
    name: "inlined",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^#worker$/ }, () => ({ path: "www/session/worker.js", namespace: "text" }));
      onLoad({ filter: /./, namespace: "text" }, ({ path }) => text(path));
      onLoad({ filter: /\.css$/ }, ({ path }) => text(path));
    },
  };
}

/** @param {...string} parts */
const read = (...parts) => readFileSync(project(...parts), "utf8");

/**
 * Needs dist/malla.wasm.
 * @param {{ quick: boolean }} options A quick bundle is left readable.
 */
export async function bundle({ quick }) {
  /** @type {import("esbuild").BuildOptions} */
  const common = {
    absWorkingDir: project(),
    outdir: "dist",
    bundle: true,
    minify: !quick,
    target: "es2022",
    charset: "ascii",
    loader: { ".html": "text" },
    external: ["node:*"],
  };
  // A function can give its own source, so the page can save itself wherever its script came from.
  const licence = `/*! Holds lean-qr, under this licence:\n\n${read("node_modules", "lean-qr", "LICENSE")}*/`;
  const wrapped = { banner: { js: `(function mallaScript(){${licence}` }, footer: { js: "})();" } };
  await Promise.all([
    build({ ...common, entryPoints: ["www/malla.js"], format: "esm" }),
    build({ ...common, ...wrapped, entryPoints: ["www/embed.js"], format: "iife", plugins: [inlined(common)] }),
    build({ ...common, entryPoints: ["www/lessons/recompute.js"], format: "iife", outdir: "dist/lessons" }),
  ]);
  writeLessons();
  const page = read("www", "index.html");
  const packed = gzipSync(readFileSync(project("dist", "malla.wasm")), { level: quick ? 1 : 9 }).toString("base64");
  writeFileSync(project("dist", "index.html"), page);
  writeFileSync(project("dist", "malla-wasm.js"), carrier(packed));
  writeFileSync(project("dist", "standalone.html"), oneFile({ page, script: read("dist", "embed.js"), packed }));
}
