"""Fourier sums between any two even grids."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from radiolab.physics import Complex, Real

__all__ = ["fourier_sum"]


def _step(grid: Real) -> float:
    return float(grid[-1] - grid[0]) / max(len(grid) - 1, 1)


def fourier_sum(values: ArrayLike, x: Real, y: Real) -> Complex:
    """The sum over n of values[..., n] exp(j x[n] y[m]), for evenly spaced x and y, by Bluestein's chirp-z transform."""
    n, m = np.arange(len(x)), np.arange(len(y))
    half = _step(x) * _step(y) / 2
    size = fft.next_fast_len(len(x) + len(y) - 1)
    lags = np.arange(1 - len(x), len(y))
    spectrum = fft.fft(np.asarray(values) * np.exp(1j * (x * y[0] + half * n**2)), size, overwrite_x=True)
    spectrum *= fft.fft(np.exp(-1j * half * lags**2), size)
    convolved = fft.ifft(spectrum, overwrite_x=True)[..., len(x) - 1 : len(lags)]
    return convolved * np.exp(1j * (x[0] * (y - y[0]) + half * m**2))
