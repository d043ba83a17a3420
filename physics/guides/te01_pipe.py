"""A round pipe in its TE01 mode, cut by radial septa into channels that become rectangular guides. SI units."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j1

from radiolab.physics import Complex
from radiolab.physics.constants import Z0, C
from radiolab.physics.guides.rectangular import phase_constant
from radiolab.physics.media.metals import surface_resistance

__all__ = ["floor_waves", "pipe_attenuation", "pipe_cutoff", "pipe_field"]

_ROOT = 3.8317059702075125  # the first zero of J1


def pipe_cutoff(radius: float) -> float:
    """The cutoff wavenumber of TE01, in the pipe and in each of its sectors."""
    return _ROOT / radius


def pipe_field(radius: float, rho: ArrayLike) -> Any:
    """E_phi, the only electric component: it meets every radial septum squarely."""
    return j1(pipe_cutoff(radius) * np.asarray(rho))


def pipe_attenuation(k: ArrayLike, radius: float, conductivity: float) -> Any:
    """Wall loss of the undivided pipe above cutoff, in nepers per metre: Rs x / (Z0 r sqrt(1 - x)), x = (kc / k)^2."""
    x = (pipe_cutoff(radius) / np.asarray(k)) ** 2
    resistance = surface_resistance(np.asarray(k) * C / (2 * np.pi), conductivity)
    return resistance * x / (Z0 * radius * np.sqrt(1 - x))


def floor_waves(k: float, radius: float, width: float, floor_step: float, floors: int, per_floor: int) -> Complex:
    """The waves [floor, channel] of an ideal divider fed with unit power.

    All channels are equally long, but each floor stays `floor_step` longer in the pipe than the one before, and so
    much less in a rectangular guide of that `width`.
    """
    slip = (phase_constant(k, pipe_cutoff(radius)) - phase_constant(k, np.pi / width)) * floor_step
    return np.outer(np.exp(-1j * slip * np.arange(floors)), np.ones(per_floor)) / np.sqrt(floors * per_floor)
