// The one way by which the form, the figure and a dropped file change the problem. It says what else changed.

import { isPolar } from "../domain/axes.js";
import { withoutExample } from "../domain/example.js";
import { coordinatesOf } from "../domain/names.js";
import { isPlane } from "../domain/survey.js";
import { isOrdinary } from "../domain/unknowns.js";
import { entriesOf, get, put } from "../session/paths.js";
import { words } from "../words.js";
import { sideLabel, withLabels } from "./labels.js";

/**
 * @import { Problem } from "../library/types.js"
 * @import { Page } from "../page.js"
 * @typedef {import("../session/session.js").How & { typed?: string }} Edit With the formula that was typed, if one was.
 */

/** Gives the present problem the method of an earlier one. @type {(page: Page, earlier: Problem) => void} */
function restoreMethod({ session }, { method, time, files }) {
  const { problem = {} } = session.draft;
  const kept = { method, time: problem.time && { ...time, ...problem.time }, files: files ?? problem.files };
  session.change(Object.entries(kept).reduce((all, [key, value]) => put(all, [key], value), problem));
}

/** Opens the sections in which an example has left something. @type {(page: Page, problem: Problem) => void} */
function showRemains(page, { interfaces, time, output, view }) {
  const asked = entriesOf(output).some(([key]) => key !== "values") || view?.range;
  for (const [name, content] of Object.entries({ interfaces, time, output: asked }))
    if (content) page.toggle(name, true);
}

/** @type {(page: Page, before: Problem, after: Problem, how?: Edit, remarks?: string[]) => void} */
export function commit(page, before, after, how, remarks = []) {
  const own = how?.sliding || how?.same ? undefined : withoutExample(before, after);
  page.session.change(withLabels(before, own ?? after, how?.typed), how);
  if (own) showRemains(page, own);
  const all = [...remarks, ...(own ? [own.method ? words.exampleLeftOwn : words.exampleLeft] : [])];
  const differs = own && JSON.stringify([own.method, own.time]) !== JSON.stringify([after.method, after.time]);
  const kept = differs && withLabels(before, { ...after, title: own.title, notes: own.notes }, how?.typed);
  const offer = kept ? { label: words.keepMethod, act: () => restoreMethod(page, kept) } : undefined;
  if (all.length > 0) page.tell(all.join(" "), offer);
}

/** What the problem had that its new domain could not take. @type {(before: Problem, after: Problem) => string[]} */
function losses(before, after) {
  const has = (/** @type {string[]} */ path) => [before, after].map((one) => get(one, path) !== undefined);
  const isLost = (/** @type {string[]} */ path) => String(has(path)) === "true,false";
  const sides = entriesOf(before.boundary).flatMap(([side]) => (isLost(["boundary", side]) ? [sideLabel(side)] : []));
  const turned = isPolar(before.domain) !== isPolar(after.domain);
  const passed = JSON.stringify(get(before, ["boundary", "all"])) !== JSON.stringify(get(after, ["boundary", "all"]));
  return [
    ...(sides.length > 0 ? [words.conditionsLost(sides.join(", ")), ...(passed ? [words.conditionPassed] : [])] : []),
    ...(isLost(["interfaces"]) || isLost(["output", "points"]) ? [words.pointsLost] : []),
    ...(turned && get(after, ["output", "values"]) ? [words.pointsRead(coordinatesOf(after).join(", "))] : []),
  ];
}

/** The problem, with a view that suits its new domain. @type {(page: Page, problem: Problem) => Problem} */
function withSuitedView({ figure, laboratory }, problem) {
  if (!isPlane(problem) || isOrdinary(problem))
    return problem.view?.name === "map" ? put(problem, ["view", "name"], undefined) : problem;
  // Sides are clicked, and corners dragged, on a flat view.
  return figure.view?.hasSides || laboratory.name ? problem : put(problem, ["view", "name"], "map");
}

/** The same as `commit`, for a change of domain. @type {(page: Page, before: Problem, after: Problem) => void} */
export function commitDomain(page, before, after) {
  page.speak();
  commit(page, before, withSuitedView(page, after), {}, losses(before, after));
}
