"""A slot near an imperfect short: admittances in a guide with an impedance wall."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, choice, slider
from radiolab.labs.antennas._slot_impedance_wall_teaching import CLAIMS, EXERCISES, GUIDE_M, wavenumber
from radiolab.physics import Real
from radiolab.physics.constants import Z0
from radiolab.physics.guides.slots import BroadWallSlot, EndWallSlot, Slot, SlotResponse
from radiolab.plots import Axis, Band, Color, HLine, Image, Layer, Line, Plot, Points, Scale, Shape, VLine, rectangle
from radiolab.tables import touchstone_text

__all__ = ["LAB"]

_A_MM, _B_MM = (1e3 * side for side in GUIDE_M)
_BAND_GHZ = (7, 12.5)
_FREQUENCY = Axis("Frequency", "GHz", _BAND_GHZ)
_MILLISIEMENS = 1e3 / Z0


def _in_broad_wall(s: "_Settings") -> bool:
    return s.slot == "longitudinal"


class _Settings(LabSettings):
    slot: str = choice(
        "longitudinal",
        {"longitudinal": "in the broad wall", "end_x": "in the end, along x", "end_y": "in the end, along y"},
        "Slot",
        help="The guide is 23 mm along x and 10 mm along y. A slot along y must be under 10 mm long.",
    )
    frequency_ghz: float = slider(9.5, *_BAND_GHZ, "Frequency", unit="GHz", help="Only TE10 travels.", main=True)
    slot_length_mm: float = slider(15, 5, 22, "Slot length", unit="mm", help="It sets the resonance.", main=True)
    slot_width_mm: float = slider(1.5, 0.1, 3, "Slot width", unit="mm", help="A wide slot tunes broadly.")
    offset_x_mm: float = slider(3, -10, 10, "Offset in x", unit="mm", help="From the middle of the broad side.")
    offset_y_mm: float = slider(
        0, -4, 4, "Offset in y", unit="mm", help="From the middle of the end.", when=lambda s: not _in_broad_wall(s)
    )
    wall_distance_mm: float = slider(
        10.8, 3, 50, "Distance to the wall", unit="mm", help="From the slot's centre.", main=True, when=_in_broad_wall
    )
    wall_resistance: float = slider(0, 0, 2, "Wall resistance ζ′", help="In units of 377 Ω.", main=True)
    wall_reactance: float = slider(0.3, -2, 2, "Wall reactance ζ″", help="Positive is inductive.", main=True)
    basis_functions: int = slider(5, 1, 15, "Sines in the slot", help="The field along the slot is their sum.")


def _slot(s: _Settings, fineness: float) -> BroadWallSlot | EndWallSlot:
    common = (*GUIDE_M, s.slot_length_mm / 1e3, s.slot_width_mm / 1e3, s.basis_functions, fineness)
    if _in_broad_wall(s):
        return BroadWallSlot(*common, offset=s.offset_x_mm / 1e3)
    x, y = s.offset_x_mm / 1e3, s.offset_y_mm / 1e3
    return EndWallSlot(*common, along="x" if s.slot == "end_x" else "y", offset_x=x, offset_y=y)


def _respond(s: _Settings, slot: BroadWallSlot | EndWallSlot, **swept: ArrayLike) -> SlotResponse:
    """At the settings, with some of them replaced by arrays."""
    at: dict[str, Any] = dict(s) | swept
    k, impedance = wavenumber(at["frequency_ghz"]), at["wall_resistance"] + 1j * at["wall_reactance"]
    if isinstance(slot, EndWallSlot):
        return slot.respond(k, impedance)
    return slot.respond(k, impedance, at["wall_distance_mm"] / 1e3)


def _compute(s: _Settings, effort: Effort) -> Result:
    draft = effort.draft
    slot = _slot(s, 10 if draft else 50)
    response = _respond(s, slot)
    inner, outer = _MILLISIEMENS * response.inner[0], _MILLISIEMENS * response.outer[0, 0]

    def touchstone() -> str:
        ghz = np.linspace(*_BAND_GHZ, 221)
        reflection = [_respond(s, slot, frequency_ghz=f).reflection for f in ghz]
        return touchstone_text(1e9 * ghz, reflection, "Computed: TE10 at the end wall, against its own wave impedance")

    def plots() -> list[Plot]:
        coarse = slot if draft else _slot(s, 16)
        ghz = np.linspace(*_BAND_GHZ, 45 if draft else 221)
        band = _respond(s, coarse, frequency_ghz=ghz)
        return [
            _guide_plot(s, slot, response),
            _shares_plot("frequency", _FREQUENCY, ghz, band, s.frequency_ghz),
            _face_plot(s, slot, response),
            _admittance_plot(s, ghz, band),
            _tuning_plot(s, coarse, 48 if draft else 240),
            _impedance_map(s, coarse, 6 if draft else 32),
        ]

    return Result(
        {
            "inner_conductance_ms": inner[0].real,
            "inner_susceptance_ms": inner[0].imag,
            "mutual_admittance_ms": abs(inner[1]) if s.basis_functions > 1 else None,
            "outer_conductance_ms": outer.real,
            "outer_susceptance_ms": outer.imag,
            "radiated_fraction": response.radiated,
            "reflected_fraction": response.reflected,
            "absorbed_fraction": response.absorbed,
        },
        plots,
        files={"slot_impedance_wall.s1p": touchstone},
    )


def _outline(s: _Settings) -> tuple[float, float]:
    """Half the slot's extent in the two directions of its wall, as drawn."""
    half = s.slot_length_mm / 2, s.slot_width_mm / 2
    return half[::-1] if s.slot == "end_y" else half


def _guide_plot(s: _Settings, slot: Slot, response: SlotResponse) -> Plot:
    x, z = np.linspace(-_A_MM / 2, _A_MM / 2, 24), np.linspace(0.25, 64.75, 130)
    half_x, half_y = _outline(s)
    start, end = s.wall_distance_mm - half_x, s.wall_distance_mm + half_x
    k, impedance = wavenumber(s.frequency_ghz), complex(s.wall_resistance, s.wall_reactance)
    if _in_broad_wall(s):
        cut = rectangle(start, end, s.offset_x_mm - half_y, s.offset_x_mm + half_y)
        wave = slot.standing_wave(k, impedance, response, z / 1e3, (start / 1e3, end / 1e3))
    else:
        cut = rectangle(-3, 0, s.offset_x_mm - half_x, s.offset_x_mm + half_x)
        wave = slot.standing_wave(k, impedance, response, z / 1e3)
    return Plot(
        "From above; the wave comes from the right",
        Axis("Distance from the end wall", "mm", (-4, 65)),
        Axis("x", "mm", (-14, 14)),
        [
            Image(z, x, np.outer(np.cos(np.pi * x / _A_MM), abs(wave)), Scale("|E| of TE10", "", (0, 2))),
            Shape(*rectangle(-3, 0, x[0], x[-1]), "end wall", color="orange", alpha=0.9),
            Shape(*cut, "slot", color="red", alpha=1),
        ],
    )


def _face_plot(s: _Settings, slot: Slot, response: SlotResponse) -> Plot:
    along = np.linspace(0, slot.length, 91)
    voltage = abs(slot.field(response.voltages, along))
    height = voltage * min(3.5, 6 / max(voltage.max(), 1e-9))
    half_x, half_y = _outline(s)
    if _in_broad_wall(s):
        x, y, labels = s.wall_distance_mm, s.offset_x_mm, ("Distance from the end wall", "x")
        wall = rectangle(0, 70, -_A_MM / 2, _A_MM / 2)
    else:
        x, y, labels = s.offset_x_mm, s.offset_y_mm, ("x", "y")
        wall = rectangle(-_A_MM / 2, _A_MM / 2, -_B_MM / 2, _B_MM / 2)
    middle = x * _in_broad_wall(s)
    return Plot(
        "The slot in its wall",
        Axis(labels[0], "mm", (middle - 15, middle + 15)),
        Axis(labels[1], "mm", (-13, 14)),
        [
            Shape(*wall, color="grey", alpha=0.25),
            Shape(*rectangle(x - half_x, x + half_x, y - half_y, y + half_y), "slot", color="red", alpha=1),
            Shape(x - half_x + 2 * half_x * along / slot.length, y + half_y + height, "|V| across it", color="blue"),
        ],
        equal=True,
    )


def _admittance_plot(s: _Settings, ghz: Real, band: SlotResponse) -> Plot:
    inner, outer = _MILLISIEMENS * band.inner[:, 0, 0], _MILLISIEMENS * band.outer[:, 0, 0]
    layers: list[Layer] = [HLine(0, color="grey", dash="solid", width=0.8), VLine(s.frequency_ghz, color="ink")]
    colors: list[Color] = ["blue", "orange", "green"]
    for name, y, color in zip(("inner", "outer", "total"), (inner, outer, inner + outer), colors, strict=True):
        layers += [Line(ghz, y.real, name, color=color), Line(ghz, y.imag, color=color, dash="dashed")]
    return Plot("Conductance, and susceptance (dashed)", _FREQUENCY, Axis("Admittance", "mS", (-4, 4)), layers)


def _shares_plot(against: str, x: Axis, values: Real, sweep: SlotResponse, now: float) -> Plot:
    used = sweep.radiated + sweep.absorbed
    layers: list[Layer] = [
        Band(values, 0, sweep.radiated, "radiated", color="blue", alpha=0.75),
        Band(values, sweep.radiated, used, "absorbed", color="orange", alpha=0.75),
        Band(values, used, used + sweep.reflected, "reflected", color="grey"),
        VLine(now, color="ink"),
    ]
    return Plot(f"Power against {against}", x, Axis("Share of the power", "", (0, 1)), layers)


def _tuning_plot(s: _Settings, slot: BroadWallSlot | EndWallSlot, count: int) -> Plot:
    if _in_broad_wall(s):
        distances = np.linspace(s.slot_length_mm / 2, 50, count)
        sweep = _respond(s, slot, wall_distance_mm=distances)
        return _shares_plot(
            "distance", Axis("Distance to the wall", "mm", (0, 50)), distances, sweep, s.wall_distance_mm
        )
    reactances = np.linspace(-2, 2, count)
    sweep = _respond(s, slot, wall_reactance=reactances)
    return _shares_plot("reactance", Axis("Wall reactance ζ″", "", (-2, 2)), reactances, sweep, s.wall_reactance)


def _impedance_map(s: _Settings, slot: BroadWallSlot | EndWallSlot, rows: int) -> Plot:
    resistance, reactance = (np.arange(rows) + 0.5) * 2 / rows, (np.arange(2 * rows) + 0.5) * 2 / rows - 2
    blocks = np.array_split(resistance[:, None], 1 + rows // 8)  # to bound the memory
    radiated = np.vstack([_respond(s, slot, wall_resistance=r, wall_reactance=reactance).radiated for r in blocks])
    return Plot(
        "Radiated share for every wall",
        Axis("Wall reactance ζ″", "", (-2, 2)),
        Axis("Wall resistance ζ′", "", (0, 2)),
        [
            Image(reactance, resistance, radiated, Scale("Radiated", "", (0, 1))),
            Points(s.wall_reactance, s.wall_resistance, "this wall", color="red", size=10),
        ],
    )


_END = Preset("Fig. 2: in the end, along x", slot="end_x", offset_x_mm=0)

LAB = Lab(
    name="slot_impedance_wall",
    title="A slot near an imperfect short",
    question="How does a coated or lossy end wall change a slot's admittance, its tuning and the power it radiates?",
    level="advanced",
    minutes=50,
    order=4,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "inner_conductance_ms": Metric("Inner conductance", "mS", "What the first sine sees in the guide."),
        "inner_susceptance_ms": Metric("Inner susceptance", "mS", "Its imaginary part: positive is capacitive."),
        "mutual_admittance_ms": Metric(
            "Mutual admittance", "mS", "Between the first two sines, in the guide.", rounding=1e-13
        ),
        "outer_conductance_ms": Metric("Outer conductance", "mS", "What the first sine sees in the half-space."),
        "outer_susceptance_ms": Metric("Outer susceptance", "mS", "Its imaginary part."),
        "radiated_fraction": Metric("Radiated", help="The share of the incident power that leaves by the slot."),
        "reflected_fraction": Metric("Reflected", help="The share that goes back along the guide."),
        "absorbed_fraction": Metric("Absorbed", help="The share that heats the end wall."),
    },
    presets={
        "short": Preset("Perfect short", wall_reactance=0),
        "endless": Preset("Endless guide", wall_resistance=1.3744, wall_reactance=0, wall_distance_mm=40),
        "fig1": Preset("Fig. 1: in the broad wall"),
        "fig2": _END,
        "fig3": _END.but("Fig. 3: in the end, along y", slot="end_y", slot_length_mm=9),
        "surface_waves": Preset("Surface-wave resonance", slot="end_x", wall_reactance=-0.3),
    },
    paper=Paper(
        'Yu. M. Penkin, "Admittances of slots with coordinate boundaries in a semi-infinite rectangular waveguide '
        'with an impedance end", Vestnik of Kharkov University, no. 405, 1998.',
        "paper",
        "The thickness of the walls, and the change of a real coating's impedance with frequency.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
