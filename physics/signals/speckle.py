"""Laser speckle in the far field."""

import numpy as np

from radiolab.physics import Complex, Real
from radiolab.physics.signals.noise import circular_noise

__all__ = ["SINE_STEP", "far_field_speckle", "relative_speckle"]

SINE_STEP = 1 / 16
"""The step of `far_field_speckle` in the sine of the angle, in wavelengths per beam radius."""


def far_field_speckle(patterns: int, samples: int, seed: int) -> Complex:
    """Independent circular Gaussian fields [pattern, sample] of unit mean power.

    Each is the transform of white noise lit by a beam exp(-x^2 / w^2), so a grain is about five samples wide.
    """
    beam = np.exp(-(((np.arange(samples) / samples - 0.5) / SINE_STEP) ** 2))
    return np.fft.fft(circular_noise((patterns, samples), seed) * beam) / np.linalg.norm(beam)


def relative_speckle(powers: Real, means: Real) -> Real:
    """Powers over their running means, which leaves the speckle alone; NaN where the light is 90 dB below its peak."""
    return powers / np.where(means > 1e-9 * means.max(), means, np.nan)
