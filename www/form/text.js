import { toToml } from "../library/documents.js";
import { words } from "../words.js";
import { area } from "./controls.js";

/**
 * The whole problem as TOML. What is typed stays as it is, comments and all, until the form changes the problem.
 * @param {import("./form.js").Form} form
 */
export function text(form) {
  const { session } = form.page;
  const typed = session.draft.text;
  const span = typed !== undefined && !form.error?.field ? form.error?.span : undefined;
  if (span) form.page.reveal("text");
  if (!form.page.isOpen("text")) return false;
  let toml = typed;
  try {
    toml ??= toToml(form.problem);
  } catch {
    toml = JSON.stringify(form.problem, null, 2);
  }
  /** @param {{ target: HTMLTextAreaElement }} event */
  const oninput = ({ target }) => session.type(target.value);
  return area(
    "code.document",
    toml,
    { name: "text", "aria-label": words.asText, "aria-invalid": !!span, oninput },
    span,
  );
}
