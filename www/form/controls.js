// The inputs of the form. Each shows one value of the problem, and changes that alone.

import { h } from "../dom.js";
import { withName } from "../domain/names.js";
import { failureOf } from "../library/failure.js";
import { put } from "../session/paths.js";
import { words } from "../words.js";
import { inLabels, labelOf } from "./labels.js";

/**
 * @import { Child, Props } from "../dom.js"
 * @import { Problem } from "../library/types.js"
 * @import { Path } from "../session/paths.js"
 * @import { Form } from "./form.js"
 * @import { Field } from "./schema.js"
 */

const VERBATIM = { spellcheck: "false", autocapitalize: "off", autocomplete: "off", autocorrect: "off" };

/** @type {(value: unknown) => string} */
export const written = (value) => (typeof value === "object" ? JSON.stringify(value) : String(value ?? ""));

/**
 * Text becomes a number only if it would be written back the same, so typing is never disturbed.
 * @param {string} text
 */
const read = (text) => (Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text);

/**
 * A text area that grows with its text. A copy of the text lies under it, to give the height and to carry the mark.
 * @param {string} kind
 * @param {string} text
 * @param {Props} props
 * @param {{ start: number, end: number }} [span]
 */
export function area(kind, text, props, span) {
  const copy = span
    ? [text.slice(0, span.start), h("mark", {}, text.slice(span.start, span.end) || " "), text.slice(span.end)]
    : text;
  return h(
    `div.area.${kind}`,
    {},
    h("div.copy", { "aria-hidden": true }, copy, "\u200b"),
    h("textarea", { rows: 1, value: text, ...(kind.startsWith("code") ? VERBATIM : {}), ...props }),
  );
}

/** @type {(form: Form, path: Path, label: string) => Props} */
const named = (form, path, label) => ({ name: path.join("."), "aria-label": label, "aria-invalid": form.blames(path) });

/** @param {KeyboardEvent} event */
function noNewLine(event) {
  if (event.key === "Enter") event.preventDefault();
}

/**
 * @typedef {object} Options
 * @property {string} [hint]
 * @property {boolean} [needed]
 * @property {unknown} [value] For a control that stands for its key only in part.
 * @property {(value: unknown) => [Path, unknown]} [store] What such a control changes.
 * @property {(problem: Problem, value: unknown) => Problem} [apply] The same, if it changes several keys.
 */

/**
 * A formula or a number. Emptying it removes the key, unless it is `needed`.
 * @param {Form} form
 * @param {Path} path
 * @param {string} label
 * @param {Options} [options]
 */
export function formula(form, path, label, { hint, needed, value = form.get(path), store, apply } = {}) {
  const source = path.join(".");
  /** @param {{ target: HTMLTextAreaElement }} event */
  const oninput = ({ target }) => {
    const typed = target.value === "" && !needed ? undefined : read(target.value);
    const [where, what] = store?.(typed) ?? [path, typed];
    form.change((problem) => apply?.(problem, typed) ?? put(problem, where, what), { source, typed: target.value });
  };
  const span = form.error?.field === source ? form.error.span : undefined;
  // A mark counts the letters of the text itself, and typing is never disturbed.
  const isVerbatim = span || form.page.session.undo.source === source;
  const props = { ...named(form, path, label), placeholder: hint, oninput, onkeydown: noNewLine };
  return area("code", isVerbatim ? written(value) : inLabels(form.problem, written(value)), props, span);
}

/** Plain text, such as the title. @type {(form: Form, key: string, hint: string) => Child} */
export function prose(form, key, hint) {
  /** @param {{ target: HTMLTextAreaElement }} event */
  const oninput = ({ target }) =>
    form.change((problem) => put(problem, [key], target.value || undefined), { source: key });
  const props = { ...named(form, [key], words.keys[key][0]), placeholder: hint, oninput };
  return area(key, written(form.get([key])), { ...props, onkeydown: key === "title" ? noNewLine : undefined });
}

/**
 * A menu. A value that it does not know is offered too, so that it is never dropped.
 * @param {Props} props
 * @param {string} value
 * @param {string[]} choices
 * @param {(choice: string) => void} choose
 * @param {string} [absent] What the empty choice is called, if there is one.
 * @param {(choice: string) => string} [called]
 */
export function menu(props, value, choices, choose, absent, called = nameOf) {
  const all = new Set([...(absent === undefined ? [] : [""]), ...choices, value]);
  /** @param {{ target: HTMLSelectElement }} event */
  const onchange = ({ target }) => choose(target.value);
  const options = [...all].map((one) => h("option", { key: one, value: one }, one ? called(one) : absent));
  return h("select", { value, onchange, "data-absent": value === "", ...props }, options);
}

/** @param {string} choice */
export const nameOf = (choice) => (Object.hasOwn(words.choices, choice) ? words.choices[choice] : choice);

/** @type {(form: Form, path: Path, label: string, choices: string[], absent: string, adopt?: Field["adopt"]) => Child} */
export function choice(form, path, label, choices, absent, adopt) {
  const choose = (/** @type {string} */ one) =>
    form.change((problem) => (adopt ? adopt(problem, one || undefined) : put(problem, path, one || undefined)));
  const called = path.at(-1) === "parameter" ? (/** @type {string} */ name) => labelOf(form.problem, name) : nameOf;
  return menu(named(form, path, label), written(form.get(path)), choices, choose, absent, called);
}

/** @type {(props: Props, checked: boolean, toggle: (checked: boolean) => void) => Child} */
export function checkbox(props, checked, toggle) {
  /** @param {{ target: HTMLInputElement }} event */
  const onchange = ({ target }) => toggle(target.checked);
  return h("input", { type: "checkbox", checked, onchange, ...props });
}

/**
 * The name of a parameter or a definition. It changes when it is left, since half a name would only be a mistake.
 * @type {(form: Form, path: Path) => Child}
 */
export function keyName(form, path) {
  const name = String(path[1]);
  const label = labelOf(form.problem, name);
  /** @param {{ target: HTMLInputElement }} event */
  function onchange({ target }) {
    const wanted = target.value.trim();
    if (wanted === label) return;
    const isFree = wanted && form.get([path[0], wanted]) === undefined;
    try {
      if (isFree) return form.change((problem) => withName(problem, String(path[0]), name, wanted), { same: true });
      form.page.tell(words.nameTaken);
    } catch (refusal) {
      form.page.tell(failureOf(refusal).message);
    }
    target.value = label;
  }
  const props = { ...VERBATIM, "aria-label": words.partOf(label, words.name), onchange };
  return h("input.name", { ...props, key: label, defaultValue: label, style: `--letters: ${label.length}` });
}
