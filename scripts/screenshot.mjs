// node scripts/screenshot.mjs, after a build, writes docs/playground.png.

import { launchChromium } from "./chromium.mjs";
import { serve } from "./server.mjs";
import { main, project, say } from "./system.mjs";

await main(async () => {
  const [site, browser] = await Promise.all([serve(), launchChromium()]);
  try {
    const page = await browser.newPage({ viewport: { width: 1120, height: 680 } });
    await page.goto(site.url);
    await page.locator('malla-problem[state="solved"]').waitFor();
    await page.screenshot({ path: project("docs", "playground.png") });
    say("Wrote docs/playground.png.");
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
});
