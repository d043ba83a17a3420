"""The phase of reflection from a spectrum of reflectance, by the Kramers-Kronig relation.

Wavelengths share any one unit. At normal incidence on the index N = n - j kappa, rho = (N - 1) / (N + 1) is
sqrt(R) exp(-j theta): minus Fresnel's coefficient for the electric field, so that theta is 0 for glass.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import spence, xlogy

from radiolab.physics import Complex, Real

__all__ = ["anchoring_phase", "index_of", "phase_shares", "reflection_of", "ultraviolet_tail_phase"]


def reflection_of(index: ArrayLike) -> Complex:
    """rho = (N - 1) / (N + 1)."""
    return (np.asarray(index) - 1) / (np.asarray(index) + 1)


def index_of(reflection: ArrayLike) -> Complex:
    """N = (1 + rho) / (1 - rho)."""
    return (1 + np.asarray(reflection)) / (1 - np.asarray(reflection))


def phase_shares(wavelengths: Real, reflectance: Real, at: ArrayLike) -> Real:
    """What each interval of a spectrum adds to the phase theta at the wavelengths `at`, as [..., interval].

    Their sum is -(1 / 2 pi) integral of ln|(l - at) / (l + at)| d ln R, with ln R linear in each interval and the
    kernel integrated exactly. Where R is taken as constant, as outside the spectrum, nothing is added.
    """
    ratio = wavelengths / np.asarray(at)[..., None]
    primitive = xlogy(ratio - 1, abs(ratio - 1)) - (ratio + 1) * np.log1p(ratio)
    return -np.diff(primitive) / np.diff(ratio) * np.diff(np.log(reflectance)) / (2 * np.pi)


def ultraviolet_tail_phase(shortest: float, at: ArrayLike) -> Real:
    """The phase added by a free-electron tail, R ~ wavelength^4 below `shortest`: (2 / pi) [Li2(t) - Li2(-t)]."""
    t = shortest / np.asarray(at)
    return 2 / np.pi * (spence(1 - t) - spence(1 + t))


def anchoring_phase(anchors: Real, missing: Real, at: ArrayLike) -> Real:
    """p / at + q at, equal to the `missing` phase at two wavelengths: the leading terms of far-off absorption."""
    ratios, wanted = anchors / anchors[0], np.asarray(at) / anchors[0]
    p, q = np.linalg.solve(np.column_stack([1 / ratios, ratios]), missing)
    return p / wanted + q * wanted
