"""A plane wave on a grating of thin, perfectly conducting strips: Floquet harmonics with analytic regularization.

Lengths are in periods. The strips lie in z = 0 along x, with slots centred on whole y; the wave comes from z > 0.
The static part of the dual series is inverted exactly (the Riemann-Hilbert method), which leaves

    b_m - sum_n G_mn (|n| - j g_n) b_n = j g_0 G_m0,

a system of the second kind whose error falls as the cube of its size. H along the strips follows by Babinet.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.media.fresnel import decaying_sqrt

__all__ = ["Orders", "StripGrating", "grazing_periods"]

_BATCH_ENTRIES = 2**18


def _static_inverse(slot: float, highest: int) -> Real:
    """G_mn for |m|, |n| <= highest, from the Legendre polynomials of u = cos(pi slot)."""
    u, n = np.cos(np.pi * slot), np.arange(-highest, highest + 1)
    table = special.eval_legendre(np.arange(highest + 2), u)

    def legendre(degree: Array) -> Real:
        return table[np.where(degree < 0, -degree - 1, degree)]

    cross = np.outer(legendre(n - 1), legendre(n))
    matrix = (cross - cross.T) / (2 * (n[:, None] - n) + np.eye(len(n)))
    s = np.arange(highest + 1)
    rho = np.r_[1, -u, (legendre(s) - 2 * u * legendre(s - 1) + legendre(s - 2))[2:]][: highest + 1]
    diagonal = np.r_[-np.log((1 + u) / 2), np.cumsum(rho * legendre(s - 1))[1:] / (2 * s[1:])]
    np.fill_diagonal(matrix, diagonal[abs(n)])
    return matrix


def grazing_periods(angle: float, longest: float) -> Real:
    """The periods, in wavelengths and up to `longest`, at which an order runs along the grating: Wood's anomalies."""
    n = np.arange(1, 2 * longest + 1)
    periods = np.unique(np.r_[n / (1 + np.sin(angle)), n / (1 - np.sin(angle))])
    return periods[periods <= longest]


@dataclass(frozen=True, eq=False)
class Orders:
    """The Floquet harmonics n = -N ... N, on a last axis, of the field along the strips."""

    along: Real
    """k_y in turns per period: n + period sin(angle)."""
    normal: Complex
    """g_n, which is k_z in turns per period; imaginary for an evanescent order."""
    reflected: Complex
    transmitted: Complex

    @property
    def zero(self) -> int:
        """The index of the order n = 0."""
        return self.along.shape[-1] // 2

    def power(self, amplitudes: Complex) -> Real:
        """The share of the incident power in each order of `reflected` or `transmitted`."""
        return abs(amplitudes**2 * self.normal.real) / self.normal.real[..., [self.zero]]

    def field(self, y: Real, z: Real) -> Complex:
        """The total field [z, y] of a single period and angle; at z = 0, its value just below the grating."""
        height = z[:, None]
        waves = np.where(height > 0, self.reflected, self.transmitted) * np.exp(-2j * np.pi * self.normal * abs(height))
        waves[:, self.zero] += (z > 0) * np.exp(2j * np.pi * self.normal[self.zero] * z)
        return waves @ np.exp(-2j * np.pi * np.outer(self.along, y))


@dataclass(frozen=True)
class StripGrating:
    """Slots `slot` of a period wide, lit at `angle` (radians) from the normal, with E or H along the strips."""

    slot: float
    angle: float = 0.0
    polarization: Literal["E", "H"] = "E"

    def __post_init__(self) -> None:
        if not (0 < self.slot < 1 and abs(self.angle) < np.pi / 2):
            raise ModelError("A grating needs a slot between 0 and 1 periods, and an angle below 90 degrees.")

    def orders(self, period: ArrayLike, highest: int) -> Orders:
        """The harmonics up to `highest` (0 gives Lamb's formula), for one or many periods in wavelengths.

        Power balances at any `highest`, so the balance is no proof of convergence.
        """
        n, tau = np.arange(-highest, highest + 1), np.asarray(period, float)[..., None]
        along = n + tau * np.sin(self.angle)
        normal = decaying_sqrt(tau**2 - along**2)
        inverse = _static_inverse(self.slot if self.polarization == "E" else 1 - self.slot, highest)
        rows, batch = normal.reshape(-1, len(n)), max(1, _BATCH_ENTRIES // len(n) ** 2)
        found = []
        for g in np.split(rows, np.arange(batch, len(rows), batch)):
            matrix = np.eye(len(n)) - inverse * (abs(n) - 1j * g)[:, None, :]
            found.append(np.linalg.solve(matrix, (1j * g[:, [highest]] * inverse[highest])[..., None]))
        b, incident = np.concatenate(found).reshape(normal.shape), 1.0 * (n == 0)
        if self.polarization == "E":
            return Orders(along, normal, b - incident, b)
        shifted = (-1.0) ** n * b  # the complementary grating has its slots where this one has its strips
        return Orders(along, normal, shifted, incident - shifted)

    def lamb_transmission(self, period: ArrayLike) -> Complex:
        """b_0 of a grating much finer than the wavelength: for E, j x / (1 + j x), x = -2 g_0 ln cos(pi slot / 2)."""
        return self.orders(period, 0).transmitted[..., 0]
