// Fills the empty cells of a thesis's table. It solves through the element, as any page of notes could.

import { reasonsFor } from "./tables/verdict.js";
import { WORDS } from "./words.js";

/** @import { MallaProblem } from "../element.js" */

const language = document.documentElement.lang === "es" ? "es" : "en";
const words = WORDS[language];
const playground = document.querySelector("a.playground")?.getAttribute("href")?.replace(/#.*/, "");

/** @type {(tag: string, text: string, props?: object) => HTMLElement} */
const make = (tag, text, props) => Object.assign(document.createElement(tag), { textContent: text, ...props });

/** An error of a link's problem, or not a number if that is refused. @type {(link: string, measure: string) => Promise<number>} */
function measured(link, measure) {
  const element = /** @type {MallaProblem} */ (make("malla-problem", "", { hidden: true }));
  for (const [name, value] of Object.entries({ link, ui: "figure", loading: "eager" }))
    element.setAttribute(name, value);
  return new Promise((resolve, reject) => {
    element.addEventListener("solved", () => resolve(Reflect.get(element.result?.errors ?? {}, measure)));
    element.addEventListener("failed", () =>
      element.error?.code === "unsupported" ? resolve(Number.NaN) : reject(element.error),
    );
    document.body.append(element);
  }).finally(() => element.remove());
}

/** @type {(cell: HTMLElement, letters: Map<string, string>) => Promise<boolean>} */
async function fill(cell, letters) {
  const { link = "", finer, measure = "" } = cell.dataset;
  const error = await measured(link, measure);
  const value = finer ? Math.log2(error / (await measured(finer, measure))) : error;
  const text = Number.isNaN(value) ? words.refused : finer ? value.toFixed(3) : value.toExponential(3);
  const reasons = reasonsFor(value, cell.previousElementSibling?.textContent ?? "", cell.dataset);
  for (const reason of reasons) letters.set(reason, letters.get(reason) ?? "abcdefgh"[letters.size]);
  const sign = reasons.map((reason) => letters.get(reason)).join() || "✓";
  const title = reasons.map((reason) => words.reasons[reason]).join(" ");
  cell.replaceChildren(
    make("a", text, { href: `${playground}${link}&lang=${language}` }),
    make("sup", sign, { title }),
  );
  return reasons.length === 0;
}

/** @type {(section: Element, status: Element) => Promise<void>} */
async function recompute(section, status) {
  const cells = [...section.querySelectorAll("td")].filter((cell) => cell.dataset.link);
  /** @type {Map<string, string>} */
  const letters = new Map();
  let agreeing = 0;
  status.textContent = words.working;
  for (const cell of cells) agreeing += Number(await fill(cell, letters));
  const legend = [...letters].flatMap(([reason, letter]) => [make("dt", letter), make("dd", words.reasons[reason])]);
  section.querySelector("dl")?.replaceChildren(...legend);
  status.textContent = words.agreeing(agreeing, cells.length);
}

for (const section of document.querySelectorAll(".thesis")) {
  const [button, status] = [section.querySelector("button"), section.querySelector('[role="status"]')];
  if (!button || !status) continue;
  button.addEventListener("click", async () => {
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    await recompute(section, status).catch((error) => status.replaceChildren(error.message));
    button.ariaDisabled = "false";
  });
}
