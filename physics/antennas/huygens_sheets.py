"""A rectangular aperture as a sheet of crossed dipoles, with exact fields on any sphere round it. Lengths in m."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.antennas.dipoles import dipole_fields
from radiolab.physics.antennas.directions import unit_vectors
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["HuygensSheet", "fields_on_sphere"]


def fields_on_sphere(
    k: float,
    radius: float,
    theta: Real,
    phi: Real,
    places: ArrayLike,
    electric: ArrayLike,
    magnetic: ArrayLike | None = None,
) -> Complex:
    """The tangential fields [(E, Z0 H), (theta, phi), theta, phi] of the dipoles of `dipole_fields`."""
    outward, *across = unit_vectors(theta[:, None], phi)
    fields = dipole_fields(radius * np.moveaxis(outward, 0, -1), places, electric, magnetic, k)
    return np.einsum("ftpx,cxtp->fctp", fields, across)


@dataclass(frozen=True)
class HuygensSheet:
    """A TE10 aperture in the plane z = `offset`, polarised along y; with no `size`, one electric dipole.

    `flare` is the lag of phase, in periods, at the middle of the edges along x and y: (3/8, 1/4) in an optimum horn.
    `density` is the number of Gauss nodes to a wavelength; 3 gives about -100 dB a wavelength away.
    """

    wavelength: float
    size: tuple[float, float] = (0.0, 0.0)
    flare: tuple[float, float] = (0.0, 0.0)
    offset: float = 0.0
    density: float = 3.0

    @property
    def k(self) -> float:
        """The wavenumber."""
        return 2 * np.pi / self.wavelength

    @property
    def radius(self) -> float:
        """Of the smallest sphere about the origin that holds it."""
        return float(np.hypot(np.hypot(*self.size) / 2, self.offset))

    def _side(self, axis: int) -> tuple[Real, Complex]:
        side = self.size[axis]
        s, weights = gauss(-1, 1, int(self.density * (side / self.wavelength + 3.4)) if side else 1)
        taper = np.cos(np.pi * s / 2) if axis == 0 else 1
        return s * side / 2, weights * taper * np.exp(-2j * np.pi * self.flare[axis] * s**2)

    def far_field(self, theta: Real, phi: Real) -> Complex:
        """F [(theta, phi), theta, phi]."""
        cos, sin = np.cos(theta)[:, None], np.sin(theta)[:, None]
        pattern, magnetic = np.exp(1j * self.k * self.offset * cos), any(self.size)
        for axis, sideways in enumerate((np.cos(phi), np.sin(phi))):
            places, weights = self._side(axis)
            even = np.cos(self.k * np.multiply.outer(sin * sideways, places))
            pattern = pattern * (even @ weights.real + 1j * (even @ weights.imag))
        return pattern * np.array([(cos + magnetic) * np.sin(phi), (1 + magnetic * cos) * np.cos(phi)])

    def near_field(self, radius: float, theta: Real, phi: Real) -> Complex:
        """[(E, Z0 H), (theta, phi), theta, phi]. Only one quadrant is summed: the others are its mirror images."""
        (x, along_x), (y, along_y) = self._side(0), self._side(1)
        places = np.stack(np.broadcast_arrays(x[:, None], y, self.offset), axis=-1)
        weights = np.outer(along_x, along_y)[..., None]
        folded, which = np.unique(np.round(np.arctan2(abs(np.sin(phi)), abs(np.cos(phi))), 11), return_inverse=True)
        magnetic = weights * [-1, 0, 0] if any(self.size) else None
        quadrant = fields_on_sphere(self.k, radius, theta, folded, places, weights * [0, 1, 0], magnetic)
        like_sin, like_cos = np.sign(np.sin(phi)), np.sign(np.cos(phi))
        return quadrant[..., which] * np.array([[like_sin, like_cos], [like_cos, like_sin]])[:, :, None]
