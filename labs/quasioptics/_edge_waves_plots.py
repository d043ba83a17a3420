"""The pictures of edge_waves."""

from dataclasses import dataclass

import numpy as np

from radiolab import cached
from radiolab.physics import Array, Complex, Real
from radiolab.physics.antennas.edge_rays import FedDish
from radiolab.physics.antennas.revolution import FirstOrderCurrents
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Arrows, Axis, Color, Image, Layer, Line, Plot, Points, Scale, VLine, VSpan, strands

ANGLE = Axis("θ from the main beam", "°", (0, 180), ticks={float(a): str(a) for a in range(0, 181, 30)})
FLOOR_DBI = -50
MAP_REACH = 0.9  # in diameters, each way
FRINGE_WL = 0.4  # coarser pixels cannot show interference, so the rays' powers are added


@dataclass(frozen=True)
class Patterns:
    """Far fields [plane, theta] by each method."""

    theta: Real
    optics: Complex
    correction: Complex
    keller: Complex
    exact: Complex | None

    @property
    def uniform(self) -> Complex:
        return self.optics + self.correction


def curve(antenna: FedDish, theta: Real, field: Array, label: str, color: Color, width: float = 1.4) -> Line:
    return Line(np.degrees(theta), power_db(antenna.gain(field), FLOOR_DBI - 20), label, color=color, width=width)


def landmarks(antenna: FedDish, labelled: bool = False) -> list[Layer]:
    first, last = np.degrees(antenna.hidden_sector)
    return [
        VSpan(first, last, "far rim hidden" * labelled, color="grey"),
        VLine(np.degrees(antenna.shadow_boundary), "shadow boundary" * labelled, color="purple"),
    ]


def pattern_plot(antenna: FedDish, found: Patterns, plane: int, cursor_deg: float) -> Plot:
    layers = [*landmarks(antenna, True), VLine(cursor_deg, color="green", dash="solid")]
    if found.exact is not None:
        layers.append(curve(antenna, found.theta, found.exact[plane], "rigorous", "sky", 5))
    layers += [
        curve(antenna, found.theta, found.optics[plane], "physical optics", "orange"),
        curve(antenna, found.theta, found.keller[plane], "rays", "red"),
        curve(antenna, found.theta, found.uniform[plane], "uniform sum", "ink"),
    ]
    top = 35 if antenna.dish.diameter <= 20 else 50
    return Plot(
        f"All round the dish, in the {'EH'[plane]} plane", ANGLE, Axis("Gain", "dBi", (-40, top)), layers, wide=True
    )


def error_plot(antenna: FedDish, found: Patterns, plane: int) -> Plot:
    judge = found.uniform if found.exact is None else found.exact
    layers = [
        *landmarks(antenna),
        curve(antenna, found.theta, (found.optics - judge)[plane], "physical optics", "orange"),
        curve(antenna, found.theta, (found.keller - judge)[plane], "rays", "red"),
    ]
    if found.exact is not None:
        layers.append(curve(antenna, found.theta, (found.uniform - judge)[plane], "uniform sum", "ink"))
    title = "Distance from the uniform sum" if found.exact is None else "Errors against the rigorous field"
    return Plot(title, ANGLE, Axis("Gain of the difference", "dBi", (-60, 10)), layers)


def parts_plot(antenna: FedDish, found: Patterns, plane: int) -> Plot:
    alone = found.optics - antenna.source.far_field(found.theta)
    layers = [
        *landmarks(antenna),
        curve(antenna, found.theta, alone[plane], "2n × H alone", "blue"),
        curve(antenna, found.theta, found.optics[plane], "with the feed", "orange"),
        curve(antenna, found.theta, found.correction[plane], "correction", "green"),
    ]
    return Plot(
        "The parts of the uniform sum",
        ANGLE,
        Axis("Gain", "dBi", (FLOOR_DBI, 30)),
        layers,
        wide=found.exact is not None,
    )


def currents_plot(antenna: FedDish, optics: FirstOrderCurrents, exact: FirstOrderCurrents | None) -> Plot:
    vertex = abs(optics.u[0]) / optics.rho[0]
    layers: list[Layer] = []
    colors: tuple[Color, ...] = ("blue", "red")
    for part, label, color in zip(("u", "v"), ("across the rim", "along it"), colors, strict=True):
        if exact is not None:
            layers.append(Line(exact.rho, abs(getattr(exact, part)) / (exact.rho * vertex), label, color=color))
        level = abs(getattr(optics, part)) / (optics.rho * vertex)
        layers.append(Line(optics.rho, level, label * (exact is None), color=color, dash="dashed", width=1.3))
    x = Axis("Radius", "λ", (0, 1.02 * antenna.rim[0]))
    return Plot("Currents (dashed: physical optics)", x, Axis("|J| over 2H at the vertex", "", (0, 1.6)), layers)


def map_grid(antenna: FedDish, columns: int) -> tuple[Real, Real]:
    """The centres of the pixels right of the axis."""
    reach = MAP_REACH * antenna.dish.diameter
    rho = (np.arange(columns) + 0.5) * reach / columns
    return rho, np.append(-rho[::-1], rho) + antenna.rim[1] - 0.1 * reach


@cached
def ray_power(antenna: FedDish, plane: int, columns: int) -> Real:
    rho, z = map_grid(antenna, columns)
    rays = antenna.ray_fields(plane, rho, z[:, None])
    return abs(rays.sum(axis=0)) ** 2 if rho[1] - rho[0] < FRINGE_WL else (abs(rays) ** 2).sum(axis=0)


def cursor_rays(antenna: FedDish, theta: float) -> list[Layer]:
    """The rays that leave in the cursor's direction; places are x + jz."""
    (radius, z), heading = antenna.rim, 1j * np.exp(-1j * theta) * 0.36 * antenna.dish.diameter
    first, last = antenna.hidden_sector
    edges = np.array([radius, -radius])[: 1 if first < theta < last else 2] + 1j * z
    starts = np.append(edges, [0j] if theta < antenna.shadow_boundary else [])
    return [
        Line(strands([0, e.real] for e in edges), strands([0, e.imag] for e in edges), color="sky", width=1.5),
        Arrows(starts.real, starts.imag, heading.real, heading.imag, "to the cursor", color="sky", width=2),
    ]


def map_plot(antenna: FedDish, title: str, power: Real, cursor: float | None = None) -> Plot:
    """`power` is on `map_grid`. With a `cursor` angle, its rays and the places where rays fail are drawn."""
    (rho, z), (radius, rim_z) = map_grid(antenna, power.shape[1]), antenna.rim
    at_vertex = abs(antenna.source.fields(np.array([0, 0, -antenna.dish.focal_length]))[0][0]) ** 2
    level = power_db(np.hstack([power[:, ::-1], power]) / at_vertex, -60)
    across, reach = np.linspace(-radius, radius, 61), rho[-1] + rho[0]
    layers: list[Layer] = [
        Image(np.append(-rho[::-1], rho), z, level, Scale("Field", "dB", (-50, 10), "heat")),
        Line(across, antenna.dish.height(across), color="white", width=3),
        Points(0, 0, color="green", marker="diamond", size=9),
    ]
    if cursor is not None:
        beyond = np.array([1, 4, np.nan, 1, 4])
        layers += [
            Line(radius * beyond * [1, 1, 1, -1, -1], rim_z * beyond, color="white", dash="dashed", width=1),
            Line(0, [z[0], -antenna.dish.focal_length], "caustic", color="green", dash="dotted"),
            *cursor_rays(antenna, cursor),
        ]
    x, y = Axis("From the axis", "λ", (-reach, reach)), Axis("z", "λ", (z[0] - rho[0], z[-1] + rho[0]))
    return Plot(title, x, y, layers, equal=True)
