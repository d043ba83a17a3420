"""Images from coherent echoes: dechirp and FFT for a turning object, and back-projection."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.constants import C
from radiolab.physics.numerics.jit import kernel, sincos

__all__ = ["Turntable", "Volume", "back_project", "brightest_voxel_share"]


def _span(grid: Real) -> float:
    """Count times step: the length that sets a discrete transform's cell."""
    return float((grid[-1] - grid[0]) * len(grid) / (len(grid) - 1))


def _without_tilt(phase: Real) -> Real:
    """What is left of a 2-D phase after its least-squares plane."""
    rest = phase - phase.mean()
    for index in np.ogrid[: phase.shape[0], : phase.shape[1]]:
        ramp = np.broadcast_to(index - index.mean(), phase.shape)
        if ramp.any():
            rest = rest - ramp * np.sum(ramp * rest) / np.sum(ramp**2)
    return rest


@dataclass(frozen=True)
class Volume:
    """A complex image [x, y, z], and the places of its voxels along each axis in metres."""

    axes: tuple[Real, Real, Real]
    field: Complex

    @property
    def power(self) -> Real:
        """The squared modulus of the image."""
        return self.field.real**2 + self.field.imag**2

    @property
    def brightest(self) -> tuple[int, ...]:
        """The indices of the brightest voxel."""
        return tuple(map(int, np.unravel_index(np.argmax(self.power), self.field.shape)))

    def contrast(self, guard: int = 0) -> float:
        """The brightest voxel's power over the mean of those more than `guard` cells from it; at most 1e12."""
        power, at = self.power, self.brightest
        near = np.ix_(
            *(np.unique(np.arange(i - guard, i + guard + 1) % n) for i, n in zip(at, power.shape, strict=True))
        )
        peak, count = power[at], power.size - power[near].size
        power[near] = 0
        return float(peak / max(power.sum() / max(count, 1), 1e-12 * peak))

    def cut(self, axis: int, padding: int = 8) -> tuple[Real, Real]:
        """Places and power along one axis through the brightest voxel, interpolated by zero padding."""
        line = self.field[tuple(slice(None) if i == axis else at for i, at in enumerate(self.brightest))]
        fine = np.fft.fft(np.fft.ifft(line), padding * len(line))
        places = self.axes[axis]
        return places[0] + _span(places) * np.arange(len(fine)) / len(fine), abs(fine) ** 2


@dataclass(frozen=True)
class Turntable:
    """An object turning about y, seen from far along z by a line of detectors parallel to y.

    `angles` (rad), `detectors` (m) and `frequencies` (Hz) rise evenly; `distance` is in metres. The paths are
    paraxial: see `fresnel_error`. One detector gives the usual two-dimensional inverse-aperture image.
    """

    angles: Real
    detectors: Real
    frequencies: Real
    distance: float

    @property
    def wavelength(self) -> float:
        """At the first frequency, for which the image is focused."""
        return C / float(self.frequencies[0])

    @property
    def cells(self) -> tuple[float, float, float]:
        """lambda / (2 turn), lambda R / aperture (0 for one detector) and c / (2 bandwidth), in metres."""
        height = self.wavelength * self.distance / _span(self.detectors) if len(self.detectors) > 1 else 0.0
        return self.wavelength / (2 * _span(self.angles)), height, C / (2 * _span(self.frequencies))

    def _phases(self, point: ArrayLike) -> tuple[Real, Real]:
        """The two terms of a point's phase, [angle, frequency] and [detector, frequency]."""
        x, y, z = np.asarray(point, float)
        k = 2 * np.pi * self.frequencies / C
        turning = 2 * (z * np.cos(self.angles) + x * np.sin(self.angles))
        return np.outer(turning, k), np.outer(-((y - self.detectors) ** 2) / (2 * self.distance), k)

    @property
    def _lens(self) -> Real:
        return np.pi * self.detectors**2 / (self.wavelength * self.distance)

    def record(self, points: ArrayLike, amplitudes: ArrayLike) -> Complex:
        """The hologram [angle, detector, frequency] of isotropic points [point, (x, y, z)].

        Each gives a exp(j k [2 (z cos phi + x sin phi) - (y - v)^2 / 2R]); the delay to the axis is removed.
        """
        turning, across = (
            np.exp(1j * np.array(p)) for p in zip(*map(self._phases, np.atleast_2d(points)), strict=True)
        )
        left = np.ascontiguousarray(turning.T * np.asarray(amplitudes))
        return (left @ np.ascontiguousarray(across.transpose(2, 0, 1))).transpose(1, 2, 0)

    def focus(self, hologram: Complex, hann: bool = False) -> Volume:
        """Remove the detectors' chirp and take a 3-D transform. A point outside the field wraps round."""
        if not hologram.any():
            raise ModelError("The hologram is zero everywhere, so it has no image.")
        weights = [np.sin(np.pi * (np.arange(n) + 0.5) / n) ** 2 if hann else np.ones(n) for n in hologram.shape]
        factor = np.outer(weights[0], weights[1] * np.exp(1j * self._lens))[..., None] * weights[2]
        x, y, z = (cell * (np.arange(n) - n // 2) for cell, n in zip(self.cells, hologram.shape, strict=True))
        return Volume((x, y, z), np.fft.fftshift(np.fft.fftn(hologram * factor)))

    def focus_quality(self, point: ArrayLike) -> float:
        """|mean exp(j e)|, where e is the point's dechirped phase less its best linear fit: 1 is a perfect focus."""
        turning, across = self._phases(point)
        means = [np.exp(1j * _without_tilt(phase)).mean(axis=0) for phase in (turning, across + self._lens[:, None])]
        return float(abs(np.mean(means[0] * means[1])))

    def coupling(self, point: ArrayLike) -> float:
        """The range-walk phase (2 pi dF / c) |2 x dPhi - (y - Y)^2 / 2R| in radians, at the far end Y of the line."""
        x, y, _ = np.asarray(point, float)
        end = self.detectors[0] + (_span(self.detectors) if len(self.detectors) > 1 else 0)
        walk = 2 * x * _span(self.angles) - (y - end) ** 2 / (2 * self.distance)
        return float(2 * np.pi * _span(self.frequencies) / C * abs(walk))

    def fresnel_error(self, heights: ArrayLike) -> float:
        """The largest phase that the paraxial path leaves out, pi (y - v)^4 / (4 lambda R^3), in radians."""
        reach = abs(np.subtract.outer(np.asarray(heights), self.detectors)).max()
        return float(np.pi * reach**4 / (4 * self.wavelength * self.distance**3))


def brightest_voxel_share(offsets: ArrayLike, count: int) -> Real:
    """The share of a focused point's power in its nearest voxel, without a window: a product of Dirichlet kernels.

    `offsets[..., axis]` is the point's place in cells, and `count` the samples along each axis.
    """
    off_grid = (np.asarray(offsets) + 0.5) % 1 - 0.5
    return np.prod((np.sinc(off_grid) / np.sinc(off_grid / count)) ** 2, axis=-1)


@kernel
def _smear(profiles: Complex, step: float, wavenumber: float, angles: Real, x: Real, y: Real) -> Complex:
    _, length, channels = profiles.shape
    image = np.zeros((len(y), len(x), channels), np.complex128)
    for look in range(len(angles)):
        along, across = np.cos(angles[look]), np.sin(angles[look])
        for row in range(len(y)):
            for column in range(len(x)):
                distance = x[column] * along + y[row] * across
                sin, cos = sincos(2 * wavenumber * distance)
                nearest = int(np.floor(distance / step + 0.5)) & (length - 1)
                for channel in range(channels):
                    image[row, column, channel] += profiles[look, nearest, channel] * complex(cos, sin)
    return image


def back_project(echo: Complex, frequencies: Real, angles: Real, x: Real, y: Real) -> Complex:
    """The matched-filter image [y, x, channel] of echo[frequency, angle, channel] at evenly spaced frequencies.

    It is the mean of echo exp(+j 4 pi f (x cos + y sin) / c), read from range profiles padded at least 16 times,
    which is right to about 1 % of the peak.
    """
    count, middle = len(frequencies), len(frequencies) // 2
    length = 1 << (16 * count - 1).bit_length()
    spectrum = np.zeros((len(angles), length, echo.shape[2]), complex)
    spectrum[:, np.arange(count) - middle] = echo.transpose(1, 0, 2)
    profiles = np.ascontiguousarray(np.fft.ifft(spectrum, axis=1)) * (length / (count * len(angles)))
    step = C * count / (2 * _span(frequencies) * length)
    return _smear(profiles, step, 2 * np.pi * frequencies[middle] / C, np.array(angles), x, y)
