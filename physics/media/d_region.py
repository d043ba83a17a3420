"""The daytime D region, and its response to a burst of ionization. SI units; heights from 40 to 100 km.

The quiet profiles are Wait and Spies's (NBS Technical Note 300, 1964) for h' = 74 km and beta = 0.3 per km.
The recombination coefficient is Gledhill's (Radio Science 21, 399, 1986), uncertain by a factor of 2 to 10.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real
from radiolab.physics.media.ionosphere import chapman

__all__ = ["Burst", "collision_rate", "quiet_density", "recombination", "relax"]

_SCALE_HEIGHT = 7e3


def quiet_density(z: ArrayLike) -> Real:
    """Electrons per cubic metre."""
    return 1.43e13 * np.exp(-11.1 + 0.15e-3 * (np.asarray(z) - 74e3))


def collision_rate(z: ArrayLike) -> Real:
    """An electron's collisions per second."""
    return 1.816e11 * np.exp(-0.15e-3 * np.asarray(z))


def recombination(z: ArrayLike) -> Real:
    """The effective coefficient alpha in m^3/s."""
    return 5.01e-7 * np.exp(-0.165e-3 * np.asarray(z))


def relax(start: ArrayLike, equilibrium: ArrayLike, alpha: ArrayLike, time: ArrayLike) -> Real:
    """The solution of dN/dt = alpha (equilibrium^2 - N^2) from N = `start`."""
    first, last = np.asarray(start), np.asarray(equilibrium)
    progress = np.tanh(np.asarray(alpha) * last * np.asarray(time))
    return last * (first + last * progress) / (last + first * progress)


@dataclass(frozen=True)
class Burst:
    """A Chapman layer of extra ionization, `peak` pairs per m^3 and second at `height`, from time 0 to `duration`."""

    peak: float
    height: float
    duration: float

    def equilibrium(self, z: ArrayLike) -> Real:
        """The density that a lasting burst would give."""
        production = self.peak * chapman(z, self.height, _SCALE_HEIGHT)
        return np.sqrt(quiet_density(z) ** 2 + production / recombination(z))

    def density(self, z: ArrayLike, time: ArrayLike) -> Real:
        """The electron density; heights and times broadcast."""
        quiet, alpha, lit = quiet_density(z), recombination(z), np.clip(time, 0, self.duration)
        return relax(relax(quiet, self.equilibrium(z), alpha, lit), quiet, alpha, np.maximum(time, lit) - lit)
