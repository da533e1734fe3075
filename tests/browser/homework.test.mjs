// A problem is typed into the form as a book sets it, and its answers are read there.

import assert from "node:assert/strict";
import { test } from "node:test";
import { toLink } from "malla";
import { near, notes, open, PARABOLA } from "./harness.mjs";

const ROD = {
  parameters: { k: { value: 2, min: 1, max: 5 } },
  domain: { x: [0, 1] },
  equation: { text: "(k T')' = 0" },
  boundary: { left: "T = 100", right: "T = 0" },
};

const asking = (values, problem = ROD) => ({ ...problem, output: { ...problem.output, values } });
const rowOf = (page, name) => page.locator(`[data-row="output.values.${name}"]`);
const numberOf = (page, name) => rowOf(page, name).locator("output").textContent();
const chooseShape = (page, shape) => page.getByLabel("Shape", { exact: true }).selectOption(shape);

async function rename(page, old, name) {
  await page.getByLabel(`${old}, Name`, { exact: true }).fill(name);
  await page.keyboard.press("Enter");
}

/** Types over a field, key by key. */
async function retype(field, text) {
  await field.fill("");
  await field.pressSequentially(text);
}

/** Every digit that is shown must be right, to within a unit of the last. */
function holds(shown, exact, least) {
  const [whole, decimals = ""] = shown.split(".");
  assert.ok(whole.length + decimals.length >= least, `${shown} has too few digits`);
  near(Number(shown.replace("−", "-")), exact, 10 ** -decimals.length);
}

const paste = (field, text) =>
  field.evaluate((field, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    return field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);

test("a pin fin is typed into a new problem, and its heat rate is read", async (t) => {
  const { page, field, click, solved, failed, get } = await open(t);
  await click("Examples");
  await click(/^New problem in 1D/);
  await retype(field("equation.text"), "T'' = 4h/(k D) (T - 25)");
  assert.equal(await page.locator(".unknown").textContent(), "Unknown: T(x)");
  assert.deepEqual((await get("problem")).boundary, { left: "T = 0", right: "T = 0" });
  for (const [name, value] of Object.entries({ h: "100", k: "398", D: "0.005" })) {
    await failed();
    await click(`Make ${name} a slider`);
    await field(`parameters.${name}.value`).fill(value);
  }
  await field("domain.x.1").fill("0.1");
  await field("boundary.left").fill("T = 100");
  await page.getByLabel("Right, condition").selectOption({ label: "Convection (Robin)" });
  assert.equal(await field("boundary.right").inputValue(), "-k dT/dn = h (T - 20)");
  await solved();
  await field("boundary.right").fill("-k T' = h (T - 25)");
  await page.getByLabel("Ask for a number").focus();
  await page.keyboard.type("-k pi D^2/4 T'(0)");
  await solved();
  holds(await numberOf(page, "answer1"), 7.418648160577426, 5);
  await rename(page, "answer1", "Q");
  await page.getByLabel("Ask for a number").fill("2 Q");
  await rename(page, "Q", "heat");
  assert.deepEqual((await get("problem")).output.values, { heat: "-k pi D^2/4 T'(0)", answer2: "2 heat" });
  await solved();
  assert.ok(await rowOf(page, "heat").locator("mfrac").isVisible());
});

test("each usual condition solves at once, a default is typeset, and a mistake is marked", async (t) => {
  const { page, field, solved, failed, get } = await open(t, asking({ end: "T(1)" }));
  const ends = { insulated: 100, neumann: 100.5, robin: 100 / 3, dirichlet: 0 };
  for (const [name, end] of Object.entries(ends)) {
    await page.getByLabel("Right, condition").selectOption(name);
    near((await solved()).values.end, end, 1e-6);
  }
  await page.getByLabel("Right, condition").selectOption("radiation");
  const { end } = (await solved()).values;
  near(2 * (100 - end), 0.8 * 5.67e-8 * (end ** 4 - 300 ** 4), 1e-4);
  const row = page.locator('[data-row="boundary.right"]');
  await field("boundary.right").fill("T = 2 + $ @");
  await failed();
  assert.equal(await row.locator("mark").textContent(), "@");
  await field("boundary.right").fill("");
  await field("boundary.left").focus();
  near((await solved()).values.end, 100, 1e-6);
  assert.deepEqual((await get("problem")).boundary, { left: "T = 100" });
  assert.match(await row.locator(".set[data-default]:visible").textContent(), /^kT′=0$/);
});

test("an equation in T and r takes over an example in u and x", async (t) => {
  const { page, field, solved, get, click } = await open(t, "#example=wall");
  await solved();
  await retype(field("equation.text"), "1/r d/dr(kappa r dT/dr) = 0");
  const { domain, boundary, definitions, interfaces, title } = await get("problem");
  assert.deepEqual([domain, interfaces, title], [{ r: [0, 1] }, [{ r: 0.6 }], undefined]);
  assert.deepEqual([boundary.right, definitions], [{ flux: "-h T" }, { kappa: "if(r < 0.6, 1, k)" }]);
  await field("domain.r.0").fill("0.2");
  await field("interfaces.0.resistance").fill("0.5");
  await page.getByLabel("Ask for a number").fill("T(1)");
  const resistance = Math.log(3) + 0.5 / 0.6 + Math.log(1 / 0.6) / 0.2 + 1 / 3;
  near((await solved()).values.answer1, 20 / resistance / 3, 1e-5);
  await click("Output");
  await click("Point");
  await field("output.points.0.0").fill("1");
  await solved();
  await click("Numbers");
  await page.getByRole("rowheader", { name: "T(1)" }).waitFor();
  await page.getByText("Range of T").waitFor();
});

test("a coordinate is renamed, unless its name is in use, and may run to infinity", async (t) => {
  const problem = { ...ROD, equation: { text: "T_xx = k T" }, boundary: { left: "dT/dx = -1" } };
  const { page, field, solved, get } = await open(t, asking({ all: "integral(T)" }, problem));
  await rename(page, "x", "k");
  await page.getByText("The name k is in use").waitFor();
  await rename(page, "x", "z");
  await field("domain.z.1").fill("inf");
  const { equation, boundary } = await get("problem");
  assert.deepEqual([equation.text, boundary.left], ["T_zz = k T", "dT/dz = -1"]);
  near((await solved()).max, Math.SQRT1_2, 1e-5);
  assert.match(await page.locator(".answers .heading").textContent(), /over 0 ≤ z ≤ \d/);
  assert.match(await page.locator('[data-row="boundary.right"] .set').textContent(), /bounded/);
});

test("a problem in T goes through other domains and through time, and keeps its names and answers", async (t) => {
  const problem = { ...ROD, boundary: { left: "T = 100", right: "-k T' = 2 T" } };
  const { page, click, solved, get } = await open(t, asking({ end: "T(1)" }, problem));
  near((await solved()).values.end, 50, 1e-6);
  await chooseShape(page, "rectangle");
  near((await solved()).values.end, 50, 1e-6);
  assert.deepEqual((await get("problem")).output.values, { end: "T(1, 0.5)" });
  await chooseShape(page, "interval");
  near((await solved()).values.end, 50, 1e-6);
  await click("Time");
  await page.getByLabel("Evolves").check();
  await page.getByLabel("Initial T").fill("100 - 50 x");
  near((await solved()).values.end, 50, 1e-4);
  await page.getByLabel("Evolves").uncheck();
  await chooseShape(page, "rz");
  assert.equal((await get("problem")).boundary.right, "-k T_r = 2 T");
  await chooseShape(page, "polar-ring");
  near((await solved()).values.end, 100, 1e-6);
  for (const shape of ["polar-disk", "sector"]) {
    await chooseShape(page, shape);
    near((await solved()).values.end, 100, 1e-6);
    assert.equal(await page.getByLabel("Shape", { exact: true }).inputValue(), shape);
  }
});

test("an event's time is an answer, and so are the values on the way", async (t) => {
  const time = { end: 0.05, initial: "sin(pi x)" };
  const problem = {
    ...ROD,
    equation: { text: "T_t = T''" },
    boundary: { all: "T = 0" },
    time,
    output: { times: [0.01] },
  };
  const { page, field, solved } = await open(t, asking({ top: "T(0.5)" }, problem));
  await field("time.until").fill("T(0.5) = 0.1");
  await solved();
  const event = page.locator('[data-answer="time.until"] output');
  assert.equal(await event.textContent(), "not reached");
  await field("time.end").fill("");
  await solved();
  holds(await event.textContent(), Math.log(10) / Math.PI ** 2, 3);
  const [, early] = (await rowOf(page, "top").locator(".details").textContent()).split("t = 0.01: ");
  holds(early, Math.exp(-0.01 * Math.PI ** 2), 3);
});

test("an answer says when it is 0, absent, doubtful or stale, and what its flux is", async (t) => {
  const { page, field, solved, failed, click } = await open(
    t,
    asking({ net: "flux(left) + flux(right)", none: "root(T + 1)" }),
  );
  await solved();
  assert.match(await numberOf(page, "net"), /^0 to within/);
  assert.match(await rowOf(page, "net").locator(".flux math").textContent(), /^kT′/);
  assert.deepEqual([await numberOf(page, "none"), await rowOf(page, "none").locator(".flux").count()], ["no value", 0]);
  await field("output.values.none").fill("flux(west)");
  await failed();
  assert.equal(await rowOf(page, "none").locator("mark").textContent(), "west");
  await page.locator(".answers[data-old]").getByText("of an earlier problem").waitFor();
  await click("Go to output.values.none");
  await page.keyboard.type("left");
  near((await solved()).values.none, 200, 1e-6);

  const corner = { domain: { x: [0, 1], y: [0, 1] }, boundary: { left: "u = 1", all: "u = 0" } };
  const other = await open(t, asking({ q: "flux(left)" }, { ...corner, method: { name: "fem", cells: 4 } }));
  await other.solved();
  await rowOf(other.page, "q").locator("[data-doubtful]").getByText("doubtful").waitFor();
  assert.match(await rowOf(other.page, "q").locator(".details").textContent(), /q still changes/);
});

test("a named method's estimate comes later, for the last edit, and leaves the document alone", async (t) => {
  const problem = asking({ area: "integral(u)" }, { ...PARABOLA, method: { name: "fem", degree: 1, cells: 40 } });
  const { page, field, solved, get } = await open(t, problem);
  await solved();
  await field("parameters.load.value").fill("6");
  assert.equal((await solved()).estimate, undefined);
  await page.locator(".status", { hasText: "estimated relative error" }).waitFor();
  assert.match(await numberOf(page, "area"), /^0\.500?$/);
  assert.deepEqual((await get("problem")).output, problem.output);
});

test("an answer is followed over a slider, a field is added, and an embed shows answers", async (t) => {
  const problem = asking({ q: "flux(left)" });
  const { field, click, solved, get } = await open(t, problem);
  await click("Output");
  await click("Field to draw");
  await field("output.fields.q2").fill("2 T");
  near((await solved()).fields.q2.max, 200, 1e-6);
  await click("Plot q against k");
  const { study, view } = await get("problem");
  assert.deepEqual([study, view.name], [{ kind: "sweep", parameter: "k", output: "values.q" }, "study"]);

  const embed = await open(t, notes("answers", `<malla-problem link="${toLink(problem)}"></malla-problem>`));
  await embed.solved();
  holds(await embed.element.locator(".answers output").textContent(), 200, 5);
  assert.equal(await embed.element.locator(".answers textarea").count(), 0);
});

test("a table is pasted, chosen or dropped, and is undone at once", async (t) => {
  const wall = { ...ROD, parameters: { rho: 1 }, definitions: { k: "x" } };
  const problem = asking({ q: "flux(left)" }, wall);
  const { page, field, click, solved, get } = await open(t, problem);
  await paste(field("definitions.k"), "T (°C)\tk (W/m K)\trho\r\n0\t1,5\t7\r\n100\t2,5\t8\r\n");
  const columns = { k: "interp(T, [0, 100], [1.5, 2.5])", rho2: "interp(T, [0, 100], [7, 8])" };
  assert.deepEqual((await get("problem")).definitions, columns);
  near((await solved()).values.q, 200, 1e-3);
  await click("Undo");
  assert.deepEqual(await get("problem"), problem);

  await paste(field("definitions.k"), "0\t1\n0\t2\n");
  await page.getByText(/No table was read.*given twice/).waitFor();
  assert.equal(await paste(field("definitions.k"), "1 + 2 x\n+ 3"), true);
  assert.deepEqual(await get("problem"), problem);

  const rows = Array.from({ length: 500 }, (_, i) => `${i / 499};${i}`);
  const buffer = Buffer.from(`\ufeffdepth;c\r\n${rows.join("\r\n")}`, "utf16le");
  await field("file.table").setInputFiles({ name: "soil.csv", mimeType: "text/csv", buffer });
  assert.match(await field("definitions.c").inputValue(), /^interp\(x, \[0, /);
  assert.ok((await field("definitions.c").boundingBox()).height < 60);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["x,k\n0,3\n1,3\n"], "k.csv"));
    return transfer;
  });
  await field("definitions.k").dispatchEvent("drop", { dataTransfer });
  await page.getByText("The table has 2 rows").waitFor();
  near((await solved()).values.q, 300, 1e-6);
});

test("a table that is dropped on the figure is a grid, until the offer to read it as data is taken", async (t) => {
  const { drop, click, solved, get } = await open(t, ROD);
  await solved();
  await drop(["source.csv", "x,q\n0,3\n0.5,4\n1,3\n"]);
  await click("Read it as a table of data");
  await solved();
  await click("q, Remove");
  assert.deepEqual(await get("problem"), ROD);
});
