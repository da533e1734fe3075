import assert from "node:assert/strict";
import { test } from "node:test";
import { launchChromium } from "../../scripts/chromium.mjs";
import { serve } from "../../scripts/server.mjs";

test("the library loads in a browser from a sub-path", async (t) => {
  const site = await serve({ base: "/course/malla/", pages: { "/notes.html": "<!doctype html>" } });
  t.after(site.close);
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(new URL("/notes.html", site.url).href);
  await page.evaluate(async (url) => void (await (await import(url)).init()), `${site.url}malla.js`);
  assert.deepEqual(
    site.requests.filter((path) => path.endsWith(".wasm")),
    ["/course/malla/malla.wasm"],
  );
});
