// A Spanish screen has no English, but for what formulas need.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { fromLink } from "malla";
import { project } from "../../scripts/system.mjs";
import { es as examples } from "../../www/words/examples.js";
import { es } from "../../www/words/keys.js";
import { near, open } from "./harness.mjs";

const IDS = readdirSync(project("www", "gallery"), { recursive: true }).flatMap(
  (file) => file.match(/([\w-]+)\.toml$/)?.[1] ?? [],
);
const NEUTRAL = ["alpha", "eps", "kappa", "phi", "sigma", "biot", "NTU"];
const namesOf = ({ parameters, definitions }) =>
  Object.keys({ ...parameters, ...definitions }).filter((name) => name.length > 2 && !NEUTRAL.includes(name));
/** The values of keys that a Spanish menu calls otherwise, but for those that are Spanish words too. */
const CHOICES = Object.keys(es.choices).filter(
  (key) => key.length > 2 && !es.choices[key].toLowerCase().includes(key.replace(/-\d/, "$&!")),
);
const anyOf = (words) => new RegExp(`(?<![\\p{L}-])(${words.join("|")})(?![\\p{L}-])`, "u");

test("every example's card, sliders, sides and notes are in Spanish", async (t) => {
  const { page, element } = await open(t, "#example=rod&lang=es");
  const sides = ["left", "right", "bottom", "top", "outer", "side\\d+", "hole\\d+"];
  assert.ok(IDS.length > 50);
  for (const id of IDS) {
    const before = await page.title();
    await page.evaluate((id) => location.assign(`#example=${id}&lang=es`), id);
    await page.waitForFunction((before) => document.title !== before && document.title !== "Malla", before);
    await element.locator(".typeset").waitFor();
    const texts = await element.locator(".typeset :is(dt, mi, mtext), .panel .label").allTextContents();
    const notes = await element.locator('[name="notes"]').inputValue();
    const names = namesOf(fromLink(`#example=${id}`));
    assert.doesNotMatch(texts.join(" "), anyOf([...sides, ...names]), id);
    assert.doesNotMatch(notes, anyOf([...CHOICES, ...names]), id);
    const typed = await element.locator(".label input, .code textarea").evaluateAll((all) => all.map((e) => e.value));
    // A formula can name a side only by its key.
    assert.doesNotMatch(typed.join(" ").replace(/flux\(\w+, \w+\)/g, ""), anyOf([...sides, ...names]), id);
  }
});

test("a slider's Spanish label leaves its name in the document, and a user's own name is not translated", async (t) => {
  const { element, solved, click, get } = await open(t, "#example=plasma&parameters.heating=2&lang=es");
  assert.deepEqual(
    (await solved()).parameters.map(({ name, value }) => [name, value]),
    [["heating", 2]],
  );
  assert.deepEqual(await element.locator(".typeset dt").allTextContents(), ["izquierda, derecha", "abajo, arriba"]);
  await element.getByRole("slider", { name: /calentamiento/ }).press("End");
  assert.equal((await get("problem")).parameters.heating.value, 10);
  await click("EN, English");
  await element.getByRole("slider", { name: "Slider of heating" }).waitFor();

  const embed = await open(t, "#example=plasma&ui=sliders&lang=es");
  assert.equal(await embed.element.locator(".slider .name").textContent(), "calentamiento");
  const own = await open(t, "#example=plasma&title=Mío&notes=Mías&lang=es");
  assert.equal(await own.element.locator(".label input").first().inputValue(), "heating");
});

test("a formula that is edited in Spanish is solved as it is shown, and the example's method can be kept", async (t) => {
  const { page, field, solved, get, element } = await open(t, "#example=plasma&lang=es");
  const { max } = await solved();
  const shown = await field("equation.text").inputValue();
  assert.match(shown, /calentamiento/);
  await field("equation.text").click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(" + 0");
  assert.equal(await field("equation.text").inputValue(), `${shown} + 0`);
  assert.deepEqual(Object.keys((await get("problem")).parameters), ["calentamiento"]);
  await element.locator(".notice .action").click();
  const kept = await solved();
  assert.equal(kept.method.treatment, "mapped");
  near(kept.max, max);
});

test("a label becomes the name once it is typed, accents and all, in every example", async (t) => {
  const { page, element, get } = await open(t, "#example=rod&lang=es");
  const labelled = IDS.filter((id) => namesOf(fromLink(`#example=${id}`)).length > 0);
  assert.ok(labelled.length > 10);
  for (const id of labelled) {
    const before = await page.title();
    await page.evaluate((id) => location.assign(`#example=${id}&lang=es`), id);
    await page.waitForFunction((before) => document.title !== before && document.title !== "Malla", before);
    const labels = namesOf(await get("problem")).map((name) => examples.exampleNames[name]);
    await element.getByRole("button", { name: "Fórmula con nombre", exact: true }).click();
    await element.locator('[name="definitions.g"]').fill(labels.join(" + "));
    assert.deepEqual(namesOf(await get("problem")), labels, id);
  }
});

test("an address that names only a language opens the first example in it", async (t) => {
  const { page, solved } = await open(t, "#lang=es");
  await solved();
  assert.equal(await page.getByRole("slider", { name: /calentamiento/ }).count(), 1);
});

test("the lessons name methods and treatments as the Spanish menus do", () => {
  for (const file of readdirSync(project("dist", "lessons", "es"))) {
    const page = readFileSync(project("dist", "lessons", "es", file), "utf8");
    assert.doesNotMatch(page.replace(/<script.*?<\/script>|<[^>]*>/gs, " "), anyOf(CHOICES), file);
  }
});

test("each way from a lesson to the playground keeps the lesson's language, whatever the browser's", async (t) => {
  for (const [folder, locale, language] of [
    ["lessons/es", "en-US", "es"],
    ["lessons", "es-MX", "en"],
  ]) {
    for (const [lesson, link] of [
      ["index", "nav a.playground"],
      ["index", "main p a"],
      ["basis", ".out"],
    ]) {
      const { page } = await open(t, `${folder}/${lesson}.html`, { locale });
      const way = page.locator(`${link}[href*="#"]`).first();
      const { element, solved } = await open(t, await way.evaluate(({ href }) => href), { locale });
      await solved();
      assert.equal(await element.locator(".malla").getAttribute("lang"), language, `${folder}/${lesson}: ${link}`);
    }
  }
});
