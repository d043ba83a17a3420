"""Modes of an empty round metal guide or sphere, of unit radius."""

from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j0, j1, jv, spherical_jn

from radiolab.physics import Real
from radiolab.physics.numerics.roots import bracketed_roots

__all__ = ["Geometry", "WaveType", "empty_wavenumbers", "is_soft", "radial_function"]


Geometry = Literal["guide", "sphere"]
"""A round guide or a sphere."""


WaveType = Literal["E", "H"]
"""Which field has a part along the axis (in a sphere, the radius): E is TM, and H is TE."""


def _bessel_pair(order: int, x: Real) -> tuple[Real, Real]:
    """J of this order and the next. Beyond the turning point the upward recurrence is stable, and far quicker."""
    flat = x.ravel()
    beyond = np.maximum(flat, order + 1)
    pair, near = (j0(beyond), j1(beyond)), flat < beyond
    for m in range(1, order + 1):
        pair = pair[1], 2 * m / beyond * pair[1] - pair[0]
    pair[0][near], pair[1][near] = jv(order, flat[near]), jv(order + 1, flat[near])
    return pair[0].reshape(x.shape), pair[1].reshape(x.shape)


def radial_function(geometry: Geometry, order: int, x: ArrayLike) -> tuple[Real, Real]:
    """The radial function of the empty guide, J_m(x), or sphere, x j_l(x), and its derivative; x > 0."""
    x = np.asarray(x, float)
    if geometry == "guide":
        value, following = _bessel_pair(order, x)
        return value, order * value / x - following
    value = spherical_jn(order, x)
    return x * value, (order + 1) * value - x * spherical_jn(order + 1, x)


def is_soft(geometry: Geometry, wave_type: WaveType) -> bool:
    """Whether the radial function vanishes on the wall (guide E, sphere H), rather than its slope."""
    return (geometry == "guide") == (wave_type == "E")


@lru_cache(maxsize=256)
def empty_wavenumbers(geometry: Geometry, wave_type: WaveType, order: int, count: int) -> Real:
    """The first positive zeros of `radial_function` (guide E, sphere H) or of its derivative (the other two)."""

    def at_wall(x: Real) -> Real:
        return radial_function(geometry, order, x)[0 if is_soft(geometry, wave_type) else 1]

    grid = np.arange(max(order, 0.5), np.pi * (count + order / 2 + 2), 2.0)
    before = np.flatnonzero(np.diff(at_wall(grid) > 0))[:count]
    zeros = bracketed_roots(at_wall, grid[before], grid[before + 1])
    zeros.flags.writeable = False
    return zeros
