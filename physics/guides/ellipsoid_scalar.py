"""Exact scalar modes of an ellipsoid, by separation in confocal coordinates. See `physics.rays.ellipsoid` for the notation.

A mode is L1 L2 L3, where 4 sqrt|f| (sqrt|f| L')' + sgn(f) P L = 0 on each interval of lambda, with one quadratic P whose
leading coefficient is k^2. Each equation is solved by Ritz's method, and Newton's finds the P that suits all three.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import sph_legendre_p, spherical_jn

from radiolab.physics import ModelError, Real
from radiolab.physics.guides.round_modes import empty_wavenumbers
from radiolab.physics.numerics.jacobi import jacobi
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.numerics.roots import all_roots
from radiolab.physics.rays.ellipsoid import Ellipsoid, ModeLabel

__all__ = ["ScalarMode", "SphereMode", "scalar_mode"]

_End = tuple[float, float]
"""The power of s or 1 - s with which L starts at an end, and the Jacobi parameter that keeps its basis well conditioned."""


def _plane(parity: int) -> _End:
    return parity / 2, parity - 0.5


@lru_cache(maxsize=128)
def _basis(low: _End, high: _End, size: int) -> tuple[Real, Real, Real, Real]:
    """With s = sin^2 of Gauss's angles: s, its weights, and orthonormal functions [node, function] with their d/ds."""
    angle, weights = gauss(0, np.pi / 2, 4 * size)
    s, weights, j = np.sin(angle)[:, None] ** 2, weights * np.sin(2 * angle), np.arange(size)
    ends = s ** low[0] * (1 - s) ** high[0]
    polynomial, rise = jacobi(j, high[1], low[1], 2 * s - 1)
    value = ends * polynomial
    slope = value * (low[0] / s - high[0] / (1 - s)) + 2 * ends * rise
    mixing = np.linalg.inv(np.linalg.qr(value * np.sqrt(weights / np.sin(2 * angle))[:, None], mode="r"))
    return s[:, 0], weights, value @ mixing, slope @ mixing


@dataclass(frozen=True)
class _Interval:
    """One coordinate's equation: `stiffness` less the coefficients of P times `masses` must be singular."""

    index: int
    span: tuple[float, float]
    s: Real
    value: Real
    stiffness: Real
    masses: Real


def _intervals(ellipsoid: Ellipsoid, label: ModeLabel, size: int) -> list[_Interval]:
    (px, py, pz), shape, squares = label.parity, ellipsoid.shape, ellipsoid.axes**2
    m, edges = label.azimuthal(shape), np.append(0, squares[::-1])
    ends = [(1.0, 2.0) if label.soft else (0.0, 0.0), _plane(pz), _plane(py), _plane(px)]
    collapsed = {"prolate": 1, "oblate": 2}.get(shape)
    if collapsed is not None:
        ends[collapsed] = ends[collapsed + 1] = m / 2, m
    found = []
    for index in range(3):
        if index == collapsed:
            continue
        s, weights, value, slope = _basis(ends[index], ends[index + 1], size)
        length = edges[index + 1] - edges[index]
        place = edges[index] + length * s
        root_f = np.sqrt(abs(np.prod(squares[:, None] - place, axis=0)))
        mass = (-1) ** index * length * weights / (4 * root_f) * place ** np.arange(3)[:, None]
        stiffness = (slope.T * weights * root_f / length) @ slope
        span = edges[index], edges[index + 1]
        found.append(_Interval(index, span, s, value, stiffness, (value.T * mass[:, None]) @ value))
    return found


@dataclass(frozen=True)
class ScalarMode:
    """An exact mode of an ellipsoid or a spheroid."""

    ellipsoid: Ellipsoid
    label: ModeLabel
    k: float
    _factors: tuple[tuple[_Interval, Real], ...]

    def field(self, points: Real) -> Real:
        """At points [..., xyz] of the octant x, y, z >= 0, on an arbitrary scale; the parities give the other octants."""
        confocal, field = self.ellipsoid.confocal(points), np.ones(points.shape[:-1])
        for interval, vector in self._factors:
            (low, high), s = interval.span, interval.s
            angle = np.arcsin(np.sqrt(np.clip((confocal[..., interval.index] - low) / (high - low), 0, 1)))
            field *= np.interp(angle, np.arcsin(np.sqrt(s)), interval.value @ vector)
        shape = self.ellipsoid.shape
        if shape != "triaxial":
            first, second = (1, 2) if shape == "prolate" else (0, 1)
            turn = self.label.azimuthal(shape) * np.arctan2(points[..., second], points[..., first])
            field *= np.sin(turn) if self.label.parity[second] else np.cos(turn)
        return field


@dataclass(frozen=True)
class SphereMode:
    """An exact mode of the unit sphere, scalar or vector."""

    label: ModeLabel

    @property
    def k(self) -> float:
        """A zero of j_l (dirichlet, H), of its slope (neumann, counting k = 0 if l = 0), or of that of k j_l (E)."""
        degree, rank = self.label.degree, self.label.nodes[0]
        if self.label.kind != "neumann":
            return float(empty_wavenumbers("sphere", "H" if self.label.soft else "E", degree, rank + 1)[-1])
        grid = np.arange(max(degree, 1), np.pi * (rank + degree / 2 + 2))
        zeros = all_roots(lambda x: spherical_jn(degree, x, derivative=True), grid)
        return float([*[0] * (degree == 0), *zeros][rank])

    def field(self, points: Real) -> Real:
        """j_l(kr) times a real spherical harmonic. For a vector mode this is r.E (type E) or r.H (type H)."""
        (x, y, z), degree, m = np.moveaxis(points, -1, 0), self.label.degree, self.label.azimuthal("sphere")
        turn, across = m * np.arctan2(y, x), np.hypot(x, y)
        angular = sph_legendre_p(degree, m, np.arctan2(across, z))[0] * (
            np.sin(turn) if self.label.parity[1] else np.cos(turn)
        )
        return spherical_jn(degree, self.k * np.hypot(across, z)) * angular


def scalar_mode(ellipsoid: Ellipsoid, label: ModeLabel, size: int = 0) -> ScalarMode | SphereMode:
    """The mode with the label's nodes and wall. `size` functions serve each coordinate; the default gives k to 1e-7."""
    if ellipsoid.shape == "sphere":
        return SphereMode(label)
    intervals = _intervals(ellipsoid, label, size or 8 * (3 + sum(label.nodes) // 5))
    rows, values, b2 = np.zeros((3, 3)), np.zeros(3), ellipsoid.b**2
    if len(intervals) == 2:  # the azimuthal index fixes P where the third interval has collapsed
        sign = 1 if ellipsoid.shape == "oblate" else -1
        rows[2], values[2] = b2 ** np.arange(3), sign * label.azimuthal(ellipsoid.shape) ** 2 * (1 - ellipsoid.c**2)
    coefficients: Real = np.zeros(3)
    for _ in range(60):
        vectors = []
        for row, interval in enumerate(intervals):
            matrix = interval.stiffness - np.tensordot(coefficients, interval.masses, 1)
            vectors.append(vector := np.linalg.eigh(matrix)[1][:, label.nodes[interval.index]])
            rows[row], values[row] = interval.masses @ vector @ vector, vector @ interval.stiffness @ vector
        before, coefficients = coefficients, np.linalg.solve(rows, values)
        if abs(coefficients - before).max() < 1e-7 * (1 + coefficients[2]):
            k = np.sqrt(coefficients[2]) if coefficients[2] > 1e-6 else 0.0
            return ScalarMode(ellipsoid, label, float(k), tuple(zip(intervals, vectors, strict=True)))
    raise ModelError("The separation constants of this mode did not converge.")
