"""A linear-sweep sounder: its de-chirped record, the spectrum analyser, and the channel recovered from both.

After S. Ya. Mikhailov (Izvestiya VUZov, Radiofizika). With beta = 2 pi rate, a channel of impulse response h gives
q(t) = integral of h(tau) exp(-j (omega_k tau + beta t tau - beta tau^2 / 2)) d tau,
where time counts from the moment at which the sweep passes omega_k. Units are seconds and Hz.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.numerics.fourier_sums import fourier_sum
from radiolab.physics.numerics.peaks import refine_peak

__all__ = ["Record"]

_BAND = 0.315  # of the frequencies swept in one window: there the window has fallen to 0.3
_EDGE = 0.1  # of a simulated band, tapered at each end
_DELAY_STEP = 25e-6


def _hann(t: Real, window: float) -> Real:
    return np.where(abs(t) < window / 2, np.cos(np.pi * t / window) ** 2, 0.0)


@dataclass(frozen=True, eq=False)
class Record:
    """Samples of q, `step` apart, of a sweep at `rate` Hz/s that passes `frequency` at the sample `origin`.

    A receiver with one channel has a `late` oscillator (0 or more seconds), and shows no shorter delay than that.
    """

    samples: Complex
    step: float
    rate: float
    frequency: float
    origin: int
    late: float | None = None

    @classmethod
    def simulate(cls, frequencies: Real, transfer: Complex, rate: float) -> Self:
        """The record of a channel given on an even grid; one over its step must exceed twice the longest delay.

        The outer tenths of the band are tapered away.
        """
        count, spacing = len(frequencies), float(frequencies[-1] - frequencies[0]) / (len(frequencies) - 1)
        inward = np.minimum(np.arange(count), np.arange(count)[::-1]) / (_EDGE * count)
        response = fft.ifft(transfer * np.sin(np.pi / 2 * np.minimum(inward, 1)) ** 2)
        samples = fft.fft(response * np.exp(1j * np.pi * rate * fft.fftfreq(count, spacing) ** 2))
        return cls(samples, spacing / rate, rate, float(frequencies[count // 2]), count // 2)

    @property
    def times(self) -> Real:
        """The time of each sample."""
        return (np.arange(len(self.samples)) - self.origin) * self.step

    @property
    def delay_range(self) -> tuple[float, float]:
        """The delays that recovery uses: -20 to 40 ms, or less if slow sampling makes them ambiguous."""
        period = 1 / (self.rate * self.step)
        return -min(0.02, 0.2 * period), min(0.04, 0.8 * period)

    def one_channel(self, late: float = 0.0) -> Self:
        """What a receiver without a quadrature channel records: each echo gains a mirror image about `late`."""
        turns = late * (self.frequency + self.rate * (self.times - late / 2))
        return replace(self, samples=self.samples + self.samples.conj() * np.exp(-4j * np.pi * turns), late=late)

    def _around(self, centres: Array, before: int, after: int) -> Complex:
        if centres.min() < before or centres.max() + after >= len(self.samples):
            raise ModelError("The window reaches past the end of the record. Choose a shorter one.")
        return sliding_window_view(self.samples, before + after + 1)[centres - before]

    def spectrum(self, delays: Real, window: float, centres: ArrayLike | None = None) -> Complex:
        """S = integral of W q exp(j beta delay t) dt over that of W, for a Hann window W `window` seconds long.

        `delays` are evenly spaced. `centres` are the samples on which the window stands, by default the origin.
        """
        half = int(window / 2 / self.step)
        t = np.arange(-half, half + 1) * self.step
        weights = _hann(t, window)
        pieces = self._around(np.asarray(self.origin if centres is None else centres), half, half)
        return fourier_sum(pieces * (weights / weights.sum()), 2 * np.pi * self.rate * t, delays)

    def strongest_echo(self, longest: float, window: float) -> tuple[float, float]:
        """Delay and size of the largest |S| that the receiver shows, up to the delay `longest`."""
        delays = np.linspace(self.late or 0.0, longest, 3001)
        return refine_peak(delays, abs(self.spectrum(delays, window)))

    def band(self, window: float) -> Array:
        """The samples whose frequencies one window can recover."""
        half = int(_BAND * window / self.step + 1e-9)
        return self.origin + np.arange(-half, half + 1)

    def recover(self, window: float) -> Complex:
        """The channel's transfer function at the frequencies of `band(window)`.

        Spectra read along the slanted line omega_k + beta delay are the impulse response, convolved with a
        known pulse p(u). Their transform is divided by that pulse's.
        """
        parts = int(np.ceil(self.step / min(_DELAY_STEP, 0.5 / (self.rate * window)) - 1e-9))
        fine, half = self.step / parts, int(window / 2 / self.step) + 1
        first, last = (round(limit / self.step) for limit in self.delay_range)
        t = np.arange(first - half, last + half + 1) * self.step
        rechirped = np.zeros(len(t) * parts, complex)
        piece = self._around(np.asarray(self.origin), half - first, half + last)
        rechirped[::parts] = piece * np.exp(1j * np.pi * self.rate * t**2)

        lag = np.arange(-half * parts, half * parts + 1) * fine
        matched = _hann(lag, window) * np.exp(-1j * np.pi * self.rate * lag**2) * (2 * self.step / window)
        size = fft.next_fast_len(len(rechirped))
        delays = np.arange(first * parts, last * parts + 1) * fine
        slanted = fft.ifft(fft.fft(rechirped, size) * fft.fft(matched, size))[len(lag) - 1 :][: len(delays)]
        if self.late is not None:
            slanted *= np.clip((delays - self.late) / fine + 0.5, 0, 1)

        u = np.arange(-last * parts, last * parts + 1) * fine
        x = self.rate * window * u
        pulse = (np.sinc(x) + (np.sinc(x - 1) + np.sinc(x + 1)) / 2) * np.exp(1j * np.pi * self.rate * u**2)
        omega = -2 * np.pi * self.rate * self.times[self.band(window)]
        return fourier_sum(slanted, delays, omega) / fourier_sum(pulse, u, omega)
