"""Surveys of real objects for rcs_decomposition: the paper's tables, and a user's file."""

from typing import NamedTuple

import numpy as np

from radiolab.physics import Real
from radiolab.physics.scattering.panel_walls import Meter, Wall
from radiolab.plots import Axis, Bars, Image, Line, Plot, Scale, strands
from radiolab.tables import Column, Table, read_table, table_text

PAPER_PLATE_M2 = 78.5
PAPER_SIDES = ("left", "right", "front", "rear")
PAPER_SUMS = np.array([3.22, 3.21, 1.00, 0.43])
PAPER_RADAR_M2 = np.array([293, 293, 119, 119])
_WIDEST = 500  # cells
_MOST_DIRECTIONS = 36
_MOST_LISTED = 8


class Survey(NamedTuple):
    """One direction's mean readings[row, column], NaN where none was taken, and the standard error of their sum."""

    name: str
    rows: Real
    columns: Real
    cells: Real
    error: float | None

    @property
    def total(self) -> float:
        return float(np.nansum(self.cells))

    def summary(self, plate_m2: float) -> str:
        spread = " (no repeats, so no error)" if self.error is None else f" ± {plate_m2 * self.error:.2g}"
        gaps = [
            f"({self.rows[i]:g}, {self.columns[j]:g})" for i, j in np.argwhere(np.isnan(self.cells))[: _MOST_LISTED + 1]
        ]
        listed = ", ".join(gaps[:_MOST_LISTED]) + " and more" * (len(gaps) > _MOST_LISTED)
        missing = f" Missing cells (row, column), counted as 0: {listed}." if gaps else ""
        return f"{self.name}: the readings sum to {self.total:.4g}, or {plate_m2 * self.total:.4g}{spread} m².{missing}"


def example_survey() -> str:
    parts = []
    for name, columns in (("side", 12), ("front", 5)):
        readings = Meter(0.032, 1, np.radians(0.5)).readings(Wall(0.008, 0.35, columns, 4, np.radians(5))).ravel()
        row, column = np.divmod(np.arange(len(readings)) // 3, columns)
        parts.append((np.full(len(readings), name), row + 1, column + 1, readings))
    table = dict(zip(("direction", "row", "column", "k"), map(np.concatenate, zip(*parts, strict=True)), strict=True))
    return table_text(table, "Synthetic: two walls of 0.35 m panels at 8 mm, each read three times")


def _powers(table: Table) -> Real:
    table.require(("k" in table) != ("k_db" in table), "one column of readings is needed, named either k or k_db.")
    if "k_db" in table:
        table.require(table["k_db"] <= 60, "k_db is over 60 dB above the plate.")
        return 10 ** (table["k_db"] / 10)
    table.require(
        table["k"] >= 0, "k is a ratio of powers, and cannot be negative. For decibels, name the column k_db."
    )
    table.require(table["k"] <= 1e6, "k is over a million times the plate's reading.")
    return table["k"]


def _survey(name: str, row: Real, column: Real, power: Real) -> Survey:
    rows, columns = (np.arange(index.min(), index.max() + 1) for index in (row, column))
    cell = ((row - rows[0]) * len(columns) + column - columns[0]).astype(int)
    counts = np.bincount(cell, minlength=len(rows) * len(columns))
    means = np.bincount(cell, power, len(counts)) / np.where(counts, counts, np.nan)
    error = None
    if (repeated := counts > 1).any():
        variance = np.bincount(cell, (power - means[cell]) ** 2, len(counts))[repeated] / (counts[repeated] - 1)
        # A cell that was read once is taken to scatter as the others do.
        error = float(np.sqrt(np.sum(variance / counts[repeated]) + variance.mean() * np.sum(counts == 1)))
    return Survey(name, rows, columns, means.reshape(len(rows), -1), error)


def read_surveys(path: str) -> list[Survey]:
    readings = Column("k", required=False), Column("k_db", required=False)
    table = read_table(
        path, Column("direction", kind="text", required=False), "row", Column("column", ("col",)), *readings
    )
    power, directions = _powers(table), table.get("direction", "survey")
    for index in ("row", "column"):
        table.require(
            (table[index] % 1 == 0) & (abs(table[index]) <= 1e6), f"{index} must be a whole number, at most a million."
        )
        table.require(table[index] - table[index].min() < _WIDEST, f"a survey may span at most {_WIDEST} {index}s.")
    names = list(dict.fromkeys(directions))
    table.require(len(names) <= _MOST_DIRECTIONS, f"at most {_MOST_DIRECTIONS} directions are taken.")
    return [
        _survey(str(name), *(a[directions == name] for a in (table["row"], table["column"], power))) for name in names
    ]


def paper_plot() -> Plot:
    places = np.arange(4.0)
    layers = [
        Bars(places - 0.2, PAPER_PLATE_M2 * PAPER_SUMS, "meter (Table 1)", width=0.38, color="orange"),
        Bars(places + 0.2, PAPER_RADAR_M2, "radar (Table 2)", width=0.38, color="blue"),
    ]
    x = Axis("Side of its object", "", (-0.6, 3.6), ticks=dict(zip(places.tolist(), PAPER_SIDES, strict=True)))
    return Plot("The paper's measurements", x, Axis("Mean cross section", "m²", (0, 320)), layers)


def survey_plots(surveys: list[Survey], shown: Survey, plate_m2: float) -> list[Plot]:
    image = Image(shown.columns, shown.rows, shown.cells, Scale("Reading", "", (0, float(np.nanmax(shown.cells)) or 1)))
    places = np.arange(len(surveys), dtype=float)
    totals, errors = plate_m2 * np.array([(survey.total, survey.error or 0) for survey in surveys]).T
    layers = [
        Bars(places, totals, color="orange", width=0.6),
        Line(
            strands(zip(places, places, strict=True)),
            strands(zip(totals - errors, totals + errors, strict=True)),
            "standard error",
            color="ink",
        ),
    ]
    x = Axis(
        "Direction", "", (-0.6, len(surveys) - 0.4), ticks={float(i): survey.name for i, survey in enumerate(surveys)}
    )
    return [
        Plot(f"Your survey: {shown.name}", Axis("Column"), Axis("Row"), [image], wide=True),
        Plot("Your estimates", x, Axis("Mean cross section", "m²"), layers),
        paper_plot(),
    ]
