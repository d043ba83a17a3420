"""Ionospheric layers, as rays and as waves see them. Heights are in metres, frequencies in Hz."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import loggamma

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.constants import C
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.rays.magnetoionic import Profile

__all__ = ["ParabolicLayer", "TwoLayers", "chapman"]


def chapman(z: ArrayLike, height: float, scale: float) -> Real:
    """Chapman's layer exp(1 - x - exp(-x)), x = (z - height) / scale, with a peak of 1. Lengths share any one unit."""
    x = (np.asarray(z) - height) / scale
    return np.exp(1 - x - np.exp(-x))


@dataclass(frozen=True)
class ParabolicLayer:
    """f_N^2 = critical^2 (1 - (z - height)^2 / half_width^2), where that is positive."""

    critical: float
    height: float
    half_width: float

    def square(self, z: ArrayLike) -> Real:
        """The squared plasma frequency."""
        return self.critical**2 * np.maximum(1 - ((np.asarray(z) - self.height) / self.half_width) ** 2, 0)

    def reach(self, plasma: float) -> float:
        """How far from the peak the plasma frequency has fallen to `plasma`."""
        return self.half_width * float(np.sqrt(1 - (plasma / self.critical) ** 2))

    def doppler(self, frequency: float, period: float, wavelength: float) -> complex:
        """The phasor of an echo's Doppler shift in Hz, per unit of a small relative ripple of the density.

        For the ripple cos(Omega t + 2 pi z / wavelength) it is j (f / c) Omega times the integral of
        X exp(2 pi j z / wavelength) / sqrt(1 - X) up to the turning point. There is no magnetic field.
        """
        if not 0 < frequency < self.critical:
            raise ModelError("The wave passes through the layer, and gives no echo.")
        turning = self.reach(frequency)
        u, weights = gauss(0, np.arccosh(self.half_width / turning), 32 + int(8 * self.half_width / wavelength))
        z = self.height - turning * np.cosh(u)
        ripple = self.square(z) * np.exp(2j * np.pi * z / wavelength)
        return complex(2j * np.pi * self.half_width / (C * period * self.critical) * (ripple @ weights))


@dataclass(frozen=True)
class TwoLayers:
    """An E layer under an F layer, with a floor of plasma frequency `valley` between them."""

    e: ParabolicLayer
    f: ParabolicLayer
    valley: float = 0.0

    def __post_init__(self) -> None:
        if not 0 <= self.valley < self.e.critical < self.f.critical:
            raise ModelError(
                "The plasma frequency must rise from the valley to the E peak, and from that to the F peak."
            )
        if self._floor_length <= 0:
            raise ModelError("The E and F layers overlap.")

    @property
    def _floor_length(self) -> float:
        return self.f.height - self.f.reach(self.valley) - self.e.height - self.e.reach(self.valley)

    @property
    def profile(self) -> Profile:
        """The profile, for rays."""
        e, f, floor = self.e, self.f, self.valley
        lower = e.height + np.array([-e.half_width, 0, e.reach(floor)])
        upper = f.height + np.array([-f.reach(floor), 0, f.half_width])
        plasma = np.array([0, e.critical, floor, floor, f.critical, 0], float)
        bends = np.array([e.critical / e.half_width] * 2 + [0] + [f.critical / f.half_width] * 2) ** 2
        return Profile(np.append(lower, upper), plasma**2, bends)

    def _logarithms(self, frequency: ArrayLike, collisions: float) -> tuple[Complex, Complex, Complex, Complex]:
        """Logarithms of: the trip from the ground to the E peak and back, the peak's r and t, the trip on to F."""
        e, f = self.e, self.f
        hertz = np.asarray(frequency, float)
        k, w = 2 * np.pi * hertz / C, hertz * (hertz - 1j * collisions / (2 * np.pi))
        kappa = k * e.critical / (e.half_width * np.sqrt(w))
        b = e.half_width**2 * (w / e.critical**2 - 1)
        a = -kappa * b / 2
        t = loggamma(0.5 - 1j * a) - np.pi * a / 2 - np.log(2 * np.pi) / 2

        def phase_from_peak(s: float) -> Complex:
            root = np.sqrt(s * s + b)
            return kappa / 2 * (s * root + b * np.log(np.sqrt(kappa / 2) * (s + root)) - b / 2)

        entry, turning_square = f.reach(self.valley), f.half_width**2 * (1 - w / f.critical**2)
        u = np.sqrt(entry**2 - turning_square)
        in_f = entry * u - turning_square * np.log((entry + u) / np.sqrt(turning_square))
        below = k * (e.height - e.half_width) + phase_from_peak(e.half_width)
        above = (
            phase_from_peak(e.reach(self.valley))
            + k * np.sqrt(1 - self.valley**2 / w) * self._floor_length
            + k * f.critical / (2 * f.half_width * np.sqrt(w)) * in_f
        )
        return -2j * below, t + np.pi * (a + 0.5j), t, 0.5j * np.pi - 2j * above

    def reflection(self, frequency: ArrayLike, collisions: float) -> Complex:
        """The reflection coefficient at the ground, near the E layer's critical frequency, without a magnetic field.

        Parabolic cylinder functions give the E peak's r and t, and WKB the phases on either side; the valley's
        echoes sum to r + t^2 R_F / (1 - r R_F). The weak reflections at the profile's corners are left out.
        `collisions` is a rate in 1/s, the same at all heights.
        """
        below, r, t, above = self._logarithms(frequency, collisions)
        return np.exp(below) * (np.exp(r) + np.exp(2 * t + above) / (1 - np.exp(r + above)))

    def valley_height(self, frequency: float, collisions: float) -> float:
        """c / 2 times the group delay of one round trip in the valley: the spacing of its echoes."""
        _, r, _, above = self._logarithms(frequency + np.array([-0.5, 0.5]), collisions)
        return float(-C / (4 * np.pi) * np.diff((r + above).imag)[0])
