"""A user's own measurement for permittivity_pulse: oscilloscope traces or Touchstone files."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from radiolab import LabError
from radiolab.labs.pulses._permittivity_pulse_bench import FAINTEST_ECHO, Reading, Settings, is_touchstone, slab_of
from radiolab.physics import Complex, Real
from radiolab.physics.constants import EPS0, C
from radiolab.physics.media import reflectometry
from radiolab.physics.media.reflectometry import MOST_CONDUCTIVITY, MOST_PERMITTIVITY, Fit, Slab
from radiolab.physics.signals.echoes import Sweep, Traces, envelope_echoes
from radiolab.tables import Column, read_table, read_touchstone

_TIME = Column("time_s", ("t", "x", "second", "seconds"), unit="s")
_VOLTS = Column(
    "voltage_v", ("volts", "volt", "v", "u", "amplitude", "ampl", "signal", "ch1", "channel 1", "y"), unit="V"
)
_FEWEST_POINTS = 16
_MOST_SAMPLES = 200_000
_MOST_FREQUENCIES = 20_001
_MOST_OVER_PLATE = 100


class _Data(NamedTuple):
    sweep: Sweep
    frequency_step: float
    traces: Sequence[tuple[str, Real, Real]]
    note: str


def _paths(s: Settings) -> list[str]:
    return [path for path in (s.sample_file, s.reference_file, s.empty_file) if path is not None]


def _names(s: Settings) -> str:
    return ", ".join(Path(path).name for path in _paths(s))


def _trace(path: str) -> tuple[Real, Real]:
    table = read_table(path, _TIME, _VOLTS, headless=True)
    table.require(len(table) >= _FEWEST_POINTS, f"a trace needs at least {_FEWEST_POINTS} samples.")
    table.require(abs(table["voltage_v"]) <= 1e6, "a voltage is over a million volts. Check the column's unit.")
    table.require(abs(table["time_s"]) <= 1e6, "a time is over a million seconds. Check the column's unit.")
    table.require_increasing("time_s")
    table.require(np.ptp(table["time_s"]) >= 1e-15, "the trace lasts under a femtosecond. Check the column's unit.")
    return table["time_s"], table["voltage_v"]


def _oscilloscope_traces(s: Settings) -> Traces:
    records = [_trace(path) for path in _paths(s)]
    if s.reference_file is None:
        raise LabError(f"{_names(s)}: an oscilloscope trace needs a reference_file, the echo of a metal plate.")
    start, end = max(t[0] for t, _ in records), min(t[-1] for t, _ in records)
    step = min(float(np.ptp(t)) / (len(t) - 1) for t, _ in records)
    count = int((end - start) / step + 1e-6) + 1
    if count < _FEWEST_POINTS:
        raise LabError(f"{_names(s)}: the traces have no stretch of time in common. Record them with one trigger.")
    if count > _MOST_SAMPLES:
        raise LabError(f"{_names(s)}: at most {_MOST_SAMPLES} samples are taken. Save only the part around the echoes.")
    sample, plate, *empty = (np.interp(start + step * np.arange(count), t, volts) for t, volts in records)
    plate, sample = plate - sum(empty), sample - sum(empty)
    if np.ptp(plate) < np.ptp(sample) / _MOST_OVER_PLATE:
        raise LabError(f"{_names(s)}: beside the sample's trace the plate's is flat. Record both on one scale.")
    return Traces.from_oscilloscope(step, plate, sample)


def _cropped(traces: Traces, slab: Slab, end: float) -> _Data:
    width, record = traces.pulse_width, len(traces.sample) * traces.step
    kept = traces.cropped(-4 * width, end, edge=2 * width)
    sweep = kept.windowed_sweep(min(float(slab.delay(MOST_PERMITTIVITY)), record))
    shown = [("metal plate m", kept.time, kept.reference), ("sample y", kept.time, kept.sample)]
    return _Data(
        sweep, 1 / record, shown, f"The traces are kept until {1e9 * kept.time[-1]:.3g} ns after the plate's echo."
    )


def _oscilloscope_data(s: Settings, slab: Slab) -> _Data:
    traces = _oscilloscope_traces(s)
    if s.window_ns:
        return _cropped(traces, slab, s.window_ns * 1e-9)
    # A first fit, on a window that would hold the second echo of any sample, tells how long this one rings.
    margin = 4 * traces.pulse_width
    trial = _cropped(traces, slab, 1.2 * float(slab.delay(MOST_PERMITTIVITY)) + margin).sweep
    found = _fit(slab, trial, quick=False)
    middle = trial.frequency.mean()
    trips = next((n for n in range(2, 30) if abs(slab.echo(n + 1, *found[:2], middle)) < 1e-3), 30) - 1
    return _cropped(traces, slab, trips * float(slab.delay(found.permittivity)) + 2 * abs(found.offset) / C + margin)


def _networks(s: Settings) -> tuple[Real, list[Complex]]:
    """The files' S11 and, if they have it, S21, at those of the sample's frequencies that all of them cover."""
    files = [read_touchstone(path) for path in _paths(s)]
    frequency = files[0][0]
    frequency = frequency[
        (frequency > 0) & (frequency >= max(f[0] for f, _ in files)) & (frequency <= min(f[-1] for f, _ in files))
    ]
    if len(frequency) < _FEWEST_POINTS:
        raise LabError(f"{_names(s)}: a common band of at least {_FEWEST_POINTS} frequencies is needed.")
    frequency = frequency[:: 1 + (len(frequency) - 1) // _MOST_FREQUENCIES]
    return frequency, [np.array([np.interp(frequency, f, port) for port in matrix[:, :, 0].T]) for f, matrix in files]


def _touchstone_data(s: Settings, slab: Slab) -> _Data:
    frequency, (sample, *others) = _networks(s)
    empty = others.pop() if s.empty_file else np.zeros((1, 1), complex)
    reflection = sample[0] - empty[0]
    if others:
        plate = others[0][0] - empty[0]
        if not plate.all():
            raise LabError(f"{_names(s)}: at some frequency the plate reflects no more than the empty scene.")
        reflection, note = -reflection / plate, "S11 is referred to the metal plate."
    else:
        note = "With no reference, the file is taken as calibrated at the sample's faces."

    if max(np.median(abs(reflection)), abs(sample).max() / 1e4) > _MOST_OVER_PLATE:
        raise LabError(f"{_names(s)}: the sample returns far more than a metal plate could. Check the calibration.")

    transmission = None
    if len(sample) == 2 and s.backing == "air" and s.transmission != "unused" and sample[1].any():
        air_path = slab.plate_shift(slab.thickness / 2, frequency)
        if len(empty) == 2 and empty[1].all():
            transmission = sample[1] / empty[1] * air_path
        elif s.transmission == "empty_path":
            transmission = sample[1] * air_path
        elif not others:  # whoever needs a plate has no calibration at the faces
            transmission = sample[1]
    note += " S21 is fitted too." if transmission is not None else " S21 is not used." * (len(sample) == 2)
    return _Data(Sweep.windowed(frequency, reflection, transmission), float(np.diff(frequency).max()), [], note)


def _fit(slab: Slab, sweep: Sweep, quick: bool) -> Fit:
    if sweep.reflected_energy < 1e-12:
        raise LabError("The sample's file holds no echo. Is it the same as the empty scene's?")
    first, _ = envelope_echoes(*sweep.correlation(), sweep.resolution)
    count = max(200, int(2 * np.ptp(sweep.frequency) * slab.delay(MOST_PERMITTIVITY)))
    # Echo 1 tells where the plate stood, but misleads when the echoes overlap.
    offsets = (0.0, first.lag * C / (2 * np.cos(slab.angle)))
    return reflectometry.fit(slab, sweep, sweep.thinned(count), 1 / sweep.frequency[-1], offsets, quick)


def _require_fine_steps(s: Settings, data: _Data, delay: float) -> None:
    if 4 * delay * data.frequency_step > 1:
        remedy = "Sweep more points" if is_touchstone(s.sample_file) else "Record a longer trace"
        raise LabError(
            f"{_names(s)}: the frequency step, {data.frequency_step / 1e6:.4g} MHz, is too coarse for echoes "
            f"{delay * 1e9:.3g} ns apart, which need {0.25e-6 / delay:.4g} MHz or less. {remedy}, or check the thickness."
        )


def _summary(fit: Fit, middle: float) -> str:
    tangent = fit.conductivity / (2 * np.pi * middle * EPS0 * fit.permittivity)
    return (
        f"Fit: permittivity {fit.permittivity:.4f} ± {fit.errors[0]:.1g}, conductivity {fit.conductivity:.3g} ± "
        f"{fit.errors[1]:.1g} S/m, plate offset {1e3 * fit.offset:.2f} ± {1e3 * fit.errors[2]:.1g} mm; residual "
        f"{fit.residual:.2%} of a plate's echo. Loss tangent {tangent:.2g} at {middle / 1e9:.3g} GHz, if the "
        "conductivity is constant. The errors are from the scatter alone: they leave out the thickness and the calibration."
    )


def measured_reading(s: Settings, quick: bool = False) -> Reading:
    if len({is_touchstone(path) for path in _paths(s)}) > 1:
        raise LabError(f"{_names(s)}: the files must be all oscilloscope traces or all Touchstone.")
    slab = slab_of(s)
    data = _touchstone_data(s, slab) if is_touchstone(s.sample_file) else _oscilloscope_data(s, slab)
    sweep, gate = data.sweep, data.sweep.resolution
    _require_fine_steps(s, data, float(slab.delay(1.0)))
    fit = _fit(slab, sweep, quick)
    delay = float(slab.delay(fit.permittivity))
    _require_fine_steps(s, data, delay)

    lag, correlation = sweep.correlation()
    first, second = envelope_echoes(lag, correlation, gate)
    notes, warnings = [data.note, _summary(fit, (sweep.frequency[0] + sweep.frequency[-1]) / 2)], []
    if delay < 1.1 * gate:
        second = None
        notes.append("The echoes overlap in this band, so they cannot be timed.")
    elif second is not None and abs(second.height) < FAINTEST_ECHO:
        second = None
    if fit.residual > 0.15 * np.sqrt(sweep.reflected_energy + (sweep.transmitted is not None)):
        warnings.append("The fit is poor. Check the thickness, the backing, the angle and the calibration.")
    if fit.permittivity >= MOST_PERMITTIVITY or fit.conductivity >= MOST_CONDUCTIVITY:
        warnings.append(f"The fit ends on its limit, permittivity {MOST_PERMITTIVITY:g} or {MOST_CONDUCTIVITY:g} S/m.")
    return Reading(
        "measured",
        slab,
        max(1.5 / sweep.frequency[-1], delay / 12),
        data.traces,
        lag,
        abs(correlation),
        gate,
        first,
        second,
        sweep.frequency,
        sweep.reflected / sweep.weight,
        np.where(sweep.weight > 0.2, sweep.gated(first.lag, gate / 1.5) / sweep.weight, np.nan),
        fit,
        sweep.reflected_energy,
        notes,
        warnings,
    )
