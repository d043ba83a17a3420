"""The claims and exercises of pattern_nulling."""

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Quantity
from radiolab.exercises import Choose, Draw, Measure, Predict
from radiolab.physics.antennas import nulling
from radiolab.physics.numerics.decibels import amplitude_db


def _level(where: str, statement: str, paper: float, preset: str, metric: str, **changes: float) -> Quantity:
    return Quantity(where, statement, paper, lambda run: run(preset, **changes)[metric], unit="dB", abs=0.05)


def _deep_null(run: Run) -> tuple[bool, str]:
    exact, printed = run()["null_depth_db"], run(method="manual", chi=0.4427)["null_depth_db"]
    return exact < -200, f"{exact:.0f} dB or less with the exact χ; {printed:.1f} dB with 0.4427"


def _few_phase_bits(run: Run) -> tuple[bool, str]:
    amplitudes = abs(nulling.three_beams(40, run()["chi_used"]).sum(axis=0))
    equal = amplitude_db(np.vdot(nulling.beam(40, np.pi / 2 * np.sin(np.radians(32))), amplitudes) / amplitudes.sum())
    levels = [run(phase_bits=bits)["null_depth_db"] for bits in (11, 12, 13)]
    shown = "equal phases {:.1f} dB; 11, 12 and 13 bits {:.1f}, {:.1f} and {:.1f} dB".format(equal, *levels)
    return min(levels[:2]) > equal > levels[2], shown


def _extra_phase_bits(run: Run) -> float:
    excess = run(phase_bits=12)["rounding_floor_db"] - run(amplitude_bits=12)["rounding_floor_db"]
    return excess / amplitude_db(2)


_HALF = "We read the paper's widths as half-widths."
_MEAN = "We compare the mean floor; a single direction scatters round it, mostly downward."
CLAIMS: list[Claim] = [
    _level("Fig. 3", "Uniform line: sidelobe", -13.25, "uniform", "sidelobe_db"),
    _level("Fig. 3", "Equal side beams: sidelobe", -31.46, "fig3", "sidelobe_db"),
    Quantity(
        "Fig. 3",
        "Uniform line: width",
        1.27,
        lambda run: run("uniform")["beamwidth_deg"] / 2,
        unit="°",
        abs=0.01,
        note=_HALF,
    ),
    Quantity(
        "Fig. 3",
        "Equal side beams: width",
        2.06,
        lambda run: run("fig3")["beamwidth_deg"] / 2,
        unit="°",
        abs=0.01,
        note=_HALF,
    ),
    Quantity(
        "Fig. 3",
        "The beam widens by",
        62.5,
        lambda run: 100 * (run("fig3")["beamwidth_deg"] / run("uniform")["beamwidth_deg"] - 1),
        unit="%",
        abs=0.5,
    ),
    _level("Figs. 4, 5", "Level at 38.66°, uniform line", -30.44, "uniform", "null_depth_db", null_deg=38.66),
    _level("Figs. 4, 5", "Level at 38.66°, χ = 0.45", -95.1, "fig5_chi45", "null_depth_db"),
    _level("Figs. 4, 5", "Level at 38.66°, χ = 0.4", -76.98, "fig5_chi40", "null_depth_db"),
    _level("Figs. 4, 5", "Level at 38.66°, χ = 0.35", -70.43, "fig5_chi35", "null_depth_db"),
    Quantity("Fig. 9", "The share for a null at 32°", 0.4427, lambda run: run()["chi_used"], abs=1e-4),
    Quantity("Fig. 9", "Its companion null", 42.89, lambda run: run()["second_null_deg"], unit="°", abs=0.01),
    Holds("Fig. 9", "That null is over 200 dB deep", _deep_null, note="In exact arithmetic."),
    Quantity(
        "Fig. 11",
        "With 16 bits the null lies near",
        -100,
        lambda run: run("fig14_bits16")["rounding_floor_db"],
        unit="dB",
        abs=10,
        note=_MEAN,
    ),
    Quantity(
        "Fig. 11",
        "With 32 bits the null lies near",
        -200,
        lambda run: run("fig14_bits32")["rounding_floor_db"],
        unit="dB",
        abs=10,
        note=_MEAN,
    ),
    Holds(
        "Fig. 13",
        "Up to 12 phase bits do no better than equal phases",
        _few_phase_bits,
        note="Apart from chance cancellations, which the paper notes too.",
    ),
    Quantity("Fig. 13", "The phase needs more bits than the amplitude, by", 2, _extra_phase_bits, abs=0.5),
]


def _companion(draw: Draw) -> Predict:
    angle = draw.number(10, 6, 28, 0.5)
    return Predict(
        "Where is the companion?",
        f"Forty elements half a wavelength apart put a three-beam null at {angle:g}°. At what angle does the "
        "same χ make a second null? Work it out before you look.",
        lambda run: run(null_deg=angle)["second_null_deg"],
        unit="°",
        abs=0.3,
        hint="Turn the angle into A, use the product of the tangents, and turn the result back into an angle.",
    )


def _drift(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        lead = run("projection", detuning_pct=1)["null_depth_db"] - run(detuning_pct=1)["null_depth_db"]
        return "alike" if abs(lead) < 10 else "three" if lead > 0 else "one"

    return Choose(
        "When the frequency drifts",
        "Both methods put a perfect null at 32°. Which null is deeper after a detuning of 1 %? Explain it by "
        "the slope of the pattern at the null, and name the price.",
        {"one": "that of one subtracted beam", "three": "that of three beams", "alike": "they stay within 10 dB"},
        outcome,
        hint="Detuning slides the pattern past the interferer. Look at the blue sum in the plot of the tails.",
    )


def _fewest_bits(draw: Draw) -> Measure:
    level, count = draw.integer(-60, -120, -40, 5), draw.pick(40, 16, 64, 128)

    def fewest(run: Run) -> int:
        return next(
            b for b in range(1, 33) if run(elements=count, amplitude_bits=b, phase_bits=b)["rounding_floor_db"] < level
        )

    return Measure(
        "How many bits?",
        f"A three-beam null at 32° is made with {count} elements. What is the fewest bits, the same for amplitude and "
        f"phase, that keep the mean floor below {level} dB? With fewer the level at the interferer may look deep "
        "enough: move the interferer, and say why that is not to be trusted.",
        fewest,
        abs=0.4,
        explain=True,
        hint="Judge by the rounding floor, which falls 6 dB with each bit, and not by one lucky direction.",
    )


EXERCISES = {"companion": _companion, "drift": _drift, "fewest_bits": _fewest_bits}
