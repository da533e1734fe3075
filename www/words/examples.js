// What the form calls the sliders of the gallery's examples. Their documents keep the English names.

export const en = {
  /** @type {Record<string, string>} */
  exampleNames: {},
};

/** @type {typeof en} */
export const es = {
  exampleNames: {
    angle: "ángulo",
    cells: "celdas",
    charge: "carga",
    contrast: "contraste",
    degree: "grado",
    digits: "cifras",
    gap: "separación",
    growth: "crecimiento",
    heating: "calentamiento",
    jump: "salto",
    minus: "negativa",
    place: "posición",
    plus: "positiva",
    rate: "tasa",
    ratio: "razón",
    shared: "traslape",
    sleeve: "forro",
    slits: "rendijas",
    smoke: "humo",
    speed: "velocidad",
    spot: "foco",
    step: "escalón",
    stimulus: "estímulo",
    suction: "succión",
    width: "ancho",
    wind: "viento",
  },
};
