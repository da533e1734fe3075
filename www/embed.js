// Defines <malla-problem>. Course notes may well include this script more than once.

import { isRecent, refusal } from "./host/browser.js";
// It must read `document.currentScript` at once.
import "./session/module.js";

/** @param {CustomElementConstructor} element */
function define(element) {
  if (!customElements.get("malla-problem")) customElements.define("malla-problem", element);
}

// The element's modules are in this file too, but would throw in an old browser as they are evaluated.
if (isRecent()) import("./element.js").then(({ MallaProblem }) => define(MallaProblem));
else define(refusal());
