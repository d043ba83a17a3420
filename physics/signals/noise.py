"""Gaussian random series, and what a slow noise does to a carrier."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.jit import kernel

__all__ = [
    "OrnsteinUhlenbeck",
    "circular_noise",
    "filtered",
    "hermite_coefficients",
    "hermite_nodes",
    "pedestal_spectrum",
    "red_noise",
]


@kernel
def _relax(series: Real, memory: float) -> None:
    """Turn every row but the first from white noise into the AR(1) process, in place."""
    fresh = np.sqrt(1 - memory * memory)
    for row in range(1, series.shape[0]):
        before, now = series[row - 1], series[row]
        for k in range(now.size):
            now[k] = memory * before[k] + fresh * now[k]


def circular_noise(shape: tuple[int, ...], seed: int) -> Complex:
    """Independent circular Gaussian numbers of unit mean power: a receiver's noise, or a diffuser's field."""
    return np.random.default_rng(seed).standard_normal((*shape, 2)).view(complex)[..., 0] / np.sqrt(2)


def red_noise(white: ArrayLike, lag_one: float) -> Real:
    """Stationary AR(1) series of unit variance from unit white noise; time runs along the first axis.

    x[n] = r x[n-1] + sqrt(1 - r^2) white[n], with r = `lag_one`. For r = exp(-step / correlation time) these
    are exact samples of an Ornstein-Uhlenbeck process. Single precision is kept.
    """
    given = np.asarray(white)
    series = np.array(given, np.float32 if given.dtype == np.float32 else float, order="C")
    _relax(series.reshape(len(series), -1), float(lag_one))
    return series


def filtered(white: ArrayLike, gain: ArrayLike) -> Real:
    """Real series (last axis) through a complex `gain`, given at the frequencies of numpy's `rfftfreq`.

    Unit white noise comes out periodic, with the spectrum |gain|^2. Series filtered from one noise are correlated.
    """
    series = np.asarray(white, float)
    return np.fft.irfft(np.fft.rfft(series) * np.asarray(gain), series.shape[-1])


class OrnsteinUhlenbeck:
    """`count` independent noises f(t), with <f f'> = (D / t_c) exp(-|t - t'| / t_c) and D = `intensity`.

    A correlation time of zero gives white noise, <f f'> = 2 D delta(t - t'). Unless it is `stationary`, f starts at 0.
    """

    def __init__(self, seed: int, count: int, intensity: float, correlation: float, stationary: bool = True) -> None:
        self._random = np.random.default_rng(seed)
        self._intensity, self._correlation = intensity, correlation
        self._unit = self._random.standard_normal(count) * stationary

    def integrals(self, step: float, steps: int) -> Real:
        """The integrals of f over the next `steps` intervals, as [interval, noise]; exact for any step.

        Given f at both ends of an interval, the integral is Gaussian (Gillespie, Phys. Rev. E 54, 2084, 1996).
        """
        shape = (steps, self._unit.size)
        if self._intensity == 0:
            return np.zeros(shape)
        found = self._random.standard_normal(shape)
        if self._correlation < 1e-9 * step:
            found *= np.sqrt(2 * self._intensity * step)
            return found
        x = step / self._correlation
        ends = np.vstack([self._unit, self._random.standard_normal(shape)])
        _relax(ends, np.exp(-x))
        self._unit = ends[-1].copy()
        bridge = x**3 / 6 if x < 1e-3 else 2 * x - 4 * np.tanh(x / 2)
        scale = np.sqrt(self._intensity * self._correlation)
        return scale * (np.tanh(x / 2) * (ends[:-1] + ends[1:]) + np.sqrt(bridge) * found)


def hermite_nodes(count: int) -> tuple[Real, Real]:
    """Gauss-Hermite nodes and weights for the mean over a Gaussian x of unit variance."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(count)
    return nodes, weights / weights.sum()


def hermite_coefficients(values: ArrayLike) -> Complex:
    """c_m in A(x) = sum c_m He_m(x) / sqrt(m!), from A at the `hermite_nodes` (first axis).

    c_0 is the mean of A, and the other |c_m|^2 sum to its variance.
    """
    samples = np.asarray(values, complex)
    nodes, weights = hermite_nodes(len(samples))
    norms = np.sqrt(np.cumprod(np.maximum(np.arange(len(nodes)), 1.0)))
    basis = np.polynomial.hermite_e.hermevander(nodes, len(nodes) - 1) / norms
    return (basis.T * weights) @ samples


def pedestal_spectrum(coefficients: Complex, offset: ArrayLike) -> Real:
    """The spectrum around a carrier whose complex amplitude A(x) follows an Ornstein-Uhlenbeck noise x at once.

    W = sum over m >= 1 of |c_m|^2 m / (2 pi (m^2 + offset^2)), per unit of `offset`, which is the angular
    frequency from the carrier times the correlation time. The line itself holds |c_0|^2 / 2.
    """
    m = np.arange(1, len(coefficients))
    return (m / (m**2 + np.asarray(offset, float)[..., None] ** 2)) @ abs(coefficients[1:]) ** 2 / (2 * np.pi)
