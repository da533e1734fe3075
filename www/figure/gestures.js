// Turning, moving and zooming, by pointer, wheel and keys. All of them only change keys of `view`.

import { decimalsFor, rounded } from "../numbers.js";

/** @import { Figure } from "./figure.js" */

/** Degrees for each pixel of a drag. */
const TURN = 0.4;
const DEEPEST_ZOOM = 1e9;

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };

/**
 * Chromium ends a quick drag with a fling even where nothing scrolls, and spends the next tap on stopping it.
 * @param {TouchEvent} event
 */
export function preventFling(event) {
  if (event.cancelable) event.preventDefault();
}

export class Gestures {
  /** Where each pointer that is down was last. @type {Map<number, number[]>} */
  #pointers = new Map();
  /** Where the pointer went down, until it has moved too far for a click. @type {number[] | undefined} */
  #pressed;
  /** Where the pointer went down, if it has been alone since. @type {number[] | undefined} */
  #origin;
  /** The place at which the keys read values. @type {number[] | undefined} */
  cursor;

  /** @param {Figure} figure */
  constructor(figure) {
    this.figure = figure;
    const { element } = figure.canvas;
    element.onpointerdown = (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, this.place(event));
      this.#origin = this.#pressed = this.#pointers.size === 1 ? this.place(event) : undefined;
      figure.point(this.place(event));
    };
    element.onpointermove = (event) => this.#move(event);
    element.onpointerup = element.onpointercancel = ({ pointerId }) => this.#pointers.delete(pointerId);
    element.onpointerleave = ({ pointerType }) => pointerType === "mouse" && figure.point(undefined);
    element.onclick = () => this.#pressed && figure.choose(this.#pressed);
    element.ondblclick = () => figure.reset();
    element.onkeydown = (event) => this.#press(event);
    element.onblur = () => this.cursor && this.#read(undefined);
    element.addEventListener("wheel", (event) => this.#roll(event), { passive: false });
    element.addEventListener("touchmove", (event) => this.#pressed ?? preventFling(event), { passive: false });
  }

  /**
   * @param {number} factor
   * @param {number[]} [about] A point of the canvas that stays put.
   */
  zoom(factor, about) {
    const { view, settings } = this.figure;
    if (view?.turns) this.#look({ zoom: rounded(clamp(settings.zoom * factor, 0.5, 8), 3) });
    else this.#reframe(factor, about, [0, 0]);
  }

  /** @param {number[]} by */
  #drag([right, down]) {
    const { view, settings } = this.figure;
    if (!view?.turns) return this.#reframe(1, undefined, [right, down]);
    const azimuth = ((((settings.azimuth - TURN * right + 180) % 360) + 360) % 360) - 180;
    const elevation = clamp(settings.elevation + TURN * down, 0, 90);
    this.#look({ azimuth: Number(azimuth.toFixed(1)), elevation: Number(elevation.toFixed(1)) });
  }

  /** @type {(factor: number, about: number[] | undefined, shift: number[]) => void} */
  #reframe(factor, about, shift) {
    const { window } = this.figure.canvas;
    if (!window) return;
    const ranges = window.shown.map(([low, high], axis) => {
      const [first, last] = window.whole[axis];
      const [corner, size] = [window.area[axis], window.area[axis + 2]];
      const fraction = about ? clamp((about[axis] - corner) / size, 0, 1) : 0.5;
      // The canvas counts downward.
      const [held, moved] = axis === 0 ? [fraction, shift[0] / size] : [1 - fraction, -shift[1] / size];
      const span = Math.max((high - low) / factor, (last - first) / DEEPEST_ZOOM);
      if (span >= 0.999 * (last - first)) return undefined;
      const start = clamp(low + held * (high - low) - (held + moved) * span, first, last - span);
      return [start, start + span].map((end) => Number(end.toFixed(decimalsFor(span, 1e4))));
    });
    this.#look({ x: ranges[0], y: ranges[1] });
  }

  /** @param {Record<string, unknown>} changes */
  #look(changes) {
    this.figure.reading = this.cursor = undefined;
    this.figure.page.session.look(changes, true);
  }

  /** A point in the canvas's own pixels, however the host has scaled it. @param {MouseEvent} event */
  place({ clientX, clientY }) {
    const { element } = this.figure.canvas;
    const { left, top, width, height } = element.getBoundingClientRect();
    return [((clientX - left) * element.clientWidth) / width, ((clientY - top) * element.clientHeight) / height];
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const [now, before] = [this.place(event), this.#pointers.get(event.pointerId)];
    this.cursor = undefined;
    if (!before) return this.figure.point(now);
    if (this.#pressed) {
      const [across, along] = this.#pressed.map((from, axis) => Math.abs(now[axis] - from));
      // The browser takes a few pixels to claim a swipe, which must not nudge the figure meanwhile.
      const scrolls = event.pointerType === "touch" && along > across && this.#yieldsToScrolling();
      if (scrolls || Math.hypot(across, along) < 4) return;
    }
    this.#pressed = undefined;
    this.#pointers.set(event.pointerId, now);
    const other = [...this.#pointers.values()].find((place) => place !== now);
    if (this.#origin && this.figure.line.draw(this.#origin, now)) return;
    if (!other) return this.#drag([now[0] - before[0], now[1] - before[1]]);
    const [wide, was] = [now, before].map(([x, y]) => Math.max(1, Math.hypot(x - other[0], y - other[1])));
    const middle = now.map((at, axis) => (at + other[axis]) / 2);
    const shift = now.map((at, axis) => (at - before[axis]) / 2);
    if (!this.figure.view?.turns) return this.#reframe(wide / was, middle, shift);
    this.zoom(wide / was);
    // Two fingers tilt it, also where one would scroll.
    this.#drag([0, shift[1]]);
  }

  /** Whether the figure lies in something that scrolls, which the style sheet knows. */
  #yieldsToScrolling() {
    return getComputedStyle(this.figure.canvas.element).touchAction !== "none";
  }

  /** The bare wheel zooms only where there is nothing for it to scroll. @param {WheelEvent} event */
  #roll(event) {
    if (!event.ctrlKey && !event.metaKey && this.#yieldsToScrolling()) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
    this.zoom(Math.exp(-clamp(pixels * (event.ctrlKey ? 0.01 : 0.002), -0.25, 0.25)), this.place(event));
  }

  /** Moves the cursor, which starts in the middle, or puts it away. @param {number[] | undefined} by */
  #read(by) {
    const { clientWidth, clientHeight } = this.figure.canvas.element;
    const from = this.cursor;
    this.cursor =
      by && [clientWidth, clientHeight].map((size, axis) => (from ? clamp(from[axis] + by[axis], 0, size) : size / 2));
    this.figure.point(this.cursor);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (this.figure.view?.picks) return this.figure.spectrum.step(event.key) ? event.preventDefault() : undefined;
    const arrow = ARROWS[event.key];
    if (arrow && event.shiftKey) this.#read(arrow);
    else if (event.key === "Escape") this.#read(undefined);
    else if (event.key === "Enter" && this.cursor) this.figure.choose(this.cursor);
    else if (arrow) this.#drag(this.figure.view?.turns ? arrow : arrow.map((pixels) => -3 * pixels));
    else if (event.key === "+" || event.key === "=") this.zoom(1.25);
    else if (event.key === "-") this.zoom(0.8);
    else if (event.key === "0") this.figure.reset();
    else return;
    event.preventDefault();
  }
}
