"""The claims and exercises of domain_wall_wave."""

from collections.abc import Iterable

import numpy as np

from radiolab import Run
from radiolab.claims import Holds
from radiolab.exercises import Draw, Measure, Predict
from radiolab.physics import Real
from radiolab.physics.media.domain_walls import DomainWall, WallModel
from radiolab.physics.numerics.roots import root

__all__ = ["CLAIMS", "EXERCISES", "FIGURE_SPEEDS"]

FIGURE_SPEEDS: dict[str, tuple[float, ...]] = {
    "none": (),
    "fig2": (0.0007, 0.001, 0.003, 0.01, 0.1),
    "fig3": (0.001, 0.003, 0.005, 0.1, 0.3),
    "fig4": (0.01, 0.03, 0.05, 0.2),
}


def _listed(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.3g}" for value in values)


def _static_limits(run: Run) -> tuple[bool, str]:
    w = np.arange(0.05, 1, 0.0005) + 0.00025
    forward, backward = (w[np.isfinite(DomainWall(0, 0.01, 0.5, nu).branches(w)[0, :, 0])][-1] for nu in (1, -1))
    rest = run("at_rest")
    holds = abs(forward - 0.99) < 5e-4 and abs(backward - (3**0.5 - 1) / 2) < 5e-4
    shown = f"roots up to w = {forward:.3f} forward, {backward:.3f} backward"
    return holds and abs(rest["wavenumber"] / rest["static_wavenumber"] - 1) < 1e-9, shown


def _tilts(run: Run) -> tuple[bool, str]:
    tilt = run("weathervane", frequency_ratio=0.5)["tilt_deg"]
    return tilt > 0, f"{tilt:.1f}° at V = 0.3 and w = 0.5"


def _weakens(run: Run) -> tuple[bool, str]:
    paper, corrected = (
        [run("at_rest", wall_mach=v, model=model)["decay_rate"] for v in (0, 0.01, 0.1)]
        for model in ("paper", "corrected")
    )
    shown = f"at w = 0.985 and V = 0, 0.01, 0.1: s = {_listed(paper)}; corrected {_listed(corrected)}"
    return all(s[0] > s[1] > s[2] for s in (paper, corrected)), shown


def _backward(run: Run) -> tuple[bool, str]:
    back = run.start_from(direction="backward", frequency_ratio=0.3, wall_mach=0.1)
    changes = [
        back(model=model)["decay_rate"] / back(wall_mach=0)["decay_rate"] - 1 for model in ("paper", "corrected")
    ]
    return max(map(abs, changes)) < 0.05, "at w = 0.3, V = 0.1 changes s by {:+.1%}; corrected {:+.1%}".format(*changes)


def _slower_is_shorter(run: Run) -> tuple[bool, str]:
    reached = [run(frequency_ratio=1, wall_mach=v)["wavenumber"] for v in FIGURE_SPEEDS["fig2"]]
    return reached == sorted(reached, reverse=True), f"K at w = 1, from the slowest wall: {_listed(reached)}"


def _loops(run: Run) -> tuple[bool, str]:
    def largest_and_last(model: WallModel) -> Real:
        w = np.linspace(0.98, 0.99999, 120)
        curves = [
            np.hypot(*DomainWall(v, 0.01, 0.5, 1, model).branches(w)[1:, :, 0]) for v in FIGURE_SPEEDS["fig2"][:4]
        ]
        return np.array([(np.nanmax(curve), curve[np.isfinite(curve)][-1]) for curve in curves]).T

    printed, trimmed = largest_and_last("paper"), largest_and_last("real_stray_field")
    shown = (
        f"curves 1 to 4 cross w = 1 at K = {_listed(printed[1])}. With a real stray field they turn at "
        f"K = {_listed(trimmed[0])}, and end at {_listed(trimmed[1])}"
    )
    return (printed[1] < 1.5).all(), shown


def _branch_end(wall: DomainWall) -> tuple[float, float]:
    """The highest frequency with a root, formal or not, and the tilt there."""
    low, high = 1.0, 1.3
    for _ in range(24):
        middle = (low + high) / 2
        low, high = (middle, high) if np.isfinite(wall.branches(middle)[0, 0, 0]) else (low, middle)
    _, k, p = wall.branches(low)[:, 0, 0]
    return low, np.degrees(np.arctan2(p, k))


def _vertical(run: Run) -> tuple[bool, str]:
    ends, tilts = np.transpose([_branch_end(DomainWall(speed, 0.01, 0.01)) for speed in FIGURE_SPEEDS["fig3"][3:]])
    return tilts.min() > 89, "they end at w = {:.3f} and {:.3f}, tilted by {:.0f}° and {:.0f}°".format(*ends, *tilts)


def _no_loop(run: Run) -> tuple[bool, str]:
    w = np.linspace(0.5, 0.84, 69)
    curves = np.array([np.hypot(*DomainWall(v, 0.3, 0.01).branches(w)[1:, :, 0]) for v in FIGURE_SPEEDS["fig4"]])
    fall = (1 - curves[:, -1] / curves.max(axis=1)).max()
    return fall < 0.05, f"K rises to {_listed(curves[:, -1])} at w = 0.84; no curve bends back by more than {fall:.1%}"


CLAIMS = [
    Holds(
        "Eq. (24)", "On a wall at rest the forward wave ends at 1 − χ, and the backward one much lower", _static_limits
    ),
    Holds("Fig. 1", "The wave normal tilts toward the wall's motion", _tilts),
    Holds("Eq. (12)", "Motion weakens the binding", _weakens, note="In both variants; neither has the wall's wake."),
    Holds("Text", "Backward waves change little", _backward),
    Holds("Fig. 2", "Between 1 − χ and 1, slower walls reach shorter waves", _slower_is_shorter),
    Holds(
        "Fig. 2",
        "All the curves loop back to w = 1, K ≈ 1",
        _loops,
        note="The printed equations give no loop here. One appears if the stray field's imaginary part is dropped, which "
        "breaks a boundary condition. We had only the text's account of the figure, and do not know the cause.",
    ),
    Holds(
        "Fig. 3",
        "Curves 4 and 5 are almost vertical, and end with the wave running across the wall",
        _vertical,
        note="If they are followed a little above w = 1, the paper's stated limit for this crystal.",
    ),
    Holds(
        "Fig. 4",
        "With strong coupling the curves make no loop",
        _no_loop,
        note="Below the gap of the bulk waves. Curve 4 does bend back slightly; to count less than 5 % as no loop is our choice.",
    ),
]


def _tilt(draw: Draw) -> Predict:
    speed = draw.number(0.2, 0.1, 0.4, 0.02)
    return Predict(
        "Keeping up with the wall",
        f"A wall moves at $V={speed:g}$. The coupling is only 0.001 and $w=0.5$, so the wave is barely bound and is "
        "almost an ordinary shear wave. By what angle is its normal tilted from the wall?",
        lambda run: run(wall_mach=speed, frequency_ratio=0.5, coupling=0.001)["tilt_deg"],
        unit="°",
        abs=0.15,
        hint="The wave has the speed 1. Its component across the wall must equal the wall's, or it would be left behind.",
    )


def _tuning(draw: Draw) -> Measure:
    wavenumber = draw.integer(10, 4, 40, 2)

    def speed(run: Run) -> float:
        return root(lambda v: run(frequency_ratio=0.995, wall_mach=v)["wavenumber"] - wavenumber, 5e-4, 0.03, 1e-5)

    return Measure(
        "Tuning by speed",
        f"In the crystal of Fig. 2 at $w=0.995$, a wall at rest carries no wave. What wall speed gives $K={wavenumber}$ "
        "by the paper's equations?",
        speed,
        rel=0.02,
        hint="In this band K is nearly inversely proportional to the speed, so one trial tells you the next.",
    )


def _parting(draw: Draw) -> Measure:
    percent = draw.pick(10, 5, 20, 30, 50)

    def excess(run: Run, speed: float) -> float:
        paper, corrected = (
            run(frequency_ratio=0.995, wall_mach=speed, model=m)["decay_rate"] for m in ("paper", "corrected")
        )
        return 100 * (paper / corrected - 1)

    return Measure(
        "Where the variants part",
        f"In the crystal of Fig. 2 at $w=0.995$, from what wall speed does the paper's decay rate exceed the corrected "
        f"one by {percent} %? Explain it by comparing $s$ with $k$.",
        lambda run: root(lambda v: excess(run, v) - percent, 0.003, 0.1, 1e-5),
        rel=0.05,
        explain=True,
        hint="The sound decays as exp(−s|y|) and the stray field as exp(−k|y|). When do they feel the same Doppler shift?",
    )


EXERCISES = {"tilt": _tilt, "tuning": _tuning, "parting": _parting}
