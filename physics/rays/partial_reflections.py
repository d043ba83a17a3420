"""Faint echoes from irregularities of the D region, and electron density from their differential absorption.

SI units. Pairs of powers are [O, X] along the first axis.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.media.plasma import PLASMA_CONSTANT
from radiolab.physics.numerics.quadrature import running_integral
from radiolab.physics.rays.magnetoionic import longitudinal_wave

__all__ = ["Radar"]


@dataclass(frozen=True)
class Radar:
    """A vertical radar. `gyro` is the gyrofrequency's part along the beam, and `pulses` are averaged.

    A density is found from two gates, `baseline` metres apart.
    """

    frequency: float
    gyro: float = 1.3e6
    pulse: float = 25e-6
    pulses: int = 3000
    baseline: float = 3e3

    def powers(self, z: Real, density: Real, collisions: Real, gates: ArrayLike) -> Real:
        """Mean echo powers, in arbitrary units, if the relative irregularities are the same at all heights z.

        Each height scatters |(eps - 1) / eps|^2, less its two-way absorption, into a Gaussian gate.
        """
        steps, returned = np.diff(z), []
        for mode in ("O", "X"):
            eps, absorption = longitudinal_wave(self.frequency, density, collisions, self.gyro, mode)
            nepers = running_integral(z, absorption)
            returned.append(abs(1 - 1 / eps) ** 2 * np.exp(-4 * nepers))
        weights = (np.append(steps, 0) + np.append(0, steps)) / 2
        gate = np.exp(-np.log(16) * ((z[:, None] - np.asarray(gates)) / (C * self.pulse / 2)) ** 2)
        return (np.array(returned) * weights) @ gate

    def measure(self, powers: Real, noise: float, seed: int) -> Real:
        """Averages of independently Rayleigh-fading pulses, less as many samples of noise; NaN where not positive."""
        echo, quiet = np.random.default_rng(seed).gamma(self.pulses, 1 / self.pulses, (2, *powers.shape))
        measured = (powers + noise) * echo - noise * quiet
        return np.where(measured > 0, measured, np.nan)

    def _detunings(self, collisions: Real) -> tuple[Real, Real]:
        ordinary, extraordinary = (
            (2 * np.pi * (self.frequency + f)) ** 2 + collisions**2 for f in (self.gyro, -self.gyro)
        )
        return ordinary, extraordinary

    def _sensitivity(self, collisions: Real) -> Real:
        """The change of `absorption` between the two gates, per unit of density."""
        ordinary, extraordinary = self._detunings(collisions)
        return 4 * np.pi**2 * PLASMA_CONSTANT * collisions / C * (1 / extraordinary - 1 / ordinary) * self.baseline

    def absorption(self, powers: Real, collisions: Real) -> Real:
        """The nepers that X has lost more than O, once their unequal scattering is allowed for."""
        ordinary, extraordinary = self._detunings(collisions)
        return (np.log(ordinary / extraordinary) + np.log(powers[0]) - np.log(powers[1])) / 2

    def density(self, below: Real, above: Real, collisions: Real) -> Real:
        """The density midway between two gates, from the `absorption` at each and the collision rate assumed there."""
        return (above - below) / self._sensitivity(collisions)

    def density_error(self, below: Real, above: Real, noise: float, collisions: Real) -> Real:
        """The standard deviation of that density, from the mean powers at the two gates, for small errors."""
        ratios = noise / np.concatenate([below, above])
        return np.sqrt(((1 + ratios) ** 2 + ratios**2).sum(axis=0) / self.pulses) / (2 * self._sensitivity(collisions))
