"""An antenna range in one vertical plane: the direct ray, and one bounce on flat ground or in a valley."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, Real
from radiolab.physics.antennas.feeds import gaussian_pattern
from radiolab.physics.constants import C
from radiolab.physics.media.fresnel import Polarization, reflection
from radiolab.physics.scattering.knife_edge import edge_factor

__all__ = ["AntennaRange", "Ground", "RangeRays"]


@dataclass(frozen=True)
class Ground:
    """A soil of some `permittivity`, or a surface with a `fixed` reflection coefficient; `roughness` is rms, in m."""

    permittivity: complex = 1
    polarization: Polarization = "s"
    roughness: float = 0.0
    fixed: complex | None = None

    def coherent_reflection(self, sin_grazing: Real, k: float) -> Complex:
        """Fresnel's coefficient times Ament's factor exp(-2 (k h sin psi)^2)."""
        smooth = reflection(self.permittivity, sin_grazing, self.polarization) if self.fixed is None else self.fixed
        return smooth * np.exp(-2 * (k * self.roughness * sin_grazing) ** 2 + 0j)


@dataclass(frozen=True)
class RangeRays:
    """Arrays [ray, ...]: first the direct ray, then one for each facet.

    `amplitude` is relative to the direct wave of an isotropic source, `departure` the elevation at the source, and
    `arrival` the sine of the elevation from which the ray comes. `specular` is the point of reflection as x + jz
    (the probe, for the direct ray), and a ray is `significant` if that point lies on its facet.
    """

    amplitude: Complex
    departure: Real
    arrival: Real
    specular: Complex
    significant: Array

    def beam_response(self, pointing: ArrayLike, width: float) -> Complex:
        """The signal at one probe while a Gaussian beam points at each elevation."""
        return gaussian_pattern(np.subtract.outer(pointing, self.departure), width) @ self.amplitude

    def unmixed(self, width: float) -> tuple[Complex, float]:
        """The significant rays' amplitudes as beam scanning finds them, and the condition number of its equations.

        The beam points at each ray in turn. Its own pattern is not assumed, but measured by tilting it skyward.
        """
        aims = self.departure[self.significant]
        pattern = self.beam_response(aims[0] + abs(aims[:, None] - aims), width) / self.beam_response(aims[0], width)
        found = np.linalg.pinv(pattern, rcond=1e-6) @ self.beam_response(aims, width)
        singular = np.linalg.svd(pattern, compute_uv=False)
        return found, float(singular[0] / max(singular[-1], 1e-16))


@dataclass(frozen=True)
class AntennaRange:
    """A source at (0, `height`) and a probe at (`distance`, z), in m; `bandwidth` is in Hz.

    With a `slope` in radians the ground is a valley: two endless facets through the feet of the masts.
    """

    wavelength: float
    distance: float
    height: float
    ground: Ground
    slope: float = 0.0
    bandwidth: float = 0.0

    @property
    def bottom(self) -> complex:
        """Where the facets meet, as x + jz."""
        return self.distance / 2 * complex(1, -np.tan(self.slope))

    @property
    def tilts(self) -> tuple[float, ...]:
        """The rise of each facet toward the probe, in radians."""
        return (-self.slope, self.slope) if self.slope else (0.0,)

    def _over_facet(self, tilt: float, z: ArrayLike) -> tuple[Any, Any]:
        """Source and probe in a facet's own axes: along it from the valley's bottom, plus j times their height."""
        turn = np.exp(-1j * tilt)
        return (1j * self.height - self.bottom) * turn, (self.distance + 1j * np.asarray(z) - self.bottom) * turn

    def rays(self, z: ArrayLike) -> RangeRays:
        """The rays that reach probes at the heights z. A facet's end enters through `edge_factor`."""
        k, probe = 2 * np.pi / self.wavelength, self.distance + 1j * np.asarray(z, float)
        sight = probe - 1j * self.height
        direct, always = abs(sight), np.ones_like(probe, bool)
        found = [(always + 0j, np.angle(sight), -sight.imag / direct, probe, always)]
        for tilt in self.tilts:
            start, end = self._over_facet(tilt, z)
            image = end - start.conjugate()
            path, grazing = abs(image), np.angle(image)
            specular = start.real + image.real * start.imag / image.imag
            on_facet, excess = specular * tilt >= 0, path - direct
            amplitude = self.ground.coherent_reflection(np.sin(grazing), k) * direct / path * np.exp(-1j * k * excess)
            amplitude = amplitude * np.sinc(self.bandwidth * excess / C)
            if tilt:
                nu = 2 * np.sqrt(np.maximum(abs(start) + abs(end) - path, 0) / self.wavelength)
                amplitude = amplitude * edge_factor(np.where(on_facet, nu, -nu))
            place = self.bottom + specular * np.exp(1j * tilt)
            found.append((amplitude, tilt - grazing, -np.sin(grazing + tilt), place, on_facet))
        return RangeRays(*map(np.array, zip(*found, strict=True)))

    def fresnel_zone(self, facet: int, z: float, number: int = 1) -> tuple[float, float, float]:
        """A zone's ellipse on a facet's whole plane: the x of its centre, its length and its width."""
        tilt = self.tilts[facet]
        start, end = self._over_facet(tilt, z)
        span = (end - start).real
        longest = abs(end - start.conjugate()) + number * self.wavelength / 2
        squeeze = 1 - (span / longest) ** 2
        q = (longest**2 + start.imag**2 - end.imag**2 - span**2) / (2 * longest)
        width = 2 * np.sqrt(q**2 / squeeze - start.imag**2)
        centre = self.bottom.real + (start.real + q * span / longest / squeeze) * np.cos(tilt)
        return float(centre), float(width / np.sqrt(squeeze)), float(width)

    def direct_wave(self, z: Real, aim: float, width: float) -> Complex:
        """The field of the direct ray alone at the heights z, from a Gaussian beam aimed at the height `aim`."""
        sight, axis = (self.distance + 1j * (np.asarray(at) - self.height) for at in (z, aim))
        spreading = np.exp(-2j * np.pi * abs(sight) / self.wavelength) / abs(sight)
        return gaussian_pattern(np.angle(sight / axis), width) * spreading

    def hologram(self, z: Real, aim: float, width: float) -> Complex:
        """The whole field at the heights z, divided by `direct_wave`."""
        rays = self.rays(z)
        lit = gaussian_pattern(rays.departure - np.arctan2(aim - self.height, self.distance), width)
        return (rays.amplitude * lit).sum(axis=0) / lit[0]
