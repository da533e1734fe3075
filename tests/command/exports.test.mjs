import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { testPython } from "../../scripts/python.mjs";
import { project } from "../../scripts/system.mjs";
import { inFolder, malla, save, solved } from "./support.mjs";

const near = (got, wanted, slack = 1e-10) => assert.ok(Math.abs(got - wanted) < slack, `${got} is not ${wanted}`);
let count = 0;

/** Solves a problem or a link, and gives the path of the file that was written. */
function written(problem, ending) {
  const name = `${count++}.${ending}`;
  solved(typeof problem === "string" ? problem : save("problem.json", problem), "--out", name);
  return inFolder(name);
}

const read = (paths) =>
  JSON.parse(execFileSync(testPython(), [project("tests", "command", "read.py"), ...paths], { maxBuffer: 1e8 }));
const table = (problem) =>
  readFileSync(written(problem, "csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));

const plane = (method) => ({
  domain: { x: [0, 1], y: [0, 1] },
  equation: { exact: "1 + x + 2y + x y", f: "auto" },
  boundary: { all: { value: "exact" } },
  method: { name: "fem", ...method },
});
const jump = (name) => ({
  domain: { x: [0, 2] },
  equation: { exact: "if(x < 1, x, x + 3)" },
  interfaces: [{ x: 1, jump: 3 }],
  boundary: { all: { value: "exact" } },
  method: { name, degree: 3, cells: 4 },
});

test("CSV has each node once, in the order of x, and both sides of a jump", () => {
  for (const name of ["fem", "collocation"]) {
    const [head, ...rows] = table(jump(name));
    assert.deepEqual([head, rows.length], [["x", "u", "exact", "error"], 14]);
    rows.forEach(([x, u, exact, error], i) => {
      assert.ok(i === 0 || Number(x) >= Number(rows[i - 1][0]));
      for (const value of [u, exact]) near(value, Number(x) + (i < 7 ? 0 : 3));
      near(error, 0);
    });
  }
  const [head, ...rows] = table({ ...plane({ degree: 2, cells: 3 }), time: { end: 0.5, initial: "exact" } });
  assert.deepEqual([head, rows.length], [["x", "y", "t", "u", "exact", "error"], 49]);
  for (const [x, y, t, u] of rows.map((row) => row.map(Number))) near(u, 0.5 + t + x + 2 * y + x * y);
});

test("meshio reads every kind of cell, with its nodes in VTK's order", () => {
  // The lattice places of one cell's nodes, as pairs of digits.
  const kinds = [
    ["triangle", 1, "triangle", "00 10 01"],
    ["triangle", 2, "triangle6", "00 20 02 10 11 01"],
    ["triangle", 4, "VTK_LAGRANGE_TRIANGLE", "00 40 04 10 20 30 31 22 13 03 02 01 11 21 12"],
    ["quad", 1, "quad", "00 10 11 01"],
    ["quad", 2, "quad9", "00 20 22 02 10 21 12 01 11"],
    ["quad", 3, "VTK_LAGRANGE_QUADRILATERAL", "00 30 33 03 10 20 31 32 13 23 01 02 11 21 12 22"],
  ];
  const meshes = read(kinds.map(([shape, degree]) => written(plane({ shape, degree, cells: 1 }), "vtu")));
  kinds.forEach(([, degree, type, places], i) => {
    const { points, cells, values } = meshes[i];
    assert.deepEqual([cells[0][0], points.length], [type, (degree + 1) ** 2]);
    const lattice = (node) =>
      points[node]
        .slice(0, 2)
        .map((at) => Number((at * degree).toFixed(9)))
        .join("");
    assert.equal(cells[0][1][0].map(lattice).join(" "), places);
    for (const [node, [x, y]] of points.entries()) near(values.u[node], 1 + x + 2 * y + x * y);
  });
});

test("VTU keeps jumps, curved edges, regions and the time", () => {
  const disk = {
    domain: { circle: { center: [0, 0], radius: 1 }, regions: [{ circle: { center: [0, 0], radius: 0.5 } }] },
    boundary: { all: { value: 0 } },
    time: { end: 0.25, initial: "1 - r^2", step: 0.125 },
    method: { name: "fem", degree: 3, size: 0.5 },
  };
  const [line, round] = read([written(jump("overlapping"), "vtu"), written(disk, "vtu")]);
  assert.deepEqual([line.cells[0][0], line.points.length, line.time], ["VTK_LAGRANGE_CURVE", 14, null]);
  assert.deepEqual(line.values.u.filter((_, node) => line.points[node][0] === 1).map(Math.round), [1, 4]);
  assert.deepEqual([round.time, [...new Set(round.regions)].sort()], [[0.25], [0, 1]]);
  const rim = round.points.filter((_, node) => Math.abs(round.values.u[node]) < 1e-12);
  assert.ok(rim.length >= 36 && rim.length % 3 === 0);
  for (const [x, y] of rim) near(Math.hypot(x, y), 1, 1e-4);
});

test("SVG is well formed, with vector labels, images of 300 dpi, and the title as text", () => {
  const title = "<b>50%</b> & =1+1 ]]> </title><script/>";
  const views = [
    "plasma",
    "plasma&view=map",
    "l-shape&view=mesh",
    "ochoa-1",
    "bratu&view=iterations",
    "fisher&view=map",
  ];
  const all = read(views.map((view) => written(`#example=${view}&title=${encodeURIComponent(title)}`, "svg")));
  for (const { tags, labels, densities, ...svg } of all) {
    assert.equal(svg.title, title);
    assert.deepEqual(
      tags.filter((tag) => !/^(svg|title|rect|path|g|circle|text|image)$/.test(tag)),
      [],
    );
    assert.ok(labels.length > 6 && (densities.length === 0 || 96 * Math.max(...densities) >= 300));
  }
  assert.deepEqual(
    all.map(({ densities }) => densities.length > 0),
    [true, true, false, false, false, true],
  );
  assert.ok(all[5].labels.includes("t"));
});

test("SVG shows the step nearest to the view's time, and names it", () => {
  const heat = { domain: { x: [0, 1] }, time: { end: 1, step: 0.25, initial: "x" }, method: { name: "fem" } };
  const [early, late] = read([written({ ...heat, view: { time: 0.3 } }, "svg"), written(heat, "svg")]);
  assert.ok(early.labels.includes("t = 0.25") && late.labels.includes("t = 1"));
});

test("SVG has the scale that its link holds", () => {
  const ramp = { domain: { x: [0, 1] }, boundary: { left: { value: 0 }, right: { value: 1 } } };
  const figures = read([written(ramp, "svg"), written({ ...ramp, view: { cover: [0, 40] } }, "svg")]);
  assert.deepEqual(
    figures.map(({ labels }) => Math.max(...labels.map(Number).filter(Number.isFinite))),
    [1, 40],
  );
});

test("a view's own numbers are written as CSV, and a derived vector reaches meshio", () => {
  const problem = {
    domain: { x: [0, 2], y: [0, 1] },
    equation: { text: "Δ T = 0" },
    boundary: { left: "T = 100", right: "T = 20" },
    output: { fields: { q: "-grad(T)" } },
    view: { name: "profile", field: "q_1" },
  };
  const [head, ...rows] = table(problem);
  assert.deepEqual([head, rows.length], [["distance", "x", "y", "q_1"], 401]);
  for (const row of rows) near(Number(row[3]), 40, 1e-7);
  assert.deepEqual(table({ ...problem, view: { name: "mop" } })[0], ["x", "y", "T", "q_1", "q_2"]);
  const [{ values }, { labels }] = read([written(problem, "vtu"), written(problem, "svg")]);
  assert.deepEqual(Object.keys(values), ["T", "q_1", "q_2", "q"]);
  for (const vector of values.q) near(Math.hypot(vector[0] - 40, vector[1], vector[2]), 0, 1e-7);
  assert.ok(labels.includes("q₁"));
});

const CHANNEL = {
  domain: { x: [0, 2], y: [0, 1] },
  equation: { text: ["-Δu + ∇p = 0", "∇·u = 0"], exact: { u: "[4y (1 - y), 0]", p: "16 - 8x" } },
  boundary: { left: "u = [4y (1 - y), 0]", top: "u = 0", bottom: "u = 0" },
  method: { degree: 2, cells: 3 },
  output: { fields: { spin: "curl(u)" } },
};
const DECAY = { equation: { text: ["a' = -a", "b' = a"] }, time: { end: 2, initial: { a: 1, b: 0 } } };

test("a system's files hold each unknown, and its vector as a vector", () => {
  const [head, ...rows] = table(CHANNEL);
  assert.equal(String(head), "x,y,u_1,u_2,p,exact_u_1,exact_u_2,exact_p,error_u_1,error_u_2,error_p,spin");
  assert.equal(new Set(rows.map(([x, y]) => `${x},${y}`)).size, rows.length);
  for (const [x, y, u, v, p, , , exact, , , error, spin] of rows.map((row) => row.map(Number))) {
    for (const gap of [u - 4 * y * (1 - y), v, p - 16 + 8 * x, exact - p, error, spin - 8 * y + 4]) near(gap, 0, 1e-7);
  }
  const [{ points, values }, { labels }] = read([written(CHANNEL, "vtu"), written(CHANNEL, "svg")]);
  assert.equal(points.length, rows.length);
  for (const [i, [x, y]] of points.entries()) {
    assert.equal(values.u[i].length, 3);
    near(values.u[i][0], 4 * y * (1 - y), 1e-7);
    near(values.p[i], 16 - 8 * x, 1e-7);
  }
  assert.ok(labels.includes("|u|") && labels.includes("u"), String(labels));
});

test("ordinary equations are written and drawn against time", () => {
  const [head, ...rows] = table(DECAY);
  assert.equal(String(head), "t,a,b");
  assert.deepEqual([rows[0][0], rows.at(-1)[0]], ["0", "2"]);
  for (const [t, a, b] of rows) for (const gap of [a - Math.exp(-t), 1 - a - b]) near(gap, 0, 1e-4);
  const [{ labels }] = read([written(DECAY, "svg")]);
  assert.deepEqual(labels.filter((label) => /[a-z]/.test(label ?? "")).sort(), ["a", "b", "t"]);
});

test("the summary lists each unknown", () => {
  const { stdout } = malla(["solve", save("channel.json", CHANNEL)]);
  for (const row of [/Greatest u_1 +1\n/, /Least u_2 /, /Greatest p +16\n/, /Integral of p +16\n/])
    assert.match(stdout, row);
  assert.doesNotMatch(malla(["solve", save("decay.json", DECAY)]).stdout, /Least|Energy/);
});

test("the script for scikit-fem refuses by name what it cannot solve", () => {
  const line = (text, all) => ({ domain: { x: [0, 1] }, equation: { text }, boundary: { all } });
  for (const [problem, says] of [
    [CHANNEL, /systems/],
    [DECAY, /ordinary/],
    [line("w'''' = 1", "w = 0, w' = 0"), /higher order/],
    [line("u - u'' = sin(2 pi x)", "periodic"), /periodic/],
  ]) {
    const { status, stderr } = malla(["solve", save("refused.json", problem), "--out", "refused.py"]);
    assert.notEqual(status, 0);
    assert.match(stderr, says);
  }
});

test("an eigenproblem is drawn as its spectrum or as any mode, and its table has them all", () => {
  const string = { domain: { x: [0, 1] }, equation: { text: "-u'' = lambda u" }, boundary: { all: "u = 0" } };
  const views = [{ name: "spectrum", mode: 2 }, { name: "modes" }];
  const [spectrum, sheet] = read(views.map((view) => written({ ...string, view }, "svg")));
  assert.match(spectrum.labels.join(), /39\.478/);
  assert.match(sheet.labels.join(), /9\.8696.*355\.3/);
  const [head, ...rows] = table(string);
  for (const row of rows) near(Number(row[head.indexOf("mode3")]), Math.SQRT2 * Math.sin(3 * Math.PI * row[0]), 1e-4);
});
