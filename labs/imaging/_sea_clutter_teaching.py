"""The claims and exercises of sea_clutter."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Choose, Draw, Measure, Predict
from radiolab.labs.imaging._sea_clutter_setup import ANISOTROPY, Settings, unrelated_correlations
from radiolab.physics.numerics.roots import root
from radiolab.physics.signals.wind_clutter import direction_gain

# The paper's first interval, by look angle in degrees.
PAPER_SPEED = {0: 0.86, -20: 0.63, -70: 0.36, -90: 0.65}
PAPER_DIRECTION = {-50: -0.4, 50: 0.4}
PAPER_VARIATION = {0: 0.060, -70: 0.097, -90: 0.095}


def _upwind(run: Run) -> str:
    fast, slow = (run(speckle_time_ms=time)["corr_speed"] for time in (5, 20))
    return f"{run()['corr_speed']:.3f}; from {fast:.2f} to {slow:.2f} as the speckle time goes from 5 to 20 ms"


def _dip(run: Run) -> tuple[bool, str]:
    upwind, near, dip, abeam = (run(look_deg=look)["corr_speed"] for look in PAPER_SPEED)
    return upwind > near > dip < abeam, f"{near:.2f}, {dip:.2f} and {abeam:.2f}"


def _odd(run: Run) -> tuple[bool, str]:
    port, ahead, starboard, abeam = (run(look_deg=look)["corr_direction"] for look in (-50, 0, 50, 90))
    return abs(port + starboard) < 0.01 and max(
        abs(ahead), abs(abeam)
    ) < 0.1, f"{port:.2f}, {ahead:.2f}, {starboard:.2f} and {abeam:.2f} at −50°, 0°, 50° and 90°"


def _near_zero_lag(run: Run) -> tuple[bool, str]:
    found = run()
    return (
        abs(found["lag_s"]) < run.settings["filter_s"],
        f"{found['lag_s']:.0f} s upwind; allowing for it leaves {found['residual_shifted_db']:.1f} dB, not "
        f"{found['residual_db']:.1f} dB",
    )


def _best_sector(run: Run) -> str:
    usual, small = (
        max(range(10, 121, 10), key=lambda sector: run(sector_deg=sector, gust_scale_m=scale)["corr_speed"])
        for scale in (500, 150)
    )
    return f"a broad best at {usual}°; at {small}° if the gust scale is 150 m"


CLAIMS = [
    Unchecked(
        "Fig. 4",
        "Looking upwind, the radar and the wind speed correlate by 0.86",
        note="Consistent, but no test: the model's wind exponent was taken from this figure.",
        show=_upwind,
    ),
    Holds(
        "Figs. 4, 5",
        "That correlation dips and recovers: 0.63, 0.36 and 0.65 at −20°, −70° and −90°",
        _dip,
        note="In shape. The levels rest on the gust scale, which we assume.",
    ),
    Holds("Fig. 6", "The correlation with the direction is odd in the look angle, and vanishes at 0° and 90°", _odd),
    Quantity(
        "Fig. 6",
        "The correlation with the direction at 50°",
        0.4,
        lambda run: run("fig6_starboard")["corr_direction"],
        abs=0.15,
        note="The tolerance is about twice the scatter of one record of 91 minutes.",
    ),
    Quantity(
        "Text",
        "The same in the second interval",
        0.65,
        lambda run: run("second_interval", look_deg=50)["corr_direction"],
        abs=0.15,
        note="The tolerance is about the scatter of one record of 26 minutes.",
    ),
    Quantity(
        "Table 1",
        "The echo's relative rms, looking abeam",
        PAPER_VARIATION[-90],
        lambda run: run(look_deg=-90)["variation"],
        rel=0.15,
        note="A limit of this model, which has no swell or spikes; it does not question the measurement. "
        "The upwind level is an input.",
    ),
    Holds("Fig. 4", "The correlation peaks near zero lag", _near_zero_lag, note="Within the smoothing time."),
    Unchecked(
        "Fig. 1",
        "The best sector is about 30° wide",
        note="There is a best sector, but its width rests on the gust scale.",
        show=_best_sector,
    ),
    Unchecked(
        "Text",
        "A circular scan gives 0.78",
        note="That is from another experiment, and it rests on the gust scale.",
        show=lambda run: (
            f"{run('circular_scan')['corr_speed']:.2f}; {run('circular_scan', gust_scale_m=180)['corr_speed']:.2f} "
            "if the gust scale is 180 m"
        ),
    ),
]


def _worst_look(draw: Draw) -> Predict:
    anisotropy, looks = draw.number(ANISOTROPY, 0.2, 0.9, 0.02), np.linspace(0, 90, 9001)
    return Predict(
        "Where does a veering wind hurt most?",
        f"A sea has the anisotropy b = {anisotropy:g}. At what look angle, from 0° to 90°, does a small turn of "
        "the wind change the echo "
        "by the largest fraction? For the panel's sea, compare with *How much the echo wanders*.",
        lambda run: looks[np.argmax(direction_gain(np.radians(looks), anisotropy))],
        unit="°",
        abs=1,
        hint="Differentiate the logarithm of the amplitude by φ, and find the maximum of that.",
    )


def _reach(draw: Draw) -> Measure:
    level, scale = draw.pick(0.5, 0.4, 0.45, 0.55, 0.6), draw.integer(500, 300, 900, 100)
    return Measure(
        "How far abeam?",
        f"Choose *Fig. 5: abeam*, with a gust scale of {scale} m. "
        f"At what range has the *Speed correlation* fallen to {level:g}?",
        lambda run: root(
            lambda reach: run("abeam", gust_scale_m=scale, range_m=reach)["corr_speed"] - level, 50, 1500, rel=1e-4
        ),
        unit="m",
        rel=0.05,
        hint="The gusts abeam never pass the ship: only those wider than the range are shared.",
    )


def _null_test(draw: Draw) -> Choose:
    minutes, reading = draw.pick((26, 0.3), (20, 0.25), (200, 0.3), (300, 0.25))

    def outcome(run: Run) -> str:
        # A hundred pairs of the short records; long ones are so far from the limit that fewer settle it.
        chance = unrelated_correlations(Settings(record_min=minutes), range(min(100, 6000 // minutes)))
        return "yes" if np.mean(abs(chance) >= reading) < 0.05 else "no"

    return Choose(
        "Is it evidence?",
        f"One record of {minutes} min, smoothed over 30 s, gives a correlation of {reading:g}. "
        "Set that length in *Fig. 4: upwind*, "
        "and press *Study: null test*. Is the reading evidence that the radar follows the wind?",
        {
            "yes": "yes: unrelated records reach it, with either sign, less than once in twenty",
            "no": "no: unrelated records reach it more often than that",
        },
        outcome,
        hint="Count the independent gusts in the record, not its samples.",
    )


EXERCISES = {"worst_look": _worst_look, "reach": _reach, "null_test": _null_test}
