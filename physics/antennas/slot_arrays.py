"""A row of longitudinal slots on alternate sides of a waveguide's centre line, each with one half-sine of field.

Lengths are in metres. The wavenumber may be an array; the slots then run along a last axis.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, Real
from radiolab.physics.antennas.arrays import array_factor
from radiolab.physics.guides.slots import BroadWallSlot

__all__ = ["Excitation", "Method", "SlotArray"]

Method = Literal["energy", "forward", "internal", "full"]
"""How much of the slots' interaction `SlotArray.excite` keeps."""


@dataclass(frozen=True)
class Excitation:
    """The slots' voltages, the reflection at the first slot's centre, and the radiated share of the power."""

    voltages: Complex
    reflection: Complex
    radiated: Real


@dataclass(frozen=True, eq=False)
class SlotArray:
    """`count` slots, fed by a unit TE10 wave. `load_distance` after the last, a load reflects -`load` of TE10."""

    slot: BroadWallSlot
    count: int
    spacing: float
    k: ArrayLike
    load: float = 0.0
    load_distance: float = 0.0

    @property
    def places(self) -> Real:
        """The slots' centres along the guide."""
        return self.spacing * np.arange(self.count)

    @property
    def sides(self) -> Real:
        """+1 or -1: on which side of the centre line each slot is."""
        return (-1.0) ** np.arange(self.count)

    @cached_property
    def _beta(self) -> Real:
        return self.slot.phase_constant(self.k)[..., None]

    @cached_property
    def _coupling(self) -> Real:
        return self.slot.coupling(self.k)[..., None]

    @cached_property
    def _outer(self) -> Complex:
        return self.slot.outer_admittance(self.k)[..., 0, :1]

    @cached_property
    def _own(self) -> Complex:
        return self.slot.inner_admittance(self.k)[..., 0, :1] + self._outer

    @cached_property
    def incident(self) -> Array:
        """How the incident wave would drive each slot if there were no others."""
        return self._coupling * self.sides * np.exp(-1j * self._beta * self.places)

    @property
    def _echo(self) -> Array:
        return -self.load * np.exp(-2j * self._beta * (self.places[-1] + self.load_distance))

    @property
    def shunt_admittance(self) -> Complex:
        """Of one slot, over the guide's own: 2 t^2 / (Y - t^2)."""
        return (2 * self._coupling**2 / (self._own - self._coupling**2))[..., 0]

    def excite(self, method: Method) -> Excitation:
        """Solve with more or less of the interaction.

        "energy" passes on only the power that each slot leaves, and "forward" also its phase; both ignore the load.
        "internal" has every TE10 wave in the guide. "full" adds the evanescent modes and the coupling outside.
        """
        forward, backward, order = self.incident, self.incident.conj(), np.arange(self.count)
        if method in ("energy", "forward"):
            passed = 1 - self._coupling**2 / self._own
            voltages: Complex = (abs(passed) if method == "energy" else passed) ** order * forward / self._own
            radiated = 2 * np.sum(self._outer.real * abs(voltages) ** 2, axis=-1)
            return Excitation(voltages, -np.sum(forward * voltages, axis=-1), radiated)
        row: Array = self._coupling * forward
        outside = np.zeros_like(forward)
        if method == "full":
            shifts = self.slot.offset * (1 - self.sides[1:])
            outside[..., 1:] = self.slot.outer_coupling(self.k, self.places[1:], shifts)
            row[..., 1:] += outside[..., 1:] + self.slot.evanescent_coupling(self.k, self.spacing, self.count - 1)
        row[..., :1], outside[..., :1] = self._own, self._outer
        apart = abs(order - order[:, None])
        matrix = row[..., apart] + (self._echo * backward)[..., None] * backward[..., None, :]
        drive = forward + self._echo * backward
        voltages = np.linalg.solve(matrix, drive[..., None])[..., 0]
        radiated = 2 * np.sum(voltages.conj() * (outside.real[..., apart] @ voltages[..., None])[..., 0], axis=-1)
        return Excitation(voltages, self._echo[..., 0] - np.sum(drive * voltages, axis=-1), radiated.real)

    def guide_wave(self, voltages: Complex, z: Real) -> Complex:
        """The TE10 field along the guide at one frequency, each slot taken as a point."""
        onward = 1 - np.append(0, np.cumsum(self.incident.conj() * voltages))
        back = self._echo * onward[-1] - np.append(np.cumsum((self.incident * voltages)[::-1])[::-1], 0)
        passed, turn = np.searchsorted(self.places, z), np.exp(-1j * self._beta * z)
        return onward[passed] * turn + back[passed] / turn

    def pattern(self, voltages: Complex, theta: Real) -> Real:
        """The power in the plane of the axis and the normal; theta is positive toward the load."""
        h = np.multiply.outer(self.k, np.sin(theta))
        cycles = abs(h) * self.slot.length / (2 * np.pi)
        element = np.cos(theta) * np.sinc(0.5 - cycles) / (0.5 + cycles)
        rows = zip(np.atleast_2d(voltages), np.atleast_2d(h), strict=True)
        factor = [array_factor(self.places, weights, along / (2 * np.pi)) for weights, along in rows]
        return abs(element * np.reshape(factor, h.shape)) ** 2
