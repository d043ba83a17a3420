"""Maxima of sampled curves and of functions."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Real

__all__ = ["climb", "local_maxima", "maximize", "peak_edges", "refine_peak", "zoom_in"]


def local_maxima(values: ArrayLike, *, ends: bool = False) -> Array:
    """Indices of the local maxima; with `ends`, also of an end toward which the curve rises."""
    edge = -np.inf if ends else np.inf
    padded = np.concatenate(([edge], np.asarray(values, float), [edge]))
    return np.flatnonzero((padded[1:-1] > padded[:-2]) & (padded[1:-1] >= padded[2:]))


def climb(values: Real, start: int) -> int:
    """The index of the maximum reached by going uphill from `start`."""
    for step in (1, -1):
        while 0 <= start + step < len(values) and values[start + step] > values[start]:
            start += step
    return start


def refine_peak(x: ArrayLike, y: ArrayLike, index: int | None = None) -> tuple[float, float]:
    """Place and height of the parabola through sample `index` (default: the highest) and its neighbours."""
    places, values = np.asarray(x, float), np.asarray(y, float)
    i = int(np.argmax(values)) if index is None else int(index)
    if 0 < i < len(values) - 1:
        left, right = places[i - 1] - places[i], places[i + 1] - places[i]
        rise, fall = (values[i - 1] - values[i]) / left, (values[i + 1] - values[i]) / right
        curvature = (fall - rise) / (right - left)
        if curvature < 0:
            slope = rise - curvature * left
            return float(places[i] - slope / (2 * curvature)), float(values[i] - slope**2 / (4 * curvature))
    return float(places[i]), float(values[i])


def maximize(function: Callable[[Any], Any], low: float, high: float, rel: float = 1e-7) -> tuple[float, float]:
    """Place and height of the single maximum of a function between two points, by Brent's method."""
    from scipy.optimize import minimize_scalar  # slow to import, and many labs never need it

    options = {"xatol": rel * abs(high - low)}
    found = minimize_scalar(lambda x: -function(x), bounds=(low, high), method="bounded", options=options)
    return float(found.x), -float(found.fun)


def peak_edges(x: ArrayLike, y: ArrayLike, index: int, level: float) -> tuple[float, float] | None:
    """Where the curve first falls to `level` on each side of sample `index`; None if a side never does."""
    places, values = np.asarray(x, float), np.asarray(y, float)
    below = np.flatnonzero(values < level)
    left, right = below[below < index], below[below > index]
    if not (left.size and right.size):
        return None
    low, high = (
        float(np.interp(level, values[pair], places[pair]))
        for pair in ([left[-1], left[-1] + 1], [right[0], right[0] - 1])
    )
    return low, high


def zoom_in(score: Callable[[Real], Real], grid: ArrayLike, zooms: int, count: int) -> tuple[Any, Any]:
    """Place and height of the highest point of a vectorised function, for each row [..., place] of a rising grid.

    Each zoom lays `count` samples between the neighbours of the best one, and so gains a factor (count - 1) / 2.
    """
    x = np.asarray(grid, float)
    rows, values = np.indices(x.shape[:-1], sparse=True), score(x)
    for _ in range(zooms):
        best = values.argmax(axis=-1)
        low, high = x[(*rows, np.maximum(best - 1, 0))], x[(*rows, np.minimum(best + 1, x.shape[-1] - 1))]
        x = np.linspace(low, high, count, axis=-1)
        values = score(x)
    return x[(*rows, values.argmax(axis=-1))], values.max(axis=-1)
