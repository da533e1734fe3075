// Tables that are pasted, dropped or chosen. Each column after the first becomes a formula with `interp`.

import * as wasm from "#bindings";
import { coordinatesOf, freeName, unknownOf } from "../domain/names.js";
import { guarded } from "../library/core.js";
import { failureOf } from "../library/failure.js";
import { entriesOf, put } from "../session/paths.js";
import { words } from "../words.js";

/**
 * @import { Problem } from "../library/types.js"
 * @import { Page } from "../page.js"
 * @typedef {{ heading: string | null, name: string | null, values: number[] }} Column
 * @typedef {{ name: string, bytes: Uint8Array }} Sheet
 */

const MOST_BYTES = 10_000_001;
/** Fields in which `s` runs along a curve or an axis, or that hold only a constant. */
const NO_TABLES = /^(parameters|domain|method|study|view)\./;

/** Whether a field, by its name, can hold a table. @param {string} name */
export const takesTables = (name) => !NO_TABLES.test(name);

/** Whether pasted text is rows of cells, and no formula that runs over several lines. @param {string} text */
function isTabular(text) {
  const isNumber = (/** @type {string} */ cell) => /^["']?[-−+]?[\d.]+(e[-+]?\d+)?%?["']?$/i.test(cell);
  const isRow = (/** @type {string} */ line) => line.split(/[\s,;|]+/).filter(isNumber).length >= 2;
  return (
    !/interp\s*\(|=/.test(text) &&
    text.split(/[\r\n]+/).filter((line) => isRow(line) || /\S\t+\S/.test(line)).length >= 2
  );
}

/** The name that the first column stands for. @type {(problem: Problem, first: Column, field: string) => string} */
function variableOf(problem, { name }, field) {
  const [unknown, coordinates] = [unknownOf(problem), coordinatesOf(problem)];
  const isOfPlace = ["time.initial", "equation.exact", "equation.guess"].includes(field);
  const own = [...entriesOf(problem.parameters), ...entriesOf(problem.definitions)].map(([key]) => key);
  const names = [...coordinates, ...own, ...(isOfPlace ? [] : [unknown]), ...(problem.time ? ["t"] : [])];
  if (name && names.includes(name) && field !== `definitions.${name}`) return name;
  if (isOfPlace) return coordinates[0];
  if (/^(T$|[tT]emp|[cC]onc|u$)/.test(name ?? "")) return unknown;
  const isTime = /^(time|tiempo|hour|hora|day|d[ií]a)/i.test(name ?? "") || (!name && field.startsWith("boundary."));
  return isTime && problem.time ? "t" : coordinates[0];
}

/** @type {(page: Page, sheet: Sheet) => Column[] | undefined} */
function columnsOf(page, { name, bytes }) {
  try {
    page.speak();
    return guarded(() => wasm.read_table(name, bytes)).columns;
  } catch (refusal) {
    page.tell(words.noTable(failureOf(refusal).message));
    return undefined;
  }
}

/**
 * Takes a table as one step of undo. Its first column of values goes into a field, if there is one.
 * @param {Page} page
 * @param {Sheet} sheet
 * @param {HTMLTextAreaElement} [field]
 * @param {number[]} [span] The part of the field's text that gives way.
 */
function take(page, sheet, field, [start, end] = [0, field?.value.length ?? 0]) {
  const [first, ...others] = columnsOf(page, sheet) ?? [];
  if (!first) return;
  const { session } = page;
  const variable = variableOf(session.draft.problem ?? {}, first, field?.name ?? "");
  const formulaOf = (/** @type {Column} */ { values }) =>
    `interp(${variable}, [${first.values.join(", ")}], [${values.join(", ")}])`;
  // The source of the field's own edit, so that the two are undone together.
  const source = field?.name ?? "";
  session.undo.seal();
  if (field) {
    field.setRangeText(formulaOf(others[0]), start, end, "end");
    field.dispatchEvent(new Event("input"));
  }
  let problem = session.draft.problem ?? {};
  const names = others.slice(field ? 1 : 0).map((column) => {
    const name = freeName(problem, column.name ?? "g");
    problem = put(problem, ["definitions", name], formulaOf(column));
    return name;
  });
  if (names.length > 0) {
    session.change(problem, { source });
    page.toggle("equation", true);
  }
  session.undo.seal();
  const defined = names.length > 0 ? ` ${words.tableDefines(names.join(", "))}` : "";
  page.tell(words.tableTaken(first.values.length, variable) + defined);
}

/** Whether a field holds nothing, or only what it was made with. @type {(page: Page, field: HTMLTextAreaElement) => boolean} */
const isBlank = ({ session }, { value }) =>
  Number.isFinite(Number(value)) || coordinatesOf(session.draft.problem ?? {}).includes(value);

/** Takes pasted cells as a table, and leaves any other text to the field. @type {(page: Page, event: ClipboardEvent) => void} */
export function pasteTable(page, event) {
  const field = /** @type {HTMLTextAreaElement} */ (event.target);
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const before = field.value.slice(0, field.selectionStart);
  const isInList = before.lastIndexOf("[") > before.lastIndexOf("]");
  if (!takesTables(field.name) || isInList || !isTabular(text)) return;
  event.preventDefault();
  const sheet = { name: page.words.pasted, bytes: new TextEncoder().encode(text) };
  take(page, sheet, field, isBlank(page, field) ? undefined : [field.selectionStart, field.selectionEnd]);
}

/** The names in the headings of a file, if it reads as a table. @param {File} file */
export async function headingsOf(file) {
  try {
    const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
    /** @type {Column[]} */
    const columns = guarded(() => wasm.read_table(file.name, bytes)).columns;
    return columns.map(({ name }) => name);
  } catch {
    return undefined;
  }
}

/**
 * A file fills the field that it is dropped on if that is blank, or is a table already. Otherwise it adds definitions.
 * @type {(page: Page, file: File, field?: HTMLTextAreaElement) => Promise<void>}
 */
export async function takeTable(page, file, field) {
  const buffer = await file
    .slice(0, MOST_BYTES)
    .arrayBuffer()
    .catch(() => undefined);
  if (!buffer) return page.tell(page.words.fileUnreadable(file.name));
  const fills = field?.isConnected && (isBlank(page, field) || /^interp\([^()]*\)$/.test(field.value));
  take(page, { name: file.name, bytes: new Uint8Array(buffer) }, fills ? field : undefined);
}
