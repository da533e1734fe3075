// <malla-problem>: where its problem comes from, and what it tells its host.

import { fromLink, parse } from "./library/documents.js";
import { MallaError } from "./library/failure.js";
import { Page } from "./page.js";
import { forget, remembered } from "./session/address.js";
import { put } from "./session/paths.js";
import { load } from "./session/pool.js";
import base from "./style/base.css";
import figure from "./style/figure.css";
import form from "./style/form.css";
import layout from "./style/layout.css";
import overlay from "./style/overlay.css";
import { words } from "./words.js";

/**
 * @import { Problem } from "./library/types.js"
 * @import { Change, Draft } from "./session/session.js"
 */

const UIS = /** @type {const} */ (["figure", "sliders", "full"]);
const FIRST = "#example=plasma";

/** A sheet that is built by script needs no leave from a page's style policy. */
const sheet = new CSSStyleSheet();
sheet.replaceSync([base, form, figure, overlay, layout].join("\n"));

/** The element's children exist only once the parser has passed them. */
const parsed = new Promise((resolve) => {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", resolve);
  else resolve(undefined);
});

/** @param {string} address */
async function fetched(address) {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) throw new MallaError({ code: "input", message: words.noFile(address) });
  return response.text();
}

export class MallaProblem extends HTMLElement {
  static observedAttributes = ["link", "src", "ui", "view"];

  #page = new Page(this.attachShadow({ mode: "open" }), (change) => this.#announce(change));
  /**
   * A problem given through the property, which overrides the attributes until one of them changes.
   * @type {Problem | string | undefined}
   */
  #given;
  /** Counts the loads, so that a slow one never replaces a later one. */
  #loads = 0;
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
      addEventListener("keydown", (event) => page.press(event), { signal });
    }
    addEventListener("resize", () => page.render(), { signal });
    const redraw = () => page.figure.canvas.redraw();
    for (const media of ["(prefers-color-scheme: dark)", "print"]) {
      matchMedia(media).addEventListener("change", redraw, { signal });
    }
    this.#chooseUi();
    if (this.#loads === 0) this.#load();
    else if (page.session.state === "solving" && page.session.draft.problem) page.session.solveAgain();
  }

  disconnectedCallback() {
    this.#connection?.abort();
    this.#connection = undefined;
    this.#page.figure.player.halt();
    if (this.state === "solving") this.#page.session.expect();
  }

  /** @type {(name: string, old: string | null, value: string | null) => void} */
  attributeChangedCallback(name, old, value) {
    if (old === value || this.#loads === 0) return;
    if (name === "ui") return this.#chooseUi();
    if (name === "view") return this.#page.session.look({ name: value ?? undefined });
    this.#given = undefined;
    if (this.#connection) this.#load();
    else this.#loads = 0;
  }

  get #link() {
    return this.#page.isPlayground && location.hash.length > 1 ? location.hash : this.getAttribute("link");
  }

  #chooseUi() {
    const asked = this.#link?.match(/(?:^|[#&])ui=([a-z]+)/)?.[1];
    const wanted = this.#page.isPlayground
      ? [asked, this.getAttribute("ui"), "full"]
      : [this.getAttribute("ui"), asked];
    this.#page.ui = wanted.map((name) => UIS.find((ui) => ui === name)).find(Boolean) ?? "sliders";
    this.#page.render();
  }

  /** @returns {Promise<Draft>} */
  async #read() {
    const [link, src, given] = [this.#link, this.getAttribute("src"), this.#given];
    if (given !== undefined) return { problem: parse(given) };
    if (link) return { ...(this.#page.isPlayground && remembered()), problem: fromLink(link) };
    if (src) return { problem: parse(await fetched(src)) };
    const inline = this.querySelector('script[type="application/toml"], script[type="application/json"]');
    if (inline) return { problem: parse(inline.textContent ?? "") };
    if (this.#page.isPlayground) return { problem: fromLink(FIRST) };
    throw new MallaError({ code: "input", message: words.noProblem });
  }

  async #load(fromAddress = false) {
    const page = this.#page;
    const turn = ++this.#loads;
    if (fromAddress) this.#given = undefined;
    if (page.isPlayground) forget();
    this.#chooseUi();
    page.session.expect();
    try {
      await Promise.all([load(), parsed]);
      const draft = await this.#read();
      const view = this.getAttribute("view");
      if (view) draft.problem = put(draft.problem, ["view", "name"], view);
      if (turn === this.#loads) page.open(draft);
    } catch (thrown) {
      if (turn === this.#loads) page.session.refuse(thrown);
    }
  }

  /** @param {Change} change */
  #announce(change) {
    const { state, draft, result, error } = this.#page.session;
    if (this.getAttribute("state") !== state) this.setAttribute("state", state);
    const title = draft.problem?.title;
    if (this.#page.isPlayground) document.title = title && typeof title === "string" ? `${title} · Malla` : "Malla";
    if (change !== "solved" && change !== "failed") return;
    this.dispatchEvent(new CustomEvent(change, { detail: result ?? error, bubbles: true, composed: true }));
  }
}
