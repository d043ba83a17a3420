"""The claims and exercises of planar_sidelobes."""

import numpy as np

from radiolab import (
    Run,
)
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Choose, Design, Draw, Predict


def _growth(run: Run) -> float:
    return 100 * (run("fig1_sine")["beamwidth_deg"] / run()["beamwidth_deg"] - 1)


def _balanced_octagon(run: Run) -> tuple[bool, str]:
    levels = [run(outline="octagon", corner_cut=c)[cut] for c in (8, 9) for cut in ("sidelobe_db", "sidelobe_diag_db")]
    crossing = levels[0] > -17.3 > levels[2] and levels[1] < -17.3 < levels[3]
    return crossing, "14 slots: {:.1f} and {:.1f} dB; 12 slots: {:.1f} and {:.1f} dB".format(*levels)


def _round_sidelobes(run: Run) -> tuple[bool, str]:
    sine, exponential = (run(preset)["worst_sidelobe_db"] for preset in ("fig4_sine", "fig4_exponential"))
    return max(sine, exponential) < -22, f"worst lobe {sine:.1f} dB (sine), {exponential:.1f} dB (exponential)"


_NO_RULE = "The paper does not say which slots its circle keeps; we keep those whose centres lie inside."
CLAIMS = [
    Quantity(
        "Text",
        "Equal slots: sidelobe of the principal plane",
        -13.2,
        lambda run: run()["sidelobe_db"],
        unit="dB",
        abs=0.3,
    ),
    Quantity(
        "Text",
        "Equal slots: sidelobe of the diagonal plane",
        -28,
        lambda run: run()["sidelobe_diag_db"],
        unit="dB",
        abs=0.5,
    ),
    Quantity(
        "Text",
        "Equal slots: beamwidth",
        2.34,
        lambda run: run()["beamwidth_deg"],
        unit="°",
        abs=0.05,
        note="Possibly two digits changed places in print: the paper's other widths agree.",
    ),
    Quantity(
        "Fig. 1",
        "Sine taper to 0.1: sidelobe",
        -23.2,
        lambda run: run("fig1_sine")["sidelobe_db"],
        unit="dB",
        abs=0.3,
        note="The level here is a little higher.",
    ),
    Quantity("Fig. 1", "Sine taper to 0.1: the beam widens by", 30, _growth, unit="%", abs=1),
    Quantity(
        "Fig. 1",
        "Exponential taper: sidelobe at its best, edge 0.3",
        -20.3,
        lambda run: run("fig1_exponential")["sidelobe_db"],
        unit="dB",
        abs=0.3,
        note="Near an edge of 0.1 the close lobes turn into shoulders, which our metric does not count.",
    ),
    Quantity(
        "Fig. 1",
        "Sine taper to 0.35: sidelobe",
        -20,
        lambda run: run(taper="sine", pedestal=0.35)["sidelobe_db"],
        unit="dB",
        abs=0.5,
    ),
    Quantity(
        "Fig. 1",
        "Sine taper to 0.35: beamwidth",
        2.85,
        lambda run: run(taper="sine", pedestal=0.35)["beamwidth_deg"],
        unit="°",
        abs=0.05,
    ),
    Quantity(
        "Fig. 1",
        "Exponential taper to 0.55: sidelobe",
        -20,
        lambda run: run(taper="exponential", pedestal=0.55)["sidelobe_db"],
        unit="dB",
        abs=0.5,
        note="Here −20 dB needs an edge near 0.4.",
    ),
    Quantity(
        "Fig. 1",
        "Exponential taper to 0.55: beamwidth",
        2.65,
        lambda run: run(taper="exponential", pedestal=0.55)["beamwidth_deg"],
        unit="°",
        abs=0.05,
    ),
    Holds("Fig. 2", "With 12 to 14 slots left along an edge, both planes pass −17.3 dB", _balanced_octagon),
    Quantity(
        "Fig. 2",
        "That octagon saves slots",
        15,
        lambda run: 100 * (1 - run("fig2_octagon")["element_count"] / run()["element_count"]),
        unit="%",
        abs=1,
    ),
    Quantity(
        "Fig. 2",
        "Rhombus: sidelobe of the principal plane",
        -26.5,
        lambda run: run("fig2_rhombus")["sidelobe_db"],
        unit="dB",
        abs=0.3,
    ),
    Quantity(
        "Fig. 2",
        "Rhombus: sidelobe of the diagonal plane",
        -13.2,
        lambda run: run("fig2_rhombus")["sidelobe_diag_db"],
        unit="dB",
        abs=0.3,
    ),
    Quantity(
        "Text",
        "Circle of equal slots: sidelobe",
        -17.8,
        lambda run: run("circle")["sidelobe_db"],
        unit="dB",
        abs=0.5,
        note=_NO_RULE,
    ),
    Quantity(
        "Text",
        "Circle of equal slots: beamwidth",
        2.8,
        lambda run: run("circle")["beamwidth_deg"],
        unit="°",
        abs=0.05,
    ),
    Unchecked(
        "Text",
        "The circle saves 40 % of the slots",
        note=_NO_RULE,
        show=lambda run: f"{1 - run('circle')['element_count'] / run()['element_count']:.0%}",
    ),
    Unchecked(
        "Fig. 4",
        "Circle with a sine taper: sidelobe −24.2 dB",
        note="This level moves by 1 dB with the slots that the circle keeps.",
        show=lambda run: f"{run('fig4_sine')['sidelobe_db']:.1f} dB",
    ),
    Quantity(
        "Fig. 4",
        "Circle with a sine taper: beamwidth",
        3.26,
        lambda run: run("fig4_sine")["beamwidth_deg"],
        unit="°",
        abs=0.05,
    ),
    Quantity(
        "Fig. 4",
        "Circle with an exponential taper: sidelobe",
        -22.8,
        lambda run: run("fig4_exponential")["sidelobe_db"],
        unit="dB",
        abs=0.3,
    ),
    Holds(
        "Conclusion",
        "A tapered circle has sidelobes near −23 dB in every plane",
        _round_sidelobes,
        note="Taken as true within 1 dB. It needs 27 rows: with 32 the circle cuts off the taper along y.",
    ),
]


def _grating_lobe(draw: Draw) -> Predict:
    spacing = draw.number(0.696, 0.56, 0.9, 0.005)
    return Predict(
        "When does the grating lobe arrive?",
        f"A line of elements {spacing:g} λ apart is steered away from broadside. At what steering angle does "
        "the peak of a grating lobe reach the opposite horizon? Work it out, then confirm on the panel that "
        "the sidelobe level has risen to 0 dB there.",
        lambda run: np.degrees(np.arcsin(1 / spacing - 1)),
        unit="°",
        abs=0.3,
        hint="The pattern repeats in u = sin θ with the period λ/d, and the horizon is at u = −1.",
    )


def _rhombus(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        square, rhombus = run(), run("fig2_rhombus")
        if rhombus["sidelobe_db"] > square["sidelobe_db"]:
            return "raises"
        return "removes" if rhombus["worst_sidelobe_db"] < square["worst_sidelobe_db"] - 3 else "moves"

    return Choose(
        "What does the rhombus do?",
        "Compare the presets *The paper's panel* and *Fig. 2: rhombus*. What does cutting the corners this "
        "far do to the sidelobes?",
        {
            "removes": "it lowers them in every plane",
            "moves": "it lowers them in one plane, and leaves them as high as before in another",
            "raises": "it raises them, because there are fewer elements",
        },
        outcome,
        hint="One cut does not tell the whole story. Watch the red ring on the map of the sky.",
    )


def _quiet_beam(draw: Draw) -> Design:
    level, width = draw.pick((-25, 2.85), (-22, 2.7), (-23, 2.75), (-24, 2.8))
    return Design(
        "A quiet, narrow beam",
        f"Start from *The paper's panel*. By the taper alone, bring the worst sidelobe below {level} dB "
        f"while the beamwidth stays under {width}°. Give only the settings that your taper uses.",
        ["taper", "pedestal", "design_sidelobe_db"],
        {
            f"worst sidelobe below {level} dB": lambda run: run()["worst_sidelobe_db"] < level,
            f"beamwidth under {width}°": lambda run: run()["beamwidth_deg"] < width,
        },
        lambda run: {"taper": "chebyshev", "design_sidelobe_db": level - 1},
        hint="Any sidelobe that is lower than it need be has cost you beamwidth. Which taper wastes none?",
    )


EXERCISES = {"grating_lobe": _grating_lobe, "rhombus": _rhombus, "quiet_beam": _quiet_beam}
