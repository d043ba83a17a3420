"""The settings of cycle_detection, and the record and the chance records that they give."""

from dataclasses import dataclass

import numpy as np

from radiolab import LabSettings, cached, choice, data_file, random_seed, slider, toggle
from radiolab.labs.propagation._space_weather import new_year, shipped
from radiolab.physics import Array, ModelError, Real
from radiolab.physics.signals.cycles import Records, poisson_counts
from radiolab.tables import Column, file_stamp, read_table, table_text

__all__ = [
    "LEVEL",
    "Settings",
    "Source",
    "bin_count",
    "null_amplitudes",
    "null_ensemble",
    "repeats",
    "scan_false_alarm",
    "source",
    "surrogates",
    "synthetic",
]

LEVEL = 0.05
_SCANNED = range(20, 36)
_LAST_YEAR = 1997
_MOST_BINS = 40
_LONGEST_DAYS = 40_000
_RECORD, _NULL, _FRESH, _SURROGATES = range(4)  # independent streams of one seed
_Stamp = tuple[str, int, int]


def _example_values() -> str:
    days = np.arange(730)
    counts = poisson_counts(days, 4000, 0.15, 29.5, 1, np.random.default_rng(1)).values[:, 0]
    counts[200:214] = np.nan
    return table_text({"date": new_year(2021) + days, "value": counts}, "Synthetic daily counts with a hidden cycle")


def _example_events() -> str:
    days = np.arange(365)
    counts = poisson_counts(days, 900, 0.4, 7, 1, np.random.default_rng(2)).values[:, 0]
    return table_text({"date": new_year(2021) + np.repeat(days, counts.astype(int))}, "Synthetic events, one to a line")


def _built_in(s: "Settings") -> bool:
    return s.record_file is None


def synthetic(s: "Settings") -> bool:
    return _built_in(s) and s.dataset == "synthetic_counts"


class Settings(LabSettings):
    dataset: str = choice(
        "synthetic_counts",
        {
            "synthetic_counts": "random counts (synthetic)",
            "ap": "geomagnetic Ap (measured)",
            "f107": "solar F10.7 (measured)",
        },
        "Record",
        help="One value a day.",
        main=True,
        when=_built_in,
    )
    period_days: float = slider(
        26, 3, 5000, "Trial period", unit="days", help="The record is folded at it; at most half the record.", main=True
    )
    bins: int = slider(
        26, 3, _MOST_BINS, "Bins", help="In one period; at most one a day.", main=True, when=lambda s: not s.daily_bins
    )
    daily_bins: bool = toggle(False, "One bin a day", help="The bins follow the period, up to 40 of them.")
    smooth_bins: int = choice(
        1, {1: "none", 3: "over 3 bins", 5: "over 5 bins"}, "Smoothing", help="Of the curve; the F test ignores it."
    )
    events: float = slider(
        678, 100, 100_000, "Events", help="The expected total of the synthetic record.", main=True, when=synthetic
    )
    amplitude_pct: float = slider(
        0,
        0,
        100,
        "Planted wave",
        unit="%",
        help="The true cycle's amplitude; 0 is pure chance.",
        main=True,
        when=synthetic,
    )
    true_period_days: float = slider(
        26,
        3,
        400,
        "Its period",
        unit="days",
        help="Of the planted wave.",
        when=lambda s: synthetic(s) and s.amplitude_pct > 0,
    )
    open_days: int = choice(
        7, [5, 7], "Days a week", help="With 5, Saturdays and Sundays are missing, not zero.", when=synthetic
    )
    start_year: int = slider(
        1993, 1969, _LAST_YEAR, "First year", help="The record starts on 1 January.", when=_built_in
    )
    years: int = slider(1, 1, 29, "Years", help="The record must end by 1997.", when=_built_in)
    claimed_pct: float = slider(
        42, 0, 200, "Claimed peak", unit="%", help="Someone's reported peak, to be judged against chance."
    )
    seed: int = random_seed()
    record_file: str | None = data_file(
        "Record",
        help="The columns date and value, one row a day; or just the date of each event. Only data that identify nobody.",
        examples={"daily_values.csv": _example_values, "event_dates.csv": _example_events},
    )


@dataclass(frozen=True, eq=False)
class Source:
    """A record, the calendar days that it spans, and what it is."""

    record: Records
    span: int
    name: str
    quantity: str


def bin_count(s: Settings, span: int) -> int:
    if s.period_days > span / 2:
        raise ModelError(f"period_days = {s.period_days:g} is over half the record of {span} days.")
    if s.daily_bins:
        return min(int(s.period_days), _MOST_BINS)
    if s.bins > s.period_days:
        raise ModelError(
            f"bins = {s.bins} is more than the {s.period_days:g} days of a period. Lower it, or choose one bin a day."
        )
    return s.bins


def _random(s: Settings, stream: int) -> np.random.Generator:
    return np.random.default_rng([s.seed, s.start_year, stream])


def _calendar(s: Settings) -> tuple[np.datetime64, np.datetime64]:
    if s.start_year + s.years - 1 > _LAST_YEAR:
        raise ModelError(
            f"years = {s.years} from start_year = {s.start_year} passes {_LAST_YEAR}, where the records end."
        )
    return new_year(s.start_year), new_year(s.start_year + s.years)


def _open_days(s: Settings) -> Array:
    dates = np.arange(*_calendar(s))
    return np.flatnonzero(np.is_busday(dates) | (s.open_days == 7))


@cached
def _own_record(stamp: _Stamp) -> Source:
    columns = Column("date", ("day",), kind="date"), Column("value", ("count", "total"), required=False, blanks=True)
    table = read_table(stamp[0], *columns, headless=True)
    dates = table["date"].astype("datetime64[D]")
    days = (dates - dates.min()).astype(int)
    span = int(days.max()) + 1
    table.require(span <= _LONGEST_DAYS, f"the dates span {span} days; at most {_LONGEST_DAYS} are taken.")
    if "value" in table:
        table.require(
            np.bincount(days)[days] == 1, "this date comes twice. With a column of values, give one row a day."
        )
        table.require(~(abs(table["value"]) > 1e15), "a value must be below 1e15 in size.")
        values, quantity = np.full(span, np.nan), "Value"
        values[days] = table["value"]
    else:
        values, quantity = np.bincount(days).astype(float), "Events"
    (days,) = np.isfinite(values).nonzero()
    table.require(len(days) >= 14, "at least 14 days with data are needed.")
    record = Records.single(days, values[days])
    table.require(record.mean[0] > 1e-15, "the mean must be positive, as the curve is in per cent of it.")
    table.require(
        np.ptp(record.values) > 1e-4 * record.mean[0], "every day is alike. A column of numbers must be headed value."
    )
    return Source(record, span, "your file", quantity)


def source(s: Settings) -> Source:
    if s.record_file is not None:
        return _own_record(file_stamp(s.record_file))
    first, end = _calendar(s)
    span = int((end - first).astype(int))
    if synthetic(s):
        drawn = poisson_counts(
            _open_days(s), s.events, s.amplitude_pct / 100, s.true_period_days, 1, _random(s, _RECORD)
        )
        return Source(Records.single(drawn.days, drawn.values[:, 0]), span, "synthetic", "Events")
    indices, years = shipped().between(first, end), f"{s.start_year}" + f"–{s.start_year + s.years - 1}" * (s.years > 1)
    values, quantity = (indices.daily_ap, "Ap") if s.dataset == "ap" else (indices.flux, "F10.7")
    return Source(Records.single(np.arange(span), values), span, f"{quantity}, {years}", quantity)


def _unfolded(s: Settings) -> Settings:
    """The settings less those that the draws do not depend on."""
    return s.but(period_days=3, bins=3, daily_bins=False, smooth_bins=1, claimed_pct=0)


@cached
def _counts(s: Settings, count: int, stream: int) -> Records:
    return poisson_counts(_open_days(s), s.events, s.amplitude_pct / 100, s.true_period_days, count, _random(s, stream))


@cached
def _surrogates(s: Settings, count: int, stamp: _Stamp | None) -> Records:
    """`stamp` renews them when a user's file changes."""
    return source(s).record.surrogates(count, _random(s, _SURROGATES))


def _stamp(s: Settings) -> _Stamp | None:
    return None if s.record_file is None else file_stamp(s.record_file)


def surrogates(s: Settings, count: int) -> Records:
    return _surrogates(_unfolded(s), count, _stamp(s))


def _without_wave(s: Settings) -> Settings:
    return _unfolded(s).but(amplitude_pct=0, true_period_days=3) if synthetic(s) else _unfolded(s)


def null_ensemble(s: Settings, count: int) -> Records:
    """Records without a cycle: Poisson counts for synthetic data, and red noise for measured data."""
    return _counts(_without_wave(s), count, _NULL) if synthetic(s) else surrogates(s, count)


@cached
def _scan_false_alarm(s: Settings, count: int, stamp: _Stamp | None) -> float | None:
    if source(s).span < 2 * _SCANNED[-1]:
        return None
    null = null_ensemble(s, count)
    try:
        folds = [null.fold(period, period) for period in _SCANNED]
    except ModelError:  # a user's record that is too sparse for daily bins
        return None
    return float(np.any([fold.significant(LEVEL) for fold in folds], axis=0).mean())


def scan_false_alarm(s: Settings, count: int) -> float | None:
    """The share of the null ensemble that passes the F test at one or more of the scanned periods."""
    return _scan_false_alarm(_without_wave(s), count, _stamp(s))


@cached
def _null_amplitudes(s: Settings, count: int, padding: int, stamp: _Stamp | None) -> Real:
    return null_ensemble(s, count).periodogram(padding, max(40, min(1000, 2_000_000 // source(s).span)))[1]


def null_amplitudes(s: Settings, count: int, padding: int) -> Real:
    """The periodograms [frequency, record] of the first records of the null ensemble."""
    return _null_amplitudes(_without_wave(s), count, padding, _stamp(s))


def repeats(s: Settings, count: int) -> Records:
    """Fresh synthetic records with the planted wave."""
    return _counts(_unfolded(s), count, _FRESH) if s.amplitude_pct else null_ensemble(s, count)
