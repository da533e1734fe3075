// The left of the playground: the title, the typeset problem and the sections of the form.

import { icon } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { isAsTyped } from "../session/draft.js";
import { get } from "../session/paths.js";
import { words } from "../words.js";
import { checkbox, choice, formula, nameOf, prose, written } from "./controls.js";
import { inVariables } from "./labels.js";
import { SECTIONS } from "./schema.js";
import { typeset } from "./typeset.js";
import { rowsByUnknown } from "./unknowns.js";

export { fitTypeset } from "./typeset.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Form } from "./form.js"
 * @import { Field, Section } from "./schema.js"
 */

/** @type {(form: Form, field: Field, path: string[], label: string) => Child} */
function control(form, { key, absent, hint, choices, flag, widget, adopt }, path, label) {
  if (widget) return widget(form, path, label);
  // What the last solve used is the default only if that solve was not told what to use.
  const { good } = form.page.session;
  const chosen = path[0] === "method" && get(good?.problem, path) === undefined;
  const studied = path[0] === "study" ? get(form.page.laboratory.found, path) : "";
  const used = absent ?? written(chosen ? get(good?.answer?.result, path) : studied);
  if (flag) {
    // A method's flag that is absent is left to Malla, so "off" has to be written down.
    const off = path[0] === "method" ? false : undefined;
    const on = form.get(path) ?? used === "true";
    return checkbox({ "aria-label": label }, on === true, (wanted) => form.put(path, wanted || off));
  }
  const meaning = hint?.(form) ?? words.keys[key][1];
  if (!choices) return formula(form, path, label, { hint: used || meaning, mathml: form.mathml(path) });
  const offered = Array.isArray(choices) ? choices : choices(form);
  return choice(form, path, label, offered, used ? words.byDefault(nameOf(used)) : words.automatic, adopt);
}

/** @type {(form: Form, field: Field) => Child} */
function row(whole, field) {
  const [form, path] = [field.through ? field.through(whole) : whole, field.key.split(".")];
  if (!form || (field.only && !field.only(form) && !form.blames(path))) return false;
  const wanted = !field.when || field.when(form) || form.get(path) !== undefined || form.blames(path);
  if (!wanted && !form.page.isFocused(field.key)) return false;
  const several = rowsByUnknown(form, field);
  if (several) return several;
  const [usual, meaning] = words.keys[field.key];
  const name = inVariables(form.problem, usual);
  const label = name.length === 1 ? [h("var", {}, name), meaning && h("small", {}, meaning)] : name;
  // The row of a whole table leaves the mistakes of its keys to their own rows.
  return form.row(path.length > 1 ? path : [...path, ""], label, control(form, field, path, name));
}

/** @type {(form: Form, section: Section) => Child} */
function section(form, { name, rows }) {
  const { page } = form;
  const before = form.explained;
  // A closed section is described only to find out whether it holds the mistake.
  const content = (page.isOpen(name) || form.error ? rows : []).map((one) =>
    typeof one === "function" ? one(form) : row(form, one),
  );
  if (form.error?.field === name) content.push(form.message([name]));
  if (form.explained && !before) page.reveal(name);
  const open = page.isOpen(name);
  const heading = { type: "button", "aria-expanded": open, onclick: () => page.toggle(name) };
  return h(
    "section",
    { key: name, "data-section": name },
    h("h2", {}, h("button", heading, icon("down"), words.sections[name])),
    open && h("div.rows", {}, content),
  );
}

/** @param {Form} form */
export function panel(form) {
  // Someone who types the text is told of mistakes on the figure, and the form does not jump about above them.
  const { draft } = form.page.session;
  const [typing, explained] = [Boolean(draft.typed?.unread || isAsTyped(draft)), form.explained];
  form.explained ||= typing;
  const sections = SECTIONS.filter(({ name, when }) => (draft.problem && (!when || when(form))) || name === "text");
  const described = h(
    "aside.panel",
    { "aria-label": words.form },
    h("div.about", {}, prose(form, "title", words.untitled), prose(form, "notes", words.addNotes)),
    typeset(form),
    sections.map((one) => section(form, one)),
  );
  if (typing) form.explained = explained;
  return described;
}
