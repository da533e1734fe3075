// What the problem asks for, under the figure: each value as a formula, and its number to the digits that hold.

import { tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { coordinatesOf, unknownOf, variablesOf } from "../domain/names.js";
import { shown, trusted } from "../numbers.js";
import { entriesOf, get, put } from "../session/paths.js";
import { words } from "../words.js";
import { formula, keyName, written } from "./controls.js";
import { labelled, labelOf } from "./labels.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Measures, Problem, Report } from "../library/types.js"
 * @import { Form } from "./form.js"
 */

const VALUES = ["output", "values"];
const UNTIL = ["time", "until"];

/** The names that the page gives, in either language. @param {string} name */
const isUnnamed = (name) => /^(answer|respuesta)\d+$/.test(name);

/** Whether a problem asks for any number. @param {Problem | undefined} problem */
export const asks = (problem) => entriesOf(get(problem, VALUES)).length > 0 || get(problem, UNTIL) !== undefined;

/** The last result, unless it answered another question than the one now at a path. @type {(form: Form, path: string[]) => Report | undefined} */
function reportFor(form, path) {
  const { session, estimator } = form.page;
  return get(session.good?.problem, path) === form.get(path) ? estimator.reportOf(session.good) : undefined;
}

/** @type {(value: number | undefined, error: number | undefined) => string} */
function spoken(value, error) {
  if (value === undefined || !Number.isFinite(value)) return words.noValue;
  if (error === undefined) return shown(value);
  return error > 0 && Math.abs(value) <= error ? words.nearZero(shown(error, 1)) : trusted(value, error);
}

/**
 * @param {Form} form
 * @param {string[]} path
 * @param {(report: Report) => [number | undefined, number | undefined]} read The value and its estimated error.
 * @returns {Child}
 */
function number(form, path, read) {
  const { page } = form;
  const report = reportFor(form, path);
  if (!report)
    return h("span.number", {}, h("output", { "aria-live": "off" }, page.session.state === "solving" ? "…" : ""));
  const [value, error] = read(report);
  const warning = report.warnings.find(({ field }) => field === path.join("."));
  const isMissing = !Number.isFinite(value) || (path === UNTIL && warning?.code === "ignored");
  const isDoubtful = !isMissing && warning !== undefined;
  const margin = error === undefined ? undefined : `± ${shown(error, 1)}`;
  const unknown = page.estimator.pending ? words.estimating : words.notEstimated;
  const remark = isDoubtful ? words.doubtful : isMissing || margin ? "" : unknown;
  const text = path === UNTIL && isMissing ? words.notReached : spoken(value, error);
  return h(
    "span.number",
    { "data-doubtful": isDoubtful || isMissing, title: warning?.message ?? margin },
    h("output", { "aria-live": "off" }, text),
    remark !== "" && h("small", {}, remark),
  );
}

/** @type {(form: Form, mathml: string | undefined) => Child} */
const math = (form, mathml) => mathml && h("span.math", { markup: `<math>${labelled(form.problem, mathml)}</math>` });

/** What goes under a value: the flux that it is made of, its numbers at `output.times`, and a late doubt. @type {(form: Form, name: string) => Child} */
function details(form, name) {
  const { typeset } = form.page.session;
  const path = [...VALUES, name];
  const at = (/** @type {Measures} */ { time = 0, values, estimates }) =>
    h("span", {}, `t = ${shown(time)}: ${spoken(values?.[name], estimates?.[name])}`);
  const flux =
    typeset?.with_flux?.includes(path.join(".")) && h("span.flux", {}, words.fluxIs, " ", math(form, typeset.flux));
  const report = reportFor(form, path);
  const times = (report?.times ?? []).map(at);
  // The warnings of the first solve are listed with the others.
  const isLate = report !== form.page.session.good?.answer?.result;
  const warning =
    isLate && report?.warnings.find(({ field, code }) => field === path.join(".") && code === "tolerance");
  const parts = [flux, ...times, warning && h("span", {}, warning.message)];
  return parts.some(Boolean) && h("p.details", {}, parts);
}

/** Opens the study of a value over a slider: the one that is swept already, or was moved last. @type {(form: Form, name: string) => Child} */
function follower(form, name) {
  const sliders = entriesOf(form.get(["parameters"])).flatMap(([key, one]) =>
    get(one, ["min"]) === undefined ? [] : [key],
  );
  const parameter = [form.page.session.undo.source, form.get(["study", "parameter"]), ...sliders].find((one) =>
    sliders.includes(one),
  );
  if (parameter === undefined) return h("span.tool");
  const study = { kind: "sweep", parameter, output: `values.${name}` };
  const follow = () => form.change((problem) => put({ ...problem, study }, ["view", "name"], "study"));
  return tool("curve", words.follow(name, labelOf(form.problem, parameter)), follow);
}

/** The row after the last is blank, and becomes a value as it is typed in. @type {(form: Form, name: string, isLast: boolean) => Child} */
function editable(form, name, isLast) {
  const path = [...VALUES, name];
  const isThere = form.get(path) !== undefined;
  const u = unknownOf(form.problem);
  const side = form.page.session.sides[0] ?? "all";
  const flux = form.system ? `flux(${u}, ${side})` : `flux(${side})`;
  const examples = form.ordinary ? `2 ${u}` : `${flux}, mean(${u}), maximum(${u})`;
  const options = {
    hint: isThere ? undefined : words.askFor(examples),
    // The others would move up under the caret, and a name would be lost.
    needed: isThere && !(isLast && isUnnamed(name)),
    mathml: form.mathml(path),
  };
  const remove = () => form.put(path, undefined);
  return h(
    "div.answer",
    { "data-row": path.join(".") },
    isThere ? keyName(form, path, isUnnamed(name)) : h("span.lead", { "aria-hidden": true }, "+"),
    formula(form, path, isThere ? name : words.newAnswer, options),
    isThere && number(form, path, ({ values, estimates }) => [values?.[name], estimates?.[name]]),
    isThere && h("span.controls", {}, follower(form, name), tool("cross", words.partOf(name, words.remove), remove)),
    isThere && details(form, name),
    isThere && form.message(path),
  );
}

/** @type {(form: Form, name: string, path: string[], value: Child, more?: Child) => Child} */
const stated = (form, name, path, value, more) =>
  h(
    "div.answer",
    { "data-answer": path.join(".") },
    h("span.name", { "data-event": path === UNTIL }, name),
    h("span.asked", {}, path === UNTIL && `${words.when} `, math(form, form.mathml(path)) || written(form.get(path))),
    value,
    more,
  );

/** When and where the numbers hold, if the problem does not say. @param {Form} form */
function circumstances(form) {
  const { good } = form.page.session;
  const { drawn, time, values } = good?.answer?.result ?? {};
  if (!good || !values || Object.keys(values).length === 0) return [];
  const axes = coordinatesOf(good.problem);
  const part = drawn?.map(([from, to], axis) => `${shown(from, 3)} ≤ ${axes[axis]} ≤ ${shown(to, 3)}`);
  const isAtEnd = good.problem.time && time !== undefined && get(good.problem, UNTIL) === undefined;
  return [isAtEnd && words.valuesAt(shown(time)), part && words.takenOver(part.join(", "))].filter(Boolean);
}

/** @param {Form} form */
export function answers(form) {
  const { page, problem } = form;
  const { session } = page;
  const edits = page.ui === "full" && session.draft.problem !== undefined;
  if (!asks(problem) && (!edits || page.laboratory.name)) return false;
  const names = entriesOf(form.get(VALUES)).map(([name]) => name);
  let count = names.length + 1;
  while (names.includes(words.answer + count)) count++;
  const value = (/** @type {string} */ name) => {
    const path = [...VALUES, name];
    const found = number(form, path, ({ values, estimates }) => [values?.[name], estimates?.[name]]);
    return stated(form, isUnnamed(name) ? "" : name, path, found, details(form, name));
  };
  const event = form.get(UNTIL) !== undefined && number(form, UNTIL, ({ time, estimates }) => [time, estimates?.time]);
  const isOld = Boolean(session.state === "failed" || session.waiting || page.isWaiting());
  const notes = asks(problem) && session.good ? (isOld ? [words.earlierNumbers] : circumstances(form)) : [];
  return h(
    "div.answers",
    {
      role: "group",
      "aria-label": words.answers,
      "data-old": isOld,
      "data-edits": edits,
      tabindex: edits ? undefined : 0,
    },
    h("p.heading", {}, edits && h("strong", {}, words.answers), notes.join(" ")),
    h(
      "div.list",
      {},
      event && stated(form, variablesOf(form.problem).time, UNTIL, event),
      edits
        ? [...names, words.answer + count].map((name, i) => editable(form, name, i === names.length - 1))
        : names.map(value),
    ),
  );
}
