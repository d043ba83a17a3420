"""Daily solar and geomagnetic indices: those that ship with the labs (see space_weather_daily.md), or a user's."""

import datetime
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from radiolab import cached
from radiolab.physics import Array, Real
from radiolab.tables import file_stamp, read_text, refusal

__all__ = ["CREDIT", "Indices", "example_celestrak", "new_year", "read_celestrak", "shipped"]

CREDIT = "Indices by way of CelesTrak: ap from GFZ Potsdam (CC BY 4.0), F10.7 from DRAO and Natural Resources Canada."

# CelesTrak's FORMAT(I4,I3,I3,I5,I3,8I3,I4,8I4,I4,F4.1,I2,I4,F6.1,I2,5F6.1) has 33 fields.
_FIELDS, _AP_FIELDS, _OBSERVED_FLUX_FIELD = 33, slice(14, 23), 30


@dataclass(frozen=True, eq=False)
class Indices:
    """Rising dates, and for each the eight values of ap, the daily Ap and F10.7."""

    dates: Array
    values: Real

    @property
    def ap(self) -> Real:
        return self.values[:, :8]

    @property
    def daily_ap(self) -> Real:
        return self.values[:, 8]

    @property
    def flux(self) -> Real:
        return self.values[:, 9]

    def between(self, first: np.datetime64, end: np.datetime64) -> "Indices":
        """The days from `first` to just before `end`, as far as they are here."""
        rows = slice(*np.searchsorted(self.dates, np.array([first, end])))
        return Indices(self.dates[rows], self.values[rows])


def new_year(year: int) -> np.datetime64:
    return np.datetime64(f"{year:04d}-01-01")


@cache
def shipped() -> Indices:
    lines = (files(__package__) / "space_weather_daily.csv").read_text(encoding="utf-8").splitlines()[1:]
    dates = np.array([line[:10] for line in lines], "datetime64[D]")
    return Indices(dates, np.loadtxt(lines, delimiter=",", usecols=range(1, 11)))


@cached
def _celestrak(stamp: tuple[str, int, int]) -> Indices:
    path, days = stamp[0], {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        fields = line.split()
        if fields[:2] == ["END", "OBSERVED"]:  # predictions follow
            break
        if not fields or not fields[0].isdigit():
            continue
        try:
            values = np.array([*fields[_AP_FIELDS], fields[_OBSERVED_FLUX_FIELD]], float)
            if len(fields) != _FIELDS or not np.all((values >= 0) & (values < 1e4)):
                raise ValueError
            days[datetime.date(*map(int, fields[:3]))] = values
        except (ValueError, IndexError, OverflowError):
            raise refusal(path, f"a day of SW-All.txt is a date and {_FIELDS - 3} more numbers.", number) from None
    if not days:
        raise refusal(path, "no observed day was found. CelesTrak's SW-All.txt is needed, in its text format.")
    return Indices(np.array(sorted(days), "datetime64[D]"), np.array([days[day] for day in sorted(days)]))


def read_celestrak(path: str) -> Indices:
    """The observed days of a file in the format of SW-All.txt."""
    return _celestrak(file_stamp(path))


def example_celestrak() -> str:
    indices = shipped().between(np.datetime64("1981-12-01"), new_year(1983))
    lines = [f"# The layout of SW-All.txt, with zeros in the fields that are not read. {CREDIT}", "BEGIN OBSERVED"]
    for date, (*ap, flux) in zip(indices.dates.tolist(), indices.values, strict=True):
        geomagnetic = "".join(f"{value:4.0f}" for value in ap)
        lines.append(
            f"{date:%Y %m %d}    0{'  0' * 9}   0{geomagnetic} 0.0 0   0   0.0 0   0.0   0.0{flux:6.1f}   0.0   0.0"
        )
    return "\n".join([*lines, "END OBSERVED", ""])
