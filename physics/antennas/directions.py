"""Directions in space."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real

__all__ = ["unit_vectors"]


def unit_vectors(theta: ArrayLike, phi: ArrayLike) -> tuple[Real, Real, Real]:
    """The radial, theta and phi unit vectors of a direction, with xyz as the first axis."""
    cos, sin, sin_phi, cos_phi = np.broadcast_arrays(np.cos(theta), np.sin(theta), np.sin(phi), np.cos(phi))
    return (
        np.array([sin * cos_phi, sin * sin_phi, cos]),
        np.array([cos * cos_phi, cos * sin_phi, -sin]),
        np.array([-sin_phi, cos_phi, np.zeros_like(cos)]),
    )
