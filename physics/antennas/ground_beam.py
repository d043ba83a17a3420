"""A two-dimensional Gaussian beam over flat ground, as a spectrum of plane waves. Lengths are in wavelengths."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import wofz

from radiolab.physics import Complex, Real
from radiolab.physics.media.fresnel import Polarization, decaying_sqrt, impedance_reflection
from radiolab.physics.numerics.fourier_sums import fourier_sum

__all__ = ["GroundBeam"]

_K = 2 * np.pi


@dataclass(frozen=True)
class GroundBeam:
    """At range z = 0 the free beam is exp(-(y - height)^2 / waist^2), tilted down by `tilt` radians.

    The field u is H for vertical ("p") polarization and E for horizontal ("s"). The ground is an impedance plane,
    du/dy = j k impedance u, which suits a large permittivity or a grazing beam. Evanescent waves are left out,
    so the waist should exceed a wavelength.
    """

    waist: float
    height: float
    tilt: float
    permittivity: complex
    polarization: Polarization = "p"

    @property
    def impedance(self) -> complex:
        """sqrt(eps - 1), over eps for "p"; then its modulus is the sine of the grazing Brewster angle."""
        return complex(np.sqrt(self.permittivity - 1 + 0j) / (self.permittivity if self.polarization == "p" else 1))

    @property
    def power(self) -> float:
        """The integral of |u|^2 across the free beam."""
        return self.waist * float(np.sqrt(np.pi / 2))

    def radius(self, z: ArrayLike) -> Real:
        """The free beam's half-width at 1/e of the amplitude."""
        return np.hypot(self.waist, 2 * np.asarray(z) / (_K * self.waist))

    def ceiling(self, z: float) -> float:
        """A height above which neither the direct nor the reflected beam matters."""
        return float(self.height + z * np.tan(self.tilt) + 3 * self.radius(z))

    def reflection(self, sine: ArrayLike) -> Complex:
        """The ground's reflection coefficient for the sine of a grazing angle."""
        return impedance_reflection(self.impedance, sine)

    def spectrum(self, sine: ArrayLike) -> Complex:
        """The amplitude of the plane wave that descends at this sine, relative to the beam's axis."""
        return np.exp(self._log_spectrum(sine))

    def _log_spectrum(self, sine: ArrayLike) -> Complex:
        return -((np.pi * self.waist * (np.asarray(sine) - np.sin(self.tilt))) ** 2)

    def fields(self, z: float, y: Real) -> tuple[Complex, Complex]:
        """The direct and the reflected field at the range z and evenly spaced heights, to about 1e-6.

        For "p" the path of integration passes below the pole of the reflection coefficient. One term adds its
        residue, the Zenneck wave, and cancels the midpoint rule's error when the pole is near the real axis.
        """
        period = 4 * max(self.ceiling(z), y.max()) + 2 * z + 100
        sine = (np.arange(-int(period), int(period)) + 0.5) / period
        sine = sine[self._log_spectrum(sine) > -30]
        scale = self.waist * np.sqrt(np.pi)
        waves = scale / period * self.spectrum(sine) * np.exp(-1j * _K * z * np.sqrt(1 - sine**2))
        direct = fourier_sum(waves, -_K * sine, self.height - y)
        reflected = fourier_sum(waves * self.reflection(sine), -_K * sine, self.height + y)
        if self.polarization == "p":
            pole = -self.impedance
            phase = _K * (pole * (self.height + y) + z * decaying_sqrt(1 - pole**2))
            residue = 4j * np.pi * pole * scale * np.exp(self._log_spectrum(pole) - 1j * phase)
            reflected += residue / (1 + np.exp(-1j * _K * pole * period))
        return direct, reflected

    def paraxial(self, z: ArrayLike, y: ArrayLike) -> Complex:
        """The whole field in closed form for small angles: beam, image beam, and a ground wave by Faddeeva's function."""
        z, y = np.asarray(z), np.asarray(y)
        q, lean = self.waist**2 - 2j * z / _K, 0.5j * _K * np.sin(self.tilt) * self.waist**2
        root = np.sqrt(q)
        common = np.log(self.waist / root) - 1j * _K * z + (lean / self.waist) ** 2
        direct, image = (common - (x + lean) ** 2 / q for x in (self.height - y, self.height + y))
        zeta = 1j * (self.height + y + lean) / root - _K * self.impedance * root / 2
        # Below the real axis w(zeta) = 2 exp(-zeta^2) - w(-zeta); the first part is the pole's, and alone it overflows.
        side, mirrored = np.where(zeta.imag < 0, -1, 1), np.exp(image)
        ground = side * wofz(side * zeta) * mirrored
        if self.polarization == "p":
            ground += 2 * np.exp(np.where(side < 0, image - zeta**2, -np.inf))
        return np.exp(direct) + mirrored - 1j * _K * self.impedance * np.sqrt(np.pi) * root * ground

    def two_rays(self, z: float, y: ArrayLike) -> Complex:
        """The field over the direct ray's, for an isotropic line source at the beam's height and one reflected ray."""
        above = np.asarray(y) + self.height
        direct, bounced = np.hypot(z, above - 2 * self.height), np.hypot(z, above)
        return 1 + self.reflection(above / bounced) * np.sqrt(direct / bounced) * np.exp(-1j * _K * (bounced - direct))
