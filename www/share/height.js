// How tall a frame must be, since it can't grow with what it shows.

import { entriesOf, isTable } from "../session/paths.js";

/** In pixels. */
const HEIGHTS = { figure: 460, full: 720, row: 34 };

/** @type {(page: import("../page.js").Page, ui: string) => number} */
export function frameHeight({ session }, ui) {
  const { problem } = session.draft;
  const sliders = ui === "sliders" ? entriesOf(problem?.parameters).filter(([, one]) => isTable(one)).length : 0;
  return ui === "full" ? HEIGHTS.full : HEIGHTS.figure + HEIGHTS.row * (sliders + (problem?.time ? 1 : 0));
}
