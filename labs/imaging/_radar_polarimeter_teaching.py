"""The claims and exercises of radar_polarimeter."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Choose, Draw, Measure, Predict
from radiolab.labs.imaging._radar_polarimeter_setup import CENTRES, SHAPES, Settings, observe
from radiolab.physics.scattering.polarimetry import Huynen, kennaugh_angles


def _need_both(run: Run) -> tuple[bool, str]:
    frequency, polarization = (run(preset)["identified"] for preset in ("frequency", "polarization"))
    return max(frequency, polarization) < run()[
        "identified"
    ], f"frequency names {frequency:.0f}, polarization {polarization:.0f}"


def _pole_bias(run: Run) -> tuple[bool, str]:
    narrow, wide = (
        abs(observe(Settings(bandwidth_ghz=band), steps=0)[2].estimate.pole_exponents - CENTRES[:, 0]).max()
        for band in (1, 4)
    )
    return wide < 0.05, f"largest error {narrow:.3f} at 1 GHz, {wide:.3f} at 4 GHz"


def _angles(run: Run) -> tuple[bool, str]:
    def returned(orientation: float) -> np.ndarray:
        target = Huynen(np.radians(orientation), np.radians(10), 0.5 * np.exp(4j * np.radians(15)))
        return np.degrees(kennaugh_angles(target.matrix))

    error = max(abs(returned(psi) - (psi, 10, 15)).max() for psi in range(-40, 41, 10))
    return (
        error < 1e-6,
        "within ±45° the error is {:.6f}°; (70°, 10°, 15°) comes back as ({:.0f}°, {:.0f}°, {:.0f}°)".format(
            error, *returned(70)
        ),
    )


def _confidence(run: Run) -> tuple[bool, str]:
    strong, weak = (
        np.mean([run(noise=True, snr_db=snr, seed=seed)["identified"] for seed in range(6)]) for snr in (20, 0)
    )
    return strong == len(SHAPES), f"mean of six records: {strong:.1f} named at 20 dB a sample, {weak:.1f} at 0 dB"


CLAIMS = [
    Quantity(
        "Table 2", "Frequency and polarization together name this many shapes", 7, lambda run: run()["identified"]
    ),
    Holds("Tables 1, 2", "Neither feature alone names them all", _need_both),
    Holds(
        "Eq. 4",
        "The modulus of a pole gives the exponent",
        _pole_bias,
        note="Taken as true within 0.05, a tenth of the spacing of the classes.",
    ),
    Holds(
        "Eqs. 10–32",
        "The Kennaugh matrix's eigenvectors give Huynen's angles",
        _angles,
        note="True within the ±45° of its arctangent, which covers Table 2.",
    ),
    Quantity(
        "Eqs. 5, 6",
        "The matrix built from these equations names this many shapes",
        7,
        lambda run: run("moduli_only")["identified"],
        note="Read literally, eq. 5 keeps only moduli. The authors' program may keep the phases, and the shapes "
        "that they report need none.",
    ),
    Holds(
        "Text",
        "At 10 % bandwidth the dominant reflectors are named with confidence",
        _confidence,
        note="For strong echoes. The paper works on computed fields, and quotes no noise.",
    ),
    Unchecked(
        "Fig. 3",
        "The reflectors of the model satellite are named rightly",
        note="Its geometry and its computed fields are not published.",
    ),
]


def _wider_band(draw: Draw) -> Predict:
    band, snr = draw.number(4, 2, 4, 0.25), draw.pick(20, 10, 14, 26, 30)
    return Predict(
        "What is bandwidth worth?",
        f"Read the *Bound on α* in *The paper's band* (1 GHz, 20 dB). Predict it for {band:g} GHz and {snr} dB. "
        "How many decibels of signal is the wider band worth?",
        lambda run: run(bandwidth_ghz=band, snr_db=snr)["alpha_bound"],
        rel=0.05,
        hint="α is the slope of ln |S| against ln f. How does the error of a slope depend on the length of its base?",
    )


def _without_phase(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        found = observe(Settings(keep_phase=False))[2]
        wrong = [
            shape for shape, i in zip(SHAPES, found.nearest(CENTRES[:, 1:]), strict=True) if found.names[i] != shape
        ]
        return {"dihedral": "double", "dome": "single", "trailing_edge": "edges"}[wrong[0]]

    return Choose(
        "Who needs the phase?",
        "Only the moduli of the matrix's elements are kept, and the roll is zero. "
        "Which reflectors get a wrong name, and which name?",
        {"single": "the dome and the plate", "double": "the dihedral and the thin cylinder", "edges": "the two edges"},
        outcome,
        hint="Take the modulus of each diagonal matrix in the lesson's table, and see which rows then coincide.",
    )


def _calibration(draw: Draw) -> Measure:
    roll = draw.pick(0, 5, 10, 15)

    def largest(run: Run) -> float:
        good, bad = 0.0, 45.0
        while bad - good > 0.5:
            middle = (good + bad) / 2
            good, bad = (
                (middle, bad)
                if run(roll_deg=roll, imbalance_deg=middle)["identified"] == len(SHAPES)
                else (good, middle)
            )
        return (good + bad) / 2

    return Measure(
        "How good must the calibration be?",
        f"In *The paper's band*, with a roll of {roll}°, what is the largest positive phase imbalance "
        "that keeps all seven names?",
        largest,
        unit="°",
        abs=2,
        hint="Watch the estimates slide sideways in the alphabet of shapes until one changes its name.",
    )


EXERCISES = {"wider_band": _wider_band, "without_phase": _without_phase, "calibration": _calibration}
