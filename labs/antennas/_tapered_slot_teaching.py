"""The claims and exercises of the tapered-slot lab."""

from typing import Any

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.physics.constants import C
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.physics.numerics.roots import root

__all__ = ["CLAIMS", "EXERCISES", "wavelength_mm"]


def wavelength_mm(frequency_ghz: Any) -> Any:
    return C / 1e6 / frequency_ghz


def _widths(run: Run, preset: str) -> str:
    return "{beamwidth_e_deg:.0f}° × {beamwidth_h_deg:.0f}°".format(**run(preset))


def _narrowing(run: Run) -> tuple[bool, str]:
    e, h = (run("paper")[metric] / run("air")[metric] for metric in ("beamwidth_e_deg", "beamwidth_h_deg"))
    return max(e, h) < 0.85, f"{_widths(run, 'air')} becomes {_widths(run, 'paper')}: factors {e:.2f} and {h:.2f}"


CLAIMS = [
    Holds("Text", "A substrate narrows the beam markedly (measured: factors 0.79 in E, 0.50 in H)", _narrowing),
    Unchecked(
        "Text",
        "In air the beam is 28° × 40° (E × H)",
        show=lambda run: f"{_widths(run, 'air')}; {_widths(run, 'air_wide')} at a flare of 24°",
        note="The model's beams are wider. It needs wide plates, and the paper does not give the width of its own.",
    ),
    Unchecked(
        "Text",
        "On the substrate the beam is at most 22° × 20°",
        show=lambda run: f"{_widths(run, 'paper')}; {_widths(run, 'paper_wide')} at a flare of 24°",
        note="The paper itself trusts this model only for larger antennas than it measures.",
    ),
    Unchecked(
        "Text",
        "The two-wavelength antenna has a wider beam",
        show=lambda run: _widths(run, "small"),
        note="Wider here too, but the paper's small slot is fed otherwise: it is crossed with the guide's field.",
    ),
    Unchecked(
        "Text",
        "The VSWR is under 1.6, or 1.3, over a band of 40 to 50 %",
        note="The feed is not modelled. The lab finds this band in a Touchstone file of your own.",
    ),
]


def _longer(draw: Draw) -> Predict:
    length = draw.integer(270, 120, 300, 5)
    return Predict(
        "A longer slot",
        f"Read the H-plane width of *Three wavelengths in air*, which is 90 mm long. Predict it for {length} mm.",
        lambda run: run("air", length_mm=length)["beamwidth_h_deg"],
        unit="°",
        rel=0.05,
        hint="Expand cos α for a small angle: how does the slip of phase along the slot grow with α and with L?",
    )


def _best_delay(draw: Draw) -> Measure:
    length = draw.integer(90, 80, 120, 5)

    def delay(run: Run) -> float:
        found = [run(length_mm=length, thickness_mm=thickness) for thickness in (1.1, 1.35, 1.6, 1.85)]
        delays = [(m["mean_index"] - 1) * length / wavelength_mm(10) for m in found]
        return refine_peak(delays, [m["directivity_dbi"] for m in found])[0]

    return Measure(
        "The best delay",
        f"Make *The paper's antenna* {length} mm long, and find the thickness that gives the greatest directivity. "
        "What is the extra delay $(\\bar n-1)L/\\lambda$ there? Why is it less than Hansen and Woodyard's half?",
        delay,
        abs=0.04,
        hint="Use the study of thickness, then read the mean index. Does every part of the slot count equally?",
        explain=True,
    )


def _round_beam(draw: Draw) -> Design:
    def difference(run: Run, **changes: float) -> float:
        return run(**changes)["beamwidth_e_deg"] - run(**changes)["beamwidth_h_deg"]

    return Design(
        "A round beam",
        "A feed for a dish should have the same width in both planes. Start from *The paper's antenna*, and make "
        "the two widths equal within 2°, with a directivity of at least 12 dBi.",
        ["flare_deg", "thickness_mm", "length_mm"],
        {
            "widths equal within 2°": lambda run: abs(difference(run)) < 2,
            "at least 12 dBi": lambda run: run()["directivity_dbi"] >= 12,
        },
        lambda run: {"flare_deg": np.round(root(lambda flare: difference(run, flare_deg=flare), 18, 24, 1e-2), 1)},
        hint="One setting narrows the E plane, and hardly touches the H plane.",
    )


EXERCISES = {"longer": _longer, "best_delay": _best_delay, "round_beam": _round_beam}
