// What became of the solve: a line under the figure, the warnings, and a failure that no field has shown.

import { h } from "../dom.js";
import { meshOf } from "../domain/survey.js";
import { isOrdinary } from "../figure/names.js";
import { nameOf } from "../form/controls.js";
import { offerFor } from "../form/eigen.js";
import { goToMistake } from "../form/mistake.js";
import { shown } from "../numbers.js";
import { titleOf } from "../share/markup.js";
import { words } from "../words.js";
import { action, icon, tool } from "./buttons.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Report } from "../library/types.js"
 * @import { Page } from "../page.js"
 */

/** A choice as its menu calls it, in lower case unless it begins with a proper name. @param {string} choice */
function inSentence(choice) {
  const name = nameOf(choice);
  if (/^c\d$/.test(choice)) return name.split(",")[0];
  return /^(Hermite|Kirchhoff)/.test(name) ? name : name.toLowerCase();
}

/** As in "P2, mapped". @param {Report["method"]} method */
function methodName({ name, degree, shape, treatment, variant, local, streamline, convection }) {
  const title = words.choices[name] ?? name;
  if (name === "differences") return convection === "upwind" ? `${title}, ${inSentence(convection)}` : title;
  const element = `${shape === "quad" ? "Q" : "P"}${degree}`;
  const space =
    name === "fem" ? `${title} ${element}` : variant && !/^c\d$/.test(variant) ? title : words.ofDegree(title, degree);
  const more = [
    variant && inSentence(variant),
    local === "collocation" && words.byCollocation,
    streamline && words.withStreamline,
  ];
  return [space, treatment && treatment !== "regular" && inSentence(treatment), ...more].filter(Boolean).join(", ");
}

/** The digits are those of u as a whole, since the estimate is of a norm. @param {number} estimate */
function trust(estimate) {
  const digits = Math.min(14, Math.floor(-Math.log10(estimate)));
  const size = estimate >= 1e-4 ? `${shown(100 * estimate, 1)}%` : shown(Math.max(estimate, 1e-15), 1);
  return words.estimateOf(size, digits);
}

/** @param {Report} result @param {boolean} hasDomain */
function summary(result, hasDomain) {
  const parts = [
    hasDomain && methodName(result.method),
    hasDomain && result.method.elements && words.cells(result.method.elements),
    hasDomain && words.unknowns(result.unknowns),
    result.steps && words.steps(result.steps),
    result.stability?.courant && words.courant(shown(result.stability.courant, 3)),
    result.stability?.diffusion && words.diffusionNumber(shown(result.stability.diffusion, 3)),
    result.linear_iterations && words.linearIterations(result.linear_iterations),
    result.history.length && words.iterations(result.iterations),
    result.errors && words.errorOf(shown(result.errors.l2, 2)),
    result.estimate !== undefined && trust(result.estimate),
  ];
  return parts.filter(Boolean).join(" · ");
}

/** @type {(result: Report, hasDomain: boolean, milliseconds: number) => string} */
const timed = (result, hasDomain, milliseconds) =>
  `${summary(result, hasDomain)} · ${milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${shown(milliseconds / 1000, 2)} s`}`;

/** What a reader who moves the sliders of an embed is told of the solve. @param {Page} page */
export function caption({ ui, session: { good }, figure, laboratory }) {
  const answer =
    ui === "sliders" && figure.run === good && !figure.isOld && laboratory.name !== "study" && good?.answer;
  return h("span.summary", {}, answer && summary(answer.result, !isOrdinary(good)));
}

/** @param {Page} page */
function progress({ session }) {
  const { time, fraction, iterations = 0 } = session.live?.news ?? {};
  const text =
    time !== undefined ? words.atTime(shown(time, 3)) : iterations ? words.atIteration(iterations) : words.solving;
  const bar = h("div.progress", { style: fraction === undefined ? undefined : `--done: ${fraction}` });
  return [bar, h("span.summary", {}, text), session.draft.problem && action(words.stop, () => session.stop())];
}

/** @param {Page} page */
function failure(page) {
  const { session } = page;
  const { code, field, span } = session.error ?? {};
  const again = (code === "stopped" || code === "internal") && session.draft.problem;
  const placed = page.ui === "full" && (field || (span && session.draft.typed?.unread));
  return [
    h("span.summary", {}, code === "stopped" ? words.stopped : page.figure.isOld ? words.lastGood : words.notSolved),
    again && action(words.solveAgain, () => session.solveAgain()),
    placed && action(field ? words.goTo(field) : words.goToMistake, () => goToMistake(page)),
  ];
}

/** @param {Page} page */
export function status(page) {
  const { state, good } = page.session;
  if (state === "failed") return h("div.status", {}, failure(page));
  const onclick = () => {
    page.toggle("numbers");
    // On a narrow screen they open above the form, which may have been scrolled.
    queueMicrotask(() => page.root.querySelector(".results")?.scrollIntoView({ block: "nearest" }));
  };
  const more = { type: "button", "aria-expanded": page.isOpen("numbers"), onclick };
  const numbers =
    page.ui === "full" && good?.answer && h("button.menu", { ...more, key: "numbers" }, words.numbers, icon("down"));
  if (page.isWaiting()) return h("div.status", {}, progress(page), page.isOpen("numbers") && numbers);
  if (page.ui !== "full") return false;
  const answer = !page.figure.isOld && good?.answer;
  const result = answer && { ...answer.result, estimate: page.estimator.reportOf(good)?.estimate };
  return h(
    "div.status",
    {},
    result && h("span.summary", {}, timed(result, !isOrdinary(good), answer.milliseconds)),
    numbers,
  );
}

/** @type {(note: { field?: string, message: string, offer?: import("../page.js").Notice["offer"] }) => Child} */
const sentence = ({ field, message, offer }) => [
  field && [h("code", {}, field), " "],
  message,
  offer && [" ", action(offer.label, offer.act)],
];

/** @param {Page} page */
export function warnings(page) {
  const { session, figure, notice } = page;
  const current = !figure.isOld && figure.run?.answer;
  const all = [
    ...(session.held ? [{ message: words.notInLink(String(meshOf(session.draft.problem))) }] : []),
    ...(figure.mistake ? [figure.mistake] : []),
    ...(current ? current.result.warnings.map((one) => ({ ...one, offer: offerFor(page, one) })) : []),
  ];
  const dismiss = () => {
    page.notice = undefined;
    page.render();
  };
  return h(
    "div.warnings",
    { role: "status" },
    notice && h("div.notice", { key: "notice" }, h("p", {}, sentence(notice)), tool("cross", words.close, dismiss)),
    all.map((note) => h("p", {}, sentence(note))),
  );
}

/** @param {import("../form/form.js").Form} form */
export function banner(form) {
  const { error, page } = form;
  if (page.session.waiting === "click") {
    const solve = { type: "button", name: "solve", onclick: () => page.session.proceed("click") };
    return h(
      "div.gate",
      {},
      h("strong", {}, titleOf(form.problem)),
      h("button.primary", solve, icon("play"), words.solveNow),
      h("p", {}, words.costly),
    );
  }
  if (!error || error.code === "stopped") return false;
  if (!form.explained) return h("div.banner", {}, error.field && h("code", {}, error.field), form.explain());
  if (page.session.error)
    return !page.figure.run && !page.figure.overlay.corners.extent && h("p.blank", {}, words.mend);
  // The problem is sound, so the status has no way to the field, which may be off the screen.
  const goTo = error.field && action(words.goTo(error.field), () => goToMistake(page));
  return !page.laboratory.found && h("p.blank", {}, words.mendView, " ", goTo);
}
