"""Permittivity of a cold plasma, without and with a magnetic field. Frequencies share any one unit."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.constants import ELECTRON_CHARGE, ELECTRON_MASS, EPS0

__all__ = ["PLASMA_CONSTANT", "Tensor", "permittivity", "plasma_frequency", "tensor"]

PLASMA_CONSTANT = ELECTRON_CHARGE**2 / (4 * math.pi**2 * EPS0 * ELECTRON_MASS)
"""The squared plasma frequency in Hz^2 of one electron per cubic metre: 80.6164."""


def plasma_frequency(density: ArrayLike) -> Real:
    """The plasma frequency in Hz of `density` electrons per cubic metre."""
    return np.sqrt(PLASMA_CONSTANT * np.asarray(density, float))


def permittivity(frequency: ArrayLike, plasma: ArrayLike, collisions: ArrayLike = 0.0, gyro: ArrayLike = 0.0) -> Any:
    """1 - plasma^2 / (frequency (frequency + gyro - j collisions)); divide a collision rate by 2 pi to match Hz.

    With `gyro` this is a circular wave along the field: positive for the ordinary one, negative for the
    extraordinary one, which turns with the electrons.
    """
    f = np.asarray(frequency)
    return 1 - np.asarray(plasma) ** 2 / (f * (f + np.asarray(gyro) - 1j * np.asarray(collisions)))


class Tensor(NamedTuple):
    """For a field along z the permittivity is [[across, j gyration, 0], [-j gyration, across, 0], [0, 0, along]].

    These are Stix's S, D and P.
    """

    across: Complex
    gyration: Complex
    along: Complex


def tensor(
    frequency: ArrayLike, plasma: ArrayLike, gyro: ArrayLike, collisions: ArrayLike = 0.0, mass_ratio: float = 0.0
) -> Tensor:
    """The tensor of electrons and, if `mass_ratio` (electron over ion mass) is not 0, one kind of ion.

    The circular waves have R, L = 1 - X / (U - mu Y^2 -+ Y (1 - mu)), with X = (plasma / frequency)^2,
    Y = gyro / frequency and U = 1 - j collisions / frequency; collisions are between electrons and ions.
    """
    f = np.asarray(frequency)
    x, y, u = (np.asarray(plasma) / f) ** 2, np.asarray(gyro) / f, 1 - 1j * np.asarray(collisions) / f
    inertia, turning = u - mass_ratio * y**2, y * (1 - mass_ratio)
    response = x / (inertia**2 - turning**2)
    return Tensor(1 - inertia * response, -turning * response, 1 - x / u)
