"""Close to an array: where the power goes before a beam forms."""

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, choice, slider
from radiolab.labs.arrays._near_zone_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.antennas.dipole_rows import DipoleRow, FieldModel, RowField
from radiolab.physics.antennas.dipoles import power_flow
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import (
    Arrows,
    Axis,
    Color,
    HLine,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    VLine,
    contours,
    rectangle,
)

__all__ = ["LAB"]

_MODELS: dict[FieldModel, str] = {
    "exact": "exact",
    "scalar": "scalar sum",
    "no_phase": "no near phases",
    "far_terms": "no near terms",
}
_COLORS: tuple[Color, ...] = ("blue", "orange", "green", "purple")
_DISTANCE = Axis("Distance z", "λ", (0.05, 200), log=True)
_MASK_WL = 0.03
_FAR_WL = 1e6


def _several(s: "_Settings") -> bool:
    return s.elements > 1


class _Settings(LabSettings):
    elements: int = slider(
        5, 1, 32, "Dipoles", help="In a row along x; together they carry the same total squared current.", main=True
    )
    spacing_wl: float = slider(0.5, 0.1, 1, "Spacing", unit="λ", help="Between neighbours.", main=True, when=_several)
    orientation: str = choice(
        "parallel",
        {"parallel": "side by side", "collinear": "end to end"},
        "Orientation",
        help="Side by side they point out of the map.",
    )
    model: FieldModel = choice(
        "exact", _MODELS, "Model", help="The vector sum, or one of the paper's three scalar sums.", main=True
    )
    distance_wl: float = slider(
        0.5, 0.05, 200, "Distance", unit="λ", help="Of the probe and the work line from the row.", main=True
    )
    probe_x_wl: float = slider(0, -10, 10, "Probe along x", unit="λ", help="From the middle of the row.")
    work_width_wl: float = slider(
        2, 0.1, 20, "Work line", unit="λ", log=False, help="The width of the product that is to be heated evenly."
    )
    focus_wl: float = slider(
        0,
        0,
        50,
        "Focus",
        unit="λ",
        step=0.1,
        help="The distance at which all waves arrive in phase; 0 gives equal phases.",
        when=lambda s: s.elements > 2,
    )
    edge_current: float = slider(
        1, 0, 2, "Edge current", help="At the ends of the row, over that in the middle.", when=lambda s: s.elements > 2
    )
    screen_wl: float = slider(
        0, 0, 1, "Screen", unit="λ", help="The distance to a metal sheet behind the row; 0 means none."
    )
    view: str = choice(
        "flux",
        {"flux": "power flux", "heating": "heating, |E|²", "error": "error of the model", "wave": "the wave in time"},
        "Map shows",
        help="Changes only the map.",
        main=True,
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    collinear = s.orientation == "collinear"
    row = DipoleRow.even(
        s.elements, s.spacing_wl, collinear=collinear, edge=s.edge_current, focus=s.focus_wl, screen=s.screen_wl
    )
    probe, exact = (row.field(s.probe_x_wl, s.distance_wl, model) for model in (s.model, "exact"))
    x = np.linspace(-s.work_width_wl / 2, s.work_width_wl / 2, 201)
    work = row.field(x, s.distance_wl, s.model)
    columns = effort.pick(draft=100, full=280)
    return Result(
        {
            "flux_db": power_db(probe.flux),
            "e_squared_db": power_db(probe.e_squared),
            "impedance_ratio": np.sqrt(probe.e_squared / probe.h_squared),
            "flux_ripple_db": np.ptp(power_db(work.flux)),
            "heating_ripple_db": np.ptp(power_db(work.e_squared)),
            "model_error_db": power_db(probe.flux / exact.flux),
            "radiated_power_ratio": row.radiated_power(),
        },
        lambda: [_map_plot(s, row, columns), *_distance_plots(s, row, probe), _work_plot(x, work), _arc_plot(s, row)],
    )


def _map_layers(s: _Settings, row: DipoleRow, x: Real, z: Real) -> list[Layer]:
    field = row.field(x, z[:, None], s.model)
    hidden = np.hypot(abs(x[:, None] - row.x).min(axis=1), z[:, None]) < _MASK_WL
    if s.screen_wl:
        hidden |= z[:, None] < -s.screen_wl
    top = 5 * round(4 - 3 * np.log10(x[-1]))
    if s.view == "wave":
        reach = 10 ** (top / 20 - 0.25)
        return [
            Image(
                x, z, np.where(hidden, 0, field.e_along), Scale("E along the dipoles", "", (-reach, reach), "diverging")
            )
        ]
    if s.view == "error":
        error = power_db(field.flux / row.field(x, z[:, None]).flux)
        return [Image(x, z, np.where(hidden, np.nan, error), Scale("Flux over the exact", "dB", (-4, 4), "diverging"))]
    level = np.where(hidden, np.nan, power_db(field.flux if s.view == "flux" else field.e_squared))
    scale = Scale("Flux", "dB", (top - 35, top)) if s.view == "flux" else Scale("|E|²", "dB", (top - 35, top), "heat")
    lines = contours(x, z, level, range(top - 30, top, 5))
    return [Image(x, z, level, scale), Line(*lines, color="white", width=0.6, alpha=0.45)]


def _map_plot(s: _Settings, row: DipoleRow, columns: int) -> Plot:
    # The frame grows by doubling, so that it holds still under small changes; waves need four pixels each.
    needed = max(row.x[-1] + 0.4, s.work_width_wl / 2, abs(s.probe_x_wl), 1.3 * s.distance_wl, 2.5)
    reach = min(2.5 * 2 ** np.ceil(np.log2(needed / 2.5)), 20 if s.view == "wave" else np.inf)
    low, high = -max(0.12 * reach, s.screen_wl + 0.1), 0.8 * reach
    x, z = np.linspace(-reach, reach, columns), np.linspace(low, high, columns // 2)
    z += 1e-6 * (abs(z[:, None] - [0, -2 * s.screen_wl]).min() < 1e-9)  # never exactly on a source
    layers = _map_layers(s, row, x, z)

    at_x, at_z = (a.ravel() for a in np.meshgrid(reach * np.linspace(-0.9, 0.9, 13), high * np.linspace(0.12, 0.88, 5)))
    flow = power_flow(*row.vectors(at_x, at_z))
    dx, _, dz = (0.06 * reach * flow / np.maximum(np.linalg.norm(flow, axis=1, keepdims=True), 1e-300)).T
    layers.append(
        Arrows(
            at_x - dx / 2, at_z - dz / 2, dx, dz, color="white" if s.view in ("flux", "heating") else "grey", width=1
        )
    )
    if s.screen_wl:
        layers.append(Shape(*rectangle(-reach, reach, low, -s.screen_wl), "screen", color="grey", alpha=1))
    layers += [
        Points(row.x, 0, "dipoles", color="red", marker="circle" if s.orientation == "parallel" else "square", size=7),
        Line(np.array([-0.5, 0.5]) * s.work_width_wl, s.distance_wl, "work line", color="orange", width=3),
        Points(s.probe_x_wl, s.distance_wl, "probe", color="ink", marker="diamond", size=10),
    ]
    axes = Axis("x", "λ", (-reach, reach)), Axis("z", "λ", (low, high))
    return Plot("The field, with arrows along the exact flow of power", *axes, layers, equal=True, wide=True)


def _distance_plots(s: _Settings, row: DipoleRow, probe: RowField) -> list[Plot]:
    z = np.geomspace(0.05, 200, 400)
    fields = {model: row.field(s.probe_x_wl, z, model) for model in _MODELS}
    flux: list[Layer] = [Line(z, power_db(s.elements / z**2), "N/z²", color="grey", dash="dashed", width=1)]
    flux += [
        Line(z, power_db(field.flux), _MODELS[model], color=color, width=2.4 if model == s.model else 1)
        for (model, field), color in zip(fields.items(), _COLORS, strict=True)
    ]
    flux.append(Points(s.distance_wl, power_db(probe.flux), color="ink", marker="diamond", size=9))
    if _several(s):
        flux.append(VLine(2 * np.ptp(row.x) ** 2, "2L²/λ", color="grey", dash="dotted"))
    impedance: list[Layer] = [
        HLine(1, "a plane wave", color="grey"),
        Line(z, np.sqrt(fields[s.model].e_squared / fields[s.model].h_squared), color="blue"),
        Points(
            s.distance_wl, np.sqrt(probe.e_squared / probe.h_squared), "probe", color="ink", marker="diamond", size=9
        ),
    ]
    return [
        Plot("Moving away from the row", _DISTANCE, Axis("Flux", "dB", (-50, 40)), flux),
        Plot("The wave impedance", _DISTANCE, Axis("|E| / Z₀|H|", "", (0, 3)), impedance),
    ]


def _work_plot(x: Real, work: RowField) -> Plot:
    flux, heating = power_db(work.flux), power_db(work.e_squared)
    top = 5 * np.ceil(max(flux.max(), heating.max()) / 5 + 0.1)
    bottom = np.clip(5 * np.floor(min(flux.min(), heating.min()) / 5), top - 50, top - 15)
    layers = [Line(x, flux, "flux", color="blue"), Line(x, heating, "heating, |E|²", color="red")]
    return Plot("Along the work line", Axis("x", "λ", (x[0], x[-1])), Axis("Level", "dB", (bottom, top)), layers)


def _arc_plot(s: _Settings, row: DipoleRow) -> Plot:
    angle = np.linspace(-89, 89, 357 if s.elements < 12 else 891)
    sin, cos = np.sin(np.radians(angle)), np.cos(np.radians(angle))
    far, near = (power_db(r**2 * row.field(r * sin, r * cos, s.model).flux) for r in (_FAR_WL, s.distance_wl))
    layers = [
        Line(angle, far, "far away", color="grey", width=1.2),
        Line(angle, near, "at the probe's distance", color="blue"),
    ]
    return Plot(
        "The pattern on an arc",
        Axis("Angle from the z axis", "°", (-90, 90)),
        Axis("R² × flux", "dB", (-30, 25)),
        layers,
    )


_ONE = Preset("One dipole", elements=1, distance_wl=0.1)

LAB = Lab(
    name="near_zone",
    title="Close to an array: where the power goes before a beam forms",
    question="How evenly does a row of dipoles light something a fraction of a wavelength away?",
    level="intermediate",
    minutes=45,
    order=3,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "flux_db": Metric("Flux", "dB", "At the probe; 0 dB is that of one dipole at one wavelength."),
        "e_squared_db": Metric("|E|²", "dB", "At the probe, on the same scale: what heats a thin load."),
        "impedance_ratio": Metric("Wave impedance", "Z₀", "|E| over |H| at the probe; 1 in a plane wave."),
        "flux_ripple_db": Metric("Flux ripple", "dB", "The highest flux on the work line over the lowest."),
        "heating_ripple_db": Metric("Heating ripple", "dB", "The same for |E|²."),
        "model_error_db": Metric("Model error", "dB", "The flux at the probe over the exact one."),
        "radiated_power_ratio": Metric(
            "Radiated power", help="Over that of one free dipole with the same total squared current."
        ),
    },
    presets={
        "one_dipole": _ONE,
        "fig2": _ONE.but("Fig. 2: no near phases", model="no_phase"),
        "paper": Preset("Five dipoles, exact"),
        "fig4_three": Preset("Fig. 4: three dipoles", elements=3, model="scalar"),
        "fig5a": Preset("Figs. 4, 5a: five, scalar sum", model="scalar"),
        "fig6a": Preset("Fig. 6a: no near phases", model="no_phase"),
        "fig6b": Preset("Fig. 6b: no near terms", model="far_terms"),
        "far_field": Preset("Far away", distance_wl=100),
        "focused": Preset("Focused", elements=16, focus_wl=4, distance_wl=4),
        "dryer": Preset("A microwave dryer", elements=9, screen_wl=0.25, work_width_wl=3, view="heating"),
    },
    paper=Paper(
        'N. N. Gorobets, Yu. N. Gorobets, R. I. Tsekhmistro, "Influence of near-zone effects on the distribution of '
        'electromagnetic power near arrays of Hertz dipoles", Vestnik of Kharkov University, no. 405, 1998.',
        "paper",
        "The length of real dipoles, the currents that they induce in each other, and the load's effect on the field.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
