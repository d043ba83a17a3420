"""A plane wave in a disc, made by weighting equally spaced sources on a ring round it. Two dimensions, in wavelengths.

The Gram matrix of the sources is circulant, so the regularised least squares splits into one division for each
azimuthal order p modulo the number of sources.
"""

from typing import Literal

import numpy as np
from scipy.special import j0, y0

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["Fit", "RingZone", "Source", "pruned", "ring_sum", "source_field"]

Source = Literal["line", "point"]
"""An endless line across the plane, or a point in it."""
Fit = Literal["boundary", "area"]
"""Where the error is made least: on the zone's rim, or all over it."""

_K = 2 * np.pi


def source_field(source: Source, ring_radius: float, radii: Real, angles: int) -> Complex:
    """[radius, angle] at even steps round the centre, of the source at angle 0; 1 at the centre.

    A line gives H0(2)(k d) at the distance d, and a point exp(-j k d) / d.
    """

    def wave(distance: Array) -> Array:
        return (
            j0(_K * distance) - 1j * y0(_K * distance) if source == "line" else np.exp(-1j * _K * distance) / distance
        )

    steps = np.arange(angles)
    sine = np.sin(np.pi * steps[: angles // 2 + 1] / angles)
    distance = np.sqrt((ring_radius - radii[:, None]) ** 2 + 4 * ring_radius * radii[:, None] * sine**2)
    return np.asarray(wave(distance) / wave(np.array(ring_radius)), complex)[:, np.minimum(steps, angles - steps)]


def ring_sum(spectrum: Complex, weights: Array) -> Complex:
    """The weighted sum of turned copies of one field, given by its FFT over a multiple of len(weights) angles."""
    return np.fft.ifft(spectrum * np.tile(np.fft.fft(weights), spectrum.shape[-1] // len(weights)))


def pruned(weights: Complex, threshold_db: float) -> Complex:
    """The weights, with zero for each that lies more than `threshold_db` < 0 below the largest."""
    return np.where(abs(weights) >= abs(weights).max() * 10 ** (threshold_db / 20), weights, 0)


class RingZone:
    """The azimuthal harmonics of one source and of a plane wave, on Gauss radii of the zone and on its rim."""

    def __init__(self, source: Source, ring_radius: float, zone_radius: float) -> None:
        clearance = ring_radius - zone_radius
        if clearance < 1 - 1e-12:
            raise ModelError(
                f"A zone of radius {zone_radius:g} comes within a wavelength of a ring of radius {ring_radius:g}. "
                "Shrink the zone or widen the ring."
            )
        # Past k D the harmonics die away, the more slowly the nearer the sources are to the rim.
        highest = zone_radius * np.hypot(_K, 24 / clearance) + 12 * (_K * zone_radius) ** (1 / 3) + 16
        angles = 64 * int(np.ceil(highest / 32))
        nodes, weights = gauss(0, zone_radius, int(_K * zone_radius) + 16)
        radii = np.append(nodes, zone_radius)
        self._means = {"area": np.append(2 * nodes * weights / zone_radius**2, 0), "boundary": np.append(0 * nodes, 1)}
        self._orders = np.fft.ifftshift(np.arange(angles) - angles // 2)
        self._source = np.fft.fft(source_field(source, ring_radius, radii, angles)) / angles
        self._plane = (
            np.fft.fft(np.exp(1j * _K * np.outer(radii, np.cos(2 * np.pi * np.arange(angles) / angles)))) / angles
        )
        self._power = {fit: mean @ abs(self._source) ** 2 for fit, mean in self._means.items()}
        self._overlap = {fit: mean @ (self._source.conj() * self._plane) for fit, mean in self._means.items()}

    def eigenvalues(self, count: int, fit: Fit) -> Real:
        """Of the Gram matrix of `count` sources; number p belongs to the weights exp(j p phi)."""
        return count * np.bincount(self._orders % count, self._power[fit], count).astype(float)

    def weights(self, count: int, fit: Fit, direction: float, regularisation: float) -> Complex:
        """The least mean squared error plus mu sum |w|^2, with mu = `regularisation` times the largest eigenvalue.

        The wave arrives from `direction`, in radians. The mean is over the zone's rim or its area.
        """
        overlap = np.zeros(count, complex)
        np.add.at(overlap, self._orders % count, self._overlap[fit] * np.exp(-1j * self._orders * direction))
        eigenvalues = self.eigenvalues(count, fit)
        return np.fft.ifft(count * overlap / (eigenvalues + regularisation * eigenvalues.max()))

    def errors(self, weights: Complex, direction: float, weight_error: float = 0.0) -> dict[str, float]:
        """The mean squared error over "area" and "boundary", expected with independent relative errors of that rms size."""
        turned = np.fft.fft(weights)[self._orders % len(weights)] * np.exp(1j * self._orders * direction)
        by_radius = np.sum(abs(self._source * turned - self._plane) ** 2, axis=1)
        scatter = weight_error**2 * np.sum(abs(weights) ** 2)
        return {fit: float(mean @ by_radius + scatter * self._power[fit].sum()) for fit, mean in self._means.items()}
