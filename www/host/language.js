// Which language an element speaks.

import { examples } from "../domain/example.js";
import { languageOf, speak } from "../words.js";

/** @import { Problem } from "../library/types.js" */

/** The nearest `lang` above an element, through shadow roots too. @type {(element: Element) => string | undefined} */
function inherited(element) {
  const root = element.getRootNode();
  const near = element.parentElement?.closest("[lang]")?.getAttribute("lang");
  if (near || !(root instanceof ShadowRoot)) return near ?? undefined;
  return root.host.getAttribute("lang") ?? inherited(root.host);
}

/** The playground sets its document's language, so it does not ask for it. @param {import("../page.js").Page} page */
export function languageFor({ root: { host }, options, isPlayground }) {
  const own = host.getAttribute("lang");
  const asked = isPlayground ? [options.lang, own] : [own, options.lang, inherited(host)];
  return languageOf([...asked, ...navigator.languages]);
}

/** Calls back when the page or the browser may have changed its language. @type {(signal: AbortSignal, changed: () => void) => void} */
export function watchLanguage(signal, changed) {
  const observer = new MutationObserver(changed);
  observer.observe(document.documentElement, { subtree: true, attributeFilter: ["lang"] });
  signal.addEventListener("abort", () => observer.disconnect());
  addEventListener("languagechange", changed, { signal });
}

/**
 * A problem whose title and notes are in another language, as far as they are still those of an example.
 * @type {(problem: Problem, from: string, to: string) => Problem}
 */
export function translated(problem, from, to) {
  const [before, after] = [from, to].map((language) => {
    speak(language);
    return examples();
  });
  const texts = /** @type {const} */ (["title", "notes"]).flatMap((key) => {
    const example = problem[key] && after[before.findIndex((one) => one[key] === problem[key])];
    return example ? [[key, example[key]]] : [];
  });
  return { ...problem, ...Object.fromEntries(texts) };
}
