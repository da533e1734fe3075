// The oldest browsers that work, and what an older one shows. Nothing here may need a recent browser.

import { speak, words } from "../words.js";

/** README.md and index.html state them too. */
export const OLDEST = { Chrome: "111", Edge: "111", Firefox: "121", Safari: "16.4" };

/** Each of these came with one of those versions, and everything else that Malla needs came no later. */
export const isRecent = () =>
  CSS.supports("color", "color-mix(in srgb, red, red)") &&
  CSS.supports("selector(:has(a))") &&
  "adoptedStyleSheets" in document;

/** Stands in for the real element, and says in both languages that the browser is too old. */
export const refusal = () =>
  class extends HTMLElement {
    connectedCallback() {
      if (this.shadowRoot) return;
      const browsers = Object.entries(OLDEST).map((pair) => pair.join(" "));
      const note = document.createElement("div");
      note.setAttribute("role", "alert");
      note.style.cssText = "padding: 1em; font-family: sans-serif";
      for (const lang of ["en", "es"]) {
        speak(lang);
        note.append(
          Object.assign(document.createElement("p"), { lang, textContent: words.tooOld(browsers.join(", ")) }),
        );
      }
      this.attachShadow({ mode: "open" }).append(note);
      this.setAttribute("state", "failed");
    }
  };
