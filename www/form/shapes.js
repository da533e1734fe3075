// The domain: a ready shape, and the fields of its outline, its holes and its regions.

import { adder, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { axesOf, isPolar, isTyped } from "../domain/axes.js";
import { onDomain, withOutline, withoutDomain } from "../domain/change.js";
import { kindOf, OUTLINE_KINDS, outline, outlineKind, placeOf, READY } from "../domain/ready.js";
import { cornersOf, redrawn, withCorner, withCurveName, withoutCorner, withoutPart } from "../domain/sides.js";
import { evaluated, meshOf, sidesOf, survey } from "../domain/survey.js";
import { rounded } from "../numbers.js";
import { get, listOf } from "../session/paths.js";
import { words } from "../words.js";
import { formula, keyName, menu, written } from "./controls.js";
import { commitDomain } from "./edits.js";
import { chooser, takeMesh } from "./files.js";
import { typedMesh } from "./typed.js";
import { pair } from "./widgets.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Path } from "../session/paths.js"
 * @import { Form } from "./form.js"
 * @typedef {(form: Form, path: Path, owner: (label: string) => string) => Child} Fields
 */

/** A longer list of corners or curves is left to the text. */
const MOST_LISTED = 40;

/** Whether the equation's text diffuses in a new domain as it did in the old. @type {(form: Form, after: import("../library/types.js").Problem) => boolean} */
function readsAlike({ page }, { parameters, definitions, unknowns, domain, equation, time }) {
  const found = survey({ parameters, definitions, unknowns, domain, equation, time }).typeset?.coefficients;
  const known = page.session.typeset?.coefficients;
  return found !== undefined && ["a", "b"].every((key) => String(found[key]) === String(known?.[key]));
}

/** @type {import("./schema.js").Widget} */
export function shape(form, path, label) {
  /** @param {string} kind */
  function choose(kind) {
    if (kind === "") return commitDomain(form.page, form.present, withoutDomain(form.present));
    const moved = (/** @type {Form} */ { present }) => {
      const domain = READY[kind](present);
      return [present, onDomain(present, domain, sidesOf({ ...present, domain }) ?? [])];
    };
    let [before, after] = moved(form);
    // Primes and partial derivatives are of one dimension, or of one kind of coordinates. Coefficients are not.
    const changes = form.plane === (kind === "interval") || form.page.session.typeset?.symmetry;
    if (changes && form.byCoefficients && !readsAlike(form, after)) [before, after] = moved(form.byCoefficients);
    commitDomain(form.page, before, after);
  }
  return [
    menu(
      { "aria-label": label },
      kindOf(form.get(path)),
      Object.keys(READY),
      choose,
      form.get(["time"]) ? words.noDomain : undefined,
    ),
    chooser(form.page, "file.mesh", words.chooseMesh, (file) => takeMesh(form.page, file)),
  ];
}

/** @type {(form: Form, path: Path, label: string) => Child} */
const point = (form, path, label) =>
  ["x", "y"].map((axis, j) => {
    /** @type {(typed: unknown) => [Path, unknown]} */
    const store = (typed) => [path, [0, 1].map((k) => (k === j ? typed : (form.get([...path, k]) ?? 0)))];
    return formula(form, [...path, j], words.partOf(label, axis), { needed: true, hint: "0", store });
  });

/** @type {Fields} */
function polygon(form, path, owner) {
  const corners = cornersOf(form.problem, path);
  if (corners.length > MOST_LISTED)
    return form.row(path, words.corners, h("p.hint", {}, words.tooMany(corners.length)));
  const lines = corners.map((_, i) => {
    const label = owner(words.corner(i + 1));
    const remove = () => form.change((problem) => withoutCorner(problem, path, i));
    const cross = tool("cross", words.partOf(label, words.remove), remove, { disabled: corners.length <= 3 });
    return h("div.controls", {}, h("span.between", {}, String(i + 1)), point(form, [...path, i], label), cross);
  });
  function add() {
    const [from = [0, 0], to = from] = evaluated(form.problem, [corners.at(-1), corners[0]]) ?? [];
    const middle = from.map((start, axis) => rounded((start + to[axis]) / 2, 12));
    form.change((problem) => withCorner(problem, path, corners.length - 1, middle));
  }
  return form.row(path, words.corners, h("div.stack", {}, lines, adder(words.addCorner, add)));
}

/** @type {Fields} */
const circle = (form, path, owner) => [
  form.row([...path, "center"], words.centre, point(form, [...path, "center"], owner(words.centre))),
  form.row(path, words.radius, formula(form, [...path, "radius"], owner(words.radius), { needed: true })),
];

/** @type {Fields} */
function curves(form, path, owner) {
  const all = listOf(form.get(path));
  if (all.length > MOST_LISTED) return form.row(path, words.choices.curves, h("p.hint", {}, words.tooMany(all.length)));
  const rows = all.map((curve, i) => {
    const label = owner(words.curve(i + 1));
    /** @param {{ target: HTMLInputElement }} event */
    const onchange = ({ target }) => form.change((problem) => withCurveName(problem, path, i, target.value.trim()));
    const name = written(get(curve, ["name"]));
    const props = {
      key: name,
      defaultValue: name,
      placeholder: words.name,
      "aria-label": words.partOf(label, words.name),
    };
    const remove = () => form.change((problem) => withoutPart(problem, path, i));
    const lines = [
      [
        h("input.name", { ...props, onchange }),
        tool("cross", words.partOf(label, words.remove), remove, { disabled: all.length < 2 }),
      ],
      ...["x", "y"].map((axis) => [
        h("var.between", {}, axis),
        formula(form, [...path, i, axis], words.partOf(label, axis), { needed: true }),
      ]),
      [h("var.between", {}, "s"), pair(form, [...path, i, "s"], words.partOf(label, "s"))],
    ];
    return form.row(
      [...path, i],
      words.curve(i + 1),
      h(
        "div.stack",
        {},
        lines.map((line) => h("div.controls", {}, line)),
      ),
    );
  });
  const add = () => form.put(path, [...all, { x: "s", y: 0, s: [0, 1] }]);
  return [rows, form.message(path), adder(words.addCurve, add)];
}

/** The fields of the outline that a table holds. @type {Fields} */
function fields(form, path, owner) {
  const present = (/** @type {string} */ key) => form.get([...path, key]) !== undefined;
  const isNamed = path.length === 1 && !isPolar(form.get(path));
  const name = (/** @type {string} */ axis) =>
    isNamed ? keyName(form, [...path, axis]) : h("var", {}, axis === "theta" ? "θ" : axis);
  return [
    axesOf(form.get(path)).map((axis) =>
      form.row([...path, axis], name(axis), pair(form, [...path, axis], owner(axis))),
    ),
    Object.entries({ polygon, circle, curves }).map(([key, rows]) => present(key) && rows(form, [...path, key], owner)),
  ];
}

/** A small place in the domain that is clear of its edge and of its holes, as far as the last solution tells. @param {Form} form */
function freePlace({ page, problem }) {
  const [x, y, r] = placeOf(problem, problem.domain) ?? [0, 0.4, 0.5];
  const taken = [...listOf(problem.domain?.holes), ...listOf(problem.domain?.regions)].map((one) =>
    placeOf(problem, one),
  );
  const steps = [0, 0.5, -0.5, 0.7, -0.7];
  const places = steps.flatMap((up) => steps.map((right) => [x + right * r, y + up * r, 0.15 * r]));
  /** @param {number[]} place */
  function isFree([x, y, r]) {
    const around = [-1.2, 0, 1.2].flatMap((up) => [-1.2, 0, 1.2].map((right) => [x + right * r, y + up * r]));
    const apart = taken.every((other) => !other || Math.hypot(x - other[0], y - other[1]) > other[2] + 1.3 * r);
    return apart && !page.session.result?.solution.at(around).some(Number.isNaN);
  }
  return places.find(isFree) ?? places[0];
}

/** @type {(form: Form, key: "holes" | "regions") => Child} */
function inner(form, key) {
  return listOf(form.get(["domain", key])).map((one, i) => {
    const [path, label] = [["domain", key, i], words[key](i + 1)];
    /** @param {string} kind */
    const choose = (kind) =>
      form.change((problem) => redrawn(problem, path, outline(kind, placeOf(problem, one) ?? freePlace(form))));
    const remove = () => form.change((problem) => withoutPart(problem, ["domain", key], i));
    const kinds = menu(
      { "aria-label": words.partOf(label, words.keys.domain[0]) },
      outlineKind(one),
      OUTLINE_KINDS,
      choose,
    );
    const rows = fields(form, path, (part) => words.partOf(label, part));
    return h(
      "div.outline",
      {},
      form.row(path, label, kinds, tool("cross", words.partOf(label, words.remove), remove)),
      rows,
    );
  });
}

/** @param {Form} form */
export function outlines(form) {
  if (form.ordinary) return false;
  const file = meshOf(form.problem);
  if (file !== undefined) return form.row(["domain", "mesh"], words.file, h("span.file", {}, written(file)));
  if (isTyped(form.problem.domain)) return typedMesh(form);
  const add = (/** @type {string} */ key) => () =>
    form.change((problem) => withOutline(problem, key, outline("circle", freePlace(form))));
  return [
    fields(form, ["domain"], (label) => label),
    inner(form, "holes"),
    inner(form, "regions"),
    form.plane &&
      h("div.controls.adders", {}, adder(words.addHole, add("holes")), adder(words.addRegion, add("regions"))),
  ];
}
