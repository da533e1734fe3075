import assert from "node:assert/strict";
import { test } from "node:test";
import { toLink } from "malla";
import { drive, notes, open, PARABOLA } from "./harness.mjs";

const MISTAKEN = toLink({ ...PARABOLA, equation: { f: "sinn(x)" } });
const [SPANISH, ENGLISH] = [/¿Quiso decir/, /Did you mean/];

test("the playground follows the browser, then a link, then its switch", async (t) => {
  const { page, click, solved, failed, field, get, coefficients } = await open(t, "", { locale: "es-MX" });
  const language = () => page.locator("html").getAttribute("lang");
  await solved();
  assert.deepEqual([await language(), await page.title()], ["es", "Plasma entre dos paredes · Malla"]);
  await click("Ejemplos");
  assert.match(
    await page.getByRole("button", { name: /^Plasma entre dos paredes/ }).textContent(),
    / (el|la|las|los) /,
  );
  await page.keyboard.press("Escape");
  await coefficients();
  await field("equation.f").fill("sinn(x)");
  assert.match((await failed()).message, SPANISH);

  await click("EN, English");
  await page.getByRole("alert").filter({ hasText: ENGLISH }).waitFor();
  assert.deepEqual([await language(), (await get("problem")).title], ["en", "Plasma between two walls"]);
  await page.reload();
  assert.match((await failed()).message, ENGLISH);
  assert.equal(await field("equation.f").inputValue(), "sinn(x)");

  const linked = await open(t, `${MISTAKEN}&lang=es`);
  assert.match((await linked.failed()).message, SPANISH);
});

test("elements of one page speak their own language, or else their page's", async (t) => {
  const embed = (more = "") => `<malla-problem loading="eager" link="${MISTAKEN}" ${more}></malla-problem>`;
  const body = `<html lang="es-AR">${embed()}${embed('lang="en"')}<div lang="fr">${embed()}</div>${embed('lang="es" ui="full"')}`;
  const { page } = await open(t, notes("languages", body));
  const all = [0, 1, 2, 3].map((nth) => drive(page, { nth }));
  const says = ({ element }, language) => element.getByRole("alert").filter({ hasText: language }).waitFor();
  for (const [i, language] of [SPANISH, ENGLISH, ENGLISH, SPANISH].entries()) await says(all[i], language);
  assert.deepEqual(await page.locator(".out").allTextContents(), [
    "Abrir en el editor",
    "Open in the playground",
    "Open in the playground",
    "Abrir en el editor",
  ]);
  assert.match(await page.locator(".out").first().getAttribute("href"), /&lang=es$/);

  await all[1].element.evaluate((one) => one.setAttribute("lang", "es"));
  await says(all[1], SPANISH);
  await page.locator("html").evaluate((one) => one.setAttribute("lang", "en"));
  await says(all[0], ENGLISH);
  await all[3].click("Ejemplos");
  await page.getByRole("button", { name: /^Plasma entre dos paredes/ }).click();
  assert.equal((await all[3].get("problem")).title, "Plasma entre dos paredes");
});
