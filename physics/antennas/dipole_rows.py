"""A row of Hertzian dipoles along x with prescribed currents, seen in the plane y = 0. Lengths in wavelengths.

Fields are in units of Z0 I l / 2 lambda^2 and H is multiplied by Z0: one dipole has the broadside flux 1 / R^2.
"""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.antennas.dipoles import NearTerms, dipole_fields, mutual_resistance, power_flow, scalar_fields

__all__ = ["DipoleRow", "FieldModel", "RowField"]

FieldModel = Literal["exact", "scalar", "no_phase", "far_terms"]
"""The vector sum, or one of the three scalar sums of `DipoleRow.field`."""

_NEAR_TERMS: dict[str, NearTerms] = {"scalar": "all", "no_phase": "amplitudes", "far_terms": "none"}
_FLOOR = 1e-20


@dataclass(frozen=True, eq=False)
class RowField:
    """The modulus of the mean power flow, |E|^2 and |H|^2, none below 1e-20; and the phasor of E along the dipoles."""

    flux: Real
    e_squared: Real
    h_squared: Real
    e_along: Complex


def _points(x: ArrayLike, z: ArrayLike) -> Real:
    return np.stack(np.broadcast_arrays(x, 0.0, z), axis=-1)


@dataclass(frozen=True, eq=False)
class DipoleRow:
    """Dipoles along the unit vector `axis` (x or y) at (x, 0, 0), before a metal screen at z = -`screen` unless that is 0."""

    x: Real
    currents: Complex
    axis: tuple[float, float, float] = (0, 1, 0)
    screen: float = 0.0

    @classmethod
    def even(
        cls,
        count: int,
        spacing: float,
        *,
        collinear: bool = False,
        edge: float = 1,
        focus: float = 0,
        screen: float = 0,
    ) -> Self:
        """Currents of unit total square: a parabola from 1 to `edge`, phased to meet at z = `focus` unless that is 0."""
        x = (np.arange(count) - (count - 1) / 2) * spacing
        amplitudes = 1 + (edge - 1) * (x / (x[0] or 1)) ** 2
        if abs(amplitudes).max() < 1e-12:
            raise ModelError("No dipole carries a current: both are at the edge, and the edge current is 0.")
        phases = np.exp(2j * np.pi * (np.hypot(x, focus) - focus) * (focus > 0))
        return cls(x, amplitudes / np.linalg.norm(amplitudes) * phases, (1, 0, 0) if collinear else (0, 1, 0), screen)

    def _sources(self) -> tuple[Real, Complex]:
        """Places and currents of the dipoles, then of their images."""
        if not self.screen:
            return _points(self.x, 0), self.currents
        return np.vstack([_points(self.x, 0), _points(self.x, -2 * self.screen)]), np.append(
            self.currents, -self.currents
        )

    def vectors(self, x: ArrayLike, z: ArrayLike) -> tuple[Complex, Complex]:
        """The exact E and H [..., 3]."""
        places, currents = self._sources()
        return dipole_fields(_points(x, z), places, np.outer(-1j * currents, self.axis))

    def field(self, x: ArrayLike, z: ArrayLike, model: FieldModel = "exact") -> RowField:
        """By the vector sum, or by a scalar one: whole, without the near terms' phases, or without the near terms."""
        if model == "exact":
            e, h = self.vectors(x, z)
            squares = [(abs(vector) ** 2).sum(axis=-1) for vector in (e, h)]
            flux, along = np.linalg.norm(power_flow(e, h), axis=-1), e @ np.array(self.axis)
        else:
            places, currents = self._sources()
            along, h = scalar_fields(_points(x, z), places, self.axis, -1j * currents, _NEAR_TERMS[model])
            flux, squares = abs((along * h.conj()).real), [abs(along) ** 2, abs(h) ** 2]
        return RowField(np.maximum(flux, _FLOOR), np.maximum(squares[0], _FLOOR), np.maximum(squares[1], _FLOOR), along)

    def radiated_power(self) -> float:
        """Over that of one free dipole with unit current, from the mutual resistances."""
        places, currents = self._sources()
        resistances = mutual_resistance(places[: len(self.x), None] - places, self.axis)
        return float((self.currents.conj() @ resistances @ currents).real)
