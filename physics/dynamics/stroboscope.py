"""Measures of a periodically driven system, from a record laid out as [period, phase of the drive]."""

import numpy as np

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.peaks import local_maxima
from radiolab.physics.signals.spectra import strongest_frequency

__all__ = ["aperiodic_fraction", "harmonic", "modulation_frequency", "summits"]


def harmonic(record: Real, order: int = 1) -> Complex:
    """The complex amplitude (2/T) integral of x exp(-j order omega t) dt in each period."""
    phase = 2 * np.pi * order * np.arange(record.shape[1]) / record.shape[1]
    return (record @ np.cos(phase) - 1j * (record @ np.sin(phase))) * 2 / record.shape[1]


def aperiodic_fraction(record: Real) -> float:
    """The share of the variance that does not repeat from period to period; 0 for a constant record."""
    total = record.var()
    return float(record.var(axis=0).mean() / total) if total > 0 else 0.0


def modulation_frequency(record: Real, period: float) -> float:
    """The angular frequency, at most half the drive's, at which the fundamental varies most."""
    return abs(strongest_frequency(harmonic(record), period))


def summits(record: Real) -> Real:
    """The heights of the local maxima, each from the parabola through three samples."""
    x = record.ravel()
    at = local_maxima(x)
    before, top, after = x[at - 1], x[at], x[at + 1]
    return top + (after - before) ** 2 / (8 * ((top - before) + (top - after)))
