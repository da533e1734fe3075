// The choice of a study, and its table.

import { chip } from "../chrome/buttons.js";
import { table } from "../chrome/results.js";
import { h } from "../dom.js";
import { get, put, without } from "../session/paths.js";
import { words } from "../words.js";
import { copying } from "./copying.js";

/**
 * @import { Form } from "../form/form.js"
 * @import { Page } from "../page.js"
 */

/** What `study.show` takes that is of the global matrix, and so needs a run of its own. */
export const OF_MATRIX = ["iterations", "condition"];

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
  const ofMatrix = (full && !form.ordinary) || OF_MATRIX.includes(String(show)) ? OF_MATRIX : [];
  const shows = ["errors", ...(kind === "compare" ? ["solutions"] : []), ...ofMatrix];
  return [
    full && pick("kind", ["refine", "compare", "sweep"], kind),
    full && kind !== "sweep" && pick("vary", varied, vary, ["cells", "degrees", "steps", "levels"]),
    kind !== "sweep" && pick("show", shows, shows.includes(String(show)) ? show : "errors"),
    kind !== "sweep" && !solutions && pick("against", ["h", "unknowns", "time"], against),
    solutions && oneOf(words.level, numbers, String(Math.min(level, levels)), chooseLevel, String),
  ];
}

/** @param {Page} page */
export function studyTable(page) {
  const { laboratory } = page;
  const { tables } = laboratory;
  if (!tables) return false;
  const { head, rows, notes } = tables.table;
  const names = /** @type {const} */ (["csv", "latex"]);
  const texts = names.map((name) => ({ name, label: words.copyAs[name], text: tables[name] }));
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
    copying(page, words.studyTable, texts),
  ];
}
