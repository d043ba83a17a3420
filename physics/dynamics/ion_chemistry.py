"""Electrons and ions in the E region after a chemical release, at one point and without transport.

The rate coefficients and the two-scale formula are S. I. Martynenko's (Vestnik of Kharkov University 405, 1998).
SI units.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import ModelError, Real
from radiolab.physics.media.d_region import relax
from radiolab.physics.numerics.jit import inline_kernel, kernel

__all__ = ["Densities", "Release", "barium_yield"]

_RECOMBINATION, _NEUTRALIZATION, _BARIUM_RECOMBINATION = 1.5e-13, 4e-14, 1e-18
_FAST_SHARE, _FAST_RATE, _SLOW_RATE = 0.3, 0.2, 0.01  # the two routes by which barium is ionized
_BARIUM_ATOM = 137.327 * 1.66053906892e-27


def barium_yield(mass: float, radius: float) -> float:
    """The density of ions that a tenth of `mass` kilograms of barium gives, spread evenly over a sphere."""
    return 0.1 * mass / _BARIUM_ATOM / (4 / 3 * math.pi * radius**3)


@inline_kernel
def _rates(t: float, positive: float, negative: float, barium: float, given: Real) -> tuple[float, float, float]:
    production, alpha, attachment, detachment, atoms = given[0], given[1], given[2], given[3], given[4]
    electrons, neutralized = positive + barium - negative, _NEUTRALIZATION * positive * negative
    light = _FAST_SHARE * _FAST_RATE * math.exp(-_FAST_RATE * t) + (1 - _FAST_SHARE) * _SLOW_RATE * math.exp(
        -_SLOW_RATE * t
    )
    return (
        production - alpha * electrons * positive - neutralized,
        attachment * electrons - detachment * negative - neutralized,
        atoms * light - _BARIUM_RECOMBINATION * barium * electrons,
    )


@kernel
def _evolve(times: Real, background: float, given: Real, longest: float) -> Real:
    """Runge-Kutta steps of at most `longest`, landing on each of the times."""
    found = np.empty((3, len(times)))
    t, p, n, b = 0.0, background, 0.0, 0.0
    for i in range(len(times)):
        steps = int((times[i] - t) / longest) + 1
        h = (times[i] - t) / steps
        for _ in range(steps):
            p1, n1, b1 = _rates(t, p, n, b, given)
            p2, n2, b2 = _rates(t + h / 2, p + h / 2 * p1, n + h / 2 * n1, b + h / 2 * b1, given)
            p3, n3, b3 = _rates(t + h / 2, p + h / 2 * p2, n + h / 2 * n2, b + h / 2 * b2, given)
            p4, n4, b4 = _rates(t + h, p + h * p3, n + h * n3, b + h * b3, given)
            p += h / 6 * (p1 + 2 * (p2 + p3) + p4)
            n += h / 6 * (n1 + 2 * (n2 + n3) + n4)
            b += h / 6 * (b1 + 2 * (b2 + b3) + b4)
            t += h
        found[0, i], found[1, i], found[2, i] = p, n, b
    return found


class Densities(NamedTuple):
    """Ambient positive ions, negative ions and barium ions."""

    positive: Real
    negative: Real
    barium: Real

    @property
    def electrons(self) -> Real:
        """What keeps the plasma neutral."""
        return self.positive + self.barium - self.negative


@dataclass(frozen=True)
class Release:
    """A reagent that is never used up, in a `background` plasma that sunlight keeps producing.

    Electrons attach to it and detach at the given rates, it adds `extra_recombination` to their coefficient,
    or sunlight ionizes `barium` atoms per cubic metre.
    """

    background: float
    attachment: float = 0.0
    detachment: float = 0.0
    extra_recombination: float = 0.0
    barium: float = 0.0

    @property
    def _production(self) -> float:
        return _RECOMBINATION * self.background**2

    def densities(self, times: ArrayLike) -> Densities:
        """The solution of the rate equations at rising times from the release, to about 1e-6."""
        t = np.array(times, float, ndmin=1)
        if np.any(np.diff(t, prepend=0) < 0):
            raise ModelError("The times must rise from zero.")
        alpha = _RECOMBINATION + self.extra_recombination
        fastest = self.attachment + self.detachment + alpha * (2 * self.background + self.barium)
        given = np.array([self._production, alpha, self.attachment, self.detachment, self.barium])
        return Densities(*_evolve(t, float(self.background), given, min(0.1, 0.4 / fastest)))

    def _balance(self) -> tuple[float, float]:
        """The effective recombination coefficient and final density, if negative ions keep in step with electrons."""
        ratio = self.attachment / self.detachment if self.attachment else 0.0
        alpha = _RECOMBINATION + self.extra_recombination + ratio * _NEUTRALIZATION
        return alpha, math.sqrt(self._production / (alpha * (1 + ratio)))

    @property
    def slow_time(self) -> float:
        """The time in which recombination reaches its new balance."""
        alpha, final = self._balance()
        return 1 / (2 * alpha * final)

    def two_scale(self, times: ArrayLike) -> Real:
        """The paper's electron density: quick attachment, then slow recombination; or barium without any loss."""
        t = np.asarray(times, float)
        if self.barium:
            neutral = _FAST_SHARE * np.exp(-_FAST_RATE * t) + (1 - _FAST_SHARE) * np.exp(-_SLOW_RATE * t)
            return self.background + self.barium * (1 - neutral)
        exchange = self.attachment + self.detachment
        free = 1 + self.attachment / exchange * np.expm1(-exchange * t) if self.attachment else 1.0
        alpha, final = self._balance()
        return relax(self.background * free, final, alpha, t)
