"""Is that cycle real? Superposed epochs and null tests."""

import math

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result
from radiolab.labs._axes import round_up
from radiolab.labs.propagation._cycle_detection_model import (
    LEVEL,
    Settings,
    Source,
    bin_count,
    null_amplitudes,
    null_ensemble,
    repeats,
    scan_false_alarm,
    source,
    surrogates,
    synthetic,
)
from radiolab.labs.propagation._cycle_detection_teaching import CLAIMS, EXERCISES
from radiolab.labs.propagation._space_weather import CREDIT
from radiolab.physics import Real
from radiolab.physics.signals.cycles import Records
from radiolab.plots import Axis, Band, Bars, Image, Line, Plot, Points, Scale, VLine, VSpan, strands

__all__ = ["LAB"]

_MOST_DRAWS = 5_500_000  # bounds the memory that a user's long record takes
_SEARCH = 1.5  # the best period is sought within this factor of the trial one


def _compute(s: Settings, effort: Effort) -> Result:
    data = source(s)
    bins = bin_count(s, data.span)
    count = effort.pick(
        draft=min(200, max(40, 150_000 // data.span)),
        full=4000 if data.span <= 1096 else min(500, _MOST_DRAWS // data.span),
    )
    fold = data.record.fold(s.period_days, bins)
    red = surrogates(s, count).fold(s.period_days, bins)
    effort.progress(0.3)
    null = null_ensemble(s, count)
    curve, null_curves = fold.curve(s.smooth_bins)[:, 0], null.fold(s.period_days, bins).curve(s.smooth_bins)
    effort.progress(0.6)
    null_peaks, best = (
        null_curves.max(axis=0),
        data.record.best_period(s.period_days / _SEARCH, s.period_days * _SEARCH),
    )
    chances = {
        "p_red": (1 + np.count_nonzero(red.ratio >= fold.ratio)) / (1 + count),
        # Counts make peaks of exactly the claimed size, which rounding must not decide.
        "p_claim": np.mean(null_peaks >= s.claimed_pct - 1e-9),
        "power": np.mean(repeats(s, count).fold(s.period_days, bins).significant(LEVEL)) if synthetic(s) else None,
        "scan_false_alarm": scan_false_alarm(s, count),
    }
    errors = "; ".join(
        f"{LAB.metrics[name].label} ±{math.sqrt(max(p * (1 - p), 1 / count) / count):.2g}"
        for name, p in chances.items()
        if p is not None
    )
    notes = [f"Standard errors from {count} chance records: {errors}."]
    if s.record_file is None and not synthetic(s):
        notes.append(CREDIT)
    elif s.record_file is not None and data.quantity == "Events":
        notes.append("No column is headed value, so each line counts as one event.")
    return Result(
        {
            "peak_pct": curve.max(),
            "p_white": fold.p_white[0],
            "best_period_days": best,
            "null_peak_pct": np.median(null_peaks),
            **chances,
        },
        lambda: [
            _curve_plot(s, data, fold.phases, curve, null_curves),
            _rows_plot(s, data),
            _periodogram_plot(s, data, null, best),
            _peaks_plot(s, curve.max(), null_peaks),
        ],
        notes=notes,
    )


def _curve_plot(s: Settings, data: Source, phases: Real, curve: Real, null_curves: Real) -> Plot:
    days, end = s.period_days * np.append(phases, phases + 1), 2 * s.period_days
    low, high = np.quantile(null_curves.min(axis=0), LEVEL / 2), np.quantile(null_curves.max(axis=0), 1 - LEVEL / 2)
    reach = round_up(max(1.15 * max(high, -low, abs(curve).max()), 1))
    layers = [
        Band([0, end], low, high, "95 % of chance curves", color="grey", alpha=0.18),
        Line(strands([days] * 5), strands(np.tile(null_curves[:, :5].T, 2)), color="grey", width=1, alpha=0.5),
        Line(days, np.tile(curve, 2), "the record", color="blue", width=2.5),
    ]
    x, y = Axis("Day of the cycle, shown twice", "", (0, end)), Axis("Above the mean", "%", (-reach, reach))
    return Plot(f"Folded ({data.name})", x, y, layers)


def _rows_plot(s: Settings, data: Source) -> Plot:
    """Bartels's diagram."""
    record = data.record
    row, phase = np.divmod(record.days + 0.5, s.period_days)
    table = np.full((math.ceil(data.span / s.period_days), math.ceil(s.period_days)), np.nan)
    table[row.astype(int), phase.astype(int)] = record.values[:, 0]
    low, high = np.quantile(record.values, [0.005, 0.995])
    rows, columns = table.shape
    ticks = {n + 1.0: str(n + 1) for n in range(rows)} if rows < 7 else None
    image = Image(
        np.arange(columns) + 0.5,
        np.arange(rows) + 1,
        table,
        Scale(data.quantity, "", (low, high) if high > low else None),
    )
    x, y = Axis("Day of the cycle", "", (0, s.period_days)), Axis("Cycle", "", (0.5, rows + 0.5), ticks=ticks)
    return Plot(f"Cut into rows ({data.name})", x, y, [image])


def _periodogram_plot(s: Settings, data: Source, null: Records, best: float) -> Plot:
    record, padding = data.record, 4
    frequency, amplitude = record.periodogram(padding)
    chance = null_amplitudes(s, null.values.shape[1], padding)
    variance, memory = (null.variance.mean(), 0) if synthetic(s) else (record.variance[0], record.lag_one)
    # The amplitude of noise has Rayleigh's distribution.
    one = np.sqrt(-np.log(LEVEL) * variance) * record.noise_amplitude(padding, memory)
    shortest, longest = s.period_days / _SEARCH, s.period_days * _SEARCH
    searched = (frequency >= 1 / longest) & (frequency <= 1 / shortest)
    anywhere = one * np.quantile((chance[searched] / one[searched, None]).max(axis=0), 1 - LEVEL)

    # Keep the highest sample of each sliver of the logarithmic axis.
    starts = np.unique(np.geomspace(1, len(frequency) - 1, 900).astype(int))
    period, unit = 1 / frequency[starts], record.mean[0] / 100
    seen, one, anywhere = (np.maximum.reduceat(a, starts) / unit for a in (amplitude[:, 0], one, anywhere))
    inside, limits = searched[starts], (2, 0.75 * data.span)
    top = round_up(1.1 * max(seen[period <= limits[1]].max(), anywhere[inside].max(initial=0)))
    layers = [
        VSpan(shortest, longest, color="yellow"),
        Line(period, seen, color="blue", width=1.2),
        Line(period, one, "95 %, one period", color="green", dash="dashed", width=1.5),
        Line(period[inside], anywhere[inside], "95 %, whole band", color="red"),
        Points(best, np.interp(1 / best, frequency, amplitude[:, 0]) / unit, color="ink", marker="ring", size=9),
    ]
    return Plot(
        f"Periodogram ({data.name})", Axis("Period", "days", limits, log=True), Axis("Amplitude", "%", (0, top)), layers
    )


def _peaks_plot(s: Settings, peak: float, null_peaks: Real) -> Plot:
    highest = max(float(np.quantile(null_peaks, 0.995)), 1e-3)
    reach = round_up(1.05 * max(highest, peak, s.claimed_pct))
    counts, edges = np.histogram(null_peaks, 30, (0, round_up(highest)))
    shares = 100 * counts / len(null_peaks)
    layers = [
        Bars((edges[1:] + edges[:-1]) / 2, shares, color="grey", width=edges[1]),
        VLine(peak, "the record", color="blue", dash="solid", width=2.5),
        VLine(s.claimed_pct, "claimed", color="orange", width=2.5),
    ]
    y = Axis("Share of chance records", "%", (0, round_up(max(1.1 * shares.max(), 1))))
    return Plot("Peaks of synthetic chance records", Axis("Peak of the curve", "%", (0, reach)), y, layers)


LAB = Lab(
    name="cycle_detection",
    title="Is that cycle real?",
    question="How large a wave does chance alone draw in a folded record, and how can a true cycle be told from it?",
    level="introductory",
    minutes=50,
    order=6,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "peak_pct": Metric("Peak", "%", "The folded curve's highest point, above the record's mean.", 3),
        "null_peak_pct": Metric("Chance's peak", "%", "The median peak of records without any cycle.", 3),
        "p_white": Metric("p, independent days", help="The chance of so uneven a fold, by the F test.", digits=2),
        "p_red": Metric(
            "p, with memory", help="The same, among noise records with this one's day-to-day memory.", digits=2
        ),
        "best_period_days": Metric(
            "Best period", "days", "The periodogram's highest point within 1.5 times the trial period."
        ),
        "p_claim": Metric("p of the claim", help="The share of chance records that reach the claimed peak.", digits=2),
        "power": Metric(
            "Power of the test",
            help="The share of synthetic records like this one in which the F test gives p < 0.05.",
            digits=2,
        ),
        "scan_false_alarm": Metric(
            "False alarms in a scan",
            help="The share of chance records with p < 0.05 at some period from 20 to 35 days.",
            digits=2,
        ),
    },
    presets={
        "solar_cycle": Preset("The solar cycle", dataset="f107", start_year=1969, years=29, period_days=3900, bins=10),
        "solar_rotation": Preset("The Sun's rotation", dataset="f107", start_year=1982, period_days=27, bins=9),
        "equinox_storms": Preset("Equinox storms", dataset="ap", start_year=1969, years=29, period_days=182.62, bins=6),
        "red_noise_trap": Preset("The red-noise trap", dataset="ap", period_days=182, bins=6),
        "fig1": Preset("Like Fig. 1: a week of chance", period_days=7, bins=7, open_days=5, claimed_pct=27),
        "fig2": Preset("Like Fig. 2: 26 days of chance"),
        "fishing": Preset("Fishing for a period", period_days=20, daily_bins=True),
    },
    paper=Paper(
        'I. G. Zakharov, M. K. Mishanova, "Cyclic character of exacerbations of chronic mental and neurological disorders '
        'in children, caused by external factors", Vestnik of Kharkov University, no. 405, 1998.',
        "reduced",
        "The clinic's records, in place of which stand synthetic counts: this is statistics, and says nothing about health.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
