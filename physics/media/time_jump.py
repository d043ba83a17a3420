"""A two-dimensional wave whose whole medium starts to conduct at t = 0, while its currents run on unchanged.

Lengths are in wavelengths and times in periods of the first wave, so k = omega = 2 pi. The field is
E1(r) T(t) + w: the old pattern, ringing down everywhere alike, plus a new wave from the currents.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j0, lambertw, y0

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.jit import kernel, sincos
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["HalfSheet", "Jump", "LineCurrents", "Source", "time_steps"]

_OMEGA = 2 * np.pi
_LONGEST_STEP = 1 / 8
_FEW, _MANY = np.array(gauss(0, 1, 4)), np.array(gauss(0, 1, 32))
_BEND = 0.25  # the table of distances is geometric below this, and even above it


def time_steps(end: float) -> Real:
    """Even times from 0 to `end`, close enough together for `Jump.line_wave`."""
    return np.linspace(0, end, math.ceil(end / _LONGEST_STEP) + 1)


@kernel
def _ringing(gamma: float, t: float) -> tuple[float, float]:
    """exp(-gamma t) times cos(W t) and sin(W t) / W for a short time, by series that hold for imaginary W too."""
    x, cosine, sine = (gamma * gamma - _OMEGA**2) * t * t, 1.0, 1.0
    for n in range(16, 0, -2):
        cosine, sine = 1 + cosine * x / (n * (n - 1)), 1 + sine * x / (n * (n + 1))
    decay = math.exp(-gamma * t)
    return decay * cosine, decay * sine * t


@kernel
def _line_wave(gamma: float, distances: Real, step: float, count: int) -> Complex:
    """W[time, distance]. Each step carries the three convolutions forward, and adds its own part of the integral."""
    out = np.zeros((count, len(distances)), np.complex128)
    turn, (c_step, s_step) = np.exp(1j * _OMEGA * step), _ringing(gamma, step)
    for i, r in enumerate(distances):
        driven, c_sum, s_sum, before = 0j, 0.0, 0.0, 0.0
        for k in range(int(r / step) + 1, count):
            driven *= turn
            c_sum, s_sum = c_sum * c_step - (_OMEGA**2 - gamma**2) * s_sum * s_step, s_sum * c_step + c_sum * s_step
            span = math.acosh(max(k * step / r, 1.0)) - before
            rule = _MANY if before == 0 or span > 0.7 else _FEW
            for n in range(rule.shape[1]):
                growth = math.exp(before + span * rule[0, n])
                green = (
                    (math.exp(-gamma * r / growth) + math.exp(-gamma * r * growth)) * span * rule[1, n] / (4 * np.pi)
                )
                left = k * step - r * (growth + 1 / growth) / 2
                (sine, cosine), (c, s) = sincos(_OMEGA * left), _ringing(gamma, left)
                driven += complex(green * cosine, green * sine)
                c_sum, s_sum = c_sum + green * c, s_sum + green * s
            before += span
            out[k, i] = driven - c_sum - complex(-gamma, _OMEGA) * s_sum
    return out


@dataclass(frozen=True)
class Jump:
    """The medium after the jump, by its `loss_tangent` at the first wave's frequency."""

    loss_tangent: float

    @property
    def damping(self) -> float:
        """gamma = sigma / 2 eps."""
        return _OMEGA * self.loss_tangent / 2

    @property
    def frequency_ratio(self) -> complex:
        """The free wave's new frequency over the old; imaginary above a loss tangent of 2."""
        return complex(np.sqrt(1 - self.loss_tangent**2 / 4 + 0j))

    def split(self) -> tuple[complex, complex]:
        """The amplitudes of the forward and the backward wave, below a loss tangent of 2."""
        ratio = (1 + 0.5j * self.loss_tangent) / self.frequency_ratio
        return (1 + ratio) / 2, (1 - ratio) / 2

    def free_factor(self, time: ArrayLike) -> Complex:
        """T = exp(-gamma t) [cos W t + (j omega - gamma) sin(W t) / W], and exp(j omega t) before the jump."""
        t, ratio, gamma = np.maximum(time, 0), self.frequency_ratio, self.damping
        after = np.exp(-gamma * t) * (np.cos(_OMEGA * ratio * t) + (1j * _OMEGA - gamma) * t * np.sinc(2 * ratio * t))
        return after * np.exp(1j * _OMEGA * np.minimum(time, 0))

    def line_wave(self, distances: Real, times: Real) -> Complex:
        """W[time, distance], the new wave of a unit line current, at `time_steps`. It is 0 beyond the distance t.

        W is the telegraph equation's Green function, convolved in time with exp(j omega t) - T(t).
        """
        if len(times) < 2:
            return np.zeros((len(times), len(distances)), complex)
        return _line_wave(self.damping, np.clip(distances, 1e-12, times[-1]), float(times[1]), len(times)) * (
            distances < times[-1]
        )

    def field(self, source: "Source", x: Real, y: Real, times: Real, last: int = 1, fine: bool = True) -> Complex:
        """E[time, point] at the `last` few of the `time_steps`. Good to about 1e-4 if `fine`, or else for a picture."""
        return np.outer(self.free_factor(times[-last:]), source.before(x, y)) + source.new_wave(
            self, x, y, times, last, fine
        )


class Source(Protocol):
    """Currents, by the field E1 that they gave before the jump and the wave w that they add after it."""

    def before(self, x: Real, y: Real) -> Complex:
        """E1 at each point."""

    def new_wave(self, jump: Jump, x: Real, y: Real, times: Real, last: int, fine: bool) -> Complex:
        """w[time, point], with the arguments of `Jump.field`."""


@dataclass(frozen=True)
class LineCurrents:
    """Line currents with complex `weights` at `places` on the x axis. A unit line gives H0(k R) / 4j."""

    places: tuple[float, ...] = (0.0,)
    weights: tuple[complex, ...] = (1,)

    def _distances(self, x: Real, y: Real) -> Real:
        return np.maximum(np.hypot(x[:, None] - self.places, y[:, None]), 1e-12)

    def before(self, x: Real, y: Real) -> Complex:
        """E1."""
        phase = _OMEGA * self._distances(x, y)
        return (j0(phase) - 1j * y0(phase)) @ self.weights / 4j

    def new_wave(self, jump: Jump, x: Real, y: Real, times: Real, last: int, fine: bool) -> Complex:
        """w[time, point]. Points equally far from a line share one calculation."""
        distances = self._distances(x, y)
        distinct, which = np.unique(
            distances.round(11) if fine else (np.floor(distances * 40) + 0.5) / 40, return_inverse=True
        )
        return jump.line_wave(distinct, times)[-last:, which.reshape(distances.shape)] @ self.weights


@kernel
def _share(row: Complex, distance: float, weight: complex, first: float, step: float) -> None:
    """Spread a weight over the four nearest distances of the table, as cubic interpolation does."""
    place = max((math.log(distance + 1e-30) + distance / _BEND - first) / step, 0.0)
    i = min(max(int(place), 1), len(row) - 3)
    u = place - i
    row[i - 1] -= weight * (u * (u - 1) * (u - 2) / 6)
    row[i] += weight * ((u + 1) * (u - 1) * (u - 2) / 2)
    row[i + 1] -= weight * ((u + 1) * u * (u - 2) / 2)
    row[i + 2] += weight * ((u + 1) * u * (u - 1) / 6)


@kernel
def _sheet_weights(x: Real, y: Real, reach: float, rule: Real, first: float, step: float, count: int) -> Complex:
    """The finite part of the sheet's integral, as weights[point, distance] on a table of W; q^2 runs along the sheet."""
    out = np.zeros((len(x), count), np.complex128)
    for p in range(len(x)):
        rho = math.hypot(x[p], y[p])
        end, nearest = math.sqrt(rho + reach), math.sqrt(max(-x[p], rho / 4))
        at_tip = 2 / end
        for span in (-nearest, end - nearest):
            for n in range(rule.shape[1]):
                q = nearest + span * rule[0, n] ** 2
                weight = 4 * abs(span) * rule[0, n] * rule[1, n] / (q * q)
                at_tip += weight
                distance = math.sqrt((x[p] + q * q) ** 2 + y[p] ** 2)
                if distance < reach:
                    sine, cosine = sincos(_OMEGA * q * q)
                    _share(out[p], distance, complex(-weight * cosine, weight * sine), first, step)
        if rho < reach:
            _share(out[p], rho, complex(at_tip), first, step)
    return out


@dataclass(frozen=True)
class HalfSheet:
    """The one-lobed wave exp(-j k rho) |cos(phi / 2)| / sqrt(rho).

    Its kink on the negative x axis is a sheet of current, -exp(-j k xi) / xi^1.5 at x = -xi.
    """

    def before(self, x: Real, y: Real) -> Complex:
        """E1."""
        rho = np.hypot(x, y)
        return np.exp(-1j * _OMEGA * rho) * np.sqrt(np.maximum(rho + x, 0) / 2) / rho

    def new_wave(self, jump: Jump, x: Real, y: Real, times: Real, last: int, fine: bool) -> Complex:
        """w[time, point]."""
        reach = float(times[-1])
        if reach < 1e-6:
            return np.zeros((len(times[-last:]), len(x)), complex)
        length = reach + np.hypot(x, y).max()
        shortest, step, nodes = (
            (1e-9, 0.05, 100 + int(10 * length)) if fine else (1e-3 * min(reach, 1), 0.3, 10 + int(4 * length))
        )
        first = math.log(shortest)
        mapped = np.arange(first, math.log(reach) + reach / _BEND + 2 * step, step)
        distances = _BEND * lambertw(np.exp(mapped) / _BEND).real
        weights = _sheet_weights(x, y, reach, np.array(gauss(0, 1, nodes)), first, step, len(distances))
        return jump.line_wave(distances, times)[-last:] @ weights.T
