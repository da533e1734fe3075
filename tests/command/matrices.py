"""Solves the system in a folder of Matrix Market files with SciPy, and prints what it finds as JSON."""

import json
import sys
from pathlib import Path

import numpy as np
from scipy.io import mmread
from scipy.linalg import eigh
from scipy.sparse.linalg import cg, spsolve

folder = Path(sys.argv[1])
files = {path.stem: mmread(path) for path in folder.glob("*.mtx")}
matrix, nodes = files["sum"].tocsc(), files["nodes"]
found = {"names": sorted(files), "nodes": nodes.tolist(), "own": files["solution"].ravel().tolist()}

if "load" not in files:
    found["eigenvalues"] = eigh(matrix.toarray(), files["mass"].toarray(), eigvals_only=True).tolist()
elif "initial" in files:
    step, count = float(sys.argv[2]), int(sys.argv[3])
    mass, u = files["mass"].tocsc(), files["initial"].ravel()
    for _ in range(count):
        u = spsolve(mass + step / 2 * matrix, (mass - step / 2 * matrix) @ u + step * files["load"].ravel())
    found["solution"] = u.tolist()
else:
    load, steps = files["load"].ravel(), []
    found["solution"] = np.atleast_1d(spsolve(matrix, load)).tolist()
    found["condition"] = np.linalg.cond(matrix.toarray())
    cg(matrix, load, rtol=1e-8, callback=steps.append)
    found["cg"] = len(steps)

print(json.dumps(found))
