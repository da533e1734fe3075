// The header, the gallery, Share and Export.

import { counted } from "./counts.js";

export const en = {
  examples: "Examples",
  undo: "Undo",
  redo: "Redo",
  share: "Share",
  link: "Link to this problem",
  copied: "Copied. The link holds the whole problem, and no server sees it.",
  copyByHand: "Copy this link. It holds the whole problem, and no server sees it.",
  /** @param {number} length */
  longLink: (length) =>
    `It has ${counted(length, "character", "characters")}; some mail and chat programs cut at 2,000.`,
  groups: {
    basics: "Basics",
    heat: "Heat transfer",
    waves: "Waves and transport",
    modes: "Eigenvalues and modes",
    classroom: "Differences, stability and matrices",
    nonlinear: "Nonlinear",
    shapes: "Shapes",
    solids: "Solids, beams and plates",
    flows: "Flows",
    systems: "Patterns and other systems",
    collocation: "Collocation",
    optimal: "Optimal functions",
    rudomin: "Square-root walls (Rudomin, 1984)",
  },
  /** @param {string} name */
  notInLink: (name) =>
    `The link cannot carry ${name}, which is too large. Send the file with it, and drop it on the page again after a reload.`,
  copyLink: "Copy",
  tooLargeForLink: "This problem is over 1 MB, which no link holds. Remove a file from it.",
  unreachable: {
    network:
      "Others cannot open this link or these snippets: they point at a server on your own computer or network. Put dist/ on a web site and give its address here.",
    disk: "Others cannot open this link or these snippets: they point at a file on this computer. Put Malla on a web site and give its address here.",
  },
  home: "Public address of Malla",
  fileInstead: "Send a file instead: save as one HTML file",
  forNotes: "For course notes",
  snippetFor: "Paste into",
  hosts: {
    html: "HTML",
    iframe: "HTML, as an iframe",
    quarto: "Quarto",
    myst: "MyST Markdown",
    rst: "Sphinx (reST)",
    jupyter: "Jupyter",
  },
  shows: "Show",
  uis: { figure: "Figure alone", sliders: "Figure and sliders", full: "Whole playground" },
  snippet: "Snippet",
  copySnippet: "Copy the snippet",
  snippetCopied: "Ready to paste.",
  snippetByHand: "The clipboard is blocked. Copy the selected text.",
  /** @param {string} title */
  caption: (title) => `${title} (open in Malla)`,
  forSlide: "For a slide",
  qr: "QR code of the link",
  aboutQr: "It opens this problem on a phone, with this view.",
  denseQr: "This code is dense, so let it fill the slide. Shorter notes give a simpler one.",
  tooLongForQr:
    "This link is too long for a QR code, which holds about 2,900 characters. Publish the problem as one HTML file, and show that address.",
  /** @param {string} format */
  saveQr: (format) => `Save the code as ${format}`,

  export: "Export",
  formats: {
    png: ["Figure as PNG", "On white, dense enough for print"],
    svg: ["Figure as SVG", "For print, with lines and text that can be edited"],
    csv: ["Values as CSV", "For a spreadsheet or a script"],
    vtu: ["Mesh and solution as VTU", "For ParaView and meshio"],
    py: ["Script for scikit-fem", "Python that gets these finite element numbers"],
    toml: ["Problem as TOML", "Text that can be opened here again"],
    html: ["One HTML file", "The playground with this problem; works offline"],
  },
  needsSolution: "The figure and the values can be exported once the problem is solved.",
  /** @param {string} name */
  textInstead: (name) => `This page may block downloads. If ${name} was not saved, copy its text from here.`,
  /** @param {string} name */
  pictureInstead: (name) =>
    `This page may block downloads. If ${name} was not saved, copy this picture with its context menu.`,
  /** @param {string} name */
  tooLargeToShow: (name) =>
    `This page may block downloads. If ${name} was not saved, open the playground in a tab of its own and export it there.`,
  noCarrier: "The file could not be made: malla-wasm.js did not load. It must lie beside embed.js.",
  openFile: "Open a problem file",
  /** @param {string} name */
  notProblemFile: (name) => `${name} is too large to be a problem. Choose a TOML or JSON file of up to 1 MB.`,
};

/** @type {typeof en} */
export const es = {
  examples: "Ejemplos",
  undo: "Deshacer",
  redo: "Rehacer",
  share: "Compartir",
  link: "Enlace a este problema",
  copied: "Copiado. El enlace contiene todo el problema y ningún servidor lo ve.",
  copyByHand: "Copie este enlace. Contiene todo el problema y ningún servidor lo ve.",
  longLink: (length) =>
    `Tiene ${counted(length, "carácter", "caracteres")}; algunos programas de correo y de mensajería cortan a los 2,000.`,
  groups: {
    basics: "Básicos",
    heat: "Transferencia de calor",
    waves: "Ondas y transporte",
    modes: "Valores propios y modos",
    classroom: "Diferencias, estabilidad y matrices",
    nonlinear: "No lineales",
    shapes: "Formas",
    solids: "Sólidos, vigas y placas",
    flows: "Flujos",
    systems: "Patrones y otros sistemas",
    collocation: "Colocación",
    optimal: "Funciones óptimas",
    rudomin: "Paredes de raíz cuadrada (Rudomin, 1984)",
  },
  notInLink: (name) =>
    `El enlace no puede llevar ${name}, que es demasiado grande. Envíe el archivo junto con el enlace, y arrástrelo de nuevo a la página si la recarga.`,
  copyLink: "Copiar",
  tooLargeForLink: "Este problema pasa de 1 MB y no cabe en un enlace. Quítele algún archivo.",
  unreachable: {
    network:
      "Otras personas no podrán abrir este enlace ni estos fragmentos: apuntan a un servidor de su propio equipo o de su red. Publique dist/ en un sitio web y escriba aquí su dirección.",
    disk: "Otras personas no podrán abrir este enlace ni estos fragmentos: apuntan a un archivo de este equipo. Publique Malla en un sitio web y escriba aquí su dirección.",
  },
  home: "Dirección pública de Malla",
  fileInstead: "O envíe un archivo: guardar como un solo HTML",
  forNotes: "Para los apuntes",
  snippetFor: "Pegar en",
  hosts: {
    html: "HTML",
    iframe: "HTML, como iframe",
    quarto: "Quarto",
    myst: "Markdown de MyST",
    rst: "Sphinx (reST)",
    jupyter: "Jupyter",
  },
  shows: "Mostrar",
  uis: { figure: "Solo la figura", sliders: "Figura y deslizadores", full: "Editor completo" },
  snippet: "Fragmento de código",
  copySnippet: "Copiar el fragmento",
  snippetCopied: "Listo para pegar.",
  snippetByHand: "El portapapeles está bloqueado. Copie el texto seleccionado.",
  caption: (title) => `${title} (abrir en Malla)`,
  forSlide: "Para una diapositiva",
  qr: "Código QR del enlace",
  aboutQr: "Abre este problema en un teléfono, con esta misma vista.",
  denseQr: "Este código es denso: haga que ocupe toda la diapositiva. Con notas más breves sale uno más sencillo.",
  tooLongForQr:
    "Este enlace es demasiado largo para un código QR, que admite unos 2,900 caracteres. Publique el problema como un solo archivo HTML y muestre esa dirección.",
  saveQr: (format) => `Guardar el código como ${format}`,

  export: "Exportar",
  formats: {
    png: ["Figura en PNG", "Sobre blanco, con resolución para imprimir"],
    svg: ["Figura en SVG", "Para imprimir, con líneas y texto editables"],
    csv: ["Valores en CSV", "Para una hoja de cálculo o un programa"],
    vtu: ["Malla y solución en VTU", "Para ParaView y meshio"],
    py: ["Programa para scikit-fem", "Python que obtiene estos números por elementos finitos"],
    toml: ["Problema en TOML", "Texto que se puede volver a abrir aquí"],
    html: ["Un solo archivo HTML", "El editor con este problema; funciona sin conexión"],
  },
  needsSolution: "La figura y los valores se podrán exportar cuando el problema esté resuelto.",
  textInstead: (name) => `Quizá esta página bloquee las descargas. Si no se guardó ${name}, copie su texto de aquí.`,
  pictureInstead: (name) =>
    `Quizá esta página bloquee las descargas. Si no se guardó ${name}, copie esta imagen con el menú contextual.`,
  tooLargeToShow: (name) =>
    `Quizá esta página bloquee las descargas. Si no se guardó ${name}, abra el editor en otra pestaña y expórtelo desde allí.`,
  noCarrier: "No se pudo crear el archivo: malla-wasm.js no se cargó. Debe estar junto a embed.js.",
  openFile: "Abrir un archivo de problema",
  notProblemFile: (name) =>
    `${name} es demasiado grande para ser un problema. Elija un archivo TOML o JSON de hasta 1 MB.`,
};
