"""Physical constants in SI units (CODATA 2022), as plain floats that kernels can use."""

import math

__all__ = ["BOLTZMANN", "ELECTRON_CHARGE", "ELECTRON_MASS", "EPS0", "HBAR", "MU0", "PROTON_MASS", "Z0", "C"]

C = 299_792_458.0
MU0 = 1.25663706127e-6
EPS0 = 1 / (MU0 * C**2)
Z0 = MU0 * C
ELECTRON_CHARGE = 1.602176634e-19
ELECTRON_MASS = 9.1093837139e-31
PROTON_MASS = 1.67262192595e-27
BOLTZMANN = 1.380649e-23
HBAR = 6.62607015e-34 / (2 * math.pi)
