// Defines <malla-problem>. Course notes may well include this script more than once.

import { MallaProblem } from "./element.js";

if (!customElements.get("malla-problem")) customElements.define("malla-problem", MallaProblem);
