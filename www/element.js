// <malla-problem>: where its problem comes from, and what it tells its host.

import { languageFor, translated, watchLanguage } from "./host/language.js";
import { draftOf, linkOf, parsed } from "./host/source.js";
import { watchHost } from "./host/watch.js";
import { Page } from "./page.js";
import { forget, leave, optionsOf, store } from "./session/address.js";
import { isCostly } from "./session/cost.js";
import { load } from "./session/module.js";
import { put } from "./session/paths.js";
import { titleOf } from "./share/markup.js";
import adapt from "./style/adapt.css";
import answers from "./style/answers.css";
import base from "./style/base.css";
import editing from "./style/editing.css";
import figure from "./style/figure.css";
import form from "./style/form.css";
import laboratory from "./style/laboratory.css";
import layout from "./style/layout.css";
import modes from "./style/modes.css";
import overlay from "./style/overlay.css";
import share from "./style/share.css";
import typeset from "./style/typeset.css";

/**
 * @import { Problem } from "./library/types.js"
 * @import { Change } from "./session/session.js"
 */

const UIS = /** @type {const} */ (["figure", "sliders", "full"]);

/** A sheet that is built by script needs no leave from a page's style policy. */
const sheet = new CSSStyleSheet();
sheet.replaceSync(
  [base, form, typeset, answers, figure, overlay, layout, share, laboratory, modes, editing, adapt].join("\n"),
);

export class MallaProblem extends HTMLElement {
  static observedAttributes = ["link", "src", "ui", "view", "lang"];

  #page = new Page(this.attachShadow({ mode: "open" }), (change) => this.#announce(change));
  /**
   * A problem given through the property, which overrides the attributes until one of them changes.
   * @type {Problem | string | undefined}
   */
  #given;
  /** Counts the loads, so that a slow one never replaces a later one. */
  #loads = 0;
  #loading = false;
  /** @type {AbortController | undefined} */
  #connection;

  constructor() {
    super();
    this.#page.root.adoptedStyleSheets = [sheet];
    // A problem that was set before the script had loaded hides the accessor.
    if (Object.hasOwn(this, "problem")) {
      this.#given = Reflect.get(this, "problem");
      Reflect.deleteProperty(this, "problem");
    }
  }

  /** A copy of the problem. It can be set to an object, or to TOML or JSON text. @returns {Problem | undefined} */
  get problem() {
    return structuredClone(this.#page.session.draft.problem);
  }

  /** @param {Problem | string} problem */
  set problem(problem) {
    this.#given = problem;
    if (this.#connection) this.#load();
    else this.#loads = 0;
  }

  get state() {
    return this.#page.session.state;
  }

  /** The result of the present problem, while `state` is "solved". */
  get result() {
    return this.#page.session.result;
  }

  /** Why there is none, while `state` is "failed". */
  get error() {
    return this.#page.session.error;
  }

  connectedCallback() {
    const page = this.#page;
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    page.isPlayground = this.hasAttribute("playground");
    if (page.isPlayground) {
      addEventListener("hashchange", () => this.#load(true), { signal });
      addEventListener("pagehide", leave, { signal });
      // A phone may discard a hidden page without a word.
      document.addEventListener("visibilitychange", store, { signal });
      addEventListener("keydown", (event) => page.press(event), { signal });
    }
    watchHost(page, signal);
    watchLanguage(signal, () => this.#reword());
    if (this.#loads === 0) return void this.#load();
    const { state, waiting, draft } = page.session;
    if (state === "solving" && !waiting && !this.#loading && draft.problem) page.session.solveAgain();
    this.#chooseUi();
    this.#reword();
  }

  disconnectedCallback() {
    this.#connection?.abort();
    this.#connection = undefined;
    this.#page.figure.player.halt();
    this.#page.laboratory.halt();
    this.#page.estimator.follow(undefined);
    if (this.state === "solving" && !this.#page.session.waiting) this.#page.session.expect();
  }

  /** @type {(name: string, old: string | null, value: string | null) => void} */
  attributeChangedCallback(name, old, value) {
    if (this.#loads === 0) return;
    if (name === "lang") {
      if (this.#page.isPlayground) this.#page.options = { ...this.#page.options, lang: value ?? undefined };
      return this.#reword();
    }
    if (old === value) return;
    if (name === "ui") return this.#chooseUi();
    if (name === "view") return this.#page.session.look({ name: value ?? undefined });
    this.#given = undefined;
    if (this.#connection) this.#load();
    else this.#loads = 0;
  }

  #chooseUi() {
    const page = this.#page;
    const [asked, own] = [page.options.ui, this.getAttribute("ui")];
    const wanted = page.isPlayground ? [asked, own, "full"] : [own, asked];
    page.ui = wanted.map((name) => UIS.find((ui) => ui === name)).find(Boolean) ?? "sliders";
    this.dataset.ui = page.ui;
    page.render();
  }

  /** @returns {string} The language that it had. */
  #chooseLanguage() {
    const { session, isPlayground } = this.#page;
    const before = session.language;
    session.language = languageFor(this.#page);
    if (isPlayground && document.documentElement.lang !== session.language)
      document.documentElement.lang = session.language;
    return before;
  }

  #reword() {
    const { session } = this.#page;
    const before = this.#chooseLanguage();
    if (before === session.language) return;
    const { problem, typed } = session.draft;
    if (typed) session.reword(problem);
    else if (problem && !this.#loading) session.reword(translated(problem, before, session.language));
    else this.#load(false, this.#page.options);
  }

  /** @param {import("./session/address.js").Options} [options] Those that hold in place of the link's. */
  async #load(fromAddress = false, options = optionsOf(linkOf(this.#page))) {
    const page = this.#page;
    const turn = ++this.#loads;
    if (fromAddress) this.#given = undefined;
    if (page.isPlayground) forget();
    [page.options, this.#loading] = [options, true];
    this.#chooseUi();
    this.#chooseLanguage();
    page.session.expect();
    try {
      await Promise.all([load(page.session.language), parsed]);
      const draft = await draftOf(page, this.#given);
      if (turn !== this.#loads) return;
      const view = this.getAttribute("view");
      if (view) draft.problem = put(draft.problem, ["view", "name"], view);
      // A script that sets the problem has asked for its solution.
      const eager = !page.isEmbed || this.#given !== undefined || this.getAttribute("loading") === "eager";
      this.#loading = false;
      page.open(draft, eager ? undefined : isCostly(draft.problem ?? {}) ? "click" : "sight");
      if (page.inSight) page.session.proceed("sight");
    } catch (thrown) {
      if (turn !== this.#loads) return;
      this.#loading = false;
      page.session.refuse(thrown);
    }
  }

  /** @param {Change} change */
  #announce(change) {
    const { state, waiting, draft, result, error } = this.#page.session;
    if (this.getAttribute("state") !== state) this.setAttribute("state", state);
    if (!waiting) this.removeAttribute("waiting");
    else if (this.getAttribute("waiting") !== waiting) this.setAttribute("waiting", waiting);
    const title = titleOf(draft.problem);
    if (this.#page.isPlayground) document.title = title ? `${title} · Malla` : "Malla";
    if (change !== "solved" && change !== "failed") return;
    this.dispatchEvent(new CustomEvent(change, { detail: result ?? error, bubbles: true, composed: true }));
  }
}
