// All that one element shows, described from its session after every change.

import { header } from "./chrome/header.js";
import { results } from "./chrome/results.js";
import { banner, status, warnings } from "./chrome/status.js";
import { h, patch } from "./dom.js";
import { Figure } from "./figure/figure.js";
import { dropping } from "./form/files.js";
import { Form } from "./form/form.js";
import { sliders } from "./form/named.js";
import { fitTypeset, panel } from "./form/panel.js";
import { SECTIONS } from "./form/schema.js";
import { remember } from "./session/address.js";
import { within } from "./session/paths.js";
import { Session } from "./session/session.js";
import { GRACE } from "./session/solver.js";

/** @typedef {{ name: string, link?: string, copied?: boolean }} Popup `name` is that of the button that opens it. */

export class Page {
  /** @type {"figure" | "sliders" | "full"} */
  ui = "sliders";
  /** Whether the element is the page itself, and keeps its problem in the address. */
  isPlayground = false;
  /** @type {Popup | undefined} */
  popup;
  /** A remark of the page's own, which lasts until the next edit. */
  notice = "";
  figure = new Figure(this);
  session = new Session((change) => this.#changed(change));
  #open = new Set(SECTIONS.filter(({ open }) => open).map(({ name }) => name));
  /** The error for which a section was opened, so that it can be closed again. @type {unknown} */
  #revealed;
  /** @type {{ moving: boolean } | undefined} */
  #due;
  /** When the figure last matched the problem, or gained on it. */
  #fresh = { at: performance.now(), good: this.session.good, state: "" };
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #patience;
  #restsUntil = 0;

  /**
   * @param {ShadowRoot} root
   * @param {(change: import("./session/session.js").Change) => void} announce
   */
  constructor(root, announce) {
    this.root = root;
    this.announce = announce;
    // The side whose row has the focus is marked on the figure.
    for (const type of ["focusin", "focusout"])
      root.addEventListener(type, () => requestAnimationFrame(() => this.figure.overlay.draw()));
  }

  /** @param {import("./session/session.js").Change} change */
  #changed(change) {
    const { state, good, live, draft } = this.session;
    if (good !== this.#fresh.good || state !== this.#fresh.state) {
      this.#fresh = { at: performance.now(), good, state };
      clearTimeout(this.#patience);
      if (state === "solving") this.#patience = setTimeout(() => this.render(), 2 * GRACE + 10);
    }
    if (change === "problem" || change === "gesture") {
      this.notice = "";
      if (this.isPlayground) remember(draft, change === "gesture");
    }
    // News of a long solve gets a third of the time at most, so that the page stays free for typing.
    const hurried = change === "progress" && live && performance.now() < this.#restsUntil;
    if (!hurried) this.render(change === "gesture" || (change !== "problem" && Boolean(live ?? good?.sliding)));
    // Whoever hears of a result finds it drawn.
    if (change === "solved" || change === "failed") this.#flush();
    this.announce(change);
  }

  /** @param {boolean} [moving] Whether more changes are likely to follow at once. */
  render(moving = false) {
    if (!this.#due) queueMicrotask(() => this.#flush());
    this.#due = { moving };
  }

  #flush() {
    const due = this.#due;
    if (!due) return;
    this.#due = undefined;
    const began = performance.now();
    this.figure.update();
    patch(this.root, [this.#describe()]);
    fitTypeset(this.root);
    this.figure.draw(due.moving);
    this.figure.overlay.draw();
    this.#restsUntil = began + 3 * (performance.now() - began);
  }

  #describe() {
    const { figure, ui } = this;
    const form = new Form(this);
    const full = ui === "full";
    const side = full && panel(form);
    const main = h(
      "div.main",
      {},
      full && figure.tabs(),
      figure.stage(figure.overlay.card(form), banner(form)),
      figure.tools(),
      figure.player.describe(),
      figure.steps.describe(),
      ui === "sliders" && h("div.sliders", {}, sliders(form)),
      warnings(this),
      status(this),
      full && this.isOpen("numbers") && this.session.state !== "failed" && results(figure),
    );
    const onkeydown = (/** @type {KeyboardEvent} */ event) => this.press(event);
    /** @param {{ target: Element }} event */
    const onpointerdown = ({ target }) => {
      if (this.popup && !target.closest(`.popup, [name="${this.popup.name}"]`)) this.popUp(undefined);
    };
    const handlers = { onkeydown, onpointerdown, ...(full && dropping(this)) };
    return h("div.malla", { "data-ui": ui, ...handlers }, full && header(this), h("div.body", {}, main, side));
  }

  /**
   * Keys pressed in the element never reach its host, which may turn its pages with them.
   * @param {KeyboardEvent} event
   */
  press(event) {
    event.stopPropagation();
    if (event.key === "Escape" && this.popup) {
      this.control(this.popup.name)?.focus();
      this.popUp(undefined);
    }
    const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    this.session.travel(key === "z" && !event.shiftKey ? "past" : "future");
  }

  /** Replaces the problem by another. @param {import("./session/session.js").Draft} draft */
  open(draft) {
    this.figure.player.halt();
    if (draft.problem?.time) this.#open.add("time");
    this.session.edit(draft);
  }

  /** Whether the solve has taken long enough to be worth a word. */
  isWaiting() {
    return this.session.state === "solving" && performance.now() - this.#fresh.at > 2 * GRACE;
  }

  /** Whether the figure lies in nothing that scrolls. */
  fillsWindow() {
    const body = this.root.querySelector(".body");
    return this.isPlayground && body !== null && body.scrollHeight <= body.clientHeight;
  }

  /** Ends a gesture. */
  settle() {
    if (this.isPlayground) remember(this.session.draft, false);
  }

  /** @param {string} notice */
  tell(notice) {
    this.notice = notice;
    this.render();
  }

  /** @param {Popup | undefined} popup */
  popUp(popup) {
    this.popup = popup;
    this.render();
  }

  /** @param {string} name */
  isOpen(name) {
    return this.#open.has(name);
  }

  /** @type {(name: string, open?: boolean) => void} */
  toggle(name, open = !this.isOpen(name)) {
    this.#open[open ? "add" : "delete"](name);
    this.render();
  }

  /** Opens the section that holds a new error. @param {string} name */
  reveal(name) {
    if (this.#revealed !== this.session.error) this.#open.add(name);
    this.#revealed = this.session.error;
  }

  /** @type {(name: string) => HTMLElement | null} */
  control(name) {
    return this.root.querySelector(`[name="${CSS.escape(name)}"]`);
  }

  /** Whether the focus is in the row of a key. @param {string} key */
  isFocused(key) {
    return this.root.activeElement?.closest("[data-row]")?.getAttribute("data-row") === key;
  }

  /** Puts the caret at a mistake: in its field or, if the form has none for it, in the text. @param {string} field */
  goTo(field) {
    const find = () =>
      [...this.root.querySelectorAll("[data-row]")].findLast((row) => {
        const key = row.getAttribute("data-row") ?? "";
        return within(field, key) || within(key, field);
      });
    for (const name of [field.split(".")[0], "text"]) {
      if (!find()) this.toggle(name, true);
      this.#flush();
    }
    const own = this.control(field);
    (own ?? find()?.querySelector("textarea, select") ?? this.control("text"))?.focus();
    const span = this.session.error?.span;
    if (own instanceof HTMLTextAreaElement && span) own.setSelectionRange(span.start, span.end);
  }
}
