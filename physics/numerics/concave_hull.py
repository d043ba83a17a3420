"""The least concave function above evenly spaced samples, and the discrete Legendre transform that it gives."""

import numpy as np

from radiolab.physics import Array, Real
from radiolab.physics.numerics.jit import kernel

__all__ = ["hull_vertices", "tangent_points"]


@kernel
def hull_vertices(values: Real) -> Array:
    """The indices of the samples that the hull touches, by Andrew's monotone chain."""
    kept, count = np.empty(len(values), np.int64), 0
    for i in range(len(values)):
        while count > 1:
            a, b = kept[count - 2], kept[count - 1]
            if (values[b] - values[a]) * (i - a) > (values[i] - values[a]) * (b - a):
                break
            count -= 1
        kept[count] = i
        count += 1
    return kept[:count]


@kernel
def _transform_rows(values: Real, places: Real, slopes: Real) -> tuple[Real, Array]:
    """The maximum of values[row] + slope * places, and where it lies, each as [slope, row]."""
    best, where = np.empty((len(slopes), len(values))), np.empty((len(slopes), len(values)), np.int64)
    for row in range(len(values)):
        line = values[row]
        vertices, at = hull_vertices(line), 0
        for k, slope in enumerate(slopes):
            while at + 1 < len(vertices):
                here, ahead = vertices[at], vertices[at + 1]
                if line[ahead] - line[here] + slope * (places[ahead] - places[here]) <= 0:
                    break
                at += 1
            where[k, row] = vertices[at]
            best[k, row] = line[vertices[at]] + slope * places[vertices[at]]
    return best, where


def tangent_points(values: Real, places: Real, slopes: Real) -> tuple[Array, Array]:
    """The indices (i, j) that maximise values[i, j] + p places[i] + q places[j], as arrays [p, q] over rising `slopes`.

    The maximum is taken along one axis and then the other, in time linear in the samples (Lucet, 1997).
    """
    best, columns = _transform_rows(
        np.ascontiguousarray(values), np.ascontiguousarray(places), np.ascontiguousarray(slopes)
    )
    _, rows = _transform_rows(best, np.ascontiguousarray(places), np.ascontiguousarray(slopes))
    return rows, columns[np.arange(len(slopes)), rows]
