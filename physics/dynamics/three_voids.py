"""Three voids that press dust into walls and a node: the hull rule's exact answer, and the viscous flow's.

The initial velocity is -grad S, where S is three unit Gaussians on the unit circle, mirrored in the line x = 0.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from radiolab.physics import Real
from radiolab.physics.dynamics.adhesion_plane import StickyPlane, enclosed_area, largest_curvature, line_density
from radiolab.physics.numerics.jit import inline_kernel, kernel

__all__ = ["CentralNode", "Dust", "ThreeVoids"]

_SEEDED_RADIUS, _FOLLOWED_REACH, _SOURCE_REACH = 1.6, 1.8, 2.4


@inline_kernel
def _derivatives(x: float, y: float, centres: Real, width: float) -> tuple[float, float, float, float, float, float]:
    s = sx = sy = sxx = sxy = syy = 0.0
    for peak in range(len(centres)):
        u, v = (x - centres[peak, 0]) / width**2, (y - centres[peak, 1]) / width**2
        bump = np.exp(-(u * u + v * v) * width**2 / 2)
        s, sx, sy = s + bump, sx - u * bump, sy - v * bump
        sxx, sxy, syy = sxx + (u * u - width**-2) * bump, sxy + u * v * bump, syy + (v * v - width**-2) * bump
    return s, sx, sy, sxx, sxy, syy


@kernel
def _jets(points: Real, centres: Real, width: float) -> Real:
    """S and its derivatives by x, y, xx, xy and yy, as [point, 6]."""
    found = np.empty((len(points), 6))
    for i in range(len(points)):
        for k, value in enumerate(_derivatives(points[i, 0], points[i, 1], centres, width)):
            found[i, k] = value
    return found


@kernel
def _ascend(starts: Real, places: Real, time: float, centres: Real, width: float) -> Real:
    """Climb t S(y) - |y - x|^2 / 2 from each start by short Newton steps; gives [point, (y1, y2, height)]."""
    found = np.empty((len(starts), 3))
    for i in range(len(starts)):
        x, y, s = starts[i, 0], starts[i, 1], 0.0
        for _ in range(40):
            s, sx, sy, sxx, sxy, syy = _derivatives(x, y, centres, width)
            a, b, c = 1 - time * sxx, -time * sxy, 1 - time * syy
            lift = max(0.0, 0.02 - (a + c) / 2 + np.sqrt((a - c) ** 2 / 4 + b * b))  # keeps the step uphill
            a, c, gx, gy = a + lift, c + lift, places[i, 0] - x + time * sx, places[i, 1] - y + time * sy
            dx, dy = (c * gx - b * gy) / (a * c - b * b), (a * gy - b * gx) / (a * c - b * b)
            length = np.sqrt(dx * dx + dy * dy)
            if length < 1e-11:
                break
            x, y = x + dx * min(1.0, 0.2 * width / length), y + dy * min(1.0, 0.2 * width / length)
        found[i, 0], found[i, 1], found[i, 2] = x, y, time * s - ((x - places[i, 0]) ** 2 + (y - places[i, 1]) ** 2) / 2
    return found


@inline_kernel
def _downhill(potential: Real, step: float, x: float, y: float) -> tuple[float, float]:
    """Minus the gradient of a mirrored potential, interpolated between the differences at the corners of its cells."""
    p, q = (
        min(abs(x) / step, len(potential) - 3.001),
        min(max((y + _FOLLOWED_REACH) / step, 0.0), potential.shape[1] - 3.001),
    )
    i, j = int(p), int(q)
    p, q = p - i, q - j
    vx = vy = 0.0
    for a in range(2):
        for b in range(2):
            weight = (p if a else 1 - p) * (q if b else 1 - q)
            rising, falling = (
                potential[i + a + 1, j + b + 1] - potential[i + a, j + b],
                potential[i + a + 1, j + b] - potential[i + a, j + b + 1],
            )
            vx -= weight * (rising + falling)
            vy -= weight * (rising - falling)
    return (vx if x > 0 else -vx) / (2 * step), vy / (2 * step)


@kernel
def _heun(dust: Real, kicks: Real, before: Real, after: Real, step: float, dt: float) -> None:
    """One step, in place. Dust that leaves the followed square is flying outward, and is marked NaN."""
    for n in range(len(dust)):
        x, y = dust[n, 0], dust[n, 1]
        if max(abs(x), abs(y)) < _FOLLOWED_REACH:
            vx, vy = _downhill(before, step, x, y)
            x, y = x + kicks[n, 0], y + kicks[n, 1]
            wx, wy = _downhill(after, step, x + vx * dt, y + vy * dt)
            dust[n, 0], dust[n, 1] = x + (vx + wx) * dt / 2, y + (vy + wy) * dt / 2
        else:
            dust[n, 0] = dust[n, 1] = np.nan


@dataclass(frozen=True)
class CentralNode:
    """The node at (0, `height`), and the three starts [3, 2] that tie there: upper, right and left."""

    height: float
    origins: Real
    time: float

    @property
    def mass(self) -> float:
        """What the hull rule gives it: the area of their triangle."""
        return float(abs(enclosed_area(self.origins)))

    @property
    def inflows(self) -> Real:
        """The velocities [3, 2] of the three streams that meet at it."""
        return (np.array([0, self.height]) - self.origins) / self.time

    @property
    def velocity(self) -> Real:
        """The node's own: the circumcentre of the inflows. Matter on a wall moves with the mean of two of them."""
        squares = (self.inflows**2).sum(axis=1)
        return np.linalg.solve(2 * (self.inflows[1:] - self.inflows[0]), squares[1:] - squares[0])

    @property
    def drain(self) -> float:
        """The speed at which matter on the lower wall runs away from the node; negative if it runs in."""
        return float(self.velocity[1] - self.inflows[1:, 1].mean())


@dataclass(frozen=True)
class Dust:
    """Particles [n, 2] of equal `mass`; and a film [frame, some of them, 2] at `times`, NaN once they have left."""

    places: Real
    mass: float
    times: Real
    film: Real

    def mass_within(self, centre: tuple[float, float], radius: float) -> float:
        """In a disc."""
        return self.mass * np.count_nonzero(np.hypot(*(self.places - centre).T) < radius)


@dataclass(frozen=True)
class ThreeVoids:
    """Peaks of rms `width` at (0, 1) and (±sin apex, -cos apex): a triangle with this apex angle, in radians."""

    apex: float
    width: float

    @cached_property
    def centres(self) -> Real:
        """The three peaks [3, 2]."""
        return np.array([[0, 1], [np.sin(self.apex), -np.cos(self.apex)], [-np.sin(self.apex), -np.cos(self.apex)]])

    def potential(self, axis: Real) -> Real:
        """S on a square grid."""
        along_x, along_y = np.exp(-np.minimum((axis - self.centres.T[..., None]) ** 2 / (2 * self.width**2), 300))
        return along_x.T @ along_y

    @cached_property
    def collapse_time(self) -> float:
        """1 over the largest curvature of S, found on grids that close in on the best dozen points."""
        points, step = np.mgrid[0:1.8:0.04, -1.8:1.8:0.04].reshape(2, -1).T, 0.04
        for _ in range(4):
            curvature = largest_curvature(_jets(np.ascontiguousarray(points), self.centres, self.width)[:, 3:])
            step /= 4
            points = (points[np.argsort(curvature)[-12:], None] + step * np.mgrid[-3:4, -3:4].reshape(2, -1).T).reshape(
                -1, 2
            )
        return float(1 / curvature.max())

    def _maxima(self, height: float, time: float) -> Real:
        return _ascend(self.centres, np.tile([0.0, height], (3, 1)), float(time), self.centres, self.width)

    def node(self, time: float) -> CentralNode:
        """Where the maxima near the three peaks are equally high. It exists from t = 1 for widths of 0.2 to 0.3."""
        height = 0.0
        for _ in range(8):
            maxima = self._maxima(height, time)
            height -= (maxima[0, 2] - maxima[1, 2]) / (maxima[0, 1] - maxima[1, 1])
        return CentralNode(float(height), maxima[:, :2], time)

    def wall_density(self, height: float, time: float) -> float:
        """The mass per length of the lower wall, at (0, height)."""
        right, left = starts = np.ascontiguousarray(self._maxima(height, time)[1:, :2])
        return float(line_density(right - left, _jets(starts, self.centres, self.width)[:, 3:], time))

    def mass_within(self, plane: StickyPlane, centre: tuple[float, float], radius: float) -> float:
        """The hull's mass in a disc: the area inside the starts of 360 points of its rim, polished from `plane`."""
        turn = np.radians(np.arange(360) + 0.5)
        rim = centre + radius * np.column_stack([np.cos(turn), np.sin(turn)])
        found = _ascend(
            plane.candidates(rim).reshape(-1, 2), np.repeat(rim, 4, axis=0), float(plane.time), self.centres, self.width
        ).reshape(-1, 4, 3)
        return float(enclosed_area(found[np.arange(len(rim)), found[..., 2].argmax(axis=1), :2]))

    def _viscous_potential(self, viscosity: float, step: float) -> Callable[[float], Real]:
        """2 mu ln U against time, on the cell centres of the right half; U is exp(S / 2 mu) after diffusing (Hopf-Cole).

        U spans 70 decades, so the heat kernel is applied as two matrix products and not by FFT.
        """
        inner, outer = round(_FOLLOWED_REACH / step) + 1, round(_SOURCE_REACH / step)
        source = np.expm1(self.potential(step * (np.arange(-outer, outer) + 0.5)) / (2 * viscosity))
        apart = abs(np.subtract.outer(np.arange(-inner, inner), np.arange(-outer, outer)))

        def at(time: float) -> Real:
            exponent = (step * np.arange(inner + outer)) ** 2 / (4 * viscosity * time)
            heat = (np.exp(-np.minimum(exponent, 200)) * step / np.sqrt(4 * np.pi * viscosity * time))[apart]
            return 2 * viscosity * np.log(1 + heat[inner - 1 :] @ source @ heat.T)

        return at

    def viscous_dust(
        self, time: float, viscosity: float, count: int = 30_000, step: float = 0.02, root_step: float = 0.009
    ) -> Dust:
        """Follow dust from |y| < 1.6 by dX = v dt + sqrt(2 mu) dW, in Heun steps of `root_step` in sqrt t.

        Until the heat kernel is as wide as the grid's `step`, the dust flies freely. At the defaults the mass in a disc
        has a random error of about 0.01; the random numbers are always the same.
        """
        random, n = np.random.default_rng(0), np.arange(count)
        spiral = _SEEDED_RADIUS * np.sqrt((n + 0.5) / count) * np.exp(1j * n * np.pi * (3 - np.sqrt(5)))
        starts, first = spiral.view(float).reshape(-1, 2), min(time, step**2 / (2 * viscosity), self.collapse_time)
        dust = (
            starts
            - first * _jets(starts, self.centres, self.width)[:, 1:3]
            + np.sqrt(2 * viscosity * first) * random.standard_normal(starts.shape)
        )
        times = (
            np.linspace(np.sqrt(first), np.sqrt(time), int(np.ceil((np.sqrt(time) - np.sqrt(first)) / root_step)) + 1)
            ** 2
        )
        filmed = np.linspace(0, len(times) - 1, min(len(times), 12)).round()
        labels, thinning = n, max(1, count // 4000) | 1
        film, potential = [starts[::thinning]], self._viscous_potential(viscosity, step)
        before = potential(first)
        for index, now in enumerate(times):
            if index:
                dt, after = now - times[index - 1], potential(now)
                _heun(dust, np.sqrt(2 * viscosity * dt) * random.standard_normal(dust.shape), before, after, step, dt)
                before = after
            if index in filmed:
                followed = np.isfinite(dust[:, 0])
                dust, labels = dust[followed], labels[followed]
                film.append(np.full(film[0].shape, np.nan))
                film[-1][labels[labels % thinning == 0] // thinning] = dust[labels % thinning == 0]
        return Dust(dust, np.pi * _SEEDED_RADIUS**2 / count, np.append(0, times[filmed.astype(int)]), np.array(film))
