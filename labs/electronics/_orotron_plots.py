"""The pictures of the beam that both orotron labs show."""

from collections.abc import Sequence

import numpy as np

from radiolab.physics import Real
from radiolab.physics.dynamics.orotron import Orotron, Paths
from radiolab.plots import Axis, Band, Frames, Layer, Line, Plot, Points, Scale, Shape, strands

PLACE = Axis("Along the grating", "y/L", (0, 1))
AMPLITUDE = "Field amplitude F"


def _grating(depth: float) -> Shape:
    teeth = np.linspace(0, 1, 121)
    x, y = np.repeat(teeth, 2)[1:-1], np.tile([0, 0, -0.6, -0.6], 60)
    return Shape(np.r_[x, 1, 0], depth * np.r_[y, -1, -1], color="grey", alpha=0.7, outline=False)


def _snapshots(tube: Orotron, paths: Paths, instants: Real) -> Real:
    """Place, height and energy as [quantity, instant, electron]. The flow is periodic, so one path shows many."""
    clock = paths.phase + tube.wavenumber * tube.transit_angle * paths.place[:, None]
    times = instants[:, None] + 2 * np.pi * np.arange(int(1.15 * tube.transit_angle / (2 * np.pi)) + 2)
    found = []
    for k, count in enumerate(paths.alive.sum(0)):
        columns = paths.place, paths.height[:, k], paths.energy[:, k]
        found.append([np.interp(times, clock[:count, k], column[:count], np.nan, np.nan) for column in columns])
    x, height, energy = np.concatenate(found, axis=-1)
    return np.array([x, height, np.nan_to_num(energy, nan=1)])


def beam_plot(tube: Orotron, paths: Paths, amplitude: float, frames: int, extra: Sequence[Layer] = ()) -> Plot:
    """The electrons as a fast camera would see them, through one period of the field."""
    top = np.ceil(2 * (tube.gap + tube.thickness) + 1.5) / 2
    instants, place = np.arange(frames) * 2 * np.pi / frames, np.linspace(0, 1, 401)
    x, height, energy = _snapshots(tube, paths, instants)
    layers: list[Layer] = [_grating(0.1 * top), *extra]
    if amplitude > 0:
        field = tube.shape(place) * np.cos(instants[:, None] - tube.wavenumber * tube.transit_angle * place)
        reach = np.log(np.maximum(field / 0.2, 1)) / tube.decay_rate
        layers.append(Band(place, 0, reach, "braking field", color="orange", alpha=0.2))
    traced = np.where(paths.alive, paths.height, np.nan).T[2 :: max(1, paths.height.shape[1] // 7)]
    struck = ~paths.alive[-1] & (paths.height[-1] < 1e-9)
    layers += [
        Line(strands([paths.place] * len(traced)), strands(traced), "a few paths", color="grey", width=0.8),
        Points(x, height, values=energy, scale=Scale("Energy over that at entry", "", (0.5, 1.3)), size=3.5),
        Points(paths.place[paths.alive.sum(0)[struck]], 0, "impacts", color="red", marker="cross", size=7),
    ]
    up = Axis("Height", "v₀/ω", (-0.1 * top, top))
    return Plot("The beam", PLACE, up, layers, wide=True, frames=Frames(np.degrees(instants), "ωt", "°"))


def bunching_plot(paths: Paths) -> Plot:
    rows = np.linspace(0, len(paths.place) - 1, 33).round().astype(int)
    phase = np.where(paths.alive, (np.degrees(paths.phase) + 180) % 360 - 180, np.nan)[rows]
    return Plot(
        "Riding with the wave",
        Axis("Phase in the wave ψ", "°", (-180, 180)),
        Axis("Energy over that at entry", "", (0.3, 1.5)),
        [
            Band([-90, 90], 0, 2, "braking field", color="orange", alpha=0.2),
            Points(phase, paths.energy[rows], "electrons", color="blue", size=4),
        ],
        frames=Frames(paths.place[rows], "y/L", start=20),
    )
