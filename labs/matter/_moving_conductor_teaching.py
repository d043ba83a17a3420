"""The claims and exercises of moving_conductor."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Draw, Measure, Predict

__all__ = ["CLAIMS", "EXERCISES"]

_COPPER_ELECTRONS_M3 = 8.5e28
_COPPER_BALL_KG = 37.5


def _pulse(run: Run) -> tuple[bool, str]:
    charge = run("tolman_stewart")["coil_charge_c"]
    return charge > 0, f"{1e9 * charge:.2f} nC from 500 m of wire that stops from 20 m/s"


def _same_size(paper: float, established: float, unit: str) -> tuple[bool, str]:
    shown = f"by the paper's formula {paper:.3g} {unit}; established {established:.2g} {unit}"
    return paper / 100 < established < paper * 100, shown


def _current(run: Run) -> tuple[bool, str]:
    share = run()["true_field_t"] / run()["paper_field_t"]
    return share > 0.01, f"the net current of the shaken ball is {share:.1g} of that"


def _field(run: Run) -> tuple[bool, str]:
    return _same_size(run("lorentz_test")["paper_field_t"], run("lorentz_test")["true_field_t"], "T")


def _power(run: Run) -> tuple[bool, str]:
    return _same_size(run()["paper_power_w"], run()["true_power_w"], "W")


CLAIMS = [
    Holds("Introduction", "Braking a conductor drives a pulse of current", _pulse),
    Holds(
        "Eq. (1)",
        "A moving conductor carries the current density n e u",
        _current,
        note="That is the electrons' share. The ions move too, and in a neutral ball they cancel it.",
    ),
    Holds(
        "Eq. (17)",
        "A moving ball has a magnetic field",
        _field,
        note="At 1 m, for a steady 1 m/s. The paper discusses accelerated motion, but (17) keeps this field at "
        "constant speed, which the Lorentz test rules out.",
    ),
    Holds(
        "Eq. (23)",
        "A ball of 10 cm radius radiates about 0.1 W in free fall",
        lambda run: _same_size(run("paper")["paper_power_w"], run("paper")["true_power_w"], "W"),
        note="Electrons and ions fall together, so nothing slips. The paper rounds its constants to powers of ten, "
        "which is why its own formula gives more here.",
    ),
    Holds(
        "Eqs. (19), (22)",
        "An accelerated or circling conductor radiates the power of these formulas",
        _power,
        note="For 1 m/s at 100 Hz. A shaken rigid ball does radiate, but 51 decades less, and its power follows the "
        "second derivative of the acceleration.",
    ),
    Unchecked(
        "Text",
        "A wire that is swung over a compass turns the needle",
        note="No measurement is given. The Earth's field is 5e-05 T.",
        show=lambda run: f"the slip current of the shaken ball gives {run()['true_field_t']:.2g} T at 1 m",
    ),
]


def _orbit(draw: Draw) -> Predict:
    distance = draw.integer(1, 1, 12)
    return Predict(
        "Riding with the Earth",
        f"The ball lies on your desk, and so circles the Sun at 30 km/s. What magnetic field does the paper's formula "
        f"give {distance} m from it? Scale the field that the panel shows for 1 m/s at 1 m. Then say in which frame "
        "of reference a compass would have to rest to feel it.",
        lambda run: run("orbit", distance_m=distance)["paper_field_t"],
        unit="T",
        rel=0.03,
        explain=True,
        hint="The field grows as the speed and falls as the square of the distance. Can two frames disagree on a needle?",
    )


def _energy(draw: Draw) -> Predict:
    frequency = draw.integer(100, 10, 200, 10)

    def lifetime_us(run: Run) -> float:
        peak = run(density_m3=_COPPER_ELECTRONS_M3, frequency_hz=frequency)["paper_power_w"]
        return 1e6 * (_COPPER_BALL_KG * run.settings["speed_m_s"] ** 2 / 2) / (peak / 2)

    return Predict(
        "Who pays for it?",
        f"A copper ball of 10 cm radius weighs {_COPPER_BALL_KG} kg and has 8.5e28 free electrons per m³. On a spring "
        f"it oscillates at {frequency} Hz with a top speed of 1 m/s. How long would its energy last at the mean power "
        "that the paper's formula gives at the start?",
        lifetime_us,
        unit="µs",
        rel=0.05,
        hint="The panel shows the peak power. The mean of a squared sine is one half.",
    )


def _knee(draw: Draw) -> Measure:
    frequency = draw.pick(100, 10, 30, 300, 1000, 3000)
    return Measure(
        "How poor a conductor?",
        f"The ball oscillates at {frequency} Hz. At what density of electrons has its dipole moment fallen to "
        "$1/\\sqrt2$ of the value for a metal?",
        lambda run: 2 * np.pi * frequency * run()["screening_time_s"] * run.settings["density_m3"],
        unit="m⁻³",
        rel=0.05,
        hint="The surface charge is a low-pass filter. Compare the screening time with 1/ω.",
    )


EXERCISES = {"orbit": _orbit, "energy": _energy, "knee": _knee}
