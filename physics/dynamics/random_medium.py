"""Linear growth in a random medium, dy/ds = (A + z(s) N) y with N^2 = 0: exact moments, and realisations.

z is Gaussian with the correlation rms^2 exp(-|lag| / r), or the white noise of the same strength B = 2 rms^2 r.
Any product of components obeys x' = (L0 + z L1) x. For white noise its mean obeys x' = (L0 + B L1^2 / 2) x; for the
exponential one an expansion in Hermite polynomials of z gives a closed chain, which is cut where it has converged.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from radiolab.physics import Array, Complex, Real
from radiolab.physics.signals.noise import OrnsteinUhlenbeck

__all__ = [
    "Averaged",
    "Noise",
    "RandomSystem",
    "sampled_growth",
    "sampled_spread",
    "spatial_power",
    "spatial_scales",
    "temporal_beam_plasma",
]

_NOISE_A_BATCH = 200_000


class Noise(NamedTuple):
    """z, in the units of s."""

    rms: float
    correlation: float
    white: bool

    @property
    def strength(self) -> float:
        """B, the integral of the correlation over lags of both signs."""
        return 2 * self.rms**2 * self.correlation


class Averaged(NamedTuple):
    """A constant system whose signal is the mean of a random one's. `growth` is its largest growth rate."""

    matrix: Array
    start: Array
    readout: Array
    growth: float
    converged: bool

    def log_signal(self, length: float, points: int) -> Complex:
        """ln of the mean signal at the ends of `points` equal parts of a length; logarithms cannot overflow."""
        step = length / points
        leap = expm((self.matrix - self.growth * np.eye(len(self.matrix))) * step)
        state, signal = self.start, []
        for _ in range(points):
            state = leap @ state
            signal.append(self.readout @ state)
        return np.log(np.array(signal, complex)) + self.growth * step * np.arange(1, points + 1)


def _growth(matrix: Array) -> float:
    return float(np.linalg.eigvals(matrix).real.max())


@dataclass(frozen=True)
class RandomSystem:
    """x' = (steady + z random) x from x = start. Its signal is readout . x."""

    steady: Array
    random: Array
    start: Array
    readout: Array

    @property
    def clean_growth(self) -> float:
        """The growth rate without noise."""
        return _growth(self.steady)

    def squared(self) -> "RandomSystem":
        """The system of x (x) conj(x), whose signal is |signal|^2."""
        one = np.eye(len(self.start))
        steady, random = (np.kron(m, one) + np.kron(one, m.conj()) for m in (self.steady, self.random))
        return RandomSystem(steady, random, *(np.kron(v, v.conj()) for v in (self.start, self.readout)))

    def _chain(self, noise: Noise, levels: int) -> Array:
        """x_k' = (L0 - k / r) x_k + rms L1 (sqrt(k) x_(k-1) + sqrt(k + 1) x_(k+1)), with the mean at k = 0."""
        k = np.arange(levels)
        ladder = np.diag(np.sqrt(k[1:]), 1)
        decay = np.kron(np.diag(k / noise.correlation), np.eye(len(self.start)))
        return np.kron(np.eye(levels), self.steady) - decay + noise.rms * np.kron(ladder + ladder.T, self.random)

    def averaged(self, noise: Noise, tolerance: float = 1e-5, largest: int = 600) -> Averaged:
        """The chain grows until the noise's effect on the growth holds to `tolerance`, or it has `largest` rows."""
        if noise.white or noise.rms == 0:
            matrix = self.steady + noise.strength / 2 * self.random @ self.random
            return Averaged(matrix, self.start, self.readout, _growth(matrix), True)
        clean, before = self.clean_growth, np.inf
        for levels in (3, 5, 8, 12, 18, 27, 40, 60):
            matrix = self._chain(noise, levels)
            growth = _growth(matrix)
            change, before = abs(growth - before), growth
            if change <= tolerance * abs(growth - clean) + 1e-12 or 1.5 * len(matrix) > largest:
                break
        start, readout = (np.pad(v, (0, len(matrix) - len(v))) for v in (self.start, self.readout))
        return Averaged(matrix, start, readout, growth, change <= 1e-3 * abs(growth - clean) + 1e-9)

    def realisations(
        self,
        noise: Noise,
        length: float,
        points: int,
        count: int,
        *,
        seed: int = 1,
        step: float = 0.1,
        progress: Callable[[float], None] = lambda fraction: None,
    ) -> Complex:
        """ln of the signal as [point, realisation]. It needs random^2 = 0, which makes the kick 1 + N int(z) exact.

        Each step is half a step of the steady system, that kick, and another half.
        """
        between = int(np.ceil(length / points * max(1, noise.white * noise.strength) / step))
        step, size = length / (points * between), len(self.start)
        half = expm(self.steady * step / 2)
        both = np.vstack([half @ half, half @ self.random @ half])
        source = OrnsteinUhlenbeck(seed, count, noise.strength / 2, 0 if noise.white else noise.correlation)
        state, scale = np.outer(self.start, np.ones(count)), np.zeros(count)
        found, batch = np.empty((points, count), complex), max(1, _NOISE_A_BATCH // count)
        for point in range(points):
            for done in range(0, between, batch):
                for kick in source.integrals(step, min(batch, between - done)):
                    moved = both @ state
                    state = moved[size:] * kick
                    state += moved[:size]
            largest = abs(state).max(0)
            state /= largest
            scale += np.log(largest)
            signal = self.readout @ state
            found[point] = scale + np.log(abs(signal)) + 1j * np.angle(signal)
            progress((point + 1) / points)
        return found


def spatial_power(order: int) -> RandomSystem:
    """The products D^n D'^(order - n) of D'' = (1 + z) D, from D = D' = 1. The signal is D^order."""
    n = np.arange(order + 1.0)
    upward = np.diag(order - n[:-1], 1)
    return RandomSystem(np.diag(n[1:], -1) + upward, upward, np.ones(order + 1), np.eye(order + 1)[-1])


def temporal_beam_plasma(wavenumber: float, beam_ratio: float) -> RandomSystem:
    """Densities and velocities (n_b, v_b, n_p, v_p) of a cold beam and a plasma whose density varies in time.

    `wavenumber` is k v_b / omega_p, and s = k v_b t. The signal is the total charge, from a start with n_p = 1.
    """
    plasma, beam = wavenumber**-2, beam_ratio * wavenumber**-2
    steady = 1j * np.array([[1, 1, 0, 0], [beam, 1, plasma, 0], [0, 0, 0, 1], [beam, 0, plasma, 0]])
    random = np.zeros((4, 4), complex)
    random[2, 3] = 1j
    readout: Real = np.array([beam_ratio, 0, 1, 0])
    return RandomSystem(steady, random, np.array([0, 0, 1, 0], complex), readout)


def spatial_scales(beam_ratio: float, frequency_ratio: float) -> tuple[float, float]:
    """What turns a cold beam in a plasma whose density varies in space into `spatial_power`, for omega < omega_p.

    With b = n_b / n_p and w = omega / omega_p: the clean growth rate sqrt(b / (1 / w^2 - 1)) in omega_p / v_b, which
    is the s in a unit of distance, and the z of a unit relative change of the density, 1 / (1 - w^2), up to its sign.
    """
    return float(np.sqrt(beam_ratio / (frequency_ratio**-2 - 1))), 1 / (1 - frequency_ratio**2)


def sampled_spread(logs: Complex) -> tuple[Real, Real]:
    """ln(<|x|^2> / |<x>|^2) at each point of some `realisations`, and its standard error to first order."""
    signal = np.exp(logs - logs.real.max(1, keepdims=True))
    mean, power = signal.mean(1, keepdims=True), (abs(signal) ** 2).mean(1, keepdims=True)
    error = (abs(signal) ** 2 / power - 2 * (signal / mean).real).std(1) / np.sqrt(logs.shape[1])
    return np.log(power / abs(mean) ** 2)[:, 0], error


def sampled_growth(before: Real, after: Real, orders: Array) -> tuple[Real, Real]:
    """How much ln <|x|^n> / n grew for each order n, from ln |x| [realisation] at two points; and its standard error.

    Both come out too low once the moment is carried by realisations rarer than the sample holds.
    """
    ends, n = np.array([before, after]), orders[:, None, None]
    highest = ends.max(1, keepdims=True)
    powers = np.exp(n * (ends - highest))
    means = powers.mean(2, keepdims=True)
    error = np.diff(powers / means, axis=1).std(2).ravel() / np.sqrt(len(after))
    return np.diff(np.log(means) + n * highest, axis=1).ravel() / orders, error / orders
