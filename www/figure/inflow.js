// The flux through a side, as it is shown when that is pointed at.

import { shown } from "../numbers.js";
import { words } from "../words.js";
import { namesOf } from "./names.js";

/** The digits of a flux from the residual, at most, and of one from the gradient on the side. */
const DIGITS = { balanced: 5, rough: 2 };

/**
 * The solve may give the flux of its final solution. Otherwise there is only the gradient on the side.
 * @type {(figure: import("./figure.js").Figure, side: number) => string | undefined}
 */
export function inflow({ run, frames, time, steps, canvas, isOld, spectrum }, side) {
  if (!run || isOld || spectrum.phase !== undefined || namesOf(run).cut.flat()[side]) return undefined;
  const isSolution = !steps.shown && spectrum.chosen === spectrum.principal;
  const final = isSolution && time === frames.at(-1)?.time && run.answer?.inflows.length ? run.answer : undefined;
  const all = final?.inflows ?? canvas.inflows(time);
  if (!Number.isFinite(all[side])) return undefined;
  const trusted = Math.floor(-Math.log10(final?.result.estimate ?? 1e-4));
  // A march keeps the rate of u, which the residual needs, only for its values.
  const isBalanced = final && (time === undefined || final.result.values);
  const digits = isBalanced ? Math.max(DIGITS.rough, Math.min(DIGITS.balanced, trusted)) : DIGITS.rough;
  // The digits count from the largest flux, since the sides share their errors.
  const largest = Math.max(...all.filter(Number.isFinite).map(Math.abs));
  const unit = 10 ** (Math.floor(Math.log10(largest)) + 1 - digits);
  return `${words.inflow} ${isBalanced ? "=" : "≈"} ${shown(Math.round(all[side] / unit) * unit || 0, digits + 1)}`;
}
