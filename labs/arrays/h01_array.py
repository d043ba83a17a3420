"""A broadband horn array fed by the low-loss TE01 mode."""

from collections.abc import Iterator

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
    scan,
    slider,
    toggle,
)
from radiolab.labs.arrays import _h01_array_plots as plots
from radiolab.labs.arrays._h01_array_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.antennas.arrays import Lattice
from radiolab.physics.antennas.horn_arrays import solve_horn_array
from radiolab.physics.antennas.patterns import lobes
from radiolab.physics.constants import C
from radiolab.physics.guides.flares import Flare, FlareNetwork
from radiolab.physics.guides.rectangular import phase_constant, te10_attenuation
from radiolab.physics.guides.te01_pipe import floor_waves, pipe_attenuation, pipe_cutoff
from radiolab.physics.numerics.decibels import DB_PER_NEPER, amplitude_db, power_db
from radiolab.physics.numerics.peaks import peak_edges
from radiolab.plots import Axis, HLine, Line, Plot

__all__ = ["LAB"]

_WALL_MM = 0.4
_COPPER_S_PER_M = 5.8e7
_PER_MM_PER_GHZ = 2e6 * np.pi / C
_BAND_GHZ = (21.5, 41.5)


class _Settings(LabSettings):
    frequency_ghz: float = slider(
        30, *_BAND_GHZ, "Frequency", unit="GHz", help="The wavelength is 10 mm at 30 GHz.", main=True
    )
    columns: int = slider(4, 1, 8, "Columns", help="Across the H plane; each is fed by one floor of the divider.")
    rows: int = slider(4, 1, 8, "Rows", help="Across the E plane.")
    width_mm: float = slider(7.2, 6, 9, "Guide width", unit="mm", help="Of the feeds and the horns alike.")
    feed_height_mm: float = slider(3.44, 2, 4, "Feed height", unit="mm", help="Of the guide behind each horn.")
    mouth_height_mm: float = slider(
        7.2, 2, 14, "Mouth height", unit="mm", help="With a wall of 0.4 mm it sets the spacing of the rows.", main=True
    )
    horn_length_mm: float = slider(
        20.3, 0, 40, "Horn length", unit="mm", help="0 leaves the bare feed in the flange.", main=True
    )
    radius_mm: float = slider(
        8.78,
        7,
        12,
        "Pipe radius",
        unit="mm",
        help="It sets the loss, and the speed of the wave in the pipe.",
        main=True,
    )
    floor_step_mm: float = slider(
        7.6,
        0,
        15,
        "Floor step",
        unit="mm",
        help="How much longer each column's wave stays in the pipe.",
        when=lambda s: s.columns > 1,
    )
    coupling: bool = toggle(
        True,
        "Apertures couple",
        help="Off, each horn radiates as if it were alone.",
        main=True,
        when=lambda s: s.columns * s.rows > 1,
    )
    last_plot: str = choice(
        "phase",
        {"phase": "phase constants", "loss": "wall losses"},
        "Compare the guides by",
        help="Changes only the last picture.",
    )


def _check_modes(s: _Settings, k: float) -> None:
    lowest = 1.02 * max(pipe_cutoff(s.radius_mm), np.pi / s.width_mm)
    if k < lowest:
        raise LabError(
            f"frequency_ghz = {s.frequency_ghz:g} is too near the cutoff of the pipe or of the feeds. "
            f"Go above {lowest / _PER_MM_PER_GHZ:.2f} GHz, or widen them."
        )
    highest = np.pi * min(2 / s.width_mm, np.hypot(1 / s.width_mm, 1 / s.feed_height_mm))
    if k >= highest:
        raise LabError(
            f"At frequency_ghz = {s.frequency_ghz:g} the feeds carry more than one mode. "
            f"Stay below {highest / _PER_MM_PER_GHZ:.2f} GHz, or make them smaller."
        )


def _width_deg(angle: Real, gain: Real) -> float | None:
    middle = len(angle) // 2
    edges = peak_edges(angle, np.sqrt(gain), middle, np.sqrt(gain[middle] / 10))
    return edges and edges[1] - edges[0]


def _sidelobe_db(angle: Real, gain: Real) -> float | None:
    found, broadside = lobes(angle, gain, start=0), gain[len(angle) // 2]
    if abs(found.peak_at) < angle[1] - angle[0]:
        return found.sidelobe_db
    return power_db(gain.max() / broadside)  # the beam has a dip at broadside


def _compute(s: _Settings, effort: Effort) -> Result:
    k = s.frequency_ghz * _PER_MM_PER_GHZ
    _check_modes(s, k)
    steep = 0 < s.horn_length_mm < 2 * (s.mouth_height_mm - s.feed_height_mm)
    modes, sections, angles = effort.pick(draft=(6, 40, 361), full=(28, 400, 3601) if steep else (16, 160, 3601))
    horn = FlareNetwork(
        Flare.two_arcs(s.feed_height_mm, s.mouth_height_mm, s.horn_length_mm, sections), s.width_mm, k, modes
    )
    lattice = Lattice(s.columns, s.rows, s.width_mm + _WALL_MM, s.mouth_height_mm + _WALL_MM)
    waves = floor_waves(k, s.radius_mm, s.width_mm, s.floor_step_mm, s.columns, s.rows)
    array = solve_horn_array(horn, lattice, s.width_mm, k, waves, s.coupling)

    angle = np.linspace(-90, 90, angles)
    sine = np.sin(np.radians(angle))
    e_plane, h_plane = array.gain(0, sine)[:, 0], array.gain(sine, 0)[0]
    gain = e_plane[angles // 2]
    return Result(
        {
            "gain_dbi": power_db(gain),
            "aperture_efficiency": gain * np.pi / (k**2 * waves.size * lattice.dx * lattice.dy),
            "s11_db": amplitude_db(np.sum(waves * array.returned)),
            "reflected_fraction": np.sum(abs(array.returned) ** 2),
            "width_e_deg": _width_deg(angle, e_plane),
            "width_h_deg": _width_deg(angle, h_plane),
            "sidelobe_e_db": _sidelobe_db(angle, e_plane),
            "h01_loss_db_per_m": DB_PER_NEPER * pipe_attenuation(1e3 * k, s.radius_mm / 1e3, _COPPER_S_PER_M),
        },
        lambda: [
            plots.horn_plot(horn, array),
            plots.face_plot(array),
            *plots.pattern_plots(array, solve_horn_array(horn, Lattice(1, 1, 0, 0), s.width_mm, k, 1)),
            plots.pipe_plot(s.radius_mm, waves.size),
            _guides_plot(s),
        ],
        notes=["In so steep a horn the modes converge slowly: allow 0.1 dB in the gain and 0.3 dB in the reflection."]
        * steep,
    )


def _guides_plot(s: _Settings) -> Plot:
    cutoffs = pipe_cutoff(s.radius_mm), np.pi / s.width_mm
    pipe, feed = (cutoff + (46 * _PER_MM_PER_GHZ - cutoff) * np.linspace(0.01, 1, 80) ** 2 for cutoff in cutoffs)
    if s.last_plot == "phase":
        curves = phase_constant(pipe, cutoffs[0]).real, phase_constant(feed, cutoffs[1]).real
        title, y = "The two guides must keep pace", Axis("Phase constant", "rad/mm", (0, 0.9))
    else:
        curves = (
            DB_PER_NEPER * pipe_attenuation(1e3 * pipe, s.radius_mm / 1e3, _COPPER_S_PER_M),
            DB_PER_NEPER * te10_attenuation(1e3 * feed, s.width_mm / 1e3, s.feed_height_mm / 1e3, _COPPER_S_PER_M),
        )
        title, y = "Loss in copper walls", Axis("Loss", "dB/m", (0.01, 10), log=True)
    return plots.guides_plot(title, y, (pipe / _PER_MM_PER_GHZ, feed / _PER_MM_PER_GHZ), curves, s.frequency_ghz)


def _band_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    frequencies = np.linspace(*_BAND_GHZ, 61)
    x = Axis("Frequency", "GHz", _BAND_GHZ)
    for done, found in scan(_compute, s, "frequency_ghz", frequencies):
        reflection = [
            Line(frequencies, found["s11_db"], "in TE01", color="blue"),
            Line(
                frequencies, power_db(found["reflected_fraction"]), "all the returned power", color="orange", width=1.3
            ),
            HLine(-15, color="grey"),
        ]
        efficiency = [Line(frequencies, found["aperture_efficiency"]), HLine(8 / np.pi**2, "8/π²", color="grey")]
        shown = [
            Plot("Reflection", x, Axis("Level", "dB", (-40, 0)), reflection, wide=True),
            Plot("Gain at broadside", x, Axis("Gain", "dBi"), [Line(frequencies, found["gain_dbi"])]),
            Plot("Use of the area", x, Axis("Aperture efficiency"), efficiency),
        ]
        yield done, Result({}, shown)


_FIRST = Preset("Array 1: 4 × 4 at 30 GHz")
_SECOND = Preset("Array 2: 6 × 4 at 30 GHz", columns=6, feed_height_mm=3, mouth_height_mm=11, horn_length_mm=24)
_OTHER_GHZ = {"25ghz": 25, "27ghz": 27, "37_5ghz": 37.5}

LAB = Lab(
    name="h01_array",
    title="A broadband horn array fed by the low-loss TE01 mode",
    question="How can an array of horns stay in phase over a wide band, and use nearly all of its area?",
    level="advanced",
    minutes=60,
    order=6,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "gain_dbi": Metric("Gain", "dBi", "At broadside, with the reflected power counted as lost."),
        "aperture_efficiency": Metric(
            "Aperture efficiency", help="Over the area of the cells; the flange can take it past 1.", digits=3
        ),
        "s11_db": Metric("Reflection", "dB", "The wave that returns down the pipe in TE01."),
        "reflected_fraction": Metric("Returned power", help="The share that comes back up all the feeds.", digits=3),
        "width_e_deg": Metric("E-plane width", "°", "Between the directions 10 dB below broadside."),
        "width_h_deg": Metric("H-plane width", "°", "Between the directions 10 dB below broadside."),
        "sidelobe_e_db": Metric("E-plane sidelobe", "dB", "The highest maximum off broadside."),
        "h01_loss_db_per_m": Metric("Loss of the pipe", "dB/m", "TE01 in copper; it is not counted in the gain.", 3),
    },
    presets={
        "one_horn": Preset("One horn", columns=1, rows=1),
        "open_guide": Preset("An open guide", columns=1, rows=1, mouth_height_mm=3.44, horn_length_mm=0),
        "array1": _FIRST,
        **{f"array1_{key}": _FIRST.but(f"Array 1 at {f:g} GHz", frequency_ghz=f) for key, f in _OTHER_GHZ.items()},
        "array2": _SECOND,
        **{f"array2_{key}": _SECOND.but(f"Array 2 at {f:g} GHz", frequency_ghz=f) for key, f in _OTHER_GHZ.items()},
        "wrong_pipe": Preset("The wrong pipe", radius_mm=7.5, frequency_ghz=27),
    },
    studies={"band": Study("frequency", _band_study, "Reflection, gain and efficiency over the band (Figs. 7, 10).")},
    paper=Paper(
        'V. A. Kaloshin, V. Ch. Pham, "Broadband antenna arrays based on a circular waveguide with the H01 mode", '
        "Radiotekhnika i Elektronika, vol. 66, no. 6, 2021.",
        "reduced",
        "The divider's bends, imbalance and resonances, back radiation, and modes with more than one half-wave across the width.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
