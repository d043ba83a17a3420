"""Real and complex roots."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import ModelError, Real

__all__ = ["all_roots", "complex_root", "crossings", "root"]


def root(function: Callable[[float], Any], low: float, high: float, rel: float = 1e-12) -> float:
    """The root between two points where a continuous function has opposite signs, by Brent's method.

    `rel` is relative to the larger end, so tiny quantities keep their digits.
    """
    from scipy.optimize import brentq  # a third of a second to import, and many labs never need it

    try:
        return float(brentq(function, low, high, xtol=rel * max(abs(low), abs(high)), maxiter=200))
    except ValueError as error:
        if "different signs" not in str(error):
            raise
        raise ModelError(f"There is no solution between {low:.6g} and {high:.6g}.") from None


def _sign_changes(values: Real) -> Any:
    return np.flatnonzero(((values[:-1] < 0) != (values[1:] < 0)) & np.isfinite(values[:-1] + values[1:]))


def all_roots(function: Callable[[Any], Any], grid: ArrayLike, rel: float = 1e-12) -> Real:
    """Every root of a vectorised function without poles that `grid` is fine enough to bracket."""
    x = np.asarray(grid, float)
    return np.array([root(function, x[i], x[i + 1], rel) for i in _sign_changes(function(x))])


def crossings(x: ArrayLike, y: ArrayLike, level: float = 0.0) -> Real:
    """Where the sampled curve y(x) passes `level`, by linear interpolation."""
    places, values = np.asarray(x, float), np.asarray(y, float) - level
    i = _sign_changes(values)
    return places[i] + (places[i + 1] - places[i]) * values[i] / (values[i] - values[i + 1])


def complex_root(function: Callable[[complex], Any], guess: complex, rel: float = 1e-12) -> complex:
    """A root of an analytic function near a non-zero guess, by the secant method; refuses if it wanders."""
    previous, current = complex(guess), complex(guess) * (1 + 1e-5)
    before = complex(function(previous))
    for _ in range(80):
        value = complex(function(current))
        if value == 0:
            return current
        if value == before or not np.isfinite(value):
            break
        previous, current = current, current - value * (current - previous) / (value - before)
        before = value
        if abs(current - previous) <= rel * abs(current):
            return current
    raise ModelError(f"The search for a complex root near {guess:.6g} did not converge.")
