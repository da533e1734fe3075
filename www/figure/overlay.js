// What lies over a flat view of a plane domain: the side that is pointed at or chosen, the corners of polygons,
// and the handles of a profile's line.

import { action, tool } from "../chrome/buttons.js";
import { h, patch } from "../dom.js";
import { side, sideLabel } from "../form/conditions.js";
import { words } from "../words.js";
import { Corners } from "./corners.js";
import { inflow } from "./inflow.js";
import { isInside, toCanvas } from "./paint.js";

/**
 * @typedef {{ name: string, side: number, at: number[] }} Hit A side with its index, and the point of the domain on it that was nearest.
 */

/** Pixels within which the pointer, or a finger, is on a side. */
const REACH = matchMedia("(pointer: coarse)").matches ? 18 : 10;

export class Overlay {
  element = Object.assign(document.createElement("div"), { className: "overlay" });
  corners = new Corners(this);
  /** @type {Hit | undefined} */
  #pointed;
  /** @type {(Hit & { low: boolean }) | undefined} */
  #chosen;

  /** @param {import("./figure.js").Figure} figure */
  constructor(figure) {
    this.figure = figure;
  }

  /** The axes, if the figure has sides to point at. */
  get #plane() {
    const { canvas, view } = this.figure;
    return (view ? view.hasSides : true) && canvas.window?.shown.length === 2 ? canvas.window : undefined;
  }

  /** The axes, if the figure is one that can be edited. */
  get window() {
    return this.figure.page.ui === "full" ? this.#plane : undefined;
  }

  /** @type {(point: ArrayLike<number>) => number[]} */
  place(point) {
    return this.#plane ? toCanvas(this.#plane, point) : [0, 0];
  }

  /** Whether a place on the canvas is in the plot. @param {number[]} place */
  shows(place) {
    return this.#plane !== undefined && isInside(this.#plane, place, REACH);
  }

  /** The name of the side that is pointed at, and its flux. */
  get remark() {
    return this.#pointed && { side: sideLabel(this.#pointed.name), flux: inflow(this.figure, this.#pointed.side) };
  }

  /** The pieces of the boundary that is drawn, unless that is of a domain with other sides. */
  #pieces() {
    const { run, canvas, page } = this.figure;
    const names = run?.sides;
    if (!this.#plane || !names || String(names) !== String(page.session.sides)) return [];
    return canvas.sides().map(({ side, ends }) => ({ name: names[side] ?? "all", side, ends }));
  }

  /** @type {(place: number[]) => Hit | undefined} */
  #hit([x, y]) {
    let [least, hit] = [REACH, /** @type {Hit | undefined} */ (undefined)];
    for (const { name, side, ends } of this.shows([x, y]) ? this.#pieces() : []) {
      const [[x0, y0], [x1, y1]] = ends.map((end) => this.place(end));
      const [dx, dy] = [x1 - x0, y1 - y0];
      const part = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
      const gap = Math.hypot(x0 + part * dx - x, y0 + part * dy - y);
      if (gap < least)
        [least, hit] = [gap, { name, side, at: ends[0].map((from, axis) => from + part * (ends[1][axis] - from)) }];
    }
    return hit;
  }

  /** @param {number[] | undefined} place */
  point(place) {
    const before = this.#pointed;
    this.#pointed = place && this.#hit(place);
    if (before || this.#pointed) this.draw();
    return this.#pointed;
  }

  /** Opens the condition of the side at a place, or closes the one that is open. @param {number[] | undefined} place */
  choose(place) {
    const { page, canvas } = this.figure;
    const hit = place && this.window && this.#hit(place);
    if (!hit && !this.#chosen) return;
    this.#chosen = hit && { ...hit, low: place[1] > canvas.element.clientHeight / 2 };
    this.#pointed = undefined;
    page.render();
    if (hit) queueMicrotask(() => page.root.querySelector(/** @type {"select"} */ (".chosen select"))?.focus());
  }

  /** The condition of the chosen side, at the end of the figure that is further from it. @param {import("../form/form.js").Form} form */
  card(form) {
    const known = [...form.page.session.sides, "all"];
    if (!this.window || !known.includes(this.#chosen?.name ?? "")) this.#chosen = undefined;
    if (!this.#chosen) return false;
    const { name, at, low } = this.#chosen;
    const close = () => {
      this.choose(undefined);
      this.figure.canvas.element.focus();
    };
    const index = form.get(["domain", "polygon"]) ? Number(name.match(/^side(\d+)$/)?.[1]) - 1 : -1;
    const cut = () => {
      this.choose(undefined);
      this.corners.add(["domain", "polygon"], index, at);
    };
    const onkeydown = (/** @type {KeyboardEvent} */ { key }) => (key === "Escape" ? close() : undefined);
    return h(
      "div.chosen",
      { role: "group", "aria-label": words.conditionOn(sideLabel(name)), "data-low": low, onkeydown },
      side(form, name),
      tool("cross", words.close, close),
      index >= 0 && action(words.cornerHere, cut),
    );
  }

  /** The side whose row of the form has the focus. */
  get #focused() {
    const row = this.figure.page.root.activeElement?.closest("[data-row^='boundary.']");
    return row?.getAttribute("data-row")?.slice("boundary.".length);
  }

  /** @param {string} name */
  #highlight(name) {
    const pieces = this.#pieces().filter((piece) => piece.name === name);
    const lines = pieces
      .map(({ ends }) => ends.map((end) => this.place(end)))
      .filter((ends) => ends.some((end) => this.shows(end)));
    if (lines.length === 0) return false;
    const d = lines.map(([from, to]) => `M${from}L${to}`).join("");
    const own = [this.#pointed, this.#chosen].find((hit) => hit?.name === name);
    const [x, y] = own ? this.place(own.at) : lines[lines.length >> 1][0];
    const flux = this.remark?.flux;
    return [
      h("svg", { "aria-hidden": true }, h("path.halo", { d }), h("path.side", { d })),
      h("span.tag", { style: `left: ${x}px; top: ${y}px` }, sideLabel(name)),
      flux && h("span.inflow", { style: `--at: ${x}px; top: ${y}px` }, flux),
    ];
  }

  draw() {
    this.figure.page.speak();
    const name = this.#pointed?.name ?? this.#chosen?.name ?? this.#focused;
    this.figure.canvas.element.toggleAttribute("data-side", Boolean(this.#pointed && this.window));
    const marked = name !== undefined && this.#highlight(name);
    patch(this.element, [marked, this.window && this.corners.describe(), this.figure.line.describe()]);
  }
}
