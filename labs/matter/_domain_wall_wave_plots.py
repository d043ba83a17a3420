"""The pictures of domain_wall_wave."""

from dataclasses import replace

import numpy as np

from radiolab import cached
from radiolab.physics import Real
from radiolab.physics.media.domain_walls import DomainWall, WallModel, WallWave
from radiolab.plots import (
    Arrows,
    Axis,
    Color,
    Frames,
    HLine,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Text,
    VLine,
    contours,
    strands,
)

__all__ = ["profile_plot", "scene_plot", "spectrum_plot", "speed_plots"]

_MODELS: dict[WallModel, Color] = {"paper": "orange", "corrected": "blue"}
_HIGHEST = 1.3
_LENGTH, _DEPTH = 4.0, 0.8  # of the scene, in wavelengths


def _wave_layers(wall: DomainWall, wave: WallWave, periods: Real, draft: bool) -> tuple[list[Layer], Real]:
    """The wave through time, and where the wall is then."""
    wavelength, time = 2 * np.pi / wave.wavenumber, 2 * np.pi / wave.frequency * periods[:, None]
    x, y = np.linspace(0, _LENGTH, 64 if draft else 128), np.linspace(-_DEPTH, _DEPTH, 41 if draft else 81)
    ahead = y * wavelength - wall.speed * time
    turning = np.exp(1j * (wave.frequency - wave.across * wall.speed) * time)
    travelling = np.exp(-1j * wall.direction * wave.along * wavelength * x)
    u, potential = (((turning * f(ahead))[..., None] * travelling).real for f in (wave.displacement, wave.potential))
    lines = [contours(x, y, frame, abs(potential).max() * np.array([-0.5, 0.5])) for frame in potential]
    padded = np.full((2, len(lines), 1 + max(len(line[0]) for line in lines)), np.nan)
    for frame, line in enumerate(lines):
        padded[:, frame, : len(line[0])] = line
    place = wall.speed * time / wavelength
    normal = 0.45 * complex(wall.direction * wave.along, wave.across) / wave.wavenumber
    return [
        Image(x, y, u, Scale("Displacement", "", (-1, 1), "diverging")),
        Line(padded[0], padded[1], "magnetic potential", color="ink", width=0.7, alpha=0.6),
        Arrows(_LENGTH / 2, place, normal.real, normal.imag, "wave normal", color="green", width=3),
    ], place


def scene_plot(wall: DomainWall, wave: WallWave | None, draft: bool) -> Plot:
    count = 4 if draft else 16
    periods = np.arange(count) / count - 0.5
    layers: list[Layer] = [Text(_LENGTH / 2, 0.3, "no bound wave")]
    place: Real = np.zeros((count, 1))
    if wave is not None:
        layers, place = _wave_layers(wall, wave, periods, draft)
    layers += [
        Line([0, _LENGTH], place, "wall", color="ink", width=1.8, dash="dashed"),
        Text(0.06, [0.68, -0.68], ["M out of the page", "M into the page"], anchor="left"),
    ]
    axes = Axis("x, along the wall", "wavelengths", (0, _LENGTH)), Axis("y", "wavelengths", (-_DEPTH, _DEPTH))
    frames = Frames(periods, "t", "periods", count // 2)
    return Plot("The wave on its wall", *axes, layers, equal=True, wide=True, frames=frames)


@cached
def _spectrum(wall: DomainWall, window: tuple[float, float], draft: bool) -> tuple[Real, Real]:
    """Frequencies, half of them near the resonance, and K [frequency, rank] with a gap where a branch jumps."""
    count = 40 if draft else 200
    near = np.clip(1 + 3 * wall.coupling * np.linspace(-1, 1, count), *window)
    w = np.unique(np.concatenate([np.linspace(*window, count), near]).round(9))
    _, k, p = wall.branches(w, 60 if draft else 400)
    return w, np.hypot(k, p)


def spectrum_plot(
    wall: DomainWall, frequency: float, wave: WallWave | None, speeds: tuple[float, ...], draft: bool
) -> Plot:
    window = 1 - 4 * wall.coupling, 1 + 4 * wall.coupling
    close = wall.direction > 0 and wall.coupling < 0.07 and window[0] < frequency < window[1]
    window = window if close else (0.05, _HIGHEST)
    fine = np.linspace(*window, 1500)
    layers: list[Layer] = [
        HLine(1, color="grey"),
        Line(wall.bulk_wavenumber(fine), fine, "bulk wave", color="grey", dash="dashed", width=1.2),
        Line(wall.static_wavenumber(fine), fine, "wall at rest", color="ink", dash="dashed", width=1.2),
    ]
    for model, color in _MODELS.items():
        chosen = model == wall.model
        family = [_spectrum(replace(wall, speed=v, model=model), window, draft) for v in (wall.speed, *speeds)]
        w, first = strands(f[0] for f in family), strands(f[1][:, 0] for f in family)
        valid, own = np.where(w < wall.gap, first, np.nan), len(family[0][0])
        layers += [
            Line(valid[own:], w[own:], color=color, width=1, alpha=1 if chosen else 0.45),
            Line(valid[:own], w[:own], model, color=color, width=3 if chosen else 1.5),
            Line(np.where(w >= wall.gap, first, np.nan), w, "formal" * chosen, color=color, width=1, dash="dotted"),
        ]
        if chosen:
            second = np.where(w < wall.gap, strands(f[1][:, 1] for f in family), np.nan)
            layers.append(Points(second, w, "second root" * bool(np.isfinite(second).any()), color="purple", size=3))
            layers += _speed_labels(speeds, family[1:], min(wall.gap, window[1]))
    if wave is not None:
        layers.append(Points(wave.wavenumber, frequency, color="red", size=10))
    x = Axis("Wavenumber K", "ω₀/cₜ", (0.7 if close else 0.04, 300), log=True)
    return Plot("The spectrum", x, Axis("Frequency w", "ω₀", window), layers, wide=True)


def _speed_labels(speeds: tuple[float, ...], family: list[tuple[Real, Real]], top: float) -> list[Layer]:
    """Each at its curve, and at a height of its own so that none overlap."""
    labels: list[Layer] = []
    for number, (speed, (w, wavenumbers)) in enumerate(zip(speeds, family, strict=True)):
        known = np.isfinite(wavenumbers[:, 0])
        if known.any():
            pitch = 0.06 * float(np.ptp(w))
            wanted = min(top, 1 + pitch) + pitch * (number - 1)
            at = np.argmin(np.where(known, abs(w - wanted), np.inf))
            crowded = number > 0 and speed < 1.5 * speeds[number - 1]
            place = wavenumbers[at, 0] * (0.94 if crowded else 1.06)
            labels.append(Text(place, w[at], f"{speed:g}", anchor="right" if crowded else "left"))
    return labels


def speed_plots(wall: DomainWall, frequency: float, wave: WallWave | None, draft: bool) -> list[Plot]:
    speeds = np.geomspace(1e-4, 0.4, 24 if draft else 100)
    decay: list[Layer] = []
    tilt: list[Layer] = [
        Line(speeds, np.degrees(np.arcsin(speeds)), "arcsin V", color="grey", dash="dashed", width=1.2)
    ]
    for model, color in _MODELS.items():
        found = [
            replace(wall, speed=v, model=model).branches(frequency, 200 if draft else 600)[:, 0, 0] for v in speeds
        ]
        s, k, p = np.transpose(found) * (1 if frequency < wall.gap else np.nan)
        width = 3 if model == wall.model else 1.5
        decay.append(Line(speeds, s, model, color=color, width=width))
        tilt.append(Line(speeds, np.degrees(np.arctan2(p, k)), model, color=color, width=width))
    if wave is not None and wall.speed:
        decay.append(Points(wall.speed, wave.decay, color="red", size=9))
        tilt.append(Points(wall.speed, np.degrees(np.arctan2(wave.across, wave.along)), color="red", size=9))
    x = Axis("Wall speed V", "cₜ", (1e-4, 0.4), log=True)
    rates = np.concatenate([layer.arrays()["y"] for layer in decay])
    rates = rates[np.isfinite(rates)] if np.isfinite(rates).any() else np.ones(1)
    limits = 10 ** np.floor(np.log10(rates.min()) - 0.05), 10 ** np.ceil(np.log10(rates.max()) + 0.05)
    return [
        Plot("How tightly it is bound", x, Axis("Decay rate s", "ω₀/cₜ", limits, log=True), decay),
        Plot("How far it turns", x, Axis("Tilt", "°"), tilt),
    ]


def profile_plot(wave: WallWave | None) -> Plot:
    reach = 1.0
    layers: list[Layer] = [VLine(0, "wall", color="ink")]
    if wave is not None:
        reach = 2 ** np.ceil(np.log2(3 / wave.decay))
        y = reach * np.linspace(-1, 1, 401) ** 3
        potential = abs(wave.potential(y))
        layers += [
            Line(y, abs(wave.displacement(y)), "displacement", color="red", width=5, alpha=0.5),
            Line(y, potential / potential.max(), "magnetic potential", color="green"),
        ]
    axes = Axis("Distance ahead of the wall", "cₜ/ω₀", (-reach, reach)), Axis("Amplitude over its peak", "", (0, 1.05))
    return Plot("Across the wall", *axes, layers, wide=True)
