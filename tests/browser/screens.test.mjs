// Small screens, under real touch events.

import assert from "node:assert/strict";
import { test } from "node:test";
import { toLink } from "malla";
import { near, notes, open, PARABOLA } from "./harness.mjs";

const phone = (width, height) => ({ viewport: { width, height }, hasTouch: true, isMobile: true });
const SURFACE = { ...PARABOLA, domain: { x: [0, 1], y: [0, 1] }, method: { name: "fem", cells: 4 }, output: {} };

/** Whether the top and the bottom of something are on the screen, and under nothing else. */
const isInSight = (locator) =>
  locator.evaluate((one) => {
    const { left, right, top, bottom } = one.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => one.contains(one.getRootNode().elementFromPoint((left + right) / 2, y)));
  });

const scrollTo = (locator) => locator.evaluate((one) => one.scrollIntoView({ block: "nearest" }));

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Puts fingers down, and moves them all by the same amount. */
async function swipe(page, fingers, [right, down]) {
  const device = await page.context().newCDPSession(page);
  for (let i = 0; i <= 10; i++) {
    const touchPoints = fingers.map(([x, y], id) => ({ x: x + (right * i) / 10, y: y + (down * i) / 10, id }));
    await device.send("Input.dispatchTouchEvent", { type: i === 0 ? "touchStart" : "touchMove", touchPoints });
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await device.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

test("the first tap after typing lands, since nothing moves when the focus does", async (t) => {
  const { page, solved, failed, field, get } = await open(t, PARABOLA, phone(390, 720));
  await solved();
  await field("equation.text").fill("-u'' = ");
  await field("equation.text").evaluate((one) => {
    const body = one.closest(".body");
    body.scrollTop += one.getBoundingClientRect().bottom - body.getBoundingClientRect().bottom;
  });
  await page.keyboard.type("k");
  await failed();
  const offer = page.getByRole("button", { name: "Make k a slider" });
  assert.ok(await isInSight(offer));
  const places = () => Promise.all([offer.boundingBox(), page.locator("canvas").boundingBox()]);
  const typing = await places();
  await field("equation.text").blur();
  assert.deepEqual(await places(), typing);
  await field("equation.text").evaluate((one) => one.focus({ preventScroll: true }));
  await page.touchscreen.tap(...(await middleOf(offer)));
  await solved();
  assert.equal((await get("problem")).parameters.k.value, 1);
});

test("on a phone a slider and the figure are in sight together, in every view", async (t) => {
  for (const height of [664, 720]) {
    const { page, solved, click, studied, get } = await open(t, PARABOLA, phone(390, height));
    const [slider, canvas] = [page.locator(".panel .range"), page.locator("canvas")];
    await solved();
    for (const view of ["Curve", "Study", "Inside"]) {
      await click(view);
      if (view === "Study") await studied();
      if (view === "Inside") await page.getByText("The node at").last().waitFor();
      await scrollTo(slider);
      assert.deepEqual([await isInSight(slider), await isInSight(canvas)], [true, true], view);
      assert.ok((await canvas.boundingBox()).height >= 200, view);
      assert.ok((await page.locator(".body").boundingBox()).height >= 220, view);
    }
    await swipe(page, [await middleOf(slider)], [80, 0]);
    assert.equal((await get("problem")).parameters.load.value, 10);
    await solved();
    await click("Numbers");
    assert.ok(await isInSight(page.locator(".results")));
  }
});

const TRIANGLE = {
  ...SURFACE,
  domain: {
    polygon: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
  },
  boundary: { all: { value: 0 } },
  method: { name: "fem" },
  view: { name: "map" },
};

for (const [what, problem, selector] of [
  ["the surface", SURFACE, "canvas"],
  ["a corner", TRIANGLE, '[name="corner.domain.polygon.1"]'],
]) {
  test(`a tap lands right after a quick swipe of ${what}`, async (t) => {
    const { page, solved, get } = await open(t, problem, phone(390, 664));
    await solved();
    const before = await get("problem");
    const tab = page.getByRole("button", { name: "Mesh", exact: true });
    const [[x, y], target] = [await middleOf(page.locator(selector)), await middleOf(tab)];
    const device = await page.context().newCDPSession(page);
    // The stamps fix the speed, however busy the machine is.
    const start = Date.now() / 1000;
    for (const [i, type] of ["touchStart", "touchMove", "touchMove", "touchMove", "touchEnd"].entries()) {
      const touchPoints = type === "touchEnd" ? [] : [{ x: x - 30 * i, y }];
      await device.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp: start + 0.008 * i });
    }
    await page.touchscreen.tap(...target);
    await tab.and(page.locator('[aria-pressed="true"]')).waitFor();
    const { domain, view } = await get("problem");
    assert.notDeepEqual([domain, view.azimuth], [before.domain, before.view?.azimuth]);
  });
}

test("a swipe up tilts the playground's surface, and one on the form scrolls that", async (t) => {
  const { page, solved, get } = await open(t, SURFACE, phone(390, 664));
  await solved();
  const canvas = await page.locator("canvas").boundingBox();
  await swipe(page, [await middleOf(page.locator("canvas"))], [0, -50]);
  near((await get("problem")).view.elevation, 28 - 0.4 * 50, 0.5);
  await swipe(page, [[8, 640]], [0, -150]);
  await page.waitForFunction((body) => body.scrollTop > 50, await page.locator(".body").elementHandle());
  await page.locator(".status", { hasText: "estimated" }).waitFor();
  assert.deepEqual(await page.locator("canvas").boundingBox(), canvas);
});

test("in notes, two fingers tilt a surface, and one scrolls the page and leaves it be", async (t) => {
  const body = `<meta name="viewport" content="width=device-width">
    <malla-problem link="${toLink(SURFACE)}"></malla-problem><hr style="margin-top: 3000px">`;
  const { page, solved, get } = await open(t, notes("swipe", body), phone(390, 664));
  await solved();
  const [x, y] = await middleOf(page.locator("canvas"));
  const fingers = [-80, 80].map((aside) => [x + aside, y]);
  await swipe(page, fingers, [0, 50]);
  const { view } = await get("problem");
  near(view.elevation, 28 + 0.4 * 50, 2);
  assert.equal(await page.evaluate(() => scrollY), 0);
  await swipe(page, [[x, y]], [0, -100]);
  await page.waitForFunction(() => scrollY > 50);
  assert.deepEqual((await get("problem")).view, view);
});

test("the focus never goes behind the figure", async (t) => {
  const { page, solved, element } = await open(t, PARABOLA, { viewport: { width: 700, height: 900 } });
  await solved();
  await page.getByRole("button", { name: "As text" }).focus();
  let visited = 0;
  while (await element.locator(".panel :focus").count()) {
    const focused = element.locator(":focus");
    const box = await focused.boundingBox();
    const figure = await page.locator(".status").boundingBox();
    assert.ok(box.y + box.height / 2 > figure.y + figure.height, await focused.evaluate((one) => one.outerHTML));
    await page.keyboard.press("Shift+Tab");
    visited++;
  }
  assert.ok(visited > 15);
  assert.ok(await isInSight(page.locator("canvas")));
});

/** The words of labels and buttons that lie on two lines, or outside their box. */
function brokenWords(labels) {
  return labels.flatMap((label) => {
    const walker = document.createTreeWalker(label, NodeFilter.SHOW_TEXT);
    const broken = [];
    while (walker.nextNode()) {
      for (const { 0: word, index } of walker.currentNode.data.matchAll(/\p{L}+/gu)) {
        const range = new Range();
        range.setStart(walker.currentNode, index);
        range.setEnd(walker.currentNode, index + word.length);
        const parts = [...range.getClientRects()];
        if (parts.length > 1 || parts[0]?.right > label.getBoundingClientRect().right + 1) broken.push(word);
      }
    }
    return broken;
  });
}

test("no label breaks inside a word, and nothing is wider than its place", async (t) => {
  const { page, solved } = await open(t, "#example=plasma&lang=es");
  for (const example of ["plasma", "cooling-fin", "two-materials", "fisher"]) {
    await page.goto(page.url().replace(/[?#].*/, `?${example}#example=${example}&lang=es`));
    await solved();
    const closed = page.locator('.panel :is(h2 button, .disclosure)[aria-expanded="false"]');
    while (await closed.count()) await closed.first().click();
    for (const width of [1440, 700, 660, 570, 390, 320]) {
      await page.setViewportSize({ width, height: 760 });
      const where = `${example} at ${width}`;
      assert.deepEqual(await page.locator(".label, .panel button, dt").evaluateAll(brokenWords), [], where);
      const wide = await page
        .locator(`header, .panel, .body${example === "cooling-fin" ? ", .typeset" : ""}`)
        .evaluateAll((all) =>
          all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.outerHTML.slice(0, 40)),
        );
      assert.deepEqual(wide, [], where);
    }
  }
});
