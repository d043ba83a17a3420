"""Many complex roots at once, and following them while a parameter grows."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex

__all__ = ["secant_roots", "track_roots"]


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
