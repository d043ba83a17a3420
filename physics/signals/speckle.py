"""Laser speckle in the far field, and the comparison of two speckled scans."""

import numpy as np

from radiolab.physics import Complex, Real

__all__ = ["SINE_STEP", "far_field_speckle", "local_correlation", "running_mean", "speckle_contrast_trace"]

SINE_STEP = 1 / 16
"""The step of `far_field_speckle` in the sine of the angle, in wavelengths per beam radius."""


def far_field_speckle(patterns: int, samples: int, seed: int) -> Complex:
    """Independent circular Gaussian fields [pattern, sample] of unit mean power.

    Each is the transform of white noise lit by a beam exp(-x^2 / w^2), so a grain is about five samples wide.
    """
    beam = np.exp(-(((np.arange(samples) / samples - 0.5) / SINE_STEP) ** 2))
    white = np.random.default_rng(seed).standard_normal((patterns, samples, 2)).view(complex)[..., 0]
    return np.fft.fft(white * beam) / np.sqrt(2 * np.sum(beam**2))


def running_mean(places: Real, values: Real, width: float) -> Real:
    """The mean of `values` (last axis) within ±width/2 of each of the rising `places`."""
    low, high = np.searchsorted(places, places - width / 2), np.searchsorted(places, places + width / 2, "right")
    total = np.cumsum(np.insert(values, 0, 0, axis=-1), axis=-1)
    return (total[..., high] - total[..., low]) / (high - low)


def speckle_contrast_trace(powers: Real, means: Real) -> Real:
    """Powers over their running means, which leaves the speckle alone; NaN where the light is 90 dB below its peak."""
    return powers / np.where(means > 1e-9 * means.max(), means, np.nan)


def local_correlation(places: Real, first: Real, second: Real, width: float) -> Real:
    """Pearson's correlation of two traces within ±width/2 of each place; NaN where either has a gap or is constant."""
    gap = np.isnan(first + second)
    a, b = np.where(gap, 0, first), np.where(gap, 0, second)
    gaps, mean_a, mean_b, aa, bb, ab = running_mean(places, np.array([gap, a, b, a * a, b * b, a * b]), width)
    spread = (aa - mean_a**2) * (bb - mean_b**2)
    return (ab - mean_a * mean_b) / np.sqrt(np.where((gaps == 0) & (spread > 1e-12), spread, np.nan))
