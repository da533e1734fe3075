// The terms of the matrix in numbers: that of a cell beside the whole, in which its entries are marked.

import { action, chip } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { failureOf } from "../library/failure.js";
import { stemOf } from "../share/export.js";
import { inquired } from "../share/formats.js";
import { save } from "../share/handing.js";
import { words } from "../words.js";
import { copying } from "./copying.js";
import { oneOf } from "./study.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Page } from "../page.js"
 * @import { Numbers, Printed } from "../session/inquiry.js"
 */

/** @type {(page: Page, numbers: Numbers) => Child} */
export function termBar({ session, figure }, { terms, term }) {
  const choose = (/** @type {string} */ one) => session.look({ term: one === "sum" ? undefined : one });
  const { imposed } = figure.settings;
  return [
    oneOf(words.termList, terms, term, choose, (one) => words.terms[one]),
    h(
      "div.choices",
      {},
      chip(words.imposed, imposed, () => session.look({ imposed: !imposed || undefined })),
    ),
  ];
}

/** @type {(caption: string, printed: Printed, isMarked: (row: number, column?: number) => boolean) => Child} */
function matrix(caption, { names, entries, load }, isMarked) {
  /** @type {(text: string, marked: boolean, kind?: string) => Child} */
  const entry = (text, marked, kind = "td") =>
    h(kind, { "data-zero": text === "0" }, h(marked ? "mark" : "span", {}, text.replace(/^-/, "−")));
  const heads = ["", ...names, ...(load.length > 0 ? [words.load] : [])].map((name) =>
    h(name ? "th" : "td", { scope: name ? "col" : undefined }, name),
  );
  const rows = names.map((name, i) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      names.map((_, j) => entry(entries[i * names.length + j], isMarked(i, j))),
      load.length > 0 && entry(load[i], isMarked(i), "td.load"),
    ),
  );
  return h(
    "div.sheetful",
    { tabindex: 0, role: "group", "aria-label": caption },
    h("table", {}, h("caption", {}, caption), h("thead", {}, h("tr", {}, heads)), h("tbody", {}, rows)),
  );
}

/** @type {(page: Page, name: string) => Promise<void>} */
async function saveAs(page, name) {
  try {
    const { files = {} } = await inquired(page, "matrices", name);
    await save(page, { name: `${stemOf(page)}-${name}.mtx`, type: "text/plain", content: files[name] });
  } catch (thrown) {
    page.tell(failureOf(thrown).message);
  }
}

/** @type {(page: Page, numbers: Numbers, number: number, hasCells: boolean) => Child} */
export function matrices(page, { term, size, cell, whole, chosen, loaded }, number, hasCells) {
  const name = words.terms[term];
  /** A node of finite differences has a row, and a cell a block. @type {(row: number, column?: number) => boolean} */
  const isMarked = (row, column = row) => chosen.includes(row) && (!hasCells || chosen.includes(column));
  const texts = [
    cell && { name: "cell", label: words.copyCell, text: cell.latex },
    whole && { name: "latex", label: words.copyAs.latex, text: whole.latex },
  ].flatMap((one) => (one ? [one] : []));
  const saving = [term, ...(loaded ? ["load"] : [])].map((one) =>
    action(one === "load" ? words.saveLoad : words.saveMatrix, () => saveAs(page, one), {
      disabled: page.laboratory.lags,
    }),
  );
  return [
    h(
      "div.matrices",
      {},
      cell && matrix(words.ofCell(name, number), cell, () => false),
      whole
        ? matrix(words.ofWhole(name, page.figure.settings.imposed), whole, isMarked)
        : h("p.hint", {}, size === 0 ? words.noneFree : words.largeMatrix(size, size)),
    ),
    copying(page, name, texts, saving),
  ];
}
