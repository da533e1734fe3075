import assert from "node:assert/strict";
import { test } from "node:test";
import { setFlagsFromString } from "node:v8";
import { init, solve } from "malla";

// As a phone does, the engine grants far less than the 3 GiB that are planned for: 48 MiB, in pages of 64 KiB.
setFlagsFromString("--wasm-max-mem-pages=768");
await init();

/** @type {(cells: number, degree: number) => object} */
const square = (cells, degree) => ({
  domain: { x: [0, 1], y: [0, 1] },
  equation: { f: 2 },
  boundary: { left: { value: 0 }, right: { value: 0 } },
  method: { name: "fem", cells, degree },
  output: { points: [[0.5, 0.5]] },
});

test("wherever the memory runs out, the error is `limit` and the library goes on", () => {
  const traps = [];
  // From the mesh, through assembly, to the factors.
  for (const [cells, degree] of [
    [900, 1],
    [400, 1],
    [250, 1],
    [110, 2],
    [40, 8],
  ]) {
    assert.throws(
      () => solve(square(cells, degree)),
      (error) => {
        assert.equal(error.code, "limit", `${cells} cells of degree ${degree}: ${error.message}`);
        assert.match(error.message, /memory/);
        traps.push(error.cause instanceof WebAssembly.RuntimeError);
        return true;
      },
    );
    assert.ok(Math.abs(solve(square(4, 2)).points[0] - 0.25) < 1e-12);
  }
  assert.ok(traps.includes(true), "some of the allocations are those that abort");
});
