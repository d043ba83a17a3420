"""The Mittag-Leffler function on the negative axis, where it generalises the cosine and the sinc."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import rgamma

from radiolab.physics import ModelError, Real
from radiolab.physics.numerics.jit import kernel, sincos

__all__ = ["mittag_leffler"]

_SERIES_BELOW = 6.0


@lru_cache(maxsize=8)
def _tables(alpha: float, beta: float) -> tuple[Real, Real]:
    """The series' coefficients, highest first, and the branch-cut integral at even steps of 1/z from 0 to 1/6."""
    step = 0.08
    x = np.exp(np.arange(-24, 3.8, step))
    r = np.outer(np.linspace(0, 1 / _SERIES_BELOW, 257) ** alpha, x**alpha)
    fraction = (r * np.sin(np.pi * beta) + np.sin(np.pi * (beta - alpha))) / (r * r + 2 * r * np.cos(np.pi * alpha) + 1)
    return rgamma(alpha * np.arange(49.0, -1, -1) + beta), fraction @ (
        np.exp(-x) * x ** (alpha - beta + 1)
    ) * step / np.pi


@kernel
def _evaluate(places: Real, alpha: float, beta: float, series: Real, cut: Real) -> Real:
    found = np.zeros(len(places))
    turn, decay = np.sin(np.pi / alpha), np.cos(np.pi / alpha)
    for i, z in enumerate(places):
        if z < _SERIES_BELOW:
            argument = -(z**alpha)
            for coefficient in series:
                found[i] = found[i] * argument + coefficient
            continue
        log, place = np.log(z), _SERIES_BELOW / z * (len(cut) - 1)
        below = min(int(place), len(cut) - 2)
        found[i] = np.exp(-alpha * log) * (cut[below] + (place - below) * (cut[below + 1] - cut[below]))
        if z * decay > -60:
            found[i] += (
                2 / alpha * np.exp(z * decay + (1 - beta) * log) * sincos(z * turn + np.pi * (1 - beta) / alpha)[1]
            )
    return found


def mittag_leffler(alpha: float, beta: float, z: ArrayLike) -> Real:
    """E_{alpha,beta}(-|z|^alpha), the sum of (-|z|^alpha)^i / Gamma(alpha i + beta), to about 1e-6.

    For alpha = 2 it is cos z (beta = 1) or sin z / z (beta = 2). Beyond |z| = 6 it is found as a damped cosine, from
    the two poles of its Laplace transform, plus an integral along the cut.
    """
    if not (1.1 <= alpha <= 2 and 0 < beta <= alpha):
        raise ModelError(
            f"The Mittag-Leffler function is computed for 1.1 ≤ α ≤ 2 and 0 < β ≤ α, not {alpha:g} and {beta:g}."
        )
    places = np.abs(np.asarray(z, float))
    return _evaluate(places.ravel(), float(alpha), float(beta), *_tables(alpha, beta)).reshape(places.shape)
