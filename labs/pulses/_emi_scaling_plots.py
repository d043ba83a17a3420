"""The pictures of emi_scaling."""

import numpy as np

from radiolab import cached
from radiolab.labs.pulses._emi_scaling_model import LINE_RADIUS_M, SWINGS_V, Body, time_grid, voltage_factor
from radiolab.physics import Real
from radiolab.physics.constants import MU0
from radiolab.physics.media.eddy_currents import Shell, mutual_inductance
from radiolab.plots import Axis, Bars, Frames, HLine, HSpan, Layer, Line, Plot, Points, Scale, Text, contours, strands

_REACH = 1.5  # radii
_APART = 1.6
_LEVELS = np.arange(0.1, 1.6, 0.16) ** 2


@cached
def _quadrant(window: float, rings: int, points: int) -> tuple[Real, Real, Real]:
    """A grid about a shell of unit radius, and the flux there per ampere in each ring, which is given a thickness."""
    r, z, width = Shell(1, 1, window, rings).rings
    across, up = np.linspace(1e-3, _REACH, points), np.linspace(0, 1.25, points)
    return across, up, mutual_inductance(across[:, None], r, np.hypot(up[:, None, None] - z, width / (2 * np.pi)))


def _flux_lines(body: Body, times: Real, points: int) -> tuple[Real, Real]:
    """x and z[frame, point] of one quadrant, in radii. Lines are evenly spaced in the applied peak field."""
    shell, radius = body.shell, body.shell.radius
    across, up, linked = _quadrant(shell.window, shell.count, points)
    direct = body.applied(across * radius, up[:, None] * radius).ravel()
    pickup = shell.pickup(body.applied, direct, linked.reshape(points**2, -1) * radius)
    flux = pickup.response([body.pulse()], times * body.pace)[0].T / (MU0 * np.pi * radius**2)
    lines = [contours(across, up, frame.reshape(points, points), _LEVELS) for frame in flux]
    x, z = np.full((2, len(lines), max(len(line[0]) for line in lines) + 1), np.nan)
    for i, (along, height) in enumerate(lines):
        x[i, : len(along)], z[i, : len(along)] = along, height
    return x, z


def field_plot(car: Body, model: Body, draft: bool) -> Plot:
    pulse, (count, points) = car.pulse(), (7, 16) if draft else (43, 40)
    # Even steps in the logarithm of time, with a frame at the rise time itself.
    share = np.linspace(-0.5, 1, count)
    last = 2 * max(car.s.tail_ratio, car.line.decay_times[-1] * pulse.fast)
    times = np.where(share < 0, 150, last) ** share / pulse.fast
    r, z, _ = (values / car.shell.radius for values in car.shell.rings)
    marked = np.searchsorted(-z, np.linspace(-z[0], z[0], 17)[1:] - z[0] / 16)  # the rings crowd toward the rims
    layers: list[Layer] = []
    for centre, body in ((-_APART, car), (_APART, model)):
        x, height = _flux_lines(body, times, points)
        per_width = body.shell.pickup(body.applied, np.zeros(len(marked)), np.diag(1 / body.shell.rings[2])[marked])
        current = -per_width.response([body.pulse()], times * body.pace)[0].T
        wire = LINE_RADIUS_M / car.shell.radius
        layers += [
            Line(centre + np.hstack([x, x, -x, -x]), np.hstack([height, -height] * 2), color="blue", width=1),
            Line(centre + strands([r, -r]), strands([z, z]), color="grey", width=3),
            Points(
                centre + np.append(r[marked], -r[marked]),
                np.tile(z[marked], 2),
                values=np.tile(current, 2),
                scale=Scale("Wall current / peak field", "", (-1.5, 1.5), "diverging"),
                size=9,
            ),
            Points([centre - wire, centre + wire], 0, "the line" * (body is car), color="green", marker="square"),
        ]
    names = [f"car, {2 * car.shell.radius:.3g} m across", f"model, {2 * model.shell.radius:.3g} m across"]
    layers.append(Text([-_APART, _APART], 1.38, names, color="ink"))
    x_axis, z_axis = (
        Axis("Across", "radii", (-3.15, 3.15), hidden=True),
        Axis("Along the field", "radii", (-1.25, 1.52), hidden=True),
    )
    frames = Frames(times * 1e3, "car's t", "ms", count // 3)
    return Plot(
        "The field soaks in (synthetic bodies, at matching times)",
        x_axis,
        z_axis,
        layers,
        equal=True,
        wide=True,
        frames=frames,
    )


def trace_plots(car: Body, model: Body, time: Real, true: Real, small: Real) -> list[Plot]:
    s, ms = car.s, time[1:] * 1e3
    start, end = s.rise_ms / 100, 5 * max(s.rise_ms * s.tail_ratio, car.line.decay_times[-1] * 1e3)
    compared = [
        Line(ms, true[1:], "the car", color="blue", width=3),
        Line(ms, voltage_factor(s) * small[1:], "predicted from the model", color="orange", dash="dashed"),
    ]
    model_time = Axis("Model's time", "ms", (start * model.pace, end * model.pace), log=True)
    return [
        Plot(
            "The model's line (synthetic)",
            model_time,
            Axis("EMF", "mV"),
            [Line(ms * model.pace, small[1:] * 1e3, color="orange")],
        ),
        Plot("The car's line (synthetic)", Axis("Time", "ms", (start, end), log=True), Axis("EMF", "V"), compared),
    ]


def error_plot(car: Body, model: Body, error: float, draft: bool) -> Plot:
    rises = np.geomspace(0.05, 100, 12 if draft else 40)
    time = time_grid(car, model, rises, 200 if draft else 800)
    true, small = (abs(body.emf(time * body.pace, rises)).max(-1) for body in (car, model))
    errors = 100 * (voltage_factor(car.s) * small / true - 1)
    layers = [
        HSpan(-30, 30, "the paper's ±30 %", color="green"),
        Line(rises, errors, color="blue"),
        Points(car.s.rise_ms, error, color="red", marker="ring", size=10),
    ]
    y = Axis("Error", "%", (-100, max(100, 1.08 * errors.max())))
    return Plot("Error of the predicted peak", Axis("Rise time", "ms", (0.05, 100), log=True), y, layers)


def margin_plot(load_v: float, wide: bool = False) -> Plot:
    places = np.arange(len(SWINGS_V), dtype=float)
    floor = min(1e-3, load_v / 3)
    names = {place: name.split(",")[0] for place, name in zip(places.tolist(), SWINGS_V, strict=True)}
    layers = [
        Bars(places, list(SWINGS_V.values()), "least logic swing", base=floor, color="sky"),
        HLine(load_v, "peak on a load", color="red", dash="solid", width=2.5),
    ]
    x, y = (
        Axis("Logic family", "", (-0.6, 5.6), ticks=names),
        Axis("Voltage", "V", (floor, max(10, 2 * load_v)), log=True),
    )
    return Plot("Could it flip a bit?", x, y, layers, wide=wide)
