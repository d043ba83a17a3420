"""The match of a one-port: its standing-wave ratio, and the band over which that is low."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real
from radiolab.physics.numerics.roots import crossings

__all__ = ["matched_band", "reflection_from_ratio", "relative_width", "standing_wave_ratio"]


def standing_wave_ratio(reflection: ArrayLike) -> Any:
    """(1 + |S|) / (1 - |S|), held at about 1e12 for a total reflection or more."""
    size = np.abs(reflection)
    return (1 + size) / np.maximum(1 - size, 2e-12)


def relative_width(band: tuple[float, float]) -> float:
    """2 (f2 - f1) / (f2 + f1)."""
    return 2 * (band[1] - band[0]) / (band[1] + band[0])


def matched_band(frequency: Real, reflection: ArrayLike, highest_ratio: float) -> tuple[float, float] | None:
    """The relatively widest unbroken band under a standing-wave ratio. It may end where the rising sweep does."""
    margin = np.abs(reflection) - reflection_from_ratio(highest_ratio)
    edges = np.concatenate(
        [frequency[:1][margin[:1] < 0], crossings(frequency, margin), frequency[-1:][margin[-1:] < 0]]
    )
    bands = [(float(low), float(high)) for low, high in edges.reshape(-1, 2) if high > low]
    return max(bands, key=relative_width, default=None)


def reflection_from_ratio(ratio: float) -> float:
    """(ratio - 1) / (ratio + 1): the relative size of the second wave that gives a field this standing-wave ratio."""
    return (ratio - 1) / (ratio + 1)
