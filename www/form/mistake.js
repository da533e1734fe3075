// "Go to": puts the caret at the mistake, in its field or in the text.

import { isAsTyped } from "../session/draft.js";
import { within } from "../session/paths.js";
import { Form } from "./form.js";
import { markOf } from "./text.js";

/** @import { Page } from "../page.js" */

/** @type {(control: Element | null | undefined, span?: { start: number, end: number }) => void} */
function select(control, span) {
  if (control instanceof HTMLElement) control.focus();
  if (!(control instanceof HTMLTextAreaElement) || !span) return;
  control.setSelectionRange(span.start, span.end);
  // A text area is as high as its text, so the focus alone may leave the mark off the screen.
  control.parentElement?.querySelector("mark")?.scrollIntoView({ block: "center" });
}

/** The row of the form that holds a field. Its section is opened if need be. @type {(page: Page, field: string) => Element | undefined} */
function rowOf(page, field) {
  const find = () =>
    [...page.root.querySelectorAll(":is(.panel, .answers) [data-row]")].findLast((row) => {
      const key = row.getAttribute("data-row") ?? "";
      return within(field, key) || within(key, field);
    });
  if (!find()) page.toggle(field.split(".")[0], true);
  page.flush();
  return find();
}

/** Someone who typed the text is taken to the text, and so is anyone whose mistake has no field. @param {Page} page */
export function goToMistake(page) {
  const form = new Form(page);
  const [{ error }, mark] = [form, markOf(form)];
  const field = mark && isAsTyped(page.session.draft) ? undefined : error?.field;
  const row = field && rowOf(page, field);
  if (row) {
    const own = row.closest(".panel, .answers")?.querySelector(`[name="${CSS.escape(field)}"]`);
    return select(own ?? row.querySelector("textarea, select"), own ? error?.span : undefined);
  }
  page.toggle("text", true);
  page.flush();
  select(page.control("text"), mark);
}
