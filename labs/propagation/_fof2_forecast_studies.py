"""The studies of fof2_forecast. On a station's file they recalculate the paper's figures."""

from collections.abc import Iterator

import numpy as np

from radiolab import Result
from radiolab.labs._axes import round_up
from radiolab.labs.propagation._fof2_forecast_model import (
    LEADS,
    SEASONS,
    Settings,
    Trial,
    errors_by_lead,
    lead_years,
    load_year,
)
from radiolab.labs.propagation._fof2_forecast_year import Year, on_daily_cycle
from radiolab.physics import ModelError, Real
from radiolab.physics.signals.statistics import running_median
from radiolab.plots import Axis, Color, Layer, Line, Plot, Points

__all__ = ["HOURS", "lead_study", "season_study", "window_study"]

HOURS = (3, 9, 15, 21)

_NO_TEST = "This year is synthetic, so any likeness to the paper's figures is no test of them."
_METHODS: dict[str, Color] = {"median": "grey", "index": "red", "persistence": "green"}


def _error_axis(errors: Real) -> Axis:
    return Axis("Error", "%", (0, round_up(1.05 * float(np.nanmax(errors)))))


def lead_study(s: Settings) -> Iterator[tuple[float, Result]]:
    years, found, name = lead_years(s), [], load_year(s).name
    for one in years:
        found.append(errors_by_lead(one))
        errors = np.mean(found, axis=0)
        layers = [
            Line(LEADS, row, label, color=color) for row, (label, color) in zip(errors, _METHODS.items(), strict=True)
        ]
        wins = ", ".join(map(str, LEADS[errors[1] < errors[2]])) or "none"
        plot = Plot(f"Validated errors ({name})", Axis("Lead", "h", (1, 12)), _error_axis(errors), layers, wide=True)
        yield (
            len(found) / len(years),
            Result({}, [plot], notes=[f"The leads, in hours, at which the index beats persistence: {wins}."]),
        )


def _season_row(s: Settings, year: Year) -> list[float]:
    """The sizes of r*, of the daily index's r and of the null's, the terms, and the three errors."""
    try:
        trial = Trial.of(s, year)
    except ModelError:  # a season or an hour that the file lacks
        return [np.nan] * 7
    sizes = abs(trial.selection.correlation.item()), abs(trial.daily_correlation), abs(trial.null.correlation).mean()
    return [*sizes, trial.selection.chosen.sum(), *trial.errors]


def _findings(s: Settings, whole_year: Real) -> list[str]:
    star, daily, null, terms, median, index, _ = whole_year

    def listed(values: Real, form: str) -> str:
        return ", ".join("none" if np.isnan(value) else format(value, form) for value in values)

    return [
        f"Over the whole year, at 3, 9, 15 and 21 h, the size of r* is {listed(star, '.2f')}. "
        "The paper has about 0.80 by night and 0.65 by day.",
        f"The daily index gives {listed(daily, '.2f')}: a* beats it at {np.sum(star > daily)} of these hours. "
        f"Choosing alone gives {listed(null, '.2f')}.",
        f"Intervals chosen: {listed(terms, '.0f')}. The paper has at least 3.",
        f"At a lead of {s.lead_h} h the index errs by {np.nanmean(index):.1f} % and the median by {np.nanmean(median):.1f} %.",
    ]


def season_study(s: Settings) -> Iterator[tuple[float, Result]]:
    year = load_year(s)
    Trial.of(s, year)  # refuses a file that has too few days
    table = np.full((7, len(SEASONS), len(HOURS) + 1), np.nan)  # the spare hour parts the seasons' lines
    x = np.arange(table[0].size)
    ticks = {5.0 * n + 1.5: season for n, season in enumerate(SEASONS)}
    axis = Axis("At 3, 9, 15 and 21 h local time", "", (-1, 19), ticks=ticks)

    def curves(rows: Real, colors: dict[str, Color]) -> list[Layer]:
        pairs = [
            (Line(x, row.ravel(), label, color=color), Points(x, row.ravel(), color=color, size=5))
            for row, (label, color) in zip(rows.copy(), colors.items(), strict=True)
        ]
        return [layer for pair in pairs for layer in pair]

    for n, season in enumerate(SEASONS):
        table[:, n, :-1] = np.transpose([_season_row(s.but(season=season, local_hour=hour), year) for hour in HOURS])
        if np.isnan(table[0, 0]).all():
            raise ModelError("The file has too few soundings at 3, 9, 15 and 21 h local time.")
        sizes = curves(table[:3], {"a*": "red", "daily index": "blue", "choosing alone": "grey"})
        plots = [
            Plot(
                f"Validated errors, {s.lead_h} h ahead ({year.name})",
                axis,
                _error_axis(table[4:]),
                curves(table[4:], _METHODS),
                wide=True,
            ),
            Plot(f"Correlations ({year.name})", axis, Axis("Size of r", "", (0, 1)), sizes, wide=True),
        ]
        notes = [_NO_TEST] * (year.fof2 is None) + _findings(s, table[:, 0, :-1])
        yield (n + 1) / len(SEASONS), Result({}, plots, notes=notes)


def window_study(s: Settings) -> Iterator[tuple[float, Result]]:
    year = load_year(s)
    fof2 = on_daily_cycle(year.deviation) if year.fof2 is None else year.fof2
    april = fof2[year.drivers.month(np.arange(year.drivers.hours) // 24) == 4]
    if np.isfinite(april).sum() < 100:
        raise ModelError("The file has fewer than 100 hours of April.")
    edges, layers = np.arange(-62.5, 63, 5), []
    for window in (5, 9, 27):
        deviation = 100 * (april / running_median(april, -(window // 2), window // 2, window // 2 + 1) - 1)
        counts = np.histogram(deviation[np.isfinite(deviation)], edges)[0]
        layers.append(Line(edges[1:] - 2.5, 100 * counts / max(counts.sum(), 1), f"{window} h"))
    x, y = Axis("Deviation from the running median", "%", (-60, 60)), Axis("Share of hours", "%")
    note = "The paper finds two peaks from 9 h on, in a disturbed month. A long window also lets the daily cycle in."
    yield 1, Result({}, [Plot(f"April, by the median's window ({year.name})", x, y, layers, wide=True)], notes=[note])
