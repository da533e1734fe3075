// The shipped playground, in Chromium.

import { launchChromium } from "../scripts/chromium.mjs";
import { serve } from "../scripts/server.mjs";
import { build } from "./library.mjs";

/**
 * Opens the playground, waits for its first picture, and lets `measure` use it.
 * @template T
 * @param {(page: import("playwright-core").Page, requests: string[]) => Promise<T>} measure
 * @param {() => void} [prepare] Runs in the page before its scripts.
 */
export async function inPlayground(measure, prepare = () => {}) {
  await build();
  const [site, browser] = [await serve(), await launchChromium({ args: ["--disable-gpu"] })];
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    await page.addInitScript(prepare);
    await page.goto(site.url);
    await page.locator('[state="solved"]').waitFor();
    return await measure(page, site.requests);
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}
