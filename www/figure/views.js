// Which views a solution has, and what each needs in order to be drawn.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";
import { failureOf } from "../library/failure.js";
import { get } from "../session/paths.js";
import { isOrdinary, sourceOf } from "./names.js";

/**
 * @import { Run } from "../session/solver.js"
 * @import { Frame, Range } from "../session/recording.js"
 *
 * @typedef {object} Settings The problem's `view`, checked, with its defaults.
 * @property {string} [name]
 * @property {number} azimuth
 * @property {number} elevation
 * @property {number} zoom
 * @property {Range} [x]
 * @property {Range} [y]
 * @property {Range} [cover]
 * @property {number} [time]
 * @property {boolean} contours
 * @property {boolean} mesh
 * @property {string} [part]
 * @property {number} function
 * @property {string} [field]
 * @property {boolean} arrows
 * @property {boolean} streamlines
 * @property {string} [vector]
 * @property {string[]} values
 * @property {boolean} deformed
 * @property {number} [mode]
 * @property {boolean} characteristics
 * @property {boolean} imposed
 * @property {boolean} indicators
 *
 * @typedef {object} View
 * @property {string} name
 * @property {(run: Run) => unknown} suits
 * @property {boolean} [overTime] Whether in 1D it shows all times at once.
 * @property {boolean} [hasSides] Whether in 2D its sides and corners can be edited.
 * @property {boolean} [hasField] Whether it can draw a derived field in place of u.
 * @property {boolean} [hasFlow] Whether in 2D it can have arrows and streamlines.
 * @property {boolean} [ofMarch] Whether it shows what is known only once a march has ended.
 * @property {boolean} [picks] Whether a click on it, or an arrow key, chooses a mode.
 * @property {boolean} [turns] Whether dragging turns it.
 * @property {("contours" | "mesh")[]} [layers] What can be laid over it, where it is a sheet.
 */

/** @param {Run} run */
export const isLine = ({ recording }) => recording.frames[0].dimension === 1;

/** A solution in 1D has a surface over x and t. @param {Run} run */
const hasSheet = (run) => !isLine(run) || run.recording.frames.length > 1;

/** @param {Run} run */
const evolves = ({ problem }) => problem.time !== undefined;

/** @param {Run} run */
const hasHistory = (run) =>
  isOrdinary(run) ||
  (evolves(run) && ["values", "points"].some((key) => Object.keys(get(run.problem, ["output", key]) ?? {}).length > 0));

/** @param {Run} run */
export const hasModes = ({ answer }) => answer?.result.eigenvalues !== undefined;

/** The first that suits is the default. @type {View[]} */
export const VIEWS = [
  { name: "curve", suits: isLine, hasField: true },
  { name: "surface", suits: hasSheet, hasField: true, overTime: true, turns: true, layers: ["contours", "mesh"] },
  {
    name: "map",
    suits: hasSheet,
    hasSides: true,
    hasField: true,
    hasFlow: true,
    overTime: true,
    layers: ["contours", "mesh"],
  },
  { name: "profile", suits: (run) => !isLine(run), hasField: true, hasFlow: true, layers: ["contours", "mesh"] },
  { name: "times", suits: evolves, hasField: true, hasFlow: true, ofMarch: true },
  { name: "history", suits: hasHistory, ofMarch: true },
  { name: "spectrum", suits: hasModes, hasField: true, picks: true },
  { name: "modes", suits: hasModes, hasField: true, picks: true },
  {
    name: "error",
    suits: (run) => get(run.problem, ["equation", "exact"]) !== undefined && !hasModes(run),
    hasSides: true,
    layers: ["mesh"],
  },
  { name: "mesh", suits: () => true, hasSides: true },
  { name: "iterations", suits: ({ answer }) => answer?.result.history.length },
  { name: "study", suits: () => true },
  { name: "inside", suits: () => true },
];

/**
 * @param {unknown} view
 * @param {Run} [run] The defaults are those that suit it.
 * @returns {{ settings: Settings, mistake?: import("../library/failure.js").MallaError }}
 */
export function settingsOf(view, run) {
  const source = run && sourceOf(run);
  try {
    return { settings: guarded(() => wasm.read_view(JSON.stringify(view ?? {}), source)) };
  } catch (thrown) {
    return { settings: guarded(() => wasm.read_view("{}", source)), mistake: failureOf(thrown) };
  }
}

/** The views of a run. Ordinary equations have none over space. @param {Run} run */
export const viewsOf = (run) =>
  VIEWS.filter(
    (view) => view.suits(run) && (!isOrdinary(run) || ["history", "iterations", "study"].includes(view.name)),
  );

/** The view that is named, or else the default. @type {(run: Run, settings: Settings) => View} */
export function viewOf(run, { name, arrows, streamlines }) {
  const suited = viewsOf(run);
  const wanted = name ?? ((arrows || streamlines) && !isLine(run) && "map");
  return suited.find((view) => view.name === wanted) ?? suited[0];
}

/** The mistake of a view that names a field or a value which a run does not have. @type {(run: Run, settings: Settings) => import("../library/failure.js").MallaError | undefined} */
export function misnamed(run, { field, vector, values }) {
  if (field === undefined && vector === undefined && values.length === 0) return undefined;
  const known = run.answer?.history?.names.join("\n") ?? "";
  try {
    guarded(() => wasm.check_view(JSON.stringify({ field, vector, values }), sourceOf(run), known));
  } catch (thrown) {
    return failureOf(thrown);
  }
}

/** The index of the frame nearest to a time. @type {(frames: Frame[], time?: number) => number} */
export function nearest(frames, time) {
  if (time === undefined) return frames.length - 1;
  const gaps = frames.map((frame) => Math.abs((frame.time ?? 0) - time));
  return gaps.indexOf(Math.min(...gaps));
}

/** The most bytes of frames from which a sheet over x and t is made, since the page waits while they are read. */
const SHEET_BYTES = 4 * 2 ** 20;

/**
 * The frames on either side of a time and, in 1D, the others that a view shows.
 * @type {(run: Run, view: View, time?: number) => Frame[]}
 */
export function framesFor(run, view, time = 0) {
  const { frames } = run.recording;
  const after = Math.max(
    0,
    frames.findIndex((frame) => (frame.time ?? 0) >= time),
  );
  const around = (/** @type {number} */ i) => i === after || (i === after - 1 && frames[after].time !== time);
  if (!isLine(run)) return frames.filter((_, i) => around(i));
  const stride = view.overTime ? Math.ceil((frames.length * frames[0].size) / SHEET_BYTES) : frames.length;
  // A map only marks the time, so it keeps its frames, and its sheet, while that is played.
  const needsTime = view.name !== "map" || frames[after].time === time;
  return frames.filter((_, i) => (around(i) && needsTime) || i % stride === 0 || i === frames.length - 1);
}

/**
 * The nonlinear iterations that led to a frame from the one before it.
 * @type {(figure: { run?: Run, frames: Frame[], index: number }) => import("../library/types.js").Iteration[]}
 */
export function iterationsBefore({ run, frames, index }) {
  const history = run?.answer?.result.history ?? [];
  if (frames.length < 2) return history;
  const [from, to] = [0, 1].map((i) => frames[Math.max(0, index - 1) + i].time ?? 0);
  const between = (/** @type {{ time?: number }} */ { time = 0 }) => time > from && time <= to;
  // Rejected steps and coarser meshes pass the same times, and come earlier.
  const upToLast = history.slice(0, history.findLastIndex(between) + 1);
  return upToLast.slice(upToLast.findLastIndex((one) => !between(one)) + 1);
}
