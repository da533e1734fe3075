// The equation: as it is written and, a click away, by its coefficients. Editing either makes it the problem's own.

import { action, icon } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { COEFFICIENTS, textOf, withText } from "../domain/equation.js";
import { unknownOf, variablesOf } from "../domain/names.js";
import { evolving } from "../domain/time.js";
import { words } from "../words.js";
import { formula } from "./controls.js";
import { commit } from "./edits.js";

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

/** @type {(form: Form, text: unknown, how: import("./edits.js").Edit) => void} */
function retype({ page, present }, text, how) {
  const origin = origins.get(present) ?? present;
  commit(page, origin, withText(origin, String(text)), how);
  origins.set(page.session.draft.problem ?? {}, origin);
}

/** @param {Form} form */
export function equationText(form) {
  const value = form.get(PATH) ?? textOf(form.problem);
  const control = formula(form, PATH, words.sections.equation, {
    hint: "-laplacian(u) = 1",
    needed: true,
    value,
    edit: (text, how) => retype(form, text, how),
  });
  const lacksTime = form.blames(PATH) && !form.get(["time"]) && RATE.test(String(value));
  const addTime = () => {
    form.change((problem) => evolving(problem, form.page.session.draft.evolving));
    form.page.toggle("time", true);
  };
  return h(
    "div.stack.written",
    { "data-row": PATH.join(".") },
    control,
    form.message(PATH),
    lacksTime && action(words.letEvolve, addTime),
  );
}

/** @param {Form} form */
const isOpen = (form) => form.page.isOpen("coefficients") || COEFFICIENTS.some((key) => form.blames(["equation", key]));

/** @param {Form} form */
export function coefficientSwitch(form) {
  const open = isOpen(form);
  // Once a mistake has opened them they stay, or they would vanish as it is mended.
  if (open) form.page.keepOpen("coefficients");
  const onclick = () => form.page.toggle("coefficients");
  const variables = [...form.coordinates, ...(form.get(["time"]) ? [variablesOf(form.problem).time] : [])];
  return [
    h(
      "div.controls.ends",
      {},
      h(
        "button.adder.disclosure",
        { type: "button", "aria-expanded": open, onclick },
        icon("down"),
        words.coefficients,
      ),
      h("span.hint.unknown", {}, words.solvesFor(`${unknownOf(form.problem)}(${variables.join(", ")})`)),
    ),
    open && !form.byCoefficients && h("p.hint", {}, words.noCoefficients),
  ];
}

/** The form through which a coefficient is edited, while those are shown. @param {Form} form */
export const ofCoefficients = (form) => (isOpen(form) ? form.byCoefficients : undefined);
