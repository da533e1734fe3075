// Problem files that are chosen or dropped.

import { decoded } from "../host/source.js";
import { parse } from "../library/documents.js";
import { failureOf } from "../library/failure.js";
import { read, withText } from "../session/draft.js";

/** @import { Page } from "../page.js" */

/** A problem of the greatest size, in the widest encoding. */
const MOST_BYTES = 4_000_004;

/** By its name or, since an editor may add ".txt", by a key that every problem has. @param {File} file */
export async function isProblem(file) {
  if (/\.(toml|json)(\.txt)?$/i.test(file.name)) return true;
  try {
    return file.size <= MOST_BYTES && "domain" in parse(decoded(await file.arrayBuffer()));
  } catch {
    return false;
  }
}

/**
 * Replaces the problem, as a step that can be undone. The file's text goes under "As text", comments and mistakes too.
 * @type {(page: Page, file: File) => Promise<void>}
 */
export async function openProblem(page, file) {
  if (file.size > MOST_BYTES) return page.tell(page.words.notProblemFile(file.name));
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) return page.tell(page.words.fileUnreadable(file.name));
  page.speak();
  /** @type {string | undefined} */
  let text;
  try {
    text = decoded(buffer);
    const draft = read(withText({}, text));
    page.open(/^\s*\{/.test(text) ? { problem: draft.problem } : draft);
  } catch (thrown) {
    const failure = failureOf(thrown);
    if (text !== undefined && failure.span) page.open(withText({}, text));
    else page.tell(`${file.name}: ${failure.message}`);
  }
}
