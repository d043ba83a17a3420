"""A cold electron beam that amplifies one plasma wave, up to trapping and beyond.

    theta' = p,    p' = 2 Re(A exp(j theta)),    A' = nu <exp(-j theta)> - Gamma A

This is the single-wave model of O'Neil, Winfrey and Malmberg (Phys. Fluids 14, 1204, 1971), along the scaled
distance xi. theta is an electron's phase in the wave, -p its speed over the wave's, and nu the relative beam density.
It holds for a weak beam. Without damping |A|^2 - nu <p> is constant.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.jit import kernel, sincos
from radiolab.physics.numerics.peaks import local_maxima, refine_peak

__all__ = ["Amplifier", "Passage", "separatrix"]


@kernel
def _forces(phase: Real, wave: complex, force: Real) -> complex:
    """Fill `force`, and give the bunching <exp(-j theta)>."""
    even, odd = 0.0, 0.0
    for k in range(phase.size):
        sine, cosine = sincos(phase[k])
        force[k] = 2 * (wave.real * cosine - wave.imag * sine)
        even += cosine
        odd += sine
    return complex(even, -odd) / phase.size


@kernel
def _march(
    phase: Real, lag: Real, density: float, damping: float, step: float, wave: Complex, slope: Complex, film: Real
) -> None:
    """RK4, written for a second-order equation. Fills `wave` and `slope` at each step, and `film` if it has rows."""
    count = phase.size
    trial, f1, f2, f3, f4 = np.empty(count), np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    for n in range(wave.size):
        a1 = wave[n]
        slope[n] = d1 = density * _forces(phase, a1, f1) - damping * a1
        for k in range(film.shape[2]):
            film[0, n, k], film[1, n, k] = phase[k], lag[k]
        if n == wave.size - 1:
            return
        for k in range(count):
            trial[k] = phase[k] + step / 2 * lag[k]
        a2 = a1 + step / 2 * d1
        d2 = density * _forces(trial, a2, f2) - damping * a2
        for k in range(count):
            trial[k] += step * step / 4 * f1[k]
        a3 = a1 + step / 2 * d2
        d3 = density * _forces(trial, a3, f3) - damping * a3
        for k in range(count):
            trial[k] = phase[k] + step * (lag[k] + step / 2 * f2[k])
        a4 = a1 + step * d3
        d4 = density * _forces(trial, a4, f4) - damping * a4
        for k in range(count):
            phase[k] += step * (lag[k] + step / 6 * (f1[k] + f2[k] + f3[k]))
        for k in range(count):
            lag[k] += step / 6 * (f1[k] + 2 * (f2[k] + f3[k]) + f4[k])
        wave[n + 1] = a1 + step / 6 * (d1 + 2 * (d2 + d3) + d4)


class Passage(NamedTuple):
    """A and A' along the tube. If they were filmed, theta and p as [place, electron]."""

    place: Real
    wave: Complex
    slope: Complex
    phase: Real
    lag: Real

    def saturation(self) -> tuple[float, float] | None:
        """Place and height of the first maximum of |A| above 0.2 and above twice the input."""
        size = abs(self.wave)
        peaks = [i for i in local_maxima(size) if size[i] > max(0.2, 2 * size[0])]
        return refine_peak(self.place, size, peaks[0]) if peaks else None


@dataclass(frozen=True)
class Amplifier:
    """A beam faster than the wave by `detuning`, fed with the amplitude `signal`.

    The electrons enter evenly spaced: random phases would add a shot noise that swamps a weak signal.
    """

    signal: float
    length: float
    detuning: float = 0.0
    damping: float = 0.0
    electrons: int = 1024
    step: float = 0.05

    def run(self, level: float = 1.0, density: float = 1.0, film: bool = False) -> Passage:
        """One passage, with the signal multiplied by `level` and the beam's density by `density`."""
        place = np.linspace(0, self.length, int(np.ceil(self.length / self.step - 1e-9)) + 1)
        phase = 2 * np.pi * np.arange(self.electrons) / self.electrons
        wave, slope = np.full((2, place.size), complex(level * self.signal))
        states, lag = np.empty((2, place.size, self.electrons * film)), np.full(self.electrons, -float(self.detuning))
        _march(phase, lag, float(density), float(self.damping), place[1], wave, slope, states)
        return Passage(place, wave, slope, *states)

    def exponents(self) -> Complex:
        """The three small-signal waves exp(lambda xi): (lambda + Gamma) (lambda - j delta)^2 = -j."""
        cubic = np.poly([-self.damping, 1j * self.detuning, 1j * self.detuning]).astype(complex)
        return np.roots(np.polyadd(cubic, [1j])).astype(complex)

    def small_signal(self, place: ArrayLike) -> Complex:
        """Their sum for a beam that enters unbunched."""
        rates = self.exponents()
        shares = np.linalg.solve(np.vander(rates, increasing=True).T, (-self.damping) ** np.arange(3.0))
        return self.signal * np.exp(np.outer(np.asarray(place, float), rates)) @ shares

    def pedestals(self) -> tuple[Real, Real]:
        """|dA / d ln A0|^2 / 2 and |dA / d nu|^2 / 2 along the tube, from changes of 10 % and 2 %.

        The changes are finite on purpose: orbits near the separatrix diverge, so after trapping exact derivatives
        do not converge with the number of electrons.
        """
        by_level = (self.run(level=1.1).wave - self.run(level=0.9).wave) / 0.2
        by_density = (self.run(density=1.02).wave - self.run(density=0.98).wave) / 0.04
        return abs(by_level) ** 2 / 2, abs(by_density) ** 2 / 2


def separatrix(wave: ArrayLike, phase: ArrayLike) -> Real:
    """|p| at the edge of the region that a steady wave A would trap."""
    return np.sqrt(8 * np.abs(wave)) * abs(np.sin((np.asarray(phase) + np.angle(np.asarray(wave)) + np.pi / 2) / 2))
