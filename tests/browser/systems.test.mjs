// Systems are typed into the form line by line, studied, and looked inside.

import assert from "node:assert/strict";
import { test } from "node:test";
import { near, open } from "./harness.mjs";

const COARSE = { name: "fem", degree: 2, cells: 4 };
const STOKES = {
  domain: { x: [0, 1], y: [0, 1] },
  equation: {
    text: ["-Δu + ∇p = auto", "∇·u = 0"],
    exact: { u: "[sin(x) cos(y), -cos(x) sin(y)]", p: "exp(x + y)" },
  },
  boundary: { all: "u = exact" },
  method: COARSE,
};
const PAIR = {
  parameters: { k: { value: 1, min: 0, max: 2 } },
  domain: { x: [0, 1] },
  equation: { text: ["u_t = u_xx - k v", "v_t = v_xx + k u"] },
  boundary: { left: "u = 0, v_x = 0", right: "u = 0, dv/dx = 0" },
  time: { end: 0.1, initial: { u: "k sin(pi x)", v: 0 } },
};

/** A new problem, with the text of its equation selected. */
async function blank(t, name) {
  const driver = await open(t);
  await driver.click("Examples");
  await driver.click(name);
  await driver.field("equation.text").press("ControlOrMeta+a");
  return driver;
}

const linesOf = (page) => page.locator(".written textarea").evaluateAll((all) => all.map(({ value }) => value));
const methodsOf = (field) => field("method.name").evaluate(({ options }) => [...options].map(({ value }) => value));

/** Asks for a value in the blank row, and reads its number off the page. */
async function ask({ page, solved }, formula) {
  await page.locator(".answers textarea").last().fill(formula);
  await solved();
  return Number((await page.locator(".answers output").last().textContent()).replace("−", "-").split(" ")[0]);
}

test("the driven cavity is typed into a new problem, and its centre velocity is read", async (t) => {
  const driver = await blank(t, /^New problem in 2D/);
  const { page, field, failed, get } = driver;
  await page.keyboard.type("(u·∇)u - Δu/100 + ∇p = 0");
  assert.match((await failed()).message, /as many equations as unknowns/);
  assert.equal(await page.getByRole("button", { name: /a slider$/ }).count(), 0);
  assert.equal(await page.locator(".unknown").textContent(), "Unknowns: vector u(x, y), p(x, y)");
  await page.keyboard.press("Enter");
  await page.keyboard.type("∇·u = 0");
  await field("boundary.top").pressSequentially("u = [1, 0]");
  const { equation, boundary } = await get("problem");
  assert.deepEqual(equation.text, ["(u·∇)u - Δu/100 + ∇p = 0", "∇·u = 0"]);
  assert.deepEqual(boundary, { all: "u = 0", top: "u = [1, 0]" });
  assert.equal(await page.locator(".typeset .equation mtr").count(), 2);
  const shown = await ask(driver, "u_1(0.5, 0.5)");
  near((await get("result")).values.answer1, -0.20915, 4e-4);
  // The page shows only the digits that its estimate vouches for.
  assert.equal(shown.toFixed(2), "-0.21");
});

test("a heat exchanger is typed line by line, and only collocation is offered for it", async (t) => {
  const driver = await blank(t, /^New problem in 1D/);
  const { page, field, click } = driver;
  await page.keyboard.type("Th' = -2 (Th - Tc)");
  await page.locator("button.adder", { hasText: "Equation" }).click();
  await page.keyboard.type("Tc' = -(Th - Tc)");
  assert.equal(await field("boundary.left").inputValue(), "Th = 0");
  await field("boundary.left").fill("Th = 100");
  await field("boundary.right").fill("Tc = 30");
  near(await ask(driver, "(100 - Th(1))/70"), 0.7746003, 2e-6);
  await click("Method");
  assert.deepEqual(await methodsOf(field), ["", "collocation"]);
});

test("a beam counts its conditions, and is clamped by two on each end", async (t) => {
  const driver = await blank(t, /^New problem in 1D/);
  const { page, field, failed } = driver;
  await page.keyboard.type("w'''' = 1");
  assert.match((await failed()).message, /add up to 4, .* the ends have 2/);
  for (const side of ["left", "right"]) await field(`boundary.${side}`).fill("w = 0, w' = 0");
  near(await ask(driver, "384 maximum(w)"), 1, 1e-6);
  assert.equal(await page.getByRole("button", { name: "Coefficients" }).count(), 0);
});

test("a mistake is marked on its own line, and lines come and go without loss", async (t) => {
  const { page, field, click, solved, failed, get } = await open(t, PAIR);
  await solved();
  await field("equation.text.1").fill("v_t = v_xx + q u");
  assert.equal((await failed()).field, "equation.text.1");
  assert.equal(await page.locator('[data-row="equation.text.1"] mark').textContent(), "q");
  assert.equal(await field("equation.text.0").getAttribute("aria-invalid"), "false");
  await click("Make q a slider");
  await solved();

  await field("equation.text.1").press("Enter");
  assert.deepEqual(await linesOf(page), ["u_t = u_xx - k v", "v_t = v_xx + q u", ""]);
  assert.equal((await get("problem")).equation.text.length, 2);
  await page.keyboard.press("Backspace");
  assert.deepEqual(await linesOf(page), ["u_t = u_xx - k v", "v_t = v_xx + q u"]);

  await click("Equation 2, Remove");
  await failed();
  assert.equal(await field("equation.text").inputValue(), "u_t = u_xx - k v");
  assert.deepEqual((await get("problem")).time, PAIR.time);
  await click("Undo");
  await solved();
  assert.deepEqual(await linesOf(page), ["u_t = u_xx - k v", "v_t = v_xx + q u"]);
});

test("each unknown has its own initial data, sides are made periodic, and defaults are typeset", async (t) => {
  const { page, field, solved, get } = await open(t, { ...PAIR, boundary: undefined, time: { end: 1, initial: 0 } });
  await solved();
  assert.equal(await page.locator('[data-row="boundary.left"] .set[data-default] mtr').count(), 2);
  await page.getByLabel("Initial v").fill("1");
  await page.getByLabel("Exact v").fill("cos(t)");
  await page.getByLabel("Left, condition").selectOption({ label: "Periodic" });
  const { fields } = await solved();
  assert.ok(fields.v.errors.l2 < 1e-3);
  near(fields.u.max, -Math.sin(1), 1e-3);
  const { time, boundary } = await get("problem");
  assert.deepEqual(
    [time.initial, boundary],
    [
      { u: 0, v: 1 },
      { left: "periodic", right: "periodic" },
    ],
  );
  await page.getByLabel("Left, condition").selectOption({ label: "Fixed value (Dirichlet)" });
  assert.equal(await field("boundary.left").inputValue(), "u = 0, v = 0");
});

test("a parameter, a coordinate and one of two unknowns are renamed everywhere", async (t) => {
  const { page, field, solved, get } = await open(t, PAIR);
  const before = await solved();
  for (const [old, name] of Object.entries({ k: "rate", x: "z" })) {
    await page.getByLabel(`${old}, Name`, { exact: true }).fill(name);
    await page.keyboard.press("Enter");
  }
  assert.deepEqual(await linesOf(page), ["u_t = u_zz - rate v", "v_t = v_zz + rate u"]);
  await field("equation.text.0").fill("u_t = u_zz - rate c");
  await field("equation.text.1").fill("c_t = c_zz + rate u");
  near((await solved()).fields.c.max, before.fields.v.max);
  const { boundary, time } = await get("problem");
  assert.deepEqual(boundary, { left: "u = 0, c_z = 0", right: "u = 0, dc/dz = 0" });
  assert.deepEqual(time.initial, { u: "rate sin(pi z)", c: 0 });
});

test("a vector is renamed with its components", async (t) => {
  const output = { values: { shear: "at(du_1/dy, 0.5, 0.5) + u_2(0.5, 0.5)" } };
  const { field, solved, get } = await open(t, { ...STOKES, output });
  const before = await solved();
  await field("equation.text.0").fill("-Δw + ∇p = auto");
  await field("equation.text.1").fill("∇·w = 0");
  const problem = await get("problem");
  assert.deepEqual([problem.boundary.all, Object.keys(problem.equation.exact)], ["w = exact", ["w", "p"]]);
  assert.equal(problem.output.values.shear, "at(dw_1/dy, 0.5, 0.5) + w_2(0.5, 0.5)");
  near((await solved()).values.shear, before.values.shear);
});

test("ordinary equations have no sides, and can gain and lose a domain", async (t) => {
  const spring = { equation: { text: "q_tt = -q" }, time: { end: 1, initial: 1 } };
  const { page, field, solved, get } = await open(t, spring);
  await solved();
  assert.equal(await page.locator('[data-section="boundary"], [data-section="method"]').count(), 0);
  assert.equal(await page.locator(".unknown").textContent(), "Unknown: q(t)");
  await page.getByLabel("Initial q_t").fill("2");
  await field("equation.text").fill("s_tt = -4s");
  near((await solved()).fields.s.max, Math.cos(2) + Math.sin(2), 1e-3);
  await page.getByLabel("Shape", { exact: true }).selectOption("interval");
  await field("boundary.left").waitFor();
  await page.getByLabel("Shape", { exact: true }).selectOption({ label: "None: only time" });
  await solved();
  assert.deepEqual(Object.keys(await get("problem")).sort(), ["equation", "time"]);
});

test("a study gives the orders of each unknown, and Inside names the blocks", async (t) => {
  const { page, click, studied } = await open(t, { ...STOKES, study: { cells: [4, 8] }, view: { name: "study" } });
  const [coarse, fine] = await studied();
  assert.deepEqual(
    Object.keys(fine)
      .filter((heading) => heading.startsWith("p, "))
      .sort(),
    ["p, H¹", "p, L²"],
  );
  for (const [name, order] of Object.entries({ u_1: 3, u_2: 3, p: 2 }))
    near(Math.log2(coarse[`${name}, L²`] / fine[`${name}, L²`]), order, 0.2);
  await click("Inside");
  await click("Blocks");
  await page.locator(".findings").getByText("49 for u_1, 49 for u_2, 25 for p").waitFor();
});
