"""Doped graphene at terahertz frequencies: intraband and local, for photons well below twice the Fermi level."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.constants import BOLTZMANN, ELECTRON_CHARGE, HBAR

__all__ = ["FERMI_VELOCITY", "Graphene"]

FERMI_VELOCITY = 1e6
"""In m/s."""


@dataclass(frozen=True)
class Graphene:
    """The Fermi level is in electronvolts, the relaxation time in seconds and the temperature in kelvins."""

    fermi_ev: float
    relaxation: float
    temperature: float = 300.0

    def conductivity(self, frequency: ArrayLike) -> Complex:
        """e^2 [mu + 2 kT ln(1 + exp(-mu / kT))] / (pi hbar^2 (j omega + 1 / tau)), in siemens per square."""
        mu, thermal = self.fermi_ev * ELECTRON_CHARGE, BOLTZMANN * self.temperature
        weight = ELECTRON_CHARGE**2 * (mu + 2 * thermal * np.log1p(np.exp(-mu / thermal))) / (np.pi * HBAR**2)
        return weight / (2j * np.pi * np.asarray(frequency) + 1 / self.relaxation)

    def cubic_conductivity(self, frequency: ArrayLike) -> Complex:
        """sigma_3 = -j (3/32) e^4 v_F^2 / (omega^3 hbar^2 mu); the current at 3 omega is sigma_3 (E . E) E / 4.

        Authors differ on the factor: collisionless kinetic theory has 1 / 8 pi, which gives 7.4 dB less.
        """
        omega = 2 * np.pi * np.asarray(frequency)
        return -3j / 32 * ELECTRON_CHARGE**3 * FERMI_VELOCITY**2 / (omega**3 * HBAR**2 * self.fermi_ev)

    def drive(self, frequency: ArrayLike, field: ArrayLike) -> Real:
        """The momentum that a field (V/m) swings the electrons by, over the Fermi momentum. The cubic law needs it small."""
        return np.asarray(field) * FERMI_VELOCITY / (2 * np.pi * np.asarray(frequency) * self.fermi_ev)
