"""Physical optics of a paraboloid fed at its focus. Lengths are in wavelengths, and the beam is along +z."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.antennas.feeds import Feed
from radiolab.physics.antennas.ring_currents import ring_radiation
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["Paraboloid"]

_K = 2 * np.pi


@dataclass(frozen=True)
class Paraboloid:
    """The dish z = rho^2 / 4F - F, with its focus at the origin and the current 2 n x H on its lit face.

    Good for the main beam and the near sidelobes of a dish of ten wavelengths or more. The feed's own radiation
    is left out. Where a method takes a `shadow`, a central disc of that radius carries no current.
    """

    diameter: float
    focal_length: float

    @property
    def rim_angle(self) -> float:
        """The angle between the axis and the rim, seen from the focus."""
        return float(self.feed_angle(self.diameter / 2))

    def feed_angle(self, rho: ArrayLike) -> Any:
        """psi = 2 arctan(rho / 2F), the direction from the focus to the ring of radius rho."""
        return 2 * np.arctan(np.asarray(rho) / (2 * self.focal_length))

    def height(self, rho: ArrayLike) -> Any:
        """z of the surface."""
        return np.square(rho) / (4 * self.focal_length) - self.focal_length

    def aperture_field(self, feed: Feed, x: ArrayLike, y: ArrayLike) -> Real:
        """The co-polar (x) field of the reflected rays, (e cos^2 phi + h sin^2 phi) cos^2(psi / 2), 1 on the axis."""
        psi, phi = self.feed_angle(np.hypot(x, y)), np.arctan2(y, x)
        e, h = feed.pattern(psi)
        return (e * np.cos(phi) ** 2 + h * np.sin(phi) ** 2) * np.cos(psi / 2) ** 2 / feed.pattern(np.zeros(1))[0]

    def spillover_efficiency(self, feed: Feed) -> Any:
        """The share of the feed's power that meets the dish."""
        return feed.power(self.rim_angle) / feed.power()

    def aperture_efficiency(self, feed: Feed, shadow: ArrayLike = 0.0) -> Any:
        """The axial gain over (pi D)^2, spillover included: [4F/D integral of (e + h) tan(psi / 2)]^2 / P."""
        psi, weights = gauss(self.feed_angle(shadow), self.rim_angle, 96)
        summed = np.sum(np.add(*feed.pattern(psi)) * np.tan(psi / 2) * weights, axis=-1)
        return (4 * self.focal_length / self.diameter * summed) ** 2 / feed.power()

    def far_field(self, feed: Feed, theta: ArrayLike, shadow: float = 0.0) -> tuple[Complex, Complex]:
        """The co-polar field in the E and H planes, scaled so that its square is the gain.

        Half their difference is the cross-polar field in the plane at 45° (Ludwig's third definition).
        """
        lobes = self.diameter * np.sin(np.minimum(np.max(np.abs(theta)), np.pi / 2))
        psi, weights = gauss(self.feed_angle(shadow), self.rim_angle, 24 + int(2 * lobes))
        t = np.tan(psi / 2)
        rho, (e, h) = 2 * self.focal_length * t, feed.pattern(psi)
        z = self.height(rho)
        ring = 4 * rho * weights * np.exp(-1j * _K * np.hypot(rho, z)) / np.sqrt(feed.power())
        e_plane, h_plane = ring_radiation(rho, z, e * ring, t * e * ring, -h * ring, np.atleast_1d(theta))
        return e_plane, -h_plane
