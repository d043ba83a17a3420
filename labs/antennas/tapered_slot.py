"""The tapered slot: an antenna that fires along its own length."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from radiolab import (
    Effort,
    Lab,
    LabError,
    LabSettings,
    Metric,
    Paper,
    Preset,
    Result,
    Study,
    choice,
    data_file,
    scan,
    slider,
    toggle,
)
from radiolab.labs.antennas._tapered_slot_data import (
    MeasuredCut,
    example_cuts,
    example_reflection,
    read_cuts,
    read_match,
)
from radiolab.labs.antennas._tapered_slot_teaching import CLAIMS, EXERCISES, wavelength_mm
from radiolab.physics import Real
from radiolab.physics.antennas.patterns import AxialBeam, axial_beam
from radiolab.physics.antennas.tapered_slots import TaperedSlot, TaperShape
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.roots import crossings
from radiolab.plots import Axis, Color, Image, Layer, Line, Plot, Points, Scale, Shape, VLine, strands

__all__ = ["LAB"]

_COLORS: dict[str, Color] = {"E": "blue", "H": "orange", "": "ink"}
_WIDEST_ANGLE_DEG = 80  # along the edge itself the field diverges
_THICKEST = 0.12  # d sqrt(eps - 1), in wavelengths
_TRUSTED = 0.03  # d (sqrt(eps) - 1)


def _on_substrate(s: "_Settings") -> bool:
    return s.substrate


class _Settings(LabSettings):
    length_mm: float = slider(90, 45, 300, "Length", unit="mm", help="From the feed to the mouth.", main=True)
    flare_deg: float = slider(
        12, 2, 40, "Flare", unit="°", help="The full angle; it sets the mouth's width.", main=True
    )
    feed_width_mm: float = slider(1, 0.2, 3, "Width at the feed", unit="mm", help="Where the slot begins.")
    profile: TaperShape = choice(
        "linear", ["linear", "exponential", "constant"], "Profile", help="How the slot widens."
    )
    substrate: bool = toggle(True, "Substrate", help="A dielectric sheet under the metal.", main=True)
    eps_r: float = slider(2.5, 2, 10, "Permittivity", help="Of the substrate.", when=_on_substrate)
    thickness_mm: float = slider(
        2,
        0.1,
        3,
        "Thickness",
        unit="mm",
        help="A thicker substrate slows the wave more.",
        main=True,
        when=_on_substrate,
    )
    frequency_ghz: float = slider(10, 7, 13, "Frequency", unit="GHz", help="At 10 GHz the wavelength is 30 mm.")
    pattern_file: str | None = data_file(
        "Pattern cuts",
        help="A table of angle_deg (0 at end-fire), level_db and, if you wish, plane (E or H).",
        examples={"synthetic_cuts.csv": example_cuts},
    )
    reflection_file: str | None = data_file(
        "Reflection", help="A one-port Touchstone file.", examples={"synthetic_match.s1p": example_reflection}
    )
    vswr_limit: float = slider(
        1.6, 1.1, 3, "VSWR limit", help="It defines your antenna's band.", when=lambda s: s.reflection_file is not None
    )


def _antenna(s: _Settings, fineness: float) -> TaperedSlot:
    wavelength = wavelength_mm(s.frequency_ghz)
    mouth = (s.feed_width_mm + 2 * s.length_mm * np.tan(np.radians(s.flare_deg) / 2)) / wavelength
    thickness, widest = s.thickness_mm / wavelength, 1.5 if s.substrate else 4
    if s.substrate and thickness * np.sqrt(s.eps_r - 1) > _THICKEST:
        most = _THICKEST * wavelength / np.sqrt(s.eps_r - 1)
        raise LabError(f"The substrate is too thick for a slot line: here thickness_mm may be at most {most:.2f}.")
    if mouth > widest:
        raise LabError(
            f"The mouth is {mouth:.2f} wavelengths wide, and may be {widest} at most: lower flare_deg or length_mm."
        )
    substrate = (s.eps_r, thickness) if s.substrate else None
    return TaperedSlot(s.length_mm / wavelength, s.feed_width_mm / wavelength, mouth, s.profile, substrate, fineness)


def _compute(s: _Settings, effort: Effort) -> Result:
    measured = [] if s.pattern_file is None else read_cuts(s.pattern_file)
    matches = [] if s.reflection_file is None else [read_match(s.reflection_file, s.vswr_limit)]
    antenna = _antenna(s, effort.pick(draft=0.5, full=1))
    angle = np.linspace(0, _WIDEST_ANGLE_DEG, effort.pick(draft=161, full=641))
    cuts = antenna.cuts(np.radians(angle))
    e_plane, h_plane = (axial_beam(angle, cut, rise=10**0.3) for cut in cuts)
    thick = antenna.substrate is not None and antenna.substrate[1] * (np.sqrt(s.eps_r) - 1) > _TRUSTED
    return Result(
        {
            "beamwidth_e_deg": e_plane.width,
            "beamwidth_h_deg": h_plane.width,
            "sidelobe_e_db": e_plane.sidelobe_db,
            "sidelobe_h_db": h_plane.sidelobe_db,
            "directivity_dbi": power_db(antenna.directivity()),
            "mean_index": antenna.mean_index if s.substrate else 1,
            "mouth_impedance_ohm": antenna.line(0)[1] if s.substrate else None,
        },
        lambda: [
            _slot_plot(s, antenna),
            _cuts_plot(angle, cuts, [e_plane, h_plane], measured),
            *(_line_plots(s, antenna) if s.substrate else []),
            *(plot for plot, _ in matches),
        ],
        warnings=["On a substrate this thick the model shows trends only: the sheet itself radiates."] * bool(thick),
        notes=[*(cut.summary for cut in measured), *(summary for _, summary in matches)],
    )


def _slot_plot(s: _Settings, antenna: TaperedSlot) -> Plot:
    along = (np.arange(300) + 0.5) / 300 * s.length_mm
    x = antenna.length * (1 - along / s.length_mm)
    field = antenna.voltage(x) / antenna.width(x)
    rim = np.linspace(0, s.length_mm, 61)
    half = antenna.width(antenna.length * (1 - rim / s.length_mm)) * wavelength_mm(s.frequency_ghz) / 2
    right = 100 * np.ceil(s.length_mm / 100) + 10
    top = max(0.17 * right, 1.15 * half[-1])
    plate_x, plate_y = np.append(rim, [s.length_mm, 0]), np.append(half, [top, top])
    across = np.linspace(-half[-1], half[-1], 120)
    inside = abs(across[:, None]) <= np.interp(along, rim, half) + across[1] - across[0]
    shown = np.where(inside, field / abs(field[-1]), np.nan)
    return Plot(
        "The field across the slot",
        Axis("From the feed", "mm", (-5, right)),
        Axis("Across", "mm", (-top, top)),
        [
            Image(along, across, shown, Scale("E over the mouth's", "", (-2, 2), "diverging")),
            Shape(strands([plate_x, plate_x]), strands([plate_y, -plate_y]), "metal", color="grey", alpha=1),
        ],
        equal=True,
        wide=True,
    )


def _cuts_plot(angle: Real, cuts: Real, beams: Sequence[AxialBeam], measured: Sequence[MeasuredCut]) -> Plot:
    layers: list[Layer] = []
    for plane, cut, beam in zip("EH", cuts, beams, strict=True):
        color, level = _COLORS[plane], power_db(np.append(cut[:0:-1], cut), -35)
        layers.append(Line(np.append(-angle[:0:-1], angle), level, f"{plane} plane, synthetic", color=color))
        if beam.width is not None:
            layers.append(Points([-beam.width / 2, beam.width / 2], power_db(0.5), color=color))
    for own in measured:
        layers.append(
            Points(own.angle, own.level_db, f"your {own.name}", color=_COLORS[own.plane], marker="ring", size=5)
        )
    x = Axis("Angle from end-fire", "°", (-_WIDEST_ANGLE_DEG, _WIDEST_ANGLE_DEG))
    y = Axis("Against end-fire", "dB", (-30, 5 * np.ceil(power_db(cuts.max()) / 5 + 0.1)))
    return Plot("Pattern, with its half-power points", x, y, layers, wide=True)


def _line_plots(s: _Settings, antenna: TaperedSlot) -> list[Plot]:
    fraction = np.linspace(0, 1, 80) ** 2
    index, impedance = antenna.line(antenna.length * (1 - fraction))
    x, along = Axis("From the feed", "mm", (0, s.length_mm)), fraction * s.length_mm
    return [
        Plot("How slow the wave is", x, Axis("Index n", "", (1, np.sqrt(s.eps_r))), [Line(along, index)]),
        Plot(
            "Impedance of the slot",
            x,
            Axis("Impedance", "Ω", (0, 500 * np.ceil(impedance.max() / 500 + 0.6))),
            [Line(along, impedance)],
        ),
    ]


def _sweep(
    name: str, label: str, unit: str, limits: tuple[float, float]
) -> Callable[[_Settings], Iterator[tuple[float, Result]]]:
    def steps(s: _Settings) -> Iterator[tuple[float, Result]]:
        values, x = np.linspace(*limits, 40), Axis(label, unit, limits)
        at = dict(s) | {name: values}
        for done, found in scan(_compute, s.but(pattern_file=None, reflection_file=None), name, values):
            delay = (found["mean_index"] - 1) * at["length_mm"] / wavelength_mm(at["frequency_ghz"])
            marks = [VLine(place, "delay λ/2", color="grey") for place in crossings(values, delay, 0.5)[:1]]
            widths = [Line(values, found[f"beamwidth_{plane.lower()}_deg"], f"{plane} plane") for plane in "EH"]
            plots = [
                Plot("Beamwidth", x, Axis("Beamwidth", "°", (0, 100)), [*widths, *marks]),
                Plot(
                    "Directivity", x, Axis("End-fire", "dBi", (0, 16)), [Line(values, found["directivity_dbi"]), *marks]
                ),
            ]
            yield done, Result({}, plots)

    return steps


_AIR = Preset("Three wavelengths in air", substrate=False)

LAB = Lab(
    name="tapered_slot",
    title="The tapered slot: an antenna that fires along its own length",
    question="Why does a substrate narrow the beam of a flared slot, and when does it begin to spoil it?",
    level="intermediate",
    minutes=40,
    order=6,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "beamwidth_e_deg": Metric("Beamwidth, E", "°", "At half power, in the plane of the metal."),
        "beamwidth_h_deg": Metric("Beamwidth, H", "°", "At half power, square to the metal."),
        "sidelobe_e_db": Metric("First sidelobe, E", "dB", "The first maximum outside the beam, against end-fire."),
        "sidelobe_h_db": Metric("First sidelobe, H", "dB", "The same in the H plane."),
        "directivity_dbi": Metric("Directivity", "dBi", "Toward end-fire."),
        "mean_index": Metric("Mean index", help="The speed of light over the wave's, averaged along the slot."),
        "mouth_impedance_ohm": Metric("Mouth impedance", "Ω", "Of the slot line; it needs a substrate."),
    },
    presets={
        "air": _AIR,
        "air_long": _AIR.but("Six wavelengths in air", length_mm=180),
        "air_wide": _AIR.but("In air, flare 24°", flare_deg=24),
        "paper": Preset("The paper's antenna"),
        "paper_wide": Preset("The paper's, flare 24°", flare_deg=24),
        "small": Preset("The paper's small antenna", length_mm=60, flare_deg=7, eps_r=2.2),
    },
    studies={
        "thickness": Study(
            "thickness",
            _sweep("thickness_mm", "Thickness", "mm", (0.1, 3)),
            "The beam as the substrate thickens.",
            _on_substrate,
        ),
        "length": Study("length", _sweep("length_mm", "Length", "mm", (45, 300)), "The beam as the slot lengthens."),
        "frequency": Study(
            "frequency", _sweep("frequency_ghz", "Frequency", "GHz", (7, 13)), "The beam over the band."
        ),
    },
    paper=Paper(
        'V. A. Lyashchenko, "Study of slots of varying width", Vestnik of Kharkov University, no. 405, 1998.',
        "reduced",
        "The plates' finite size, the feed and so the VSWR, the wave reflected from the mouth, and the substrate's radiation.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
