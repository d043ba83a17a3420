"""The claims and exercises of chemical_release."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.physics.constants import C
from radiolab.physics.dynamics.ion_chemistry import barium_yield
from radiolab.physics.media.plasma import PLASMA_CONSTANT, permittivity, plasma_frequency
from radiolab.physics.numerics.roots import root
from radiolab.physics.rays.epstein_sphere import EpsteinSphere, step_reflection_db

__all__ = ["CLAIMS", "EXERCISES"]


def _tenfold_fall(run: Run) -> tuple[bool, str]:
    early, ten, late = (run(time_s=t)["electron_ratio"] for t in (3, 10, 600))
    return ten < 0.1, f"N/N₀ = {early:.3f} at 3 s, {ten:.3f} at 10 s, {late:.3f} at 600 s"


def _formula(run: Run) -> tuple[bool, str]:
    def worst(**changes: float) -> float:
        found = [run(time_s=t, **changes) for t in (3, 10, 30, 100, 600)]
        return max(abs(m["formula_ratio"] / m["electron_ratio"] - 1) for m in found)

    return worst() < 0.15, f"within {worst():.0%}; within {worst(detachment_per_s=0.02):.0%} if detachment is 0.02 s⁻¹"


def _ions_pile_up(run: Run) -> tuple[bool, str]:
    ratio = run(time_s=600)["ion_ratio"]
    return ratio > 1, f"{ratio:.2f} N₀"


def _shapes(run: Run) -> tuple[bool, str]:
    r, gaps = np.linspace(0, 3, 601), []
    for order in (4, 2):
        edge = run(edge_order=order, time_s=600)["edge_km"] / run.settings["radius_km"]
        gaps.append(abs(EpsteinSphere(0, 0, 1, edge).share(r) - 1 / (1 + r ** (2 * order))).max())
    return max(gaps) < 0.1, "they differ by at most {:.3f} (n = 4) and {:.3f} (n = 2)".format(*gaps)


def _barium_growth(run: Run) -> tuple[bool, str]:
    ten, later, last = (run("barium", time_s=t)["electron_ratio"] for t in (10, 120, 600))
    return (
        7 < ten < 15 and 2 < later / ten < 4,
        f"{ten:.1f} times; then {later / ten:.1f} by 120 s, {last / ten:.1f} by 600 s",
    )


def _ions_thin_out(run: Run) -> tuple[bool, str]:
    ratio = run("barium", time_s=120)["ion_ratio"]
    return ratio < 1, f"{ratio:.2f} N₀ at 120 s"


def _edge_reflects(run: Run) -> tuple[bool, str]:
    found, background = run(time_s=600), 1e6 * run.settings["background_cm3"]
    f = plasma_frequency(background) + np.array([-100, 100])
    outside, inside = (permittivity(f, plasma_frequency(background * n)).real for n in (1, found["electron_ratio"]))
    below, above = step_reflection_db(outside, inside, 1e3 * found["edge_km"] * f / C)
    return below > -1e-9 > above, f"total below the plasma frequency, {above:.0f} dB only 100 Hz above it"


CLAIMS = [
    Quantity(
        "SF₆",
        "The fast time",
        0.39,
        lambda run: 1 / (run.settings["attachment_per_s"] + run.settings["detachment_per_s"]),
        unit="s",
        abs=0.005,
    ),
    Quantity(
        "SF₆",
        "The slow time",
        42,
        lambda run: run()["slow_time_s"],
        unit="s",
        abs=1,
        note="The paper rounds the production rate up.",
    ),
    Holds("SF₆", "The density falls over tenfold within 10 s", _tenfold_fall, note="That depth does not last."),
    Holds(
        "SF₆",
        "The two-scale formula describes the electrons",
        _formula,
        note="While negative ions detach much sooner than they are neutralized.",
    ),
    Holds("SF₆", "Positive ions pile up", _ions_pile_up),
    Quantity("SF₆", "The hole's edge", 1.1, lambda run: run(time_s=600)["edge_km"], unit="km", abs=0.05),
    Quantity("Barium", "The cloud's edge", 1.0, lambda run: run("barium", time_s=600)["edge_km"], unit="km", abs=0.05),
    Holds("Text", "The Epstein step is close to the older shape", _shapes),
    Quantity("Barium", "Ions from 100 g", 8.3e4, lambda run: barium_yield(0.1, 5e3) / 1e6, unit="cm⁻³", rel=0.02),
    Holds(
        "Barium",
        "The density rises tenfold in 10 s, and about threefold more in 2 min",
        _barium_growth,
        note="Roughly, and not independently: we inferred the background, illegible in our copy, from this claim.",
    ),
    Holds("Barium", "Ambient ions thin out in the cloud", _ions_thin_out),
    Holds(
        "Text",
        "Epstein steps give the reflection in closed form",
        _edge_reflects,
        note="So thick an edge reflects nearly all or nothing; refraction is the main effect.",
    ),
]


def _first_depth(draw: Draw) -> Predict:
    attach, detach = draw.number(4, 3, 8, 1), draw.number(0.4, 0.3, 0.9, 0.1)
    return Predict(
        "The bottom of the hole",
        f"Electrons attach at {attach:g} s⁻¹ and detach at {detach:g} s⁻¹. From these two processes alone, what share of "
        "them is free after a few seconds? Explain why the panel shows a little more at 3 s, and more still later.",
        lambda run: detach / (attach + detach),
        rel=0.03,
        hint="In the balance as many attach as detach, and electrons plus negative ions keep their sum.",
        explain=True,
    )


def _mirror(draw: Draw) -> Design:
    mhz = draw.number(5, 3, 12, 0.25)

    def least(run: Run) -> float:
        critical = (1e6 * mhz) ** 2 / PLASMA_CONSTANT / (1e6 * run.settings["background_cm3"])
        return root(lambda grams: run(barium_g=grams)["electron_ratio"] - critical, 10, 10000, rel=1e-5)

    return Design(
        "A mirror in the sky",
        f"Start from *A radio mirror*. Find the least mass of barium whose cloud reflects {mhz:g} MHz totally at 120 s.",
        ["barium_g"],
        {
            "total reflection": lambda run: run()["edge_reflection_db"] > -1e-9,
            "a mass within 5 % of the least": lambda run: run.settings["barium_g"] <= 1.05 * least(run),
        },
        lambda run: {"barium_g": round(1.02 * least(run))},
        preset="mirror",
        fixed={"frequency_mhz": mhz},
        hint="Which density has this plasma frequency? The cloud's density is nearly proportional to the mass.",
    )


def _lens_power(draw: Draw) -> Measure:
    low, impact = draw.pick(10, 8, 12), draw.number(0.8, 0.4, 1, 0.1)

    def exponent(run: Run) -> float:
        frequencies = [low, 20, 30]
        angles = [-run(frequency_mhz=f, impact_ratio=impact)["deflection_deg"] for f in frequencies]
        return np.polyfit(np.log(frequencies), np.log(angles), 1)[0]

    return Measure(
        "A lens for which band?",
        f"In *The paper's SF₆*, aim the marked ray at {impact:g} of the radius and measure its deflection at {low}, 20 and "
        "30 MHz. Fit a power of the frequency. What is the exponent, and which whole number does it tend to?",
        exponent,
        abs=0.05,
        hint="Take the slope of the logarithm of the angle's size against that of the frequency; keep its sign.",
        explain=True,
    )


EXERCISES = {"first_depth": _first_depth, "mirror": _mirror, "lens_power": _lens_power}
