// The whole problem as text, with its mistake marked.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";
import { isAsTyped, textOf } from "../session/draft.js";
import { words } from "../words.js";
import { area } from "./controls.js";

/** @import { Form } from "./form.js" */

/** Where the mistake of a form stands in the text. @param {Form} form */
export function markOf({ error, page }) {
  const { draft } = page.session;
  const { field, span } = error ?? page.figure.mistake ?? {};
  if (!field) return draft.typed?.unread ? span : undefined;
  const within = new Uint32Array(span ? [span.start, span.end] : []);
  const [start, end] = guarded(() => wasm.locate(textOf(draft), field, within));
  return start === undefined ? undefined : { start, end };
}

/** @param {Form} form */
export function text(form) {
  const { page } = form;
  const { draft } = page.session;
  const blamed = form.error && (draft.typed?.unread || isAsTyped(draft));
  const span = blamed || page.isOpen("text") ? markOf(form) : undefined;
  if (blamed && span) page.reveal("text");
  if (!page.isOpen("text")) return false;
  /** @param {{ target: HTMLTextAreaElement }} event */
  const oninput = ({ target }) => page.session.type(target.value);
  const props = { name: "text", "aria-label": words.asText, "aria-invalid": !!span, oninput };
  return area("code.document", textOf(draft), props, span);
}
