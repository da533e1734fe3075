// The f that `auto` derives, in the typeset card, and the ways to copy it.

import { action } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { selectable } from "../share/handing.js";
import { words } from "../words.js";
import { partsOf } from "./mathml/breaks.js";
import { latexOf } from "./mathml/latex.js";
import { markupOf, treeOf } from "./mathml/tree.js";

/**
 * @import { Page } from "../page.js"
 * @typedef {object} Shown
 * @property {string} mathml
 * @property {string} markup Its parts, each a `math` of its own so that lines can break.
 * @property {{ text: string, done: boolean }} [copy] The last try at copying it.
 */

/** Characters that fit the card on a phone. */
const WIDTH = 30;
const NAME = "<math><msub><mi>f</mi><mtext>auto</mtext></msub><mo form='infix'>=</mo></math>";

/** @type {WeakMap<Page, Shown>} */
const shown = new WeakMap();

/** @type {(page: Page, mathml: string) => Shown} */
function shownOf(page, mathml) {
  const last = shown.get(page);
  if (last?.mathml === mathml) return last;
  const parts = partsOf(treeOf(mathml), WIDTH).map((part) => `<math displaystyle="true">${markupOf(part)}</math>`);
  const fresh = { mathml, markup: [NAME, ...parts].join("<wbr>") };
  shown.set(page, fresh);
  return fresh;
}

/** @type {(page: Page, formula: string | undefined, mathml: string | undefined) => import("../dom.js").Child} */
export function source(page, formula, mathml) {
  if (!formula || !mathml) return h("p.hint.source", {}, words.sourceUnwritten);
  const own = shownOf(page, mathml);
  /** @param {string} text */
  async function copy(text) {
    const done = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    own.copy = { text, done };
    page.render();
    if (!done) queueMicrotask(() => page.control("source")?.focus());
  }
  // While a mistake stands, the card is that of an earlier problem.
  const props = { disabled: page.session.typesetIsOld };
  const byHand = own.copy && !own.copy.done && own.copy.text;
  return h(
    "div.source",
    {},
    h("div.terms", { role: "group", tabindex: 0, "aria-label": words.derivedSource, markup: own.markup }),
    h(
      "div.copies",
      {},
      action(words.copySource.formula, () => copy(formula), props),
      action(words.copySource.latex, () => copy(latexOf("f", treeOf(mathml))), props),
      h("span.hint", { role: "status" }, own.copy && (byHand ? words.sourceByHand : words.sourceCopied)),
    ),
    byHand && selectable("source", words.derivedSource, byHand, 3),
  );
}
