// The choice of a study, and its table.

import { action, chip } from "../chrome/buttons.js";
import { table } from "../chrome/results.js";
import { h } from "../dom.js";
import { get, put, without } from "../session/paths.js";
import { selectable } from "../share/handing.js";
import { words } from "../words.js";

/**
 * @import { Form } from "../form/form.js"
 * @import { Page, Popup } from "../page.js"
 * @typedef {Popup & { partial?: boolean }} Copy What became of a copy of the table.
 */

/** The kind that is written, or that the other keys imply. @type {(form: Form) => string} */
export function kindOf(form) {
  const has = (/** @type {string} */ key) => form.get(["study", key]) !== undefined;
  const implied = has("methods") ? "compare" : ["parameter", "output", "from", "to"].some(has) ? "sweep" : "refine";
  return String(form.get(["study", "kind"]) ?? implied).toLowerCase();
}

/**
 * Buttons of which one is pressed.
 * @param {string} label
 * @param {string[]} choices
 * @param {string | undefined} chosen
 * @param {(choice: string) => void} choose
 * @param {(choice: string) => string} nameOf
 */
export function oneOf(label, choices, chosen, choose, nameOf) {
  const chips = choices.map((one) => chip(nameOf(one), one === chosen, () => choose(one)));
  return choices.length > 1 && h("div.choices", { role: "group", "aria-label": label }, chips);
}

/** @param {Form} form */
export function studyBar(form) {
  const { found, tables } = form.page.laboratory;
  const [kind, full] = [kindOf(form), form.page.ui === "full"];
  const vary = form.get(["study", "vary"]) ?? found?.study?.vary ?? "mesh";
  /** @type {(key: string, choices: string[], chosen: unknown, drop?: string[]) => import("../dom.js").Child} */
  const pick = (key, choices, chosen, drop = []) => {
    /** @param {string} one */
    const choose = (one) => form.change((problem) => put(without(problem, "study", drop), ["study", key], one));
    const nameOf = (/** @type {string} */ one) => words.studies[key === "against" && one === "h" ? `by-${vary}` : one];
    return oneOf(words.keys[`study.${key}`][0], choices, String(chosen), choose, nameOf);
  };
  const { against, show, level = 1 } = tables?.shown ?? {};
  const levels = Math.max(0, ...(found?.study?.series ?? []).map(({ rows }) => rows.length));
  const numbers = Array.from({ length: levels }, (_, i) => String(i + 1));
  const solutions = kind === "compare" && show === "solutions";
  const chooseLevel = (/** @type {string} */ one) => form.put(["study", "level"], Number(one));
  const varied = [...(form.ordinary ? [] : ["mesh", "degree"]), ...(get(form.problem, ["time"]) ? ["step"] : [])];
  return [
    full && pick("kind", ["refine", "compare", "sweep"], kind),
    full && kind !== "sweep" && pick("vary", varied, vary, ["cells", "degrees", "steps", "levels"]),
    kind === "compare" && pick("show", ["errors", "solutions"], show),
    kind !== "sweep" && !solutions && pick("against", ["h", "unknowns", "time"], against),
    solutions && oneOf(words.level, numbers, String(Math.min(level, levels)), chooseLevel, String),
  ];
}

/** @type {(page: Page, name: "csv" | "latex") => Promise<void>} */
async function copy(page, name) {
  const { tables, found } = page.laboratory;
  const text = tables?.[name] ?? "";
  const copied = await navigator.clipboard?.writeText(text).then(
    () => text,
    () => undefined,
  );
  /** @type {Copy} */
  const outcome = { name, copied, partial: found?.study?.partial };
  page.popUp(outcome, copied ? undefined : "table");
}

/** Of a whole table that has since changed there is nothing to say. @type {(copy: Copy, text: string) => string} */
function aboutCopy({ copied, partial }, text) {
  if (copied === undefined) return words.snippetByHand;
  return partial ? words.partialCopied : copied === text ? words.snippetCopied : "";
}

/** @param {Page} page */
export function studyTable(page) {
  const { popup, laboratory } = page;
  const { tables, lags } = laboratory;
  if (!tables) return false;
  const { head, rows, notes } = tables.table;
  const names = /** @type {const} */ (["csv", "latex"]);
  const tried = !lags && names.find((name) => name === popup?.name);
  const blocked = tried && popup?.copied === undefined;
  return [
    h(
      "div.sheetful",
      {
        tabindex: 0,
        role: "group",
        "aria-label": words.studyTable,
        "data-methods": laboratory.found?.study?.kind === "compare",
      },
      table("", rows, head),
    ),
    notes.map((note) => h("p.hint", {}, note)),
    h(
      "p.copying",
      {},
      names.map((name) => action(words.copyAs[name], () => copy(page, name), { name, disabled: lags })),
      h("span.hint", { role: "status" }, tried && popup ? aboutCopy(popup, tables[tried]) : ""),
    ),
    blocked && h("div.popup.inline", {}, selectable("table", words.studyTable, tables[tried], 5)),
  ];
}
