// A link as a QR code: black on white, with the margin that readers need.

import { generate } from "lean-qr";
import { toSvgPath, toSvgSource } from "lean-qr/extras/svg";
import { action } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { words } from "../words.js";
import { stemOf } from "./export.js";
import { save } from "./handing.js";

/** @import { Bitmap2D } from "lean-qr" */

const MARGIN = 4;
/** The least width of the picture, in pixels. */
const WIDTH = 1500;
/** With more squares to a side, a phone at the back of a hall needs the code to fill the slide. */
const DENSE = 101;

/** @type {{ link?: string, code?: Bitmap2D, path?: string }} */
let last = {};

/** @param {string} link */
function encoded(link) {
  if (last.link === link) return last;
  last = { link };
  try {
    // No code holds more, and finding that out takes long.
    if (link.length <= 7089) last.code = generate(link);
    last.path = last.code && toSvgPath(last.code);
  } catch {
    // It is too long.
  }
  return last;
}

/** @param {Bitmap2D} code */
function picture(code) {
  const [small, large] = [document.createElement("canvas"), document.createElement("canvas")];
  code.toCanvas(small, { on: [0, 0, 0], off: [255, 255, 255], pad: MARGIN });
  large.width = large.height = small.width * Math.ceil(WIDTH / small.width);
  const context = /** @type {CanvasRenderingContext2D} */ (large.getContext("2d"));
  context.imageSmoothingEnabled = false;
  context.drawImage(small, 0, 0, large.width, large.height);
  return large;
}

/** @type {(page: import("../page.js").Page, link: string) => import("../dom.js").Child} */
export function qr(page, link) {
  const { code, path } = encoded(link);
  if (!code) return h("p.caution", {}, words.tooLongForQr);
  const side = code.size + 2 * MARGIN;
  /** @type {(ending: string, type: string, content: string | HTMLCanvasElement) => Promise<void>} */
  const keep = (ending, type, content) => save(page, { name: `${stemOf(page)}-qr.${ending}`, type, content });
  const drawing = () => toSvgSource(code, { on: "#000", off: "#fff", pad: MARGIN, scale: 8 });
  const props = { viewBox: `${-MARGIN} ${-MARGIN} ${side} ${side}`, role: "img", "aria-label": words.qr };
  return h(
    "div.slide",
    {},
    h("svg.qr", props, h("path", { d: path })),
    h(
      "div.stack",
      {},
      h("p", {}, code.size > DENSE ? words.denseQr : words.aboutQr),
      action(words.saveQr("PNG"), () => keep("png", "image/png", picture(code))),
      action(words.saveQr("SVG"), () => keep("svg", "image/svg+xml", drawing())),
    ),
  );
}
