// Whose undo Ctrl+Z is: the problem's, or the browser's for a field whose text is not part of the problem.

/** @param {Element | null} field */
const hasOwnUndo = (field) =>
  field?.matches(".popup :is(input, textarea)") ||
  // A name joins the problem only when its field is left.
  (field instanceof HTMLInputElement && field.type === "text" && field.value !== field.defaultValue);

/** @type {(page: import("../page.js").Page, event: KeyboardEvent) => void} */
export function undoByKey({ root, session }, event) {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
  if ((key !== "z" && key !== "y") || hasOwnUndo(root.activeElement)) return;
  event.preventDefault();
  session.travel(key === "z" && !event.shiftKey ? "past" : "future");
}

/**
 * A browser has one history for all fields, and its undo would go on from such a field into the form.
 * @type {(root: ShadowRoot, event: InputEvent) => void}
 */
export function confineUndo(root, event) {
  if (event.inputType.startsWith("history") && event.target !== root.activeElement) event.preventDefault();
}
