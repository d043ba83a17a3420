"""Can geomagnetic indices forecast tomorrow's foF2?"""

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Study
from radiolab.labs._axes import round_up
from radiolab.labs.propagation._fof2_forecast_model import Settings, Trial, load_year
from radiolab.labs.propagation._fof2_forecast_studies import lead_study, season_study, window_study
from radiolab.labs.propagation._fof2_forecast_teaching import CLAIMS, EXERCISES
from radiolab.labs.propagation._fof2_forecast_year import Year
from radiolab.labs.propagation._space_weather import CREDIT
from radiolab.physics import Real
from radiolab.physics.signals.forecasting import regress
from radiolab.plots import Axis, Band, Bars, HLine, Image, Layer, Line, Plot, Points, Scale, Text

__all__ = ["LAB"]

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def _compute(s: Settings, effort: Effort) -> Result:
    year = load_year(s)
    trial = Trial.of(s, year)
    index = trial.selection.index(trial.candidates)
    constant, _, slope = regress(trial.target, trial.solar, index)
    median, forecast, persistence = trial.errors
    metrics = {
        "r_star": trial.selection.correlation,
        "terms": trial.selection.chosen.sum(),
        "r_daily": trial.daily_correlation,
        "slope_pct_per_nt": slope,
        "null_r": abs(trial.null.correlation).mean(),
        "rms_median_pct": median,
        "rms_forecast_pct": forecast,
        "rms_persistence_pct": persistence,
    }

    def plots() -> list[Plot]:
        reach = round_up(max(float(np.quantile(abs(trial.target), 0.99)), 1))
        drawn = [
            _year_plot(
                s, year, "Deviation from the median", year.deviation, Scale("δ", "%", (-reach, reach), "diverging")
            ),
            _lags_plot(s, year, trial),
            _scatter_plot(year, trial, index, constant, slope, reach),
            _forecast_plot(year, trial, reach),
        ]
        if year.fof2 is not None:
            drawn.append(_year_plot(s, year, "Critical frequency", year.fof2, Scale("foF2", "MHz")))
        return drawn

    origin = (
        f"Synthetic: a response planted on the real ap of {year.drivers.year}."
        if year.fof2 is None
        else f"The year {year.drivers.year} of your file."
    )
    return Result(metrics, plots, notes=[f"{origin} {len(trial.days)} days are forecast. {CREDIT}"])


def _day_axis(year: Year) -> Axis:
    firsts = np.flatnonzero(np.diff(year.drivers.month(np.arange(365)), prepend=0))
    ticks = {float(day): name for day, name in zip(firsts, _MONTHS, strict=True)}
    return Axis(f"Date in {year.drivers.year}", "", (0, year.drivers.hours / 24), ticks=ticks)


def _year_plot(s: Settings, year: Year, title: str, hourly: Real, scale: Scale) -> Plot:
    """A map over date and local time, with the daily Ap in a strip beneath."""
    ap, floor = year.drivers.daily_ap, -10.0
    days = np.arange(len(ap)) + 0.5
    local = np.pad(hourly, 24, constant_values=np.nan)[24 - s.utc_offset_h :][: len(hourly)]
    layers = [
        Image(days, np.arange(24), local.reshape(-1, 24).T, scale),
        HLine(s.local_hour, "forecast hour", color="green", dash="solid", width=1.5),
        HLine((s.local_hour - s.lead_h) % 24, "hour of issue", color="purple", width=1.5),
        Bars(days, floor + 8.5 * ap / max(ap.max(), 1), base=floor, width=1, color="orange", alpha=1),
        Text(3, -2.5, f"measured Ap, up to {ap.max():.0f}", anchor="left", color="ink"),
    ]
    hours = Axis("Local time", "h", (floor, 23.5), ticks={0: "0", 6: "6", 12: "12", 18: "18"})
    return Plot(f"{title} ({year.name})", _day_axis(year), hours, layers, wide=True)


def _lags_plot(s: Settings, year: Year, trial: Trial) -> Plot:
    singles, chosen = trial.selection.singles, trial.selection.chosen
    before = s.lead_h + trial.issue[0] % 3 + 3 * np.arange(len(singles)) + 1.5  # the middles of the intervals
    low, high = np.quantile(trial.null.singles, [0.05, 0.95], axis=0)
    layers = [
        Band(before, low, high, "wrong dates, 5–95 %", color="grey"),
        Line(before, singles, color="blue"),
        Points(before[chosen], singles[chosen], "chosen", color="red", size=8),
    ]
    x = Axis("Hours before the forecast hour", "", (0, s.memory_h + 15))
    return Plot(
        f"Which ap matters? ({year.name})",
        x,
        Axis("Correlation with δ", "", (-1, max(0.5, singles.max() + 0.1))),
        layers,
    )


def _scatter_plot(year: Year, trial: Trial, index: Real, constant: float, slope: float, reach: float) -> Plot:
    ends = np.array([0, round_up(max(index.max(), 1))])
    layers = [
        Points(index, trial.target, color="blue", size=4, alpha=0.6),
        Line(ends, constant + slope * ends, "fit", color="red"),
    ]
    y = Axis("Deviation δ", "%", (-1.5 * reach, 1.5 * reach))
    return Plot(f"One dot a day ({year.name})", Axis("Index a*", "nT", (0, ends[1])), y, layers)


def _forecast_plot(year: Year, trial: Trial, reach: float) -> Plot:
    days = np.arange(year.drivers.hours // 24) + 0.5

    def with_gaps(values: Real) -> Real:
        filled = np.full(len(days), np.nan)
        filled[trial.days] = values
        return filled

    layers: list[Layer] = [
        Points(days[trial.days], trial.target, "δ", color="ink", size=3),
        Line(days, with_gaps(trial.by_persistence), "persistence", color="green", width=1),
        Line(days, with_gaps(trial.by_index), "index", color="red", width=1.5),
    ]
    y = Axis("Deviation δ", "%", (-1.5 * reach, reach))
    return Plot(f"Forecasts for months left out of the fit ({year.name})", _day_axis(year), y, layers, wide=True)


LAB = Lab(
    name="fof2_forecast",
    title="Can geomagnetic indices forecast foF2?",
    question="Does an index built from past storms beat the median, and the latest sounding, on days that it has not seen?",
    level="intermediate",
    minutes=60,
    order=7,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "r_star": Metric(
            "Correlation r*", help="Of the chosen index a* with the deviation, on the days that chose it.", digits=3
        ),
        "null_r": Metric(
            "By choosing alone", help="The mean size of r* when ap is taken from 58 wrong dates.", digits=2
        ),
        "r_daily": Metric(
            "Daily index", help="The correlation of the plain mean of the last 24 hours of ap.", digits=3
        ),
        "terms": Metric("Intervals chosen", help="How many 3-hour values a* averages."),
        "rms_median_pct": Metric("Median's error", "%", "The root mean square of the deviation itself.", 3),
        "rms_forecast_pct": Metric(
            "Index's error", "%", "Root mean square, on months left out of the choice and the fit.", 3
        ),
        "rms_persistence_pct": Metric(
            "Persistence's error", "%", "The same for a forecast from the sounding at the hour of issue.", 3
        ),
        "slope_pct_per_nt": Metric("Slope B", "%/nT", "The change of foF2 for a unit of a*, fitted on all days.", 3),
    },
    presets={
        "afternoon": Preset("Afternoon, 3 hours ahead"),
        "night": Preset("Night", local_hour=3),
        "null_test": Preset("The null test", season="equinox", local_hour=3, shift_days=100),
        "longer_lead": Preset("6 hours ahead", lead_h=6),
        "fig2": Preset("Fig. 2: half a day ahead", lead_h=12),
    },
    studies={
        "lead": Study(
            "errors against lead",
            lead_study,
            "All three forecasts, from 1 to 12 hours ahead; synthetic years are averaged over ten seeds.",
        ),
        "seasons": Study(
            "four hours, by season",
            season_study,
            "The paper's Fig. 2 and its correlations, at this lead. With a file, it tests the paper's claims.",
        ),
        "windows": Study(
            "deviations in April",
            window_study,
            "The paper's Fig. 1. Without a file, the synthetic year is put on a daily cycle.",
        ),
    },
    paper=Paper(
        'I. G. Zakharov, O. F. Tyrnov, "Principles and a technique of forecasting variations of the F2 critical frequency of '
        'the mid-latitude ionosphere from indices of solar and geomagnetic activity", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "reduced",
        "Its 19 years of soundings, with their monthly and solar-cycle fits; the planetary ap stands for Moscow's index.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
