"""A beam that is symmetric about an axis, measured from that axis as dishes and end-fire antennas are."""

from dataclasses import dataclass

import numpy as np

from radiolab.physics import Real
from radiolab.physics.numerics.peaks import local_maxima, refine_peak
from radiolab.physics.numerics.roots import crossings

__all__ = ["AxialBeam", "axial_beam"]


@dataclass(frozen=True)
class AxialBeam:
    """The full width at half the axial power, and the first sidelobe; what does not exist is None."""

    width: float | None = None
    sidelobe_db: float | None = None


def axial_beam(angle: Real, power: Real, *, rise: float = 1.0) -> AxialBeam:
    """Measure half of a finely sampled cut, whose `angle` rises from 0 on the axis.

    Unlike `patterns.lobes`, levels refer to the axis and the sidelobe is the first, not the highest.
    A beam that climbs above `rise` times its axial power before it falls to half is split, and has neither.
    """
    level = power / power[0]
    half = crossings(angle, level, 0.5)
    if not half.size or level[angle <= half[0]].max() > rise:
        return AxialBeam()
    tops = local_maxima(level)
    tops = tops[angle[tops] > half[0]]
    sidelobe_db = float(10 * np.log10(refine_peak(angle, level, tops[0])[1])) if tops.size else None
    return AxialBeam(2 * float(half[0]), sidelobe_db)
