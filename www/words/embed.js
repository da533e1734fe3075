// The element in a host, and the figure for those who do not see it or do not point.

import { counted } from "./counts.js";

export const en = {
  lessons: "Lessons",
  openInPlayground: "Open in the playground",
  noTab: "This page does not allow new tabs. Copy this address into one.",
  /** @param {string} browsers */
  tooOld: (browsers) => `This browser is too old for Malla, which needs at least one of these: ${browsers}.`,
  inlined:
    'Malla cannot find its solver, since embed.js was copied into this page. Give its script tag data-external="1", and build the page again.',
  solveNow: "Solve",
  costly: "This problem takes a while, so it waits until you ask.",
  noFigure: "There is no figure yet.",
  keysHelp: "Arrows move the view, + and − zoom, and 0 resets it. Shift and the arrows read values.",
  /** @type {(name: string, low: string, high: string) => string} */
  runsFrom: (name, low, high) => `${name} runs from ${low} to ${high}.`,
  /** @type {(min: string, lowest: string, max: string, highest: string) => string} */
  extremes: (min, lowest, max, highest) => `u is least, ${min}, near ${lowest}, and greatest, ${max}, near ${highest}.`,
  /** @type {(cells: number, degree: number) => string} */
  meshOf: (cells, degree) => `The mesh has ${counted(cells, "cell", "cells")} of degree ${degree}.`,
  /** @type {(max: string, l2: string) => string} */
  errorsOf: (max, l2) => `The largest error is ${max}, and the error's L² norm is ${l2}.`,
  /** @type {(count: number, ...ends: string[]) => string} */
  updates: (count, first, last) =>
    `In ${counted(count, "iteration", "iterations")} the update goes from ${first} to ${last}.`,
};

/** @type {typeof en} */
export const es = {
  lessons: "Lecciones",
  openInPlayground: "Abrir en el editor",
  noTab: "Esta página no permite abrir pestañas. Copie esta dirección en una nueva.",
  tooOld: (browsers) =>
    `Este navegador es demasiado antiguo para Malla, que necesita como mínimo uno de estos: ${browsers}.`,
  inlined:
    'Malla no encuentra su módulo de cálculo, porque embed.js se copió dentro de esta página. Añada data-external="1" a su etiqueta script y genere la página de nuevo.',
  solveNow: "Resolver",
  costly: "Este problema tarda un poco, así que espera a que usted lo pida.",
  noFigure: "Aún no hay figura.",
  keysHelp:
    "Las flechas mueven la vista, + y − la acercan y la alejan, y 0 la restablece. Mayús y las flechas leen valores.",
  runsFrom: (name, low, high) => `${name} va de ${low} a ${high}.`,
  extremes: (min, lowest, max, highest) =>
    `u alcanza su mínimo, ${min}, cerca de ${lowest}, y su máximo, ${max}, cerca de ${highest}.`,
  meshOf: (cells, degree) => `La malla tiene ${counted(cells, "celda", "celdas")} de grado ${degree}.`,
  errorsOf: (max, l2) => `El error máximo es ${max}, y la norma L² del error es ${l2}.`,
  updates: (count, first, last) =>
    `En ${counted(count, "iteración", "iteraciones")} la corrección pasa de ${first} a ${last}.`,
};
