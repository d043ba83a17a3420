"""Sticky dust of unit density in a plane, by the hull rule: free matter, lines and nodes.

A particle starts at y with the velocity -grad S. The one that is now free at x maximises t S(y) - y^2 / 2 + x.y; where
two starts tie there is a line, and where three tie, a node that is given the area of their triangle. Arrays of a
plane are indexed [x, y], and vectors lie along a last axis. All quantities are dimensionless.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from radiolab.physics import Array, Real
from radiolab.physics.numerics.concave_hull import tangent_points
from radiolab.physics.numerics.jit import kernel

__all__ = ["Lines", "Nodes", "StickyPlane", "enclosed_area", "largest_curvature", "line_density"]


def enclosed_area(corners: Real) -> Real:
    """The signed area of polygons [..., corner, 2]."""
    ahead = np.roll(corners, -1, axis=-2)
    return (corners[..., 0] * ahead[..., 1] - corners[..., 1] * ahead[..., 0]).sum(axis=-1) / 2


def largest_curvature(hessian: Real) -> Real:
    """The larger eigenvalue of symmetric matrices given as [..., (xx, xy, yy)]; 1 over its maximum is the collapse time."""
    xx, xy, yy = np.moveaxis(hessian, -1, 0)
    return (xx + yy) / 2 + np.sqrt(((xx - yy) / 2) ** 2 + xy**2)


def _stretch(hessian: Real, time: float) -> tuple[Real, Real]:
    """J = I - t grad grad S, and its determinant."""
    j = np.array([1, 0, 1]) - time * hessian
    return j, j[..., 0] * j[..., 2] - j[..., 1] ** 2


def line_density(jump: Real, hessians: Real, time: float) -> Real:
    """The mass per length |jump| tau.(Ja^-1 + Jb^-1).tau / 2 of a line whose two starts are `jump` apart.

    tau is the line's unit tangent, and hessians[side, ..., 3] are those of S at the two starts. A start at which
    J is not positive, as on the edge of a grid, adds nothing.
    """
    (j, determinant), (x, y) = _stretch(hessians, time), np.moveaxis(jump, -1, 0)
    along = (j[..., 0] * x * x + 2 * j[..., 1] * x * y + j[..., 2] * y * y) / np.maximum(determinant, 1e-9)
    return np.maximum(along, 0).sum(axis=0) / (2 * np.hypot(x, y))


@kernel
def _overtaken(phi: Real, axis: Real, stride: int, rows: Array, columns: Array) -> Array:
    """Whether each start has stuck: phi is not concave there, or a start from near its free place beats it."""
    stuck, step, last = np.zeros(phi.shape, np.bool_), axis[1] - axis[0], len(rows) - 2
    for i in range(1, len(axis) - 1):
        for j in range(1, len(axis) - 1):
            xx, yy = phi[i + 1, j] + phi[i - 1, j] - 2 * phi[i, j], phi[i, j + 1] + phi[i, j - 1] - 2 * phi[i, j]
            xy = (phi[i + 1, j + 1] + phi[i - 1, j - 1] - phi[i + 1, j - 1] - phi[i - 1, j + 1]) / 4
            if xx > 0 or xx * yy < xy * xy:
                stuck[i, j] = True
                continue
            x, y = (phi[i - 1, j] - phi[i + 1, j]) / (2 * step), (phi[i, j - 1] - phi[i, j + 1]) / (2 * step)
            p, q = (
                int(min(max((x - axis[0]) / (step * stride), 0), last)),
                int(min(max((y - axis[0]) / (step * stride), 0), last)),
            )
            for corner in range(4):
                a, b = rows[p + corner // 2, q + corner % 2], columns[p + corner // 2, q + corner % 2]
                if max(abs(a - i), abs(b - j)) > 1 and phi[a, b] - phi[i, j] + step * (x * (a - i) + y * (b - j)) > 0:
                    stuck[i, j] = True
    return stuck


@dataclass(frozen=True)
class Lines:
    """Short pieces of line: their places, unit tangents and mass per length."""

    places: Real
    tangents: Real
    densities: Real


@dataclass(frozen=True)
class Nodes:
    """The nodes' places and masses, and the polygons [node, 4, 2] from which their matter came."""

    places: Real
    masses: Real
    origins: Real


@dataclass(frozen=True)
class StickyPlane:
    """The hull solution for S sampled on a square, whose `axis` is evenly spaced. No matter enters from outside.

    The present plane is sampled at every `stride`-th point of the same axis. Features a few steps wide are not resolved.
    """

    axis: Real
    start: Real
    time: float
    stride: int = 1

    @property
    def _step(self) -> float:
        return float(self.axis[1] - self.axis[0])

    @property
    def places(self) -> Real:
        """The axis of the present plane."""
        return self.axis[:: self.stride]

    @cached_property
    def _phi(self) -> Real:
        return self.time * self.start - np.add.outer(self.axis**2, self.axis**2) / 2

    @cached_property
    def _indices(self) -> tuple[Array, Array]:
        return tangent_points(self._phi, self.axis, self.places)

    @cached_property
    def origins(self) -> Real:
        """The start [x, y, 2] of the free matter at each place, to the nearest sample."""
        return np.stack([self.axis[index] for index in self._indices], axis=-1)

    def _corners(self, i: Array, j: Array) -> Real:
        """The starts [cell, 4, 2] of the places at the corners of these cells, anticlockwise."""
        return self.origins[np.add.outer(i, [0, 1, 1, 0]), np.add.outer(j, [0, 0, 1, 1])]

    def hessian(self, rows: Array, columns: Array) -> Real:
        """Of S at these samples, by central differences."""
        s, centre = (
            self.start.ravel(),
            np.clip(rows, 1, len(self.axis) - 2) * len(self.axis) + np.clip(columns, 1, len(self.axis) - 2),
        )
        up, down, twice = centre + len(self.axis), centre - len(self.axis), 2 * s[centre]
        cross = (s[up + 1] + s[down - 1] - s[up - 1] - s[down + 1]) / 4
        return (
            np.stack([s[up] + s[down] - twice, cross, s[centre + 1] + s[centre - 1] - twice], axis=-1) / self._step**2
        )

    @property
    def free_density(self) -> Real:
        """1 / det J at each place."""
        return 1 / np.maximum(_stretch(self.hessian(*self._indices), self.time)[1], 1e-3)

    @cached_property
    def stuck(self) -> Array:
        """Whether the matter from each sample of the initial plane is now on a line or in a node."""
        return _overtaken(self._phi, self.axis, self.stride, *map(np.ascontiguousarray, self._indices))

    @property
    def stuck_mass(self) -> float:
        """The area of that matter."""
        return np.count_nonzero(self.stuck) * self._step**2

    @cached_property
    def _crossed(self) -> list[Array]:
        """For each axis, whether a line runs between a place and the next: their starts have stuck matter between them."""
        rows, columns = self._indices
        found = []
        for near, far in ((np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:])):
            apart = (rows[far] - rows[near]) ** 2 + (columns[far] - columns[near]) ** 2 > (2 * self.stride) ** 2
            found.append(apart & self.stuck[(rows[near] + rows[far]) // 2, (columns[near] + columns[far]) // 2])
        return found

    @cached_property
    def lines(self) -> Lines:
        """One piece wherever a line crosses the grid of places."""
        sides = [np.argwhere(crossed) for crossed in self._crossed]
        near = np.concatenate(sides)
        along = np.repeat(np.eye(2, dtype=int), [len(side) for side in sides], axis=0)
        ends = tuple(np.array([near, near + along]).transpose(2, 0, 1))
        rows, columns = (index[ends] for index in self._indices)
        jump = np.diff(self.origins[ends], axis=0)[0]
        length = np.hypot(*jump.T)[:, None]
        lead = np.diff(self._phi[rows, columns], axis=0)[0] + (self.places[near] * jump).sum(axis=1)
        shift = np.clip(-lead / np.maximum((jump * along).sum(axis=1), self._step), 0, self._step * self.stride)
        return Lines(
            self.places[near] + along * shift[:, None],
            jump[:, ::-1] * [-1, 1] / length,
            line_density(jump, self.hessian(rows, columns), self.time),
        )

    @cached_property
    def nodes(self) -> Nodes:
        """The cells of the grid of places that lines enter by three sides or more."""
        first, second = self._crossed
        i, j = np.nonzero(first[:, :-1].astype(int) + first[:, 1:] + second[:-1] + second[1:] >= 3)
        origins = self._corners(i, j)
        masses, cell = enclosed_area(origins), self._step * self.stride
        real = masses > 10 * cell**2
        return Nodes((self.places[np.column_stack([i, j])] + cell / 2)[real], masses[real], origins[real])

    def candidates(self, places: Real) -> Real:
        """For places [n, 2], the starts [n, 4, 2] of the four samples round each: one is near its own start."""
        cell = np.clip(np.searchsorted(self.places, places) - 1, 0, len(self.places) - 2)
        return self._corners(cell[:, 0], cell[:, 1])
