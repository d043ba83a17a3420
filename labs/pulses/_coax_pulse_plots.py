"""The pictures of coax_pulse."""

from dataclasses import replace

import numpy as np

from radiolab import cached
from radiolab.physics import Real
from radiolab.physics.antennas.coaxial_aperture import CoaxialAperture, Waveform
from radiolab.physics.constants import C
from radiolab.plots import (
    Axis,
    Frames,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    VLine,
    circle,
    rectangle,
    strands,
)

COMPONENTS = {"e_rho": "Eρ", "e_z": "Ez"}


@cached
def _near_field(source: CoaxialAperture, pixels: int, count: int) -> tuple[Real, Real, Real, Real]:
    size = max(3 * source.outer, 9 * C * source.tau)
    z = (np.arange(pixels) + 0.5) * size / pixels
    rho, finest = z[: int(0.58 * pixels)], 0.6 * size / pixels / C
    if source.tau < finest:
        source = replace(source, tau=finest * source.gaussian)
    times = np.linspace(-2 * source.tau, size / C, count + 1)[1:]
    half = source.snapshots(rho, z, times)
    return times, z, np.append(-rho[::-1], rho), np.hstack([half[:, ::-1], half])


def field_plot(source: CoaxialAperture, volts: float, angle: float, draft: bool) -> Plot:
    times, z, rho, field = _near_field(source, *((30, 6) if draft else (100, 30)))
    rest = len(times) // 2 - 1
    top = float(f"{volts * np.quantile(abs(field[rest]), 0.985):.1g}")
    a, b, back, side = source.inner, source.outer, -0.12 * z[-1], rho[-1]
    metal_z, metal_rho = zip(*(rectangle(back, 0, *span) for span in ((-side, -b), (-a, a), (b, side))), strict=True)
    layers = [
        Image(z, rho, volts * field, Scale("Z₀H", "V/m", (-top, top), "diverging")),
        Shape(strands(metal_z), strands(metal_rho), "metal", color="grey", alpha=0.9),
        Line(
            [0, 2 * z[-1] * np.cos(angle)],
            [0, 2 * z[-1] * np.sin(angle)],
            "to the observer",
            color="green",
            dash="dashed",
            width=1.2,
        ),
    ]
    x, y = Axis("Along the axis", "m", (back, z[-1])), Axis("Across", "m", (-side, side))
    return Plot("The pulse leaves", x, y, layers, equal=True, frames=Frames(times * 1e9, "t", "ns", rest))


def observer_plots(source: CoaxialAperture, volts: float, distance: float, angle: float, wave: Waveform) -> list[Plot]:
    a, b, rho, z = source.inner, source.outer, distance * np.sin(angle), distance * np.cos(angle)
    margin = 0.06 * np.ptp(wave.time)
    start, end = wave.time[0] - margin, wave.time[-1] + margin
    times = np.linspace(start, end, 60)
    # It rests where the circle crosses the near side of the ring, which a slow pulse does between two frames.
    crossing = (np.hypot(max(abs(rho - (a + b) / 2), 0.7 * (b - a)), z) - distance) / C
    rest = int(abs(times - crossing).argmin())
    times[rest] = crossing
    frames = Frames(times * 1e9, "t−r/c", "ns", rest)

    def curve(values: Real) -> tuple[Real, Real]:
        kept = slice(None, None, 1 + len(values) // 3000)
        return 1e9 * np.r_[start, wave.time[0], wave.time[kept], end], volts * np.r_[0, 0, values[kept], values[-1]]

    traces: list[Layer] = [
        Line(*curve(wave.zh), "Z₀H", color="sky", width=4),
        Line(*curve(wave.e_rho), "Eρ", color="blue", width=1.2),
        Line(*curve(wave.e_z), "Ez", color="orange", width=1.5),
        VLine(times[:, None] * 1e9, color="ink", dash="dotted"),
    ]
    # Only the arc that can cross the picture is drawn, since the circle may be thousands of times larger.
    radius = np.sqrt(np.maximum(np.maximum(distance + C * times, 0) ** 2 - z**2, 0))[:, None]
    turn = np.linspace(-1, 1, 81) * (np.pi if rho < 2.5 * b else np.arcsin(2.3 * b / rho))
    ring_x, ring_y = np.hstack([circle(0, 0, b), np.flip(circle(0, 0, a), 1)])
    seen: list[Layer] = [
        Shape(*rectangle(-3 * b, 3 * b, -3 * b, 3 * b), color="grey", outline=False),
        Shape(ring_x, ring_y, "aperture", color="yellow", alpha=0.9, outline=False),
        Line(rho - radius * np.cos(turn), radius * np.sin(turn), "what arrives now", color="red"),
        Points(rho, 0, "under the observer" * bool(rho < 2 * b), color="green"),
    ]
    return [
        Plot(
            "At the observer",
            Axis("t − r/c", "ns", (start * 1e9, end * 1e9)),
            Axis("Field", "V/m"),
            traces,
            frames=frames,
        ),
        Plot(
            "The plane, seen from there",
            Axis("x", "m", (-1.3 * b, 2 * b)),
            Axis("y", "m", (-1.3 * b, 1.3 * b)),
            seen,
            equal=True,
            frames=frames,
        ),
    ]


@cached
def _over_angle(
    source: CoaxialAperture, distance: float, widest: float, component: str, count: int
) -> tuple[Real, Real, Real]:
    angles = (np.arange(count) + 0.5) * widest / count
    waves = [source.waveform(distance, angle, 2) for angle in angles]
    times = np.linspace(1.05 * min(wave.time[0] for wave in waves), 1.05 * waves[-1].time[-1], 3 * count)
    return times, angles, np.array([np.interp(times, wave.time, getattr(wave, component), left=0) for wave in waves])


def angle_plots(
    source: CoaxialAperture, volts: float, distance: float, angle: float, best: float, component: str, draft: bool
) -> list[Plot]:
    widest = next((limit for limit in (2, 20) if max(3 * best, angle) <= np.radians(limit)), 89)
    times, angles, field = _over_angle(source, distance, np.radians(widest), component, 20 if draft else 80)
    top = float(f"{volts * np.quantile(abs(field), 0.995):.1g}")
    name, limits = COMPONENTS[component], (0, widest)
    image = Image(np.degrees(angles), times * 1e9, volts * field.T, Scale(name, "V/m", (-top, top), "diverging"))
    fine = np.union1d(angles, np.minimum(best * np.linspace(0.02, 3, len(angles)), angles[-1]))
    energy = Line(np.degrees(fine), volts**2 * 1e12 * source.fluence(distance, fine, 3), color="blue")
    observer, x = VLine(np.degrees(angle), "observer", color="green"), Axis("Angle from the axis", "°", limits)
    return [
        Plot(
            f"{name} in every direction", x, Axis("t − r/c", "ns", (times[0] * 1e9, times[-1] * 1e9)), [image, observer]
        ),
        Plot("Where the energy goes", x, Axis("Fluence", "pJ/m²"), [energy, observer]),
    ]


@cached
def _decay(source: CoaxialAperture, count: int) -> tuple[Real, Real]:
    distances = np.geomspace(1.2 * source.outer, 600, count)
    return distances, np.array([source.brightest(r, 16, 2, 1)[1] for r in distances])


def decay_plot(source: CoaxialAperture, volts: float, distance: float, largest: float, draft: bool) -> Plot:
    distances, fluence = _decay(source, 5 if draft else 20)
    scale = volts**2 * 1e12
    layers = [
        Line(distances, scale * largest * distance / distances, "1/r", color="grey", dash="dashed", width=1.2),
        Line(distances, scale * largest * (distance / distances) ** 2, "1/r²", color="grey", dash="dotted", width=1.2),
        Line(distances, scale * fluence, "brightest direction", color="blue"),
        Points(distance, scale * largest, color="red", marker="ring", size=10),
    ]
    y = Axis("Fluence", "pJ/m²", (scale * fluence.min() / 3, scale * max(fluence.max(), largest) * 3), log=True)
    return Plot("How it fades", Axis("Distance", "m", (source.outer, 600), log=True), y, layers)
