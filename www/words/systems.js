// Several equations, and the blocks of their matrix.

import { grouped } from "./counts.js";

export const en = {
  addEquation: "Equation",
  /** @param {number} number */
  equationNumber: (number) => `Equation ${number}`,
  anotherEquation: "another equation",
  offerEquation: "Add an equation",
  /** @param {string} list */
  solvesForAll: (list) => `Unknowns: ${list}`,
  /** @param {string} name */
  asVector: (name) => `vector ${name}`,
  noDomain: "None: only time",
  /** @type {(columns: [string, number][]) => string} */
  aboutBlocks: (columns) =>
    `The rows of each equation and the columns of each unknown are put together: ${columns.map(([name, size]) => `${grouped.format(size)} for ${name}`).join(", ")}. A block marked 0 is of an unknown that its equation does not hold. The solver orders them by place, which keeps the band narrow.`,
};

/** @type {typeof en} */
export const es = {
  addEquation: "Ecuación",
  equationNumber: (number) => `Ecuación ${number}`,
  anotherEquation: "otra ecuación",
  offerEquation: "Añadir una ecuación",
  solvesForAll: (list) => `Incógnitas: ${list}`,
  asVector: (name) => `vector ${name}`,
  noDomain: "Ninguna: solo el tiempo",
  aboutBlocks: (columns) =>
    `Se agrupan las filas de cada ecuación y las columnas de cada incógnita: ${columns.map(([name, size]) => `${grouped.format(size)} para ${name}`).join(", ")}. Un bloque marcado con 0 es de una incógnita que no aparece en su ecuación. Al resolver se ordenan por su posición, lo que mantiene estrecha la banda.`,
};
