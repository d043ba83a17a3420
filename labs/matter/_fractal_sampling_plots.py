"""The pictures of fractal_sampling."""

import numpy as np

from radiolab.labs.matter._fractal_sampling_setup import LAGS, Settings, known_tones, nyquist, view
from radiolab.physics import Real
from radiolab.physics.numerics.mittag_leffler import mittag_leffler
from radiolab.physics.signals.sampling import Tones
from radiolab.plots import Axis, Color, Layer, Line, Plot, Points, Text, VLine, strands

_MOST_DOTS = 250


def waveform(s: Settings, tones: Tones, count: int) -> Plot:
    first, last = view(s, 0, s.window)
    times, step = np.linspace(first, last, count), np.pi / nyquist(s)
    layers: list[Layer] = [
        Line(times, tones(times), "the signal", color="grey", width=4, alpha=0.6),
        Line(
            times,
            tones.tone_by_tone(times, s.oversampling, s.kernel_half, s.alpha),
            "the paper's series",
            color="orange",
            width=1.2,
        ),
        Line(times, tones.rebuilt(times, nyquist(s), s.kernel_half), "rebuilt from samples", color="blue", width=1.2),
    ]
    if (last - first) / step <= _MOST_DOTS and np.ceil(first / step) <= last / step:
        instants = step * np.arange(np.ceil(first / step), np.floor(last / step) + 1)
        layers.append(Points(instants, tones(instants), "samples", color="blue", size=3 if len(instants) > 100 else 7))
    return Plot(
        "A synthetic fractal, and two ways to rebuild it",
        Axis("Time t", "", (first, last)),
        Axis("C(t)"),
        layers,
        wide=True,
    )


def fine_detail(s: Settings, tones: Tones) -> Plot:
    times = s.zoom_at * s.window + np.linspace(0, 5 * np.pi / nyquist(s), 400)
    finer, predicted = tones[known_tones(s) :], tones.shrunken_copies(known_tones(s))
    layers: list[Layer] = [
        Line(times, finer(times), "true", color="grey", width=4, alpha=0.6),
        Line(times, predicted(times), "predicted by rescaling", color="red", width=1.2),
    ]
    reach = float(2.2 * np.linalg.norm(finer.amplitudes)) * 1.3
    if not reach:
        layers.append(Text(times.mean(), 0.3, "the instrument holds every tone"))
    return Plot(
        "Detail beyond the instrument",
        Axis("Time t", "", (times[0], times[-1])),
        Axis("The finer tones", "", (-(reach or 1), reach or 1)),
        layers,
    )


def spectrum(s: Settings, tones: Tones) -> Plot:
    floor, top = tones.amplitudes.min() / 4, tones.amplitudes.max() * 2
    low, high = tones.frequencies[0] / 2, 2 * max(tones.frequencies[-1], nyquist(s))
    lost = tones.frequencies > nyquist(s)

    def stems(places: Real, heights: Real, label: str, color: Color) -> Line:
        return Line(
            strands(np.outer(places, [1, 1])),
            strands([floor, height] for height in heights),
            label,
            color=color,
            width=1.5,
        )

    layers: list[Layer] = [
        stems(tones.frequencies[~lost], tones.amplitudes[~lost], "held", "blue"),
        VLine(nyquist(s), "Nyquist", color="ink"),
    ]
    if lost.any():
        layers.append(stems(tones.frequencies[lost], tones.amplitudes[lost], "lost", "grey"))
        layers.append(
            Points(
                np.maximum(tones.aliases(nyquist(s))[lost], low), tones.amplitudes[lost], "alias", color="red", size=6
            )
        )
    return Plot(
        "The tones",
        Axis("Frequency ω", "", (low, high), log=True),
        Axis("Amplitude", "", (floor, top), log=True),
        layers,
    )


def grids(s: Settings, tones: Tones) -> Plot:
    """Over 40 steps of the one uniform grid that holds the highest tone."""
    span, relative = 40, tones.frequencies / tones.frequencies[-1]
    places = [np.arange(np.floor(span * rate) + 1) / rate for rate in relative]
    rows = np.repeat(np.arange(s.lowest_tone, s.highest_tone + 1), [len(row) for row in places])
    layers = [
        Points(np.concatenate(places), rows, "a grid for each tone", color="orange", size=3.5),
        Points(np.arange(span + 1), s.highest_tone + 2, "one that is enough", color="blue", size=3.5),
    ]
    return Plot(
        "What the series reads",
        Axis("Time", "finest steps", (-1, span + 1)),
        Axis("Tone n", "", (s.lowest_tone - 1, s.highest_tone + 3)),
        layers,
    )


def roughness(structure: Real, estimate: float, wide: bool = False) -> Plot:
    middle = np.exp(np.log(structure).mean())
    fit = Line(
        LAGS,
        middle * (LAGS / np.median(LAGS)) ** (4 - 2 * estimate),
        f"fit: dimension {estimate:.3f}",
        color="ink",
        width=1,
    )
    lag = Axis("Lag", "samples", (0.8, 20), log=True, ticks={float(lag): str(lag) for lag in LAGS})
    return Plot(
        "Roughness, from the samples",
        lag,
        Axis("Mean square step S", log=True),
        [fit, Points(LAGS, structure, color="blue")],
        wide=wide,
    )


def ingredients(s: Settings) -> Plot:
    x, k = np.linspace(-5, 30, 701), np.arange(-5, 31)
    layers: list[Layer] = [
        Line(x, np.sinc(x), "sinc", color="grey", width=4, alpha=0.6),
        Line(x, mittag_leffler(s.alpha, s.alpha, np.pi * x), "the paper's kernel", color="orange", width=1.5),
        Points(k, np.cos(np.pi * k / s.oversampling), "a tone's samples", color="grey", marker="ring", size=9),
        Points(
            k,
            mittag_leffler(s.alpha, s.alpha - 1, np.pi * k / s.oversampling),
            "the paper's coefficients",
            color="red",
            size=5,
        ),
    ]
    return Plot(
        "What the series is made of",
        Axis("Sample number k", "", (-5.5, 30.5)),
        Axis("Value", "", (-1.15, 1.15)),
        layers,
        wide=True,
    )


def own_waveform(s: Settings, times: Real, values: Real, rebuilt: Real) -> Plot:
    first, last = view(s, times[0], times[-1] - times[0])
    start, stop = np.searchsorted(times, [first, last])
    shown = slice(max(start - 1, 0), stop + 1, max(1, (stop - start) // 4000))
    layers = [
        Line(times[shown], values[shown], "your record", color="grey", width=3, alpha=0.6),
        Line(times[shown], rebuilt[shown], "from every 8th sample", color="blue", width=1.2),
    ]
    return Plot("Your record, thinned and rebuilt", Axis("Time", "s", (first, last)), Axis("Value"), layers, wide=True)


def own_errors(strides: list[int], errors: list[float]) -> Plot:
    x = Axis("One sample kept in", "", (1.5, 10), log=True, ticks={float(stride): str(stride) for stride in strides})
    return Plot(
        "The error of rebuilding",
        x,
        Axis("Rms error", "", (0, 1.2 * max(errors))),
        [Line(strides, errors, color="blue"), Points(strides, errors, color="blue")],
    )
