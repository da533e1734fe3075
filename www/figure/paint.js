// Puts on a canvas the primitives that Rust has laid out.

/**
 * @typedef {[number, number, number, number]} Box Left, top, width and height, in CSS pixels.
 * @typedef {{ start: number, end: number }} Part
 * @typedef {{ kind: "image", area: Box }} Image
 * @typedef {{ points: Part, ink: string, clip?: Box }} Inked
 * @typedef {Inked & { kind: "lines", width: number, dash: number, filled: boolean }} Lines
 * @typedef {Inked & { kind: "dots", fill: string, radius: number }} Dots
 * @typedef {{ align: CanvasTextAlign, ink: string, size: number, math: boolean }} Lettering
 * @typedef {Lettering & { kind: "label", text: string, at: [number, number] }} Label
 * @typedef {{ area: Box, shown: [number, number][], whole: [number, number][] }} Window The axes that can be zoomed.
 * @typedef {object} Drawing Its arrays lie in the module's memory, and last until the next call to it.
 * @property {(Image | Lines | Dots | Label)[]} primitives
 * @property {Float32Array} points Pairs of coordinates. A pair that is no number lifts the pen.
 * @property {(ImageData | null)[]} images One for each image among the primitives. An empty one has none.
 * @property {Window} [window]
 * @property {number[][]} [line] The ends of a profile's line, as positions in the mesh.
 * @property {string[]} about Sentences on what it shows.
 */

/** The place on the canvas of a position in the mesh. @type {(window: Window, point: ArrayLike<number>) => number[]} */
export function toCanvas({ area, shown: [xs, ys] }, point) {
  return [
    area[0] + (area[2] * (point[0] - xs[0])) / (xs[1] - xs[0]),
    area[1] + (area[3] * (ys[1] - point[1])) / (ys[1] - ys[0]),
  ];
}

/** Whether a place is in a plot, or within `reach` of it. @type {(window: Window, place: number[], reach: number) => boolean} */
export const isInside = ({ area }, place, reach) =>
  place.every((at, axis) => at > area[axis] - reach && at < area[axis] + area[axis + 2] + reach);

const MATH = '"STIX Two Text", Cambria, "Times New Roman", "Liberation Serif", serif';
const PLAIN = 'system-ui, "Segoe UI", Roboto, sans-serif';

/** @type {(context: CanvasRenderingContext2D, primitive: Image, data: ImageData | null) => void} */
function image(context, { area }, data) {
  if (!data) return;
  // Only `drawImage` can scale and blend. A canvas that was reused would be copied whole before each write.
  const source = new OffscreenCanvas(data.width, data.height);
  source.getContext("2d")?.putImageData(data, 0, 0);
  context.drawImage(source, ...area);
}

/** @type {(context: CanvasRenderingContext2D, primitive: Lines, drawing: Drawing) => void} */
function lines(context, primitive, { points }) {
  let down = false;
  for (let i = primitive.points.start; i < primitive.points.end; i += 2) {
    if (down) context.lineTo(points[i], points[i + 1]);
    else context.moveTo(points[i], points[i + 1]);
    down = !Number.isNaN(points[i]);
  }
  Object.assign(context, {
    fillStyle: primitive.ink,
    strokeStyle: primitive.ink,
    lineWidth: primitive.width,
    lineJoin: "bevel",
  });
  context.setLineDash(primitive.dash > 0 ? [primitive.dash, 0.8 * primitive.dash] : []);
  if (primitive.filled) context.fill();
  else context.stroke();
}

/** @type {(context: CanvasRenderingContext2D, primitive: Dots, drawing: Drawing) => void} */
function dots(context, primitive, { points }) {
  Object.assign(context, {
    fillStyle: primitive.fill,
    strokeStyle: primitive.ink,
    lineWidth: Math.min(1.25, primitive.radius / 2),
  });
  for (let i = primitive.points.start; i < primitive.points.end; i += 2) {
    context.beginPath();
    context.arc(points[i], points[i + 1], primitive.radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}

/** @type {(context: CanvasRenderingContext2D, primitive: Label) => void} */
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
  let images = 0;
  for (const primitive of drawing.primitives) {
    context.save();
    if ("clip" in primitive && primitive.clip) {
      context.beginPath();
      context.rect(...primitive.clip);
      context.clip();
    }
    context.beginPath();
    if (primitive.kind === "image") image(context, primitive, drawing.images[images++]);
    else if (primitive.kind === "lines") lines(context, primitive, drawing);
    else if (primitive.kind === "dots") dots(context, primitive, drawing);
    else label(context, primitive);
    context.restore();
  }
}
