// A figure in words, for those who do not see it.

import { aboutInside } from "../laboratory/inside.js";
import { Solution } from "../library/solution.js";
import { shown } from "../numbers.js";
import { words } from "../words.js";
import { coordinatesOf, isOrdinary, lettered, namesOf, pointOf } from "./names.js";
import { hasModes, iterationsBefore } from "./views.js";

/**
 * @import { Frame } from "../session/recording.js"
 * @typedef {{ bounds: number[][], least: number[], greatest: number[], samples: number[][] }} Landmarks
 */

/** Looking through more nodes than these would hold up the page. */
const MOST_NODES = 20_000;

/** @type {WeakMap<Frame, Landmarks>} */
const found = new WeakMap();

/** The extent of the domain, the nodes at which u is extreme and, on an interval, u at even steps. @param {Frame} frame */
function landmarksOf({ bytes, dimension }) {
  const solution = new Solution(bytes);
  const [{ nodes }, values] = [solution.mesh(), solution.values()];
  /** @type {(measure: (i: number) => number) => number[]} */
  const lowest = (measure) => nodes[nodes.reduce((best, _, i) => (measure(i) < measure(best) ? i : best), 0)];
  const bounds = nodes[0].map((_, axis) => [1, -1].map((sign) => lowest((i) => sign * nodes[i][axis])[axis]));
  const places = dimension === 1 ? [0, 1, 2, 3, 4].map((i) => [((4 - i) * bounds[0][0] + i * bounds[0][1]) / 4]) : [];
  const samples = solution.at(places).map((u, i) => [places[i][0], u]);
  return { bounds, least: lowest((i) => values[i]), greatest: lowest((i) => -values[i]), samples };
}

/** @type {(run: import("../session/solver.js").Run, frame: Frame, resting: boolean) => (string | false)[]} */
function shapeOf(run, frame, resting) {
  const [unknown, ...axes] = [namesOf(run).unknowns[0], ...namesOf(run).axes].map(lettered);
  const affordable = resting && frame.cells * frame.degree ** frame.dimension <= MOST_NODES;
  if (affordable && !found.has(frame)) found.set(frame, landmarksOf(frame));
  const [min, max] = (frame.range ?? [0, 0]).map((end) => shown(end));
  const marks = found.get(frame);
  if (!marks) return [words.runsFrom(unknown, min, max)];
  /** Rounding errors would be read out as numbers. @type {(value: number, span: number[]) => string} */
  const tidy = (value, [low, high]) => shown(Math.abs(value) < 1e-12 * (high - low) ? 0 : value);
  const place = (/** @type {number[]} */ point) =>
    pointOf(run, point)
      .map((at, axis) => `${coordinatesOf(run)[axis]} = ${tidy(at, marks.bounds[axis])}`)
      .join(", ");
  const samples = marks.samples.map(
    ([x, u]) => `${unknown}(${tidy(x, marks.bounds[0])}) = ${tidy(u, frame.range ?? [0, 0])}`,
  );
  return [
    ...marks.bounds.map((span, axis) => words.runsFrom(axes[axis], tidy(span[0], span), tidy(span[1], span))),
    ...axes.map((axis, i) => namesOf(run).cut[i].includes(true) && words.goesOn(axis)),
    words.extremesOf(unknown, min, place(marks.least), max, place(marks.greatest)),
    samples.length > 0 && `${samples.join("; ")}.`,
  ];
}

/**
 * @param {import("./figure.js").Figure} figure
 * @param {boolean} resting Whether there is time to look through the solution.
 */
export function summary(figure, resting) {
  const { run, view, frames, index, steps, page } = figure;
  if (!run || !view) return "";
  const { name, found } = page.laboratory;
  if (name === "study") return words.aboutStudy;
  if (name === "inside") return found?.facts ? `${aboutInside(page, found.facts)} ${words.keysToPick}` : "";
  const frame = steps.shown ?? frames[index];
  const errors = frame === frames.at(-1) ? run.answer?.result.errors : undefined;
  const history = view.name === "iterations" ? iterationsBefore(figure) : [];
  const sentences = [
    figure.isOld && words.lastGood,
    frame.time !== undefined && `t = ${shown(frame.time)}.`,
    ...(isOrdinary(run) || hasModes(run) ? [] : shapeOf(run, frame, resting)),
    ...(figure.canvas.drawn.about ?? []),
    view.name === "mesh" && words.meshOf(frame.cells, frame.degree),
    view.name === "error" && errors && words.errorsOf(shown(errors.max, 2), shown(errors.l2, 2)),
    history.length > 0 &&
      words.updates(history.length, ...[history[0], history[history.length - 1]].map(({ update }) => shown(update, 2))),
    view.picks ? words.keysToChoose : words.keysHelp,
  ];
  return sentences.filter(Boolean).join(" ");
}
