// The conditions on sides and across interfaces.

import { adder, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { axesOf, isPolar } from "../domain/axes.js";
import { variablesOf } from "../domain/names.js";
import { placeOf } from "../domain/ready.js";
import { cornersOf, oppositeOf } from "../domain/sides.js";
import { evaluated, meshOf, middleOf } from "../domain/survey.js";
import { wholesOf } from "../domain/unknowns.js";
import { usualCondition, usualNames } from "../domain/usual.js";
import { rounded } from "../numbers.js";
import { entriesOf, get, isTable, listOf, put, rename } from "../session/paths.js";
import { words } from "../words.js";
import { formula, menu, nameIn } from "./controls.js";
import { inVariables, sideLabel } from "./labels.js";

export { sideLabel };

/**
 * @import { Child } from "../dom.js"
 * @import { Path } from "../session/paths.js"
 * @import { Form } from "./form.js"
 */

/**
 * A menu of keys of which a table has at most one, and that key's formula.
 * @param {Form} form
 * @param {Path} path The table.
 * @param {string} label
 * @param {string[]} kinds
 * @param {{ absent?: string, offered?: string[], called?: (kind: string) => string }} [options] `absent` is what having none of them is called.
 */
function oneOf(form, path, label, kinds, { absent, offered = kinds, called = nameIn(form) } = {}) {
  const kind = kinds.find((one) => form.get([...path, one]) !== undefined);
  /** @param {string} chosen */
  function choose(chosen) {
    if (kind && chosen) form.change((problem) => rename(problem, [...path, kind], chosen));
    else form.put([...path, chosen || String(kind)], chosen ? 0 : undefined);
  }
  return [
    menu(
      { "aria-label": words.partOf(label, words.condition), "data-kind": true },
      kind ?? "",
      offered,
      choose,
      absent,
      called,
    ),
    kind && formula(form, [...path, kind], label, { needed: true }),
  ];
}

/** Of more sides, only those with a condition have a row. The others can be clicked on the figure. */
const MOST_SIDES = 40;
const CONDITIONS = ["value", "flux", "total_flux", "slope"];
const PERIODIC = "periodic";
const JUMPS = ["flux_jump", "total_flux_jump", "slope_jump"];

/** Slopes are for intervals. @type {(form: Form, kinds: string[]) => string[]} */
const offeredOf = (form, kinds) => kinds.filter((kind) => !form.plane || !kind.startsWith("slope"));

/** The axis along which a side is longest, and its middle there. @type {(form: Form, side: string) => [string, number]} */
function centreOf(form, side) {
  const { problem, coordinates } = form;
  const across = isPolar(problem.domain) ? ["inner", "outer", "start", "end"] : ["left", "right", "bottom", "top"];
  if (across.includes(side) && axesOf(problem.domain).length === 2) {
    const axis = across.indexOf(side) < 2 ? 1 : 0;
    return [coordinates[axis], middleOf(problem, problem.domain[axesOf(problem.domain)[axis]])];
  }
  const number = Number(side.match(/^side(\d+)$/)?.[1]);
  const corners = evaluated(form.problem, cornersOf(form.problem, ["domain", "polygon"])) ?? [];
  if (number >= 1 && number <= corners.length) {
    const [from, to] = [corners[number - 1], corners[number % corners.length]];
    const axis = Math.abs(to[1] - from[1]) > Math.abs(to[0] - from[0]) ? 1 : 0;
    return ["xy"[axis], rounded((from[axis] + to[axis]) / 2, 12)];
  }
  const hole = form.get(["domain", "holes", Number(side.match(/^hole(\d+)$/)?.[1]) - 1]);
  return [variablesOf(problem).axes[0], rounded(placeOf(problem, hole ?? problem.domain)?.[0] ?? 0, 12)];
}

/**
 * The menu and the field of one condition. It is a line of text, unless the document gives it by a key.
 * @param {Form} form
 * @param {Path} path
 * @param {string} label
 * @param {{ absent?: string, mathml?: string }} [unsaid] What holds on a side that has none. A piece must have one.
 */
function condition(form, path, label, { absent, mathml } = {}) {
  const present = form.get(path);
  const key = CONDITIONS.find((one) => get(present, [one]) !== undefined);
  const textPath = isTable(present) ? [...path, "text"] : path;
  const where = get(present, ["where"]);
  const side = String(path[1]);
  const joins = absent !== undefined && (side === "all" || oppositeOf(side) || meshOf(form.problem) !== undefined);
  const kinds = form.kind === "transport" ? ["dirichlet"] : usualNames(form.system);
  const named = [...kinds, ...(joins ? [PERIODIC] : [])];

  /** @param {{ target: HTMLSelectElement }} event */
  function onchange({ target: { value: chosen } }) {
    if (chosen === "") return form.put(path, undefined);
    if (chosen === PERIODIC) {
      const joined = [side, oppositeOf(side) ?? side];
      return form.change((problem) => joined.reduce((all, one) => put(all, ["boundary", one], PERIODIC), problem));
    }
    if (CONDITIONS.includes(chosen)) {
      if (key) return form.change((problem) => rename(problem, [...path, key], chosen));
      return form.put(path, { [chosen]: 0, ...(where !== undefined && { where }) });
    }
    const value = chosen === "dirichlet" ? get(present, ["value"]) : undefined;
    const usual = usualCondition(form.problem, chosen, form.byCoefficients?.get(["equation"]));
    const text = value === undefined ? usual : `${wholesOf(form.problem)[0]} = ${value === "auto" ? "exact" : value}`;
    form.put(path, where !== undefined ? { where, text } : absent === undefined ? { text } : text);
  }
  const option = (/** @type {string} */ value, /** @type {string} */ text) => h("option", { key: value, value }, text);
  const keys = key ? [...new Set([...offeredOf(form, CONDITIONS), key])] : form.system ? [] : ["flux", "total_flux"];
  const value = key ?? (present === undefined ? "" : "text");
  const props = { "aria-label": words.partOf(label, words.condition), value, onchange };
  const choices = h(
    "select",
    { ...props, title: key ? undefined : words.chooseUsual, "data-kind": Boolean(key), "data-usual": !key },
    value === "text" && h("option", { value, hidden: true }, words.asTyped),
    named.map((name) => option(name, words.usual[name])),
    absent !== undefined && option("", absent),
    keys.length > 0 &&
      h(
        "optgroup",
        { label: words.byKeys },
        keys.map((one) => option(one, nameIn(form)(one))),
      ),
  );
  if (key) return [choices, formula(form, [...path, key], label, { needed: true })];
  const options = {
    hint: absent,
    needed: textPath !== path || absent === undefined,
    mathml: form.mathml(textPath) ?? mathml,
  };
  return [choices, formula(form, textPath, label, options)];
}

/** What holds on the whole of a side, as it was understood. @type {(form: Form, side: string) => string | undefined} */
function understood({ page }, side) {
  const { typeset, typesetIsOld } = page.session;
  const lines = typesetIsOld ? [] : (typeset?.conditions ?? []).filter(({ sides }) => sides.includes(side));
  return lines.length === 1 ? lines[0].mathml : undefined;
}

/** @param {Form} form @param {string} side */
export function side(form, side) {
  const path = ["boundary", side];
  const label = sideLabel(side);
  const present = form.get(path);
  const asPiece = (/** @type {unknown} */ one) => (isTable(one) ? one : { text: one });
  const split = tool("split", words.partOf(label, words.split), () => {
    const [along, middle] = centreOf(form, side);
    const [fixed, insulated] = ["dirichlet", "insulated"].map((name) => usualCondition(form.problem, name));
    form.put(path, [{ where: `${along} < ${middle}`, text: fixed }, ...[present ?? insulated].flat().map(asPiece)]);
  });
  if (!Array.isArray(present)) {
    const unsaid = form.kind === "transport" ? words.noCondition : words.noFlux;
    const absent = side !== "all" && form.get(["boundary", "all"]) ? words.asOthers : unsaid;
    const where =
      get(present, ["where"]) !== undefined && formula(form, [...path, "where"], words.partOf(label, words.where));
    const controls = condition(form, path, label, { absent, mathml: understood(form, side) });
    return form.row(path, label, controls, where, form.plane && split);
  }
  const pieces = present.map((one, i) => {
    const piece = words.partOf(label, i + 1);
    const rest = present.toSpliced(i, 1);
    const whole = rest.length <= 1 && get(rest, [0, "where"]) === undefined;
    const left = whole ? (get(rest, [0, "text"]) ?? rest[0]) : rest;
    const remove = tool("cross", words.partOf(piece, words.remove), () => form.put(path, left));
    /** @type {(typed: unknown) => [Path, unknown]} */
    const store = (typed) => [[...path, i], put(asPiece(one), ["where"], typed)];
    const where = formula(form, [...path, i, "where"], words.partOf(piece, words.where), {
      hint: words.elsewhere,
      store,
    });
    return [
      h("div.controls", {}, condition(form, [...path, i], piece), remove),
      h("div.controls", {}, h("span.lead", {}, words.where), where, i === present.length - 1 ? split : h("span.tool")),
    ];
  });
  return form.row(path, label, h("div.stack", {}, pieces));
}

/** @param {Form} form */
export function sides(form) {
  const named = entriesOf(form.get(["boundary"])).map(([name]) => name);
  const all = form.page.session.sides;
  // The ends of a radius may go by these names.
  const alias = (/** @type {string} */ side) => ({ left: "inner", right: "outer" })[side];
  const called = (/** @type {string} */ side) =>
    named.find((name) => name === alias(side) && !all.includes(name)) ?? side;
  const own = all.slice(0, MOST_SIDES).map(called);
  const others = form.plane ? ["all"] : [];
  return [...new Set([...own, ...named, ...others])].map((name) => {
    const row = side(form, name);
    // A file's sides arrive late, and must not take over a control that is in use.
    return { ...row, props: { ...row.props, key: `side ${name}` } };
  });
}

/** @param {Form} form */
export function interfaces(form) {
  const all = listOf(form.get(["interfaces"]));
  const { axes } = variablesOf(form.problem);
  const lineOptions = { offered: axes, called: (/** @type {string} */ axis) => `${axis} =` };
  const jumpLabel = inVariables(form.problem, words.jump);
  const rows = all.map((_, i) => {
    const path = ["interfaces", i];
    const label = `${words.line} ${i + 1}`;
    const remove = tool("cross", words.partOf(label, words.remove), () => form.put(path, undefined));
    const jump = formula(form, [...path, "jump"], words.partOf(label, jumpLabel), { hint: "0" });
    const resistance = formula(form, [...path, "resistance"], words.partOf(label, words.resistance), { hint: "0" });
    const fluxes = { absent: words.sameFlux, offered: offeredOf(form, JUMPS) };
    const lines = [
      [oneOf(form, path, label, [...axes, "x", "y"], lineOptions), remove],
      [h("span.lead", {}, words.resistance), resistance, h("span.tool")],
      [h("span.lead", {}, jumpLabel), jump, h("span.tool")],
      [oneOf(form, path, words.partOf(label, words.flux), JUMPS, fluxes), h("span.tool")],
    ];
    return form.row(
      path,
      label,
      h(
        "div.stack",
        {},
        lines.map((line) => h("div.controls", {}, line)),
      ),
    );
  });
  const [low, high] = evaluated(form.problem, [form.get(["domain", axes[0]])])?.[0] ?? [];
  const x = low + (high - low) / 2 ** (all.length + 1) || 0;
  const add = () => form.change((problem) => put(problem, ["interfaces"], [...all, { [axes[0]]: x }]));
  return [rows, adder(words.addInterface, add)];
}
