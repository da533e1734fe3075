import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { fromLink, init, solve } from "malla";

await init();

const line = (equation, more) => ({ domain: { x: [0, 1] }, equation, boundary: { all: { value: 0 } }, ...more });

test("lang holds for one solve, and changes only the sentences", () => {
  const blame = { code: "input", field: "equation.f", span: { start: 2, end: 6 } };
  const wrong = line({ f: "2 sinn(x)" });
  assert.throws(() => solve(wrong, { lang: "es-MX" }), { ...blame, message: /^sinn no es un nombre conocido\. ¿/ });
  assert.throws(() => solve(wrong), { ...blame, message: /^sinn is not a known name/ });
  assert.throws(() => solve(wrong, { lang: "fr" }), { message: /^sinn is not a known name/ });
  assert.throws(() => solve([], { lang: "es" }), { message: /^Un problema es un objeto/ });
});

test("a sentence within a sentence is translated too", () => {
  const { warnings } = solve(line({ b: 100, f: 1 }, { method: { name: "fem", degree: 1, cells: 4 } }), { lang: "es" });
  assert.match(warnings.find(({ code }) => code === "peclet").message, /^La convección .* La solución puede oscilar\./);
});

test("every example opens in Spanish as the same problem", async () => {
  const files = readdirSync("www/gallery", { recursive: true }).filter((name) => name.endsWith(".toml"));
  const open = () => files.map((file) => fromLink(`#example=${file.match(/([\w-]+)\.toml$/)[1]}`));
  const english = open();
  await init({ lang: "es" });
  const spanish = open();
  await init({ lang: "en" });
  assert.ok(english.length > 50);
  for (const [i, { title, notes, ...rest }] of english.entries()) {
    assert.notEqual(spanish[i].title, title);
    assert.notEqual(spanish[i].notes, notes);
    assert.deepEqual({ ...spanish[i], title, notes }, { title, notes, ...rest });
  }
});
