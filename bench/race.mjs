// Malla against a peer, each at the fastest of its settings that meets an accuracy.

import { Failure } from "../scripts/system.mjs";
import { runPeer } from "./peer.mjs";
import { checked } from "./problems.mjs";
import { bestTime } from "./timing.mjs";

/**
 * @typedef {typeof import("../www/malla.js").solve} Solve
 * @typedef {{ equation: object }} Problem
 * @typedef {{ ms: number } & Record<string, number>} Row
 */

/**
 * The fastest problem that is accurate enough. Each ladder runs from cheap to costly, so only its first such one counts.
 * @param {Solve} solve
 * @param {Problem[][]} ladders
 * @param {{ exact: string, norm: "max" | "l2", most: number }} accuracy
 */
export function fastest(solve, ladders, { exact, norm, most }) {
  const errorOf = (/** @type {Problem} */ problem) => solve(checked(problem, exact)).errors?.[norm] ?? Number.NaN;
  const fit = ladders.flatMap((ladder) => ladder.find((problem) => errorOf(problem) <= most) ?? []);
  if (fit.length === 0) throw new Failure(`Malla never reached an error of ${most}.`);
  // The first pass only lets the engine optimise the module.
  const [, times] = [0, 1].map(() => fit.map((problem) => bestTime(50, () => solve(problem))));
  const problem = fit[times.indexOf(Math.min(...times))];
  return { problem, error: errorOf(problem) };
}

/**
 * The best of some turns of each, so that a slow spell of the machine cannot fall on one alone.
 * @type {(turns: number, ours: () => Row, peer: string, settings: object) => Row[]}
 */
export function inTurns(turns, ours, peer, settings) {
  const rounds = Array.from({ length: turns }, () => [ours(), runPeer(peer, settings)]);
  return [0, 1].map((side) => rounds.map((round) => round[side]).sort((one, other) => one.ms - other.ms)[0]);
}
