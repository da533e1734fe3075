// `malla matrices`, and SciPy on the files that it writes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { testPython } from "../../scripts/python.mjs";
import { project } from "../../scripts/system.mjs";
import { inFolder, malla, save, solved } from "./support.mjs";

const SQUARE = {
  domain: { x: [0, 1], y: [0, 1] },
  equation: { text: "-Δu = exp(x + 2y)" },
  boundary: { all: "u = 0" },
};
let folders = 0;

function byScipy(problem, ...args) {
  const folder = `matrices-${++folders}`;
  const { status, stderr } = malla(["matrices", save("problem.json", problem), "--out", folder]);
  assert.equal(status, 0, stderr);
  const script = [project("tests/command/matrices.py"), inFolder(folder), ...args.map(String)];
  return JSON.parse(execFileSync(testPython(), script, { encoding: "utf8" }));
}

/** Compares SciPy's values of the first unknown with those that a solve gives at the nodes. */
function assertSolution(problem, { nodes, solution, own }) {
  const first = nodes.flatMap(([x, y, , unknown], i) =>
    unknown === 1 ? [[problem.domain.x && !problem.domain.y ? [x] : [x, y], i]] : [],
  );
  const { points, max } = solved(save("points.json", { ...problem, output: { points: first.map(([at]) => at) } }));
  assert.ok(max > 0 && points.length > 0);
  for (const [k, [, i]] of first.entries()) assert.ok(Math.abs(solution[i] - points[k]) < 1e-9 * max, `node ${i}`);
  for (const [i, value] of own.entries()) assert.ok(Math.abs(solution[i] - value) < 1e-9, `row ${i}`);
}

const STEADY = {
  "five points with a Robin side": {
    ...SQUARE,
    boundary: { all: "u = x", top: "u_y + 2u = 1" },
    method: { name: "differences", cells: [6, 4] },
  },
  "cubic elements with convection": {
    ...SQUARE,
    equation: { text: "-Δu + 5u_x + u = 1" },
    method: { name: "fem", degree: 3, cells: 3 },
  },
  "a nonlinear problem": {
    ...SQUARE,
    equation: { text: "-div((1 + u) grad(u)) = 9" },
    method: { name: "fem", cells: 4 },
  },
  "periodic sides": {
    ...SQUARE,
    boundary: { all: "u = y", left: "periodic", right: "periodic" },
    method: { name: "fem", cells: 4 },
  },
  "Stokes flow": {
    ...SQUARE,
    equation: { text: ["-Δu + grad(p) = 0", "div(u) = 0"] },
    boundary: { left: "u = [y (1 - y), 0]", top: "u = 0", bottom: "u = 0" },
    method: { name: "fem", cells: 3 },
  },
  "a typed mesh": {
    ...SQUARE,
    domain: {
      nodes: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
        [0.4, 0.5],
      ],
      triangles: [1, 2, 3, 4].map((k) => [k, (k % 4) + 1, 5]),
    },
    method: { degree: 2 },
  },
};
for (const [what, problem] of Object.entries(STEADY)) {
  test(`SciPy gets Malla's solution from the matrices of ${what}`, () => assertSolution(problem, byScipy(problem)));
}

test("SciPy gets Malla's march and its eigenvalues from the mass and the sum", () => {
  const line = { domain: { x: [0, 1] }, boundary: { all: "u = 0" }, method: { name: "fem", degree: 2, cells: 5 } };
  const time = { end: 0.1, step: 0.01, scheme: "crank-nicolson", initial: "sin(pi x)" };
  const heat = { ...line, equation: { text: "(1 + x) u_t = u_xx + 3" }, time };
  const found = byScipy(heat, 0.01, 10);
  assert.deepEqual(found.names, ["initial", "load", "mass", "nodes", "solution", "stiffness", "sum"]);
  assertSolution(heat, found);

  const modes = { ...line, equation: { text: "-u'' = lambda (1 + x) u" }, eigen: { count: 3 } };
  const { eigenvalues } = byScipy(modes);
  for (const [k, value] of solved("problem.json").eigenvalues.entries())
    assert.ok(Math.abs(eigenvalues[k] / value - 1) < 1e-9);
});

test("a study counts SciPy's iterations, and has NumPy's condition number", () => {
  const problem = {
    ...SQUARE,
    method: { name: "fem", degree: 2, cells: 8 },
    study: { show: "iterations", cells: [8] },
  };
  const { cg, condition } = byScipy(problem);
  const [row] = JSON.parse(malla(["study", "problem.json", "--json"]).stdout).series[0].rows;
  assert.ok(
    Math.abs(row.cg - cg) <= 1 && Math.abs(row.condition / condition - 1) < 2e-3,
    JSON.stringify([row, cg, condition]),
  );
});

test("small matrices are printed, and what has none is refused", () => {
  assert.match(malla(["matrices", "#example=assembly"]).stdout, /^sum\nu\[5\] {2}4$.*^load\nu\[5\] {2}1\/3$/ms);
  assert.match(
    malla(["matrices", "#example=assembly", "--before", "--latex"]).stdout,
    /\\frac\{1\}\{12\} & \\frac\{1\}\{48\}/,
  );
  const refusals = [
    [["--set", "method.cells=20"], /Matrix Market/],
    [["--set", "method.name=collocation"], /fem or differences/],
    [["--out", save("taken", "")], /can't be written/],
  ];
  for (const [more, words] of refusals) {
    const { status, stderr } = malla(["matrices", "#example=five-points", ...more]);
    assert.equal(status, 2);
    assert.match(stderr, words);
  }
});
