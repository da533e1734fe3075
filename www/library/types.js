/**
 * @typedef {Record<string, any>} Problem A problem document, with the same keys as its TOML.
 *
 * @typedef {object} Errors Against the exact solution.
 * @property {number} l2
 * @property {number} h1 The seminorm.
 * @property {number} max
 * @property {number} relative `l2` over the L2 norm of the exact solution.
 * @property {number} nodal The largest at the corners of cells.
 * @property {number} [max21] On an even grid of `output.samples` points a side.
 * @property {number} [rms21]
 *
 * @typedef {object} Measures Of the first unknown at one time.
 * @property {number} [time]
 * @property {number[]} points u at `output.points`.
 * @property {number} min
 * @property {number} max
 * @property {number} integral
 * @property {number} energy The integral of (a grad u).grad u.
 * @property {Errors} [errors]
 * @property {Record<string, number>} [values] Each of `output.values`.
 * @property {Record<string, number>} [estimates] The absolute error of each, and under `time` that of an event's time.
 *
 * @typedef {Pick<Measures, "points" | "min" | "max" | "integral" | "errors">} FieldMeasures
 * @typedef {{ axes: string[], unknowns: string[], vectors?: string[], system?: boolean, polar: boolean, transient: boolean, time: string, eigenvalue?: string }} Variables
 * @typedef {{ variables: Variables, derived: [string, Uint8Array][], modes: Float64Array[][] }} Companions What a solution holds besides its first unknown.
 *
 * @typedef {{ time?: number, update: number, residual: number, damping: number }} Iteration
 * @typedef {{ code: string, message: string, field?: string }} Warning
 * @typedef {{ min?: number, max?: number, step?: number, scale: "linear" | "log" }} Slider
 * @typedef {Slider & { name: string, value: number }} Parameter
 *
 * @typedef {object} Stability
 * @property {number} courant The speed times the step over h.
 * @property {number} diffusion The diffusivity times the step over h².
 * @property {number} [step] The longest stable one, if the scheme has a limit. It is 0 if none is stable.
 * @property {boolean} unstable Whether the step is past that, by enough to show.
 *
 * @typedef {object} Course How the solve went.
 * @property {{ name: string, degree: number } & Record<string, any>} method The settings that were really used.
 * @property {number} unknowns
 * @property {Record<string, FieldMeasures>} fields Of each unknown and each of `output.fields`, by component.
 * @property {[number, number][]} [drawn] Of an infinite domain, the part that norms and integrals are over.
 * @property {Measures[]} times At each of `output.times`.
 * @property {number[]} [eigenvalues] Their real parts in rising order, each as often as it occurs.
 * @property {number[]} [imaginary] Their other parts, if any is not 0.
 * @property {number} [mode] The place among them of the mode that `solution` and the other numbers describe.
 * @property {number} [estimate] Of the relative L2 error, or of the worst eigenvalue's, where one was made.
 * @property {number} iterations
 * @property {number} steps
 * @property {number} factorisations
 * @property {number} [linear_iterations] Those of the solver `cg`.
 * @property {Stability} [stability] It is there if the step is fixed.
 * @property {Iteration[]} history Of the first nonlinear iterations.
 * @property {Parameter[]} parameters
 * @property {Warning[]} warnings
 *
 * @typedef {Measures & Course} Report
 * @typedef {import("./solution.js").Solution} Solution
 * @typedef {Report & { readonly solution: Solution, readonly modes: Solution[] }} Result There is a mode for each eigenvalue.
 *
 * @typedef {object} Mesh
 * @property {number} degree
 * @property {number[][]} vertices
 * @property {number[][]} nodes
 * @property {{ shape: "interval" | "triangle" | "quad", vertices: number[], nodes: number[] }[]} cells Each with the
 *   indices of its vertices, anticlockwise, and of its nodes: corners first, then along each edge, then inside.
 *
 * @typedef {{ error: number, order: number | null, spoilt: "rounding" | "reference" | "space" | "time" | null }} Measured
 * @typedef {{ code: string, message: string, field: string | null }} Remark
 *
 * @typedef {object} StudyRow One solve. What does not apply to its study is null.
 * @property {number[]} cells Along each axis of a grid, or else in all.
 * @property {number | null} h
 * @property {number | null} degree
 * @property {number | null} step
 * @property {number | null} unknowns
 * @property {number | null} seconds
 * @property {number} [condition] That of the matrix, if `study.show` is "condition" or "iterations".
 * @property {number} [cg] Then also the iterations of conjugate gradients.
 * @property {number} [preconditioned_cg]
 * @property {Record<string, Measured>} errors By the name of the norm.
 * @property {Record<string, Record<string, Measured>>} [fields] If there are several unknowns, those of each by its name.
 * @property {number | null} parameter
 * @property {number | null} value The output of a sweep.
 * @property {number | null} branch
 * @property {boolean} fold
 * @property {boolean} [stable] On a nonlinear branch, whether small changes of the solution die away.
 * @property {Remark[]} warnings
 * @property {Remark | null} failure
 *
 * @typedef {object} Study
 * @property {"refine" | "compare" | "sweep"} kind
 * @property {"mesh" | "degree" | "step" | null} vary
 * @property {string | null} parameter
 * @property {string | null} output
 * @property {string[]} [eigenvalues] The names by which the eigenvalues are values, from `lambda_1` on.
 * @property {number[]} at
 * @property {{ norms: string[], against: string, show: string, level: number }} shown
 * @property {{ label: string, entry: Record<string, any>, method: Record<string, any>, rows: StudyRow[] }[]} series
 * @property {{ label: string, error: number } | null} reference What stood in for the exact solution.
 * @property {string[]} notes
 * @property {number} planned
 * @property {boolean} partial Whether it has yet to finish.
 *
 * @typedef {{ keys: string[], head: string[], rows: string[][], notes: string[] }} StudyTable Rounded for reading.
 * @typedef {Study & { table: StudyTable, csv: string, latex: string }} StudyResult
 *
 * @typedef {object} Fault
 * @property {"input" | "unsupported" | "limit" | "no-solution" | "no-convergence" | "internal" | "stopped"} code
 * @property {string} message
 * @property {string} [field]
 * @property {{ start: number, end: number }} [span]
 * @property {string} [unknownName]
 * @property {number} [time]
 */

export {};
