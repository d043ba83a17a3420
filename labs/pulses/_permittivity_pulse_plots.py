"""The pictures of permittivity_pulse."""

from dataclasses import replace

import numpy as np

from radiolab.labs.pulses._permittivity_pulse_bench import (
    BAND_EDGE,
    Reading,
    Settings,
    is_synthetic,
    lone_echo,
    spread_of,
)
from radiolab.physics import Complex, Real
from radiolab.physics.constants import C
from radiolab.physics.media.reflectometry import MOST_PERMITTIVITY, Slab
from radiolab.physics.signals.transients import DampedSeries, aperture_pulse
from radiolab.plots import (
    Arrows,
    Axis,
    Color,
    Frames,
    HLine,
    Layer,
    Line,
    Plot,
    Points,
    Shape,
    Text,
    VLine,
    VSpan,
    rectangle,
)

_COLORS: tuple[Color, ...] = ("blue", "orange", "green")
_MOST_POINTS = 2500


def plots(s: Settings, reading: Reading, draft: bool) -> list[Plot]:
    eps, sigma = (s.eps_layer, s.conductivity_s_m) if is_synthetic(s) else reading.fit[:2]
    delay = float(reading.slab.delay(eps))
    size = 1.0 if s.thickness_mm <= 50 and is_synthetic(s) else max(s.thickness_mm / 30, reading.duration / 100e-12)
    times = np.linspace(-300e-12 * size, 2 * delay + 350e-12 * size, 60 if draft else 120)
    frames = Frames(
        times * 1e12, "t", "ps", int(np.searchsorted(times, delay + 70e-12 * size * np.cos(reading.slab.angle)))
    )
    fourth = {"delay": _delay_plot, "loss": _loss_plot, "misfit": _misfit_plot}[s.view]
    return [
        _field_plot(s, reading, eps, sigma, size, frames),
        trace_plot(reading, max(2.3 * delay + reading.gate, 1e-9 * size), frames),
        _ray_plot(s, reading.slab, eps, frames),
        fourth(reading, eps, sigma),
        *_spectrum_plots(reading),
    ]


def _field_plot(s: Settings, reading: Reading, eps: float, sigma: float, size: float, frames: Frames) -> Plot:
    slab, duration, times = reading.slab, reading.duration, np.asarray(frames.values) * 1e-12
    near, back, far = -130 * size, s.thickness_mm, 100 * size
    depth = np.concatenate([np.linspace(near, 0, 190), np.linspace(0, back, 140), np.linspace(back, far, 190)])
    start = near * 1e-3 / C - 2 * reading.gate
    series = DampedSeries(times[-1] - start, 0.8 * BAND_EDGE / duration, start, damping=6)
    f = series.frequency
    incident = -aperture_pulse(f, duration, spread_of(s))
    field = series.at(times, slab.stack(eps, sigma, f).field(f, depth * 1e-3, slab.along, slab.polarization) * incident)
    layers: list[Layer] = [VSpan(0, back, color="sky", alpha=0.25 + 0.2 * min(sigma, 1))]
    if s.backing != "air":
        layers.append(VSpan(back, far, color="grey" if slab.metal else "yellow", alpha=0.5 if slab.metal else 0.25))
    layers += [
        Line(depth, field, color="blue"),
        Text([near / 2, back / 2, (back + far) / 2], 1.15, ["← to the antennas", "sample", s.backing], color="ink"),
    ]
    speed = C * 1e3 / np.cos(slab.angle)  # of the place where a wavefront crosses the normal, in mm/s
    delay = float(slab.delay(eps))
    if reading.second is not None:
        places = -speed * (times[:, None] - [0, delay])
        shown = np.where((places < -12 * size) & (places > near + 8 * size), places, np.nan)
        layers.append(Text(shown, -0.85, ["echo 1", "echo 2"], color="red"))
    title = "The pulse meets the sample" + ("" if is_synthetic(s) else " (model of the fitted sample)")
    x, y = Axis("Depth", "mm", (near, far)), Axis("E along the face", "", (-1.1, 1.3))
    return Plot(title, x, y, layers, wide=True, frames=frames)


def trace_plot(reading: Reading, end: float, frames: Frames | None = None) -> Plot:
    """The traces, and the matched filter's output with the echoes that were found in it."""
    first, start = reading.first, min(reading.first.lag, 0) - max(0.2 * end, reading.gate)
    envelope = reading.source == "measured"

    def curve(time: Real, values: Real, label: str, color: Color, width: float) -> Line:
        shown = np.flatnonzero((time >= start) & (time <= end))
        shown = shown[:: 1 + len(shown) // _MOST_POINTS]
        return Line(time[shown] * 1e12, values[shown], label, color=color, width=width)

    styles: tuple[tuple[Color, float], ...] = (("grey", 1.2), ("blue", 2))
    layers: list[Layer] = [
        VSpan(
            (first.lag - reading.gate / 1.5) * 1e12,
            (first.lag + reading.gate / 1.5) * 1e12,
            "gate",
            color="green",
            alpha=0.1,
        )
    ]
    layers += [
        curve(time, values, label, *style) for (label, time, values), style in zip(reading.traces, styles, strict=False)
    ]
    layers.append(
        curve(reading.lag, reading.correlation, "envelope of C" if envelope else "matched filter C", "orange", 1.5)
    )
    lags, heights = np.array([echo for echo in (first, reading.second) if echo is not None]).T
    heights = abs(heights) if envelope else heights
    top = 1.1 if not envelope else 1.25 * max([heights.max(), *(values.max() for _, _, values in reading.traces)])
    layers += [
        Points(lags * 1e12, heights, color="red", marker="ring", size=10),
        Text(lags * 1e12, 0.91 * top, ["echo 1", "echo 2"][: len(lags)], color="red"),
    ]
    if frames is not None:
        layers.append(VLine(np.asarray(frames.values)[:, None], color="ink", dash="dotted"))
    x = Axis("Time after the plate's echo", "ps", (start * 1e12, end * 1e12))
    y = Axis("Signal / plate's peak", "", (-1.1 if reading.traces else 0, top))
    return Plot(f"What the receiver records ({reading.source})", x, y, layers, wide=True, frames=frames)


def _wavefronts(legs: list[tuple[complex, complex, float, float]], times: Real, length: float) -> Line:
    """A short bar across each leg (from, to, time of leaving, speed) of the rays, while the pulse is on it."""
    bars = []
    for origin, end, leaving, speed in legs:
        heading, gone = (end - origin) / abs(end - origin), (times - leaving) * speed
        centre = np.where((gone >= 0) & (gone <= abs(end - origin)), origin + heading * gone, complex(np.nan, np.nan))
        bars += [centre - 0.5j * length * heading, centre + 0.5j * length * heading, centre * np.nan]
    return Line(np.real(bars).T, np.imag(bars).T, color="purple", width=3)


def _ray_plot(s: Settings, slab: Slab, eps: float, frames: Frames) -> Plot:
    """Places are complex numbers x + j z, in millimetres."""
    d, speed, index = s.thickness_mm, C * 1e-9, np.sqrt(eps)
    shift = d * slab.along / np.sqrt(eps - slab.along**2)
    unit, out = max(30, 1.05 * d, 1.6 * shift), complex(slab.along, np.cos(slab.angle))
    bottom, leaves, inside = complex(shift, -d), complex(2 * shift), float(slab.time_inside(eps)) * 1e12
    source, reach = -out.conjugate() * 1.3 * unit, 4 * unit
    legs = [
        (source, 0j, -abs(source) / speed, speed),
        (0j, reach * out, 0.0, speed),
        (0j, bottom, 0.0, speed / index),
        (bottom, leaves, inside / 2, speed / index),
        (leaves, leaves + reach * out, inside, speed),
    ]
    horn = source + out.conjugate() * unit * np.array([0.25j, -0.25j, -0.25 - 0.05j, -0.25 + 0.05j])
    head_start = leaves.real * slab.along * out
    path = np.array([0, bottom, leaves])
    layers: list[Layer] = [Shape(*rectangle(-3 * unit, 3 * unit, -d, 0), color="sky", outline=False)]
    if s.backing != "air":
        layers.append(
            Shape(
                *rectangle(-3 * unit, 3 * unit, -3 * unit, -d), color="grey" if slab.metal else "yellow", outline=False
            )
        )
    layers += [
        Shape(horn.real, horn.imag, color="grey", alpha=0.8),
        Arrows(source.real, source.imag, -source.real, -source.imag, color="grey"),
        Line(path.real, path.imag, color="orange"),
        Arrows(leaves.real, 0, 1.05 * unit * out.real, 1.05 * unit * out.imag, "echo 2", color="orange"),
        Arrows(0, 0, 1.25 * unit * out.real, 1.25 * unit * out.imag, "echo 1", color="blue"),
        Line([head_start.real, leaves.real], [head_start.imag, 0], color="ink", dash="dashed", width=1),
        Line([0, head_start.real], [0, head_start.imag], "extra air path", color="red", width=4),
        _wavefronts(legs, np.asarray(frames.values), 0.4 * unit),
    ]
    x, z = Axis("Along the face", "mm", (-1.7 * unit, 2.1 * unit)), Axis("Height", "mm", (-1.1 * unit, 1.7 * unit))
    return Plot("The two paths", x, z, layers, equal=True, frames=frames)


def _delay_plot(reading: Reading, eps: float, sigma: float) -> Plot:
    trials = np.linspace(1, 6 if eps <= 5.5 else 16 if eps <= 15 else MOST_PERMITTIVITY, 80)
    layers: list[Layer] = []
    for degrees, color in zip((0, 30, 45), _COLORS, strict=True):
        tilted = replace(reading.slab, angle=np.radians(degrees))
        layers.append(Line(trials, tilted.delay(trials) * 1e12, f"{degrees}°", color=color, width=1.5))
        if degrees:
            label = "the paper's (4)" if degrees == 45 else ""
            layers.append(Line(trials, tilted.time_inside(trials) * 1e12, label, color=color, dash="dashed", width=1.5))
    if reading.second is not None:
        layers.append(
            Points(eps, (reading.second.lag - reading.first.lag) * 1e12, "timed", color="red", marker="ring", size=10)
        )
    x = Axis("Permittivity", "", (1, trials[-1]))
    normal = replace(reading.slab, angle=0.0).delay(trials[[0, -1]]) * 1e12
    return Plot("Delay between the echoes", x, Axis("Delay", "ps", (0.6 * normal[0], 1.1 * normal[1])), layers)


def _loss_plot(reading: Reading, eps: float, sigma: float) -> Plot:
    trials = np.linspace(0, 1 if sigma <= 1 else 2, 26)
    layers: list[Layer] = [VLine(sigma, color="red")]
    for picoseconds, color in zip((33, 67, 200), _COLORS, strict=True):
        second, third = (np.maximum(lone_echo(reading.slab, n, eps, trials, picoseconds * 1e-12), 1e-9) for n in (2, 3))
        layers += [
            Line(trials, second, f"{picoseconds} ps", color=color, width=1.5),
            Line(trials, third, color=color, dash="dashed", width=1.5),
        ]
    x, y = Axis("Conductivity", "S/m", (0, trials[-1])), Axis("Height, each echo alone", "", (1e-4, 1), log=True)
    return Plot("Echo 2 (solid) and 3 (dashed)", x, y, layers)


def _misfit_plot(reading: Reading, eps: float, sigma: float) -> Plot:
    fit = reading.fit
    layers = [
        Line(fit.scanned, fit.misfit, "at the fitted conductivity", color="blue"),
        VLine(fit.permittivity, "the fit", color="red"),
    ]
    x = Axis("Trial permittivity", "", (1, MOST_PERMITTIVITY), log=True)
    return Plot("Misfit of a trial sample", x, Axis("Rms misfit", "", (0, 1.05 * max(1, fit.misfit.max()))), layers)


def _spectrum_plots(reading: Reading) -> list[Plot]:
    fit, slab, kept = reading.fit, reading.slab, slice(None, None, 1 + len(reading.frequency) // _MOST_POINTS)
    frequency, whole = reading.frequency[kept], reading.whole[kept]
    fitted = slab.response(fit.permittivity, fit.conductivity, frequency).reflection * slab.plate_shift(
        fit.offset, frequency
    )
    fitted = np.where(np.isfinite(whole), fitted, np.nan)
    ghz = frequency / 1e9

    def curves(places: Real, whole: Real, gated: Real, fitted: Real) -> list[Layer]:
        return [
            Line(places, whole, "whole trace" if reading.traces else "measured", color="sky", width=3),
            Line(places, gated, "gated", color="green"),
            Line(places, fitted, "fit", color="ink", dash="dashed", width=1),
        ]

    def phase(values: Complex) -> Real:
        degrees = np.where(abs(values) > 1e-6, np.angle(values, deg=True) % 360, np.nan)
        return np.where(abs(np.diff(degrees, prepend=degrees[0])) > 180, np.nan, degrees)

    spectra = whole, reading.front_face[kept], fitted
    sizes = curves(ghz, *map(np.abs, spectra))
    if reading.source == "measured":
        sizes.append(Line(ghz, abs(whole - fitted), "residual", color="grey", width=1))
    x = Axis("Frequency", "GHz", (0, ghz[np.isfinite(whole)].max()))
    phases = [*curves(ghz, *map(phase, spectra)), HLine(180, color="grey", dash="dotted")]
    if np.isnan(phase(whole)).all():
        phases.append(Text(ghz[np.isfinite(whole)].mean(), 240, "no reflection, so no phase"))
    return [
        Plot(f"Reflection ({reading.source})", x, Axis("|R|", "", (0, 1.1)), sizes),
        Plot("Its phase", x, Axis("arg R", "°", (0, 360)), phases),
    ]
