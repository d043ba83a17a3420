"""The cavity with nonlinear loss: its pictures."""

import numpy as np

from radiolab import cached
from radiolab.physics import Real
from radiolab.physics.dynamics.lossy_mode import LossyMode, Ringing
from radiolab.physics.guides.reentrant_cavity import ReentrantMode
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.physics.signals.statistics import binned_extremes
from radiolab.plots import (
    Arrows,
    Axis,
    Band,
    Frames,
    HLine,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    Text,
    VLine,
    contours,
    rectangle,
    strands,
)

_FIELD = "Electric field x"
_FREQUENCY = "Drive frequency Ω"
_TOP_DRIVE = 5.3


def _reach(largest: float) -> float:
    """A range that holds a value, and changes only in a few large steps."""
    return next(step for step in (0.02, 0.1, 0.3, 0.7, 1.5, 3, 6, 12, 25, 60, 1.1 * largest) if step > largest)


def cavity_plot(mode: ReentrantMode, radius: float, swing: Real) -> Plot:
    """`swing` is x through two periods of the drive."""
    half = mode.height / 2
    r, z = (np.arange(120) - 59.5) / 60, (np.arange(80) - 39.5) / 40 * half
    radial, axial, flux = mode.field(r, z[:, None])
    lines = contours(radius * r, radius * z, flux, np.nanmax(flux) * np.linspace(0.06, 0.94, 7))
    loss = np.where(np.isnan(flux), np.nan, 2 * power_db(np.nan_to_num(radial**2 + axial**2), -30))
    posts = [rectangle(-mode.post, mode.post, side * mode.gap / 2, side * half) for side in (-1, 1)]
    wall = np.c_[rectangle(-1.04, 1.04, -half - 0.04, half + 0.04), np.array(rectangle(-1, 1, -half, half))[:, ::-1]]
    metal_r, metal_z = (radius * strands(part[axis] for part in (*posts, wall)) for axis in (0, 1))

    rows = np.linspace(0, swing.size, 24, endpoint=False)
    strength = np.interp(rows, np.arange(swing.size), swing) / abs(swing).max()
    places = np.linspace(-0.8, 0.8, 9)
    lengths = 0.9 * mode.gap * np.outer(strength, mode.field(places, 0)[1]) / np.nanmax(mode.field(r, 0)[1])
    layers = [
        Image(radius * r, radius * z, loss, Scale("Cubic loss |E|⁴", "dB", (-30, 30), "heat")),
        Line(*lines, color="sky", width=1),
        Shape(metal_r, metal_z, color="grey", alpha=1, outline=False),
        Arrows(radius * places, -radius * lengths / 2, 0, radius * lengths, color="green", width=2),
    ]
    frames = Frames(2 * rows / swing.size, "t", "periods", start=int(np.argmax(strength)))
    return Plot("The cavity and its field", Axis("r", "mm"), Axis("z", "mm"), layers, equal=True, frames=frames)


def wave_plot(record: Ringing) -> Plot:
    x = record.x[-6:, :, 0]
    time, reach = np.arange(x.size) / x.shape[1], _reach(abs(x).max())
    layers = [
        Line(time, 0.25 * reach * np.sin(2 * np.pi * time), "drive's shape", color="grey", dash="dashed", width=1),
        Line(time, x.ravel(), "field", color="blue"),
    ]
    return Plot(
        "The last six periods", Axis("Time", "drive periods", (0, 6)), Axis(_FIELD, "", (-reach, reach)), layers
    )


def envelope_plot(run: Ringing, frequency: float) -> Plot:
    pairs = run.x.reshape(len(run.x) // 2, -1)
    time = 4 * np.pi / frequency * np.arange(len(pairs))
    (middle, low, _), high = binned_extremes(time, pairs.min(1), 400), binned_extremes(time, pairs.max(1), 400)[2]
    reach = _reach(max(high.max(), -low.min()))
    x, y = Axis("Time", "1/ω₀", (0, time[-1])), Axis(_FIELD, "", (-reach, reach))
    return Plot("The whole run", x, y, [Band(middle, low, high, color="blue", alpha=0.6)])


def spectrum_plot(record: Ringing) -> Plot:
    # The record holds whole periods, so it needs no window, and a steady line is one bin wide.
    amplitude = 2 * abs(np.fft.rfft(record.x.ravel())) / record.x.size
    order = np.arange(amplitude.size) / len(record.x)
    shown = order <= 3.3
    layers = [
        VLine(0.5, "half the drive", color="orange"),
        Line(order[shown], amplitude_db(amplitude[shown], -110), color="blue", width=1.5),
    ]
    return Plot(
        "Spectrum", Axis("Frequency over the drive's", "", (0, 3.3)), Axis("Amplitude", "dB", (-100, 40)), layers
    )


@cached
def _sweep(mode: LossyMode, drive: float, start: float, window: tuple[float, float]) -> tuple[Real, Real, Real]:
    frequencies = np.linspace(*window, 49)
    # A stronger first field falls to this within a fraction of a period, yet would shorten every step of the run.
    start = min(start, np.sqrt(4 / mode.cubic)) if mode.cubic else start
    runs = mode.ring(drive, frequencies, start, 40 * mode.quality, 20, fineness=0.3)
    return frequencies, abs(runs.line(1)), abs(runs.line(0.5))


def response_plot(mode: LossyMode, drive: float, frequency: float, start: float, record: Ringing) -> Plot:
    windows = (0.92, 1.08), (1.92, 2.08), (0.7, 1.3), (1.7, 2.3)
    window = next((w for w in windows if w[0] <= frequency <= w[1]), (0.3, 3.5))
    frequencies, forced, half = _sweep(mode, drive, start, window)
    fine = np.linspace(*window, 641)
    theory, now = abs(mode.forced_wave(drive, fine)), abs(np.r_[record.line(1), record.line(0.5)])
    halved = mode.half_amplitude(drive, fine) * (abs(fine - 2) <= 0.3)
    layers = [
        Line(fine, theory, "at Ω", color="blue", width=1.5),
        Line(fine, halved, "at Ω/2", color="orange", width=1.5),
        Points(frequencies, forced, color="blue", size=5),
        Points(frequencies, half, color="orange", size=5),
        Points(frequency, now, "this run", color="red", marker="ring", size=12),
    ]
    reach = _reach(max(theory.max(), forced.max(), half.max(), now.max()))
    x, y = Axis(_FREQUENCY, "ω₀", window), Axis("Amplitude", "", (-0.05 * reach, reach))
    return Plot("Response (lines: averaged theory; dots: integration)", x, y, layers, wide=True)


@cached
def _stability(mode: LossyMode, draft: bool) -> tuple[Real, Real, Real]:
    columns, rows = (33, 20) if draft else (97, 80)
    frequencies, drives = np.linspace(1.8, 2.2, columns), _TOP_DRIVE * (np.arange(rows) + 0.5) / rows
    return frequencies, drives, mode.floquet_growth(drives[:, None], frequencies, fineness=0.3)


def stability_plot(mode: LossyMode, drive: float, frequency: float, draft: bool) -> Plot:
    frequencies, drives, growth = _stability(mode, draft)
    fine, currents = np.linspace(1.8, 2.2, 81), np.linspace(0, _TOP_DRIVE, 101)
    paper = LossyMode(mode.quality, mode.quadratic).half_growth(currents[:, None], fine)
    layers: list[Layer] = [
        Image(frequencies, drives, 2 * mode.quality * growth, Scale("Growth", "ω₀/2Q", (-4, 4), "diverging")),
        Line(*contours(frequencies, drives, growth, [0]), color="ink", width=1.5),
        Points(frequency, drive, color="green", size=10),
    ]
    if not (growth > 0).any():
        layers.append(Text(2, 0.95, "nowhere, in this medium", color="ink"))
    if paper.max() > 0:
        layers.append(Line(*contours(fine, currents, paper, [0]), "paper's form", color="orange", dash="dashed"))
    return Plot(
        "Where the frequency divides", Axis(_FREQUENCY, "ω₀", (1.8, 2.2)), Axis("Drive I", "", (0, _TOP_DRIVE)), layers
    )


def law_plot(mode: LossyMode, record: Ringing) -> Plot:
    reach = _reach(abs(record.x).max())
    x, visited = np.linspace(-reach, reach, 201), np.linspace(record.x.min(), record.x.max(), 101)
    current = mode.current(x)
    layers: list[Layer] = [
        HLine(0, color="grey", dash="solid", width=0.8),
        Line(x, current, color="grey", width=1.2),
        Line(visited, mode.current(visited), "swept by the field", color="blue", width=3),
    ]
    if (supplies := current * x < 0).any():
        layers.append(Line(x, np.where(supplies, current, np.nan), "gives power", color="red", width=3))
    return Plot("The medium's law", Axis(_FIELD, "", (-reach, reach)), Axis("Current J"), layers)
