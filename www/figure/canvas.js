// The canvas of one element. It is drawn quickly while something moves, and finely at rest.

import * as wasm from "#bindings";
import { guarded, occupy } from "../library/core.js";
import { failureOf } from "../library/failure.js";
import { get } from "../session/paths.js";
import { sourceOf } from "./names.js";
import { paint } from "./paint.js";

/**
 * @import { Run } from "../session/solver.js"
 * @import { Frame } from "../session/recording.js"
 * @typedef {{ run?: Run, frames: Frame[], history?: Uint8Array, spectrum?: string, found?: import("../session/inquiry.js").Finding }} Subject Without a run there are only axes.
 * @typedef {{ side: number, ends: number[][] }} Piece A straight piece of the boundary.
 * @typedef {{ at: [number, number], values: [string, number][], position?: number[], remark?: string }} Reading
 */

/** Milliseconds of rest after which a quick picture is drawn again finely. */
const REST = 200;

/** An export has the same shape on every screen. At 16 cm wide it has 400 dots an inch, and text of 8 points. */
const PAPER = { width: 640, height: 480, density: 4, dark: false, quick: false, extent: undefined, phase: undefined };

/** The canvas that the module drew last, and can therefore read values from. @type {Canvas | undefined} */
let drawnLast;

/** @param {Float64Array[]} parts */
function joined(parts) {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const part of parts) {
    all.set(part, start);
    start += part.length;
  }
  return all;
}

export class Canvas {
  element = document.createElement("canvas");
  /** @type {import("./paint.js").Window | undefined} */
  window;
  /** What else the last drawing has told. @type {{ line?: number[][], about?: string[] }} */
  drawn = {};
  /** Whether the page is being printed. */
  printing = false;
  /** @type {Subject | undefined} */
  #subject;
  /** @type {Piece[] | undefined} */
  #sides;
  /** @type {{ time?: number, values: number[] } | undefined} */
  #inflows;
  /** @type {{ view?: { mode?: number } }} */
  #request = {};
  #drawn = "";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #refinement;
  #size = { width: 0, height: 0 };

  /** @param {import("../page.js").Page} page @param {(quick: boolean) => void} painted */
  constructor(page, painted) {
    this.page = page;
    this.painted = painted;
    this.element.addEventListener("contextrestored", () => this.redraw());
    new ResizeObserver(([{ contentRect }]) => {
      this.#size = { width: Math.round(contentRect.width), height: Math.round(contentRect.height) };
      this.#draw(false);
    }).observe(this.element);
  }

  /**
   * @param {Subject | undefined} subject
   * @param {object} request What to draw of it, as Rust's `figure::Request`.
   * @param {boolean} moving
   */
  show(subject, request, moving) {
    const old = this.#subject;
    const same =
      old?.run === subject?.run &&
      old?.found === subject?.found &&
      old?.history === subject?.history &&
      old?.spectrum === subject?.spectrum &&
      old?.frames.length === subject?.frames.length &&
      (old?.frames ?? []).every((frame, i) => frame === subject?.frames[i]);
    if (!same) [this.#subject, this.#drawn, this.#sides, this.#inflows] = [subject, "", undefined, undefined];
    if (get(request, ["view", "mode"]) !== this.#request.view?.mode) this.#inflows = undefined;
    this.#request = request;
    if (this.#size.width === 0) this.#size = { width: this.element.clientWidth, height: this.element.clientHeight };
    this.#draw(moving);
  }

  /** Draws again, for a change of theme or of screen. */
  redraw() {
    this.#drawn = "";
    this.#size = { width: this.element.clientWidth, height: this.element.clientHeight };
    this.#draw(false);
  }

  /**
   * Has the module hold what is shown, for an export.
   * @template T
   * @param {(request: string) => T} write Gets the request that draws it for paper.
   */
  forPrint(write) {
    this.#lend(this.#subject ?? { frames: [] });
    drawnLast = undefined;
    return guarded(() => write(JSON.stringify({ ...this.#request, ...PAPER })));
  }

  /** What is shown, on a white canvas for paper. */
  printed() {
    const { width, height, density } = PAPER;
    const sheet = Object.assign(document.createElement("canvas"), { width: width * density, height: height * density });
    const context = /** @type {CanvasRenderingContext2D} */ (sheet.getContext("2d"));
    context.scale(density, density);
    context.fillStyle = "#fff";
    context.fillRect(0, 0, width, height);
    paint(context, this.forPrint(wasm.draw));
    return sheet;
  }

  /**
   * The values under a point of the canvas.
   * @type {(x: number, y: number) => Reading | undefined}
   */
  read(x, y) {
    if (!this.#subject) return undefined;
    if (drawnLast !== this) this.redraw();
    this.page.speak();
    return guarded(() => wasm.probe(x, y));
  }

  /** The number of the mode that a point of the canvas picks. @type {(x: number, y: number) => number | undefined} */
  modeAt(x, y) {
    if (drawnLast !== this) this.redraw();
    return this.#subject && guarded(() => wasm.mode_at(x, y));
  }

  /** The boundary of what is drawn. */
  sides() {
    if (this.#sides || !this.#subject) return this.#sides ?? [];
    this.#lend(this.#subject);
    const flat = guarded(wasm.figure_sides);
    this.#sides = Array.from({ length: flat.length / 5 }, (_, i) => {
      const [side, x0, y0, x1, y1] = flat.subarray(5 * i, 5 * i + 5);
      return {
        side,
        ends: [
          [x0, y0],
          [x1, y1],
        ],
      };
    });
    return this.#sides;
  }

  /** What flows in through each side, by the gradient on it. @param {number | undefined} time */
  inflows(time) {
    if (this.#subject && (!this.#inflows || this.#inflows.time !== time)) {
      this.#lend(this.#subject);
      this.#inflows = { time, values: [...guarded(() => wasm.figure_inflows(time ?? 0))] };
    }
    return this.#inflows?.values ?? [];
  }

  /** Makes this the module's figure. @param {Subject} subject */
  #lend(subject) {
    const { run, frames, history, spectrum, found } = subject;
    this.page.speak();
    occupy("figure", subject, () => {
      // The method's points are known only for the degree that it ended with.
      const marks = frames[0]?.degree === run?.recording.frames[0].degree ? run?.answer?.marks : undefined;
      drawnLast = undefined;
      wasm.begin_figure(sourceOf(run), new Float64Array(marks ?? []));
      for (const { bytes, time } of frames) wasm.add_frame(bytes, time);
      if (history) wasm.add_history(history);
      if (spectrum) wasm.add_modes(spectrum, joined(run?.answer?.companions.modes.flat() ?? []));
      if (found?.record) wasm.add_study(found.record, found.bytes);
      else if (found?.bytes) (found.indicators ? wasm.add_indicators : wasm.add_inside)(found.bytes);
    });
    if (spectrum) guarded(() => wasm.show_mode(this.#request.view?.mode));
  }

  /** @param {boolean} quick */
  #draw(quick) {
    const { element } = this;
    const { width, height } = this.#size;
    const context = element.getContext("2d");
    if (!context || width === 0 || height === 0) return;
    // Slides are often scaled up to fill the screen.
    const scale = Math.max(1, Math.min(3, Math.round((4 * element.getBoundingClientRect().width) / width) / 4));
    const density = Math.max(devicePixelRatio * scale, this.printing ? 2 : 0);
    const key = JSON.stringify([this.#request, width, height, density, this.page.session.language]);
    const unchanged = key === this.#drawn;
    if (!unchanged) element.toggleAttribute("data-quick", quick);
    clearTimeout(this.#refinement);
    if (element.hasAttribute("data-quick")) this.#refinement = setTimeout(() => this.redraw(), REST);
    if (unchanged) return;
    this.#drawn = key;
    const [columns, rows] = [width, height].map((length) => Math.round(length * density));
    if (element.width !== columns || element.height !== rows) Object.assign(element, { width: columns, height: rows });
    context.setTransform(columns / width, 0, 0, rows / height, 0, 0);
    context.clearRect(0, 0, width, height);
    const subject = this.#subject;
    [this.window, this.drawn] = [undefined, {}];
    if (!subject) return;
    // Light text means a dark page.
    const dark = !this.printing && Number(getComputedStyle(element).color.match(/\d+/)?.[0]) > 127;
    const request = JSON.stringify({ ...this.#request, width, height, density, dark, quick });
    try {
      this.#lend(subject);
      /** @type {import("./paint.js").Drawing} */
      const drawing = guarded(() => wasm.draw(request));
      drawnLast = this;
      [this.window, this.drawn] = [drawing.window, { line: drawing.line, about: drawing.about }];
      paint(context, drawing);
      this.painted(quick);
    } catch (failure) {
      this.page.tell(failureOf(failure).message);
    }
  }
}
