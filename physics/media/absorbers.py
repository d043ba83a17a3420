"""A coating that repeats two lossless layers and a resistive film, met head-on by a pulse."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.media.layers import Stack
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.signals.transients import DoubleExponential

__all__ = ["Coating"]

_CHUNK = 50_000


@dataclass(frozen=True)
class Coating:
    """`periods` of layer 1, a film and layer 2, on metal or in air; `film_in_front` moves the film before layer 1.

    `admittance` is Z0 over a film's ohms per square. `thickness` (m) is that of the two layers of a period; with
    `fixed_total` it is shared among all the periods, while every film keeps its admittance.
    """

    periods: int
    admittance: float
    permittivity: tuple[float, float]
    thickness: tuple[float, float]
    film_in_front: bool = False
    metal: bool = True
    fixed_total: bool = False

    @property
    def layers(self) -> Real:
        """The thickness of every layer."""
        return np.tile(self.thickness, self.periods) / (self.periods if self.fixed_total else 1)

    @property
    def faces(self) -> Real:
        """The depth of every interface."""
        return np.append(0, np.cumsum(self.layers))

    @property
    def film_places(self) -> slice:
        """Which interfaces carry a film."""
        return slice(0 if self.film_in_front else 1, -1, 2)

    @property
    def round_trip(self) -> float:
        """The time (s) to the back and out again."""
        return float(2 * self.layers @ np.tile(np.sqrt(self.permittivity), self.periods) / C)

    def stack(self, admittance: ArrayLike | None = None) -> Stack:
        """Its layers; `admittance` replaces the films' own, and may have a value for each frequency."""
        film = self.admittance if admittance is None else admittance
        films = np.zeros((2 * self.periods + 1, np.size(film)))
        films[self.film_places] = film
        return Stack(
            np.concatenate([[1], np.tile(self.permittivity, self.periods), [1]]), self.layers, films, self.metal
        )

    def energy_shares(self, pulse: DoubleExponential, density: float = 1.0) -> tuple[float, float]:
        """The shares of the pulse's energy that are reflected and transmitted, to about 1e-4 at `density` 1.

        Parseval's integral is taken on the real axis, in steps that resolve the stack's slowest ringing.
        """
        ringing = 4 * self.round_trip * max(1, np.sqrt(self.periods * self.admittance)) + 20 * pulse.peak_time
        count = int(density * 20 * ringing / pulse.peak_time)
        frequency = (np.arange(count) + 0.5) * 20 / (2 * np.pi * pulse.peak_time * count)
        stack, sums = self.stack(), np.zeros(3)
        for some in np.array_split(frequency, 1 + count // _CHUNK):
            energy, response = abs(pulse.spectrum(some)) ** 2, stack.response(some)
            sums += energy.sum(), energy @ abs(response.reflection) ** 2, energy @ response.transmittance
        return float(sums[1] / sums[0]), float(sums[2] / sums[0])

    def absorbed(self, pulse: DoubleExponential, density: float = 1.0) -> float:
        """The share that heats the films."""
        return max(1 - sum(self.energy_shares(pulse, density)), 0.0) if self.admittance else 0.0

    def absorption_map(self, pulse: DoubleExponential, periods: ArrayLike, admittances: Real, nodes: int = 64) -> Real:
        """absorbed[admittance, periods] from a few frequencies: enough for a picture, as ripples average out."""
        angle, weight = gauss(0, np.pi / 2, nodes)
        frequency = np.tan(angle) / (2 * np.pi * pulse.peak_time)
        energy = abs(pulse.spectrum(frequency)) ** 2 * weight / np.cos(angle) ** 2
        columns = []
        for count in np.asarray(periods):
            stack = replace(self, periods=int(count)).stack(np.repeat(admittances, nodes))
            r, _, passed = stack.response(np.tile(frequency, len(admittances)))
            columns.append((1 - abs(r) ** 2 - passed).reshape(-1, nodes) @ energy / energy.sum())
        return np.transpose(columns)
