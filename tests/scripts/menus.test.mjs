// In Spanish, the core calls each choice what the page's menus call it. It needs no build.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { project } from "../../scripts/system.mjs";
import { es } from "../../www/words/keys.js";

const read = (path) => readFileSync(project(path), "utf8").replaceAll("\r\n", "\n");
const core = new Map([...read("src/text/menus.rs").matchAll(/^ {4}\("(.+)", "(.+)"\),$/gm)].map((it) => it.slice(1)));

/** The command has no menus, and the gallery's notes are prose. */
const EXEMPT = ["command.txt", "gallery.txt", "checks.txt"];
const sentences = readdirSync(project("src/text/es"))
  .filter((name) => name.endsWith(".txt") && !EXEMPT.includes(name))
  .flatMap((name) => read(`src/text/es/${name}`).trim().split(/\n\n+/))
  .map((entry) => entry.split("\n"));

test("the core's names are those of the menus", () => {
  const menus = [...core.keys()].map((word) => [word, es.choices[word] ?? es.keys[word]?.[0]]);
  assert.deepEqual(core, new Map(menus));
});

test("the core has a name for every choice of a method", () => {
  const words = [...read("src/problem/checked/settings.rs").matchAll(/\b[A-Z]\w* = "([\w-]+)"/g)].map((it) => it[1]);
  assert.ok(words.length > 20);
  assert.deepEqual(
    words.filter((word) => !core.has(word)),
    [],
  );
});

test("a sentence gives a choice as «its name» (its word), or as a line to type", () => {
  // As a key, theta is no choice.
  const words = [...core.keys()].filter((word) => !word.includes(".") && word !== "theta");
  const bare = new RegExp(`(?<![\\w"{.-])(?<!» \\()(${words.join("|")})(?![\\w"}-])`);
  assert.deepEqual(
    sentences.filter(([, spanish]) => bare.test(spanish)),
    [],
  );
  const cited = sentences.flatMap(([, spanish]) => [...spanish.matchAll(/«([^{»]+)» \(([\w-]+)\)/g)]);
  assert.ok(cited.length > 40);
  for (const [, name, word] of cited) assert.equal(name, es.choices[word] ?? es.keys[`study.${word}`]?.[0], word);
});

test("a sweep's outputs have the names of their menu", () => {
  const outputs = { min: "least u", max: "greatest u", integral: "integral of u", energy: "energy" };
  for (const [word, english] of Object.entries(outputs)) {
    assert.equal(new Map(sentences).get(english), es.choices[word].toLowerCase());
  }
});
