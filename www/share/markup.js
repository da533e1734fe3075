// Users' text, made to stay text in other languages.

/** @param {string} text */
const oneLine = (text) => text.replace(/[\s\p{Cc}]+/gu, " ").trim();

/** For content and for attributes. Braces and dollars would be taken by the templates and the TeX of site builders. @param {string} text */
export const html = (text) =>
  text.replace(/[&<>"'`{}$\p{Cc}]/gu, (mark) => (mark === "&" ? "&amp;" : `&#${mark.codePointAt(0)};`));

/** @param {string} text */
export const markdown = (text) => oneLine(text).replace(/[\\`*_{}[\]<>&$@#~^|!]/g, "\\$&");

/** Inside the backquotes of a link. @param {string} text */
export const rst = (text) => oneLine(text).replace(/[\\`<>]/g, "\\$&");

/** A problem's title, if it has one. @param {import("../library/types.js").Problem | undefined} problem */
export const titleOf = (problem) => (typeof problem?.title === "string" ? oneLine(problem.title) : "");
