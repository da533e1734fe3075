// What can be exported. Another format is a line of `FORMATS`, and its name in words/sharing.js.

import * as wasm from "#bindings";
import { meshOf } from "../domain/survey.js";
import index from "../index.html";
import { toLink, toToml } from "../library/documents.js";
import { MallaError } from "../library/failure.js";
import { textOf } from "../session/draft.js";
import { packedModule } from "../session/module.js";
import { submit } from "../session/pool.js";
import { toBase64 } from "./base64.js";
import { reachOf, sharedHome } from "./home.js";
import { titleOf } from "./markup.js";
import { oneFile } from "./onefile.js";

/**
 * @import { Page } from "../page.js"
 * @typedef {object} Format
 * @property {string} type
 * @property {"figure" | "problem"} of One of the figure needs a solution, and is of the frame that is shown.
 * @property {(page: Page) => string | HTMLCanvasElement | Promise<string>} make
 */

/** @param {Page} page */
const svg = ({ figure, session }) =>
  figure.canvas.forPrint((request) => wasm.draw_svg(request, titleOf(session.draft.problem)));

/** @type {(write: (request: string, time?: number) => string) => Format["make"]} */
const values =
  (write) =>
  ({ figure }) =>
    figure.canvas.forPrint((request) => write(request, figure.time));

/** It is the text under "As text", comments and all, unless that is JSON. @param {Page} page */
function toml({ session: { draft } }) {
  const text = textOf(draft);
  return /^\s*\{/.test(text) && !draft.typed?.unread ? toToml(draft.problem ?? {}) : text;
}

/** @param {Page} page */
async function html(page) {
  const { draft, held, language } = page.session;
  const [fragment, home] = [toLink(draft.problem ?? {}), sharedHome(page).page];
  const packed = await packedModule();
  if (!packed) throw new MallaError({ code: "internal", message: page.words.noCarrier });
  return oneFile({
    page: index,
    script: `(${mallaScript})();`,
    packed,
    fragment,
    language,
    title: titleOf(draft.problem),
    home: reachOf(home) === "anyone" ? home : undefined,
    mesh: held && { name: String(meshOf(draft.problem)), base64: toBase64(new Uint8Array(await held.arrayBuffer())) },
  });
}

/** In the view of a study, the values are its table. @type {Format["make"]} */
const csv = (page) =>
  page.laboratory.name === "study" && page.laboratory.tables
    ? page.laboratory.tables.csv
    : values((request, time) => wasm.export_csv(request, time))(page);

/**
 * An export that takes a solve of its own.
 * @type {(page: Page, inquiry: "script" | "matrices", wanted?: string) => Promise<import("../session/inquiry.js").Finding>}
 */
export const inquired = ({ session: { draft, language, held } }, inquiry, wanted) =>
  new Promise((resolve, reject) => {
    const job = { text: JSON.stringify(draft.problem), language, mesh: held };
    submit({ ...job, inquiry, wanted }, ({ finding, fault }) =>
      fault ? reject(new MallaError(fault)) : resolve(finding ?? {}),
    );
  });

/** By the ending of the file's name. @type {Record<string, Format>} */
export const FORMATS = {
  png: { type: "image/png", of: "figure", make: ({ figure }) => figure.canvas.printed() },
  svg: { type: "image/svg+xml", of: "figure", make: svg },
  csv: { type: "text/csv", of: "figure", make: csv },
  vtu: { type: "application/octet-stream", of: "figure", make: values((_, time) => wasm.export_vtu(time)) },
  py: { type: "text/x-python", of: "figure", make: async (page) => (await inquired(page, "script")).script ?? "" },
  toml: { type: "application/toml", of: "problem", make: toml },
  html: { type: "text/html", of: "problem", make: html },
};
