"""A lab over a grid of settings. Rows go to the file as they arrive, so an interrupted sweep resumes."""

import contextlib
import csv
import io
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import radiolab
from radiolab import Lab, LabError
from radiolab._errors import unknown
from radiolab._export import as_text, csv_text
from radiolab._files import check_output, write_new, write_output
from radiolab.classroom._workers import on_cluster, on_this_machine

if TYPE_CHECKING:
    import pandas

MOST_POINTS = 1_000_000

Row = list[str]


def _too_large(size: int) -> LabError:
    return LabError(f"The grid has {size:,} points; a sweep takes at most {MOST_POINTS:,}.")


class _Steps(Sequence[float]):
    """START:STOP:COUNT, not written out until the whole grid is known to be of a sane size."""

    def __init__(self, start: float, stop: float, count: int) -> None:
        self._start, self._stop, self._count = start, stop, count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        share = range(self._count)[index] / max(self._count - 1, 1)
        value = self._start * (1 - share) + self._stop * share
        return 0.0 if abs(value) < 1e-14 * abs(self._stop - self._start) else float(f"{value:.13g}")


def parse_values(name: str, text: str) -> Sequence[Any]:
    """The values that `START:STOP:COUNT` or `A,B` stands for."""
    if ":" not in text or name.endswith("_file"):
        return text.split(",")
    try:
        start, stop, count = text.split(":")
        if not (math.isfinite(float(start)) and math.isfinite(float(stop)) and int(count) >= 1):
            raise ValueError
    except ValueError:
        raise LabError(
            f"{name} = {text!r} is not allowed: write START:STOP:COUNT, with a whole COUNT from 1."
        ) from None
    if int(count) > 10**15:
        raise _too_large(int(count))
    return _Steps(float(start), float(stop), int(count))


def _axes(lab: Lab, grid: Mapping[str, Any]) -> dict[str, list[Any]]:
    if not grid:
        raise LabError("Name at least one parameter to sweep, as NAME=START:STOP:COUNT or NAME=A,B.")
    given = {n: v if hasattr(v, "__len__") and not isinstance(v, str) else [v] for n, v in grid.items()}
    for name, values in given.items():
        if name not in lab.parameters:
            raise unknown("parameter", name, lab.parameters)
        if len(values) == 0:
            raise LabError(f"{name} has no values to sweep.")
    if (size := math.prod(map(len, given.values()))) > MOST_POINTS:
        raise _too_large(size)

    def tidy(name: str, value: Any) -> Any:
        parameter = lab.parameters[name]
        # A step between two whole numbers is a refused point; text for a number is a mistake in the command.
        between = parameter.kind == "integer" and isinstance(value, float) and math.isfinite(value) and value % 1
        return value if between else parameter._coerce(value)

    return {name: list(dict.fromkeys(tidy(name, value) for value in values)) for name, values in given.items()}


def _calculate(lab: Lab | str, settings: dict[str, Any]) -> list[Any]:
    """The metrics, the reason for a refusal, and the warnings."""
    lab = radiolab.load(lab) if isinstance(lab, str) else lab
    try:
        result = lab.run(**settings)
    except LabError as refusal:
        return [*[None] * len(lab.metrics), str(refusal), ""]
    return [*result.metrics.values(), "", " ".join(result.warnings)]


def _cells(values: Iterable[Any]) -> Row:
    return ["" if value is None else " ".join(str(as_text(value)).splitlines()) for value in values]


def _text(rows: Iterable[Row]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(rows)
    return buffer.getvalue()


class _Ledger:
    """The rows so far. Each holds all of its settings, so a file is never resumed as another sweep."""

    def __init__(self, lab: Lab, swept: Sequence[str], points: list[dict[str, Any]], path: Path | None) -> None:
        fixed = [name for name in lab.parameters if name not in swept]
        metrics = [f"{name}_result" if name in lab.parameters else name for name in lab.metrics]
        self.header = [*swept, *metrics, "refused", "warnings", *fixed]
        self.metrics = metrics
        self._around = [(_cells(p[n] for n in swept), _cells(p[n] for n in fixed)) for p in points]
        self._path = path
        self.rows: dict[int, Row] = {}
        if path is not None:
            if path.exists() and path.stat().st_size:
                self._resume(path, len(swept), len(self.header) - len(fixed))
            self.save()

    def _resume(self, path: Path, first: int, last: int) -> None:
        text = path.read_bytes().decode("utf-8-sig", errors="replace")
        whole_lines = text[: text.rfind("\n") + 1]  # the last one may have been cut short
        header, *rows = [row for row in csv.reader(io.StringIO(whole_lines, newline="")) if row] or [[]]
        index_of = {(*before, *after): i for i, (before, after) in enumerate(self._around)}
        places = [index_of.get((*row[:first], *row[last:])) for row in rows]
        if header != self.header or None in places:
            raise LabError(
                f"{path} holds something other than a part of this sweep. Choose another name, or remove it."
            )
        self.rows = {place: row for place, row in zip(places, rows, strict=True) if place is not None}

    def text(self) -> str:
        return csv_text([self.header]) + _text(self.rows[i] for i in sorted(self.rows))

    def save(self) -> None:
        if self._path is not None:
            write_output(self._path, self.text())

    @contextlib.contextmanager
    def recording(self) -> Iterator[Callable[[int, list[Any]], None]]:
        with self._path.open("a", encoding="utf-8", newline="") if self._path else io.StringIO() as file:

            def record(index: int, outcome: list[Any]) -> None:
                before, after = self._around[index]
                self.rows[index] = [*before, *_cells(outcome), *after]
                file.write(_text([self.rows[index]]))
                file.flush()

            yield record
        self.save()


def _picture(
    table: "pandas.DataFrame", lab: Lab, axes: Mapping[str, list[Any]], metrics: Sequence[str]
) -> bytes | None:
    """Each metric against the longest axis, with a curve for each of the first few values of the others."""
    from radiolab.plots import Axis, Line, Plot
    from radiolab.widgets._still import png_of

    along = max(axes, key=lambda name: len(axes[name]))
    others = [name for name in axes if name != along and len(axes[name]) > 1]
    groups = list(itertools.islice(table.groupby(others, sort=False, dropna=False), 7)) if others else [((), table)]
    p = lab.parameters[along]
    numeric = p.kind in ("number", "integer")
    places = np.array(axes[along], float) if numeric else np.arange(len(axes[along]))
    x = Axis(p.label, p.unit, ticks=None if numeric else dict(enumerate(map(str, axes[along]))))
    plots = []
    for column, metric in zip(metrics, lab.metrics.values(), strict=True):
        curves = [
            Line(places, rows[column].to_numpy(float)[: len(places)], ", ".join(map("{} = {}".format, others, key)))
            for key, rows in groups
        ]
        if table[column].notna().any():
            plots.append(Plot(column, x, Axis(metric.label, metric.unit), curves))
    return png_of(plots) if plots else None


def sweep(
    lab: Lab | str,
    grid: Mapping[str, Any],
    *,
    preset: str | None = None,
    output: str | Path | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    progress: bool = True,
) -> "pandas.DataFrame":
    """A row for each combination of `grid`'s values: settings, metrics, and the reason if it was `refused`.

    With `output`, rows are kept in that CSV file as they arrive, a second call resumes, and a plot is saved
    beside it. The work goes to `workers` local processes, or to the Dask cluster at `scheduler`.
    """
    import pandas
    from tqdm.auto import tqdm

    lab = radiolab.load(lab) if isinstance(lab, str) else lab
    path = None if output is None else Path(output)
    if path is not None:
        check_output(path, ".csv")
    if workers is not None and workers < 1:
        raise LabError(f"workers = {workers} is not allowed: it must be 1 or more.")
    axes, start = _axes(lab, grid), lab.resolve(preset)
    points = [start | dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]
    ledger = _Ledger(lab, list(axes), points, path)

    files = [name for name, p in lab.parameters.items() if p.kind == "file"]
    portable = lab.name if lab.name in radiolab.catalogue() and radiolab.load(lab.name) is lab else lab
    jobs = {
        i: (portable, point | {name: str(Path(point[name]).expanduser().absolute()) for name in files if point[name]})
        for i, point in enumerate(points)
        if i not in ledger.rows
    }
    outcomes = on_cluster(_calculate, jobs, scheduler) if scheduler else on_this_machine(_calculate, jobs, workers)
    bar = tqdm(total=len(points), initial=len(ledger.rows), unit="point", disable=not progress)
    with ledger.recording() as record, bar, contextlib.closing(outcomes):
        for index, outcome in outcomes:
            record(index, outcome)
            bar.update()

    texts = ["refused", "warnings"]
    table = pandas.read_csv(
        io.StringIO(ledger.text()),
        dtype=dict.fromkeys(texts, str) | dict.fromkeys(ledger.metrics, float),
        keep_default_na=False,
        na_values=[""],
    ).fillna(dict.fromkeys(texts, ""))
    if path is not None and (png := _picture(table, lab, axes, ledger.metrics)):
        write_new(path.with_suffix(".png"), png)
    return table
