"""Means, medians and correlations of records: whole, or in a sliding window."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft

from radiolab.physics import Real

__all__ = [
    "binned_extremes",
    "cross_correlation",
    "local_correlation",
    "median",
    "rms",
    "running_mean",
    "running_median",
]


def rms(values: ArrayLike) -> float:
    """The root of the mean of |value|^2, over all axes."""
    return float(np.sqrt(np.mean(np.abs(values) ** 2)))


def median(values: ArrayLike, least: int = 1) -> Real:
    """The median along the last axis, leaving out NaN; NaN where fewer than `least` values remain."""
    ordered = np.sort(np.asarray(values, float))
    count = np.count_nonzero(~np.isnan(ordered), axis=-1, keepdims=True)
    middle = np.take_along_axis(ordered, np.concatenate([(count - 1) // 2, count // 2], axis=-1), axis=-1)
    return np.where(count[..., 0] >= least, middle.mean(axis=-1), np.nan)


def running_median(values: Real, first: int, last: int, least: int) -> Real:
    """For each row n, the `median` of the rows n + first to n + last, as far as there are such."""
    margin = max(abs(first), abs(last))
    padded = np.pad(values, [(margin, margin)] + [(0, 0)] * (values.ndim - 1), constant_values=np.nan)
    windows = sliding_window_view(padded, last - first + 1, axis=0)
    return median(windows[margin + first :][: len(values)], least)


def running_mean(places: Real, values: Real, width: float) -> Real:
    """The mean of `values` (last axis) within ±width/2 of each of the rising `places`."""
    low, high = np.searchsorted(places, places - width / 2), np.searchsorted(places, places + width / 2, "right")
    total = np.cumsum(np.insert(values, 0, 0, axis=-1), axis=-1)
    return (total[..., high] - total[..., low]) / (high - low)


def local_correlation(places: Real, first: Real, second: Real, width: float) -> Real:
    """Pearson's correlation of two traces within ±width/2 of each place; NaN where either has a gap or is constant."""
    gap = np.isnan(first + second)
    a, b = np.where(gap, 0, first), np.where(gap, 0, second)
    gaps, mean_a, mean_b, aa, bb, ab = running_mean(places, np.array([gap, a, b, a * a, b * b, a * b]), width)
    spread = (aa - mean_a**2) * (bb - mean_b**2)
    return (ab - mean_a * mean_b) / np.sqrt(np.where((gaps == 0) & (spread > 1e-12), spread, np.nan))


def binned_extremes(x: ArrayLike, y: ArrayLike, bins: int) -> tuple[Real, Real, Real]:
    """Middles, least and greatest values of at most `bins` runs of samples: thinning that loses no peak."""
    places, values = np.asarray(x, float), np.asarray(y, float)
    starts = np.arange(0, values.size, -(-values.size // bins))
    middles = (places[starts] + places[np.append(starts[1:], values.size) - 1]) / 2
    return middles, np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)


def cross_correlation(first: ArrayLike, second: ArrayLike, most_lag: int) -> Real:
    """Pearson's correlation of first[n] with second[n + lag], for lags from -`most_lag` to `most_lag`.

    Time runs along the last axis. Every lag is divided by the whole length; a constant record gives zeros.
    """
    a, b = (x - x.mean(-1, keepdims=True) for x in (np.asarray(first, float), np.asarray(second, float)))
    length = fft.next_fast_len(a.shape[-1] + most_lag, real=True)
    sums = fft.irfft(fft.rfft(a, length).conj() * fft.rfft(b, length), length)
    norm = np.sqrt((a * a).sum(-1, keepdims=True) * (b * b).sum(-1, keepdims=True))
    return sums[..., np.arange(-most_lag, most_lag + 1)] / np.where(norm > 0, norm, 1)
