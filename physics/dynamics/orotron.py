"""A sheet of electrons in the slow wave of a grating, and the beam's action on a resonator's mode.

The beam runs along xi = y / L from 0 to 1, at the height Z = omega z / v0; velocities w are in v0, and u = gamma w.
The wave has the phase psi and the amplitude F = e E0 omega L^2 / (m v0^3):

    E_y = F f(xi) exp(-kappa Z) cos psi,    E_z = (h / kappa) F f(xi) exp(-kappa Z) sin psi,    B_x = beta0^2 E_z / h

with h = v0 / v_phase and kappa^2 = h^2 - beta0^2. The field is fixed during a transit (high Q); no space charge.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel, sincos
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.numerics.roots import root

__all__ = ["Envelope", "OperatingPoint", "Orotron", "Paths", "Transit"]

Envelope = Literal["uniform", "cosine", "gaussian"]
"""The shapes of the mode along the grating; see `Orotron.shape`."""

_WEAK_FIELD = 1e-3
_BUMP_WIDTH = 0.2

# Electrons go in blocks that fit the processor's first cache. Each quantity has a row at a fixed place in one
# array, so the compiler can prove that the rows do not overlap, and the loops over electrons vectorise.
_BLOCK = 128
_ROW = _BLOCK + 8
_UX, _UY, _UZ, _HEIGHT, _PHASE, _WORK, _SHIFT, _ALIVE = (_ROW * row for row in range(8))
_SLOPES, _SUMS = 8 * _ROW, 16 * _ROW


@inline_kernel
def _decay(x: float) -> float:
    """exp(-x) without a library call: the 64th power of a short series. Good to 1e-12 for |x| < 2, and 1e-9 to 6."""
    t = -min(max(x, -8.0), 30.0) / 64
    y = 1 + t * (1 + t * (1 / 2 + t * (1 / 6 + t * (1 / 24 + t * (1 / 120 + t / 720)))))
    y *= y
    y *= y
    y *= y
    y *= y
    y *= y
    return y * y


@inline_kernel
def _store(w: Real, place: int, slope: float, keep: float, weight: float) -> None:
    w[_SLOPES + place] = slope
    w[_SUMS + place] = keep * w[_SUMS + place] + weight * slope


@kernel
def _stage(w: Real, count: int, lead: float, weight: float, field: Real, constants: tuple[float, ...]) -> None:
    """One Runge-Kutta stage of Lorentz's equation, taken `lead` ahead along the last slopes."""
    angle, h, kappa, beta2, magnetic, free, slowest = constants
    shape, wave, along, across, shear = field[0], field[1], field[2], field[3], field[4]
    keep, ratio = 1.0 if lead > 0 else 0.0, h / kappa
    for k in range(count):
        ux = w[_UX + k] + lead * w[_SLOPES + _UX + k]
        uy = max(w[_UY + k] + lead * w[_SLOPES + _UY + k], slowest / 2)
        uz = w[_UZ + k] + lead * w[_SLOPES + _UZ + k]
        height = w[_HEIGHT + k] + lead * w[_SLOPES + _HEIGHT + k]
        sine, cosine = sincos(w[_PHASE + k] + lead * w[_SLOPES + _PHASE + k])
        reach = shape * _decay(kappa * height)
        inverse = 1 / uy
        delay = np.sqrt(1 + beta2 * (ux * ux + uy * uy + uz * uz)) * inverse
        drift, climb = ux * inverse, uz * inverse
        ey, ez, bz = wave * reach * cosine, wave * reach * ratio * sine, across + shear * height
        _store(w, _UX + k, free * (climb * along - bz), keep, weight)
        _store(w, _UY + k, drift * bz - delay * ey - climb * magnetic * ez, keep, weight)
        _store(w, _UZ + k, free * ((magnetic - delay) * ez - drift * along), keep, weight)
        _store(w, _HEIGHT + k, angle * climb, keep, weight)
        _store(w, _PHASE + k, angle * (delay - h), keep, weight)
        _store(w, _WORK + k, reach * (cosine + ratio * climb * sine), keep, weight)
        _store(w, _SHIFT + k, reach * (ratio * climb * cosine - sine), keep, weight)


@kernel
def _finish_step(w: Real, count: int, slowest: float) -> None:
    """Move the living electrons, cutting the step where one meets the grating or all but stops."""
    for k in range(count):
        fall, brake = -w[_SUMS + _HEIGHT + k], -w[_SUMS + _UY + k]
        room, speed = w[_HEIGHT + k], w[_UY + k] - slowest
        part = min(room / fall if fall > room else 1.0, speed / brake if brake > speed else 1.0)
        part = part if w[_ALIVE + k] > 0 else 0.0
        # Written out: with a loop over the rows inside it, this loop stays scalar.
        w[_UX + k] += part * w[_SUMS + _UX + k]
        w[_UY + k] += part * w[_SUMS + _UY + k]
        w[_UZ + k] += part * w[_SUMS + _UZ + k]
        w[_HEIGHT + k] += part * w[_SUMS + _HEIGHT + k]
        w[_PHASE + k] += part * w[_SUMS + _PHASE + k]
        w[_WORK + k] += part * w[_SUMS + _WORK + k]
        w[_SHIFT + k] += part * w[_SUMS + _SHIFT + k]
        w[_ALIVE + k] = 1.0 if part == 1 else 0.0


@kernel
def _fly(path: Real, fields: Real, constants: tuple[float, ...]) -> None:
    """From path[0] fill path[1:], as [step, quantity, electron]; a path of two entries gets only the end."""
    steps = len(fields) // 2
    step = 1 / steps
    w = np.zeros(24 * _ROW)
    for first in range(0, path.shape[2], _BLOCK):
        count = min(_BLOCK, path.shape[2] - first)
        for row in range(8):
            for k in range(count):
                w[row * _ROW + k] = path[0, row, first + k]
        for n in range(steps):
            _stage(w, count, 0.0, step / 6, fields[2 * n], constants)
            _stage(w, count, step / 2, step / 3, fields[2 * n + 1], constants)
            _stage(w, count, step / 2, step / 3, fields[2 * n + 1], constants)
            _stage(w, count, step, step / 6, fields[2 * n + 2], constants)
            _finish_step(w, count, constants[-1])
            if len(path) > 2 or n == steps - 1:
                for row in range(8):
                    for k in range(count):
                        path[min(n + 1, len(path) - 1), row, first + k] = w[row * _ROW + k]


class Transit(NamedTuple):
    """Means over all entering electrons. Re `slope` feeds the mode and Im `slope` pulls its frequency."""

    slope: complex
    efficiency: float
    lost: float


class Paths(NamedTuple):
    """Arrays [place, electron]; a lost electron keeps its last values. `energy` is kinetic, over that at entry."""

    place: Real
    height: Real
    phase: Real
    energy: Real
    alive: Array


class OperatingPoint(NamedTuple):
    """The stable amplitude, 0 if there is none, and the one that hard excitation must first exceed."""

    amplitude: float
    threshold: float | None


@dataclass(frozen=True)
class Orotron:
    """A beam over a grating, sampled by `layers` heights of `phases` evenly spaced electrons.

    `transit_angle` is omega L / v0, `slip` is that times (1 - v0 / v_phase), and `cyclotron_ratio` is e B0 / (m omega).
    The focusing field may `tilt` (radians, towards the grating) and have a Gaussian `bump` half way along.
    `straight` holds the electrons on straight lines. `refinement` multiplies the number of steps.
    """

    slip: float
    gamma: float = 1.0
    cyclotron_ratio: float = 0.4
    envelope: Envelope = "gaussian"
    gap: float = 0.1
    thickness: float = 1.0
    transit_angle: float = 100.0
    tilt: float = 0.0
    bump: float = 0.0
    straight: bool = False
    wave_magnetic_field: bool = True
    layers: int = 32
    phases: int = 32
    refinement: float = 1.0

    @property
    def wavenumber(self) -> float:
        """h, in omega / v0."""
        return 1 - self.slip / self.transit_angle

    @property
    def decay_rate(self) -> float:
        """kappa: a faster beam needs a faster wave, which reaches higher."""
        return float(np.sqrt(self.wavenumber**2 - 1 + self.gamma**-2))

    @property
    def steps(self) -> int:
        """Enough to follow the gyration."""
        gyration = 0 if self.straight else self.transit_angle * self.cyclotron_ratio / self.gamma
        return int(np.ceil(self.refinement * max(64, gyration / 0.3)))

    def shape(self, place: ArrayLike) -> Real:
        """The mode's envelope f along the grating."""
        xi = np.asarray(place, float)
        if self.envelope == "gaussian":
            return np.exp(-(((xi - 0.5) / 0.3) ** 2))
        return np.sin(np.pi * xi) if self.envelope == "cosine" else np.ones_like(xi)

    def focusing_field(self, place: ArrayLike, height: ArrayLike) -> tuple[Real, Real]:
        """(b_y, b_z), free of divergence; the bump squeezes the lines towards an axis at Z = -1."""
        offset = np.asarray(place, float) - 0.5
        bump = self.bump * np.exp(-((offset / _BUMP_WIDTH) ** 2))
        spread = 2 * bump * offset * (np.asarray(height) + 1) / (_BUMP_WIDTH**2 * self.transit_angle)
        return np.cos(self.tilt) + bump, spread - np.sin(self.tilt)

    def field_line(self, place: Real, entry_height: ArrayLike) -> Real:
        """The height of the magnetic line that enters at a given height: it keeps the flux beneath it."""
        along = self.focusing_field(place, 0)[0]
        flux = (np.asarray(entry_height) + 1) * self.focusing_field(0, 0)[0]
        return (flux - np.sin(self.tilt) * self.transit_angle * place) / along - 1

    def entry(self) -> tuple[Real, Real]:
        """Heights and phases. Even phases cancel exactly in a weak field; the golden ratio staggers the layers."""
        layer = np.repeat(np.arange(self.layers), self.phases)
        turn = np.tile(np.arange(self.phases), self.layers) + (layer * (np.sqrt(5) - 1) / 2) % 1
        return self.gap + self.thickness * (layer + 0.5) / self.layers, 2 * np.pi * turn / self.phases

    def _flight(self, amplitude: float, entries: int) -> Real:
        place = np.linspace(0, 1, 2 * self.steps + 1)
        along, across = self.focusing_field(place, 0)
        shear = self.focusing_field(place, 1)[1] - across
        magnet = self.transit_angle * self.cyclotron_ratio * np.array([along, across, shear])
        fields = np.column_stack([self.shape(place), np.full(place.size, amplitude / self.transit_angle), *magnet])
        beta2, h = 1 - self.gamma**-2, self.wavenumber
        magnetic = self.wave_magnetic_field * beta2 / h
        constants = (self.transit_angle, h, self.decay_rate, beta2, magnetic, not self.straight, 0.2 * self.gamma)
        path = np.zeros((entries, 8, self.layers * self.phases))
        path[0, 1], path[0, 3:5], path[0, 7] = self.gamma, self.entry(), 1
        _fly(path, fields, tuple(map(float, constants)))
        return path

    def _energy_lost(self, state: Real) -> Real:
        """(gamma0 - gamma) / (gamma0 - 1), in a form that survives gamma0 = 1."""
        square, start = (state[..., :3, :] ** 2).sum(-2), self.gamma
        return (start**2 - square) * (start + 1) / (start**2 * (start + np.sqrt(1 + (1 - start**-2) * square)))

    def transit(self, amplitude: float) -> Transit:
        """The slope S = <integral of f exp(-kappa Z) (1 + j h w_z / (kappa w_y)) exp(-j psi) dxi> / F, by RK4.

        An electron is lost on the grating, or at a fifth of its momentum. An amplitude of 0 gives the weak-field limit.
        """
        amplitude = max(amplitude, _WEAK_FIELD)
        end = self._flight(amplitude, 2)[1]
        slope = complex(end[5].mean(), end[6].mean()) / amplitude
        return Transit(slope, float(self._energy_lost(end).mean()), float(1 - end[7].mean()))

    def slopes(self, amplitudes: ArrayLike) -> Complex:
        """S at each amplitude."""
        return np.array([self.transit(amplitude).slope for amplitude in np.asarray(amplitudes, float)])

    def paths(self, amplitude: float) -> Paths:
        """Every electron at every step."""
        path = self._flight(amplitude, self.steps + 1)
        return Paths(np.linspace(0, 1, len(path)), path[:, 3], path[:, 4], 1 - self._energy_lost(path), path[:, 7] > 0)

    def straight_small_signal(self, slip: ArrayLike) -> Complex:
        """S(0) of straight motion at other slips: -j <exp(-2 kappa Z)> / (2 gamma^3) times the Fourier transform of
        the envelope's autocorrelation weighted by the lag.
        """
        slips = np.asarray(slip, float)
        lag, weight = gauss(0, 1, 32)
        place, inner = gauss(lag, 1, 24)
        overlap = (inner * self.shape(place) * self.shape(place - lag[:, None])).sum(1)
        rate = 2 * np.sqrt((1 - slips / self.transit_angle) ** 2 - 1 + self.gamma**-2)
        coupling = -np.exp(-rate * self.gap) * np.expm1(-rate * self.thickness) / (rate * self.thickness)
        return -0.5j * coupling / self.gamma**3 * (np.exp(-1j * slips[..., None] * lag) @ (weight * lag * overlap))

    def efficiency_at_balance(self, amplitude: float, current: float) -> float:
        """(gamma0 + 1) F^2 / (gamma0^2 Phi0 G): what the resonator spends, as a share of the beam's power."""
        return (self.gamma + 1) * amplitude**2 / (self.gamma**2 * self.transit_angle * current)

    def largest_amplitude(self, current: float) -> float:
        """The amplitude that would take 60 % of the beam's power, which no such tube reaches."""
        return float(np.sqrt(0.6 / self.efficiency_at_balance(1, current)))

    def operating_point(self, current: float, samples: int = 40) -> OperatingPoint:
        """The first amplitude at which the growth rate G Re S - 1 falls through zero, for the current parameter G."""

        def growth(amplitude: float) -> float:
            return current * self.transit(amplitude).slope.real - 1

        threshold, low, growing = None, 0.0, growth(0) > 0
        for high in np.linspace(0, self.largest_amplitude(current), samples + 1)[1:]:
            if (growth(high) > 0) != growing:
                crossing = root(growth, low, high, 1e-4)
                if growing:
                    return OperatingPoint(crossing, threshold)
                threshold, growing = crossing, True
            low = high
        return OperatingPoint(0.0, None)
