// The nodes and the triangles of a mesh that is typed by hand.

import { adder, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { listOf, put } from "../session/paths.js";
import { words } from "../words.js";
import { formula } from "./controls.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Problem } from "../library/types.js"
 * @import { Form } from "./form.js"
 */

/** A longer list is left to the text. */
const MOST_LISTED = 40;

/** Its triangles go with it, and the later nodes move up in the others. @type {(problem: Problem, index: number) => Problem} */
function withoutNode(problem, index) {
  const kept = listOf(problem.domain.triangles).filter(
    (one) =>
      !listOf(one)
        .map(Number)
        .includes(index + 1),
  );
  const moved = kept.map((one) => listOf(one).map((node) => (Number(node) > index + 1 ? Number(node) - 1 : node)));
  return put(put(problem, ["domain", "triangles"], moved), ["domain", "nodes", index], undefined);
}

/** @type {(form: Form, key: "nodes" | "triangles", parts: string[], fresh: unknown[], without: typeof withoutNode) => Child} */
function list(form, key, parts, fresh, without) {
  const [path, own] = [["domain", key], words.typed[key]];
  const all = listOf(form.get(path));
  if (all.length > MOST_LISTED) return form.row(path, own.all, h("p.hint", {}, words.tooMany(all.length)));
  const lines = all.map((entry, i) => {
    const label = `${own.one} ${i + 1}`;
    const fields = parts.map((part, j) => {
      /** @type {(typed: unknown) => [import("../session/paths.js").Path, unknown]} */
      const store = (typed) => [[...path, i], parts.map((_, k) => (k === j ? typed : (listOf(entry)[k] ?? "")))];
      return formula(form, [...path, i, j], words.partOf(label, part), { needed: true, store });
    });
    const remove = () => form.change((problem) => without(problem, i));
    const cross = tool("cross", words.partOf(label, words.remove), remove, { disabled: all.length < 2 });
    return h("div.controls", {}, h("span.between", {}, String(i + 1)), fields, cross);
  });
  const add = () => form.put(path, [...all, fresh]);
  return form.row(path, own.all, h("div.stack", {}, lines, adder(own.one, add)));
}

/** @param {Form} form */
export function typedMesh(form) {
  const count = listOf(form.get(["domain", "nodes"])).length;
  /** @type {typeof withoutNode} */
  const withoutTriangle = (problem, index) => put(problem, ["domain", "triangles", index], undefined);
  return [
    list(form, "nodes", ["x", "y"], [0, 0], withoutNode),
    list(form, "triangles", ["1", "2", "3"], [1, 2, count], withoutTriangle),
  ];
}
