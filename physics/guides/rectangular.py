"""Modes of a hollow rectangular waveguide of width a and height b, in SI units."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex
from radiolab.physics.constants import Z0, C
from radiolab.physics.media.fresnel import decaying_sqrt
from radiolab.physics.media.metals import surface_resistance

__all__ = ["cutoff_wavenumber", "phase_constant", "te10_attenuation"]


def cutoff_wavenumber(width: float, height: float, m: ArrayLike = 1, n: ArrayLike = 0) -> Any:
    """Of the modes with m half-waves across the width and n across the height."""
    return np.pi * np.hypot(np.asarray(m) / width, np.asarray(n) / height)


def phase_constant(k: ArrayLike, cutoff: ArrayLike) -> Complex:
    """beta = sqrt(k^2 - cutoff^2) of a mode exp(-j beta z) in any hollow guide; -j times its decay rate below cutoff."""
    return decaying_sqrt(np.square(k) - np.square(cutoff))


def te10_attenuation(k: ArrayLike, width: float, height: float, conductivity: float) -> Any:
    """Wall loss above cutoff, in nepers per metre: Rs (1 + 2 b x / a) / (Z0 b sqrt(1 - x)), x = (pi / k a)^2."""
    x = (np.pi / (np.asarray(k) * width)) ** 2
    resistance = surface_resistance(np.asarray(k) * C / (2 * np.pi), conductivity)
    return resistance * (1 + 2 * height / width * x) / (Z0 * height * np.sqrt(1 - x))
