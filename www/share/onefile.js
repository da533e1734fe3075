// The playground as one HTML file. The build and the page itself both make it here.

import { html } from "./markup.js";

/** Inside a script, these would end it or keep it from ending. @param {string} source */
const inline = (source) => source.replace(/<(?=\/script|!--)/gi, "\\x3C");

/** The script that hands over the wasm module. @param {string} packed Gzipped, in base64. */
export const carrier = (packed) => `self.mallaModule="${packed}";`;

/**
 * @param {object} parts
 * @param {string} parts.page The text of index.html.
 * @param {string} parts.script That of embed.js.
 * @param {string} parts.packed The wasm module.
 * @param {string} [parts.fragment] The problem on which it opens.
 * @param {string} [parts.language] In which it opens. By default that is the browser's.
 * @param {string} [parts.title]
 * @param {string} [parts.home] The public playground to which its links point.
 * @param {{ name: string, base64: string }} [parts.mesh] A file that the fragment could not carry.
 */
export function oneFile({ page, script, packed, fragment, language, title, home, mesh }) {
  /** @type {(name: string, value?: string) => string} */
  const attribute = (name, value) => (value ? ` ${name}="${html(value)}"` : "");
  const held = mesh ? `<script type="text/plain"${attribute("data-mesh", mesh.name)}>${mesh.base64}</script>` : "";
  /** @type {Record<string, string>} */
  const changes = {
    "<title>": `<title>${title ? `${html(title)} · ` : ""}`,
    '<script src="embed.js">': `<script>${carrier(packed)}</script>\n<script${attribute("data-home", home)}>${inline(script)}`,
    "></malla-problem>": `${attribute("link", fragment)}${attribute("lang", language)}>${held}</malla-problem>`,
  };
  return page.replace(new RegExp(Object.keys(changes).join("|"), "g"), (found) => changes[found]);
}
