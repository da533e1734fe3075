// A mistake is shown where it is.

import assert from "node:assert/strict";
import { test } from "node:test";
import { open, PARABOLA } from "./harness.mjs";

const SQUARE = { domain: { x: [0, 1], y: [0, 1] }, boundary: { left: { value: 0 } }, method: { cells: 2 } };

const isOnScreen = (locator) =>
  locator.evaluate((one) => {
    const { top, bottom, left, width } = one.getBoundingClientRect();
    const reached = [top + 2, bottom - 2].map((y) => one.getRootNode().elementFromPoint(left + width / 2, y));
    return reached.every((found) => found && (one.contains(found) || found.parentElement.contains(one)));
  });

test("in the text, any mistake is marked, and Go to selects it", async (t) => {
  const { page, field, click, solved, failed } = await open(t, PARABOLA);
  await solved();
  await click("As text");
  const long = "# A line of notes, with an accent: é\n".repeat(60);
  const mistakes = {
    '[equation]\nexatc = "x"': 'exatc = "x"',
    "[domian]\nx = 1": "[domian]",
    '[equation]\nf = "1 + sin(x"': "(",
    "[equation]\nf = sin(x)": "sin(x)",
    "[method]\ndegree = 0": "degree = 0",
  };
  for (const [text, marked] of Object.entries(mistakes)) {
    await field("text").fill(`domain.x = [0, 1]\n${long}${text}\n${long}`);
    await failed();
    const mark = page.locator(".document mark");
    assert.equal(await mark.textContent(), marked);
    await page.getByRole("button", { name: /^Go to/ }).click();
    const selected = await page
      .locator('[name="text"]:focus')
      .evaluate(({ value, selectionStart, selectionEnd }) => value.slice(selectionStart, selectionEnd));
    assert.equal(selected, marked);
    assert.ok(await isOnScreen(mark), text);
  }
});

test("after an edit in the form, the mistake is in its field, and marked in the text too", async (t) => {
  const { page, field, click, solved, failed } = await open(t, PARABOLA);
  await solved();
  await click("As text");
  await field("text").fill("# Mine\ndomain.x = [0, 1]\nboundary.all.value = 0\n");
  await field("equation.exact").fill("1 + wq");
  await failed();
  assert.equal(await page.locator('[data-row="equation.exact"] .mistake').count(), 1);
  assert.equal(await page.locator(".document mark").textContent(), "wq");
  await click("Go to equation.exact");
  assert.equal(await page.locator('[name="equation.exact"]:focus').count(), 1);
});

test("a mistake in a side's card has its message in the card, at any width", async (t) => {
  for (const width of [1440, 700, 390]) {
    const viewport = { width, height: 760 };
    const { page, element, solved, failed } = await open(t, { ...SQUARE, view: { name: "mesh" } }, { viewport });
    await solved();
    await page.locator('[name="boundary.left.value"]').focus();
    const tag = await page.locator(".overlay .tag").evaluate(({ style }) => [style.left, style.top].map(parseFloat));
    await element.locator("canvas").click({ position: { x: tag[0], y: tag[1] } });
    await page.locator(".chosen textarea").fill("sin(y");
    await failed();
    assert.equal(await page.locator(".mistake").count(), 1);
    assert.ok(await isOnScreen(page.locator(".chosen .mistake")), `${width} px`);
  }
});

test("on a phone, a refused study leads to its message", async (t) => {
  const viewport = { width: 390, height: 720 };
  const { page, click } = await open(t, "#example=rudomin-1d-1&view=study&study.kind=sweep", { viewport });
  assert.ok(await isOnScreen(page.getByText("This view appears once")));
  await click("Go to study.parameter");
  assert.equal(await page.locator('[name="study.parameter"]:focus').count(), 1);
  assert.ok(await isOnScreen(page.getByRole("alert").filter({ hasText: "needs a parameter" })));
});

test("choosing a shape turns the surface into a view whose sides can be clicked", async (t) => {
  for (const shape of ["disk", "plate", "curves"]) {
    const { page, solved, get } = await open(t, SQUARE);
    await solved();
    await page.getByLabel("Shape", { exact: true }).selectOption(shape);
    await solved();
    assert.equal((await get("problem")).view.name, "map");
    await page.locator('[data-section="boundary"] select').first().focus();
    await page.locator(".overlay path.side").waitFor({ state: "attached" });
  }
});
