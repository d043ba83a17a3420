"""Putting a null on an interferer."""

import numpy as np

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, choice, slider
from radiolab.labs.arrays._pattern_nulling_teaching import CLAIMS, EXERCISES
from radiolab.physics import Complex, Real
from radiolab.physics.antennas import nulling
from radiolab.physics.antennas.arrays import Cut, PlanarArray, array_factor
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.plots import Axis, Bars, Color, HLine, Image, Layer, Line, Plot, Points, Scale, VLine

__all__ = ["LAB"]

_DEEPEST_DB = -250
_SHOWN_DB = -140
_WIDEST_SHARE = 5


class _Settings(LabSettings):
    elements: int = slider(40, 6, 128, "Elements", help="A longer line has narrower lobes.")
    spacing_wl: float = slider(0.5, 0.25, 0.9, "Spacing", unit="λ", help="At the design frequency.")
    method: str = choice(
        "three_beam",
        {
            "uniform": "no null (uniform)",
            "projection": "subtract one beam",
            "manual": "three beams, χ by hand",
            "three_beam": "three beams, χ for the null",
        },
        "Method",
        help="How the weights are chosen.",
        main=True,
    )
    null_deg: float = slider(32, -89, 89, "Interferer", unit="°", step=0.1, help="Its angle from broadside.", main=True)
    chi: float = slider(
        0.5,
        0,
        1,
        "Share χ",
        help="Of the side beam at positive angles; the other takes 1 − χ.",
        main=True,
        when=lambda s: s.method == "manual",
    )
    amplitude_bits: int = slider(
        0, 0, 32, "Amplitude bits", help="Of each attenuator; 0 leaves the amplitudes exact.", main=True
    )
    phase_bits: int = slider(
        0, 0, 32, "Phase bits", help="Of each phase shifter; 0 leaves the phases exact.", main=True
    )
    detuning_pct: float = slider(0, -10, 10, "Detuning", unit="%", help="The frequency moves while the weights stay.")
    chart: str = choice(
        "bits",
        {"bits": "depth against bits", "bit_map": "depth over both bit counts", "chi": "χ against the null's angle"},
        "Last chart",
        help="Changes only the last picture.",
    )


def _half_step(s: _Settings, angle_deg: float | Real) -> Real:
    return np.pi * s.spacing_wl * np.sin(np.radians(angle_deg))


def _design(s: _Settings) -> tuple[dict[str, Complex], float | None]:
    """The beams that add up to the weights, by name, and the share χ if the method has one."""
    null, uniform = float(_half_step(s, s.null_deg)), nulling.beam(s.elements, 0)
    if s.method == "uniform":
        return {"main": uniform}, None
    if s.method != "manual" and abs(np.sin(null)) < np.sin(np.pi / s.elements):
        raise LabError(
            f"null_deg = {s.null_deg:g} lies in the main beam or a grating lobe: a null there would destroy the beam."
        )
    if s.method == "projection":
        return {"main": uniform, "cancelling": nulling.cancelling_beam(uniform, null)}, None
    share = s.chi if s.method == "manual" else float(nulling.three_beam_share(s.elements, null))
    if abs(share - 0.5) > _WIDEST_SHARE:
        raise LabError(
            f"null_deg = {s.null_deg:g} needs χ = {share:.3g}, and the side beams would swamp the main one. "
            "Move the interferer, change the spacing, or subtract one beam instead."
        )
    return dict(zip(("main", "right", "left"), nulling.three_beams(s.elements, share), strict=True)), share


def _depth_db(s: _Settings, x: Real, weights: Complex) -> Real:
    """For weights [..., element]."""
    at_null = array_factor(x, weights.reshape(-1, len(x)).T, np.sin(np.radians(s.null_deg)))
    return amplitude_db(at_null.reshape(weights.shape[:-1]) / weights.sum(axis=-1), _DEEPEST_DB)


def _compute(s: _Settings, effort: Effort) -> Result:
    beams, share = _design(s)
    exact = nulling.fit_to_controls(np.sum(list(beams.values()), axis=0))
    weights = nulling.quantize(exact, s.amplitude_bits, s.phase_bits)
    x = (np.arange(s.elements) - (s.elements - 1) / 2) * s.spacing_wl * (1 + s.detuning_pct / 100)
    array = PlanarArray(x, np.zeros_like(x), weights)
    cut = array.cut(per_lobe=48)

    second = floor = None
    if s.method == "three_beam":
        sine = nulling.companion_null(s.elements, float(_half_step(s, s.null_deg))) / (np.pi * s.spacing_wl)
        second = float(np.degrees(np.arcsin(sine))) if abs(sine) <= 1 else None
    if s.amplitude_bits or s.phase_bits:
        floor = power_db(nulling.rounding_floor(exact, s.amplitude_bits, s.phase_bits))
    return Result(
        {
            "chi_used": share,
            "null_depth_db": _depth_db(s, x, weights),
            "second_null_deg": second,
            "sidelobe_db": cut.lobes.sidelobe_db,
            "beamwidth_deg": cut.beamwidth and np.degrees(cut.beamwidth),
            "efficiency": abs(weights.sum()) ** 2 / (s.elements * np.sum(abs(weights) ** 2)),
            "rounding_floor_db": floor,
        },
        lambda: [
            _pattern_plot(s, array, cut, second, floor),
            _beams_plot("The beams that are added", x, beams, 0, 4, None),
            _beams_plot("Their tails at the interferer", x, beams, s.null_deg, 2, VLine(s.null_deg, color="red")),
            *_weight_plots(exact, weights),
            _share_plot(s, share) if s.chart == "chi" else _bits_plot(s, x, exact),
        ],
    )


def _pattern_plot(s: _Settings, array: PlanarArray, cut: Cut, second: float | None, floor: float | None) -> Plot:
    nulls = np.radians([s.null_deg] if second is None else [s.null_deg, second])
    angle = np.append(cut.angle, nulls)
    power = np.append(cut.power, array.power(np.sin(nulls), 0 * nulls)) / abs(array.weights.sum()) ** 2
    order = np.argsort(angle)
    uniform = PlanarArray(array.x, array.y, np.full(s.elements, 1 / s.elements)).power(cut.u, cut.v)
    layers: list[Layer] = [
        Line(np.degrees(cut.angle), power_db(uniform, -60), "uniform", color="grey", width=1),
        Line(
            np.degrees(angle[order]), power_db(power[order], _SHOWN_DB - 10), "these weights", color="blue", width=1.6
        ),
        VLine(s.null_deg, "interferer", color="red"),
    ]
    if second is not None:
        layers.append(VLine(second, "companion null", color="green", dash="dotted"))
    if floor is not None:
        layers.append(HLine(floor, "rounding floor", color="orange"))
    x, y = Axis("Angle from broadside", "°", (-90, 90)), Axis("Power", "dB", (_SHOWN_DB, 5))
    return Plot("Radiation pattern", x, y, layers, wide=True)


def _beams_plot(
    title: str, x: Real, beams: dict[str, Complex], centre_deg: float, lobes: int, mark: Layer | None
) -> Plot:
    reach = lobes / (len(x) * (x[1] - x[0]))
    ends = np.clip(np.sin(np.radians(centre_deg)) + np.array([-reach, reach]), -1, 1)
    u = np.linspace(ends[0], ends[1], 160)
    angle = np.degrees(np.arcsin(u))
    fields = array_factor(x, np.transpose(list(beams.values())), u).real.T / len(x)
    colors: tuple[Color, ...] = ("grey", "orange", "green")
    layers: list[Layer] = [
        Line(angle, field, name, color=color, width=1.3)
        for name, field, color in zip(beams, fields, colors, strict=False)
    ]
    layers += [Line(angle, fields.sum(axis=0), "sum", color="blue", width=2.4), *([mark] if mark else [])]
    return Plot(title, Axis("Angle", "°", (angle[0], angle[-1])), Axis("Field, with its sign"), layers)


def _weight_plots(exact: Complex, weights: Complex) -> list[Plot]:
    number = np.arange(1, len(exact) + 1)
    x = Axis("Element", "", (0, len(exact) + 1))

    def phase(values: Complex) -> Real:
        return np.where(abs(values) > 1e-12, np.angle(values, deg=True), np.nan)

    reach = next(limit for limit in (5, 30, 100, 181) if limit > np.nanmax(abs(phase(np.append(exact, weights)))))
    amplitudes: list[Layer] = [
        Bars(number, abs(weights), "as set", color="blue"),
        Line(number, abs(exact), "exact", color="orange"),
    ]
    phases: list[Layer] = [
        Line(number, phase(exact), "exact", color="orange"),
        Points(number, phase(weights), "as set", color="blue", size=4),
    ]
    return [
        Plot("The attenuators", x, Axis("Amplitude", "", (0, 2.1)), amplitudes),
        Plot("The phase shifters", x, Axis("Phase", "°", (-reach, reach)), phases),
    ]


def _share_plot(s: _Settings, share: float | None) -> Plot:
    angle = np.linspace(-89.9, 89.9, 900)
    null = _half_step(s, angle)
    needed = nulling.three_beam_share(s.elements, null)
    usable = (abs(np.sin(null)) >= np.sin(np.pi / s.elements)) & (abs(needed - 0.5) < 1)
    layers: list[Layer] = [
        Line(angle, np.where(usable, needed, np.nan), color="blue"),
        VLine(s.null_deg, "interferer", color="red"),
    ]
    if share is not None:
        layers.append(HLine(share, "χ in use", color="green"))
    x, y = Axis("Angle of the null", "°", (-90, 90)), Axis("Share χ", "", (0, 1))
    return Plot("The share that three beams need", x, y, layers, wide=True)


def _bits_plot(s: _Settings, x: Real, exact: Complex) -> Plot:
    bits = np.arange(1, 33)
    if s.chart == "bit_map":
        depth = _depth_db(s, x, nulling.quantize(exact, bits, bits[:, None]))
        image = Image(bits, bits, depth, Scale("Level", "dB", (-220, 0)))
        axes = Axis("Amplitude bits", "", (0.5, 32.5)), Axis("Phase bits", "", (0.5, 32.5))
        return Plot("The level at the interferer", *axes, [image], wide=True)
    layers: list[Layer] = [
        Line(bits, power_db(nulling.rounding_floor(exact, bits, bits)), "rounding floor", color="orange"),
        Points(bits, _depth_db(s, x, nulling.quantize(exact, bits, bits)), "in this direction", color="blue"),
    ]
    axes = Axis("Bits of both controls", "", (0, 33)), Axis("Level", "dB", (_DEEPEST_DB - 5, 0))
    return Plot("The level at the interferer", *axes, layers, wide=True)


LAB = Lab(
    name="pattern_nulling",
    title="Putting a null on an interferer",
    question="How can an array keep its beam yet be deaf in one direction, and how many control bits does that take?",
    level="intermediate",
    minutes=45,
    order=2,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "chi_used": Metric("Share χ", help="Of the side beam at positive angles, for the three-beam methods."),
        "null_depth_db": Metric("At the interferer", "dB", "The level there over that at broadside; it stops at −250."),
        "second_null_deg": Metric(
            "Companion null", "°", "The other null that the same χ makes, at the design frequency."
        ),
        "sidelobe_db": Metric("Sidelobe", "dB", "The highest maximum other than the main beam."),
        "beamwidth_deg": Metric("Beamwidth", "°", "Between the half-power directions."),
        "efficiency": Metric("Efficiency", help="The share of the uniform line's gain that the weights keep."),
        "rounding_floor_db": Metric(
            "Rounding floor", "dB", "The mean level that independent rounding errors would leave."
        ),
    },
    presets={
        "projection": Preset("Subtract one beam", method="projection"),
        "uniform": Preset("No null", method="uniform"),
        "fig3": Preset("Fig. 3: equal side beams", method="manual"),
        **{
            f"fig4_chi{n}": Preset(f"Fig. 4: χ = {n / 100:g}", method="manual", chi=n / 100, null_deg=-38.66)
            for n in (55, 60, 65)
        },
        **{
            f"fig5_chi{n}": Preset(f"Fig. 5: χ = {n / 100:g}", method="manual", chi=n / 100, null_deg=38.66)
            for n in (45, 40, 35)
        },
        "paper": Preset("Fig. 9: a null at 32°"),
        "double_null": Preset("A double null", null_deg=37.474, chart="chi"),
        **{f"fig14_bits{n}": Preset(f"Fig. 14: {n} bits", amplitude_bits=n, phase_bits=n) for n in (2, 4, 8, 16, 32)},
    },
    paper=Paper(
        'K. I. Konov, K. N. Klimov, "Sidelobe suppression in a model problem of radiation from an antenna array with '
        'given partial patterns", Radiotekhnika i Elektronika, vol. 66, no. 6, 2021.',
        "paper",
        "Mutual coupling, the elements' own patterns, noise, and every error of the weights other than rounding.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
