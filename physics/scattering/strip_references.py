"""The strip grating of `floquet_strips` by two independent routes, with E along the strips."""

import numpy as np
from scipy import special

from radiolab.physics.media.fresnel import decaying_sqrt

__all__ = ["galerkin_transmission", "weinstein_transmission"]


def galerkin_transmission(period: float, slot: float, angle: float, functions: int = 16, orders: int = 4000) -> complex:
    """b_0 by Galerkin's method, with the slot's field in sqrt(1 - s^2) U_p(s), which has the right edge.

    The period is in wavelengths, the slot in periods and the angle in radians. The sum over the orders
    converges as 1 / orders, and is extrapolated; the error is then about 1e-7.
    """
    n, p = np.arange(-orders, orders + 1), np.arange(1, functions + 1)[:, None]
    along = n + period * np.sin(angle)
    normal = decaying_sqrt(period**2 - along**2)
    argument = np.pi * slot * np.where(along == 0, 1e-12, along)
    spectra = special.jv(p, argument) / argument
    matrix = (spectra * normal * np.where(abs(n) > orders // 2, 2, 1)) @ spectra.T
    return complex(normal[orders] * spectra[:, orders] @ np.linalg.solve(matrix, spectra[:, orders]))


def weinstein_transmission(period: float) -> complex:
    """The exact b_0 = j sin T exp(-jT) of a half-open grating at normal incidence, for a period under a wavelength.

    T is the alternating sum of arcsin(period / n); its slow part sums to period ln 2.
    """
    ratio = period / np.arange(1, 2001)
    excess = np.arcsin(ratio) - ratio
    theta = period * np.log(2) + excess[::2].sum() - excess[1::2].sum()
    return complex(1j * np.sin(theta) * np.exp(-1j * theta))
