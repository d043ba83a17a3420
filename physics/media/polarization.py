"""Polarization: Jones vectors, coherency matrices, Stokes parameters, ellipses and changes of basis.

A field is a pair of phasors (first, second) along two axes that make a right-handed set with the direction of
travel. With time as exp(+j omega t), (1, -j) turns from the first axis toward the second: it is right-handed in
the IEEE sense, and its Stokes parameter S3 is positive. Angles are in radians; arrays broadcast.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real

__all__ = ["Stokes", "jones", "rotated"]


def jones(tilt: ArrayLike, ellipticity: ArrayLike) -> tuple[Complex, Complex]:
    """The unit field whose ellipse is tilted from the first axis toward the second.

    `ellipticity` is an angle: its tangent is the minor over the major axis, positive for the right hand.
    """
    return rotated(np.cos(ellipticity), -1j * np.sin(ellipticity), np.negative(tilt))


def rotated(first: ArrayLike, second: ArrayLike, angle: ArrayLike) -> tuple[Complex, Complex]:
    """The same field on axes that are turned by `angle`, from the first axis toward the second."""
    a, b, cos, sin = np.asarray(first, complex), np.asarray(second, complex), np.cos(angle), np.sin(angle)
    return a * cos + b * sin, b * cos - a * sin


@dataclass(frozen=True)
class Stokes:
    """Power, and its excess along the first axis, along the diagonal and in the right hand. Incoherent waves add."""

    s0: Real
    s1: Real
    s2: Real
    s3: Real

    @classmethod
    def of_coherency(cls, first_power: ArrayLike, second_power: ArrayLike, cross: ArrayLike = 0) -> "Stokes":
        """From the means of |first|^2, |second|^2 and first * conj(second)."""
        a, b, c = np.broadcast_arrays(first_power, second_power, cross)
        return cls(a + b, a - b, 2 * c.real, 2 * c.imag)

    @classmethod
    def of_field(cls, first: ArrayLike, second: ArrayLike) -> "Stokes":
        """Of a fully polarized wave."""
        return cls.of_coherency(np.abs(first) ** 2, np.abs(second) ** 2, np.multiply(first, np.conj(second)))

    def __add__(self, other: "Stokes") -> "Stokes":
        return Stokes(self.s0 + other.s0, self.s1 + other.s1, self.s2 + other.s2, self.s3 + other.s3)

    @property
    def linear(self) -> Real:
        """The linearly polarized power, sqrt(S1^2 + S2^2)."""
        return np.hypot(self.s1, self.s2)

    @property
    def degree(self) -> Real:
        """The polarized share of the power; 0 where there is no power."""
        return np.minimum(np.hypot(self.linear, self.s3) / np.where(self.s0 > 0, self.s0, np.inf), 1)

    @property
    def tilt(self) -> Real:
        """The angle of the major axis from the first axis toward the second, within ±pi/2."""
        return np.arctan2(self.s2, self.s1) / 2

    @property
    def ellipticity(self) -> Real:
        """The angle whose tangent is the minor over the major axis, within ±pi/4; positive for the right hand."""
        return np.arctan2(self.s3, self.linear) / 2

    @property
    def axial_ratio(self) -> Real:
        """The minor over the major axis of the polarized part: 0 is linear, 1 circular."""
        return np.abs(np.tan(self.ellipticity))

    def through_analyser(self, angle: ArrayLike, leak: float = 0.0) -> Real:
        """The power behind a linear analyser that also passes the share `leak` of the crossed polarization."""
        twice = 2 * np.asarray(angle)
        excess = self.s1 * np.cos(twice) + self.s2 * np.sin(twice)
        return np.maximum(self.s0 + excess, 0) / 2 + leak * np.maximum(self.s0 - excess, 0) / 2
