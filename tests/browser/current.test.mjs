// What the page shows is of the present problem, or is marked as old.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink } from "malla";
import { CLIPBOARD, drive, near, open, PARABOLA } from "./harness.mjs";

async function throttle(page, rate) {
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate });
}

test("a long march on a slow machine is described without a fault, while its frames are thinned", async (t) => {
  const { page, solved } = await open(t, {
    domain: { x: [0, 1], y: [0, 1] },
    boundary: { all: { value: 0 } },
    time: { end: 0.01, initial: "sin(pi x) sin(pi y)", step: 1e-6 },
    method: { name: "fem", cells: 6 },
  });
  await throttle(page, 6);
  // Each redraw describes the figure, at any moment between two descriptions of the page.
  const watched = page.evaluate(async () => {
    const [element, seen] = [document.querySelector("malla-problem"), new Set()];
    while (element.state === "solving") {
      element.shadowRoot.querySelector("canvas")?.dispatchEvent(new Event("contextrestored"));
      await new Promise((resolve) => setTimeout(resolve, 30));
      seen.add(element.shadowRoot.querySelector(".warnings")?.textContent ?? "");
    }
    return [...seen];
  });
  await solved();
  assert.deepEqual(await watched, [""]);
});

test("during a long solve and after Stop, the last numbers are marked as old and can't be read off", async (t) => {
  const { page, element, click, solved, failed } = await open(t, PARABOLA);
  await solved();
  await click("Numbers");
  const canvas = element.locator("canvas");
  await canvas.hover();
  await page.locator(".readout").waitFor();
  const slow = {
    domain: { x: [0, 1], y: [0, 1] },
    equation: { a: "1 + u^2", f: 1000 },
    boundary: { all: { value: 0 } },
    method: { name: "fem", degree: 2, cells: 250, nonlinear: "picard", damping: 0.01, max_iterations: 5000 },
  };
  await element.evaluate((one, problem) => Object.assign(one, { problem }) && undefined, slow);
  const results = page.locator(".results[data-old]");
  assert.match(await results.textContent(), /of an earlier problem/);
  assert.ok(
    (await results
      .locator("table")
      .first()
      .evaluate((one) => getComputedStyle(one).opacity)) < 0.5,
  );
  assert.equal(await page.locator(".readout").count(), 0);
  await click("Numbers");
  assert.equal(await page.locator(".results").count(), 0);
  await click("Stop");
  assert.equal((await failed()).code, "stopped");
  await canvas.hover();
  await canvas.press("Enter");
  assert.equal(await page.locator(".readout").count(), 0);
});

test("a link shows the scale that a slider has held, until the problem changes", async (t) => {
  const { page, field, click, solved, get, picture } = await open(t, "#example=plasma", CLIPBOARD);
  const first = await solved();
  await page
    .getByRole("slider")
    .first()
    .fill(String(Math.log10(0.2).toFixed(3)));
  near((await solved()).max / first.max, Math.sqrt(0.2), 1e-2);
  await click("Share");
  const [link, shown] = [await field("link").inputValue(), await picture()];
  near(fromLink(link).view.cover[1], first.max, 1e-2);
  await page.waitForURL(link);
  const other = await open(t, link);
  await other.solved();
  assert.equal(await other.picture(), shown);
  await other.click("Reset the view");
  assert.notEqual(await other.picture(), shown);
  await page.keyboard.press("Escape");
  await field("parameters.heating.value").fill("0.3");
  assert.equal((await get("problem")).view, undefined);
});

test("Share stops the player, and links to the time on the screen", async (t) => {
  const time = { end: 1, initial: "sin(pi x)", step: 0.01 };
  const { page, field, click, solved, picture } = await open(t, { ...PARABOLA, time }, CLIPBOARD);
  await solved();
  await click("Play");
  await page.locator(".time", { hasText: /t = 0\.[1-8]/ }).waitFor();
  await page.locator('[name="share"]').dispatchEvent("click");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor({ state: "attached" });
  const link = await field("link").inputValue();
  assert.equal(`t = ${Number(fromLink(link).view.time.toPrecision(3))}`, await page.locator(".time").textContent());
  const other = await open(t, link);
  await other.solved();
  assert.equal(await other.picture(), await picture());
});

test("an example's method, title and notes give way to an equation of one's own", async (t) => {
  const { page, field, click, solved, get, coefficients } = await open(t, "#example=plasma");
  await solved();
  const example = await get("problem");
  await coefficients();
  await field("equation.f").fill("2 heating");
  assert.equal((await solved()).method.treatment, "mapped");
  await field("equation.text").fill("");
  await field("equation.text").pressSequentially("-laplacian(u) = pi^2 sin(pi y)");
  const result = await solved();
  near(result.max, 1, 1e-3);
  assert.ok(result.estimate < 1e-3 && result.method.treatment !== "mapped");
  assert.deepEqual(Object.keys(await get("problem")), ["parameters", "domain", "equation", "boundary"]);
  await click("Keep the example’s method");
  assert.deepEqual((await get("problem")).method, example.method);
  await field("equation.text").fill("-laplacian(u) = 1");
  assert.deepEqual((await get("problem")).method, example.method);
  assert.equal(await page.getByText("no longer the example").count(), 0);
});

test("they give way to another shape too, in Spanish and after a reload, but the user's own keys stay", async (t) => {
  const { page, field, solved, get } = await open(
    t,
    "#example=plasma&method.degree=3&method.treatment=regular&lang=es",
  );
  await solved();
  await field("title").fill("Mi tarea");
  await page.reload();
  await solved();
  await page.getByLabel("Forma", { exact: true }).selectOption("disk");
  await page.getByText("Esto ya no es el ejemplo").waitFor();
  const { title, notes, method } = await get("problem");
  assert.deepEqual([title, notes, method], ["Mi tarea", undefined, { name: "fem", degree: 3, treatment: "regular" }]);
});

test("a new problem has nothing of an example's, and is ready for its equation", async (t) => {
  const { page, click, solved, get } = await open(t, "#example=plasma");
  // The second is the torsion of a square bar (Timoshenko and Goodier, 1951).
  for (const [name, max] of Object.entries({ "New problem in 1D": 1 / 8, "New problem in 2D": 0.07367 })) {
    await click("Examples");
    await page.getByRole("button", { name }).click();
    near((await solved()).max, max, 1e-4);
    assert.deepEqual(Object.keys(await get("problem")), ["domain", "equation", "boundary"]);
    assert.equal(await page.locator('[name="equation.text"]:focus').count(), 1);
  }
});

test("the status names the method as the menus do, and a saved page keeps its language", async (t) => {
  const { page, click, solved, download } = await open(t, "#example=plasma&lang=es");
  await solved();
  assert.match(await page.locator(".status .summary").textContent(), /^Elementos finitos [PQ]2, mapeada ·/);
  await click("Exportar");
  const saved = await download(/HTML/);
  await page.goto(saved.url);
  await drive(page).solved();
  assert.equal(await page.locator("html").getAttribute("lang"), "es");
});

test("the first sweeps are all kept while a slider moves on a slow machine", async (t) => {
  const method = { name: "schwarz", cells: 6 };
  const { page, solved } = await open(t, { ...PARABOLA, method }, { prepare: slowClock });
  await solved();
  await page.getByRole("slider", { name: /load/ }).press("ArrowRight");
  await solved();
  await page.locator(".player input").fill("9");
  assert.equal(await page.locator(".player .time").textContent(), "Sweep 10");
});

/** In a worker, each look at the clock finds another millisecond gone. */
function slowClock() {
  const slow =
    "{ const now = performance.now.bind(performance); let looks = 0; performance.now = () => now() + looks++; }";
  const address = URL.createObjectURL;
  URL.createObjectURL = (blob) => address(new Blob([slow, blob], { type: blob.type }));
}
