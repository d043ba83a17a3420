"""A radio wave meets an elliptic plasma column."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Run, cached, choice, slider
from radiolab.claims import Claim, Holds, Unchecked
from radiolab.exercises import Choose, Design, Draw, Predict
from radiolab.labs.scattering._field_plots import cylinder_maps, pattern_plot, unsettled
from radiolab.physics import Real
from radiolab.physics.media import plasma
from radiolab.physics.numerics.peaks import maximize, refine_peak
from radiolab.physics.numerics.roots import root
from radiolab.physics.scattering import boundary_integral, cylinders, null_field
from radiolab.physics.scattering.boundary_integral import AxialField, SurfaceField
from radiolab.physics.scattering.contours import Contour, ellipse
from radiolab.plots import Axis, Color, Line, Plot, Points, VLine

__all__ = ["LAB"]

_PAPER_COLLISIONS: dict[float, Color] = {0.05: "blue", 0.1: "green", 0.5: "orange", 1: "purple"}
_SEARCHED = np.geomspace(1.2, 50, 61)
_SHOWN = (0.5, 50)
_DENSITY = Axis("Density X", "", _SHOWN, log=True, ticks={x: f"{x:g}" for x in (0.5, 1, 2, 5, 10, 20, 50)})


class _Settings(LabSettings):
    density_ratio: float = slider(
        6,
        0,
        50,
        "Density X",
        help="The square of the ratio of the plasma frequency to the wave's.",
        main=True,
        toward=-0.1,
    )
    ka: float = slider(1, 0.02, 3, "Size ka", help="The major semi-axis times 2π/λ.", main=True)
    axis_ratio: float = slider(0.2, 0.1, 1, "Axis ratio b/a", help="1 is a round column.", main=True)
    collision_ratio: float = slider(
        0.05, 0.01, 1, "Collisions Z", log=True, help="The electrons' collision rate over ω.", main=True
    )
    incidence_deg: float = slider(
        90, 0, 90, "Incidence", unit="°", help="From the major axis. At 90° the wave meets the broad side."
    )
    polarization: AxialField = choice(
        "H", ["H", "E"], "Field along the axis", help="With H along the column, E lies across it.", main=True
    )


@dataclass(frozen=True)
class _Column:
    """All but the density. Lengths are times k."""

    ka: float
    axis_ratio: float
    collisions: float
    direction: float = np.pi / 2
    polarization: AxialField = "H"

    def contour(self, count: int) -> Contour:
        return ellipse(self.ka, self.ka * self.axis_ratio, count)

    def permittivity(self, density: ArrayLike) -> Any:
        return plasma.permittivity(1.0, np.sqrt(density), self.collisions)

    def solve(self, density: ArrayLike, nodes: int) -> SurfaceField:
        """`nodes` suits a small column; a large one gets more, for its thin skin."""
        contour = self.contour(max(nodes, 4 * round(nodes * self.ka / 7)))
        return boundary_integral.solve(contour, 1, self.permittivity(density), self.direction, self.polarization)


def _front_fields(field: SurfaceField, polarization: AxialField = "H") -> tuple[Any, Any]:
    """|E| and |H| just inside (0, -b)."""
    front = 3 * len(field.contour) // 4
    axial, across = abs(field.u[..., front]), field.transverse("inside")[..., front]
    return (across, axial) if polarization == "H" else (axial, across)


@cached
def _sweep(column: _Column, draft: bool) -> Real:
    """Rows of density, front E and H, and the three widths. A resonance is about Z wide, which sets the step."""
    count = np.clip(3 / column.collisions, 12, 48) if draft else np.clip(8 / column.collisions, 40, 400)
    density = np.geomspace(*_SHOWN, int(count))
    field = column.solve(density, (32 if column.axis_ratio > 0.17 else 48) if draft else 72)
    return np.array(
        [density, *_front_fields(field, column.polarization), field.scattering, field.absorption, field.echo]
    )


@cached
def _resonance(column: _Column, draft: bool) -> float | None:
    if draft:
        density, _, _, scattering, *_ = _sweep(column, draft)
        best = refine_peak(density, scattering)[0]
        return best if _SEARCHED[0] < best < _SEARCHED[-1] else None
    i = int(np.argmax(column.solve(_SEARCHED, 96).scattering))
    if i in (0, len(_SEARCHED) - 1):
        return None
    return maximize(lambda x: column.solve(x, 96).scattering, _SEARCHED[i - 1], _SEARCHED[i + 1], rel=1e-3)[0]


def _compute(s: _Settings, effort: Effort) -> Result:
    column = _Column(s.ka, s.axis_ratio, s.collision_ratio, float(np.radians(s.incidence_deg)), s.polarization)
    draft = effort.draft
    if draft:
        field, change = column.solve(s.density_ratio, 48), 0.0
    else:
        eps = complex(column.permittivity(s.density_ratio))
        field, change = boundary_integral.solve_converged(column.contour, 1, eps, column.direction, s.polarization)
    e_front, h_front = _front_fields(field, s.polarization)

    def plots() -> list[Plot]:
        strength, wave = cylinder_maps(field, 2 * s.ka, 26 if draft else 80, "1/k", s.polarization, 30)
        return [
            strength,
            _front_plot(column, "E", s.density_ratio, e_front, draft),
            wave,
            _front_plot(column, "H", s.density_ratio, h_front, draft),
            _widths_plot(column, s.density_ratio, draft),
            pattern_plot(field),
        ]

    return Result(
        {
            "e_front": e_front,
            "h_front": h_front,
            "k_sigma_scat": field.scattering,
            "k_sigma_abs": field.absorption,
            "k_sigma_back": field.echo,
            "resonance_density": _resonance(column, draft),
        },
        plots,
        warnings=unsettled(change),
    )


def _front_plot(column: _Column, name: str, density: float, now: float, draft: bool) -> Plot:
    row = 1 + "EH".index(name)

    def curve(collisions: float) -> tuple[Real, Real]:
        rows = _sweep(replace(column, collisions=collisions), draft)
        return rows[0], rows[row]

    x = np.geomspace(*_SHOWN, 400)
    static: Real = np.ones(len(x))
    if name == "E" and column.polarization == "H":
        static = cylinders.thin_ellipse_field(column.permittivity(x), column.axis_ratio, column.direction)
    layers = [
        Line(*curve(column.collisions), "your Z", color="ink", width=5, alpha=0.25),
        *(Line(*curve(z), f"Z = {z:g}", color=color, width=1.5) for z, color in _PAPER_COLLISIONS.items()),
        Line(x, static, "statics", color="grey", dash="dashed", width=1.2),
        Points(density if density >= _SHOWN[0] else np.nan, now, color="red", size=9),
    ]
    y = Axis("|E| / E₀", "", (0.05, 100), log=True) if name == "E" else Axis("|H| / H₀", "", (0, 5))
    return Plot(f"{name} just inside the front", _DENSITY, y, layers)


def _widths_plot(column: _Column, density: float, draft: bool) -> Plot:
    x, _, _, scattering, absorption, echo = _sweep(column, draft)
    layers = [
        Line(x, scattering, "scattering", color="blue"),
        Line(x, absorption, "absorption", color="orange"),
        Line(x, echo, "echo", color="green", width=1.2),
        VLine(max(density, _SHOWN[0]), color="red", dash="dotted"),
    ]
    floor = 1e-3 if column.ka >= 0.3 else 1e-6 if column.ka >= 0.07 else 1e-9
    return Plot("What leaves the wave", _DENSITY, Axis("Width kσ", "", (floor, 100), log=True), layers)


def _peak(column: _Column, name: str) -> tuple[float, float]:
    """The density and the height of the highest front field."""
    curves = _sweep(column, False)
    return refine_peak(curves[0], curves[1 + "EH".index(name)])


def _figure(axis_ratio: float) -> str:
    peaks = [(name, *_peak(_Column(1, axis_ratio, 0.05), name)) for name in "EH"]
    return "At Z = 0.05, " + " and ".join(f"{name} peaks at {top:.2f} (X = {x:.1f})" for name, x, top in peaks)


def _harmonics_error(ka: float, density: float) -> float:
    column = _Column(ka, 0.2, 0.05)
    short = null_field.solve(column.contour(384), 1, complex(column.permittivity(density)), column.direction, 10)
    return float(abs(np.divide(_front_fields(short), _front_fields(column.solve(density, 128))) - 1).max())


def _ten_harmonics(run: Run) -> str:
    errors = [_harmonics_error(ka, density) for ka, density in ((1, 6), (1, 50), (3, 50))]
    return "Error of the front fields: {:.0e} at ka = 1, X = 6; {:.1%} at X = 50; {:.0%} at ka = 3, X = 50".format(
        *errors
    )


def _radiation_shift(run: Run) -> tuple[bool, str]:
    found = [run(ka=ka)["resonance_density"] for ka in (0.02, 0.3, 0.5, 1)]
    shown = "The resonance is at X = {:.2f}, {:.2f}, {:.2f}, {:.2f} for ka = 0.02, 0.3, 0.5, 1".format(*found)
    return abs(found[-1] / found[0] - 1) > 0.1, shown


_LOST = "The surviving text introduces this figure, but gives none of its values."
_CLAIMS: list[Claim] = [
    Unchecked(
        "Text",
        "Two systems of order 10 in circular harmonics suffice up to a size of a wavelength and X = 50",
        note="The paper's system is not given. A null-field system of that order stands in for it, at b/a = 0.2; "
        "it supports the claim at the size of Fig. 1.",
        show=_ten_harmonics,
    ),
    Holds("Text", "Radiation changes the dipole resonance", _radiation_shift, note="No numbers survive to compare."),
    Unchecked("Fig. 1a", "Front fields for ka = 1, kb = 0.2", note=_LOST, show=lambda run: _figure(0.2)),
    Unchecked("Fig. 1b", "Front fields for ka = 1, kb = 0.4", note=_LOST, show=lambda run: _figure(0.4)),
    Unchecked("Figs. 2, 3, Table 1", "Further results", note="Their content is lost."),
]


def _thin_column(draw: Draw) -> Predict:
    ratio, collisions = draw.number(0.2, 0.1, 0.8, 0.05), draw.pick(0.1, 0.05, 0.2, 0.3)
    return Predict(
        "The resonance of a thin column",
        f"A thin column has b/a = {ratio:g} and Z = {collisions:g}, with E along its major axis. At what density X "
        "does it scatter most? Work it out, then measure it at ka = 0.02.",
        lambda run: (1 + 1 / ratio) * (1 + collisions**2),
        rel=0.006,
        hint="Scattering goes as the square of (ε − 1) / [1 + (ε − 1) L]. Write its inverse in terms of 1/X.",
    )


def _fewer_collisions(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        small, large = (
            _peak(_Column(ka, 0.2, 0.05), "E")[1] / _peak(_Column(ka, 0.2, 0.1), "E")[1] for ka in (0.02, 1)
        )
        return {(True, True): "both", (True, False): "small", (False, True): "large"}.get(
            (small > 1.8, large > 1.8), "neither"
        )

    return Choose(
        "Halve the collisions",
        "Lower Z from 0.1 to 0.05 in a column with b/a = 0.2, first at ka = 0.02 and then at ka = 1. In which does "
        "the peak of the front E nearly double? Say what limits the peak in each.",
        {
            "both": "in both",
            "small": "only in the small one",
            "large": "only in the large one",
            "neither": "in neither",
        },
        outcome,
        hint="Compare the blue and green curves of the front E. Then ask where the resonance's energy goes.",
    )


def _limit_of_statics(draw: Draw) -> Design:
    percent = draw.integer(10, 5, 40)
    target = (1 + percent / 100) * 6 * (1 + 0.05**2)
    return Design(
        "Where statics fails",
        f"Start from *Fig. 1a*. At what size ka does the resonance lie {percent} % above its static density?",
        ["ka"],
        {"resonance within 1 % of that density": lambda run: abs(run()["resonance_density"] / target - 1) <= 0.01},
        lambda run: {"ka": round(root(lambda ka: run(ka=ka)["resonance_density"] - target, 0.2, 1, rel=2e-3), 3)},
        preset="paper",
        hint="The smallest column gives you the static density. Watch *Resonance X* as the column grows.",
    )


LAB = Lab(
    name="plasma_cylinder",
    title="A radio wave meets an elliptic plasma column",
    question="What do radiation and collisions leave of a plasma column's resonance, and how much field gets in?",
    level="intermediate",
    minutes=45,
    order=2,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "e_front": Metric("Front E", help="|E| just inside the point (0, −b), over the incident."),
        "h_front": Metric("Front H", help="|H| there, over the incident."),
        "k_sigma_scat": Metric("Scattering kσ", help="The width of wavefront whose power is scattered, times k."),
        "k_sigma_abs": Metric("Absorption kσ", help="The same for the power that collisions turn to heat."),
        "k_sigma_back": Metric("Echo kσ", help="The echo width that a radar would measure, times k."),
        "resonance_density": Metric("Resonance X", help="The density, from 1.2 to 50, that scatters most."),
    },
    presets={
        "thin_round": Preset("Thin round column", ka=0.1, axis_ratio=1, density_ratio=2),
        "thin_ellipse": Preset("Thin ellipse", ka=0.02),
        "paper": Preset("Fig. 1a"),
        "fig1b": Preset("Fig. 1b", axis_ratio=0.4),
        "nearly_metal": Preset("Nearly a metal", density_ratio=50),
    },
    paper=Paper(
        'A. S. Bryukhovetsky, Yu. V. Karelin, "Some results of a numerical solution of the problem of electromagnetic '
        'wave diffraction by an elliptic plasma cylinder", short communication, about 1979-1980.',
        "rebuilt",
        "A diffuse edge, a static magnetic field and the electrons' thermal motion.",
    ),
    paper_claims=_CLAIMS,
    exercises={
        "thin_column": _thin_column,
        "fewer_collisions": _fewer_collisions,
        "limit_of_statics": _limit_of_statics,
    },
)
