// A key that holds something for each unknown of a system gets a row for each.

import { h } from "../dom.js";
import { asTable, fitsTable, wholesOf } from "../domain/unknowns.js";
import { entriesOf, isTable, put } from "../session/paths.js";
import { words } from "../words.js";
import { formula } from "./controls.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Form } from "./form.js"
 * @import { Field } from "./schema.js"
 */

/** The scalars and the vectors. @param {Form} form */
export const eachUnknown = (form) => wholesOf(form.problem);

/** Those that start from initial data, and the rates of those of second order in time. @param {Form} form */
export function eachStart(form) {
  if (form.offers?.initial.length) return form.offers.initial;
  return eachUnknown(form).flatMap((name) => (form.kind === "wave" ? [name, `${name}_t`] : [name]));
}

/** A list of two is shown as the vector that it stands for. @param {unknown} value */
const shown = (value = "") => (Array.isArray(value) ? `[${value.join(", ")}]` : value);

/** The rows of a key, unless one field says it all. @type {(form: Form, field: Field) => Child} */
export function rowsByUnknown(form, { key, each }) {
  const path = key.split(".");
  const [value, names] = [form.get(path), each?.(form) ?? []];
  if (!each || !(isTable(value) || (names.length > 1 && fitsTable(value)))) return undefined;
  const table = asTable(value, names, key === "time.initial");
  const [usual, meaning] = words.keys[key];
  const rows = [...new Set([...names, ...entriesOf(table).map(([name]) => name)])].map((name) => {
    const label = /\bu\b/.test(usual) ? usual.replace(/\bu\b/, () => name) : words.partOf(usual, name);
    /** @type {(typed: unknown) => [string[], unknown]} */
    function store(typed) {
      const changed = put(table, [name], typed);
      return [path, entriesOf(changed).length > 0 ? changed : undefined];
    }
    const hint = key === "time.initial" && name.endsWith("_t") ? "0" : meaning;
    const row = form.row(
      [...path, name],
      label,
      formula(form, [...path, name], label, { value: shown(table[name]), store, hint }),
    );
    return { ...row, props: { ...row.props, key: name } };
  });
  return h("div.stack", { "data-row": key }, rows, form.message(path));
}
