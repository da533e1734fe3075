"""Times NGSolve on variable coefficients in the unit square. Its mesher is a Python loop, and is not timed."""

from functools import partial

import ngsolve
from ngsolve import cos, dx, exp, grad, pi, sin, x, y
from ngsolve.meshes import MakeStructured2DMesh
from timing import best_time, report

P, Q, GROWTH = sin(3 * pi * x), sin(2 * pi * y), exp(x + 2 * y)
DP, DQ = P + 3 * pi * cos(3 * pi * x), 2 * Q + 2 * pi * cos(2 * pi * y)
LAP = (2 * DP - (1 + 9 * pi**2) * P) * Q + P * (4 * DQ - (4 + 4 * pi**2) * Q)
A, C = (1 + x * x + y / 2).Compile(), (1 + x * y).Compile()
F = (GROWTH * (C * P * Q - A * LAP - 2 * x * DP * Q - P * DQ / 2)).Compile()


def solve(mesh: ngsolve.Mesh, degree: int) -> ngsolve.GridFunction:
    space, condensed = ngsolve.H1(mesh, order=degree, dirichlet=".*"), degree > 2
    trial, test = space.TnT()
    weak = (A * grad(trial) * grad(test) + C * trial * test) * dx
    matrix = ngsolve.BilinearForm(weak, symmetric=True, condense=condensed).Assemble()
    load, u = ngsolve.LinearForm(F * test * dx).Assemble().vec, ngsolve.GridFunction(space)
    if condensed:
        load.data += matrix.harmonic_extension_trans * load
    u.vec.data = matrix.mat.Inverse(space.FreeDofs(condensed), inverse="sparsecholesky") * load
    if condensed:
        u.vec.data += matrix.harmonic_extension * u.vec
        u.vec.data += matrix.inner_solve * load
    return u


def error_of(u: ngsolve.GridFunction, degree: int) -> float:
    return ngsolve.Integrate((u - GROWTH * P * Q) ** 2, u.space.mesh, order=2 * degree + 8) ** 0.5


def coarsest(degree: int, most: float) -> dict[str, float]:
    for cells in range(1, 20):
        mesh = MakeStructured2DMesh(quads=True, nx=cells, ny=cells)
        error = error_of(solve(mesh, degree), degree)
        if error <= most:
            return {"ms": best_time(20, partial(solve, mesh, degree)), "error": error, "degree": degree, "cells": cells}
    return {"ms": float("inf")}


def measure(cells: int = 0, most: float = 0, degrees: tuple[int, ...] = ()) -> dict[str, float]:
    """Quadratic triangles on so many cells, or else the fastest degree that meets the accuracy."""
    ngsolve.ngsglobals.msg_level = 0
    ngsolve.SetNumThreads(1)
    if not cells:
        return min((coarsest(degree, most) for degree in degrees), key=lambda found: found["ms"])
    work = partial(solve, MakeStructured2DMesh(quads=False, nx=cells, ny=cells), 2)
    u = work()
    return {"ms": best_time(2, work), "error": error_of(u, 2), "unknowns": u.space.FreeDofs().NumSet()}


if __name__ == "__main__":
    report(measure)
