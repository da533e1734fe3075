// Nothing that the user has made is lost.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fromLink, toLink } from "malla";
import { CLIPBOARD, drive, near, open, PARABOLA } from "./harness.mjs";

const TEXT = `# Homework 3
[parameters]
load = {value = 2, min = 0, max = 10} # newtons

[domain]
x = [0, 1]

[equation]
f = 'load'  # uniform

[boundary]
left.value = 0
right.value = 0
`;

async function typed(t, text, options) {
  const driver = await open(t, PARABOLA, options);
  await driver.solved();
  await driver.click("As text");
  await driver.field("text").fill(text);
  return driver;
}

const nudge = (page) => page.getByRole("slider", { name: /load/ }).press("ArrowRight");

test("the form, the view, a reload and an export keep the text as it was typed", async (t) => {
  const { page, field, click, solved, get, coefficients, download } = await typed(t, TEXT);
  await solved();
  await coefficients();
  // On its way to a new value, the key and its section are removed.
  for (const f of ["", "2 load"]) await field("equation.f").fill(f);
  await field("parameters.load.value").fill("4");
  await click("Mesh");
  near((await solved()).max, 1, 1e-6);
  const wanted = `${TEXT.replace("'load'", '"2 load"').replace("value = 2", "value = 4")}\n[view]\nname = "mesh"\n`;
  assert.equal(await field("text").inputValue(), wanted);
  assert.deepEqual(fromLink(toLink(wanted)), await get("problem"));
  await page.reload();
  await solved();
  await click("Export");
  const exported = await download(/^Problem as TOML/);
  assert.equal(String(exported.bytes), wanted);
});

test("text that does not parse outlives an edit of the form, and Share says that the link lacks it", async (t) => {
  const broken = `${TEXT}\n[definitions]\ng = sin(x)\nh = "x^2"\n`;
  const { page, field, click, solved, failed, get } = await typed(t, TEXT, CLIPBOARD);
  await field("text").fill(broken);
  await failed();
  await nudge(page);
  const { value } = (await get("problem")).parameters.load;
  assert.ok(value > 2);
  const nudged = broken.replace("value = 2", `value = ${value}`);
  assert.equal(await field("text").inputValue(), nudged);
  assert.match((await failed()).message, /needs quotes/);
  await click("Share");
  assert.doesNotMatch(await page.locator(".sheet").textContent(), /whole problem/);
  assert.match(await page.locator(".sheet").textContent(), /The text has a mistake/);
  await page.reload();
  await failed();
  assert.equal(await field("text").inputValue(), nudged);
  await field("text").fill(nudged.replace("sin(x)", '"sin(x)"'));
  near((await solved()).max, value / 8, 1e-6);
  assert.deepEqual((await get("problem")).definitions, { g: "sin(x)", h: "x^2" });
});

test("a change that reaches the address while a reload is on its way outlives it", async (t) => {
  const { page, field, click, solved } = await typed(t, TEXT);
  await solved();
  const changed = `${TEXT.replace("value = 2", "value = 4")}# Late\n`;
  // The server holds the reload back until the address has changed.
  const edited = page.waitForRequest("**/edited");
  await page.route(page.url().replace(/#.*/, ""), (route) => edited.then(() => route.continue()), { times: 1 });
  await field("text").evaluate((area, changed) => {
    async function edit() {
      const { hash } = location;
      area.value = changed;
      area.dispatchEvent(new InputEvent("input", { bubbles: true }));
      while (location.hash === hash) await new Promise((done) => setTimeout(done, 20));
      fetch("edited");
    }
    addEventListener("beforeunload", () => setTimeout(edit, 200));
  }, changed);
  await page.reload();
  near((await solved()).max, 0.5, 1e-6);
  await click("As text");
  assert.equal(await field("text").inputValue(), changed);

  // What the reload brought back does not cling to the next link.
  await page.goto(new URL(toLink(PARABOLA), page.url()).href);
  await page.reload();
  near((await solved()).max, 0.25, 1e-6);
});

test("a link that has just been entered is not written over by the problem before it", async (t) => {
  const { page, solved } = await open(t, PARABOLA);
  await solved();
  // In one task, so that the view changes before the page hears of the link.
  await page.getByRole("button", { name: "Mesh", exact: true }).evaluate(
    (tab, link) => {
      const heard = new Promise((done) => addEventListener("hashchange", done));
      location.assign(link);
      tab.click();
      return heard.then(() => {});
    },
    toLink({ ...PARABOLA, equation: { f: 8 } }),
  );
  near((await solved()).max, 1, 1e-6);
});

test("a problem that is made steady evolves again as it did, after a reload too", async (t) => {
  const time = { end: 0.3, initial: "sin(pi x)", step: 0.1 };
  const problem = { ...PARABOLA, equation: { f: "load", d: 2 }, time, output: { times: [0.1] } };
  const { page, click, solved, get } = await open(t, problem);
  await solved();
  await page.getByLabel("Evolves").uncheck();
  const steady = await solved();
  assert.deepEqual(steady.warnings, []);
  near(steady.max, 0.25);
  await page.reload();
  await solved();
  await click("Time");
  await page.getByLabel("Evolves").check();
  assert.deepEqual(await get("problem"), problem);
});

test("a name that changes does so in the formulas too, unless it would change their meaning", async (t) => {
  const { page, solved, get } = await open(t, {
    ...PARABOLA,
    parameters: { k: { value: 2, min: 0, max: 5 } },
    definitions: { g: "k pi^2 sin(pi x)" },
    equation: { text: "-u'' = g + 0kx" },
  });
  const { max } = await solved();
  async function rename(old, name) {
    await page.getByLabel(`${old}, name`).fill(name);
    await page.keyboard.press("Enter");
  }
  await rename("k", "height");
  await rename("g", "source");
  assert.equal((await solved()).max, max);
  const renamed = await get("problem");
  assert.deepEqual(renamed.definitions, { source: "height pi^2 sin(pi x)" });
  assert.equal(renamed.equation.text, "-u'' = source + 0height x");
  await rename("height", "pi");
  await page.getByText("would change the meaning of definitions.source").waitFor();
  assert.deepEqual(await get("problem"), renamed);
});

test("Ctrl+Z in a field that is no part of the problem undoes that field", async (t) => {
  const { page, field, click, solved, get } = await open(t, PARABOLA, CLIPBOARD);
  await solved();
  await field("parameters.load.value").fill("4");
  await click("Share");
  await field("home").pressSequentially("e");
  await page.keyboard.press("Control+z");
  assert.equal(await field("home").inputValue(), "");
  await field("link").press("Control+z");
  assert.equal((await get("problem")).parameters.load.value, 4);
});

test("a dropped file of another kind is refused, and changes nothing", async (t) => {
  const square = { ...PARABOLA, domain: { x: [0, 1], y: [0, 1] }, output: {}, method: { name: "fem", cells: 2 } };
  const disk = { domain: { circle: { radius: 1 } }, boundary: { all: { value: 0 } }, method: { size: 0.5 } };
  for (const problem of [PARABOLA, square, disk]) {
    const { page, click, solved, get, drop, download } = await open(t, problem);
    await solved();
    const files = [["square.geo", "Point(1) = {0, 0, 0};\nPoint(2) = {1, 0, 0};\nLine(1) = {1, 2};\n"]];
    for (const format of [/^Figure as PNG/, /^Figure as SVG/, /^Values as CSV/]) {
      await click("Export");
      const { name, bytes } = await download(format);
      files.push([name, bytes]);
      await page.keyboard.press("Escape");
    }
    for (const file of files) {
      await drop(file);
      await page.getByText(`${file[0]} was not taken, and nothing has changed`).waitFor();
      assert.deepEqual([await get("state"), await get("problem")], ["solved", problem]);
    }
  }
});

test("a new domain says which conditions it could not keep", async (t) => {
  const { page, solved, drop, click, get } = await open(t, PARABOLA);
  await solved();
  await drop(["plate.msh", readFileSync(new URL("../meshes/plate-4.1-binary.msh", import.meta.url))]);
  const notice = page.locator(".warnings p", { hasText: "conditions were removed" });
  await notice.waitFor();
  const { boundary } = await get("problem");
  const lost = ["Left", "Right"].filter((side) => !(side.toLowerCase() in boundary));
  assert.ok(lost.length > 0);
  assert.ok((await notice.textContent()).includes(`removed: ${lost.join(", ")}.`));
  assert.match(await notice.textContent(), /output points were removed/);
  await click("Undo");
  assert.deepEqual(await get("problem"), PARABOLA);
  assert.equal(await notice.count(), 0);
});

test("a notice is closed, and the problem stays as it is", async (t) => {
  const { page, solved, drop, get } = await open(t, PARABOLA);
  await solved();
  await drop(["plate.geo", "Point(1) = {0, 0, 0};"]);
  await page.locator(".notice").getByRole("button", { name: "Close" }).click();
  await page.locator(".notice").waitFor({ state: "detached" });
  assert.deepEqual(await get("problem"), PARABOLA);
});

/** Safari's rule. */
function limitWrites() {
  const [replace, times] = [history.replaceState.bind(history), []];
  history.replaceState = (...given) => {
    if (times.filter((time) => time > performance.now() - 30_000).length >= 100) {
      window.refused = true;
      throw new DOMException("Too many calls", "SecurityError");
    }
    times.push(performance.now());
    replace(...given);
  };
}

test("fast typing stays within a browser's limit on the address, and a reload loses none of it", async (t) => {
  const { page, field, solved } = await open(t, PARABOLA, { prepare: limitWrites });
  await solved();
  const notes = "The quick brown fox jumps over the lazy dog. ".repeat(3).trim();
  await field("notes").pressSequentially(notes);
  assert.equal(await page.evaluate(() => window.refused), undefined);
  await page.reload();
  await drive(page).solved();
  assert.equal(await field("notes").inputValue(), notes);
  await field("title").pressSequentially(notes);
  await page.waitForURL((url) => fromLink(url.href).title === notes);
});
