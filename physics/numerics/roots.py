"""Real and complex roots: one, all on a grid, many at once, and followed while a parameter grows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.numerics.peaks import local_maxima, maximize

__all__ = ["all_roots", "bracketed_roots", "crossings", "first_fall", "root", "secant_roots", "track_roots"]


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


def bracketed_roots(function: Callable[[Real], Real], low: ArrayLike, high: ArrayLike, rel: float = 1e-13) -> Real:
    """One root in each bracket of an elementwise function, by the Illinois method; NaN where no sign changes."""
    kept, newest = (np.array(end, float) for end in np.broadcast_arrays(low, high))
    at_kept, at_newest = function(kept), function(newest)
    bracketed = at_kept * at_newest <= 0
    tolerance = rel * np.maximum(abs(kept), abs(newest))
    for _ in range(200):
        active = bracketed & (abs(newest - kept) > tolerance) & (at_newest != 0)
        if not active.any():
            return np.where(bracketed, newest, np.nan)
        trial = newest - active * at_newest * (newest - kept) / np.where(active, at_newest - at_kept, 1)
        at_trial = function(trial)
        crossed = active & (at_trial * at_newest < 0)
        kept, at_kept = np.where(crossed, newest, kept), np.where(crossed, at_newest, at_kept / 2)
        newest, at_newest = trial, at_trial
    raise ModelError("A search for bracketed roots did not converge.")


def secant_roots(function: Callable[[Complex, Array], Complex], guesses: ArrayLike, rel: float = 1e-12) -> Complex:
    """A root near each non-zero guess, by the secant method; NaN where it does not settle.

    `function(z, which)` gives the values at z of the problems whose indices are `which`.
    No step exceeds a fifth of |z|, so a search stays in the half-plane where it began.
    """
    roots = np.array(guesses, complex, ndmin=1)
    which = np.flatnonzero(np.isfinite(roots))
    previous = roots[which] * (1 + 1e-6)
    before = function(previous, which) if which.size else previous
    for _ in range(40):
        if not which.size:
            break
        current = roots[which]
        value = function(current, which)
        with np.errstate(all="ignore"):
            step = np.where(value == 0, 0, value * (current - previous) / (value - before))
            roots[which] = current - step / np.maximum(1, 5 * abs(step / current))
        going = abs(step) > rel * abs(current)
        going &= np.isfinite(roots[which])
        which, previous, before = which[going], current[going], value[going]
    roots[which] = np.nan
    return roots


def track_roots(
    function: Callable[[Complex, Array, float], Complex], starts: ArrayLike, steps: int, rel: float = 1e-12
) -> Complex:
    """The roots of `function(z, which, t)` at t = 1 that continue `starts`, its roots at t = 0."""
    roots = earlier = np.array(starts, complex, ndmin=1)
    for step in range(1, steps + 1):

        def at_this_step(z: Complex, which: Array, t: float = step / steps) -> Complex:
            return function(z, which, t)

        guesses = 2 * roots - earlier
        found = secant_roots(at_this_step, guesses, rel if step == steps else max(rel, 1e-6))
        earlier, roots = roots, found if step == steps else np.where(np.isfinite(found), found, guesses)
    return roots


def first_fall(curve: Callable[[Real], Real], level: float, step: float, reach: float) -> float | None:
    """The least x in (0, reach] at which a curve that starts above `level` falls to it; `step` must resolve its ripple."""

    def at(x: float) -> float:
        return float(curve(np.array([x]))[0])

    start, count = 0.0, 12
    while True:
        x = np.unique(np.minimum(start + step * np.arange(count), reach))
        values = curve(x)
        below = np.flatnonzero(values < level)
        end = below[0] if below.size else len(x)
        for i in local_maxima(-values[:end]):
            if values[i] - level < (values[i - 1] + values[i + 1]) / 2 - values[i]:  # may dip under between samples
                place, depth = maximize(lambda x: -at(x), x[i - 1], x[i + 1], 1e-3)
                if -depth < level:
                    return root(lambda x: at(x) - level, x[i - 1], place, 1e-8)
        if below.size:
            return root(lambda x: at(x) - level, x[end - 1], x[end], 1e-8)
        if x[-1] >= reach:
            return None
        start, count = x[-2], min(2 * count, 256)
