"""Cells as numbers and dates. A spelling with two readings is settled by the rest of the file, or refused."""

import datetime
import re
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

BLANKS = frozenset({"", "-", "--", "---", "—", "–", "na", "n/a", "#n/a", "nan", "null", "none"})

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{other} '’]\d{{3}})+(\{mark}\d*)?") for mark, other in (".,", ",.")
}
_TIDY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " "})

_MONTHS = ("january february march april may june july august september october november december").split()  # noqa: SIM905
_CLOCK = re.compile(
    r"[T\s,]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?\s*(?:z|utc?|gmt|([+-])(\d\d):?(\d\d)?)?$", re.I
)


class CellError(Exception):
    """The cell at `index` cannot be read."""

    def __init__(self, index: int, cause: str) -> None:
        super().__init__(cause)
        self.index = index


def _to_plain(cell: str, mark: str) -> str | None:
    text = cell.translate(_TIDY).lstrip("'")
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(rf"[^\d+\-\{mark}]", "", text)
    if mark == ",":
        text = "" if "." in text else text.replace(",", ".")
    return text if _PLAIN.fullmatch(text) else None


def is_number(cell: str) -> bool:
    return bool(_to_plain(cell, ".") or _to_plain(cell, ","))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the first telling cell uses; None if "1,234" is there and nothing tells what it means."""
    doubtful = set()
    for cell in cells:
        if "," in cell or "." in cell:
            if _COULD_BE_THOUSANDS.fullmatch(cell.translate(_TIDY)):
                doubtful.add(cell[-4])
            elif mark := next((mark for mark in ".," if _to_plain(cell, mark)), None):
                return mark
    return None if "," in doubtful else "."


def numbers(cells: Sequence[str], mark: str | None, blanks: bool) -> NDArray[np.float64]:
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        plain = cell if mark != "," and _PLAIN.fullmatch(cell) else _to_plain(cell, mark or ".")
        if mark is None and "," in cell and plain:
            raise CellError(index, f"{cell!r} could have a decimal comma or mark thousands. Use a decimal point.")
        if plain is None and blanks and cell.lower() in BLANKS:
            values[index] = np.nan
        elif plain is None and is_number(cell):
            raise CellError(index, f"{cell!r} does not use the decimal mark {mark!r} of the rest of the file.")
        elif plain is None or not np.isfinite(value := float(plain)):
            raise CellError(index, f"{cell!r:.60} is not a finite number." if cell else "the value is missing.")
        else:
            values[index] = value
    return values


def _time_of_day(clock: re.Match[str]) -> datetime.timedelta:
    hour, minute, second, half, sign, zone_hour, zone_minute = clock.groups(default="")
    hours = int(hour) % 12 + 12 * (half.lower() == "pm") if half else int(hour)
    if hours > 24 or int(minute) > 59 or int(second or 0) > 60:
        raise ValueError
    zone = int(f"{sign}1") * (60 * int(zone_hour or 0) + int(zone_minute or 0))
    return datetime.timedelta(hours=hours, minutes=int(minute) - zone, seconds=int(second or 0))


def _readings_of_date(cell: str) -> dict[str, datetime.datetime]:
    """The moments that a cell can mean, under the orders "day first" and "month first"."""
    clock = _CLOCK.search(cell)
    text = cell[: clock.start()] if clock else cell
    compact = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
    parts = list(compact.groups()) if compact else re.findall(r"\d+|[^\W\d]{3,}", text.lower())
    named = [n for part in parts for n, month in enumerate(_MONTHS, 1) if month.startswith(part)]
    digits = [part for part in parts if part.isdigit()]
    if len(named) == 1 and len(digits) == 2:
        day, year = sorted(digits, key=len)
        options = [(year, str(named[0]), day)] * 2
    elif len(digits) != 3 or len(parts) != 3:
        return {}
    elif len(digits[0]) == 4:
        options = [(digits[0], digits[1], digits[2])] * 2
    else:  # nobody writes the month first with dots
        day_first = (digits[2], digits[1], digits[0])
        options = [day_first, day_first if "." in text else (digits[2], digits[0], digits[1])]
    found = {}
    for order, (year, month, day) in zip(("day first", "month first"), options, strict=True):
        try:
            if len(year) == 4:
                midnight = datetime.datetime(int(year), int(month), int(day))
                found[order] = midnight + _time_of_day(clock) if clock else midnight
        except (ValueError, OverflowError):
            continue
    return found


def is_date(cell: str) -> bool:
    return bool(_readings_of_date(cell))


def dates(cells: Sequence[str]) -> NDArray[np.datetime64]:
    """Moments in UTC; a time with no zone is taken as it stands."""
    found = [_readings_of_date(cell) for cell in cells]
    orders = {"day first", "month first"}
    for index, options in enumerate(found):
        if not options:
            raise CellError(index, f"{cells[index]!r:.60} is not a date with a four-digit year, like 2019-03-31.")
        orders &= options.keys()
        if not orders:
            raise CellError(index, f"{cells[index]!r} has day and month in another order than the lines above.")
    for index, options in enumerate(found):
        if len({options[order] for order in orders}) > 1:
            raise CellError(index, f"{cells[index]!r} could have the day or the month first. Write 2019-03-31.")
    order = orders.pop()
    return np.array([options[order] for options in found], "datetime64[s]")
