import assert from "node:assert/strict";
import { test } from "node:test";
import { ENDLESS, near, open, PARABOLA } from "./harness.mjs";

/** Lists the page's workers. While `hold` is set their messages wait in `held`; with `crash` the next job throws. */
function prepare() {
  Object.assign(window, { workers: [], held: [], heard: [] });
  window.Worker = class extends Worker {
    constructor(address) {
      const crash = 'addEventListener("message", ({ data }) => { if (data.crash) throw new Error("Out of memory"); });';
      super(URL.createObjectURL(new Blob([`${crash} importScripts("${address}");`], { type: "text/javascript" })));
      workers.push(this);
      this.addEventListener("message", (event) => {
        if (!window.hold) return;
        event.stopImmediatePropagation();
        held.push(() => this.dispatchEvent(new MessageEvent("message", { data: event.data })));
      });
    }
    postMessage(data) {
      super.postMessage(window.crash && data.text ? { ...data, crash: true } : data);
    }
    terminate() {
      this.ended = true;
      super.terminate();
    }
  };
  addEventListener("solved", ({ detail }) => heard.push(detail.points[0]));
}

const ended = (page) => page.evaluate(() => workers.filter((worker) => worker.ended).length);

test("a newer edit cancels a long solve", async (t) => {
  const { page, solved } = await open(t, ENDLESS, { prepare });
  await page.getByText(/Solving… t = /).waitFor();
  await page.getByLabel("Evolves").uncheck();
  near((await solved()).points[0], 0.25, 1e-6);
  assert.equal(await ended(page), 1);
});

test("a long solve shows its frames as they come, and can be stopped", async (t) => {
  const { page, click, failed, get } = await open(t, ENDLESS, { prepare });
  const time = page.locator(".time");
  const picture = () => page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  const [early, first] = [await time.waitFor().then(picture), await time.textContent()];
  await time.filter({ hasNotText: first }).waitFor();
  assert.notEqual(await picture(), early);
  assert.equal(await get("state"), "solving");
  await click("Stop");
  assert.equal((await failed()).code, "stopped");
  assert.equal(await ended(page), 1);
  await click("Solve again");
  assert.equal(await get("state"), "solving");
});

test("a stale result never replaces a newer one", async (t) => {
  const { page, field, solved, picture, coefficients } = await open(t, PARABOLA, { prepare });
  await solved();
  await coefficients();
  await page.evaluate(() => Object.assign(window, { hold: true, heard: [] }).hold);
  await field("equation.f").fill("8");
  await page.waitForFunction(() => held.length > 0);
  await page.evaluate(() => Object.assign(window, { hold: false }).hold);
  await field("equation.f").fill("-16");
  near((await solved()).points[0], -2);
  const drawn = await picture();
  await page.evaluate(() => held.map((deliver) => deliver()));
  near((await solved()).points[0], -2);
  assert.equal(await picture(), drawn);
  assert.equal(await page.evaluate(() => heard.length), 1);
});

test("of a burst of edits, only the last is announced", async (t) => {
  const { page, solved } = await open(t, PARABOLA, { prepare });
  await solved();
  await page.getByRole("slider", { name: "Slider of" }).evaluate((slider) => {
    heard.length = 0;
    for (const value of [1, 9, 3, 8]) Object.assign(slider, { value }).dispatchEvent(new Event("input"));
  });
  near((await solved()).points[0], 1);
  assert.equal(await page.evaluate(() => heard.length), 1);
});

test("when a worker crashes the page says so, keeps what was typed, and solves again", async (t) => {
  const { page, field, click, solved, failed, coefficients } = await open(t, PARABOLA, { prepare });
  await solved();
  await coefficients();
  await page.evaluate(() => Object.assign(window, { crash: true }).crash);
  await field("equation.f").fill("8");
  assert.equal((await failed()).code, "internal");
  await page.getByText("The solver stopped unexpectedly").waitFor();
  assert.equal(await field("equation.f").inputValue(), "8");
  await page.evaluate(() => Object.assign(window, { crash: false }).crash);
  await click("Solve again");
  near((await solved()).points[0], 1);
});

test("a solve that does not converge gives no result", async (t) => {
  const { page, field, solved, failed, get } = await open(t, { ...PARABOLA, equation: { f: "load exp(u)" } });
  await solved();
  await field("parameters.load.value").fill("9");
  const { code, message } = await failed();
  assert.equal(code, "no-convergence");
  await page.locator(".banner", { hasText: message }).waitFor();
  assert.equal(await get("result"), undefined);
});
