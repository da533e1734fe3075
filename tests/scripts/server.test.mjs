import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/server.mjs";

test("the server gives the files of its folder, with their types, and no others", async (t) => {
  const outer = mkdtempSync(path.join(tmpdir(), "malla-"));
  t.after(() => rmSync(outer, { recursive: true }));
  const folder = path.join(outer, "site");
  mkdirSync(folder);
  for (const file of ["outside.txt", "site/index.html", "site/a b.wasm"]) writeFileSync(path.join(outer, file), file);
  const { url, close } = await serve({ folder });
  t.after(close);

  assert.equal(await (await fetch(`${url}?query`)).text(), "site/index.html");
  assert.equal((await fetch(`${url}a%20b.wasm`)).headers.get("content-type"), "application/wasm");
  for (const address of ["missing", "..%2Foutside.txt", "%", "%00"]) {
    assert.equal((await fetch(url + address)).status, 404, address);
  }
});
