"""The claims and exercises of chiral_ferrite_guide."""

from dataclasses import replace

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.physics.guides.chiral_ferrite import ChiralFerriteGuide

__all__ = ["CLAIMS", "EXERCISES"]

_GUIDE = ChiralFerriteGuide(3.5, 2.2, 0.3, 11, 1, 0.5, 0.25)
_LITERAL = replace(_GUIDE, total_depth=2)


def _chiral_alone(run: Run) -> tuple[bool, str]:
    w, (plus, minus) = 1.5, _GUIDE.circular_indices
    n = replace(_GUIDE, ferrite_ratio=0).modes(w).index
    right, left = np.sqrt(plus**2 - n**2 + 0j), np.sqrt(minus**2 - n**2 + 0j)
    ratio = right * minus / (left * plus)
    residual = abs(
        2 - 2 * np.cos(right * w) * np.cos(left * w) + (ratio + 1 / ratio) * np.sin(right * w) * np.sin(left * w)
    )
    return residual.max() < 1e-9, f"our {len(n)} modes at w = 1.5 satisfy it within {max(residual.max(), 1e-12):.0e}"


def _dispersionless(run: Run) -> tuple[bool, str]:
    circular = np.array(_GUIDE.circular_indices)
    worst = min(max(abs(guide.dispersion(w, circular)).min() for w in (0.3, 0.7, 1.5)) for guide in (_GUIDE, _LITERAL))
    low = run("chiral_guide", k_y1=0.02)
    shown = (
        f"Δ does not vanish at n = {circular[0]:.3f} or {circular[1]:.3f}; "
        f"the chiral guide has {low['modes_forward']:.0f} mode without a cutoff, with n → {low['index_forward']:.3f}"
    )
    return worst < 1e-6, shown


def _doublet(run: Run) -> tuple[bool, str]:
    alone, both, literal = run("chiral_guide"), _GUIDE.cutoffs(3)[1:], _LITERAL.cutoffs(3)[1:]
    shown = "without the ferrite {:.4f} and {:.4f}; with it {:.3f} and {:.3f} (literal: {:.3f} and {:.3f})"
    return abs(both[1] / both[0] - 1) < 0.1, shown.format(alone["cutoff_1"], alone["cutoff_2"], *both, *literal)


def _bias(run: Run) -> tuple[bool, str]:
    one, other = (replace(_GUIDE, bias_sign=sign).modes(1.5).index[:-4:-1] for sign in (1, -1))
    shifts = ", ".join(f"{a:.3f} to {b:.3f}" for a, b in zip(one, other, strict=True))
    return abs(other / one - 1).max() < 0.06, f"at w = 1.5, reversing it moves the highest indices from {shifts}"


def _slowest(guide: ChiralFerriteGuide, w: float) -> float:
    return float(abs(guide.modes(w, 50).index).max())


def _resonances(run: Run) -> tuple[bool, str]:
    metal, volume = (_GUIDE.slow_wave_limits[name] for name in ("metal", "volume"))
    on_metal = [_slowest(_GUIDE, metal - gap) for gap in (2e-3, 2e-4, 2e-5)]
    inside = _slowest(_GUIDE, volume - 0.001)
    shown = (
        f"0.001 below w = {volume:.3f}, |n| is {inside:.0f}; toward {metal:.3f} it grows without levelling off, "
        "as {:.1f}, {:.1f}, {:.1f} for each tenfold approach".format(*on_metal)
    )
    return inside > 10 and on_metal[2] - on_metal[1] > on_metal[1] - on_metal[0] > 1, shown


def _at_the_bias(run: Run) -> tuple[bool, str]:
    slowest = [max(_slowest(guide, w) for w in (0.499, 0.5, 0.501)) for guide in (_GUIDE, _LITERAL)]
    shown = f"round w = 0.5, |n| stays under {max(slowest):.1f}; the interface wave ends at "
    return max(slowest) > 10, shown + f"{_GUIDE.slow_wave_limits['interface']:.4f}"


def _wave_nine(run: Run) -> str:
    return f"from w = 0.76 to 2.5 no mode has |n| above {abs(_GUIDE.modes(np.linspace(0.76, 2.5, 88), 50, 0.05).index).max():.2f}"


def _below_the_doublet(run: Run) -> tuple[bool, str]:
    plain, forward, backward = run(chirality=0)["index_forward"], run()["index_forward"], run()["index_backward"]
    shown = f"at w = 0.7 chirality moves the highest index from {plain:.3f} to {forward:.3f} forward and {backward:.3f} backward"
    return max(abs(forward / plain - 1), abs(backward / plain - 1)) < 0.06, shown


_ROUGHLY = "Roughly: we allow 6 %."
CLAIMS = [
    Holds("Eq. (16)", "Without the ferrite, the modes obey the known equation of a chiral guide", _chiral_alone),
    Holds(
        "Fig. 2",
        "Two waves have the indices n₊ and n₋ at every frequency (curves 1, 2)",
        _dispersionless,
        note="In either reading of the geometry. A circularly polarised plane wave cannot meet the condition on a plate. "
        "At these indices a trial field of (6) can vanish, which may mimic a root.",
    ),
    Holds(
        "Fig. 2",
        "A doublet has one cutoff (curves 3, 4)",
        _doublet,
        note="Roughly: the ferrite splits it, and we allow 10 %.",
    ),
    Holds("Figs. 2, 3", "The bias does not affect the chiral waves", _bias, note=_ROUGHLY),
    Holds("Fig. 2", "Slow waves lie at w₀ + wₘ and at √(w₀(w₀ + wₘ)) (curves 6, 9)", _resonances),
    Holds(
        "Fig. 2",
        "A slow wave lies at w₀ (curve 5)",
        _at_the_bias,
        note="In either reading. Two elements of the permeability have a pole there, but the poles cancel in the wave equation.",
    ),
    Unchecked("Fig. 3", "Slow wave 9 stops near w = 1.5", note="We did not have the figure.", show=_wave_nine),
    Holds("Conclusion", "Below the doublet's cutoff the chirality does not show", _below_the_doublet, note=_ROUGHLY),
]


def _quasi_static(draw: Draw) -> Predict:
    ratio = draw.number(2, 0.2, 3, 0.2)
    return Predict(
        "A line of two layers",
        f"In the preset *Two dielectrics* the lower layer has $\\varepsilon=3.5$, $\\mu=2.2$ and the upper one "
        f"$\\varepsilon=11$, $\\mu=1$. Make the upper {ratio:g} times as thick as the lower. What index does the "
        "lowest mode tend to at low frequency?",
        lambda run: run("two_dielectrics", ferrite_ratio=ratio, k_y1=0.02)["index_forward"],
        rel=0.003,
        hint="Treat it as a transmission line, n² = LC. The layers' capacitances are in series, and their inductances add.",
    )


def _one_way(draw: Draw) -> Measure:
    chirality = draw.pick(0.2, 0.1, 0.15, 0.25, 0.3)
    return Measure(
        "Borrowed non-reciprocity",
        f"In the preset *Fig. 3*, by how much does the highest forward index exceed the highest backward one at "
        f"$\\xi={chirality:g}$? Try $-\\xi$ too, and explain the result by a mirror.",
        lambda run: run(chirality=chirality)["index_forward"] - run(chirality=chirality)["index_backward"],
        abs=0.0015,
        explain=True,
        hint="The mirror x → −x turns a left hand into a right one. What does it do to a magnetic field along x?",
    )


def _interface_wave(draw: Draw) -> Design:
    wanted = draw.number(0.9, 0.7, 1.2, 0.05)

    def limit(run: Run) -> float:
        return replace(_GUIDE, bias=run.settings["k0_y1"]).slow_wave_limits["interface"]

    return Design(
        "Tune the slow wave",
        f"In the preset *Fig. 3*, choose the bias so that the slow backward wave on the interface ends at $w={wanted:g}$.",
        ["k0_y1"],
        {
            f"its limit within 1 % of {wanted:g}": lambda run: abs(limit(run) / wanted - 1) < 0.01,
            "a backward index above 10 at 0.005 below the limit": lambda run: (
                run(k_y1=limit(run) - 0.005)["index_backward"] > 10
            ),
        },
        lambda run: {"k0_y1": round(wanted - (limit(run) - run.settings["k0_y1"]), 3)},
        hint="The limit keeps a fixed distance above the bias frequency. Measure that distance where the wave is now.",
    )


EXERCISES = {"quasi_static": _quasi_static, "one_way": _one_way, "interface_wave": _interface_wave}
