// The problems of the workloads. None has `exact`, since the peers do not time error norms either.

const SQUARE = { x: [0, 1], y: [0, 1] };
const HELD = { all: { value: 0 } };

/** An interior shock: problem 6 of Cash and Mazzia's test set. @param {object} method */
export const shock = (method) => ({
  parameters: { eps: 1e-3 },
  domain: { x: [-1, 1] },
  equation: { a: "eps", b: "-x", c: 1, f: "eps pi^2 cos(pi x) + pi x sin(pi x)" },
  boundary: { left: { value: -2 }, right: { value: 0 } },
  method,
});

/** @param {object} method */
export const smooth = (method) => ({
  definitions: {
    p: "sin(3 pi x)",
    q: "sin(2 pi y)",
    dp: "p + 3 pi cos(3 pi x)",
    dq: "2 q + 2 pi cos(2 pi y)",
    lap: "(2 dp - (1 + 9 pi^2) p) q + p (4 dq - (4 + 4 pi^2) q)",
    a: "1 + x^2 + y/2",
    c: "1 + x y",
  },
  domain: SQUARE,
  equation: { a: "a", c: "c", f: "exp(x + 2y) (c p q - a lap - 2 x dp q - p dq/2)" },
  boundary: HELD,
  method,
});

/** @param {number} steps */
export const heating = (steps) => ({
  domain: SQUARE,
  equation: { a: "1 + u^2", f: 20 },
  boundary: HELD,
  time: { end: 0.2, step: 0.2 / steps, theta: 1, initial: 0 },
  method: { name: "fem", degree: 2, cells: 32 },
  output: { points: [[0.5, 0.5]] },
});

/** The same problem with its exact solution, for a check that is not timed. @type {(problem: { equation: object }, exact: string) => object} */
export const checked = (problem, exact) => ({ ...problem, equation: { ...problem.equation, exact } });

export const SHOCK = "cos(pi x) + erf(x/sqrt(2 eps))/erf(1/sqrt(2 eps))";
export const SMOOTH = "exp(x + 2y) p q";
