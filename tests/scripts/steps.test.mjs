import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { runUntilStalled } from "../../scripts/rustup.mjs";
import { whenChanged } from "../../scripts/stamp.mjs";

const folder = mkdtempSync(path.join(tmpdir(), "malla-"));
after(() => rmSync(folder, { recursive: true }));

test("a download that hangs is told from one that ends", async () => {
  const outcome = (code, seconds) => runUntilStalled(process.execPath, ["-e", code], { folder, seconds });
  assert.equal(await outcome("setInterval(() => {}, 1000)", 1), "stalled");
  assert.equal(await outcome("process.exit(1)", 60), "failed");
  assert.equal(await outcome("", 60), "done");
});

test("a step runs again after a change, a lost output or a failure, and not otherwise", () => {
  const [stamp, input, output] = ["stamp", "input", "output"].map((name) => path.join(folder, name));
  const files = { stamp, inputs: [input], outputs: [output] };
  const runs = () => {
    let ran = false;
    whenChanged(files, () => {
      writeFileSync(output, "");
      ran = true;
    });
    return ran;
  };
  writeFileSync(input, "a");
  assert.deepEqual([runs(), runs()], [true, false]);
  writeFileSync(input, "b");
  assert.deepEqual([runs(), runs()], [true, false]);
  rmSync(output);
  assert.ok(runs());
  writeFileSync(input, "c");
  assert.throws(() => whenChanged(files, () => assert.fail()));
  writeFileSync(input, "b");
  assert.ok(runs());
});
