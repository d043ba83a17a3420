"""The claims and exercises of multifrequency_hologram."""

import numpy as np

from radiolab import Run, cached
from radiolab.claims import Holds, Quantity
from radiolab.exercises import Choose, Design, Draw, Measure, Predict
from radiolab.labs.imaging._multifrequency_hologram_setup import Settings, instrument, target
from radiolab.physics import Real
from radiolab.physics.numerics.roots import root

PAPER_CONTRAST = 2e4


@cached
def _round_the_circle() -> Real:
    """The contrast [aspect, guard] at every degree, without and with a guard of one cell."""
    paper = Settings()
    table = instrument(paper)
    volumes = (table.focus(table.record(*target(paper.but(aspect_deg=a)))) for a in range(-180, 180))
    return np.array([[volume.contrast(), volume.contrast(guard=1)] for volume in volumes])


def _two_aspects(run: Run) -> tuple[bool, str]:
    front, oblique = (10 ** (run(aspect_deg=a)["contrast_db"] / 10) for a in (0, 45))
    return min(front, oblique) >= PAPER_CONTRAST, f"{front:,.0f} and {oblique:,.0f}"


def _every_aspect(run: Run) -> tuple[bool, str]:
    plain, guarded = _round_the_circle().T
    return round(guarded.min(), -3) >= PAPER_CONTRAST, (
        f"least {guarded.min():,.0f}; with the peak's neighbours counted as background, least {plain.min():,.0f}, "
        f"and 20,000 at {np.mean(plain >= PAPER_CONTRAST):.0%} of aspects"
    )


def _tiny_turn(run: Run) -> tuple[bool, str]:
    coarse, fine = (2 * run(rotation_urad=turn)["cell_x_cm"] for turn in (10, 100))
    return np.allclose([coarse, fine], [10, 1], rtol=0.1), f"two cells are {coarse:.3g} and {fine:.3g} cm"


def _band_limit(run: Run) -> tuple[bool, str]:
    limit = run.settings["bandwidth_ghz"] * np.pi / 12 / run()["coupling_rad"]
    at_limit, far = run(bandwidth_ghz=limit), run(bandwidth_ghz=4000, aspect_deg=90)
    return far["focus_db"] < -0.1 < at_limit["focus_db"], (
        f"A = π/12 at {limit:.0f} GHz costs {-at_limit['focus_db']:.3f} dB; "
        f"A = {far['coupling_rad']:.1f} rad costs {-far['focus_db']:.2f} dB"
    )


def _no_distortion(run: Run) -> tuple[bool, str]:
    paper, turntable = run(), run("defocus")
    return paper["coupling_rad"] < np.pi / 12 and paper["focus_db"] > -0.01, (
        f"A = {paper['coupling_rad']:.3f} rad costs {-paper['focus_db']:.2f} dB; on the turntable "
        f"A = {turntable['coupling_rad']:.2f} rad, yet {-turntable['focus_db']:.1f} dB is lost"
    )


CLAIMS = [
    Quantity("Text", "The cell in width", 1.5, lambda run: run()["cell_x_cm"], unit="cm", abs=0.1),
    Quantity("Text", "The cell in height", 1, lambda run: 100 * instrument(Settings()).cells[1], unit="cm", abs=0.1),
    Quantity("Text", "The cell in depth", 1.2, lambda run: run()["cell_z_cm"], unit="cm", abs=0.1),
    Holds(
        "Figs. 1–3",
        "At aspects of 0° and 45° the image is at least 20,000 times the background",
        _two_aspects,
        note="The paper does not define the background; we take its mean.",
    ),
    Holds(
        "Text",
        "The same contrast holds at every aspect",
        _every_aspect,
        slow=True,
        note="To two digits, if the background leaves out the 3 × 3 × 3 voxels round the peak.",
    ),
    Holds(
        "Text",
        "A turn of 10 to 100 µrad resolves 10 to 1 cm",
        _tiny_turn,
        note="A finer cell also narrows the field, unless more samples are taken.",
    ),
    Holds("Eq. 7", "Distortion limits the bandwidth", _band_limit, note="The bound is a cautious one."),
    Holds(
        "Eq. 7",
        "With A well under π/12 the image is not distorted",
        _no_distortion,
        note="True of the paper's tiny turns. A microwave turntable lies outside its scope.",
    ),
]


def _wrap_round(draw: Draw) -> Predict:
    turn = draw.integer(100, 80, 140, 2)
    return Predict(
        "Where does the point go?",
        f"Start from *Figs. 2, 3: aspect 45°* and imagine the turn raised to {turn} µrad. The point stays where it is. "
        "At what x will its image appear? Work it out before you move the slider.",
        lambda run: run(rotation_urad=turn)["peak_x_cm"],
        unit="cm",
        abs=0.35,
        hint="Find the new cell, then the width of 32 cells. A discrete transform repeats with that period.",
    )


def _weak_aspect(draw: Draw) -> Design:
    level = draw.pick(43, 42, 41, 40)
    return Design(
        "A bad aspect",
        f"Start from *Figs. 2, 3: aspect 45°*. Find an aspect at which the contrast is below {level} dB although "
        "the focus is perfect, and explain the loss.",
        ["aspect_deg"],
        {f"contrast below {level} dB": lambda run: run()["contrast_db"] < level},
        lambda run: {"aspect_deg": next(a for a in range(145, -181, -1) if run(aspect_deg=a)["contrast_db"] < level)},
        hint="Divide the point's x and z by their cells. Which fractions share its power among most voxels?",
        explain=True,
    )


def _window(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        change = run(window="hann")["contrast_db"] - run()["contrast_db"]
        return "rises" if change > 1 else "falls" if change < -1 else "stays"

    return Choose(
        "Does a window help?",
        "What does a Hann window do to the *Contrast* of *Figs. 2, 3: aspect 45°*?",
        {
            "rises": "it rises, as the far sidelobes fall",
            "falls": "it falls, as the peak spreads",
            "stays": "it stays within 1 dB",
        },
        outcome,
        hint="The background is the mean of all other voxels, the nearest ones included.",
    )


def _finest_cell(draw: Draw) -> Measure:
    arm = draw.integer(90, 60, 200, 5)

    def finest(run: Run) -> float:
        table = run.start_from("defocus", arm_cm=arm)
        turn = root(lambda turn: table(rotation_urad=turn)["focus_db"] + 0.5, 5e4, 2.5e5, rel=1e-4)
        return table(rotation_urad=turn)["cell_x_cm"]

    return Measure(
        "How far may the table turn?",
        f"Choose *Turntable: defocus* and set the arm to {arm} cm. What is the finest cell in width for which the "
        "focus stays above −0.5 dB? Compare it with the rms phase given in the lesson.",
        finest,
        unit="cm",
        rel=0.04,
        hint="Only the turn needs to change. A small rms phase σ costs 4.34 σ² decibels.",
    )


EXERCISES = {"wrap_round": _wrap_round, "weak_aspect": _weak_aspect, "window": _window, "finest_cell": _finest_cell}
