"""The claims and exercises of periodic_localization."""

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds
from radiolab.exercises import Choose, Design, Draw, Predict
from radiolab.labs.scattering._periodic_localization_model import REACH, Settings, Sums
from radiolab.physics.constants import C
from radiolab.physics.scattering import localized_sums


def _sums(run: Run, order: int = 0, reach: int = REACH) -> Sums:
    return Sums.of(Settings(**run.settings).but(order=order), reach)


def _slow(run: Run) -> tuple[bool, str]:
    errors = _sums(run, reach=100).errors(np.pi / 3, [3, 10, 30, 100])[0]
    return errors.min() > 0.1, "error {:.0%}, {:.0%}, {:.0%}, {:.0%} for windows of 3, 10, 30, 100".format(*errors)


def _single_series(run: Run) -> tuple[bool, str]:
    sums, bloch = _sums(run), np.radians(60) + 1j * np.radians(25)
    difference = abs(localized_sums.row_series(sums.k, bloch) - complex(sums.exact(bloch)))
    return difference < 1e-8, f"it differs from Ewald's sum by {difference:.0e}"


def _small_residual(run: Run) -> tuple[bool, str]:
    found = [localized_sums.circle_residual(localized_sums.stencil(k, 2), k) for k in (2, _sums(run).k, 5, 6)]
    return found[1] < 1e-6, "{:.0e}, {:.0e}, {:.0e}, {:.0e} at kP = 2, 3.27, 5, 6".format(*found)


def _short_range(run: Run) -> tuple[bool, str]:
    tails = [run(order=order)["tail_ratio"] for order in (0, 1)]
    return max(tails) < 1e-3, "{:.0e} of its peak for order 0, and {:.0e} for order 1".format(*tails)


def _error_bound(run: Run) -> tuple[bool, str]:
    phases = np.pi * (np.arange(600) + 0.5) / 600
    worst = max(float(np.nanmax(_sums(run, order).errors(phases, 2)[1])) for order in (0, 1))
    return worst <= 3e-4, f"at most {worst:.1e} at 600 phases, for orders 0 and 1"


def _exact_stencil(run: Run) -> tuple[bool, str]:
    k = _sums(run).k
    weights = localized_sums.endless_stencil(k, 8)
    residual = localized_sums.circle_residual(weights, k)
    sizes = ", ".join(f"{size:.2g}" for size in abs(weights[8, 9:13]))
    return residual < 1e-12, f"one with |S| = {sizes} at 1 to 4 periods leaves {residual:.0e} on the circle"


CLAIMS: list[Claim] = [
    Holds("Text", "The plain sum converges too slowly to use", _slow),
    Holds("Eq. (11)", "A single series gives the sum of order 0", _single_series),
    Holds(
        "Fig. 3",
        "Five unknowns leave a very small residual on the circle",
        _small_residual,
        note="Judged at the paper's 13 GHz; the figure's range of kP is not known.",
    ),
    Holds("Figs. 4, 5", "The localized interaction is negligible at three periods", _short_range),
    Holds(
        "Fig. 6",
        "The localized sum errs by at most 3 × 10⁻⁴",
        _error_bound,
        note="We assume a window of 2. Right at a pole the error is larger, as the stencil is not exactly zero there.",
    ),
    Holds(
        "Conclusion",
        "An exact analytic stencil may exist",
        _exact_stencil,
        note="One of infinite extent does, and falls off very fast. A finite one cannot vanish on a whole circle.",
    ),
]


def stencil_sign(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        weight = run(frequency_ghz=4)["s_10"]
        return "zero" if abs(weight) < 0.01 else "negative" if weight < 0 else "positive"

    return Choose(
        "The stencil at long waves",
        "A finite-difference form of ∇² + k² also cancels free waves. From it, predict the weight of the nearest "
        "neighbour when kP is small and the centre's weight is 1. Then look at 4 GHz.",
        {"negative": "it is negative", "zero": "it is close to zero", "positive": "it is positive, as at 13 GHz"},
        outcome,
        hint="Write the five-point Laplacian, and divide it by its central weight.",
    )


def breakdown(draw: Draw) -> Design:
    limit = draw.pick(1e-4, 1e-5, 3e-5, 3e-4)

    def exceeds(run: Run, frequency: float) -> bool:
        return run(frequency_ghz=frequency)["sum_error"] > limit

    def first(run: Run) -> float:
        return next(f for f in np.arange(160, 239) / 10 if exceeds(run, f))

    return Design(
        "Where does it break down?",
        f"Start from *Figs. 3, 4* and raise the frequency from 16 GHz. Where does the error of the localized sum "
        f"first exceed {limit:.5f}".rstrip("0")
        + "?",
        ["frequency_ghz"],
        {"within 0.2 GHz of the first crossing": lambda run: abs(run.settings["frequency_ghz"] - first(run)) <= 0.201},
        lambda run: {"frequency_ghz": first(run)},
        hint="Step the frequency with the arrow keys, and watch *Error of the sum*.",
    )


def wire_medium(draw: Draw) -> Predict:
    radius, period = draw.pick(0.005, 0.01, 0.015), draw.integer(12, 6, 20)
    k = np.sqrt(2 * np.pi / (np.log(1 / (2 * np.pi * radius)) + 0.5275))
    return Predict(
        "The cutoff of a wire medium",
        f"Thin wires pass no wave below the frequency at which (kP)² = 2π / [ln(P/2πa) + 0.5275]. Find it for "
        f"P = {period} mm and a/P = {radius:g}, and compare with *Lowest band* at zero phases.",
        lambda run: k * C / (2e6 * np.pi * period),
        unit="GHz",
        rel=0.015,
        hint="The logarithm is the natural one, and k = 2πf/c.",
    )
