// Every sentence of the page itself. The solver's messages and the figures' legends come from Rust.

const grouped = new Intl.NumberFormat("en");

/** @type {(count: number, one: string, many: string) => string} */
const counted = (count, one, many) => `${grouped.format(count)} ${count === 1 ? one : many}`;

export const words = {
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
  /** @type {Record<string, string>} */
  groups: {
    basics: "Basics",
    nonlinear: "Nonlinear",
    shapes: "Shapes",
    collocation: "Collocation",
    optimal: "Optimal functions",
    rudomin: "Square-root walls (Rudomin, 1984)",
  },

  form: "Problem",
  untitled: "Untitled problem",
  addNotes: "Add a note",
  /** @type {Record<string, string>} */
  sections: {
    equation: "Equation",
    parameters: "Parameters",
    domain: "Domain",
    boundary: "Sides",
    interfaces: "Interfaces",
    time: "Time",
    method: "Method",
    output: "Output",
    text: "As text",
  },
  /**
   * The label of each key and, after it, what it means.
   * @type {Record<string, [string, string?]>}
   */
  keys: {
    title: ["Title"],
    notes: ["Notes"],
    "equation.a": ["a", "diffusion"],
    "equation.b": ["b", "convection"],
    "equation.c": ["c", "reaction"],
    "equation.d": ["d", "capacity"],
    "equation.f": ["f", "source"],
    "equation.exact": ["Exact u", "if known, to show the error"],
    "equation.guess": ["First guess", "found automatically"],
    domain: ["Shape"],
    "domain.symmetry": ["Symmetry"],
    time: ["Evolves"],
    "time.initial": ["Initial u"],
    "time.start": ["Start"],
    "time.end": ["End"],
    "time.scheme": ["Scheme"],
    "time.theta": ["Theta"],
    "time.step": ["Step", "adaptive"],
    "time.tolerance": ["Tolerance"],
    "time.project": ["Project u₀"],
    "time.lumped": ["Lump mass"],
    "method.name": ["Method"],
    "method.degree": ["Degree"],
    "method.cells": ["Cells"],
    "method.size": ["Edge length", "automatic"],
    "method.variant": ["Variant"],
    "method.local": ["Local problems"],
    "method.streamline": ["Streamline term"],
    "method.overlap": ["Overlap"],
    "method.refine": ["Halvings"],
    "method.shape": ["Cell shape"],
    "method.diagonal": ["Diagonal"],
    "method.treatment": ["Treatment"],
    "method.grading": ["Grading"],
    "method.root": ["Root"],
    "method.tolerance": ["Tolerance", "relative error, such as 1e-4"],
    "method.singular": ["Treated sides"],
    "method.grid.x": ["Grid in x", "formula of s, or a file"],
    "method.grid.y": ["Grid in y", "formula of s, or a file"],
    "method.nonlinear": ["Iteration"],
    "method.damping": ["Damping"],
    "method.max_iterations": ["At most"],
    "method.nonlinear_tolerance": ["Last update"],
    "method.solver": ["Solver"],
    "output.points": ["Points"],
    "output.times": ["Times"],
    "output.samples": ["Samples"],
    "view.range": ["Range of u"],
  },
  /**
   * The names of the values that a key can take. One that is missing here is shown as it is written.
   * @type {Record<string, string>}
   */
  choices: {
    none: "None",
    interval: "Interval",
    rectangle: "Rectangle",
    L: "L-shape",
    disk: "Disk",
    ring: "Ring",
    plate: "Plate with a hole",
    polygon: "Polygon",
    circle: "Circle",
    curves: "Curves",
    mesh: "Mesh file",
    cylinder: "Cylinder: x is the radius",
    sphere: "Sphere: x is the radius",
    sdirk2: "SDIRK2",
    theta: "Theta method",
    fem: "Finite elements",
    collocation: "Collocation",
    overlapping: "Overlapping collocation",
    "trefftz-herrera": "Trefftz-Herrera",
    schwarz: "Schwarz",
    optimal: "Optimal functions",
    "hermite-4": "Hermite, four bubbles",
    "hermite-1": "Hermite, one bubble",
    c0: "C⁰, of any degree",
    c1: "C¹, of any degree",
    triangle: "Triangles",
    quad: "Quadrilaterals",
    falling: "Falling",
    rising: "Rising",
    regular: "Regular",
    quarter: "Quarter points",
    "quarter-straight": "Quarter points, straight diagonals",
    slow: "Slowly moving mid-nodes",
    refined: "Refined at the walls",
    special: "Square-root basis",
    mapped: "Mapped",
    graded: "Graded",
    kirchhoff: "Kirchhoff transform",
    newton: "Newton",
    picard: "Picard",
    "band-cholesky": "Banded Cholesky",
    "band-ldlt": "Banded LDLᵀ",
    "band-lu": "Banded LU",
    sparse: "Sparse direct",
    cg: "Conjugate gradients",
    linear: "Linear",
    log: "Logarithmic",
    value: "u =",
    flux: "flux =",
    total_flux: "total flux =",
    slope: "du/dx =",
    flux_jump: "[flux] =",
    total_flux_jump: "[total flux] =",
    slope_jump: "[du/dx] =",
    x: "x =",
    y: "y =",
  },
  /** @type {Record<string, string>} */
  sides: { left: "Left", right: "Right", bottom: "Bottom", top: "Top", all: "Others" },
  /** @type {Record<string, string>} */
  slider: { min: "From", max: "To", step: "Step", scale: "Scale" },
  automatic: "automatic",
  /** @param {string} used */
  byDefault: (used) => `${used} (default)`,
  to: "to",
  noFlux: "no flux",
  asOthers: "as the others",
  where: "where",
  elsewhere: "elsewhere",
  jump: "[u] =",
  line: "Line",
  flux: "flux",
  sameFlux: "no jump in the total flux",
  tensor: "Write a as a 2 by 2 tensor",
  scalar: "Write a as one formula",
  split: "Split this side",
  name: "Name",
  nameTaken: "That name is empty or already in use.",
  remove: "Remove",
  addSlider: "Slider",
  addDefinition: "Named formula",
  addInterface: "Interface",
  addPoint: "Point",
  addTime: "Time",
  chooseFile: "Choose a grid file",
  chooseMesh: "Choose a Gmsh file",
  file: "File",
  corners: "Corners",
  centre: "Centre",
  radius: "Radius",
  addCorner: "Corner",
  addCurve: "Curve",
  addHole: "Hole",
  addRegion: "Region",
  /** @param {number} number */
  corner: (number) => `Corner ${number}`,
  /** @param {number} number */
  curve: (number) => `Curve ${number}`,
  /** @param {number} number */
  holes: (number) => `Hole ${number}`,
  /** @param {number} number */
  regions: (number) => `Region ${number}`,
  /** @param {number} count */
  tooMany: (count) => `There are ${grouped.format(count)}. Edit them under “As text”.`,
  /** @type {(corner: string, x: string, y: string) => string} */
  cornerAt: (corner, x, y) => `${corner} at (${x}, ${y})`,
  cornerHelp: "Drag, or use the arrow keys. Enter adds a corner after it; Delete or a double click removes it.",
  cornerHere: "Add a corner here",
  threeCorners: "A polygon needs three corners at least.",
  /** @param {string} side */
  conditionOn: (side) => `Condition on ${side}`,
  close: "Close",
  /** @param {string} name */
  makeSlider: (name) => `Make ${name} a slider`,
  /** @param {string} name */
  sliderOf: (name) => `Slider of ${name}`,
  /** @param {string} name */
  settingsOf: (name) => `Settings of ${name}`,
  /** @type {(label: string, part: string | number) => string} */
  partOf: (label, part) => `${label}, ${part}`,
  condition: "condition",
  asText: "The problem as TOML",

  /** @type {Record<string, string>} */
  views: { curve: "Curve", surface: "Surface", map: "Map", error: "Error", mesh: "Mesh", iterations: "Iterations" },
  viewList: "Views",
  /** @type {Record<string, string>} */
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
  /** @type {Record<string, (number: number) => string>} */
  series: { sweep: (number) => `Sweep ${number}`, refinement: (number) => `Mesh ${number}` },
  final: "Final solution",
  /** @type {(step: string, cells: number) => string} */
  notFinal: (step, cells) => `${step}${cells ? `, ${counted(cells, "cell", "cells")}` : ""}: not the final solution`,

  solving: "Solving…",
  /** @param {number} count */
  atIteration: (count) => `Solving… iteration ${count}`,
  /** @param {string} time */
  atTime: (time) => `Solving… t = ${time}`,
  stop: "Stop",
  solveAgain: "Solve again",
  mend: "The solution appears here once the marked field is mended.",
  notSolved: "Not solved.",
  lastGood: "Not solved. The figure shows an earlier problem.",
  /** @param {string} field */
  goTo: (field) => `Go to ${field}`,
  /** @param {number} count */
  unknowns: (count) => counted(count, "unknown", "unknowns"),
  /** @param {number} count */
  iterations: (count) => counted(count, "iteration", "iterations"),
  /** @param {number} count */
  steps: (count) => counted(count, "step", "steps"),
  /** @param {string} size */
  errorOf: (size) => `L² error ${size}`,
  /** @type {(method: string, degree: number) => string} */
  ofDegree: (method, degree) => `${method}, degree ${degree}`,
  /** @param {number} count */
  cells: (count) => counted(count, "cell", "cells"),
  byCollocation: "local collocation",
  withStreamline: "streamline term",
  /** @type {(size: string, digits: number) => string} */
  estimateOf: (size, digits) =>
    `estimated relative error ${size} (${digits < 1 ? "no digit is safe" : `about ${counted(digits, "digit", "digits")}`})`,
  numbers: "Numbers",
  solution: "Solution",
  /** @type {(what: string, time: string) => string} */
  at: (what, time) => `${what} at t = ${time}`,
  errors: "Error",
  history: "Iterations",
  /** @type {Record<string, string>} */
  figures: {
    min: "Minimum",
    max: "Maximum",
    integral: "Integral",
    energy: "Energy",
    estimate: "Estimated relative error",
    l2: "L² norm",
    h1: "H¹ seminorm",
    relative: "Relative L²",
    nodal: "At cell corners",
    max21: "Maximum on a grid",
    rms21: "RMS on a grid",
    update: "Update",
    residual: "Residual",
    damping: "Damping",
  },

  stopped: "The solve was stopped.",
  crashed:
    "The solver stopped unexpectedly, perhaps for lack of memory. Nothing was lost: try fewer cells or a lower degree.",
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
  /** @param {string} name */
  notInLink: (name) =>
    `The link cannot carry ${name}, which is too large. Send the file with it, and drop it on the page again after a reload.`,
  notReady: "Malla is not loaded yet. Call “await init()” first.",
  notAProblem: "A problem is an object of plain data, or TOML or JSON text.",
  notALink: "A link is text, such as “#example=plasma”.",
  /** @param {string} name */
  notAFile: (name) => `The file ${name} must be given as text or as bytes.`,
  /** @param {number} dimension */
  notPoints: (dimension) => `Give a list of points, each as ${dimension === 1 ? "[x]" : "[x, y]"}.`,
};
