"""The claims and exercises of flight_pattern."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.physics.numerics.roots import root

PERFECT = {"angle_error_deg": 0, "amplitude_error_db": 0, "phase_error_deg": 0}


def exact_recovery(run: Run) -> tuple[bool, str]:
    m = run("upper_hemisphere", ellipticity=0.5, mount_deg=35, **PERFECT)
    worst = max(m["tilt_error_deg"], m["gain_error_db"], abs(m["ellipticity_mean"] - 0.5))
    return worst < 1e-6, f"with perfect sensors the largest error of tilt, gain or axial ratio is {worst:.7f}"


def rotation_factor(run: Run) -> tuple[bool, str]:
    factors = [run("turntable", angle_error_deg=1, elevation_deg=e)["rotation_error_deg"] for e in (1, 30, 45, 50, 70)]
    shown = "{:.2f}, {:.2f}, {:.2f}, {:.2f} at 1°, 30°, 45°, 50°; {:.1f} at 70°".format(*factors)
    return abs(max(factors[:4]) / 1.4 - 1) < 0.15, shown


def near_circular(run: Run) -> str:
    alone = run("two_channel", amplitude_error_db=0, phase_error_deg=0)["tilt_error_deg"]
    return (
        f"{alone:.1f}° rms from the attitude alone; {run('two_channel')['tilt_error_deg']:.0f}° with 3° of phase error"
    )


def small_attitude(run: Run) -> tuple[bool, str]:
    angles = [run("small_attitude", elevation_deg=e)["rotation_max_deg"] for e in (1, 50)]
    lost = [1 - 10 ** (run("small_attitude", elevation_deg=e)["single_channel_db"] / 10) for e in (1, 50)]
    follows = np.allclose(lost, np.sin(np.radians(angles)) ** 2, rtol=0.01)
    shown = f"η₀ reaches {angles[0]:.1f}° at the horizon and {angles[1]:.0f}° at 50°, which costs {lost[0]:.1%} and {lost[1]:.1%}"
    return follows and max(lost) < 0.05, shown


def level_is_best(run: Run) -> tuple[bool, str]:
    level, banked = (run("turntable", angle_error_deg=1, roll_deg=roll)["rotation_error_deg"] for roll in (0, 30))
    return level < banked, f"error of η₀: {level:.2f}° level, {banked:.2f}° banked by 30°"


CLAIMS = [
    Holds("§5.2", "Two amplitudes, their phase and η₀ give the aircraft's own field", exact_recovery),
    Holds(
        "§5.3",
        "Up to 50° of elevation, η₀ errs by about 1.4 times the sensors' error",
        rotation_factor,
        note="As a round figure for the top of that sector, taken within 15 %.",
    ),
    Unchecked(
        "§5.3",
        "At an axial ratio of 0.9, sensors good to 3° give the tilt only to ±25°",
        note="Of the same order, but the paper's phase error is not given.",
        show=near_circular,
    ),
    Quantity(
        "§5.3",
        "The polarisation diagram brings that error down to",
        2,
        lambda run: run("diagram", angle_error_deg=0, amplitude_error_db=0.1)["tilt_error_deg"],
        unit="°",
        abs=1,
        note="For the polarimeter alone, with readings assumed good to 0.1 dB. The attitude's error comes on top.",
    ),
    Holds(
        "§5.4",
        "With linear polarisation, and roll and pitch within 5°, ignoring η₀ costs only sin² η₀",
        small_attitude,
        note="The direction must still be corrected for the attitude.",
    ),
    Holds(
        "Ch. 5",
        "Level flight is the most accurate",
        level_is_best,
        note="Mildly so, and it sees only the lower hemisphere.",
    ),
]


def banked_turn(draw: Draw) -> Predict:
    roll, elevation = draw.integer(20, 10, 30, 2), draw.integer(40, 20, 50, 5)
    return Predict(
        "A banked turn",
        f"An aircraft circles at an elevation of {elevation}°, banked by {roll}° and with no pitch. What is the largest "
        "rotation η₀ between its axes and the station's? Work it out on a sphere, then check it on the panel.",
        lambda run: run("turntable", roll_deg=roll, elevation_deg=elevation)["rotation_max_deg"],
        unit="°",
        abs=0.3,
        hint="The vertical, the belly axis and the ray make a spherical triangle, whose angle at the ray is η₀. "
        "Use the law of sines.",
    )


def nearly_circular(draw: Draw) -> Predict:
    ratio, phase = draw.number(0.9, 0.7, 0.92, 0.02), draw.pick(0.5, 0.3, 0.4, 0.8)
    return Predict(
        "The tilt of a near circle",
        f"In *Turntable* the wave has the axial ratio {ratio:g}, with its long axis along θ. The only error is "
        f"{phase:g}° rms in the phase between the channels. Predict the rms error of the tilt, and say why it is so large.",
        lambda run: phase * ratio / (1 - ratio**2),
        unit="°",
        rel=0.06,
        hint="With amplitudes 1 and r, S₁ = 1 − r² and S₂ = 2r cos δ, where δ is near 90°. The tilt is half of arctan(S₂/S₁).",
        explain=True,
    )


def sensor_budget(draw: Draw) -> Design:
    limit = draw.number(0.3, 0.26, 0.56, 0.02)
    return Design(
        "Specify the sensors",
        f"For *Pass with roll and pitch*, the gain must be good to {limit:g} dB rms. Choose the cheapest angle sensors "
        "that will do. Afterwards set *Wing echo* to 0, and see what the lobes have cost you.",
        ["angle_error_deg"],
        {
            f"gain error between {limit - 0.02:.2f} and {limit:g} dB": lambda run: (
                limit - 0.02 < run()["gain_error_db"] <= limit
            )
        },
        lambda run: {
            "angle_error_deg": root(lambda a: run(angle_error_deg=a)["gain_error_db"] - limit + 0.01, 0.1, 1, 0.005)
        },
        hint="Independent errors add as squares, and the amplitude readings take their share first.",
    )


EXERCISES = {"banked_turn": banked_turn, "nearly_circular": nearly_circular, "sensor_budget": sensor_budget}
