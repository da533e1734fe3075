// The row under the tabs that chooses what a view draws: a field, a vector, or values.

import { chip } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { variablesOf } from "../domain/names.js";
import { get } from "../session/paths.js";
import { words } from "../words.js";
import { among, hasSeveral, lettered, namesOf } from "./names.js";
import { isLine } from "./views.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Figure } from "./figure.js"
 */

/** The choice of all the unknowns together. */
const ALL = "";
const LABELS = new Map([["von_mises", "von Mises"]]);

/** @type {(key: "field" | "vector", names: string[], chosen: string | undefined, choose: (name: string) => void, labelOf?: (name: string) => string) => Child} */
function menu(key, names, chosen, choose, labelOf = lettered) {
  const onchange = (/** @type {{ target: HTMLSelectElement }} */ { target: { value } }) => choose(value);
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
  const usual = run && namesOf(run).usual;
  // What holds by default is left out of the link.
  const turned = (
    /** @type {"arrows" | "streamlines" | "deformed" | "characteristics" | "indicators"} */ key,
    /** @type {boolean} */ on,
  ) => ({
    [key]: on === (usual?.[key] ?? false) ? undefined : on,
  });
  const layers = /** @type {const} */ (["arrows", "streamlines"]).map((key) =>
    chip(words.layers[key], settings[key], () => look(turned(key, !settings[key]))),
  );
  if (!run || !view) {
    // The row is there before the solution is, so that a map does not move under a corner that is being dragged.
    const isMap = settings.name === "map" && variablesOf(page.session.draft.problem ?? {}).axes.length === 2;
    return isMap && h("div.bar.drawing", {}, h("div.layers", {}, layers));
  }
  const { fields, vectors, compared, solid, characteristics } = namesOf(run);
  const hasFields =
    hasSeveral(run) || get(run.problem, ["output", "fields"]) !== undefined || settings.field !== undefined;
  const labelOf = (/** @type {string} */ name) =>
    name === ALL
      ? words.drawn.all
      : vectors.includes(name)
        ? `|${lettered(name)}|`
        : (LABELS.get(name) ?? lettered(name));
  const hasAll = hasSeveral(run) && view.name === "curve";
  const offered = view.name === "error" ? compared : [...(hasAll ? [ALL] : []), ...fields];
  // On a line a system has no usual field, so that its first unknown must be named to be drawn alone.
  const unsaid = hasSeveral(run) ? (usual?.field ?? ALL) : fields[0];
  // A scale that was set for one field would not suit another.
  const choose = (/** @type {string} */ field) =>
    look({ field: field === unsaid ? undefined : field, range: undefined });
  const flows = view.hasFlow && !isLine(run);
  const hasVectors =
    (settings.arrows || settings.streamlines) && (vectors.length > 1 || settings.vector !== usual?.vector);
  const follow = (/** @type {string} */ vector) =>
    look({ vector: vector === (usual?.vector ?? vectors[0]) ? undefined : vector });
  // Arrows and streamlines are drawn on the body at rest.
  const isDeformed = settings.deformed && !settings.arrows && !settings.streamlines;
  const deform = () =>
    look({ ...turned("deformed", !isDeformed), ...turned("arrows", false), ...turned("streamlines", false) });
  const parts = [
    (view.hasField ? hasFields : view.name === "error" && compared.length > 0) &&
      menu("field", offered, settings.field, choose, labelOf),
    flows &&
      vectors.length > 0 &&
      h("div.layers", {}, layers, solid && view.name === "map" && chip(words.layers.deformed, isDeformed, deform)),
    flows && hasVectors && menu("vector", vectors, settings.vector, follow),
    solid &&
      view.picks &&
      chip(words.layers.deformed, settings.deformed, () => look(turned("deformed", !settings.deformed))),
    characteristics &&
      view.name === "map" &&
      chip(words.layers.characteristics, settings.characteristics, () =>
        look(turned("characteristics", !settings.characteristics)),
      ),
    view.name === "mesh" &&
      chip(words.layers.indicators, settings.indicators, () => look(turned("indicators", !settings.indicators))),
    view.name === "history" && values(figure),
    view.name === "profile" && h("p.hint", { key: "hint" }, words.lineHelp),
  ];
  return parts.some(Boolean) && h("div.bar.drawing", {}, parts);
}
