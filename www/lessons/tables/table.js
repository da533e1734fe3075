// A thesis's table as HTML. Beside each printed number is an empty cell that knows how to recompute it.

import { html } from "../../share/markup.js";

/**
 * @import { Words } from "../words.js"
 * @typedef {Record<string, string>} Setting Such as the `problem`, the `cells` and the `measure`.
 *
 * @typedef {object} Table
 * @property {number} number
 * @property {Setting} fixed What all entries share. With `finer` cells, they are orders.
 * @property {string[]} down The settings that begin each row.
 * @property {string} across The setting that tells the columns apart.
 * @property {string[]} columns
 * @property {string} printed A line for each row, with - for no entry.
 *
 * @typedef {object} Thesis
 * @property {Table[]} tables
 * @property {(setting: Setting) => string} linkFor
 * @property {(setting: Setting) => string | undefined} reasonFor Why Malla's number may differ.
 */

/** @type {(thesis: Thesis, setting: Setting, entry: string) => string} */
function pair({ linkFor, reasonFor }, setting, entry) {
  if (entry === "-") return "<td></td><td></td>";
  const data = {
    link: linkFor(setting),
    finer: setting.finer && linkFor({ ...setting, cells: setting.finer }),
    measure: setting.measure,
    reason: reasonFor(setting),
    mark: entry.match(/[*?]$/)?.[0],
  };
  const attributes = Object.entries(data).map(([name, value]) => (value ? ` data-${name}="${html(value)}"` : ""));
  return `<td>${entry.replace(/[*?]$/, "")}</td><td${attributes.join("")}></td>`;
}

/** @type {(name: "ochoa" | "rudomin", thesis: Thesis, table: Table, words: Words) => string} */
export function tableOf(name, thesis, { number, fixed, down, across, columns, printed }, words) {
  const said = (/** @type {string} */ value) => words.values[value] ?? words.choices[value] ?? value;
  const rows = printed
    .trim()
    .split("\n")
    .map((line) => {
      const cells = line.trim().split(/ +/);
      const own = Object.fromEntries(down.map((key, i) => [key, cells[i]]));
      const heads = down.map((key) => `<th scope="row">${said(own[key])}</th>`);
      const pairs = columns.map((one, i) => pair(thesis, { ...fixed, ...own, [across]: one }, cells[down.length + i]));
      return `<tr>${[...heads, ...pairs].join("")}</tr>`;
    });
  const shared = Object.entries(fixed).filter(([key]) => name === "rudomin" || key !== "problem");
  const title = `${words.titles[name]} ${number}`;
  const above = [
    ...down.map((key) => `<th scope="col" rowspan="2">${words.settings[key]}</th>`),
    ...columns.map((one) => `<th scope="col" colspan="2">${across === "cells" ? words.cells(one) : said(one)}</th>`),
  ];
  const below = columns.map(() => `<th scope="col">${words.printed}</th><th scope="col">Malla</th>`);
  return `<section class="thesis" id="${name}-${number}">
<h3>${title}</h3>
<p>${shared.map(([key, value]) => `${words.settings[key]}: ${said(value)}`).join(" · ")}</p>
<p><button type="button">${words.recompute}</button> <span role="status"></span></p>
<div class="scroll" tabindex="0" role="group" aria-label="${title}"><table>
<thead><tr>${above.join("")}</tr><tr>${below.join("")}</tr></thead>
<tbody>
${rows.join("\n")}
</tbody></table></div>
<dl></dl>
</section>`;
}
