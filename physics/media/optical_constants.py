"""Refractive indices n - j kappa of a few optical materials, and the phase of reflection by Kramers-Kronig.

Wavelengths are in metres. At normal incidence rho = (N - 1) / (N + 1) = sqrt(R) exp(-j theta): minus Fresnel's
coefficient for the electric field, so that theta is 0 for glass.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import spence, xlogy

from radiolab.physics import Complex, Real
from radiolab.physics.constants import ELECTRON_CHARGE, HBAR, C
from radiolab.physics.media.fresnel import decaying_sqrt
from radiolab.physics.media.metals import lorentz_drude

__all__ = [
    "aluminium_index",
    "anchoring_phase",
    "crown_index",
    "gold_index",
    "index_of",
    "phase_shares",
    "reflection_of",
    "ultraviolet_tail_phase",
]

# (strength, damping, resonance) in eV: A. D. Rakić et al., Appl. Opt. 37, 5271 (1998).
_GOLD = (
    (0.760, 0.053, 0),
    (0.024, 0.241, 0.415),
    (0.010, 0.345, 0.830),
    (0.071, 0.870, 2.969),
    (0.601, 2.494, 4.304),
    (4.384, 2.214, 13.32),
)
_ALUMINIUM = (
    (0.523, 0.047, 0),
    (0.227, 0.333, 0.162),
    (0.050, 0.312, 1.544),
    (0.166, 1.351, 1.808),
    (0.030, 3.382, 3.473),
)
_SELLMEIER = ((1.34317774, 0.00704687339), (0.241144399, 0.0229005), (0.994317969, 92.7508526))


def _photon_ev(wavelength: ArrayLike) -> Real:
    return 2 * np.pi * HBAR * C / ELECTRON_CHARGE / np.asarray(wavelength)


def gold_index(wavelength: ArrayLike) -> Complex:
    """Rakić's Lorentz-Drude fit. Below about 200 nm it is a causal model metal, not a measurement."""
    return decaying_sqrt(lorentz_drude(_photon_ev(wavelength), 9.03, _GOLD))


def aluminium_index(wavelength: ArrayLike) -> Complex:
    """Rakić's Lorentz-Drude fit, without an oxide film."""
    return decaying_sqrt(lorentz_drude(_photon_ev(wavelength), 14.98, _ALUMINIUM))


def crown_index(wavelength: ArrayLike) -> Complex:
    """Schott's Sellmeier formula for the dense crown N-SK16, held constant outside 0.31 to 2.5 µm."""
    square = np.clip(1e6 * np.asarray(wavelength), 0.31, 2.5) ** 2
    return np.sqrt(1 + 0j + np.sum([b * square / (square - c) for b, c in _SELLMEIER], axis=0))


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
