"""Feeds of a reflector, and the Gaussian pattern. Lengths are in wavelengths.

A feed radiates (e cos(phi) psi_hat - h sin(phi) phi_hat) exp(-jkR) / R, where psi is the angle from its axis:
e is its pattern in the E plane and h in the H plane.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j0, j1

from radiolab.physics import ModelError, Real
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["Feed", "cosine", "gaussian_pattern", "open_guide", "uniform"]

_TE11 = 1.8411837813406593


@dataclass(frozen=True)
class Feed:
    """`pattern(psi)` gives (e, h), which are smooth up to the angle `reach` and zero beyond it.

    A feed made from an array of sizes is a family of feeds: psi then runs along the last axis.
    """

    pattern: Callable[[Real], tuple[Real, Real]]
    reach: float = np.pi

    def power(self, cone: float = np.pi) -> Any:
        """The integral of (e^2 + h^2) sin(psi) from the axis to the angle `cone`."""
        psi, weights = gauss(0, min(cone, self.reach), 96)
        e, h = self.pattern(psi)
        return (e**2 + h**2) @ (weights * np.sin(psi))


def open_guide(radius: ArrayLike) -> Feed:
    """The open end of a circular guide that carries TE11, as a Kirchhoff aperture without reflection.

    With u = ka sin(psi), chi = 1.841 and b = sqrt(1 - (chi / ka)^2):
    e = (1 + b cos(psi)) 2 J1(u) / u and h = (b + cos(psi)) 2 J1'(u) / (1 - (u / chi)^2).
    """
    ka = 2 * np.pi * np.asarray(radius, float)[..., None]
    if np.any(ka <= _TE11):
        raise ModelError(f"The feed is cut off: its radius must exceed {_TE11 / (2 * np.pi):.3f} wavelengths.")
    b = np.sqrt(1 - (_TE11 / ka) ** 2)

    def pattern(psi: Real) -> tuple[Real, Real]:
        u = np.maximum(ka * abs(np.sin(psi)), 1e-9)
        u = np.where(abs(u - _TE11) < 1e-7, _TE11 + 1e-7, u)  # h has a removable singularity there
        ratio = j1(u) / u
        return (1 + b * np.cos(psi)) * 2 * ratio, (b + np.cos(psi)) * 2 * (j0(u) - ratio) / (1 - (u / _TE11) ** 2)

    return Feed(pattern)


def cosine(exponent: ArrayLike) -> Feed:
    """The textbook feed whose power goes as cos(psi)^exponent in front, and is zero behind."""
    half = np.asarray(exponent, float)[..., None] / 2

    def pattern(psi: Real) -> tuple[Real, Real]:
        field = np.maximum(np.cos(psi), 0) ** half
        return field, field

    return Feed(pattern, np.pi / 2)


def uniform(rim_angle: float) -> Feed:
    """The ideal feed, sec(psi / 2)^2 inside the rim: it lights a paraboloid's aperture evenly and spills nothing."""

    def pattern(psi: Real) -> tuple[Real, Real]:
        field = (abs(psi) <= rim_angle) * (1 + np.tan(psi / 2) ** 2)
        return field, field

    return Feed(pattern, rim_angle)


def gaussian_pattern(offset: ArrayLike, width: float) -> Any:
    """The amplitude of a beam that is `width` wide at half power, at an angle `offset` from its axis."""
    return np.exp(-2 * np.log(2) * np.square(np.divide(offset, width)))
