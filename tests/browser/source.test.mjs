// The f that `auto` derives: shown, and copied.

import assert from "node:assert/strict";
import { test } from "node:test";
import { solve } from "malla";
import { CLIPBOARD, near, open } from "./harness.mjs";

const square = { x: [0, 1], y: [0, 1] };
const problemOf = (left, exact, more) => ({
  parameters: { k: { value: 2, min: 1, max: 5 } },
  domain: { x: [0, 1] },
  equation: { text: `${left} = auto`, exact },
  boundary: { all: { value: "exact" } },
  method: { name: "fem", degree: 2, cells: 6 },
  ...more,
});
const LONG = problemOf("-div((1 + u^2) grad(u))", "atan(k x y) / sqrt(2 + sin(x + 3y))", { domain: square });
const PROBLEMS = [
  problemOf("u'' + x + exp(u)", "sin(k x) / 4"),
  problemOf("-(2 + x) u''", "max(0, x - 0.5)^(k + 0.5) + abs(x - 0.3)^3"),
  problemOf("-u''", "max(0, x - 0.5)^(k/4) max(0, x - 0.5)^3"),
  problemOf("-laplacian(u)", "besselj0(k x) + besselj1(x)", { domain: { x: [1, 2], symmetry: "cylinder" } }),
  problemOf("u_t - (u u')'", "2 + exp(-k t) tanh(x)", { time: { end: 0.1, step: 0.05, initial: "exact" } }),
  problemOf("-laplacian(u)", "r^(8/3) sin(k theta)", { domain: square }),
  LONG,
];

async function copied({ page, click, element }, button) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await click(button);
  await element.getByText("Copied.", { exact: true }).waitFor();
  return (await page.waitForFunction(() => navigator.clipboard.readText())).jsonValue();
}

test("the copied formula takes the place of auto, at another value of the slider too", async (t) => {
  for (const problem of PROBLEMS) {
    const formula = await copied(await open(t, problem, CLIPBOARD), "Copy as a formula");
    const moved = { ...problem, parameters: { k: 3 } };
    const equation = { ...problem.equation, text: problem.equation.text.replace("auto", formula) };
    const [derived, pasted] = [solve(moved), solve({ ...moved, equation })];
    near(pasted.integral, derived.integral, 1e-9);
    near(pasted.errors.l2, derived.errors.l2, 1e-9);
  }
});

test("f is typeset and copied as LaTeX, and can't be copied while it is that of an earlier problem", async (t) => {
  const driver = await open(t, problemOf("-u''", "sin(k pi x)/3"), CLIPBOARD);
  assert.equal(
    (await driver.element.locator(".terms").textContent()).replace(/[\u2061\u2062]/g, ""),
    "fauto=k2π2sin(kπx)3",
  );
  const latex = (await copied(driver, "Copy as LaTeX")).replace(/\\,|\s/g, "");
  assert.ok(latex.includes(String.raw`f=\frac{{k}^{2}{\pi}^{2}\mathrm{sin}(k\pix)}{3}$`), latex);
  await driver.field("equation.exact").fill("sin(");
  await driver.failed();
  assert.ok(await driver.element.getByRole("button", { name: "Copy as LaTeX" }).isDisabled());
});

test("a long f wraps on a phone, and is offered as text where the clipboard is blocked", async (t) => {
  const prepare = () => Object.defineProperty(navigator, "clipboard", { value: undefined });
  const { element, click, field, solved } = await open(t, LONG, { viewport: { width: 390, height: 720 }, prepare });
  await solved();
  assert.equal(await element.locator(".terms").evaluate((terms) => terms.scrollWidth - terms.clientWidth), 0);
  const [first, second] = await Promise.all(
    (await element.locator(".copies button").all()).map((b) => b.boundingBox()),
  );
  assert.ok(second.x - first.x - first.width >= 8, "The two buttons stand apart.");
  await click("Copy as LaTeX");
  const latex = await field("source").inputValue();
  assert.match(latex, /^\\begin\{flushleft\}[ -~\n]+$/);
  for (const line of latex.split("\n")) {
    const count = (pattern) => line.match(pattern)?.length ?? 0;
    assert.deepEqual([count(/\{/g), count(/\\left/g)], [count(/\}/g), count(/\\right/g)], line);
  }
  assert.ok(latex.split("\\allowbreak").length > 10);
});
