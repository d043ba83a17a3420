"""Sums of tones, among them the Weierstrass-Mandelbrot signal, and what can be rebuilt from their samples.

Every interpolating sum is cut, with no taper, to `half` samples on each side; that leaves an error of order 1 / half.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, ModelError, Real
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.numerics.mittag_leffler import mittag_leffler

__all__ = ["GOLDEN", "Tones", "dimension_of", "rebuild_from_every", "structure_function"]

GOLDEN = (5**0.5 - 1) / 2
"""Its multiples, taken modulo 1, spread evenly and lock to no grid."""

_KERNEL_ROWS = 1024


def _split(places: Real) -> tuple[Real, Real]:
    """The sample before each place, and the fraction of a step since; never 0 or 1, where the sinc is 0 / 0."""
    before = np.floor(places)
    return before, np.clip(places - before, 1e-15, 1 - 1e-15)


@kernel
def _cauchy_sums(fractions: Real, offsets: Real, real: Real, imag: Real) -> Array:
    sums = np.empty(len(fractions), np.complex128)
    for i, fraction in enumerate(fractions):
        first = second = 0.0
        for j in range(len(offsets)):
            weight = 1 / (fraction - offsets[j])
            first += weight * real[j]
            second += weight * imag[j]
        sums[i] = complex(first, second)
    return sums


@kernel
def _windowed_sums(coefficients: Real, starts: Array, fractions: Real, table: Real) -> Real:
    """Each window of coefficients times the kernel, which is interpolated between the rows table[fraction]."""
    sums = np.empty(len(starts))
    for i in range(len(starts)):
        place = fractions[i] * (len(table) - 1)
        row = int(place)
        window, low, high, total = coefficients[starts[i] : starts[i] + table.shape[1]], table[row], table[row + 1], 0.0
        for j in range(len(window)):
            total += window[j] * (low[j] + (place - row) * (high[j] - low[j]))
        sums[i] = total
    return sums


@dataclass(frozen=True)
class Tones:
    """The signal sum of amplitude cos(frequency t + phase), with angular frequencies."""

    amplitudes: Real
    frequencies: Real
    phases: Real

    @classmethod
    def weierstrass(cls, dimension: float, ratio: float, lowest: int, highest: int, scramble: float = 0.0) -> "Tones":
        """Tones n at the frequencies b^n with amplitudes b^(-(2 - D) n), and phases 2 pi scramble frac(GOLDEN n^2)."""
        n = np.arange(lowest, highest + 1.0)
        return cls(ratio ** ((dimension - 2) * n), ratio**n, 2 * np.pi * scramble * (GOLDEN * n**2 % 1))

    def __call__(self, times: ArrayLike) -> Real:
        return np.cos(np.multiply.outer(times, self.frequencies) + self.phases) @ self.amplitudes

    def __getitem__(self, chosen: slice) -> "Tones":
        return Tones(self.amplitudes[chosen], self.frequencies[chosen], self.phases[chosen])

    def alias_error(self, nyquist: float) -> float:
        """The long-run rms error of sampling: each tone above the Nyquist frequency is lost, and comes back falsely."""
        return float(np.linalg.norm(self.amplitudes[self.frequencies > nyquist]))

    def aliases(self, nyquist: float) -> Real:
        """The frequencies at which the samples show the tones."""
        return abs((self.frequencies + nyquist) % (2 * nyquist) - nyquist)

    def shrunken_copies(self, known: int) -> "Tones":
        """The finer tones as self-similarity predicts them from the first `known`, whose phases they must repeat."""
        finer = np.arange(known, len(self.phases))
        return Tones(self.amplitudes[finer], self.frequencies[finer], self.phases[finer % known])

    def rebuilt(self, times: Real, nyquist: float, half: int) -> Real:
        """The Kotelnikov-Shannon sum of the signal's samples, taken pi / nyquist apart."""
        offsets, turns = np.arange(1.0 - half, half + 1), np.pi * self.frequencies / nyquist
        before, fraction = _split(times * nyquist / np.pi)
        # The samples of a tone about any place are one fixed pattern times a phasor, so no sample need be stored.
        pattern = np.exp(1j * np.outer(offsets, turns + np.pi))
        if len(turns) == 1:
            sums = _cauchy_sums(fraction, offsets, pattern.real.flatten(), pattern.imag.flatten())[:, None]
        else:
            sums = (1 / (fraction[:, None] - offsets) @ pattern.view(float)).view(complex)
        tones = (sums * np.exp(1j * (np.outer(before, turns) + self.phases))).real
        return tones @ self.amplitudes * np.sin(np.pi * np.minimum(fraction, 1 - fraction)) / np.pi

    def tone_by_tone(self, times: Real, oversampling: float, half: int, alpha: float = 2.0) -> Real:
        """The series of Zakharov and Meilanov, in which each tone has its own grid, of Nyquist frequency c times its own.

        With e_b(z) = E_{alpha,b}(-|z|^alpha), a tone is the sum over k of e_{alpha-1}(pi k / c + phase) e_alpha(pi (u - k)).
        For alpha = 2 that is the sampling theorem. The series reads the separate tones, not samples of their sum.
        """
        if alpha == 2:
            return np.sum(
                [self[n : n + 1].rebuilt(times, oversampling * own, half) for n, own in enumerate(self.frequencies)],
                axis=0,
            )
        right = mittag_leffler(
            alpha, alpha, np.pi * np.add.outer(np.linspace(0, 1, _KERNEL_ROWS + 1), np.arange(half - 1, -1, -1))
        )
        table, order, total = np.hstack([right, right[::-1, ::-1]]), np.argsort(times), np.zeros(len(times))
        for amplitude, frequency, phase in zip(self.amplitudes, self.frequencies, self.phases, strict=True):
            before, fraction = _split(times[order] * oversampling * frequency / np.pi)
            # Overlapping windows share their coefficients: each adds only those that are new.
            fresh = np.minimum(np.diff(before, prepend=-np.inf), 2 * half).astype(int)
            ends = np.cumsum(fresh)
            k = np.arange(ends[-1]) + np.repeat(before + half + 1 - ends, fresh)
            coefficients = mittag_leffler(alpha, alpha - 1, np.pi * k / oversampling + phase)
            total[order] += amplitude * _windowed_sums(coefficients, ends - 2 * half, fraction, table)
        return total


def rebuild_from_every(samples: Real, stride: int, half: int) -> Real:
    """An even record rebuilt by the sinc sum from every `stride`-th sample; NaN where the sum would run off an end."""
    kept, rebuilt = samples[::stride], np.full(len(samples), np.nan)
    if len(kept) <= 2 * half:
        raise ModelError(f"A sum over {2 * half} samples needs a record of more than {2 * half * stride}.")
    for phase in range(stride):
        sums = np.correlate(kept, np.sinc(phase / stride - np.arange(1 - half, half + 1)))
        rebuilt[stride * (half - 1 + np.arange(len(sums))) + phase] = sums
    return rebuilt


def structure_function(samples: Real, lags: ArrayLike) -> Real:
    """The mean square of x[i + lag] - x[i] over all pairs, for each lag."""
    return np.array([np.mean((samples[lag:] - samples[:-lag]) ** 2) for lag in np.asarray(lags)])


def dimension_of(lags: ArrayLike, structure: Real) -> float:
    """The dimension of a self-affine graph: 2 less half of the least-squares slope of ln S against ln lag."""
    return float(2 - np.polyfit(np.log(lags), np.log(structure), 1)[0] / 2)
