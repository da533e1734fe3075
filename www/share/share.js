// Share: the link, its QR code, and a snippet for course notes.

import { action } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { meshOf } from "../domain/survey.js";
import { suffixOf } from "../session/address.js";
import { language, words } from "../words.js";
import { exportAs } from "./export.js";
import { copy, selectable } from "./handing.js";
import { frameHeight } from "./height.js";
import { fragmentOf, homeAt, ownHome, reachOf, sharedHome, typedHome, typeHome } from "./home.js";
import { titleOf } from "./markup.js";
import { qr } from "./qr.js";
import { SNIPPETS } from "./snippets.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Page } from "../page.js"
 */

const LONG_LINK = 2000;

/** A lecturer embeds many problems in the same way. */
const chosen = { format: "html", ui: "sliders" };

/** Copies the link, as the box opens. The figure comes to rest on what a link can hold. @param {Page} page */
export function share(page) {
  page.figure.rest();
  page.flush();
  copy(page, "link");
}

/** @type {(page: Page, name: string, text: string, done: string, byHand: string) => Child} */
function outcome({ popup }, name, text, done, byHand) {
  return h("p", { role: "status" }, popup?.tried === name && (popup.copied === text ? done : byHand));
}

/** Where others can't open this copy of Malla, it says so and asks for one that they can. @param {Page} page */
function reach(page) {
  if (reachOf(ownHome(page).page) === "anyone") return false;
  const [typed, reached] = [typedHome(), reachOf(sharedHome(page).page)];
  /** @param {{ target: HTMLInputElement }} event */
  const oninput = ({ target }) => {
    typeHome(target.value);
    page.render();
  };
  const field = { name: "home", type: "url", value: typed, placeholder: "https://example.org/malla/", oninput };
  return [
    reached !== "anyone" && h("p.caution", {}, words.unreachable[reached]),
    h("label", {}, words.home, h("input.handed", { ...field, "aria-invalid": typed.trim() !== "" && !homeAt(typed) })),
  ];
}

/** @type {(page: Page, key: keyof typeof chosen, label: string, names: Record<string, string>) => Child} */
function select(page, key, label, names) {
  /** @param {{ target: HTMLSelectElement }} event */
  const onchange = ({ target }) => {
    chosen[key] = target.value;
    page.popUp({ name: "share" });
  };
  const options = Object.entries(names).map(([value, name]) => h("option", { value }, name));
  return h("label", {}, label, h("select", { name: `snippet.${key}`, value: chosen[key], onchange }, options));
}

/** @type {(page: Page, fragment: string) => Child} */
function snippet(page, fragment) {
  const { problem } = page.session.draft;
  const { format, ui } = chosen;
  const height = frameHeight(page, ui);
  const title = titleOf(problem) || words.untitled;
  const embed = { home: sharedHome(page), fragment, ui, lang: language, height, title, caption: words.caption(title) };
  const text = `${SNIPPETS[format](embed).join("\n")}\n`;
  return [
    h(
      "div.pair",
      {},
      select(page, "format", words.snippetFor, words.hosts),
      select(page, "ui", words.shows, words.uis),
    ),
    selectable("snippet", words.snippet, text, 4),
    h(
      "div.controls",
      {},
      action(words.copySnippet, () => copy(page, "snippet")),
      outcome(page, "snippet", text, words.snippetCopied, words.snippetByHand),
    ),
  ];
}

/** @param {Page} page */
export function shareBox(page) {
  const props = { role: "group", "aria-label": words.share };
  const fragment = fragmentOf(page);
  if (!fragment) return h("div.popup.sheet", props, h("p.caution", {}, words.tooLargeForLink));
  const home = sharedHome(page).page;
  const link = home + fragment + suffixOf({ lang: page.isPlayground ? page.options.lang : undefined });
  const { held, draft } = page.session;
  const lack = held ? words.notInLink(String(meshOf(draft.problem))) : draft.typed?.unread && words.textNotInLink;
  const caution = lack || (link.length > LONG_LINK && words.longLink(link.length));
  return h(
    "div.popup.sheet",
    props,
    h(
      "div.controls",
      {},
      selectable("link", words.link, link, 1),
      action(words.copyLink, () => copy(page, "link")),
    ),
    !lack && outcome(page, "link", link, words.copied, words.copyByHand),
    caution && h("p.caution", {}, caution),
    reach(page),
    !draft.typed?.unread &&
      (caution || reachOf(home) !== "anyone") &&
      action(words.fileInstead, () => exportAs(page, "html")),
    !lack && [h("h2", {}, words.forNotes), snippet(page, fragment), h("h2", {}, words.forSlide), qr(page, link)],
  );
}
