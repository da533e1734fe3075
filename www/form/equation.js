// The equations, a line each, and a click away a single one's coefficients. Editing either makes it the problem's own.

import { action, adder, icon, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { COEFFICIENTS, linesOf, withLines } from "../domain/equation.js";
import { variablesOf } from "../domain/names.js";
import { evolving } from "../domain/time.js";
import { wholesOf } from "../domain/unknowns.js";
import { words } from "../words.js";
import { formula } from "./controls.js";
import { commit } from "./edits.js";
import { eigenChoice } from "./eigen.js";

/**
 * @import { Problem } from "../library/types.js"
 * @import { Form } from "./form.js"
 */

const PATH = ["equation", "text"];
const RATE = /_\{?t|ₜ|[d∂]\s*t\b|partial\s+t/u;

/**
 * For each problem that typing has led to, the one that it began with. Half an equation may have another unknown than
 * the whole, so the other formulas follow from that one, and not from keystroke to keystroke.
 * @type {WeakMap<Problem, Problem>}
 */
const origins = new WeakMap();

/** A blank line after the last is not in the problem until something is typed in it. */
const BLANK = "equation.blank";

/** @type {(form: Form, change: (lines: string[]) => string[], how?: import("./edits.js").Edit) => void} */
function retype({ page, present }, change, how) {
  const origin = origins.get(present) ?? present;
  commit(page, origin, withLines(origin, change(linesOf(present))), how);
  origins.set(page.session.draft.problem ?? {}, origin);
}

/** @type {(form: Form, index: number) => void} */
function focusLine({ page }, index) {
  page.flush();
  const field = page.root.querySelectorAll(".written textarea")[index];
  if (!(field instanceof HTMLTextAreaElement)) return;
  field.focus();
  field.setSelectionRange(field.value.length, field.value.length);
}

/** @param {Form} form */
function addLine(form) {
  const lines = linesOf(form.present);
  const empty = lines.findIndex((text) => text.trim() === "");
  form.page.toggle(BLANK, empty < 0);
  focusLine(form, empty < 0 ? lines.length : empty);
}

/** @type {(form: Form, index: number) => void} */
function removeLine(form, index) {
  if (index < linesOf(form.present).length) retype(form, (lines) => lines.toSpliced(index, 1));
  else form.page.toggle(BLANK, false);
  focusLine(form, Math.max(0, index - 1));
}

/** @type {(form: Form, text: string, index: number, all: string[]) => import("../dom.js").Child} */
function line(form, text, index, all) {
  const path = index > 0 || Array.isArray(form.get(PATH)) ? [...PATH, index] : PATH;
  const several = all.length > 1;
  const label = several ? words.equationNumber(index + 1) : words.sections.equation;
  const control = formula(form, path, label, {
    hint: index > 0 ? words.anotherEquation : "-laplacian(u) = 1",
    needed: true,
    value: text,
    edit(typed, how) {
      if (index === linesOf(form.present).length) form.page.toggle(BLANK, false);
      retype(form, (lines) => lines.toSpliced(index, 1, String(typed)), how);
    },
    onkeydown(event) {
      const removes = event.key === "Backspace" && several && event.target.value === "" && !event.repeat;
      if (event.isComposing || (event.key !== "Enter" && !removes)) return;
      event.preventDefault();
      if (removes) removeLine(form, index);
      else if (index + 1 < all.length) focusLine(form, index + 1);
      else addLine(form);
    },
  });
  const remove = several && tool("cross", words.partOf(label, words.remove), () => removeLine(form, index));
  const own = path !== PATH;
  return [h("div.controls", { "data-row": own && path.join(".") }, control, remove), own && form.message(path)];
}

/** @param {Form} form */
export function equationText(form) {
  const lines = [...linesOf(form.problem), ...(form.page.isOpen(BLANK) ? [""] : [])];
  const lacksTime = form.blames(PATH) && !form.get(["time"]) && lines.some((text) => RATE.test(text));
  const addTime = () => {
    form.change((problem) => evolving(problem, form.page.session.draft.evolving));
    form.page.toggle("time", true);
  };
  return h(
    "div.stack.written",
    { "data-row": PATH.join(".") },
    lines.map((text, index) => line(form, text, index, lines)),
    form.message(PATH),
    eigenChoice(form),
    form.lacksEquation && action(words.offerEquation, () => addLine(form)),
    lacksTime && action(words.letEvolve, addTime),
  );
}

/** The unknowns that were found, as functions of the variables. @param {Form} form */
function found(form) {
  const { time, vectors = [] } = variablesOf(form.problem);
  const variables = [...(form.ordinary ? [] : form.coordinates), ...(form.get(["time"]) ? [time] : [])];
  const names = wholesOf(form.problem).map((name) => (vectors.includes(name) ? words.asVector(name) : name));
  const list = names.map((name) => `${name}(${variables.join(", ")})`).join(", ");
  return h("span.hint.unknown", {}, names.length > 1 ? words.solvesForAll(list) : words.solvesFor(list));
}

/** A system or a wave has none, unless the document gives one. @param {Form} form */
const hasCoefficients = (form) =>
  (!form.system && form.kind !== "wave") || COEFFICIENTS.some((key) => form.get(["equation", key]) !== undefined);

/** @param {Form} form */
const isOpen = (form) =>
  hasCoefficients(form) &&
  (form.page.isOpen("coefficients") || COEFFICIENTS.some((key) => form.blames(["equation", key])));

/** @param {Form} form */
export function coefficientSwitch(form) {
  const open = isOpen(form);
  // Once a mistake has opened them they stay, or they would vanish as it is mended.
  if (open) form.page.keepOpen("coefficients");
  const onclick = () => form.page.toggle("coefficients");
  const props = { type: "button", "aria-expanded": open, onclick };
  return [
    h(
      "div.controls.ends",
      {},
      hasCoefficients(form) && h("button.adder.disclosure", props, icon("down"), words.coefficients),
      adder(words.addEquation, () => addLine(form)),
      found(form),
    ),
    open && !form.byCoefficients && h("p.hint", {}, words.noCoefficients),
  ];
}

/** The form through which a coefficient is edited, while those are shown. @param {Form} form */
export const ofCoefficients = (form) => (isOpen(form) ? form.byCoefficients : undefined);
