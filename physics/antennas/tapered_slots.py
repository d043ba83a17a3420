"""A tapered slot antenna as a slowly changing slot line beside the edge of a half-plane (Janaswamy and Schaubert).

Lengths are in free-space wavelengths. Metal fills y = 0, x > 0; the slot runs from its feed at x = L to its mouth
at x = 0, and its width is along z. Theta is from z and phi from the metal, so end-fire is (90°, 180°).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import ArrayLike
from scipy.special import fresnel, j0

from radiolab.physics import Complex, Real
from radiolab.physics.guides.slot_line import slot_line
from radiolab.physics.numerics.quadrature import gauss, running_integral

__all__ = ["TaperShape", "TaperedSlot"]

TaperShape = Literal["linear", "exponential", "constant"]
"""How the slot widens from its feed to its mouth."""

_K = 2 * np.pi


@dataclass(frozen=True)
class TaperedSlot:
    """`substrate` is (permittivity, thickness), or None for air. `fineness` scales every resolution."""

    length: float
    feed_width: float
    mouth_width: float
    profile: TaperShape = "linear"
    substrate: tuple[float, float] | None = None
    fineness: float = 1.0

    def width(self, x: ArrayLike) -> Real:
        """At a distance from the mouth."""
        along = np.asarray(x) / self.length * (self.profile != "constant")
        if self.profile == "exponential":
            return self.mouth_width * (self.feed_width / self.mouth_width) ** along
        return self.mouth_width + (self.feed_width - self.mouth_width) * along

    @cached_property
    def _line_by_width(self) -> list[Chebyshev]:
        """The index and the logarithm of the impedance, against the logarithm of the width."""
        if self.substrate is None:
            return [Chebyshev([1]), Chebyshev([0])]
        ends = np.log(self.width([self.length, 0]))
        degree = 0 if ends[0] == ends[1] else int(12 * self.fineness)
        nodes = ends.mean() + np.ptp(ends) / 2 * np.cos(np.linspace(0, np.pi, degree + 1))
        index, impedance = slot_line(np.exp(nodes), *self.substrate, int(30 * self.fineness))
        domain = ends if degree else ends + np.array([-1, 1])
        return [Chebyshev.fit(nodes, values, degree, domain) for values in (index, np.log(impedance))]

    def line(self, x: ArrayLike) -> tuple[Real, Real]:
        """The local index and impedance (ohms). A slot in air has the index 1 and no defined impedance: it gets 1."""
        index, log_impedance = (series(np.log(self.width(x))) for series in self._line_by_width)
        return index, np.exp(log_impedance)

    @cached_property
    def _path(self) -> tuple[Real, Real]:
        """Places, crowded toward the feed, and the integral of the index from the mouth to each."""
        x = self.length * np.sin(np.linspace(0, np.pi / 2, 1001))
        return x, running_integral(x, self.line(x)[0])

    @property
    def mean_index(self) -> float:
        """Over the length."""
        return float(self._path[1][-1] / self.length)

    def voltage(self, x: Real) -> Complex:
        """Of a wave that keeps its power on the way to the mouth: sqrt(Z) exp(jk integral of n dx)."""
        return np.sqrt(self.line(x)[1]) * np.exp(1j * _K * np.interp(x, *self._path))

    def far_field(self, theta: ArrayLike, phi: ArrayLike) -> tuple[Complex, Complex]:
        """E_theta and E_phi, to one scale, from Sommerfeld's solution for the half-plane by reciprocity."""
        nodes = 8 + 16 * self.fineness + 2.6 * self.length * (1 + self.mean_index)
        root, weights = gauss(0, 1, int(nodes))  # x = L root^2 removes the edge's singularity
        x, polar, azimuth = self.length * root**2, np.asarray(theta)[..., None], np.asarray(phi)[..., None]
        sources = self.voltage(x) * root * weights * j0(_K / 2 * self.width(x) * np.cos(polar))
        xi = _K * x * np.sin(polar)
        sine, cosine = fresnel(np.sqrt(2 / np.pi * xi * (1 + np.cos(azimuth))))
        face = np.sum(sources * (cosine - 1j * sine) * np.exp(1j * (xi * np.cos(azimuth) + np.pi / 4)), axis=-1)
        edge = np.sum(sources * np.exp(-1j * (xi + np.pi / 4)) / np.sqrt(np.pi * xi), axis=-1)
        half = np.divide(phi, 2)
        return face * np.sin(phi) + edge * np.sin(half), np.cos(theta) * (face * np.cos(phi) + edge * np.cos(half))

    def cuts(self, angle: Real) -> Real:
        """The power in the E plane and in the H plane, at angles from end-fire, over that at end-fire."""
        planes = self.far_field(np.pi / 2 - angle, np.pi)[0], self.far_field(np.pi / 2, np.pi - angle)[0]
        return abs(np.array(planes) / self.far_field(np.pi / 2, np.pi)[0]) ** 2

    def directivity(self) -> float:
        """Toward end-fire. The four quarters of the sphere mirror each other."""
        theta, rows = gauss(0, np.pi / 2, int(self.fineness * (16 + 3 * self.length + 3 * self.mouth_width)))
        phi, columns = gauss(0, np.pi, int(self.fineness * (16 + 6 * self.length)))
        power = np.sum(np.abs(self.far_field(theta[:, None], phi)) ** 2, axis=0)
        return float(np.pi * abs(self.far_field(np.pi / 2, np.pi)[0]) ** 2 / ((rows * np.sin(theta)) @ power @ columns))
