// Puts on a canvas the marks that Rust has laid out.

/**
 * @typedef {[number, number, number, number]} Box Left, top, width and height, in CSS pixels.
 * @typedef {{ start: number, end: number }} Part
 * @typedef {{ kind: "image", area: Box, columns: number, pixels: Part }} Image
 * @typedef {{ points: Part, ink: string, clip?: Box }} Inked
 * @typedef {Inked & { kind: "lines", width: number, dash: number, filled: boolean }} Lines
 * @typedef {Inked & { kind: "dots", fill: string, radius: number }} Dots
 * @typedef {{ align: CanvasTextAlign, ink: string, size: number, math: boolean }} Lettering
 * @typedef {Lettering & { kind: "label", text: string, at: [number, number] }} Label
 * @typedef {{ area: Box, shown: [number, number][], whole: [number, number][] }} Window The axes that can be zoomed.
 * @typedef {object} Drawing Its arrays lie in the module's memory, and last until the next call to it.
 * @property {(Image | Lines | Dots | Label)[]} marks
 * @property {Float32Array} points Pairs of coordinates. A pair that is no number lifts the pen.
 * @property {Uint8ClampedArray<ArrayBuffer>} pixels
 * @property {Window} [window]
 */

const MATH = '"STIX Two Text", Cambria, "Times New Roman", "Liberation Serif", serif';
const PLAIN = 'system-ui, "Segoe UI", Roboto, sans-serif';

/** @type {(context: CanvasRenderingContext2D, mark: Image, drawing: Drawing) => void} */
function image(context, { area, columns, pixels }, drawing) {
  const data = new ImageData(drawing.pixels.subarray(pixels.start, pixels.end), columns);
  // Only `drawImage` can scale and blend. A canvas that was reused would be copied whole before each write.
  const source = new OffscreenCanvas(data.width, data.height);
  source.getContext("2d")?.putImageData(data, 0, 0);
  context.drawImage(source, ...area);
}

/** @type {(context: CanvasRenderingContext2D, mark: Lines, drawing: Drawing) => void} */
function lines(context, mark, { points }) {
  let down = false;
  for (let i = mark.points.start; i < mark.points.end; i += 2) {
    if (down) context.lineTo(points[i], points[i + 1]);
    else context.moveTo(points[i], points[i + 1]);
    down = !Number.isNaN(points[i]);
  }
  Object.assign(context, { fillStyle: mark.ink, strokeStyle: mark.ink, lineWidth: mark.width, lineJoin: "bevel" });
  context.setLineDash(mark.dash > 0 ? [mark.dash, 0.8 * mark.dash] : []);
  if (mark.filled) context.fill();
  else context.stroke();
}

/** @type {(context: CanvasRenderingContext2D, mark: Dots, drawing: Drawing) => void} */
function dots(context, mark, { points }) {
  Object.assign(context, { fillStyle: mark.fill, strokeStyle: mark.ink, lineWidth: Math.min(1.25, mark.radius / 2) });
  for (let i = mark.points.start; i < mark.points.end; i += 2) {
    context.beginPath();
    context.arc(points[i], points[i + 1], mark.radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}

/** @type {(context: CanvasRenderingContext2D, mark: Label) => void} */
function label(context, { text, at, align, ink, size, math }) {
  const font = math ? `italic ${size}px ${MATH}` : `${size}px ${PLAIN}`;
  Object.assign(context, { font, fillStyle: ink, textAlign: align, textBaseline: "middle" });
  context.fillText(text, ...at);
}

/**
 * @param {CanvasRenderingContext2D} context Scaled to CSS pixels.
 * @param {Drawing} drawing
 */
export function paint(context, drawing) {
  for (const mark of drawing.marks) {
    context.save();
    if ("clip" in mark && mark.clip) {
      context.beginPath();
      context.rect(...mark.clip);
      context.clip();
    }
    context.beginPath();
    if (mark.kind === "image") image(context, mark, drawing);
    else if (mark.kind === "lines") lines(context, mark, drawing);
    else if (mark.kind === "dots") dots(context, mark, drawing);
    else label(context, mark);
    context.restore();
  }
}
