// Where links and snippets point.

import { toLink } from "../library/documents.js";
import { here } from "../session/address.js";
import { beside, script } from "../session/module.js";

/**
 * @import { Page } from "../page.js"
 * @typedef {object} Home A copy of Malla.
 * @property {string} page Its playground.
 * @property {string} [script] Its embed.js, which a playground in one file lacks.
 */

const STORED = "malla-home";
const PRIVATE = /^(127\.|10\.|192\.168\.|169\.254\.|172\.(1[6-9]|2\d|3[01])\.|0\.0\.0\.0$)[\d.]*$|\.local(host)?$/;
/** A name with no dot is a neighbour's. IPv6 has no dots, and its public addresses begin with 2 or 3. */
const NEIGHBOUR = /^(?!\[[23])[^.]*$/;

/** Who can open an address. @type {(address: string) => "anyone" | "network" | "disk"} */
export function reachOf(address) {
  const { protocol, hostname } = new URL(address);
  if (!/^https?:$/.test(protocol)) return "disk";
  return PRIVATE.test(hostname) || NEIGHBOUR.test(hostname) ? "network" : "anyone";
}

/**
 * The copy at an address as people type it: of the folder, of a file of dist/, or of a playground in one file.
 * @type {(typed: string) => Home | undefined}
 */
export function homeAt(typed) {
  const text = typed.trim().replace(/[?#].*/s, "");
  try {
    const url = new URL(text.includes("://") ? text : `https://${text}`);
    if (!/^https?:$/.test(url.protocol) || /\s/.test(url.host) || url.host.includes("%")) return undefined;
    const folder = url.pathname.replace(/\/(index\.html|embed\.js)$/, "/");
    if (/\.html?$/.test(folder)) return { page: url.href };
    const root = url.origin + folder.replace(/\/?$/, "/");
    return { page: `${root}index.html`, script: `${root}embed.js` };
  } catch {
    return undefined;
  }
}

/** The copy that is running or, for a file that was saved from a public one, that one. @type {(page: Page) => Home} */
export function ownHome({ isPlayground }) {
  if (script?.src) return { page: isPlayground ? here() : beside("index.html").href, script: script.src };
  return (reachOf(here()) !== "anyone" && homeAt(script?.dataset.home ?? "")) || { page: here() };
}

/** @type {string | undefined} */
let typed;

/** The address of the user's public copy, which is asked for where this one is not public. */
export function typedHome() {
  try {
    typed ??= localStorage.getItem(STORED) ?? "";
  } catch {
    // A sandbox has no storage.
  }
  return typed ?? "";
}

/** @param {string} address */
export function typeHome(address) {
  typed = address;
  try {
    localStorage.setItem(STORED, address);
  } catch {
    // It lasts until the page is closed.
  }
}

/** The copy to which others are sent. @type {(page: Page) => Home} */
export function sharedHome(page) {
  const own = ownHome(page);
  return (reachOf(own.page) !== "anyone" && homeAt(typedHome())) || own;
}

/** @type {WeakMap<Page, { problem: unknown, fragment?: string }>} */
const packed = new WeakMap();

/** The fragment of the present problem, unless there is none or it is too large. @param {Page} page */
export function fragmentOf(page) {
  const { problem } = page.session.draft;
  const old = packed.get(page);
  // Packing a mesh takes too long to be done for each frame of a drag.
  if (old && (old.problem === problem || (page.moving && problem?.files))) return old.fragment;
  let fragment;
  try {
    fragment = problem && toLink(problem);
  } catch {
    // The solve reports the same limit.
  }
  packed.set(page, { problem, fragment });
  return fragment;
}
