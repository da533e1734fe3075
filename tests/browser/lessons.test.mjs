import assert from "node:assert/strict";
import { test } from "node:test";
import { drive, near, open } from "./harness.mjs";

test("from the playground a student reads every lesson, and each figure answers its slider", async (t) => {
  const { page } = await open(t);
  await page.getByRole("link", { name: "Lessons" }).click();
  for (let lesson = 1; lesson <= 7; lesson++) {
    await Promise.all([page.waitForEvent("load"), page.getByRole("link", { name: /^Next: / }).click()]);
    const count = await page.locator("malla-problem").count();
    assert.ok(count >= 2 && (await page.locator(".question").count()) >= 2, page.url());
    for (let nth = 0; nth < count; nth++) {
      const { element, solved, picture } = drive(page, { nth });
      const drawn = async () => {
        await solved();
        await element.locator('[aria-busy="true"]').waitFor({ state: "detached" });
        return picture();
      };
      await element.scrollIntoViewIfNeeded();
      const before = await drawn();
      await element
        .getByRole("slider", { name: /^Slider of/ })
        .first()
        .press("ArrowRight");
      assert.notEqual(await drawn(), before, `${page.url()}, figure ${nth}`);
    }
  }
});

test("a lesson in Spanish has Spanish figures, and leads back to the English", async (t) => {
  const { page, solved } = await open(t, "lessons/es/wiggles.html");
  assert.match((await solved()).warnings[0].message, /número de Péclet/);
  assert.equal(await page.title(), "Por qué oscila la convección · Malla");
  assert.equal(await page.getByText("Answer").count(), 0);
  await page.getByRole("link", { name: "English" }).click();
  await page.getByRole("heading", { name: "Why convection wiggles" }).waitFor();
});

test("a click recomputes a thesis's table, with the reason where it differs", async (t) => {
  const { page, solved } = await open(t, "lessons/theses.html");
  async function recomputed(id) {
    const section = page.locator(`#${id}`);
    await section.getByRole("button", { name: "Recompute" }).click();
    return [await section.getByText("agree to 1%").textContent(), await section.locator("dl").textContent()];
  }
  assert.deepEqual(await recomputed("ochoa-2"), ["60 of 60 agree to 1%.", ""]);
  const [count, reasons] = await recomputed("ochoa-3");
  assert.equal(count, "20 of 60 agree to 1%.");
  assert.match(reasons, /must be equal.*Malla refuses it/);
  assert.match((await recomputed("rudomin-10"))[1], /the other triangle of its cell/);

  const entry = page.locator("#rudomin-10 tbody tr", { hasText: "2d-8" }).getByRole("link").first();
  assert.equal(await entry.textContent(), "1.514e-2");
  await entry.click();
  near((await solved()).errors.max21, 1.514e-2, 1e-5);
});

test("the basis lesson draws the nodes inside the cells", async (t) => {
  const { element, solved, page } = await open(t, "lessons/basis.html", { prepare: countDots });
  await solved();
  const slider = element.getByRole("slider", { name: "Slider of p" });
  await slider.press("ArrowRight");
  await solved();
  await page.evaluate(() => window.dotsByHeight.clear());
  await slider.press("ArrowRight");
  // Six cubic cells have 19 nodes.
  await page.waitForFunction(() => [...window.dotsByHeight.values()].some((row) => row.size >= 19));
});

/** Notes the places of the dots in each row of the first figure. */
function countDots() {
  window.dotsByHeight = new Map();
  const { arc } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.arc = function (x, y, ...rest) {
    if (this.canvas.getRootNode().host?.id === "hat")
      window.dotsByHeight.set(y, (window.dotsByHeight.get(y) ?? new Set()).add(Math.round(x)));
    arc.call(this, x, y, ...rest);
  };
}
