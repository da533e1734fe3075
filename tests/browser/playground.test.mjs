import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, toLink } from "malla";
import { CLIPBOARD, near, open, PARABOLA, VIRIDIS_MIDDLE } from "./harness.mjs";

test("a user types a problem, moves a slider, shares it and makes a typo", async (t) => {
  const { page, field, click, solved, failed, get, picture, pixels, element, coefficients } = await open(
    t,
    "",
    CLIPBOARD,
  );
  assert.equal((await solved()).method.treatment, "mapped");
  assert.equal(await page.title(), "Plasma between two walls · Malla");

  // -u_yy = 8 heating between the walls, so u = 4 heating y (1 - y).
  await coefficients();
  await field("equation.a").fill("");
  await click("Keep the example’s method");
  await field("equation.f").fill("");
  await field("equation.f").pressSequentially("8 heating");
  await click("Method");
  await field("method.treatment").selectOption("regular");
  near((await solved()).max, 1);
  await click("Map");
  await click("Contours");
  const [canvas, middle] = [await element.locator("canvas").boundingBox(), await pixels(VIRIDIS_MIDDLE, 2)];
  assert.ok(middle.count > 500);
  for (const [row, y] of [
    [middle.top, 0.8536],
    [middle.bottom, 0.1464],
  ]) {
    await page.mouse.move(canvas.x + middle.left + 50, canvas.y + row);
    const [, read, u] = (await page.locator(".readout").innerText()).match(/y = (\S+)\s+u = (\S+)/).map(Number);
    near(read, y, 0.01);
    near(u, 4 * read * (1 - read), 1e-4);
  }

  const before = await picture();
  await page.getByRole("slider", { name: "Slider of heating" }).press("End");
  near((await solved()).max, 10);
  assert.notEqual(await picture(), before);

  await click("Share");
  await page.getByText("Copied.").waitFor();
  const other = await open(t, await page.evaluate(() => navigator.clipboard.readText()));
  assert.deepEqual(await other.solved(), await solved());
  assert.equal(await other.picture(), await picture());

  const [good, drawn] = [await get("problem"), await picture()];
  await field("equation.f").fill("8 heating + sinn(x)");
  assert.equal((await failed()).field, "equation.f");
  assert.equal(await page.locator('[data-row="equation.f"] mark').textContent(), "sinn");
  assert.match(await page.locator('[data-row="equation.f"] [role="alert"]').textContent(), /sin/);
  assert.equal(await field("equation.f").getAttribute("aria-invalid"), "true");
  assert.deepEqual(await get("problem"), { ...good, equation: { f: "8 heating + sinn(x)" } });
  assert.equal(await picture(), drawn);
  assert.equal(await page.locator(".stage[data-old]").count(), 1);
  await field("equation.f").fill("8 heating");
  near((await solved()).max, 10);
});

test("an unknown name becomes a slider", async (t) => {
  const { page, field, click, solved, coefficients } = await open(t, PARABOLA);
  await coefficients();
  await field("equation.f").fill("load + w");
  await click("Make w a slider");
  near((await solved()).points[0], 3 / 8);
  await page.getByRole("slider", { name: "Slider of w" }).fill("6");
  near((await solved()).points[0], 1);
});

test("edits are undone and redone", async (t) => {
  const { page, field, click, solved, get, coefficients } = await open(t, PARABOLA);
  await coefficients();
  await field("equation.a").pressSequentially("0.5");
  await field("boundary.left.value").fill("1");
  near((await solved()).points[0], 1);
  await page.keyboard.press("Control+z");
  near((await solved()).points[0], 0.5);
  await click("Undo");
  assert.deepEqual(await get("problem"), PARABOLA);
  assert.equal(await field("equation.a").inputValue(), "");
  await click("Redo");
  near((await solved()).points[0], 0.5);
  await click("Examples");
  await page.getByRole("button", { name: /^A plume in the wind/ }).click();
  assert.deepEqual(await get("problem"), fromLink("#example=plume"));
  await click("Undo");
  near((await solved()).points[0], 0.5);
});

test("a reload loses nothing, not even a mistake or text that does not parse", async (t) => {
  const { page, field, click, failed, solved, coefficients } = await open(t, PARABOLA);
  await coefficients();
  await field("equation.f").fill("2 +");
  await page.reload();
  await failed();
  assert.equal(await field("equation.f").inputValue(), "2 +");
  await click("As text");
  const text = `# mine\n${(await field("text").inputValue()).replace("2 +", "4")}`;
  await field("text").fill(text);
  near((await solved()).points[0], 0.5);
  assert.equal(await field("equation.f").inputValue(), "4");
  await field("text").fill(`${text}\n[oops`);
  await page.reload();
  await failed();
  assert.equal(await field("text").inputValue(), `${text}\n[oops`);
});

test("a link that lost its end shows no other problem", async (t) => {
  const { page, solved, failed, get, pixels } = await open(t);
  await solved();
  const cut = toLink(PARABOLA).slice(0, -12);
  await page.evaluate(
    (hash) => new Promise((resolve) => Object.assign(window, { onhashchange: resolve, location: hash })),
    cut,
  );
  await failed();
  await page.getByText("This link is incomplete").waitFor();
  assert.equal(await get("problem"), undefined);
  assert.equal((await pixels([0, 0, 0], 255)).count, 0);
  assert.ok(page.url().endsWith(cut));
});

test("markup in a problem stays text", async (t) => {
  const markup = '<b>50%</b><img src="x">';
  const { page, field, solved, failed } = await open(t, { ...PARABOLA, title: markup, notes: markup });
  await solved();
  assert.equal(await field("title").inputValue(), markup);
  assert.equal(await page.title(), `${markup} · Malla`);
  await page.goto(page.url().replace(/#.*/, toLink({ ...PARABOLA, boundary: { [markup]: { value: markup } } })));
  await failed();
  await page.locator(".label", { hasText: markup }).waitFor();
  assert.equal(await page.locator("b, img").count(), 0);
});

test("on a phone the figure comes first, and nothing is wider than the screen", async (t) => {
  const { page, solved } = await open(t, "", { viewport: { width: 360, height: 740 } });
  await solved();
  const [canvas, panel] = await Promise.all(["canvas", ".panel"].map((part) => page.locator(part).boundingBox()));
  assert.ok(canvas.y + canvas.height <= panel.y && canvas.width === 360);
  assert.equal(await page.locator(".body").evaluate((body) => body.scrollWidth), 360);
});
