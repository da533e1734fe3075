// The corners of the domain's polygons, as handles. They follow the problem and not its solution, so a polygon that
// crosses itself can still be dragged back.

import { h } from "../dom.js";
import { NAME } from "../domain/names.js";
import { boundsOf } from "../domain/ready.js";
import { cornersOf, withCorner, withoutCorner } from "../domain/sides.js";
import { evaluated } from "../domain/survey.js";
import { decimalsFor, rounded, shown } from "../numbers.js";
import { entriesOf, listOf, put } from "../session/paths.js";
import { words } from "../words.js";
import { preventFling } from "./gestures.js";

/**
 * @import { Path } from "../session/paths.js"
 * @import { Problem } from "../library/types.js"
 * @import { Window } from "./paint.js"
 * @typedef {{ path: Path, points: number[][], owner: (label: string) => string }} Polygon
 */

/** More handles than these would hide the outline. */
const MOST = 100;
/** The room round a polygon into which its corners can be dragged, as a fraction of its size. */
const MARGIN = 0.1;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @type {(problem: Problem) => Polygon[]} */
function polygonsOf(problem) {
  const inner = /** @type {const} */ (["holes", "regions"]).flatMap((key) =>
    listOf(problem.domain?.[key]).map((_, i) => ({
      path: ["domain", key, i, "polygon"],
      owner: (/** @type {string} */ label) => words.partOf(words[key](i + 1), label),
    })),
  );
  return [{ path: ["domain", "polygon"], owner: String }, ...inner].flatMap((polygon) => {
    const corners = cornersOf(problem, polygon.path);
    const points = corners.length >= 3 && corners.length <= MOST && evaluated(problem, corners);
    return points ? [{ ...polygon, points }] : [];
  });
}

export class Corners {
  /** @type {{ problem?: Problem, polygons: Polygon[] }} */
  #known = { polygons: [] };
  /** While a corner is dragged the axes stand still. @type {{ extent?: number[][], window?: Window, grip: number[] } | undefined} */
  #drag;

  /** @param {import("./overlay.js").Overlay} overlay */
  constructor(overlay) {
    this.overlay = overlay;
  }

  get #page() {
    return this.overlay.figure.page;
  }

  get #problem() {
    return this.#page.session.draft.problem ?? {};
  }

  get #polygons() {
    const problem = this.#problem;
    if (this.#known.problem !== problem) this.#known = { problem, polygons: polygonsOf(problem) };
    return this.#page.ui === "full" ? this.#known.polygons : [];
  }

  /** The part of the plane to show, if the domain is a polygon. @returns {number[][] | undefined} */
  get extent() {
    if (this.#drag) return this.#drag.extent;
    if (this.#polygons[0]?.path.length !== 2) return undefined;
    const bounds = boundsOf(this.#polygons.flatMap(({ points }) => points));
    const [wide, high] = bounds.map(([low, high]) => high - low);
    const margin = MARGIN * (Math.sqrt(wide * high) || wide || high || 1);
    return margin < 1e50 ? bounds.map(([low, high]) => [low - margin, high + margin]) : undefined;
  }

  /** The decimals to which a corner snaps: those of about a hundredth of the figure. */
  get #decimals() {
    return decimalsFor(Math.min(...(this.overlay.window?.shown ?? [[0, 1]]).map(([low, high]) => high - low)), 40);
  }

  /** A coordinate that depends on a parameter keeps its formula. @type {(path: Path, i: number, to: number[]) => void} */
  #move(path, i, to) {
    const [problem, corners] = [this.#problem, cornersOf(this.#problem, path)];
    const names = [...entriesOf(problem.parameters), ...entriesOf(problem.definitions)].map(([name]) => name);
    const isTied = (/** @type {unknown} */ old) =>
      typeof old === "string" && old.match(NAME)?.some((word) => names.includes(word));
    const moved = to.map((value, axis) => (isTied(corners[i][axis]) ? corners[i][axis] : value + 0));
    if (String(moved) === String(corners[i])) return;
    this.#page.session.change(put(problem, path, corners.with(i, moved)), { source: `${path} ${i}`, sliding: true });
  }

  /** @type {(problem: Problem, path: Path, i: number) => void} */
  #edit(problem, path, i) {
    this.#page.session.change(problem);
    queueMicrotask(() => this.#page.control(`corner.${path.join(".")}.${i}`)?.focus());
  }

  /** Adds a corner on the side that starts at corner `i`: near a point, or in the middle. @type {(path: Path, i: number, near?: number[]) => void} */
  add(path, i, near) {
    const points = evaluated(this.#problem, cornersOf(this.#problem, path));
    if (!points) return;
    const [from, to] = [points[i], points[(i + 1) % points.length]];
    const gap = (/** @type {number[]} */ [x, y]) => Math.hypot(x - from[0], y - from[1]);
    const part = near ? Math.max(1, Math.min(19, Math.round((20 * gap(near)) / gap(to)))) / 20 : 0.5;
    const at = from.map((start, axis) => rounded(start + part * (to[axis] - start), 12));
    this.#edit(withCorner(this.#problem, path, i, at), path, i + 1);
  }

  /** @type {(polygon: Polygon, i: number) => void} */
  #remove({ path, points }, i) {
    if (points.length <= 3) this.#page.tell(words.threeCorners);
    else this.#edit(withoutCorner(this.#problem, path, i), path, Math.max(0, i - 1));
  }

  /** @type {(event: PointerEvent, path: Path, i: number) => void} */
  #follow(event, path, i) {
    const { figure } = this.overlay;
    const { window, grip = [] } = this.#drag ?? {};
    if (!window) return;
    const size = [figure.canvas.element.clientWidth, figure.canvas.element.clientHeight];
    const to = figure.gestures.place(event).map((pixel, axis) => {
      const part = (Math.max(0, Math.min(size[axis], pixel - grip[axis])) - window.area[axis]) / window.area[axis + 2];
      const [low, high] = window.shown[axis];
      return Number((low + (axis === 0 ? part : 1 - part) * (high - low)).toFixed(this.#decimals));
    });
    if (event.movementX !== 0 || event.movementY !== 0 || event.pointerType !== "mouse") this.#move(path, i, to);
  }

  /** @type {(event: KeyboardEvent, polygon: Polygon, i: number) => void} */
  #press(event, polygon, i) {
    const { path, points } = polygon;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, step] = [ARROWS[event.key], 10 ** -this.#decimals * (event.shiftKey ? 10 : 1)];
    if (arrow)
      this.#move(
        path,
        i,
        points[i].map((at, axis) => Number((at + step * arrow[axis]).toFixed(Math.min(100, this.#decimals + 10)))),
      );
    else if (["Delete", "Backspace"].includes(event.key)) this.#remove(polygon, i);
    else if (["Insert", "+", "Enter"].includes(event.key)) this.add(path, i);
    else return;
    event.preventDefault();
  }

  /** @type {(polygon: Polygon, i: number, place: number[]) => import("../dom.js").Child} */
  #handle(polygon, i, [x, y]) {
    const name = `corner.${polygon.path.join(".")}.${i}`;
    const [atX, atY] = polygon.points[i].map((value) => shown(value, 6));
    return h("button.corner", {
      key: name,
      name,
      type: "button",
      style: `left: ${x}px; top: ${y}px`,
      title: words.cornerHelp,
      "aria-label": words.cornerAt(polygon.owner(words.corner(i + 1)), atX, atY),
      onpointerdown: (/** @type {PointerEvent & { target: Element }} */ event) => {
        if (event.button !== 0) return;
        event.target.setPointerCapture(event.pointerId);
        const [gripX, gripY] = this.overlay.figure.gestures.place(event);
        this.#drag = { extent: this.extent, window: this.overlay.window, grip: [gripX - x, gripY - y] };
      },
      onpointermove: (/** @type {PointerEvent} */ event) => this.#follow(event, polygon.path, i),
      ontouchmove: preventFling,
      onpointerup: () => this.#release(),
      onpointercancel: () => this.#release(),
      ondblclick: () => this.#remove(polygon, i),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#press(event, polygon, i),
    });
  }

  #release() {
    this.#drag = undefined;
    this.#page.settle();
    this.#page.render();
  }

  describe() {
    const { overlay } = this;
    const { state, error } = this.#page.session;
    const wrong = this.#polygons.length > 0 && Boolean(error?.field?.startsWith("domain"));
    // The form's own message may be scrolled out of sight.
    const remark = wrong && h("p.badge.wrong", { "aria-hidden": true }, error?.message);
    const outlines = this.#polygons.map((polygon) => {
      const places = polygon.points.map((point) => overlay.place(point));
      return [
        state !== "solved" &&
          h("svg", { "aria-hidden": true }, h("path.draft", { d: `M${places.join("L")}Z`, "data-wrong": wrong })),
        places.map((place, i) => (this.#drag || overlay.shows(place)) && this.#handle(polygon, i, place)),
      ];
    });
    return [remark, outlines];
  }
}
