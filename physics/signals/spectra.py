"""Spectra and correlations of evenly sampled records."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from radiolab.physics import Real

__all__ = ["amplitude_spectrum", "cross_correlation", "envelope", "strongest_frequency"]


def amplitude_spectrum(samples: ArrayLike, step: float, padding: int = 1) -> tuple[Real, Real]:
    """Rising angular frequencies, and the amplitude at each under a Hann window.

    A tone of amplitude a reads a. A complex record has negative frequencies too.
    """
    record = np.asarray(samples)
    window = np.hanning(record.size + 2)[1:-1]
    weighted, length = record * (window / window.sum()), fft.next_fast_len(padding * record.size, real=True)
    if np.iscomplexobj(record):
        return 2 * np.pi * fft.fftshift(fft.fftfreq(length, step)), abs(fft.fftshift(fft.fft(weighted, length)))
    return 2 * np.pi * fft.rfftfreq(length, step), 2 * abs(fft.rfft(weighted, length))


def strongest_frequency(samples: ArrayLike, step: float, padding: int = 8) -> float:
    """The angular frequency of the highest peak in the spectrum of a record less its mean."""
    record = np.asarray(samples)
    frequency, amplitude = amplitude_spectrum(record - record.mean(), step, padding)
    return float(frequency[np.argmax(amplitude)])


def envelope(x: ArrayLike, y: ArrayLike, bins: int) -> tuple[Real, Real, Real]:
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
