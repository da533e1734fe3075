// Older browsers, imitated by taking from this one what they lack.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { toLink } from "malla";
import { project } from "../../scripts/system.mjs";
import { OLDEST } from "../../www/host/browser.js";
import { CURVE, notes, open, PARABOLA, pages } from "./harness.mjs";

const read = (...parts) => readFileSync(project(...parts), "utf8");
const VERSIONS = Object.entries(OLDEST).map((pair) => pair.join(" "));
const EMBED = `<malla-problem ui="full" link="${toLink(PARABOLA)}"></malla-problem>`;

const coloursOf = (locator) =>
  locator.evaluateAll((all) =>
    all.map((one) => {
      const style = getComputedStyle(one);
      return [
        style.color,
        style.backgroundColor,
        style.borderTop,
        style.boxShadow,
        style.getPropertyValue("--edge") !== "",
      ];
    }),
  );

test("without light-dark(), the element and the lessons have their light colours", async (t) => {
  const unknown = (...parts) => read("dist", ...parts).replaceAll("light-dark(", "unknown(");
  pages["/old.js"] = unknown("embed.js");
  pages["/old.css"] = unknown("lessons", "lessons.css");
  const head = (script, sheet) => `<script src="${script}"></script><link rel="stylesheet" href="${sheet}">`;
  const body = `<nav><a href="#">Lessons</a></nav><p class="question">Why?</p>${EMBED}`;
  const recent = await open(t, notes("recent", body, head("/embed.js", "/lessons/lessons.css")));
  const old = await open(t, notes("old", body, head("/old.js", "/old.css")), { colorScheme: "dark" });
  await Promise.all([recent.solved(), old.solved()]);
  const parts = ({ page }) => page.locator("body, nav, a, .question, .malla, .panel, .panel *");
  assert.deepEqual(await coloursOf(parts(old)), await coloursOf(parts(recent)));
  assert.ok((await old.pixels(CURVE)).count > 300);
  assert.deepEqual(await old.page.getByRole("slider").screenshot(), await recent.page.getByRole("slider").screenshot());
});

test("a browser that is too old is told so in both languages, and which would do", async (t) => {
  const lacks = [
    () => {
      delete Document.prototype.adoptedStyleSheets;
      delete CSSStyleSheet.prototype.replaceSync;
    },
    () => {
      const { supports } = CSS;
      CSS.supports = (...parts) => !parts.join().includes(":has") && supports(...parts);
    },
  ];
  for (const [i, prepare] of lacks.entries()) {
    const { page } = await open(t, i === 0 ? "" : notes("ancient", EMBED), { prepare });
    const text = await page.getByRole("alert").innerText();
    for (const part of ["too old", "demasiado antiguo", ...VERSIONS]) assert.ok(text.includes(part), part);
  }
});

test("where the script cannot even be read, the playground still names the browsers, as the README does", async (t) => {
  const working = await open(t, PARABOLA);
  await working.solved();
  assert.equal(await working.page.getByText("could not start").isVisible(), false);
  const { page } = await open(t, "", { javaScriptEnabled: false });
  const text = await page.locator("main").innerText();
  assert.match(text, /could not start.*no pudo iniciarse/s);
  for (const version of VERSIONS) assert.ok(text.includes(version) && read("README.md").includes(version), version);
});

test("mathematics asks for fonts that stretch brackets, one for each system", async (t) => {
  const { page, solved } = await open(t, PARABOLA);
  await solved();
  const fonts = await page
    .locator("math mo")
    .first()
    .evaluate((one) => getComputedStyle(one).fontFamily);
  for (const font of ["STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre"]) assert.ok(fonts.includes(font), font);
});
