"""The pictures of multifrequency_hologram."""

from itertools import product

import numpy as np

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.signals.imaging import Turntable, Volume
from radiolab.plots import Arrows, Axis, Image, Layer, Line, Plot, Points, Scale, Text, strands

_FLOOR_DB = -50
_NAMES = ("Width x", "Height y", "Depth z")


def _oblique(x: Real | float, y: Real | float, z: Real | float) -> tuple[Real, Real]:
    return np.asarray(x - 0.5 * z), np.asarray(y - 0.35 * z)


def _joined(curves: list[tuple[Real, Real]]) -> tuple[Real, Real]:
    return strands(x for x, _ in curves), strands(y for _, y in curves)


def _length(metres: float) -> str:
    return (
        f"{metres / 1000:.3g} km" if metres >= 1000 else f"{metres:.3g} m" if metres >= 1 else f"{metres * 100:.3g} cm"
    )


def scene(table: Turntable, samples: int, points: Real, amplitudes: Real) -> Plot:
    """Each axis is scaled on its own, so that both the field and the target fit."""
    half_field = np.array(table.cells) * samples / 2
    unit = np.maximum(half_field, abs(points).max(axis=0))
    box, (x, y, z) = half_field / unit, (points / unit).T
    corners = [np.array(signs) for signs in product((-1, 1), repeat=3)]
    edges = [
        _oblique(*(np.array([a, b]) * box).T)
        for a, b in product(corners, corners)
        if (b - a).sum() == 2 == abs(b - a).sum()
    ]
    arms = [_oblique(np.array([0, a]), np.array([b, b]), np.array([0, c])) for a, b, c in zip(x, y, z, strict=True)]
    turn = np.linspace(3.6, -0.6, 40)
    arc_x, arc_y = _oblique(0.4 * np.sin(-turn), 1.6, 0.4 * np.cos(turn))
    line_x, line_y = _oblique(0.0, np.linspace(0, 0.9, 9), 4.2)
    width, height, depth = map(_length, 2 * half_field)
    layers: list[Layer] = [
        Line(*_joined(edges), f"field: x {width}, y {height}, z {depth}", color="grey", width=1),
        Line([0, 0], [-1.4, 1.8], color="ink", dash="dashed", width=1),
        Line(arc_x, arc_y, color="green"),
        Arrows(arc_x[-10], arc_y[-10], arc_x[-1] - arc_x[-10], arc_y[-1] - arc_y[-10], color="green"),
        Line([0, float(line_x)], [0, line_y[0]], color="red", dash="dotted", width=1.5),
        Points(line_x, line_y, color="red", marker="square", size=5),
        Line(*_joined(arms), color="blue", width=1),
        Points(*_oblique(x[1:], y[1:], z[1:]), color="blue", size=12 * amplitudes.min()),
        Points(*_oblique(x[0], y[0], z[0]), color="orange", size=12),
        Arrows(1.5, -1.6, [0.45, 0, -0.3], [0, 0.45, -0.21], color="ink"),
        Text([2.12, 1.5, 1.05], [-1.6, -0.93, -1.88], ["x", "y", "z"]),
        Text([-1.9, 0.85], [-1.8, 1.65], [f"detectors, {_length(table.distance)}", "turn"]),
    ]
    return Plot(
        "The scene (synthetic, not to scale)",
        Axis("", "", (-2.9, 2.3), hidden=True),
        Axis("", "", (-2.1, 2), hidden=True),
        layers,
        equal=True,
    )


def record(hologram: Complex, pixels: int) -> Plot:
    """The three faces of the data cube that meet at its first sample."""
    values = hologram.real / abs(hologram).max()
    scale = Scale("Re Γ", "", (-1, 1), "diverging")
    if values.shape[1] == 1:
        values = values[:512, 0, :512].T
        image = Image(np.arange(values.shape[1]), np.arange(len(values)), values, scale)
        return Plot("The record", Axis("Angle sample"), Axis("Frequency sample"), [image])
    grid = np.linspace(-1, 1, pixels)
    across, up = np.meshgrid(grid / np.sqrt(3), grid)
    # In an isometric view a pixel fixes two differences of the indices; on a visible face the least index is 0.
    place = np.array([up - across, 0 * up, up + across])
    place -= place.min(axis=0)
    index = tuple(np.minimum((p * n).astype(int), n - 1) for p, n in zip(place, values.shape, strict=True))
    edge = np.sqrt(3) / 2
    layers: list[Layer] = [
        Image(grid, grid, np.where(place.max(axis=0) < 1, values[index], np.nan), scale),
        Arrows(0, 0, [-edge, 0, edge], [0.5, -1, 0.5], color="ink"),
        Text([-0.85, 0, 0.8], [0.88, -1.1, 0.88], ["angle", "detector", "frequency"]),
    ]
    return Plot(
        "The record: a cube of samples",
        Axis("", "", (-1.2, 1.2), hidden=True),
        Axis("", "", (-1.2, 1.1), hidden=True),
        layers,
        equal=True,
    )


def section(volume: Volume, across: int, up: int, points: Real | None, project: bool) -> Plot:
    """A plane through the brightest voxel or, with `project`, the greatest power along each line of sight."""
    hidden = 3 - across - up
    power = volume.power.transpose(hidden, up, across)
    plane = power.max(axis=0) if project else power[volume.brightest[hidden]]
    x, y = (100 * volume.axes[i] for i in (across, up))
    level = power_db(plane / plane.max(), _FLOOR_DB)
    coarse = [int(np.ceil(len(axis) / 512)) for axis in (y, x)]
    for axis, step in enumerate(coarse):
        level = np.maximum.reduceat(level, np.arange(0, level.shape[axis], step), axis)
    layers: list[Layer] = [Image(x[:: coarse[1]], y[:: coarse[0]], level, Scale("Power", "dB", (_FLOOR_DB, 0)))]
    if points is not None:
        layers.append(
            Points(100 * points[:, across], 100 * points[:, up], "true place", color="red", marker="ring", size=13)
        )
    axes = (
        Axis(_NAMES[i], "cm", (1.5 * a[0] - 0.5 * a[1], 1.5 * a[-1] - 0.5 * a[-2])) for i, a in ((across, x), (up, y))
    )
    view = ("from the side", "from above", "from the front")[hidden]
    return Plot(f"The image {view}", next(axes), next(axes), layers)


def cuts(volume: Volume, wide: bool) -> Plot:
    at, layers = volume.brightest, []
    peak = abs(volume.field[at]) ** 2
    for axis, places in enumerate(volume.axes):
        if len(places) > 1:
            fine, power = volume.cut(axis)
            cells = ((fine - places[at[axis]]) / (places[1] - places[0]) + len(places) / 2) % len(places) - len(
                places
            ) / 2
            near = np.argsort(cells)[abs(np.sort(cells)) <= 8]
            layers.append(
                Line(cells[near], power_db(power[near] / peak, _FLOOR_DB - 5), f"along {'xyz'[axis]}", width=1.5)
            )
    return Plot(
        "Cuts through the peak",
        Axis("From the brightest voxel", "cells", (-8, 8)),
        Axis("Power", "dB", (_FLOOR_DB, 6)),
        layers,
        wide=wide,
    )
