/**
 * @typedef {object} Frame The solution at one time.
 * @property {Uint8Array} bytes The unknowns, as Rust wrote them.
 * @property {number} size The length of `bytes`, which reads 0 once they are handed to another thread.
 * @property {number} dimension
 * @property {number} cells
 * @property {number} degree
 * @property {number[][]} bounds The lowest corner of the box round its mesh, and the highest.
 * @property {number} step
 * @property {number} progress From 0 at the start to 1 at the end, unless an event comes first.
 * @property {number} [travel] How much a wave has moved since the start. A standing one adds 4 in each period.
 * @property {number} [time]
 * @property {Range} [range] Of the first unknown.
 * @property {Range} [errorRange]
 * @property {[string, Range][]} [fieldRanges] Of each derived field and each unknown of a system, in a march.
 */

/** @typedef {[number, number]} Range */

/** @type {(one?: Range, other?: Range) => Range | undefined} */
export const union = (one, other) =>
  one && other ? [Math.min(one[0], other[0]), Math.max(one[1], other[1])] : (one ?? other);

const MOST_FRAMES = 240;
/** A wave gets so many more for each unit of its travel, up to a most. Thinning leaves half, which is 20 in a period. */
const WAVE_FRAMES = { each: 10, most: 4800 };
const MOST_BYTES = 32 * 2 ** 20;

/**
 * A bounded set of frames, spread evenly over the steps. A long step is kept as well, so that adaptive stepping leaves
 * no hole in time. The worker and the page each hold one, and thin them alike.
 */
export class Recording {
  /** @type {Frame[]} */
  frames = [];
  /** Of u over all of the frames, so that one scale serves them all. @type {Range | undefined} */
  range;
  /** @type {Range | undefined} */
  errorRange;
  #stride = 1;
  #capacity = MOST_FRAMES;

  /** @type {(from: Frame, progress: number) => boolean} */
  #far = (from, progress) => progress - from.progress > 4 / this.#capacity;

  /** @type {(step: number, progress: number) => boolean} */
  wants(step, progress) {
    const last = this.frames.at(-1);
    return (
      !last ||
      progress <= 0 ||
      progress < last.progress ||
      progress >= 1 ||
      step - last.step >= this.#stride ||
      this.#far(last, progress)
    );
  }

  /** @param {Frame} frame */
  add(frame) {
    // A solve that refines its mesh goes back to the start.
    if (frame.progress <= 0 || frame.progress < (this.frames.at(-1)?.progress ?? 0)) {
      [this.frames, this.range, this.errorRange, this.#stride] = [[], undefined, undefined, 1];
    }
    this.range = union(this.range, frame.range);
    this.errorRange = union(this.errorRange, frame.errorRange);
    const needed = Math.max(MOST_FRAMES, Math.min(WAVE_FRAMES.most, Math.ceil(WAVE_FRAMES.each * (frame.travel ?? 0))));
    this.#capacity = Math.max(2, Math.min(needed, Math.floor(MOST_BYTES / frame.size)));
    const all = [...this.frames.filter(({ time }) => time !== frame.time), frame];
    const full = all.length > this.#capacity;
    if (full) this.#stride *= 2;
    this.frames = all.filter(
      (_, i) => !full || i % 2 === 0 || i === all.length - 1 || this.#far(all[i - 1], all[i + 1].progress),
    );
  }
}
