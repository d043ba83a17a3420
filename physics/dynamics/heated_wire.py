"""A thin wire heated by a Gaussian beam: nonlinear diffusion along it, by finite volumes and implicit steps.

With z the place over the half-length, time in units of tau, and the rise T held at 0 on both supports,
(1 + c1 T) dT/dt = kappa d/dz[(1 + k1 T) dT/dz] - (1 + g1 T) T + (1 + q1 T) f(z).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import erf

from radiolab.physics import Real
from radiolab.physics.numerics.jit import kernel

__all__ = ["HOTTEST_RISE", "MELTING_RISE", "HeatedWire", "History", "Slopes"]

MELTING_RISE = 1748.0
"""Kelvins above room temperature at which platinum melts."""
HOTTEST_RISE = 3300.0
"""Here the law of resistance turns over, and the model stops."""

# Platinum in still air, lit at 10.6 µm.
_ABSORPTION = 0.038
_LOSS = 0.03  # W/(m K)
_CAPACITY = 133.5 * 21450  # J/(m^3 K)
_CONDUCTIVITY = 69.0  # W/(m K)
_RESISTANCE_PER_K = 0.00398
_STAGE = 1 - 0.5**0.5  # of the two-stage, L-stable, diagonally implicit Runge-Kutta method


class Slopes(NamedTuple):
    """The relative change per kelvin of each property."""

    loss: float = 0.0
    absorption: float = 0.0
    capacity: float = 0.0
    conduction: float = 0.0
    resistance: float = 0.0


@kernel
def _implicit(rise: Real, known: Real, step: float, width: Real, link: Real, source: Real, slopes: Real) -> bool:
    """Solve heat(T) - step x gain(T) = known in place, by Newton's method; `link` is each outer face's conductance."""
    g1, q1, c1, k1 = slopes[0], slopes[1], slopes[2], slopes[3]
    n = len(rise)
    upper, change = np.empty(n), np.empty(n)
    for _ in range(12):
        inflow, inner, lower = 0.0, 0.0, 0.0
        for i in range(n):
            t, beyond = rise[i], rise[i + 1] if i + 1 < n else 0.0
            outer = step * link[i]
            outflow = outer * (t - beyond) * (1 + k1 * (t + beyond) / 2)
            gain = (1 + q1 * t) * source[i] - (1 + g1 * t) * t
            residual = width[i] * (known[i] + step * gain - t * (1 + c1 * t / 2)) + inflow - outflow
            pivot = width[i] * (1 + c1 * t + step * (1 + 2 * g1 * t - q1 * source[i])) + (inner + outer) * (1 + k1 * t)
            if i:
                pivot -= lower * upper[i - 1]
                residual += lower * change[i - 1]
            upper[i], change[i] = outer * (1 + k1 * beyond) / pivot, residual / pivot
            inflow, inner, lower = outflow, outer, outer * (1 + k1 * t)
        correction, largest = 0.0, 0.0
        for i in range(n - 1, -1, -1):
            correction = change[i] + upper[i] * correction
            rise[i] += correction
            largest = max(largest, abs(correction))
        if largest <= 1e-5 * abs(rise[0]):  # the next correction would be near its square
            return rise[0] >= 0
    return False


@kernel
def _march(rise: Real, times: Real, width: Real, link: Real, source: Real, slopes: Real) -> int:
    """Fill rise[time, cell] from its first row. Returns how many rows were reached before the wire overheated."""
    n, c1 = rise.shape[1], slopes[2]
    before, known = np.empty(n), np.empty(n)
    for k in range(1, len(times)):
        now, step = rise[k], _STAGE * (times[k] - times[k - 1])
        for i in range(n):
            now[i] = rise[k - 1, i]
            before[i] = now[i] * (1 + c1 * now[i] / 2)
        solved = _implicit(now, before, step, width, link, source, slopes)
        for i in range(n):
            known[i] = before[i] + (now[i] * (1 + c1 * now[i] / 2) - before[i]) * (1 - _STAGE) / _STAGE
        if not (solved and _implicit(now, known, step, width, link, source, slopes)) or now[0] > HOTTEST_RISE:
            return k
    return len(times)


class History(NamedTuple):
    """The rise[time, cell] (K) and the signal dR / R at times in units of tau. It ends early if the wire `overheated`."""

    time: Real
    rise: Real
    signal: Real
    overheated: bool

    def time_at(self, signal: float) -> float:
        """When the signal first passes a level, by a parabola through the nearest steps."""
        after = max(int(np.argmax((self.signal - signal) * (self.signal[0] - signal) <= 0)), 2)
        near = slice(after - 2, after + 1)
        return float(np.polyfit(self.signal[near] / signal - 1, self.time[near], 2)[-1])


@dataclass(frozen=True)
class HeatedWire:
    """Platinum of this `diameter` and whole `length` (m), on which `power` (W) falls.

    `sigma` is the beam's rms radius over the half-length. The `cells` widen away from the centre, and each time
    step is `growth` times the one before; the defaults are good to about 2e-4.
    """

    diameter: float
    length: float
    power: float
    sigma: float
    slopes: Slopes
    conducts: bool = True
    cells: int = 200
    growth: float = 1.04

    @property
    def tau(self) -> float:
        """The time constant (s) of a cool wire that loses heat only to the air."""
        return _CAPACITY * np.pi * self.diameter**2 / (4 * _LOSS)

    @property
    def kappa(self) -> float:
        """The square of the distance over which heat spreads along the wire, in half-lengths."""
        return self.conducts * _CONDUCTIVITY * np.pi * self.diameter**2 / (_LOSS * self.length**2)

    @property
    def slowest_rate(self) -> float:
        """The last rate of cooling, in units of 1 / tau."""
        return 1 + self.kappa * np.pi**2 / 4

    @cached_property
    def _grid(self) -> Real:
        """Faces and centres of the cells of one half, in turn."""
        return self.sigma * np.sinh(np.linspace(0, np.arcsinh(1 / self.sigma), 2 * self.cells + 1))

    @property
    def places(self) -> Real:
        """The cells' centres, in half-lengths from the middle."""
        return self._grid[1::2]

    @cached_property
    def _cells(self) -> tuple[Real, Real, Real]:
        faces = self._grid[::2]
        width = np.diff(faces)
        source = _ABSORPTION * self.power / (_LOSS * self.length) * np.diff(erf(faces / (self.sigma * 2**0.5))) / width
        return width, self.kappa / np.diff(self.places, append=1), source

    def _history(self, start: Real, end: float, lit: bool) -> History:
        width, link, source = self._cells
        first = 0.03 / (self.slowest_rate + source[0] * 1e-3)
        time = first * (self.growth ** np.arange(np.log(end / first) / np.log(self.growth) + 1) - 1)
        rise = np.empty((len(time), self.cells))
        rise[0] = start
        reached = _march(rise, time, width, link, source * lit, np.array(self.slopes, float))
        rise = rise[:reached]
        signal = _RESISTANCE_PER_K * (rise * (1 + self.slopes.resistance * rise)) @ width
        return History(time[:reached], rise, signal, reached < len(time))

    def heating(self) -> History:
        """From cold until it has settled: its last row is the steady state. Near a runaway that takes hundreds of tau."""
        return self._history(np.zeros(self.cells), 600 / self.slowest_rate, lit=True)

    def cooling(self, start: Real) -> History:
        """From the rise `start`, with the beam off."""
        return self._history(start, 10 / self.slowest_rate, lit=False)

    def linear_signal(self) -> float:
        """The steady dR / R if no property changed with temperature. It is proportional to the power."""
        faint = replace(self, slopes=Slopes(), power=1e-6, growth=2.0)
        return float(faint.heating().signal[-1]) * self.power / faint.power

    def rms_width(self, rise: Real) -> float:
        """Of a profile, in half-lengths."""
        heat = rise * self._cells[0]
        return float(np.sqrt(heat @ self.places**2 / heat.sum()))

    def power_balance(self, rise: Real) -> tuple[float, float, float]:
        """The watts absorbed, lost to the air, and led into the two supports."""
        (width, link, source), slopes, watts = self._cells, self.slopes, _LOSS * self.length
        absorbed, to_air = (1 + slopes.absorption * rise) * source @ width, (1 + slopes.loss * rise) * rise @ width
        to_supports = link[-1] * rise[-1] * (1 + slopes.conduction * rise[-1] / 2)
        return float(watts * absorbed), float(watts * to_air), float(watts * to_supports)
