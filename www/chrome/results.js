// The result in numbers, and the history of the nonlinear iteration.

import { h } from "../dom.js";
import { coordinatesOf, unknownOf } from "../domain/names.js";
import { iterationsBefore } from "../figure/views.js";
import { shown } from "../numbers.js";
import { get, listOf } from "../session/paths.js";
import { words } from "../words.js";

/** @import { Child } from "../dom.js" */

/** @type {(caption: string, rows: string[][], heads?: string[]) => Child} */
export function table(caption, rows, heads) {
  const head =
    heads &&
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        heads.map((text) => h("th", { scope: "col" }, text)),
      ),
    );
  const body = rows.map(([name, ...cells]) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      cells.map((text) => h("td", {}, text)),
    ),
  );
  return rows.length > 0 && h("table", {}, caption !== "" && h("caption", {}, caption), head, h("tbody", {}, body));
}

/** @type {(source: object, keys: string[], digits: number) => string[][]} */
const rowsOf = (source, keys, digits) =>
  keys.flatMap((key) =>
    typeof get(source, [key]) === "number" ? [[words.figures[key], shown(get(source, [key]), digits)]] : [],
  );

/** @param {import("../figure/figure.js").Figure} figure */
export function results(figure) {
  const { run, isOld } = figure;
  if (!run?.answer) return false;
  const { result } = run.answer;
  const [u, axes] = [unknownOf(run.problem), coordinatesOf(run.problem)];
  const places = listOf(get(run.problem, ["output", "points"]));
  const end = { ...result, time: run.recording.frames.at(-1)?.time };
  const moments = [end, ...result.times].map((moment) => {
    const points = moment.points.map((value, i) => [`${u}(${listOf(places[i]).join(", ")})`, shown(value, 8)]);
    const figures = rowsOf(moment, ["min", "max", "integral", "energy"], 8);
    const errors = rowsOf(moment.errors ?? {}, ["l2", "relative", "h1", "max", "nodal", "max21", "rms21"], 3);
    const at = (/** @type {string} */ what) => (moment.time === undefined ? what : words.at(what, shown(moment.time)));
    return [
      table(at(words.solution), [...points, ...figures]),
      table(at(words.errors), [...rowsOf(moment, ["estimate"], 2), ...errors]),
    ];
  });
  const fields = Object.entries(result.fields).map(
    ([name, field]) => name !== u && table(name, rowsOf(field, ["min", "max", "integral"], 8)),
  );
  const part = result.drawn?.map((ends, axis) => ends.map((end) => shown(end, 3)).join(` ≤ ${axes[axis]} ≤ `));
  const columns = /** @type {const} */ (["update", "residual", "damping"]);
  const history = iterationsBefore(figure).map((one, i) => [
    String(i + 1),
    ...columns.map((key) => shown(one[key], 3)),
  ]);
  const heads = ["#", ...columns.map((key) => words.figures[key])];
  return h(
    "div.results",
    { tabindex: 0, role: "group", "aria-label": words.numbers, "data-old": isOld },
    isOld && h("p.hint", {}, words.earlierNumbers),
    part && h("p.hint", {}, words.takenOver(part.join(", "))),
    result.eigenvalues && h("p.hint", {}, words.ofMode(figure.spectrum.principal)),
    table(words.eigenvalues, figure.spectrum.listed),
    moments,
    table(words.stability, rowsOf(result.stability ?? {}, ["courant", "diffusion", "step"], 6)),
    fields,
    table(words.history, history, heads),
  );
}
