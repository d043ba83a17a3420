"""The array factor F = sum w exp(j 2 pi (x u + y v)), with lengths in wavelengths and no mutual coupling."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.antennas.directions import angle_between
from radiolab.physics.antennas.patterns import Lobes, Sidelobe, lobes, worst_sidelobe

__all__ = ["Cut", "Element", "Lattice", "PlanarArray", "array_factor", "array_factor_map", "element_power"]

Element = Literal["isotropic", "cosine"]
"""The patterns of `element_power`."""

_BLOCK = 2**20  # terms that are held in memory at once


def _phasors(directions: Array, places: Array) -> Complex:
    return np.exp(2j * np.pi * np.multiply.outer(directions, places))


def _even_phasors(directions: Real, places: Real) -> Complex:
    """The same table; for evenly spaced directions it is the product of two small ones, which is far cheaper."""
    count = len(directions)
    if count < 64 or np.ptp(np.diff(directions)) > 1e-14:
        return _phasors(directions, places)
    fine = int(np.sqrt(count))
    coarse = _phasors(directions[::fine], places)
    return (coarse[:, None] * _phasors(directions[:fine] - directions[0], places)).reshape(-1, len(places))[:count]


def array_factor(x: ArrayLike, weights: ArrayLike, u: ArrayLike) -> Complex:
    """F(u) of elements along a line; u = sin(theta) from broadside, of any shape."""
    return _phasors(np.asarray(u), np.asarray(x)) @ np.asarray(weights)


def array_factor_map(x: ArrayLike, y: ArrayLike, weights: ArrayLike, u: ArrayLike, v: ArrayLike) -> Complex:
    """F[v, u] of elements at any places in a plane, as one matrix product."""
    along_x, along_y = (_even_phasors(np.asarray(d, float), np.asarray(p, float)) for d, p in ((u, x), (v, y)))
    return (along_y * np.asarray(weights)) @ along_x.T


def element_power(element: Element, u: ArrayLike, v: ArrayLike) -> Any:
    """The element's power pattern: 1 everywhere, or cos(theta) in front and 0 behind."""
    sine_squared = np.square(u) + np.square(v)
    return np.ones_like(sine_squared) if element == "isotropic" else np.sqrt(np.maximum(1 - sine_squared, 0))


def _pair_mean(element: Element, distance: Real) -> Real:
    """The mean over the sphere of g exp(j k r.rho): sin z / z, or J1(z) / 2z, at z = k rho."""
    if element == "isotropic":
        return np.sinc(2 * distance)
    from scipy.special import j1

    z = np.maximum(2 * np.pi * distance, 1e-9)
    return j1(z) / (2 * z)


@dataclass(frozen=True)
class Cut:
    """A pattern along a straight line in (u, v). `angle` is signed, in space, from the line's origin; radians."""

    u: Real
    v: Real
    angle: Real
    power: Real
    lobes: Lobes
    peak_direction: tuple[float, float]
    beamwidth: float | None


@dataclass(frozen=True, eq=False)
class PlanarArray:
    """Elements at (x, y) in the plane z = 0, with complex weights."""

    x: Real
    y: Real
    weights: Array
    element: Element = "isotropic"

    def __post_init__(self) -> None:
        if not np.any(self.weights):
            raise ModelError("The array is empty: no element is left with any amplitude.")

    def steered(self, u: float, v: float = 0.0) -> Self:
        """The same array with the phases that move its pattern by (u, v)."""
        return replace(self, weights=self.weights * np.exp(-2j * np.pi * (self.x * u + self.y * v)))

    @property
    def size(self) -> float:
        """The longer side, and at least one wavelength: a lobe is about 1 / size wide in direction sine."""
        return float(np.max([np.ptp(self.x), np.ptp(self.y), 1]))

    @cached_property
    def _grouped(self) -> tuple[Real, Real, Complex] | None:
        """Distinct x and y with the weights [y, x], where the elements share enough of them to gain by it."""
        (xs, columns), (ys, rows) = (np.unique(p, return_inverse=True) for p in (self.x, self.y))
        if len(xs) * len(ys) > 8 * len(self.x):
            return None
        weights = np.zeros((len(ys), len(xs)), complex)
        np.add.at(weights, (rows, columns), self.weights)
        return xs, ys, weights

    def factor(self, u: Real, v: Real) -> Complex:
        """F at pairs of direction cosines."""
        if self._grouped is not None:
            xs, ys, weights = self._grouped
            return np.einsum("dx,dx->d", _even_phasors(v, ys) @ weights, _even_phasors(u, xs))
        blocks = 1 + len(u) * len(self.x) // _BLOCK
        pairs = zip(np.array_split(u, blocks), np.array_split(v, blocks), strict=True)
        return np.concatenate([(_even_phasors(a, self.x) * _even_phasors(b, self.y)) @ self.weights for a, b in pairs])

    def factor_map(self, u: Real, v: Real) -> Complex:
        """F[v, u]."""
        if self._grouped is None:
            return array_factor_map(self.x, self.y, self.weights, u, v)
        xs, ys, weights = self._grouped
        return np.linalg.multi_dot([_even_phasors(v, ys), weights, _even_phasors(u, xs).T])

    def power(self, u: Real, v: Real) -> Real:
        """g |F|^2 at pairs of direction cosines."""
        return element_power(self.element, u, v) * abs(self.factor(u, v)) ** 2

    def power_map(self, u: Real, v: Real) -> Real:
        """g |F|^2 on a grid [v, u]."""
        factor = self.factor_map(u, v)
        power = factor.real**2 + factor.imag**2
        return power if self.element == "isotropic" else power * element_power(self.element, u, v[:, None])

    def mean_power(self) -> float:
        """The exact mean of the power over the sphere, summed over pairs. Directivity is the peak over it."""

        def share(rows: Array) -> Any:
            distance = np.hypot(self.x[rows, None] - self.x, self.y[rows, None] - self.y)
            return self.weights[rows].conj() @ _pair_mean(self.element, distance) @ self.weights

        return float(sum(map(share, np.array_split(np.arange(len(self.x)), 1 + len(self.x) ** 2 // _BLOCK))).real)

    def cut(self, through: tuple[float, float] = (0, 0), azimuth: float = 0.0, per_lobe: int = 32) -> Cut:
        """The visible part of the line from `through` at `azimuth` radians; its main lobe is the one there."""
        origin, heading = np.array(through, float), np.array([np.cos(azimuth), np.sin(azimuth)])
        middle = -origin @ heading
        reach = np.sqrt(middle**2 + 1 - origin @ origin)
        along = middle + reach * np.linspace(-1, 1, 2 * max(round(per_lobe * self.size * reach), 400) + 1)

        def direction(at: Any) -> tuple[Any, Any]:
            return origin[0] + at * heading[0], origin[1] + at * heading[1]

        power = self.power(*direction(along))
        found = lobes(along, power, start=0, exact=lambda at: self.power(*direction(at)))
        width = found.half_power and float(angle_between(*map(direction, found.half_power)))
        angle = np.sign(along) * angle_between(direction(along), through)
        return Cut(*direction(along), angle, power, found, direction(found.peak_at), width)

    def highest_direction(self, near: tuple[float, float] = (0, 0)) -> tuple[float, float]:
        """The direction of the strongest beam, to 1/500 of a lobe; of equal ones, that nearest to `near`."""
        step = 1 / (8 * self.size)
        best, offsets = np.zeros(2), step * np.arange(-int(1 / step), int(1 / step) + 1.0)
        for tie in (0.97, 1 - 1e-12, 1 - 1e-12):
            u, v = best[0] + offsets, best[1] + offsets
            power = self.power_map(u, v) * (np.hypot(u, v[:, None]) < 0.999)
            distance = np.where(power >= tie * power.max(), np.hypot(u - near[0], v[:, None] - near[1]), np.inf)
            row, column = np.unravel_index(np.argmin(distance), power.shape)
            best, offsets, step = np.array([u[column], v[row]]), step * np.linspace(-2, 2, 33), step / 8
        return float(best[0]), float(best[1])

    def worst_sidelobe(self, main: tuple[float, float], per_lobe: int = 8) -> Sidelobe | None:
        """The highest lobe in any plane, other than the beam at `main`."""
        return worst_sidelobe(self.power_map, self.power, main, 1 / (per_lobe * max(self.size, 6)))

    def projection(self, azimuth: float, blur: float) -> tuple[Real, Real]:
        """The amplitudes summed across the cut at `azimuth`, each spread over `blur`: the line that the cut sees."""
        place = self.x * np.cos(azimuth) + self.y * np.sin(azimuth)
        along = np.linspace(place.min() - 2 * blur, place.max() + 2 * blur, 80)
        return along, np.exp(-(((along[:, None] - place) / blur) ** 2)) @ abs(self.weights)


@dataclass(frozen=True)
class Lattice:
    """A centred rectangular lattice whose columns are shifted along y by +stagger and -stagger in turn."""

    columns: int
    rows: int
    dx: float
    dy: float
    stagger: float = 0.0

    @property
    def axes(self) -> tuple[Real, Real]:
        """The x of the columns, and the y of the rows without the stagger."""
        return (
            (np.arange(self.columns) - (self.columns - 1) / 2) * self.dx,
            (np.arange(self.rows) - (self.rows - 1) / 2) * self.dy,
        )

    def circle(self) -> Array:
        """Which elements [column, row] lie in the largest circle that fits."""
        x, y = self.axes
        return np.hypot(x[:, None], y) <= min(self.columns * self.dx, self.rows * self.dy) / 2 * (1 + 1e-12)

    def array(self, weights: ArrayLike = 1.0, element: Element = "isotropic") -> PlanarArray:
        """The elements whose weight [column, row] is not zero."""
        grid = np.broadcast_to(weights, (self.columns, self.rows))
        i, l = np.nonzero(grid)
        x, y = self.axes
        return PlanarArray(x[i], y[l] + (-1.0) ** i * self.stagger, grid[i, l], element)

    def mean_power(self, weights: Array, element: Element = "isotropic") -> float:
        """As `PlanarArray.mean_power`, in N log N: pairs are counted by the weights' autocorrelation."""
        shape = (2 * self.columns, 2 * self.rows)
        parity = (np.arange(self.columns) % 2)[:, None]
        even, odd = (np.fft.fft2(weights * (parity == p), shape) for p in (0, 1))
        x = self.dx * np.fft.fftfreq(shape[0], 1 / shape[0])[:, None]
        y = self.dy * np.fft.fftfreq(shape[1], 1 / shape[1])
        alike = np.fft.ifft2(abs(even) ** 2 + abs(odd) ** 2) * _pair_mean(element, np.hypot(x, y))
        unlike = np.fft.ifft2(even * odd.conj()) * _pair_mean(element, np.hypot(x, y + 2 * self.stagger))
        return float((alike + 2 * unlike).sum().real)
