"""Times SciPy's solve_bvp on an interior shock, at the loosest tolerance that meets the accuracy."""

from functools import partial

import numpy as np
from scipy.integrate import solve_bvp
from scipy.special import erf
from timing import best_time, report

EPS = 1e-3


def rates(x: np.ndarray, state: np.ndarray) -> np.ndarray:
    source = EPS * np.pi**2 * np.cos(np.pi * x) + np.pi * x * np.sin(np.pi * x)
    return np.array([state[1], (-x * state[1] - source) / EPS])


def misses(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    return np.array([left[0] + 2, right[0]])


def measure(most: float) -> dict[str, float]:
    x, width = np.linspace(-1, 1, 4001), np.sqrt(2 * EPS)
    exact = np.cos(np.pi * x) + erf(x / width) / erf(1 / width)
    for tolerance in np.logspace(-3, -9, 13):
        solve = partial(solve_bvp, rates, misses, np.linspace(-1, 1, 9), np.zeros((2, 9)), tol=tolerance, max_nodes=10**6)
        solution = solve()
        error = np.abs(solution.sol(x)[0] - exact).max()
        if error <= most:
            return {"ms": best_time(20, solve), "error": error, "unknowns": solution.y.size}
    raise ArithmeticError("no tolerance was enough")


if __name__ == "__main__":
    report(measure)
