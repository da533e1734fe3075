// Stability under a slider, matrices in numbers, typed meshes, error indicators and conditioning.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, toMatrixMarket } from "malla";
import { CLIPBOARD, CURVE, near, open } from "./harness.mjs";

const OUTSIDE = [198, 47, 75];
const VIRIDIS_TOP = [253, 231, 37];

/** Waits until what stands under the figure says something of the present problem. */
const told = ({ element }, text) =>
  element.locator('.findings:not([aria-busy="true"])').filter({ hasText: text }).waitFor();

const rowsOf = ({ element }, caption) =>
  element
    .locator(".matrices table", { hasText: caption })
    .evaluate(({ rows }) =>
      [...rows].slice(1).map(({ cells }) => [...cells].map((cell) => cell.textContent).join(" ")),
    );

/** In the left half of the canvas and in the right: the pixels of the solution, and those of the factor on the tint of growth. */
const curves = ({ element }) =>
  element.locator(".stage canvas:not([data-quick])").evaluate((canvas, colour) => {
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const at = (x, y) => data.subarray(4 * (y * width + x), 4 * (y * width + x) + 4);
    const isCurve = (x, y) => at(x, y)[3] > 200 && colour.every((channel, k) => Math.abs(at(x, y)[k] - channel) < 30);
    const isTint = (x, y) => at(x, y)[3] > 10 && at(x, y)[3] < 50 && at(x, y)[0] > 200 && at(x, y)[2] < 100;
    const found = { solution: 0, growing: 0 };
    for (let y = 8; y < height - 8; y++) {
      for (let x = 0; x < width; x++) {
        if (!isCurve(x, y)) continue;
        if (x < width / 2) found.solution++;
        else if (isTint(x, y - 6) && isTint(x, y + 6)) found.growing++;
      }
    }
    return found;
  }, CURVE);

test("a slider passes the Courant limit, and the solution and the amplification factor both give way", async (t) => {
  const driver = await open(t, "#example=courant");
  const { page, element, solved, click, pixels } = driver;
  const slider = element.getByRole("slider", { name: "Slider of C" });
  const slide = async (value, text) => {
    await slider.fill(value);
    await told(driver, text);
    return solved();
  };
  await told(driver, "at most 1, so none grows");
  const [before, calm] = [await solved(), await curves(driver)];
  assert.deepEqual(
    [before.stability, before.warnings],
    [{ courant: 0.8, diffusion: 0, step: 0.01, unstable: false }, []],
  );
  assert.ok(before.max < 0.8 && calm.growing === 0 && calm.solution > 100);

  const exact = await slide("1", "The step is 0.01.");
  assert.ok(exact.errors.nodal < 1e-12 && exact.warnings.length === 0);

  const past = await slide("1.3", "at most 1.6, so some modes grow");
  const wild = await curves(driver);
  assert.ok(past.stability.unstable && past.min < -1, `${past.min}`);
  assert.ok(wild.growing > 100 && wild.solution > 1.5 * calm.solution, JSON.stringify([calm, wild]));
  await page.locator(".warnings").filter({ hasText: "the longest stable step is 0.01." }).waitFor();

  await click("Stencil");
  await told(driver, "u(j, n+1) = 1.3 u(j−1, n) − 0.3 u(j, n)");
  await click("Region of stability");
  await told(driver, "100 eigenvalues. Outside the region of stability: 99.");
  assert.ok((await pixels(OUTSIDE)).count > 500);
  assert.deepEqual((await slide("0.5", "Outside the region of stability: none.")).warnings, []);
  assert.equal((await pixels(OUTSIDE)).count, 0);
  await click("Phase error");
  await told(driver, "over its true speed");
});

test("a click on a cell shows its matrix and where it lands, and both can be taken away", async (t) => {
  const driver = await open(t, "#example=assembly", CLIPBOARD);
  const { page, element, click, download, pixels, get } = driver;
  await told(driver, "Sum, cell 1");
  assert.deepEqual(await rowsOf(driver, "cell 1"), ["u₁ 1/2 0 −1/2 1/12", "u₂ 0 1/2 −1/2 1/12", "u₅ −1/2 −1/2 1 1/12"]);
  const cell = await pixels([217, 95, 14]);
  await element
    .locator("canvas")
    .click({ position: { x: (cell.left + cell.right) / 2, y: 2 * cell.top - cell.bottom + 25 } });
  await told(driver, "Sum, cell 3");
  const marked = element.locator(".matrices tr:has(mark) > th");
  assert.deepEqual(await marked.allTextContents(), ["u₃", "u₄", "u₅"]);

  await click("Mass");
  await told(driver, "Mass, before the conditions");
  assert.equal((await rowsOf(driver, "before")).at(-1), "u₅ 1/24 1/24 1/24 1/24 1/6 1/3");
  await click("Copy the cell as LaTeX");
  await told(driver, "Ready to paste");
  assert.match(
    await page.evaluate(() => navigator.clipboard.readText()),
    /M\^\{\(3\)\} = .*\\frac\{1\}\{24\} & \\frac\{1\}\{48\}/s,
  );

  await click("Sum");
  await click("Conditions imposed");
  await told(driver, "Sum, after the conditions");
  assert.deepEqual(await rowsOf(driver, "after"), ["u₅ 4 1/3"]);
  const files = toMatrixMarket(await get("problem"));
  const saved = await download("Save the matrix (.mtx)");
  assert.deepEqual([saved.name, String(saved.bytes)], ["assembly-by-hand-sum.mtx", files.sum]);
  assert.equal(String((await download("Save the load (.mtx)")).bytes), files.load);
  near(Number(files.solution.trim().split("\n").at(-1)), 1 / 12);
  assert.match(toMatrixMarket(await get("problem"), { imposed: false }).sum, /^5 5 13$/m);
});

test("a typed mesh is edited in the form, and a mistake in it is named", async (t) => {
  const { page, field, solved, failed, click, get } = await open(t, "#example=assembly");
  await solved();
  await field("domain.triangles.3.2").fill("7");
  assert.equal((await failed()).field, "domain.triangles.3.2");
  await page.getByRole("alert").filter({ hasText: "There is no node 7" }).waitFor();
  await field("domain.triangles.3.2").fill("5");
  near((await solved()).max, 1 / 12);
  await click(/^Node 1.*emove/);
  await solved();
  assert.deepEqual((await get("problem")).domain.triangles.map(String), ["1,2,4", "2,3,4"]);
});

test("the form turns a problem into a difference scheme, and back", async (t) => {
  const { method, ...problem } = fromLink("#example=courant");
  const { element, field, solved, click, get } = await open(t, {
    ...problem,
    time: { end: 1, initial: "exact" },
    view: {},
  });
  assert.equal((await solved()).method.name, "dg");
  await click(/^Time/);
  await field("time.scheme").selectOption("lax-wendroff");
  assert.equal((await solved()).method.name, method.name);
  await element
    .locator(".status")
    .filter({ hasText: /Finite differences.*Courant number 0\.8/ })
    .waitFor();
  await click(/^Method/);
  await field("method.name").selectOption("dg");
  await solved();
  assert.equal((await get("problem")).time.scheme, undefined);
});

test("the error indicators colour the mesh, and are largest at a corner that points inwards", async (t) => {
  const driver = await open(t, "#example=l-shape&view=mesh");
  await driver.solved();
  assert.equal((await driver.pixels(VIRIDIS_TOP)).count, 0);
  await driver.click("Error indicators");
  await told(driver, "η estimates");
  const [top, { width, height }] = [
    await driver.pixels(VIRIDIS_TOP),
    await driver.element.locator("canvas").boundingBox(),
  ];
  assert.ok(
    Math.abs(top.left / width - 0.47) < 0.08 && Math.abs(top.bottom / height - 0.5) < 0.08,
    JSON.stringify(top),
  );
  assert.equal((await driver.get("problem")).view.indicators, true);
});

test("a study turns from errors to iterations and to the condition number", async (t) => {
  const driver = await open(t, "#example=conjugate-gradients&study.show=errors&study.cells=[8,16]");
  assert.ok("L²" in (await driver.studied())[0]);
  await driver.click("Iterations of cg");
  await told(driver, "incomplete Cholesky");
  const [rows, plot] = [await driver.studied(), await driver.picture()];
  assert.deepEqual(
    rows.map((row) => row["condition number"]),
    ["25.3", "103"],
  );
  assert.ok(Number(rows[1]["with the preconditioner"]) < Number(rows[1]["cg iterations"]) / 2);
  await driver.click("Condition number");
  await driver.page.waitForFunction(
    (old) => document.querySelector("malla-problem").shadowRoot.querySelector("canvas").toDataURL() !== old,
    plot,
  );
  assert.deepEqual(await driver.studied(), rows);
});
