// The header, the gallery and Share.

import { counted } from "./counts.js";

export const en = {
  examples: "Examples",
  undo: "Undo",
  redo: "Redo",
  share: "Share",
  link: "Link to this problem",
  copied: "Copied. The link holds the whole problem, and no server sees it.",
  copyByHand: "Copy this link. It holds the whole problem, and no server sees it.",
  /** @param {number} length */
  longLink: (length) =>
    `It has ${counted(length, "character", "characters")}; some mail and chat programs cut at 2,000.`,
  groups: {
    basics: "Basics",
    nonlinear: "Nonlinear",
    shapes: "Shapes",
    collocation: "Collocation",
    optimal: "Optimal functions",
    rudomin: "Square-root walls (Rudomin, 1984)",
  },
  /** @param {string} name */
  notInLink: (name) =>
    `The link cannot carry ${name}, which is too large. Send the file with it, and drop it on the page again after a reload.`,
};

/** @type {typeof en} */
export const es = {
  examples: "Ejemplos",
  undo: "Deshacer",
  redo: "Rehacer",
  share: "Compartir",
  link: "Enlace a este problema",
  copied: "Copiado. El enlace contiene todo el problema y ningún servidor lo ve.",
  copyByHand: "Copie este enlace. Contiene todo el problema y ningún servidor lo ve.",
  longLink: (length) =>
    `Tiene ${counted(length, "carácter", "caracteres")}; algunos programas de correo y de mensajería cortan a los 2,000.`,
  groups: {
    basics: "Básicos",
    nonlinear: "No lineales",
    shapes: "Formas",
    collocation: "Colocación",
    optimal: "Funciones óptimas",
    rudomin: "Paredes de raíz cuadrada (Rudomin, 1984)",
  },
  notInLink: (name) =>
    `El enlace no puede llevar ${name}, que es demasiado grande. Envíe el archivo junto con el enlace, y arrástrelo de nuevo a la página si la recarga.`,
};
