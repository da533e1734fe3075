// Eigenproblems: the form, the spectrum, the modes, and the library's way to read them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, solve, toLink } from "malla";
import { drive, exported, near, notes, open } from "./harness.mjs";

const { PI, SQRT2, sin, cos } = Math;
const STRING = { domain: { x: [0, 1] }, equation: { text: "-u'' = lambda u" }, boundary: { all: "u = 0" } };
const MEMBRANE = { ...STRING, domain: { x: [0, 2], y: [0, 1] }, equation: { text: "-Δu = lambda u" } };
const BLUE = [33, 102, 172];
const PICKED = [217, 95, 14];

const listOf = ({ element }) => element.getByRole("toolbar").getByRole("button");
const chosenOf = ({ element }) => element.getByRole("toolbar").getByRole("button", { pressed: true }).textContent();

/** Clicks at fractions of the canvas. */
async function clickAt({ element }, across, down) {
  const canvas = element.locator(".stage > canvas").first();
  const { width, height } = await canvas.boundingBox();
  await canvas.click({ position: { x: across * width, y: down * height } });
}

test("the library reads each mode as it reads a solution", () => {
  const result = solve({ ...STRING, output: { fields: { slope: "u'" } } });
  assert.equal(result.modes.length, 6);
  for (const [k, mode] of result.modes.entries()) {
    const wave = (k + 1) * PI;
    near(result.eigenvalues[k] / wave ** 2, 1, 1e-6);
    near(mode.at([[0.1]])[0], SQRT2 * sin(0.1 * wave), 1e-3);
    near(mode.gradient([[0.1]])[0][0] / wave, SQRT2 * cos(0.1 * wave), 1e-2);
    assert.equal(mode.values().length, mode.mesh().nodes.length);
    near(result.solution.at([[0.5]])[0], SQRT2, 1e-3);
  }
  assert.throws(() => result.modes[1].at([[0.1]], "slope"), { code: "input" });
  assert.ok(!("modes" in JSON.parse(JSON.stringify(result))));
  assert.deepEqual(solve({ ...STRING, equation: { f: 1 } }).modes, []);

  const text = ["-a'' = lambda a", "-b'' + 5 b = lambda b"];
  const { modes } = solve({ ...STRING, equation: { text }, boundary: { all: "a = 0, b = 0" } });
  near(modes[1].at([[0.5]], "a")[0], 0, 1e-5);
  near(modes[1].at([[0.5]], "b")[0], SQRT2, 1e-3);
});

test("typing lambda finds eigenvalues, and the way to a slider and back loses nothing", async (t) => {
  const driver = await open(t, { ...STRING, equation: { text: "-u'' = 1" } });
  const { field, solved, click, get, element } = driver;
  await solved();
  assert.equal(await field("eigen.count").count(), 0);
  await field("equation.text").fill("-u'' = lambda u");
  near((await solved()).eigenvalues[0], PI ** 2, 1e-5);
  assert.match(await element.locator(".typeset .equation").textContent(), /=λ.?u$/);
  await field("eigen.count").fill("2");
  await field("eigen.near").fill("100");
  const found = (await solved()).eigenvalues.map((value) => Math.round(value / PI ** 2));
  assert.deepEqual(found, [9, 16]);

  await click("Make lambda a slider");
  assert.equal((await solved()).max, 0);
  assert.equal(await listOf(driver).count(), 0);
  await click("Find the eigenvalues lambda");
  assert.equal((await solved()).eigenvalues.length, 2);
  assert.deepEqual(await get("problem"), { ...STRING, eigen: { count: 2, near: 100 } });
  near(await element.evaluate(({ result }) => result.modes[1].at([[1 / 8]])[0]), SQRT2, 1e-3);
  await click("Undo");
  assert.equal((await get("problem")).parameters.lambda.value, 1);
});

test("a string becomes a membrane when its shape is changed", async (t) => {
  const { page, solved } = await open(t, { ...STRING, eigen: { count: 2 } });
  await solved();
  await page.getByRole("combobox", { name: "Shape", exact: true }).selectOption("rectangle");
  const { eigenvalues } = await solved();
  assert.deepEqual(
    eigenvalues.map((value) => Math.round(value / PI ** 2)),
    [2, 5],
  );
});

test("any name can be the eigenvalue, and renaming it takes the formulas along", async (t) => {
  const driver = await open(t, { ...STRING, equation: { text: "-u'' = E u" } });
  const { field, solved, failed, click, get, page } = driver;
  await failed();
  await click("Find the eigenvalues E");
  await solved();
  assert.match(await chosenOf(driver), /^E₁ = 9\.8696/);
  await field("eigen.name").fill("mu");
  await field("eigen.name").press("Enter");
  await solved();
  assert.deepEqual(await get("problem"), { ...STRING, equation: { text: "-u'' = mu u" }, eigen: { name: "mu" } });
  await field("eigen.name").fill("x");
  await field("eigen.name").press("Enter");
  await page.locator(".notice").waitFor();
  assert.equal(await field("eigen.name").inputValue(), "mu");
});

test("mistakes of an eigenproblem are marked, and a table that is left over can be removed", async (t) => {
  const { field, solved, failed, click, page } = await open(t, { ...STRING, eigen: { count: 0 }, view: { mode: 0 } });
  assert.equal((await failed()).field, "eigen.count");
  assert.equal(await field("eigen.count").getAttribute("aria-invalid"), "true");
  await field("eigen.count").fill("2");
  await solved();
  await page.locator(".warnings").getByText("This must be the number of a mode").waitFor();
  await field("equation.text").fill("-u'' = 8");
  await failed();
  await click("Remove this section");
  near((await solved()).max, 1);
});

test("the eigenvalues show only digits that are right, on a coarse mesh too", async (t) => {
  const driver = await open(t, { ...STRING, method: { name: "fem", degree: 2, cells: 48 } });
  await driver.solved();
  await driver.page.getByText(/estimated relative error/).waitFor();
  const texts = await listOf(driver).allTextContents();
  assert.equal(texts.length, 6);
  for (const [k, text] of texts.entries()) {
    const digits = text.split(" = ")[1];
    near(Number(digits), ((k + 1) * PI) ** 2, 10 ** -(digits.split(".")[1]?.length ?? 0));
    assert.ok(digits.length >= 4 && digits.length <= 6, text);
  }
});

test("a click or a key chooses a mode, which the address, the exports and an embed keep", async (t) => {
  const driver = await open(t, { ...MEMBRANE, view: { name: "map" } });
  const { page, solved, pixels, get } = driver;
  await solved();
  assert.ok((await pixels(BLUE, 30)).count < 1500, "the first mode has one sign");
  await listOf(driver).nth(2).click();
  await page.keyboard.press("ArrowLeft");
  assert.match(await chosenOf(driver), /^λ₂ = 19\.739/);
  assert.ok((await pixels(BLUE, 30)).count > 3000, "the second has a trough");
  assert.deepEqual(fromLink(page.url()).view, { name: "map", mode: 2 });
  assert.match(await exported(driver, "SVG"), /λ₂ = 19\.739/);
  await page.keyboard.press("Escape");
  const rows = (await exported(driver, "CSV")).trim().split("\n").slice(1);
  for (const [x, y, u] of rows.map((row) => row.split(",").map(Number)))
    near(u, SQRT2 * sin(PI * x) * sin(PI * y), 1e-3);

  const address = notes("modes", `<malla-problem link="${toLink(await get("problem"))}"></malla-problem>`);
  const embed = drive((await open(t, address)).page);
  await embed.solved();
  assert.match(await chosenOf(embed), /^λ₂ = /);
});

test("modes are picked on their sheet and in the spectrum", async (t) => {
  const driver = await open(t, { ...MEMBRANE, eigen: { count: 4 }, view: { name: "modes" } });
  const { page, solved, pixels, click, get, field } = driver;
  await solved();
  const first = await pixels(PICKED, 2);
  await clickAt(driver, 0.75, 0.75);
  assert.match(await chosenOf(driver), /^λ₄/);
  const last = await pixels(PICKED, 2);
  assert.ok(last.right > first.right && last.bottom > first.bottom, "the frame has moved");
  await page.keyboard.press("Home");
  assert.equal((await get("problem")).view.mode, undefined);

  await click("Spectrum");
  await clickAt(driver, 0.3, 0.43);
  assert.match(await chosenOf(driver), /^λ₃/);
  await field("eigen.count").fill("2");
  await solved();
  assert.match(await chosenOf(driver), /^λ₁/);
});

test("complex eigenvalues lie in their plane", async (t) => {
  const problem = { ...STRING, equation: { text: "-u'' + 3u' + u = lambda u" }, boundary: { all: "periodic" } };
  const driver = await open(t, { ...problem, eigen: { count: 3 }, view: { name: "spectrum" } });
  await driver.solved();
  const texts = await listOf(driver).allTextContents();
  assert.match(texts.join("; "), /^λ₁ = 1\.0+; λ₂ = 40\.478\d* \+ 18\.8\d+i; λ₃ = 40\.478\d* − 18\.8\d+i$/);
  assert.match(await exported(driver, "SVG"), />Im λ</);
});

test("a mode vibrates until it is paused, and then is as it was", async (t) => {
  const { page, solved, click, picture, get } = await open(t, STRING);
  await solved();
  const still = await picture();
  await click("Vibrate");
  await page.locator("#summary", { hasText: /u runs from −1\.\d+ to/ }).waitFor({ state: "attached" });
  await click("Pause");
  assert.equal(await picture(), still);
  assert.deepEqual(await get("problem"), STRING);
});

test("the inside of an eigenproblem says where its operator is taken, in Spanish too", async (t) => {
  const problem = { ...STRING, view: { name: "inside", part: "matrix" } };
  const driver = await open(t, `${toLink(problem)}&lang=es`);
  await driver.page.locator(".findings").getByText("El operador se toma en lambda = 0.").waitFor();
  await driver.click("Modos");
  await driver.page.locator("#summary", { hasText: "Modo 1 de 6" }).waitFor({ state: "attached" });
});

test("a study shows the order of an eigenvalue, and its menu offers each of them", async (t) => {
  const { page, studied } = await open(t, { ...STRING, view: { name: "study" } });
  await studied();
  await page.getByRole("checkbox", { name: "lambda_6" }).click();
  await page
    .locator(".findings")
    .getByRole("columnheader", { name: /error of (lambda_6|λ₆)/ })
    .waitFor();
});
