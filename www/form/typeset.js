// The card that shows the problem in mathematical notation.

import { h } from "../dom.js";
import { labelled, sideInList } from "./labels.js";
import { source } from "./source.js";

/** @import { Form } from "./form.js" */

/** The text for which each part of the typeset problem was last measured. @type {WeakMap<Element, string | null>} */
const fitted = new WeakMap();

/** @param {Form} form */
export function typeset({ page, problem }) {
  const { typeset, typesetIsOld } = page.session;
  if (!typeset) return false;
  const conditions = typeset.conditions.map(({ label, sides, mathml }) => [
    h("dt", {}, sides.map(sideInList).join(", ") || label),
    h("dd", { markup: `<math>${labelled(problem, mathml)}</math>` }),
  ]);
  const { formula, mathml } = typeset.source ?? {};
  return h(
    "div.typeset",
    { "data-old": typesetIsOld },
    h("div.equation", { markup: `<math display="block">${labelled(problem, typeset.equation)}</math>` }),
    h("dl", {}, conditions),
    typeset.source && source(page, formula, mathml && labelled(problem, mathml)),
  );
}

/**
 * Mathematics does not wrap, so what is too wide is set smaller, down to a size that can still be read.
 * @param {ShadowRoot} root
 */
export function fitTypeset(root) {
  for (const part of root.querySelectorAll(".typeset > *")) {
    const { style, textContent } = /** @type {HTMLElement} */ (part);
    if (fitted.get(part) === textContent) continue;
    fitted.set(part, textContent);
    style.setProperty("--fit", "1");
    const spare = part.clientWidth / part.scrollWidth;
    if (spare < 1) style.setProperty("--fit", String(Math.max(0.7, 0.97 * spare)));
  }
  // In a field, what is still too wide gives way to its text.
  for (const part of root.querySelectorAll(".area > .set")) {
    const key = `${part.clientWidth} ${part.textContent}`;
    if (fitted.get(part) === key) continue;
    fitted.set(part, key);
    const { style } = /** @type {HTMLElement} */ (part);
    style.setProperty("--fit", "1");
    const spare = part.clientWidth / part.scrollWidth;
    if (spare < 1) style.setProperty("--fit", String(Math.max(0.75, 0.92 * spare)));
    part.toggleAttribute("data-wide", spare < 0.8);
  }
}
