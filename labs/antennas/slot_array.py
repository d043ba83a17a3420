"""The slotted waveguide array: when is power bookkeeping enough?"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, choice, slider
from radiolab.labs.antennas._slot_array_teaching import CLAIMS, EXERCISES
from radiolab.physics import Complex, Real
from radiolab.physics.antennas.patterns import beam_and_neighbours
from radiolab.physics.antennas.slot_arrays import Excitation, Method, SlotArray
from radiolab.physics.constants import C
from radiolab.physics.guides.slots import BroadWallSlot
from radiolab.physics.guides.standing_waves import standing_wave_ratio
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, Color, Image, Layer, Line, Plot, Scale, Shape, Text, VLine, rectangle
from radiolab.tables import touchstone_text

__all__ = ["LAB"]

_A_MM, _B_MM, _SLOT_WIDTH_MM = 23, 10, 1.5
_BAND_GHZ = (8.2, 11.5)
_COLORS: dict[Method, Color] = {"energy": "orange", "forward": "purple", "internal": "green", "full": "blue"}


class _Settings(LabSettings):
    slots: int = slider(20, 2, 60, "Slots", help="All are equal, on alternate sides.", main=True)
    spacing_mm: float = slider(22.9, 17, 30, "Spacing", unit="mm", help="Between the slots' centres.", main=True)
    slot_length_mm: float = slider(14.82, 12, 17.5, "Slot length", unit="mm", step=0.02, help="It tunes each slot.")
    offset_mm: float = slider(
        3, 0.3, 6, "Offset", unit="mm", help="From the centre line: a slot farther out takes more power.", main=True
    )
    frequency_ghz: float = slider(
        9.55, *_BAND_GHZ, "Frequency", unit="GHz", step=0.01, help="It steers the beam.", main=True
    )
    method: Method = choice(
        "full", list(_COLORS), "Method", help="Each adds more of the slots' interaction.", main=True
    )
    load_reflection: float = slider(0, 0, 1, "Load reflection", help="0 is a matched load, and 1 a short.")
    load_distance_mm: float = slider(
        10.74, 9, 35, "Load distance", unit="mm", help="From the last slot.", when=lambda s: s.load_reflection > 0
    )


def _array(s: _Settings, ghz: ArrayLike, fineness: float) -> SlotArray:
    sizes = np.array([_A_MM, _B_MM, s.slot_length_mm, _SLOT_WIDTH_MM]) / 1e3
    slot = BroadWallSlot(sizes[0], sizes[1], sizes[2], sizes[3], 1, fineness, offset=s.offset_mm / 1e3)
    k = 2e9 * np.pi * np.asarray(ghz) / C
    return SlotArray(slot, s.slots, s.spacing_mm / 1e3, k, s.load_reflection, s.load_distance_mm / 1e3)


def _amplitude(voltages: Complex) -> Real:
    return abs(voltages) / abs(voltages).max()


def _phase_from(voltages: Complex, reference: Complex) -> Real:
    ratio = voltages / reference
    return np.angle(ratio / ratio[0])


def _compute(s: _Settings, effort: Effort) -> Result:
    if s.spacing_mm < s.slot_length_mm + 1:
        raise LabError("The slots are too close: spacing_mm must exceed slot_length_mm by at least 1 mm.")
    draft = effort.draft
    array = _array(s, s.frequency_ghz, 20 if draft else 80)
    solved = {method: array.excite(method) for method in _COLORS}
    chosen, full = solved[s.method].voltages, solved["full"].voltages
    angle = np.linspace(-89, 89, 1069 if draft else 7121)
    beam, sidelobe_db = beam_and_neighbours(angle, array.pattern(chosen, np.radians(angle)))
    reflection = abs(solved[s.method].reflection)

    def touchstone() -> str:
        ghz = np.linspace(*_BAND_GHZ, 331)
        comment = f"Computed by the method '{s.method}': TE10 at the first slot, against its own wave impedance"
        return touchstone_text(1e9 * ghz, _array(s, ghz, 40).excite(s.method).reflection, comment)

    return Result(
        {
            "slot_conductance": array.shunt_admittance.real,
            "reflection": reflection,
            "radiated_fraction": solved[s.method].radiated,
            "beam_deg": round(beam.peak_at, 3) + 0.0,
            "beamwidth_deg": beam.width,
            "sidelobe_db": sidelobe_db,
            "amplitude_error": abs(_amplitude(chosen) - _amplitude(full)).max(),
            "phase_error_rad": abs(_phase_from(chosen, full)).max() * (s.method != "full"),
        },
        lambda: [
            _guide_plot(s, array, solved),
            *_distribution_plots(s, array, solved),
            _pattern_plot(s, array, solved),
            *_band_plots(s, draft),
        ],
        notes=[f"VSWR at the input: {standing_wave_ratio(reflection):.3g}."] if reflection < 1 else [],
        warnings=["This method returns more power than it was given."] * bool(reflection >= 1),
        files={"slot_array.s1p": touchstone},
    )


def _guide_plot(s: _Settings, array: SlotArray, solved: Mapping[Method, Excitation]) -> Plot:
    centres, wall = 1e3 * array.places, _A_MM / 2
    start, load = -1.5 * s.spacing_mm, centres[-1] + s.load_distance_mm
    z = np.linspace(start, load, 240 + 20 * s.slots)
    method: Method = "internal" if s.method == "internal" else "full"
    wave = abs(array.guide_wave(solved[method].voltages, z / 1e3))
    across, nearest = np.linspace(-8, 8, 33), abs(z[:, None] - centres).argmin(axis=1)
    along_slot = abs(z - centres[nearest]) < s.slot_length_mm / 2
    inside = along_slot & (abs(across[:, None] - s.offset_mm * array.sides[nearest]) <= 1)
    slots = np.where(inside, _amplitude(solved[s.method].voltages)[nearest], np.nan)
    floor = -34
    return Plot(
        "The slotted wall, fed from the left, and the wave under it",
        Axis("Along the guide", "mm", (start, load + 0.06 * (load - start))),
        Axis("Across the wall", "mm", (floor - 1, wall + 2), ticks={-10: "−10", 0: "0", 10: "10"}),
        [
            Shape(*rectangle(start, load, -wall, wall), color="grey", alpha=0.25),
            Line([start, load], 0, color="grey", dash="dotted", width=1),
            Image(z, across, slots, Scale("Amplitude", "", (0, 1))),
            Shape([start, *z, load], floor + np.pad(10 * wave, 1), f"|E| of TE10 ({method})", color="blue"),
            Line(load, [floor, wall], color="ink", width=4),
            Text(load, 0, " load", anchor="left"),
        ],
        wide=True,
    )


def _distribution_plots(s: _Settings, array: SlotArray, solved: Mapping[Method, Excitation]) -> list[Plot]:
    number, x = np.arange(1, s.slots + 1), Axis("Slot number", "", (0.5, s.slots + 0.5))

    def curves(values: list[Real]) -> list[Layer]:
        return [
            Line(
                number,
                y,
                method,
                color=_COLORS[method],
                width=3.5 if method == s.method else 1.4,
                dash="dashed" if method == "forward" else "solid",
            )
            for method, y in zip(solved, values, strict=True)
        ]

    phases = [np.unwrap(_phase_from(found.voltages, array.incident)) for found in solved.values()]
    reach = float(np.ceil(np.abs(phases).max() + 1e-9))
    amplitudes = [_amplitude(found.voltages) for found in solved.values()]
    return [
        Plot("Amplitude of the slots", x, Axis("Amplitude", "", (0, 1.05)), curves(amplitudes)),
        Plot("Phase, less the empty guide's", x, Axis("Phase", "rad", (-reach, reach)), curves(phases)),
    ]


def _compared(s: _Settings) -> list[Method]:
    """The full solution, and the simpler one beside it."""
    return ["energy" if s.method == "full" else s.method, "full"]


def _pattern_plot(s: _Settings, array: SlotArray, solved: Mapping[Method, Excitation]) -> Plot:
    angle = np.linspace(-90, 90, 1441)
    layers = []
    for method in _compared(s):
        power = array.pattern(solved[method].voltages, np.radians(angle))
        layers.append(Line(angle, power_db(power / power.max(), -45), method, color=_COLORS[method], width=1.6))
    return Plot(
        "Pattern", Axis("Angle toward the load", "°", (-90, 90)), Axis("Power", "dB", (-40, 2)), layers, wide=True
    )


def _band_plots(s: _Settings, draft: bool) -> list[Plot]:
    ghz = np.linspace(*_BAND_GHZ, 34 if draft else 331)
    array, angle = _array(s, ghz, 10 if draft else 30), np.linspace(-89, 89, 100 + (8 if draft else 16) * s.slots)
    x, now = Axis("Frequency", "GHz", _BAND_GHZ), VLine(s.frequency_ghz, color="ink")
    match: list[Layer] = [now]
    lobes: list[Layer] = [now]
    for method in _compared(s):
        found, color = array.excite(method), _COLORS[method]
        patterns = _array(s, ghz[::2], 10).pattern(found.voltages[::2], np.radians(angle))
        levels = np.array([beam_and_neighbours(angle, power)[1] for power in patterns], float)
        match += [
            Line(ghz, abs(found.reflection), method, color=color),
            Line(ghz, found.radiated, color=color, dash="dashed", width=1.4),
        ]
        lobes.append(Line(ghz[::2], levels, method, color=color))
    return [
        Plot("Reflection, and radiated share (dashed)", x, Axis("|S|, and share", "", (0, 1.1)), match),
        Plot("Nearest sidelobe", x, Axis("Level", "dB", (-20, 0)), lobes),
    ]


_RESONANT = Preset("Fig. 3: resonant spacing", spacing_mm=21.473, method="energy")
_MISMATCHED = Preset("Fig. 4: a mismatched load", offset_mm=2, slot_length_mm=14.63, load_reflection=0.2)

LAB = Lab(
    name="slot_array",
    title="The slotted waveguide array: when is power bookkeeping enough?",
    question="If each slot simply takes its share of the passing power, how wrong is the beam that you design?",
    level="intermediate",
    minutes=50,
    order=5,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "slot_conductance": Metric("Slot conductance", help="Of one slot, as a shunt, over the guide's admittance."),
        "reflection": Metric("Reflection |S|", help="The amplitude of the wave that returns to the input."),
        "radiated_fraction": Metric("Radiated", help="The share of the incident power."),
        "beam_deg": Metric("Beam angle", "°", "From the normal, toward the load."),
        "beamwidth_deg": Metric("Beamwidth", "°", "Between the half-power directions."),
        "sidelobe_db": Metric("Nearest sidelobe", "dB", "The higher of the two maxima next to the beam."),
        "amplitude_error": Metric("Amplitude error", help="The largest difference from the full solution."),
        "phase_error_rad": Metric("Phase error", "rad", "The largest difference from the full solution."),
    },
    presets={
        "textbook": _RESONANT.but("Textbook resonant array", slots=6, load_reflection=1, method="internal"),
        "paper": Preset("Figs. 1, 2: 20 slots", method="energy"),
        "ten_slots": Preset("Figs. 1, 2: 10 slots", slots=10, method="energy"),
        "six_slots": Preset("Figs. 1, 2: 6 slots", slots=6, method="energy"),
        "fig3": _RESONANT,
        "fig4": _MISMATCHED,
        "fig5": _RESONANT.but(
            "Fig. 5: weak slots", offset_mm=1.5, slot_length_mm=14.56, load_reflection=1, method="internal"
        ),
        "fig6": _MISMATCHED.but("Fig. 6: a small mismatch", load_reflection=0.1),
    },
    paper=Paper(
        'N. K. Blinova, L. P. Yatsuk, "Limits of the energy method for the amplitude and phase distribution in linear '
        'slotted-waveguide arrays", Vestnik of Kharkov University, no. 405, 1998.',
        "rebuilt",
        "The thickness and the edges of the slotted wall.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
