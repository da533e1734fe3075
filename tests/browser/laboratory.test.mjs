// The equation as written, studies, and the inside of a method.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, toLink } from "malla";
import { CLIPBOARD, drive, ENDLESS, near, notes, open, PARABOLA } from "./harness.mjs";

const SMOOTH = {
  domain: { x: [0, 1], y: [0, 1] },
  equation: { a: "1 + x y", c: 1, exact: "exp(x) sin(2x + 3y)", f: "auto" },
  boundary: { all: { value: "exact" } },
  method: { name: "optimal" },
};

const orderOf = (rows, method) => Number(rows.findLast((row) => row.method.includes(method)).order);

test("an equation is typed as it is written, and its coefficients are a click away", async (t) => {
  const { page, field, solved, failed, get, coefficients } = await open(t, PARABOLA);
  await solved();
  assert.equal(await field("equation.f").count(), 0);
  await field("equation.text").fill("4u'' + load = 0");
  near((await solved()).points[0], 1 / 16);
  assert.deepEqual((await get("problem")).equation, { text: "4u'' + load = 0" });

  await coefficients();
  assert.deepEqual([await field("equation.a").inputValue(), await field("equation.f").inputValue()], ["4", "load"]);
  await field("equation.a").fill("2");
  near((await solved()).points[0], 1 / 8);

  await field("equation.text").fill("u_tt = u_xx");
  await failed();
  await page.getByRole("alert").filter({ hasText: "but the problem is steady" }).waitFor();
  assert.equal(await field("equation.text").inputValue(), "u_tt = u_xx");
});

test("on the plasma's walls, a comparison shows order 3 for mapped and 1 for regular", async (t) => {
  const { page, click, solved, studied } = await open(t, "#example=rudomin-2d-6&study.levels=4");
  await solved();
  await click("Study");
  await click("Compare");
  await page.getByRole("rowheader", { name: "mapped" }).first().waitFor();
  const rows = await studied();
  near(orderOf(rows, "mapped"), 3, 0.15);
  near(orderOf(rows, "regular"), 1, 0.15);
});

test("with no exact solution, a finer one shows at least order 3 against 1", async (t) => {
  const methods = '[{treatment="regular"},{treatment="mapped"}]';
  const { page, studied } = await open(t, `#example=plasma&view=study&study.cells=[4,8,16]&study.methods=${methods}`);
  const rows = await studied();
  assert.ok(orderOf(rows, "mapped") > 2.85);
  near(orderOf(rows, "regular"), 1, 0.15);
  await page.getByText("There is no exact solution").waitFor();
});

test("the Hermite variants have orders 4 and 2, and the study travels in its link", async (t) => {
  const { page, click, solved, studied, picture } = await open(t, { ...SMOOTH, study: { levels: 4 } }, CLIPBOARD);
  await solved();
  await click("Study");
  await click("Compare");
  await page
    .getByRole("rowheader", { name: /hermite-1/ })
    .first()
    .waitFor();
  const rows = await studied();
  near(orderOf(rows, "hermite-4"), 4, 0.2);
  near(orderOf(rows, "hermite-1"), 2, 0.2);

  const errors = await picture();
  await click("Solutions");
  assert.notEqual(await picture(), errors);
  await click("Copy as CSV");
  const csv = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(csv.trim().split("\n").length, rows.length + 1);

  const body = `<malla-problem link="${toLink(fromLink(page.url()))}"></malla-problem>`;
  const embedded = await drive((await open(t, notes("study", body))).page).studied();
  assert.deepEqual(
    embedded.map(({ order }) => order),
    rows.map(({ order }) => order),
  );
});

test("a sweep finds Bratu's two solutions", async (t) => {
  const { page, click, solved, studied } = await open(t, "#example=bratu");
  await solved();
  await click("Study");
  await click("Sweep");
  await page.getByText(/The branch folds at \S+ = 3\.5138/).waitFor();
  assert.deepEqual([...new Set((await studied()).map(({ branch }) => branch))].sort(), ["1", "2"]);
});

// On the coarse mesh both rows come while the page still expects the study to be brief.
for (const cells of [4000, 200]) {
  test(`a long study on ${cells} cells shows its rows as they come, and can be stopped`, async (t) => {
    const study = { vary: "step", steps: [0.1, 0.05, 2e-6] };
    const [equation, time] = [
      { exact: "t^3 x (1 - x)", f: "auto" },
      { end: 1, initial: 0, step: 0.1 },
    ];
    const slow = { ...ENDLESS, equation, time, method: { name: "fem", cells } };
    const { page, click } = await open(t, { ...slow, study, view: { name: "study" } });
    await page.getByText("Solved 2 of about 3").waitFor();
    await click("Stop");
    await page.getByRole("button", { name: "Solve again" }).waitFor();
    assert.equal(await page.locator(".findings tbody tr").count(), 2);
  });
}

test("a click opens a node, its cell's matrix and the global system", async (t) => {
  const linear = { ...PARABOLA, method: { name: "fem", degree: 1, cells: 4 } };
  const { page, click, solved, get, studied } = await open(t, linear);
  await solved();
  await click("Inside");
  await page.locator(".findings").getByText("The node at (0.5).").waitFor();
  const box = await page.locator("canvas").boundingBox();
  await page.mouse.click(box.x + 0.3 * box.width, box.y + 0.5 * box.height);
  await page.locator(".findings").getByText("The node at (0.25).").waitFor();
  near((await get("problem")).view.at[0], 0.25, 0.12);

  await click("Cell matrix");
  const entries = (await studied()).map(({ Row, ...row }) => Object.values(row).map((one) => one.replace("−", "-")));
  assert.deepEqual(entries.flat().sort(), ["-4", "-4", "4", "4"]);
  await click("Global matrix");
  await page.locator(".findings").getByText("3 unknowns, 7 entries and a half bandwidth of 1.").waitFor();
});

test("the page exports a script for scikit-fem", async (t) => {
  const { click, solved, download } = await open(t, PARABOLA);
  await solved();
  await click("Export");
  assert.match(String((await download(/^Script for scikit-fem/)).bytes), /import skfem.*"integral": 0\.16666/s);
});
