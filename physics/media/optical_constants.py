"""Refractive indices n - j kappa of a few optical materials, at wavelengths in metres."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.constants import ELECTRON_CHARGE, HBAR, C
from radiolab.physics.media.fresnel import decaying_sqrt
from radiolab.physics.media.metals import lorentz_drude

__all__ = ["aluminium_index", "crown_index", "gold_index"]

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
