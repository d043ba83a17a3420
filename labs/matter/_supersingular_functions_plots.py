"""The pictures of supersingular_functions."""

import numpy as np

from radiolab import cached
from radiolab.physics import Real
from radiolab.physics.dynamics.adhesion_line import StickyLine, Wave
from radiolab.physics.dynamics.adhesion_plane import StickyPlane
from radiolab.physics.dynamics.three_voids import CentralNode, Dust
from radiolab.plots import (
    Arrows,
    Axis,
    Frames,
    HLine,
    Image,
    Layer,
    Line,
    Picture,
    Plot,
    Points,
    Scale,
    Shape,
    Text,
    VSpan,
    circle,
    strands,
)

_PERIOD = (-np.pi, np.pi)
_PI_TICKS = {-np.pi: "−π", -np.pi / 2: "−π/2", 0.0: "0", np.pi / 2: "π/2", np.pi: "π"}
_PLACE = Axis("Place x", "", _PERIOD, ticks=_PI_TICKS)
_TIMES = 5 * np.linspace(0, 1, 51) ** 1.5
_FREE_RGB, _STUCK_RGB = (0.93, 0.94, 0.95), (0.34, 0.71, 0.91)
DENSITY = Scale("log₁₀ free density", "", (-3, 1))


@cached
def _world_lines(skew: float) -> Real:
    starts = np.linspace(-1.5 * np.pi, 1.5 * np.pi, 54)
    return np.array([StickyLine(Wave(skew), time, 400).place_of(starts) for time in _TIMES]).T


def wave_plots(line: StickyLine, viscosity: float, centre: float, radius: float) -> list[Plot]:
    wave, time = line.wave, line.time
    paths = _world_lines(wave.skew)
    history = [
        Line(strands(paths), strands([_TIMES] * len(paths)), color="blue", width=1),
        HLine(time, "now", color="red"),
    ]

    shown = np.flatnonzero(abs(line.starts) <= 1.25 * np.pi)[::10]
    y, potential, hull = line.starts[shown], wave.potential(line.starts[shown], time), line.hull[shown]
    start = Axis("Start y", "", (y[0], y[-1]), ticks=_PI_TICKS)
    string = [
        Line(y, potential, "φ", color="grey", width=4, alpha=0.6),
        Line(y, hull, "its hull", color="blue", width=1.5),
    ]
    mapping = [
        Line(y, wave.free_place(y, time), "if none stuck", color="grey", width=4, alpha=0.6),
        Line(y, line.place_of(y), "sticky", color="blue", width=1.5),
    ]

    near = np.geomspace(viscosity / 4, 0.3, 20)
    x = np.unique(
        np.concatenate([np.linspace(*_PERIOD, 200), *(clump.place + np.r_[-near, 0, near] for clump in line.clumps)])
    )
    free = np.flatnonzero(line.hull - wave.potential(line.starts, time) < 1e-12)[::4]
    origin = line.starts[free]
    smooth = (1 + wave.contrast * np.cos(origin)) / np.maximum(1 - time * wave.squeeze(origin), 0.02)
    places = wave.free_place(origin, time)
    density: list[Layer] = [
        VSpan(centre - radius, centre + radius, "probe", color="green"),
        Line(places[abs(places) < 3.5], smooth[abs(places) < 3.5], "hull", color="blue"),
        Line(x, np.minimum(wave.viscous(x, time, viscosity)[1], 50), "viscous", color="orange", width=1.5),
    ]
    if line.clumps:
        density.append(
            Arrows(
                [c.place for c in line.clumps],
                0,
                0,
                [c.mass for c in line.clumps],
                "clump's mass",
                color="red",
                width=2.5,
            )
        )
    return [
        Plot("The particles' paths", _PLACE, Axis("Time t", "", (0, 5)), history),
        Plot("The density", _PLACE, Axis("Density; mass of a clump", "", (0, 6.5)), density),
        Plot("A string drawn over φ", start, Axis("φ = tS − y²/2", "", (-8, 2)), string),
        Plot("Who is where", start, Axis("Place x", "", (-4.5, 4.5)), mapping),
    ]


def _square(first: str, second: str, reach: float) -> tuple[Axis, Axis]:
    return Axis(first, "", (-reach, reach)), Axis(second, "", (-reach, reach))


def _polygons(corners: Real) -> tuple[Real, Real]:
    x, y = np.pad(corners, [(0, 0), (0, 1), (0, 0)], constant_values=np.nan).reshape(-1, 2).T
    return x, y


def fates(plane: StickyPlane, peaks: Real | None) -> Plot:
    stuck = plane.stuck[:: plane.stride, :: plane.stride].T
    layers: list[Layer] = [Picture(plane.places, plane.places, np.where(stuck[..., None], _STUCK_RGB, _FREE_RGB))]
    # A picture has no legend of its own; this speck outside the view lends it one.
    layers.append(Shape(np.full(3, 3 * plane.axis[-1]), 0, "on a wall", color="sky", alpha=1))
    if len(plane.nodes.masses):
        layers.append(Shape(*_polygons(plane.nodes.origins), "in a node", color="red", alpha=0.9))
        layers.append(Line(*_polygons(plane.nodes.origins[:, [0, 1, 2, 3, 0]]), color="white", width=0.8))
    if peaks is not None:
        layers.append(Points(peaks[:, 0], peaks[:, 1], "peak", color="ink", marker="cross", size=9))
    return Plot("The start, coloured by fate", *_square("y₁", "y₂", plane.axis[-1]), layers, equal=True)


def _walls(plane: StickyPlane) -> tuple[Real, Real]:
    lines, cell = plane.lines, plane.places[1] - plane.places[0]
    along = 0.7 * cell * lines.tangents
    across = (
        lines.tangents[:, ::-1]
        * [-1, 1]
        * np.minimum(0.003 * plane.axis[-1] + 0.05 * lines.densities, 0.02 * plane.axis[-1])[:, None]
    )
    return _polygons(
        lines.places[:, None] + np.stack([along + across, along - across, -along - across, across - along], axis=1)
    )


def present(plane: StickyPlane) -> Plot:
    nodes, turn = plane.nodes, np.linspace(0, 2 * np.pi, 24)
    layers: list[Layer] = [Image(plane.places, plane.places, np.log10(plane.free_density).T, DENSITY)]
    if len(plane.lines.densities):
        layers.append(Shape(*_walls(plane), color="white", alpha=1))
    if len(nodes.masses):
        discs = nodes.places[:, None] + 0.2 * np.sqrt(nodes.masses)[:, None, None] * np.column_stack(
            [np.cos(turn), np.sin(turn)]
        )
        layers.append(Shape(*_polygons(discs), "node; walls are white", color="red", alpha=1))
    return Plot("Now, by the hull rule", *_square("x₁", "x₂", plane.axis[-1]), layers, equal=True)


def film_frame(plane: StickyPlane) -> Real:
    """The free density at every second place, with the walls at the top of its scale."""
    frame, places = np.log10(plane.free_density).T[::2, ::2], plane.places[::2]
    columns, rows = np.rint((plane.lines.places - places[0]) / (places[1] - places[0])).astype(int).T
    frame[rows, columns] = 1
    return frame


def dust_plot(dust: Dust, plane: StickyPlane, centre: tuple[float, float], radius: float) -> Plot:
    lines = plane.lines
    layers: list[Layer] = [
        Points(
            lines.places[:, 0],
            lines.places[:, 1],
            "hull's walls" * bool(len(lines.places)),
            color="sky",
            size=3,
            alpha=0.5,
        ),
        Points(dust.film[..., 0], dust.film[..., 1], "dust", color="orange", size=2.5, alpha=0.6),
        Line(*circle(*centre, radius), "probe", color="green"),
    ]
    return Plot(
        "The viscous flow, close up",
        *_square("x₁", "x₂", 1.6),
        layers,
        equal=True,
        frames=Frames(dust.times, start=len(dust.times) - 1),
    )


def velocities(node: CentralNode | None) -> Plot:
    axes = _square("Velocity × time, along x₁", "along x₂", 1.3)
    if node is None:
        return Plot("Who keeps up with the node?", *axes, [Text(0, 0, "the node is tracked from t = 1")], equal=True)
    corners, own = node.time * node.inflows, node.time * node.velocity
    walls = (corners + np.roll(corners, 1, axis=0)) / 2
    layers = [
        Line(*circle(own[0], own[1], float(np.hypot(*(corners[0] - own)))), color="grey", dash="dotted", width=1),
        Shape(*corners.T, color="grey", alpha=0.15),
        Points(corners[:, 0], corners[:, 1], "streams", color="blue"),
        Arrows(*own, *(0.9 * (walls - own)).T, color="orange"),
        Points(walls[:, 0], walls[:, 1], "walls", color="orange", marker="square"),
        Points(own[0], own[1], "node", color="red", size=10),
        Text(0, 1.15, "the lower wall drains it" if node.drain > 0 else "all three walls feed it"),
    ]
    return Plot("Who keeps up with the node?", *axes, layers, equal=True)
