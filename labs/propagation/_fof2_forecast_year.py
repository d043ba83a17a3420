"""A year of hourly foF2 with its indices, for fof2_forecast: read from a station's file, or synthetic."""

from dataclasses import dataclass

import numpy as np

from radiolab import cached
from radiolab.labs.propagation._space_weather import Indices, new_year
from radiolab.physics import Array, ModelError, Real
from radiolab.physics.signals.noise import red_noise
from radiolab.physics.signals.statistics import median, running_median
from radiolab.tables import Column, read_table, table_text

__all__ = [
    "SYNTHETIC_YEAR",
    "Drivers",
    "Year",
    "example_station",
    "on_daily_cycle",
    "planted",
    "read_station",
    "station_deviation",
]

SYNTHETIC_YEAR = 1982

_LEAD_IN = 28  # the days of the year before that the solar term reaches back to
_LEAST_CONFIDENCE = 50
_MOST_PER_HOUR = 240


@dataclass(frozen=True, eq=False)
class Drivers:
    """The indices of one year. Hours count from 1 January, 00 UT, and may be a little negative."""

    year: int
    indices: Indices

    @classmethod
    def of(cls, year: int, indices: Indices) -> "Drivers":
        first, end = new_year(year) - _LEAD_IN, new_year(year + 1)
        needed = indices.between(first, end)
        if len(needed.dates) != (end - first).astype(int):
            raise ModelError(
                f"The indices do not cover every day from {first} to {end - 1}. Give CelesTrak's SW-All.txt as "
                "indices_file; those built in serve 1970 to 1997, and 2019."
            )
        return cls(year, needed)

    @property
    def hours(self) -> int:
        return 24 * (len(self.indices.dates) - _LEAD_IN)

    @property
    def daily_ap(self) -> Real:
        return self.indices.daily_ap[_LEAD_IN:]

    def month(self, day: Array) -> Array:
        return (new_year(self.year) + day).astype("datetime64[M]").astype(int) % 12 + 1

    def past_ap(self, hour: Array, count: int) -> Real:
        """Along a new last axis, ap of the `count` intervals that have ended by each hour, the latest first."""
        return self.indices.ap.ravel()[8 * _LEAD_IN + hour[..., None] // 3 - 1 - np.arange(count)]

    def flux_excess(self, hour: Array) -> Real:
        """F10.7 of the day before, less its mean over the 27 days that end then."""
        flux = self.indices.flux[_LEAD_IN + hour[:, None] // 24 - 1 - np.arange(27)]
        return flux[:, 0] - flux.mean(axis=1)


@dataclass(frozen=True, eq=False)
class Year:
    """The hourly deviation of foF2 from its median in per cent, and foF2 in MHz if it was measured. Gaps are NaN."""

    drivers: Drivers
    deviation: Real
    fof2: Real | None = None

    @property
    def name(self) -> str:
        return "synthetic" if self.fof2 is None else f"your file, {self.drivers.year}"


def planted(drivers: Drivers, response_h: int, noise_pct: float, seed: int) -> Real:
    """A deviation that follows ap 6 hours late, under red noise: a test of the method, not a model of the ionosphere."""
    storm = drivers.past_ap(np.arange(drivers.hours) - 6, response_h // 3).mean(axis=1)
    return 10 - 0.4 * storm + noise_pct * red_noise(np.random.default_rng(seed).standard_normal(drivers.hours), 0.85)


def on_daily_cycle(deviation: Real) -> Real:
    """A synthetic foF2 in MHz that has this deviation, to first order, and is highest at 19 UT."""
    return (7 + 2.5 * np.cos(2 * np.pi * (np.arange(len(deviation)) - 19) / 24)) * np.exp(deviation / 100)


def example_station(drivers: Drivers) -> str:
    hour, fof2 = np.arange(drivers.hours), on_daily_cycle(planted(drivers, 9, 6, seed=2))
    columns = {"time_utc": new_year(drivers.year) + (60 * hour).astype("timedelta64[m]"), "fof2_mhz": fof2.round(2)}
    return table_text(columns, "Synthetic foF2, driven by the real ap of its year; local time is UT - 5 h")


@cached
def read_station(stamp: tuple[str, int, int]) -> tuple[int, Real]:
    """The year that has most soundings, and for each hour the median of those within 30 minutes of it."""
    table = read_table(
        stamp[0],
        Column("time_utc", ("time", "datetime", "date"), kind="date"),
        Column("fof2_mhz", unit="MHz", blanks=True),
        Column("cs", ("confidence",), required=False, blanks=True),
    )
    fof2 = table["fof2_mhz"]
    good = np.isfinite(fof2) & ~(table.get("cs", np.nan) < _LEAST_CONFIDENCE)
    table.require(
        ~good | ((fof2 > 0) & (fof2 < 50)), "foF2 must be in MHz, above 0 and below 50. Leave a missing one blank."
    )
    table.require(good.any(), f"no sounding has a value and a confidence score of {_LEAST_CONFIDENCE} or more.")
    nearest = (table["time_utc"][good] + np.timedelta64(30, "m")).astype("datetime64[h]")
    years = nearest.astype("datetime64[Y]").astype(int) + 1970
    year = int(np.bincount(years).argmax())
    table.require(1900 < year < 2200, f"most soundings are dated {year}.")
    hour, values = (nearest[years == year] - new_year(year)).astype(int), fof2[good][years == year]
    order = np.argsort(hour, kind="stable")
    hour, values = hour[order], values[order]
    place = np.arange(len(hour)) - np.searchsorted(hour, hour)
    table.require(place.max() < _MOST_PER_HOUR, f"an hour has over {_MOST_PER_HOUR} soundings.")
    soundings = np.full((24 * (new_year(year + 1) - new_year(year)).astype(int), place.max() + 1), np.nan)
    soundings[hour, place] = values
    return year, median(soundings)


@cached
def station_deviation(stamp: tuple[str, int, int], baseline: str) -> Real:
    """In per cent of the median of 27 days at the same hour, of which 14 must have a value."""
    fof2 = read_station(stamp)[1].reshape(-1, 24)
    first, last = (-13, 13) if baseline == "centred" else (-27, -1)
    return 100 * (fof2 / running_median(fof2, first, last, 14) - 1).ravel()
