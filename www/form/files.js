// Files that are chosen or dropped. They are read in the browser and carried inside the problem.

import { get, put } from "../session/paths.js";
import { words } from "../words.js";

/** @import { Problem } from "../library/types.js" */

const MOST_BYTES = 1_000_000;

/**
 * Text stays readable in the problem. Other encodings are left for the solver to tell apart.
 * @param {Uint8Array} bytes
 */
function carried(bytes) {
  const text = new TextDecoder().decode(bytes);
  if (!text.includes("\ufffd") && !text.includes("\0")) return text;
  return { base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
}

/** The axes whose grid is this file. @type {(problem: Problem, name: string) => string[]} */
const usersOf = (problem, name) => ["x", "y"].filter((axis) => get(problem, ["method", "grid", axis]) === name);

/** @type {(problem: Problem, name: string) => Problem} */
export function withoutFile(problem, name) {
  const paths = [["files", name], ...usersOf(problem, name).map((axis) => ["method", "grid", axis])];
  return paths.reduce((rest, path) => put(rest, path, undefined), problem);
}

/**
 * Makes a file the grid of an axis, in place of the file that was.
 * @param {import("../page.js").Page} page
 * @param {File} file
 * @param {string} axis
 */
export async function carryGrid(page, file, axis) {
  if (file.size > MOST_BYTES) return page.tell(words.fileTooLarge(file.name));
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) return page.tell(words.fileUnreadable(file.name));
  let problem = page.session.draft.problem ?? {};
  const old = get(problem, ["method", "grid", axis]);
  if (typeof old === "string" && usersOf(problem, old).length === 1) problem = withoutFile(problem, old);
  problem = put(
    put(problem, ["files", file.name], carried(new Uint8Array(buffer))),
    ["method", "grid", axis],
    file.name,
  );
  page.toggle("method", true);
  page.session.edit({ problem });
}

/**
 * Handlers that take a dropped file: as the grid in y on that row, and anywhere else as the grid in x.
 * @param {import("../page.js").Page} page
 */
export function dropping(page) {
  return {
    /** @param {DragEvent} event */
    ondragover(event) {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    },
    /** @param {DragEvent & { target: Element }} event */
    ondrop(event) {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      carryGrid(page, file, event.target.closest('[data-row="method.grid.y"]') ? "y" : "x");
    },
  };
}
