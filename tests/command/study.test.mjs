import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inFolder, malla } from "./support.mjs";

test("a study prints its table, and writes it as CSV and LaTeX beside its plot", () => {
  const outs = ["a.csv", "a.tex", "a.svg"].flatMap((name) => ["--out", name]);
  const { status, stdout } = malla(["study", "#example=rudomin-1d-1", "--set", "study.cells=[8,16,32]", ...outs]);
  assert.equal(status, 0);
  assert.match(stdout, /^ *32 .* 3\.00 .* 2\.00 /m);
  const [csv, tex, svg] = ["a.csv", "a.tex", "a.svg"].map((name) => readFileSync(inFolder(name), "utf8"));
  const [head, ...rows] = csv.trim().split("\n");
  const order = Number(rows[2].split(",")[head.split(",").indexOf("l2_order")]);
  assert.ok(rows.length === 3 && Math.abs(order - 3) < 0.01, csv);
  assert.match(tex, /^\\begingroup.*\\begin\{tabular\}.*\$3\.00\$/s);
  assert.match(svg, /<svg .*order 3/s);
});

test("a mistake in the study is bad input, in the language asked for", () => {
  const { status, stderr } = malla(["study", "#example=rudomin-1d-1&study.vary=step", "--lang", "es"]);
  assert.equal(status, 2);
  assert.match(stderr, /study\.vary.*no tiene paso de tiempo/s);
});
