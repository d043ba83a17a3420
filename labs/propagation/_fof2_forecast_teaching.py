"""The claims and exercises of fof2_forecast."""

import numpy as np

from radiolab import Run, cached
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Choose, Draw, Measure
from radiolab.labs.propagation._fof2_forecast_model import LEADS, Settings, Trial, lead_years, load_year
from radiolab.labs.propagation._fof2_forecast_studies import HOURS
from radiolab.physics.numerics.roots import crossings

__all__ = ["CLAIMS", "EXERCISES"]


def _by_hour(run: Run, metric: str, form: str) -> str:
    return ", ".join(format(abs(run(local_hour=hour)[metric]), form) for hour in HOURS)


def _choosing(run: Run) -> tuple[bool, str]:
    year, season = (run(season=name)["null_r"] for name in ("all", "equinox"))
    return max(
        year, season
    ) < 0.65 / 2, f"the real ap of wrong dates gives {year:.2f} on a year and {season:.2f} on a season"


def _half_day(run: Run) -> str:
    index, median = (
        np.mean([run("fig2", local_hour=hour)[f"rms_{name}_pct"] for hour in HOURS]) for name in ("forecast", "median")
    )
    return f"synthetic year: {index:.1f} % against the median's {median:.1f} %"


def _leads(run: Run) -> str:
    found = {lead: run(lead_h=lead) for lead in (3, 6)}
    return "synthetic year: " + "; ".join(
        f"{m['rms_forecast_pct']:.1f} against {m['rms_persistence_pct']:.1f} % at {lead} h" for lead, m in found.items()
    )


_STUDY = "It needs a station's file, and the study"
CLAIMS = [
    Unchecked(
        "Text",
        "r* is about 0.80 by night and 0.65 by day",
        show=lambda run: f"synthetic year, at 3, 9, 15 and 21 h: {_by_hour(run, 'r_star', '.2f')}",
        note=f"A planted response cannot test this. {_STUDY} “four hours, by season”; so do the next three.",
    ),
    Unchecked(
        "Text",
        "a* correlates better than the daily index",
        show=lambda run: f"synthetic year, daily index: {_by_hour(run, 'r_daily', '.2f')}",
        note="Here that is true by construction.",
    ),
    Unchecked(
        "Text",
        "At least three intervals are chosen",
        show=lambda run: f"synthetic year, of 4 planted: {_by_hour(run, 'terms', '.0f')}",
        note="With few days the rule tends to stop sooner.",
    ),
    Unchecked(
        "Fig. 2",
        "Half a day ahead, it errs 1.4 times less than the forecasting service",
        show=_half_day,
        note="The paper rightly tests on 1983, a year left out of its fit. We lack that year and the service's forecasts.",
    ),
    Holds(
        "Text",
        "Correlations of 0.65 and more mark a real response",
        _choosing,
        note="Choosing the best intervals gives far less by itself.",
    ),
    Unchecked(
        "Text",
        "Beyond 4 h, indices forecast better than current soundings",
        show=_leads,
        note=f"Here it follows from the noise that we chose. {_STUDY} “errors against lead”.",
    ),
    Unchecked(
        "Fig. 1",
        "For windows of 9 h or more, the deviations have two peaks",
        note=f"{_STUDY} “deviations in April”; the claim is for disturbed times.",
    ),
]


def _sign(draw: Draw) -> Choose:
    season, shift = draw.pick("equinox", "winter", "summer"), draw.pick(130, 0, 0, 210)

    def established(run: Run) -> str:
        found = run(season=season, local_hour=9, shift_days=shift)
        return (
            "none" if abs(found["r_star"]) < 2 * found["null_r"] else "down" if found["slope_pct_per_nt"] < 0 else "up"
        )

    return Choose(
        "Is the sign established?",
        f"In the synthetic year, set the season to {season}, the local hour to 9 and *Wrong dates* to {shift}. Trust r* only "
        "if its size is over twice what choosing alone gives. What may you conclude? With a station's file, ask the same "
        "at equinox and in winter, on the right dates.",
        {"down": "This ap lowers foF2.", "up": "This ap raises foF2.", "none": "No sign is established."},
        established,
        hint="A fit always has a slope. Compare the first two readouts before you read its sign.",
    )


def _memory(draw: Draw) -> Measure:
    season, hour = draw.pick("summer", "winter", "equinox"), draw.pick(15, 3, 9, 21)

    def growth(run: Run) -> float:
        short, long = (run(season=season, local_hour=hour, memory_h=memory)["null_r"] for memory in (24, 120))
        return long / short

    return Measure(
        "More to choose from",
        f"Set the season to {season} and the local hour to {hour}, and raise *Memory* from 24 to 120 h. By what factor does "
        "the correlation from choosing alone grow? Follow r* and the index's error too. Which of the three measures skill?",
        growth,
        rel=0.08,
        hint="Divide the two readings of By choosing alone.",
        explain=True,
    )


@cached
def _overtaking(s: Settings) -> float:
    years, margins = [load_year(one) for one in lead_years(s)], []
    for lead in LEADS:
        _, index, persistence = np.mean([Trial.of(s.but(lead_h=lead), year).errors for year in years], axis=0)
        margins.append(persistence - index)
        if index < persistence:
            break
    return float(crossings(LEADS[: len(margins)], np.array(margins))[0])


def _overtake(draw: Draw) -> Measure:
    noise = draw.number(6, 5, 10, 0.5)
    return Measure(
        "When does the index win?",
        f"In *Afternoon, 3 hours ahead*, set the noise to {noise:g} %. At which lead does the index overtake persistence? "
        "Run the study *errors against lead*, which averages ten synthetic years. Why does less noise bring that lead down?",
        lambda run: _overtaking(Settings(**run.settings).but(noise_pct=noise)),
        unit="h",
        abs=0.7,
        hint="Read where the red and the green curve cross.",
        explain=True,
    )


EXERCISES = {"sign": _sign, "memory": _memory, "overtake": _overtake}
