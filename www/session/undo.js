const DEPTH = 200;
/** Edits of one field that follow each other within this many milliseconds are undone together. */
const PAUSE = 1000;

/**
 * The states before and after the present one.
 * @template State
 */
export class Undo {
  /** @type {State[]} */
  past = [];
  /** @type {State[]} */
  future = [];
  #last = { source: "", at: 0 };

  /** The field that was edited last, or "" after a step of its own. */
  get source() {
    return this.#last.source;
  }

  /**
   * @param {State} state The state that an edit is about to replace.
   * @param {string} source The field that is edited, or "" for a step of its own.
   */
  record(state, source) {
    const at = performance.now();
    const continues = source !== "" && source === this.#last.source && at - this.#last.at < PAUSE;
    if (!continues) this.past = [...this.past.slice(1 - DEPTH), state];
    this.future = [];
    this.#last = { source, at };
  }

  /** Makes the next edit a step of its own. */
  seal() {
    this.#last.source = "";
  }

  /**
   * @param {"past" | "future"} toward
   * @param {State} present
   */
  travel(toward, present) {
    const state = this[toward].pop();
    if (state) this[toward === "past" ? "future" : "past"].push(present);
    this.seal();
    return state;
  }
}
