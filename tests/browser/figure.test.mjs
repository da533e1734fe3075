import assert from "node:assert/strict";
import { test } from "node:test";
import { Recording } from "../../www/session/recording.js";
import { CURVE, near, open, PARABOLA } from "./harness.mjs";

const YELLOW = [253, 231, 37];

const decay = {
  domain: { x: [0, 1], y: [0, 1] },
  equation: { exact: "exp(-pi^2 t) sin(pi x)" },
  boundary: PARABOLA.boundary,
  time: { end: 0.1, initial: "sin(pi x)", step: 0.01 },
  method: { name: "fem", cells: 6 },
};

test("every view draws a picture of its own, without WebGL", async (t) => {
  const nonlinear = { ...decay, equation: { ...decay.equation, a: "1 + u^2", f: "auto" } };
  const cases = [
    [nonlinear, ["Surface", "Map", "Profile", "Times", "Error", "Mesh", "Iterations"]],
    [{ ...nonlinear, domain: PARABOLA.domain }, ["Curve", "Surface", "Map", "Times", "Error", "Mesh", "Iterations"]],
  ];
  for (const [problem, views] of cases) {
    const { page, click, solved, picture, pixels } = await open(t, problem, { deviceScaleFactor: 2 });
    await solved();
    assert.deepEqual(await page.locator(".tab").allTextContents(), [...views, "Study", "Inside"]);
    const pictures = new Set();
    for (const view of views) {
      await click(view);
      assert.ok((await pixels([0, 0, 0], 255)).count > 3000, view);
      pictures.add(await picture());
    }
    assert.equal(pictures.size, views.length);
    assert.ok(await page.locator("canvas").evaluate((canvas) => canvas.width === 2 * canvas.clientWidth));
    assert.equal(await page.locator(".warnings p").count(), 0);
  }
});

test("a surface is turned and zoomed, and the link keeps the camera", async (t) => {
  const { page, click, solved, picture, get } = await open(t);
  await solved();
  const before = await picture();
  await page.mouse.move(700, 400);
  await page.mouse.down();
  await page.mouse.move(650, 430, { steps: 5 });
  await page.mouse.up();
  await click("Zoom in");
  assert.deepEqual((await get("problem")).view, { azimuth: 55, elevation: 40, zoom: 1.25 });
  assert.notEqual(await picture(), before);
  await click("Share");
  const other = await open(t, await page.getByLabel("Link to this problem").inputValue());
  await other.solved();
  assert.deepEqual(await other.get("problem"), await get("problem"));
  await page.locator("canvas").press("0");
  assert.equal(await picture(), before);
});

test("a flat view zooms about the pointer", async (t) => {
  const { page, solved, get } = await open(t, { ...decay, view: { name: "map" } });
  await solved();
  const read = async () => {
    await page.mouse.move(601, 301);
    await page.mouse.move(600, 300);
    return Number((await page.locator(".readout").innerText()).match(/x = (\S+)/)[1]);
  };
  const x = await read();
  await page.mouse.wheel(0, -120);
  await page.waitForFunction(() => document.querySelector("malla-problem").problem.view.x);
  const [low, high] = (await get("problem")).view.x;
  assert.ok(low > 0 && high < 1);
  near(await read(), x, 0.01);
});

test("the scale holds while a slider moves", async (t) => {
  const { page, solved, pixels } = await open(t, PARABOLA);
  await solved();
  const before = await pixels(CURVE);
  await page.getByRole("slider", { name: "Slider of" }).fill("1");
  await solved();
  const after = await pixels(CURVE);
  assert.ok(after.count < 0.85 * before.count && after.bottom === before.bottom);
});

test("time is played, paused and scrubbed on one colour scale", async (t) => {
  const { page, click, solved, pixels, get } = await open(t, { ...decay, view: { name: "map" } });
  await solved();
  const time = page.locator(".time");
  assert.equal(await time.textContent(), "t = 0.1");
  const barAlone = (await pixels(YELLOW)).count;
  const scrub = page.getByRole("slider", { name: "Time shown" });
  await scrub.press("Home");
  assert.equal(await time.textContent(), "t = 0");
  assert.ok((await pixels(YELLOW)).count > 20 * barAlone);
  await scrub.fill("0.052");
  assert.equal(await time.textContent(), "t = 0.05");
  await scrub.press("ArrowRight");
  assert.equal(await time.textContent(), "t = 0.06");

  await click("Play");
  await time.filter({ hasText: /t = 0\.0[789]/ }).waitFor();
  await click("Pause");
  const paused = (await get("problem")).view.time ?? 0.1;
  near(paused * 100, Math.round(paused * 100));
  assert.ok(paused > 0.06);
  await scrub.fill("0.09");
  await click("Play");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  assert.equal(await time.textContent(), "t = 0.1");
});

test("the history of the iteration can be opened", async (t) => {
  const { page, click, solved } = await open(t);
  const { history } = await solved();
  await click("Numbers");
  assert.ok(history.length > 1);
  assert.equal(await page.getByRole("table", { name: "Iterations" }).locator("tbody tr").count(), history.length);
});

test("frames are bounded in number and in bytes, and leave no hole in time", () => {
  const cases = [
    [100_000, 1000, 1],
    [5000, 2 ** 21, 1],
    [3000, 1000, 40],
    [9, 2 ** 26, 1],
  ];
  for (const [steps, size, power] of cases) {
    const recording = new Recording();
    for (let step = 0; step <= steps; step++) {
      const progress = (step / steps) ** power;
      if (recording.wants(step, progress)) recording.add({ step, progress, time: progress, size });
      assert.ok(recording.frames.length <= Math.max(2, Math.min(240, 2 ** 25 / size)));
    }
    const times = recording.frames.map(({ time }) => time);
    assert.deepEqual([times[0], times.at(-1)], [0, 1]);
    assert.ok(times.every((time, i) => i === 0 || time - times[i - 1] < (power === 1 ? 1.5 : 6) / (times.length - 1)));
  }
});
