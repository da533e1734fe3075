import assert from "node:assert/strict";
import { test } from "node:test";
import { buildWasm } from "../../scripts/wasm.mjs";
import { BANDED, band, KERNELS, knownSolution, loadKernels, SOLVERS } from "../kernels/module.mjs";

const file = await buildWasm({ example: "kernels", quick: Boolean(process.env.MALLA_QUICK) });
const wasm = loadKernels(file);

/** A repeatable stream of numbers in (-1, 1). */
function noise(state) {
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  };
}

test("the module under test has SIMD kernels", () => assert.ok(wasm.hasSimd));

for (const name of KERNELS) {
  test(`${name} gives the same bits with SIMD as without`, () => {
    const next = noise(1);
    const kinds = [
      next,
      // These lie on both sides of the size below which numbers are flushed.
      () => next() * 3e-120,
      () => (next() > 0.98 ? Number.NaN : next() > 0.98 ? -Infinity : next()),
    ];
    for (let length = 0; length < 110; length++) {
      for (const kind of kinds) {
        const input = Float64Array.from({ length: 3 * 1024 }, kind);
        const [simd, plain] = [true, false].map((simd) => wasm.kernel(name, { simd, length, input }));
        const differs = simd.findIndex((value, i) => !Object.is(value, plain[i]));
        assert.equal(differs, -1, `length ${length}: ${simd[differs]} against ${plain[differs]}`);
        if (length > 0 && kind === next) assert.notDeepEqual(simd, input);
      }
    }
  });
}

function assertSolves(matrix, solver, tolerance) {
  const { load, error } = knownSolution(matrix);
  wasm.assemble(matrix);
  // Without the checks there is no refinement to hide a slip.
  for (const checked of matrix.size % 4 === 0 && BANDED.includes(solver) ? [true, false] : [true]) {
    wasm.factor(solver, { checked });
    const found = error(wasm.solve(load));
    assert.ok(found <= tolerance, `${solver} at size ${matrix.size} is wrong by ${found}`);
  }
}

const SHAPES = [1, 3, 4, 64, 67, 200].flatMap((size) => [1, 2, 5, 16, 70].map((width) => [size, width]));

test("every solver takes definite bands of either sign", () => {
  for (const [size, width] of SHAPES) {
    for (const sign of [1, -1]) {
      const matrix = band(size, width, width, (i, j) => (i === j ? sign * (2 * width + 1) : Math.sin(i * j + i + j)));
      for (const solver of SOLVERS) assertSolves(matrix, solver, 1e-14);
    }
  }
});

test("LDLt takes indefinite bands, which Cholesky refuses", () => {
  for (const [size, width] of SHAPES.filter(([size]) => size > 1)) {
    const matrix = band(size, width, width, (i, j) => (i === j ? (-1) ** i * (2 * width + 1) : Math.sin(i + j)));
    assertSolves(matrix, "band-ldlt", 1e-14);
    assert.throws(() => wasm.factor("band-cholesky", { checked: true }), /unsupported/);
  }
});

test("LU pivots past a zero diagonal", () => {
  const next = noise(2);
  for (const [size, width] of SHAPES.filter(([size]) => size % 2 === 0)) {
    // Swapping its rows in pairs would make this matrix diagonally dominant.
    const entry = (i, j) => (i === j ? 0 : (i ^ 1) === j ? 2 * width + 4 : next());
    for (const solver of ["band-lu", "sparse"]) assertSolves(band(size, width, width + 2, entry), solver, 1e-13);
  }
});

/** Each unknown is coupled with the one that is `width` further on. */
function wide(size, width) {
  const entries = [];
  for (let i = 0; i < size; i++) {
    entries.push(i, i, 4);
    if (i >= width) entries.push(i, i - width, -1, i - width, i, -1);
  }
  return { size, entries: Float64Array.from(entries) };
}

test("a band whose size overflows 32 bits is refused, and the module goes on", () => {
  wasm.assemble(wide(2 ** 17, 2 ** 16));
  for (const solver of BANDED) assert.throws(() => wasm.factor(solver, { checked: true }), /limit/);
  assertSolves(wide(100, 10), "band-cholesky", 1e-14);
});

test("running out of memory is an error, and the module goes on", () => {
  const cramped = loadKernels(file);
  cramped.assemble(wide(40000, 100));
  // Pages that are never touched cost nothing. This leaves 8 MiB of the address space, and the factors need 32.
  cramped.memory.grow(2 ** 16 - 2 ** 7 - cramped.memory.buffer.byteLength / 2 ** 16);
  for (const solver of BANDED) assert.throws(() => cramped.factor(solver, { checked: false }), /limit/);
  cramped.assemble(wide(100, 10));
  assert.doesNotThrow(() => cramped.factor("band-lu", { checked: true }));
});

/** Each unknown is coupled with four others at random, so that no order keeps the factors sparse. */
function tangled(size, above) {
  const next = noise(3);
  const entries = [];
  for (let k = 0; k < 4 * size; k++) {
    const [i, j] = [k % size, Math.floor(Math.abs(next()) * size)];
    entries.push(i, i, 2, j, j, 2, i, j, above, j, i, -1);
  }
  return { size, entries: Float64Array.from(entries) };
}

test("sparse factors that find no memory are an error, and the module goes on", () => {
  for (const above of [-1, -0.5]) {
    const cramped = loadKernels(file);
    cramped.assemble(tangled(6000, above));
    cramped.memory.grow(2 ** 16 - 2 ** 7 - cramped.memory.buffer.byteLength / 2 ** 16);
    assert.throws(() => cramped.factor("sparse", { checked: true }), /limit/);
    cramped.assemble(tangled(300, above));
    assert.doesNotThrow(() => cramped.factor("sparse", { checked: true }));
    assertSolves(tangled(600, above), "sparse", 1e-13);
  }
});
