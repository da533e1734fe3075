// The top of the playground, and the way to it from an embed.

import { h } from "../dom.js";
import { chooser } from "../form/files.js";
import { suffixOf } from "../session/address.js";
import { beside, isLoaded, script } from "../session/module.js";
import { exportMenu } from "../share/export.js";
import { selectable } from "../share/handing.js";
import { fragmentOf, ownHome } from "../share/home.js";
import { openProblem } from "../share/open.js";
import { share, shareBox } from "../share/share.js";
import { language, languageOf, words } from "../words.js";
import { icon, tool } from "./buttons.js";
import { gallery } from "./gallery.js";

/**
 * @import { Child, Props } from "../dom.js"
 * @import { Page } from "../page.js"
 */

/** Each language offers the other, under that one's own name. */
const OTHER = { en: { code: "es", name: "Español" }, es: { code: "en", name: "English" } };

/**
 * A button, and after it its popup while that is open.
 * @param {Page} page
 * @param {string} tag
 * @param {Props & { name: string, opened?: (page: Page) => void }} props
 * @param {Child} label
 * @param {(page: Page) => Child} content
 */
function opener(page, tag, { opened, ...props }, label, content) {
  const open = page.popup?.name === props.name;
  const onclick = () => {
    page.popUp(open ? undefined : { name: props.name });
    if (!open) opened?.(page);
  };
  return [h(tag, { type: "button", "aria-expanded": open, onclick, ...props }, label), open && content(page)];
}

/** @param {Page} page */
function languageSwitch({ root }) {
  const { code, name } = OTHER[language];
  const onclick = () => root.host.setAttribute("lang", code);
  const props = { type: "button", name: "language", lang: code, title: name, onclick };
  return h("button.tool", { ...props, "aria-label": `${code.toUpperCase()}, ${name}` }, code.toUpperCase());
}

/** A link from an embed to the playground, with the problem as it now is. @param {Page} page */
export function wayOut(page) {
  const fragment = page.isEmbed && fragmentOf(page);
  if (!fragment) return false;
  const lang = language === languageOf(navigator.languages) ? undefined : language;
  const href = ownHome(page).page + fragment + suffixOf({ lang });
  /** A sandbox may forbid new tabs. @param {MouseEvent} event */
  function onclick(event) {
    if (self === top || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const opened = open(href);
    if (opened) opened.opener = null;
    else page.popUp({ name: "playground" }, "address");
  }
  const refresh = () => page.render();
  /** The link is of the figure at rest. @param {Event} event */
  const rest = (event) => void ((!(event instanceof KeyboardEvent) || event.key === "Enter") && page.figure.rest());
  const props = { name: "playground", href, target: "_blank", rel: "noopener", title: words.openInPlayground };
  return [
    h(
      "a.out",
      { ...props, onclick, onfocus: refresh, onpointerenter: refresh, onpointerdown: rest, onkeydown: rest },
      h("span.wordy", {}, words.openInPlayground),
      icon("out"),
    ),
    page.popup?.name === "playground" &&
      h("div.popup.sheet", {}, h("p", { role: "status" }, words.noTab), selectable("address", words.link, href, 1)),
  ];
}

/** A playground in one file has no lessons beside it. @param {Page} page */
function lessons({ isEmbed }) {
  if (isEmbed || !script?.src) return false;
  const { href } = beside(language === "en" ? "lessons/index.html" : `lessons/${language}/index.html`);
  return h("a.menu.iconic", { href, title: words.lessons }, icon("book"), h("span.wordy", {}, words.lessons));
}

/** @param {Page} page */
export function header(page) {
  const { session } = page;
  const [unloaded, empty] = [!isLoaded(), !session.draft.problem];
  /** On a narrow screen only the icon is seen. @type {(name: Parameters<typeof icon>[0], text: string) => Child} */
  const labelled = (name, text) => [icon(name), h("span.wordy", {}, text)];
  const sharing = { name: "share", disabled: empty, opened: share };
  return h(
    "header",
    {},
    h(page.isPlayground ? "h1.brand" : "p.brand", {}, labelled("logo", "Malla")),
    opener(page, "button.menu", { name: "gallery", disabled: unloaded }, [words.examples, icon("down")], gallery),
    lessons(page),
    chooser(page, "file.problem", words.openFile, (file) => openProblem(page, file), "open"),
    h("span.gap"),
    tool("undo", words.undo, () => session.travel("past"), { disabled: session.undo.past.length === 0 }),
    tool("redo", words.redo, () => session.travel("future"), { disabled: session.undo.future.length === 0 }),
    languageSwitch(page),
    opener(page, "button.menu.iconic", { name: "export", disabled: empty }, labelled("save", words.export), exportMenu),
    opener(page, "button.primary", sharing, labelled("link", words.share), shareBox),
  );
}
