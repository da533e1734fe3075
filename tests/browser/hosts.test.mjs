// The places in which course notes are known to break interactive figures. The browser has no WebGL in any of them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { fromLink, toLink } from "malla";
import { serve } from "../../scripts/server.mjs";
import { CURVE, drive, headers, near, notes, open, PARABOLA, site, VIRIDIS_MIDDLE } from "./harness.mjs";

const SURFACE = {
  ...PARABOLA,
  domain: { x: [0, 1], y: [0, 1] },
  method: { name: "fem", cells: 4 },
  output: { points: [[0.5, 0.5]] },
};
const embed = (problem, more = "") => `<malla-problem link="${toLink(problem)}" ${more}></malla-problem>`;
const downloadsOf = ({ requests }) => requests.filter((path) => path.includes("wasm"));

test("30 surfaces share a module and a few workers, wait off screen, and outlive a lost context", async (t) => {
  const all = Array.from({ length: 30 }, (_, i) => embed({ ...SURFACE, equation: { f: i + 1 } }, 'ui="figure"'));
  site.requests.length = 0;
  const { page, solved, picture } = await open(t, notes("thirty", all.join("")), {
    viewport: { width: 420, height: 700 },
  });
  await solved();
  await drive(page, { nth: 29 }).element.and(page.locator('[waiting="sight"]')).waitFor();
  assert.ok((await page.locator('[waiting="sight"]').count()) >= 26);
  assert.equal(await page.evaluate(() => document.createElement("canvas").getContext("webgl")), null);
  for (const nth of all.keys()) {
    const one = drive(page, { nth });
    await one.element.evaluate((element) => element.scrollIntoView());
    near((await one.solved()).points[0], (nth + 1) / 8);
  }
  await page.evaluate(() => scrollTo(0, 0));
  for (const nth of all.keys()) assert.ok((await drive(page, { nth }).pixels(VIRIDIS_MIDDLE, 30)).count > 500, nth);
  assert.deepEqual(downloadsOf(site), ["/malla.wasm"]);
  assert.ok(page.workers().length <= 4);

  const [drawn, canvas] = [await picture(), page.locator("canvas").first()];
  await canvas.evaluate((one) => one.getContext("2d").reset());
  assert.notEqual(await picture(), drawn);
  await canvas.dispatchEvent("contextrestored");
  assert.equal(await picture(), drawn);
});

test("from a sub-path of another origin it solves in a worker, whatever headers that server sends", async (t) => {
  const cors = { "access-control-allow-origin": "*" };
  const servers = [
    [cors, ["malla.wasm"]],
    [{ ...cors, "content-type": "application/octet-stream" }, ["malla.wasm"]],
    [{}, ["malla.wasm", "malla-wasm.js"]],
  ];
  for (const [sent, files] of servers) {
    const other = await serve({ base: "/~ana/malla/", headers: (path) => (path.endsWith(".wasm") ? sent : {}) });
    t.after(other.close);
    const script = `<script src="${other.url}embed.js" async></script>`;
    const { page, solved } = await open(t, notes("foreign", embed(PARABOLA), script + script));
    near((await solved()).points[0], 0.25);
    assert.equal(page.workers().length, 1);
    assert.deepEqual(
      downloadsOf(other),
      files.map((name) => `/~ana/malla/${name}`),
    );
    assert.equal(await page.getByRole("link").getAttribute("href"), `${other.url}index.html${toLink(PARABOLA)}`);
  }
});

test("it solves under a strict policy, and says so where wasm or workers are forbidden", async (t) => {
  const policies = [
    ["default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:", undefined],
    ["script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:", undefined],
    ["script-src 'self'", /WebAssembly module/],
    ["script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'", /worker-src/],
  ];
  for (const [i, [policy, complaint]] of policies.entries()) {
    const path = notes(`policy${i}`, embed(PARABOLA, i % 2 ? 'ui="full"' : ""));
    headers[path] = { "content-security-policy": policy };
    const { page, solved, pixels } = await open(t, path);
    if (complaint) {
      await page.getByRole("alert").filter({ hasText: complaint }).waitFor();
    } else {
      near((await solved()).points[0], 0.25);
      assert.ok((await pixels(CURVE)).count > 300);
    }
  }
});

test("in a sandbox it solves, and shows what it cannot copy, save or open", async (t) => {
  const frame = `<iframe sandbox="allow-scripts" src="/${toLink(PARABOLA)}" width="1000" height="700"></iframe>`;
  const { page } = await open(t, notes("sandbox", frame, ""));
  const { element, solved, click, field } = drive(page, { scope: page.frameLocator("iframe") });
  const selected = (name) => field(name).evaluate((one) => one.value.slice(one.selectionStart, one.selectionEnd));
  await element.getByRole("slider").press("End");
  near((await solved()).points[0], 1.25);

  await click("Share");
  await element.getByText("Copy this link.").waitFor();
  assert.equal(fromLink(await selected("link")).parameters.load.value, 10);
  await field("home").fill("example.org");
  await click("Copy the snippet");
  await element.getByText("The clipboard is blocked.").waitFor();
  assert.match(await selected("snippet"), /^<script src="https:\/\/example.org\/embed.js"/);

  await click("Export");
  await click(/^Problem as TOML/);
  await element.getByText("If malla.toml was not saved").waitFor();
  assert.match(await selected("handout"), /f = "load"/);
  await page.keyboard.press("Escape");
  await click("Export");
  await click(/^Figure as PNG/);
  await element.getByRole("img", { name: "malla.png" }).waitFor();
  await page.keyboard.press("Escape");

  await element.getByRole("link", { name: "Open in the playground" }).click();
  await element.getByText("does not allow new tabs").waitFor();
  assert.equal(fromLink(await selected("address")).parameters.load.value, 10);
});

test("keys stay in the element, loud styles stay out of it, and it lets the page scroll", async (t) => {
  const loud = `<style>
    * { color: red !important; font: italic 40px / 3 serif !important; letter-spacing: 4px; text-transform: uppercase }
    body { direction: rtl; text-align: center; --label: 300px; --accent: lime; --done: 0 }
    div, button, canvas, input, p { padding: 30px !important; background: yellow !important }</style>`;
  const body = `${embed(SURFACE, 'ui="full"')}<hr style="margin-top: 3000px">`;
  const quiet = await open(t, notes("quiet", body));
  const { page, element, solved, get, field } = await open(t, notes("loud", loud + body));
  const looks = ({ element }) =>
    element.locator(".panel *").evaluateAll((all) =>
      all.map((one) => {
        const { color, font, backgroundColor } = getComputedStyle(one);
        return [JSON.stringify(one.getBoundingClientRect()), color, font, backgroundColor];
      }),
    );
  await Promise.all([solved(), quiet.solved()]);
  assert.deepEqual(await looks({ element }), await looks(quiet));
  assert.equal(await quiet.page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length), 0);

  await page.evaluate(() => {
    window.heard = [];
    for (const type of ["keydown", "keypress", "keyup"]) addEventListener(type, ({ key }) => heard.push(key));
  });
  await page.locator("canvas").press("ArrowLeft");
  await page.getByRole("slider").press("ArrowRight");
  await field("title").pressSequentially("n p");
  assert.equal((await get("problem")).view.azimuth, 41);
  assert.deepEqual(await page.evaluate(() => heard), []);

  const framed = `<iframe src="/${toLink(SURFACE)}&ui=figure" width="600" height="460"></iframe><hr style="margin-top: 3000px">`;
  const outer = await open(t, notes("framed", framed, ""));
  for (const one of [drive(page), drive(outer.page, { scope: outer.page.frameLocator("iframe") })]) {
    await one.solved();
    await one.element.locator("canvas").hover();
    await one.page.mouse.wheel(0, 200);
    await one.page.waitForFunction(() => scrollY > 0);
  }
});

test("on a scaled slide it waits until it is shown, and the pointer reads the right place", async (t) => {
  const slide = `<div hidden style="transform: scale(0.6); width: 900px">${embed(PARABOLA)}</div>`;
  const { page, solved, pixels } = await open(t, notes("slides", slide));
  await page.locator('[waiting="sight"]').waitFor({ state: "attached" });
  await page.evaluate(() => document.querySelector("div").removeAttribute("hidden"));
  await solved();
  const [curve, box] = [await pixels(CURVE), await page.locator("canvas").boundingBox()];
  near(box.width, 540, 1);
  await page.mouse.move(box.x + 0.6 * (0.75 * curve.left + 0.25 * curve.right), box.y + 0.6 * (curve.top + 50));
  const [, x, u] = (await page.locator(".readout").innerText()).match(/x = (\S+)\s+u = (\S+)/).map(Number);
  near(x, 0.25, 0.01);
  near(u, x * (1 - x), 1e-4);
});

test("every figure prints in the light palette, even one that was never scrolled to", async (t) => {
  const body = `<style>:root { color-scheme: dark }</style>${embed(PARABOLA, 'ui="figure"')}<hr style="margin-top: 1500px">${embed(SURFACE, 'ui="figure"')}`;
  const { page, solved, pixels } = await open(t, notes("paper", body));
  const below = drive(page, { nth: 1 });
  await solved();
  await page.locator('[waiting="sight"]').waitFor();
  assert.equal((await pixels(CURVE)).count, 0);

  const pdf = (await page.pdf()).toString("latin1");
  const streams = [...pdf.matchAll(/FlateDecode[^>]*>> stream\n(.*?)\nendstream/gs)];
  const drawing = streams.map(([, packed]) => inflateSync(Buffer.from(packed, "latin1")).toString("latin1")).join();
  // The curve prints as a stroke, and the surface as an image.
  assert.ok(drawing.includes(`${CURVE.map((part) => (part / 255).toFixed(4).slice(1)).join(" ")} RG`));
  assert.ok([...pdf.matchAll(/\/Subtype \/Image\s+\/Width (\d+)/g)].some(([, width]) => width > 400));
  near((await below.get("result")).points[0], 0.25);

  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.ok((await pixels(CURVE)).count > 300);
  await page.evaluate(() => dispatchEvent(new Event("afterprint")));
  assert.equal((await pixels(CURVE)).count, 0);
});

test("a link that has travelled opens the same problem", async (t) => {
  const problem = { ...PARABOLA, view: { name: "mesh" } };
  const link = `${toLink(PARABOLA)}&view=mesh&ui=figure`;
  const { page, element, solved, get } = await open(t, notes("blank", "", ""));
  const journeys = [
    `${link}.`,
    `${link}),`,
    link.replaceAll("&", "&amp;"),
    link.replace(/[_-]/g, "\\$&"),
    `#${encodeURIComponent(link.slice(1))}`,
  ];
  for (const [i, arrived] of journeys.entries()) {
    await page.goto(`${site.url}?${i}${arrived}`);
    await solved();
    assert.deepEqual([await get("problem"), await element.getAttribute("data-ui")], [problem, "figure"], arrived);
  }
});

test("an embed whose link lost its end says so", async (t) => {
  const body = `<malla-problem link="${toLink(PARABOLA).slice(0, -3)}"></malla-problem>`;
  const { page, get } = await open(t, notes("cut", body));
  await page.getByText("This link is incomplete").waitFor();
  assert.equal(await get("problem"), undefined);
});
