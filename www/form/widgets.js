// Controls for the keys whose value is more than one formula.

import { adder, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { axesOf } from "../domain/axes.js";
import { variablesOf } from "../domain/names.js";
import { middleOf } from "../domain/survey.js";
import { evolving, steady } from "../domain/time.js";
import { get, listOf } from "../session/paths.js";
import { words } from "../words.js";
import { checkbox, formula, written } from "./controls.js";
import { carryGrid, chooser } from "./files.js";
import { sideLabel } from "./labels.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Path } from "../session/paths.js"
 * @import { Form } from "./form.js"
 * @import { Widget } from "./schema.js"
 */

const AXES = ["x", "y"];

/**
 * Two formulas that are kept as a list, which goes when both are empty.
 * @param {Form} form
 * @param {Path} path
 * @param {string[]} labels
 * @param {{ hints?: string[], blank?: unknown }} options `blank` stands for an empty one.
 */
function two(form, path, labels, { hints = [], blank = "" }) {
  const values = listOf(form.get(path));
  return labels.map((label, i) => {
    /** @type {(typed: unknown) => [Path, unknown]} */
    const store = (typed) => {
      // A typed 0 is kept as text, or it would vanish on the way to 0.5.
      const own = typed === blank ? String(typed) : typed;
      const both = [0, 1].map((j) => (j === i ? own : values[j]) ?? blank);
      return [path, both.every((one) => one === blank) && path[0] !== "domain" ? undefined : both];
    };
    const value = values[i] === blank ? "" : (values[i] ?? "");
    return formula(form, [...path, i], label, { hint: hints[i], value, store });
  });
}

/** A range. @type {(form: Form, path: Path, label: string) => Child} */
export function pair(form, path, label) {
  const labels = [words.slider.min, words.slider.max].map((end) => words.partOf(label, end));
  const [low, high] = two(form, path, labels, { hints: path[0] === "view" ? [words.automatic, words.automatic] : [] });
  return [low, h("span.between", {}, words.to), high];
}

/** @type {Widget} */
export function diffusion(form, path, label) {
  const a = form.get(path);
  if (!Array.isArray(a)) {
    const diagonal = () =>
      form.put(path, [
        [a ?? 1, 0],
        [0, a ?? 1],
      ]);
    return [formula(form, path, label, { hint: "1" }), form.plane && tool("tensor", words.tensor, diagonal)];
  }
  const entries = AXES.map((row, i) =>
    AXES.map((column, j) => formula(form, [...path, i, j], words.partOf(label, row + column), { needed: true })),
  );
  const scalar = () => form.put(path, get(a, [0, 0]));
  return [h("div.matrix", {}, entries), tool("tensor", words.scalar, scalar, { "aria-pressed": true })];
}

/** @type {Widget} */
export function convection(form, path, label) {
  const b = form.get(path);
  if (!Array.isArray(b) && (b !== undefined || !form.plane)) return formula(form, path, label, { hint: "0" });
  const labels = variablesOf(form.problem).axes.map((axis) => words.partOf(label, axis));
  return two(form, path, labels, { hints: ["0", "0"], blank: 0 });
}

/** One count serves both axes until the second is typed. @type {Widget} */
export function cells(form, path, label) {
  const value = form.get(path);
  const used = [form.page.session.good?.answer?.result.method.cells ?? words.automatic].flat().map(written);
  if (!form.plane) return formula(form, path, label, { hint: used[0] });
  const [nx, ny] = Array.isArray(value) ? value : [value];
  /** @type {(nx: unknown, ny: unknown) => [string[], unknown]} */
  const counts = (nx, ny) => [path, ny === undefined ? nx : [nx ?? "", ny]];
  const [alongX, alongY] = variablesOf(form.problem).axes.map((axis) => words.partOf(label, axis));
  const first = Array.isArray(value) ? [...path, 0] : path;
  return [
    formula(form, first, alongX, { hint: used[0], value: nx ?? "", store: (n) => counts(n, ny) }),
    h("span.between", {}, "×"),
    formula(form, [...path, 1], alongY, { hint: written(nx ?? used.at(-1)), store: (n) => counts(nx ?? n, n) }),
  ];
}

/** @type {Widget} */
export function evolves(form, path, label) {
  // By its coefficients, an equation gains and loses its u_t.
  const toggle = (/** @type {boolean} */ on) =>
    (form.byCoefficients ?? form).change((all) => (on ? evolving(all, form.page.session.draft.evolving) : steady(all)));
  return checkbox({ "aria-label": label }, form.get(path) !== undefined, toggle);
}

/** @type {Widget} */
export function sideSet(form, path) {
  const chosen = listOf(form.get(path) ?? get(form.page.session.good?.answer?.result, path));
  return [...new Set([...form.page.session.sides, ...chosen])].map((side) => {
    /** @param {boolean} on */
    const toggle = (on) => {
      const sides = on ? [...chosen, side] : chosen.filter((other) => other !== side);
      form.put(path, sides.length > 0 ? sides : undefined);
    };
    return h("label.check", {}, checkbox({}, chosen.includes(side), toggle), sideLabel(written(side)));
  });
}

/** @type {Widget} */
export function gridFile(form, path, label) {
  const choose = words.partOf(label, words.chooseFile);
  return [
    formula(form, path, label, { hint: words.keys[path.join(".")][1] }),
    chooser(form.page, `file.${path[2]}`, choose, (file) => carryGrid(form.page, file, path[2])),
  ];
}

/** @type {(form: Form, path: string[], add: string, fresh: unknown, entry: (i: number) => Child) => Child} */
function list(form, path, add, fresh, entry) {
  const all = listOf(form.get(path));
  const remove = (/** @type {number} */ i) => tool("cross", words.remove, () => form.put([...path, i], undefined));
  const lines = all.map((_, i) => h("div.controls", {}, entry(i), remove(i)));
  return h(
    "div.stack",
    {},
    lines,
    adder(add, () => form.put(path, [...all, fresh])),
  );
}

/** @type {Widget} */
export function points(form, path) {
  const { coordinates: axes, problem } = form;
  const middle = axes.map((_, i) => middleOf(problem, form.get(["domain", axesOf(problem.domain)[i]])));
  return list(form, path, words.addPoint, middle, (i) =>
    axes.map((axis, j) =>
      formula(form, [...path, i, j], words.partOf(`${words.addPoint} ${i + 1}`, axis), { needed: true }),
    ),
  );
}

/** @type {Widget} */
export function times(form, path, label) {
  return list(form, path, words.addTime, form.get(["time", "end"]) ?? 1, (i) =>
    formula(form, [...path, i], words.partOf(label, i + 1), { needed: true }),
  );
}
