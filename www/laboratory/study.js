// The choice of a study, and its table.

import { action, chip } from "../chrome/buttons.js";
import { table } from "../chrome/results.js";
import { h } from "../dom.js";
import { get, put, without } from "../session/paths.js";
import { selectable } from "../share/handing.js";
import { words } from "../words.js";

/**
 * @import { Form } from "../form/form.js"
 * @import { Page } from "../page.js"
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
  const varied = ["mesh", "degree", ...(get(form.problem, ["time"]) ? ["step"] : [])];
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
  const text = page.laboratory.tables?.[name] ?? "";
  const copied = await navigator.clipboard?.writeText(text).then(
    () => text,
    () => undefined,
  );
  page.popUp({ name, copied }, copied ? undefined : "table");
}

/** @param {Page} page */
export function studyTable(page) {
  const { tables } = page.laboratory;
  if (!tables) return false;
  const { head, rows, notes } = tables.table;
  const names = /** @type {const} */ (["csv", "latex"]);
  const tried = names.find((name) => name === page.popup?.name);
  const copied = tried && page.popup?.copied === tables[tried];
  return [
    h("div.sheetful", { tabindex: 0, role: "group", "aria-label": words.studyTable }, table("", rows, head)),
    notes.map((note) => h("p.hint", {}, note)),
    h(
      "p.copying",
      {},
      names.map((name) => action(words.copyAs[name], () => copy(page, name), { name })),
      h("span.hint", { role: "status" }, tried ? (copied ? words.snippetCopied : words.snippetByHand) : ""),
    ),
    tried && !copied && h("div.popup.inline", {}, selectable("table", words.studyTable, tables[tried], 5)),
  ];
}
