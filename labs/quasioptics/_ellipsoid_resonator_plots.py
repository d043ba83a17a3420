"""The pictures of ellipsoid_resonator."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates

from radiolab.labs.quasioptics._shared import bare_axis, project
from radiolab.physics import Real
from radiolab.physics.rays.ellipsoid import Ellipsoid, RayMode
from radiolab.plots import (
    Arrows,
    Axis,
    Color,
    Frames,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    Text,
    circle,
    rectangle,
    strands,
)

BOUNCES = 200
TURNS = np.arange(25.0, 205, 15)
CUTS = (0, 1), (0, 2), (1, 2)
CENTRES = np.array([-2.1, 0, 2.1])
CAUSTICS: dict[str, Color] = {"α": "green", "β": "purple"}

Amplitude = Callable[[Real, Real], Real]
"""|field| [radius, direction] at the points radius * direction * semi-axes."""


@dataclass(frozen=True)
class Rung:
    """One type's level by rays and exactly, and the other exact levels of its class."""

    ray: float | None
    exact: float | None
    others: Sequence[float] | Real = ()


def surface_curves(ellipsoid: Ellipsoid, value: float, rings: int) -> list[Real]:
    """Rings and meridians [point, xyz] of the part of a confocal surface that lies inside the wall."""
    squares, phi, t = ellipsoid.axes**2, np.linspace(0, 2 * np.pi, 37), np.linspace(-1, 1, 25)[:, None]
    semi, cos, sin, one = np.sqrt(abs(squares - value)), np.cos(phi), np.sin(phi), np.ones(37)
    if value <= squares[2]:
        nets = [
            semi * np.stack([np.cos(np.pi * t / 2) * cos, np.cos(np.pi * t / 2) * sin, np.sin(np.pi * t / 2) * one], -1)
        ]
    else:
        single = value <= squares[1] and ellipsoid.shape != "prolate"
        waist, flare = (
            ([cos, sin, 0 * one], [0 * one, 0 * one, one]) if single else ([one, 0 * one, 0 * one], [0 * one, cos, sin])
        )
        even, odd = semi * np.transpose(waist), semi * np.transpose(flare)
        near, far = even**2 @ (1 / squares), odd**2 @ (1 / squares)
        u = (np.arcsinh(np.sqrt((1 - near) / (near + far))) * (t if single else (t + 1) / 2))[..., None]
        nets = [side * even * np.cosh(u) + odd * np.sinh(u) for side in ((1,) if single else (1, -1))]
    return [curve for net in nets for curve in (*net[:: 24 // rings], *net.swapaxes(0, 1)[:36:9])]


def caustic_curves(rays: RayMode, rings: int) -> list[list[Real]]:
    """Those of alpha and of beta. In a sphere the hyperboloid has become a cone."""
    first = surface_curves(rays.ellipsoid, rays.alpha, rings)
    if rays.ellipsoid.shape != "sphere":
        return [first, surface_curves(rays.ellipsoid, rays.beta, rings)]
    sine, phi = rays.label.azimuthal("sphere") / (rays.label.degree + 0.5), np.linspace(0, 2 * np.pi, 37)
    rim = np.column_stack([sine * np.cos(phi), sine * np.sin(phi), np.full(37, np.sqrt(1 - sine**2))])
    return [first, [rim, -rim, *(np.array([point, -point]) for point in rim[:36:9])]]


def turning(curves: Sequence[Real], turns: Real) -> tuple[Real, Real]:
    """Curves [point, xyz] as the x and y [frame, point] of one line."""
    points = np.column_stack([strands(curve[:, i] for curve in curves) for i in range(3)])
    across, up = np.array([project(points, turn, 22) for turn in turns]).swapaxes(0, 1)
    return across, up


def orbit_plot(ellipsoid: Ellipsoid, rays: RayMode | None) -> Plot:
    layers: list[Layer] = [Line(*turning(surface_curves(ellipsoid, 0, 2), TURNS), color="grey", width=1)]
    if rays is None:
        layers.append(Text(0, 0, "no rays fit these numbers"))
    else:
        path = rays.orbit(BOUNCES)
        layers.append(Line(*turning([path], TURNS), "one ray", color="ink", width=0.5, alpha=0.4))
        for curves, (name, color) in zip(caustic_curves(rays, 4), CAUSTICS.items(), strict=True):
            layers.append(Line(*turning(curves, TURNS), f"caustic {name}", color=color, width=1.3))
        if rays.label.vector:
            chords = np.diff(path[:13], axis=0)
            normals = ellipsoid.caustics_of(path[:12], chords / np.linalg.norm(chords, axis=1)[:, None])[1]
            feet, arrows = (
                turning([v], TURNS) for v in (path[:12] + chords / 2, 0.25 * normals[..., int(rays.label.soft)])
            )
            x, y, dx, dy = (part[:, :-1] for part in (*feet, *arrows))
            layers.append(Arrows(x, y, dx, dy, "electric field", color="orange", width=2))
    axis = bare_axis(-1.08, 1.08)
    return Plot("A ray and its caustics", axis, axis, layers, equal=True, frames=Frames(TURNS, "view", "°"))


def cut_map(ellipsoid: Ellipsoid, amplitude: Amplitude, cut: tuple[int, int], x: Real, y: Real, samples: int) -> Real:
    """Just beside a principal plane, where an odd mode does not vanish."""
    angle, directions = np.linspace(0, np.pi / 2, samples), np.full((samples, 3), 0.01)
    directions[:, cut] = np.column_stack([np.cos(angle), np.sin(angle)])
    polar = amplitude(np.linspace(0, 1, samples), directions / np.linalg.norm(directions, axis=1)[:, None])
    place = abs(x) / ellipsoid.axes[cut[0]] + 1j * abs(y)[:, None] / ellipsoid.axes[cut[1]]
    index = (samples - 1) * np.array([abs(place), np.angle(place) / angle[-1]])
    return np.where(abs(place) <= 1, map_coordinates(polar / polar.max(), index, order=1, mode="nearest"), np.nan)


def chords_of(rays: RayMode) -> Real:
    """[end, chord, xyz] of one ray. A sphere's ray keeps to a plane, so its chords are spread round z as the mode's are."""
    path = rays.orbit(2 * BOUNCES)
    chords = np.array([path[:-1], path[1:]])
    if rays.ellipsoid.shape == "sphere":
        turned = (chords[..., 0] + 1j * chords[..., 1]) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * np.arange(2 * BOUNCES))
        chords[..., 0], chords[..., 1] = turned.real, turned.imag
    return chords


def crossings(chords: Real, cut: tuple[int, int]) -> Real:
    """Where they pass through a principal plane."""
    normal = 3 - sum(cut)
    start, end = chords[:, chords[..., normal].prod(axis=0) < 0]
    return (start + (end - start) * (start[:, normal] / (start - end)[:, normal])[:, None])[:, cut]


def cuts_plot(
    ellipsoid: Ellipsoid, rays: RayMode | None, amplitude: Amplitude | None, name: str, samples: int, step: float
) -> Plot:
    x, y, layers = np.arange(-3.15, 3.15, step), np.arange(-1.02, 1.02, step), list[Layer]()
    if amplitude is not None:
        nearest = np.argmin(abs(x[:, None] - CENTRES), axis=1)
        maps = [
            cut_map(ellipsoid, amplitude, cut, x[nearest == i] - CENTRES[i], y, samples) for i, cut in enumerate(CUTS)
        ]
        layers.append(Image(x, y, np.hstack(maps), Scale(f"Exact {name}", "", (0, 1), "heat")))
    placed = list(zip(CENTRES, CUTS, strict=True))
    walls = [
        (centre + ellipsoid.axes[i] * circle(0, 0, 1)[0], ellipsoid.axes[j] * circle(0, 0, 1)[1])
        for centre, (i, j) in placed
    ]
    layers.append(Line(strands(w[0] for w in walls), strands(w[1] for w in walls), color="grey"))
    if rays is not None:
        chords = chords_of(rays)
        dots = np.vstack([crossings(chords, cut) + np.array([centre, 0]) for centre, cut in placed])
        layers.append(Points(dots[:, 0], dots[:, 1], "rays pass through", color="sky", size=2.2))
        for curves, (letter, color) in zip(caustic_curves(rays, 2), CAUSTICS.items(), strict=True):
            flat = [
                c[:, cut] + [centre, 0]
                for centre, cut in placed
                for c in curves
                if abs(c[:, 3 - sum(cut)]).max() < 1e-9
            ]
            layers.append(
                Line(strands(c[:, 0] for c in flat), strands(c[:, 1] for c in flat), f"caustic {letter}", color=color)
            )
    layers.append(Text(CENTRES, -1.05, ["x →, y ↑", "x →, z ↑", "y →, z ↑"], anchor="top"))
    return Plot(
        "Three cuts through the centre", bare_axis(-3.15, 3.15), bare_axis(-1.3, 1.05), layers, equal=True, wide=True
    )


def families_plot(ellipsoid: Ellipsoid, rays: RayMode | None, nearby: Sequence[tuple[RayMode, float]]) -> Plot:
    """`nearby` holds other modes and the errors of their k, which are NaN where no exact value is at hand."""
    _, b2, c2 = ellipsoid.axes**2
    regions: dict[int, tuple[tuple[Real, Real], Color]] = {
        1: (rectangle(0, c2, c2, b2), "blue"),
        2: (rectangle(0, c2, b2, 1), "orange"),
        3: ((np.array([c2, b2, c2]), np.array([c2, b2, b2])), "sky"),
        4: (rectangle(c2, b2, b2, 1), "yellow"),
    }
    layers: list[Layer] = []
    for family in ellipsoid.families:
        (x, y), color = regions[family]
        layers += [
            Shape(x, y, color=color, alpha=0.2),
            Text(x.min() + 0.01, y.max() - 0.04, str(family), anchor="left"),
        ]
    if nearby:
        alpha, beta, error = np.array([(mode.alpha, mode.beta, error) for mode, error in nearby]).T
        if np.isnan(error).any():
            layers.append(Points(alpha, beta, "one node more or less", color="grey", size=6))
        else:
            layers.append(
                Points(alpha, beta, values=np.minimum(error, 0.3), scale=Scale("Error of ray ka", "", (0, 0.3)), size=7)
            )
    if rays is not None:
        layers.append(Points(rays.alpha, rays.beta, "this mode", color="red", marker="ring", size=14))
    low = 0.35 if c2 >= 0.36 else 0.12
    return Plot("The four families, and nearby modes", Axis("α", "", (-0.02, 1.02)), Axis("β", "", (low, 1.03)), layers)


def ladder_plot(rungs: Mapping[str, Rung]) -> Plot:
    layers: list[Layer] = []
    colors: tuple[Color, ...] = ("blue", "orange")
    for place, (name, rung), color in zip((0, 2), rungs.items(), colors, strict=True):
        ray, exact = (np.nan if k is None else k for k in (rung.ray, rung.exact))
        x, y = np.tile([0.65, 1.35, np.nan], len(rung.others)), np.repeat(np.asarray(rung.others, float), 3)
        if len(y):
            layers.append(Line(place + x, y, "same symmetry" * (place == 0), color="grey", width=1))
        layers += [
            Line(
                place + np.array([-0.35, 0.35, np.nan, 0.65, 1.35]),
                [ray, ray, np.nan, exact, exact],
                name,
                color=color,
                width=3,
            ),
            Line(place + np.array([0.35, 0.65]), [ray, exact], color=color, dash="dotted", width=1.2),
        ]
    known = [k for rung in rungs.values() for k in (rung.ray, rung.exact) if k is not None] or [1]
    x_axis = Axis("", "", (-0.5, 3.5), ticks={0: "rays", 1: "exact", 2: "rays ", 3: "exact "})
    limits = np.floor(2 * min(known) - 0.4) / 2, np.ceil(2 * max(known) + 0.4) / 2
    return Plot("The mode and its twin", x_axis, Axis("Wavenumber ka", "", limits), layers)
