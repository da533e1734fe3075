import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { fromLink, toLink } from "malla";
import { project } from "../../scripts/system.mjs";
import { CURVE, exported, near, notes, open } from "./harness.mjs";

/** T = 100 - 40 x, and 120 flows in on the left. */
const PLATE = {
  domain: { x: [0, 2], y: [0, 1] },
  equation: { text: "div(3 grad(T)) = 0" },
  boundary: { left: "T = 100", right: "T = 20" },
  output: { fields: { w: "[-y, x]", excess: "T - 20" } },
};

/** ψ = 1 - log2(r). */
const RING = {
  domain: { r: [1, 2], theta: [0, "2pi"] },
  equation: { text: "Δ psi = 0" },
  boundary: { inner: "psi = 1", outer: "psi = 0" },
};

/** C = exp(-π² t) sin(π z), until it has halved. */
const ROD = {
  parameters: { D: { value: 1, min: 0.5, max: 2 } },
  domain: { z: [0, 1] },
  equation: { text: "C_t = D C_zz" },
  boundary: { all: "C = 0" },
  time: { initial: "sin(pi z)", until: "C(0.5) = 0.5" },
  output: { points: [[0.25]], values: { total: "integral(C)" }, fields: { slope: "C_z" } },
};
const HALF_LIFE = Math.LN2 / Math.PI ** 2;
const decay = (time) => Math.exp(-(Math.PI ** 2) * time);
const number = (text) => Number(text.replace("−", "-"));

async function shown(t, problem, view, options) {
  const one = await open(t, { ...problem, view }, options);
  await one.solved();
  await one.picture();
  return one;
}

/** The heading of the CSV, and its rows. An empty cell is no number. */
async function table(one) {
  const [head, ...rows] = (await exported(one, "CSV")).trim().split("\n");
  return [head, rows.map((row) => row.split(",").map(Number.parseFloat))];
}

const labels = async (one) => [...(await exported(one, "SVG")).matchAll(/>([^<]+)<\/text>/g)].map((found) => found[1]);
const summary = ({ element }) => element.locator("#summary").textContent();

function includesAll(got, wanted) {
  assert.deepEqual(
    wanted.filter((one) => !got.includes(one)),
    [],
    String(got),
  );
}

/** The view in the address, once that has caught up with the problem. */
async function linked({ page, get }) {
  const { view } = await get("problem");
  await page.waitForURL(({ hash }) => isDeepStrictEqual(fromLink(hash).view, view));
  return view;
}

/** The middle of an element on the page. */
async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Points at a share of the canvas's width and height, and gives what is read there. */
async function readAt({ page, element }, across, down) {
  const { x, y, width, height } = await element.locator(".stage canvas").boundingBox();
  await page.mouse.move(x + across * width, y + down * height);
  const lines = (await element.locator(".readout").innerText()).split("\n").map((line) => line.split(" = "));
  return Object.fromEntries(lines.map(([name, value]) => [name, number(value)]));
}

/** Moves the pointer in from the left edge of the canvas until something shows a flux, and gives that. */
async function firstFlux({ page, element }) {
  const { x, y, width, height } = await element.locator(".stage canvas").boundingBox();
  for (let across = 2; across < width / 2; across += 6) {
    await page.mouse.move(x + across, y + height / 2);
    const [text] = await element
      .locator(".stage")
      .getByText(/flux in/)
      .last()
      .allTextContents();
    if (text) return text;
  }
}

test("a polar problem is read, summarised and exported in its own names", async (t) => {
  const one = await shown(t, RING, { name: "map" });
  const read = await readAt(one, 0.5, 0.2);
  assert.deepEqual(Object.keys(read), ["r", "θ", "ψ", "∂ψ/∂r", "(1/r) ∂ψ/∂θ"]);
  near(read.θ, Math.PI / 2, 0.3);
  near(read.ψ, 1 - Math.log2(read.r), 1e-3);
  near(read["∂ψ/∂r"], -1 / (read.r * Math.LN2), 1e-2);
  assert.match(await summary(one), /ψ is least, .* near r = 2, θ = /);
  assert.equal((await table(one))[0], "r,theta,x,y,psi");
  includesAll(await labels(one), ["ψ"]);
  assert.match(await exported(one, "VTU"), /Scalars="psi"/);
});

test("an infinite domain says that it goes on", async (t) => {
  const problem = { domain: { eta: [0, "inf"] }, equation: { text: "f'' = f" }, boundary: { left: "f = 1" } };
  const one = await shown(t, problem, {});
  includesAll(await labels(one), ["η → ∞", "f"]);
  assert.match(await summary(one), /The domain goes on along η/);
  assert.equal(await firstFlux(one), "Left: flux in = 1");
});

test("a derived field is chosen, linked, read and exported", async (t) => {
  const one = await shown(t, PLATE, { name: "map" });
  await one.field("view.field").selectOption("w");
  assert.deepEqual(await linked(one), { name: "map", field: "w" });
  const read = await readAt(one, 0.5, 0.5);
  near(read["|w|"], Math.hypot(read.x, read.y), 1e-3);
  includesAll(await labels(one), ["|w|"]);
  const [head, rows] = await table(one);
  assert.equal(head, "x,y,T,w_1,w_2,excess");
  for (const [x, , , , , excess] of rows) near(excess, 80 - 40 * x, 1e-8);
  const at = ({ result: { solution } }) => [solution.at([[1, 0.25]], "w")[0], solution.at([[1, 0]], "T")].flat();
  for (const [i, got] of (await one.element.evaluate(at)).entries()) near(got, [-0.25, 1, 60][i], 1e-8);
});

test("a name that the problem lacks is reported, and the unknown is drawn", async (t) => {
  const one = await shown(t, PLATE, { name: "map", field: "<b>q</b>" });
  assert.match(await one.element.locator(".warnings").innerText(), /no "<b>q<\/b>" to draw. Use one of T, flux, /);
  assert.ok("T" in (await readAt(one, 0.5, 0.5)));
  const other = await shown(t, PLATE, { name: "profile", line: [[0, 0]] }, { locale: "es" });
  assert.match(await other.element.locator(".warnings").innerText(), /Deben ser dos puntos distintos/);
});

test("arrows show the flux, and streamlines any vector", async (t) => {
  const one = await shown(t, PLATE, { name: "map" });
  const bare = await one.picture();
  await one.click("Arrows");
  assert.notEqual(await one.picture(), bare);
  includesAll(await labels(one), ["|flux| = 100"]);
  const [head, arrows] = await table(one);
  assert.deepEqual([head, arrows.length > 100], ["x,y,T,flux_1,flux_2", true]);
  for (const arrow of arrows) near(arrow[3], 120, 1e-6);
  await one.click("Streamlines");
  await one.click("Arrows");
  await one.field("view.vector").selectOption("w");
  assert.deepEqual(await linked(one), { name: "map", streamlines: true, vector: "w" });
  assert.match(await summary(one), /\d+ streamlines follow w/);
  const radii = new Map();
  for (const [line, x, y] of (await table(one))[1]) {
    if (!radii.has(line)) radii.set(line, Math.hypot(x, y));
    near(Math.hypot(x, y), radii.get(line), 1e-4);
  }
  assert.ok(radii.size > 10);
});

test("arrows and derived fields follow the player", async (t) => {
  const problem = {
    domain: PLATE.domain,
    equation: { f: "x" },
    boundary: { all: { value: "t x" } },
    time: { end: 4, initial: 0, step: 1 },
    output: { fields: { twice: "2u" } },
  };
  const one = await shown(t, problem, { arrows: true, field: "twice" });
  for (const time of [3, 2]) {
    await one.element.getByLabel("Time shown").press("ArrowLeft");
    const read = await readAt(one, 0.4 + time / 50, 0.5);
    near(read.twice, 2 * time * read.x, 1e-3);
    near(read["flux₁"], -time, 1e-6);
  }
  assert.equal(await firstFlux(one), "flux in ≈ −2");
});

test("the flux of a mesh file has its equation's diffusion", async (t) => {
  const problem = {
    domain: { mesh: "plate.msh" },
    files: { "plate.msh": readFileSync(project("tests", "meshes", "plate-2.2.msh"), "utf8") },
    equation: { text: "div(5 grad(T)) = 0" },
    boundary: { all: "T = y" },
  };
  const [head, rows] = await table(await shown(t, problem, { arrows: true }));
  assert.deepEqual([head, rows.length > 20], ["x,y,T,flux_1,flux_2", true]);
  for (const row of rows) near(row[4], -5, 1e-6);
});

test("a profile's line is drawn, dragged and moved by keys", async (t) => {
  const one = await shown(t, PLATE, { name: "profile" });
  const { page, field } = one;
  const [[left, level], [right]] = [await middleOf(field("line.from")), await middleOf(field("line.to"))];
  const place = (x, y) => [left + ((right - left) * x) / 2, level - ((right - left) * (y - 0.5)) / 2];
  async function drag(from, to, wanted) {
    await page.mouse.move(...place(...from));
    await page.mouse.down();
    await page.mouse.move(...place(...to), { steps: 3 });
    await page.mouse.up();
    for (const [i, at] of (await linked(one)).line.flat().entries()) near(at, wanted[i], 0.021);
  }
  await drag([0.2, 0.1], [1.6, 0.9], [0.2, 0.1, 1.6, 0.9]);
  await drag([1.6, 0.9], [1, 0.3], [0.2, 0.1, 1, 0.3]);
  await drag([0.6, 0.2], [1.9, 0.6], [1.2, 0.5, 2, 0.7]);
  const [[x, y], to] = (await linked(one)).line;
  await field("line.from").press("Shift+ArrowLeft");
  await field("line.from").press("ArrowUp");
  const { line } = await linked(one);
  for (const [i, at] of line.flat().entries()) near(at, [x - 0.1, y + 0.01, ...to][i]);
  const [head, rows] = await table(one);
  assert.deepEqual([head, rows[0].slice(0, 3), rows.length], ["distance,x,y,T", [0, ...line[0]], 401]);
  for (const row of rows) near(row[3], 100 - 40 * row[1], 1e-8);
  includesAll(await labels(one), ["distance", "A", "B", "T"]);
});

test("a finger draws a line on a phone, in r and theta", async (t) => {
  const one = await shown(t, RING, { name: "profile" }, { viewport: { width: 390, height: 800 }, hasTouch: true });
  const [[left, level], [right]] = [await middleOf(one.field("line.from")), await middleOf(one.field("line.to"))];
  const [x, radius] = [(left + right) / 2, (right - left) / 2];
  const screen = await one.page.context().newCDPSession(one.page);
  const touch = (type, y) => screen.send("Input.dispatchTouchEvent", { type, touchPoints: y ? [{ x, y }] : [] });
  await touch("touchStart", level - 0.9 * radius);
  for (const part of [0.5, 0, -0.9]) await touch("touchMove", level - part * radius);
  await touch("touchEnd");
  await one.page.waitForURL(({ hash }) => fromLink(hash).view.line?.[1][1] > 4);
  const { line } = await linked(one);
  for (const [i, at] of line.flat().entries()) near(at, [1.8, Math.PI / 2, 1.8, 1.5 * Math.PI][i], 0.15);
});

test("a profile has a gap over a hole, and says when it misses the domain", async (t) => {
  const one = await shown(t, RING, { name: "profile" });
  const { left, right, top, bottom } = await one.pixels(CURVE);
  const inked = (canvas, box) => [...canvas.getContext("2d").getImageData(...box).data];
  const strip = await one.element
    .locator(".stage canvas")
    .evaluate(inked, [Math.round((left + right) / 2) + 5, top, 3, bottom - top]);
  assert.ok(!strip.some((_, i) => i % 4 === 0 && CURVE.every((part, k) => Math.abs(strip[i + k] - part) < 30)));
  for (const [, r, , , , psi] of (await table(one))[1])
    assert.ok(Math.abs(r - 1) < 1e-3 || Number.isNaN(psi) === r < 1);
  const line = [0, 1].map((theta) => [0.5, theta]);
  assert.match(await summary(await shown(t, RING, { name: "profile", line })), /The line misses the domain/);
});

test("several times and a history end at the event", async (t) => {
  const one = await shown(t, ROD, { name: "times" });
  includesAll(await labels(one), ["t = 0", "t = 0.04", "t = 0.07023", "z", "C"]);
  const read = await readAt(one, 0.4, 0.4);
  near(read.C, decay(read.t) * Math.sin(Math.PI * read.z), 1e-3);
  assert.match((await table(one))[0], /^z,C\(t=0\),C\(t=0.02\),/);
  await one.click("History");
  await one.click("total");
  assert.deepEqual(await linked(one), { name: "history", values: ["C(0.25)"] });
  const point = await readAt(one, 0.5, 0.5);
  near(point["C(0.25)"], Math.SQRT1_2 * decay(point.t), 1e-3);
  const [head, rows] = await table(one);
  assert.equal(head, "t,total,C(0.25)");
  near(rows.at(-1)[0], HALF_LIFE, 1e-4);
  for (const [time, total] of rows) near(total, (2 / Math.PI) * decay(time), 1e-3);
});

test("the player of a march ends at its event, wherever a slider puts that", async (t) => {
  const one = await shown(t, ROD, {});
  const player = one.element.getByLabel("Time shown");
  const end = () => player.evaluate(({ max, value }) => [max, value].map(Number));
  for (const at of await end()) near(at, HALF_LIFE, 1e-4);
  await player.press("ArrowLeft");
  assert.ok((await linked(one)).time < HALF_LIFE);
  await one.element.locator(".panel input.range").first().press("End");
  await one.page.waitForFunction(() => document.querySelector("malla-problem").result?.time < 0.04);
  for (const at of await end()) near(at, HALF_LIFE / 2, 1e-4);
  assert.equal((await one.get("problem")).view.cover, undefined);
  await one.click("Play");
  await one.element.getByRole("button", { name: "Pause" }).waitFor();
  await one.element.getByRole("button", { name: "Play" }).waitFor();
  assert.equal((await linked(one))?.time, undefined);
});

test("an embed has the new views, and the flux of a side", async (t) => {
  const embed = async (name, view) => {
    const body = `<malla-problem ui="figure" link="${toLink({ ...PLATE, view })}"></malla-problem>`;
    const one = await open(t, notes(name, body));
    await one.solved();
    await one.picture();
    return one;
  };
  const map = await embed("flow", { streamlines: true });
  assert.match(await summary(map), /streamlines follow flux/);
  assert.equal(await firstFlux(map), "flux in = 120");
  const profile = await embed("profile", { name: "profile", field: "excess" });
  await profile.field("line.to").press("Shift+ArrowLeft");
  await profile.picture();
  assert.match(await summary(profile), /to B = \(1.9, 0.5\)\. excess runs from 4 to 80/);
});
