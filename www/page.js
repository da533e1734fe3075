// All that one element shows, described from its session after every change.

import { header, wayOut } from "./chrome/header.js";
import { results } from "./chrome/results.js";
import { banner, caption, status, warnings } from "./chrome/status.js";
import { h, patch } from "./dom.js";
import { Figure } from "./figure/figure.js";
import { answers, asks } from "./form/answers.js";
import { dropping } from "./form/files.js";
import { Form } from "./form/form.js";
import { sliders } from "./form/named.js";
import { fitTypeset, panel } from "./form/panel.js";
import { SECTIONS } from "./form/schema.js";
import { keepingFocus, keepKey } from "./host/keys.js";
import { confineUndo, undoByKey } from "./host/undoing.js";
import { isFramed } from "./host/watch.js";
import { bar, findings } from "./laboratory/bench.js";
import { Laboratory } from "./laboratory/laboratory.js";
import { remember } from "./session/address.js";
import { Estimator } from "./session/estimate.js";
import { Session } from "./session/session.js";
import { GRACE } from "./session/solver.js";
import { speak, words } from "./words.js";

/**
 * @typedef {object} Popup
 * @property {string} name That of the button that opens it.
 * @property {string} [tried] The control whose text was to be copied.
 * @property {string} [copied] The text that the clipboard took.
 * @property {import("./share/handing.js").Handout} [handout] A file that may not have been saved.
 *
 * @typedef {object} Notice A remark of the page's own. It lasts until another field is edited.
 * @property {string} message
 * @property {{ label: string, act: () => void }} [offer]
 * @property {string} source The field that was being edited.
 */

export class Page {
  /** @type {"figure" | "sliders" | "full"} */
  ui = "sliders";
  /** Whether the element is the page itself, and keeps its problem in the address. */
  isPlayground = false;
  /** @type {import("./session/address.js").Options} */
  options = {};
  /** Whether it is on the screen, or nearly. */
  inSight = false;
  /** Whether the description now being made is one of a quick series. */
  moving = false;
  /** @type {Popup | undefined} */
  popup;
  /** @type {Notice | undefined} */
  notice;
  laboratory = new Laboratory(this);
  figure = new Figure(this);
  session = new Session((change) => this.#changed(change));
  estimator = new Estimator(() => this.render());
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
  #dragging = false;
  /** The draft that was last given to the address. @type {import("./session/draft.js").Draft | undefined} */
  #remembered;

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
    for (const type of ["click", "dblclick", "input", "change", "keydown"])
      root.addEventListener(type, () => this.speak(), { capture: true });
    for (const type of ["keydown", "keypress", "keyup"]) root.addEventListener(type, keepKey);
    root.addEventListener("beforeinput", (event) => confineUndo(root, /** @type {InputEvent} */ (event)));
  }

  /** A playground in a frame is part of someone's notes too. */
  get isEmbed() {
    return !this.isPlayground || isFramed;
  }

  /** Elements of one page may differ in language, so each speaks its own before it uses `words` or the module. */
  speak() {
    speak(this.session.language);
  }

  /** For code that runs after a wait. */
  get words() {
    this.speak();
    return words;
  }

  /** @param {import("./session/session.js").Change} change */
  #changed(change) {
    const { good, live, draft, waiting } = this.session;
    const state = waiting ?? this.session.state;
    if (good !== this.#fresh.good || state !== this.#fresh.state) {
      this.#fresh = { at: performance.now(), good, state };
      clearTimeout(this.#patience);
      if (state === "solving") this.#patience = setTimeout(() => this.render(), 2 * GRACE + 10);
    }
    const edited = change === "problem" || change === "gesture";
    if (edited && !(this.notice?.source && this.notice.source === this.session.undo.source)) this.notice = undefined;
    // A solve that ends may hold the scale, which is part of the link.
    if (this.isPlayground && (edited || (change === "solved" && draft !== this.#remembered))) {
      this.#remembered = draft;
      remember(draft, this.options, change === "gesture" || (!edited && this.#dragging));
    }
    if (edited) this.#dragging = change === "gesture";
    // News of a long solve gets a third of the time at most, so that the page stays free for typing.
    const hurried = change === "progress" && live && performance.now() < this.#restsUntil;
    if (!hurried) this.render(change === "gesture" || (change !== "problem" && Boolean(live ?? good?.sliding)));
    // Whoever hears of a result finds it drawn.
    if (change === "solved" || change === "failed") this.flush();
    this.announce(change);
  }

  /** @param {boolean} [moving] Whether more changes are likely to follow at once. */
  render(moving = false) {
    if (!this.#due) queueMicrotask(() => this.flush());
    this.#due = { moving };
  }

  /** Does at once what `render` has asked for. */
  flush() {
    const due = this.#due;
    if (!due) return;
    this.#due = undefined;
    const began = performance.now();
    this.speak();
    this.moving = due.moving;
    this.figure.update();
    this.#estimate();
    keepingFocus(this, () => patch(this.root, [this.#describe()]));
    fitTypeset(this.root);
    this.figure.draw(due.moving);
    this.figure.overlay.draw();
    this.#restsUntil = began + 3 * (performance.now() - began);
  }

  /** An estimate is worked out only where it is shown: beside the answers, in the digits of eigenvalues, and in the playground's status. */
  #estimate() {
    const { state, good } = this.session;
    const isShown =
      asks(good?.problem) ||
      good?.answer?.result.eigenvalues !== undefined ||
      (this.ui === "full" && !good?.answer?.result.errors && !this.laboratory.name);
    this.estimator.follow(state === "solved" && isShown && this.root.host.isConnected ? good : undefined);
  }

  #describe() {
    const { figure, ui } = this;
    const form = new Form(this);
    const full = ui === "full";
    // A mistake is shown once, by the first that asks, and the card is nearer to hand than the form.
    const card = figure.overlay.card(form);
    const side = full && panel(form);
    const asked = answers(form);
    const display = h(
      "div.display",
      {},
      full && figure.tabs(),
      bar(form),
      h("div.scene", {}, figure.stage(!this.laboratory.lacksSolution && banner(form)), card),
      figure.tools(),
      !this.laboratory.name && [figure.player.describe(), figure.spectrum.describe(), figure.steps.describe()],
      ui === "sliders" && h("div.sliders", {}, sliders(form)),
      warnings(this),
      status(this),
    );
    const main = h(
      "div.main",
      {},
      display,
      asked,
      findings(this),
      full && this.isOpen("numbers") && this.session.state !== "failed" && results(figure),
      this.isEmbed && h("div.foot", {}, caption(this), wayOut(this)),
    );
    const onkeydown = (/** @type {KeyboardEvent} */ event) => this.press(event);
    /** @param {{ target: Element }} event */
    const leavePopup = ({ target }) => {
      if (this.popup && !target.closest(`.popup, [name="${this.popup.name}"]`)) this.popUp(undefined);
    };
    const onkeyup = (/** @type {KeyboardEvent & { target: Element }} */ event) =>
      void (event.key === "Tab" && leavePopup(event));
    const handlers = { onkeydown, onpointerdown: leavePopup, onkeyup, ...(full && dropping(this)) };
    const props = { "data-ui": ui, "data-embed": this.isEmbed, lang: this.session.language, ...handlers };
    return h("div.malla", props, full && header(this), h("div.body", {}, main, side));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.key === "Escape" && this.popup) {
      this.control(this.popup.name)?.focus();
      this.popUp(undefined);
    }
    undoByKey(this, event);
  }

  /**
   * Replaces the problem by another.
   * @param {import("./session/draft.js").Draft} draft
   * @param {import("./session/session.js").Awaited} [waiting]
   */
  open(draft, waiting) {
    this.figure.player.halt();
    this.figure.spectrum.pause();
    this.#open.delete("equation.blank");
    if (draft.problem?.time) this.#open.add("time");
    this.session.edit(draft, { waiting });
  }

  /** Whether the solve has taken long enough to be worth a word. */
  isWaiting() {
    const { state, waiting } = this.session;
    return state === "solving" && !waiting && performance.now() - this.#fresh.at > 2 * GRACE;
  }

  /** Ends a gesture. */
  settle() {
    this.#dragging = false;
    if (this.isPlayground) remember(this.session.draft, this.options, false);
  }

  /** @type {(message: string, offer?: Notice["offer"]) => void} */
  tell(message, offer) {
    this.notice = { message, offer, source: offer ? this.session.undo.source : "" };
    this.render();
  }

  /** @param {Popup | undefined} popup @param {string} [focus] The control in it that takes the focus. */
  popUp(popup, focus) {
    this.popup = popup;
    this.render();
    if (focus) queueMicrotask(() => this.control(focus)?.focus());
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

  /** Opens something while the page is being described. @param {string} name */
  keepOpen(name) {
    this.#open.add(name);
  }

  /** Opens the section that holds a new error. @param {string} name */
  reveal(name) {
    const error = this.session.error ?? this.laboratory.error;
    if (this.#revealed !== error) this.keepOpen(name);
    this.#revealed = error;
  }

  /** @type {(name: string) => HTMLElement | null} */
  control(name) {
    return this.root.querySelector(`[name="${CSS.escape(name)}"]`);
  }

  /** Whether the focus is in the row of a key. @param {string} key */
  isFocused(key) {
    return Boolean(this.root.activeElement?.closest(`[data-row="${CSS.escape(key)}"]`));
  }
}
