// Keeps the keys and the focus in the element, since its host may turn its pages with them.

/** A presenter's remote control sends these, and only a field has a use for them. */
const REMOTE = ["PageUp", "PageDown"];

/** @param {Event} event */
export function keepKey(event) {
  const { key, target } = /** @type {KeyboardEvent & { target: Element }} */ (event);
  if (!REMOTE.includes(key) || target.closest("input, textarea, select")) event.stopPropagation();
}

/**
 * Where a change removes the control that has the focus, that passes from a popup to its button, and from around the
 * figure to the figure.
 * @type {(page: import("../page.js").Page, change: () => void) => void}
 */
export function keepingFocus({ root, figure }, change) {
  const focused = root.activeElement;
  const heir =
    focused?.closest(".popup")?.previousElementSibling ?? (focused?.closest(".main") && figure.canvas.element);
  change();
  if (heir instanceof HTMLElement && !focused?.isConnected) heir.focus({ preventScroll: true });
}
