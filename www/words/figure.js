// The figure and its controls.

import { counted } from "./counts.js";

export const en = {
  views: {
    curve: "Curve",
    surface: "Surface",
    map: "Map",
    profile: "Profile",
    times: "Times",
    history: "History",
    spectrum: "Spectrum",
    modes: "Modes",
    error: "Error",
    mesh: "Mesh",
    iterations: "Iterations",
    study: "Study",
    inside: "Inside",
  },
  viewList: "Views",
  layers: {
    contours: "Contours",
    mesh: "Cells",
    frames: "Frames",
    arrows: "Arrows",
    streamlines: "Streamlines",
    deformed: "Deformed",
    characteristics: "Characteristics",
    indicators: "Error indicators",
  },
  drawn: { field: "Field", vector: "Vector", values: "Values shown", all: "All" },
  lineHelp: "Drag on the map to draw the line.",
  handles: { from: "End A of the line", to: "End B of the line", middle: "Middle of the line" },
  handleHelp: "Drag it, or use the arrow keys; with Shift, ten times as far.",
  inflow: "flux in",
  zoomIn: "Zoom in",
  zoomOut: "Zoom out",
  resetView: "Reset the view",
  /** @type {(view: string, about: string) => string} */
  figure: (view, about) => `${view} view. ${about} Arrow keys move it; plus and minus zoom.`,
  /** @param {string} name */
  showsField: (name) => `It shows ${name}.`,
  /** @param {string} axis */
  goesOn: (axis) => `The domain goes on along ${axis}, beyond what is drawn.`,
  /** @type {(name: string, min: string, lowest: string, max: string, highest: string) => string} */
  extremesOf: (name, min, lowest, max, highest) =>
    `${name} is least, ${min}, near ${lowest}, and greatest, ${max}, near ${highest}.`,
  play: "Play",
  pause: "Pause",
  scrub: "Time shown",
  scrubSteps: "Approximation shown",
  series: {
    /** @param {number} number */
    sweep: (number) => `Sweep ${number}`,
    /** @param {number} number */
    refinement: (number) => `Mesh ${number}`,
  },
  final: "Final solution",
  /** @type {(step: string, cells: number) => string} */
  notFinal: (step, cells) => `${step}${cells ? `, ${counted(cells, "cell", "cells")}` : ""}: not the final solution`,
};

/** @type {typeof en} */
export const es = {
  views: {
    curve: "Curva",
    surface: "Superficie",
    map: "Mapa",
    profile: "Perfil",
    times: "Tiempos",
    history: "Historia",
    spectrum: "Espectro",
    modes: "Modos",
    error: "Error",
    mesh: "Malla",
    iterations: "Iteraciones",
    study: "Estudio",
    inside: "Por dentro",
  },
  viewList: "Vistas",
  layers: {
    contours: "Isolíneas",
    mesh: "Celdas",
    frames: "Instantes",
    arrows: "Flechas",
    streamlines: "Líneas de corriente",
    deformed: "Deformada",
    characteristics: "Características",
    indicators: "Indicadores de error",
  },
  drawn: { field: "Campo", vector: "Vector", values: "Valores mostrados", all: "Todas" },
  lineHelp: "Arrastre sobre el mapa para trazar la recta.",
  handles: { from: "Extremo A de la recta", to: "Extremo B de la recta", middle: "Centro de la recta" },
  handleHelp: "Arrástrelo o use las flechas; con Mayús, diez veces más lejos.",
  inflow: "flujo entrante",
  zoomIn: "Acercar",
  zoomOut: "Alejar",
  resetView: "Restablecer la vista",
  figure: (view, about) => `Vista: ${view}. ${about} Las flechas la mueven; más y menos la acercan y la alejan.`,
  showsField: (name) => `Muestra ${name}.`,
  goesOn: (axis) => `El dominio continúa a lo largo de ${axis}, más allá de lo dibujado.`,
  extremesOf: (name, min, lowest, max, highest) =>
    `${name} alcanza su mínimo, ${min}, cerca de ${lowest}, y su máximo, ${max}, cerca de ${highest}.`,
  play: "Reproducir",
  pause: "Pausar",
  scrub: "Tiempo mostrado",
  scrubSteps: "Aproximación mostrada",
  series: { sweep: (number) => `Barrido ${number}`, refinement: (number) => `Malla ${number}` },
  final: "Solución final",
  notFinal: (step, cells) => `${step}${cells ? `, ${counted(cells, "celda", "celdas")}` : ""}: no es la solución final`,
};
