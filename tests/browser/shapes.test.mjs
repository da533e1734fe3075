import assert from "node:assert/strict";
import { test } from "node:test";
import { near, open, PARABOLA } from "./harness.mjs";

/** u = x. */
const SQUARE = {
  domain: {
    polygon: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
  },
  boundary: { side2: { value: 1 }, side4: { value: 0 } },
  method: { name: "fem", size: 0.3 },
  view: { name: "map" },
};

const rowsOf = (page) => page.locator('[data-section="boundary"] .label').allTextContents();
const cornerOf = (page, i) => page.locator(`[name="corner.domain.polygon.${i}"]`);

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

test("each ready shape takes over a problem, and names its own sides", async (t) => {
  const { page, solved, coefficients } = await open(t, {
    ...PARABOLA,
    domain: { x: [0, 1], symmetry: "sphere" },
    equation: { f: 4, b: 0 },
    boundary: { left: { slope: 0 }, right: { value: 0 } },
    interfaces: [{ x: 0.5 }],
    method: { name: "fem", degree: 2, cells: 4, grid: { x: "s^2" } },
  });
  const numbered = (count) => Array.from({ length: count }, (_, i) => `side${i + 1}`);
  const box = ["Left", "Right", "Bottom", "Top"];
  const shapes = {
    disk: ["outer"],
    ring: ["outer", "hole1"],
    L: numbered(6),
    polygon: numbered(5),
    curves: ["base", "arch"],
  };
  for (const [shape, sides] of Object.entries({ ...shapes, plate: [...box, "hole1"], rectangle: box })) {
    await page.getByLabel("Shape", { exact: true }).selectOption(shape);
    const { max, warnings } = await solved();
    assert.deepEqual([await rowsOf(page), warnings], [[...sides, "Others"], []]);
    assert.equal(await page.getByLabel("Shape", { exact: true }).inputValue(), shape);
    if (shape === "disk") near(max, 1, 1e-3);
  }
  await coefficients();
  await page.locator('[name="equation.f"]').fill("16 y");
  await page.getByLabel("Shape", { exact: true }).selectOption("interval");
  near((await solved()).max, 1);
});

test("holes and regions are added and removed, and a hole keeps its condition", async (t) => {
  const problem = {
    domain: { x: [0, 1], y: [0, 1] },
    boundary: { all: { value: 1 } },
    method: { name: "optimal", cells: 3 },
  };
  const { page, field, click, solved, get } = await open(t, problem);
  for (const name of ["Hole", "Hole", "Region"]) {
    await solved();
    await click(name);
  }
  await page.getByLabel("Hole 2, Shape").selectOption("rectangle");
  await field("domain.holes.0.circle.radius").fill("0.1");
  near((await solved()).integral, 1 - Math.PI * 0.01 - 0.15 ** 2, 1e-4);
  await page.getByLabel("hole2, condition").selectOption("flux");
  await click("Hole 1, Remove");
  near((await solved()).integral, 1 - 0.15 ** 2);
  assert.deepEqual((await get("problem")).boundary, { all: { value: 1 }, hole1: { flux: 0 } });
});

test("a corner is dragged, across a side and back", async (t) => {
  const { page, solved, failed, get } = await open(t, SQUARE);
  await solved();
  const [[left, bottom], [right, top]] = [await middleOf(cornerOf(page, 0)), await middleOf(cornerOf(page, 2))];
  const at = (x, y) => [left + x * (right - left), bottom + y * (top - bottom)];
  await drag(page, at(1, 1), at(-0.08, 0.5));
  assert.equal((await failed()).code, "input");
  const crossed = await get("problem");
  assert.deepEqual([crossed.domain.polygon[2], crossed.boundary], [[-0.08, 0.5], SQUARE.boundary]);
  await page.waitForFunction(() => history.state && location.hash.length > 1);
  await page.reload();
  await failed();
  const [[x, y], [, low]] = [await middleOf(cornerOf(page, 1)), await middleOf(cornerOf(page, 3))];
  await drag(page, await middleOf(cornerOf(page, 2)), [x, Math.min(y, low)]);
  near((await solved()).integral, 0.5);
  assert.deepEqual(await get("problem"), SQUARE);
});

test("corners are added, moved and removed by keys, and sides keep their conditions", async (t) => {
  const { page, solved, get } = await open(t, SQUARE);
  await solved();
  await cornerOf(page, 1).press("Enter");
  near((await solved()).integral, 0.5);
  assert.deepEqual((await get("problem")).boundary, { side2: { value: 1 }, side3: { value: 1 }, side5: { value: 0 } });
  await page.keyboard.press("Shift+ArrowRight");
  assert.deepEqual((await get("problem")).domain.polygon[2], [1.1, 0.5]);
  await page.keyboard.press("Delete");
  assert.deepEqual(await get("problem"), SQUARE);
  await cornerOf(page, 0).dblclick();
  await solved();
  assert.deepEqual((await get("problem")).boundary, { side1: { value: 1 }, side3: { value: 0 } });
  await cornerOf(page, 0).press("Delete");
  assert.equal((await get("problem")).domain.polygon.length, 3);
});

test("a click on a side names it and sets its condition", async (t) => {
  const rectangle = {
    domain: { x: [0, 1], y: [0, 1] },
    boundary: { left: { value: 0 }, right: { value: 1 } },
    method: SQUARE.method,
  };
  for (const [problem, name] of [
    [{ ...rectangle, view: { name: "mesh" } }, "Right"],
    [SQUARE, "side2"],
  ]) {
    const { page, solved } = await open(t, problem);
    await solved();
    await page.getByLabel(`${name}, condition`).focus();
    const place = await middleOf(page.locator("path.side"));
    await page.mouse.click(...place);
    assert.equal(await page.locator(".tag").textContent(), name);
    const card = page.getByRole("group", { name: `Condition on ${name}` });
    await card.getByRole("combobox").selectOption("flux");
    await card.getByRole("textbox").fill("3");
    near((await solved()).max, 3);
    await page.keyboard.press("Escape");
    assert.equal(await card.count(), 0);
  }
});

/** The unit square as two triangles, with the groups "cold" and "hot". */
const gmsh = (comment = "") => `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Comments\n${comment}\n$EndComments
$PhysicalNames\n2\n1 1 "cold"\n1 2 "hot"\n$EndPhysicalNames\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes
$Elements\n4\n1 1 2 1 1 4 1\n2 1 2 2 2 2 3\n3 2 2 0 1 1 2 3\n4 2 2 0 1 1 3 4\n$EndElements\n`;

test("a mesh file is carried if it fits, is held if it does not, and is never uploaded", async (t) => {
  const { page, drop, field, solved, get } = await open(t, PARABOLA);
  await solved();
  const sent = [];
  page.on("request", (request) => request.url().startsWith("http") && sent.push(request.url()));
  const choose = (name, text) =>
    field("file.mesh").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await drop(["small.msh", gmsh()]);
  await page.getByLabel("hot, condition").selectOption("flux");
  await solved();
  assert.deepEqual(await rowsOf(page), ["cold", "hot", "unnamed", "Others"]);
  assert.deepEqual((await get("problem")).files, { "small.msh": gmsh() });

  const before = await get("problem");
  await choose("cut.msh", gmsh().slice(0, -40));
  await page.locator(".warnings p").filter({ hasNotText: "Reading" }).waitFor();
  assert.deepEqual(await get("problem"), before);

  const others = await page.getByLabel("Others, condition").elementHandle();
  await choose("large.msh", gmsh("padding\n".repeat(150_000)));
  await page.getByText("The link cannot carry large.msh").waitFor();
  await others.selectOption("");
  await page.getByLabel("cold, condition").selectOption("dirichlet");
  near((await solved()).max, 1);
  const { domain, files, boundary } = await get("problem");
  assert.deepEqual([domain, files, boundary.hot], [{ mesh: "large.msh" }, undefined, { flux: 0 }]);
  assert.deepEqual(sent, []);
});
