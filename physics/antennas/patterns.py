"""The one set of pattern metrics: main lobe, half-power width, sidelobes and directivity."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.peaks import climb, local_maxima, peak_edges, refine_peak, zoom_in
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.numerics.roots import crossings

__all__ = [
    "AxialBeam",
    "Lobes",
    "Sidelobe",
    "axial_beam",
    "beam_and_neighbours",
    "lobes",
    "sphere_mean",
    "worst_sidelobe",
]

_FLOOR_DB = -120.0  # a lobe below this is rounding noise
_NEAR_HIGHEST = 0.7  # a sampled lobe this near to the highest may overtake it once refined


@dataclass(frozen=True)
class Lobes:
    """The lobes of one cut. Places are in the cut's own coordinate; what does not exist is None."""

    peak_at: float
    peak: float
    half_power: tuple[float, float] | None
    sidelobe_db: float | None
    sidelobe_at: float | None

    @property
    def width(self) -> float | None:
        """The distance between the half-power places."""
        return None if self.half_power is None else self.half_power[1] - self.half_power[0]


def _zoom(score: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """For each bracket, the place where `score` is highest, to 1e-6 of the bracket."""
    return zoom_in(lambda x: score(x.ravel()).reshape(x.shape), np.linspace(low, high, 33, axis=1), 4, 33)[0]


def lobes(
    grid: ArrayLike,
    power: ArrayLike,
    *,
    start: float | None = None,
    exact: Callable[[Real], Real] | None = None,
    ends: bool = True,
) -> Lobes:
    """Find the lobes of a cut whose `power` is sampled on a rising `grid`, eight or more samples a lobe.

    The main peak is the highest, or the one reached by climbing from `start`. A sidelobe is any other
    maximum above -120 dB, a grating lobe too and, with `ends`, an end toward which the power rises;
    a shoulder is not one. Places are refined by parabolas, or on `exact(x)`, the power as a function.
    """
    x, p = np.asarray(grid, float), np.asarray(power, float)
    main = int(np.argmax(p)) if start is None else climb(p, int(np.argmin(abs(x - start))))
    dips = np.concatenate([np.minimum.accumulate(p[main::-1])[:0:-1], np.minimum.accumulate(p[main:])])
    others = local_maxima(p, ends=ends)
    others = others[(dips[others] < p[others] * (1 - 1e-9)) & (p[others] > p[main] * 10 ** (_FLOOR_DB / 10))]
    others = others[p[others] >= _NEAR_HIGHEST * p[others].max(initial=0)]
    places, heights = np.array([refine_peak(x, p, i) for i in (main, *others)]).T
    if exact is not None:
        kept = np.append(0, 1 + np.argsort(-heights[1:])[:4])
        near = np.append(main, others)[kept]
        places = _zoom(exact, x[np.maximum(near - 1, 0)], x[np.minimum(near + 1, len(x) - 1)])
        heights = exact(places)
    peak = float(heights[0])
    half = peak_edges(x, p, main, peak / 2)
    if half is not None and exact is not None:
        right = np.clip(np.searchsorted(x, half), 1, len(x) - 1)
        low, high = _zoom(lambda at: -abs(exact(at) - peak / 2), x[right - 1], x[right])
        half = float(low), float(high)
    if len(heights) == 1:
        return Lobes(float(places[0]), peak, half, None, None)
    worst = 1 + int(np.argmax(heights[1:]))
    return Lobes(float(places[0]), peak, half, float(10 * np.log10(heights[worst] / peak)), float(places[worst]))


@dataclass(frozen=True)
class Sidelobe:
    """A lobe's power, and its direction cosines."""

    power: float
    u: float
    v: float


def _polish(power_map: Callable[[Real, Real], Real], u: float, v: float, reach: float) -> Sidelobe:
    for _ in range(3):
        offsets = np.linspace(-reach, reach, 9)
        patch = power_map(u + offsets, v + offsets)
        row, column = np.unravel_index(np.argmax(patch), patch.shape)
        u, v, reach = u + offsets[column], v + offsets[row], reach / 4
    return Sidelobe(float(patch.max()), float(u), float(v))


def worst_sidelobe(
    power_map: Callable[[Real, Real], Real],
    power_at: Callable[[Real, Real], Real],
    main: tuple[float, float],
    step: float,
) -> Sidelobe | None:
    """The highest maximum on the visible disc u^2 + v^2 <= 1, other than the one at `main`.

    `power_map(u, v)` gives the pattern on a grid [v, u], continued a little past the disc, and `power_at` at
    pairs of direction cosines. `step` is an eighth of a lobe. The rim counts where the power rises toward it.
    """
    axis = step * np.arange(-int(1 / step) - 2, int(1 / step) + 3)
    p = power_map(axis, axis)
    inner = p[1:-1, 1:-1]
    rows, columns = np.nonzero(
        (inner > p[1:-1, :-2]) & (inner >= p[1:-1, 2:]) & (inner > p[:-2, 1:-1]) & (inner >= p[2:, 1:-1])
    )
    heights, u, v = inner[rows, columns], axis[columns + 1], axis[rows + 1]
    corners = np.max([p[rows + i, columns + j] for i in (0, 2) for j in (0, 2)], axis=0)
    wanted = (heights >= corners) & (np.hypot(u, v) < 1 + step) & (np.hypot(u - main[0], v - main[1]) > 3 * step)
    found: list[Sidelobe] = []
    for i in np.flatnonzero(wanted)[np.argsort(-heights[wanted])]:
        if len(found) == 12 or heights[i] < _NEAR_HIGHEST * max((lobe.power for lobe in found), default=0):
            break
        lobe = _polish(power_map, u[i], v[i], step)
        if np.hypot(lobe.u, lobe.v) <= 1:
            found.append(lobe)

    turn = np.arange(0, 2 * np.pi + 2 * step, step / 2)
    rim = power_at(np.cos(turn), np.sin(turn))
    tops = local_maxima(rim)
    cos, sin = np.cos(turn[tops]), np.sin(turn[tops])
    rising = (rim[tops] > power_at(cos * (1 - step / 20), sin * (1 - step / 20))) & (
        np.hypot(cos - main[0], sin - main[1]) > step
    )
    found += [Sidelobe(refine_peak(turn, rim, i)[1], np.cos(turn[i]), np.sin(turn[i])) for i in tops[rising]]
    worst = max(found, key=lambda lobe: lobe.power, default=None)
    return worst if worst is not None and worst.power > p.max() * 10 ** (_FLOOR_DB / 10) else None


def sphere_mean(power: Callable[[Real, Real], Real], order: int, theta_max: float = np.pi) -> float:
    """The mean of power(theta, phi) over the sphere, taken as zero past `theta_max`; directivity is peak over mean.

    Gauss-Legendre in cos theta and even steps in phi: `order` should exceed k times the antenna's radius.
    """
    cosine, weights = gauss(np.cos(theta_max), 1, order)
    phi = np.linspace(0, 2 * np.pi, 2 * order, endpoint=False)
    values = np.broadcast_to(power(np.arccos(cosine)[:, None], phi[None, :]), (order, 2 * order))
    return float(weights @ values.mean(axis=1) / 2)


@dataclass(frozen=True)
class AxialBeam:
    """The full width at half the axial power, and the first sidelobe; what does not exist is None."""

    width: float | None = None
    sidelobe_db: float | None = None


def axial_beam(angle: Real, power: Real, *, rise: float = 1.0) -> AxialBeam:
    """Measure half of a finely sampled cut, whose `angle` rises from 0 on the axis.

    Unlike `lobes`, levels refer to the axis and the sidelobe is the first, not the highest.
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


def beam_and_neighbours(angle: Real, power: Real) -> tuple[Lobes, float | None]:
    """A cut's lobes, and the level in decibels of the higher of the two maxima next to its beam."""
    beam, tops = lobes(angle, power, ends=False), local_maxima(power)
    main = power.argmax()
    heights = [refine_peak(angle, power, i)[1] for i in (*tops[tops < main][-1:], *tops[tops > main][:1])]
    return beam, float(power_db(max(heights) / beam.peak)) if heights else None
