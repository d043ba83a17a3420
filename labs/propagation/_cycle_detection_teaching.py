"""The claims and exercises of cycle_detection."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.labs.propagation._cycle_detection_model import Settings, null_ensemble
from radiolab.physics import Real

__all__ = ["CLAIMS", "EXERCISES"]


def _chance_curves(run: Run, smoothing: int) -> Real:
    return null_ensemble(Settings(**run.settings), 4000).fold(26, 26).curve(smoothing)


def _thursday(run: Run) -> tuple[bool, str]:
    five, seven = (run("fig1", open_days=days)["p_claim"] for days in (5, 7))
    return max(five, seven) < 0.05, f"by chance p = {five:.3f} in a 5-day week, {seven:.3f} in a 7-day week"


def _monday(run: Run) -> str:
    five, seven = (run("fig1", open_days=days, claimed_pct=12)["p_claim"] for days in (5, 7))
    return f"by chance some day reaches it with p = {five:.2f} (5 days) or {seven:.2f} (7 days)"


def _wave(run: Run) -> str:
    curves, raw = 100 + _chance_curves(run, 1), run()
    ratio = np.median(curves.max(axis=0) / curves.min(axis=0))
    return (
        f"chance alone, in 26 raw bins: peak {raw['null_peak_pct']:.0f} %, highest to lowest {ratio:.1f}, "
        f"p = {raw['p_claim']:.2f}; in 13 bins p = {run(bins=13)['p_claim']:.2f}; "
        f"smoothed over 3, p = {run(smooth_bins=3)['p_claim']:.3f}"
    )


def _groups(run: Run) -> str:
    peaks = (run(events=events)["null_peak_pct"] for events in (678, 3700, 12000))
    return "chance draws {:.0f}, {:.0f} and {:.0f} % from 678, 3700 and 12000 events".format(*peaks)


def _likeness(run: Run) -> str:
    def chance(smoothing: int, most_lag: int) -> float:
        curves = _chance_curves(run, smoothing)[:, :1000]
        scores = (curves - curves.mean(axis=0)) / curves.std(axis=0)
        first, second = np.hsplit(scores, 2)
        lagged = [first.T @ np.roll(second, lag, axis=0) / len(scores) for lag in range(-most_lag, most_lag + 1)]
        return np.mean(np.max(lagged, axis=0) >= 0.6)

    return (
        f"two chance curves reach 0.6 with p = {chance(1, 0):.3f}; with lags up to ±3 days, "
        f"{chance(3, 3):.2f} if smoothed over 3 bins and {chance(5, 3):.2f} over 5"
    )


def _rhythm(run: Run) -> str:
    short, long = (run(dataset="ap", period_days=days, bins=days)["p_white"] for days in (26, 27))
    return f"Ap of 1993, for independent days: p = {short:.2f} at 26 days, {long:.0e} at 27"


def _half_year(run: Run) -> tuple[bool, str]:
    many, one = run("equinox_storms"), run("red_noise_trap")
    shown = f"{many['peak_pct']:+.0f} % over 29 years, p = {many['p_red']:.3f}; in 1993 alone p = {one['p_red']:.2f}"
    return many["p_red"] < 0.05, shown


CLAIMS = [
    Holds(
        "Fig. 1",
        "Thursday's +27 % stands out of the week",
        _thursday,
        note="It exceeds chance, and the paper saw it again in 1997. Its cause cannot be checked here.",
    ),
    Unchecked(
        "Fig. 1",
        "Monday has a second peak, of +12 %",
        show=_monday,
        note="A peak of that size is within chance; we lack the records.",
    ),
    Unchecked(
        "Fig. 2",
        "A 26-day wave reaches +42 %, about twice its lowest point",
        show=_wave,
        note="Within chance for raw daily bins, beyond it otherwise. The paper states neither its bins nor its smoothing.",
    ),
    Unchecked(
        "Fig. 2",
        "Children respond more than adults: 42 % against 18 and 10 %",
        show=_groups,
        note="The adult totals are not given. We chose ours to show that the size of a sample alone could do this.",
    ),
    Unchecked(
        "Fig. 2",
        "The folded curves correlate at 0.60–0.75",
        show=_likeness,
        note="What that proves depends on the smoothing and the lags tried.",
    ),
    Unchecked(
        "Text",
        "The solar wind had a 26-day rhythm in 1993",
        show=_rhythm,
        note="The paper used the Sun's mean field, which we lack. Ap shows the 27 days of its English summary.",
    ),
    Holds(
        "Text",
        "Geomagnetic activity has a half-year cycle",
        _half_year,
        note="Whether the visits follow it cannot be told from one year.",
    ),
    Unchecked(
        "Fig. 3", "School medals follow the solar cycle, perhaps through Pc 1 pulsations", note="We have no such data."
    ),
]


def _highest_bin(draw: Draw) -> Predict:
    events, bins = draw.pick(678, 1000, 1500, 2500, 4000), draw.integer(26, 20, 35)
    return Predict(
        "The highest bin",
        f"{events} events fall at random into {bins} equal bins. How far above the mean does the highest bin typically lie?",
        lambda run: run(events=events, period_days=bins, bins=bins)["null_peak_pct"],
        unit="%",
        rel=0.1,
        hint="A count of n scatters by √n, and the highest of a few dozen lies about two such deviations up.",
    )


def _study_size(draw: Draw) -> Design:
    amplitude = draw.integer(20, 8, 18)
    budget = round(900 * (20 / amplitude) ** 2, -1)
    return Design(
        "Plan a study",
        f"Start from *Like Fig. 2* and plant a wave of {amplitude} %. Choose the number of events, at most {budget:.0f}, and "
        "of bins so that the test finds the wave four times in five. Explain why fewer bins help, and why too few do not.",
        ["events", "bins"],
        {
            "a power of 0.8 or more": lambda run: run()["power"] >= 0.8,
            f"at most {budget:.0f} events": lambda run: run.settings["events"] <= budget,
        },
        lambda run: {"events": budget, "bins": max((4, 6, 8), key=lambda bins: run(events=budget, bins=bins)["power"])},
        fixed={"amplitude_pct": amplitude},
        hint="Follow Power of the test. Every bin adds noise to F, but a smooth wave needs only a few.",
        explain=True,
    )


def _fishing(draw: Draw) -> Predict:
    return Predict(
        "Sixteen tries",
        "A record has no cycle. You fold it at each of the periods 20, 21, … 35 days, and report any with p < 0.05. "
        "In what percentage of such records will you have something to report? How should you change the 0.05?",
        lambda run: 100 * run()["scan_false_alarm"],
        unit="%",
        abs=5,
        hint="The tries are nearly independent. What is the chance that every one of them fails?",
        explain=True,
    )


EXERCISES = {"highest_bin": _highest_bin, "study_size": _study_size, "fishing": _fishing}
