"""Jacobi's polynomials with their slopes, from which Ritz's bases on a disc or an interval are made."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import eval_jacobi

from radiolab.physics import Array, Real

__all__ = ["jacobi"]


def jacobi(degree: Array, alpha: ArrayLike, beta: ArrayLike, x: ArrayLike) -> tuple[Real, Real]:
    """P_n^(alpha, beta)(x) and its derivative (DLMF 18.9.15), for whole degrees from 0. The arguments broadcast."""
    a, b = np.asarray(alpha, float), np.asarray(beta, float)
    factor = (degree > 0) * (degree + a + b + 1) / 2
    return eval_jacobi(degree, a, b, x), factor * eval_jacobi(np.maximum(degree - 1, 0), a + 1, b + 1, x)
