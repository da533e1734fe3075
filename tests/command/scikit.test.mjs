// The exported scripts run, and scikit-fem gets Malla's numbers.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { testPython } from "../../scripts/python.mjs";
import { inFolder, malla, PARABOLA, save, solved } from "./support.mjs";

function assertSame(source, settings = []) {
  const result = solved(source, ...settings.flatMap((one) => ["--set", one]), "--out", "script.py");
  const printed = execFileSync(testPython(), [inFolder("script.py")], { encoding: "utf8" });
  for (const name of ["integral", "energy"]) {
    const found = Number(printed.match(new RegExp(`^${name}: (\\S+)`, "m"))[1]);
    // The integral of an odd solution is only rounding.
    assert.ok(
      Math.abs(found - result[name]) <= 1e-6 * Math.abs(result[name]) + 1e-12 * result.max,
      `${name}: ${found}, ${result[name]}`,
    );
  }
}

const EXAMPLES = {
  "a nonlinear problem on mapped cells": ["plasma"],
  "a tensor": ["grain"],
  convection: ["plume"],
  "a march in time": ["rudomin-1d-6"],
  "a march in the plane": ["rudomin-2d-3", "time.end=0.05"],
  "curved cells and a Robin side": ["insulated-wire"],
  "quadrilaterals of high degree": ["dipole"],
  "an adapted mesh": ["motz", "method.degree=3"],
};
for (const [what, [id, ...settings]] of Object.entries(EXAMPLES)) {
  test(`scikit-fem agrees on ${what}`, () => assertSame(`#example=${id}`, settings));
}

test("what the script can't follow is solved again, and still agrees", () => {
  const front = {
    domain: { x: [0, 1] },
    equation: { a: 0.002, f: "u (1 - u)" },
    time: { end: 4, initial: "exp(-400 x^2)" },
  };
  for (const source of ["#example=motz", save("front.json", front)]) {
    const result = solved(source, "--out", "script.py");
    const printed = execFileSync(testPython(), [inFolder("script.py")], { encoding: "utf8" });
    const [found, again] = printed
      .match(/^integral: (\S+) \(Malla: (\S+)\)/m)
      .slice(1)
      .map(Number);
    assert.ok(Math.abs(found / again - 1) < 1e-6, printed);
    assert.ok(Math.abs(found / result.integral - 1) < 2e-3, `${found}, ${result.integral}`);
  }
});

test("a written equation is exported, and a title can't break out of its comment", () => {
  const problem = {
    title: 'one\rraise SystemExit(3)\n""" \\',
    domain: { x: [0, 1] },
    equation: { text: "-(1 + x) u'' + 3u' = 1" },
    boundary: { all: { value: 0 } },
    method: { name: "fem", degree: 5 },
  };
  assertSame(save("written.json", problem));
});

test("what scikit-fem lacks is refused, with a remedy", () => {
  const { status, stderr } = malla(["solve", save("a.toml", PARABOLA), "--set", "method.name=schwarz", "-o", "a.py"]);
  assert.equal(status, 2);
  assert.match(stderr, /Choose the method fem/);
});
