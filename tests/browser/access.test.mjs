// Without a pointer, without sight, and on a phone.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { toLink } from "malla";
import { drive, ENDLESS, near, notes, open, PARABOLA, VIRIDIS_MIDDLE } from "./harness.mjs";

const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

async function audit(page, where) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  const findings = grave.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => [id, html, failureSummary]),
  );
  assert.deepEqual(findings, [], where);
}

for (const [colorScheme, screen] of [
  ["light", {}],
  ["dark", PHONE],
]) {
  test(`axe finds nothing serious in the playground or its menus, ${colorScheme}`, async (t) => {
    const { page, click, solved, failed, field, coefficients } = await open(t, "#example=fisher", {
      colorScheme,
      ...screen,
    });
    await solved();
    for (const name of ["Method", "Output", "As text", "Numbers"]) await click(name);
    await audit(page, "form");
    for (const name of ["Method", "Output", "As text", "Numbers", "Time"]) await click(name);
    for (const name of ["Examples", "Share", "Export"]) {
      await click(name);
      await audit(page, name);
    }
    await page.keyboard.press("Escape");
    await coefficients();
    await field("equation.f").fill("sinn(x)");
    await failed();
    await audit(page, "mistake");
  });

  test(`axe finds nothing serious in the laboratory or a lesson, ${colorScheme}`, async (t) => {
    const link = "#example=rudomin-1d-4&view=study&study.kind=compare&study.levels=2";
    const { page, click, studied } = await open(t, link, { colorScheme, ...screen });
    await studied();
    await audit(page, "study");
    await click("Inside");
    await click("Cell matrix");
    await studied();
    await audit(page, "inside");
    for (const name of ["basis", "theses"]) {
      await audit((await open(t, `lessons/${name}.html`, { colorScheme, ...screen })).page, name);
    }
  });

  test(`axe finds nothing serious in embeds, ${colorScheme}`, async (t) => {
    const links = [
      ["figure", toLink(PARABOLA)],
      ["sliders", "#example=plasma"],
      ["full", "#example=l-shape&view=map"],
    ];
    const embeds = links.map(
      ([ui, link]) => `<malla-problem ui="${ui}" loading="eager" link="${link}"></malla-problem>`,
    );
    const others = `<malla-problem link="${toLink(ENDLESS)}"></malla-problem><malla-problem link="#v1.x"></malla-problem>`;
    const body = `<html lang="en" style="color-scheme: ${colorScheme}">${embeds.join("")}${others}`;
    const { page } = await open(t, notes(colorScheme, body));
    for (const nth of links.keys()) await drive(page, { nth }).solved();
    await audit(page, "embeds");
  });
}

test("the keys alone choose an example, move the camera, read a value and export", async (t) => {
  const { page, solved, get, element } = await open(t, PARABOLA);
  const { keyboard } = page;
  const focused = () =>
    element.evaluate(({ shadowRoot: { activeElement: one } }) => one?.ariaLabel ?? one?.textContent ?? "");
  async function tabTo(name, key = "Tab") {
    for (let i = 0; i < 40 && !name.test(await focused()); i++) await keyboard.press(key);
    assert.match(await focused(), name);
  }
  await solved();
  await tabTo(/^Curve view/);
  for (let i = 0; i < 6; i++) await keyboard.press("Shift+ArrowLeft");
  const [, x, u] = (await page.locator("[aria-live]").textContent()).match(/x = (\S+), u = ([^\s,]+)/).map(Number);
  assert.ok(x > 0.2 && x < 0.45);
  near(u, x * (1 - x), 1e-4);

  await tabTo(/^Examples/, "Shift+Tab");
  await keyboard.press("Enter");
  await tabTo(/^A plume in the wind/);
  await keyboard.press("Enter");
  assert.equal(await focused(), "Examples");
  await solved();
  await tabTo(/^Surface$/);
  await keyboard.press("Space");
  await tabTo(/Surface view/);
  for (const key of ["0", "ArrowRight", "ArrowDown", "+"]) await keyboard.press(key);
  const { azimuth, elevation, zoom } = (await get("problem")).view;
  assert.deepEqual([azimuth, elevation, zoom], [29, 34, 1.25]);

  await tabTo(/^Share/, "Shift+Tab");
  await keyboard.press("Enter");
  assert.equal(await focused(), "Link to this problem");
  await keyboard.press("Escape");
  await tabTo(/^Export/, "Shift+Tab");
  await keyboard.press("Enter");
  await tabTo(/^Problem as TOML/);
  const [file] = await Promise.all([page.waitForEvent("download"), keyboard.press("Enter")]);
  assert.equal(file.suggestedFilename(), "a-plume-in-the-wind.toml");
  assert.equal(await focused(), "Export");
});

test("each view is summed up in words", async (t) => {
  const problem = {
    ...PARABOLA,
    title: "Arch",
    equation: { f: 2, exact: "x (1 - x)" },
    method: { name: "fem", cells: 4 },
  };
  const { page, solved, click, field, coefficients } = await open(t, problem);
  await solved();
  const figure = page.getByRole("img", { name: /^Arch\. / });
  const said = () => figure.evaluate((one) => one.ariaDescribedByElements[0].textContent);
  assert.match(
    await said(),
    /^x runs from 0 to 1\. .* greatest, 0\.25, near x = 0\.5\. u\(0\) = 0; u\(0\.25\) = 0\.1875;/,
  );
  await click("Mesh");
  assert.match(await said(), /The mesh has 4 cells of degree 2\./);
  await click("Error");
  assert.match(await said(), /The largest error is /);
  await coefficients();
  await field("equation.f").fill("2 +");
  assert.match(await page.locator("#summary", { hasText: "Not solved" }).textContent(), /an earlier problem/);
});

test("with reduced motion, a long solve moves nothing but its clock", async (t) => {
  const { page, pixels, element } = await open(t, ENDLESS, { reducedMotion: "reduce" });
  await page.getByText(/Solving… t = 0\.0*[1-9]/).waitFor();
  assert.equal((await pixels([0, 0, 0], 255)).count, 0);
  assert.equal(await element.evaluate(({ shadowRoot }) => shadowRoot.getAnimations().length), 0);
});

test("on a phone, fingers turn and zoom the figure, and nothing covers it or leaves the screen", async (t) => {
  const { page, solved, get, click, pixels } = await open(t, "#example=plasma&lang=es", PHONE);
  await solved();
  const canvas = await page.locator("canvas").boundingBox();
  const device = await page.context().newCDPSession(page);
  async function touch(...moments) {
    for (const [i, xs] of [...moments, []].entries()) {
      const touchPoints = xs.map((x, id) => ({ x, y: canvas.y + 120, id }));
      const type = i === 0 ? "touchStart" : xs.length ? "touchMove" : "touchEnd";
      await device.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
  }
  await touch([200], [170], [150]);
  await touch([140, 220], [120, 240], [100, 260]);
  await page.waitForFunction(() => document.querySelector("malla-problem").problem.view?.zoom > 1.9);
  assert.equal((await get("problem")).view.azimuth, 55);

  await click("Mapa");
  // On the map the colour of 0 is thinner than a pixel, but the foot of the colour bar is level with the wall.
  const [map, foot] = [await pixels(VIRIDIS_MIDDLE), await pixels([68, 1, 84], 40)];
  const flat = await page.locator("canvas").boundingBox();
  await page.touchscreen.tap(flat.x + map.left + 60, flat.y + foot.bottom);
  const card = await page.locator(".chosen").boundingBox();
  assert.ok(card.y >= flat.y + flat.height && card.y + card.height <= 740);
  assert.deepEqual(await page.locator("canvas").boundingBox(), flat);

  for (const name of ["Ejemplos", "Exportar", "Compartir"]) {
    await click(name);
    const wide = await page
      .locator("header, .popup, .body")
      .evaluateAll(
        (all) =>
          all.filter((one) => one.scrollWidth > one.clientWidth || one.getBoundingClientRect().right > 360).length,
      );
    assert.equal(wide, 0, name);
  }
});
