import assert from "node:assert/strict";
import { test } from "node:test";
import { near, open, PARABOLA } from "./harness.mjs";

const vertices = (element) => element.evaluate(({ result }) => result.solution.mesh().vertices.flat());

test("the form keeps keys and values that it does not know", async (t) => {
  const strange = { ...PARABOLA, study: { levels: [1, 2] }, method: { name: "spectral", knots: 3 } };
  const { field, failed, get, coefficients } = await open(t, strange);
  await failed();
  await coefficients();
  await field("equation.c").fill("1e-3");
  assert.deepEqual(await get("problem"), { ...strange, equation: { f: "load", c: "1e-3" } });
});

test("values of the wrong kind are shown and marked", async (t) => {
  const odd = { title: 3, parameters: [1], domain: { x: "a" }, equation: { a: [1], b: {} }, interfaces: [2], time: 1 };
  const { page, field, failed, coefficients } = await open(t, {
    ...odd,
    boundary: { left: 4, right: [3] },
    output: { points: [1] },
  });
  await failed();
  await coefficients();
  assert.equal(await field("equation.b").inputValue(), "{}");
  assert.equal(await page.getByRole("alert").count(), 1);
});

test("a rectangle with a tensor, convection and a split side is built by hand", async (t) => {
  const { page, field, click, solved, get, coefficients } = await open(t, PARABOLA);
  await page.getByLabel("Shape", { exact: true }).selectOption("rectangle");
  await coefficients();
  await click("Write a as a 2 by 2 tensor");
  await field("equation.a.0.0").fill("2");
  await field("equation.b.1").pressSequentially("0.5");
  assert.deepEqual((await get("problem")).equation, {
    f: "load",
    a: [
      [2, 0],
      [0, 1],
    ],
    b: [0, 0.5],
  });
  await field("equation.b.1").fill("");
  near((await solved()).points[0], 1 / 8);
  await click("Top, Split this side");
  await field("boundary.top.0.text").fill("u = x (1 - x) / 2");
  near((await solved()).points[0], 1 / 8);
  assert.deepEqual((await get("problem")).boundary.top, [
    { where: "x < 0.5", text: "u = x (1 - x) / 2" },
    { text: "du/dn = 0" },
  ]);
  await page.getByLabel("Shape", { exact: true }).selectOption("interval");
  near((await solved()).points[0], 1 / 8);
  assert.deepEqual(await get("problem"), { ...PARABOLA, equation: { f: "load", a: 2 } });
});

test("conditions, interfaces and names are edited", async (t) => {
  const { page, field, click, solved, get, coefficients } = await open(t, { ...PARABOLA, output: { points: [[1]] } });
  await page.getByLabel("Right, condition").selectOption("flux");
  await field("boundary.right.flux").fill("1");
  near((await solved()).points[0], 2);
  await click("Interfaces");
  await click("Interface");
  await field("interfaces.0.jump").fill("3");
  near((await solved()).points[0], 5);
  await coefficients();
  await page.getByLabel("load, Name").fill("q");
  await page.keyboard.press("Enter");
  assert.equal(await field("equation.f").inputValue(), "q");
  await field("equation.f").fill("2 q");
  near((await solved()).points[0], 6);
  assert.deepEqual(Object.keys((await get("problem")).parameters), ["q"]);
});

test("time and the nonlinear settings are edited", async (t) => {
  const { page, field, click, solved } = await open(t, { ...PARABOLA, equation: { a: "1 + u^2" } });
  await click("Time");
  await page.getByLabel("Evolves").check();
  await field("time.initial").fill("0.001 sin(pi x)");
  await field("time.end").fill("0.1");
  await field("time.scheme").selectOption("theta");
  await field("time.theta").fill("1");
  await field("time.step").fill("0.05");
  await solved();
  await click("Method");
  await field("method.nonlinear").selectOption("picard");
  const result = await solved();
  assert.deepEqual([result.steps, result.method.nonlinear], [2, "picard"]);
  near(result.points[0], 0.001 / (1 + 0.05 * Math.PI ** 2) ** 2, 1e-7);
});

test("a grid file is chosen or dropped, and travels in the link", async (t) => {
  const { page, drop, element, field, click, solved, get } = await open(t, PARABOLA);
  await click("Method");
  const buffer = Buffer.from("\ufeff0\r\n0.25\r\n1\r\n", "utf16le");
  await field("file.x").setInputFiles({ name: "my grid.txt", mimeType: "text/plain", buffer });
  await page.locator(".file", { hasText: "my grid.txt" }).waitFor();
  await page.reload();
  await solved();
  assert.deepEqual(await vertices(element), [0, 0.25, 1]);

  await drop(["other.csv", "0\n0.5\n0.75\n1"]);
  await page.locator(".file", { hasText: "other.csv" }).waitFor();
  await solved();
  assert.deepEqual(await vertices(element), [0, 0.5, 0.75, 1]);
  assert.deepEqual((await get("problem")).files, { "other.csv": "0\n0.5\n0.75\n1" });
  await click("other.csv, Remove");
  assert.deepEqual(await get("problem"), PARABOLA);
});

test("a method brings its own settings into the form", async (t) => {
  const plane = { ...PARABOLA, domain: { x: [0, 1], y: [0, 1] }, output: { points: [[0.5, 0.5]] } };
  const { page, field, click, solved } = await open(t, plane);
  await click("Method");
  await field("method.name").selectOption("optimal");
  await field("method.variant").selectOption("c0");
  await page.getByLabel("Streamline").check();
  const { method, points } = await solved();
  assert.deepEqual([method.name, method.variant, method.streamline], ["optimal", "c0", true]);
  near(points[0], 0.25);
  assert.equal(await field("method.treatment").count(), 0);
});

test("a parameter is marked for as long as nothing uses it", async (t) => {
  const { element, field, solved, coefficients } = await open(t, {
    ...PARABOLA,
    parameters: { ...PARABOLA.parameters, k: { value: 2, min: 1, max: 5 } },
  });
  await solved();
  const marks = element.locator(".unused");
  assert.deepEqual(await marks.allTextContents(), ["Nothing uses k. Write it in a formula."]);
  await coefficients();
  await field("equation.a").fill("k");
  await marks.waitFor({ state: "detached" });
  await field("equation.f").fill("1");
  await element.locator('[data-row="parameters.load"] .unused').waitFor();
});
