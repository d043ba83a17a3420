"""Spectra of evenly sampled records."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from radiolab.physics import Real

__all__ = ["amplitude_spectrum", "strongest_frequency"]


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
