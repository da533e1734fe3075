// Hands text and files to the user. A host may block the clipboard and downloads, so there is always another way.

import { h } from "../dom.js";
import { isFramed } from "../host/watch.js";
import { words } from "../words.js";

/**
 * @import { Page } from "../page.js"
 * @typedef {{ name: string, type: string, content: string | HTMLCanvasElement }} Handout
 */

/** More characters than these would freeze a text area. */
const MOST_SHOWN = 8_000_000;
/** Milliseconds for which a download may still need its address. */
const DOWNLOADING = 60_000;

/** A sandbox drops a download without a sign, and can't be seen from inside. */
const mayBeBlocked = isFramed || (self.origin === "null" && location.protocol !== "file:");

/** Text that is selected as soon as it has the focus. @type {(name: string, label: string, text: string, rows: number) => import("../dom.js").Child} */
export function selectable(name, label, text, rows) {
  const onfocus = (/** @type {{ target: HTMLInputElement }} */ { target }) => target.select();
  const props = { name, readonly: true, "aria-label": label, defaultValue: text, onfocus };
  return rows === 1 ? h("input.handed", props) : h("textarea.handed", { ...props, rows, wrap: "off" });
}

/** Copies the text of a control, which is left selected for when that fails. @type {(page: Page, name: string) => Promise<void>} */
export async function copy(page, name) {
  const { popup } = page;
  const control = /** @type {HTMLInputElement | null} */ (page.control(name));
  if (!popup || !control) return;
  const text = control.value;
  control.focus();
  control.select();
  const done = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  if (page.popup === popup) page.popUp({ ...popup, copied: done ? text : undefined, tried: name });
}

/** @type {(page: Page, handout: Handout) => Promise<void>} */
export async function save(page, handout) {
  const { name, type, content } = handout;
  /** @type {Blob | null} */
  const blob =
    typeof content === "string"
      ? new Blob([content], { type })
      : await new Promise((done) => content.toBlob(done, type));
  if (!blob) throw new Error(name);
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOADING);
  if (mayBeBlocked) page.popUp({ name: "export", handout }, "handout");
  else if (page.popup?.name === "export") page.popUp(undefined);
}

/** What was saved, for where it may not have been. @param {Handout} handout */
export function shownInstead({ name, content }) {
  const note = (/** @type {string} */ text) => h("p", { role: "status" }, text);
  if (typeof content !== "string") {
    Object.assign(content, { role: "img", ariaLabel: name, tabIndex: -1 }).setAttribute("name", "handout");
    return [note(words.pictureInstead(name)), content];
  }
  if (content.length > MOST_SHOWN) return note(words.tooLargeToShow(name));
  return [note(words.textInstead(name)), selectable("handout", name, content, 8)];
}
