"""Pulse shapes, and waveforms from their spectra by a damped Fourier series."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.fft import irfft, next_fast_len

from radiolab.physics import Array, Complex, Real

__all__ = ["DampedSeries", "DoubleExponential", "aperture_pulse"]


def aperture_pulse(frequency: ArrayLike, duration: float, spread: float = 0.0) -> Array:
    """The far-zone spectrum -(w T)^2 exp(-(w T)^2 / 16) sinc(f spread), of an aperture fed with d/dt exp(-4 t^2 / T^2).

    `duration` is T, and `spread` is how much later the far edge's signal arrives than the near edge's (s).
    It is scaled so that the waveform's peak is -1 for no spread, and is negligible above w T = 18.
    """
    f = np.asarray(frequency)
    square = (2 * np.pi * f * duration) ** 2
    return -np.sqrt(np.pi) * duration / 16 * square * np.exp(-square / 16) * np.sinc(f * spread)


@dataclass(frozen=True)
class DoubleExponential:
    """The pulse N (exp(-slow t) - exp(-fast t)) for t > 0, with a peak of 1. The rates are in 1/s."""

    slow: float
    fast: float

    @classmethod
    def peaking_at(cls, time: float, ratio: float) -> "DoubleExponential":
        """The pulse whose rates are in this ratio. As the ratio nears 1 it tends to (t / time) exp(1 - t / time)."""
        slow = np.log(ratio) / ((ratio - 1) * time)
        return cls(slow, ratio * slow)

    @property
    def peak_time(self) -> float:
        """When it is largest."""
        return float(np.log(self.fast / self.slow) / (self.fast - self.slow))

    @property
    def norm(self) -> float:
        """N."""
        return float(1 / (np.exp(-self.slow * self.peak_time) - np.exp(-self.fast * self.peak_time)))

    def __call__(self, time: ArrayLike) -> Real:
        t = np.maximum(time, 0)
        return -self.norm * np.exp(-self.slow * t) * np.expm1((self.slow - self.fast) * t)

    def spectrum(self, frequency: ArrayLike) -> Complex:
        """Its Fourier transform (s), also at complex frequencies."""
        s = 2j * np.pi * np.asarray(frequency)
        return self.norm * (self.fast - self.slow) / ((s + self.slow) * (s + self.fast))


@dataclass(frozen=True)
class DampedSeries:
    """Inverse Laplace transform of a signal that is zero before `start` (s), up to the frequency `highest` (Hz).

    The spectrum is taken a little below the real axis, where it has no pole, and where whatever outlasts the
    `period` comes round again weakened by exp(-damping). The error of cutting the spectrum grows by up to the
    same factor toward the period's end, so use only the first half for a pulse with a corner.
    """

    period: float
    highest: float
    start: float = 0.0
    damping: float = 9.0

    @cached_property
    def frequency(self) -> Complex:
        """The complex frequencies (Hz) at which spectra are needed."""
        count = next_fast_len(int(np.ceil(self.highest * self.period)), real=True)
        return (np.arange(count + 1) - 0.5j * self.damping / np.pi) / self.period

    def waveform(self, spectrum: Complex) -> tuple[Real, Real]:
        """Times over the whole period, and values[..., time] from spectrum[..., frequency], by FFT."""
        count = 2 * (len(self.frequency) - 1)
        elapsed = np.arange(count) / count
        values = irfft(spectrum * np.exp(2j * np.pi * self.frequency * self.start), count)
        return self.start + self.period * elapsed, values * (np.exp(self.damping * elapsed) * count / self.period)

    def at(self, times: ArrayLike, spectrum: Complex) -> Real:
        """Values[time, ...] at a few chosen times."""
        terms = np.exp(2j * np.pi * np.outer(np.asarray(times), self.frequency)) * (2 / self.period)
        terms[:, [0, -1]] /= 2
        return (terms @ spectrum.T).real
