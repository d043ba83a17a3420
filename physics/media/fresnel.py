"""A plane wave, and its reflection at one flat interface between non-magnetic media."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.constants import EPS0, Z0

__all__ = ["Polarization", "decaying_sqrt", "impedance_reflection", "lossy_permittivity", "peak_field", "reflection"]

Polarization = Literal["s", "p"]
"""E across the plane of incidence (TE, horizontal), or in it (TM, vertical)."""


def lossy_permittivity(permittivity: ArrayLike, conductivity: ArrayLike, frequency: ArrayLike) -> Complex:
    """eps' - j sigma / (omega eps0), for conductivity in S/m and frequency in Hz."""
    return np.asarray(permittivity) - 1j * np.asarray(conductivity) / (2 * np.pi * np.asarray(frequency) * EPS0)


def peak_field(intensity: ArrayLike) -> Real:
    """sqrt(2 Z0 I): the amplitude in V/m of a linearly polarized wave in vacuum that carries I W/m^2."""
    return np.sqrt(2 * Z0 * np.asarray(intensity))


def decaying_sqrt(value: ArrayLike) -> Complex:
    """The square root with Im <= 0, for which exp(-j k z) does not grow with z."""
    root = np.sqrt(np.asarray(value, complex))
    return np.where(root.imag > 0, -root, root)


def reflection(permittivity: ArrayLike, cos_incidence: ArrayLike, polarization: Polarization) -> Complex:
    """Fresnel's coefficient from vacuum onto a half-space (divide by the upper permittivity otherwise).

    With n = sqrt(eps - sin^2): "s" gives (cos - n) / (cos + n) for E, and "p" gives
    (eps cos - n) / (eps cos + n) for H. A perfect conductor has -1 and +1; tangential E in "p" takes the
    opposite sign. The cosine, from the normal, may be complex for an evanescent wave.
    """
    eps, cosine = np.asarray(permittivity), np.asarray(cos_incidence)
    normal = decaying_sqrt(eps - 1 + cosine**2)
    upper = cosine if polarization == "s" else eps * cosine
    return (upper - normal) / (upper + normal)


def impedance_reflection(impedance: complex, sin_grazing: ArrayLike) -> Complex:
    """(sin - Z) / (sin + Z) for a field that obeys du/dn = j k Z u on the surface (Leontovich's condition).

    For H along the surface, Z is the surface impedance over Z0. The sine is complex for an evanescent wave.
    """
    return (np.asarray(sin_grazing) - impedance) / (np.asarray(sin_grazing) + impedance)
