"""An ionogram of 500 frequencies, O and X, against PyRayHF.

Ours is converged to a centimetre. PyRayHF's error falls slowly with its number of points, so it is given just enough
of them to agree within 1 km, about an ionosonde's resolution; the last race leaves it at its default of 200.
The peer takes only a table of heights. We take the parabolic layers as they are, or in the second race that same table.
"""

from functools import partial

import numpy as np
from PyRayHF import library

from benchmarks.peers import Race
from radiolab.physics import Real
from radiolab.physics.media.ionosphere import ParabolicLayer, TwoLayers
from radiolab.physics.rays.magnetoionic import Profile

_LAYERS = TwoLayers(ParabolicLayer(3e6, 110e3, 10e3), ParabolicLayer(7e6, 260e3, 100e3), 2.4e6)
_GYRO, _DIP_DEG = 1.4e6, 67.0
_MHZ = np.linspace(1.7, 6.9, 500)
# A measured ionogram has no reading within a few tens of kHz of a cusp, and there the peer converges most slowly.
_CLEAR = np.array([abs(_MHZ - 3) > 0.03, abs(_MHZ - 0.7 - np.hypot(3, 0.7)) > 0.03])

_TABLE = _LAYERS.profile.refined(200)
_PLASMA_HZ, _GYRO_HZ_PER_T = library.constants()[:2]
_EVERYWHERE = np.ones(len(_TABLE.heights))
_INPUT = (
    _TABLE.square / _PLASMA_HZ**2,
    _GYRO / _GYRO_HZ_PER_T * _EVERYWHERE,
    (90 - _DIP_DEG) * _EVERYWHERE,
    _TABLE.heights / 1e3,
)


def _ours(tabulated: bool = False) -> Real:
    profile = Profile.tabulated(_TABLE.heights, np.sqrt(_TABLE.square)) if tabulated else _LAYERS.profile
    return (
        np.array([profile.virtual_height(1e6 * _MHZ, _GYRO, np.radians(_DIP_DEG), mode) for mode in ("O", "X")]) / 1e3
    )


def _theirs(points: int) -> Real:
    return np.array([library.vertical_forward_operator(_MHZ, *_INPUT, mode, points) for mode in ("O", "X")])


def _largest_km(ours: Real, theirs: Real) -> float:
    return float(abs(ours - theirs)[_CLEAR].max())


RACES = [
    Race("ionogram, 500 frequencies, O and X, to 1 km", "PyRayHF", 10, _ours, partial(_theirs, 2400), _largest_km, 1.0),
    Race(
        "the same, both from a table of 1001 heights",
        "PyRayHF",
        10,
        partial(_ours, True),
        partial(_theirs, 2400),
        _largest_km,
        1.0,
    ),
    Race(
        "the same, the peer at its default 200 points", "PyRayHF", None, _ours, partial(_theirs, 200), _largest_km, 10.0
    ),
]
