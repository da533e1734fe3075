// Matrices in numbers, stencils, stability and error indicators.

import { counted, grouped } from "./counts.js";

export const en = {
  termList: "Term of the matrix",
  /** @type {Record<string, string>} */
  terms: {
    stiffness: "Stiffness",
    convection: "Convection",
    reaction: "Reaction",
    boundary: "Boundary",
    streamline: "Streamline term",
    sum: "Sum",
    mass: "Mass",
    damping: "Damping",
  },
  /** @type {Record<string, string>} */
  aboutTerms: {
    stiffness: "The stiffness matrix is that of diffusion.",
    convection: "The convection matrix is that of the first derivatives.",
    reaction: "The reaction matrix is that of the terms with no derivative: the mass matrix, with their coefficient.",
    boundary: "The boundary matrix is what the flux conditions add.",
    streamline: "This is what the streamline term adds.",
    sum: "The sum has every term in space.",
    mass: "The mass matrix multiplies the highest derivative in time, or the eigenvalue. It is no part of the sum.",
    damping: "The damping matrix multiplies the velocity.",
  },
  imposed: "Conditions imposed",
  load: "load",
  /** @type {(term: string, number: number) => string} */
  ofCell: (term, number) => `${term}, cell ${grouped.format(number)}`,
  /** @type {(term: string, imposed: boolean) => string} */
  ofWhole: (term, imposed) => `${term}, ${imposed ? "after" : "before"} the conditions`,
  markedBlock: "The picked cell adds to the marked entries.",
  markedRow: "The marked row is the equation of the picked node.",
  noneFree: "The conditions leave no unknown.",
  copyCell: "Copy the cell as LaTeX",
  saveMatrix: "Save the matrix (.mtx)",
  saveLoad: "Save the load (.mtx)",
  ofLevels: "These are the weights of one step, without the source.",
  ofOperator: "These are the weights of the operator in space.",
  /** @param {string} step */
  ofStep: (step) => `The step is ${step}.`,
  /** @type {(largest: string, grows: boolean) => string} */
  aboutFactor: (largest, grows) =>
    `It multiplies a Fourier mode by at most ${largest}, so ${grows ? "some modes grow" : "none grows"} faster than in the equation.`,
  aboutPhase: "The curve is the speed of each Fourier mode over its true speed: below 1 it lags, and above 1 it leads.",
  /** @type {(count: number, outside: number, whole: boolean) => string} */
  aboutRegion: (count, outside, whole) =>
    `${whole ? "The operator has" : "These are estimates of the outermost"} ${counted(count, "eigenvalue", "eigenvalues")}. Outside the region of stability: ${outside || "none"}.`,
  /** @type {(largest: string, total: string) => string} */
  aboutIndicators: (largest, total) =>
    `η estimates the error of the gradient in each cell, from a finer solution. The largest is ${largest}, and together they make an H¹ error of ${total}.`,
  typed: { nodes: { all: "Nodes", one: "Node" }, triangles: { all: "Triangles", one: "Triangle" } },
};

/** @type {typeof en} */
export const es = {
  termList: "Término de la matriz",
  terms: {
    stiffness: "Rigidez",
    convection: "Convección",
    reaction: "Reacción",
    boundary: "Frontera",
    streamline: "Líneas de corriente",
    sum: "Suma",
    mass: "Masa",
    damping: "Amortiguamiento",
  },
  aboutTerms: {
    stiffness: "La matriz de rigidez es la de la difusión.",
    convection: "La matriz de convección es la de las primeras derivadas.",
    reaction: "La matriz de reacción es la de los términos sin derivadas: la de masa, con su coeficiente.",
    boundary: "La matriz de frontera es lo que añaden las condiciones de flujo.",
    streamline: "Esto es lo que añade el término de líneas de corriente.",
    sum: "La suma tiene todos los términos espaciales.",
    mass: "La matriz de masa multiplica la mayor derivada en el tiempo, o el valor propio. No forma parte de la suma.",
    damping: "La matriz de amortiguamiento multiplica la velocidad.",
  },
  imposed: "Condiciones impuestas",
  load: "carga",
  ofCell: (term, number) => `${term}, celda ${grouped.format(number)}`,
  ofWhole: (term, imposed) => `${term}, ${imposed ? "después" : "antes"} de las condiciones`,
  markedBlock: "La celda elegida suma a las entradas marcadas.",
  markedRow: "La fila marcada es la ecuación del nodo elegido.",
  noneFree: "Las condiciones no dejan ninguna incógnita.",
  copyCell: "Copiar la celda como LaTeX",
  saveMatrix: "Guardar la matriz (.mtx)",
  saveLoad: "Guardar la carga (.mtx)",
  ofLevels: "Estos son los pesos de un paso, sin la fuente.",
  ofOperator: "Estos son los pesos del operador espacial.",
  ofStep: (step) => `El paso es ${step}.`,
  aboutFactor: (largest, grows) =>
    `Multiplica un modo de Fourier a lo más por ${largest}, así que ${grows ? "algunos modos crecen" : "ninguno crece"} más deprisa que en la ecuación.`,
  aboutPhase:
    "La curva es la velocidad de cada modo de Fourier entre la verdadera: bajo 1 se retrasa, y sobre 1 se adelanta.",
  aboutRegion: (count, outside, whole) =>
    `${whole ? "El operador tiene" : "De los más externos se estiman"} ${counted(count, "valor propio", "valores propios")}. Fuera de la región de estabilidad: ${outside || "ninguno"}.`,
  aboutIndicators: (largest, total) =>
    `η estima el error del gradiente en cada celda, a partir de una solución más fina. El mayor es ${largest}, y juntos dan un error H¹ de ${total}.`,
  typed: { nodes: { all: "Nodos", one: "Nodo" }, triangles: { all: "Triángulos", one: "Triángulo" } },
};
