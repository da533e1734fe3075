// New problems and the examples, as cards.

import { h } from "../dom.js";
import { examples } from "../domain/example.js";
import { SQUARE } from "../domain/survey.js";
import { fromLink } from "../library/documents.js";
import { language, words } from "../words.js";

/** @import { Problem } from "../library/types.js" */

const FIXED = "u = 0";

/** Problems with nothing of an example's. @type {Record<string, Problem>} */
const BLANK = {
  line: { domain: { x: [0, 1] }, equation: { text: "-u'' = 1" }, boundary: { left: FIXED, right: FIXED } },
  plane: { domain: SQUARE, equation: { text: "-laplacian(u) = 1" }, boundary: { all: FIXED } },
};

/** @param {import("../page.js").Page} page */
export function gallery(page) {
  const all = examples().sort((one, other) => one.title.localeCompare(other.title, language, { numeric: true }));
  const groups = new Set([...Object.keys(words.groups), ...all.map(({ group }) => group)]);
  /** @type {(title: string, notes: string, problem: () => Problem, focus?: string) => import("../dom.js").Child} */
  function card(title, notes, problem, focus) {
    const onclick = () => {
      page.open({ problem: problem() });
      page.popUp(undefined, focus);
    };
    return h("button.card", { type: "button", onclick }, h("strong", {}, title), h("span", {}, notes));
  }
  const blank = Object.entries(words.blank).map(([kind, [title, notes]]) =>
    card(title, notes, () => BLANK[kind], "equation.text"),
  );
  const lists = [...groups].map((name) => {
    const cards = all
      .filter(({ group }) => group === name)
      .map(({ id, title, notes }) => card(title, notes, () => fromLink(`#example=${id}`)));
    return cards.length > 0 && [h("h2", {}, words.groups[name] ?? name), h("div.cards", {}, cards)];
  });
  return h(
    "div.popup.gallery",
    { role: "group", "aria-label": words.examples },
    h("h2", {}, words.newProblem),
    h("div.cards", {}, blank),
    lists,
  );
}
