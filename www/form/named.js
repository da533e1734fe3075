// What a problem names itself: parameters with their sliders, definitions, fields and files.

import { adder, range, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { freeName, unknownOf } from "../domain/names.js";
import { decimalsFor, rounded, shown } from "../numbers.js";
import { entriesOf, get, isTable, put } from "../session/paths.js";
import { words } from "../words.js";
import { choice, formula, keyName } from "./controls.js";
import { chooser, withoutFile } from "./files.js";
import { labelOf } from "./labels.js";
import { takeTable } from "./tables.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Form } from "./form.js"
 */

/**
 * A parameter's numbers: as written or, where they are formulas, as the last solve evaluated them.
 * @param {Form} form
 * @param {string} name
 */
function boundsOf(form, name) {
  const written = form.get(["parameters", name]);
  const evaluated = form.page.session.good?.answer?.result.parameters.find((one) => one.name === name);
  const [value, min, max, step] = ["value", "min", "max", "step"].map((key) => {
    const given = get(written, [key]);
    return given === undefined ? Number.NaN : Number.isFinite(Number(given)) ? Number(given) : get(evaluated, [key]);
  });
  const log = get(written, ["scale"]) === "log";
  return min < max && (min > 0 || !log) ? { value: value ?? min, min, max, step, log } : undefined;
}

/** @type {(form: Form, name: string) => Child} */
function slider(form, name) {
  const bounds = boundsOf(form, name);
  if (!bounds) return false;
  const { value, min, max, step, log } = bounds;
  const place = log ? Math.log10 : Number;
  /** The shortest number that is as good as the thumb's place. @param {number} at */
  function valueAt(at) {
    const exact = log ? 10 ** at : at;
    if (step > 0) return rounded(min + Math.round((exact - min) / step) * step, 12);
    if (log) return rounded(exact, Math.min(15, Math.max(3, 1 + decimalsFor(Math.log(max / min), 100))));
    return Number(exact.toFixed(decimalsFor(max - min, 100)));
  }
  /** @param {{ target: HTMLInputElement }} event */
  function oninput({ target }) {
    const moved = Math.max(min, Math.min(max, valueAt(target.valueAsNumber)));
    form.change((problem) => put(problem, ["parameters", name, "value"], moved), { source: name, sliding: true });
  }
  const labels = { "aria-label": words.sliderOf(labelOf(form.problem, name)), "aria-valuetext": shown(value) };
  const steps = step > 0 && !log ? { step } : {};
  const onchange = () => form.page.settle();
  return range({ min: place(min), max: place(max), value: place(value), ...steps, ...labels, oninput, onchange });
}

/** The sliders alone, for an embed. @param {Form} form */
export function sliders(form) {
  return entriesOf(form.get(["parameters"])).map(([name]) => {
    const bounds = boundsOf(form, name);
    const value = bounds && h("output", {}, shown(bounds.value));
    return (
      bounds &&
      h("div.slider", { key: name }, h("span.name", {}, labelOf(form.problem, name)), slider(form, name), value)
    );
  });
}

/** @type {(form: Form, name: string, written: unknown) => Child} */
function parameter(form, name, written) {
  const path = ["parameters", name];
  const valuePath = isTable(written) ? [...path, "value"] : path;
  const key = path.join(".");
  const open = form.page.isOpen(key) || (form.blames(path) && !form.blames(valuePath));
  const table = isTable(written) ? written : { value: written };
  const label = labelOf(form.problem, name);
  const ends = ["min", "max", "step"].map((part) => {
    /** @type {(value: unknown) => [string[], unknown]} */
    const store = (value) => [path, put(table, [part], value)];
    return [part, formula(form, [...path, part], words.partOf(label, words.slider[part]), { store })];
  });
  const scale = choice(
    form,
    [...path, "scale"],
    words.partOf(label, words.slider.scale),
    ["log"],
    words.choices.linear,
  );
  const settings = [...ends, ...(isTable(written) ? [["scale", scale]] : [])].map(([part, control]) =>
    h("div.setting", {}, h("span", {}, words.slider[String(part)]), control),
  );
  const main = [
    slider(form, name),
    formula(form, valuePath, label, { needed: true }),
    tool("settings", words.settingsOf(label), () => form.page.toggle(key), { "aria-expanded": open }),
  ];
  const remove = tool("cross", words.partOf(label, words.remove), () => form.put(path, undefined));
  const more = open && h("div.controls", {}, h("div.settings", {}, settings), remove);
  const note = form.page.session.typeset?.unused?.includes(name) && h("p.hint.unused", {}, words.unused(label));
  return form.row(path, keyName(form, path), h("div.stack", {}, h("div.controls", {}, main), more, note));
}

/** @param {Form} form */
export function parameters(form) {
  const rows = entriesOf(form.get(["parameters"])).map(([name, written]) => parameter(form, name, written));
  return [rows, adder(words.addSlider, () => form.addSlider(freeName(form.problem, "k")))];
}

/** The rows of a table of named formulas. @type {(form: Form, table: string[]) => Child} */
function formulas(form, table) {
  return entriesOf(form.get(table)).map(([name]) => {
    const path = [...table, name];
    const label = labelOf(form.problem, name);
    const remove = tool("cross", words.partOf(label, words.remove), () => form.put(path, undefined));
    const control = formula(form, path, label, { needed: true, mathml: form.mathml(path) });
    return form.row(path, keyName(form, path), control, remove);
  });
}

/** @param {Form} form */
export function definitions(form) {
  const add = () => form.put(["definitions", freeName(form.problem, "g")], form.coordinates[0]);
  const [input, { props }] = chooser(form.page, "file.table", words.addTable, (file) => takeTable(form.page, file));
  const adders = h(
    "div.controls.adders",
    {},
    adder(words.addDefinition, add),
    input,
    adder(words.addTable, props.onclick),
  );
  return [formulas(form, ["definitions"]), adders];
}

/** Formulas of the solution, to be drawn and exported. @param {Form} form */
export function fields(form) {
  const add = () => form.put(["output", "fields", freeName(form.problem, "q")], `-grad(${unknownOf(form.problem)})`);
  return [formulas(form, ["output", "fields"]), adder(words.addField, add)];
}

/** @param {Form} form */
export function files(form) {
  const others = entriesOf(form.get(["files"])).filter(([name]) => name !== form.get(["domain", "mesh"]));
  return others.map(([name]) => {
    const remove = () => form.change((problem) => withoutFile(problem, name));
    return form.row(
      ["files", name],
      words.file,
      h("span.file", {}, name),
      tool("cross", words.partOf(name, words.remove), remove),
    );
  });
}
