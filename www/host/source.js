// Where an element's problem comes from.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";
import { fromLink, parse } from "../library/documents.js";
import { MallaError } from "../library/failure.js";
import { remembered } from "../session/address.js";
import { withText } from "../session/draft.js";
import { fromBase64 } from "../share/base64.js";
import { words } from "../words.js";

/**
 * @import { Page } from "../page.js"
 * @import { Draft } from "../session/draft.js"
 */

const FIRST = "#example=plasma";
const SETTINGS_ALONE = /^#(?:&?(?:ui|lang)=[\w-]*)+$/;

/** The element's children exist only once the parser has passed them. */
export const parsed = new Promise((resolve) => {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", resolve);
  else resolve(undefined);
});

/** A problem file's text, in whatever encoding it was saved. @param {ArrayBuffer} buffer */
export const decoded = (buffer) => guarded(() => wasm.read_problem_file(new Uint8Array(buffer)));

/** @param {Page} page */
export const linkOf = ({ isPlayground, root }) =>
  isPlayground && location.hash.length > 1 ? location.hash : root.host.getAttribute("link");

/** @type {(page: Page, address: string) => Promise<string>} */
async function fetched(page, address) {
  const buffer = await fetch(address)
    .then((response) => (response.ok ? response.arrayBuffer() : undefined))
    .catch(() => undefined);
  page.speak();
  if (!buffer) throw new MallaError({ code: "input", message: words.noFile(address) });
  return decoded(buffer);
}

/**
 * @param {Page} page
 * @param {import("../library/types.js").Problem | string} [given] It overrides the attributes.
 * @returns {Promise<Draft>}
 */
export async function draftOf(page, given) {
  const { host } = page.root;
  const link = SETTINGS_ALONE.test(linkOf(page) ?? "") ? host.getAttribute("link") : linkOf(page);
  const src = host.getAttribute("src");
  page.speak();
  // A page that was saved as one file brings the mesh that its link could not carry.
  const mesh = host.querySelector("script[data-mesh]");
  if (mesh) page.session.hold(String(mesh.getAttribute("data-mesh")), new Blob([fromBase64(mesh.textContent ?? "")]));
  if (given !== undefined) return { problem: parse(given) };
  const { text, evolving, problem } = page.isPlayground ? remembered() : {};
  if (link || problem || text !== undefined) {
    const draft = { problem: problem ?? (link ? fromLink(link) : undefined), evolving };
    return text === undefined ? draft : withText(draft, text);
  }
  if (src) {
    const text = await fetched(page, src);
    page.speak();
    return { problem: parse(text) };
  }
  const inline = host.querySelector('script[type="application/toml"], script[type="application/json"]');
  if (inline) return { problem: parse(inline.textContent ?? "") };
  if (page.isPlayground) return { problem: fromLink(FIRST) };
  throw new MallaError({ code: "input", message: words.noProblem });
}
