"""The pictures of moving_conductor."""

from dataclasses import replace

import numpy as np

from radiolab.physics import Array, Complex, Real
from radiolab.physics.media.inertial_currents import Ball, Trajectory, electric_field, invariant_change, magnetic_field
from radiolab.plots import Arrows, Axis, Frames, Image, Layer, Line, Plot, Points, Scale, Shape, Text, VLine

__all__ = ["ball_plot", "field_plot", "lorentz_plot", "power_plot", "time_plots"]

_EARTH_T = 50e-6
_REACH = 4.0


def _over_peak(values: Array) -> Array:
    return values / (abs(values).max() or 1)


def _shown(path: Trajectory, count: int) -> Array:
    """Indices of the times worth looking at: braking is over well inside its samples."""
    last = len(path.time) - 1
    first, stop = (0.4 * last, 0.6 * last) if path.motion == "braking" else (0, last)
    return np.linspace(first, stop, count).round().astype(int)


def _clock(path: Trajectory) -> tuple[float, str]:
    return (1e3, "ms") if path.time[-1] < 1 else (1, "s")


def _field_lines(ball: Ball, dipole: Complex, normals: Complex) -> Complex:
    """[frame, point] in radii, traced outward from the surface; NaN parts the lines."""
    moment, step = dipole[:, None], 0.2
    sense = np.sign(ball.surface_charge(moment, normals))

    def heading(place: Complex) -> Complex:
        return sense * np.exp(1j * np.angle(electric_field(ball.net_charge, moment, ball.radius * place)))

    places = [normals + 0 * moment]
    for _ in range(26):
        places.append(places[-1] + step * heading(places[-1] + step / 2 * heading(places[-1])))
    lines = np.stack(places, axis=-1)
    ended = np.logical_or.accumulate(abs(lines) < 0.9, axis=-1) | (sense == 0)[..., None]
    ended[..., -1] = True
    return np.where(ended, complex(np.nan, np.nan), lines).reshape(len(dipole), -1)


def ball_plot(ball: Ball, path: Trajectory) -> Plot:
    at = _shown(path, 25)
    velocity, dipole = path.velocity[0, at], ball.dipole(path)[at]
    track = np.cumsum(np.append(0, velocity[1:] + velocity[:-1]))
    centre = 0.8 * _over_peak(track - track.mean())[:, None]
    rim = np.exp(2j * np.pi * np.arange(60) / 60)
    charge = _over_peak(ball.surface_charge(dipole[:, None], rim))
    facing = np.exp(1j * np.angle(dipole))[:, None]
    lines = centre + _field_lines(ball, dipole, (facing * np.exp(2j * np.pi * (np.arange(16) + 0.5) / 16)))
    arrow, surface = 0.8 * _over_peak(path.velocity[1, at])[:, None], centre + rim
    layers: list[Layer] = [
        Line(lines.real, lines.imag, "lines of E", color="grey", width=1),
        Shape(surface.real, surface.imag, color="grey", alpha=0.3),
        Points(
            surface.real, surface.imag, values=charge, scale=Scale("Charge over its peak", "", (-1, 1), "diverging")
        ),
        Line(centre[:, 0].real, centre[:, 0].imag, "path, not to scale", color="ink", dash="dotted", width=1),
        Arrows(centre.real, centre.imag, arrow.real, arrow.imag, "acceleration", color="green", width=2.5),
    ]
    if not charge.any():
        layers.append(Text(0, 3, "no charge, no field"))
    scale, unit = _clock(path)
    frames = Frames(scale * path.time[at], "t", unit, int(np.argmax(abs(dipole))))
    axes = (Axis(name, "radii", (-_REACH, _REACH)) for name in "xy")
    return Plot("Established: the ball and its field", next(axes), next(axes), layers, equal=True, frames=frames)


def field_plot(ball: Ball, path: Trajectory, distance: float) -> Plot:
    element = abs(ball.electrons_element(path)).max()
    earth = np.sqrt(magnetic_field(element, 1) / _EARTH_T)
    reach = 2 ** np.ceil(np.log2(1.15 * max(earth, distance)))
    x = np.linspace(-reach, reach, 120)
    radius = np.hypot(x, x[:, None])
    level = np.log10(magnetic_field(element * x[:, None] / radius, radius))
    top = np.ceil(np.log10(magnetic_field(element, reach))) + 2
    angle = np.linspace(0, 2 * np.pi, 241)
    contour = earth * np.sqrt(abs(np.sin(angle))) * np.exp(1j * angle)
    layers: list[Layer] = [
        Image(x, x, np.where(radius > ball.radius, level, np.nan), Scale("lg of |B| in tesla", "", (top - 4, top))),
        Points(0, distance, "observer", color="ink", marker="diamond", size=9),
    ]
    if earth > ball.radius:
        layers.append(Line(contour.real, contour.imag, "the Earth's 50 µT", color="red"))
    axes = Axis("Along the motion", "m", (-reach, reach)), Axis("Across it", "m", (-reach, reach))
    return Plot("The paper: magnetic field at top speed", *axes, layers, equal=True)


def time_plots(ball: Ball, path: Trajectory, coil_current: Real) -> list[Plot]:
    at, (scale, unit) = _shown(path, 201), _clock(path)
    time = scale * path.time[at]
    direction = -1j if path.motion == "free_fall" else 1
    velocity, felt, dipole = (
        (_over_peak(vector)[at] / direction).real for vector in (path.velocity[0], path.felt(), ball.dipole(path))
    )
    layers = [
        Line(time, velocity, "velocity", color="ink", width=1.3),
        Line(time, felt, "felt acceleration", color="green", width=5, alpha=0.4),
        Line(time, dipole, "dipole", color="blue"),
    ]
    x = Axis("Time", unit, (time[0], time[-1]))
    return [
        Plot("The charge follows what the ball feels", x, Axis("Over its peak", "", (-1.1, 1.1)), layers),
        Plot("A closed coil, driven along its wire", x, Axis("Current", "nA"), [Line(time, 1e9 * coil_current[at])]),
    ]


def power_plot(ball: Ball, path: Trajectory, against: str, count: int) -> Plot:
    if against == "density":
        x, here = Axis("lg of the electrons per m³", "", (10, 29.5)), np.log10(ball.density)
        values = np.linspace(10, 29.5, count)
        cases = ((replace(ball, density=10**value), path) for value in values)
    else:
        x, here = Axis("lg of the frequency in Hz", "", (-1, 4)), np.log10(path.frequency)
        values = np.linspace(-1, 4, count // 2)
        cases = ((ball, replace(path, frequency=10**value)) for value in values)
    powers = np.array([(b.electrons_power(p).max(), b.power(p).max()) for b, p in cases]).T
    paper, established = np.log10(np.where(powers > 0, powers, np.nan))
    layers: list[Layer] = [
        Line(values, paper, "the paper", color="orange"),
        Line(values, established, "established", color="blue"),
        VLine(here, color="grey"),
    ]
    if not powers[1].any():
        layers.append(Text(values.mean(), -70, "established: zero" if powers.any() else "both are zero"))
    return Plot("The radiated power", x, Axis("lg of the peak power in W", "", (-95, 30)), layers)


def lorentz_plot(ball: Ball, speed: float, distance: float) -> Plot:
    speeds = np.linspace(0, 10 ** np.ceil(np.log10(speed)), 15)
    paper, bare, whole = (
        np.array([invariant_change(charge, u, distance, electric=electric) for u in speeds])
        for charge, electric in ((ball.electron_charge, False), (-ball.electron_charge, True), (ball.net_charge, True))
    )
    layers: list[Layer] = [
        Line(speeds, paper, "the paper", color="orange"),
        Line(speeds, whole, "the ball", color="blue"),
        Points(speeds, bare, "bare electrons", color="green", marker="ring"),
    ]
    axes = Axis("Steady speed", "m/s", (0, speeds[-1])), Axis("Change of B² − E²/c²", "T²")
    return Plot("Relativity allows no change", *axes, layers)
