"""An oscillator under an injected signal: dC/dtau = (gain(|C|) - 1 - j detuning) C + drive.

C is the mode's amplitude relative to the signal, tau = omega t / 2Q, and the detuning is in half-widths of the cold
resonance. The complex gain is a table; its real part feeds the mode and its imaginary part pulls the frequency.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel
from radiolab.physics.numerics.roots import all_roots

__all__ = ["Branch", "Motion", "Oscillator", "evolve"]

_LEVELS = 65
_SAMPLE_TIME = 0.1
_FAINTEST = 1e-100


def _spline(amplitudes: Real, gains: Complex) -> CubicSpline:
    """Along the first axis. The gain is even in the amplitude, so it starts flat."""
    return CubicSpline(amplitudes, gains, bc_type=((1, np.zeros(gains.shape[1:])), "not-a-knot"))


class Branch(NamedTuple):
    """A piece of a resonance curve."""

    detuning: Real
    amplitude: Real
    stable: Array


class Oscillator:
    """The steady states for a gain given at rising amplitudes from 0: a spline, continued by a straight line."""

    def __init__(self, amplitudes: Real, gains: Complex) -> None:
        self._curve, self.end = _spline(amplitudes, gains), float(amplitudes[-1])
        grid = np.linspace(0, 1.25 * self.end, 1500)
        balanced = all_roots(lambda f: self.gain(f).real - 1, grid)
        self._grid = np.union1d(grid, balanced)
        self.free_amplitude = float(next((f for f in balanced if self.gain_slope(f).real < 0), 0.0))
        """The least amplitude at which the gain falls through 1, or 0."""

    def gain(self, amplitude: ArrayLike) -> Complex:
        """The complex gain at any amplitude."""
        inside = np.minimum(amplitude, self.end)
        return self._curve(inside) + self._curve(self.end, 1) * (amplitude - inside)

    def gain_slope(self, amplitude: ArrayLike) -> Complex:
        """Its derivative by the amplitude."""
        return self._curve(np.minimum(amplitude, self.end), 1)

    def is_stable(self, amplitude: Real, detuning: ArrayLike) -> Array:
        """Whether a locked state's Jacobian has a negative trace and a positive determinant."""
        net = self.gain(amplitude) - 1 - 1j * np.asarray(detuning)
        radial = net + amplitude * self.gain_slope(amplitude)
        return ((net + radial).real < 0) & ((net.conj() * radial).real > 0)

    def resonance_curve(self, drive: float, samples: int = 2000) -> list[Branch]:
        """detuning = Im gain +- sqrt(drive^2 / F^2 - (Re gain - 1)^2), over every range of F where that is real."""

        def room(amplitude: Real) -> Real:
            return drive**2 - (amplitude * (self.gain(amplitude).real - 1)) ** 2

        ends = np.r_[0, all_roots(room, self._grid), self._grid[-1]]
        crowded = (1 - np.cos(np.linspace(0, np.pi, samples))) / 2
        branches = []
        for low, high in list(pairwise(ends))[::2]:
            amplitude = np.maximum(low + (high - low) * crowded, 1e-9 * high)
            half = np.sqrt(np.maximum(room(amplitude), 0)) / amplitude
            for detuning in self.gain(amplitude).imag + np.array([-half, half]):
                branches.append(Branch(detuning, amplitude, self.is_stable(amplitude, detuning)))
        return branches

    def locking_band(self, drive: float) -> tuple[float, float] | None:
        """The least and greatest detuning of a stable state with at least half the free amplitude."""
        free = self.free_amplitude
        if free == 0:
            return None
        if drive < 1e-7 * free:
            return (float(self.gain(free).imag),) * 2
        found = np.concatenate([b.detuning[b.stable & (b.amplitude >= free / 2)] for b in self.resonance_curve(drive)])
        return (float(found.min()), float(found.max())) if found.size else None

    def locked_amplitude(self, drive: float, detuning: float) -> float | None:
        """The largest stable root of F |gain - 1 - j detuning| = drive."""
        if drive < _FAINTEST:
            return None
        grid = np.unique(np.concatenate([[0], *(branch.amplitude for branch in self.resonance_curve(drive, 600))]))
        found = all_roots(lambda f: f * abs(self.gain(f) - 1 - 1j * detuning) - drive, grid)
        stable = found[self.is_stable(found, detuning)]
        return float(stable.max()) if stable.size else None


@inline_kernel
def _rates(
    cubics: Complex, spacing: float, level: float, loss: complex, state: complex, offset: complex
) -> tuple[complex, complex]:
    """The undriven rates of change of the state and of a small offset from it."""
    size = np.sqrt(state.real**2 + state.imag**2)
    row, cell = min(int(level), len(cubics) - 2), int(min(size / spacing, cubics.shape[1] - 1.0))
    x, up = size - cell * spacing, level - row
    gain, slope = 0j, 0j
    for power in range(4):
        slope = slope * x + gain
        gain = gain * x + (1 - up) * cubics[row, cell, power] + up * cubics[row + 1, cell, power]
    outward = (state.real * offset.real + state.imag * offset.imag) / max(size, _FAINTEST)
    return (gain - loss) * state, (gain - loss) * offset + slope * state * outward


@kernel
def _march(
    cubics: Complex,
    spacing: float,
    loss: complex,
    drive: float,
    rate: float,
    substeps: int,
    path: Complex,
    growth: Real,
) -> None:
    step, middle = _SAMPLE_TIME / substeps, (len(cubics) - 1) / 2
    state, offset, level = path[0], 0.6 + 0.8j, middle
    for sample in range(1, path.size):
        for n in range((sample - 1) * substeps, sample * substeps):
            half, end = middle * (1 + np.sin(rate * step * (n + 0.5))), middle * (1 + np.sin(rate * step * (n + 1)))
            a, da = _rates(cubics, spacing, level, loss, state, offset)
            b, db = _rates(cubics, spacing, half, loss, state + step / 2 * (a + drive), offset + step / 2 * da)
            c, dc = _rates(cubics, spacing, half, loss, state + step / 2 * (b + drive), offset + step / 2 * db)
            d, dd = _rates(cubics, spacing, end, loss, state + step * (c + drive), offset + step * dc)
            state += step * (drive + (a + 2 * (b + c) + d) / 6)
            offset += step / 6 * (da + 2 * (db + dc) + dd)
            level = end
        if not abs(state) < 1e6:
            path[sample:] = np.nan
            return
        if abs(state) < _FAINTEST:  # a dying field must not reach an exact zero, which could never grow again
            state = complex(_FAINTEST)
        path[sample], growth[sample] = state, np.log(abs(offset))
        offset *= 1 / abs(offset)


class Motion(NamedTuple):
    """C at even times, once it has settled, and the largest Lyapunov exponent over them."""

    time: Real
    amplitude: Complex
    lyapunov: float


def evolve(
    amplitudes: Real,
    gains: Complex,
    drive: float,
    detuning: float,
    start: complex,
    *,
    modulation: float = 0.0,
    settle_time: float = 200.0,
    record_time: float = 1000.0,
    substeps: int = 10,
) -> Motion:
    """Integrate by RK4, with `substeps` steps to 0.1 of time. `amplitudes` are evenly spaced from 0.

    `gains[level, amplitude]` holds one table, or several for evenly spaced values of sin(modulation tau) from -1 to 1.
    """
    if len(gains) == 1:
        table = np.repeat(gains, 2, axis=0)
    else:
        table = CubicSpline(np.linspace(-1, 1, len(gains)), gains)(np.linspace(-1, 1, _LEVELS))
    curve, end = _spline(amplitudes, table.T), amplitudes[-1]
    beyond = np.array([0 * curve(end), 0 * curve(end), curve(end, 1), curve(end)])
    cubics = np.ascontiguousarray(np.concatenate([curve.c, beyond[:, None]], axis=1).T)
    settled, count = round(settle_time / _SAMPLE_TIME), round((settle_time + record_time) / _SAMPLE_TIME) + 1
    path, growth = np.full(count, complex(start)), np.zeros(count)
    _march(cubics, float(amplitudes[1]), 1 + 1j * detuning, float(drive), float(modulation), substeps, path, growth)
    if not np.isfinite(path[-1]):
        raise ModelError("The amplitude ran away beyond the table of the gain. Lower the current or the drive.")
    return Motion(_SAMPLE_TIME * np.arange(settled, count), path[settled:], growth[settled + 1 :].sum() / record_time)
