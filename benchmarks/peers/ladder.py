"""The nonlinear LC ladder against scipy's general solver of differential equations."""

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.peers import Race
from radiolab.physics import Real
from radiolab.physics.dynamics.ladder import Ladder, Transient

_SECTIONS, _END, _STEP = 32, 2000, 1 / 16
_FREQUENCY, _AMPLITUDE, _RISE = 1.534, 0.25, 500


def _source(time: Real) -> Real:
    return _AMPLITUDE * np.sin(np.pi / 2 * np.minimum(time / _RISE, 1)) ** 2 * np.sin(_FREQUENCY * time)


def _ours() -> Real:
    source = _source(np.linspace(0, _END, round(2 * _END / _STEP) + 1))
    return Transient(Ladder(_SECTIONS), _STEP).advance(source)[:: round(1 / _STEP)]


def _slopes(time: Real, state: Real) -> Real:
    current, voltage = state[:_SECTIONS], state[_SECTIONS:]
    nodes = np.concatenate(([_source(time)], voltage, current[-1:]))
    return np.concatenate((nodes[:-1] - nodes[1:], (1 + voltage) * (current[:-1] - current[1:])))


def _theirs(method: str, tolerance: float) -> Real:
    start, times = np.zeros(2 * _SECTIONS - 1), np.arange(_END)
    return solve_ivp(_slopes, (0, _END), start, method, times, rtol=tolerance, atol=tolerance / 10).y[_SECTIONS - 1]


# Each method has the loosest power of ten that meets the agreement, and our step gives an error like theirs.
RACES = [
    Race(
        "Toda ladder, 32 sections, to t = 2000",
        f"scipy solve_ivp, {method}",
        100,
        _ours,
        lambda method=method, tolerance=tolerance: _theirs(method, tolerance),  # type: ignore[misc]
        lambda ours, theirs: float(abs(ours - theirs).max()),
        1e-4,
    )
    for method, tolerance in (("RK45", 1e-6), ("DOP853", 1e-5))
]
