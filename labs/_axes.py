"""Axis limits that follow the data in a few large steps, so that they mostly hold still."""

import math

__all__ = ["round_up"]


def round_up(value: float, steps: tuple[float, ...] = (1, 1.5, 2.5, 4, 6)) -> float:
    """The first of the `steps` times a power of ten that is not below a positive value."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (*steps, 10) if step * decade >= value * (1 - 1e-12))
