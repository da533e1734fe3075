// Play, pause and scrub. Playing moves evenly in time; at rest the figure is always a frame that was computed.

import { range, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { shown } from "../numbers.js";
import { words } from "../words.js";
import { lettered, namesOf } from "./names.js";
import { nearest } from "./views.js";

/** @import { Frame } from "../session/recording.js" */

/** Milliseconds in which the whole of the time is played. */
const DURATION = 6000;
/** A wave takes longer if need be: so many milliseconds for each unit of its travel, of which a period has 4. */
const PACE = 200;
/** With more travel than this from frame to frame, a wave is aliased. */
const LEAP = 0.8;

/** @type {Record<string, number>} */
const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/**
 * The player's button, slider and caption.
 * @param {object} controls
 * @param {boolean} controls.playing
 * @param {() => void} controls.play
 * @param {() => void} controls.pause
 * @param {Parameters<typeof range>[0]} controls.slider
 * @param {(value: number) => void} controls.seek
 * @param {(by: number) => void} controls.step
 * @param {string} controls.label
 * @param {import("../dom.js").Child} [controls.caption]
 */
export function transport({ playing, play, pause, slider, seek, step, label, caption = label }) {
  const oninput = (/** @type {{ target: HTMLInputElement }} */ { target }) => seek(target.valueAsNumber);
  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => {
    if (!STEPS[event.key]) return;
    event.preventDefault();
    step(STEPS[event.key]);
  };
  return h(
    "div.player",
    {},
    playing ? tool("pause", words.pause, pause) : tool("play", words.play, play),
    range({ ...slider, "aria-valuetext": label, oninput, onkeydown }),
    h("span.time", {}, caption),
  );
}

export class Player {
  /** The time reached, while playing. @type {number | undefined} */
  time;
  #request = 0;

  /** @param {import("./figure.js").Figure} figure */
  constructor(figure) {
    this.figure = figure;
  }

  get #frames() {
    return this.figure.frames;
  }

  /** The first time and the last, which a solve in progress has not reached yet. An event ends a march early. */
  get #span() {
    const [first, last] = [this.#frames[0], this.#frames[this.#frames.length - 1]];
    const start = first.time ?? 0;
    if (this.figure.run?.answer) return [start, last.time ?? 0];
    return [start, start + (((last.time ?? 0) - start) / last.progress || 1)];
  }

  /** That of the whole march, which a solve in progress can only foresee. */
  get #duration() {
    const { travel = 0, progress } = this.#frames[this.#frames.length - 1];
    return Math.max(DURATION, PACE * (this.figure.run?.answer ? travel : travel / Math.max(progress, 0.1)));
  }

  /** Whether frames that a wave needed had to be dropped. */
  get #isAliased() {
    const [{ length }, { travel = 0 }] = [this.#frames, this.#frames[this.#frames.length - 1]];
    return travel > LEAP * length && length < (this.figure.run?.answer?.result.steps ?? 0);
  }

  play() {
    const atEnd = this.figure.index === this.#frames.length - 1;
    this.time = this.#frames[atEnd ? 0 : this.figure.index].time;
    /** @type {number | undefined} */
    let before;
    /** @param {number} now */
    const tick = (now) => {
      const last = this.#frames.at(-1)?.time;
      if (last === undefined || this.time === undefined || this.figure.view?.name === "times") return this.halt();
      const [start, end] = this.#span;
      this.time = Math.min(last, this.time + ((end - start) * Math.min(100, now - (before ?? now))) / this.#duration);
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

  /** Stops on the nearest frame, since between frames there is only an interpolation. */
  pause() {
    if (this.time !== undefined) this.#rest(nearest(this.#frames, this.time), false);
  }

  /** @type {(index: number, gesture: boolean) => void} */
  #rest(index, gesture) {
    this.halt();
    const time = index >= this.#frames.length - 1 ? undefined : this.#frames[Math.max(0, index)].time;
    this.figure.page.session.look({ time }, gesture);
  }

  describe() {
    const { index, time, run } = this.figure;
    if (!run || time === undefined || this.figure.isOfEnd) return false;
    const [min, max] = this.#span;
    if (min === max) return false;
    const name = lettered(namesOf(run).time);
    const label = `${name} = ${shown(time, 3)}`;
    const controls = transport({
      playing: this.time !== undefined,
      play: () => this.play(),
      pause: () => this.pause(),
      slider: { min, max, value: time, "aria-label": words.scrub },
      seek: (wanted) => this.#rest(nearest(this.#frames, wanted), true),
      step: (by) => this.#rest(index + by, true),
      label,
      caption: [h("var", {}, name), label.slice(name.length)],
    });
    return [controls, this.#isAliased && h("p.hint.aside", {}, words.tooFewFrames)];
  }
}
