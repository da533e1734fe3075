// Writes dist/lessons/ from www/lessons/. A page there holds its embeds once, and its prose in both languages.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { ochoa } from "../www/lessons/tables/ochoa.js";
import { rudomin } from "../www/lessons/tables/rudomin.js";
import { tableOf } from "../www/lessons/tables/table.js";
import { WORDS } from "../www/lessons/words.js";
import { project } from "./system.mjs";

/**
 * @typedef {keyof typeof WORDS} Language
 * @typedef {{ id: string, body: string, title: string, lead: string }} Lesson
 */

/** In the order of the course. Notes link to these names, so they are permanent. */
export const LESSONS = ["basis", "orders", "wiggles", "jumps", "walls", "optimal", "corners", "theses"];

/** @type {(id: string, language: Language) => Lesson} */
function read(id, language) {
  const body = readFileSync(project("www", "lessons", "pages", `${id}.html`), "utf8")
    .replaceAll("\r\n", "\n")
    .replace(/^<div lang="(\w+)">\n(.*?)^<\/div>\n/gms, (_, own, prose) => (own === language ? prose : ""));
  const inside = (/** @type {RegExp} */ pattern) => body.match(pattern)?.[1].replace(/\s+/g, " ") ?? "";
  return { id, body, title: inside(/<h1>(.*?)<\/h1>/s), lead: inside(/class="lead">(.*?)<\/p>/s) };
}

/** What stands for each comment of a page. @type {(course: Lesson[], language: Language) => Record<string, string>} */
function insertsFor(course, language) {
  const items = course.map(({ id, title, lead }) => `<li><a href="${id}.html">${title}</a> ${lead}</li>`);
  /** @type {(name: "ochoa" | "rudomin", thesis: typeof ochoa) => string} */
  const tables = (name, thesis) => thesis.tables.map((one) => tableOf(name, thesis, one, WORDS[language])).join("\n");
  return {
    contents: `<ol class="contents">\n${items.join("\n")}\n</ol>`,
    ochoa: tables("ochoa", ochoa),
    rudomin: tables("rudomin", rudomin),
  };
}

/** @type {(lesson: Lesson, course: Lesson[], language: Language) => string} */
function pageOf({ id, body, title }, course, language) {
  const [words, inserts] = [WORDS[language], insertsFor(course, language)];
  const [up, other, otherFolder] = language === "en" ? ["", "es", "es/"] : ["../", "en", "../"];
  // Without a language, the playground would take the browser's.
  const playground = `${up}../index.html#lang=${language}`;
  const at = LESSONS.indexOf(id);
  const [before, after] = [course[at - 1], course[at + 1]];
  const around = [
    before && `<a href="${before.id}.html" rel="prev">${words.previous}: ${before.title}</a>`,
    after && `<a href="${after.id}.html" rel="next" class="end">${words.next}: ${after.title}</a>`,
  ];
  return `<!doctype html>
<html lang="${language}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Malla</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${up}lessons.css">
<script src="${up}../embed.js" async></script>
${body.includes("<!-- ochoa -->") ? `<script src="${up}recompute.js" defer></script>` : ""}
<nav aria-label="Malla">
  <a href="index.html">${words.lessons}</a>
  <a href="${playground}" class="playground">${words.playground}</a>
  <a href="${otherFolder}${id}.html" lang="${other}" hreflang="${other}" class="end">${words.other}</a>
</nav>
<main>
${body.replace(/<!-- (\w+) -->/g, (_, name) => inserts[name]).replaceAll('href="PLAYGROUND"', `href="${playground}"`)}</main>
<nav class="around" aria-label="${words.around}">${around.filter(Boolean).join(" ")}</nav>
</html>
`;
}

export function writeLessons() {
  for (const language of /** @type {const} */ (["en", "es"])) {
    const folder = ["dist", "lessons", language === "en" ? "" : language];
    const course = LESSONS.map((id) => read(id, language));
    mkdirSync(project(...folder), { recursive: true });
    for (const lesson of [read("index", language), ...course]) {
      writeFileSync(project(...folder, `${lesson.id}.html`), pageOf(lesson, course, language));
    }
  }
}
