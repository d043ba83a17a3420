"""A ball with a soft edge in a uniform lossless medium: rays through it, and the reflection of its edge."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from radiolab.physics import ModelError, Real
from radiolab.physics.numerics.decibels import DB_PER_NEPER
from radiolab.physics.numerics.jit import inline_kernel, kernel
from radiolab.physics.numerics.peaks import local_maxima
from radiolab.physics.numerics.quadrature import panels
from radiolab.physics.numerics.roots import root

__all__ = ["EpsteinSphere", "step_reflection_db"]


def step_reflection_db(first: ArrayLike, second: ArrayLike, edge: ArrayLike) -> Real:
    """20 lg |r| of a plane Epstein step between two permittivities, at normal incidence; `edge` is in wavelengths.

    |r| = sinh(pi l |k1 - k2|) / sinh(pi l (k1 + k2)). It is 1 if one side is opaque, and NaN if both are.
    """
    a, b = (2 * np.pi**2 * np.asarray(edge) * np.sqrt(np.maximum(eps, 0)) for eps in (first, second))
    with np.errstate(divide="ignore", invalid="ignore"):
        nepers = np.log(np.expm1(-2 * abs(a - b)) / np.expm1(-2 * (a + b))) - 2 * np.minimum(a, b)
    return DB_PER_NEPER * nepers


@inline_kernel
def _pull(place: complex, contrast: float, radius: float, edge: float) -> complex:
    """Half the gradient of the permittivity."""
    r = abs(place) + 1e-12 * radius
    tail = math.exp(-abs(r - radius) / edge)
    return -contrast * tail / (2 * edge * r * (1 + tail) ** 2) * place


@kernel
def _trace(
    place: complex, velocity: complex, contrast: float, radius: float, edge: float, length: float, path: Real
) -> int:
    """Follow r'' = grad(eps) / 2 by Runge-Kutta steps that shorten near the edge; gives the points written."""
    for i in range(len(path)):
        path[i, 0], path[i, 1] = place.real, place.imag
        if length <= 0:
            return i + 1
        stride = max(edge / 2, abs(abs(place) - radius) / 4)
        a1 = _pull(place, contrast, radius, edge)
        h = stride / math.sqrt(abs(velocity) ** 2 + 8 * stride * abs(a1))
        a2 = _pull(place + h / 2 * velocity + h * h / 8 * a1, contrast, radius, edge)
        a3 = _pull(place + h * velocity + h * h / 2 * a2, contrast, radius, edge)
        move = h * velocity + h * h / 6 * (a1 + 2 * a2)
        place, velocity, length = place + move, velocity + h / 6 * (a1 + 4 * a2 + a3), length - abs(move)
    return len(path)


@dataclass(frozen=True)
class EpsteinSphere:
    """eps(R) = outside + (inside - outside) / (1 + exp((R - radius) / edge)). Lengths share any one unit."""

    inside: float
    outside: float
    radius: float
    edge: float

    def share(self, r: ArrayLike) -> Real:
        """The step itself, from 1 well inside to 0 outside."""
        return expit((self.radius - np.asarray(r)) / self.edge)

    def permittivity(self, r: ArrayLike) -> Real:
        """At a distance from the centre."""
        return self.outside + (self.inside - self.outside) * self.share(r)

    @property
    def _reach(self) -> float:
        return self.radius + 40 * self.edge

    def phase_path(self) -> float:
        """What the ball adds to the optical path along a diameter; both media must be transparent."""
        if min(self.inside, self.outside) <= 0:
            raise ModelError("No wave passes through an opaque medium.")
        r, weights = panels(np.linspace(0, self._reach, 60), 8)
        return float(2 * (np.sqrt(self.permittivity(r)) - np.sqrt(self.outside)) @ weights)

    def deflection(self, impact: float) -> float:
        """The angle in radians by which a ray turns away from the centre, by Bouguer's law.

        With R = R_t cosh u, the integral is regular at the turning point R_t. Panels crowd where a ray nearly orbits.
        """
        if self.outside <= 0:
            raise ModelError("No ray arrives through an opaque medium.")

        def radicand(r: ArrayLike) -> Real:
            return np.square(r) * self.permittivity(r) / self.outside - impact**2

        r = np.linspace(0, max(self._reach, 1.5 * impact), 6001)
        scan = radicand(r)
        last = np.flatnonzero(scan < 0)[-1]
        turning = root(radicand, r[last], r[last + 1], rel=1e-15)
        edges = np.linspace(0, np.arccosh(r[-1] / turning), 201)
        narrows = np.arccosh(r[last + 1 :][local_maxima(-scan[last + 1 :])] / turning)
        crowd = (narrows[:, None] + edges[1] * np.linspace(-1, 1, 41)).ravel()
        u, weights = panels(np.union1d(edges, crowd[(crowd > edges[1]) & (crowd < edges[-1])]), 6)
        swept = impact * np.tanh(u) / np.sqrt(radicand(turning * np.cosh(u))) @ weights
        return float(np.pi - 2 * swept - 2 * np.arcsin(impact / r[-1]))

    def ray(self, x: float, y: float, length: float) -> tuple[Real, Real]:
        """About `length` of the ray that leaves (x, y) along +x; empty if the medium there is opaque."""
        square, path = float(self.permittivity(math.hypot(x, y))), np.empty((600, 2))
        shape = float(self.inside - self.outside), float(self.radius), float(self.edge)
        count = _trace(complex(x, y), complex(math.sqrt(square)), *shape, float(length), path) if square > 0 else 0
        return path[:count, 0], path[:count, 1]
