// The wasm build and the native command are the same program.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, init, study } from "malla";
import { malla } from "../command/support.mjs";

await init();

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
