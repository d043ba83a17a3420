"""Sticky dust on a line: the hull solution of Burgers' equation, and the exact viscous one beside it.

A particle starts at y with the velocity -S'(y). With phi = t S - y^2 / 2, it is now at x = -d/dy of the least concave
function above phi; a straight stretch of that hull is a clump. All quantities are dimensionless.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Real
from radiolab.physics.numerics.concave_hull import hull_vertices
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.numerics.peaks import refine_peak

__all__ = ["Clump", "StickyLine", "Wave"]


@kernel
def _hopf_cole(places: Real, starts: Real, potential: Real, mass: Real, temperature: float) -> Real:
    """The mean of `mass` under the weight exp((potential + x y) / temperature), and its slope, as [2, place]."""
    found = np.empty((2, len(places)))
    for i, x in enumerate(places):
        top = -np.inf
        for n in range(len(starts)):
            top = max(top, potential[n] + x * starts[n])
        total = mean_start = mean_mass = product = 0.0
        for n in range(len(starts)):
            deficit = potential[n] + x * starts[n] - top
            if deficit > -30 * temperature:
                weight = np.exp(deficit / temperature)
                total += weight
                mean_start += weight * starts[n]
                mean_mass += weight * mass[n]
                product += weight * starts[n] * mass[n]
        found[0, i] = mean_mass / total
        found[1, i] = (product / total - mean_start * mean_mass / total**2) / temperature
    return found


@dataclass(frozen=True)
class Wave:
    """The periodic start S = -cos y + (skew / 2) sin 2y, with the density 1 + contrast cos y."""

    skew: float = 0.0
    contrast: float = 0.0

    def potential(self, y: ArrayLike, time: float) -> Real:
        """phi = t S - y^2 / 2."""
        return time * (self.skew / 2 * np.sin(np.multiply(2, y)) - np.cos(y)) - np.square(y) / 2

    def free_place(self, y: ArrayLike, time: float) -> Real:
        """Where the particle would be if none stuck."""
        return np.asarray(y) - time * (np.sin(y) + self.skew * np.cos(np.multiply(2, y)))

    def squeeze(self, y: ArrayLike) -> Real:
        """S'', the rate at which neighbours close in."""
        return np.cos(y) - 2 * self.skew * np.sin(np.multiply(2, y))

    def mass_before(self, y: ArrayLike) -> Real:
        """The mass from 0 to y."""
        return np.asarray(y) + self.contrast * np.sin(y)

    @cached_property
    def collapse_time(self) -> float:
        """When the first particles meet."""
        y = np.linspace(-np.pi, np.pi, 2001)
        return 1 / refine_peak(y, self.squeeze(y))[1]

    def viscous(self, places: ArrayLike, time: float, viscosity: float) -> Real:
        """The mass to the left of each place, and the density there, as [2, place], within a period of the origin.

        They are exact (Hopf and Cole) when the density diffuses at the same rate as the velocity.
        """
        y = np.linspace(-4 * np.pi, 4 * np.pi, 3201)
        return _hopf_cole(
            np.array(places, float), y, self.potential(y, time), self.mass_before(y), 2 * viscosity * time
        )


@dataclass(frozen=True)
class Clump:
    """The matter that started between `first` and `last`."""

    place: float
    mass: float
    first: float
    last: float


@dataclass(frozen=True)
class StickyLine:
    """The hull solution at one time, on three periods of `samples` points each; the middle one is right."""

    wave: Wave
    time: float
    samples: int = 4000

    @cached_property
    def starts(self) -> Real:
        """The samples of y."""
        return np.linspace(-3 * np.pi, 3 * np.pi, 3 * self.samples + 1)

    @cached_property
    def _potential(self) -> Real:
        return self.wave.potential(self.starts, self.time)

    @cached_property
    def _vertices(self) -> Array:
        return hull_vertices(self._potential)

    @cached_property
    def hull(self) -> Real:
        """The least concave function above phi, at `starts`."""
        return np.interp(self.starts, self.starts[self._vertices], self._potential[self._vertices])

    def place_of(self, y: ArrayLike) -> Real:
        """Where the particles that started at y are now."""
        return np.interp(np.asarray(y, float), self.starts, -np.gradient(self.hull, self.starts[1] - self.starts[0]))

    def start_of(self, x: float) -> float:
        """Where the free particle at x started."""
        return refine_peak(self.starts, self._potential + x * self.starts)[0]

    @cached_property
    def clumps(self) -> list[Clump]:
        """Those with -pi <= x < pi, heaviest first. Newton's method puts the ends of each on a common tangent."""
        wave, time, found = self.wave, self.time, []
        widths = np.diff(self._vertices) * (time > wave.collapse_time)
        for gap in np.flatnonzero(widths > 1):
            ends = self.starts[self._vertices[gap : gap + 2]]
            if abs(ends.mean()) > 2.2 * np.pi or abs(ends).max() == self.starts[-1]:
                continue
            for _ in range(5):
                place = -np.diff(wave.potential(ends, time))[0] / np.ptp(ends)
                if widths[gap] > 8:
                    ends = ends - (wave.free_place(ends, time) - place) / (1 - time * wave.squeeze(ends))
            if -np.pi <= place < np.pi:
                found.append(Clump(float(place), float(np.ptp(wave.mass_before(ends))), *map(float, ends)))
        return sorted(found, key=lambda clump: -clump.mass)

    def mass_within(self, centre: float, radius: float) -> float:
        """Free and stuck alike."""
        return float(np.ptp(self.wave.mass_before([self.start_of(centre - radius), self.start_of(centre + radius)])))
