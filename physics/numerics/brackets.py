"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import ModelError, Real

__all__ = ["bracketed_roots"]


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
