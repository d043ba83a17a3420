"""Paraxial diffraction by straight edges, from Fresnel's integrals."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fresnel

from radiolab.physics import Complex

__all__ = ["edge_factor", "strip_field"]


def edge_factor(nu: ArrayLike) -> Any:
    """1/2 + (1 + j) (C - jS) / 2: the share of the field that a half-plane mirror gives, or that passes a knife edge.

    Fresnel's nu is positive where the specular point lies on the mirror, or the line of sight is clear.
    """
    sine, cosine = fresnel(nu)
    return 0.5 + (1 + 1j) / 2 * (cosine - 1j * sine)


def strip_field(place: ArrayLike, fresnel_number: ArrayLike) -> Complex:
    """The paraxial field of a uniformly lit strip of width a, at `place` widths from its middle; 1 if it is endless.

    The Fresnel number is a^2 / (4 r lambda), at the distance r. A rectangle's field is a product of two of these.
    """
    scale = np.sqrt(8 * np.asarray(fresnel_number))
    return edge_factor(scale * (0.5 - np.asarray(place))) - edge_factor(scale * (-0.5 - np.asarray(place)))
