// Keeps the playground's problem in the address, so that a reload loses nothing.

import { toLink } from "../library/documents.js";

/** @typedef {{ ui?: string, lang?: string }} Options What a link says of the page, and not of the problem. */

/** Milliseconds of quiet after a gesture. Browsers refuse a page that rewrites its address too often. */
const QUIET = 250;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/** This page's address, without its fragment. */
export const here = () => location.href.replace(/#.*/s, "");

/** They are found in a link that was escaped for HTML, or percent-encoded, too. @type {(link: string | null) => Options} */
export function optionsOf(link) {
  const [ui, lang] = ["ui", "lang"].map(
    (name) => link?.match(new RegExp(`(?:^|[#&;]|%2[36])${name}(?:=|%3D)([a-z]+)`, "i"))?.[1],
  );
  return { ui, lang };
}

/** As in "&ui=figure". @param {Options} options */
export const suffixOf = (options) =>
  Object.entries(options)
    .map(([name, value]) => (value ? `&${name}=${encodeURIComponent(value)}` : ""))
    .join("");

/**
 * @param {import("./session.js").Draft} draft Its text, which a link can't hold, goes into the history entry.
 * @param {Options} options
 * @param {boolean} later
 */
export function remember(draft, options, later) {
  forget();
  const write = () => {
    try {
      const address = draft.problem && here() + toLink(draft.problem) + suffixOf(options);
      history.replaceState({ text: draft.text, typedView: draft.typedView }, "", address);
    } catch (refusal) {
      // A problem too large for a link has its own message. Too many writes are tried once more.
      if (refusal instanceof DOMException && !later) remember(draft, options, true);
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
