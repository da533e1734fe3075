// The crate's imports run one way, as docs/code.md says.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { project } from "../../scripts/system.mjs";

/** The code of each module, by its path from the crate's root, without comments, sentences and unit tests. */
const modules = new Map(
  readdirSync(project("src"), { recursive: true })
    .map((file) => file.split(path.sep).join("/"))
    .filter((file) => file.endsWith(".rs") && !/^bin\/|^lib\.rs|tests?(\.rs|\/)|fuzz/.test(file))
    .map((file) => [
      file.replace(/(\/mod)?\.rs$/, "").replaceAll("/", "::"),
      readFileSync(project("src", file), "utf8")
        .split(/#\[cfg\(test\)\]\s*mod \w+ \{/)[0]
        .replace(/^\s*\/\/.*$/gm, ""),
    ]),
);

/** The paths in a tree such as `a::{b, c::{d, e}}`. */
function paths(tree) {
  const group = /([\w:]*)\{([^{}]*)\}/;
  let text = tree.replace(/ as \w+/g, "").replace(/\s/g, "");
  while (group.test(text)) {
    text = text.replace(group, (_, head, items) =>
      items
        .split(",")
        .filter(Boolean)
        .map((item) => head + item)
        .join(","),
    );
  }
  return text.split(",").map((full) => full.split("::").filter((name) => name !== "self"));
}

const used = (module, pattern) => [...modules.get(module).matchAll(pattern)].flatMap((match) => paths(match[1]));

/** The module that defines what a path names, through any re-exports. Nothing, if that is in another crate. */
function owner(from, names) {
  const here = names[0] === "crate" ? [] : from.split("::");
  let rest = names[0] === "crate" ? names.slice(1) : names;
  for (; rest[0] === "super"; rest = rest.slice(1)) here.pop();
  for (; rest.length > 0 && modules.has([...here, rest[0]].join("::")); rest = rest.slice(1)) here.push(rest[0]);
  const module = here.join("::");
  if (!modules.has(module) || rest === names) return undefined;
  const passed = used(module, /\buse ([^;]+);/g).find((full) => full.at(-1) === rest[0]);
  return (module !== from && passed && owner(module, passed)) || module;
}

const imports = new Map(
  [...modules.keys()].map((module) => {
    const all = [
      ...used(module, /^\s*use ([^;]+);/gm),
      ...used(module, /(?<!in )\b((?:crate|super)(?:::\w+)+)\b(?!::)/g),
    ];
    return [module, new Set(all.map((names) => owner(module, names)).filter((other) => other && other !== module))];
  }),
);

test("each folder imports only from those above it in the map of the code", () => {
  const map = readFileSync(project("docs", "code.md"), "utf8").split("## The page")[0];
  const rows = [...map.matchAll(/^\| (`.+?) \|/gm)].map((row) => row[1]);
  const rank = (module) => rows.findIndex((row) => new RegExp(`\`${module.split("::")[0]}/?\``).test(row));
  assert.ok([...imports.get("solve::report")].includes("solve::log"), "imports are found");
  for (const [module, others] of imports) {
    assert.ok(rank(module) >= 0, `the map lacks ${module}`);
    for (const other of others) assert.ok(rank(other) <= rank(module), `${module} imports ${other}`);
  }
});

test("no files import each other, however far round, except a module and its own parts", () => {
  const isPart = (module, whole) => module.startsWith(`${whole}::`);
  const [rings, done] = [[], new Set()];
  const visit = (module, trail) => {
    if (trail.includes(module)) rings.push([...trail.slice(trail.indexOf(module)), module].join(" > "));
    else if (!done.has(module)) {
      for (const other of imports.get(module)) if (!isPart(module, other)) visit(other, [...trail, module]);
      done.add(module);
    }
  };
  for (const module of modules.keys()) visit(module, []);
  assert.deepEqual(rings, []);
});
