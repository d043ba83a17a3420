"""Echoes of a pulse, measured against a metal plate's: in two traces, or in a sweep of frequency."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.fft import fft, ifft, irfft, next_fast_len, rfft, rfftfreq
from scipy.special import i0

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.numerics.peaks import local_maxima, refine_peak

__all__ = ["Echo", "Sweep", "Traces", "echo_heights", "envelope_echoes", "largest_echo"]

_RESOLUTION = 3.1  # over the bandwidth: the half-width of an echo under Kaiser's window


class Echo(NamedTuple):
    """When an echo comes (s), and its signed height; a metal plate's is -1."""

    lag: float
    height: float


def _tapered_gate(time: Real, start: float, end: float, edge: float) -> Real:
    """1 from `start` to `end`, falling to 0 along half a cosine over `edge` beyond each."""
    return np.cos(np.pi / 2 * np.clip(np.maximum(start - time, time - end) / edge, 0, 1)) ** 2


def largest_echo(lag: Real, correlation: Array, after: float) -> Echo | None:
    """The highest local maximum of |correlation| later than `after`, refined between the samples."""
    size = abs(correlation)
    peaks = local_maxima(size)
    peaks = peaks[lag[peaks] > after]
    return _echo_at(lag, correlation, peaks[size[peaks].argmax()]) if len(peaks) else None


def _echo_at(lag: Real, correlation: Array, index: int) -> Echo:
    place, height = refine_peak(lag, abs(correlation), index)
    return Echo(place, float(np.copysign(height, correlation[index].real)))


def envelope_echoes(lag: Real, correlation: Complex, gate: float) -> tuple[Echo, Echo | None]:
    """The earliest peak of the envelope above 3 % of the largest and clear of the noise, and the largest a `gate` later."""
    size = abs(correlation)
    peaks = local_maxima(size, ends=True)
    floor = np.clip(5 * np.median(size), 0.03 * size.max(), 0.3 * size.max())
    first = _echo_at(lag, correlation, peaks[size[peaks] >= floor][0])
    return first, largest_echo(lag, correlation, first.lag + gate)


@dataclass(frozen=True, eq=False)
class Sweep:
    """A pulse's spectrum `weight` at rising frequencies (Hz), and its products with the measured coefficients.

    `oversampling` is how many neighbouring frequencies share one independent sample of the noise.
    """

    frequency: Real
    weight: Array
    reflected: Complex
    transmitted: Complex | None = None
    oversampling: float = 1.0

    @classmethod
    def windowed(
        cls, frequency: Real, reflection: Complex, transmission: Complex | None = None, oversampling: float = 1.0
    ) -> "Sweep":
        """Measured coefficients under Kaiser's window (beta = 6), which plays the part of the pulse."""
        place = 2 * (frequency - frequency[0]) / np.ptp(frequency) - 1
        weight = i0(6 * np.sqrt(np.maximum(1 - place**2, 0))) / i0(6)
        return cls(
            frequency,
            weight,
            weight * reflection,
            None if transmission is None else weight * transmission,
            oversampling,
        )

    @cached_property
    def norm(self) -> float:
        """The root of the sum of the squared weights."""
        return float(np.linalg.norm(self.weight))

    @property
    def reflected_energy(self) -> float:
        """The share of the pulse's energy that comes back."""
        return float(np.linalg.norm(self.reflected) / self.norm) ** 2

    @property
    def resolution(self) -> float:
        """The least lag (s) between two echoes that a windowed sweep tells apart."""
        return _RESOLUTION / float(np.ptp(self.frequency))

    def thinned(self, count: int) -> "Sweep":
        """At least `count` of its frequencies, evenly picked."""
        kept = slice(None, None, max(len(self.frequency) // count, 1))
        transmitted = None if self.transmitted is None else self.transmitted[kept]
        return Sweep(self.frequency[kept], self.weight[kept], self.reflected[kept], transmitted)

    def _delays(self, values: Array) -> tuple[Real, Real, Complex]:
        """Even frequencies, lags over one period, and the values' complex envelope at those lags."""
        even = np.linspace(self.frequency[0], self.frequency[-1], len(self.frequency))
        count = next_fast_len(12 * len(even))
        lag = np.fft.fftfreq(count, even[1] - even[0])
        return even, lag, count * ifft(np.interp(even, self.frequency, values), count)

    def correlation(self) -> tuple[Real, Complex]:
        """Rising lags (s), and the matched filter's analytic output, whose modulus is the envelope."""
        even, lag, envelope = self._delays(self.reflected * np.conj(self.weight))
        early, step = len(lag) // 8, lag[1]
        lag = (np.arange(len(lag)) - early) * step
        energy = np.sum(np.interp(even, self.frequency, abs(self.weight) ** 2))
        return lag, np.roll(envelope, early) * np.exp(2j * np.pi * even[0] * lag) / energy

    def gated(self, centre: float, half_width: float) -> Complex:
        """`reflected` from only those echoes that come within `half_width` of `centre` (s)."""
        even, lag, envelope = self._delays(self.reflected)
        kept = fft(envelope * (abs(lag - centre) < half_width))[: len(even)] / len(lag)
        return np.interp(self.frequency, even, kept)


@dataclass(frozen=True, eq=False)
class Traces:
    """The echoes of a metal plate and of a sample, `step` seconds apart. The plate's comes at sample `origin`."""

    step: float
    origin: int
    reference: Real
    sample: Real

    @classmethod
    def from_spectra(cls, step: float, origin: int, reference: Array, sample: Complex) -> "Traces":
        """From spectra on the frequencies of `rfftfreq`, scaled so that the plate's echo peaks at 1 in size."""
        plate, echoes = (np.roll(irfft(spectrum), origin) for spectrum in (reference, sample))
        return cls(step, origin, plate / abs(plate).max(), echoes / abs(plate).max())

    @classmethod
    def from_oscilloscope(cls, step: float, reference: Real, sample: Real) -> "Traces":
        """From raw voltages on one grid: the level before the pulse is removed, and a step is differentiated."""
        ends = max(len(reference) // 50, 2)
        swing = np.ptp(reference)
        if swing == 0:
            raise ModelError("The reference trace holds no pulse: it is flat.")
        if abs(reference[-ends:].mean() - reference[:ends].mean()) > swing / 2:
            reference, sample = np.gradient(reference), np.gradient(sample)
        size = abs(reference - np.median(reference))
        origin = int(size.argmax())
        quiet = slice(max(int(np.argmax(size > 0.3 * size.max())) // 2, 1))
        plate, echoes = (trace - trace[quiet].mean() for trace in (reference, sample))
        return cls(step, origin, plate / abs(plate).max(), echoes / abs(plate).max())

    @property
    def time(self) -> Real:
        """Seconds after the plate's echo."""
        return (np.arange(len(self.sample)) - self.origin) * self.step

    @property
    def pulse_width(self) -> float:
        """How long (s) the plate's echo stays near or above half its peak."""
        return self.step * float(np.count_nonzero(abs(self.reference) >= 0.4) + 1)

    def cropped(self, start: float, end: float, edge: float = 0.0) -> "Traces":
        """The part between two times (s), with tapers of length `edge` beyond them."""
        time = self.time
        kept = (time >= start - edge) & (time <= end + edge)
        gate = _tapered_gate(time[kept], start, end, edge) if edge else 1.0
        return Traces(
            self.step, self.origin - int(kept.argmax()), self.reference[kept] * gate, self.sample[kept] * gate
        )

    def gated(self, half_width: float) -> "Traces":
        """The same record, with the sample's trace silenced farther than `half_width` (s) from the origin."""
        return replace(self, sample=self.sample * (abs(self.time) < half_width))

    def correlation(self) -> Real:
        """The matched filter at the lags `time`: minus the sample's correlation with the plate, over the plate's own."""
        product = rfft(self.sample) * rfft(self.reference).conj()
        return -np.roll(irfft(product, len(self.sample)), self.origin) / np.sum(self.reference**2)

    def sweep(self, highest: float, count: int | None = None) -> Sweep:
        """The spectra between 0 and `highest` (Hz), ends left out; the traces are padded to `count` samples."""
        count = count or len(self.sample)
        frequency = rfftfreq(count, self.step)
        band = (frequency > 0) & (frequency < highest)
        incident, reflected = -rfft(self.reference, count)[band], rfft(self.sample, count)[band]
        return Sweep(frequency[band], incident, reflected, oversampling=count / len(self.sample))

    def windowed_sweep(self, longest_delay: float) -> Sweep:
        """The reflection coefficient where the plate's smoothed spectrum exceeds a tenth of its peak."""
        raw = self.sweep(0.5 / self.step, 2 * max(len(self.sample), int(4 * longest_delay / self.step), 200))
        span = min(2 * int(raw.oversampling) + 1, len(raw.frequency))
        smooth = np.convolve(abs(raw.weight), np.ones(span), "same")
        top, weak = int(smooth.argmax()), np.flatnonzero(smooth <= 0.1 * smooth.max())
        band = slice(weak[weak < top].max(initial=-1) + 1, weak[weak > top].min(initial=len(smooth)))
        if band.stop - band.start < 8 or not raw.weight[band].all():
            raise ModelError("The reference has no usable band: it must hold one short pulse or step.")
        return Sweep.windowed(raw.frequency[band], raw.reflected[band] / raw.weight[band], None, raw.oversampling)


def echo_heights(spectra: Complex, frequency: Real, pulse: Array, lags: Real) -> Real:
    """The matched filter's largest output over `lags` (s), for echoes with the coefficients spectra[..., frequency]."""
    energy = abs(pulse) ** 2
    return abs(((spectra * energy) @ np.exp(2j * np.pi * np.outer(frequency, lags))).real).max(-1) / energy.sum()
