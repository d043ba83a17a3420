"""Exact electromagnetic modes of a metal ellipsoid. See `physics.rays.ellipsoid` for the notation.

The wavenumbers are the non-zero singular values of curl on vector polynomials H, for which the wall's condition is
natural. The polynomials are Zernike's on the stretched ball, sqrt(2n + 3) R_n^l(r) Y_lm with R(1) = 1. A derivative
lowers the degree n, so by parts its matrix is an integral over the wall alone.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg import eigh
from scipy.special import eval_jacobi, sph_legendre_p_all

from radiolab.physics import Array, Real
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.rays.ellipsoid import Ellipsoid, RayMode

__all__ = ["Match", "MaxwellLevels", "Symmetry", "match", "maxwell_levels", "symmetry_of"]

_Parity = tuple[int, ...]
_MARGIN = 5  # levels nearer to the degree than this are not converged


@dataclass(frozen=True)
class Symmetry:
    """A class of modes: the `parity` of r.E in x, y and z, and in a spheroid the azimuthal index `m`."""

    parity: _Parity
    m: int | None = None


def symmetry_of(rays: RayMode) -> Symmetry:
    """The class in which a vector mode's rays place it."""
    shape, parity = rays.ellipsoid.shape, np.array(rays.label.parity)
    m = None if shape == "triaxial" else rays.label.azimuthal(shape)
    if rays.label.kind == "H":
        parity ^= [1, 1, int(rays.family <= 2)]
    if shape == "prolate" and m == 0 and rays.beta > rays.ellipsoid.c**2 + 1e-9:
        parity ^= [0, 1, 1]  # the caustic alpha has shrunk onto the axis, and its normal circles it
    return Symmetry(tuple(parity.tolist()), m)


@dataclass(frozen=True)
class _Polynomials:
    """Those of one parity, by n, l and m. The harmonics' pole is on x if `roll` is 1, and on z if it is 0."""

    parity: _Parity
    roll: int
    n: Array
    l: Array
    m: Array

    @classmethod
    def up_to(cls, degree: int, parity: _Parity, roll: int, orders: tuple[int, ...] | None) -> "_Polynomials":
        x, y, z = np.roll(parity, -roll)
        n, l, m = np.mgrid[: degree + 1, : degree + 1, : degree + 1].reshape(3, -1)
        kept = (l <= n) & (m <= l) & (m >= y) & ((n - l) % 2 == 0) & ((l - m) % 2 == z) & (m % 2 == (x + y) % 2)
        if orders is not None:
            kept &= np.isin(m, orders)
        return cls(parity, roll, n[kept], l[kept], m[kept])

    def on_sphere(self, directions: Real) -> Real:
        """[polynomial, direction]."""
        (x, y, z), top = np.roll(directions, -self.roll, axis=1).T, self.l.max(initial=0)
        legendre = sph_legendre_p_all(top, top, np.arctan2(np.hypot(x, y), z))[0]
        turn = np.outer(np.arange(top + 1), np.arctan2(y, x))
        around = np.sin(turn) if self.parity[(1 + self.roll) % 3] else np.cos(turn)
        return np.sqrt((2 * self.n + 3) * (1 + (self.m > 0)))[:, None] * legendre[self.l, self.m] * around[self.m]

    def radial(self, radii: Real) -> Real:
        """[polynomial, radius]."""
        (n, l), which = np.unique([self.n, self.l], axis=1, return_inverse=True)
        return (radii ** l[:, None] * eval_jacobi((n - l)[:, None] // 2, 0, l[:, None] + 0.5, 2 * radii**2 - 1))[
            which.ravel()
        ]


@lru_cache(maxsize=32)
def _octant(degree: int) -> tuple[Real, Real]:
    """Directions, and weights that integrate an even polynomial of twice the degree over the whole sphere."""
    count = degree // 2 + 1
    z, weights = (part[count:] for part in gauss(-1, 1, 2 * count))
    ring = np.outer(np.sqrt(1 - z**2), np.exp(0.5j * np.pi * (np.arange(count) + 0.5) / count)).ravel()
    return np.column_stack([ring.real, ring.imag, np.repeat(z, count)]), np.repeat(weights, count) * 4 * np.pi / count


@dataclass(frozen=True)
class MaxwellLevels:
    """The modes of one class in rising `k`.

    `directions` [level, xyz] is 1 less the shares of E^2 and of H^2 along each axis. For a plane wave that is the
    square of a direction cosine, so it tells how a mode's rays run.
    """

    k: Real
    directions: Real
    _spaces: tuple[_Polynomials, ...]
    _electric: tuple[Real, ...]

    def electric(self, level: int, radii: Real, directions: Real) -> Real:
        """E [xyz, radius, direction] at the points radius * direction * semi-axes, for unit vectors [direction, xyz]."""
        parts = zip(self._spaces, self._electric, strict=True)
        return np.array(
            [(space.radial(radii).T * weights[:, level]) @ space.on_sphere(directions) for space, weights in parts]
        )


def maxwell_levels(ellipsoid: Ellipsoid, symmetry: Symmetry, degree: int = 28) -> MaxwellLevels:
    """The levels up to k = `degree` - 5. Those up to `degree` - 6 are good to about 1e-4."""
    roll, m = int(ellipsoid.shape == "prolate"), symmetry.m
    axis = 0 if roll else 2

    def spaces(magnetic: int) -> list[_Polynomials]:
        parities = np.array(symmetry.parity) ^ np.eye(3, dtype=int) ^ magnetic
        orders: list[tuple[int, ...] | None] = [
            None if m is None else (m,) if i == axis else (abs(m - 1), m + 1) for i in range(3)
        ]
        if m is not None and not magnetic:  # the curl of those also holds a class that is discarded below
            orders = [tuple(range(max(m - 3, 0), m + 4))] * 3
        return [_Polynomials.up_to(degree - 1 + magnetic, tuple(parities[i]), roll, orders[i]) for i in range(3)]

    e_spaces, h_spaces, (nodes, weights) = spaces(0), spaces(1), _octant(degree)
    e_values, h_values = ([space.on_sphere(nodes) for space in both] for both in (e_spaces, h_spaces))

    def block(i: int, j: int) -> Real:
        if i == j:
            return np.zeros((len(e_values[i]), len(h_values[j])))
        along, sign = 3 - i - j, -1 if (j - i) % 3 == 1 else 1
        wall = (e_values[i] * weights * nodes[:, along]) @ h_values[j].T
        return sign / ellipsoid.axes[along] * wall * (e_spaces[i].n[:, None] < h_spaces[j].n)

    curl = np.block([[block(i, j) for j in range(3)] for i in range(3)])
    squares, e = eigh(
        curl @ curl.T, subset_by_value=(0.5, (degree - _MARGIN) ** 2), overwrite_a=True, check_finite=False
    )
    k = np.sqrt(squares)
    electric, magnetic = (
        np.split(field, np.cumsum([len(space.n) for space in both])[:-1])
        for field, both in ((e, e_spaces), (curl.T @ e / k, h_spaces))
    )
    directions = 1 - np.column_stack(
        [(a**2).sum(axis=0) + (b**2).sum(axis=0) for a, b in zip(electric, magnetic, strict=True)]
    )
    own = np.ones(len(k), bool)
    if m is not None:
        foreign = (electric[axis][e_spaces[axis].m != m] ** 2).sum(axis=0)
        own = foreign + 1e-9 < (1 - directions[:, axis]) / 2
        directions[:, np.arange(3) != axis] = (1 - directions[:, [axis]]) / 2
    return MaxwellLevels(k[own], directions[own], tuple(e_spaces), tuple(part[:, own] for part in electric))


@dataclass(frozen=True)
class Match:
    """The exact level that is most like a ray mode, or the two that it and its twin have mixed into."""

    levels: MaxwellLevels
    indices: tuple[int, ...]
    distance: float

    @property
    def k(self) -> float:
        """Of the level, or the mean of the two."""
        return float(self.levels.k[list(self.indices)].mean())

    @property
    def gap(self) -> float | None:
        """Between the two."""
        return float(np.ptp(self.levels.k[list(self.indices)])) if len(self.indices) == 2 else None


def match(rays: RayMode, levels: MaxwellLevels) -> Match | None:
    """The level of least D, where D^2 = (k - k_ray)^2 + 9 |directions - their means along the ray|^2.

    A small D makes the identity likely, and does not prove it.
    """
    mixed = rays.family == 3 and rays.label.phases(3).all()
    if len(levels.k) <= mixed:
        return None
    distance = np.hypot(levels.k - rays.k, 3 * np.linalg.norm(levels.directions - rays.direction_means(), axis=1))
    best = np.argsort(distance)[: 1 + int(mixed)]
    return Match(levels, tuple(best.tolist()), float(distance[best[-1]]))
