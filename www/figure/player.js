// Play, pause and scrub. Playing moves evenly in time; at rest the figure is always a frame that was computed.

import { range, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { shown } from "../numbers.js";
import { words } from "../words.js";
import { nearest } from "./views.js";

/** @import { Frame } from "../session/recording.js" */

/** Milliseconds in which the whole of the time is played. */
const DURATION = 6000;

/** @type {Record<string, number>} */
const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

export class Player {
  /** The time reached, while playing. @type {number | undefined} */
  time;
  #request = 0;

  /** @param {import("./figure.js").Figure} figure */
  constructor(figure) {
    this.figure = figure;
  }

  get #frames() {
    return this.figure.run?.recording.frames ?? [];
  }

  /** The first time and the last, which a solve in progress has not reached yet. */
  get #span() {
    const [first, last] = [this.#frames[0], this.#frames[this.#frames.length - 1]];
    const start = first.time ?? 0;
    return [start, start + (((last.time ?? 0) - start) / last.progress || 1)];
  }

  play() {
    const atEnd = this.figure.index === this.#frames.length - 1;
    this.time = this.#frames[atEnd ? 0 : this.figure.index].time;
    /** @type {number | undefined} */
    let before;
    /** @param {number} now */
    const tick = (now) => {
      const last = this.#frames.at(-1)?.time;
      if (last === undefined || this.time === undefined) return this.halt();
      const [start, end] = this.#span;
      this.time = Math.min(last, this.time + ((end - start) * Math.min(100, now - (before ?? now))) / DURATION);
      before = now;
      if (this.time === last && this.figure.page.session.state !== "solving") return this.pause();
      this.figure.page.render(true);
      this.#request = requestAnimationFrame(tick);
    };
    this.#request = requestAnimationFrame(tick);
    this.figure.page.render();
  }

  halt() {
    cancelAnimationFrame(this.#request);
    this.time = undefined;
  }

  pause() {
    this.#rest(nearest(this.#frames, this.time), false);
  }

  /** @type {(index: number, gesture: boolean) => void} */
  #rest(index, gesture) {
    this.halt();
    const time = index >= this.#frames.length - 1 ? undefined : this.#frames[Math.max(0, index)].time;
    this.figure.page.session.look({ time }, gesture);
  }

  describe() {
    const { index, time } = this.figure;
    if (time === undefined) return false;
    const [min, max] = this.#span;
    /** @param {{ target: HTMLInputElement }} event */
    const oninput = ({ target }) => this.#rest(nearest(this.#frames, target.valueAsNumber), true);
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => {
      if (!STEPS[event.key]) return;
      event.preventDefault();
      this.#rest(index + STEPS[event.key], true);
    };
    const label = `t = ${shown(time, 3)}`;
    return h(
      "div.player",
      {},
      this.time === undefined
        ? tool("play", words.play, () => this.play())
        : tool("pause", words.pause, () => this.pause()),
      range({ min, max, value: time, "aria-label": words.scrub, "aria-valuetext": label, oninput, onkeydown }),
      h("span.time", {}, h("var", {}, "t"), label.slice(1)),
    );
  }
}
