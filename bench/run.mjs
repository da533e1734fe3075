// npm run bench [-- WORKLOAD...]
//
// A workload is a file in workloads/ that exports `run`. Its peer, if it has one, is a Python script in peers/.

import { readdirSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { Failure, main, project, say } from "../scripts/system.mjs";

/**
 * @typedef {object} Report
 * @property {string} title
 * @property {Record<string, Record<string, number>>} timings The rows of a table, by name.
 * @property {{ name: string, ratio: number, target?: number }[]} ratios Larger is better.
 */

/** @param {Report} report */
function print({ title, timings, ratios }) {
  /** @type {(key: string, value: unknown) => unknown} */
  const short = (_, value) => (typeof value === "number" ? Number(value.toPrecision(3)) : value);
  console.log(`\n${title}`);
  console.table(JSON.parse(JSON.stringify(timings, short)));
  for (const { name, ratio, target } of ratios) {
    const verdict = target === undefined ? "" : ` (target ${target}: ${ratio >= target ? "met" : "MISSED"})`;
    console.log(`${name}: ${ratio.toFixed(2)}${verdict}`);
  }
}

await main(async () => {
  const { positionals } = parseArgs({ allowPositionals: true });
  const known = readdirSync(project("bench", "workloads")).map((file) => path.basename(file, ".mjs"));
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Failure(`There is no workload "${unknown}". The workloads are ${known.join(", ")}.`);
  console.log(`${os.cpus()[0]?.model ?? os.arch()}, ${os.type()}, Node ${process.versions.node}, one thread`);
  for (const name of positionals.length > 0 ? positionals : known) {
    say(`Measuring: ${name}.`);
    const { run } = await import(`./workloads/${name}.mjs`);
    print(await run());
  }
});
