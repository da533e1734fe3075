// Sweeps that keep to what their parameter can be, and tables that can be printed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, init, solve, study } from "malla";

await init();

const line = (equation, more) => ({ domain: { x: [0, 1] }, equation, boundary: { all: { value: 0 } }, ...more });
const rowsOf = (problem) => study(problem).series[0].rows;
const SINE = { exact: "sin(pi x)", f: "auto" };

test("a sweep's values are its slider's steps, unless its range lies between them", () => {
  const swept = (k, study) => rowsOf(line({ f: "k" }, { parameters: { k }, study })).map((row) => row.parameter);
  const tenths = { value: 0, min: -0.3, max: 0.3, step: 0.1 };
  assert.deepEqual(swept(tenths, { kind: "sweep" }), [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  assert.deepEqual(swept(tenths, { from: -0.05, to: 0.26 }), [0, 0.1, 0.2]);
  assert.deepEqual(swept(tenths, { from: 0.12, to: 0.16, points: 3 }), [0.12, 0.14, 0.16]);
  const whole = { value: 2, min: 1, max: 100, step: 1, scale: "log" };
  assert.deepEqual(swept(whole, { kind: "sweep", points: 5 }), [1, 3, 10, 32, 100]);
});

test("a count with no step takes whole values, and in a nonlinear problem each is a solve of its own", () => {
  for (const f of ["1", "exp(u)"]) {
    for (const key of ["cells", "degree"]) {
      const method = { name: "fem", degree: 1, cells: 3, [key]: "n" };
      const problem = (n) => line({ f }, { parameters: { n }, method, study: { output: "integral" } });
      assert.deepEqual(
        rowsOf(problem(4)).map(({ parameter, value }) => [parameter, value]),
        [2, 3, 4, 5, 6, 7, 8].map((n) => [n, solve(problem(n)).integral]),
      );
    }
  }
});

test("Bratu's branch from 0 is left where it turns vertical, with no warning, whatever the slider's step", () => {
  for (const rate of [1, 0, { value: 1, min: 0, max: 4, step: 0.5 }]) {
    const { series, notes } = study(line({ f: "rate exp(u)" }, { parameters: { rate }, study: { from: 0, to: 4 } }));
    const { rows } = series[0];
    assert.deepEqual([rows[0].parameter, rows[0].value], [0, 0]);
    assert.deepEqual(
      rows.flatMap(({ warnings, failure }) => failure ?? warnings),
      [],
    );
    assert.ok(rows.at(-1).parameter > 1e-5 && rows.at(-1).parameter < 1e-2 && rows.at(-1).value > 10);
    assert.match(notes.join(" "), /u goes on growing while rate hardly changes.*folds at rate = 3\.51383/);
  }
});

test("a broad fold is not taken for an asymptote", () => {
  const rows = rowsOf(line({ f: "k exp(u / (1 + u / 6))" }, { parameters: { k: 1 }, study: { from: 0, to: 6 } }));
  assert.equal(rows.filter(({ fold }) => fold).length, 2);
  assert.ok(rows.at(-1).parameter > 3);
});

const tabulars = (latex) =>
  [...latex.matchAll(/\\begin\{tabular\}\{(\w+)\}(.*?)\\end\{tabular\}/gs)].map(([, sides, body]) => ({
    columns: sides.length,
    lines: body.split("\n").filter((text) => text.endsWith("\\\\")),
  }));

test("LaTeX cuts a wide table between its norms, and a long one between its rows", () => {
  const wide = tabulars(study(line(SINE, { method: { name: "fem" }, study: { levels: 8 } })).latex);
  assert.deepEqual(
    wide.map(({ lines }) => [lines[0].trim(), lines.length]),
    [
      [String.raw`cells & $h$ & unknowns & L$^2$ & order & H$^1$ & order \\`, 9],
      [String.raw`cells & maximum & order & nodal & order & seconds \\`, 9],
    ],
  );
  const long = tabulars(study(line({ f: "k" }, { parameters: { k: 1 }, study: { from: 1, points: 100 } })).latex);
  assert.deepEqual(
    long.map(({ lines }) => lines.length - 1),
    [42, 42, 16],
  );
});

test("LaTeX holds no character that pdfLaTeX's default fonts lack", () => {
  const methods = [{ label: '«C⁰» "ϕ₁" ñ 漢' }, { name: "optimal" }, { label: "long ".repeat(40) }];
  const { latex } = study(line(SINE, { study: { methods, levels: 1 } }), { lang: "es" });
  assert.ok(latex.includes("{``C$^0$'' ``$\\phi$$_1$'' ñ \\ifdefined\\Umathcode 漢\\else?\\fi{}}"), latex);
  assert.match(latex, /\\parbox\[t\]\{37em\}\{\\raggedright long/);
  assert.doesNotMatch(latex.replace("漢", ""), /[^\n -~áéíóúñ]/);
});

test("in Spanish, labels, remarks and refusals use the menus' names, and codes stay as they are", () => {
  const methods = [
    { name: "fem", shape: "quad" },
    { variant: "c0", name: "optimal", streamline: true },
    { name: "overlapping" },
  ];
  const { series, table, csv } = study(
    { ...fromLink("#example=rudomin-2d-1"), study: { methods, levels: 1 } },
    { lang: "es" },
  );
  assert.deepEqual(
    series.map(({ label }) => label),
    [
      "Elementos finitos, Cuadriláteros",
      "C⁰, de cualquier grado, Funciones óptimas, Líneas de corriente",
      "Colocación con traslape",
    ],
  );
  assert.equal(table.rows[2].at(-1), "no admitido");
  assert.match(csv, /,unsupported,/);
  assert.match(
    table.notes.join(" "),
    /«Colocación con traslape» \(overlapping\) es para un intervalo.*«Schwarz» \(schwarz\)/,
  );
});
