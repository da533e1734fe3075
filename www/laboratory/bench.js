// What stands above and below the figure while a view of the laboratory is open.

import { action } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { shown } from "../numbers.js";
import { words } from "../words.js";
import { insideBar, insideFacts } from "./inside.js";
import { studyBar, studyTable } from "./study.js";

/** @import { Form } from "../form/form.js" */

/** @param {Form} form */
export function bar(form) {
  const { laboratory, ui } = form.page;
  if (!laboratory.name || laboratory.name === "indicators" || ui === "figure") return false;
  return h("div.bar", {}, laboratory.name === "study" ? studyBar(form) : insideBar(form.page));
}

/** @param {import("../page.js").Page} page */
function progress({ laboratory }) {
  const { isBusy, error, found, lags } = laboratory;
  if (error?.code === "stopped" || error?.code === "internal") {
    return h(
      "p.working",
      { role: "status" },
      error.message,
      " ",
      action(words.solveAgain, () => laboratory.again()),
    );
  }
  const study = lags ? undefined : found?.study;
  const done = study?.series.reduce((count, { rows }) => count + rows.length, 0) ?? 0;
  const text = study ? words.studying(done, Math.max(done + 1, study.planned)) : words.solving;
  return (
    isBusy &&
    h(
      "p.working.late",
      {},
      text,
      " ",
      action(words.stop, () => laboratory.stop()),
    )
  );
}

/** A problem's lack of a solution is told here, where it hides none of the study. @param {import("../page.js").Page} page */
function failures({ laboratory, session }) {
  const { error, lacksSolution } = laboratory;
  const refusal = error?.code !== "stopped" && error?.code !== "internal" && error;
  return lacksSolution && [refusal, session.error].map((one) => one && h("p.failure", { role: "alert" }, one.message));
}

/** @param {import("../page.js").Page} page */
function indicators({ laboratory: { found } }) {
  const { total = 0, largest = 0 } = found?.indicators ?? {};
  return found && h("p", { role: "status" }, words.aboutIndicators(shown(largest, 2), shown(total, 2)));
}

/** @param {import("../page.js").Page} page */
export function findings(page) {
  const { name, lags, isBusy } = page.laboratory;
  if (!name) return false;
  const content = page.ui !== "figure" && { study: studyTable, inside: insideFacts, indicators }[name](page);
  return h("div.findings", { "aria-busy": isBusy || lags, "data-lags": lags }, failures(page), content, progress(page));
}
