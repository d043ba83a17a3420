"""Finding named columns in a user's table."""

import csv
import io
import itertools
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from radiolab._cache import cached
from radiolab._errors import LabError
from radiolab.tables import _values
from radiolab.tables._source import UNSURE, Row, file_stamp, readings, refusal

_HEADER_WITHIN = 300  # lines
_PREFIXES = {"f": 1e-15, "p": 1e-12, "n": 1e-9, "u": 1e-6, "μ": 1e-6, "m": 1e-3, "c": 1e-2, "": 1.0, "k": 1e3}
_UNITS = {
    "time": {f"{p}s": f for p, f in _PREFIXES.items()} | {"sec": 1, "second": 1, "seconds": 1, "min": 60, "h": 3600},
    "length": {f"{p}m": f for p, f in _PREFIXES.items()},
    "voltage": {f"{p}v": f for p, f in _PREFIXES.items()} | {"volt": 1, "volts": 1},
    "frequency": {"hz": 1, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12},
    "angle": {"deg": 1, "degree": 1, "degrees": 1, "rad": 180 / np.pi, "radians": 180 / np.pi},
}


@lru_cache(4096)
def _key(heading: str) -> str:
    text = unicodedata.normalize("NFKC", heading.replace("°", " deg")).casefold()
    return re.sub(r"[\W_]+", "_", text).strip("_")


@dataclass(frozen=True)
class Column:
    """A column to look for, by its name or an alias, in any letter case.

    With a `unit` (of time, length, voltage, frequency or angle), the heading may give another one:
    `Column("time_s", unit="s")` also reads "Time" and converts "Time (ns)". `blanks` reads gaps as NaN.
    """

    name: str
    aliases: tuple[str, ...] = ()
    _: KW_ONLY
    kind: Literal["number", "text", "date"] = "number"
    unit: str = ""
    required: bool = True
    blanks: bool = False

    def _factor(self, unit: str) -> float | None:
        own = _key(self.unit)
        family = next((units for units in _UNITS.values() if own in units), {own: 1.0})
        return family[unit] / family[own] if unit in family else None

    def _match(self, heading: str) -> tuple[int, float] | None:
        """How far down the aliases the heading is, and the factor to this column's unit."""
        key = _key(heading)
        for rank, name in enumerate(map(_key, (self.name, *self.aliases))):
            stem = name.removesuffix(f"_{_key(self.unit)}")
            if key in (name, stem) or key.replace("_", "") == name.replace("_", ""):
                return rank, 1.0
            if self.unit and key.startswith(f"{stem}_") and (factor := self._factor(key[len(stem) + 1 :])):
                return rank, factor
        return None


@dataclass(frozen=True)
class Table:
    """Columns by name, with the line of the file that each row came from. The arrays are read-only."""

    path: str
    columns: Mapping[str, NDArray[Any]]
    lines: NDArray[np.int_]

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return len(self.lines)

    def get(self, name: str, default: Any) -> NDArray[Any]:
        """An optional column, or `default` in every row."""
        return self.columns[name] if name in self else np.full(len(self), default)

    def refusal(self, cause: str, row: int | None = None) -> LabError:
        """An error that names the file, and the line of `row`."""
        return refusal(self.path, cause, None if row is None else int(self.lines[row]))

    def require(self, good: ArrayLike, cause: str) -> None:
        """Refuse at the first row where `good` is false."""
        if not np.all(good):
            raise self.refusal(cause, int(np.argmin(good)) if np.ndim(good) else None)

    def require_increasing(self, name: str) -> None:
        """Refuse unless the column rises from row to row."""
        self.require(np.append(True, self[name][1:] > self[name][:-1]), f"{name} must increase from line to line.")

    def even_step(self, name: str, rel: float = 0.01) -> float:
        """The step of a column that must rise evenly, within `rel` of a step."""
        self.require(len(self) > 1, "at least two rows are needed.")
        self.require_increasing(name)
        steps = np.diff(self[name])
        usual = np.median(steps)
        self.require(np.append(True, abs(steps - usual) <= rel * usual), f"{name} must rise in even steps.")
        return float(steps.mean())


Places = dict[Column, tuple[int, float]]


def _places(row: Row, columns: Sequence[Column]) -> tuple[Places, list[Column]]:
    """Where each column is in a header, and the columns that two of its headings fit equally well."""
    cells = row[1][1:] if row[1][0] == "#" else row[1]
    headings = [
        (i, cell) for i, cell in enumerate(cells) if re.search(r"[^\d\s.,;|+-]", cell) and not _values.is_number(cell)
    ]
    places, doubled = {}, []
    for column in columns:
        found = sorted((match[0], i, match[1]) for i, cell in headings if (match := column._match(cell)))
        if len(found) > 1 and found[0][0] == found[1][0]:
            doubled.append(column)
        if found:
            places[column] = found[0][1:]
    return places, doubled


def _fits(column: Column, cell: str) -> bool:
    return _values.is_date(cell) if column.kind == "date" else _values.is_number(cell)


def _headed(path: str, columns: Sequence[Column]) -> tuple[Places, Row, list[Row]] | tuple[Places, None, None]:
    """The header that names the most columns, and the rows under it; or else what the nearest one had."""
    best: tuple[tuple[bool, bool, int], Places, Row, Any] | None = None
    for delimiter, rows in readings(path):
        top = list(itertools.islice(rows, _HEADER_WITHIN))
        for index, row in enumerate(top):
            places, _ = _places(row, columns)
            complete = all(column in places for column in columns if column.required)
            # Spaces come last: they would cut "Student ID" in two.
            score = (complete, complete and delimiter != " ", len(places))
            if places and (best is None or score > best[0]):
                best = score, places, row, itertools.chain(top[index + 1 :], rows)
    if best is None or not best[0][0]:
        return {} if best is None else best[1], None, None
    if doubled := _places(best[2], columns)[1]:
        raise refusal(path, f"two columns could be {doubled[0].name}. Rename or remove one.", best[2][0])
    return best[1], best[2], list(best[3])


def _headless(path: str, columns: Sequence[Column]) -> tuple[Places, Row, list[Row]] | None:
    """Rows that hold just the required columns, in order, under any lines that do not."""
    needed = [column for column in columns if column.required]
    for _, rows in readings(path):
        top = list(itertools.islice(rows, _HEADER_WITHIN))
        for index, (line, cells) in enumerate(top):
            filled = [cell for cell in cells if cell]
            if len(filled) == len(needed) and all(map(_fits, needed, cells)):
                above = top[index - 1][1] if index else []
                if any(re.search(r"[(\[]", cell) for cell in above if len(above) == len(cells)):
                    return None  # a header with units that were not understood: never read past it
                places = {column: (i, 1.0) for i, column in enumerate(needed)}
                return places, (line, [""] * len(needed)), [*top[index:], *rows]
    return None


def _apply_unit_row(places: Places, cells: list[str]) -> bool:
    """Instruments often give the units on a line of their own, under the names."""
    units = {c: _key(cells[i]) for c, (i, _) in places.items() if c.unit and i < len(cells) and cells[i]}
    factors = {column: column._factor(unit) for column, unit in units.items()}
    if not factors or None in factors.values() or any(map(_values.is_number, cells)):
        return False
    places.update({column: (places[column][0], factor or 1.0) for column, factor in factors.items()})
    return True


def _convert(column: Column, cells: list[str], mark: str | None) -> NDArray[Any]:
    if column.kind == "number":
        return _values.numbers(cells, mark, column.blanks)
    if column.kind == "date":
        return _values.dates(cells)
    for index, cell in enumerate(cells):
        if UNSURE in cell:
            raise _values.CellError(index, "the encoding of this text cannot be told. Save the file as UTF-8.")
        if not (cell or column.blanks):
            raise _values.CellError(index, "the value is missing.")
    return np.array([unicodedata.normalize("NFC", " ".join(cell.split())) for cell in cells], object)


@cached
def _read(stamp: tuple[str, int, int], columns: tuple[Column, ...], headless: bool) -> Table:
    path = stamp[0]
    places, header, rows = _headed(path, columns)
    if header is None and headless and not places and (bare := _headless(path, columns)):
        places, header, rows = bare
    if header is None or rows is None:
        missing = [c.name for c in columns if c not in places and (c.required or not places)]
        raise refusal(path, f"no header line has the column{'s' * (len(missing) > 1)} {', '.join(missing)}.")
    names = header[1]
    comments = not any(column.kind == "text" for column in places)
    rows = [row for row in rows if row[1] != names and not (comments and row[1][0].startswith(("#", "!", "%")))]
    if rows and _apply_unit_row(places, rows[0][1]):
        rows = rows[1:]
    if not rows:
        raise refusal(path, "there are no rows under the header.", header[0])
    width = max((i + 1 for i, name in enumerate(names) if name), default=len(names)) - (names[0] == "#")
    for line, cells in rows:
        if any(cells[width:]):
            cause = "there are more values than columns. With decimal commas, separate the values by semicolons."
            raise refusal(path, cause, line)
    cells_of = {c: [cells[i] if i < len(cells) else "" for _, cells in rows] for c, (i, _) in places.items()}
    mark = _values.decimal_mark(cell for c, cells in cells_of.items() if c.kind == "number" for cell in cells)
    found = {}
    for column, (_, factor) in places.items():
        try:
            values = _convert(column, cells_of[column], mark)
        except _values.CellError as error:
            raise refusal(path, f"in {column.name}, {error}", rows[error.index][0]) from None
        found[column.name] = values if factor == 1 else values * factor
        found[column.name].flags.writeable = False
    return Table(path, found, np.array([line for line, _ in rows]))


def read_table(path: str | Path, *columns: Column | str, headless: bool = False) -> Table:
    """Read columns from a text table or an .xlsx workbook. A plain name means a required column of numbers.

    With `headless`, a file without a header is taken too, if it holds just the required columns in order.
    The result is remembered until the file changes.
    """
    return _read(file_stamp(path), tuple(Column(c) if isinstance(c, str) else c for c in columns), headless)


def table_text(columns: Mapping[str, ArrayLike], comment: str = "") -> str:
    """Columns as CSV that `read_table` reads back, for an example file."""
    buffer = io.StringIO()
    buffer.writelines(f"# {line}\n" for line in comment.splitlines())
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(columns)
    for row in zip(*(np.asarray(values) for values in columns.values()), strict=True):
        writer.writerow([("" if v != v else f"{v:.10g}") if isinstance(v, np.floating) else v for v in row])
    return buffer.getvalue()
