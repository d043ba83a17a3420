"""The claims and exercises of anisotropic_resonator."""

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Unchecked
from radiolab.exercises import Choose, Design, Draw, Predict
from radiolab.physics.media import plasma
from radiolab.physics.numerics.roots import root
from radiolab.physics.scattering.magnetized_rod import MagnetizedRod

_HYPERBOLIC = ((1, 0), (2, 1), (3, 1), (4, 2), (5, 3))
_BULK = (1, 2, 4, 8)


def _bands(run: Run) -> tuple[bool, str]:
    w, fields, wrong = np.linspace(0.003, 2, 997), (0.3, 0.6, 1.4), 0
    for y in fields:
        tensor = plasma.tensor(w, 1, y)
        in_a_band = np.any([(low <= w) & (w <= high) for low, high in MagnetizedRod(1, y).cone_bands], axis=0)
        wrong += np.sum(in_a_band != (tensor.across.real * tensor.along.real <= 0))
    return wrong == 0, f"the signs of the tensor contradict the bands at {wrong} of {len(w) * len(fields)} points"


def _trapped(modes: list[dict[str, float]], names: str) -> tuple[bool, str]:
    """A mode whose radiation cannot be resolved would count in the paper's favour."""
    levels = np.array([mode["log10_q_radiation"] for mode in modes])
    return bool(
        np.isnan(levels).any()
    ), f"radiative Q = {', '.join(f'{10**level:.2g}' for level in levels)} for {names}"


def _case_a(run: Run) -> tuple[bool, str]:
    return _trapped([run(mode_order=n, mode_index=q) for n, q in _HYPERBOLIC], ", ".join(map(str, _HYPERBOLIC)))


def _case_b(run: Run) -> tuple[bool, str]:
    return _trapped([run("case_b", mode_index=q) for q in _BULK], "n = 1 and q = 1, 2, 4, 8")


def _with_loss(run: Run) -> str:
    found = ", ".join(f"{run('case_b', mode_index=q)['q_total']:.0f}" for q in _BULK)
    return f"with ν = 0.001 those four modes have Q = {found}"


CLAIMS: list[Claim] = [
    Holds("Eqs. (23), (24)", "A magnetized plasma meets the condition in two bands", _bands),
    Holds(
        "Theorem 2A",
        "A body of constant hyperbolic tensor, of almost any shape, holds fields that do not radiate",
        _case_a,
        note="In the rod Q grows with the order, but stays finite. The rod only illustrates: the finding rests on the "
        "argument in the lesson, for a solid uniform body.",
    ),
    Holds(
        "Theorem 2B",
        "So does a plasma whose core is at the upper-hybrid frequency",
        _case_b,
        note="By the same argument a uniform core holds none. Our rod has a sharp edge, and its modes lie just below "
        "that frequency.",
    ),
    Unchecked(
        "Theorem 2", "Graded media hold such fields too", note="Our rod and our argument cover uniform media only."
    ),
    Unchecked(
        "Conclusion", "An energy store is possible in principle", note="The paper assumes no loss.", show=_with_loss
    ),
    Unchecked(
        "Conclusion", "The effect may bear on ball lightning", note="A suggestion, with no numbers to recalculate."
    ),
]


def shrink_the_rod(draw: Draw) -> Predict:
    order, index = draw.pick((3, 1), (1, 0), (2, 1))
    size, factor = draw.number(0.2, 0.16, 0.26, 0.02), draw.pick(2, 1.25, 1.6)

    def gain(run: Run) -> float:
        large, small = (run(mode_order=order, mode_index=index, size=x) for x in (size, size / factor))
        return 10 ** (small["log10_q_radiation"] - large["log10_q_radiation"])

    return Predict(
        "Shrink the rod",
        f"The hyperbolic rod shrinks from a size of {size:g} to {size / factor:g}. By what factor does the radiative Q "
        f"of its mode ({order}, {index}) grow? Predict it, then check.",
        gain,
        rel=0.12,
        hint="How far does the field of order n fall between the rim and kr = 1? Power goes as its square.",
    )


def collisions_take_over(draw: Draw) -> Design:
    collisions = draw.number(0.001, 0.0005, 0.005, 0.0001)

    def share(run: Run, **changes: float) -> float:
        found = run(**changes)
        return found["q_total"] / 10 ** found["log10_q_radiation"]

    return Design(
        "Where collisions take over",
        f"Take mode (2, 1) of the hyperbolic rod, with ν = {collisions:g}. At what size do radiation and collisions "
        "drain it equally fast?",
        ["size"],
        {"the total Q is half the radiative Q, within 5 %": lambda run: abs(2 * share(run) - 1) <= 0.05},
        lambda run: {"size": round(root(lambda size: share(run, size=size) - 0.5, 0.3, 0.95, rel=1e-3), 3)},
        fixed={"mode_order": 2, "mode_index": 1, "collision_ratio": collisions, "size": 1},
        hint="Rates add: 1/Q is the sum of the two inverse Qs. Watch the mode's two marks on the chart part company.",
    )


def best_q(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        best = [run(mode_order=5, mode_index=3)["q_total"], run("case_b", mode_index=8)["q_total"]]
        return ("none", "one", "both")[sum(q > 3 / run.settings["collision_ratio"] for q in best)]

    return Choose(
        "Can a mode beat the collisions?",
        "Survey the charts of *Case A* and *Case B*. With the collisions on, does any mode have a Q well above 1/ν?",
        {"none": "no, in neither medium", "one": "yes, in one of the media", "both": "yes, in both"},
        outcome,
        hint="Read the filled marks. Which part of a mode's energy do the electrons hold?",
    )
