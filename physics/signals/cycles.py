"""Searching a record for a cycle: folding, the periodogram, and the chance records to compare them with.

A record is a value at each of some whole, rising `days`, counted from 0. Many records on the same days are the
columns of one array.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.special import fdtrc, fdtri

from radiolab.physics import Array, ModelError, Real
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.numerics.peaks import local_maxima, maximize
from radiolab.physics.signals.noise import red_noise

__all__ = ["Fold", "Records", "poisson_counts"]


@kernel
def _bin_sums(values: Real, bins: Array, count: int) -> Real:
    sums = np.zeros((count, values.shape[1]))
    for day in range(len(bins)):
        total, row = sums[bins[day]], values[day]
        for k in range(len(row)):
            total[k] += row[k]
    return sums


@dataclass(frozen=True, eq=False)
class Fold:
    """Records folded at one period: the middle `phases` (0 to 1) of the bins that hold data, and means[bin, record].

    `ratio` is Fisher's F, the variance between the bins over that within them, with these degrees of `freedom`.
    """

    phases: Real
    means: Real
    mean: Real
    ratio: Real
    freedom: tuple[int, int]

    @property
    def p_white(self) -> Real:
        """The chance of so large an F if the days were independent."""
        return fdtrc(*self.freedom, self.ratio)

    def significant(self, level: float) -> Array:
        """Whether `p_white` is below the level; much quicker than that for many records."""
        return self.ratio > fdtri(*self.freedom, 1 - level)

    def curve(self, smoothing: int = 1) -> Real:
        """The bins in per cent above the mean, under a circular running mean of an odd number of them."""
        shifts = range(-(smoothing // 2), smoothing // 2 + 1)
        return 100 * (np.mean([np.roll(self.means, shift, axis=0) for shift in shifts], axis=0) / self.mean - 1)


@dataclass(frozen=True, eq=False)
class Records:
    """values[day, record] on the given days."""

    days: Array
    values: Real

    @classmethod
    def single(cls, days: ArrayLike, values: ArrayLike) -> Self:
        """One record."""
        return cls(np.asarray(days, int), np.array(values, float)[:, None])

    @cached_property
    def mean(self) -> Real:
        """Of each record."""
        return self.values.mean(axis=0, dtype=float)

    @cached_property
    def variance(self) -> Real:
        """Of each record, with the number of days as the divisor."""
        deviations = self.values - self.mean.astype(self.values.dtype)
        return np.einsum("dr,dr->r", deviations, deviations, dtype=float) / len(self.days)

    @property
    def lag_one(self) -> float:
        """The first record's correlation between adjacent days, held within 0 and 0.999."""
        x = self.values[:, 0] - self.mean[0]
        return float(np.clip((x[:-1] * x[1:])[np.diff(self.days) == 1].sum() / (x @ x), 0, 0.999))

    def fold(self, period: float, bins: int) -> Fold:
        """Superposed epochs: day n goes to the bin floor(bins (n + 1/2) / period) mod bins."""
        place = np.floor(bins * (self.days + 0.5) / period + 1e-9).astype(int) % bins
        sizes = np.bincount(place, minlength=bins)
        (used,) = sizes.nonzero()
        freedom = len(used) - 1, len(self.days) - len(used)
        if min(freedom) < 1:
            raise ModelError("Folding needs data in two or more bins, and more days with data than bins.")
        means = _bin_sums(self.values, place, bins)[used] / sizes[used, None]
        between = sizes[used] @ (means - self.mean) ** 2
        within = np.maximum(len(self.days) * self.variance - between, 1e-15 * between + 1e-300)
        return Fold((used + 0.5) / bins, means, self.mean, between / within * freedom[1] / freedom[0], freedom)

    def surrogates(self, count: int, random: np.random.Generator) -> Self:
        """Gaussian AR(1) records with the first one's mean, variance, lag-one correlation and gaps."""
        series = red_noise(random.standard_normal((self.days[-1] + 1, count), np.float32), self.lag_one)[self.days]
        return type(self)(self.days, series * np.float32(np.sqrt(self.variance[0])) + np.float32(self.mean[0]))

    def _length(self, padding: int) -> int:
        return 2 * fft.next_fast_len(padding * (int(self.days[-1]) + 2) // 2, real=True)

    def periodogram(self, padding: int, count: int = 1) -> tuple[Real, Real]:
        """Frequencies per day, `padding` times finer than 1 / record, and amplitudes[frequency, record].

        The amplitude is 2 |sum (x - mean) exp(-2 pi j f n)| / days with data, of the first `count` records.
        """
        length, some = self._length(padding), self.values[:, :count]
        filled = np.zeros((some.shape[1], length), some.dtype)
        filled[:, self.days] = (some - self.mean[:count]).T
        return fft.rfftfreq(length), 2 / len(self.days) * abs(fft.rfft(filled)).T

    def noise_amplitude(self, padding: int, lag_one: float) -> Real:
        """The root mean square of that amplitude for AR(1) noise of unit variance on these days.

        It is the transform of the noise's correlation times the number of pairs of days at each lag.
        `padding` must be 2 or more.
        """
        length = self._length(padding)
        pairs = fft.irfft(abs(fft.rfft(np.bincount(self.days), length)) ** 2)
        lag = np.minimum(np.arange(length), length - np.arange(length))
        return 2 / len(self.days) * np.sqrt(np.maximum(fft.rfft(pairs * lag_one**lag).real, 0))

    def best_period(self, shortest: float, longest: float) -> float:
        """The period between two others at which the first record's periodogram is highest."""
        x, (grid, amplitudes) = self.values[:, 0] - self.mean[0], self.periodogram(10)

        def amplitude(frequency: float) -> float:
            return 2 / len(x) * abs(np.exp(-2j * np.pi * frequency * self.days) @ x)

        low, high = 1 / longest, 1 / shortest
        inside = (grid > low) & (grid < high)
        frequency = np.concatenate([[low], grid[inside], [high]])
        heights = np.concatenate([[amplitude(low)], amplitudes[inside, 0], [amplitude(high)]])
        # This grid misses a summit by under 1 %, so only the near rivals of the highest need a closer look.
        rivals = [i for i in local_maxima(heights, ends=True) if heights[i] >= 0.99 * heights.max()][:8]
        last = len(frequency) - 1
        summits = [maximize(amplitude, frequency[max(i - 1, 0)], frequency[min(i + 1, last)], 1e-4) for i in rivals]
        return 1 / max(summits, key=lambda summit: summit[1])[0]


@kernel
def _poisson_quantiles(draws: Real, means: Real) -> None:
    """Turn uniform draws[day, record] into Poisson counts, in place, by inverting each day's distribution."""
    starts = np.empty(128, np.int64)  # where the search begins, for each equal slice of probability
    for day in range(len(means)):
        mean, row = means[day], draws[day]
        least = max(int(mean - 8 * math.sqrt(mean)), 0)
        chance = math.exp(least * math.log(max(mean, 1e-300)) - mean - math.lgamma(least + 1))
        cumulative, total = np.empty(int(16 * math.sqrt(mean)) + 10), 0.0
        for i in range(len(cumulative)):
            total += chance
            cumulative[i], chance = total, chance * mean / (least + i + 1)
        cumulative[-1], i = 1.0, 0
        for part in range(len(starts)):
            while cumulative[i] <= part / len(starts):
                i += 1
            starts[part] = i
        for k in range(len(row)):
            i = starts[int(row[k] * len(starts))]
            while cumulative[i] <= row[k]:
                i += 1
            row[k] = least + i


def poisson_counts(
    days: Array, events: float, amplitude: float, period: float, count: int, random: np.random.Generator
) -> Records:
    """Independent counts with the mean (events / days) (1 + amplitude cos(2 pi n / period)) on day n."""
    mean = events / len(days) * (1 + amplitude * np.cos(2 * np.pi * days / period))
    if count < 100:  # a table for each day pays only when many records share it
        return Records(days, random.poisson(mean[:, None], (len(days), count)).astype(np.float32))
    values = random.random((len(days), count), np.float32)
    _poisson_quantiles(values, mean)
    return Records(days, values)
