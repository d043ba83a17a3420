"""The shear wave that magnetostriction binds to a moving 180-degree domain wall, without exchange or damping.

After Vilkov, Shavrov and Shevyakhov (Izvestiya VUZov, Radiofizika). Frequencies are in units of the precession
frequency in the anisotropy field, speeds in that of shear waves, and lengths in their ratio. The wall is y = V t, and
with y counted from it the displacement is u = exp(j (Omega t - nu k x - p y) - s |y|).
"""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel

__all__ = ["DomainWall", "WallModel", "WallWave"]

WallModel = Literal["paper", "corrected", "real_stray_field"]
"""The printed equations; those with the stray field's own Doppler shift and the momentum flux through the wall; and
the printed ones with the stray field's imaginary part dropped, which breaks the continuity of the magnetic flux."""


class _Wall(NamedTuple):
    speed: float
    coupling: float
    magnetization: float
    direction: float
    corrected: bool
    real_stray_field: bool


@inline_kernel
def _inverse(z: complex) -> complex:
    """1 / z, but NaN at a pole, where complex division would raise."""
    return z.conjugate() * (1 / (z.real * z.real + z.imag * z.imag))


@kernel
def _trial(s: float, w: float, wall: _Wall) -> tuple[float, float, float, complex, complex]:
    """For a trial decay rate: the jump of the stress times a factor that clears its pole, k^2, p, and the potentials."""
    speed, chi, wm, nu, corrected, real_stray_field = wall
    seen = complex(w, -s * speed)
    response = _inverse(1 + wm - seen * seen)
    stiffness = 1 - chi * response
    bulk = seen * seen * _inverse(stiffness)
    p = -bulk.imag / (2 * s)
    k_squared = s * s + bulk.real - p * p
    k = np.sqrt(max(k_squared, 0.0))
    g = _inverse(1 - nu * (complex(w - p * speed, -k * speed) if corrected else seen))
    if corrected:
        stiffness -= speed * speed
    driven, factor = nu * seen * response, 1 + wm * g.real
    stray = wm * complex(
        response.real * factor, 0 if real_stray_field else -(wm * response.real * g.imag + driven.imag)
    )
    jump = factor * ((complex(s, p) * stiffness).real - chi * k * driven.real) - chi * k * (stray * g).real
    return jump, k_squared, p, -wm * response, stray * (1 / factor)


@kernel
def _roots(frequencies: Real, trials: Real, wall: _Wall) -> Real:
    """[s, k, p][frequency, rank] of the two most tightly bound waves; `trials` are falling decay rates."""
    found = np.full((3, len(frequencies), 2), np.nan)
    for i, w in enumerate(frequencies):
        rank, above = 0, _trial(trials[0], w, wall)[0] < 0
        for n in range(1, len(trials)):
            if rank < 2 and (_trial(trials[n], w, wall)[0] < 0) != above:
                high, low = trials[n - 1], trials[n]
                for _ in range(52):
                    middle = (high + low) / 2
                    if (_trial(middle, w, wall)[0] < 0) == above:
                        high = middle
                    else:
                        low = middle
                _, k_squared, p, _, _ = _trial(low, w, wall)
                if k_squared > 0:
                    found[0, i, rank], found[1, i, rank], found[2, i, rank] = low, np.sqrt(k_squared), p
                    rank += 1
                above = not above
    return found


@dataclass(frozen=True)
class WallWave:
    """A bound wave: s, k and p, and the amplitudes of its potential ahead of the wall.

    `bound` follows the displacement; `stray` is the field of the poles on the wall, which decays as exp(-k y).
    """

    frequency: float
    decay: float
    along: float
    across: float
    bound: complex
    stray: complex

    @property
    def wavenumber(self) -> float:
        """sqrt(k^2 + p^2)."""
        return float(np.hypot(self.along, self.across))

    def displacement(self, y: Real) -> Complex:
        """The profile of u at a distance y ahead of the wall, or behind it if negative."""
        return np.exp(-1j * self.across * y - self.decay * abs(y))

    def potential(self, y: Real) -> Complex:
        """That of the magnetostatic potential."""
        ahead = self.bound * self.displacement(abs(y)) + self.stray * np.exp(-self.along * abs(y))
        return np.where(y >= 0, ahead, -ahead.conj())


@dataclass(frozen=True)
class DomainWall:
    """A thin rigid wall with the `speed` V, in a crystal with the magnetoelastic `coupling` chi.

    `magnetization` is omega_M / omega_0, and `direction` nu = +1 or -1 that of the wave along x. The free precession
    that a passing wall leaves behind it is left out.
    """

    speed: float
    coupling: float
    magnetization: float
    direction: int = 1
    model: WallModel = "paper"

    @property
    def _packed(self) -> _Wall:
        numbers = float(self.speed), float(self.coupling), float(self.magnetization), float(self.direction)
        return _Wall(*numbers, self.model == "corrected", self.model == "real_stray_field")

    @property
    def gap(self) -> float:
        """The frequency w_L = sqrt(1 + w_M - chi) at which bulk waves stop. The theory holds below it."""
        return (1 + self.magnetization - self.coupling) ** 0.5

    def bulk_wavenumber(self, frequency: ArrayLike) -> Any:
        """Of a shear wave in one domain; NaN from the gap on."""
        w = np.where(np.less(frequency, self.gap), frequency, np.nan)
        return w * np.sqrt(1 + self.coupling / ((self.gap - w) * (self.gap + w)))

    def static_wavenumber(self, frequency: ArrayLike) -> Any:
        """k on a wall at rest, NaN where it binds no wave: s / k = chi (nu w + w_M / (1 - nu w)) / (w_L^2 - w^2)."""
        w = self.direction * np.where(np.less(frequency, min(1, self.gap)), frequency, np.nan)
        binding = self.coupling * (w + self.magnetization / (1 - w)) / ((self.gap - w) * (self.gap + w))
        return self.bulk_wavenumber(abs(w)) / np.sqrt(
            np.where((binding > 0) & (binding < 1 - 1e-9), 1 - binding**2, np.nan)
        )

    def branches(self, frequencies: ArrayLike, trials: int = 600) -> Real:
        """[s, k, p][frequency, rank]: up to two roots with 1e-7 < s < 1e5, the larger s first, and NaN for none.

        Roots at or above the `gap` are only formal. `trials` decay rates are scanned to bracket them.
        """
        w = np.array(frequencies, float, ndmin=1)
        found = _roots(w, np.logspace(5, -7, trials), self._packed)
        found[:, (self.speed == 0) & (w >= min(1, self.gap))] = np.nan
        return found

    def wave(self, frequency: float) -> WallWave | None:
        """The most tightly bound wave at this laboratory frequency, if there is one below the gap."""
        s, k, p = self.branches(frequency, 2400)[:, 0, 0]
        if frequency >= self.gap or np.isnan(s):
            return None
        return WallWave(frequency, s, k, p + 0.0, *_trial(s, float(frequency), self._packed)[3:])

    def group_velocity(self, frequency: float) -> float | None:
        """d Omega / dk along the wall, by a central difference; None at the end of a branch."""
        below, above = self.wave(frequency - 1e-6), self.wave(frequency + 1e-6)
        if below is None or above is None or above.along == below.along:
            return None
        return (2e-6 - self.speed * (above.across - below.across)) / (above.along - below.along)
