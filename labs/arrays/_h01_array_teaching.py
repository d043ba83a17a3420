"""The claims and exercises of h01_array."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.physics.antennas.arrays import Lattice
from radiolab.physics.antennas.horn_arrays import solve_horn_array
from radiolab.physics.constants import C
from radiolab.physics.guides.flares import Flare, FlareNetwork
from radiolab.physics.guides.te01_pipe import floor_waves, pipe_cutoff
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.roots import root

_ARRAYS = ("array1", "array2")


def _wavenumber(frequency_ghz: float) -> float:
    """Per millimetre."""
    return 2e6 * np.pi * frequency_ghz / C


def _lower_edge(run: Run, preset: str) -> float:
    return root(lambda frequency: run(preset, frequency_ghz=frequency)["s11_db"] + 15, 25, 30, 1e-3)


def _mean_width(run: Run, preset: str) -> float:
    return (run(preset)["width_e_deg"] + run(preset)["width_h_deg"]) / 2


def _level_at_17(run: Run) -> float:
    k, sine = _wavenumber(30), np.sin(np.radians(17))
    horn = FlareNetwork(Flare.two_arcs(3.44, 7.2, 20.3, 80), 7.2, k, 12)
    gain = solve_horn_array(horn, Lattice(4, 4, 7.6, 7.6), 7.2, k, 0.25).gain([0, sine], [0, sine])
    return float(power_db(np.sqrt(gain[0, 1] * gain[1, 0]) / gain[0, 0]))


def _efficient(run: Run) -> tuple[bool, str]:
    least = [min(run(array, frequency_ghz=f)["aperture_efficiency"] for f in range(26, 39, 2)) for array in _ARRAYS]
    return min(least) > 0.9, "at least {:.2f} and {:.2f}, in steps of 2 GHz".format(*least)


def _top_of_band(run: Run) -> str:
    return "at 41.5 GHz: {:.1f} and {:.1f} dB".format(*(run(array, frequency_ghz=41.5)["s11_db"] for array in _ARRAYS))


_PLANES = "The mean of the E and H planes."
_FACE = "The face alone sets this edge: our divider is ideal."
CLAIMS = [
    Quantity(
        "Text",
        "The pipe that disperses as a guide 7.2 mm wide has the radius",
        8.78,
        lambda run: pipe_cutoff(1) * 7.2 / np.pi,
        unit="mm",
        abs=0.005,
    ),
    Quantity(
        "Fig. 7",
        "Array 1 reflects less than −15 dB from",
        25.6,
        lambda run: _lower_edge(run, "array1"),
        unit="GHz",
        rel=0.03,
        note=_FACE,
        slow=True,
    ),
    Quantity(
        "Fig. 7",
        "Array 2 reflects less than −15 dB from",
        27,
        lambda run: _lower_edge(run, "array2"),
        unit="GHz",
        rel=0.03,
        note=_FACE,
        slow=True,
    ),
    Unchecked(
        "Fig. 7",
        "The matched bands end at 45 and 38 GHz",
        note="The divider sets these, and our model stops where the feeds take a second mode.",
        show=_top_of_band,
    ),
    Quantity(
        "Fig. 8",
        "Array 1 at 25 GHz: width at −10 dB",
        34,
        lambda run: _mean_width(run, "array1_25ghz"),
        unit="°",
        abs=1,
        note=_PLANES,
    ),
    Quantity(
        "Fig. 9",
        "Array 2 at 25 GHz: width at −10 dB",
        22,
        lambda run: _mean_width(run, "array2_25ghz"),
        unit="°",
        abs=1,
        note=_PLANES,
    ),
    Quantity("Fig. 8", "Array 1 at 30 GHz: level at 17°", -18, _level_at_17, unit="dB", abs=1, note=_PLANES),
    Quantity(
        "Fig. 10",
        "The gain of array 1 reaches",
        22,
        lambda run: run("array1", frequency_ghz=38)["gain_dbi"],
        unit="dBi",
        abs=0.5,
        note="At 38 GHz.",
    ),
    Quantity(
        "Fig. 10",
        "The gain of array 2 reaches",
        26,
        lambda run: run("array2", frequency_ghz=38)["gain_dbi"],
        unit="dBi",
        abs=0.5,
        note="At 38 GHz.",
    ),
    Holds("Fig. 10", "The aperture efficiency stays above 0.9 from 26 to 38 GHz", _efficient, slow=True),
    Unchecked("Figs. 3–6", "The divider's own match and balance", note="They need a three-dimensional solver."),
]


def _hidden_lobe(draw: Draw) -> Predict:
    frequency = draw.number(30, 28, 38, 0.25)
    return Predict(
        "The hidden grating lobe",
        f"The rows of array 2 are 11.4 mm apart. At what angle does its array factor have a grating lobe at {frequency:g} "
        "GHz? Explain why the E-plane sidelobe stays far below 0 dB.",
        lambda run: np.degrees(np.arcsin(2 * np.pi / (_wavenumber(frequency) * 11.4))),
        unit="°",
        abs=0.5,
        explain=True,
        hint="Neighbouring rows are a whole wavelength out of step there. Where is the first null of a mouth 11 mm high?",
    )


def _phase_step(draw: Draw) -> Predict:
    radius, frequency = draw.number(8, 7.5, 8.3, 0.1), draw.integer(27, 26, 32)

    def step(run: Run) -> float:
        first, second = floor_waves(_wavenumber(frequency), radius, 7.2, 7.6, 2, 1)[:, 0]
        return float(abs(np.angle(second / first, deg=True)))

    return Predict(
        "A pipe too narrow",
        f"Array 1 works at {frequency} GHz, but its pipe has a radius of {radius:g} mm. With floors 7.6 mm apart, how "
        "large is the phase step from column to column? Then see on the panel what it costs in gain.",
        step,
        unit="°",
        abs=0.7,
        hint="Over one floor step, one wave is still in the pipe while its neighbour is already in a guide 7.2 mm wide.",
    )


def _short_horn(draw: Draw) -> Design:
    def matched(run: Run) -> bool:
        return all(run(frequency_ghz=frequency)["s11_db"] < -18 for frequency in (27, 30, 33, 36, 38))

    return Design(
        "A shorter horn",
        "Give array 1 horns shorter than 15 mm that keep the reflection below −18 dB at 27, 30, 33, 36 and 38 GHz.",
        ["horn_length_mm"],
        {
            "shorter than 15 mm": lambda run: run.settings["horn_length_mm"] < 15,
            "below −18 dB at all five frequencies": matched,
        },
        lambda run: {"horn_length_mm": 12},
        hint="Longer is not always better: the flare's own small reflection can cancel that of the face. Use the study.",
    )


EXERCISES = {"hidden_lobe": _hidden_lobe, "phase_step": _phase_step, "short_horn": _short_horn}
