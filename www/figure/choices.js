// The row under the tabs that chooses what a view draws: a field, a vector, or values.

import { chip } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { variablesOf } from "../domain/names.js";
import { get } from "../session/paths.js";
import { words } from "../words.js";
import { among, lettered, namesOf } from "./names.js";
import { isLine } from "./views.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Figure } from "./figure.js"
 */

/** @type {(key: "field" | "vector", names: string[], chosen: string | undefined, choose: (name?: string) => void, labelOf?: (name: string) => string) => Child} */
function menu(key, names, chosen, choose, labelOf = lettered) {
  const onchange = (/** @type {{ target: HTMLSelectElement }} */ { target: { value } }) =>
    choose(value === names[0] ? undefined : value);
  const options = names.map((name) => h("option", { key: name, value: name }, labelOf(name)));
  const value = among(names, chosen) ?? names[0];
  return h("label.drawn", { key }, words.drawn[key], h("select", { name: `view.${key}`, value, onchange }, options));
}

/** @param {Figure} figure */
function values({ run, settings, page }) {
  const { names = [], usual = [] } = run?.answer?.history ?? {};
  const asked = names.filter((name) => settings.values.some((word) => among([name], word)));
  const chosen = asked.length > 0 ? asked : usual.map((index) => names[index]);
  const chips = names.map((name) => {
    const toggled = names.filter((one) => chosen.includes(one) !== (one === name));
    const onclick = () => toggled.length > 0 && page.session.look({ values: toggled });
    return chip(lettered(name), chosen.includes(name), onclick);
  });
  return names.length > 1 && h("div.choices", { role: "group", "aria-label": words.drawn.values }, chips);
}

/** @param {Figure} figure */
export function choices(figure) {
  const { run, view, settings, page } = figure;
  const look = (/** @type {Record<string, unknown>} */ changes) => page.session.look(changes);
  const layers = /** @type {const} */ (["arrows", "streamlines"]).map((key) =>
    chip(words.layers[key], settings[key], () => look({ [key]: !settings[key] || undefined })),
  );
  if (!run || !view) {
    // The row is there before the solution is, so that a map does not move under a corner that is being dragged.
    const isMap = settings.name === "map" && variablesOf(page.session.draft.problem ?? {}).axes.length === 2;
    return isMap && h("div.bar.drawing", {}, h("div.layers", {}, layers));
  }
  const { fields, vectors } = namesOf(run);
  const hasFields = get(run.problem, ["output", "fields"]) !== undefined || settings.field !== undefined;
  const labelOf = (/** @type {string} */ name) => (vectors.includes(name) ? `|${lettered(name)}|` : lettered(name));
  // A scale that was set for one field would not suit another.
  const choose = (/** @type {string | undefined} */ field) => look({ field, range: undefined });
  const flows = view.hasFlow && !isLine(run);
  const hasVectors = (settings.arrows || settings.streamlines) && (vectors.length > 1 || settings.vector !== undefined);
  const parts = [
    view.hasField && hasFields && menu("field", fields, settings.field, choose, labelOf),
    flows && h("div.layers", {}, layers),
    flows && hasVectors && menu("vector", vectors, settings.vector, (vector) => look({ vector })),
    view.name === "history" && values(figure),
    view.name === "profile" && h("p.hint", { key: "hint" }, words.lineHelp),
  ];
  return parts.some(Boolean) && h("div.bar.drawing", {}, parts);
}
