"""The array factor of elements at arbitrary places, against phased-array-modeling."""

import numpy as np
from phased_array import array_factor_uv

from benchmarks.peers import Race
from radiolab.physics import Complex
from radiolab.physics.antennas.arrays import array_factor_map

_RANDOM = np.random.default_rng(1)
_X, _Y = _RANDOM.uniform(-12, 12, (2, 960))
_WEIGHTS = _RANDOM.normal(size=(960, 2)) @ np.array([1, 1j])
_SINES = np.linspace(-1, 1, 256)


def _theirs() -> Complex:
    # A row at a time: in one call its table of all terms takes gigabytes.
    return np.array([array_factor_uv(_SINES, np.full(256, v), _X, _Y, _WEIGHTS, 2 * np.pi) for v in _SINES])


RACES = [
    Race(
        "Array factor, 960 scattered elements, 256 × 256 directions",
        "phased-array-modeling",
        100,
        lambda: array_factor_map(_X, _Y, _WEIGHTS, _SINES, _SINES),
        _theirs,
        lambda ours, theirs: float(abs(ours - theirs).max() / abs(theirs).max()),
        1e-12,
    )
]
