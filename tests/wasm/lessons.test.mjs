// The answers that the lessons give are those that their own figures show.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fromLink, init, solve, study, toLink } from "malla";
import { project } from "../../scripts/system.mjs";
import { rudomin } from "../../www/lessons/tables/rudomin.js";
import { reasonsFor } from "../../www/lessons/tables/verdict.js";

await init();

/** The problem of a figure, with its sliders moved. */
function figure(name, sliders) {
  const [lesson, id] = name.split("#");
  const page = readFileSync(project("dist", "lessons", `${lesson}.html`), "utf8");
  const problem = fromLink(toLink(page.match(new RegExp(`id="${id}".*?toml">(.*?)</script>`, "s"))[1]));
  for (const [key, value] of Object.entries(sliders)) {
    assert.ok(value >= problem.parameters[key].min && value <= problem.parameters[key].max);
    problem.parameters[key].value = value;
  }
  return problem;
}
const solved = (name, sliders) => solve(figure(name, sliders));
const finest = (name, sliders) => study(figure(name, sliders)).series.map(({ rows }) => rows.at(-1).errors);
const near = (got, wanted, slack) => assert.ok(Math.abs(got - wanted) <= slack, `${got} is not ${wanted}`);

test("basis: the degree beats the cells", () => {
  const [low, high] = [solved("basis#sum", { p: 1, n: 12 }), solved("basis#sum", { p: 6, n: 2 })];
  assert.deepEqual([low.unknowns, high.unknowns], [11, 11]);
  assert.ok(low.errors.l2 > 100 * high.errors.l2, `${low.errors.l2} and ${high.errors.l2}`);
});

test("orders: p + 1 and p, until rounding or a rough solution", () => {
  near(solved("orders#halving", { n: 16 }).errors.max / solved("orders#halving", { n: 32 }).errors.max, 4, 0.1);
  const [{ l2, h1 }] = finest("orders#slopes", { p: 3 });
  near(l2.order, 4, 0.05);
  near(h1.order, 3, 0.05);
  assert.equal(finest("orders#slopes", { p: 8 })[0].l2.spoilt, "rounding");
  near(finest("orders#rough", { k: 2.5 })[0].l2.order, 3, 0.05);
});

test("wiggles: they end at a Péclet number of 1, or once the layer is resolved", () => {
  assert.ok(solved("wiggles#galerkin", { n: 45 }).min < -0.01 && solved("wiggles#galerkin", { n: 50 }).min > -1e-12);
  assert.ok(solved("wiggles#upwind", { w: 0.7 }).min < -0.01 && solved("wiggles#upwind", { w: 0.8 }).min > -1e-12);
  assert.ok(solved("wiggles#graded", { g: 4 }).min > -0.02);
});

test("wiggles: the warning comes just where u dips, with the lesson's number and its limit", () => {
  for (let n = 5; n <= 80; n += 5) {
    const { min, warnings } = solved("wiggles#galerkin", { n });
    const said = warnings.find(({ code }) => code === "peclet")?.message.match(/is ([\d.]+), which is above ([\d.]+),/);
    assert.equal(Boolean(said), min < -1e-9, `n = ${n}`);
    if (said) assert.deepEqual(said.slice(1).map(Number), [Number((50 / n).toPrecision(3)), 1]);
  }
});

test("walls: the table that is cited prints a larger error for quarter points in every row", () => {
  const number = Number(readFileSync(project("dist", "lessons", "walls.html"), "utf8").match(/#rudomin-(\d+)/)[1]);
  const { columns, down, printed } = rudomin.tables.find((table) => table.number === number);
  for (const line of printed.trim().split("\n")) {
    const errors = line.trim().split(/ +/).slice(down.length).map(Number.parseFloat);
    assert.ok(errors[columns.indexOf("quarter-straight")] > errors[columns.indexOf("regular")], line);
  }
});

test("jumps: the slopes are as the conductivities", () => {
  near(solved("jumps#rod", { k: 4 }).solution.at([[0.5]])[0], 0.8, 1e-12);
  const [[left], [right]] = solved("jumps#rod", { k: 4, j: 0.3 }).solution.gradient([[0.2], [0.8]]);
  near(left / right, 4, 1e-10);
});

test("walls: quarter points gain a factor, and mapped cells the order", () => {
  near(solved("walls#regular", { n: 8 }).errors.max / solved("walls#regular", { n: 32 }).errors.max, 2, 0.1);
  const [regular, quarter, mapped] = finest("walls#treatments", { n: 32 }).map(({ l2 }) => l2);
  near(quarter.order, 1, 0.05);
  near(regular.error / quarter.error, 80, 5);
  near(mapped.order, 3, 0.05);
});

test("optimal: one bubble has order 2, and four have order 4", () => {
  const [one, four] = finest("optimal#bubbles", { n: 8 });
  near(one.l2.order, 2, 0.15);
  near(four.l2.order, 4, 0.15);
});

test("corners: the order is π over the angle, unless the mesh adapts", () => {
  for (const ω of [120, 270, 330]) near(finest("corners#rates", { ω })[0].h1.order, 180 / ω, 0.05);
  near(solved("corners#adaptive", { k: 5 }).unknowns / solved("corners#adaptive", { k: 3 }).unknowns, 15, 5);
});

test("a difference from a printed number is put down to the scan only where the scan is damaged", () => {
  assert.deepEqual(reasonsFor(1.845e-3, "1.842e-3", { reason: "iteration" }), []);
  assert.deepEqual(reasonsFor(9.374e-4, "0.374e-4", { mark: "*" }), ["scan"]);
  for (const mark of "*?") assert.deepEqual(reasonsFor(4.17e-3, ".0416e-1", { mark, reason: "slip" }), ["chance"]);
  assert.deepEqual(reasonsFor(9.374e-4, "0.374e-4", {}), ["unknown"]);
  assert.deepEqual(reasonsFor(4.17e-3, ".0486e-1", { mark: "*", reason: "slip" }), ["scan", "slip"]);
  assert.deepEqual(reasonsFor(Number.NaN, "9.14e-5", { reason: "vanishing" }), ["vanishing"]);
});
