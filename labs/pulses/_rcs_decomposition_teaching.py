"""The claims and exercises of rcs_decomposition."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.labs.pulses._rcs_decomposition_survey import PAPER_PLATE_M2, PAPER_RADAR_M2, PAPER_SUMS
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.roots import root

_TABLE_1_M2 = np.array([253, 251, 78, 34])
_GAPS_DB = power_db(PAPER_PLATE_M2 * PAPER_SUMS / PAPER_RADAR_M2)


def _powers_add(run: Run) -> tuple[bool, str]:
    apart, together = run()["incoherent_m2"], run()["radar_m2"]
    return abs(apart / together - 1) < 0.1, f"{apart:.0f} m² one by one, {together:.0f} m² together"


def _meter_agrees(run: Run) -> tuple[bool, str]:
    errors = [m["error_db"] for m in (run(), run(waist_mm=16), run(waist_mm=64), run("rounded"))]
    return abs(
        errors[0]
    ) < 1, "error {:+.1f} dB; {:+.1f} and {:+.1f} with half and twice the waist; {:+.1f} if rounded".format(*errors)


def _table_1(run: Run) -> tuple[bool, str]:
    products = PAPER_PLATE_M2 * PAPER_SUMS
    return np.allclose(products, _TABLE_1_M2, rtol=0.01), "{:.1f}, {:.1f}, {:.1f}, {:.1f} m²".format(*products)


def _rescaling(run: Run) -> tuple[bool, str]:
    flat, tilted = (run(preset)["rescale_error_db"] for preset in ("flat_side", "paper"))
    return abs(flat) < 1, f"error {flat:.1f} dB for a flat side, {tilted:.1f} dB for our tilted wall"


def _aim_loss(run: Run, pointing: float, tilt: float = 0, waist: float = 32) -> float:
    aimed, misaimed = (run(tilt_deg=tilt, waist_mm=waist, pointing_deg=error)["k_sum"] for error in (0, pointing))
    return float(power_db(aimed / misaimed))


def _aim_matters(run: Run) -> tuple[bool, str]:
    flat, tilted = _aim_loss(run, 2), _aim_loss(run, 2, tilt=5)
    return flat > 1, f"errors of up to 2° cost {flat:.1f} dB on a flat side, {tilted:.1f} dB on our tilted wall"


CLAIMS = [
    Holds(
        "Text",
        "The mean cross sections of patches add",
        _powers_add,
        note="On our synthetic wall, as in the rows below.",
    ),
    Holds(
        "Text",
        "The meter's sum gives the mean cross section",
        _meter_agrees,
        note="For nearly flat patches and a matched meter, which ours is by choice. The paper does not describe its own.",
    ),
    Holds("Table 1", "78.5 m² times the sums gives 253, 251, 78 and 34 m²", _table_1),
    Unchecked(
        "Text",
        "The reference plate has 78.5 m² over ±2°",
        note="Its size is not given. The formula for a large plate implies 0.35 m, which we use.",
        show=lambda run: f"{run('plate')['reference_m2']:.1f} m² exactly, for 0.35 m",
    ),
    Quantity(
        "Table 2",
        "The radar's 80 m² over ±7° becomes, over ±2°",
        293,
        lambda run: 80 * 7 / 2,
        unit="m²",
        rel=0.05,
        note="Roughly; and its 32 m² gives 112 for the printed 119. The text's sector of 15° gives 300 and 120 m².",
    ),
    Holds(
        "Table 2",
        "The mean scales inversely with the sector",
        _rescaling,
        note="Only if the glints lie inside the narrow sector.",
    ),
    Holds(
        "Tables 1, 2",
        "The two methods differ little for the sides and the front",
        lambda run: (abs(_GAPS_DB[:3]).max() < 3, "{:.1f}, {:.1f} and {:.1f} dB".format(*_GAPS_DB)),
        note="Taken as true within 3 dB.",
    ),
    Holds(
        "Tables 1, 2",
        "They differ little for the rear too",
        lambda run: (abs(_GAPS_DB[3]) < 3, f"{_GAPS_DB[3]:.1f} dB"),
        note="The gap is larger here, if Table 2's single 119 m² serves both ends.",
    ),
    Holds("Text", "The meter must be aimed with care", _aim_matters, note="Chiefly on flat sides."),
]


def plate(draw: Draw) -> Predict:
    side, sector = draw.number(0.5, 0.4, 0.6, 0.02), draw.number(3, 2.5, 5, 0.5)
    return Predict(
        "A plate's peak and its mean",
        f"A square plate of side {side:g} m is seen at 8 mm. Work out its cross section at the peak, and check it on "
        f"the plot. Then predict its mean over ±{sector:g}°, which is the answer to give.",
        lambda run: run("plate", panel_m=side, sector_deg=sector)["reference_m2"],
        unit="m²",
        rel=0.06,  # the lesson's formula for a large plate is itself up to 5 % high
        hint="Nearly all of the flash lies inside the sector. Angles go into the formula in radians.",
    )


def meter(draw: Draw) -> Design:
    sector = draw.pick(4, 3, 3.5, 4.5, 5)

    def solve(run: Run) -> dict[str, float]:
        return {"waist_mm": root(lambda waist: run(waist_mm=waist)["error_db"], 10, 32, 1e-2)}

    return Design(
        "Design the meter",
        f"A customer wants the mean over ±{sector:g}°, for a wall whose panels tilt by up to 10°. Choose the meter's waist.",
        ["waist_mm"],
        {"an error within ±1 dB": lambda run: abs(run()["error_db"]) <= 1},
        solve,
        fixed={"sector_deg": sector, "tilt_deg": 10},
        hint="The meter must accept the same range of tilts as the sector does.",
    )


def aim(draw: Draw) -> Measure:
    loss, waist = draw.pick(1, 0.5, 0.75, 1.25, 1.5), draw.integer(32, 28, 48, 4)
    return Measure(
        "How steady a hand?",
        f"On *A flat side*, with a waist of {waist} mm, what largest aiming error lowers the sum of the readings by {loss:g} dB?",
        lambda run: root(lambda error: _aim_loss(run, error, waist=waist) - loss, 0.5, 2.2, 1e-3),
        unit="°",
        rel=0.05,
        hint="With perfect aim every panel reads 1. Turn the decibels into a sum, and move the slider until you get it.",
    )
