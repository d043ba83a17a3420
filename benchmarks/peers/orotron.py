"""The orotron's electrons against the same Runge-Kutta steps in numpy, vectorised over the electrons."""

import numpy as np

from benchmarks.peers import Race
from radiolab.physics import Real
from radiolab.physics.dynamics.orotron import Orotron

_TUBE = Orotron(slip=-5, gamma=1.3)
_AMPLITUDE = 143.0


def _slopes(place: float, state: Real) -> Real:
    ux, uy, uz, height, phase = state[:5]
    angle, h, kappa, beta2 = _TUBE.transit_angle, _TUBE.wavenumber, _TUBE.decay_rate, 1 - _TUBE.gamma**-2
    reach = _TUBE.shape(place) * np.exp(-kappa * height)
    cosine, sine = reach * np.cos(phase), reach * np.sin(phase)
    delay, climb = np.sqrt(1 + beta2 * (ux * ux + uy * uy + uz * uz)) / uy, uz / uy
    ey, ez, magnet = _AMPLITUDE / angle * cosine, _AMPLITUDE / angle * h / kappa * sine, angle * _TUBE.cyclotron_ratio
    lift = h / kappa * climb
    return np.array(
        [
            magnet * climb,
            -delay * ey - beta2 / h * climb * ez,
            (beta2 / h - delay) * ez - magnet * ux / uy,
            angle * climb,
            angle * (delay - h),
            cosine + lift * sine,
            lift * cosine - sine,
        ]
    )


def _theirs() -> complex:
    step, state = 1 / _TUBE.steps, np.zeros((7, _TUBE.layers * _TUBE.phases))
    state[1], state[3:5] = _TUBE.gamma, _TUBE.entry()
    alive = np.ones(state.shape[1], bool)
    for place in step * np.arange(_TUBE.steps):
        a = _slopes(place, state)
        b = _slopes(place + step / 2, state + step / 2 * a)
        c = _slopes(place + step / 2, state + step / 2 * b)
        change = step / 6 * (a + 2 * (b + c) + _slopes(place + step, state + step * c))
        struck = alive & (state[3] + change[3] < 0)
        state += np.divide(-state[3], change[3], out=alive.astype(float), where=struck) * change
        alive &= ~struck
    return complex(state[5].mean(), state[6].mean()) / _AMPLITUDE


RACES = [
    Race(
        "Orotron, 1024 electrons through the grating",
        "the same RK4 in numpy",
        10,
        lambda: _TUBE.transit(_AMPLITUDE).slope,
        _theirs,
        lambda ours, theirs: abs(ours / theirs - 1),
        1e-8,
    )
]
