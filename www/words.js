// Every sentence of the page itself, in the current language. The solver's messages and the legends come from Rust.

import * as answers from "./words/answers.js";
import * as classroom from "./words/classroom.js";
import * as editing from "./words/editing.js";
import * as embed from "./words/embed.js";
import * as examples from "./words/examples.js";
import * as failures from "./words/failures.js";
import * as figure from "./words/figure.js";
import * as form from "./words/form.js";
import * as keys from "./words/keys.js";
import * as laboratory from "./words/laboratory.js";
import * as modes from "./words/modes.js";
import * as sharing from "./words/sharing.js";
import * as status from "./words/status.js";
import * as systems from "./words/systems.js";
import * as typeset from "./words/typeset.js";

/** @typedef {"en" | "es"} Language */

/**
 * Sentences whose tables may be asked for any name.
 * @template T
 * @typedef {{ [K in keyof T]: T[K] extends Record<string, unknown> ? Record<string, T[K][keyof T[K]]> : T[K] }} Open
 */

const en = {
  ...answers.en,
  ...editing.en,
  ...embed.en,
  ...examples.en,
  ...failures.en,
  ...figure.en,
  ...form.en,
  ...keys.en,
  ...laboratory.en,
  ...classroom.en,
  ...modes.en,
  ...sharing.en,
  ...status.en,
  ...systems.en,
  ...typeset.en,
};
/** @type {typeof en} */
const es = {
  ...answers.es,
  ...editing.es,
  ...embed.es,
  ...examples.es,
  ...failures.es,
  ...figure.es,
  ...form.es,
  ...keys.es,
  ...laboratory.es,
  ...classroom.es,
  ...modes.es,
  ...sharing.es,
  ...status.es,
  ...systems.es,
  ...typeset.es,
};
const SENTENCES = { en, es };

/** The language now spoken. @type {Language} */
export let language = "en";

/** `speak` replaces it, so read it at the moment of use. @type {Open<typeof en>} */
export let words = en;

/**
 * The first of some BCP 47 tags, such as "es-MX", that Malla has; else English.
 * @param {readonly (string | null | undefined)[]} tags
 * @returns {Language}
 */
export function languageOf(tags) {
  const codes = tags.map((tag) => String(tag).trim().toLowerCase().split(/[-_]/)[0]);
  return /** @type {Language} */ (codes.find((code) => Object.hasOwn(SENTENCES, code)) ?? "en");
}

/**
 * Chooses this thread's language, for `words` and for later calls to the wasm module.
 * @param {string} tag
 */
export function speak(tag) {
  language = languageOf([tag]);
  words = SENTENCES[language];
}
