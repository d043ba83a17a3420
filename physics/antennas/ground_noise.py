"""Gain and noise temperature of a vertical array above flat ground, for prescribed currents.

Heights are in wavelengths and a direction is u = sin(elevation). Each power is a Hermitian form I^H M I of the
currents. The ground acts by Fresnel reflection alone, so it absorbs nothing of the evanescent near field.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.media.fresnel import reflection
from radiolab.physics.numerics.quadrature import panels

__all__ = ["Mast", "MastElement", "best_amplitudes", "best_currents", "hermitian_form"]

MastElement = Literal["isotropic", "horizontal", "vertical"]
"""An isotropic source, or a short dipole that lies or stands."""

_WORST_CONDITION = 1e11


def hermitian_form(matrix: Complex, currents: Complex) -> float:
    """I^H M I."""
    return float((currents.conj() @ matrix @ currents).real)


@dataclass(frozen=True, eq=False)
class Mast:
    """Short dipoles, or isotropic elements of horizontal polarisation. A `permittivity` of None is a perfect conductor."""

    heights: Real
    element: MastElement = "isotropic"
    permittivity: complex | None = None

    def _channels(self, u: Real) -> list[tuple[Any, Any]]:
        """For each polarisation, the element's directivity averaged over azimuth and the factor of its image."""
        if self.permittivity is None:
            horizontal, vertical = -np.ones_like(u, complex), np.ones_like(u, complex)
        else:
            above = np.maximum(u, 1e-12)
            horizontal, vertical = reflection(self.permittivity, above, "s"), reflection(self.permittivity, above, "p")
        if self.element == "horizontal":
            # In the plane of incidence the dipole's pattern is odd about the horizon.
            return [(0.75, horizontal), (0.75 * u**2, -vertical)]
        return [(1.5 * (1 - u**2), vertical)] if self.element == "vertical" else [(1.0, horizontal)]

    def direct(self, u: ArrayLike) -> Complex:
        """The phasors [..., element] of a wave that has not met the ground."""
        return np.exp(2j * np.pi * np.multiply.outer(u, self.heights))

    def response(self, u: ArrayLike) -> Complex:
        """The direct plus the reflected wave [..., element], in the signal's polarisation."""
        direct = self.direct(u)
        return direct + np.asarray(self._channels(np.asarray(u))[0][1])[..., None] * direct.conj()

    def _rule(self, low: float, high: float) -> tuple[Real, Real]:
        # Crowded toward the horizon, where sea water has its narrow Brewster dip.
        t, weights = panels(np.linspace(0, 1, 10 + int(self.heights.max() / 2)), 24)
        return low + (high - low) * t**2, (high - low) * 2 * t * weights

    def sky(self, low: float = 0, high: float = 1) -> Complex:
        """The power sent into the band low < u < high; by reciprocity, the noise taken from it per kelvin."""
        u, weights = self._rule(low, high)
        direct = self.direct(u)
        waves = [(share, direct + image[:, None] * direct.conj()) for share, image in self._channels(u)]
        return np.sum([(wave.conj().T * (share * weights / 2)) @ wave for share, wave in waves], axis=0)

    @cached_property
    def ground(self) -> Complex:
        """The power that the ground absorbs; by Kirchhoff's law, the noise taken from it per kelvin."""
        u, weights = self._rule(0, 1)
        absorbed = sum(share * (1 - abs(image) ** 2) for share, image in self._channels(u))
        direct = self.direct(u)
        return (direct.T * (absorbed * weights / 2)) @ direct.conj()

    @cached_property
    def total(self) -> Complex:
        """All the power that the array gives out."""
        return self.sky() + self.ground

    def gain(self, currents: Complex, u: ArrayLike) -> Any:
        """In the element's best azimuth, with the ground's loss counted."""
        directivity = {"isotropic": 1, "horizontal": 1.5, "vertical": 1.5 * (1 - np.square(u))}[self.element]
        return directivity * abs(self.response(u) @ currents) ** 2 / hermitian_form(self.total, currents)


def _solve(matrix: Complex, signal: Complex) -> Complex:
    if np.linalg.cond(matrix) > _WORST_CONDITION:
        raise ModelError(
            "The noise matrix is singular to working accuracy: with so many elements this close, the best currents "
            "are superdirective beyond reason. Widen the spacing or take fewer elements."
        )
    return np.linalg.solve(matrix, signal)


def best_currents(noise: Complex, response: Complex) -> Complex:
    """Those with the highest |a^T I|^2 / I^H B I: I = B^-1 conj(a)."""
    return _solve(noise, response.conj())


def best_amplitudes(noise: Complex, response: Complex) -> Complex:
    """The best currents among those with the phases of conj(a), or their opposites."""
    phases = np.exp(-1j * np.angle(response))
    return phases * _solve((phases.conj()[:, None] * noise * phases).real, np.abs(response))
