"""Times NGSolve on u_t = div((1 + u²) grad u) + 20, by backward Euler and Newton's method with UMFPACK."""

from functools import partial

import ngsolve
from ngsolve import dx, grad
from ngsolve.meshes import MakeStructured2DMesh
from timing import best_time, report


def march(mesh: ngsolve.Mesh, steps: int, step: float) -> float:
    space = ngsolve.H1(mesh, order=2, dirichlet=".*")
    trial, test = space.TnT()
    u, before = ngsolve.GridFunction(space), ngsolve.GridFunction(space)
    form = ngsolve.BilinearForm(space)
    form += (((trial - before) / step - 20) * test + (1 + trial * trial) * grad(trial) * grad(test)).Compile() * dx
    residual, update = u.vec.CreateVector(), u.vec.CreateVector()
    factors = None
    for _ in range(steps):
        before.vec.data, size = u.vec, 1.0
        while size > 1e-10:
            form.Apply(u.vec, residual)
            form.AssembleLinearization(u.vec)
            # The symbolic analysis is kept.
            if factors is None:
                factors = form.mat.Inverse(space.FreeDofs(), inverse="umfpack")
            else:
                factors.Update()
            update.data = factors * residual
            u.vec.data -= update
            size = abs(update.FV().NumPy()).max()
    return u(mesh(0.5, 0.5))


def measure(cells: int, steps: int, step: float) -> dict[str, float]:
    ngsolve.ngsglobals.msg_level = 0
    ngsolve.SetNumThreads(1)
    work = partial(march, MakeStructured2DMesh(quads=False, nx=cells, ny=cells), steps, step)
    return {"centre": work(), "ms": best_time(2, work)}


if __name__ == "__main__":
    report(measure)
