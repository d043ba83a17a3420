"""Electrons in cyclotron resonance with a circularly polarised wave that runs along a noisy magnetic field.

Momenta are in mc and time is tau = omega t. With u = p_perp exp(j theta), where theta is the angle from the wave's
force to the transverse momentum, g = gamma - gamma0, and f the noise in the gyrofrequency, the models are

    exact:     u' = j ((n^2 - 1) g + gamma0 f) u / gamma + eps (1 - n p_z / gamma),    g' = eps Re u / gamma
    pendulum:  theta' = alpha g + f,    g' = b cos theta
    linear:    the pendulum near its stable phase

p_z - n gamma is constant. Radiation, the wave's depletion and the field that the noise induces are left out.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real
from radiolab.physics.numerics.jit import inline_kernel, kernel, sincos
from radiolab.physics.signals.noise import OrnsteinUhlenbeck

__all__ = ["Ensemble", "Model", "Orbit", "Resonance"]

Model = Literal["exact", "pendulum", "linear"]
"""The three sets of equations above."""

_RECORDS = 100
_NOISE_A_BATCH = 100_000
_LONG_RUN = 60
"""Radians of swinging, beyond which a second-order scheme's error in the period would show."""
_FOURTH_ORDER = np.array([1, 1, -(4 ** (1 / 3)), 1, 1]) / (4 - 4 ** (1 / 3))
"""The parts of a step whose second-order errors cancel (Suzuki, Phys. Lett. A 146, 319, 1990)."""


@inline_kernel
def _push(x: float, g: float, constants: tuple[float, ...]) -> tuple[float, float]:
    gamma, ratio, mismatch, strength = constants
    scale = strength / (gamma + g)
    return scale * (ratio - mismatch * g), scale * x


@kernel
def _step_exact(state: Real, kicks: Real, turns: Real, parts: Real, constants: tuple[float, ...], first: Real) -> None:
    """In each part of a step turn u exactly, then let the wave push, by RK4. The first turn takes all the noise."""
    gamma, mismatch = constants[0], constants[2]
    along, across, gain = state[0], state[1], state[2]
    for move in range(len(kicks) * parts.size):
        n, part = divmod(move, parts.size)
        kick, turn, step, shaken = kicks[n], turns[part], parts[part], gamma * (part == 0)
        for k in range(gain.size):
            g = gain[k]
            sine, cosine = sincos((mismatch * g * turn + shaken * kick[k]) / (gamma + g))
            x, across[k] = along[k] * cosine - across[k] * sine, along[k] * sine + across[k] * cosine
            x1, g1 = _push(x, g, constants)
            x2, g2 = _push(x + step / 2 * x1, g + step / 2 * g1, constants)
            x3, g3 = _push(x + step / 2 * x2, g + step / 2 * g2, constants)
            x4, g4 = _push(x + step * x3, g + step * g3, constants)
            along[k], gain[k] = x + step / 6 * (x1 + 2 * (x2 + x3) + x4), g + step / 6 * (g1 + 2 * (g2 + g3) + g4)
        first[n, 0], first[n, 1], first[n, 2] = along[0], across[0], gain[0]


@kernel
def _step_pendulum(
    state: Real, kicks: Real, turns: Real, pushes: Real, centre: float, linear: bool, first: Real
) -> None:
    """The same two moves for the pendulum; `turns` are alpha and `pushes` are b, each times its time."""
    phase, gain = state[0], state[2]
    side = 1.0 if centre > 0 else -1.0
    for move in range(len(kicks) * pushes.size):
        n, part = divmod(move, pushes.size)
        kick, turn, push, shaken = kicks[n], turns[part], pushes[part], 1.0 * (part == 0)
        for k in range(gain.size):
            theta = phase[k] + turn * gain[k] + shaken * kick[k]
            phase[k] = theta
            gain[k] += push * (side * (centre - theta) if linear else sincos(theta)[1])
        first[n, 0], first[n, 1], first[n, 2] = phase[0], 0.0, gain[0]


class Orbit(NamedTuple):
    """One electron at every step."""

    time: Real
    phase: Real
    gain: Real


class Ensemble(NamedTuple):
    """Means of g, g^2 and g^4 at 101 times; theta and g of the first few electrons then; all of g at the end."""

    time: Real
    moments: Real
    phase: Real
    gain: Real
    final_gain: Real
    first: Orbit

    @property
    def mean_square_error(self) -> Real:
        """The standard error of the mean of g^2."""
        return np.sqrt(np.maximum(self.moments[2] - self.moments[1] ** 2, 0) / self.final_gain.size)


@dataclass(frozen=True)
class Resonance:
    """A wave of refractive `index` n and `strength` eps = e E / (m c omega), and a field tuned to the first momenta."""

    index: float
    strength: float
    p_perp: float
    p_parallel: float

    @property
    def gamma(self) -> float:
        """gamma0, the Lorentz factor at the start."""
        return float(np.sqrt(1 + self.p_perp**2 + self.p_parallel**2))

    @property
    def cyclotron_ratio(self) -> float:
        """e B0 / (m omega) = gamma0 - n p_z. There is no such resonance unless it is positive."""
        return self.gamma - self.index * self.p_parallel

    @property
    def push(self) -> float:
        """b, the greatest rate of gain."""
        return self.strength * self.p_perp / self.gamma

    @property
    def detuning(self) -> float:
        """alpha, the detuning that a unit of gain causes."""
        return (self.index**2 - 1) / self.gamma

    @property
    def stable_phase(self) -> float:
        """The theta about which trapped electrons swing."""
        return np.pi / 2 if self.detuning >= 0 else -np.pi / 2

    @property
    def bounce_frequency(self) -> float:
        """Of small swings, sqrt(b abs(alpha)), in units of omega."""
        return float(np.sqrt(abs(self.detuning) * self.push))

    @property
    def width(self) -> float | None:
        """The full width of the pendulum's separatrix in gamma; None at autoresonance."""
        return 4 * self.push / self.bounce_frequency if self.detuning else None

    def separatrix(self, phase: ArrayLike) -> Real:
        """|g| on it; NaN at autoresonance."""
        return (self.width or np.nan) / 2 * abs(np.cos((np.asarray(phase) - self.stable_phase) / 2))

    def transverse_momentum(self, gain: ArrayLike) -> Real:
        """p_perp after a gain g, from the constancy of p_z - n gamma."""
        g = np.asarray(gain)
        return np.sqrt(np.maximum(self.p_perp**2 + 2 * self.cyclotron_ratio * g + (1 - self.index**2) * g**2, 0))

    def linear_mean_square(self, diffusion: float, time: ArrayLike) -> Real:
        """<g^2> = (b D / |alpha|) (tau - sin(2 w tau) / 2 w) of the linear model from rest, in white noise."""
        tau = np.asarray(time, float)
        x = 2 * self.bounce_frequency * tau
        large = np.maximum(x, 0.02)
        shape = np.where(x < 0.02, 1 / 6 - x**2 / 120, (large - np.sin(large)) / large**3)
        return 4 * self.push**2 * diffusion * tau**3 * shape

    def wandering_mean_square(self, diffusion: float, correlation_time: float, time: ArrayLike) -> Real:
        """<g^2> = 2 D tau / (t_c alpha)^2 of the resonance's centre, -f / alpha, while tau << t_c; not at n = 1."""
        return 2 * diffusion * np.asarray(time, float) / (correlation_time * self.detuning) ** 2

    def _advance(self, model: Model, state: Real, kicks: Real, turns: Real, parts: Real) -> Real:
        first = np.empty((len(kicks), 3))
        if model == "exact":
            constants = (self.gamma, self.cyclotron_ratio, self.index**2 - 1, self.strength)
            _step_exact(state, kicks, turns, parts, tuple(map(float, constants)), first)
        else:
            linear = model == "linear"
            _step_pendulum(state, kicks, self.detuning * turns, self.push * parts, self.stable_phase, linear, first)
        return first

    def follow(
        self,
        model: Model,
        phases: ArrayLike,
        duration: float,
        diffusion: float = 0.0,
        correlation_time: float = 0.0,
        *,
        seed: int = 1,
        angle_step: float = 0.05,
        filmed: int = 400,
        progress: Callable[[float], None] = lambda fraction: None,
    ) -> Ensemble:
        """Follow electrons from the given phases, each in its own noise, which starts at zero.

        Turns and pushes alternate, half a step apart. Each is exact or nearly so, and so the scheme neither heats
        nor cools over long runs, as Euler's or Runge-Kutta's would. No phase moves by much over `angle_step` a turn.
        A long run joins five turns into one step of fourth order, which also needs fewer random numbers.
        """
        start = np.atleast_1d(np.asarray(phases, float))
        steering = self.strength * self.cyclotron_ratio / (self.gamma * self.p_perp)
        swing = max(self.bounce_frequency, steering * (model == "exact"))
        shares = _FOURTH_ORDER if swing * duration > _LONG_RUN else np.ones(1)
        rate = max(swing / shares.size, diffusion / min(shares.size, 2))
        between = int(np.ceil(max(duration * rate, 20) / angle_step / _RECORDS))
        step, batch = duration / (_RECORDS * between), max(1, _NOISE_A_BATCH // start.size)
        noise = OrnsteinUhlenbeck(seed, start.size, diffusion, correlation_time, stationary=False)
        state = np.zeros((3, start.size))
        state[:2] = self.p_perp * np.array([np.cos(start), np.sin(start)]) if model == "exact" else [start, 0 * start]

        shown = slice(None, None, -(-start.size // filmed))
        moments, film = np.zeros((3, _RECORDS + 1)), [state[:, shown].copy()]
        first: list[Real] = [state[None, :, 0].copy()]
        parts = step * shares
        turns = (np.roll(parts, 1) + parts) / 2
        first.append(self._advance(model, state, noise.integrals(step / 2, 1), np.r_[turns[0] / 2, turns[1:]], parts))
        for record in range(1, _RECORDS + 1):
            for done in range(record == 1, between, batch):
                kicks = noise.integrals(step, min(batch, between - done))
                first.append(self._advance(model, state, kicks, turns, parts))
            square = state[2] ** 2
            moments[:, record] = np.array([state[2].sum(), square.sum(), square @ square]) / start.size
            film.append(state[:, shown].copy())
            progress(record / _RECORDS)

        def angle(rows: Real) -> Real:
            return np.arctan2(rows[:, 1], rows[:, 0]) if model == "exact" else rows[:, 0]

        states, path = np.array(film), np.concatenate(first)
        orbit = Orbit(step * np.arange(len(path)), angle(path), path[:, 2])
        return Ensemble(orbit.time[::between], moments, angle(states), states[:, 2], state[2], orbit)
