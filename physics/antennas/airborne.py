"""Measuring an aircraft's antenna from the ground. Angles are in radians, and vectors have xyz as their first axis.

Ground axes are north, east and down; body axes are nose, right wing and belly. In each frame theta is measured
from z, and phi from x toward y.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.antennas.directions import unit_vectors
from radiolab.physics.media.polarization import Stokes, rotated
from radiolab.physics.numerics.decibels import DB_PER_NEPER

__all__ = [
    "EchoedHelix",
    "Polarimetry",
    "Sighting",
    "isotropic_loss_db",
    "read_diagram",
    "read_two_channels",
    "small_tilt_error",
]

_ANALYSER = np.radians(np.arange(0, 180, 5.0))


def isotropic_loss_db(distance: ArrayLike, wavelength: float) -> Any:
    """Friis's loss between two isotropic antennas, 20 lg(4 pi R / wavelength)."""
    return 20 * np.log10(4 * np.pi * np.asarray(distance) / wavelength)


@dataclass(frozen=True)
class Sighting:
    """Where the station sees the aircraft (azimuth east of north), and how it lies; arrays of one shape.

    The body is turned by `heading` about the vertical, then by `pitch` (nose up) and `roll` (right wing down).
    """

    azimuth: Real
    elevation: Real
    heading: Real
    pitch: Real
    roll: Real

    @cached_property
    def _turns(self) -> list[tuple[int, int, Real, Real]]:
        planes = (0, 1, self.heading), (2, 0, self.pitch), (1, 2, self.roll)
        return [(i, j, np.cos(angle), np.sin(angle)) for i, j, angle in planes]

    def to_body(self, vector: ArrayLike) -> Real:
        """A vector of the ground's frame in the body's axes."""
        parts = list(np.asarray(vector))
        for i, j, cos, sin in self._turns:
            parts[i], parts[j] = cos * parts[i] + sin * parts[j], cos * parts[j] - sin * parts[i]
        return np.array(parts)

    @cached_property
    def _station_axes(self) -> tuple[Real, Real]:
        ray, first_channel, _ = unit_vectors(np.pi / 2 - self.elevation, self.azimuth + np.pi)
        return self.to_body(ray), self.to_body(first_channel)

    @property
    def direction(self) -> Real:
        """The unit vector toward the station, in body axes."""
        return self._station_axes[0]

    @property
    def angles(self) -> tuple[Real, Real]:
        """theta and phi of that direction."""
        x, y, z = self.direction
        return np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)

    @cached_property
    def rotation(self) -> Real:
        """eta_0, the angle of the station's theta axis from the body's, toward phi. It is singular along the belly."""
        (x, y, _), channel = self._station_axes
        return np.arctan2(x * channel[1] - y * channel[0], -channel[2])

    def disturbed(self, errors: Real) -> "Sighting":
        """As sensors with `errors` [5, ...] report it."""
        true = self.azimuth, self.elevation, self.heading, self.pitch, self.roll
        return Sighting(*(angle + error for angle, error in zip(true, errors, strict=True)))


@dataclass(frozen=True)
class EchoedHelix:
    """A short right-handed helix, tipped by `mount` from the belly toward the nose, and an echo from the wing.

    With u the part of its axis across the direction d, F ~ (u - j r d x u) (1 + echo exp(j 6 pi d_y)): the axial
    ratio is r everywhere, and the echo comes from 3 wavelengths along y. |F|^2 is the gain.
    """

    mount: float
    axial_ratio: float
    echo: float

    def _array_factor(self, sideways: Real) -> Complex:
        mean = 1 + self.echo**2 + 3 * self.echo / (6 * np.pi) ** 2
        return (1 + self.echo * np.exp(6j * np.pi * sideways)) * np.sqrt(1.5 / mean)

    def gain(self, direction: Real) -> Real:
        """Toward unit vectors in body axes."""
        along = np.sin(self.mount) * direction[0] + np.cos(self.mount) * direction[2]
        return np.maximum(1 - along**2, 0) * abs(self._array_factor(direction[1])) ** 2

    def field(self, theta: Real, phi: Real) -> tuple[Complex, Complex]:
        """F_theta and F_phi in body axes."""
        direction, *axes = unit_vectors(theta, phi)
        first, second = (np.sin(self.mount) * axis[0] + np.cos(self.mount) * axis[2] for axis in axes)
        scale = self._array_factor(direction[1]) / np.hypot(1, self.axial_ratio)
        return (first + 1j * self.axial_ratio * second) * scale, (second - 1j * self.axial_ratio * first) * scale

    def received(self, sighting: Sighting) -> tuple[Complex, Complex]:
        """The same field in the station's two channels."""
        return rotated(*self.field(*sighting.angles), sighting.rotation)


@dataclass(frozen=True)
class Polarimetry:
    """What a polarimeter finds without the wave's handedness: its power, and its ellipse in the station's axes."""

    power: Real
    tilt: Real
    axial_ratio: Real

    @classmethod
    def of_stokes(cls, s0: Real, s1: Real, s2: Real) -> "Polarimetry":
        """Whatever is not linearly polarised is taken to be circular."""
        linear = np.minimum(np.hypot(s1, s2) / s0, 1)
        return cls(s0, np.arctan2(s2, s1) / 2, np.sqrt((1 - linear) / (1 + linear)))


def read_two_channels(field: tuple[Complex, Complex], errors_db: Real, phase_errors: Real) -> Polarimetry:
    """From two amplitudes, with `errors_db` [2, ...], and the phase between them."""
    first, second = (abs(part) * np.exp(error / DB_PER_NEPER) for part, error in zip(field, errors_db, strict=True))
    phase = np.angle(field[0] * field[1].conj()) + phase_errors
    return Polarimetry.of_stokes(first**2 + second**2, first**2 - second**2, 2 * first * second * np.cos(phase))


def read_diagram(field: tuple[Complex, Complex], errors_db: Real) -> Polarimetry:
    """From the powers behind a linear antenna that turns in 36 steps of 5°, with `errors_db` [..., 36]."""
    powers = Stokes.of_field(field[0][..., None], field[1][..., None]).through_analyser(_ANALYSER)
    harmonics = np.array([np.full_like(_ANALYSER, 2), 4 * np.cos(2 * _ANALYSER), 4 * np.sin(2 * _ANALYSER)])
    stokes = (powers * np.exp(2 * errors_db / DB_PER_NEPER)) @ harmonics.T / len(_ANALYSER)
    return Polarimetry.of_stokes(*np.moveaxis(stokes, -1, 0))


def small_tilt_error(axial_ratio: float, tilt: Real, amplitude_db: float, phase: float | None) -> Real:
    """The rms error of a polarimeter's tilt, for small errors and a nearly circular wave.

    `phase` is the two-channel polarimeter's rms phase error, or None for the polarisation diagram.
    """
    spread, linear = amplitude_db / DB_PER_NEPER, (1 - axial_ratio**2) / (1 + axial_ratio**2)
    if phase is None:
        return np.full_like(tilt, spread * np.sqrt(2 / len(_ANALYSER)) / linear)
    return np.hypot(phase * np.cos(2 * tilt), np.sqrt(2) * spread * np.sin(2 * tilt)) / (2 * linear)
