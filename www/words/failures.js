// What goes wrong outside the solver: loading, files, and calls to the library.

export const en = {
  stopped: "The solve was stopped.",
  crashed:
    "The solver stopped unexpectedly, perhaps for lack of memory. Nothing was lost: try fewer cells or a lower degree.",
  outOfMemory: "This needs more memory than the browser grants. Use fewer cells or a lower degree.",
  noWorker: "This page does not let Malla start its solver. Its security policy must allow “worker-src blob:”.",
  /** @param {string} cause */
  noModule: (cause) => `Malla could not load its WebAssembly module, which this page or browser may forbid. (${cause})`,
  noProblem: "This element holds no problem. Give it a link, a src, or a script of type application/toml.",
  /** @param {string} address */
  noFile: (address) => `The problem at ${address} could not be fetched. Check its address.`,
  /** @param {string} name */
  fileTooLarge: (name) => `${name} is too large to be carried in a problem, which may hold 1 MB.`,
  /** @param {string} name */
  fileUnreadable: (name) => `${name} could not be read. Choose a text file.`,
  /** @param {string} name */
  reading: (name) => `Reading ${name}…`,
  /** @param {string} name */
  meshUnreadable: (name) => `${name} could not be read. Choose it again.`,
  /** @param {string} name */
  meshTooLarge: (name) => `${name} is over 100 MB. Use a coarser mesh.`,
  notReady: "Malla is not loaded yet. Call “await init()” first.",
  notAProblem: "A problem is an object of plain data, or TOML or JSON text.",
  notALink: "A link is text, such as “#example=plasma”.",
  /** @param {string} name */
  notAFile: (name) => `The file ${name} must be given as text or as bytes.`,
  /** @param {number} dimension */
  notPoints: (dimension) => `Give a list of points, each as ${dimension === 1 ? "[x]" : "[x, y]"}.`,
  /** @param {string} list */
  noSuchField: (list) => `This solution has no field of that name. It has ${list}. Add others to output.fields.`,
  /** @type {(first: string, second: string) => string} */
  isVector: (first, second) => `This field is a vector. Ask for one of its components, ${first} or ${second}.`,
};

/** @type {typeof en} */
export const es = {
  stopped: "Se detuvo el cálculo.",
  crashed:
    "El cálculo se interrumpió inesperadamente, quizá por falta de memoria. No se perdió nada: pruebe con menos celdas o un grado menor.",
  outOfMemory: "Esto necesita más memoria de la que concede el navegador. Use menos celdas o un grado menor.",
  noWorker:
    "Esta página no permite que Malla inicie el cálculo. Su política de seguridad debe admitir «worker-src blob:».",
  noModule: (cause) =>
    `Malla no pudo cargar su módulo de WebAssembly; quizá esta página o el navegador lo prohíben. (${cause})`,
  noProblem:
    "Este elemento no contiene ningún problema. Dele un atributo link o src, o un script de tipo application/toml.",
  noFile: (address) => `No se pudo obtener el problema de ${address}. Revise la dirección.`,
  fileTooLarge: (name) => `${name} es demasiado grande para ir dentro de un problema, que admite hasta 1 MB.`,
  fileUnreadable: (name) => `No se pudo leer ${name}. Elija un archivo de texto.`,
  reading: (name) => `Leyendo ${name}…`,
  meshUnreadable: (name) => `No se pudo leer ${name}. Elíjalo de nuevo.`,
  meshTooLarge: (name) => `${name} pasa de 100 MB. Use una malla más gruesa.`,
  notReady: "Malla aún no se ha cargado. Llame primero a «await init()».",
  notAProblem: "Un problema es un objeto de datos simples, o un texto en TOML o JSON.",
  notALink: "Un enlace es un texto, como «#example=plasma».",
  notAFile: (name) => `El archivo ${name} debe darse como texto o como bytes.`,
  notPoints: (dimension) => `Dé una lista de puntos, cada uno como ${dimension === 1 ? "[x]" : "[x, y]"}.`,
  noSuchField: (list) => `Esta solución no tiene un campo con ese nombre. Tiene ${list}. Añada otros en output.fields.`,
  isVector: (first, second) => `Este campo es un vector. Pida una de sus componentes, ${first} o ${second}.`,
};
