// How tall a frame must be, since it can't grow with what it shows. Where this falls short, the figure gives way.

import { entriesOf, get, isTable } from "../session/paths.js";

/** @import { Page } from "../page.js" */

/** In pixels, in a column about 700 wide. */
const HEIGHTS = { figure: 460, full: 720, slider: 34, player: 38, bar: 34, line: 20, table: 260, warning: 52 };

/** A table with a heading, up to where it scrolls. @param {number} rows */
const tableOf = (rows) => Math.min(HEIGHTS.table, HEIGHTS.line * (rows + 1));

/** What a view of the laboratory puts above and below the figure. @param {Page} page */
function benchHeight({ laboratory, figure }) {
  const { name, found, tables } = laboratory;
  if (name === "study") {
    // The study may not have ended yet.
    const rows = Math.max(tables?.table.rows.length ?? 0, found?.study?.planned ?? Number.POSITIVE_INFINITY);
    return HEIGHTS.bar + tableOf(rows) + HEIGHTS.line * (2 + 2 * (tables?.table.notes.length ?? 0));
  }
  if (name === "indicators") return 2 * HEIGHTS.line;
  const [part, numbers] = [laboratory.partOf(figure.settings.part), found?.facts?.numbers];
  if (part === "numbers") return 4 * HEIGHTS.bar + 2 * HEIGHTS.line + tableOf((numbers?.size ?? 0) + 1);
  const matrix = part === "cell" ? found?.facts?.matrix : undefined;
  return 2 * HEIGHTS.bar + 2 * HEIGHTS.line + (matrix ? tableOf(matrix.rows.length) : 0);
}

/** @type {(page: Page, ui: string) => number} */
export function frameHeight(page, ui) {
  if (ui === "full") return HEIGHTS.full;
  const { problem } = page.session.draft;
  const inLaboratory = Boolean(page.laboratory.name);
  const stepped = get(problem, ["method", "tolerance"]) || get(problem, ["method", "name"]) === "schwarz";
  const player = !inLaboratory && (problem?.time || stepped || page.figure.spectrum.source) ? HEIGHTS.player : 0;
  const warnings = Math.min(2, page.figure.run?.answer?.result.warnings.length ?? 0);
  const alone = HEIGHTS.figure + player + HEIGHTS.warning * warnings;
  if (ui === "figure") return alone;
  const sliders = entriesOf(problem?.parameters).filter(([, one]) => isTable(one)).length;
  return alone + HEIGHTS.slider * sliders + (inLaboratory ? benchHeight(page) : 0);
}
