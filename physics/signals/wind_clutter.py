"""Gusts in a radar echo of the sea: their spectra, a synthetic record, and their removal with an anemometer.

Frozen Gaussian fields of relative wind speed and of direction (rad), with the correlation exp(-r / scale), pass the
ship. The echo is linearised in both. Pairs are in the order (speed, direction); a variance is the mean of its
spectrum from zero to the Nyquist frequency.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfc, k1

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel, sincos
from radiolab.physics.signals.noise import filtered
from radiolab.physics.signals.statistics import cross_correlation

__all__ = [
    "Correlations",
    "Gusts",
    "Sector",
    "SmoothedRecord",
    "WindClutter",
    "direction_gain",
    "echo_pattern",
    "smoothed_dip",
]

_PATCHES = 12
_TABLE_STEP = 1 / 1024  # in the square root of the argument, which crowds the table toward the kink at zero
_ARGUMENTS = (_TABLE_STEP * np.arange(1, 6 * 1024)) ** 2
_COHERENCE = np.r_[1, _ARGUMENTS * k1(_ARGUMENTS)]


def echo_pattern(look: ArrayLike, anisotropy: float) -> Real:
    """The echo's mean amplitude sqrt(1 + b cos 2 phi), at angles phi from upwind."""
    return np.sqrt(1 + anisotropy * np.cos(2 * np.asarray(look)))


def direction_gain(look: ArrayLike, anisotropy: float) -> Real:
    """The relative change of that amplitude for each radian that the wind turns."""
    return anisotropy * np.sin(2 * np.asarray(look)) / echo_pattern(look, anisotropy) ** 2


def smoothed_dip(width: float, smoothing: float) -> float:
    """What a first-order smoother leaves of the depth of a dip exp(-t^2 / 2 width^2)."""
    t, rate = np.linspace(0, 4, 801), width / smoothing
    return float(np.max(rate * np.sqrt(np.pi / 2) * np.exp(rate**2 / 2 - rate * t) * erfc((rate - t) / np.sqrt(2))))


def _smoother(frequency: Real, time: float) -> Complex:
    return 1 / (1 + 2j * np.pi * frequency * time)


@inline_kernel
def _coherence(root: float, table: Real) -> float:
    """x K1(x), from the square root of x."""
    place = min(root / _TABLE_STEP, len(table) - 2.0)
    below = int(place)
    return table[below] + (place - below) * (table[below + 1] - table[below])


@kernel
def _sector_sums(k: Real, q: Real, x: Real, y: Real, gains: Real, table: Real) -> tuple[Real, Complex]:
    """The radar's spectrum, and its cross-spectrum with the ship, over a point's spectrum: each [field, frequency]."""
    own, cross = np.zeros((2, len(k))), np.zeros((2, len(k)), np.complex128)
    root_q = np.sqrt(q)
    for a in range(len(x)):
        aside = np.sqrt(abs(y[a]))
        for i in range(len(k)):
            sin, cos = sincos(k[i] * x[a])
            shared = _coherence(root_q[i] * aside, table) * complex(cos, sin)
            cross[0, i] += gains[0, a] * shared
            cross[1, i] += gains[1, a] * shared
        for b in range(a + 1):
            apart, pairs = np.sqrt(abs(y[a] - y[b])), 1 if a == b else 2
            speed, direction = pairs * gains[0, a] * gains[0, b], pairs * gains[1, a] * gains[1, b]
            for i in range(len(k)):
                common = _coherence(root_q[i] * apart, table) * sincos(k[i] * (x[a] - x[b]))[1]
                own[0, i] += speed * common
                own[1, i] += direction * common
    return own, cross


@dataclass(frozen=True)
class Gusts:
    """The fields' scale (m), the speed at which they pass (m/s), and their rms after `rated_smoothing` seconds."""

    scale: float
    passing_speed: float
    deviations: tuple[float, float]
    rated_smoothing: float

    def snapshot(self, pixels: int, step: float, seed: int) -> Real:
        """A square map of one such field, of about unit variance; it is cut from a periodic one twice as wide."""
        apart = step * np.minimum(np.arange(2 * pixels), np.arange(2 * pixels, 0, -1))
        spectrum = np.fft.rfft2(np.exp(-np.hypot(apart, apart[:, None]) / self.scale)).real
        white = np.random.default_rng(seed).standard_normal((2 * pixels, 2 * pixels))
        return np.fft.irfft2(np.fft.rfft2(white) * np.sqrt(np.maximum(spectrum, 0)))[:pixels, :pixels]


@dataclass(frozen=True)
class Sector:
    """An arc of sea at a `distance` (m), `width` wide about `look` from upwind (rad), with `looks` independent echoes."""

    look: float
    width: float
    distance: float
    anisotropy: float
    looks: float


@dataclass(frozen=True)
class Correlations:
    """The radar's correlation with the two wind readings [2, lag], and its own relative rms.

    At a positive lag (s) the radar is first.
    """

    lags: Real
    values: Real
    variation: float

    @property
    def at_once(self) -> float:
        """The correlation with the speed at zero lag."""
        return float(self.values[0, len(self.lags) // 2])

    @property
    def best_speed(self) -> tuple[float, float]:
        """The greatest correlation with the speed, and its lag."""
        best = np.argmax(self.values[0])
        return float(self.values[0, best]), float(self.lags[best])

    @property
    def best_direction(self) -> float:
        """The correlation with the direction that is greatest in modulus, with its sign."""
        return float(self.values[1, np.argmax(abs(self.values[1]))])


@dataclass(frozen=True)
class WindClutter:
    """A radar and an anemometer with white noise of rms `meter_noise`, both read every `step` whole seconds."""

    gusts: Gusts
    sector: Sector
    meter_noise: tuple[float, float]
    step: int

    def _midpoints(self, count: int) -> Real:
        return (np.arange(count) + 0.5) / (2 * self.step * count)

    def _wavenumbers(self, frequency: Real) -> tuple[Real, Real]:
        k = 2 * np.pi * frequency / self.gusts.passing_speed
        return k, np.sqrt(k**2 + self.gusts.scale**-2)

    @cached_property
    def _levels(self) -> Real:
        frequency = self._midpoints(1024)
        unit = np.mean(abs(_smoother(frequency, self.gusts.rated_smoothing) / self._wavenumbers(frequency)[1]) ** 2)
        return np.square(self.gusts.deviations)[:, None] / unit

    def _spectra(self, frequency: Real) -> tuple[Real, Real, Complex]:
        """The wind's spectra [2, f], the radar's own with its speckle, and the gains [2, f] from the wind to the radar.

        Tracks y apart have the coherence q y K1(q y), with q^2 = k^2 + scale^-2; a point's spectrum goes as q^-2.
        """
        sector, (k, q) = self.sector, self._wavenumbers(frequency)
        looks = sector.look + sector.width * ((np.arange(_PATCHES) + 0.5) / _PATCHES - 0.5)
        weights = echo_pattern(looks, sector.anisotropy)
        weights /= weights.sum()
        gains = np.array([weights / 2, weights * direction_gain(looks, sector.anisotropy)])
        own, cross = _sector_sums(
            k, q, sector.distance * np.cos(looks), sector.distance * np.sin(looks), gains, _COHERENCE
        )
        wind, speckle = self._levels / q**2, (4 / np.pi - 1) * _PATCHES * np.sum(weights**2) / sector.looks
        return wind, (wind * own).sum(axis=0) + speckle, cross

    def correlations(self, smoothing: float, longest_lag: int, count: int = 2048) -> Correlations:
        """What an endless record would give after a first-order smoother, at whole seconds; on `count` frequencies."""
        frequency, lags = self._midpoints(count), np.arange(-longest_lag, longest_lag + 1)
        wind, radar, gains = self._spectra(frequency)
        passed = abs(_smoother(frequency, smoothing)) ** 2
        variation = np.sqrt(np.mean(passed * radar))
        readings = np.sqrt(np.mean(passed * (wind + np.square(self.meter_noise)[:, None]), axis=1, keepdims=True))
        sums = np.fft.fft(passed * wind * gains, 2 * self.step * count)[:, lags] * np.exp(
            -2j * np.pi * frequency[0] * lags
        )
        return Correlations(lags.astype(float), sums.real / (count * variation * readings), float(variation))

    def record(self, count: int, seed: int) -> Real:
        """One unsmoothed record [(radar, speed, direction), sample] of relative changes, by Fourier synthesis."""
        length = 2 * (count // 2 + 1)
        wind, radar, gains = self._spectra(np.fft.rfftfreq(length, self.step))
        white = np.random.default_rng(seed).standard_normal((length, 5)).T
        unexplained = np.maximum(radar - (wind * abs(gains) ** 2).sum(axis=0), 0)
        echo = filtered(white[:2], np.sqrt(wind) * gains).sum(axis=0) + filtered(white[2], np.sqrt(unexplained))
        return np.vstack([echo, filtered(white[:2], np.sqrt(wind)) + np.array(self.meter_noise)[:, None] * white[3:]])[
            :, :count
        ]


@dataclass(frozen=True)
class SmoothedRecord:
    """Series [(radar, speed, direction), sample], smoothed, with zero means and unit rms; a constant one is zero."""

    series: Real
    step: float
    variation: float

    @staticmethod
    def run_in(step: float, smoothing: float) -> int:
        """The samples that are dropped while the smoother settles."""
        return int(np.ceil(3 * smoothing / step))

    @classmethod
    def of(cls, record: Real, step: float, smoothing: float) -> "SmoothedRecord":
        """Process a record whose radar series is relative to its mean level."""
        smooth = filtered(record - record[:, :1], _smoother(np.fft.rfftfreq(record.shape[1], step), smoothing))[
            :, cls.run_in(step, smoothing) :
        ]
        rms = smooth.std(axis=1, keepdims=True)
        return cls((smooth - smooth.mean(axis=1, keepdims=True)) / np.where(rms > 0, rms, 1), step, float(rms[0, 0]))

    @property
    def cleaned(self) -> Real:
        """The radar less its zero-lag correlation K times the speed: its variance is 1 - K^2."""
        radar, speed, _ = self.series
        return radar - np.mean(radar * speed) * speed

    def correlations(self, longest_lag: float) -> Correlations:
        """At every whole step up to the lag in seconds, or to half of the record."""
        reach = min(int(longest_lag / self.step), self.series.shape[1] // 2)
        values = cross_correlation(self.series[0], self.series[1:], reach)
        return Correlations(np.arange(-reach, reach + 1) * self.step, values, self.variation)

    def chance_level(self) -> float:
        """The modulus that 95 % of correlations stay under when the speed is shifted round by a fifth of the record or more."""
        count = self.series.shape[1]
        radar, speed = np.fft.rfft(self.series[:2])
        shifted = np.fft.irfft(radar.conj() * speed, count) / count
        return float(np.quantile(abs(shifted[count // 5 : count - count // 5]), 0.95))
