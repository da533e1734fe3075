// Bundles www/ into dist/.

import { copyFileSync } from "node:fs";
import { build } from "esbuild";
import { project } from "./system.mjs";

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
    loader: { ".css": "text" },
    external: ["node:*"],
  };
  await Promise.all([
    build({ ...common, entryPoints: ["www/malla.js"], format: "esm" }),
    build({ ...common, entryPoints: ["www/embed.js", "www/worker.js"], format: "iife" }),
  ]);
  copyFileSync(project("www", "index.html"), project("dist", "index.html"));
}
