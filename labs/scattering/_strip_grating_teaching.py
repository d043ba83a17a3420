"""The claims and exercises of strip_grating."""

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.physics.numerics.roots import root
from radiolab.physics.scattering.floquet_strips import StripGrating
from radiolab.physics.scattering.strip_references import galerkin_transmission, weinstein_transmission

_KINKS = (2 / 3, 4 / 3, 2)


def _other_methods(run: Run) -> tuple[bool, str]:
    def passed(period: float, angle: float) -> complex:
        return complex(StripGrating(0.5, angle).orders(period, 200).transmitted[200])

    oblique = abs(passed(0.8, np.pi / 6) - galerkin_transmission(0.8, 0.5, np.pi / 6, 10))
    normal = abs(passed(0.9, 0) - weinstein_transmission(0.9))
    return max(oblique, normal) < 1e-6, f"b₀ is within {oblique:.0e} of Galerkin's, and {normal:.0e} of Weinstein's"


def _no_pole(run: Run) -> tuple[bool, str]:
    found = [run(period_wl=2 + step)["transmission_0"] for step in (-1e-8, 0, 1e-8)]
    return np.ptp(found) < 1e-3, "|b₀| = {:.4f}, {:.4f}, {:.4f} just below, at and above 2 λ".format(*found)


def _kinks(run: Run) -> tuple[bool, str]:
    def bend(period: float) -> float:
        low, middle, high = (run(period_wl=period + step)["transmission_0"] for step in (-1e-4, 0, 1e-4))
        return abs(low - 2 * middle + high)

    ratio = min(map(bend, _KINKS)) / max(map(bend, (0.4, 1, 1.7)))
    return ratio > 100, f"the curve bends at least {ratio:.0f} times as sharply at 2/3, 4/3 and 2 λ as between them"


def _heights(run: Run) -> str:
    first, second = (
        ", ".join(f"{run(p, period_wl=x)['transmission_0']:.3f}" for x in _KINKS) for p in ("paper", "fig2")
    )
    return f"Fig. 1: {first}; Fig. 2: {second}"


def _lamb_ratio(run: Run, **changes: float) -> float:
    found = run(**changes)
    return found["lamb_transmission"] / found["transmission_0"]


def _long_waves(run: Run) -> tuple[bool, str]:
    low = [1 - _lamb_ratio(run, period_wl=period) for period in (0.1, 0.3, 0.6)]
    return abs(low[0]) < 0.01, "it is low by {:.1%}, {:.0%} and {:.0%} at 0.1, 0.3 and 0.6 λ".format(*low)


CLAIMS: list[Claim] = [
    Holds("Eq. (4)", "Legendre polynomials alone solve oblique incidence", _other_methods),
    Holds("Text", "The new small parameter has no pole where an order leaves along the normal", _no_pole),
    Holds("Figs. 1, 2", "The curves have kinks at multiples of 2/3 and of 2 wavelengths", _kinks),
    Unchecked("Figs. 1, 2", "The heights of the kinks", note="The text gives no values to compare.", show=_heights),
    Holds(
        "Text",
        "Lamb's formula follows for long waves",
        _long_waves,
        note="A small period sets the accuracy: the paper's bound on period × sin ζ holds at all three.",
    ),
]


def first_anomaly(draw: Draw) -> Predict:
    angle = draw.integer(40, 10, 70)
    return Predict(
        "The first anomaly",
        f"A wave meets the grating at {angle}°. At what period does a second beam appear? Work it out, then see "
        "on the panel whether |b₀| rises or falls into that point.",
        lambda run: run(angle_deg=angle)["first_wood_period_wl"],
        unit="λ",
        abs=0.003,
        hint="Order n leaves at sin α = sin ζ + nλ/l. Which order first reaches |sin α| = 1?",
    )


def lamb_limit(draw: Draw) -> Design:
    percent, angle = draw.integer(5, 3, 12), draw.pick(30, 0, 10, 20)
    target = 1 - percent / 100

    def solution(run: Run) -> dict[str, float]:
        return {"period_wl": round(root(lambda x: _lamb_ratio(run, period_wl=x) - target, 0.1, 0.66, rel=1e-4), 4)}

    return Design(
        "How far does Lamb's formula reach?",
        f"Take a half-open grating at {angle}°, with E along the strips. Find the period, below the first anomaly, "
        f"at which Lamb's |b₀| is {percent} % too low.",
        ["period_wl"],
        {
            f"Lamb's value over the exact one is {target:g} ± 0.003": lambda run: (
                abs(_lamb_ratio(run) - target) <= 0.003
            ),
            "below the first anomaly": lambda run: run.settings["period_wl"] < run()["first_wood_period_wl"],
        },
        solution,
        fixed={"angle_deg": angle},
        hint="The error grows about as the square of the period.",
    )


def polarizer(draw: Draw) -> Design:
    return Design(
        "Design a polarizer",
        "Start from *Wire-grid polarizer, E*. Choose the slot share so that the grating passes over 98 % of the "
        "power with H along the strips, and under 0.2 % with E along them.",
        ["slot_ratio"],
        {
            "over 98 % of H passes": lambda run: run(polarization="H")["transmitted_power"] > 0.98,
            "under 0.2 % of E passes": lambda run: run(polarization="E")["transmitted_power"] < 0.002,
        },
        lambda run: {"slot_ratio": root(lambda x: run(slot_ratio=x)["transmitted_power"] - 0.0018, 0.2, 0.6, rel=1e-3)},
        preset="polarizer_e",
        hint="Narrow slots stop E better, but begin to stop H too. Switch the polarization after each change.",
    )
