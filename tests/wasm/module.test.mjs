import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { project } from "../../scripts/system.mjs";

test("the shipped module is built with SIMD", async () => {
  const module = await WebAssembly.compile(readFileSync(project("dist", "malla.wasm")));
  const [features] = WebAssembly.Module.customSections(module, "target_features");
  assert.match(new TextDecoder().decode(features), /simd128/);
});

test("the package loads under Node by its name", async () => {
  const { init } = await import("malla");
  await assert.doesNotReject(init());
});
