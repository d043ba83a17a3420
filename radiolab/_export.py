"""Plotted data, and any other rows, as CSV that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from radiolab.plots import HLine, HSpan, Image, Picture, Plot, Text, VLine, VSpan


def as_text(cell: Any) -> Any:
    """Keep a spreadsheet from running text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    """Rows as CSV; the byte-order mark makes Excel read UTF-8."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([as_text(cell) for cell in row] for row in rows)
    return "\ufeff" + buffer.getvalue()


_DATA = ("frame", "x", "y", "values", "imaginary", "low", "high", "dx", "dy", "red", "green", "blue")


def _rows(plot: Plot) -> Iterator[list[Any]]:
    for number, layer in enumerate(plot.layers, 1):
        if isinstance(layer, Text | VLine | HLine | VSpan | HSpan):
            continue
        columns, scale = layer.arrays(), getattr(layer, "scale", None)
        if isinstance(layer, Picture):
            columns |= zip(("red", "green", "blue"), np.moveaxis(columns.pop("values"), -1, 0), strict=True)
        if isinstance(layer, Image | Picture):
            columns["y"] = columns["y"][:, None]
        shape = np.broadcast_shapes(*(a.shape for a in columns.values()))
        if plot.frames is not None and len(shape) > (2 if isinstance(layer, Image | Picture) else 1):
            columns["frame"] = np.reshape(plot.frames.values, (-1,) + (1,) * (len(shape) - 1))
        if phasors := [a for a in columns.values() if np.iscomplexobj(a)]:
            columns["imaginary"] = phasors[-1].imag
        size = int(np.prod(shape))
        data = [
            np.broadcast_to(columns[name].real, shape).ravel().tolist() if name in columns else [""] * size
            for name in _DATA
        ]
        series = getattr(layer, "label", "") or (scale.caption if scale else f"layer {number}")
        head = [plot.title, series, plot.x.caption, plot.y.caption]
        yield from ([*head, *("" if v != v else v for v in row)] for row in zip(*data, strict=True))


def plots_csv(plots: Iterable[Plot]) -> str:
    """One row for each plotted point. Columns that no layer fills are left out."""
    header = ["plot", "series", "x_axis", "y_axis", *_DATA]
    rows = [row for plot in plots for row in _rows(plot)]
    used = [i for i in range(len(header)) if i < 4 or any(row[i] != "" for row in rows)]
    return csv_text([row[i] for i in used] for row in [header, *rows])
