// The answers, the usual conditions, and tables of data.

import { grouped } from "./counts.js";

export const en = {
  answers: "Answers",
  /** The stem of the name of a value that the user has not named. */
  answer: "answer",
  newAnswer: "Ask for a number",
  /** @param {string} examples */
  askFor: (examples) => `Ask for ${examples}…`,
  noValue: "no value",
  notReached: "not reached",
  /** @param {string} error */
  nearZero: (error) => `0 to within ${error}`,
  doubtful: "doubtful",
  estimating: "estimating…",
  notEstimated: "error unknown",
  when: "when",
  fluxIs: "flux is what flows in, the integral over the side of",
  /** @param {string} time */
  valuesAt: (time) => `At t = ${time}.`,
  /** @param {string} part */
  takenOver: (part) => `Integrals and means are over ${part}.`,
  /** @type {(value: string, slider: string) => string} */
  follow: (value, slider) => `Plot ${value} against ${slider}`,
  /** @param {string} unknown */
  solvesFor: (unknown) => `Unknown: ${unknown}`,
  usual: {
    dirichlet: "Fixed value (Dirichlet)",
    insulated: "Insulated (Neumann)",
    neumann: "Given flux (Neumann)",
    robin: "Convection (Robin)",
    radiation: "Radiation",
    periodic: "Periodic",
  },
  chooseUsual: "Fill in a usual condition",
  asTyped: "As typed",
  byKeys: "In the scale of the equation",
  resistance: "resistance",
  endsAtEvent: "when that holds",
  addField: "Field to draw",
  addTable: "Table from a file",
  pasted: "The pasted text",
  /** @type {(rows: number, variable: string) => string} */
  tableTaken: (rows, variable) =>
    `The table has ${grouped.format(rows)} rows, and its first column was taken as ${variable}.`,
  /** @param {string} names */
  tableDefines: (names) => `Formulas can now use ${names}.`,
  /** @param {string} reason */
  noTable: (reason) => `No table was read, and nothing has changed. ${reason}`,
  /** @param {string} unknown */
  holdsValues: (unknown) =>
    `This file holds values of ${unknown}. To use its points as the grid, choose it under Method.`,
  /** @param {string} name */
  takenAsGrid: (name) => `${name} is now the grid of the mesh.`,
  takeAsTable: "Read it as a table of data",
  /** @param {string} names */
  pointsRead: (names) => `Points in the answers are now read as (${names}). Check them.`,
};

/** @type {typeof en} */
export const es = {
  answers: "Respuestas",
  answer: "respuesta",
  newAnswer: "Pedir un número",
  askFor: (examples) => `Pida ${examples}…`,
  noValue: "sin valor",
  notReached: "no se alcanza",
  nearZero: (error) => `0 con un margen de ${error}`,
  doubtful: "dudoso",
  estimating: "estimando…",
  notEstimated: "error desconocido",
  when: "cuando",
  fluxIs: "flux es lo que entra, la integral sobre el lado de",
  valuesAt: (time) => `En t = ${time}.`,
  takenOver: (part) => `Las integrales y los promedios se toman sobre ${part}.`,
  follow: (value, slider) => `Graficar ${value} frente a ${slider}`,
  solvesFor: (unknown) => `Incógnita: ${unknown}`,
  usual: {
    dirichlet: "Valor fijo (Dirichlet)",
    insulated: "Aislado (Neumann)",
    neumann: "Flujo dado (Neumann)",
    robin: "Convección (Robin)",
    radiation: "Radiación",
    periodic: "Periódica",
  },
  chooseUsual: "Escribir una condición habitual",
  asTyped: "Como está escrita",
  byKeys: "En la escala de la ecuación",
  resistance: "resistencia",
  endsAtEvent: "cuando eso se cumpla",
  addField: "Campo para dibujar",
  addTable: "Tabla de un archivo",
  pasted: "El texto pegado",
  tableTaken: (rows, variable) =>
    `La tabla tiene ${grouped.format(rows)} filas, y su primera columna se tomó como ${variable}.`,
  tableDefines: (names) => `Las fórmulas ya pueden usar ${names}.`,
  noTable: (reason) => `No se leyó ninguna tabla, y nada ha cambiado. ${reason}`,
  holdsValues: (unknown) =>
    `Este archivo contiene valores de ${unknown}. Para usar sus puntos como malla, elíjalo en Método.`,
  takenAsGrid: (name) => `${name} da ahora los nodos de la malla.`,
  takeAsTable: "Leerlo como una tabla de datos",
  pointsRead: (names) => `Los puntos de las respuestas se leen ahora como (${names}). Revíselos.`,
};
