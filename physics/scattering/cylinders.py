"""Cylindrical waves around a circular rod: the exact series, and the field of a thin ellipse.

A unit plane wave along the angle phi0 is the sum of (-j)^m J_m(kr) exp(jm(phi - phi0)); the rod answers each
term with c_m times the same with the outgoing H_m. Widths come times k.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from radiolab.physics import Array, Complex, Real
from radiolab.physics.numerics.bessel import cylinder_waves

__all__ = [
    "RodField",
    "bessel_quotient",
    "hankel_slopes",
    "homogeneous_rod",
    "rod_coefficients",
    "thin_ellipse_field",
    "widths",
]


def bessel_quotient(order: ArrayLike, z: ArrayLike) -> Complex:
    """J_(m+1)(z) / (z J_m(z)), which is even in z, so that z J_m' / J_m = m - z^2 times it."""
    m, argument = np.asarray(order), np.asarray(z, complex)
    return special.jve(m + 1, argument) / (argument * special.jve(m, argument))


def hankel_slopes(z: ArrayLike, highest: int) -> Complex:
    """z H_m'(z) / H_m(z) for m = 0 ... highest on a last axis, by the upward recurrence, which is stable."""
    argument = np.asarray(z, complex)
    slopes = [-argument * special.hankel2(1, argument) / special.hankel2(0, argument)]
    for m in range(highest):
        slopes.append(argument**2 / (m - slopes[-1]) - m - 1)
    return np.stack(slopes, axis=-1)


def rod_coefficients(ka: ArrayLike, orders: Array, slope: Complex) -> Complex:
    """c_m of a rod that fixes a u' / u = `slope` on its rim, with the orders on a last axis; ka is real."""
    x, m = np.asarray(ka, float)[..., None], abs(orders)
    table = np.arange(m.max() + 2)
    j = special.jv(table, x)
    h = j - 1j * special.yn(table, x)
    return -((m - slope) * j[..., m] - x * j[..., m + 1]) / ((m - slope) * h[..., m] - x * h[..., m + 1])


def homogeneous_rod(ka: ArrayLike, permittivity: ArrayLike, polarization: str = "H") -> Complex:
    """c_m, for m = -M ... M on a last axis, of a rod with "H" or "E" along it; M is enough for nine digits."""
    x, eps = np.asarray(ka, float), np.asarray(permittivity, complex)[..., None]
    orders = np.arange(int(x.max() + 4 * x.max() ** (1 / 3)) + 5)
    square = eps * x[..., None] ** 2
    slope = (orders - square * bessel_quotient(orders, np.sqrt(square))) / (eps if polarization == "H" else 1)
    half = rod_coefficients(x, orders, slope)
    return np.concatenate([half[..., :0:-1], half], axis=-1)


def widths(coefficients: Complex) -> tuple[Any, Any]:
    """Scattering, 4 sum |c|^2, and absorption, which is the rest of the extinction -4 sum Re c."""
    scattering = 4 * np.sum(abs(coefficients) ** 2, axis=-1)
    return scattering, -4 * np.sum(coefficients.real, axis=-1) - scattering


@dataclass(frozen=True, eq=False)
class RodField:
    """The field in and around a rod of unit radius. k is complex for a mode that rings down."""

    k: complex
    outgoing: Complex
    """a_m, m = -M ... M, of the waves H_|m|(kr) exp(jm phi) outside."""
    inner: Callable[[Complex], Complex]
    direction: float | None = None
    """Of the unit plane wave that drives it, if there is one."""

    def at(self, places: Complex) -> Complex:
        """The total field at places x + jy."""
        field, inside = np.empty(places.shape, complex), abs(places) < 1
        field[inside], field[~inside] = self.inner(places[inside]), self._outer(places[~inside])
        return field

    def _outer(self, places: Complex) -> Complex:
        highest, r = len(self.outgoing) // 2, abs(places)
        _, _, before, wave = cylinder_waves(self.k, r)
        turn, step = places / r, 2 / (self.k * r)
        total, phase = self.outgoing[highest] * before, turn
        for m in range(1, highest + 1):
            total = total + wave * (self.outgoing[highest + m] * phase + self.outgoing[highest - m] * phase.conj())
            before, wave, phase = wave, m * step * wave - before, phase * turn
        if self.direction is None:
            return total
        return total + np.exp(-1j * self.k * (places * np.exp(-1j * self.direction)).real)


def thin_ellipse_field(permittivity: ArrayLike, axis_ratio: float, direction: float) -> Real:
    """|E| / E0 inside an ellipse much thinner than a wavelength, where it is uniform.

    Along each axis it is 1 / (1 + (eps - 1) L), with L = b / (a + b) along the major axis a and 1 - L across.
    The wave travels at `direction` to the major axis, with H along the cylinder.
    """
    excess, share = np.asarray(permittivity) - 1, axis_ratio / (1 + axis_ratio)
    return np.hypot(np.sin(direction) / abs(1 + excess * share), np.cos(direction) / abs(1 + excess * (1 - share)))
