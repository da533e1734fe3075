// Systems on the page: what is drawn unasked, the choice of a field, frames, and the library's names.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { fromLink, solve } from "malla";
import { project } from "../../scripts/system.mjs";
import { CURVE, exported, near, open } from "./harness.mjs";

/** u = (4 k y (1 - y), 0), and p = k (16 - 8 x). */
const CHANNEL = {
  parameters: { k: { value: 1, min: 1, max: 3 } },
  domain: { x: [0, 2], y: [0, 1] },
  equation: { text: ["(u·∇)u - Δu + ∇p = 0", "∇·u = 0"] },
  boundary: { left: "u = [4k y (1 - y), 0]", top: "u = 0", bottom: "u = 0" },
  method: { degree: 2, cells: 4 },
  output: { fields: { omega: "curl(u)" } },
};

const BAR = {
  definitions: { eps: "sym(grad(u))", sigma: "800 eps + 600 trace(eps) identity" },
  domain: { x: [0, 2], y: [0, 1] },
  equation: { text: "div(sigma) = 0" },
  boundary: { left: "u_1 = 0", bottom: "u_2 = 0", right: "sigma·n = [3, 0]" },
  method: { degree: 2, cells: 2 },
};

/** a = exp(-t), and b = 1 - a. */
const DECAY = { equation: { text: ["a' = -a", "b' = a"] }, time: { end: 2, initial: { a: 1, b: 0 } } };
const SPREAD = {
  ...DECAY,
  domain: { x: [0, 1], y: [0, 1] },
  equation: { text: ["a_t = Δa - a", "b_t = Δb + a"] },
  method: { degree: 1, cells: 4 },
};
const SECOND_CURVE = [217, 95, 14];

async function shown(t, problem) {
  const one = await open(t, problem);
  await one.solved();
  await one.picture();
  return one;
}

const summary = ({ element }) => element.locator("#summary").textContent();
const options = ({ field }) => field("view.field").locator("option").allTextContents();
const linked = ({ page }, view) => page.waitForURL(({ hash }) => isDeepStrictEqual(fromLink(hash).view ?? {}, view));

/** Points at a share of the canvas's width and height, and gives what is read there. */
async function readAt({ page, element }, across, down) {
  const { x, y, width, height } = await element.locator(".stage canvas").boundingBox();
  await page.mouse.move(x + across * width, y + down * height, { steps: 2 });
  const lines = (await element.locator(".readout").innerText()).split("\n").map((line) => line.split(" = "));
  return Object.fromEntries(lines.map(([name, value]) => [name, Number(value.replace("−", "-"))]));
}

test("a flow shows its speed and streamlines, which stay over any field that is chosen", async (t) => {
  const one = await shown(t, CHANNEL);
  assert.deepEqual(await options(one), ["|u|", "u₁", "u₂", "p", "ω"]);
  assert.match(await summary(one), /\d+ streamlines follow u/);
  const read = await readAt(one, 0.5, 0.4);
  near(read["|u|"], 4 * read.y * (1 - read.y), 1e-3);
  near(read.p, 16 - 8 * read.x, 1e-2);
  assert.match(await exported(one, "CSV"), /^x,y,u_1,u_2,p,omega\n/);
  assert.match(await exported(one, "VTU"), /Name="u" NumberOfComponents="3"/);

  await one.field("view.field").selectOption("omega");
  await linked(one, { field: "omega" });
  await one.picture();
  assert.match(await summary(one), /streamlines follow u.*ω runs from −4 to 4/);
  await one.click("Streamlines");
  await linked(one, { field: "omega", streamlines: false });
  const again = await shown(t, one.page.url());
  assert.equal(await again.field("view.field").inputValue(), "omega");
  assert.doesNotMatch(await summary(again), /streamlines/);
  await again.field("view.field").selectOption("u");
  await again.click("Streamlines");
  await linked(again, {});
});

test("a flow follows its slider", async (t) => {
  const one = await shown(t, CHANNEL);
  await one.element.locator('input[type="range"]').first().press("End");
  await one.element.locator("#summary", { hasText: /\|u\| runs from \S+ to 3\./ }).waitFor({ state: "attached" });
});

test("a solid is drawn deformed, by a factor that is stated, in the colours of its stress", async (t) => {
  const one = await shown(t, BAR);
  near((await readAt(one, 0.5, 0.5))["von Mises"], 3, 1e-4);
  const svg = await exported(one, "SVG");
  for (const label of ["displacement × 50", "at rest", "von Mises"]) assert.ok(svg.includes(`>${label}<`), label);
  await one.click("Deformed");
  await linked(one, { deformed: false });
  await one.picture();
  assert.doesNotMatch(await summary(one), /deformed/);
});

test("a solid on a Gmsh mesh is drawn likewise", async (t) => {
  const files = { "plate.msh": readFileSync(project("tests", "meshes", "plate-2.2.msh"), "utf8") };
  const equation = { text: "div(sigma) = [0, 1]" };
  const one = await shown(t, {
    ...BAR,
    files,
    equation,
    domain: { mesh: "plate.msh" },
    boundary: { all: "u = 0" },
    method: { degree: 2 },
  });
  assert.match(await summary(one), /deformed by .* von Mises runs from/);
});

test("on a line all the curves are drawn together, or one alone", async (t) => {
  const one = await shown(t, {
    domain: { x: [0, 1] },
    equation: { text: ["Th' = -2 (Th - Tc)", "Tc' = -(Th - Tc)"] },
    boundary: { left: "Th = 100", right: "Tc = 30" },
  });
  assert.deepEqual(await options(one), ["All", "Th", "Tc"]);
  for (const colour of [CURVE, SECOND_CURVE]) assert.ok((await one.pixels(colour)).count > 300);
  assert.deepEqual(Object.keys(await readAt(one, 0.5, 0.2)), ["x", "Th"]);
  assert.deepEqual(Object.keys(await readAt(one, 0.5, 0.8)), ["x", "Tc"]);
  await one.field("view.field").selectOption("Th");
  await linked(one, { field: "Th" });
  assert.equal((await one.pixels(SECOND_CURVE)).count, 0);
});

test("ordinary equations are drawn against time, and have no view over space", async (t) => {
  const one = await shown(t, DECAY);
  assert.deepEqual(await one.element.locator(".tabs .tab").allTextContents(), ["History", "Study"]);
  const read = await readAt(one, 0.7, 0.2);
  near(read.b, 1 - Math.exp(-read.t), 1e-3);
  assert.match(await exported(one, "CSV"), /^t,a,b\n0,/);
});

test("the frames of a march hold every unknown", async (t) => {
  const one = await shown(t, { ...SPREAD, view: { field: "b", time: 0.7 } });
  const time = Number(await one.element.getByRole("slider", { name: "Time shown" }).inputValue());
  near(time, 0.7, 0.3);
  const read = await readAt(one, 0.5, 0.5);
  near(read.b, 1 - Math.exp(-time), 5e-3);
  near(read.a, Math.exp(-time), 5e-3);
  await one.click("Times");
  await one.element.locator("#summary", { hasText: /b \(t = 1\) runs from 0\.63/ }).waitFor({ state: "attached" });
});

test("a later unknown changes on the screen while it is being computed", async (t) => {
  const time = { end: 1, step: 2e-6, initial: { a: "cos(pi x) cos(pi y)", b: 0 } };
  const one = await open(t, { ...SPREAD, time, method: { degree: 1, cells: 24 }, view: { field: "b" } });
  const greatest = async (least) => {
    const found = await one.page.waitForFunction(
      ([summary, least]) => {
        const [, digits, small] = summary.textContent.match(/b runs from \S+ to (\d+\.\d+)(×)?/) ?? [];
        return !small && Number(digits) > least && Number(digits);
      },
      [await one.element.locator("#summary").elementHandle(), least],
    );
    return found.jsonValue();
  };
  await greatest(1.1 * (await greatest(0)));
  assert.equal(await one.element.getAttribute("state"), "solving");
});

test("the library gives any unknown, component or field by name", async () => {
  const { solution } = await solve(CHANNEL);
  const points = [[0.5, 0.25]];
  const wanted = { u: [0.75, 0], u_1: [0.75], p: [12], omega: [-2], ω: [-2] };
  for (const [name, values] of Object.entries(wanted)) {
    const got = solution.at(points, name).flat();
    assert.equal(got.length, values.length);
    for (const [i, value] of values.entries()) near(got[i], value, 1e-6);
  }
  near(solution.at(points)[0], 0.75, 1e-6);
  near(solution.gradient(points, "p")[0][0], -8, 1e-6);
  const [{ nodes, degree }, values] = [solution.mesh("p"), solution.values("p")];
  assert.equal(degree, 1);
  for (const [i, [x]] of nodes.entries()) near(values[i], 16 - 8 * x, 1e-6);
  assert.throws(() => solution.values("u"), /u_1/);
  assert.throws(() => solution.at(points, "q"), /u_1, u_2, p, omega/);
});
