// Keeps the playground's problem in the address, so that a reload loses nothing.

import { toLink } from "../library/documents.js";
import { beside } from "./pool.js";

/** Milliseconds of quiet after a gesture. Browsers refuse a page that rewrites its address too often. */
const QUIET = 250;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/**
 * The playground's address for a problem: this page if it is the playground, or else the one beside the script.
 * @type {(problem: import("../library/types.js").Problem, here: boolean) => string}
 */
export function addressOf(problem, here) {
  return (here ? location.href.replace(/#.*/s, "") : beside("index.html").href) + toLink(problem);
}

/**
 * @param {import("./session.js").Draft} draft Its text, which a link can't hold, goes into the history entry.
 * @param {boolean} later
 */
export function remember(draft, later) {
  forget();
  const write = () => {
    try {
      history.replaceState(
        { text: draft.text, typedView: draft.typedView },
        "",
        draft.problem && addressOf(draft.problem, true),
      );
    } catch (refusal) {
      // A problem too large for a link has its own message. Too many writes are tried once more.
      if (refusal instanceof DOMException && !later) remember(draft, true);
    }
  };
  if (later) timer = setTimeout(write, QUIET);
  else write();
}

/** Drops a write that still waits, which would replace a newer address. */
export function forget() {
  clearTimeout(timer);
}

/** The text that was being typed before a reload. @returns {import("./session.js").Draft} */
export function remembered() {
  return typeof history.state?.text === "string" ? history.state : {};
}
