// Eigenproblems, waves and transport.

export const en = {
  eigenvalues: "Eigenvalues",
  vibrate: "Vibrate",
  /** @param {number} number */
  ofMode: (number) => `The answers and the other numbers are of mode ${number}.`,
  /** @param {string} name */
  isEigenvalue: (name) => `${name} is the eigenvalue.`,
  /** @param {string} name */
  makeEigenvalue: (name) => `Find the eigenvalues ${name}`,
  noEigenvalues: "Remove this section",
  keysToChoose: "A click or the arrow keys choose a mode.",
  tooFewFrames: "Too few frames could be kept to follow this wave. Shorten the time to see it move.",
  noCondition: "no condition",
  /** @param {string} shift */
  shiftedWave: (shift) => `The operator includes the terms in time, with each derivative in time replaced by ${shift}.`,
  /** @type {(name: string, shift: string) => string} */
  shiftedEigen: (name, shift) => `The operator is taken at ${name} = ${shift}.`,
};

/** @type {typeof en} */
export const es = {
  eigenvalues: "Valores propios",
  vibrate: "Hacer vibrar",
  ofMode: (number) => `Las respuestas y los demás números son del modo ${number}.`,
  isEigenvalue: (name) => `${name} es el valor propio.`,
  makeEigenvalue: (name) => `Buscar los valores propios ${name}`,
  noEigenvalues: "Quitar esta sección",
  keysToChoose: "Un clic o las flechas eligen un modo.",
  tooFewFrames:
    "No se pudieron guardar suficientes instantes para seguir esta onda. Acorte el tiempo para verla moverse.",
  noCondition: "sin condición",
  shiftedWave: (shift) =>
    `El operador incluye los términos temporales, con cada derivada en el tiempo sustituida por ${shift}.`,
  shiftedEigen: (name, shift) => `El operador se toma en ${name} = ${shift}.`,
};
