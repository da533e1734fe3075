// What the user has made: the problem, and the text in which it was last typed. Undo and the address keep it whole.

import * as wasm from "#bindings";
import { guarded } from "../library/core.js";
import { parse, toToml } from "../library/documents.js";

/**
 * @import { Problem } from "../library/types.js"
 * @typedef {object} Typed
 * @property {string} text It stays as it was typed. Later changes are written into a copy, by `textOf`.
 * @property {Problem} meant The problem at the time.
 * @property {boolean} [unread] Whether the text has yet to parse, so that the problem lacks its last changes.
 *
 * @typedef {object} Draft
 * @property {Problem} [problem]
 * @property {Typed} [typed]
 * @property {Problem} [evolving] The keys that the problem lost when it became steady.
 */

/** @type {(draft: Draft, text: string) => Draft} */
export const withText = (draft, text) => ({ ...draft, typed: { text, meant: draft.problem ?? {}, unread: true } });

/** The draft whose problem is what its text says. It throws the text's mistake. @type {(draft: Draft) => Draft} */
export function read(draft) {
  if (!draft.typed?.unread) return draft;
  const text = textOf(draft);
  const problem = parse(text);
  return { ...draft, problem, typed: { text, meant: problem } };
}

/** Whether nothing but the view has changed since the text was typed. @param {Draft} draft */
export function isAsTyped({ problem = {}, typed }) {
  const [now, then] = /** @type {Record<string, unknown>[]} */ ([problem, typed?.meant]);
  return then && Object.keys({ ...now, ...then }).every((key) => key === "view" || now[key] === then[key]);
}

/** @param {Draft} draft */
function written({ problem = {}, typed }) {
  // The lines of a text with a mistake must stay where its message says that they are.
  const wanted = typed?.unread ? { ...problem, view: typed.meant.view } : problem;
  try {
    if (!typed) return toToml(problem);
    const [from, to] = [typed.meant, wanted].map((one) => JSON.stringify(one));
    return from === to ? typed.text : guarded(() => wasm.revise(typed.text, from, to));
  } catch {
    // No document can hold this problem, and the solve says why.
    return typed?.unread ? typed.text : JSON.stringify(problem, null, 2);
  }
}

/** @type {WeakMap<Draft, string>} */
const texts = new WeakMap();

/** The problem as text, with the user's comments and layout, and any lines that do not parse. @param {Draft} draft */
export function textOf(draft) {
  const text = texts.get(draft) ?? written(draft);
  texts.set(draft, text);
  return text;
}
