"""Solves d u_t - div(a grad u) + div(b u) + c u = f with scikit-fem. Written by Malla.

    pip install scikit-fem

The mesh, the element and the time steps are Malla's. On triangles of degree 3 and 4
the nodes and the points of quadrature differ, and with them the last digits.
"""

# Malla fills this in.
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import skfem
from numpy import abs, arccos, arccosh, arcsin, arcsinh, arctan, arctan2, arctanh, cos, cosh, exp, floor, inf, log
from numpy import log10, logaddexp, logical_and, logical_or, maximum, minimum, nan, pi, sign, sin, sinh, sqrt, tan
from numpy import tanh, where
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree
from scipy.special import erf, erfc, expit, iv, jv, kv, yv

# The problem. An inflow is (a grad u - b u).n, and `start` is the initial data or Newton's first guess.

p = SimpleNamespace()
# Malla fills this in.


# The method.


def lagrange(dimension, nodes):
    """The element on intervals, or on the rectangles of a grid, that has these nodes along each axis."""
    n = len(nodes) - 1
    inner = range(1, n)
    shapes = [np.polynomial.Legendre.fit(nodes, values, n) for values in np.eye(n + 1)]
    places = [(0,), (n,), *((i,) for i in inner)]
    if dimension == 2:
        edges = [(i, 0) for i in inner], [(n, j) for j in inner], [(i, n) for i in inner], [(0, j) for j in inner]
        places = sum(edges, [(0, 0), (n, 0), (n, n), (0, n)]) + [(i, j) for j in inner for i in inner]

    class Lagrange(skfem.ElementH1):
        refdom = [skfem.refdom.RefLine, skfem.refdom.RefQuad][dimension - 1]
        nodal_dofs, facet_dofs, interior_dofs = 1, (n - 1) * (dimension - 1), (n - 1) ** dimension
        maxdeg, dofnames, doflocs = n * dimension, ["u"] * len(places), np.array(nodes)[np.array(places)]

        def lbasis(self, X, k):
            def derivative(axis):
                return np.prod([shapes[i].deriv(int(axis == own))(X[own]) for own, i in enumerate(places[k])], axis=0)

            return derivative(None), np.array([derivative(axis) for axis in range(dimension)])

    return Lagrange()


def make_mesh():
    straight = STRAIGHT(np.array(VERTICES, dtype=float).T.copy(), np.array(CELLS).T.copy())
    if not MOVED:
        return straight
    nodes = skfem.Basis(straight, GEOMETRY).doflocs
    before, after = np.hsplit(np.array(MOVED), 2)
    nodes[:, KDTree(nodes.T).query(before)[1]] = after.T

    @dataclass(repr=False)
    class Curved(STRAIGHT):
        elem: type = type(GEOMETRY)
        affine: bool = False
        bndelem = lagrange(1, np.linspace(0, 1, GEOMETRY.facet_dofs + 2)) if GEOMETRY.facet_dofs else None

    return Curved(nodes, straight.t)


def facets(listed):
    index = {frozenset(ends): k for k, ends in enumerate(mesh.facets.T.tolist())}
    return np.array([index[frozenset(ends)] for ends in listed])


def pair(vector):
    return [vector[0], vector[1] if len(vector) > 1 else 0 * vector[0]]


def jet(field):
    return [np.array(field), *pair(field.grad)]


def place(basis, t):
    x, y = pair(np.array(basis.global_coordinates()))
    nx, ny = pair(np.array(basis.normals)) if isinstance(basis, skfem.FacetBasis) else (0, 0)
    region = np.array(REGIONS)[slice(None) if basis.tind is None else basis.tind, None]
    return dict(x=x, y=y, t=t, nx=nx, ny=ny, region=region)


def weak(basis, terms, U, t):
    """The integrals of terms . (v, v_x, v_y), and a function that gives their derivative in U."""
    here, u = place(basis, t), jet(basis.interpolate(U))

    def at(u):
        return np.array([weight(**here) * term + 0 * u[0] for term in terms(u=u[0], u_x=u[1], u_y=u[2], **here)])

    def slope(k):
        h = 1e-6 * (abs(u[k]) + 1e-3 * abs(u[k]).max()) + 1e-6 * (not u[k].any())
        above, below = ([part + step * (k == j) for j, part in enumerate(u)] for step in (h, -h))
        return (at(above) - at(below)) / (2 * h)

    def matrix():
        slopes = [slope(k) for k in range(3)]
        return skfem.BilinearForm(lambda u, v, _: np.einsum("ji...,j...,i...", slopes, jet(u), jet(v))).assemble(basis)

    values = at(u)
    return skfem.LinearForm(lambda v, _: (values * jet(v)).sum(axis=0)).assemble(basis), matrix


def in_cells(**at):
    u, A, B = at["u"], a(**at), b(**at)
    return [c(**at) * u - f(**at), *(A[i][0] * at["u_x"] + A[i][1] * at["u_y"] - B[i] * u for i in (0, 1))]


def in_space(U, t):
    on_sides = [weak(side, lambda g=g, **at: [-g(**at), 0, 0], U, t) for g, side in inflows.items()]
    parts = [weak(basis, in_cells, U, t), *on_sides]
    return sum(part[0] for part in parts), lambda: sum(part[1]() for part in parts)


def nodal(function, t, dofs):
    x, y = pair(basis.doflocs[:, dofs])
    return function(x=x, y=y, t=t, region=0) + 0 * x


def newton(equations, U, t):
    U, held = U.copy(), np.array([], dtype=int)
    for g, dofs in reversed(values.items()):
        U[dofs], held = nodal(g, t, dofs), np.union1d(held, dofs)
    for _ in range(100):
        residual, matrix = equations(U)
        factors = splu(skfem.enforce(matrix(), D=held).tocsc()) if len(held) else splu(matrix().tocsc())

        def correction(residual):
            residual[held] = 0
            return -factors.solve(residual)

        step, part = correction(residual), 1.0
        if abs(step).max() <= 1e-9 * abs(U + step).max():
            return U + step
        while part > 1e-6 and not np.linalg.norm(correction(equations(U + part * step)[0])) < np.linalg.norm(step):
            part /= 2
        U += part * step
    raise SystemExit(f"Newton's method did not converge at t = {t}. Try another start().")


def stage(U, past, t, size, theta=1.0, known=0.0):
    """Solves d (U - past)/size + theta (the terms in space) + known = 0. past is a list of weights and states."""
    past = [(share, np.array(basis.interpolate(state))) for share, state in past]
    # The mean of d between two states steps the stored quantity, the integral of d du.
    points, weights = np.polynomial.legendre.leggauss(16)
    rule = list(zip((points + 1) / 2, weights / 2, strict=True))

    def in_time(u, t, **at):
        def capacity(before):
            if STORED:
                return sum(w * d(u=before + s * (u - before), t=t - (1 - theta) * size, **at) for s, w in rule)
            return d(u=theta * u + (1 - theta) * before, t=t - (1 - theta) * size, **at)

        return [sum(share * capacity(before) * (u - before) for share, before in past) / size, 0, 0]

    def equations(U):
        rate, space = weak(basis, in_time, U, t), in_space(U, t)
        return rate[0] + theta * space[0] + known, lambda: rate[1]() + theta * space[1]()

    return newton(equations, U, t)


def sdirk(U, t, size):
    """A step of a stiffly accurate SDIRK scheme. The inverse of its tableau gives the stages' rates from their values."""
    A = np.array([row + [0] * (len(TABLEAU) - len(row)) for row in TABLEAU])
    gamma, states = A[0, 0], [U]
    for k, inverse in enumerate(np.linalg.inv(A)):
        shares = -gamma * inverse[:k]
        past = zip([1 - shares.sum(), *shares], states, strict=True)
        states.append(stage(states[-1], past, t + A[k].sum() * size, gamma * size))
    return states[-1]


def solve():
    t = TIMES[0] if TIMES else 0.0
    U = nodal(start, t, slice(None))
    if not TIMES:
        return newton(lambda U: in_space(U, t), U, t)
    for g, dofs in reversed(values.items()):
        U[dofs] = nodal(g, t, dofs)
    for t, end in zip(TIMES, TIMES[1:]):
        if THETA is None:
            U = sdirk(U, t, end - t)
        else:
            U = stage(U, [(1, U)], end, end - t, THETA, (1 - THETA) * in_space(U, t)[0])
    return U


def figures(U):
    at = place(basis, TIMES[-1] if TIMES else 0.0)
    at["u"], at["u_x"], at["u_y"] = u, *gradient = jet(basis.interpolate(U))
    energy = sum(a(**at)[i][j] * gradient[i] * gradient[j] for i in (0, 1) for j in (0, 1))
    return {name: (weight(**at) * what * basis.dx).sum() for name, what in [("integral", u), ("energy", energy)]}


# The mesh, the times, and what Malla found.

# Malla fills this in.

np.seterr(all="ignore")  # `where` evaluates the branch that it does not take, too.
mesh = make_mesh()
basis = skfem.Basis(mesh, ELEMENT, intorder=ORDER)
values = {g: basis.get_dofs(facets(listed)).all() for g, listed in VALUES.items()}
inflows = {g: skfem.FacetBasis(mesh, ELEMENT, facets=facets(listed), intorder=ORDER) for g, listed in INFLOWS.items()}

if __name__ == "__main__":
    U = solve()
    for name, value in figures(U).items():
        print(f"{name}: {value:.12g} (Malla: {MALLA[name]:.12g})")
    # With matplotlib: basis.plot(U).show()
