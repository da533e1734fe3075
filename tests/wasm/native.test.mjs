// The wasm build and the native command are the same program.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fromLink, init, solve, study, toScikitFem } from "malla";
import { inFolder, malla, solved } from "../command/support.mjs";

await init();

test("they agree on the whole gallery", () => {
  const ids = malla(["examples"]).stdout.match(/^\S+/gm);
  assert.ok(ids.length >= 54);
  for (const id of ids) {
    const [own, native] = [solve(fromLink(`#example=${id}`)), solved(`#example=${id}`)];
    const course = ({ method, unknowns, steps, warnings }) => [
      method,
      unknowns,
      steps,
      warnings.map(({ code }) => code),
    ];
    assert.deepEqual(course(own), course(native), id);
    const size = Math.max(own.max, -own.min);
    for (const [key, scale] of Object.entries({ min: size, max: size, integral: size, energy: own.energy })) {
      assert.ok(Math.abs(own[key] - native[key]) <= 1e-10 * Math.abs(scale), `${id}: ${key}`);
    }
  }
});

test("the library and the command give the same tables", () => {
  for (const link of [
    "#example=rudomin-1d-4&study.kind=compare&study.levels=3",
    "#example=rudomin-2d-6&study.levels=2",
    "#example=bratu&study.kind=sweep&study.points=8",
  ]) {
    const untimed = ({ table: { keys, head, rows, notes } }) => [
      notes,
      ...[head, ...rows].map((row) => row.filter((_, i) => keys[i] !== "seconds")),
    ];
    const own = study(fromLink(link));
    assert.ok(own.table.rows.length >= 2);
    assert.deepEqual(untimed(own), untimed(JSON.parse(malla(["study", link, "--json"]).stdout)), link);
  }
});

test("they write the same script for scikit-fem", () => {
  solved("#example=grain", "--out", "grain.py");
  assert.equal(toScikitFem(fromLink("#example=grain")), readFileSync(inFolder("grain.py"), "utf8"));
});
