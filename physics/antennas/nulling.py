"""Weights that put a null in the pattern of an even line of elements, and what rounding does to them.

A direction is given by its half phase step A = (k d / 2) sin(theta). Element n is m = n - (N - 1) / 2 steps from the
centre and contributes w exp(2 j m A).
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real

__all__ = [
    "beam",
    "cancelling_beam",
    "companion_null",
    "fit_to_controls",
    "quantize",
    "rounding_floor",
    "three_beam_share",
    "three_beams",
]


def beam(count: int, half_step: float) -> Complex:
    """The unit weights whose beam points at `half_step`."""
    return np.exp(-2j * half_step * (np.arange(count) - (count - 1) / 2))


def cancelling_beam(weights: Complex, half_step: float) -> Complex:
    """The smallest addition to `weights` that nulls a direction: a beam aimed there, equal and opposite to the pattern."""
    aimed = beam(len(weights), half_step)
    return np.asarray(-aimed * np.vdot(aimed, weights) / len(weights), complex)


def three_beams(count: int, share: float) -> Complex:
    """Weights [beam, element]: broadside, and on its two first nulls with the amplitudes `share` and 1 - `share`.

    Their sum is Hann's taper at a share of 1/2 (Konov and Klimov, Radiotekhnika i Elektronika 66, no. 6, 2021).
    """
    return np.array([beam(count, 0), share * beam(count, np.pi / count), (1 - share) * beam(count, -np.pi / count)])


def three_beam_share(count: int, half_step: ArrayLike) -> Any:
    """The share that nulls A: cos(A + a/2) sin(A - a) / (cos(a/2) sin 2A), a = pi / N. It has poles where sin 2A = 0."""
    a, at = np.pi / count, np.asarray(half_step)
    return np.cos(at + a / 2) * np.sin(at - a) / (np.cos(a / 2) * np.sin(2 * at))


def companion_null(count: int, half_step: float) -> float:
    """The other null of that share, nearest to the first: tan A tan A' = 1 + 1 / cos(pi / N)."""
    other = np.arctan2((1 + 1 / np.cos(np.pi / count)) * np.cos(half_step), np.sin(half_step))
    return float(other + np.pi * np.round((half_step - other) / np.pi))


def fit_to_controls(weights: Complex) -> Complex:
    """The weights scaled down, if need be, to the amplitude control's full scale of 2."""
    return weights / max(1, abs(weights).max() / 2)


def _notches(amplitude_bits: ArrayLike, phase_bits: ArrayLike) -> tuple[Real, Real]:
    amplitude, phase = (np.where(np.equal(b, 0), 0, 0.5 ** np.asarray(b)) for b in (amplitude_bits, phase_bits))
    return 2 * amplitude, 2 * np.pi * phase


def quantize(weights: Complex, amplitude_bits: ArrayLike, phase_bits: ArrayLike) -> Complex:
    """Weights [..., element] with amplitude (0 to 2) and phase rounded to so many bits; 0 bits leaves one exact."""

    def rounded(values: Real, notch: Real) -> Real:
        step = np.asarray(notch)[..., None]
        return np.where(step > 0, step * np.round(values / np.where(step > 0, step, 1)), values)

    amplitude, phase = _notches(amplitude_bits, phase_bits)
    return rounded(abs(weights), amplitude) * np.exp(1j * rounded(np.angle(weights), phase))


def rounding_floor(weights: Complex, amplitude_bits: ArrayLike, phase_bits: ArrayLike) -> Any:
    """The mean power in a null over that at broadside if the rounding errors are independent, each of variance q^2 / 12."""
    amplitude, phase = _notches(amplitude_bits, phase_bits)
    return (len(weights) * amplitude**2 + phase**2 * np.sum(abs(weights) ** 2)) / (12 * abs(weights.sum()) ** 2)
