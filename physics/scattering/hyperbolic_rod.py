"""A circular rod whose permittivity is a constant along x and a plasma's along y, with H along its axis.

Inside, eps_x H_xx + eps_y H_yy + k^2 eps_x eps_y H = 0. With p+- = sqrt(eps_y) x +- j sqrt(eps_x) y,

    psi_m = (p+^m +- p-^m) 0F1(; m + 1; -k^2 p+ p- / 4)

solves it exactly, even where eps_y < 0 makes it hyperbolic. These are matched to cylindrical waves on the rim.
Cosines and sines, and odd and even orders, make four families that do not mix.
Lengths are in radii, and frequencies w in plasma frequencies.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from radiolab.physics import Array, Complex, Real
from radiolab.physics.media import plasma
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.numerics.roots import bracketed_roots, track_roots
from radiolab.physics.scattering.cylinders import RodField, hankel_slopes

__all__ = ["HyperbolicRod"]

# The four families: the sign between the two powers (+1 for cosines), and the lowest order.
_SIGNS = np.array([1, 1, -1, -1])
_FIRST = np.array([0, 1, 2, 1])


@kernel
def _inner_waves(
    k: complex, eps_x: float, eps_y: complex, sign: int, first: int, places: Complex, out: Complex
) -> None:
    """out[0, i, place] is psi of order first + 2i, scaled to order 1; out[1] is its outer d/dr, for a place on the rim."""
    count, size = out.shape[1], np.sqrt(eps_x + abs(eps_y))
    along, across = np.sqrt(eps_y) / size, 1j * np.sqrt(eps_x) / size
    slope_x, slope_y, wave = along / eps_y, across / eps_x, -k * k * size * size / 4
    top = first + 2 * count - 1
    series = np.empty(top + 2, np.complex128)
    for p, place in enumerate(places):
        plus, minus = along * place.real + across * place.imag, along * place.real - across * place.imag
        d_plus, d_minus = slope_x * place.real + slope_y * place.imag, slope_x * place.real - slope_y * place.imag
        z, d_z = wave * plus * minus, wave * (d_plus * minus + d_minus * plus)
        for m in (top, top + 1):
            total = term = 1.0 + 0j
            for n in range(1, 30):
                term *= z * (1 / (n * (m + n)))
                total += term
                if abs(term.real) + abs(term.imag) < 1e-17:
                    break
            series[m] = total
        for m in range(top, 0, -1):
            series[m - 1] = series[m] + z * series[m + 1] * (1 / (m * (m + 1)))
        if first == 0:
            out[0, 0, p], out[1, 0, p] = 2 * series[0], 2 * d_z * series[1]
        power_plus, power_minus = 1.0 + 0j, sign + 0j
        for m in range(1, top):
            d_powers = m * (power_plus * d_plus + power_minus * d_minus)
            power_plus, power_minus = power_plus * plus, power_minus * minus
            if (m - first) % 2 == 0:
                powers = power_plus + power_minus
                out[0, (m - first) // 2, p] = powers * series[m]
                out[1, (m - first) // 2, p] = d_powers * series[m] + powers * d_z * series[m + 1] * (1 / (m + 1))


@kernel
def _sample(k: Complex, eps_x: float, eps_y: Complex, family: Array, places: Complex, count: int) -> Complex:
    out = np.empty((len(k), 2, count, len(places)), np.complex128)
    for i in range(len(k)):
        _inner_waves(k[i], eps_x, eps_y[i], _SIGNS[family[i]], _FIRST[family[i]], places, out[i])
    return out


def _family(order: ArrayLike, index: ArrayLike) -> Any:
    return np.asarray(order) % 2 + 2 * (np.asarray(index) % 2)


@dataclass(frozen=True)
class HyperbolicRod:
    """`size` is omega_p a / c, up to about 1. Each family keeps `count` orders: 8 reach the 14th."""

    size: float
    eps_x: float
    collisions: float = 0.0
    count: int = 8

    @property
    def _orders(self) -> Array:
        return _FIRST[:, None] + 2 * np.arange(self.count)

    def _waves(self, w: Complex, family: Array, places: Complex, share: float = 1.0) -> Complex:
        eps_y = plasma.permittivity(w, 1.0, share * self.collisions)
        return _sample(w * self.size * share**0.5, float(self.eps_x), eps_y, family, places, self.count)

    def _system(self, w: Complex, family: Array, share: float = 1.0) -> tuple[Complex, Complex]:
        """[problem, harmonic, inner wave]: V, the rim's values, and A, the mismatch with an outgoing wave's slope.

        `share` scales the collisions and the square of the size, for tracking.
        """
        nodes = 2 * self.count + 2
        angles = (np.arange(nodes) + 0.5) * np.pi / (2 * nodes)
        phase = self._orders[..., None] * angles
        harmonics = np.where(_SIGNS[:, None, None] > 0, np.cos(phase), np.sin(phase)) * 2 / nodes
        harmonics[0, 0] /= 2
        projected = harmonics[family, None] @ self._waves(w, family, np.exp(1j * angles), share).swapaxes(-1, -2)
        slopes = hankel_slopes(w * self.size * share**0.5, 2 * self.count)
        outgoing = np.take_along_axis(slopes, self._orders[family], -1)[..., None]
        return projected[:, 0], projected[:, 1] - outgoing * projected[:, 0]

    def static_frequency(self, order: ArrayLike, index: ArrayLike) -> Real:
        """Of the modes index = 0 ... order - 1 of a thin lossless rod; together they fill 0 < w < 1 densely.

        w = (1 + eps_x cot^2 d)^(-1/2), where order d = arctan(eps_x cot d) + index pi / 2.
        """
        n, q = np.broadcast_arrays(order, index)

        def mismatch(d: Real) -> Real:
            return n * d - np.arctan2(self.eps_x * np.cos(d), np.sin(d)) - q * np.pi / 2

        return (1 + self.eps_x / np.tan(bracketed_roots(mismatch, np.zeros(n.shape), np.pi / 2)) ** 2) ** -0.5

    def modes(self, order: Array, index: Array, steps: int = 16, rel: float = 1e-12) -> Complex:
        """The complex w of each mode, followed from the thin rod; NaN if it is lost on the way.

        The search is for a pole of the rod's response in the mode's own order: a determinant would jump to
        one of the dense neighbours.
        """
        family = _family(order, index)
        place = (order - _FIRST[family]) // 2

        def inverse_response(w: Complex, which: Array, share: float) -> Complex:
            values, mismatch = self._system(w, family[which], share)
            inner = np.linalg.solve(mismatch, np.eye(self.count)[place[which], :, None])[..., 0]
            return 1 / np.sum(values[np.arange(len(w)), place[which]] * inner, axis=-1)

        return track_roots(inverse_response, self.static_frequency(order, index), steps, rel)

    def _driven(self, w: Real, direction: float) -> tuple[Complex, Complex, Complex]:
        """[frequency, family, order]: the amplitudes of the inner, the outgoing and the incident waves."""
        l, table, ka = self._orders, np.arange(2 * self.count + 1), self.size * w[:, None]
        incident = (
            (2 - (l == 0)) * (-1j) ** l * np.where(_SIGNS[:, None] > 0, np.cos(l * direction), np.sin(l * direction))
        )
        j = special.jv(table, ka)[:, l]
        h = j - 1j * special.yn(table, ka)[:, l]
        system = self._system(np.repeat(w, 4).astype(complex), np.tile(np.arange(4), len(w)))
        values, mismatch = (part.reshape(len(w), 4, self.count, self.count) for part in system)
        inner = np.linalg.solve(mismatch, (2j * incident / (np.pi * h))[..., None])
        return inner[..., 0], ((values @ inner)[..., 0] - incident * j) / h, incident

    def widths(self, w: ArrayLike, direction: float) -> tuple[Real, Real]:
        """k times the scattering and absorption widths at real frequencies, for a wave at `direction` to x."""
        _, outgoing, incident = self._driven(np.array(w, float, ndmin=1), direction)
        weights = 4 / (2 - (self._orders == 0))
        scattering = np.sum(weights * abs(outgoing) ** 2, axis=(1, 2))
        return scattering, -np.sum(weights * (outgoing * incident.conj()).real, axis=(1, 2)) - scattering

    def _field(
        self, w: complex, families: Array, inner: Complex, outgoing: Complex, direction: float | None
    ) -> RodField:
        highest = 2 * self.count
        amplitudes = np.zeros(2 * highest + 1, complex)
        for family, waves in zip(families, outgoing, strict=True):
            half = waves / (2 if _SIGNS[family] > 0 else 2j)
            amplitudes[highest + self._orders[family]] += half
            amplitudes[highest - self._orders[family]] += _SIGNS[family] * half

        def inside(places: Complex) -> Complex:
            return np.einsum(
                "fm,fmp->p", inner, self._waves(np.full(len(families), w, complex), families, places)[:, 0]
            )

        return RodField(w * self.size, amplitudes, inside, direction)

    def driven_field(self, w: float, direction: float) -> RodField:
        """H under a unit plane wave."""
        inner, outgoing, _ = self._driven(np.array([w], float), direction)
        return self._field(w, np.arange(4), inner[0], outgoing[0], direction)

    def mode_field(self, w: complex, order: int, index: int) -> RodField:
        """H of a mode, on any scale, at its frequency from `modes`."""
        family = _family([order], [index])
        values, mismatch = self._system(np.array([w * (1 + 1e-11)], complex), family)
        inner = np.linalg.solve(mismatch[0], 1.0 * (self._orders[family[0]] == order))
        outgoing = values @ inner / special.hankel2(self._orders[family], w * self.size)
        return self._field(w, family, inner[None], outgoing, None)

    def cone_angle(self, w: ArrayLike) -> Real:
        """The angle from y, in radians, along which the lossless medium's permittivity is zero; NaN above w = 1."""
        eps_y = 1 - np.asarray(w, float) ** -2
        return np.arctan(np.sqrt(np.where(eps_y <= 0, abs(eps_y), np.nan) / self.eps_x))
