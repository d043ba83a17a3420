"""Modes between two metal plates that hold a chiral layer, 0 < y < y1, under a ferrite that is biased along x.

After Neganov and Osipov (Izvestiya VUZov, Radiofizika), without loss. Fields go as exp(j (omega t - n k z)), and every
frequency is given as w = omega y1 / c. The chiral layer has D = (eps + mu xi^2) E - j mu xi H, B = mu H + j mu xi E.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.guides._chiral_ferrite_roots import Layers, dispersion, real_roots
from radiolab.physics.numerics.quadrature import panels
from radiolab.physics.numerics.roots import all_roots, crossings

__all__ = ["ChiralFerriteGuide", "GuideModes"]


def _standing(h_squared: Any, depth: Any, growth: Any = 0.0) -> tuple[Real, Real]:
    """cos(h l) and sin(h l) / h for either sign of h^2, both divided by exp(growth)."""
    h, real = np.sqrt(abs(h_squared)) + 1e-150, h_squared > 0
    size, less = np.exp(np.where(real, 0, h * depth) - growth), np.expm1(-2 * h * depth) / 2
    return size * np.where(real, np.cos(h * depth), 1 + less), size * np.where(real, np.sin(h * depth), -less) / h


def _growth(h_squared: Any, depth: Any) -> Any:
    return np.sqrt(np.maximum(-h_squared, 0)) * depth


@dataclass(frozen=True, eq=False)
class GuideModes:
    """Modes with their signed `index` n, each in a guide of its own: a row of `layers`."""

    index: Real
    layers: Real

    @property
    def frequency(self) -> Real:
        """The w of each mode."""
        return self.layers[:, 3]

    @property
    def _columns(self) -> Any:
        return Layers._make(self.layers.T[..., None])

    def __getitem__(self, which: Array | list[int]) -> "GuideModes":
        return GuideModes(self.index[which], self.layers[which])

    def _chiral(self, share: Real, even: Any, odd: Any) -> Real:
        """[Ex, Ez, Hx / j, Hz / j, Ey / j][mode, place]: two circular waves with no tangential E on the lower plate."""
        guide, n, waves = self._columns, self.index[:, None], []
        growth = _growth(np.minimum(guide.plus, guide.minus) ** 2 - n**2, guide.chiral_depth)
        for sign, own in ((1, guide.plus), (-1, guide.minus)):
            cos, sin = _standing(own**2 - n**2, share * guide.chiral_depth, growth)
            q, slope = sign * even * cos + odd * own * sin, odd * cos - sign * even * (own - n**2 / own) * sin
            waves.append([q, -sign * slope, sign * q / guide.impedance, -slope / guide.impedance, -sign * n * q / own])
        return np.sum(waves, axis=0)

    def _ferrite(self, share: Real, te: Any, tm: Any) -> Real:
        """The same of a TE and a TM wave, at these shares of the ferrite's thickness from the upper plate."""
        guide, n = self._columns, self.index[:, None]
        squares = guide.eps * guide.a / guide.b - n**2, guide.eps - n**2
        (ce, se), (ch, sh) = (
            _standing(h, share * guide.ferrite_depth, _growth(h, guide.ferrite_depth)) for h in squares
        )
        ez, hz = -tm * squares[1] * sh / guide.eps, te * (guide.g * n * se + guide.b * ce)
        return np.array([te * guide.a * se, ez, tm * ch, hz, -tm * n * ch / guide.eps])

    @cached_property
    def _amplitudes(self) -> Real:
        """[wave, mode, 1]: the null vector of the four conditions at the interface."""
        one, units = np.ones(1), ((1, 0), (0, 1))
        waves = [*(self._chiral(one, *unit) for unit in units), *(-self._ferrite(one, *unit) for unit in units)]
        matrix = np.array(waves)[:, :4, :, 0].T
        sizes = np.linalg.norm(matrix, axis=1)
        vectors = np.linalg.svd(matrix / sizes[:, None])[2]
        twin = np.diff(self.index, prepend=np.inf) == 0  # a double root has two null vectors
        return (np.where(twin[:, None], vectors[:, -2], vectors[:, -1]) / sizes).T[..., None]

    def electric(self, share: Real) -> tuple[Real, Complex]:
        """Heights y / y1 [mode, place] at these rising shares of each layer in turn, and E [x y z, mode, place]."""
        fields = self._chiral(share, *self._amplitudes[:2]), self._ferrite(1 - share, *self._amplitudes[2:])
        (ex, ez, _, _, ey), ratio = (
            np.concatenate(fields, axis=-1),
            self._columns.ferrite_depth / self.frequency[:, None],
        )
        return np.hstack([share + 0 * ratio, 1 + ratio * share]), np.array([ex, 1j * ey, ez])

    def te_fraction(self, panel_count: int = 32) -> Real:
        """The share of the integral of |E|^2 that lies in Ex, with so many Gauss panels in each layer."""
        share, weights = panels(np.linspace(0, 1, panel_count + 1), 14)
        squares = (abs(self.electric(share)[1]) ** 2).reshape(3, len(self.index), 2, len(share)) @ weights
        energy = squares[..., 0] * self.frequency + squares[..., 1] * self._columns.ferrite_depth[:, 0]
        return energy[0] / energy.sum(axis=0)


@dataclass(frozen=True)
class ChiralFerriteGuide:
    """`bias` and `magnetization` are the ferrite's omega_0 and omega_M as frequencies w; `bias_sign` turns both over.

    The ferrite is `ferrite_ratio` times as thick as the chiral layer, unless `total_depth` holds k y2 fixed instead.
    """

    eps_chiral: float
    mu_chiral: float
    chirality: float
    eps_ferrite: float
    ferrite_ratio: float
    bias: float
    magnetization: float
    bias_sign: int = 1
    total_depth: float | None = None

    @property
    def _mean_index(self) -> float:
        return (self.mu_chiral * (self.eps_chiral + self.mu_chiral * self.chirality**2)) ** 0.5

    @property
    def circular_indices(self) -> tuple[float, float]:
        """n+ and n-, of the two circularly polarised plane waves in the chiral medium."""
        return self._mean_index + self.chirality * self.mu_chiral, self._mean_index - self.chirality * self.mu_chiral

    @property
    def slow_wave_limits(self) -> dict[str, float]:
        """The frequencies at which |n| grows without bound: on the interface, in the volume, and on the metal."""
        kappa, eps = self.chirality * self.mu_chiral, self._mean_index**2 / self.mu_chiral
        return {
            "interface": self.bias + self.magnetization / (1 + self.mu_chiral - kappa**2 / (eps + self.eps_ferrite)),
            "volume": (self.bias * (self.bias + self.magnetization)) ** 0.5,
            "metal": self.bias + self.magnetization,
        }

    def _layers(self, w: Any) -> Any:
        depth = self.ferrite_ratio * w if self.total_depth is None else self.total_depth - w
        a, b, g = 1.0, 1.0, 0.0
        if self.magnetization and (self.ferrite_ratio or self.total_depth):
            top = self.bias + self.magnetization
            a, b, g = top**2 - w**2, self.bias * top - w**2, self.bias_sign * w * self.magnetization
        return Layers(
            *self.circular_indices, self.mu_chiral / self._mean_index, w, float(self.eps_ferrite), a, b, g, depth
        )

    def refusal(self, w: float) -> str:
        """Why the modes cannot be found at this frequency; empty if they can."""
        layers = self._layers(w)
        if self.total_depth is not None and w >= self.total_depth:
            return f"With k y2 held at {self.total_depth:g}, the frequency k y1 = {w:g} leaves no room for the ferrite."
        if not 1e-4 * abs(layers.b) < abs(layers.a) < 200 * abs(layers.b):
            return f"The frequency k y1 = {w:g} is too close to a ferrite resonance for a model without loss."
        return ""

    def dispersion(self, w: float, indices: Real) -> Real:
        """The dispersion function over a bound on its terms, so from -1 to 1. Its zeros are the modes."""
        layers = self._layers(float(w))
        values, sizes = np.transpose([dispersion(n, layers) for n in indices])
        return values / sizes

    def modes(self, frequencies: ArrayLike, largest_index: float = 20, step: float = 0.005) -> GuideModes:
        """Every mode with |n| up to `largest_index`, in rising order at each frequency; `step` is that of the scan."""
        guides = []
        for w in np.atleast_1d(frequencies).astype(float).tolist():
            if reason := self.refusal(w):
                raise ModelError(reason)
            guides.append(self._layers(w))
        roots = [real_roots(float(largest_index), step, layers) for layers in guides]
        return GuideModes(np.concatenate(roots), np.repeat(guides, [len(found) for found in roots], axis=0))

    def cutoffs(self, count: int = 2) -> list[float]:
        """Up to `count` lowest frequencies with n = 0 above the ferrite's resonances; there TE and TM decouple."""
        start = self.bias + self.magnetization if self.magnetization else 0.0
        end = start + (count + 1) * np.pi if self.total_depth is None else self.total_depth
        if end <= start:
            return []
        # Just above the resonances the permeability climbs from 0 within a span of the order of the magnetization.
        grid = start + (end - start) * np.append(np.geomspace(1e-9, 0.02, 400), np.linspace(0.0201, 1, 500 * count))
        found: list[float] = []
        for magnetic in (True, False):

            def mismatch(w: Any, magnetic: bool = magnetic) -> Any:
                layers = self._layers(w)
                mu = layers.a / layers.b if magnetic else 1.0
                cos, sin = _standing(layers.eps * mu, layers.ferrite_depth)
                return layers.impedance * np.sin(self._mean_index * w) * cos + mu * sin * np.cos(self._mean_index * w)

            near = crossings(grid, mismatch(grid))[:count]
            found += all_roots(mismatch, grid[: np.searchsorted(grid, near.max(initial=0)) + 1]).tolist()
        return sorted(found)[:count]
