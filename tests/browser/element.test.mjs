import assert from "node:assert/strict";
import { test } from "node:test";
import { toLink } from "malla";
import { headers, near, open, PARABOLA, pages, site } from "./harness.mjs";

const TOML = `
parameters.load = { value = 4, min = 0, max = 10 }
domain.x = [0, 1]
equation.f = "load"
boundary.all.value = 0
output.points = [[0.5]]`;
const INLINE = `<script type="application/toml">${TOML}</script>`;

function host(name, body) {
  pages[`/notes/week/${name}.html`] = `<!doctype html><script src="../../embed.js"></script>${body}`;
  return `/notes/week/${name}.html`;
}

test("a problem comes inline, from a link or from a file, and many share one module and a few workers", async (t) => {
  pages["/notes/week/own.toml"] = TOML.replace("value = 4", "value = 8");
  const linked = `<malla-problem ui="figure" view="mesh" link="${toLink(PARABOLA)}"></malla-problem>`;
  const own = `<malla-problem>${INLINE}</malla-problem><malla-problem src="own.toml"></malla-problem>`;
  site.requests.length = 0;
  const { page } = await open(t, host("many", own + linked.repeat(10)));
  await page.locator('malla-problem[state="solved"]').nth(11).waitFor();
  const all = await page
    .locator("malla-problem")
    .evaluateAll((all) => all.map(({ result, problem }) => [result.points[0], problem.view?.name]));
  for (const [i, wanted] of [0.5, 1, 0.25].entries()) near(all[i][0], wanted);
  assert.equal(all[11][1], "mesh");
  assert.equal(await page.getByRole("slider").count(), 2);
  assert.equal(site.requests.filter((path) => path.endsWith(".wasm")).length, 1);
  assert.ok(page.workers().length <= 4);
  assert.equal(new URL(page.url()).hash, "");
});

test("properties, attributes and events", async (t) => {
  const { page, element, solved, failed, get } = await open(t, host("one", `<malla-problem>${INLINE}</malla-problem>`));
  await solved();
  const set = (problem) =>
    element.evaluate((one, problem) => {
      one.problem = problem;
      const meanwhile = [one.getAttribute("state"), one.result];
      return new Promise((resolve) => {
        for (const name of ["solved", "failed"]) one.addEventListener(name, () => resolve([...meanwhile, name]));
      });
    }, problem);
  assert.deepEqual(await set(PARABOLA), ["solving", undefined, "solved"]);
  near(await element.evaluate(({ result }) => result.solution.at([[0.25]])[0]), 3 / 16);
  assert.deepEqual(await set(TOML.replace('"load"', '"load +"')), ["solving", undefined, "failed"]);
  assert.equal((await failed()).field, "equation.f");
  assert.equal(await get("result"), undefined);
  await element.evaluate((one) => one.setAttribute("link", "#example=string&parameters.n=5"));
  assert.equal((await solved()).unknowns, 4);
  assert.equal(await get("error"), undefined);
  await element.evaluate((one) => one.setAttribute("ui", "full"));
  await page.getByRole("button", { name: "Examples" }).waitFor();
  await element.evaluate((one) => {
    one.problem = { ...one.problem, parameters: { n: 9 } };
    document.body.prepend(one);
  });
  assert.equal((await solved()).unknowns, 8);
  await element.evaluate((one) => {
    one.removeAttribute("link");
    one.setAttribute("src", "missing.toml");
  });
  assert.match((await failed()).message, /missing\.toml/);
});

test("it solves under a strict policy, and says so where wasm or workers are forbidden", async (t) => {
  const policies = [
    ["default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:", undefined],
    ["script-src 'self'", /WebAssembly module/],
    ["script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'", /worker-src/],
  ];
  for (const [i, [policy, complaint]] of policies.entries()) {
    const path = host(`policy${i}`, `<malla-problem ui="full">${INLINE}</malla-problem>`);
    headers[path] = { "content-security-policy": policy };
    const { page, solved, pixels } = await open(t, path);
    if (complaint) {
      await page.getByRole("alert").filter({ hasText: complaint }).waitFor();
    } else {
      near((await solved()).points[0], 0.5);
      assert.ok((await pixels([37, 99, 212])).count > 300);
    }
  }
});

test("in a host it draws when shown, keeps its keys, and lets the wheel scroll", async (t) => {
  const body = `<div hidden><malla-problem link="#example=membrane"></malla-problem></div><p style="height: 3000px">`;
  const { page, solved, get } = await open(t, host("slides", body));
  await solved();
  await page.evaluate(() => {
    document.querySelector("div").hidden = false;
    addEventListener("keydown", () => document.body.remove());
  });
  const canvas = page.locator("canvas");
  await canvas.press("ArrowLeft");
  assert.equal((await get("problem")).view.azimuth, 41);
  await canvas.hover();
  await page.locator(".readout").waitFor();
  await page.mouse.wheel(0, 200);
  await page.waitForFunction(() => scrollY > 0);
});
