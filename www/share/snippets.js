// What is pasted into course notes. Each ends with a plain link, which outlives a host that strips all the rest.

import { html, markdown, rst } from "./markup.js";

/**
 * @typedef {object} Embed
 * @property {import("./home.js").Home} home
 * @property {string} fragment
 * @property {string} ui
 * @property {string} lang Of a frame, which can't ask its host.
 * @property {number} height Of a frame, in pixels.
 * @property {string} title
 * @property {string} caption The text of the plain link.
 */

/** Brackets and a backquote would end the address in Markdown or reStructuredText. @param {Embed} embed */
const address = ({ home, fragment }) =>
  home.page.replace(/[()`]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`) + fragment;

/** Keeps Pandoc, and so Quarto and R Markdown, from copying a file into the page, away from those beside it. */
const EXTERNAL = 'data-external="1"';

/** @param {Embed} embed */
function frame(embed) {
  const src = html(`${address(embed)}&ui=${embed.ui}&lang=${embed.lang}`);
  const size = `width="100%" height="${embed.height}" style="border: 0"`;
  const rest = `loading="lazy" allow="clipboard-write" ${EXTERNAL}`;
  return [`<iframe src="${src}" title="${html(embed.title)}" ${size} ${rest}></iframe>`];
}

/** A playground in one file has no script to lend, so it goes into a frame. @param {Embed} embed */
function element(embed) {
  if (!embed.home.script) return frame(embed);
  return [
    `<script src="${html(embed.home.script)}" async ${EXTERNAL}></script>`,
    `<div><malla-problem ui="${embed.ui}" link="${embed.fragment}"></malla-problem></div>`,
  ];
}

/** @param {Embed} embed */
const htmlLink = (embed) => `<p><a href="${html(address(embed))}">${html(embed.caption)}</a></p>`;

/** @param {Embed} embed */
const markdownLink = (embed) => `[${markdown(embed.caption)}](${address(embed)})`;

/** @param {string} line */
const indented = (line) => `    ${line}`;

/** The lines of each. @type {Record<string, (embed: Embed) => string[]>} */
export const SNIPPETS = {
  html: (embed) => [...element(embed), htmlLink(embed)],
  iframe: (embed) => [...frame(embed), htmlLink(embed)],
  quarto: (embed) => ["```{=html}", ...element(embed), "```", "", markdownLink(embed)],
  // Not every builder of MyST lets a script through.
  myst: (embed) => [...frame(embed), "", markdownLink(embed)],
  rst: (embed) => [
    ".. raw:: html",
    "",
    ...element(embed).map(indented),
    "",
    `\`${rst(embed.caption)} <${address(embed)}>\`__`,
  ],
  // A string of JSON is one of Python too.
  jupyter: (embed) => [
    "from IPython.display import HTML",
    "",
    "HTML(",
    ...SNIPPETS.iframe(embed).map((line) => indented(JSON.stringify(line))),
    ")",
  ],
};
