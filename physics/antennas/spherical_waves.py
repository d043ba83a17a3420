"""Vector spherical waves: from samples on a sphere to the field at any greater distance. H is multiplied by Z0.

With orthonormal Y ~ exp(j m phi), X = (-m Y / sin theta, -j dY/dtheta) / sqrt(n (n + 1)) in (theta, phi) components,
Z = r x X and xi = x h_n^(2)(x) at x = kr, an outgoing field is r E = sum of te xi X + tm xi' Z, and
r H = j sum of te xi' Z + tm xi X. Far away r E tends to F exp(-jkr). Fields are arrays [component, theta, phi].
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import spherical_jn, spherical_yn

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["Method", "SphereScan", "SphericalWaves", "ludwig_components", "outgoing"]

Method = Literal["e_only", "eh_bessel", "eh_hankel", "tem"]
"""Which fields `SphereScan.expand` reads, and what it tests them against."""


@kernel
def _angular(m: int, order: int, cos: Real, sin: Real) -> Real:
    """[2, n - 1, theta]: m P / sin and dP/dtheta, over sqrt(n (n + 1)), for m >= 0.

    The recurrence runs on P / sin, which is regular at the poles; for m = 0 the slope is -sqrt(n (n + 1)) P_n^1.
    """
    table, mu = np.zeros((2, order, len(cos))), max(m, 1)
    before, now = np.zeros(len(cos)), np.empty(len(cos))
    first = np.sqrt(1 / (4 * np.pi))
    for i in range(1, mu + 1):
        first *= np.sqrt(1 + 0.5 / i)
    for t in range(len(cos)):
        now[t] = first * sin[t] ** (mu - 1)
    for n in range(mu, order + 1):
        down = np.sqrt((n * n - mu * mu) / (4.0 * n * n - 1))
        up = np.sqrt((4.0 * (n + 1) ** 2 - 1) / ((n + 1) ** 2 - mu * mu))
        scale = 1 / np.sqrt(n * (n + 1.0))
        for t in range(len(cos)):
            table[0, n - 1, t] = m * scale * now[t]
            table[1, n - 1, t] = (
                scale * (n * cos[t] * now[t] - (2 * n + 1) * down * before[t]) if m else -sin[t] * now[t]
            )
            before[t], now[t] = now[t], up * (cos[t] * now[t] - down * before[t])
    return table


def _tables(order: int, m_max: int, theta: Real) -> Iterator[tuple[int, Complex]]:
    """For each m, its index and the matrix [(X, Z) by n, (theta, phi) by angle] of the harmonics."""
    cos, sin = np.cos(theta), np.sin(theta)
    for m in range(m_max + 1):
        across, slope = _angular(m, order, cos, sin)
        matrix = np.zeros((2, order, 2, len(theta)), complex)
        matrix.imag[0, :, 1], matrix.imag[1, :, 0] = -slope, slope
        for sign in (1, -1) if m else (1,):
            matrix.real[0, :, 0] = matrix.real[1, :, 1] = -sign * across
            yield m_max + sign * m, matrix.reshape(2 * order, -1)


def _gauss_angles(count: int) -> tuple[Real, Real]:
    cosine, weights = gauss(-1, 1, count)
    return np.arccos(cosine), 2 * np.pi * weights


def _project(harmonics: Complex, theta: Real, weights: Real, order: int) -> Complex:
    """The integrals against X* and Z*, [m, ..., (X, Z), n], of Fourier terms [m, ..., component, theta]."""
    weighted = (harmonics * weights).conj().reshape(*harmonics.shape[:-2], -1)
    found = np.empty((*weighted.shape[:-1], 2 * order), complex)
    for index, matrix in _tables(order, len(harmonics) // 2, theta):
        found[index] = weighted[index] @ matrix.T
    return found.conj().reshape(*found.shape[:-1], 2, order)


def _fourier_terms(field: Complex, m_max: int) -> Complex:
    """[m, ...] from -m_max to m_max, of samples at even steps of phi on the last axis."""
    return np.moveaxis(np.fft.fft(field, norm="forward")[..., np.arange(-m_max, m_max + 1)], -1, 0)


def _far_factors(order: int) -> Complex:
    return np.array([1, 1j, -1, -1j])[(np.arange(1, order + 1) + np.array([[1], [0]])) % 4]


def outgoing(order: int, x: ArrayLike) -> Complex:
    """xi_n(x) and its derivative, [..., 2, n] for n from 1 to `order`. The real part is the regular wave x j_n(x)."""
    n, at = np.arange(order + 1), np.asarray(x, float)[..., None]
    xi = at * (spherical_jn(n, at) - 1j * spherical_yn(n, at))
    return np.stack([xi[..., 1:], xi[..., :-1] - n[1:] * xi[..., 1:] / at], axis=-2)


def ludwig_components(field: Complex, phi: ArrayLike) -> Complex:
    """The parts polarised along x and along y, by Ludwig's third definition."""
    cos, sin = np.cos(phi), np.sin(phi)
    return np.array([field[0] * cos - field[1] * sin, field[0] * sin + field[1] * cos])


@dataclass(frozen=True, eq=False)
class SphericalWaves:
    """An outgoing field's `coefficients` [m, (te, tm), n], with m from -m_max to m_max and n from 1 to `order`."""

    coefficients: Complex

    @classmethod
    def of_far_field(cls, pattern: Callable[[Real, Real], Complex], order: int) -> "SphericalWaves":
        """Expand `pattern(theta, phi)`; exact if it holds no higher order."""
        theta, weights = _gauss_angles(order + 1)
        terms = _fourier_terms(pattern(theta, np.linspace(0, 2 * np.pi, 2 * order + 2, endpoint=False)), order)
        return cls(_project(terms, theta, weights, order) / _far_factors(order))

    @property
    def order(self) -> int:
        """The highest n."""
        return self.coefficients.shape[-1]

    @property
    def m_max(self) -> int:
        """The highest |m|."""
        return len(self.coefficients) // 2

    @cached_property
    def powers(self) -> Real:
        """[m, n]; their sum is the integral of |F|^2 over all directions."""
        return (abs(self.coefficients) ** 2).sum(axis=1)

    @property
    def power(self) -> float:
        """The integral of |F|^2."""
        return float(self.powers.sum())

    def order_holding(self, share: float) -> int:
        """The least n up to which the waves carry this share of the power."""
        return 1 + int(np.searchsorted(np.cumsum(self.powers.sum(axis=0)), share * self.power))

    def __sub__(self, other: "SphericalWaves") -> "SphericalWaves":
        order, m_max = max(self.order, other.order), max(self.m_max, other.m_max)
        first, second = (
            np.pad(w.coefficients, ((m_max - w.m_max,) * 2, (0, 0), (0, order - w.order))) for w in (self, other)
        )
        return SphericalWaves(first - second)

    def _terms(self, theta: Real, radial: Complex) -> Complex:
        """Fourier terms [m, ..., component, theta] for radial factors [..., (te, tm), n]."""
        batch = radial.shape[:-2]
        terms = np.empty((len(self.coefficients), *batch, 2 * len(theta)), complex)
        for index, matrix in _tables(self.order, self.m_max, theta):
            terms[index] = (radial * self.coefficients[index]).reshape(*batch, -1) @ matrix
        return terms.reshape(*terms.shape[:-1], 2, len(theta))

    def field(self, theta: ArrayLike, phi: ArrayLike, kr: ArrayLike | None = None) -> Complex:
        """F on a grid of angles; or r E across the radius at each `kr`, which adds axes in front.

        The sum holds outside the smallest sphere round the antenna, and needs kr above about the order.
        """
        radial = _far_factors(self.order) if kr is None else outgoing(self.order, kr)
        turns = np.exp(1j * np.outer(np.arange(-self.m_max, self.m_max + 1), np.asarray(phi)))
        return np.tensordot(self._terms(np.atleast_1d(np.asarray(theta, float)), radial), turns, (0, 0))

    def directivity(self, theta: ArrayLike = 0.0, phi: ArrayLike = 0.0) -> Real:
        """On a grid [theta, phi]."""
        return 4 * np.pi * (abs(self.field(theta, phi)) ** 2).sum(axis=0) / self.power

    def about(self, shifts: ArrayLike) -> list["SphericalWaves"]:
        """The same field expanded about each of the points z = shift / k."""
        kd = np.atleast_1d(shifts)
        order = self.order + 10 + int(abs(kd).max() + 3 * np.cbrt(abs(kd).max()))
        theta, weights = _gauss_angles(order + 1)
        terms = self._terms(theta, _far_factors(self.order))[:, None] * np.exp(-1j * kd[:, None, None] * np.cos(theta))
        return [SphericalWaves(c) for c in _project(terms, theta, weights, order).swapaxes(0, 1) / _far_factors(order)]

    def centre(self) -> float:
        """k times the z about which the mean of n (n + 1) is least; that mean is exactly a parabola in z."""
        below, here, above = (w.powers.sum(axis=0) @ (np.arange(1.5, w.order + 1) ** 2) for w in self.about([-1, 0, 1]))
        return float((below - above) / (2 * (below + above - 2 * here)))


@dataclass(frozen=True, eq=False)
class SphereScan:
    """Tangential fields at theta = i pi / `steps` and at even steps of phi from 0, on a sphere of `radius`.

    The rows may stop short of theta = pi: the rest of the sphere is then taken as dark. The probe is ideal.
    """

    k: float
    radius: float
    steps: int
    electric: Complex
    magnetic: Complex | None = None

    @property
    def theta(self) -> Real:
        """Of the rows."""
        return np.arange(self.electric.shape[1]) * np.pi / self.steps

    @property
    def phi(self) -> Real:
        """Of the columns."""
        return np.linspace(0, 2 * np.pi, self.electric.shape[2], endpoint=False)

    def _interpolators(self, theta: Real) -> tuple[Real, Real]:
        """[row, angle] for even and for odd m, whose terms continue over the poles as sines and as cosines."""
        wave = np.arange(self.steps + 1)
        ends = np.where(wave % self.steps, 1, 0.5)
        at_rows, wanted = np.outer(self.theta, wave), np.outer(wave, theta)
        cosines = ends[: len(at_rows), None] * np.cos(at_rows) * ends @ np.cos(wanted)
        return 2 / self.steps * np.sin(at_rows) @ np.sin(wanted), 2 / self.steps * cosines

    def _integrals(self, fields: Complex, order: int) -> Complex:
        m_max = min(order, (len(self.phi) - 1) // 2)
        theta, weights = _gauss_angles((self.steps + order) // 2 + 2)
        sampled = _fourier_terms(self.radius * fields, m_max)
        terms = np.empty((*sampled.shape[:-1], len(theta)), complex)
        for parity, matrix in enumerate(self._interpolators(theta)):
            rows = slice((m_max + parity) % 2, None, 2)
            terms[rows] = np.tensordot(sampled[rows], matrix, 1)
        return _project(terms, theta, weights, order)

    def expand(self, order: int, method: Method = "e_only") -> SphericalWaves:
        """The outgoing waves up to `order`, or kr + 10 if that is less; exact while the field's orders are below `steps`.

        "e_only" takes all of E as outgoing. The others test E and H against a radial function, and are blind to
        fields that vary like it: the incoming wave ("eh_hankel"; "tem" assumes H = r x E), or the regular
        wave ("eh_bessel"), which is what a source outside the sphere makes.
        """
        order = min(order, int(self.k * self.radius) + 10)
        radial = outgoing(order, self.k * self.radius)
        if method == "e_only":
            return SphericalWaves(self._integrals(self.electric, order) / radial)
        magnetic = np.array([-self.electric[1], self.electric[0]]) if method == "tem" else self.magnetic
        if magnetic is None:
            raise ModelError(f"The method {method} needs the magnetic field too, and this scan has only the electric.")
        (e_x, e_z), (h_x, h_z) = self._integrals(np.array([self.electric, magnetic]), order).transpose(1, 2, 0, 3)
        (test, slope), wronskian = (radial.real, 1j) if method == "eh_bessel" else (radial.conj(), 2j)
        return SphericalWaves(
            np.stack([e_x * slope + 1j * h_z * test, -1j * h_x * slope - e_z * test], axis=1) / wronskian
        )

    def misfit(self, waves: SphericalWaves) -> float:
        """The share of the sampled |E|^2 that `waves` fail to give back."""
        missed = waves.field(self.theta, self.phi, self.k * self.radius) / self.radius - self.electric
        area = np.maximum(np.sin(self.theta), np.pi / (8 * self.steps))[:, None]
        return float((area * abs(missed) ** 2).sum() / (area * abs(self.electric) ** 2).sum())
