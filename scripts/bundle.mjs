// Bundles www/ into dist/.

import { copyFileSync } from "node:fs";
import { build } from "esbuild";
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

/** @param {{ quick: boolean }} options A quick bundle is left readable. */
export async function bundle({ quick }) {
  /** @type {import("esbuild").BuildOptions} */
  const common = {
    absWorkingDir: project(),
    outdir: "dist",
    bundle: true,
    minify: !quick,
    target: "es2022",
    charset: "ascii",
    external: ["node:*"],
  };
  await Promise.all([
    build({ ...common, entryPoints: ["www/malla.js"], format: "esm" }),
    build({ ...common, entryPoints: ["www/embed.js"], format: "iife", plugins: [inlined(common)] }),
  ]);
  copyFileSync(project("www", "index.html"), project("dist", "index.html"));
}
