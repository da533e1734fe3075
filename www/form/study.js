// The section of the study, which is there while its view is open.

import { adder, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { schemesOf } from "../domain/methods.js";
import { kindOf, OF_MATRIX } from "../laboratory/study.js";
import { entriesOf, isTable, listOf, put, set, without } from "../session/paths.js";
import { words } from "../words.js";
import { checkbox, formula, menu, nameOf, written } from "./controls.js";
import { treatmentsOf, VARIANTS } from "./method.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Study } from "../library/types.js"
 * @import { Form } from "./form.js"
 * @import { Section, Widget } from "./schema.js"
 * @typedef {Record<string, any>} Entry
 * @typedef {{ value?: string | null, variables?: { axes: string[], polar: boolean } }} Names The user's names in a study.
 */

const MOST_METHODS = 9;

/** @type {(...kinds: string[]) => (form: Form) => boolean} */
const is =
  (...kinds) =>
  (form) =>
    kinds.includes(kindOf(form));

/** @type {(form: Form) => (Study & Names) | undefined} */
const studied = (form) => form.page.laboratory.found?.study;

const OUTPUTS = ["max", "min", "point", "integral", "energy", "error"];
const NORMS = ["l2", "h1", "max", "nodal"];

/** A value goes by this and its name, which no word of the format can hide. */
const VALUE = "values.";

/** The problem's values, then the time of its event or its eigenvalues. @type {(form: Form) => string[]} */
function valuesOf(form) {
  const names = entriesOf(form.get(["output", "values"])).map(([name]) => name);
  const event = form.get(["time", "until"]) === undefined ? [] : ["time"];
  return [...new Set([...names, ...event, ...(studied(form)?.eigenvalues ?? [])])].map((name) => VALUE + name);
}

/** @type {(choice: string, otherwise: (word: string) => string) => string} */
const called = (choice, otherwise) => (choice.startsWith(VALUE) ? choice.slice(VALUE.length) : otherwise(choice));

/** @type {Widget} */
function output(form, path, label) {
  const [values, given, study] = [valuesOf(form), written(form.get(path)), studied(form)];
  const isBare = !OUTPUTS.includes(given.toLowerCase()) && values.includes(VALUE + given);
  const used = study?.value ?? (study?.output && nameOf(study.output));
  const props = { name: path.join("."), "aria-label": label, "aria-invalid": form.blames(path) };
  const choose = (/** @type {string} */ one) => form.put(path, one || undefined);
  const absent = used && !given ? words.byDefault(used) : words.automatic;
  return menu(props, isBare ? VALUE + given : given, [...values, ...OUTPUTS], choose, absent, (one) =>
    called(one, nameOf),
  );
}

/** @type {Widget} */
function norms(form, path) {
  /** @type {{ norms: string[], values?: string[] } | undefined} */
  const shown = form.page.laboratory.tables?.shown;
  const chosen = shown ? [...shown.norms, ...(shown.values ?? []).map((name) => VALUE + name)] : listOf(form.get(path));
  const all = [...new Set([...NORMS, ...(is("sweep")(form) ? [] : valuesOf(form)), ...chosen])];
  return all.map((norm) => {
    /** @param {boolean} on */
    const toggle = (on) => {
      const wanted = all.filter((one) => (one === norm ? on : chosen.includes(one)));
      form.put(path, wanted.length > 0 ? wanted : undefined);
    };
    const name = called(written(norm), (word) => words.norms[word] ?? word);
    return h("label.check", {}, checkbox({}, chosen.includes(norm), toggle), name);
  });
}

/** The methods as they are written or, until one is changed, as Malla suggested them. @type {(form: Form) => Entry[]} */
function methodsIn(form) {
  const suggested = studied(form)?.kind === "compare" ? studied(form)?.series.map(({ entry }) => entry) : [];
  return listOf(form.get(["study", "methods"]) ?? suggested).map((entry) => (isTable(entry) ? entry : {}));
}

/** @type {(form: Form, all: Entry[], index: number) => Child} */
function method(form, all, index) {
  const [entry, path] = [all[index], ["study", "methods", index]];
  const label = (/** @type {string} */ key) => words.partOf(words.methodNumber(index + 1), words.keys[key][0]);
  // A label would go on naming what the method was.
  const changed = (/** @type {Entry} */ next) => set(all, [index], put(next, ["label"], undefined));
  /** @type {(key: string, choices: string[], kept?: Entry) => Child} */
  const pick = (key, choices, kept = entry) => {
    const choose = (/** @type {string} */ one) =>
      form.put(path.slice(0, 2), changed(put(kept, [key], one || undefined)));
    const props = {
      name: [...path, key].join("."),
      "aria-label": label(`${key === "scheme" ? "time" : "method"}.${key}`),
    };
    return menu(props, written(entry[key]), choices, choose, words.asProblem);
  };
  /** @type {(key: string, table: string, hint: string) => Child} */
  const number = (key, table, hint) => {
    /** @type {(value: unknown) => [import("../session/paths.js").Path, unknown]} */
    const store = (value) => [path.slice(0, 2), changed(put(entry, [key], value))];
    return formula(form, [...path, key], label(`${table}.${key}`), { hint, value: entry[key] ?? "", store });
  };
  const name = entry.name ?? form.page.session.good?.answer?.result.method.name;
  const inSpace = [
    pick("name", form.methods, {}),
    name === "fem" && !form.system && pick("treatment", treatmentsOf(form.problem)),
    name === "optimal" && pick("variant", VARIANTS, put(entry, ["degree"], undefined)),
    name === "differences" && pick("convection", ["central", "upwind"]),
    name !== "differences" &&
      studied(form)?.vary !== "degree" &&
      number("degree", "method", words.keys["method.degree"][0]),
  ];
  const inTime = [
    pick("scheme", schemesOf(form.problem, form.kind), {}),
    entry.scheme === "theta" && number("theta", "time", "θ"),
  ];
  const remove = () => form.put(path.slice(0, 2), all.length > 1 ? all.toSpliced(index, 1) : undefined);
  return h(
    "div.controls.method",
    {},
    studied(form)?.vary === "step" || entry.scheme ? inTime : inSpace,
    tool("cross", words.partOf(words.methodNumber(index + 1), words.remove), remove),
  );
}

/** @param {Form} form */
function methods(form) {
  if (!is("compare")(form)) return false;
  const [all, path] = [methodsIn(form), ["study", "methods"]];
  const add = () => form.put(path, [...all, put(all.at(-1) ?? {}, ["label"], undefined)]);
  return h(
    "div.stack",
    { "data-row": path.join(".") },
    all.map((_, index) => method(form, all, index)),
    form.message(path),
    all.length < MOST_METHODS && adder(words.addMethod, add),
  );
}

/** @type {Widget} */
function point(form, path, label) {
  const [given, used] = [listOf(form.get(path)), studied(form)?.at ?? []];
  const { polar, axes: names } = studied(form)?.variables ?? { polar: false, axes: ["x", "y"] };
  return (polar ? ["r", "θ"] : names).slice(0, form.plane ? 2 : 1).map((axis, i, axes) => {
    /** @type {(value: unknown) => [string[], unknown]} */
    const store = (value) => [path, axes.map((_, j) => (j === i ? value : (given[j] ?? used[j])) ?? "")];
    return formula(form, [...path, i], words.partOf(label, axis), { hint: written(used[i]), store });
  });
}

/** @param {Form} form */
const hasErrors = (form) =>
  is("sweep")(form) ? studied(form)?.output === "error" : !OF_MATRIX.includes(form.get(["study", "show"]));

/** @type {Section["rows"]} */
export const STUDY = [
  methods,
  { key: "study.norms", widget: norms, only: hasErrors },
  { key: "study.levels", only: is("refine", "compare") },
  {
    key: "study.parameter",
    choices: (form) => entriesOf(form.get(["parameters"])).map(([name]) => name),
    adopt: (problem, name) => put(without(problem, "study", ["from", "to"]), ["study", "parameter"], name),
    only: is("sweep"),
  },
  { key: "study.from", only: is("sweep") },
  { key: "study.to", only: is("sweep") },
  { key: "study.points", only: is("sweep") },
  { key: "study.output", widget: output, only: is("sweep") },
  { key: "study.at", widget: point, only: is("sweep"), when: (form) => studied(form)?.output === "point" },
];
