import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import jsQR from "jsqr";
import { fromLink, toLink } from "malla";
import { project } from "../../scripts/system.mjs";
import { CLIPBOARD, drive, near, notes, open, PARABOLA, pixelsOf, site } from "./harness.mjs";

const TITLE = '<b>50%</b> =1+1 "[a](b)" `c` *d* \\ $e$ &amp; </script>';

test("the QR code reads back as the link, on the screen and as saved", async (t) => {
  const { page, click, solved, field, download } = await open(t, "", { colorScheme: "dark", deviceScaleFactor: 2 });
  await solved();
  await click("Share");
  const link = await field("link").inputValue();
  const pictures = [
    [await page.getByRole("img", { name: "QR code" }).screenshot(), "image/png"],
    [(await download("Save the code as PNG")).bytes, "image/png"],
    [(await download("Save the code as SVG")).bytes, "image/svg+xml"],
  ];
  for (const [i, [bytes, type]] of pictures.entries()) {
    const { data, width, height, natural } = await pixelsOf(page, bytes, type, 510);
    assert.equal(jsQR(data, width, height, { inversionAttempts: "dontInvert" })?.data, link, type);
    if (i === 1) assert.ok(natural >= 1500);
  }
});

test("the link of every example is short enough for mail", () => {
  const files = readdirSync(project("www", "gallery"), { recursive: true }).filter((name) => name.endsWith(".toml"));
  const ids = new Set(files.map((name) => path.basename(name).split(".")[0]));
  assert.ok(ids.has("plasma"));
  for (const name of files.filter((one) => path.dirname(one) !== "."))
    assert.ok(toLink(readFileSync(project("www", "gallery", name), "utf8")).length < 1900, name);
});

test("each snippet solves, keeps its title as text, and leaves a link when it is stripped", async (t) => {
  const problem = { ...PARABOLA, title: TITLE };
  const { page, click, solved, field } = await open(t, problem, CLIPBOARD);
  await solved();
  await click("Share");
  const snippets = {};
  for (const format of ["html", "iframe", "quarto", "myst", "rst", "jupyter"]) {
    await field("snippet.format").selectOption(format);
    await click("Copy the snippet");
    await page.getByText("Ready to paste.").waitFor();
    snippets[format] = (await page.evaluate(() => navigator.clipboard.readText())).replaceAll("\r", "");
  }
  const [link, caption] = [site.url + toLink(problem), `${TITLE} (open in Malla)`];

  for (const format of ["html", "iframe"]) {
    const pasted = await open(t, notes(format, snippets[format], ""));
    const scope = format === "html" ? pasted.page : pasted.page.frameLocator("iframe");
    const inner = drive(pasted.page, { scope });
    near((await inner.solved()).points[0], 0.25);
    assert.deepEqual([await inner.get("problem"), await inner.element.getAttribute("data-ui")], [problem, "sliders"]);
    if (format === "iframe") assert.equal(await pasted.page.locator("iframe").getAttribute("title"), TITLE);
    assert.equal(await pasted.page.locator("b").count(), 0);
    await pasted.page.evaluate(() => {
      for (const one of document.querySelectorAll("script, iframe, malla-problem")) one.remove();
    });
    await pasted.page.getByRole("link", { name: caption, exact: true }).click();
    await pasted.solved();
    assert.deepEqual(await pasted.get("problem"), problem);
  }

  // The others hold those two, and a link in their own markup.
  const [element, frame] = [snippets.html, snippets.iframe].map((text) => text.split("\n").slice(0, -2));
  const plain = (text) => text.replace(/\\(.)/g, "$1");
  const markdown = /\n\n\[((?:\\.|[^\\[\]<>*`$&])+)\]\((\S+)\)\n$/;
  const cases = [
    [snippets.quarto, ["```{=html}", ...element, "```"], markdown],
    [snippets.myst, frame, markdown],
    [
      snippets.rst,
      [".. raw:: html", "", ...element.map((line) => `    ${line}`)],
      /\n\n`((?:\\.|[^\\`<>])+) <(\S+)>`__\n$/,
    ],
  ];
  for (const [text, lines, pattern] of cases) {
    const { 1: label, 2: address, index } = text.match(pattern);
    assert.deepEqual([text.slice(0, index), plain(label), address], [lines.join("\n"), caption, link]);
  }
  const strings = snippets.jupyter.match(/^from IPython.display import HTML\n\nHTML\(\n(.*)\n\)\n$/s)[1].split("\n");
  assert.deepEqual(strings.map(JSON.parse), snippets.iframe.trim().split("\n"));
});

test("on a local server it warns that others cannot follow, and takes a public address", async (t) => {
  const { page, click, solved, field } = await open(t, PARABOLA);
  await solved();
  await click("Share");
  const warning = page.getByText("Others cannot open this link");
  const homes = [
    ["https://example.org/~ana/malla", "https://example.org/~ana/malla/index.html", "<script"],
    ["example.org/malla/embed.js", "https://example.org/malla/index.html", "<script"],
    ["http://192.168.1.4:8080/", "http://192.168.1.4:8080/index.html", "<script", 1],
    ["ftp://example.org", site.url, "<script", 1],
    ["https://example.org/standalone.html#v1.x", "https://example.org/standalone.html", "<iframe"],
  ];
  await warning.waitFor();
  for (const [typed, home, start, warnings = 0] of homes) {
    await field("home").fill(typed);
    assert.equal(await field("link").inputValue(), home + toLink(PARABOLA));
    assert.ok((await field("snippet").inputValue()).startsWith(start), typed);
    assert.equal(await warning.count(), warnings, typed);
  }
  await page.reload();
  await click("Share");
  assert.match(await field("link").inputValue(), /^https:\/\/example.org\/standalone.html#v1/);
});

test("a link carries a mesh, warns of its length, and offers a file", async (t) => {
  const mesh = readFileSync(project("tests", "meshes", "disk-triangle10.msh"), "base64");
  const problem = {
    domain: { mesh: "disk.msh" },
    files: { "disk.msh": { base64: mesh } },
    equation: { f: 4 },
    boundary: { all: { value: 0 } },
  };
  const { page, click, solved, field, download } = await open(t, problem);
  const { max } = await solved();
  await click("Share");
  assert.deepEqual(fromLink(await field("link").inputValue()), problem);
  await page.getByText("some mail and chat programs cut at 2,000").waitFor();
  await page.getByText("too long for a QR code").waitFor();
  const saved = await open(t, (await download(/^Send a file instead/)).url, { offline: true });
  assert.equal((await saved.solved()).max, max);
});
