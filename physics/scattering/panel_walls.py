"""A wall of tilted, curved square panels in physical optics: seen by a far radar, and surveyed by a near meter.

The panels must be many wavelengths wide and the angles (rad) under about 15°. None shades or lights another.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import sici, wofz

from radiolab.physics import Array, Complex, Real

__all__ = ["Meter", "Wall", "chirp_integral", "matched_waist", "plate_mean"]


def chirp_integral(alpha: ArrayLike, beta: ArrayLike, side: float) -> Array:
    """The integral of exp(-alpha x^2 + j beta x) over |x| < side / 2, for Re alpha >= 0.

    It is written with Faddeeva's function in the upper half-plane, where the error function would overflow.
    """
    a, b, half = np.asarray(alpha, complex), np.asarray(beta), side / 2
    if abs(a).max() * half**2 < 1e-9:
        return side * np.sinc(b * half / np.pi)
    root = np.sqrt(a)
    signs: Array = np.array(0)
    edges: Array = np.array(0j)
    for slope in (b, -b):
        zeta = root * half + 0.5j * slope / root
        sign = np.where(zeta.real < 0, -1, 1)
        signs, edges = signs + sign, edges + sign * np.exp(-1j * slope * half) * wofz(1j * sign * zeta)
    return np.sqrt(np.pi) / (2 * root) * (signs * np.exp(-(b**2) / (4 * a)) - np.exp(-a * half**2) * edges)


def plate_mean(side: float, wavelength: float, sector: float) -> float:
    """A flat metal square's cross section (m^2), averaged over ±sector in both planes. It tends to pi side^2 / 4 sector^2."""
    x = 2 * np.pi * side * sector / wavelength
    return float(4 * np.pi * side**4 / wavelength**2 * ((sici(2 * x)[0] - np.sin(x) ** 2 / x) / x) ** 2)


def matched_waist(wavelength: float, sector: float) -> float:
    """The waist (m) of the meter that accepts as large a solid angle of slopes as the sector holds."""
    return float(wavelength / (4 * np.sqrt(np.pi) * sector))


def _irregular(count: int, primes: tuple[int, ...]) -> Real:
    """Fixed sequences[prime, n] that fill (-1, 1) evenly: 2 frac(n sqrt p) - 1."""
    return 2 * (np.outer(np.sqrt(primes), np.arange(1.0, count + 1)) % 1.0) - 1


@dataclass(frozen=True)
class Wall:
    """Panels of this `side` (m), numbered along the rows, with slopes up to `tilt` and offsets up to `depth` (m).

    All bulge toward the radar with one `curvature` (1/m), and reflect the share `reflectivity` of the power.
    """

    wavelength: float
    side: float
    columns: int = 1
    rows: int = 1
    tilt: float = 0.0
    depth: float = 0.0
    curvature: float = 0.0
    reflectivity: float = 1.0

    @property
    def k(self) -> float:
        """The wavenumber."""
        return 2 * np.pi / self.wavelength

    @cached_property
    def centres(self) -> Real:
        """[x or y, panel]."""
        row, column = np.divmod(np.arange(self.columns * self.rows), self.columns)
        return self.side * np.array([column - (self.columns - 1) / 2, row - (self.rows - 1) / 2])

    @cached_property
    def slopes(self) -> Real:
        """[x or y, panel]: the direction in which each one glints."""
        return self.tilt * _irregular(self.columns * self.rows, (2, 3))

    @cached_property
    def offsets(self) -> Real:
        """Toward the radar."""
        return self.depth * _irregular(self.columns * self.rows, (5,))[0]

    def _factors(self, axis: int, angles: Real) -> Complex:
        """Each panel's integral along one axis[panel, angle], with the phase of its place."""
        own = chirp_integral(
            1j * self.k * self.curvature, 2 * self.k * (angles - self.slopes[axis, :, None]), self.side
        )
        return own * np.exp(
            1j * self.k * (2 * np.outer(self.centres[axis], angles) - np.outer(self.offsets, angles**2))
        )

    def cross_section(self, azimuth: Real) -> Real:
        """Square metres against azimuth, at zero elevation."""
        weights = np.exp(2j * self.k * self.offsets) * self._factors(1, np.zeros(1))[:, 0]
        return self.k**2 * self.reflectivity / np.pi * abs(weights @ self._factors(0, azimuth)) ** 2

    def sector_means(self, azimuth: float, elevation: float, density: float = 1.0) -> tuple[float, Real]:
        """The mean cross section (m^2) over ±azimuth and ±elevation, and each panel's own. Good to about 1e-4.

        The double integral separates into two matrices of products of panels, so no grid of angles is needed.
        """
        phase = np.exp(2j * self.k * self.offsets)
        terms = self.k**2 * self.reflectivity / np.pi * np.outer(phase, phase.conj())
        for axis, (sector, panels) in enumerate(((azimuth, self.columns), (elevation, self.rows))):
            count = int(density * (100 + 3 * self.k * sector * (panels * self.side + 2 * self.depth * sector)))
            factors = self._factors(axis, sector * ((2 * np.arange(count) + 1) / count - 1))
            terms *= factors @ factors.conj().T / count
        return float(terms.sum().real), terms.diagonal().real


@dataclass(frozen=True)
class Meter:
    """One antenna with a Gaussian beam of this `waist`, at the distance `standoff` (m), misaimed by up to `pointing`.

    An array of waists stands for several meters.
    """

    waist: ArrayLike
    standoff: float
    pointing: float = 0.0

    def _parameter(self, wall: Wall) -> Complex:
        return self.standoff + 0.5j * wall.k * np.square(self.waist)

    def spot_radius(self, wall: Wall) -> Real:
        """Where the field on a panel has fallen by e."""
        q = self._parameter(wall)
        return np.asarray(self.waist) * abs(q) / q.imag

    def readings(self, wall: Wall) -> Real:
        """Power[..., panel, one of three repeats], relative to a flat metal panel met squarely."""
        alpha = np.asarray(1j * wall.k / self._parameter(wall))[..., None, None]
        errors = self.pointing * _irregular(3 * len(wall.offsets), (7, 11)).reshape(2, -1, 3)
        along_x, along_y = (
            chirp_integral(alpha + 1j * wall.k * wall.curvature, 2 * wall.k * (error - slope[:, None]), wall.side)
            for error, slope in zip(errors, wall.slopes, strict=True)
        )
        return wall.reflectivity * abs(along_x * along_y / chirp_integral(alpha, 0.0, wall.side) ** 2) ** 2
