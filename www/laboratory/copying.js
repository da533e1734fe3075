// Copies a text of the laboratory. Where the clipboard is blocked, the text is shown to be copied by hand.

import { action } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { selectable } from "../share/handing.js";
import { words } from "../words.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Page, Popup } from "../page.js"
 * @typedef {Popup & { partial?: boolean }} Copy What became of a copy.
 * @typedef {{ name: string, label: string, text: string }} Copyable
 */

/** @type {(page: Page, one: Copyable) => Promise<void>} */
async function copy(page, { name, text }) {
  const partial = page.laboratory.found?.study?.partial;
  const copied = await navigator.clipboard?.writeText(text).then(
    () => text,
    () => undefined,
  );
  /** @type {Copy} */
  const outcome = { name, copied, partial };
  page.popUp(outcome, copied ? undefined : "table");
}

/** Of a whole table that has since changed there is nothing to say. @type {(copy: Copy, text: string) => string} */
function aboutCopy({ copied, partial }, text) {
  if (copied === undefined) return words.snippetByHand;
  return partial ? words.partialCopied : copied === text ? words.snippetCopied : "";
}

/**
 * A row with a button for each text.
 * @param {Page} page
 * @param {string} label What the texts are of.
 * @param {Copyable[]} all
 * @param {Child} [others] Further buttons.
 */
export function copying(page, label, all, others) {
  const { popup, laboratory } = page;
  const tried = !laboratory.lags && all.find(({ name }) => name === popup?.name);
  return [
    h(
      "p.copying",
      {},
      all.map((one) => action(one.label, () => copy(page, one), { name: one.name, disabled: laboratory.lags })),
      others,
      h("span.hint", { role: "status" }, tried && popup ? aboutCopy(popup, tried.text) : ""),
    ),
    tried && popup?.copied === undefined && h("div.popup.inline", {}, selectable("table", label, tried.text, 5)),
  ];
}
