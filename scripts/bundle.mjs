// Bundles www/ into dist/.

import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { OLDEST } from "../www/host/browser.js";
import { carrier, oneFile } from "../www/share/onefile.js";
import { writeLessons } from "./lessons.mjs";
import { project } from "./system.mjs";

/** Style sheets are lowered for the oldest browsers that work. */
const STYLE_TARGET = Object.entries(OLDEST).map(([name, version]) => name.toLowerCase() + version);

/** Scripts are lowered further, so that an older browser can read far enough to say that it is too old. */
const SCRIPT_TARGET = ["es2022", "chrome91", "firefox90", "safari15"];

/**
 * Follows each rule that uses `light-dark()` with its light colours, for a browser that lacks the function.
 * @param {string} css Without nesting.
 */
function withLightFallback(css) {
  return css.replace(/([^{}]+)\{([^{}]*light-dark\([^{}]*)\}/g, (rule, selector, declarations) => {
    const paired = declarations.split(";").filter((/** @type {string} */ one) => one.includes("light-dark("));
    const light = paired.join(";").replace(/light-dark\(([^,()]+),[^()]+\)/g, "$1");
    if (light.includes("light-dark(")) throw new Error(`light-dark() must hold two plain colours in ${selector}`);
    return `${rule}@supports not (color:light-dark(red,red)){${selector}{color-scheme:light;${light}}}`;
  });
}

/** @type {(common: import("esbuild").BuildOptions, entry: string) => Promise<string>} */
async function styleSheet(common, entry) {
  const { outputFiles } = await build({ ...common, entryPoints: [entry], target: STYLE_TARGET, write: false });
  return withLightFallback(outputFiles[0].text);
}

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
      onLoad({ filter: /\.css$/ }, async ({ path }) => ({ contents: await styleSheet(common, path), loader: "text" }));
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
    target: SCRIPT_TARGET,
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
  writeFileSync(project("dist", "lessons", "lessons.css"), await styleSheet(common, "www/lessons/lessons.css"));
  const page = read("www", "index.html");
  const packed = gzipSync(readFileSync(project("dist", "malla.wasm")), { level: quick ? 1 : 9 }).toString("base64");
  writeFileSync(project("dist", "index.html"), page);
  writeFileSync(project("dist", "malla-wasm.js"), carrier(packed));
  writeFileSync(project("dist", "standalone.html"), oneFile({ page, script: read("dist", "embed.js"), packed }));
}
