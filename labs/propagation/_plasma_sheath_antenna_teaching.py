"""The claims and exercises of plasma_sheath_antenna."""

import math

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.numerics.roots import root

__all__ = ["CLAIMS", "EXERCISES"]

# The paper's resonances and peak amplitudes (its Eqs. 18 to 20), at the settings of the presets.
_OXYGEN = 1 / (1822.888 * 16)
_STRONG_UPPER = 10 * math.sqrt(1 + 1 / 200)
_STRONG_LOWER = math.sqrt(_OXYGEN / 2 * (1 - 1 / 200))
_ISOTROPIC_DB = round(-amplitude_db(math.sqrt(2) * 0.003 + math.pi * 0.05**2 / 8), 1)
_GYRO_LINE_DB = round(-amplitude_db(4 * 0.003 * 3 + math.pi * 0.05**2 * 9 / 4), 1)


def _along(run: Run) -> tuple[bool, str]:
    found = [run("along_field", gyro_ratio=gyro) for gyro in (0, 0.3, 3)]
    near = all(abs(m["upper_resonance"] * math.sqrt(2) - 1) < 0.01 for m in found)
    return near, ", ".join(
        f"{m['upper_resonance']:.4f} ({m['upper_peak_db']:.1f} dB)" for m in found
    ) + " at ωH/ωp = 0, 0.3, 3"


def _gyro_line(run: Run) -> float:
    return max(run("along_field", gyro_ratio=3, frequency_ratio=w)["gain_db"] for w in np.linspace(2.85, 3.15, 21))


def _no_axial_dipole(dipole: str, run: Run) -> tuple[bool, str]:
    shares = [run(dipole=dipole, gyro_ratio=gyro, tuning="upper")["axial_fraction"] for gyro in (0.3, 3)]
    shares.append(run("strong_field", dipole=dipole)["axial_fraction"])
    return max(
        shares
    ) < 0.01, "axial share {:.2f} and {:.2f} at the upper peak (ωH/ωp = 0.3, 3); {:.2f} in the strong field".format(
        *shares
    )


def _lower_gain(run: Run) -> tuple[bool, str]:
    strong, plain = run("strong_field"), run(collision_ratio=0.001)["upper_peak_db"]
    shown = (
        f"{strong['paper_gain_db']:.1f} dB by Eq. 14, {strong['gain_db']:.1f} dB in all; {plain:.1f} dB without a field"
    )
    return strong["paper_gain_db"] > plain + 6, shown


CLAIMS = [
    Quantity(
        "Eq. 19",
        "Without a field, the peak at ωp/√2",
        _ISOTROPIC_DB,
        lambda run: run()["upper_peak_db"],
        unit="dB",
        abs=1,
        note="While collisions dominate. Our radiation damping has a further factor 1 + cos²θ.",
    ),
    Quantity(
        "Eq. 18",
        "Across a strong field (ωH = 10 ωp), the upper resonance",
        round(_STRONG_UPPER, 3),
        lambda run: run("strong_field")["upper_resonance"],
        unit="ωp",
        rel=0.001,
    ),
    Quantity(
        "Eq. 18",
        "Across that field, the lower resonance",
        round(_STRONG_LOWER, 5),
        lambda run: run("strong_field")["lower_resonance"],
        unit="ωp",
        rel=0.01,
    ),
    Holds(
        "Eqs. 17, 18",
        "Along the field, one resonance stays near ωp/√2",
        _along,
        note="We do not recover the small shift of Eq. 17: here the field does not move it at all.",
    ),
    Quantity(
        "Eq. 20",
        "Along a field of ωH = 3 ωp, a second peak near the gyrofrequency",
        _GYRO_LINE_DB,
        _gyro_line,
        unit="dB",
        abs=3,
        note="By the paper's Eq. 1 this dipole sees no field. The peak seems to come from a pole and a zero that nearly "
        "cancel once a small ion term is dropped. Thick columns of low loss do have multipole lines there.",
    ),
    Holds("Eq. 22", "Along the field, the pattern is the bare dipole's", lambda run: _no_axial_dipole("along", run)),
    Holds(
        "Eq. 22",
        "Across the field too, no second dipole appears",
        lambda run: _no_axial_dipole("across", run),
        note="The paper states that it keeps only the azimuthal orders ±1. "
        "The Hall current couples them to order 0, however thin the column.",
    ),
    Holds(
        "Eq. 20",
        "In a strong field the lower peak is far above the isotropic one",
        _lower_gain,
        note="The axial current raises it further.",
    ),
    Unchecked(
        "Text",
        "A source of given voltage can be matched too",
        note="That needs the impedance of an antenna of finite size.",
    ),
]


def _static_gain(draw: Draw) -> Predict:
    frequency = draw.pick(0.5, 1.0, 0.3, 0.4, 0.6, 0.8, 0.9, 1.5)
    return Predict(
        "Off resonance",
        f"Without a magnetic field, what is the gain at ω = {frequency:g} ωp? Neglect collisions and the column's "
        "thickness. Work out ω = ωp as well, and explain how a plasma with ε = 0 can help the antenna.",
        lambda run: run(frequency_ratio=frequency, radius_ratio=0.005, collision_ratio=1e-4)["gain_db"],
        unit="dB",
        abs=0.3,
        hint="Find ε, then the field inside a rod. The gain is the square of its size.",
        explain=True,
    )


def _thickest(draw: Draw) -> Design:
    level = draw.number(50, 46, 55, 0.5)

    def largest(run: Run) -> float:
        return root(lambda radius: run(radius_ratio=radius)["upper_peak_db"] - level, 0.005, 0.1, rel=1e-5)

    return Design(
        "The thickest column",
        f"With no magnetic field and collisions of 0.001 ωp, find the largest radius whose peak still reaches {level:g} dB. "
        "The paper's Eq. 19 gives the peak amplitude as 1/(√2 ν/ωp + π(aωp/c)²/8). "
        "Which radius does that allow, and why is yours smaller?",
        ["radius_ratio"],
        {
            f"a peak of {level:g} dB or more": lambda run: run()["upper_peak_db"] >= level,
            "a radius within 3 % of the largest": lambda run: run.settings["radius_ratio"] >= 0.97 * largest(run),
        },
        lambda run: {"radius_ratio": round(0.99 * largest(run), 4)},
        fixed={"collision_ratio": 0.001},
        hint="A thicker column radiates more readily, and that damps its own resonance. Follow Upper peak.",
        explain=True,
    )


def _hall_antenna(draw: Draw) -> Predict:
    gyro = draw.integer(10, 6, 20)
    return Predict(
        "The second antenna",
        f"In a field of ωH = {gyro} ωp, the lower peak lies at ω = 0.00414 ωp, where |g| ≈ ωp²/(ω ωH). The axial moment "
        "is |g|/2 times the transverse one. What percentage of the power does the transverse moment still radiate? "
        "In which direction do you expect the pattern's deep minimum?",
        lambda run: 100 * (1 - run("strong_field", gyro_ratio=gyro, tuning="lower")["axial_fraction"]),
        unit="%",
        rel=0.05,
        hint="Two dipoles at right angles add their powers, and each is silent along its own axis.",
        explain=True,
    )


EXERCISES = {"static_gain": _static_gain, "thickest": _thickest, "hall_antenna": _hall_antenna}
