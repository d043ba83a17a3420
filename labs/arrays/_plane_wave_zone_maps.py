"""Pictures of the field inside a ring of sources: summed on a polar grid, then read off at square pixels."""

import numpy as np

from radiolab import cached
from radiolab.physics import Array, Complex, Real
from radiolab.physics.antennas.field_synthesis import Source, ring_sum, source_field


class Window:
    """The disc of radius `reach` round the centre, with `density` samples a wavelength."""

    def __init__(self, source: Source, ring_radius: float, reach: float, density: float, angles: int) -> None:
        rings = int(np.clip(reach * density, 60, 260))
        self.radii = np.linspace(0, min(reach, ring_radius - 0.1), rings)
        self.turn = 2 * np.pi * np.arange(angles) / angles
        self._spectrum = np.fft.fft(source_field(source, ring_radius, self.radii, angles))

        self.axis: Real = np.linspace(-reach, reach, int(1.5 * rings))
        place = self.axis + 1j * self.axis[:, None]
        self._inside = abs(place) < self.radii[-1]
        ring, self._outward = np.divmod(abs(place[self._inside]) / self.radii[1], 1)
        spoke, self._onward = np.divmod(np.angle(place[self._inside]) * angles / (2 * np.pi) % angles, 1)
        self._corner = (np.minimum(ring, rings - 2) * (angles + 1) + spoke % angles).astype(int)

    def field(self, weights: Complex) -> Complex:
        """On the polar grid."""
        return ring_sum(self._spectrum, weights)

    def scatter(self, weights: Complex) -> Real:
        """The summed powers of the weighted sources on the polar grid."""
        return abs(ring_sum(np.fft.fft(abs(np.fft.ifft(self._spectrum)) ** 2), abs(weights) ** 2))

    def plane_wave(self, direction: float) -> Complex:
        """On the polar grid."""
        return np.exp(2j * np.pi * np.outer(self.radii, np.cos(self.turn - direction)))

    def pixels(self, polar: Array) -> Array:
        """Values on the polar grid as an image, empty outside the disc."""
        flat, row = np.hstack([polar, polar[:, :1]]).ravel(), len(self.turn) + 1
        inner, outer = (
            flat[at] + (flat[at + 1] - flat[at]) * self._onward for at in (self._corner, self._corner + row)
        )
        image = np.full(self._inside.shape, np.nan, polar.dtype)
        image[self._inside] = inner + (outer - inner) * self._outward
        return image


_window = cached(Window)


def window(source: Source, ring_radius: float, zone_radius: float, count: int, density: float) -> Window:
    """Out to the ring if single waves can be seen at that scale; else the surroundings of the zone."""
    reach = ring_radius if ring_radius <= 24 else min(ring_radius, max(8, min(2 * zone_radius, 20), 1.2 * zone_radius))
    wanted = np.clip(2 * np.pi * reach * density, 360, 1600)
    return _window(source, ring_radius, reach, density, count * int(np.ceil(wanted / count)))
