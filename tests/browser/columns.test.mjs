// Snippets in the columns, frames and themes of course notes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { toLink } from "malla";
import { project } from "../../scripts/system.mjs";
import { CURVE, drive, near, notes, open, PARABOLA } from "./harness.mjs";

/** What Share offers, once the view is complete. */
async function snippetOf(t, problem, format, ui = "sliders") {
  const { page, click, solved, field } = await open(t, problem);
  await solved();
  await page.locator('.findings[aria-busy="true"]').waitFor({ state: "detached" });
  await click("Share");
  await field("snippet.format").selectOption(format);
  await field("snippet.ui").selectOption(ui);
  const snippet = await field("snippet").inputValue();
  await page.close();
  return snippet;
}

/** Opens notes that hold one element or one frame, and waits for all that it will show. */
async function paste(t, name, body, options) {
  const { page } = await open(t, notes(name, body, ""), options);
  const inner = drive(page, { scope: body.includes("<iframe") ? page.frameLocator("iframe") : page });
  await inner.solved();
  await inner.element.locator('.findings[aria-busy="true"]').waitFor({ state: "detached" });
  const boxOf = (selector) => inner.element.locator(selector).last().boundingBox();
  return { ...inner, boxOf };
}

test("the whole playground has room for its form and its figure in a column", async (t) => {
  for (const format of ["html", "iframe"]) {
    const snippet = await snippetOf(t, PARABOLA, format, "full");
    const { page, element, boxOf } = await paste(t, `column-${format}`, `<main style="width: 700px">${snippet}</main>`);
    const [panel, canvas] = [await boxOf(".panel"), await boxOf("canvas")];
    assert.ok(panel.height > 600 && panel.width > 320 && canvas.height > 400 && canvas.width > 320, format);
    assert.ok(panel.x + panel.width <= canvas.x);
    await page.locator("main").evaluate((main) => main.style.setProperty("width", "450px"));
    await page
      .frames()
      .at(-1)
      .waitForFunction((one) => one.clientWidth === 450, await element.elementHandle());
    assert.ok((await boxOf(".body")).height > 220 && (await boxOf("canvas")).height > 220, format);
  }
});

test("an element has a width where its host shrinks to fit, and is never wider than its column", async (t) => {
  const { page, boxOf } = await paste(t, "centred", `<main>${await snippetOf(t, PARABOLA, "html")}</main>`);
  const hosts = [
    "display: flex; flex-direction: column; align-items: center",
    "display: grid; justify-items: center",
    "display: grid; grid-template-columns: 1fr",
  ];
  for (const host of hosts) {
    for (const width of [700, 300]) {
      await page
        .locator("main")
        .evaluate((main, style) => main.setAttribute("style", style), `${host}; width: ${width}px`);
      assert.equal((await boxOf("canvas")).width, width, host);
    }
  }
});

test("a frame is as tall as its view needs", async (t) => {
  const views = {
    curve: PARABOLA,
    player: { ...PARABOLA, time: { end: 1, initial: 0 } },
    steps: { ...PARABOLA, equation: { f: "exp(load x)" }, method: { name: "fem", degree: 1, tolerance: 1e-3 } },
    study: { ...PARABOLA, view: { name: "study" } },
    sweep: { ...PARABOLA, view: { name: "study" }, study: { kind: "sweep" } },
    basis: { ...PARABOLA, view: { name: "inside" } },
    matrix: { ...PARABOLA, method: { name: "fem", degree: 6 }, view: { name: "inside", part: "cell" } },
  };
  for (const [name, problem] of Object.entries(views)) {
    const snippet = await snippetOf(t, problem, "iframe");
    const { page, boxOf } = await paste(t, `tall-${name}`, `<main style="width: 700px">${snippet}</main>`);
    const { height } = await boxOf("canvas");
    assert.ok(height >= 400 && height <= 500, `${name}: ${height}`);
    await page.close();
  }
});

test("the sliders stay in sight in a frame whose host sets its height, as mystmd does", async (t) => {
  const two = { ...PARABOLA, parameters: { ...PARABOLA.parameters, k: { value: 1, min: 0, max: 2 } } };
  for (const view of ["curve", "study"]) {
    const snippet = await snippetOf(t, { ...two, view: { name: view } }, "myst");
    for (const width of [700, 350]) {
      const frame = `<iframe src="${snippet.match(/src="(.*?)"/)[1]}" width="${width}" height="${0.6 * width}"></iframe>`;
      const { page, boxOf, pixels } = await paste(t, `myst-${view}-${width}`, frame, { hasTouch: true });
      const [outer, last] = [await page.locator("iframe").boundingBox(), await boxOf(".slider")];
      assert.ok(last.y + last.height <= outer.y + outer.height, `${view} at ${width}`);
      if (view === "curve") assert.ok((await pixels(CURVE, 60)).count > 50, `${view} at ${width}`);
      await page.close();
    }
  }
});

test("a frame is light under a dark system, unless its address asks otherwise", async (t) => {
  const cases = [
    ["", "dark", "rgb(255, 255, 255)"],
    ["?scheme=dark", "light", "rgb(21, 24, 29)"],
    ["?scheme=auto", "dark", "rgb(21, 24, 29)"],
  ];
  for (const [i, [query, colorScheme, paper]] of cases.entries()) {
    const frame = `<iframe src="/${query}${toLink(PARABOLA)}&ui=figure" width="600" height="460"></iframe>`;
    const { element, pixels } = await paste(t, `scheme${i}`, frame, { colorScheme });
    assert.equal(await element.locator(".malla").evaluate((one) => getComputedStyle(one).backgroundColor), paper);
    assert.equal((await pixels(CURVE)).count > 300, query === "");
  }
});

test("snippets tell Pandoc to leave their files alone, and a script that was inlined says how to", async (t) => {
  for (const format of ["quarto", "iframe"]) {
    const snippet = await snippetOf(t, PARABOLA, format);
    assert.match(snippet, /<(script|iframe) src="[^>]* data-external="1">/);
    near((await (await paste(t, `external-${format}`, snippet)).get("result")).points[0], 0.25);
  }
  const source = readFileSync(project("dist", "embed.js"));
  const scripts = [
    `<script>${source.toString().replaceAll("</script", "<\\/script")}</script>`,
    `<script src="data:text/javascript;base64,${source.toString("base64")}"></script>`,
  ];
  for (const [i, script] of scripts.entries()) {
    const body = `<malla-problem link="${toLink(PARABOLA)}"></malla-problem>`;
    const { page } = await open(t, notes(`inlined${i}`, body, script));
    await page.getByRole("alert").filter({ hasText: 'data-external="1"' }).waitFor();
  }
});
