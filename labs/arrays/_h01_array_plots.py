"""The pictures of h01_array. Lengths are in millimetres."""

import numpy as np

from radiolab.physics import Real
from radiolab.physics.antennas.arrays import array_factor
from radiolab.physics.antennas.horn_arrays import HornArray
from radiolab.physics.guides.flares import FlareNetwork, mode_profiles
from radiolab.physics.guides.te01_pipe import pipe_field
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.plots import Arrows, Axis, Image, Layer, Line, Plot, Scale, Shape, Text, VLine, circle, rectangle, strands

_GAIN_DBI = (-20, 30)


def horn_plot(horn: FlareNetwork, array: HornArray) -> Plot:
    edges, heights = horn.flare.edges, horn.flare.heights
    middle = array.lattice.columns // 2, array.lattice.rows // 2
    voltages = np.vstack([horn.voltages(array.incident[middle], array.currents[middle]), array.voltages[middle]])
    z, y = np.linspace(edges[0], edges[-1], 130), heights[-1] / 2 * np.linspace(-1, 1, 56)
    height = np.interp(z, (edges[:-1] + edges[1:]) / 2, heights)
    amplitudes = np.array([np.interp(z, edges, mode) for mode in voltages.T])
    field = np.einsum("yzn,nz->yz", mode_profiles(len(amplitudes), height, y[:, None]), amplitudes)
    field *= np.sqrt(heights[0]) / abs(voltages[:, 0]).max()
    wall_z, wall_y = np.append(z, [z[-1], z[0]]), np.append(height / 2, [20, 20])
    layers: list[Layer] = [
        Image(
            z,
            y,
            np.where(abs(y[:, None]) <= height / 2 + 0.2, field, np.nan),
            Scale("E_y", "", (-1.2, 1.2), "diverging"),
        ),
        Shape(strands([wall_z, wall_z]), strands([wall_y, -wall_y]), color="grey", alpha=1, outline=False),
    ]
    axes = Axis("z", "mm", (edges[0], 10 * np.ceil(edges[-1] / 10 + 0.2))), Axis("y", "mm", (-8, 8))
    return Plot("The wave in a central horn", *axes, layers)


def face_plot(array: HornArray) -> Plot:
    lattice = array.lattice
    half_x, half_y = lattice.columns * lattice.dx / 2, lattice.rows * lattice.dy / 2
    x, y = half_x * np.linspace(-1, 1, 48 + 20 * lattice.columns), half_y * np.linspace(-1, 1, 48 + 20 * lattice.rows)
    field, reach = abs(array.field(x, y)), 8 * np.ceil(max(half_x, half_y) / 8 + 0.01)
    at_x, at_y = (at.ravel() for at in np.meshgrid(*lattice.axes, indexing="ij"))
    returned = [f"{level:.0f}".replace("-", "−") for level in amplitude_db(array.returned / array.incident).ravel()]
    layers: list[Layer] = [
        Shape(*rectangle(-reach, reach, -reach, reach), color="grey", alpha=0.3, outline=False),
        Image(x, y, field / np.nanmedian(field) / 1.414, Scale("|E|", "", (0, 1.3))),
        Text(at_x, at_y, returned, color="ink"),
    ]
    axes = Axis("x (H plane)", "mm", (-reach, reach)), Axis("y (E plane)", "mm", (-reach, reach))
    return Plot("The face, with reflections in dB", *axes, layers, equal=True)


def pattern_plots(array: HornArray, single: HornArray) -> list[Plot]:
    angle = np.linspace(-90, 90, 541)
    sine = np.sin(np.radians(angle))
    x, y = (axis * array.k / (2 * np.pi) for axis in array.lattice.axes)
    found = []
    for title, toward, factor in (
        ("E plane", (np.zeros(1), sine), array_factor(y, array.incident.sum(axis=0), sine)),
        ("H plane", (sine, np.zeros(1)), array_factor(x, array.incident.sum(axis=1), sine)),
    ):
        whole, alone = (power_db(antenna.gain(*toward).ravel(), _GAIN_DBI[0] - 5) for antenna in (array, single))
        layers = [Line(angle, whole, "all", color="blue")]
        if array.incident.size > 1:
            level = amplitude_db(factor, -60) + alone[len(angle) // 2]
            layers[:0] = [
                Line(angle, level, "array factor", color="grey", width=1),
                Line(angle, alone, "one horn", color="orange", dash="dashed", width=1.3),
            ]
        found.append(Plot(title, Axis("Angle from broadside", "°", (-90, 90)), Axis("Gain", "dBi", _GAIN_DBI), layers))
    return found


def pipe_plot(radius: float, sectors: int) -> Plot:
    axis = np.linspace(-radius, radius, 101)
    rho = np.hypot(axis, axis[:, None])
    field = np.where(rho <= radius, pipe_field(radius, rho), np.nan)
    septa = np.outer(np.exp(2j * np.pi * np.arange(sectors if sectors > 1 else 0) / sectors), [0, radius])
    spot = 0.48 * radius * np.exp(2j * np.pi * (np.arange(8) + 0.25) / 8)
    tail, shaft = spot * (1 - 0.25j), 0.5j * spot
    layers: list[Layer] = [
        Image(axis, axis, field / np.nanmax(field), Scale("|E|", "", (0, 1.3))),
        Line(strands(septa.real), strands(septa.imag), color="white", width=0.8),
        Arrows(tail.real, tail.imag, shaft.real, shaft.imag, color="red"),
        Line(*circle(0, 0, radius), color="grey", width=3),
    ]
    return Plot(
        "TE01 in the pipe, with the septa",
        Axis("x", "mm", (-12.5, 12.5)),
        Axis("y", "mm", (-12.5, 12.5)),
        layers,
        equal=True,
    )


def guides_plot(title: str, y: Axis, frequencies: tuple[Real, Real], curves: tuple[Real, Real], now_ghz: float) -> Plot:
    layers: list[Layer] = [
        Line(frequencies[0], curves[0], "pipe, TE01", color="blue", width=3),
        Line(frequencies[1], curves[1], "feed, TE10", color="orange", dash="dashed"),
        VLine(now_ghz, color="grey"),
    ]
    return Plot(title, Axis("Frequency", "GHz", (15, 45)), y, layers)
