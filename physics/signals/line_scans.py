"""The plane waves in a field that was sampled along a line, beside a strong wave of known direction."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.peaks import local_maxima, maximize

__all__ = ["LineScan", "StrayWave"]


@dataclass(frozen=True)
class StrayWave:
    """A wave at the spatial frequency `v`: its amplitude over the strong wave's, as fitted and as read raw."""

    v: float
    fitted: complex
    raw: complex


@dataclass(frozen=True)
class LineScan:
    """Samples `step` wavelengths apart, already divided by the strong wave, which therefore lies at v = 0.

    A wave exp(j 2 pi v y) differs from it by v in the sine of its direction; y is measured from the scan's middle.
    """

    field: Complex
    step: float

    @property
    def length(self) -> float:
        """In wavelengths."""
        return len(self.field) * self.step

    @property
    def y(self) -> Real:
        """The places of the samples."""
        return (np.arange(len(self.field)) + 0.5) * self.step - self.length / 2

    def at(self, v: ArrayLike) -> Complex:
        """S(v), the mean of the field times exp(-j 2 pi v y)."""
        return np.exp(-2j * np.pi * np.multiply.outer(v, self.y)) @ self.field / len(self.field)

    def spectrum(self, low: float, high: float, window: ArrayLike = 1.0) -> tuple[Real, Complex]:
        """v and S(v) from `low` to `high`, at 16 points to a lobe, by a padded FFT."""
        size, weights = 16 * len(self.field), np.broadcast_to(window, self.field.shape)
        index = np.arange(np.ceil(16 * low * self.length), np.floor(16 * high * self.length) + 1).astype(int)
        v = index / (16 * self.length)
        return v, np.fft.fft(self.field * weights, size)[index % size] * np.exp(
            -2j * np.pi * v * self.y[0]
        ) / weights.sum()

    def line_shape(self, v: ArrayLike) -> Real:
        """g(v), the spectrum of the strong wave alone: its sidelobes."""
        return np.sinc(np.multiply(v, self.length)) / np.sinc(np.multiply(v, self.step))

    def strongest_stray(self, *bands: tuple[float, float]) -> StrayWave:
        """The least-squares fit of a constant plus one wave within `bands` of v, which must keep clear of 0."""
        mean = self.field.mean()

        def explained(v: ArrayLike, spectrum: Complex | None = None) -> Real:
            shape = self.line_shape(v)
            return abs((self.at(v) if spectrum is None else spectrum) - shape * mean) ** 2 / np.maximum(
                1 - shape**2, 1e-6
            )

        found, reach = [], 1 / (16 * self.length)
        for low, high in bands:
            grid, spectrum = self.spectrum(low, high)
            score = explained(grid, spectrum)
            tops = local_maxima(score, ends=True)
            found += [(end, float(explained(end))) for end in (low, high)]
            for top in grid[tops[np.argsort(-score[tops])[:3]]]:
                found.append(maximize(explained, max(low, top - reach), min(high, top + reach), 1e-5))
        v = max(found, key=lambda peak: peak[1])[0]
        line, shape = self.at(v), self.line_shape(v)
        return StrayWave(v, complex((line - shape * mean) / (mean - shape * line)), complex(line / mean))
