// -Δu = 1 on the unit square with a million P1 unknowns: by the shipped library, and by NGSolve.

import { Failure } from "../../scripts/system.mjs";
import { loadLibrary } from "../library.mjs";
import { runPeer } from "../peer.mjs";
import { bestTime } from "../timing.mjs";

/** An even count puts a node at the centre. */
const cells = 1002;
const unknowns = (cells - 1) ** 2;
/** The discretisation error is 6e-8, so this tells a sound solve from one that is merely close. */
const LARGEST_ERROR = 1e-10;

/** On this mesh P1 gives five-point differences, which a finite sine series solves exactly. */
function discreteCentre() {
  const modes = Array.from({ length: cells / 2 }, (_, k) => {
    const angle = ((2 * k + 1) * Math.PI) / (2 * cells);
    return { weight: ((-1) ** k * 2) / (cells * Math.tan(angle)), eigenvalue: (2 * cells * Math.sin(angle)) ** 2 };
  });
  let sum = 0;
  for (const x of modes) for (const y of modes) sum += (x.weight * y.weight) / (x.eigenvalue + y.eigenvalue);
  return sum;
}

async function ours() {
  const { solve, peakBytes } = await loadLibrary();
  const problem = {
    domain: { x: [0, 1], y: [0, 1] },
    equation: { f: 1 },
    boundary: { all: { value: 0 } },
    method: { name: "fem", degree: 1, cells },
    output: { points: [[0.5, 0.5]] },
  };
  const found = { unknowns: 0, centre: Number.NaN };
  const ms = bestTime(1, () => {
    const result = solve(problem);
    Object.assign(found, { unknowns: result.unknowns, centre: result.points[0] });
  });
  return { ...found, ms, bytes: peakBytes() };
}

/** @returns {Promise<import("../run.mjs").Report>} */
export async function run() {
  const [malla, peer, exact] = [await ours(), runPeer("million", { cells }), discreteCentre()];
  const rows = Object.entries({ "Malla in wasm": malla, NGSolve: peer }).map(([name, found]) => {
    const error = Math.abs(found.centre - exact);
    if (found.unknowns !== unknowns) throw new Failure(`${name} had ${found.unknowns} unknowns, not ${unknowns}.`);
    if (!(error <= LARGEST_ERROR)) throw new Failure(`${name} is wrong by ${error}.`);
    return [name, { ms: found.ms, "peak MiB": found.bytes / 2 ** 20, error }];
  });
  return {
    title: `million: ${unknowns} P1 unknowns`,
    timings: Object.fromEntries(rows),
    ratios: [{ name: "Speed over NGSolve's", ratio: peer.ms / malla.ms }],
  };
}
