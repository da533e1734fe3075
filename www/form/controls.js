// The inputs of the form. Each shows one value of the problem, and changes that alone.

import { h } from "../dom.js";
import { withName } from "../domain/names.js";
import { failureOf } from "../library/failure.js";
import { put } from "../session/paths.js";
import { words } from "../words.js";
import { inLabels, inVariables, labelled, labelOf } from "./labels.js";
import { pasteTable } from "./tables.js";

/**
 * @import { Child, Props } from "../dom.js"
 * @import { Problem } from "../library/types.js"
 * @import { Path } from "../session/paths.js"
 * @import { Form } from "./form.js"
 * @import { Field } from "./schema.js"
 */

/** A formula of more characters, such as a table, scrolls within a few lines. */
const LONG = 200;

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
 * @param {string} [mathml] What covers the text while it is not being edited.
 */
export function area(kind, text, props, span, mathml) {
  const copy = span
    ? [text.slice(0, span.start), h("mark", {}, text.slice(span.start, span.end) || " "), text.slice(span.end)]
    : text;
  return h(
    `div.area.${kind}`,
    { "data-long": kind === "code" && !span && text.length > LONG },
    h("div.copy", { "aria-hidden": true }, copy, "\u200b"),
    mathml && h("div.set", { "aria-hidden": true, "data-default": text === "", markup: `<math>${mathml}</math>` }),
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
 * @property {string} [mathml] The formula as it was understood or, in an empty field, its default.
 * @property {unknown} [value] For a control that stands for its key only in part.
 * @property {(value: unknown) => [Path, unknown]} [store] What such a control changes.
 * @property {(value: unknown, how: import("./edits.js").Edit) => void} [edit] The same, if it changes several keys.
 * @property {(event: KeyboardEvent & { target: HTMLTextAreaElement }) => void} [onkeydown] By default, Enter does nothing.
 */

/**
 * A formula or a number. Emptying it removes the key, unless it is `needed`.
 * @param {Form} form
 * @param {Path} path
 * @param {string} label
 * @param {Options} [options]
 */
export function formula(form, path, label, options = {}) {
  const { hint, needed, value = form.get(path), store, edit, mathml, onkeydown = noNewLine } = options;
  const source = path.join(".");
  /** @param {{ target: HTMLTextAreaElement }} event */
  const oninput = ({ target }) => {
    const typed = target.value === "" && !needed ? undefined : read(target.value);
    const [where, what] = store?.(typed) ?? [path, typed];
    const how = { source, typed: target.value };
    if (edit) edit(typed, how);
    else form.change((problem) => put(problem, where, what), how);
  };
  const onpaste = (/** @type {ClipboardEvent} */ event) => pasteTable(form.page, event);
  const span = form.error?.field === source ? form.error.span : undefined;
  // A mark counts the letters of the text itself, and typing is never disturbed.
  const isVerbatim = span || form.page.session.undo.source === source;
  const props = { ...named(form, path, label), placeholder: hint, oninput, onpaste, onkeydown };
  const text = isVerbatim ? written(value) : inLabels(form.problem, written(value));
  return area("code", text, props, span, mathml && !form.blames(path) ? labelled(form.problem, mathml) : undefined);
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

/** The same in a problem's own variables. @type {(form: Form) => (choice: string) => string} */
export const nameIn = (form) => (choice) =>
  Object.hasOwn(words.choices, choice) ? inVariables(form.problem, words.choices[choice]) : choice;

/** @type {(form: Form, path: Path, label: string, choices: string[], absent: string, adopt?: Field["adopt"]) => Child} */
export function choice(form, path, label, choices, absent, adopt) {
  const choose = (/** @type {string} */ one) =>
    form.change((problem) => (adopt ? adopt(problem, one || undefined) : put(problem, path, one || undefined)));
  const called =
    path.at(-1) === "parameter" ? (/** @type {string} */ name) => labelOf(form.problem, name) : nameIn(form);
  return menu(named(form, path, label), written(form.get(path)), choices, choose, absent, called);
}

/** @type {(props: Props, checked: boolean, toggle: (checked: boolean) => void) => Child} */
export function checkbox(props, checked, toggle) {
  /** @param {{ target: HTMLInputElement }} event */
  const onchange = ({ target }) => toggle(target.checked);
  return h("input", { type: "checkbox", checked, onchange, ...props });
}

/**
 * A key that the user names. It changes when it is left, since half a name would only be a mistake. A name that the
 * page has `lent` is only a hint.
 * @type {(form: Form, path: Path, lent?: boolean) => Child}
 */
export function keyName(form, path, lent = false) {
  const [table, name] = [path.slice(0, -1), String(path.at(-1))];
  const label = table.length > 1 ? name : labelOf(form.problem, name);
  const text = lent ? "" : label;
  /** @param {{ target: HTMLInputElement }} event */
  function onchange({ target }) {
    const wanted = target.value.trim();
    if (wanted === label || wanted === text) return;
    const isFree = wanted && form.get([...table, wanted]) === undefined;
    try {
      if (isFree) return form.change((problem) => withName(problem, table.join("."), name, wanted), { same: true });
      form.page.tell(words.nameTaken);
    } catch (refusal) {
      form.page.tell(failureOf(refusal).message);
    }
    target.value = text;
  }
  const props = { ...VERBATIM, "aria-label": words.partOf(label, words.name), onchange };
  return h("input.name", {
    ...props,
    key: label,
    defaultValue: text,
    placeholder: lent ? label : undefined,
    style: `--letters: ${label.length}`,
  });
}
