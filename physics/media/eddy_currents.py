"""Eddy currents in a thin spherical shell with open caps, cut into coupled coaxial rings. Fields are along its axis."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipe, ellipk

from radiolab.physics import Real
from radiolab.physics.constants import MU0
from radiolab.physics.signals.transients import DoubleExponential

__all__ = ["AppliedFlux", "Pickup", "Shell", "SquareCoil", "crossing_time", "mutual_inductance", "uniform_flux"]

AppliedFlux = Callable[[ArrayLike, ArrayLike], Real]
"""The flux (Wb) through the coaxial circle (radius, height), per A/m of the applied field at the centre."""


def mutual_inductance(r1: ArrayLike, r2: ArrayLike, gap: ArrayLike) -> Real:
    """Maxwell's formula (H) for two coaxial circles of positive radii, `gap` apart along the axis."""
    product = np.multiply(r1, r2)
    m = 4 * product / (np.add(r1, r2) ** 2 + np.square(gap))
    # The closed form cancels to m^2 pi / 16, so far circles take its series.
    shape = np.where(
        m < 1e-3, np.pi / 16 * m**2 * (1 + m * (3 / 4 + m * 75 / 128)), (2 - m) * ellipk(m) - 2 * ellipe(m)
    )
    return MU0 * np.sqrt(product / m) * shape


def crossing_time(conductance: float, conductivity: float) -> float:
    """mu0 G^2 / sigma: the seconds in which a field diffuses through a non-magnetic wall of G siemens and sigma S/m."""
    return MU0 * conductance**2 / conductivity


def uniform_flux(radius: ArrayLike, height: ArrayLike) -> Real:
    """The `AppliedFlux` of a uniform field."""
    return MU0 * np.pi * np.square(radius) + np.zeros_like(height)


@dataclass(frozen=True)
class SquareCoil:
    """One square turn with this `side` (m), in the plane of zero height. Calling it gives its `AppliedFlux`."""

    side: float

    @property
    def current(self) -> float:
        """The amperes that give 1 A/m at its centre."""
        return np.pi * self.side / (2 * 2**0.5)

    def __call__(self, radius: ArrayLike, height: ArrayLike) -> Real:
        angle, half = (np.arange(24) + 0.5) * np.pi / 24, self.side / 2
        r, z = np.asarray(radius)[..., None], np.asarray(height)[..., None]
        distance, y = np.hypot(r * np.cos(angle) - half, z), r * np.sin(angle)
        one_side = np.arcsinh((half - y) / distance) + np.arcsinh((half + y) / distance)
        return 2 * MU0 * self.current * np.mean(r * one_side * np.cos(angle), axis=-1)

    def axial_field(self, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Real:
        """H_z over its value at the centre, by Biot and Savart's law."""
        total, half = np.zeros(np.broadcast(x, y, z).shape), self.side / 2
        for across, along in ((x, y), (np.negative(x), y), (y, x), (np.negative(y), x)):
            inward = half - np.asarray(across)
            square = inward**2 + np.square(z)
            ends = (np.subtract(half, along), np.add(half, along))
            total += inward / square * sum(end / np.sqrt(end**2 + square) for end in ends)
        return total * self.current / (4 * np.pi)


class Pickup(NamedTuple):
    """A flux per unit applied field, direct - sum of weights s tau / (1 + s tau) over the shell's modes.

    `direct` may be an array of places; `weights` then has the modes on one more axis.
    """

    direct: Real
    weights: Real
    decay_times: Real

    def response(self, pulses: Sequence[DoubleExponential], time: Real, order: int = 0) -> Real:
        """The flux[pulse, ..., time] for a peak of 1 A/m, or with `order` 1 its rate of change, the EMF."""
        rates = 1 / self.decay_times
        modes = (-rates[:, None]) ** order * np.exp(-np.minimum(np.outer(rates, time), 300))
        found = []
        for pulse in pulses:
            total = np.zeros((*np.shape(self.direct), len(time)))
            for sign, drive in ((1, pulse.slow), (-1, pulse.fast)):
                while abs(rates / drive - 1).min() < 1e-8:  # at a mode's own rate the limit is smooth
                    drive *= 1 + 3e-8
                forced = self.direct + self.weights @ (drive / (rates - drive))
                free = self.weights * rates / (rates - drive)
                total += sign * (np.multiply.outer(forced, (-drive) ** order * np.exp(-drive * time)) - free @ modes)
            found.append(pulse.norm * total)
        return np.array(found)


@dataclass(frozen=True)
class Shell:
    """A non-magnetic sphere of `radius` (m) and sheet `conductance` (S), open within `window` (rad) of each pole.

    The wall must be thinner than the skin depth. Closed, it is a low-pass filter with tau = mu0 G a / 3.
    """

    radius: float
    conductance: float
    window: float
    count: int = 80

    @cached_property
    def rings(self) -> tuple[Real, Real, Real]:
        """Radius, height and width of each ring. They crowd toward the rims, where the current is singular."""
        u, span = np.pi * (np.arange(self.count) + 0.5) / self.count, np.pi / 2 - self.window
        polar = np.pi / 2 - span * np.cos(u)
        return (
            self.radius * np.sin(polar),
            self.radius * np.cos(polar),
            self.radius * span * np.pi / self.count * np.sin(u),
        )

    @cached_property
    def modes(self) -> tuple[Real, Real]:
        """Rising decay times (s), and the currents[ring, mode], which solve L v = tau R v with v R v = 1."""
        r, z, width = self.rings
        inductance = mutual_inductance(r[:, None], r, z[:, None] - z + np.diag(width))
        # Not a strip's own inductance, but the term that makes the sum over rings a quadrature of the logarithm.
        np.fill_diagonal(inductance, MU0 * r * (np.log(16 * np.pi * r / width) - 2))
        scale = np.sqrt(self.conductance * width / (2 * np.pi * r))
        times, currents = np.linalg.eigh(scale[:, None] * inductance * scale)
        return times, scale[:, None] * currents

    def pickup(self, applied: AppliedFlux, direct: ArrayLike, per_ampere: Real) -> Pickup:
        """Of anything that is `direct` without the shell, and gains per_ampere[..., ring] from its currents."""
        times, currents = self.modes
        return Pickup(np.asarray(direct), per_ampere @ currents * (applied(*self.rings[:2]) @ currents) / times, times)

    def line_pickup(self, applied: AppliedFlux, radius: float, width: float) -> Pickup:
        """The flux between two wires `width` apart, laid round a circle in the equatorial plane."""
        r, z, _ = self.rings
        inner, outer = radius - width / 2, radius + width / 2
        linked = mutual_inductance(outer, r, z) - mutual_inductance(inner, r, z)
        return self.pickup(applied, applied(outer, 0.0) - applied(inner, 0.0), linked)
