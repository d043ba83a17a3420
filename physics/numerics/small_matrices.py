"""Inverses of many small real matrices, for which LAPACK spends longer on its blocking than on arithmetic."""

import numpy as np

from radiolab.physics import Real
from radiolab.physics.numerics.jit import kernel

__all__ = ["inverses"]

_LANES = 8  # rows are padded to whole vector registers


@kernel
def inverses(matrices: Real) -> Real:
    """Of matrices [count, n, n], by Gauss-Jordan elimination with row pivoting.

    A singular matrix gives infinities or NaN.
    """
    size = matrices.shape[1]
    width = -(-size // _LANES) * _LANES
    out, work, lead = np.empty_like(matrices), np.zeros((size, width)), np.empty(width)
    origin, column = np.empty(size, np.int64), np.empty(size)
    for m in range(len(matrices)):
        for i in range(size):
            origin[i] = i
            for j in range(size):
                work[i, j] = matrices[m, i, j]
        for p in range(size):
            best = p
            for i in range(p + 1, size):
                if abs(work[i, p]) > abs(work[best, p]):
                    best = i
            origin[p], origin[best] = origin[best], origin[p]
            scale, work[best, p] = 1 / work[best, p], 1.0
            for j in range(width):
                lead[j] = work[best, j] * scale
            for j in range(width):
                work[best, j] = work[p, j]
            for i in range(size):
                column[i], work[i, p] = work[i, p], 0.0
            for i in range(size):
                factor = column[i]
                for j in range(width):
                    work[i, j] -= factor * lead[j]
            for j in range(width):
                work[p, j] = lead[j]
        for i in range(size):
            for j in range(size):
                out[m, i, origin[j]] = work[i, j]
    return out
