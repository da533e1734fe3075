// The typeset card.

export const en = {
  derivedSource: "The source that auto derives from the exact solution",
  copySource: { formula: "Copy as a formula", latex: "Copy as LaTeX" },
  sourceCopied: "Copied.",
  sourceByHand: "The clipboard is blocked. Copy this text.",
  sourceUnwritten: "The derived f is too long or too intricate to write out. It is still solved for.",
};

/** @type {typeof en} */
export const es = {
  derivedSource: "La fuente que auto deduce de la solución exacta",
  copySource: { formula: "Copiar como fórmula", latex: "Copiar como LaTeX" },
  sourceCopied: "Copiado.",
  sourceByHand: "El portapapeles está bloqueado. Copie este texto.",
  sourceUnwritten: "La f deducida es demasiado larga o intrincada para escribirla. Aun así se usa al resolver.",
};
