"""A short dipole on the axis of a thin, uniform column of cold plasma.

The column lies along z, and the magnetic field along x. Frequencies are in units of the plasma frequency, and the
radius in units of c over the angular plasma frequency, so that ka = frequency * radius.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.media.plasma import tensor
from radiolab.physics.numerics.peaks import zoom_in
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["PlasmaColumn", "static_field"]

_THETA, _WEIGHTS = gauss(0, np.pi / 2, 32)
_TRANSVERSE_WEIGHTS = 0.75 * (1 + np.cos(_THETA) ** 2) * np.sin(_THETA) * _WEIGHTS
_AXIAL_WEIGHTS = 1.5 * np.sin(_THETA) ** 3 * _WEIGHTS


def static_field(permittivity: complex, place: ArrayLike) -> tuple[Complex, Complex, Complex]:
    """The potential, E_x and E_y around a rod of unit radius in a unit field along x, at places x + jy.

    Inside, the field is 2 / (1 + eps); outside, the potential is -cos(phi) (r - (eps - 1) / ((eps + 1) r)).
    """
    z = np.asarray(place, complex)
    inside, strength = abs(z) <= 1, (permittivity - 1) / (permittivity + 1)
    image = 1 / np.where(inside, 1, z)
    potential = strength * np.where(inside, z, image).real - z.real
    slope = np.where(inside, -1, image**2)
    return potential, 1 + strength * slope.real, -strength * slope.imag


@dataclass(frozen=True)
class PlasmaColumn:
    """The dipole points along the field (x) or across it (y). `mass_ratio` is the electron's mass over the ion's.

    The column is taken as uniformly polarized, which holds for a radius up to 0.1 and ka up to 0.3. That leaves out
    narrow lines of higher multipoles, which show once frequency * radius^2 exceeds about 5 times `collisions`.
    """

    radius: float
    gyro: float = 0.0
    collisions: float = 0.0
    mass_ratio: float = 0.0
    along: bool = False

    def permittivity(self, frequency: ArrayLike) -> tuple[Complex, Complex]:
        """The element of the tensor along the dipole, and the gyration that couples the dipole to the axis."""
        eps = tensor(frequency, 1, self.gyro, self.collisions, self.mass_ratio)
        return (eps.along, 0 * eps.along) if self.along else (eps.across, eps.gyration)

    @property
    def resonances(self) -> tuple[float, float | None]:
        """The upper and lower frequency at which that element is -1 without loss; the lower needs ions and a field."""
        v, mu = 0.0 if self.along else self.gyro**2, self.mass_ratio
        half_sum, product = mu * v + v * (1 - mu) ** 2 / 2 + 0.25, mu * v * (mu * v + 0.5)
        upper = half_sum + math.sqrt(half_sum**2 - product)
        return math.sqrt(upper), math.sqrt(product / upper) if product > 1e-40 else None

    def moment(self, frequency: ArrayLike, theta: ArrayLike) -> tuple[Complex, Complex]:
        """The free dipole that radiates alike toward the polar angle theta: its parts along the source and along z.

        p = [1 - (eps - 1) L]^-1 p0, where L is the mean self-field of the column, -1/2 across it when ka is 0.
        """
        eps, gyration = self.permittivity(frequency)
        ka, sine = self.radius * np.asarray(frequency), np.maximum(abs(np.sin(theta)), 1e-9)
        retarded = -(ka**2) / 2 * (np.log(ka * sine / 2) + np.euler_gamma - 0.25 + 0.5j * np.pi)
        across, axial = retarded * (1 - sine**2 / 2) - 0.5, retarded * sine**2
        axial_screening = 1 - (eps - 1) * axial
        determinant = (1 - (eps - 1) * across) * axial_screening - gyration**2 * across * axial
        return axial_screening / determinant, -1j * gyration * across / determinant

    def pattern(self, frequency: float, theta: ArrayLike, phi: ArrayLike) -> Real:
        """|r x p|^2: the radiated intensity, over the bare dipole's largest at the same current."""
        source, axial = self.moment(frequency, theta)
        radial = source * np.sin(theta) * (np.cos(phi) if self.along else np.sin(phi)) + axial * np.cos(theta)
        return np.maximum(abs(source) ** 2 + abs(axial) ** 2 - abs(radial) ** 2, 0)

    def gains(self, frequency: ArrayLike) -> tuple[Real, Real]:
        """The powers of the transverse and the axial moment, over the bare dipole's at the same current."""
        source, axial = self.moment(np.asarray(frequency)[..., None], _THETA)
        return abs(source) ** 2 @ _TRANSVERSE_WEIGHTS, abs(axial) ** 2 @ _AXIAL_WEIGHTS

    def gain(self, frequency: ArrayLike) -> Real:
        """Their sum: a ratio of radiation resistances, not an efficiency."""
        return np.add(*self.gains(frequency))

    def broadside_gain(self, frequency: ArrayLike) -> Real:
        """|2 / (1 + eps + eps (ka)^2 (ln(ka / 2) + gamma + j pi / 2))|^2, which has no axial moment.

        Eq. (14) of Bichutskaya and Makarov, "Radiation from a point source in an anisotropic plasma cylinder".
        """
        eps, ka = self.permittivity(frequency)[0], self.radius * np.asarray(frequency)
        return abs(2 / (1 + eps + eps * ka**2 * (np.log(ka / 2) + np.euler_gamma + 0.5j * np.pi))) ** 2

    def peak(self, near: float, window: float = 0.05) -> tuple[float, float]:
        """The frequency and gain of the highest point within a relative `window` of a resonance."""
        offsets = np.geomspace(1e-6, window, 40)
        frequency, gain = zoom_in(self.gain, near * (1 + np.concatenate([-offsets[::-1], offsets])), 3, 17)
        return float(frequency), float(gain)
