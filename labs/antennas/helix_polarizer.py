"""Can a flat spiral in a waveguide make circular polarization?"""

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result
from radiolab.labs.antennas._helix_polarizer_model import (
    LEAST_ARM_WINDING,
    Settings,
    check,
    ellipticities,
    spiral_of,
    sweep,
    wavenumber,
    waves_of,
    window_ghz,
)
from radiolab.labs.antennas._helix_polarizer_teaching import CLAIMS, EXERCISES
from radiolab.physics.guides.spiral_sheet import Spiral, SpiralWaves
from radiolab.plots import Arrows, Axis, Band, Color, Layer, Line, Plot, Points, Scale, VLine, circle, strands
from radiolab.tables import touchstone_text

__all__ = ["LAB"]

_SHARES: dict[str, Color] = {"transmitted": "blue", "reflected": "grey", "converted": "green", "absorbed": "orange"}


def _compute(s: Settings, effort: Effort) -> Result:
    check(s)
    draft = effort.draft
    waves = waves_of(s, draft)
    te11, on_axis = ellipticities(s, waves)
    sharp = not draft and abs(waves_of(s, quick=True).shares[0] - waves.shares[0]) > 0.02

    def touchstone() -> str:
        band = sweep(s)
        comment = "Computed: TE11 in the incident polarization at the spiral, against its own wave impedance"
        return touchstone_text(1e9 * band.ghz, band.reflection, comment)

    return Result(
        {**dict(zip(_SHARES, waves.shares, strict=True)), "ellipticity_te11": te11, "ellipticity_axis": on_axis},
        lambda: [
            _spiral_plot(s, spiral_of(s.winding, s.hole_ratio, draft), waves),
            _ellipses_plot(s, waves),
            _shares_plot(s, draft),
            _ellipticity_plot(s, draft),
        ],
        warnings=["This is the flank of a sharp resonance: its place is reliable, the values on it less so."]
        * bool(sharp),
        files={"helix_polarizer.s1p": touchstone},
    )


def _across(s: Settings) -> tuple[Axis, Axis]:
    reach = 1.08 * s.radius_mm
    return Axis("x", "mm", (-reach, reach)), Axis("y", "mm", (-reach, reach))


def _spiral_plot(s: Settings, spiral: Spiral, waves: SpiralWaves) -> Plot:
    arms = 2 if s.model == "two_arms" else int(np.clip(60 / (1 + s.winding), 3, 24))
    rho = np.linspace(s.hole_ratio, 1, int(50 * np.hypot(1, s.winding)))
    start = 2 * np.pi * np.arange(arms)[:, None] / arms
    hands = waves.currents @ spiral.functions(rho).T
    current = abs(np.exp(1j * start * [1, -1][: len(hands)]) @ hands)
    places = (s.radius_mm * rho * np.exp(1j * (start + s.winding * np.log(rho)))).ravel()
    scale, dot = Scale("Current", "", (0, 1)), 4 if s.winding < 20 else 3
    layers: list[Layer] = [
        Points(places.real, places.imag, values=current.ravel() / current.max(), scale=scale, size=dot),
        Line(*circle(0, 0, s.radius_mm), color="ink", width=3),
        Line(*circle(0, 0, s.radius_mm / wavenumber(s, s.frequency_ghz)), "kρ = 1", color="red", dash="dashed"),
    ]
    return Plot(
        "The two arms" if s.model == "two_arms" else "Some of the sheet's arms", *_across(s), layers, equal=True
    )


def _ellipses_plot(s: Settings, waves: SpiralWaves) -> Plot:
    rings = [0.29 * ring * np.exp(2j * np.pi * np.arange(6 * ring) / (6 * ring)) for ring in (1, 2, 3)]
    places = np.concatenate([[0], *rings])
    ex, ey = waves.field(s.probe_distance_mm / s.radius_mm, abs(places), np.angle(places))
    scale = 0.19 * s.radius_mm / np.hypot(abs(ex), abs(ey)).max()
    x, y, cycle = s.radius_mm * places.real, s.radius_mm * places.imag, np.exp(2j * np.pi * np.linspace(0, 1, 33))
    trace_x, trace_y = (strands(at[:, None] + scale * np.outer(e, cycle).real) for at, e in ((x, ex), (y, ey)))
    start = np.exp(-0.5j * np.angle(np.sum(ex**2 + ey**2)))  # the instant of the strongest field
    layers: list[Layer] = [
        Line(trace_x, trace_y, "path of its tip", color="orange", width=1.5),
        Arrows(x, y, scale * start * ex, scale * start * ey, "electric field", color="blue", width=1.2),
        Line(*circle(0, 0, s.radius_mm), color="ink", width=3),
    ]
    return Plot("Polarization at the probe", *_across(s), layers, equal=True)


def _shares_plot(s: Settings, draft: bool) -> Plot:
    band = sweep(s, draft)
    tops = band.shares.cumsum(axis=0)
    layers: list[Layer] = [
        Band(band.ghz, top - share, top, name, color=color, alpha=0.3 if color == "grey" else 0.75)
        for (name, color), share, top in zip(_SHARES.items(), band.shares, tops, strict=True)
        if share.any()
    ]
    axes = Axis("Frequency", "GHz", window_ghz(s)), Axis("Share of the power", "", (0, 1))
    return Plot("Where the power goes", *axes, [*layers, VLine(s.frequency_ghz, color="ink")])


def _ellipticity_plot(s: Settings, draft: bool) -> Plot:
    band = sweep(s, draft)
    layers: list[Layer] = [
        Line(band.ghz, band.ellipticities[0], "TE11", color="blue", width=2.5),
        Line(band.ghz, band.ellipticities[1], "on the axis", color="orange", width=1.4),
        VLine(s.frequency_ghz, color="ink"),
    ]
    if s.winding >= LEAST_ARM_WINDING and not draft:
        other = "sheet" if s.model == "two_arms" else "two_arms"
        beside = sweep(s.but(model=other))
        layers.append(
            Line(beside.ghz, beside.ellipticities[0], f"TE11, {other.replace('_', ' ')}", color="grey", width=1)
        )
    axes = Axis("Frequency", "GHz", window_ghz(s)), Axis("Minor over major axis", "", (-0.03, 1))
    return Plot("Ellipticity", *axes, layers)


LAB = Lab(
    name="helix_polarizer",
    title="Can a flat spiral in a waveguide make circular polarization?",
    question="A spiral looks as if it must prefer one hand of a wave. Does it?",
    level="advanced",
    minutes=50,
    order=7,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "transmitted": Metric("Transmitted", help="The share of the power that goes on in TE11."),
        "reflected": Metric("Reflected", help="The share that returns in TE11."),
        "converted": Metric("Converted", help="The share that leaves in other modes, either way."),
        "absorbed": Metric("Absorbed", help="The share that heats the spiral."),
        "ellipticity_te11": Metric("Ellipticity of TE11", help="Minor over major axis: 0 is linear, and 1 circular."),
        "ellipticity_axis": Metric("Ellipticity on the axis", help="The same for the whole field at the probe."),
    },
    presets={
        "radial": Preset("Radial wires", winding=0),
        "paper": Preset("Fig. 1: winding 10"),
        "fig1_tight": Preset("Fig. 1: winding 50", winding=50),
        "damped": Preset("A damped spiral", winding=30, sheet_resistance_ohm=1),
        "overmoded": Preset("Above the cutoff of TM11", winding=3, frequency_ghz=13),
        "two_arms": Preset("Two arms, winding 10", model="two_arms", frequency_ghz=10.6),
        "experiment": Preset("The experiment", model="two_arms", winding=30, sheet_resistance_ohm=0.03),
    },
    paper=Paper(
        'K. P. Yatsuk, R. R. Shvelidze, "A polarisation converter on a circular waveguide with a spiral", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "The spiral's support and thickness, current across its strips, and the open end of the measured guide.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
