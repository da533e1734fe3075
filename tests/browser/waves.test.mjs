// Waves and transport: their keys in the form, their colours, their characteristics and their player.

import assert from "node:assert/strict";
import { test } from "node:test";
import { exported, near, open } from "./harness.mjs";

const STRING = {
  domain: { x: [0, 1] },
  equation: { text: "u_tt = u_xx" },
  boundary: { all: "u = 0" },
  time: { end: 0.5, initial: "sin(pi x)" },
  output: { points: [[0.5]] },
};
const SHOCK = {
  domain: { x: [-1, 1] },
  equation: { text: "u_t + u u_x = 0" },
  boundary: { left: "u = 1" },
  time: { end: 1, initial: "if(x < 0, 1, 0)" },
  method: { cells: 40, degree: 1 },
};
const HILL = {
  domain: { x: [0, 1], y: [0, 1] },
  equation: { text: "u_t + u_x + u_y = 0" },
  boundary: { left: "u = 0", bottom: "u = 0" },
  time: { end: 0.1, initial: "sin(pi x)^2 sin(pi y)^2" },
  method: { name: "fem", cells: 4, degree: 2, shape: "quad" },
};

const choicesOf = (menu) => menu.evaluate(({ options }) => [...options].map(({ value }) => value));
const summaryOf = (page, text) => page.locator("#summary", { hasText: text }).waitFor({ state: "attached" });

test("a wave has an initial velocity and schemes of its own, and no coefficients", async (t) => {
  const { page, field, solved, get, click } = await open(t, { ...STRING, equation: { text: "u_t = u_xx" } });
  await solved();
  if ((await field("time.scheme").count()) === 0) await click("Time");
  const named = ["explicit-euler", "backward-euler", "crank-nicolson", "bdf2", "rk4", "leapfrog"];
  assert.deepEqual(await choicesOf(field("time.scheme")), ["", "sdirk4", "sdirk2", "theta", ...named]);
  assert.equal(await page.locator(".disclosure").count(), 1);

  await field("equation.text").fill("u_tt = u_xx");
  near((await solved()).points[0], 0, 1e-3);
  assert.equal(await page.locator(".disclosure").count(), 0);
  await field("time.initial.u_t").fill("2 pi sin(pi x)");
  near((await solved()).points[0], 2, 1e-3);
  assert.deepEqual((await get("problem")).time.initial, { u: "sin(pi x)", u_t: "2 pi sin(pi x)" });
  await field("time.scheme").selectOption("newmark");
  near((await solved()).points[0], 2, 1e-2);
  await click("Method");
  const methods = await choicesOf(field("method.name"));
  assert.ok(methods.includes("collocation") && !methods.includes("dg"), String(methods));
});

test("a wave's free end is typeset with its own stiffness", async (t) => {
  const { page, solved } = await open(t, {
    ...STRING,
    equation: { text: "u_tt = 9 u_xx" },
    boundary: { left: "u = 0" },
  });
  await solved();
  assert.match(await page.locator(".typeset dd").nth(1).textContent(), /^9u′=0$/);
});

test("a scheme or a velocity that the equation cannot take is marked, and kept", async (t) => {
  const time = { end: 0.5, initial: { u: "sin(pi x)", u_t: 1 }, scheme: "newmark4" };
  const { field, solved, failed, get } = await open(t, { ...STRING, time });
  await solved();
  await field("equation.text").fill("u_tt + u_t = u_xx");
  assert.equal((await failed()).field, "time.scheme");
  assert.equal(await field("time.scheme").getAttribute("aria-invalid"), "true");
  await field("equation.text").fill("u_t = u_xx");
  assert.equal((await failed()).field, "time.initial.u_t");
  assert.equal(await field("time.initial.u_t").getAttribute("aria-invalid"), "true");
  assert.deepEqual((await get("problem")).time, time);
});

test("transport offers dg with its own keys, and a silent side has no condition", async (t) => {
  const { page, field, solved, click, get } = await open(t, HILL);
  await solved();
  assert.deepEqual(await page.locator(".typeset dt").allTextContents(), ["left, bottom", "t = 0"]);
  assert.equal(await field("boundary.right").getAttribute("placeholder"), "no condition");
  await click("Method");
  await field("method.name").selectOption("dg");
  assert.equal((await solved()).method.name, "dg");
  assert.deepEqual((await get("problem")).method, { ...HILL.method, name: "dg" });
  assert.deepEqual([await field("method.shape").count(), await field("method.degree").count()], [1, 1]);
  await page.getByText(/^Discontinuous Galerkin, degree 2/).waitFor();
});

test("the map of a wave is centred on 0, under characteristics that can be put away", async (t) => {
  const driver = await open(t, { ...STRING, view: { name: "map" } });
  const { page, solved, click, get, picture } = driver;
  await solved();
  await summaryOf(page, /\d+ characteristics are drawn/);
  const drawn = await picture();
  await click("Characteristics");
  assert.deepEqual((await get("problem")).view, { name: "map", characteristics: false });
  assert.notEqual(await picture(), drawn);
  assert.match(await exported(driver, "SVG"), />−1\.0</, "u is nowhere negative, yet its scale is");
});

test("a wave of many periods keeps enough frames, and is played slowly enough to follow", async (t) => {
  const time = { ...STRING.time, end: 200, step: 0.02 };
  const { page, solved, click, get } = await open(t, { ...STRING, time, method: { degree: 4, cells: 2 } });
  assert.equal((await solved()).steps, 10_000);
  const slider = page.getByRole("slider", { name: "Time shown" });
  await slider.press("ArrowLeft");
  await slider.press("ArrowLeft");
  const gap = (200 - (await get("problem")).view.time) / 2;
  assert.ok(gap <= 0.11, `a period of 2 has frames ${gap} apart`);

  await slider.press("Home");
  const began = performance.now();
  await click("Play");
  await page.locator(".player .time", { hasText: /= [3-9]\./ }).waitFor();
  await click("Pause");
  const [periods, seconds] = [(await get("problem")).view.time / 2, (performance.now() - began) / 1000];
  assert.ok(periods < 1.5 * seconds, `${periods} periods in ${seconds} s`);
  assert.equal(await page.getByText("Too few frames").count(), 0);
});

test("a wave with more periods than frames can hold says so", async (t) => {
  const time = { ...STRING.time, end: 6000, step: 0.2 };
  const { page, solved } = await open(t, { ...STRING, time, method: { degree: 2, cells: 1 } });
  await solved();
  assert.equal(await page.getByText("Too few frames").count(), 1);
});

test("a shock is drawn as a jump, and its map has characteristics", async (t) => {
  const driver = await open(t, SHOCK);
  await driver.solved();
  const paths = (await exported(driver, "SVG")).matchAll(/stroke="#2563d4" stroke-dasharray[^>]* d="([^"]*)"/g);
  const jumps = [...paths].flatMap(([, path]) => [...path.matchAll(/M([\d.]+) ([\d.]+)L([\d.]+) ([\d.]+)/g)]);
  assert.ok(jumps.length > 0 && jumps.every(([, from, , to]) => Math.abs(from - to) < 0.02), String(jumps));
  await driver.page.keyboard.press("Escape");
  await driver.click("Map");
  await summaryOf(driver.page, /\d+ characteristics are drawn/);
});

for (const [name, problem, sentence] of [
  ["a wave", STRING, /each derivative in time replaced by/],
  ["dg on an interval", SHOCK, /backward Euler/],
  ["dg in the plane", { ...HILL, method: { cells: 3, degree: 1 } }, /backward Euler/],
]) {
  test(`every part of the inside of ${name} is drawn`, async (t) => {
    const { page, picture } = await open(t, { ...problem, view: { name: "inside", part: "matrix" } });
    await page.locator(".findings").getByText(sentence).waitFor();
    const [parts, pictures] = [await page.locator(".bar .choices").first().getByRole("button").all(), new Set()];
    for (const part of parts) {
      await part.click();
      pictures.add(await picture());
    }
    assert.ok(parts.length >= 3 && pictures.size === parts.length, `${pictures.size} of ${parts.length}`);
  });
}
