"""The currents and fields of an accelerated conducting ball, in SI units. Vectors of the plane are numbers x + jy.

Two theories stand side by side. In the established one, only the slip of the electrons against the lattice is a
current (Tolman and Stewart, Physical Review 8, 97, 1916). In that of Gladkov (Radiotekhnika i Elektronika 66, no. 6,
2021), the whole motion of the electrons is. Both need u << c, w R << c and w tau << 1.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.constants import BOLTZMANN, ELECTRON_CHARGE, ELECTRON_MASS, EPS0, MU0, C
from radiolab.physics.numerics.jit import kernel

__all__ = [
    "Ball",
    "Motion",
    "Trajectory",
    "coil_response",
    "electric_field",
    "invariant_change",
    "larmor_power",
    "magnetic_field",
]

Motion = Literal["uniform", "free_fall", "oscillation", "circle", "braking"]
"""The laws of motion of a `Trajectory`."""

_GRAVITY = 9.80665
_TIMES = 4001
_MASS_PER_CHARGE = ELECTRON_MASS / ELECTRON_CHARGE


@kernel
def _low_pass(drive: Real, step: float) -> Real:
    """y' + y = drive, from y = 0. Exact for a drive that is linear between samples, so stable for any step."""
    kept = np.exp(-step)
    newer = 1 + np.expm1(-step) / step if step > 1e-4 else step / 2 - step * step / 6
    older = -np.expm1(-step) - newer
    response = np.zeros(len(drive))
    for i in range(1, len(drive)):
        response[i] = kept * response[i - 1] + newer * drive[i] + older * drive[i - 1]
    return response


@dataclass(frozen=True)
class Trajectory:
    """A motion with the top `speed`, sampled in time; w = 2 pi `frequency`.

    Oscillation, u cos wt, and circle last one period. Braking is u (1 - tanh wt) / 2 over |wt| <= 20.
    Free fall runs from rest until that speed is reached, and uniform motion for a second.
    """

    motion: Motion
    speed: float
    frequency: float = 1.0

    @property
    def _rate(self) -> float:
        return 2 * np.pi * self.frequency

    @cached_property
    def time(self) -> Real:
        """The even times of the samples, in seconds."""
        spans = {
            "uniform": (0.0, 1.0),
            "free_fall": (0.0, self.speed / _GRAVITY),
            "braking": (-20 / self._rate, 20 / self._rate),
        }
        return np.linspace(*spans.get(self.motion, (0.0, 1 / self.frequency)), _TIMES)

    @cached_property
    def _turn(self) -> Complex:
        return np.exp(1j * self._rate * self.time)

    def _harmonic(self, order: int, lag: float = 0.0) -> Complex:
        circling = self.speed * (1j * self._rate) ** order / (1 + 1j * self._rate * lag) * self._turn
        return circling if self.motion == "circle" else circling.real + 0j

    @cached_property
    def velocity(self) -> Complex:
        """[order, time]: the velocity and its first three derivatives."""
        if self.motion in ("oscillation", "circle"):
            return np.array([self._harmonic(order) for order in range(4)])
        found = np.zeros((4, _TIMES), complex)
        if self.motion == "uniform":
            found[0] = self.speed
        elif self.motion == "free_fall":
            found[0], found[1] = -1j * _GRAVITY * self.time, -1j * _GRAVITY
        else:
            tanh, bell = np.tanh(self._rate * self.time), np.cosh(self._rate * self.time) ** -2
            shapes = (1 - tanh) / 2, -bell / 2, bell * tanh, bell * (bell - 2 * tanh**2)
            found[:] = [self.speed * self._rate**order * shape for order, shape in enumerate(shapes)]
        return found

    def felt(self, order: int = 0, lag: float = 0.0) -> Complex:
        """That derivative of what an accelerometer on board reads, if it responds with the time constant `lag`.

        It reads nothing in free fall; the steady weight of a supported body is left out.
        """
        if self.motion in ("oscillation", "circle"):
            return self._harmonic(order + 1, lag)
        if self.motion != "braking":
            return np.zeros(_TIMES, complex)
        drive = self.velocity[order + 1]
        return _low_pass(drive.real.copy(), (self.time[1] - self.time[0]) / lag) + 0j if lag else drive


def larmor_power(source: ArrayLike) -> Any:
    """|source|^2 / (6 pi eps0 c^3), of a charge times its acceleration or of a dipole moment's second derivative."""
    return np.abs(source) ** 2 / (6 * np.pi * EPS0 * C**3)


def magnetic_field(element: ArrayLike, distance: ArrayLike) -> Any:
    """|B| = mu0 |element| / (4 pi r^2), broadside to a current element (A m) and well within a wavelength of it."""
    return MU0 * np.abs(element) / (4 * np.pi * np.square(distance))


def electric_field(charge: float, dipole: Complex, place: Complex) -> Complex:
    """The static field of a charge and a dipole at the origin, in a plane that holds the dipole."""
    distance = abs(place)
    outward = place / distance
    along = (dipole * outward.conj()).real
    return (charge * outward + (3 * along * outward - dipole) / distance) / (4 * np.pi * EPS0 * distance**2)


def coil_response(wire_length: float, resistance: float) -> float:
    """m l / (e R): a closed coil's current per acceleration along its wire, and so its charge per change of speed."""
    return _MASS_PER_CHARGE * wire_length / resistance


def invariant_change(charge: float, speed: float, distance: float, *, electric: bool = True) -> float:
    """B^2 - E^2 / c^2 (T^2) broadside to a uniformly moving charge, less its value at rest. Relativity demands 0.

    With `electric` the fields are Heaviside's, E = gamma q / (4 pi eps0 r^2) and B = u E / c^2; without, there is
    Biot and Savart's B alone. The arithmetic is exact, because rounding E^2 would outweigh all of B^2.
    """
    coulomb = Fraction(float(magnetic_field(charge * C, distance))) ** 2  # (E / c)^2 at rest

    def invariant(beta: Fraction) -> Fraction:
        e_squared = coulomb / (1 - beta**2)
        return beta**2 * e_squared - e_squared if electric else beta**2 * coulomb

    return float(invariant(Fraction(speed / C)) - invariant(Fraction(0)))


@dataclass(frozen=True)
class Ball:
    """A rigid Drude conductor with `density` free electrons per cubic metre, whose lattice has the permittivity 1."""

    radius: float
    density: float
    relaxation_time: float
    net_charge: float = 0.0

    @property
    def electron_charge(self) -> float:
        """The size Q of the charge of all the free electrons."""
        return 4 / 3 * np.pi * self.radius**3 * self.density * ELECTRON_CHARGE

    @property
    def screening_time(self) -> float:
        """3 eps0 / sigma: how long the surface takes to gather the charge that stops the slip."""
        return 3 * EPS0 * _MASS_PER_CHARGE / (self.density * ELECTRON_CHARGE * self.relaxation_time)

    def debye_length(self, temperature: float) -> float:
        """The depth of that surface charge in a dilute conductor. The model needs it far below the radius."""
        return (EPS0 * BOLTZMANN * temperature / self.density) ** 0.5 / ELECTRON_CHARGE

    def dipole(self, path: Trajectory, order: int = 0) -> Complex:
        """That derivative of the moment p, from t_s p' + p = 4 pi eps0 R^3 (m / e) a, with a as felt on board."""
        return 4 * np.pi * EPS0 * self.radius**3 * _MASS_PER_CHARGE * path.felt(order, self.screening_time)

    def surface_charge(self, dipole: Complex, outward: Complex) -> Real:
        """The charge per area where the normal is `outward`."""
        return (self.net_charge + 3 * (dipole * outward.conj()).real / self.radius) / (4 * np.pi * self.radius**2)

    def current_element(self, path: Trajectory, order: int = 0) -> Complex:
        """That derivative of q u + p', the current summed over the ball. The ions cancel all the rest."""
        return self.net_charge * path.velocity[order] + self.dipole(path, order + 1)

    def power(self, path: Trajectory) -> Real:
        """The radiated power, by the established theory."""
        return larmor_power(self.current_element(path, 1))

    def electrons_element(self, path: Trajectory, order: int = 0) -> Complex:
        """That derivative of Q (u + tau a): Gladkov's current (1), summed over the ball."""
        return self.electron_charge * (path.velocity[order] + self.relaxation_time * path.velocity[order + 1])

    def electrons_power(self, path: Trajectory) -> Real:
        """Gladkov's (19) as printed, which is three times Larmor's power of the electrons without their ions."""
        return 3 * larmor_power(self.electrons_element(path, 1))
