"""A phase direction finder: elements in a horizontal plane, lengths in wavelengths, angles in radians."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.antennas.patterns import Lobes, lobes
from radiolab.physics.numerics.peaks import climb
from radiolab.physics.numerics.roots import crossings

__all__ = ["PhaseFinder", "ring"]


def ring(count: int, radius: float, centre: bool = False) -> tuple[Real, Real]:
    """x and y of equally spaced elements, the first on the x axis; one at the centre comes last."""
    places = np.append(radius * np.exp(2j * np.pi * np.arange(count) / count), [0] * centre)
    return places.real, places.imag


@dataclass(frozen=True, eq=False)
class PhaseFinder:
    """Compares the phases of the signals with those that a plane wave would give ideal elements at (x, y)."""

    x: Real
    y: Real

    def wave(self, azimuth: ArrayLike, elevation: ArrayLike) -> Complex:
        """The phasors [..., element] of a plane wave that arrives from a direction."""
        path = np.multiply.outer(np.cos(azimuth), self.x) + np.multiply.outer(np.sin(azimuth), self.y)
        return np.exp(2j * np.pi * np.cos(elevation)[..., None] * path)

    def match(self, signals: Complex, azimuth: ArrayLike, elevation: ArrayLike) -> Real:
        """The modulus of the mean of conj(wave) signal / |signal|: 1 where every phase fits the trial direction."""
        return abs(np.einsum("...n,...n->...", self.wave(azimuth, elevation), np.exp(-1j * np.angle(signals)))) / len(
            self.x
        )

    def phase_errors(self, signals: Complex, azimuth: float, elevation: float) -> Real:
        """How far each phase is from the wave's, less the error that all have in common."""
        errors = np.exp(1j * np.angle(signals / self.wave(azimuth, elevation)))
        return np.angle(errors * errors.sum().conj())

    def azimuths(self, per_lobe: int = 16) -> Real:
        """A full turn, fine enough for the narrowest lobe."""
        count = max(360, int(2 * np.pi * per_lobe * np.hypot(np.ptp(self.x), np.ptp(self.y))))
        return 2 * np.pi * np.arange(count) / count

    def bearings(self, signals: Complex, starts: Real, elevation: float) -> Real:
        """For each row of `signals`, the azimuth of the maximum of the match that is reached by climbing from a start."""
        turn = self.azimuths()
        step, half = turn[1], len(turn) // 2
        matches = abs(np.exp(-1j * np.angle(signals)) @ self.wave(turn, elevation).T)
        nearest = np.round(starts / step).astype(int)
        found = step * np.array(
            [i - half + climb(np.roll(m, half - i), half) for i, m in zip(nearest, matches, strict=True)]
        )
        for reach in (step, step / 4, step / 16):
            before, at, after = self.match(signals, found + reach * np.array([[-1], [0], [1]]), elevation)
            found += reach * np.clip((after - before) / np.maximum(4 * at - 2 * before - 2 * after, 1e-300), -2, 2)
        return found

    def azimuth_lobes(self, signals: Complex, elevation: float, bearing: float | None = None) -> Lobes:
        """The lobes of the squared match round the horizon; the main one is at `bearing`, or else the highest."""
        turn = self.azimuths(32)
        power = self.match(signals, turn, elevation) ** 2
        # Open the circle at its lowest point, so that no lobe is cut in two.
        seam = int(np.argmin(power))
        grid, power = turn[seam] + np.append(turn, 2 * np.pi), np.append(np.roll(power, -seam), power[seam])
        start = None if bearing is None else grid[0] + (bearing - grid[0]) % (2 * np.pi)
        found = lobes(grid, power, start=start, exact=lambda at: self.match(signals, at, elevation) ** 2, ends=False)
        return replace(found, peak_at=found.peak_at % (2 * np.pi))

    def elevation_width(self, signals: Complex, bearing: float, elevation: float) -> float | None:
        """How far the trial direction must rise for the match to fall to 1 / sqrt 2 of its value; None if it never does."""
        rise = np.linspace(0, np.pi / 2 - elevation, len(self.azimuths()))
        match = self.match(signals, bearing, elevation + rise)
        found = crossings(rise, match, match[0] / np.sqrt(2))
        return float(found[0]) if found.size else None
