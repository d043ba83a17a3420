"""The pictures of the nonlinear line."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from radiolab.physics import Real
from radiolab.physics.dynamics.ladder import Ladder, SineResponse, Transient, soliton
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.signals.spectra import amplitude_spectrum
from radiolab.physics.signals.statistics import binned_extremes
from radiolab.plots import (
    Axis,
    Band,
    Frames,
    HLine,
    HSpan,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Text,
    VLine,
    VSpan,
    circle,
    strands,
)

_TIME_UNIT = "√LC"
_FLOOR_DB = -100


class Column(NamedTuple):
    """One amplitude of a bifurcation diagram; the exponent is None where the line broke down."""

    amplitude: float
    maxima: Real
    exponent: float | None


def film_time(frequency: float) -> float:
    """Whole periods of the drive, so that the animation loops, and enough for a wave to cross the line."""
    period = 2 * np.pi / frequency
    return period * np.ceil(75 / period)


def _reach(voltages: Real) -> float:
    """A range that holds the voltages, and changes only in a few large steps."""
    largest = max(float(abs(voltages).max(initial=0)), 1e-3)
    return next(step for step in (0.005, 0.05, 0.2, 0.6, 1.2, 1.8, 3.5, 7, 14, 1.1 * largest) if step > largest)


def _circuit(sections: int, top: float, height: float) -> list[Layer]:
    """The circuit diagram, with each node under its place on the axis. It is drawn 0 to 1 high, and then scaled."""
    turn = np.linspace(0, 3 * np.pi, 19)
    coil = (
        np.r_[0, 0.2 + 0.2 * (turn // np.pi + (1 - np.cos(turn % np.pi)) / 2), 1],
        np.r_[1, 1 + 0.16 * abs(np.sin(turn)), 1],
    )
    capacitor = (
        np.array([0, 0, np.nan, -0.28, 0.28, np.nan, -0.28, 0.28, np.nan, 0, 0]),
        np.array([1, 0.57, np.nan, 0.57, 0.57, np.nan, 0.43, 0.43, np.nan, 0.43, 0]),
    )
    ring, size = circle(0, 0, 1), sections / 75
    parts = [(n + coil[0], coil[1]) for n in range(sections)]
    parts += [(n + capacitor[0], capacitor[1]) for n in range(1, sections)]
    parts += [
        (size * ring[0], 0.5 + 0.25 * ring[1]),
        (np.array([0, 0, np.nan, 0, 0, sections]), np.array([1, 0.75, np.nan, 0.25, 0, 0])),
        (
            sections + 0.6 * size * np.array([0, 0, 1, -1, 1, -1, 0, 0]),
            np.array([1, 0.8, 0.72, 0.57, 0.43, 0.28, 0.2, 0]),
        ),
    ]
    x, y = strands(part[0] for part in parts), strands(part[1] for part in parts)
    return [
        Line(x, top + height * (y - 1), color="grey", width=1),
        Text(0, top - 1.05 * height, "source", anchor="top", color="grey"),
        Text(sections, top - 1.05 * height, "load", anchor="top", color="grey"),
    ]


def _line_plots(times: Real, voltages: Real, start: int, extra: Sequence[Layer] = ()) -> list[Plot]:
    """The voltages as an animation, and the same frames stacked into a map."""
    sections, reach = voltages.shape[1] - 1, _reach(voltages)
    nodes, frames = np.arange(sections + 1.0), Frames(times, "t", start=start)
    depth = next(part for part in (reach / 4, reach / 2, reach) if part >= -voltages.min())
    span = reach + depth
    along: list[Layer] = [
        *_circuit(sections, -depth - 0.03 * span, 0.15 * span),
        Band(nodes, voltages.min(0), voltages.max(0), "range swept", color="sky", alpha=0.2),
        *extra,
        Line(nodes, voltages, color="blue"),
        Points(nodes, voltages, "voltage at each node", color="blue", size=6),
    ]
    # Drawn smoothly between the nodes, or the track of a narrow soliton falls apart into dashes.
    between = np.linspace(0, sections, 3 * sections + 1)
    offset = between - nodes[:, None]
    blend = np.sinc(offset) * np.sinc(offset / 3) * (abs(offset) < 3)
    colours = Scale("Voltage", "", (-2 / 3 * reach, 2 / 3 * reach), "diverging")
    stacked = [
        Image(between, times, voltages @ (blend / blend.sum(0)), colours),
        HLine(times[:, None], color="grey", dash="solid"),
    ]
    node = Axis("Node n", "", (-0.04 * sections, 1.04 * sections))
    return [
        Plot(
            "Along the line", node, Axis("Voltage", "", (-depth - 0.3 * span, reach)), along, wide=True, frames=frames
        ),
        Plot("Tracks in space and time", Axis("Node n"), Axis("Time", _TIME_UNIT), stacked, frames=frames),
    ]


def _portrait(record: Real) -> Plot:
    later = record.shape[1] // 4
    x = record.ravel()[: max(4000, 6 * record.shape[1])]
    limits = (-_reach(record), _reach(record))
    strobe = record[-1500:, 0], record[-1500:, later]
    alone = len(record) > 0 and np.ptp(strobe[0]) < 0.02 * limits[1]
    return Plot(
        "Portrait of the output",
        Axis("V(t) at the load", "", limits),
        Axis("V(t + T/4)", "", limits),
        [
            Line(x[:-later], x[later:], "path", color="sky", width=1, alpha=0.7),
            Points(*strobe, "once a period", color="red", size=8 if alone else 3),
        ],
        equal=True,
    )


def _spectrum(ladder: Ladder, record: Real, step: float, frequency: float, amplitude: float) -> Plot:
    grid = np.linspace(0, 2.1, 1400)
    linear = amplitude_db(amplitude * ladder.transfer(grid), _FLOOR_DB - 5)
    layers: list[Layer] = [
        VSpan(2, 3.2, "stop band", color="grey"),
        Line(grid, linear, "linear response", color="orange", width=1.2),
    ]
    if record.size:
        stride = max(1, int(0.3 / step))
        found, level = amplitude_spectrum(record.ravel()[::stride], stride * step)
        shown = found <= 3.2
        place, _, level = binned_extremes(found[shown], level[shown], 900)
        layers.append(Line(place, amplitude_db(level, _FLOOR_DB - 5), "output", color="blue", width=1.2))
    layers.append(Points(frequency, amplitude_db(amplitude), "drive", color="red", marker="diamond", size=9))
    return Plot("Spectrum", Axis("Frequency", "1/√LC", (0, 3.2)), Axis("Amplitude", "dB", (_FLOOR_DB, 15)), layers)


def _history(response: SineResponse, period: float) -> Plot:
    output, reach = response.output, _reach(response.output)
    times = period * np.arange(len(output)) / 1000
    layers: list[Layer] = []
    if len(response.record):
        layers.append(VSpan(times[response.settled], times[-1], "record", color="green"))
    stride = max(1, -(-len(output) // 2500))
    if len(output):
        layers += [
            Band(times[::stride], output[::stride].min(1), output[::stride].max(1), color="sky", alpha=0.3),
            Points(times[::stride], output[::stride].max(1), "highest in a period", color="blue", size=2.5),
        ]
    time = Axis("Time", f"1000 {_TIME_UNIT}")
    return Plot("The whole run", time, Axis("Voltage at the load", "", (-reach, reach)), layers)


def sine_plots(response: SineResponse, frequency: float, amplitude: float) -> list[Plot]:
    run = response.transient
    times, voltages = run.film()
    record = response.output[-30:] if run.broken else response.record
    return [
        *_line_plots(times - times[0], voltages, -1 if run.broken else 0),
        _portrait(record),
        _spectrum(run.ladder, record, run.step, frequency, amplitude),
        _history(response, 2 * np.pi / frequency),
    ]


def pulse_plots(run: Transient, times: Real, voltages: Real, height: float) -> list[Plot]:
    """`times` count from the peak of the source."""
    sections = run.ladder.sections
    first = min(int(np.searchsorted(times, -3.5 / np.sqrt(height))), len(times) // 2)
    times, voltages = times[first:], voltages[first:]
    stride = -(-len(times) // 160)
    shown, fine = times[::stride], np.linspace(0, sections, 4 * sections + 1)
    exact = Line(
        fine, soliton(height, fine, shown[:, None]), "Toda's soliton", color="orange", dash="dashed", width=1.5
    )
    probes = {"source": 0, "middle": sections // 2, "load": sections}
    traces = [Line(times, voltages[:, node], name) for name, node in probes.items()]
    reach = _reach(voltages)
    start = -1 if run.broken else int(np.argmin(abs(shown - 0.6 * sections)))
    return [
        *_line_plots(shown, voltages[::stride], start, [exact]),
        Plot("Three probes", Axis("Time", _TIME_UNIT), Axis("Voltage", "", (-reach / 2, reach)), traces),
    ]


def bifurcation_plots(columns: Sequence[Column], present: float, doubt: float) -> list[Plot]:
    ordered = sorted(columns, key=lambda column: column.amplitude)
    drive, here = Axis("Amplitude of the drive", "", (0, 0.91)), VLine(present, "on the panel", color="grey")
    amplitudes = np.array([column.amplitude for column in ordered])
    exponents = 1000 * np.array([column.exponent for column in ordered], float)
    x = np.repeat(amplitudes, [len(column.maxima) for column in ordered])
    maxima: list[Layer] = [
        Points(x, np.concatenate([c.maxima for c in ordered]), color="blue", size=2.5, alpha=0.5),
        here,
    ]
    if np.isnan(exponents).any():
        maxima.append(Points(amplitudes[np.isnan(exponents)], 0, "breakdown", color="red", marker="cross"))
    growth = [
        HSpan(-1000 * doubt, 1000 * doubt, "too small to show chaos", color="grey"),
        Line(amplitudes, exponents, color="red", width=1),
        Points(amplitudes, exponents, color="red", size=5),
        here,
    ]
    return [
        Plot("Bifurcation diagram", drive, Axis("Maxima of the output"), maxima, wide=True),
        Plot("Lyapunov exponent", drive, Axis("Exponent", "0.001/√LC"), growth, wide=True),
    ]
