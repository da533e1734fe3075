// One server and one browser for a file of tests, and ways to drive the element as a user does.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { init, toLink } from "malla";
import { launchChromium } from "../../scripts/chromium.mjs";
import { serve } from "../../scripts/server.mjs";

/** Pages that a test adds to the site, by path. */
export const pages = {};
/** Headers that a test adds, by path. */
export const headers = {};
export const site = await serve({ pages, headers: (address) => headers[address] ?? {} });
const browser = await launchChromium({ args: ["--disable-3d-apis", "--disable-gpu"] });
await init();
const downloads = mkdtempSync(path.join(tmpdir(), "malla-"));
after(async () => {
  await Promise.all([browser.close(), site.close()]);
  rmSync(downloads, { recursive: true });
});

/** Adds a page of notes, two folders deep, and gives its address. */
export function notes(name, body, head = '<script src="../../embed.js"></script>') {
  pages[`/notes/week/${name}.html`] = `<!doctype html><title>Notes</title>${head}${body}`;
  return `/notes/week/${name}.html`;
}

export const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
/** The colour of a curve on a light page. */
export const CURVE = [37, 99, 212];
export const VIRIDIS_MIDDLE = [33, 145, 140];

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
  // Waits end when their condition holds, so this only matters on a busy machine.
  context.setDefaultTimeout(90_000);
  const page = await context.newPage();
  const uncaught = [];
  page.on("pageerror", (error) => uncaught.push(error.stack));
  t.after(async () => {
    await context.close();
    assert.deepEqual(uncaught, []);
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(new URL(typeof target === "string" ? target : toLink(target), site.url).href);
  return drive(page);
}

/** Drives an element of a page, or of a frame in it. */
export function drive(page, { scope = page, nth = 0 } = {}) {
  const element = scope.locator("malla-problem").nth(nth);
  const click = (name) => element.getByRole("button", { name, exact: true }).first().click();
  const canvas = element.locator(".stage canvas:not([data-quick])");
  const get = (name) => element.evaluate((one, name) => one[name], name);
  const reach = (state) => element.and(scope.locator(`[state="${state}"]`)).waitFor({ state: "attached" });
  return {
    page,
    element,
    get,
    field: (name) => element.locator(`[name="${name}"]`),
    click,
    /** Opens the fields of the equation's coefficients. */
    coefficients: () => element.locator('.disclosure[aria-expanded="false"]').click(),
    /** Presses a button, and gives the file that it saves. */
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), click(name)]);
      const saved = path.join(mkdtempSync(path.join(downloads, "saved-")), file.suggestedFilename());
      await file.saveAs(saved);
      return { name: file.suggestedFilename(), url: pathToFileURL(saved).href, bytes: readFileSync(saved) };
    },
    async drop(...files) {
      const dataTransfer = await page.evaluateHandle(
        transferOf,
        files.map(([name, content]) => [name, [...Buffer.from(content)]]),
      );
      await element.locator("canvas").dispatchEvent("drop", { dataTransfer });
    },
    solved: () => reach("solved").then(() => get("result")),
    failed: () => reach("failed").then(() => element.evaluate(({ error }) => ({ ...error, message: error.message }))),
    /** The rows of the finished study's table, each by its headings. Of two equal headings the first counts. */
    async studied() {
      const table = element.locator('.findings:not([aria-busy="true"]) table');
      const [head, ...rows] = await table.evaluate(({ rows }) =>
        [...rows].map(({ cells }) => [...cells].map((cell) => cell.textContent)),
      );
      return rows.map((row) => Object.fromEntries(head.map((name, i) => [name, row[i]]).reverse()));
    },
    picture: () => canvas.evaluate((canvas) => canvas.toDataURL()),
    /** The box round the pixels that have a colour, and their count. */
    pixels: (colour, slack = 12) => canvas.evaluate(findPixels, { colour, slack }),
  };
}

function transferOf(files) {
  const transfer = new DataTransfer();
  for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
  return transfer;
}

/** The pixels of a picture file, as the browser reads them. */
export async function pixelsOf(page, bytes, type, width) {
  const read = async ([address, width]) => {
    const image = Object.assign(new Image(), { src: address });
    await image.decode();
    const canvas = new OffscreenCanvas(width, Math.round((width * image.height) / image.width));
    const context = canvas.getContext("2d");
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    const { data, height } = context.getImageData(0, 0, canvas.width, canvas.height);
    return { data, width, height, natural: image.width };
  };
  return page.evaluate(read, [`data:${type};base64,${bytes.toString("base64")}`, width]);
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

/** The text of an export. */
export async function exported({ click, download }, format) {
  await click("Export");
  return String((await download(new RegExp(`as ${format}`))).bytes);
}
