// The examples, as cards.

import * as wasm from "#bindings";
import { h } from "../dom.js";
import { guarded } from "../library/core.js";
import { fromLink } from "../library/documents.js";
import { language, words } from "../words.js";

/** @typedef {{ id: string, group: string, title: string, notes: string }} Example */

/** In the language now spoken. */
export const examples = () => /** @type {Example[]} */ (guarded(wasm.examples));

/** @param {import("../page.js").Page} page */
export function gallery(page) {
  const all = examples().sort((one, other) => one.title.localeCompare(other.title, language, { numeric: true }));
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
