// The figure and its controls.

import { counted } from "./counts.js";

export const en = {
  views: {
    curve: "Curve",
    surface: "Surface",
    map: "Map",
    error: "Error",
    mesh: "Mesh",
    iterations: "Iterations",
    study: "Study",
    inside: "Inside",
  },
  viewList: "Views",
  layers: { contours: "Contours", mesh: "Cells", frames: "Frames" },
  zoomIn: "Zoom in",
  zoomOut: "Zoom out",
  resetView: "Reset the view",
  /** @type {(view: string, min: string, max: string) => string} */
  figure: (view, min, max) => `${view} view. u runs from ${min} to ${max}. Arrow keys move it; plus and minus zoom.`,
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
    error: "Error",
    mesh: "Malla",
    iterations: "Iteraciones",
    study: "Estudio",
    inside: "Por dentro",
  },
  viewList: "Vistas",
  layers: { contours: "Isolíneas", mesh: "Celdas", frames: "Instantes" },
  zoomIn: "Acercar",
  zoomOut: "Alejar",
  resetView: "Restablecer la vista",
  figure: (view, min, max) =>
    `Vista: ${view}. u va de ${min} a ${max}. Las flechas la mueven; más y menos la acercan y la alejan.`,
  play: "Reproducir",
  pause: "Pausar",
  scrub: "Tiempo mostrado",
  scrubSteps: "Aproximación mostrada",
  series: { sweep: (number) => `Barrido ${number}`, refinement: (number) => `Malla ${number}` },
  final: "Solución final",
  notFinal: (step, cells) => `${step}${cells ? `, ${counted(cells, "celda", "celdas")}` : ""}: no es la solución final`,
};
