"""The settings of fof2_forecast, and the forecasting trial that they describe."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from radiolab import LabSettings, choice, data_file, random_seed, slider
from radiolab.labs.propagation._fof2_forecast_year import (
    SYNTHETIC_YEAR,
    Drivers,
    Year,
    example_station,
    planted,
    read_station,
    station_deviation,
)
from radiolab.labs.propagation._space_weather import example_celestrak, read_celestrak, shipped
from radiolab.physics import Array, ModelError, Real
from radiolab.physics.signals.forecasting import Selection, correlations, leave_blocks_out, regress, select_index
from radiolab.physics.signals.statistics import rms
from radiolab.tables import file_stamp

__all__ = [
    "LEADS",
    "SEASONS",
    "Settings",
    "Trial",
    "errors_by_lead",
    "lead_years",
    "load_year",
    "measured",
    "synthetic",
]

SEASONS = {"all": range(1, 13), "winter": (11, 12, 1, 2), "equinox": (3, 4, 9, 10), "summer": (5, 6, 7, 8)}
LEADS = np.arange(1, 13)

_NULL_SHIFTS = np.arange(40, 326, 5)
_LEAST_TRAINING = 15


def synthetic(s: "Settings") -> bool:
    return s.fof2_file is None


def measured(s: "Settings") -> bool:
    return s.fof2_file is not None


def _synthetic_drivers() -> Drivers:
    return Drivers.of(SYNTHETIC_YEAR, shipped())


class Settings(LabSettings):
    lead_h: int = slider(3, 1, 12, "Lead", unit="h", help="How long before its hour the forecast is issued.", main=True)
    season: str = choice(
        "all", list(SEASONS), "Season", help="Winter is November to February, and summer May to August.", main=True
    )
    memory_h: int = slider(
        72, 24, 120, "Memory", unit="h", step=3, help="The span of the 3-hour intervals that may be chosen.", main=True
    )
    shift_days: int = slider(
        0, 0, 364, "Wrong dates", unit="days", help="The null test: ap is taken from so many days later.", main=True
    )
    noise_pct: float = slider(
        8,
        0,
        20,
        "Noise",
        unit="%",
        help="The part of the synthetic deviation that ap does not explain.",
        main=True,
        when=synthetic,
    )
    local_hour: int = slider(15, 0, 23, "Local hour", unit="h", help="The hour of each day that is forecast.")
    response_h: int = slider(
        12,
        3,
        24,
        "Planted response",
        unit="h",
        step=3,
        help="The synthetic year follows the mean ap of so many hours.",
        when=synthetic,
    )
    seed: int = random_seed(when=lambda s: synthetic(s) and s.noise_pct > 0)
    utc_offset_h: int = slider(-5, -12, 14, "Time zone", unit="h", help="The station's local time less UT.")
    baseline: str = choice(
        "centred",
        {"centred": "27 days around (uses the future)", "trailing": "the 27 days before"},
        "Median of",
        help="What a measured foF2 is compared with.",
        when=measured,
    )
    fof2_file: str | None = data_file(
        "A station's foF2",
        help="A year of time_utc and fof2_mhz, or a text export of GIRO's DIDBase.",
        examples={"synthetic_station.csv": lambda: example_station(_synthetic_drivers())},
    )
    indices_file: str | None = data_file(
        "Indices",
        help="CelesTrak's SW-All.txt, for a year other than 1970 to 1997 or 2019.",
        examples={"indices_1982.txt": example_celestrak},
        when=measured,
    )


def load_year(s: Settings) -> Year:
    if s.fof2_file is None:
        drivers = _synthetic_drivers()
        return Year(drivers, planted(drivers, s.response_h, s.noise_pct, s.seed))
    stamp = file_stamp(s.fof2_file)
    year, fof2 = read_station(stamp)
    indices = shipped() if s.indices_file is None else read_celestrak(s.indices_file)
    return Year(Drivers.of(year, indices), station_deviation(stamp, s.baseline), fof2)


@dataclass(frozen=True, eq=False)
class Trial:
    """One forecast a day: the `target` deviation, and what is known at the hour of `issue`."""

    settings: Settings
    drivers: Drivers
    days: Array
    issue: Array
    target: Real
    latest: Real

    @classmethod
    def of(cls, s: Settings, year: Year) -> "Trial":
        drivers = year.drivers
        days = np.arange(1, drivers.hours // 24 - 1)
        issue = 24 * days + s.local_hour - s.utc_offset_h - s.lead_h
        target, latest = year.deviation[issue + s.lead_h], np.where(issue >= 0, year.deviation[issue], np.nan)
        kept = np.isin(drivers.month(days), SEASONS[s.season]) & np.isfinite(target + latest)
        if kept.sum() - np.bincount(drivers.month(days[kept]), minlength=1).max() < _LEAST_TRAINING:
            raise ModelError(
                f"Only {kept.sum()} days of season = {s.season} have foF2 and its median at both the hour of issue and "
                f"local_hour = {s.local_hour}. With any month left out, {_LEAST_TRAINING} must remain."
            )
        return cls(s, drivers, days[kept], issue[kept], target[kept], latest[kept])

    def _candidates(self, shift_days: Array) -> Real:
        hour = (self.issue + 24 * shift_days[..., None]) % self.drivers.hours
        return self.drivers.past_ap(hour, self.settings.memory_h // 3)

    @cached_property
    def candidates(self) -> Real:
        """ap[day, interval], the latest interval first."""
        return self._candidates(np.array(self.settings.shift_days))

    @cached_property
    def solar(self) -> Real:
        return self.drivers.flux_excess(self.issue)

    @cached_property
    def selection(self) -> Selection:
        return select_index(self.candidates, self.target)

    @cached_property
    def null(self) -> Selection:
        """The selections made with ap of many wrong dates."""
        return select_index(self._candidates(_NULL_SHIFTS), self.target)

    @property
    def daily_correlation(self) -> float:
        return correlations(self.candidates[:, :8].mean(axis=1, keepdims=True), self.target).item()

    def _validated(self, predictors: Callable[[Array], list[Real]]) -> Real:
        def forecast(known: Array) -> Real:
            columns = predictors(known)
            constant, *slopes = regress(self.target[known], *(column[known] for column in columns))
            return constant + np.dot(slopes, columns)

        return leave_blocks_out(self.drivers.month(self.days), forecast)

    @cached_property
    def by_index(self) -> Real:
        """Validated forecasts. The intervals too are chosen without the month, or its answer would leak in."""
        return self._validated(
            lambda known: [self.solar, select_index(self.candidates[known], self.target[known]).index(self.candidates)]
        )

    @cached_property
    def by_persistence(self) -> Real:
        return self._validated(lambda known: [self.latest])

    @property
    def errors(self) -> tuple[float, float, float]:
        """Of the median, the index and persistence."""
        return rms(self.target), rms(self.by_index - self.target), rms(self.by_persistence - self.target)


def lead_years(s: Settings) -> list[Settings]:
    """What the errors against lead are averaged over: ten synthetic years, or the one measured."""
    return [s.but(seed=s.seed + n) for n in range(10 if synthetic(s) and s.noise_pct else 1)]


def errors_by_lead(s: Settings) -> Real:
    """errors[method, lead]."""
    year = load_year(s)
    return np.array([Trial.of(s.but(lead_h=lead), year).errors for lead in LEADS]).T
