// The Spanish catalogue, src/text/es/, against the sources. It needs no build.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { project } from "../../scripts/system.mjs";

const filesIn = (folder, ending) =>
  readdirSync(project(folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => [`${folder}/${name.replaceAll("\\", "/")}`, readFileSync(project(folder, name), "utf8")])
    .map(([path, text]) => [path, text.replaceAll("\r\n", "\n")]);

/** The value of a Rust string literal. */
const unescaped = (literal) =>
  literal.replace(/\\(?:\n\s*|u\{(\w+)\}|(.))/g, (_, code, sign = "") =>
    code ? String.fromCodePoint(Number.parseInt(code, 16)) : sign === "n" ? "\n" : sign,
  );

/** Each English sentence, and a file that uses it. */
const used = new Map();
for (const [path, text] of filesIn("src", ".rs").filter(([path]) => !/\/tests[/.]/.test(path))) {
  const code = text.replace(/^#\[cfg\(test\)\]\nmod \w+ \{\n.*?^\}/gms, "").replace(/^\s*\/\/.*/gm, "");
  for (const [, literal, raw] of code.matchAll(/\btext!\(\s*(?:"((?:[^"\\]|\\.)*)"|r#"(.*?)"#)/gs)) {
    used.set(raw ?? unescaped(literal), path);
  }
}
for (const [path, text] of filesIn("www/gallery", ".toml")) {
  for (const [, quoted] of text.matchAll(/^(?:title|notes) = (.*)/gm)) used.set(JSON.parse(quoted), path);
}

const entries = filesIn("src/text/es", ".txt").flatMap(([path, text]) =>
  text
    .split(/\n\n+/)
    .filter((entry) => entry.trim())
    .map((entry) => [path, ...entry.split("\n").filter(Boolean)]),
);

const none = (faults, what) => assert.ok(faults.length === 0, `${what}\n\n${faults.join("\n\n")}\n`);

test("every sentence of the core and of the gallery has its Spanish", () => {
  assert.ok(used.size > 400, "the sentences were not found");
  // The command line's file is left out of the wasm module.
  const serves = (path, user) => !path.endsWith("/command.txt") || user.startsWith("src/bin/");
  const missing = [...used].filter(
    ([sentence, user]) => !entries.some(([path, english]) => english === sentence && serves(path, user)),
  );
  none(
    missing.map(([sentence]) => `${sentence}\n${sentence}`),
    `Paste these, from ${[...new Set(missing.map(([, user]) => user))].join(", ")}, into a file of src/text/es/, and translate each second line:`,
  );
});

test("a translation has the places of its English", () => {
  const places = (sentence = "") => [...new Set(sentence.match(/\{[a-z_]\w*\}/g))].sort().join();
  const wrong = entries.filter(([, english, spanish]) => !spanish || places(english) !== places(spanish));
  none(
    wrong.map((entry) => entry.join("\n")),
    "The places differ:",
  );
});

test("no translation is unused, at odds with another, or a copy of an English sentence", () => {
  const list = (wanted) => entries.filter(wanted).map((entry) => entry.join("\n"));
  const other = ([, english, spanish]) => entries.some((entry) => entry[1] === english && entry[2] !== spanish);
  none(
    list(([, english]) => !used.has(english)),
    "Nothing uses these:",
  );
  none(list(other), "These are translated in two ways:");
  none(
    list(([, english, spanish]) => english === spanish && /[a-z]+ [a-z]+ [a-z]+/.test(english)),
    "These are still in English:",
  );
});

test("no two parts of the page's words have the same key", async () => {
  const parts = await Promise.all(filesIn("www/words", ".js").map(([path]) => import(`../../${path}`)));
  const keys = parts.flatMap(({ en = {} }) => Object.keys(en));
  none(
    keys.filter((key, at) => keys.indexOf(key) !== at),
    "One of each pair hides the other:",
  );
});
