// The top of the playground: the gallery, undo and the link.

import * as wasm from "#bindings";
import { h } from "../dom.js";
import { meshOf } from "../domain/survey.js";
import { guarded } from "../library/core.js";
import { fromLink } from "../library/documents.js";
import { failureOf } from "../library/failure.js";
import { addressOf } from "../session/address.js";
import { words } from "../words.js";
import { icon, tool } from "./buttons.js";

/**
 * @import { Page } from "../page.js"
 * @typedef {{ id: string, group: string, title: string, notes: string }} Example
 */

const LONG_LINK = 2000;

/** @param {Page} page */
function gallery(page) {
  const all = /** @type {Example[]} */ (guarded(wasm.examples));
  all.sort((one, other) => one.title.localeCompare(other.title, "en", { numeric: true }));
  const groups = new Set([...Object.keys(words.groups), ...all.map(({ group }) => group)]);
  /** @param {Example} example */
  function card({ id, title, notes }) {
    const onclick = () => {
      page.popUp(undefined);
      page.open({ problem: fromLink(`#example=${id}`) });
    };
    return h("button.card", { type: "button", onclick }, h("strong", {}, title), h("span", {}, notes));
  }
  const lists = [...groups].map((name) => {
    const cards = all.filter(({ group }) => group === name).map(card);
    return cards.length > 0 && [h("h2", {}, words.groups[name] ?? name), h("div.cards", {}, cards)];
  });
  return h("div.popup.gallery", { role: "group", "aria-label": words.examples }, lists);
}

/** Where the clipboard is blocked, the link is still there to select. @param {Page} page */
async function share(page) {
  try {
    const link = addressOf(page.session.draft.problem ?? {}, page.isPlayground);
    const copied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    page.popUp({ name: "share", link, copied });
    await Promise.resolve();
    /** @type {HTMLInputElement | null} */ (page.control("link"))?.select();
  } catch (thrown) {
    page.tell(failureOf(thrown).message);
  }
}

/** @param {{ link?: string, copied?: boolean }} shared @param {string} [missing] A file that the link lacks. */
function linkBox({ link = "", copied }, missing) {
  return h(
    "div.popup.shared",
    {},
    h("input", { name: "link", readonly: true, value: link, "aria-label": words.link }),
    h(
      "p",
      { role: "status" },
      missing ? words.notInLink(missing) : copied ? words.copied : words.copyByHand,
      link.length > LONG_LINK && [" ", words.longLink(link.length)],
    ),
  );
}

/** @param {Page} page */
export function header(page) {
  const { session, popup } = page;
  const browsing = popup?.name === "gallery";
  const browse = () => page.popUp(browsing ? undefined : { name: "gallery" });
  return h(
    "header",
    {},
    h("h1", {}, icon("logo"), "Malla"),
    h(
      "button.menu",
      { type: "button", name: "gallery", "aria-expanded": browsing, onclick: browse },
      words.examples,
      icon("down"),
    ),
    browsing && gallery(page),
    h("span.gap"),
    tool("undo", words.undo, () => session.travel("past"), { disabled: session.undo.past.length === 0 }),
    tool("redo", words.redo, () => session.travel("future"), { disabled: session.undo.future.length === 0 }),
    h(
      "button.primary",
      { type: "button", name: "share", disabled: !session.draft.problem, onclick: () => share(page) },
      icon("link"),
      words.share,
    ),
    popup?.name === "share" && linkBox(popup, session.held && meshOf(session.draft.problem)),
  );
}
