// Keeps the playground's draft in the address and its history entry, so that a reload loses nothing.

import { isFramed } from "../host/watch.js";
import { toLink } from "../library/documents.js";
import { textOf } from "./draft.js";

/**
 * @import { Draft } from "./draft.js"
 * @typedef {{ ui?: string, lang?: string }} Options What a link says of the page, and not of the problem.
 * @typedef {Pick<Draft, "problem" | "evolving"> & { text?: string }} Kept
 */

/** Milliseconds of quiet after a gesture. */
const QUIET = 250;
/** A token bucket for the writes. Safari refuses more than 100 in 30 seconds, and this allows 80. */
const [BURST, PERIOD] = [20, 500];
/** Keys of the tab's storage: a draft that an entry's address lacks, and the draft of the page that was unloaded last. */
const [UNWRITTEN, UNLOADED] = ["malla-unwritten", "malla-unloaded"];

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;
/** When the bucket will be full again. */
let fullAt = 0;
/** @type {Draft | undefined} */
let latest;
/** Whether the address holds the latest draft. */
let written = false;
/** Names the history entry that was written last. */
let entry = "";
/** The fragment that was last read or written. */
let fragment = "";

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

/** What a link can't hold. @type {(draft: Draft) => Kept} */
const beside = (draft) => ({ text: draft.typed && textOf(draft), evolving: draft.evolving });

/** @type {(draft: Draft, options: Options) => void} */
function write(draft, options) {
  const now = performance.now();
  const wait = fullAt - now - (BURST - 1) * PERIOD;
  const retry = (/** @type {number} */ after) => (timer = setTimeout(() => write(draft, options), after));
  if (wait > 0) return void retry(wait);
  if (location.hash !== fragment) {
    // A new link is there before its hashchange, which drops this write. A host's own write brings no event.
    timer = setTimeout(() => {
      fragment = location.hash;
      write(draft, options);
    }, PERIOD);
    return;
  }
  fullAt = Math.max(fullAt, now) + PERIOD;
  try {
    const address = draft.problem && here() + toLink(draft.problem) + suffixOf(options);
    const state = { ...beside(draft), entry: Math.random().toString(36) };
    history.replaceState(state, "", address);
    // Some browsers ignore a write that they will not take.
    if (history.state?.entry !== state.entry) return void retry(4 * PERIOD);
    [entry, fragment, written] = [state.entry, location.hash, true];
  } catch (refusal) {
    // A problem too large for a link has its own message.
    if (refusal instanceof DOMException) retry(4 * PERIOD);
  }
}

/** @type {(draft: Draft, options: Options, later: boolean) => void} */
export function remember(draft, options, later) {
  clearTimeout(timer);
  [latest, written] = [draft, false];
  if (later) timer = setTimeout(() => write(draft, options), QUIET);
  else write(draft, options);
}

/** @param {string} key */
function storeAs(key) {
  if (!latest || !entry) return;
  try {
    sessionStorage.setItem(key, JSON.stringify({ ...beside(latest), problem: latest.problem, entry }));
  } catch {
    // A sandbox has no storage.
  }
}

/** Puts what the address does not hold yet into the tab's storage, for when the page is left. */
export function store() {
  if (!written) storeAs(UNWRITTEN);
}

/**
 * A reload loads the address that it began with, and Chromium drops the state of an entry that was written since.
 * Frames share the tab's storage, and so could take each other's drafts.
 * @param {PageTransitionEvent} event
 */
export function leave({ persisted }) {
  store();
  if (!persisted && !isFramed && history.state?.entry === entry) storeAs(UNLOADED);
}

/** Drops a write that still waits, which would replace a newer address. */
export function forget() {
  store();
  clearTimeout(timer);
  [entry, fragment, latest] = ["", location.hash, undefined];
}

/** The draft from before a reload. It is given once. @returns {Kept | undefined} */
function reloaded() {
  if (isFramed) return undefined;
  const stored = sessionStorage.getItem(UNLOADED);
  sessionStorage.removeItem(UNLOADED);
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  return stored && navigation?.type === "reload" ? JSON.parse(stored) : undefined;
}

/** What this history entry held besides its link, or in place of it. @returns {Kept} */
export function remembered() {
  const { text, evolving, entry } = history.state ?? {};
  try {
    const last = reloaded();
    if (last) return last;
    const stored = JSON.parse(sessionStorage.getItem(UNWRITTEN) ?? "{}");
    if (entry && stored.entry === entry) return stored;
  } catch {
    // The address is all that there is.
  }
  return { text: typeof text === "string" ? text : undefined, evolving };
}
