// The conditions on sides and across interfaces.

import { adder, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { placeOf } from "../domain/ready.js";
import { cornersOf } from "../domain/sides.js";
import { evaluated } from "../domain/survey.js";
import { rounded } from "../numbers.js";
import { entriesOf, get, listOf, put, rename } from "../session/paths.js";
import { words } from "../words.js";
import { formula, menu } from "./controls.js";
import { sideLabel } from "./labels.js";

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
 * @param {{ absent?: string, offered?: string[] }} [options] `absent` is what having none of them is called.
 */
function oneOf(form, path, label, kinds, { absent, offered = kinds } = {}) {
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
    ),
    kind && formula(form, [...path, kind], label, { needed: true }),
  ];
}

/** Of more sides, only those with a condition have a row. The others can be clicked on the figure. */
const MOST_SIDES = 40;
const CONDITIONS = ["value", "flux", "total_flux", "slope"];
const JUMPS = ["flux_jump", "total_flux_jump", "slope_jump"];

/** Slopes are for intervals. @type {(form: Form, kinds: string[]) => string[]} */
const offeredOf = (form, kinds) => kinds.filter((kind) => !form.plane || !kind.startsWith("slope"));

/** The axis along which a side is longest, and its middle there. @type {(form: Form, side: string) => [string, number]} */
function middleOf(form, side) {
  const number = Number(side.match(/^side(\d+)$/)?.[1]);
  const corners = evaluated(form.problem, cornersOf(form.problem, ["domain", "polygon"])) ?? [];
  if (number >= 1 && number <= corners.length) {
    const [from, to] = [corners[number - 1], corners[number % corners.length]];
    const axis = Math.abs(to[1] - from[1]) > Math.abs(to[0] - from[0]) ? 1 : 0;
    return ["xy"[axis], rounded((from[axis] + to[axis]) / 2, 12)];
  }
  const hole = form.get(["domain", "holes", Number(side.match(/^hole(\d+)$/)?.[1]) - 1]);
  const axis = side === "left" || side === "right" ? 1 : 0;
  return ["xy"[axis], rounded(placeOf(form.problem, hole ?? form.problem.domain)?.[axis] ?? 0, 12)];
}

/** @param {Form} form @param {string} side */
export function side(form, side) {
  const path = ["boundary", side];
  const label = sideLabel(side);
  const present = form.get(path);
  const offered = offeredOf(form, CONDITIONS);
  const split = tool("split", words.partOf(label, words.split), () => {
    const [along, middle] = middleOf(form, side);
    form.put(path, [{ value: 0, where: `${along} < ${middle}` }, ...[present ?? { flux: 0 }].flat()]);
  });
  if (!Array.isArray(present)) {
    const absent = side !== "all" && form.get(["boundary", "all"]) ? words.asOthers : words.noFlux;
    const where =
      get(present, ["where"]) !== undefined && formula(form, [...path, "where"], words.partOf(label, words.where));
    return form.row(path, label, oneOf(form, path, label, CONDITIONS, { absent, offered }), where, form.plane && split);
  }
  const pieces = present.map((_, i) => {
    const piece = words.partOf(label, i + 1);
    const rest = present.toSpliced(i, 1);
    const whole = rest.length <= 1 && get(rest, [0, "where"]) === undefined;
    const remove = tool("cross", words.partOf(piece, words.remove), () => form.put(path, whole ? rest[0] : rest));
    const where = formula(form, [...path, i, "where"], words.partOf(piece, words.where), { hint: words.elsewhere });
    return [
      h("div.controls", {}, oneOf(form, [...path, i], piece, CONDITIONS, { offered }), remove),
      h("div.controls", {}, h("span.lead", {}, words.where), where, i === present.length - 1 ? split : h("span.tool")),
    ];
  });
  return form.row(path, label, h("div.stack", {}, pieces));
}

/** @param {Form} form */
export function sides(form) {
  const named = entriesOf(form.get(["boundary"])).map(([name]) => name);
  const own = form.page.session.sides.slice(0, MOST_SIDES);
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
  const rows = all.map((_, i) => {
    const path = ["interfaces", i];
    const label = `${words.line} ${i + 1}`;
    const remove = tool("cross", words.partOf(label, words.remove), () => form.put(path, undefined));
    const jump = formula(form, [...path, "jump"], words.partOf(label, words.jump), { hint: "0" });
    const fluxes = { absent: words.sameFlux, offered: offeredOf(form, JUMPS) };
    const lines = [
      [oneOf(form, path, label, ["x", "y"], { offered: form.plane ? ["x", "y"] : ["x"] }), remove],
      [h("span.lead", {}, words.jump), jump, h("span.tool")],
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
  const [low, high] = listOf(form.get(["domain", "x"])).map(Number);
  const x = low + (high - low) / 2 ** (all.length + 1) || 0;
  const add = () => form.change((problem) => put(problem, ["interfaces"], [...all, { x }]));
  return [rows, adder(words.addInterface, add)];
}
