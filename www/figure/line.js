// The line of a profile: drawn by a drag on the map, and moved by its ends or its middle.

import { h } from "../dom.js";
import { decimalsFor, rounded, shown } from "../numbers.js";
import { words } from "../words.js";
import { preventFling } from "./gestures.js";
import { namesOf, pointOf } from "./names.js";
import { isInside, toCanvas } from "./paint.js";

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The ends that each handle moves. */
const HANDLES = { from: [0], to: [1], middle: [0, 1] };

/** An end snaps to round numbers, of which there are at least so many across the map. */
const PARTS = 50;

export class Line {
  /** Where a handle was gripped, and the ends then. @type {{ grip: number[], ends: number[][] } | undefined} */
  #drag;

  /** @param {import("./figure.js").Figure} figure */
  constructor(figure) {
    this.figure = figure;
  }

  /** The axes of the map, if it has a line. */
  get #window() {
    const { canvas, run } = this.figure;
    return run && canvas.drawn.line ? canvas.window : undefined;
  }

  get #spans() {
    return this.#window?.shown ?? [];
  }

  /** The decimals of a step along each axis. */
  get #decimals() {
    return this.#spans.map(([low, high]) => decimalsFor(high - low, PARTS));
  }

  /** The position in the mesh under a place of the canvas. @param {number[]} place */
  #position(place) {
    const area = this.#window?.area ?? [];
    return this.#spans.map(([low, high], axis) => {
      const part = (place[axis] - area[axis]) / area[axis + 2];
      return low + (axis === 0 ? part : 1 - part) * (high - low);
    });
  }

  /** The nearest round position on the map. @param {number[]} position */
  #snapped(position) {
    return this.#spans.map(([low, high], axis) =>
      Math.max(low, Math.min(high, Number(position[axis].toFixed(this.#decimals[axis])))),
    );
  }

  /** @param {number[][]} ends */
  #set(ends) {
    const { run, page } = this.figure;
    if (!run) return;
    const digits = namesOf(run).polar ? 8 : 12;
    const line = ends.map((end) => pointOf(run, end).map((at) => rounded(at, digits) + 0));
    this.figure.reading = undefined;
    if (String(line[0]) !== String(line[1])) page.session.look({ line }, true);
  }

  /** Moves some ends alike, as far as all stay on the map. @type {(ends: number[][], moved: number[], by: number[]) => void} */
  #shift(ends, moved, by) {
    const allowed = this.#spans.map(([low, high], axis) => {
      const own = moved.map((end) => ends[end][axis]);
      return Math.max(Math.min(0, low - Math.min(...own)), Math.min(Math.max(0, high - Math.max(...own)), by[axis]));
    });
    /** @type {(at: number, axis: number) => number} */
    const shifted = (at, axis) => Number((at + allowed[axis]).toFixed(Math.min(100, this.#decimals[axis] + 5)));
    this.#set(ends.map((end, i) => (moved.includes(i) ? end.map(shifted) : end)));
  }

  /** Takes a drag that began on the map as a new line, and tells whether it did. @type {(from: number[], to: number[]) => boolean} */
  draw(from, to) {
    if (!this.#window || !isInside(this.#window, from, 8)) return false;
    this.#set([from, to].map((place) => this.#snapped(this.#position(place))));
    return true;
  }

  /** @type {(event: PointerEvent, moved: number[]) => void} */
  #follow(event, moved) {
    if (!this.#drag) return;
    const { grip, ends } = this.#drag;
    const by = this.#position(this.figure.gestures.place(event)).map((at, axis) => at - grip[axis]);
    const first = ends[moved[0]];
    const to = first.map((at, axis) => at + by[axis]);
    const round = by.map((part, axis) => Number(part.toFixed(this.#decimals[axis])));
    this.#shift(ends, moved, moved.length > 1 ? round : this.#snapped(to).map((at, axis) => at - first[axis]));
  }

  /** @type {(event: KeyboardEvent, ends: number[][], moved: number[]) => void} */
  #press(event, ends, moved) {
    const arrow = ARROWS[event.key];
    if (!arrow || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const by = this.#decimals.map((decimals, axis) => arrow[axis] * 10 ** -decimals * (event.shiftKey ? 10 : 1));
    this.#shift(ends, moved, by);
  }

  #release() {
    this.#drag = undefined;
    this.figure.page.settle();
    this.figure.page.render();
  }

  describe() {
    const { run, canvas, gestures } = this.figure;
    const [window, ends] = [this.#window, canvas.drawn.line];
    if (!run || !window || !ends) return false;
    return Object.entries(HANDLES).map(([name, moved]) => {
      const position = [0, 1].map((axis) => moved.reduce((sum, end) => sum + ends[end][axis] / moved.length, 0));
      const [x, y] = toCanvas(window, position);
      const point = pointOf(run, position).map((at) => shown(at, 6));
      const props = {
        key: name,
        name: `line.${name}`,
        type: "button",
        style: `left: ${x}px; top: ${y}px`,
        title: words.handleHelp,
        "data-middle": moved.length > 1,
        "aria-label": `${words.handles[name]}: (${point.join(", ")})`,
        onpointerdown: (/** @type {PointerEvent & { target: Element }} */ event) => {
          if (event.button !== 0) return;
          event.target.setPointerCapture(event.pointerId);
          this.#drag = { grip: this.#position(gestures.place(event)), ends };
        },
        onpointermove: (/** @type {PointerEvent} */ event) => this.#follow(event, moved),
        ontouchmove: preventFling,
        onpointerup: () => this.#release(),
        onpointercancel: () => this.#release(),
        onkeydown: (/** @type {KeyboardEvent} */ event) => this.#press(event, ends, moved),
      };
      return isInside(window, [x, y], 1) && h("button.grip", props);
    });
  }
}
