// The eigenvalues under the figure. Each is a button that shows its mode, which can be set vibrating.

import * as wasm from "#bindings";
import { tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { guarded } from "../library/core.js";
import { words } from "../words.js";

/** Milliseconds. */
const PERIOD = 2000;

/** @type {Record<string, number>} */
const STEPS = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  Home: Number.NEGATIVE_INFINITY,
  End: Number.POSITIVE_INFINITY,
};

export class Spectrum {
  /** In radians, while the mode vibrates. @type {number | undefined} */
  phase;
  #request = 0;
  /** The button that was last brought into sight. @type {Element | undefined} */
  #revealed;
  /** @type {[string | undefined, [string, string][]]} */
  #listed = [undefined, []];

  /** @param {import("./figure.js").Figure} figure */
  constructor(figure) {
    this.figure = figure;
  }

  /** Rust's `figure::Spectrum` as JSON, if the run is of an eigenproblem. */
  get source() {
    const { run, page } = this.figure;
    if (!run?.answer?.result.eigenvalues) return undefined;
    const { eigenvalues, imaginary, mode } = run.answer.result;
    const [name, estimate] = [run.answer.companions.variables.eigenvalue, page.estimator.reportOf(run)?.estimate];
    return JSON.stringify({ name, eigenvalues, imaginary, mode, estimate });
  }

  /** The symbol of each eigenvalue, and its digits that can be trusted. */
  get listed() {
    const { source } = this;
    if (source !== this.#listed[0]) this.#listed = [source, source ? guarded(() => wasm.list_eigenvalues(source)) : []];
    return this.#listed[1];
  }

  /** The number of the mode that the result's other numbers describe. */
  get principal() {
    return (this.figure.run?.answer?.result.mode ?? 0) + 1;
  }

  /** The number of the mode shown. */
  get chosen() {
    const { mode } = this.figure.settings;
    return mode !== undefined && mode <= this.listed.length ? mode : this.principal;
  }

  /** Whether the view draws one. */
  get #isDrawn() {
    return this.listed.length > 0 && Boolean(this.figure.view?.hasField);
  }

  /** @param {number} number */
  choose(number) {
    const mode = Math.max(1, Math.min(this.listed.length, number));
    this.figure.reading = undefined;
    this.figure.page.session.look({ mode: mode === this.principal ? undefined : mode });
  }

  /** Goes to the next mode or the last, and tells whether a key asks for that. @param {string} key */
  step(key) {
    if (STEPS[key]) this.choose(this.chosen + STEPS[key]);
    return Boolean(STEPS[key]);
  }

  play() {
    const { page } = this.figure;
    /** @type {number | undefined} */
    let began;
    /** @param {number} now */
    const tick = (now) => {
      if (!this.#isDrawn || !page.root.host.isConnected) return this.pause();
      began ??= now;
      this.phase = (2 * Math.PI * (now - began)) / PERIOD;
      this.figure.reading = undefined;
      if (page.inSight) page.render(true);
      this.#request = requestAnimationFrame(tick);
    };
    cancelAnimationFrame(this.#request);
    [this.phase, this.#request] = [0, requestAnimationFrame(tick)];
    page.render();
  }

  pause() {
    if (this.phase === undefined) return;
    cancelAnimationFrame(this.#request);
    this.phase = undefined;
    this.figure.page.render();
  }

  /** Scrolls the list to a mode that has just been chosen, and leaves the page where it is. */
  reveal() {
    const button = this.figure.page.root.querySelector('.eigenvalues [aria-pressed="true"]');
    if (!(button instanceof HTMLElement) || !button.parentElement || button === this.#revealed) return;
    this.#revealed = button;
    const list = button.parentElement;
    const least = button.offsetLeft + button.offsetWidth - list.clientWidth;
    list.scrollLeft = Math.min(button.offsetLeft, Math.max(least, list.scrollLeft));
  }

  describe() {
    if (!this.#isDrawn) return false;
    const { page, run, isOld } = this.figure;
    const { chosen, principal } = this;
    const buttons = this.listed.map(([symbol, value], place) => {
      const isChosen = place + 1 === chosen;
      const props = {
        type: "button",
        name: `mode.${place + 1}`,
        "aria-pressed": isChosen,
        tabindex: isChosen ? 0 : -1,
      };
      return h("button.chip", { ...props, onclick: () => this.choose(place + 1) }, `${symbol} = ${value}`);
    });
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => {
      if (event.altKey || event.ctrlKey || event.metaKey || !this.step(event.key)) return;
      event.preventDefault();
      page.flush();
      page.control(`mode.${this.chosen}`)?.focus();
    };
    const list = { role: "toolbar", "aria-label": words.eigenvalues, "data-old": isOld, onkeydown };
    const hasOtherAnswers = chosen !== principal && run?.answer?.result.values !== undefined;
    return [
      h(
        "div.player",
        {},
        this.phase === undefined
          ? tool("play", words.vibrate, () => this.play())
          : tool("pause", words.pause, () => this.pause()),
        h("div.choices.eigenvalues", list, buttons),
      ),
      hasOtherAnswers && h("p.hint.aside", {}, words.ofMode(principal)),
    ];
  }
}
