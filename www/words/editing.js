// What the page says when an edit has more effects than the one asked for, or none.

export const en = {
  newProblem: "New problem",
  blank: {
    line: ["New problem in 1D", "An interval, with u = 0 at both ends. Type your own equation."],
    plane: ["New problem in 2D", "A square, with u = 0 all round. Type your own equation, or choose another shape."],
  },
  exampleLeft: "This is no longer the example, so its title and notes are gone, and Malla chooses the method.",
  exampleLeftOwn: "This is no longer the example, so its title, notes and settings are gone. Your own settings stay.",
  keepMethod: "Keep the example’s method",
  /** @param {string} sides */
  conditionsLost: (sides) => `The new domain lacks these sides, so their conditions were removed: ${sides}.`,
  conditionPassed: "The first that fixed u now holds on all the other sides.",
  pointsLost: "The interfaces and output points were removed, since they may lie outside the new domain.",
  /** @type {(name: string, reason: string) => string} */
  notTaken: (name, reason) =>
    `${name} was not taken, and nothing has changed. Malla reads problems (.toml, .json), Gmsh meshes (.msh) and grids of numbers. ${reason}`,
  meshFirst: "This is the geometry for a mesh. Mesh it in Gmsh, and save the result as .msh.",
  textNotInLink:
    "The text has a mistake, so this link holds the problem as it was before that. Mend the text, or export it as TOML.",
  textNotInFile: "The text has a mistake. TOML saves it as it is; HTML saves the problem as it was before that.",
  goToMistake: "Go to the mistake",
  earlierNumbers: "These numbers are of an earlier problem.",
};

/** @type {typeof en} */
export const es = {
  newProblem: "Problema nuevo",
  blank: {
    line: ["Problema nuevo en 1D", "Un intervalo, con u = 0 en ambos extremos. Escriba su propia ecuación."],
    plane: ["Problema nuevo en 2D", "Un cuadrado, con u = 0 en todo el borde. Escriba su ecuación o elija otra forma."],
  },
  exampleLeft: "Esto ya no es el ejemplo, así que se quitaron su título y sus notas, y Malla elige el método.",
  exampleLeftOwn:
    "Esto ya no es el ejemplo, así que se quitaron su título, sus notas y sus ajustes. Los de usted siguen.",
  keepMethod: "Conservar el método del ejemplo",
  conditionsLost: (sides) => `El dominio nuevo no tiene estos lados, así que se quitaron sus condiciones: ${sides}.`,
  conditionPassed: "La primera que fijaba u rige ahora en todos los demás lados.",
  pointsLost: "Se quitaron las interfaces y los puntos de salida, porque pueden quedar fuera del dominio nuevo.",
  notTaken: (name, reason) =>
    `No se aceptó ${name}, y nada ha cambiado. Malla lee problemas (.toml, .json), mallas de Gmsh (.msh) y retículas de números. ${reason}`,
  meshFirst: "Esta es la geometría de una malla. Genere la malla en Gmsh y guarde el resultado como .msh.",
  textNotInLink:
    "El texto tiene un error, así que este enlace contiene el problema como era antes. Corrija el texto o expórtelo como TOML.",
  textNotInFile: "El texto tiene un error. TOML lo guarda tal cual; HTML guarda el problema como era antes.",
  goToMistake: "Ir al error",
  earlierNumbers: "Estos números son de un problema anterior.",
};
