// A typeset formula as LaTeX that needs no package, and breaks its lines to fit the page.

import { partsOf } from "./breaks.js";

/** @import { Tree } from "./tree.js" */

/** Characters that fit one of two columns. */
const WIDTH = 31;

const GREEK = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi
  psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`.split(/\s+/);
/** @type {Record<string, string>} */
const SIGNS = {
  ...Object.fromEntries([..."αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"].map((letter, i) => [letter, `\\${GREEK[i]} `])),
  ε: "\\varepsilon ",
  φ: "\\varphi ",
  ο: "o",
  _: "\\_",
  "−": "-",
  "⋅": "\\cdot ",
  "×": "\\times ",
  "≤": "\\le ",
  "≥": "\\ge ",
  "≠": "\\ne ",
  "∧": "\\wedge ",
  "∨": "\\vee ",
  "¬": "\\neg ",
  "⌊": "\\lfloor ",
  "⌋": "\\rfloor ",
  "⌈": "\\lceil ",
  "⌉": "\\rceil ",
  "{": "\\{",
  "}": "\\}",
  "\u2061": "",
  "\u2062": "\\,",
};
/** @type {Record<string, string>} */
const ACCENTS = { "\u0300": "grave", "\u0301": "acute", "\u0302": "hat", "\u0303": "tilde", "\u0308": "ddot" };

/** A letter that TeX's fonts lack goes by its code. @param {string} character */
function escaped(character) {
  if (Object.hasOwn(SIGNS, character)) return SIGNS[character];
  const [letter, accent] = character.normalize("NFD");
  if (letter > "~") return `[U${character.codePointAt(0)?.toString(16).toUpperCase()}]`;
  return Object.hasOwn(ACCENTS, accent) ? `\\${ACCENTS[accent]}{${letter}}` : letter;
}

/** @type {(node: Tree, next?: Tree) => string} */
function texOf({ tag, text, children }, next) {
  const inner = children.map((child, i) => texOf(child, children[i + 1]));
  const own = [...text.replace("&lt;", "<").replace("&gt;", ">")].map(escaped).join("");
  if (tag === "mi" && text.length > 1) return next?.text === "\u2062" ? `\\mathit{${own}}` : `\\mathrm{${own}}`;
  if (tag === "mtext") return `\\;\\mbox{${text.replace("\u00a0", " ")}}`;
  if (tag === "mfrac") return `\\frac{${inner[0]}}{${inner[1]}}`;
  if (tag === "msqrt") return `\\sqrt{${inner[0]}}`;
  if (tag === "msup") return `{${inner[0]}}^{${inner[1]}}`;
  if (tag === "msub") return `${inner[0]}_{${inner[1]}}`;
  if (tag === "mtable") return `\\begin{array}{ll}${inner.join(" \\\\{} ")}\\end{array}`;
  if (tag === "mtr") return inner.join(" & ");
  if (children[1]?.tag === "mtable") return `\\left\\{${inner[1]}\\right.`;
  const isTall = children[0]?.attributes.includes('stretchy="true"');
  return isTall
    ? `\\left${inner[0]}${inner[1]}${inner.slice(2, -1).join("")}\\right${inner.at(-1)}`
    : own + inner.join("");
}

/** `name = formula`, as a paragraph, since TeX breaks no displayed formula. @type {(name: string, formula: Tree) => string} */
export function latexOf(name, formula) {
  const parts = partsOf(formula, WIDTH).map((part) => texOf(part));
  return `\\begin{flushleft}
\\lineskiplimit=4pt \\lineskip=4pt \\hangindent=2em \\binoppenalty=10000
$\\displaystyle ${name} = ${parts.join("\n\\allowbreak ")}$
\\end{flushleft}
`;
}
