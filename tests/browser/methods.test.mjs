import assert from "node:assert/strict";
import { test } from "node:test";
import { Approximations } from "../../www/session/approximations.js";
import { Recording } from "../../www/session/recording.js";
import { near, open, PARABOLA } from "./harness.mjs";

const BLUE = [37, 99, 212];
const ORANGE = [217, 95, 14];
const PLANE = { ...PARABOLA, domain: { x: [0, 1], y: [0, 1] }, output: { points: [[0.5, 0.5]] } };

const optionsOf = (menu) => menu.locator("option").evaluateAll((all) => all.map(({ value }) => value).filter(Boolean));

test("every method that is offered solves, with its own keys alone", async (t) => {
  const cases = [
    [PARABOLA, ["fem", "differences", "collocation", "overlapping", "trefftz-herrera", "schwarz"]],
    [PLANE, ["fem", "differences", "collocation", "optimal", "schwarz"]],
  ];
  for (const [problem, names] of cases) {
    const method = { name: "fem", degree: 2, cells: 4, treatment: "regular", solver: "band-cholesky" };
    const { page, field, click, solved } = await open(t, { ...problem, method });
    await click("Method");
    assert.deepEqual(await optionsOf(field("method.name")), names);
    for (const name of names) {
      await field("method.name").selectOption(name);
      const result = await solved();
      assert.deepEqual([result.method.name, result.warnings], [name, []]);
      near(result.points[0], 0.25, 1e-6);
      const title = await field("method.name").locator(`[value="${name}"]`).textContent();
      assert.ok((await page.locator(".summary").textContent()).startsWith(title));
      const owners = {
        treatment: name === "fem",
        variant: name === "optimal",
        overlap: name === "schwarz" && problem === PLANE,
      };
      for (const [key, wanted] of Object.entries(owners))
        assert.equal(await field(`method.${key}`).count(), Number(wanted));
    }
  }
});

test("a tolerance gives an estimate in words, and meshes to step through", async (t) => {
  const polygon = [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [0, -1],
  ];
  const problem = {
    domain: { polygon },
    equation: { f: 1 },
    boundary: { all: { value: 0 } },
    method: { tolerance: 1e-3 },
  };
  const { page, solved, picture } = await open(t, { ...problem, view: { name: "mesh" } });
  const { method } = await solved();
  assert.match(await page.locator(".summary").textContent(), /estimated relative error 0\.\d+% \(about 3 digits\)/);
  const final = await picture();
  const [steps, badge] = [page.getByLabel("Approximation shown"), page.locator(".badge")];
  assert.equal(await badge.count(), 0);
  await steps.press("Home");
  assert.ok(
    Number((await badge.textContent()).match(/^Mesh 1, (\d+) cells: not the final solution$/)[1]) < method.elements,
  );
  assert.notEqual(await picture(), final);
  await steps.press("End");
  assert.equal(await picture(), final);
});

test("sweeps are stepped through in every view, and play ends on the solution", async (t) => {
  for (const problem of [PARABOLA, PLANE]) {
    const equation = { f: "load", exact: "load x (1 - x) / 2" };
    const { page, click, solved, picture } = await open(t, {
      ...problem,
      equation,
      method: { name: "schwarz", cells: 4 },
    });
    await solved();
    const [steps, caption] = [page.getByLabel("Approximation shown"), page.locator(".time")];
    assert.equal(await caption.textContent(), "Final solution");
    for (const view of problem === PLANE ? ["Surface", "Map", "Error"] : ["Curve", "Error"]) {
      await click(view);
      await steps.press("Home");
      const first = await picture();
      await steps.press("ArrowRight");
      assert.equal(await page.locator(".badge").textContent(), "Sweep 2: not the final solution");
      assert.notEqual(await picture(), first);
    }
    await steps.press("End");
    await steps.press("ArrowLeft");
    await click("Play");
    await caption.filter({ hasText: "Final solution" }).waitFor();
    await steps.press("Home");
    await page.getByLabel("Slider of load").fill("3");
    await solved();
    assert.equal(await page.locator(".badge").count(), 0);
  }
});

test("collocation shows its Gauss points, and no nodes that are not its own", async (t) => {
  for (const problem of [PARABOLA, PLANE]) {
    const method = { name: "fem", degree: 3, cells: 4 };
    const { field, click, solved, pixels } = await open(
      t,
      { ...problem, method, view: { name: "mesh" } },
      { deviceScaleFactor: 2 },
    );
    await solved();
    assert.ok((await pixels(BLUE)).count > 100);
    await click("Method");
    await field("method.name").selectOption("collocation");
    await solved();
    assert.equal((await pixels(BLUE)).count, 0);
    assert.ok((await pixels(ORANGE)).count > 300);
  }
});

test("approximations are bounded in number and in bytes, and keep the first", () => {
  for (const size of [100, 2 ** 20, 2 ** 23]) {
    const all = new Approximations();
    for (let number = 1; number <= 5000; number++) {
      if (all.wants("sweep", number)) all.add({ size });
      assert.ok(all.kept.length <= Math.min(64, 2 ** 25 / size));
    }
    assert.ok(all.kept[0].number === 1 && all.kept.length > 1);
  }
});

test("frames are dropped when time goes back", () => {
  const recording = new Recording();
  for (const [step, time] of [0, 0.5, 0.9, 0.25, 1].entries()) {
    if (recording.wants(step, time)) recording.add({ step, time, progress: time, size: 1 });
  }
  assert.deepEqual(
    recording.frames.map(({ time }) => time),
    [0.25, 1],
  );
});
