"""A slab's permittivity and conductivity from what it reflects: by timing its echoes, or by fitting its spectrum."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.constants import Z0, C
from radiolab.physics.media.fresnel import Polarization, decaying_sqrt, lossy_permittivity
from radiolab.physics.media.layers import Response, Stack, wave_admittance
from radiolab.physics.numerics.peaks import local_maxima
from radiolab.physics.signals.echoes import Sweep

__all__ = ["MOST_CONDUCTIVITY", "MOST_PERMITTIVITY", "Fit", "Slab", "fit"]

MOST_PERMITTIVITY = 30.0
MOST_CONDUCTIVITY = 10.0
"""The largest relative permittivity and conductivity (S/m) that `fit` tries."""
_TRIAL_CONDUCTIVITIES = (0.001, 0.1, 1.0)
_FAINT = 0.01  # a reflection too weak to divide by
_MOST_TRIALS = 2e7


@dataclass(frozen=True)
class Slab:
    """What is known of a measurement: a slab `thickness` (m) thick, lit from air at `angle` (rad), and its backing.

    Its methods take the unknowns, the slab's `permittivity` and `conductivity` (S/m), which broadcast.
    """

    thickness: float
    angle: float = 0.0
    polarization: Polarization = "s"
    backing_permittivity: float = 1.0
    backing_conductivity: float = 0.0
    metal: bool = False

    @property
    def along(self) -> float:
        """The sine of the angle."""
        return float(np.sin(self.angle))

    def stack(self, permittivity: ArrayLike, conductivity: ArrayLike, frequency: ArrayLike) -> Stack:
        """The layers at these frequencies (Hz)."""
        behind = lossy_permittivity(self.backing_permittivity, self.backing_conductivity, frequency)
        inside = lossy_permittivity(permittivity, conductivity, frequency)
        return Stack(np.broadcast_arrays(1.0, inside, behind), [self.thickness], metal=self.metal)

    def response(self, permittivity: ArrayLike, conductivity: ArrayLike, frequency: ArrayLike) -> Response:
        """Reflection and transmission, in the shape to which the arguments broadcast."""
        eps, sigma, f = np.broadcast_arrays(permittivity, conductivity, frequency)
        r, t, power = self.stack(eps.ravel(), sigma.ravel(), f.ravel()).response(
            f.ravel(), self.along, self.polarization
        )
        return Response(r.reshape(f.shape), t.reshape(f.shape), power.reshape(f.shape))

    def delay(self, permittivity: ArrayLike) -> Real:
        """The time (s) between two echoes at a distant receiver, 2 d sqrt(eps - sin^2) / c."""
        return 2 * self.thickness * np.sqrt(np.subtract(permittivity, self.along**2)) / C

    def time_inside(self, permittivity: ArrayLike) -> Real:
        """The time (s) that a ray spends crossing the slab twice. Off the normal it exceeds the delay."""
        return self.delay(permittivity) * np.asarray(permittivity) / np.subtract(permittivity, self.along**2)

    def permittivity_from(self, delay: ArrayLike) -> Real:
        """The inverse of `delay`."""
        return self.along**2 + (C * np.asarray(delay) / (2 * self.thickness)) ** 2

    def _faces(self, inside: ArrayLike, behind: ArrayLike) -> tuple[Complex, Complex]:
        air, slab, back = (
            wave_admittance(eps, decaying_sqrt(np.subtract(eps, self.along**2)), self.polarization)
            for eps in (1.0, inside, behind)
        )
        return (air - slab) / (air + slab), np.array(-1 + 0j) if self.metal else (slab - back) / (slab + back)

    def echo(self, number: int, permittivity: float, conductivity: ArrayLike, frequency: ArrayLike) -> Complex:
        """The spectrum of one echo alone, with its nominal delay taken out. Echo 1 is the front face's."""
        inside = lossy_permittivity(permittivity, conductivity, frequency)
        front, back = self._faces(
            inside, lossy_permittivity(self.backing_permittivity, self.backing_conductivity, frequency)
        )
        if number == 1:
            return front
        late = 2 * self.thickness * decaying_sqrt(inside - self.along**2) / C - self.delay(permittivity)
        trip = back * np.exp(-2j * np.pi * np.asarray(frequency) * late)
        return (1 - front**2) * trip * (-front * trip) ** (number - 2)

    def conductivity_from(self, permittivity: float, first: float, second: float) -> float | None:
        """From the heights of two echoes, for a low loss: a round trip costs exp(-sigma Z0 d / sqrt(eps - sin^2)).

        Noise can make it negative. None if a face reflects too little to serve.
        """
        front, back = (float(r.real) for r in self._faces(permittivity, self.backing_permittivity))
        if min(abs(first), abs(front), abs(back)) < _FAINT:
            return None
        lossless = (1 - front**2) * back / front
        return float(
            np.sqrt(permittivity - self.along**2) / (Z0 * self.thickness) * np.log(abs(lossless * first / second))
        )

    def plate_shift(self, offset: ArrayLike, frequency: ArrayLike) -> Complex:
        """The factor on the reflection if the slab's face lies `offset` (m) behind the reference plate's."""
        return np.exp(-4j * np.pi * np.multiply(frequency, offset) * np.cos(self.angle) / C)


class Fit(NamedTuple):
    """The best slab.

    `errors` are the standard errors of the first three, from the scatter about the fit alone. `residual` is the rms
    misfit in units of a metal plate's echo. `rival` is another permittivity that fits as well, if there is one.
    """

    permittivity: float
    conductivity: float
    offset: float
    errors: Real
    residual: float
    rival: float | None
    scanned: Real
    """Trial permittivities, and their rms `misfit` at the best conductivity."""
    misfit: Real


def _differences(slab: Slab, sweep: Sweep, response: Response, offset: float | Real) -> Complex:
    shift = slab.plate_shift(offset, sweep.frequency) if np.any(offset) else 1.0
    reflected = sweep.reflected - sweep.weight * shift * response.reflection
    if sweep.transmitted is None:
        return reflected
    return np.concatenate([reflected, sweep.transmitted - sweep.weight * response.transmission], axis=-1)


def _scan(slab: Slab, sweep: Sweep, trials: Real, conductivity: float, offsets: tuple[float, ...]) -> Real:
    """The sum of squares[offset, trial permittivity]."""
    costs = []
    for some in np.array_split(trials, 1 + len(trials) * len(sweep.frequency) // 50_000):
        response = slab.response(some[:, None], conductivity, sweep.frequency)
        costs.append([np.sum(abs(_differences(slab, sweep, response, offset)) ** 2, -1) for offset in offsets])
    return np.concatenate(costs, axis=-1)


class _Minimum(NamedTuple):
    cost: float
    place: tuple[float, float, float]
    errors: Real


def _polish(slab: Slab, sweep: Sweep, start: tuple[float, float, float], free_offset: bool) -> _Minimum:
    from scipy.optimize import least_squares  # slow to import

    free, unit = 2 + free_offset, np.array([1, 1, 1e-3])

    def place(x: Real) -> tuple[float, float, float]:
        return float(x[0]), float(x[1]), float(x[2] * unit[2]) if free_offset else 0.0

    @lru_cache(maxsize=1)
    def linearized(*x: float) -> tuple[Real, Real]:
        """The residuals and their Jacobian. One call of the solver serves the point and its neighbours."""
        steps = 1.5e-8 * np.maximum(np.abs(x), 1)
        eps, sigma, offset = np.array([place(near) for near in x + np.eye(free + 1, free, -1) * steps]).T[..., None]
        rows = _differences(slab, sweep, slab.response(eps, sigma, sweep.frequency), offset).view(float) / sweep.norm
        return rows[0], (rows[1:] - rows[0]).T / steps

    low, high = np.array([[1, 0, -np.inf], [MOST_PERMITTIVITY, MOST_CONDUCTIVITY, np.inf]])[:, :free]
    first = np.clip((start / unit)[:free], low, high)
    found = least_squares(
        lambda x: linearized(*x)[0],
        first,
        lambda x: linearized(*x)[1],
        (low, high),
        "dogbox",
        ftol=1e-9,
        gtol=1e-13,
        max_nfev=60,
    )
    # The weights are not the inverse of the noise, so each residual stands for its own variance.
    errors = np.sqrt(np.sum((np.linalg.pinv(found.jac) * found.fun) ** 2, axis=1) * sweep.oversampling)
    return _Minimum(2 * found.cost, place(found.x), np.append(errors, 0.0)[:3] * unit)


def _distinct(minima: list[_Minimum]) -> list[_Minimum]:
    """Best first. Of exact fits the densest leads: a slab that reflects nothing is also fitted by air."""
    kept: list[_Minimum] = []
    for found in sorted(minima, key=lambda m: (max(m.cost, 1e-13), -m.place[0])):
        if all(abs(found.place[0] / other.place[0] - 1) > 0.005 for other in kept):
            kept.append(found)
    return kept


def fit(
    slab: Slab, sweep: Sweep, coarse: Sweep, duration: float, offsets: tuple[float, ...] = (), quick: bool = False
) -> Fit:
    """The global least-squares fit of a constant permittivity and conductivity, between the MOST_ limits.

    Every slipped cycle gives a false minimum. So the delay is scanned in steps of an eighth of the pulse's
    `duration` (s) on `coarse`, a sweep of fewer frequencies, and the best few minima are polished on `sweep`.
    With `offsets` (m) to start from, the place of the reference plate is fitted too. `quick` polishes only one.
    """
    least, most = slab.delay([1.0, MOST_PERMITTIVITY])
    count = max(int(8 * (most - least) / duration), 40)
    if count * len(coarse.frequency) > _MOST_TRIALS:
        raise ModelError(
            "The sample is too many wavelengths thick to be fitted. Check its thickness, or narrow the band."
        )
    trials, starts = slab.permittivity_from(np.linspace(least, most, count)), offsets or (0.0,)

    seeds = []
    for sigma in _TRIAL_CONDUCTIVITIES:
        for offset, costs in zip(starts, _scan(slab, coarse, trials, sigma, starts), strict=True):
            seeds.append((costs.min(), (trials[costs.argmin()], sigma, offset)))
    minima = [_polish(slab, coarse, seed, bool(offsets)) for _, seed in sorted(seeds)[: 1 if quick else None]]

    _, sigma, offset = _distinct(minima)[0].place
    (costs,) = _scan(slab, coarse, trials, sigma, (offset,))
    if not quick:
        dips = local_maxima(-costs, ends=True)
        deepest = trials[dips[np.argsort(costs[dips])[:3]]]
        minima += [_polish(slab, coarse, (eps, sigma, offset), bool(offsets)) for eps in deepest]
        minima = [_polish(slab, sweep, m.place, bool(offsets)) for m in _distinct(minima)[:3]]

    best, *others = _distinct(minima)
    variance = best.cost * sweep.oversampling / (2 * len(sweep.frequency))
    rival = others[0].place[0] if others and others[0].cost - best.cost < 9 * variance + 1e-13 else None
    return Fit(*best.place, best.errors, float(np.sqrt(best.cost)), rival, trials, np.sqrt(costs) / coarse.norm)
