"""The pictures of toroidal_resonator."""

from collections.abc import Mapping

import numpy as np

from radiolab import cached
from radiolab.labs.quasioptics._shared import bare_axis, project, project_curves
from radiolab.physics import Real
from radiolab.physics.guides.round_modes import WaveType
from radiolab.physics.guides.torus import BentMode, Parity, RectangularMode, RoundMode, round_levels
from radiolab.plots import (
    Arrows,
    Axis,
    Color,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    Text,
    VLine,
    circle,
    contours,
    rectangle,
    strands,
)

UNRESOLVED = 1e-10
SWEEP = np.array([0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8])
CURVATURES = np.linspace(0.02, 0.8, 20)
HIGHEST = 6
LINES = np.linspace(-0.875, 0.875, 8)
LOG_CURVATURE = Axis(
    "Curvature δ", "", (0.02, 0.8), log=True, ticks={c: f"{c:g}" for c in (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)}
)
CURVATURE = Axis("Curvature δ", "", (0, 0.82))
COLORS: dict[WaveType, Color] = {"E": "orange", "H": "blue"}
PARITIES: tuple[Parity, ...] = ("even", "odd")


def section_plot(wave_type: WaveType, x: Real, z: Real, field: Real, layers: list[Layer]) -> Plot:
    scale = Scale(f"{wave_type}φ", "", (-1, 1), "diverging")
    reach = 1.15 * max(1, z[-1])
    return Plot(
        "The section",
        Axis("Outward, ρ − R", "r₀", (-reach, reach)),
        Axis("z", "r₀", (-reach, reach)),
        [Image(x, z, field / np.nanmax(abs(field)) + 0j, scale), *layers],
        equal=True,
    )


def field_lines(wave_type: WaveType, x: Real, z: Real, stream: Real) -> Line:
    other = "H" if wave_type == "E" else "E"
    return Line(*contours(x, z, stream / abs(stream).max(), LINES), f"lines of {other}", color="ink", width=1)


def round_section(mode: RoundMode, bent: BentMode, curvature: float, pixels: int) -> Plot:
    r, theta = np.linspace(0, 1, 121), np.linspace(-np.pi, np.pi, 361)
    stream, nodes = bent.stream(r, theta), np.outer(r, np.exp(1j * theta))
    axis = np.linspace(-1, 1, pixels)
    place = axis + 1j * axis[:, None]
    row, column = np.rint(120 * np.minimum(abs(place), 1)), np.rint(np.angle(place, deg=True) + 180)
    field = np.where(abs(place) <= 1, stream[row.astype(int), column.astype(int)] / (1 + curvature * axis), np.nan)
    caustic = mode.n / mode.straight
    bounces = np.exp(1j * np.arange(25) * (2 * np.arccos(caustic) if mode.n else np.pi * 13 / 12))
    if mode.n == 0:
        bounces = np.column_stack([bounces[:12], -bounces[:12], np.full(12, complex(np.nan, np.nan))]).ravel()
    layers: list[Layer] = [
        Line(bounces.real, bounces.imag, "rays", color="grey", width=0.7),
        field_lines(mode.wave_type, nodes.real[::2, ::2], nodes.imag[::2, ::2], stream[::2, ::2]),
        Line(*circle(0, 0, 1), color="grey", width=3),
    ]
    if mode.n:
        radius, inward = mode.filled_caustic(curvature)
        layers += [
            Line(*circle(0, 0, caustic), "caustic", color="green", width=2.5),
            Line(*circle(-inward, 0, radius), "when filled", color="purple", dash="dashed"),
        ]
    return section_plot(mode.wave_type, axis, axis, field, layers)


def rectangular_section(mode: RectangularMode, curvature: float) -> Plot:
    x, z = np.linspace(-1, 1, 121), np.linspace(-mode.aspect, mode.aspect, 121)
    stream = mode.stream(curvature, x, z)
    travel = np.linspace(0, 16, 641) / mode.straight  # a ray of the straight guide, to be folded at the walls
    unfolded = np.array([0.4 + travel * mode.s * np.pi / 2, travel * mode.axial / mode.aspect])
    across, up = abs((unfolded - 1) % 4 - 2) - 1
    layers: list[Layer] = [
        Line(across, up * mode.aspect, "ray", color="grey", width=0.7),
        field_lines(mode.wave_type, x, z, stream),
        Line(*rectangle(-1, 1, -mode.aspect, mode.aspect), color="grey", width=3),
    ]
    return section_plot(mode.wave_type, x, z, stream / (1 + curvature * x), layers)


def ring_plot(wave_type: WaveType, curvature: float, outline: tuple[Real, Real]) -> Plot:
    """The cavity with a piece cut out, at one outer diameter."""
    size = max(1 / curvature + 1, 1.6 * outline[1].max())

    def swept(x: Real, z: Real, azimuth: Real) -> Real:
        rho = (1 / curvature + x) / size
        return np.stack(np.broadcast_arrays(rho * np.cos(azimuth), rho * np.sin(azimuth), z / size), axis=-1)

    view, turn = (0, 28), np.linspace(0, 1.25 * np.pi, 76)
    hoops = swept(*outline, turn[::5, None])
    x, z = (side[:: max(1, len(side) // 8), None] for side in outline)
    feet, heads = (
        project(swept(np.zeros(1), np.zeros(1), np.pi * np.array([1.3, 1.5, 1.7]) + d), *view) for d in (0, 0.45)
    )
    layers: list[Layer] = [
        Line(*project_curves(hoops, *view), color="grey", width=0.7),
        Line(*project_curves(swept(x, z, turn), *view), color="grey", width=0.7),
        Shape(*project(hoops[0], *view), "the section", color="green"),
        Line([0, 0], [-0.9, 0.9], color="ink", dash="dashed", width=1),
        Text(0, 0.9, "axis", anchor="bottom"),
        Arrows(*feet, heads[0] - feet[0], heads[1] - feet[1], f"{wave_type}φ", color=COLORS[wave_type]),
    ]
    return Plot("The ring, cut open", bare_axis(-1.1, 1.1), bare_axis(-1.1, 1.1), layers, equal=True)


@cached
def round_ladder(wave_type: WaveType) -> tuple[list[Real], list[Real]]:
    """Exact and second-order levels against the curvature."""
    exact = [np.array([round_levels(wave_type, p, c, 13)[:10] for c in CURVATURES]).T for p in PARITIES]
    modes = [RoundMode(wave_type, n, q, p) for n in range(6) for q in (1, 2) for p in PARITIES[: 1 + (n > 0)]]
    return list(np.concatenate(exact)), [m.corrected(CURVATURES) for m in modes if m.straight < HIGHEST]


@cached
def square_levels(wave_type: WaveType, s: int) -> tuple[Real, Real]:
    """Exact and corrected k^2 of the motion across a rectangular section, which the height does not change."""
    mode = RectangularMode(wave_type, s, 1, 1)
    return mode.exact(CURVATURES) ** 2 - mode.axial**2, mode.corrected(CURVATURES) ** 2 - mode.axial**2


def rectangular_ladder(wave_type: WaveType, aspect: float) -> tuple[list[Real], list[Real]]:
    first = int(wave_type == "E")
    modes = [RectangularMode(wave_type, s, p, aspect) for s in range(first, 4) for p in range(first, 16) if s or p]
    levels = [np.sqrt(np.add(square_levels(wave_type, m.s), m.axial**2)) for m in modes if m.straight < HIGHEST]
    return [exact for exact, _ in levels], [corrected for _, corrected in levels]


def ladder_plot(aspect: float | None, curvature: float, k: float) -> Plot:
    layers: list[Layer] = []
    for wave_type, color in COLORS.items():
        exact, corrected = round_ladder(wave_type) if aspect is None else rectangular_ladder(wave_type, aspect)
        for levels, label in ((exact, f"type {wave_type}"), (corrected, "")):
            x, solid = strands([CURVATURES] * len(levels)), levels is exact
            layers.append(Line(x, strands(levels), label, color=color, dash="solid" if solid else "dashed", width=1.3))
    layers.append(
        Points(
            curvature, min(k, HIGHEST), "this mode", color="red", marker="ring" if k <= HIGHEST else "triangle", size=12
        )
    )
    y = Axis("Wavenumber kr₀", "", (1.5 if aspect is None else 0, HIGHEST + 0.1))
    return Plot("All the low modes", CURVATURE, y, layers)


def level_plot(sweep: Real, levels: Mapping[str, tuple[Real, Real]], curvature: float, k: float) -> Plot:
    """Exact and corrected wavenumbers of a mode and its twin, by name."""
    layers: list[Layer] = []
    colors: tuple[Color, ...] = ("purple", "green")
    for (name, (exact, corrected)), color in zip(levels.items(), colors, strict=False):
        layers += [Line(sweep, exact, name, color=color), Line(sweep, corrected, color=color, dash="dashed", width=1.2)]
    layers.append(Points(curvature, k, "this mode", color="red", marker="ring", size=12))
    return Plot("Magnified (dashed: corrected)", CURVATURE, Axis("Wavenumber kr₀"), layers)


def resolved(values: Real) -> Real:
    return np.where(abs(values) > UNRESOLVED, abs(values), np.nan)


def splitting_plot(sweep: Real, splitting: Real | None, curvature: float) -> Plot:
    layers: list[Layer] = [VLine(curvature, color="grey")]
    layers.append(Line(SWEEP, SWEEP**2, "δ²", color="grey", dash="dashed", width=1.2))
    layers.append(Line(SWEEP, SWEEP**4, "δ⁴", color="grey", dash="dotted", width=1.2))
    if splitting is None:
        layers.append(Text(0.13, 1e-8, "this mode has no twin"))
    else:
        layers.append(Line(sweep, resolved(splitting), "exact", color="red"))
    return Plot(
        "How far the twins part", LOG_CURVATURE, Axis("|Splitting| in kr₀", "", (UNRESOLVED, 1), log=True), layers
    )


def errors_plot(sweep: Real, errors: Mapping[str, Real], curvature: float) -> Plot:
    layers: list[Layer] = [VLine(curvature, color="grey")]
    layers += [Line(sweep, np.maximum(abs(error), 2 * UNRESOLVED), name) for name, error in errors.items()]
    return Plot("The approximations", LOG_CURVATURE, Axis("|Error| in kr₀", "", (UNRESOLVED, 10), log=True), layers)
