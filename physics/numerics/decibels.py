"""Levels in decibels."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["DB_PER_NEPER", "amplitude_db", "power_db"]

DB_PER_NEPER = 20 / math.log(10)
"""Decibels for each factor e in amplitude: 8.686."""


def power_db(power: ArrayLike, floor_db: float = -300.0) -> Any:
    """10 lg(power), held above `floor_db` so that an exact null stays finite."""
    return 10 * np.log10(np.maximum(power, 10 ** (floor_db / 10)))


def amplitude_db(amplitude: ArrayLike, floor_db: float = -300.0) -> Any:
    """20 lg|amplitude|, held above `floor_db`."""
    return 20 * np.log10(np.maximum(np.abs(amplitude), 10 ** (floor_db / 20)))
