// Studies, and the inside of a method.

import { counted, grouped } from "./counts.js";

export const en = {
  studies: {
    refine: "Refine",
    compare: "Compare",
    sweep: "Sweep",
    mesh: "the mesh",
    degree: "the degree",
    step: "the step",
    errors: "Errors",
    solutions: "Solutions",
    iterations: "Iterations of cg",
    condition: "Condition number",
    "by-mesh": "by h",
    "by-degree": "by degree",
    "by-step": "by step",
    unknowns: "by unknowns",
    time: "by time",
  },
  norms: { l2: "L²", h1: "H¹", max: "Max.", nodal: "Nodal" },
  level: "Level of refinement",
  /** @param {number} number */
  methodNumber: (number) => `Method ${number}`,
  addMethod: "Method",
  asProblem: "default",
  /** @type {(done: number, planned: number) => string} */
  studying: (done, planned) => `Solved ${done} of about ${planned}…`,
  studyTable: "Table of the study",
  aboutStudy: "The plot shows the rows of the study's table.",
  copyAs: { csv: "Copy as CSV", latex: "Copy as LaTeX" },
  partialCopied: "Copied, and marked as partial.",

  partList: "Part of the method",
  parts: {
    basis: "Basis",
    base: "Optimal base",
    weight: "Optimal weight",
    local: "Local solutions",
    cell: "Cell matrix",
    matrix: "Global matrix",
    blocks: "Blocks",
    numbers: "In numbers",
    stencil: "Stencil",
    amplification: "Amplification",
    phase: "Phase error",
    spectrum: "Region of stability",
  },
  functionList: "Unknown of the node",
  cellBefore: "The cell before",
  cellAfter: "The next cell",
  nextNode: "The cell's next node",
  clickToPick: "Click the mesh to pick another.",
  keysToPick: "Shift and the arrows move a cursor, and Enter picks the node there.",
  /** @param {string} place */
  atNode: (place) => `The node at (${place}).`,
  prescribed: "u is prescribed there, so its value is no unknown.",
  roles: {
    basis: "A basis function carries one unknown: it is 1 for that one, and 0 for all others.",
    base: "An optimal base function solves the equation with f = 0 inside each cell, so it bends with the coefficients.",
    weight: "An optimal weight solves the adjoint equation inside each cell. Under convection it leans upstream.",
    local: "On the patch of two cells, u is a sum of these: one solution for each end's value, and one for the source.",
  },
  /** @type {(number: number, cells: number, nodes: number, points: number) => string} */
  aboutCell: (number, cells, nodes, points) =>
    `Cell ${grouped.format(number)} of ${grouped.format(cells)} has ${counted(nodes, "node", "nodes")} and ${counted(points, "Gauss point", "Gauss points")}. Its matrix has a row for each equation, and a column for each unknown.`,
  row: "Row",
  /** @type {(rows: number, columns: number) => string} */
  largeMatrix: (rows, columns) => `At ${rows} by ${columns}, it is too large to show.`,
  /** @type {(size: number, entries: number, band: number, fill: number, condition: string, solver: string) => string} */
  aboutSystem: (size, entries, band, fill, condition, solver) =>
    `${counted(size, "unknown", "unknowns")}, ${counted(entries, "entry", "entries")} and a half bandwidth of ${grouped.format(band)}. Elimination in this order fills at most ${grouped.format(fill)} more. The condition number is about ${condition}. Solver: ${solver}.`,
  /** @param {string} shift */
  shifted: (shift) => `The operator includes ${shift} d u, as in a backward Euler step.`,
};

/** @type {typeof en} */
export const es = {
  studies: {
    refine: "Refinar",
    compare: "Comparar",
    sweep: "Barrer",
    mesh: "la malla",
    degree: "el grado",
    step: "el paso",
    errors: "Errores",
    solutions: "Soluciones",
    iterations: "Iteraciones de cg",
    condition: "Número de condición",
    "by-mesh": "según h",
    "by-degree": "según el grado",
    "by-step": "según el paso",
    unknowns: "según las incógnitas",
    time: "según el tiempo",
  },
  norms: { l2: "L²", h1: "H¹", max: "Máx.", nodal: "Nodal" },
  level: "Nivel de refinamiento",
  methodNumber: (number) => `Método ${number}`,
  addMethod: "Método",
  asProblem: "por omisión",
  studying: (done, planned) => `Resueltos ${done} de unos ${planned}…`,
  studyTable: "Tabla del estudio",
  aboutStudy: "La gráfica muestra las filas de la tabla del estudio.",
  copyAs: { csv: "Copiar como CSV", latex: "Copiar como LaTeX" },
  partialCopied: "Copiada, y marcada como parcial.",

  partList: "Parte del método",
  parts: {
    basis: "Base",
    base: "Base óptima",
    weight: "Peso óptimo",
    local: "Soluciones locales",
    cell: "Matriz de celda",
    matrix: "Matriz global",
    blocks: "Bloques",
    numbers: "En números",
    stencil: "Plantilla",
    amplification: "Amplificación",
    phase: "Error de fase",
    spectrum: "Región de estabilidad",
  },
  functionList: "Incógnita del nodo",
  cellBefore: "La celda anterior",
  cellAfter: "La celda siguiente",
  nextNode: "El siguiente nodo de la celda",
  clickToPick: "Haga clic en la malla para elegir otro.",
  keysToPick: "Mayús y las flechas mueven un cursor, e Intro elige el nodo que está ahí.",
  atNode: (place) => `El nodo en (${place}).`,
  prescribed: "Ahí u está prescrita, así que su valor no es una incógnita.",
  roles: {
    basis: "Una función base lleva una incógnita: vale 1 para esa y 0 para todas las demás.",
    base: "Una función base óptima resuelve la ecuación con f = 0 dentro de cada celda, y se curva con los coeficientes.",
    weight: "Un peso óptimo resuelve la ecuación adjunta dentro de cada celda. Con convección se inclina aguas arriba.",
    local:
      "En el parche de dos celdas, u es una suma de estas: una solución por el valor de cada extremo y otra por la fuente.",
  },
  aboutCell: (number, cells, nodes, points) =>
    `La celda ${grouped.format(number)} de ${grouped.format(cells)} tiene ${counted(nodes, "nodo", "nodos")} y ${counted(points, "punto de Gauss", "puntos de Gauss")}. Su matriz tiene una fila por ecuación y una columna por incógnita.`,
  row: "Fila",
  largeMatrix: (rows, columns) => `Es de ${rows} por ${columns}, demasiado grande para mostrarla.`,
  aboutSystem: (size, entries, band, fill, condition, solver) =>
    `${counted(size, "incógnita", "incógnitas")}, ${counted(entries, "entrada", "entradas")} y un semiancho de banda de ${grouped.format(band)}. La eliminación en este orden llena a lo más otras ${grouped.format(fill)}. El número de condición ronda ${condition}. Resolvedor: ${solver}.`,
  shifted: (shift) => `El operador incluye ${shift} d u, como en un paso de Euler hacia atrás.`,
};
