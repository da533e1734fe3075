// The choice of a part of the method, and what there is to say of it.

import { tool } from "../chrome/buttons.js";
import { table } from "../chrome/results.js";
import { h } from "../dom.js";
import { nameOf } from "../form/controls.js";
import { rounded, shown } from "../numbers.js";
import { words } from "../words.js";
import { matrices, termBar } from "./numbers.js";
import { oneOf } from "./study.js";

/**
 * @import { Page } from "../page.js"
 * @import { Facts } from "../session/inquiry.js"
 */

/** A larger matrix would be a wall of numbers. */
const MOST_ROWS = 36;

const OF_MODES = ["amplification", "phase", "spectrum"];

/** Opens the method at a point of the domain. @type {(page: Page, point: number[]) => void} */
export function pick({ figure, session }, point) {
  const own = point.slice(0, figure.run?.recording.frames[0].dimension);
  session.look({ at: own.map((coordinate) => rounded(coordinate, 12)) });
}

/** @param {Page} page */
export function insideBar(page) {
  const { laboratory, figure, session } = page;
  const facts = laboratory.found?.facts;
  if (!facts) return false;
  const part = laboratory.partOf(figure.settings.part);
  const plane = figure.run?.recording.frames[0].dimension === 2;
  const names = plane ? facts.functions.filter(({ role }) => role === part).map(({ name }) => name) : [];
  const choosePart = (/** @type {string} */ part) => session.look({ part });
  const chooseFunction = (/** @type {string} */ name) => session.look({ function: names.indexOf(name) + 1 });
  const [node, before, after] = facts.neighbours.map((point) => () => pick(page, point));
  return [
    oneOf(words.partList, facts.parts, part, choosePart, (one) => words.parts[one]),
    oneOf(words.functionList, names, names[figure.settings.function - 1] ?? names[0], chooseFunction, String),
    h(
      "div.choices",
      {},
      tool("left", words.cellBefore, before),
      tool("node", words.nextNode, node),
      tool("right", words.cellAfter, after),
    ),
    part === "numbers" && facts.numbers && termBar(page, facts.numbers),
  ];
}

/** @param {Facts["matrix"]} matrix */
function cellMatrix({ rows, columns, entries }) {
  if (rows.length > MOST_ROWS) return h("p.hint", {}, words.largeMatrix(rows.length, columns.length));
  const largest = Math.max(...entries.map(Math.abs));
  const tidy = (/** @type {number} */ entry) => shown(Math.abs(entry) < 1e-13 * largest ? 0 : entry);
  const body = rows.map((name, i) => [name, ...entries.slice(i * columns.length, (i + 1) * columns.length).map(tidy)]);
  return h(
    "div.sheetful",
    { tabindex: 0, role: "group", "aria-label": words.parts.cell },
    table("", body, [words.row, ...columns]),
  );
}

/** What stands in the matrix for time, or for the eigenvalue. @type {(typeset: Page["session"]["typeset"], shift: number) => string | false} */
function aboutShift(typeset, shift) {
  const [name, size] = [typeset?.variables.eigenvalue, shown(shift, 3)];
  if (name) return words.shiftedEigen(name, size);
  return shift > 0 && (typeset?.kind === "wave" ? words.shiftedWave(size) : words.shifted(size));
}

/** The sentences of the parts that no shift enters. @type {(facts: Facts, node: string) => Record<string, (string | false)[]>} */
function aboutScheme({ scheme, numbers, matrix, prescribed }, node) {
  const { step, equations, levels, largest, allowed, spectrum } = scheme;
  const size = step ? words.ofStep(shown(step, 4)) : "";
  const meaning = equations.length === 0 ? prescribed && words.prescribed : levels ? words.ofLevels : words.ofOperator;
  return {
    numbers: [
      numbers ? words.aboutTerms[numbers.term] : "",
      matrix.rows.length > 0 ? words.markedBlock : words.markedRow,
    ],
    stencil: [node, meaning],
    amplification: [size, words.aboutFactor(shown(largest ?? 0, 4), (largest ?? 0) > allowed * (1 + 1e-9))],
    phase: [size, words.aboutPhase],
    spectrum: [size, spectrum ? words.aboutRegion(spectrum.count, spectrum.outside, spectrum.whole) : ""],
  };
}

/** The sentences that describe what is shown. @type {(page: Page, facts: Facts) => string} */
export function aboutInside({ laboratory, figure, session }, facts) {
  const part = laboratory.partOf(figure.settings.part);
  const { size, entries, bandwidths, fill, solver, condition } = facts.system;
  const place = facts.nodes[facts.node].slice(0, figure.run?.recording.frames[0].dimension);
  /** @type {[string, string | false]} */
  const node = [
    words.atNode(place.map((at) => shown(Math.abs(at) < 1e-15 ? 0 : at)).join(", ")),
    facts.prescribed && words.prescribed,
  ];
  /** @type {Record<string, (string | false)[]>} */
  const own = {
    cell: [words.aboutCell(facts.cell + 1, facts.cells, facts.nodes.length, facts.points)],
    matrix: [words.aboutSystem(size, entries, Math.max(...bandwidths), fill, shown(condition, 2), nameOf(solver))],
    blocks: [words.aboutBlocks(facts.blocks?.columns ?? [])],
  };
  const ofScheme = aboutScheme(facts, node[0]);
  if (part in ofScheme) return ofScheme[part].filter(Boolean).join(" ");
  const shifted = part !== "basis" && aboutShift(session.typeset, facts.shift);
  return [...(own[part] ?? [...node, words.roles[part]]), shifted].filter(Boolean).join(" ");
}

/** @param {Page} page */
export function insideFacts(page) {
  const facts = page.laboratory.found?.facts;
  if (!facts) return false;
  const part = page.laboratory.partOf(page.figure.settings.part);
  // On a line these show the solution in place of the mesh.
  const hasMesh = page.figure.run?.recording.frames[0].dimension === 2 || !OF_MODES.includes(part);
  return [
    h("p", { role: "status" }, aboutInside(page, facts), " ", hasMesh && h("span.hint", {}, words.clickToPick)),
    part === "cell" && cellMatrix(facts.matrix),
    part === "stencil" && facts.scheme.equations.map((equation) => h("p.stencil", {}, equation)),
    part === "numbers" && facts.numbers && matrices(page, facts.numbers, facts.cell + 1, facts.matrix.rows.length > 0),
  ];
}
