// One server and one browser for a file of tests, and ways to drive the element as a user does.

import assert from "node:assert/strict";
import { after } from "node:test";
import { init, toLink } from "malla";
import { launchChromium } from "../../scripts/chromium.mjs";
import { serve } from "../../scripts/server.mjs";

/** Pages that a test adds to the site, by path. */
export const pages = {};
/** Headers that a test adds, by path. */
export const headers = {};
export const site = await serve({ pages, headers: (path) => headers[path] ?? {} });
const browser = await launchChromium({ args: ["--disable-3d-apis", "--disable-gpu"] });
await init();
after(() => Promise.all([browser.close(), site.close()]));

export const PARABOLA = {
  parameters: { load: { value: 2, min: 0, max: 10 } },
  domain: { x: [0, 1] },
  equation: { f: "load" },
  boundary: { left: { value: 0 }, right: { value: 0 } },
  method: { name: "fem" },
  output: { points: [[0.5]] },
};

/** It takes minutes. */
export const ENDLESS = { ...PARABOLA, time: { end: 1, initial: 0, step: 2e-6 }, method: { name: "fem", cells: 4000 } };

export function near(got, wanted, tolerance = 1e-9) {
  assert.ok(Math.abs(got - wanted) <= tolerance, `${got} is not within ${tolerance} of ${wanted}`);
}

/** Opens an address of the site, or the playground on a problem. An uncaught error fails the test. */
export async function open(t, target = "", { prepare, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1100, height: 760 }, ...options });
  const page = await context.newPage();
  const uncaught = [];
  page.on("pageerror", (error) => uncaught.push(error.stack));
  t.after(async () => {
    await context.close();
    assert.deepEqual(uncaught, []);
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(new URL(typeof target === "string" ? target : toLink(target), site.url).href);
  const element = page.locator("malla-problem").first();
  const get = (name) => element.evaluate((one, name) => one[name], name);
  const reach = (state) => element.and(page.locator(`[state="${state}"]`)).waitFor({ state: "attached" });
  return {
    page,
    element,
    get,
    field: (name) => page.locator(`[name="${name}"]`),
    click: (name) => page.getByRole("button", { name, exact: true }).first().click(),
    solved: () => reach("solved").then(() => get("result")),
    failed: () => reach("failed").then(() => element.evaluate(({ error }) => ({ ...error, message: error.message }))),
    picture: () => element.locator("canvas:not([data-quick])").evaluate((canvas) => canvas.toDataURL()),
    /** The box round the pixels that have a colour, and their count. */
    pixels: (colour, slack = 12) => element.locator("canvas:not([data-quick])").evaluate(findPixels, { colour, slack }),
  };
}

function findPixels(canvas, { colour, slack }) {
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const box = { count: 0, left: Infinity, top: Infinity, right: 0, bottom: 0 };
  for (let i = 0; i < data.length; i += 4) {
    if (data[i + 3] < 250 || colour.some((channel, k) => Math.abs(data[i + k] - channel) > slack)) continue;
    const [x, y] = [(i / 4) % width, Math.floor(i / 4 / width)];
    Object.assign(box, { count: box.count + 1, left: Math.min(box.left, x), right: Math.max(box.right, x) });
    Object.assign(box, { top: Math.min(box.top, y), bottom: y });
  }
  return box;
}
