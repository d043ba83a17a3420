"""A radar target as a few points, each with a place and a frequency exponent, and their estimation.

A centre is a row (alpha, x, y), x along the line of sight and y across it, in metres. Its echo is
(j f / f_c)^alpha exp[-j 4 pi f (x cos theta + y sin theta) / c] times one complex amplitude for each channel.
"""

from dataclasses import dataclass

import numpy as np

from radiolab.physics import Complex, Real
from radiolab.physics.constants import C

__all__ = ["AspectSweep", "Estimate", "matrix_pencil"]

_WILDEST_EXPONENT = 20.0


def matrix_pencil(series: Complex, count: int) -> tuple[Complex, Real]:
    """The poles p of `count` terms a p^n shared by series[n, channel], and the singular values of their Hankel matrix.

    Unlike root-MUSIC it keeps each pole's modulus (Hua and Sarkar, IEEE Trans. ASSP 38, 814, 1990).
    """
    rows = len(series) // 2
    hankel = np.lib.stride_tricks.sliding_window_view(series, rows, axis=0).reshape(-1, rows).T
    vectors, values, _ = np.linalg.svd(np.transpose(np.linalg.qr(hankel.T, mode="r")))
    signal = vectors[:, :count]
    return np.linalg.eigvals(np.linalg.lstsq(signal[:-1], signal[1:])[0]).astype(complex), values


@dataclass(frozen=True)
class Estimate:
    """Centres in order of range, their amplitudes [centre, channel], and what the poles alone gave."""

    centres: Real
    amplitudes: Complex
    pole_exponents: Real
    singular_values: Real
    converged: bool


@dataclass(frozen=True)
class AspectSweep:
    """Evenly spaced frequencies (Hz) at each of a few aspects (rad), of which the middle one is 0."""

    frequencies: Real
    aspects: Real

    @property
    def _log_frequency(self) -> Real:
        return np.log(self.frequencies / self.frequencies.mean())

    @property
    def _rates(self) -> Complex:
        """The derivatives of the logarithm of an echo by alpha, x and y, as [sample, 3]."""
        k = -4j * np.pi * self.frequencies / C
        by_exponent = np.repeat(self._log_frequency + 0.5j * np.pi, len(self.aspects))
        return np.column_stack([by_exponent, np.kron(k, np.cos(self.aspects)), np.kron(k, np.sin(self.aspects))])

    @property
    def range_window(self) -> float:
        """The depth c / (2 step) over which range is unambiguous."""
        return C / (2 * float(np.diff(self.frequencies).mean()))

    @property
    def cross_window(self) -> float:
        """The width over which cross-range is unambiguous at the highest frequency."""
        return C / (2 * float(self.frequencies[-1] * np.diff(self.aspects).mean()))

    def echo(self, centres: Real, amplitudes: Complex) -> Complex:
        """The record [frequency, aspect, channel]."""
        return (np.exp(self._rates @ centres.T) @ amplitudes).reshape(len(self.frequencies), len(self.aspects), -1)

    def exponent_bound(self, exponent: float, snr: float) -> float:
        """The Cramer-Rao deviation of a lone centre's alpha; `snr` is its power at f_c over one channel's noise."""
        log = self._log_frequency
        weight = np.exp(2 * exponent * log)
        spread = len(self.aspects) * np.sum(weight * (log - np.average(log, weights=weight)) ** 2)
        return float((2 * snr * spread) ** -0.5)

    def estimate(self, echo: Complex, count: int, cross_ranges: Real, steps: int = 100) -> Estimate:
        """Find `count` centres that differ in range: poles at the middle aspect, then a matched filter over the
        evenly spaced `cross_ranges`, then at most `steps` steps of least squares on the whole record.
        """
        poles, singular_values = matrix_pencil(echo[:, len(self.aspects) // 2], count)
        poles = poles[np.argsort(-np.angle(poles))]
        ranges = -np.angle(poles) * self.range_window / (2 * np.pi)
        exponents = (len(echo) - 1) * np.log(np.maximum(abs(poles), 1e-300)) / np.ptp(self._log_frequency)

        rates, samples = self._rates, echo.reshape(-1, echo.shape[-1])
        filtered = np.exp(-np.outer(rates[:, 1], ranges) - rates[:, 2:] * cross_ranges[0])[..., None] * samples[:, None]
        filters = np.vander(np.exp(-rates[:, 2] * (cross_ranges[1] - cross_ranges[0])), len(cross_ranges), True)
        power = (abs(np.tensordot(filters, filtered, (0, 0))) ** 2).sum(axis=2)
        start = np.column_stack([np.clip(exponents, -2, 2), ranges, cross_ranges[power.argmax(axis=0)]])
        centres, amplitudes, converged = _refine(rates, samples, start, steps)
        return Estimate(centres, amplitudes, exponents, singular_values, converged)


def _refine(rates: Complex, samples: Complex, centres: Real, steps: int) -> tuple[Real, Complex, bool]:
    """Levenberg-Marquardt with the amplitudes solved linearly at each step (Kaufman's variable projection)."""

    def fit(trial: Real) -> tuple[Complex, Complex, Complex, Complex]:
        basis = np.exp(rates @ trial.T)
        inverse = np.linalg.pinv(basis.conj().T @ basis, rcond=1e-13, hermitian=True)
        amplitudes = inverse @ (basis.conj().T @ samples)
        return basis, inverse, amplitudes, samples - basis @ amplitudes

    basis, inverse, amplitudes, residual = fit(centres)
    # A constant rate only rescales an amplitude; removing it keeps the normal equations well conditioned.
    centred = rates - rates.mean(axis=0)
    damping, floor = 1e-4, 1e-24 * np.vdot(samples, samples).real
    for _ in range(steps):
        cost = np.vdot(residual, residual).real
        slopes = (basis[:, :, None] * centred[:, None, :]).reshape(len(basis), -1)
        adjoint, each = slopes.conj().T, np.repeat(amplitudes, 3, axis=0)
        overlap = adjoint @ basis
        normal = ((adjoint @ slopes - overlap @ inverse @ overlap.conj().T) * (each.conj() @ each.T)).real
        gradient = (each.conj() * (adjoint @ residual)).sum(axis=1).real
        scale = np.diag(np.maximum(np.diag(normal), 1e-12 * normal.max()))
        while True:
            step = np.linalg.solve(normal + damping * scale, gradient)
            if step @ gradient <= 1e-9 * cost + floor:
                return centres, amplitudes, True
            trial = centres + step.reshape(-1, 3)
            trial[:, 0] = np.clip(trial[:, 0], -_WILDEST_EXPONENT, _WILDEST_EXPONENT)
            found = fit(trial)
            if np.vdot(found[3], found[3]).real < cost:
                break
            damping *= 10
        centres, (basis, inverse, amplitudes, residual), damping = trial, found, max(damping / 10, 1e-12)
    return centres, amplitudes, False
