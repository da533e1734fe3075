// Steps through the sweeps or the meshes that led to a steady solution. At rest it shows the solution.

import { h } from "../dom.js";
import { get } from "../session/paths.js";
import { union } from "../session/recording.js";
import { words } from "../words.js";
import { transport } from "./player.js";
import { hasModes } from "./views.js";

/** @import { Range } from "../session/recording.js" */

/** Milliseconds for which one is shown, unless there are so many that all would take longer than `DURATION`. */
const PERIOD = 700;
const DURATION = 9000;

export class Steps {
  /** The place of the one shown, unless that is the solution. @type {number | undefined} */
  #index;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  /** Whether the player is shown. It stays while a slider moves, or the figure would jump. */
  #offered = false;

  /** @param {import("./figure.js").Figure} figure */
  constructor(figure) {
    this.figure = figure;
  }

  get #all() {
    // The earlier meshes of an eigenproblem are kept without their modes.
    const { run } = this.figure;
    return (run && !hasModes(run) && run.answer?.approximations) || [];
  }

  /** The approximation shown in place of the solution. */
  get shown() {
    return this.#index === undefined ? undefined : this.#all[this.#index];
  }

  /** The range of u over them all, so that they are seen to settle. @param {Range | undefined} own The solution's. */
  range(own) {
    return this.#all.reduce((both, { range }) => union(both, range), own);
  }

  /** Returns to the solution, for a new run. */
  reset() {
    const { run, page } = this.figure;
    this.#rest(this.#all.length);
    // An embed shows the steps only if its author asked for a method that is about them.
    const method = run?.problem.method;
    const wanted = page.ui === "full" || get(method, ["tolerance"]) || get(method, ["name"]) === "schwarz";
    this.#offered = Boolean((wanted && this.#all.length > 0) || (this.#offered && run?.sliding));
  }

  /** @param {number} index */
  #rest(index) {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#index = index < this.#all.length ? Math.max(0, index) : undefined;
  }

  /** @type {(index: number, playing?: boolean) => void} */
  #go(index, playing = false) {
    this.#rest(index);
    const period = Math.min(PERIOD, DURATION / this.#all.length);
    if (playing && this.shown) this.#timer = setTimeout(() => this.#go(index + 1, true), period);
    this.figure.reading = undefined;
    this.figure.page.render();
  }

  /** What is shown, as in "Sweep 3". */
  get #label() {
    const { shown } = this;
    return shown ? words.series[shown.series](shown.number) : words.final;
  }

  /** Marks on the figure itself that this is not the solution. */
  badge() {
    const { shown } = this;
    return shown && h("p.badge", {}, words.notFinal(this.#label, shown.series === "refinement" ? shown.cells : 0));
  }

  describe() {
    if (!this.#offered) return false;
    const max = this.#all.length;
    const value = this.#index ?? max;
    return transport({
      playing: this.#timer !== undefined,
      play: () => this.#go(this.#index ?? 0, true),
      pause: () => this.#go(value),
      slider: {
        min: 0,
        max: Math.max(1, max),
        step: 1,
        value: max > 0 ? value : 1,
        disabled: max === 0,
        "aria-label": words.scrubSteps,
      },
      seek: (index) => this.#go(index),
      step: (by) => this.#go(value + by),
      label: this.#label,
    });
  }
}
