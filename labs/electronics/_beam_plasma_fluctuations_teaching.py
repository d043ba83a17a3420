"""The random plasma: its paper's claims, and exercises."""

from collections.abc import Callable
from functools import partial

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Predict, Task
from radiolab.physics.numerics.roots import root

_FEW = 100
"""Realisations enough where only the exact moments are read."""


def paper_critical_time(beta_squared: float) -> float:
    """B s_m of the paper's (28) and (29), as scanned."""
    return 9 * 2 ** (-1 / 3) * beta_squared ** (-2 / 3)


def _second_moment_wins(run: Run) -> tuple[bool, str]:
    clean, mean, second = (run()[name] for name in ("growth_clean", "growth_mean", "growth_second"))
    return abs(mean - clean) < 1e-9 and second > 2 * mean, f"clean {clean:.5f}, mean {mean:.5f}, second {second:.5f}"


def _each_outgrows(run: Run) -> tuple[bool, str]:
    rates = [run(moment_order=m, realisations=_FEW)["growth_moment"] / m for m in (1, 2, 4)]
    return all(np.diff(rates) > 0), "rate over m: {:.4f}, {:.4f}, {:.4f} for m = 1, 2, 4".format(*rates)


def _four_over_b(run: Run) -> str:
    s = run.settings
    w = s["frequency_ratio"]
    length = 4 * w**4 * (w**-2 - 1) ** 3 / (s["beam_ratio"] * 2 * s["density_rms"] ** 2 * s["correlation"])
    return f"4/B converts to {length:.0f}, and grows as |ε|³; the exact length is {run()['critical_length']:.0f}"


def _temporal_growth(run: Run, beta: float) -> float:
    return run("clean_time", beam_ratio=beta**2)["growth_clean"]


def _critical_time(run: Run, beta: float) -> float:
    timed = run.start_from("paper_time", beam_ratio=beta**2, realisations=_FEW)
    return timed()["critical_length"] * 2 * timed.settings["density_rms"] ** 2 * timed.settings["correlation"]


_NO_BETA = "We find hardly any dependence on β. The paper's moments lack a conjugate, but that changes only the sign."
CLAIMS: list[Claim] = [
    Holds(
        "Eqs. (13), (14)",
        "White noise leaves the mean alone; the power grows more than twice as fast",
        _second_moment_wins,
    ),
    Holds("Text", "Each moment outgrows the one before", _each_outgrows),
    Unchecked(
        "Eq. (16)",
        "The critical length is 4/B, and so goes as 1/(ωp² |ε|)",
        note="4/B is confirmed. The scanned form in plasma quantities is not a length, so the scan may have lost powers.",
        show=_four_over_b,
    ),
    Quantity(
        "Eq. (21)",
        "The growth in time goes as this power of β",
        2 / 3,
        lambda run: np.log(_temporal_growth(run, 0.02) / _temporal_growth(run, 0.01)) / np.log(2),
        abs=0.03,
    ),
    Quantity(
        "Eq. (21)",
        "That growth is (β²/2)^(1/3), at β = 0.1",
        round((0.01 / 2) ** (1 / 3), 3),
        lambda run: _temporal_growth(run, 0.1),
        rel=0.1,
        note="The formula is the modulus of the complex shift of frequency. For a weak beam the growth is √3/2 of it.",
    ),
    *(
        Quantity(
            "Eqs. (28), (29)",
            f"The critical time, times B, at β = {beta}",
            round(paper_critical_time(beta**2)),
            partial(_critical_time, beta=beta),
            rel=0.2,
            note=_NO_BETA,
        )
        for beta in (0.01, 0.1)
    ),
]


def _calmer_plasma(draw: Draw) -> Predict:
    rms, correlation = draw.number(0.01, 0.005, 0.015, 0.001), draw.pick(2, 1, 3, 4)
    return Predict(
        "A calmer plasma",
        f"Read the critical length of *The paper: in space*. Predict it for a fluctuation of {rms:g} and a "
        f"correlation of {correlation}.",
        lambda run: run(density_rms=rms, correlation=correlation, realisations=_FEW)["critical_length"],
        rel=0.03,
        hint="The critical length is inversely proportional to the strength B of the noise.",
    )


def _white_noise_fails(draw: Draw) -> Design:
    excess = draw.pick(20, 30, 40, 50)

    def miss(run: Run) -> float:
        white, exact = (run(noise_model=model)["log_variance_ratio"] for model in ("white", "exponential"))
        return white / exact - 1 - excess / 100

    return Design(
        "When is noise white?",
        f"Start from *The paper: in space*. Find the correlation at which white noise makes ln(1 + Δ) too large by "
        f"{excess} %, compared with the exponential model.",
        ["correlation"],
        {f"too large by {excess} ± 3 %": lambda run: abs(miss(run)) <= 0.03},
        lambda run: {"correlation": round(root(lambda r: miss(run.start_from(correlation=r)), 2, 20, 1e-3), 2)},
        fixed={"realisations": _FEW},
        hint="Noise is white if a clump is short against the length in which the wave grows. Switch the model at each try.",
    )


def _short_and_steady(draw: Draw) -> Design:
    gain = draw.integer(40, 30, 60, 5)

    def shortest(run: Run) -> dict[str, float]:
        def design(frequency: float) -> dict[str, float]:
            rate = run(frequency_ratio=frequency, length=60)["mean_gain_db"] / 60
            return {"frequency_ratio": frequency, "length": 1.001 * gain / rate}

        return design(root(lambda w: np.expm1(run(**design(w))["log_variance_ratio"]) - 0.0099, 0.7, 0.95, 1e-4))

    return Design(
        "Short and steady",
        f"Start from *The paper: in space*. Choose the signal frequency and the length for a mean gain of {gain} dB "
        "with Δ below 0.01, in an amplifier at most 10 % longer than it need be.",
        ["frequency_ratio", "length"],
        {
            f"a mean gain of {gain} dB": lambda run: run()["mean_gain_db"] >= gain,
            "Δ below 0.01": lambda run: np.expm1(run()["log_variance_ratio"]) < 0.01,
            "within 10 % of the shortest": lambda run: run.settings["length"] <= 1.1 * shortest(run)["length"],
        },
        shortest,
        fixed={"realisations": _FEW},
        hint="Nearer the plasma frequency the wave grows faster, and feels the density more. Go as near as Δ allows.",
    )


EXERCISES: dict[str, Callable[[Draw], Task]] = {
    "critical_length": _calmer_plasma,
    "white_noise": _white_noise_fails,
    "short_and_steady": _short_and_steady,
}
