import assert from "node:assert/strict";
import { test } from "node:test";
import { toLink } from "malla";
import { drive, ENDLESS, near, notes, open, PARABOLA, pages, site } from "./harness.mjs";

const TOML = `
parameters.load = { value = 4, min = 0, max = 10 }
domain.x = [0, 1]
equation.f = "load"
boundary.all.value = 0
output.points = [[0.5]]`;
const INLINE = `<script type="application/toml">${TOML}</script>`;

test("a problem comes inline, from a link, or from a file in any encoding", async (t) => {
  const file = `title = "Año"${TOML.replace("value = 4", "value = 8")}`;
  pages["/notes/week/wide.toml"] = Buffer.from(`\ufeff${file}`, "utf16le");
  pages["/notes/week/old.toml"] = Buffer.from(file, "latin1");
  const body = `<style>malla-problem { float: left; width: 25% }</style>
    <malla-problem>${INLINE}</malla-problem>
    <malla-problem src="wide.toml"></malla-problem>
    <malla-problem src="old.toml"></malla-problem>
    <malla-problem ui="figure" view="mesh" link="${toLink(PARABOLA)}"></malla-problem>`;
  const { page } = await open(t, notes("sources", body));
  const wanted = [[0.5], [1, "Año"], [1, "Año"], [0.25, undefined, "mesh"]];
  for (const [nth, [u, title, view]] of wanted.entries()) {
    const { solved, get } = drive(page, { nth });
    near((await solved()).points[0], u);
    const problem = await get("problem");
    assert.deepEqual([problem.title, problem.view?.name], [title, view]);
  }
  assert.equal(await page.getByRole("slider").count(), 3);
  assert.equal(new URL(page.url()).hash, "");
});

test("properties, attributes and events", async (t) => {
  const { page, element, solved, failed, get } = await open(
    t,
    notes("one", `<malla-problem>${INLINE}</malla-problem>`),
  );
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

test("an embed opens in the playground as the reader left it", async (t) => {
  const { page, solved, get } = await open(t, notes("out", '<malla-problem link="#example=plasma"></malla-problem>'));
  await solved();
  await page.getByRole("slider").press("End");
  await page.locator("canvas").press("ArrowLeft");
  const [tab] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "Open in the playground" }).click(),
  ]);
  const playground = drive(tab);
  await playground.solved();
  const problem = await playground.get("problem");
  assert.deepEqual([problem.view.azimuth, problem.parameters.heating.value], [41, 10]);
  assert.deepEqual(problem, await get("problem"));
  assert.equal(await playground.element.getAttribute("data-ui"), "full");
  assert.equal(await tab.getByRole("link", { name: "Open in the playground" }).count(), 0);
});

test("the playground keeps a link's options in the address", async (t) => {
  const { page, solved, element } = await open(t, `${toLink(PARABOLA)}&ui=sliders&view=mesh`);
  await solved();
  await page.getByRole("slider").press("End");
  await page.reload();
  near((await solved()).points[0], 1.25);
  assert.equal(await element.getAttribute("data-ui"), "sliders");
});

test("an embed that asks for much waits for a click, unless it is eager", async (t) => {
  const link = toLink(ENDLESS);
  const { page, element, click } = await open(t, notes("costly", `<malla-problem link="${link}"></malla-problem>`));
  await element.and(page.locator('[waiting="click"]')).waitFor();
  assert.equal(page.workers().length, 0);
  await click("Solve");
  await page.getByText(/Solving… t = /).waitFor();
  assert.equal(await element.getAttribute("waiting"), null);
  await page.goto(
    new URL(notes("eager", `<malla-problem loading="eager" link="${link}"></malla-problem>`), site.url).href,
  );
  await page.getByText(/Solving… t = /).waitFor();
});

test("an embed that runs long gives up and waits for a click, and after that goes on", async (t) => {
  // A formula hides the number of steps.
  const link = toLink({ ...ENDLESS, time: { ...ENDLESS.time, step: "1/500000" } });
  const { page, click, get } = await open(t, notes("blank", ""));
  await page.clock.install();
  await page.goto(new URL(notes("slow", `<malla-problem link="${link}"></malla-problem>`), site.url).href);
  const running = page.getByText(/Solving… t = /);
  await running.waitFor();
  await page.clock.fastForward(11_000);
  await page.locator('[waiting="click"]').waitFor();
  await click("Solve");
  await running.waitFor();
  await page.clock.fastForward(11_000);
  assert.deepEqual([await get("state"), await running.count()], ["solving", 1]);
});

test("a problem from a link fetches nothing, whatever it names", async (t) => {
  const secret = `${site.url}secret.txt`;
  for (const named of [{ domain: { mesh: secret } }, { method: { grid: { x: secret } } }]) {
    site.requests.length = 0;
    const { failed } = await open(t, { ...PARABOLA, ...named, notes: `<img src="${secret}">` });
    assert.match((await failed()).message, /was not given/);
    assert.deepEqual(site.requests, ["/index.html", "/embed.js", "/malla.wasm"]);
  }
});
