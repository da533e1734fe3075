// Which methods and schemes a domain has, and which keys a method has.

import { get, put, without } from "../session/paths.js";
import { isTyped } from "./axes.js";
import { variablesOf } from "./names.js";
import { isBox, isPlane } from "./survey.js";

/** @import { Problem } from "../library/types.js" */

/** The keys that belong to one method alone. */
const OWN = {
  fem: ["shape", "diagonal", "treatment", "grading", "root", "singular"],
  optimal: ["variant", "local"],
  schwarz: ["overlap"],
  differences: ["convection"],
};

/** Those of a system, unless its reading has told more. @param {Problem} problem */
const ofSystem = (problem) => ["fem", ...(isPlane(problem) ? [] : ["collocation", "overlapping"]), "differences"];

/** @param {Problem} problem */
export function methodsOf(problem) {
  if (!isBox(problem)) return ["fem"];
  if (variablesOf(problem).unknowns.length > 1) return ofSystem(problem);
  const own = isPlane(problem) ? ["optimal"] : ["overlapping", "trefftz-herrera"];
  return ["fem", "differences", "collocation", ...own, "schwarz"];
}

/** @param {unknown} scheme */
const isLax = (scheme) => /^lax/i.test(String(scheme));

/** The schemes in time of a kind of problem. @type {(problem: Problem, kind?: string) => string[]} */
export function schemesOf(problem, kind) {
  const lax = kind === "transport" && isBox(problem) ? ["lax-friedrichs", "lax-wendroff"] : [];
  const classical = ["explicit-euler", "backward-euler", "crank-nicolson", "bdf2", "rk4", "leapfrog"];
  return [...(kind === "wave" ? ["newmark4", "newmark"] : []), "sdirk4", "sdirk2", "theta", ...classical, ...lax];
}

/** Names a scheme. Those of Lax are central differences. @type {(problem: Problem, scheme: string | undefined) => Problem} */
export function withScheme(problem, scheme) {
  const named = without(put(problem, ["time", "scheme"], scheme), "time", [scheme && scheme !== "theta" && "theta"]);
  return isLax(scheme) ? without(withMethod(named, "differences"), "method", ["convection"]) : named;
}

/**
 * Names a method, or with `undefined` leaves the choice to Malla, and drops the keys that it could not take.
 * @type {(problem: Problem, name: string | undefined) => Problem}
 */
export function withMethod(problem, name) {
  const shared = name === "dg" ? ["shape", "diagonal"] : [];
  const others = Object.entries(OWN).flatMap(([owner, keys]) => (owner === name ? [] : keys));
  const foreign = others.filter((key) => !shared.includes(key));
  const upwinds = name === "fem" || name === "optimal";
  const own = without(put(problem, ["method", "name"], name), "method", [...foreign, !upwinds && "streamline"]);
  if (name === "differences") return without(without(own, "time", ["lumped", "project"]), "method", ["degree"]);
  const named = without(own, "time", [isLax(get(problem, ["time", "scheme"])) && "scheme"]);
  if (name === undefined || name === "fem" || name === "dg") return named;
  const degree = Number(get(problem, ["method", "degree"]));
  const fits = name === "optimal" ? get(problem, ["method", "variant"]) : isPlane(problem) ? degree === 3 : degree >= 3;
  const general = ["band-lu", "sparse"].includes(get(problem, ["method", "solver"]));
  return without(without(named, "time", ["lumped"]), "method", [!fits && "degree", !general && "solver"]);
}

/** Drops from `method` what its domain, which has just changed, does not have. @param {Problem} problem */
export function withFittingMethod(problem) {
  const { name, treatment, cells } = problem.method ?? {};
  const [box, plane, offered] = [isBox(problem), isPlane(problem), [...methodsOf(problem), "dg"]];
  const fitted = name === undefined ? problem : withMethod(problem, offered.includes(name) ? name : undefined);
  return without(fitted, "method", [
    ...(box && plane ? [] : ["shape", "diagonal", ...OWN.optimal, ...OWN.schwarz]),
    ...(box ? [] : ["cells", "grid", "convection", "grading", "root", "singular"]),
    !box && !["regular", "kirchhoff"].includes(treatment) && "treatment",
    (box || problem.domain.mesh || isTyped(problem.domain)) && "size",
    // What is a moment's work on a line could be far past the limits when it is squared.
    plane && Number(cells) > 200 && "cells",
  ]);
}
