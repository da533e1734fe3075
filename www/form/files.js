// Files that are chosen or dropped. They are read in the browser and carried inside the problem if they fit.

import * as wasm from "#bindings";
import { tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { onDomain } from "../domain/change.js";
import { unknownOf } from "../domain/names.js";
import { isBox, meshOf } from "../domain/survey.js";
import { guarded } from "../library/core.js";
import { failureOf } from "../library/failure.js";
import { get, put, without } from "../session/paths.js";
import { submit } from "../session/pool.js";
import { toBase64 } from "../share/base64.js";
import { isProblem, openProblem } from "../share/open.js";
import { commitDomain } from "./edits.js";
import { headingsOf, takesTables, takeTable } from "./tables.js";

/** @import { Problem } from "../library/types.js" */

const MOST_BYTES = 1_000_000;
/** Bytes of a problem that a mesh file leaves free for later edits. */
const SPARE = 20_000;
const MOST_MESH_BYTES = 100_000_000;
/** What a reader of numbers made of these would only mislead. */
const FOREIGN = /\.(png|jpe?g|gif|webp|svg|pdf|vtu|html?|py|geo)$/i;

/**
 * Text stays readable in the problem. Other encodings are left for the solver to tell apart.
 * @param {Uint8Array} bytes
 */
function carried(bytes) {
  const text = new TextDecoder().decode(bytes);
  if (!text.includes("\ufffd") && !text.includes("\0")) return text;
  return { base64: toBase64(bytes) };
}

/** Says that a file is of no kind that Malla reads. @type {(page: import("../page.js").Page, file: File, reason: string) => void} */
function refuse(page, file, reason) {
  const offer = { label: page.words.takeAsTable, act: () => takeTable(page, file) };
  page.tell(page.words.notTaken(file.name, reason).trim(), /\.(csv|tsv|txt|dat)$/i.test(file.name) ? offer : undefined);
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
  if (file.size > MOST_BYTES) return page.tell(page.words.fileTooLarge(file.name));
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) return page.tell(page.words.fileUnreadable(file.name));
  try {
    page.speak();
    guarded(() => wasm.check_grid(file.name, new Uint8Array(buffer)));
  } catch (refusal) {
    return refuse(page, file, failureOf(refusal).message);
  }
  let problem = page.session.draft.problem ?? {};
  const old = get(problem, ["method", "grid", axis]);
  if (typeof old === "string" && usersOf(problem, old).length === 1) problem = withoutFile(problem, old);
  problem = put(
    put(problem, ["files", file.name], carried(new Uint8Array(buffer))),
    ["method", "grid", axis],
    file.name,
  );
  page.toggle("method", true);
  page.session.change(problem);
}

/**
 * A file that was dropped on no field may be a table of data, whose first column would pass for a grid.
 * @type {typeof carryGrid}
 */
async function guessGrid(page, file, axis) {
  const [headings, { session }] = [await headingsOf(file), page];
  const unknown = unknownOf(session.draft.problem ?? {});
  if (headings?.includes(unknown)) return refuse(page, file, page.words.holdsValues(unknown));
  const before = session.draft;
  await carryGrid(page, file, axis);
  if (!headings || session.draft === before) return;
  function act() {
    session.travel("past");
    takeTable(page, file);
  }
  page.tell(page.words.takenAsGrid(file.name), { label: page.words.takeAsTable, act });
}

/** Has a worker read the sides of a mesh file. @type {(name: string, mesh: Blob, language: string) => Promise<import("../session/job.js").News>} */
const examine = (name, mesh, language) =>
  new Promise((resolve) =>
    submit({ text: JSON.stringify({ domain: { mesh: name } }), language, mesh, sidesOnly: true }, resolve),
  );

/**
 * Makes a Gmsh file the domain. One that can't be read leaves the problem as it is.
 * @param {import("../page.js").Page} page
 * @param {File} file
 */
export async function takeMesh(page, file) {
  const { name, size } = file;
  if (size > MOST_MESH_BYTES) return page.tell(page.words.meshTooLarge(name));
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) return page.tell(page.words.meshUnreadable(name));
  // A copy, since the file on the disk may change.
  const mesh = new Blob([buffer]);
  page.tell(page.words.reading(name));
  const { survey, fault } = await examine(name, mesh, page.session.language);
  if (fault) return (await isMesh(file)) ? page.tell(fault.message) : refuse(page, file, fault.message);
  const old = without(page.session.draft.problem ?? {}, "files", [name]);
  const beside = meshOf(old) === name ? old : onDomain(old, { mesh: name }, survey?.sides ?? []);
  const inside = size < MOST_BYTES && put(beside, ["files", name], carried(new Uint8Array(buffer)));
  const fits = inside && new Blob([JSON.stringify(inside)]).size < MOST_BYTES - SPARE;
  if (!fits) page.session.hold(name, mesh);
  page.toggle("domain", true);
  if (beside === old) page.session.change(fits ? inside : beside);
  else commitDomain(page, old, fits ? inside : beside);
}

/** @param {File} file */
async function isMesh(file) {
  const start = await file
    .slice(0, 4096)
    .text()
    .catch(() => "");
  return /\.msh\d?$/i.test(file.name) || start.includes("$MeshFormat");
}

/**
 * A button that asks for a file.
 * @param {import("../page.js").Page} page
 * @param {string} name
 * @param {string} label
 * @param {(file: File) => Promise<void>} take
 * @param {"file" | "open"} [icon]
 */
export function chooser(page, name, label, take, icon = "file") {
  /** @param {{ target: HTMLInputElement }} event */
  async function onchange({ target }) {
    if (target.files?.[0]) await take(target.files[0]);
    target.value = "";
  }
  return [
    h("input", { type: "file", name, hidden: true, onchange }),
    tool(icon, label, () => page.control(name)?.click()),
  ];
}

/**
 * Handlers that take dropped files: first a problem, then a mesh as its domain. Another is a table on a formula or in
 * the equation's section, and elsewhere the grid in x or, on that row, in y.
 * @param {import("../page.js").Page} page
 */
export function dropping(page) {
  return {
    /** @param {DragEvent} event */
    ondragover(event) {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    },
    /** @param {DragEvent & { target: Element }} event */
    async ondrop(event) {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length === 0) return;
      event.preventDefault();
      const axis = event.target.closest('[data-row="method.grid.y"]') ? "y" : "x";
      const field = event.target.closest(".area.code:not(.document)")?.querySelector("textarea") ?? undefined;
      const isTable = field ? takesTables(field.name) : event.target.closest('[data-section="equation"]');
      const problems = await Promise.all(files.map(isProblem));
      if (problems.includes(true)) await openProblem(page, files[problems.indexOf(true)]);
      const file = files[problems.indexOf(false)];
      if (!file) return;
      if (FOREIGN.test(file.name)) return refuse(page, file, /\.geo$/i.test(file.name) ? page.words.meshFirst : "");
      if (isTable && !problems.includes(true) && !(await isMesh(file))) return takeTable(page, file, field);
      const asMesh = (await isMesh(file)) || !isBox(page.session.draft.problem ?? {});
      if (asMesh) return takeMesh(page, file);
      await (event.target.closest('[data-section="method"]') ? carryGrid : guessGrid)(page, file, axis);
    },
  };
}
