// What a study says while it runs, when it is refused or stopped, and where its problem has no solution.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink } from "malla";
import { CLIPBOARD, CURVE, ENDLESS, open, PARABOLA } from "./harness.mjs";

const STUDY = { view: { name: "study" } };
const SINE = { ...PARABOLA, equation: { exact: "sin(pi x)", f: "auto" }, ...STUDY };
/** The inks of the first methods of a comparison, on a light page. */
const INKS = [CURVE, [217, 95, 14], [10, 138, 102], [166, 61, 158]];

/** Its row with the step 2e-6 takes minutes. */
const stepping = (steps) => ({
  ...ENDLESS,
  ...STUDY,
  equation: { exact: "t^3 x (1 - x)", f: "auto" },
  time: { end: 1, initial: 0, step: 0.1 },
  study: { vary: "step", steps },
});

function countStudies() {
  const { postMessage } = Worker.prototype;
  window.studies = 0;
  Worker.prototype.postMessage = function (job, ...rest) {
    if (job.inquiry === "study") window.studies++;
    postMessage.call(this, job, ...rest);
  };
}

const ordered = (page) => page.evaluate(() => window.studies);
const pasted = (page) => page.evaluate(() => navigator.clipboard.readText());

for (const [what, problem, message] of [
  ["no parameter", { ...fromLink("#example=rudomin-1d-1"), ...STUDY, study: { kind: "sweep" } }, /needs a parameter/],
  ["from above to", { ...SINE, study: { from: 3, to: 1 } }, /to must be above its from/],
  ["99 levels", { ...SINE, study: { levels: 99 } }, /at most 16/],
  ["degree 20", { ...SINE, study: { methods: [{ degree: 20 }] } }, /20/],
]) {
  test(`a study with ${what} is refused once`, async (t) => {
    const { page, click } = await open(t, problem, { prepare: countStudies });
    const alert = page.getByRole("alert").filter({ hasText: message });
    await alert.waitFor();
    await click("Numbers");
    await page.getByRole("button", { name: "Numbers", expanded: true }).waitFor();
    assert.deepEqual([await ordered(page), await alert.count(), await page.locator(".working").count()], [1, 1, 0]);
  });
}

test("a sweep that is refused after a good one is ordered once, and comes back when mended", async (t) => {
  const sweep = { ...PARABOLA, ...STUDY, study: { kind: "sweep", points: 5 } };
  const { page, field, studied } = await open(t, sweep, { prepare: countStudies });
  await studied();
  await field("study.from").fill("11");
  await page.getByRole("alert").filter({ hasText: "above its from" }).waitFor();
  assert.equal(await ordered(page), 2);
  await field("study.from").fill("6");
  assert.equal((await studied())[0].load, "6");
});

test("Stop works before the first row, and Solve again starts again", async (t) => {
  const { page, click } = await open(t, stepping([2e-6]), { prepare: countStudies });
  const stop = page.locator(".findings").getByRole("button", { name: "Stop" });
  await stop.click();
  await page.getByRole("button", { name: "Solve again" }).waitFor();
  assert.deepEqual([await ordered(page), await stop.count()], [1, 0]);
  await click("Solve again");
  await stop.waitFor();
  assert.equal(await ordered(page), 2);
});

test("a change after a good copy does not blame the clipboard", async (t) => {
  const { page, click, field, studied } = await open(t, { ...SINE, study: { levels: 2 } }, CLIPBOARD);
  await studied();
  await click("Copy as CSV");
  await page.getByText("Ready to paste.").waitFor();
  assert.doesNotMatch(await pasted(page), /partial/);
  await field("study.levels").fill("3");
  await page.locator('.findings:not([aria-busy="true"]) tbody tr').nth(2).waitFor();
  assert.equal(await page.getByText(/clipboard is blocked|Ready to paste/).count(), 0);
});

test("a clipboard that is blocked leaves the table to be copied by hand", async (t) => {
  const prepare = () => {
    navigator.clipboard.writeText = () => Promise.reject(new Error("blocked"));
  };
  const { page, click, field, studied } = await open(t, { ...SINE, study: { levels: 2 } }, { prepare });
  await studied();
  await click("Copy as CSV");
  await page.getByText("The clipboard is blocked").waitFor();
  assert.match(await field("table").inputValue(), /^cells,h,/);
});

test("a table that is taken before its last row says so in every format", async (t) => {
  const { page, click, download } = await open(t, stepping([0.1, 0.05, 2e-6]), CLIPBOARD);
  await page.getByText("Solved 2 of about 3").waitFor();
  await click("Copy as LaTeX");
  await page.getByText("Copied, and marked as partial.").waitFor();
  assert.match(await pasted(page), /This table is partial/);
  await click("Stop");
  await page.getByText("This table is partial").waitFor();
  await click("Export");
  assert.match(String((await download(/CSV/)).bytes), /^step,.*,status\n(.*,partial\n){2}$/);
  await click("Export");
  assert.match(String((await download(/SVG/)).bytes), /partial: the study had not finished/);
});

test("the table of an earlier problem can be neither copied nor exported", async (t) => {
  const { page, element, click, studied } = await open(t, stepping([0.1]));
  await studied();
  await element.evaluate((one, problem) => Object.assign(one, { problem }), stepping([2e-6]));
  await page.locator(".findings").getByRole("button", { name: "Stop" }).click();
  await click("Export");
  const buttons = await page
    .locator(".findings, .popup")
    .getByRole("button", { name: /CSV|LaTeX$/ })
    .all();
  assert.deepEqual(await Promise.all(buttons.map((button) => button.isDisabled())), [true, true, true]);
});

test("a sweep keeps to its slider's steps", async (t) => {
  const rows = await (await open(t, "#example=string&view=study&study.kind=sweep")).studied();
  assert.deepEqual(
    rows.map(({ n, branch, remarks }) => [Number(n), branch, remarks]),
    Array.from({ length: 37 }, (_, i) => [4 + i, "1", undefined]),
  );
});

test("a long sweep draws the page a few times a second, and not for each row", async (t) => {
  const { page, click, solved, studied } = await open(t, { ...PARABOLA, study: { kind: "sweep", points: 500 } });
  await solved();
  await page.locator("malla-problem").evaluate(({ shadowRoot }) => {
    Object.assign(window, { began: performance.now(), lengths: new Set() });
    const count = () => window.lengths.add(shadowRoot.querySelectorAll(".findings tbody tr").length);
    new MutationObserver(count).observe(shadowRoot, { subtree: true, childList: true });
  });
  await click("Study");
  assert.equal((await studied()).length, 500);
  const [tables, seconds] = await page.evaluate(() => [window.lengths.size, (performance.now() - window.began) / 1000]);
  assert.ok(tables <= 3 + 4 * seconds, `${tables} tables in ${seconds} s`);
});

test("a link saved past the fold opens on its diagram", async (t) => {
  const link =
    "#example=bratu&view=study&study.from=0&study.to=4&study.points=11&parameters.rate={value=3.8,min=0,max=4}";
  const { page, click, failed, solved, studied, pixels } = await open(t, link);
  assert.equal((await failed()).code, "no-convergence");
  await page.getByText(/The branch folds at rate = 3\.5138/).waitFor();
  assert.deepEqual((await studied()).map(({ remarks }) => remarks).filter(Boolean), ["fold"]);
  assert.ok((await pixels(CURVE)).count > 300);
  await page.locator(".findings").getByText("found no solution").waitFor();
  assert.equal(await page.locator(".banner, .stage[data-old]").count(), 0);
  await click("Export");
  assert.ok(await page.getByRole("button", { name: /SVG/ }).isEnabled());
  await page.keyboard.press("Escape");
  await page.getByRole("slider").fill("2");
  await solved();
  await page.getByText("found no solution").waitFor({ state: "detached" });
});

for (const show of ["errors", "solutions"]) {
  test(`methods that coincide all show in the plot of ${show}`, async (t) => {
    const methods = INKS.map((_, i) => ({ label: `same ${i}` }));
    const { studied, pixels } = await open(t, { ...SINE, study: { methods, levels: 3, show } });
    await studied();
    const counts = await Promise.all(INKS.map(async (ink) => (await pixels(ink)).count));
    assert.ok(Math.min(...counts) > Math.max(150, Math.max(...counts) / 3), String(counts));
  });
}

test("in Spanish a comparison names its methods as their menus do", async (t) => {
  const methods = [{ name: "fem", treatment: "graded" }, { name: "overlapping" }];
  const { field, studied } = await open(t, { ...SINE, study: { methods, levels: 1 } }, { locale: "es-MX" });
  const labels = (await studied()).map((row) => row.método);
  const chosen = (key) => field(`study.methods.${key}`).evaluate((menu) => menu.selectedOptions[0].text);
  assert.deepEqual(labels, [`${await chosen("0.name")}, ${await chosen("0.treatment")}`, await chosen("1.name")]);
});

test("a study follows the problem's values, and its form offers them", async (t) => {
  const wire = {
    parameters: { ro: { value: 0.02, min: 0.006, max: 0.04 } },
    domain: { r: [0.005, "ro"], symmetry: "cylinder" },
    equation: { text: "div(0.05 grad(T)) = 0" },
    boundary: { left: "T = 100", right: "-0.05 T' = 5 T" },
    output: { values: { surface: "T(ro)", heat: "flux(left)" } },
    study: { kind: "sweep", parameter: "ro", output: "values.heat" },
  };
  const { page, click, field, studied } = await open(t, { ...wire, ...STUDY });
  const peak = (await studied()).find(({ remarks }) => remarks === "maximum");
  assert.deepEqual([peak.ro, peak.heat], ["0.01", "18.5548"]);
  await page.getByText("heat has a maximum of 18.5548 at ro = 0.01.").waitFor();
  assert.equal(await field("study.output").evaluate((menu) => menu.selectedOptions[0].text), "heat");
  await field("study.output").selectOption({ label: "surface" });
  await page.locator(".findings").getByRole("columnheader", { name: "surface" }).waitFor();
  await click("Refine");
  await page.getByRole("checkbox", { name: "heat" }).click();
  await page.locator(".findings").getByRole("columnheader", { name: "error of heat" }).waitFor();
});
