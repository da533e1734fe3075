import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, init, MallaError, solve, toLink } from "malla";

// The library hides its instance, so the test watches it being made. Setting `trap` stops the module in mid-call.
const instances = [];
let trap = false;
function watched(imports) {
  const springing =
    (call) =>
    (...values) => {
      if (!trap) return call(...values);
      trap = false;
      throw new WebAssembly.RuntimeError("memory access out of bounds");
    };
  const each = (table, change) => Object.fromEntries(Object.entries(table).map(([name, one]) => [name, change(one)]));
  return each(imports, (functions) => each(functions, (one) => (typeof one === "function" ? springing(one) : one)));
}
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct: (Instance, [module, imports]) => instances[instances.push(new Instance(module, watched(imports))) - 1],
});
WebAssembly.instantiate = async (module, imports) => new WebAssembly.Instance(module, imports);

const early = await Promise.resolve()
  .then(() => solve({}))
  .catch((error) => error);
await Promise.all([init(), init()]);

const near = (got, wanted) => assert.ok(Math.abs(got - wanted) < 1e-11, `${got} is not ${wanted}`);
const parabola = {
  domain: { x: [0, 1] },
  equation: { f: 2 },
  boundary: { left: { value: 0 }, right: { value: 0 } },
  method: { name: "fem", cells: 2 },
  output: { points: [[0.5]] },
};
const saddle = `
domain = { x = [0, 2], y = [0, 1] }
boundary.all.value = "x^2 - y^2"
method = { name = "fem", cells = [2, 1], shape = "quad" }`;

test("a call before init says so, and init loads once", () => {
  assert.match(early.message, /init\(\)/);
  assert.equal(instances.length, 1);
});

test("a problem is an object, JSON or TOML, and its result is plain JSON", () => {
  const result = solve(parabola);
  near(result.points[0], 0.25);
  assert.deepEqual(solve(JSON.stringify(parabola)), result);
  assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
  near(solve(saddle).integral, 2);
});

test("a solution gives its mesh, its values and its gradient, however many came after it", () => {
  const [plane, line] = [solve(saddle).solution, solve(parabola).solution];
  const { vertices, nodes, cells, degree } = plane.mesh();
  assert.deepEqual([degree, vertices.length, nodes.length, cells.length, cells[0].shape], [2, 6, 15, 2, "quad"]);
  assert.deepEqual(
    cells[1].nodes.slice(0, 4).map((i) => nodes[i]),
    cells[1].vertices.map((i) => vertices[i]),
  );
  near(line.gradient([[0.1]])[0][0], 0.8);
  for (const [i, u] of plane.values().entries()) near(u, nodes[i][0] ** 2 - nodes[i][1] ** 2);
  const [inside, outside] = plane.at([
    [1.3, 0.4],
    [3, 0],
  ]);
  near(inside, 1.53);
  assert.ok(Number.isNaN(outside));
  near(plane.gradient([[1.3, 0.4]])[0][1], -0.8);
  assert.throws(() => plane.at([[1]]), { code: "input", message: /\[x, y\]/ });
});

test("a failure is an Error with a code and a field", () => {
  assert.throws(
    () => solve({ ...parabola, equation: { f: "2 + qq" } }),
    (error) => {
      assert.ok(error instanceof Error && error instanceof MallaError);
      assert.deepEqual([error.code, error.field, error.span], ["input", "equation.f", { start: 4, end: 6 }]);
      return true;
    },
  );
  const cycle = {};
  cycle.domain = cycle;
  for (const bad of [undefined, null, 3, [], cycle, { version: 1n }, "a = "]) {
    assert.throws(() => solve(bad), { code: "input" });
  }
  assert.throws(() => fromLink(undefined), { code: "input" });
  assert.equal(instances.length, 1);
});

test("files are text or bytes", () => {
  const problem = { ...parabola, method: { name: "fem", grid: { x: "grid.txt" } } };
  const text = "0\n0.1\n0.4\n1\n";
  const padded = new TextEncoder().encode(`xx${text}`);
  for (const file of [text, padded.subarray(2), padded.slice(2).buffer]) {
    assert.deepEqual(
      solve(problem, { files: { "grid.txt": file } })
        .solution.mesh()
        .vertices.flat(),
      [0, 0.1, 0.4, 1],
    );
  }
  assert.throws(() => solve(problem, { files: { "grid.txt": 3 } }), { code: "input", field: "files.grid.txt" });
});

test("a link gives the problem back", () => {
  assert.deepEqual(fromLink(toLink(parabola)), parabola);
  assert.equal(fromLink("#example=plasma&parameters.heating=2").parameters.heating.value, 2);
  assert.throws(() => fromLink(toLink(parabola).slice(0, -9)), { code: "input", message: /incomplete/ });
});

test("thousands of solves in one loop leave the module's memory flat", () => {
  const round = (i) => {
    near(solve({ ...parabola, equation: { f: i } }).solution.at([[0.5]])[0], i / 8);
    assert.throws(() => solve({ ...parabola, equation: { f: "(" } }));
  };
  const size = () => instances.at(-1).exports.memory.buffer.byteLength;
  for (let i = 0; i < 50; i++) round(i);
  const before = size();
  for (let i = 0; i < 3000; i++) round(i);
  assert.equal(size(), before);
});

test("after a trap the library works, and so do earlier solutions", () => {
  const { solution } = solve(parabola);
  solution.values();
  trap = true;
  assert.throws(() => solution.mesh(), { code: "internal" });
  assert.equal(instances.length, 2);
  near(solution.at([[0.5]])[0], 0.25);
  near(solve(saddle).integral, 2);
});

test("a solution is read by name, in the coordinates of its domain", () => {
  const { solution, fields } = solve(`
    domain = { r = [1, 2], theta = [0, "pi/2"] }
    equation.text = "ΔT = 0"
    boundary.all = "T = x y"
    output.fields = { q = "-2 grad(T)", twice = "2 T" }`);
  const [points, x, y] = [[[1.5, Math.PI / 6]], 0.75 * Math.sqrt(3), 0.75];
  for (const [got, wanted] of [
    [solution.at(points), [x * y]],
    [solution.at(points, "T"), [x * y]],
    [solution.at(points, "twice"), [2 * x * y]],
    [solution.at(points, "q")[0], [-2 * y, -2 * x]],
    [solution.at(points, "q_2"), [-2 * x]],
    [solution.gradient(points, "twice")[0], [2 * y, 2 * x]],
    [
      [fields.T.max, fields.twice.integral],
      [2, 3.75],
    ],
  ]) {
    assert.equal(got.length, wanted.length);
    for (const [i, value] of wanted.entries()) assert.ok(Math.abs(got[i] - value) < 1e-4, `${got} is not ${wanted}`);
  }
  assert.equal(solution.values("q_1").length, solution.mesh("q_1").nodes.length);
  assert.throws(() => solution.at(points, "u"), { code: "input", message: /T, q_1, q_2, twice/ });
  assert.throws(() => solution.values("q"), { code: "input", message: /q_1/ });
});

test("a range may end at Infinity, in a link too", () => {
  const fin = {
    domain: { z: [0, Infinity] },
    equation: { text: "T'' = 4 T" },
    boundary: { left: "T = 1" },
    output: { values: { heat: "flux(left)" } },
  };
  const result = solve(fin);
  assert.ok(Math.abs(result.values.heat - 2) <= result.estimates.heat && result.estimates.heat < 1e-5);
  assert.ok(Number.isFinite(result.drawn[0][1]));
  assert.deepEqual(solve(fromLink(toLink(fin))), result);
});
