"""The pictures of time_varying_medium."""

import numpy as np

from radiolab import cached
from radiolab.physics import Complex, Real
from radiolab.physics.media.time_jump import Jump, LineCurrents, Source, time_steps
from radiolab.plots import Axis, Color, Frames, HLine, Image, Layer, Line, Plot, Points, Scale, VLine, circle

_DIRECTIONS: dict[str, Color] = {"forward": "blue", "side": "green", "back": "red"}
_COMPRESSION = 20


@cached
def _movie(jump: Jump, source: Source, time: float, reach: float, pixels: int, count: int) -> tuple[Real, Real, Real]:
    """The last `count` frames up to `time`, from at most one period before the jump."""
    axis = (np.arange(pixels) + 0.5 - pixels / 2) * 2 * reach / pixels
    x, y = (grid.ravel() for grid in np.meshgrid(axis, axis[pixels // 2 :]))
    steps, earlier = time_steps(time), np.arange(-8, 0) / 8
    fields = [
        np.outer(jump.free_factor(earlier), source.before(x, y)),
        jump.field(source, x, y, steps, count, fine=False),
    ]
    half = np.vstack(fields)[-count:].real.reshape(-1, pixels // 2, pixels)
    return np.append(earlier, steps)[-count:], axis, np.hstack([half[:, ::-1], half])


def field_plot(jump: Jump, source: Source, time: float, radius: float, unit: float, draft: bool) -> Plot:
    reach = max(3, np.ceil(1.15 * radius))
    times, axis, field = _movie(jump, source, time, reach, *((48, 2) if draft else (104, 41)))
    shown = np.arcsinh(_COMPRESSION * field / unit) / np.arcsinh(_COMPRESSION)
    turn, news = np.linspace(-np.pi / 2, np.pi / 2, 41), np.where(times > 0, times, np.nan)[:, None]
    # The currents lie on one segment of the axis, so the edge of their news is two half circles, joined.
    left, right = (min(source.places), max(source.places)) if isinstance(source, LineCurrents) else (-2 * reach, 0)
    edge = np.hstack([right + news * np.exp(1j * turn), left - news * np.exp(1j * turn), right - 1j * news])
    layers: list[Layer] = [
        Image(axis, axis, shown, Scale("E, compressed", "", (-1.2, 1.2), "diverging")),
        Line(*circle(0, 0, radius), "circle", color="green", width=1.5),
        Line(edge.real, edge.imag, "news", color="ink", dash="dashed"),
        Points(source.places, 0, "currents", color="yellow")
        if isinstance(source, LineCurrents)
        else Line([left, 0], 0, "currents", color="yellow", width=3),
    ]
    x, y = (Axis(name, "λ", (-reach, reach)) for name in "xy")
    return Plot("The field", x, y, layers, equal=True, frames=Frames(times, "t", "periods", len(times) - 1))


def pattern_plot(degrees: Real, before: Real, now: Real, free: float, normalised: bool) -> Plot:
    def curve(amplitude: Real) -> tuple[Real, Real]:
        return np.append(-degrees[::-1], degrees), np.append(amplitude[::-1], amplitude)

    scale = now.max() if normalised else 1.0
    layers = [Line(*curve(before), "before", color="grey", width=1.2), Line(*curve(now / scale), "now", color="blue")]
    if not normalised:
        layers.append(Line(*curve(before * free), "old wave alone", color="orange", dash="dashed", width=1.5))
    title = "The pattern, over its own peak" if normalised else "The pattern on the circle"
    return Plot(title, Axis("Azimuth", "°"), Axis("|E|", "", (0, max(1, now.max() / scale))), layers, polar="right")


@cached
def _history(jump: Jump, source: Source, radius: float, end: float, fine: bool) -> tuple[Real, Complex]:
    times = time_steps(end)
    x, y = radius * np.array([[1.0, 0, -1], [0, 1, 0]])
    return times, jump.field(source, x, y, times, len(times), fine or isinstance(source, LineCurrents))


def history_plot(jump: Jump, source: Source, time: float, radius: float, unit: float, draft: bool) -> Plot:
    times, field = _history(jump, source, radius, 10 if time <= 10 else 20, not draft)
    layers: list[Layer] = [
        Line(times, np.maximum(abs(values) / unit, 1e-9), name, color=color)
        for (name, color), values in zip(_DIRECTIONS.items(), field.T, strict=True)
    ]
    layers += [
        Line(times, abs(jump.free_factor(times)), "|T|", color="orange", dash="dashed", width=1.5),
        VLine(radius, "t = ρ", color="grey"),
        VLine(time, "now", color="ink", dash="dotted"),
    ]
    y = Axis("|E| / first peak", "", (1e-3 if abs(field[-1]).max() > 3e-3 * unit else 1e-7, 1.5), log=True)
    return Plot("On the circle, in time", Axis("Time", "periods", (0, times[-1])), y, layers)


def plane_wave_plot(jump: Jump) -> Plot:
    x, times = np.linspace(0, 3, 120), np.linspace(-1, 3, 160)
    field = np.outer(jump.free_factor(times), np.exp(-2j * np.pi * x)).real
    shown = np.arcsinh(_COMPRESSION * field) / np.arcsinh(_COMPRESSION)
    layers = [
        Image(x, times, shown, Scale("E, compressed", "", (-1.2, 1.2), "diverging")),
        HLine(0, "the jump", color="ink"),
    ]
    return Plot("A plane wave in the same medium", Axis("x", "λ", (0, 3)), Axis("Time", "periods", (-1, 3)), layers)
