// What the lessons say outside their own pages.

import * as keys from "../words/keys.js";

const en = {
  lessons: "Lessons",
  playground: "Playground",
  other: "Español",
  previous: "Previous",
  next: "Next",
  around: "Other lessons",
  titles: { ochoa: "Example", rudomin: "Table" },
  /** @type {Record<string, string>} */
  settings: {
    problem: "Problem",
    treatment: "Treatment",
    cells: "Cells",
    finer: "Orders from there to",
    dt: "Step",
    steps: "Steps",
    measure: "Error",
    samples: "Points on each axis",
  },
  /** @type {Record<string, string>} */
  values: { max21: "largest", rms21: "rms", nodal: "largest at the vertices" },
  /** Methods and treatments, as the menus call them. @type {Record<string, string>} */
  choices: keys.en.choices,
  /** @param {string} count */
  cells: (count) => `${count} cells`,
  printed: "Printed",
  recompute: "Recompute",
  working: "Solving…",
  refused: "refused",
  /** @type {(agreeing: number, all: number) => string} */
  agreeing: (agreeing, all) => `${agreeing} of ${all} agree to 1%.`,
  /** @type {Record<string, string>} */
  reasons: {
    resonance:
      "The standard and the overlapping method give the same polynomial, so these two columns must be equal. The printed ones of order 4 can't come from the stated problem, in which a is 0 at x = 1 and the height of u is barely fixed.",
    vanishing:
      "Since a is 0 at x = 1, the value there drops out of this method's equations. The stated problem can't give the printed numbers, and Malla refuses it.",
    variant:
      "The order is the same, and Malla's errors are 2.4 to 2.9 times smaller. The thesis cites this method without stating it, and may use another variant.",
    rounding: "Errors this small are mostly rounding, which differs between programs.",
    scan: "The scan is damaged here: a 0 stands for 6 or 9, or the exponent is wrong.",
    iteration:
      "The thesis's program writes the coefficients and the source in terms of u, begins each step with their old values, and stops iterating early. Malla solves each step fully.",
    slip: "The thesis's program evaluates a = u in each triangle from the nodal values of the other triangle of its cell. That leaves a above 0 on the wall, and penalises the very function that quarter points add. Without the slip they help.",
    chance:
      "The two are close, but by chance: the printed number is damaged, or the thesis's own procedure does not give it.",
    unknown: "No settings are known that give the printed number. Its digits may be misread.",
  },
};

/** @typedef {typeof en} Words */

/** @type {Words} */
const es = {
  lessons: "Lecciones",
  playground: "Editor",
  other: "English",
  previous: "Anterior",
  next: "Siguiente",
  around: "Otras lecciones",
  titles: { ochoa: "Ejemplo", rudomin: "Tabla" },
  settings: {
    problem: "Problema",
    treatment: "Tratamiento",
    cells: "Celdas",
    finer: "Órdenes de ahí a",
    dt: "Paso",
    steps: "Pasos",
    measure: "Error",
    samples: "Puntos en cada eje",
  },
  values: { max21: "máximo", rms21: "rms", nodal: "máximo en los vértices" },
  choices: keys.es.choices,
  cells: (count) => `${count} celdas`,
  printed: "Impreso",
  recompute: "Recalcular",
  working: "Resolviendo…",
  refused: "rechazado",
  agreeing: (agreeing, all) => `Coinciden ${agreeing} de ${all}, al 1%.`,
  reasons: {
    resonance:
      "El método estándar y el de traslape dan el mismo polinomio, así que estas dos columnas deben ser iguales. Los valores impresos, de orden 4, no pueden salir del problema enunciado, donde a es 0 en x = 1 y la altura de u apenas queda fija.",
    vanishing:
      "Como a es 0 en x = 1, el valor de ahí desaparece de las ecuaciones de este método. El problema enunciado no puede dar los números impresos, y Malla lo rechaza.",
    variant:
      "El orden es el mismo, y los errores de Malla son de 2.4 a 2.9 veces menores. La tesis cita este método sin enunciarlo, y quizá use otra variante.",
    rounding: "Errores tan pequeños son sobre todo redondeo, que cambia de un programa a otro.",
    scan: "La copia está dañada aquí: un 0 está en lugar de 6 o 9, o el exponente está mal.",
    iteration:
      "El programa de la tesis escribe los coeficientes y la fuente en términos de u, empieza cada paso con sus valores viejos y deja de iterar pronto. Malla resuelve cada paso por completo.",
    slip: "El programa de la tesis evalúa a = u en cada triángulo con los valores nodales del otro triángulo de su celda. Eso deja a por encima de 0 en la pared, y castiga justo la función que agregan los nodos a un cuarto. Sin el desliz, ayudan.",
    chance:
      "Se parecen, pero por casualidad: el número impreso está dañado, o el procedimiento de la propia tesis no lo da.",
    unknown: "No se conocen ajustes que den el número impreso. Puede que sus cifras estén mal leídas.",
  },
};

export const WORDS = { en, es };
