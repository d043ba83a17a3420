"""Studies: long calculations that run on a button, with progress, partial results and cancel."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from radiolab._errors import LabError
from radiolab._result import Effort, Result, refusals
from radiolab._settings import Condition, LabSettings

S = TypeVar("S", bound=LabSettings)
T = TypeVar("T")
U = TypeVar("U")


@dataclass(frozen=True)
class Study:
    """`steps(settings)` yields (fraction done, result so far); the panel can cancel between two yields."""

    title: str
    steps: Callable[[Any], Iterator[tuple[float, Result]]]
    help: str = ""
    when: Condition | None = None


def core_count() -> int:
    """The cores that one user may fill: all that the process has, or RADIOLAB_THREADS."""
    limit = os.environ.get("RADIOLAB_THREADS", "")
    if limit.isdigit():
        return max(1, int(limit))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def spread(function: Callable[[T], U], items: Iterable[T]) -> Iterator[U]:
    """`map` on all cores. It works a batch at a time, so nothing runs on once the caller stops asking."""
    waiting, cores = list(items), core_count()
    yield from map(function, waiting[:1])  # alone, so that compilation and shared tables happen once
    with ThreadPoolExecutor(cores) as pool:
        for start in range(1, len(waiting), cores):
            yield from list(pool.map(function, waiting[start : start + cores]))


def scan(
    compute: Callable[[S, Effort], Result], settings: S, name: str, values: Sequence[Any] | NDArray[Any]
) -> Iterator[tuple[float, Mapping[str, NDArray[np.float64]]]]:
    """Step one parameter, and yield (fraction done, {metric: its values}) after each point.

    Points not yet reached, refused or without a value are NaN, so the arrays plot as they are.
    """

    def metrics_at(value: Any) -> Mapping[str, float | None] | LabError:
        try:
            with refusals():
                return compute(settings.but(**{name: value}), Effort()).metrics
        except LabError as refusal:
            return refusal

    table: dict[str, NDArray[np.float64]] = {}
    for index, metrics in enumerate(spread(metrics_at, values)):
        if not isinstance(metrics, LabError):
            for metric, value in metrics.items():
                column = table.setdefault(metric, np.full(len(values), np.nan))
                column[index] = np.nan if value is None else value
        elif not table and index == len(values) - 1:
            raise metrics
        if table:
            yield (index + 1) / len(values), {metric: column.copy() for metric, column in table.items()}
