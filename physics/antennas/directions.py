"""Directions in space."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real

__all__ = ["angle_between", "unit_vectors"]


def unit_vectors(theta: ArrayLike, phi: ArrayLike) -> tuple[Real, Real, Real]:
    """The radial, theta and phi unit vectors of a direction, with xyz as the first axis."""
    cos, sin, sin_phi, cos_phi = np.broadcast_arrays(np.cos(theta), np.sin(theta), np.sin(phi), np.cos(phi))
    return (
        np.array([sin * cos_phi, sin * sin_phi, cos]),
        np.array([cos * cos_phi, cos * sin_phi, -sin]),
        np.array([-sin_phi, cos_phi, np.zeros_like(cos)]),
    )


def angle_between(first: tuple[ArrayLike, ArrayLike], second: tuple[ArrayLike, ArrayLike]) -> Any:
    """The angle in space, in radians, between two directions of the upper half-space given as (u, v)."""
    (u1, v1), (u2, v2) = np.broadcast_arrays(*first), np.broadcast_arrays(*second)
    w1, w2 = np.sqrt(np.maximum(1 - u1**2 - v1**2, 0)), np.sqrt(np.maximum(1 - u2**2 - v2**2, 0))
    return 2 * np.arcsin(np.minimum(np.sqrt((u1 - u2) ** 2 + (v1 - v2) ** 2 + (w1 - w2) ** 2) / 2, 1))
