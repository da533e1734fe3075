// The Export menu.

import { h } from "../dom.js";
import { failureOf } from "../library/failure.js";
import { rounded } from "../numbers.js";
import { words } from "../words.js";
import { FORMATS } from "./formats.js";
import { save, shownInstead } from "./handing.js";
import { titleOf } from "./markup.js";

/** @import { Page } from "../page.js" */

/** The formats that hold a study, while its view is open, and not the solution. */
const OF_STUDY = ["png", "svg", "csv"];

/** The start of a file's name, from the title. @param {Page} page */
export function stemOf({ session }) {
  const parts = titleOf(session.draft.problem).match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["malla"];
  return [...parts.join("-").toLowerCase()].slice(0, 60).join("");
}

/** Tells a frame or an approximation from the solution, in a file's name. @param {Page} page */
function momentOf({ figure: { steps, time } }) {
  if (steps.shown) return `-${words.series[steps.shown.series](steps.shown.number).toLowerCase().replace(" ", "-")}`;
  return time === undefined ? "" : `-t${rounded(time, 6)}`;
}

/** @type {(page: Page, ending: string) => Promise<void>} */
export async function exportAs(page, ending) {
  const { type, of, make } = FORMATS[ending];
  try {
    page.figure.player.pause();
    page.figure.spectrum.pause();
    page.flush();
    const name = `${stemOf(page)}${of === "figure" ? momentOf(page) : ""}.${ending}`;
    await save(page, { name, type, content: await make(page) });
  } catch (thrown) {
    page.popUp(undefined);
    page.tell(failureOf(thrown).message);
  }
}

/** @param {Page} page */
export function exportMenu(page) {
  const props = { role: "group", "aria-label": words.export };
  if (page.popup?.handout) return h("div.popup.sheet", props, shownInstead(page.popup.handout));
  // The figure may be that of an earlier problem.
  const unsolved = page.session.state !== "solved";
  const hint = page.session.draft.typed?.unread ? words.textNotInFile : words.needsSolution;
  const rows = Object.entries(FORMATS).map(([ending, { of }]) => {
    const [name, meaning] = words.formats[ending];
    const ofStudy = page.laboratory.name === "study" && OF_STUDY.includes(ending);
    const disabled = ofStudy ? !page.laboratory.hasStudy : unsolved && of === "figure";
    const button = { type: "button", disabled, onclick: () => exportAs(page, ending) };
    return h("button.card", button, h("strong", {}, name), " ", h("span", {}, meaning));
  });
  return h("div.popup.formats", props, rows, unsolved && h("p.hint", {}, hint));
}
