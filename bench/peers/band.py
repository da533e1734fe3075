"""Times LAPACK's factorisation of a band with one value below the diagonal, one on it and one above it."""

import json
import sys
import time
from typing import TypedDict

import numpy as np
from scipy.linalg import lapack


class Settings(TypedDict):
    size: int
    width: int
    below: float
    diagonal: float
    above: float
    runs: int


def measure(settings: Settings) -> dict[str, float]:
    size, width = settings["size"], settings["width"]
    column = np.repeat([settings["above"], settings["diagonal"], settings["below"]], [width, 1, width]).astype(float)
    exact = np.cos(np.arange(size))
    load = np.convolve(exact, column, "same")
    symmetric = settings["below"] == settings["above"]
    # Cholesky takes the lower half. LU takes all of the band, under room for its fill.
    stored = column[width:] if symmetric else np.concatenate([np.zeros(width), column])
    band = np.empty((len(stored), size), order="F")

    seconds = []
    for _ in range(settings["runs"]):
        band[:] = stored[:, None]
        start = time.perf_counter()
        if symmetric:
            factors, _ = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        else:
            factors, pivots, _ = lapack.dgbtrf(band, width, width, overwrite_ab=1)
        seconds.append(time.perf_counter() - start)

    x, _ = lapack.dpbtrs(factors, load, lower=1) if symmetric else lapack.dgbtrs(factors, width, width, load, pivots)
    return {"ms": 1000 * min(seconds), "error": np.abs(x - exact).max()}


if __name__ == "__main__":
    print(json.dumps(measure(json.loads(sys.argv[1]))))
