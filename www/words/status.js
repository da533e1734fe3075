// The status line and the tables of numbers.

import { counted } from "./counts.js";

export const en = {
  solving: "Solving…",
  /** @param {number} count */
  atIteration: (count) => `Solving… iteration ${count}`,
  /** @param {string} time */
  atTime: (time) => `Solving… t = ${time}`,
  stop: "Stop",
  solveAgain: "Solve again",
  mend: "The solution appears here once the marked field is mended.",
  mendView: "This view appears once the marked field is mended.",
  notSolved: "Not solved.",
  lastGood: "Not solved. The figure shows an earlier problem.",
  /** @param {string} field */
  goTo: (field) => `Go to ${field}`,
  /** @param {number} count */
  unknowns: (count) => counted(count, "unknown", "unknowns"),
  /** @param {number} count */
  iterations: (count) => counted(count, "iteration", "iterations"),
  /** @param {number} count */
  steps: (count) => counted(count, "step", "steps"),
  /** @param {string} size */
  errorOf: (size) => `L² error ${size}`,
  /** @type {(method: string, degree: number) => string} */
  ofDegree: (method, degree) => `${method}, degree ${degree}`,
  /** @param {number} count */
  cells: (count) => counted(count, "cell", "cells"),
  byCollocation: "local collocation",
  withStreamline: "streamline term",
  /** @type {(size: string, digits: number) => string} */
  estimateOf: (size, digits) =>
    `estimated relative error ${size} (${digits < 1 ? "no digit is safe" : `about ${counted(digits, "digit", "digits")}`})`,
  numbers: "Numbers",
  solution: "Solution",
  /** @type {(what: string, time: string) => string} */
  at: (what, time) => `${what} at t = ${time}`,
  errors: "Error",
  history: "Iterations",
  figures: {
    min: "Minimum",
    max: "Maximum",
    integral: "Integral",
    energy: "Energy",
    estimate: "Estimated relative error",
    l2: "L² norm",
    h1: "H¹ seminorm",
    relative: "Relative L²",
    nodal: "At cell corners",
    max21: "Maximum on a grid",
    rms21: "RMS on a grid",
    update: "Update",
    residual: "Residual",
    damping: "Damping",
    courant: "Courant number",
    diffusion: "Diffusion number",
    step: "Longest stable step",
  },
  stability: "Stability",
  /** @param {string} number */
  courant: (number) => `Courant number ${number}`,
  /** @param {string} number */
  diffusionNumber: (number) => `diffusion number ${number}`,
  /** @param {number} count */
  linearIterations: (count) => `${counted(count, "iteration", "iterations")} of cg`,
};

/** @type {typeof en} */
export const es = {
  solving: "Resolviendo…",
  atIteration: (count) => `Resolviendo… iteración ${count}`,
  atTime: (time) => `Resolviendo… t = ${time}`,
  stop: "Detener",
  solveAgain: "Resolver de nuevo",
  mend: "La solución aparecerá aquí cuando se corrija el campo marcado.",
  mendView: "Esta vista aparecerá cuando se corrija el campo marcado.",
  notSolved: "Sin resolver.",
  lastGood: "Sin resolver. La figura muestra un problema anterior.",
  goTo: (field) => `Ir a ${field}`,
  unknowns: (count) => counted(count, "incógnita", "incógnitas"),
  iterations: (count) => counted(count, "iteración", "iteraciones"),
  steps: (count) => counted(count, "paso", "pasos"),
  errorOf: (size) => `error L² ${size}`,
  ofDegree: (method, degree) => `${method}, grado ${degree}`,
  cells: (count) => counted(count, "celda", "celdas"),
  byCollocation: "colocación local",
  withStreamline: "término de líneas de corriente",
  estimateOf: (size, digits) =>
    `error relativo estimado ${size} (${digits < 1 ? "ninguna cifra es confiable" : `alrededor de ${counted(digits, "cifra", "cifras")}`})`,
  numbers: "Números",
  solution: "Solución",
  at: (what, time) => `${what} en t = ${time}`,
  errors: "Error",
  history: "Iteraciones",
  figures: {
    min: "Mínimo",
    max: "Máximo",
    integral: "Integral",
    energy: "Energía",
    estimate: "Error relativo estimado",
    l2: "Norma L²",
    h1: "Seminorma H¹",
    relative: "L² relativo",
    nodal: "En los vértices",
    max21: "Máximo en una retícula",
    rms21: "RMS en una retícula",
    update: "Corrección",
    residual: "Residuo",
    damping: "Relajación",
    courant: "Número de Courant",
    diffusion: "Número de difusión",
    step: "Mayor paso estable",
  },
  stability: "Estabilidad",
  courant: (number) => `número de Courant ${number}`,
  diffusionNumber: (number) => `número de difusión ${number}`,
  linearIterations: (count) => `${counted(count, "iteración", "iteraciones")} de cg`,
};
