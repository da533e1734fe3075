import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { fromLink, toLink } from "malla";
import { project } from "../../scripts/system.mjs";
import { CURVE, near, open, PARABOLA, pixelsOf } from "./harness.mjs";

const TOML = `# Año 2
domain.x = [0, 1]
equation.f = 8
boundary.all.value = 0
output.points = [[0.5]]
`;

async function exported({ click, download }, format) {
  await click("Export");
  return download(new RegExp(`^${format}`));
}

test("a dark page exports a light figure, and the values of the frame that is shown", async (t) => {
  // u = t x (1 - x), which the method reproduces.
  const problem = {
    title: "Año <b>1</b>",
    domain: PARABOLA.domain,
    equation: { f: "x (1 - x) + 2t" },
    boundary: PARABOLA.boundary,
    time: { end: 4, initial: 0, step: 1 },
    method: { name: "fem", cells: 2 },
    view: { time: 2 },
  };
  const one = await open(t, problem, { colorScheme: "dark" });
  await one.solved();
  const before = await one.picture();
  for (const [ending, type] of [
    ["png", "image/png"],
    ["svg", "image/svg+xml"],
  ]) {
    const { name, bytes } = await exported(one, `Figure as ${ending.toUpperCase()}`);
    assert.equal(name, `año-b-1-b-t2.${ending}`);
    const { data, natural } = await pixelsOf(one.page, bytes, type, 640);
    const isCurve = (_, i) => i % 4 === 0 && CURVE.every((channel, k) => Math.abs(data[i + k] - channel) < 25);
    assert.ok(data.filter(isCurve).length > 200, ending);
    if (ending === "png") assert.deepEqual([natural, ...data.subarray(0, 4)], [2560, 255, 255, 255, 255]);
  }
  const [head, ...rows] = String((await exported(one, "Values as CSV")).bytes)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  assert.ok(rows.length >= 5);
  for (const row of rows) {
    const [x, u] = ["x", "u"].map((name) => Number(row[head.indexOf(name)]));
    near(u, 2 * x * (1 - x));
  }
  assert.match(String((await exported(one, "Mesh and solution as VTU")).bytes), /<VTKFile type="UnstructuredGrid"/);
  assert.deepEqual(fromLink(toLink(String((await exported(one, "Problem as TOML")).bytes))), problem);
  assert.equal(await one.picture(), before);

  await one.coefficients();
  await one.field("equation.f").fill("2 +");
  await one.failed();
  await one.click("Export");
  assert.equal(await one.page.locator(".formats button:disabled").count(), 5);
});

test("a problem file is opened or dropped, and a broken one loses nothing", async (t) => {
  const one = await open(t, PARABOLA);
  const { page, field, click, drop, solved, failed, get } = one;
  const holds = (f) =>
    page.waitForFunction((f) => document.querySelector("malla-problem").problem?.equation.f === f, f);
  await solved();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click("Open a problem file")]);
  await chooser.setFiles({ name: "a.toml", mimeType: "text/plain", buffer: Buffer.from(`\ufeff${TOML}`, "utf16le") });
  await holds(8);
  near((await solved()).points[0], 1);
  assert.equal(String((await exported(one, "Problem as TOML")).bytes), TOML);

  await drop(["problem.txt", JSON.stringify({ ...PARABOLA, equation: { f: 16 } })]);
  await holds(16);
  near((await solved()).points[0], 2);

  await drop(["cut.toml", `${TOML}[method`]);
  await failed();
  assert.equal(await field("text").inputValue(), `${TOML}[method`);
  await click("Undo");
  assert.equal((await get("problem")).equation.f, 16);

  const mesh = readFileSync(project("tests", "meshes", "disk-triangle6.msh"));
  await drop(["disk.msh", mesh], ["disk.toml", 'domain.mesh = "disk.msh"\nequation.f = 4\nboundary.all.value = 0']);
  await page.waitForFunction(() => document.querySelector("malla-problem").problem.files);
  near((await solved()).max, 1, 0.02);
});

test("from a disk with no network, the playground solves and saves a file that does the same", async (t) => {
  const title = '</title></script><!--<script> "$&" <b>50%</b>';
  const requests = [];
  let one = await open(t, pathToFileURL(project("dist", "standalone.html")).href + toLink(PARABOLA), { offline: true });
  for (const f of [8, 16]) {
    one.page.on("request", (request) => requests.push(request.url()));
    await one.solved();
    await one.coefficients();
    await one.field("equation.f").fill(String(f));
    await one.field("title").fill(title);
    one = await open(t, (await exported(one, "One HTML file")).url, { offline: true });
    near((await one.solved()).points[0], f / 8);
    assert.equal(await one.page.title(), `${title} · Malla`);
    assert.equal(await one.page.locator("b").count(), 0);
  }
  assert.deepEqual(
    requests.filter((url) => !url.startsWith("blob:")),
    [],
  );
  await one.click("Share");
  await one.page.getByText("they point at a file on this computer").waitFor();

  const folder = await open(t, pathToFileURL(project("dist", "index.html")).href + toLink(PARABOLA), { offline: true });
  near((await folder.solved()).points[0], 0.25);
});

test("a saved file brings the mesh that no link holds, and its links point at the public copy", async (t) => {
  const mesh = readFileSync(project("tests", "meshes", "disk-triangle6.msh"));
  const buffer = Buffer.concat([mesh, Buffer.from(`$Comments\n${"padding\n".repeat(150_000)}$EndComments\n`)]);
  const one = await open(t, { domain: { mesh: "large.msh" }, equation: { f: 4 }, boundary: { all: { value: 0 } } });
  await one.failed();
  await one.field("file.mesh").setInputFiles({ name: "large.msh", mimeType: "text/plain", buffer });
  const { max } = await one.solved();
  await one.click("Share");
  await one.field("home").fill("https://example.org/malla/");
  const saved = await open(t, (await one.download(/^Send a file instead/)).url, { offline: true });
  assert.equal((await saved.solved()).max, max);
  await saved.click("Share");
  assert.match(await saved.field("link").inputValue(), /^https:\/\/example.org\/malla\/index.html#v1/);
});
