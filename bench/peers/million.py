"""Times NGSolve on -Δu = 1 in the unit square, with linear triangles and its own sparse Cholesky."""

import json
import sys
import time

import ngsolve
import numpy as np
from netgen import meshing


def square(cells: int) -> ngsolve.Mesh:
    ticks = np.linspace(0, 1, cells + 1)
    x, y = np.meshgrid(ticks, ticks)
    node = np.arange(x.size, dtype=np.int32).reshape(x.shape)
    sw, se, nw, ne = (part.ravel() for part in (node[:-1, :-1], node[:-1, 1:], node[1:, :-1], node[1:, 1:]))
    rim = np.concatenate([node[0, :-1], node[:-1, -1], node[-1, :0:-1], node[:0:-1, 0]])
    mesh = meshing.Mesh(dim=2)
    mesh.AddPoints(np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)]))
    triangles = np.column_stack([sw, se, nw, se, ne, nw]).reshape(-1, 3)
    mesh.AddElements(dim=2, index=mesh.AddRegion("square", dim=2), data=triangles, base=0)
    mesh.AddElements(dim=1, index=mesh.AddRegion("rim", dim=1), data=np.column_stack([rim, np.roll(rim, -1)]), base=0)
    return ngsolve.Mesh(mesh)


def peak_bytes() -> int:
    """Of the whole process. Windows does not tell."""
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def measure(cells: int) -> dict[str, float]:
    ngsolve.ngsglobals.msg_level = 0
    ngsolve.SetNumThreads(1)
    mesh = square(cells)

    start = time.perf_counter()
    space = ngsolve.H1(mesh, order=1, dirichlet="rim")
    trial, test = space.TnT()
    stiffness = ngsolve.BilinearForm(ngsolve.grad(trial) * ngsolve.grad(test) * ngsolve.dx, symmetric=True).Assemble()
    load = ngsolve.LinearForm(test * ngsolve.dx).Assemble()
    u = ngsolve.GridFunction(space)
    u.vec.data = stiffness.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
    seconds = time.perf_counter() - start

    centre = u.vec[(cells + 1) ** 2 // 2]
    return {"ms": 1000 * seconds, "bytes": peak_bytes(), "unknowns": space.FreeDofs().NumSet(), "centre": centre}


if __name__ == "__main__":
    print(json.dumps(measure(**json.loads(sys.argv[1]))))
