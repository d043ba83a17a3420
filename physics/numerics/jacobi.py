"""Jacobi's polynomials with their slopes, from which Ritz's bases on a disc or an interval are made."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Real

__all__ = ["jacobi"]


def _polynomials(degree: Array, a: Real, b: Real, x: Real) -> Real:
    """One pass of the recurrence DLMF 18.9.2 serves all the degrees."""
    before, last = np.ones(()), (a - b + (a + b + 2) * x) / 2
    found = np.where(degree == 0, 1.0, last)
    for n in range(2, np.max(degree) + 1):
        s = 2 * n + a + b
        scale = 1 / (2 * n * (s - n) * (s - 2))
        rising = scale * (s - 1) * s * (s - 2) * x + scale * (s - 1) * (a * a - b * b)
        before, last = last, rising * last - 2 * scale * (n + a - 1) * (n + b - 1) * s * before
        np.copyto(found, last, where=degree == n)
    return found


def jacobi(degree: Array, alpha: ArrayLike, beta: ArrayLike, x: ArrayLike) -> tuple[Real, Real]:
    """P_n^(alpha, beta)(x) and its derivative (DLMF 18.9.15), for whole degrees from 0. The arguments broadcast."""
    a, b, x = (np.asarray(value, float) for value in (alpha, beta, x))
    factor = (degree > 0) * (degree + a + b + 1) / 2
    return _polynomials(degree, a, b, x), factor * _polynomials(np.maximum(degree - 1, 0), a + 1, b + 1, x)
