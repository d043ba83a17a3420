"""A flat logarithmic spiral across a circular guide, by Galerkin's method on the guide's modes of order ±1.

Lengths are in guide radii and impedances in units of Z0. The conductors follow rho = exp(phi / u), from a free end
at the central hole to the wall. The current along them is a sum of quarter-wave sines. A linear TE11 wave is the
sum of two hands, exp(+j phi) and exp(-j phi), which have an axis of their own in the arrays here.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import zgetrf, zgetrs
from scipy.special import j0, j1

from radiolab.physics import Complex, Real
from radiolab.physics.guides.rectangular import phase_constant
from radiolab.physics.guides.round_modes import empty_wavenumbers
from radiolab.physics.numerics.quadrature import gauss, panels

__all__ = ["Spiral", "SpiralWaves", "scatter"]

_EXACT = 12  # modes of each kind; the impedance of the rest is a series in k^2
_KEPT = 80  # modes of each kind in the transmitted field: enough from a tenth of a radius on


@lru_cache(maxsize=8)
def _modes(count: int) -> tuple[Real, Real]:
    """Cut-offs and normalising factors as [TE or TM, n]. Beyond the hundredth, zeros follow McMahon's expansion."""
    late = np.pi * (np.arange(101, max(count, 100) + 1) + np.array([[-0.25], [0.25]]))
    early = np.array([empty_wavenumbers("guide", "H", 1, 100), empty_wavenumbers("guide", "E", 1, 100)])
    te, tm = np.hstack([early, late - np.array([[7], [3]]) / (8 * late)])[:, :count]
    return np.array([te, tm]), 1 / (np.sqrt(np.pi) * abs(np.array([np.sqrt(te**2 - 1) * j1(te), tm * j0(tm)])))


@dataclass(frozen=True, eq=False)
class Spiral:
    """What depends on the shape alone: the overlaps of `sines` functions of current with `modes` modes of each kind.

    Before the sines comes one function with the square-root law of a sheet's free edge.
    """

    winding: float
    hole: float
    sines: int
    modes: int

    @classmethod
    def resolved(cls, winding: float, hole: float, draft: bool = False) -> "Spiral":
        """With enough functions for the arms' resonances, and enough modes for the turns next to the hole."""
        if draft:
            return cls(winding, hole, int(10 + 1.6 * winding), int(40 + winding * (3.5 + 0.6 / hole)))
        return cls(winding, hole, int(24 + 4 * winding), int(200 + winding * (10 + 1 / hole)))

    @property
    def rates(self) -> Real:
        """The sines' wavenumbers along the radius."""
        return (np.arange(self.sines) + 0.5) * np.pi / (1 - self.hole)

    def functions(self, rho: Real) -> Real:
        """The functions of current as [rho, p]."""
        x = (rho - self.hole) / (1 - self.hole)
        return np.column_stack([np.sqrt(x * (2 - x)), np.sin(np.outer(rho - self.hole, self.rates))])

    @cached_property
    def tables(self) -> tuple[Complex, Complex, Real]:
        """The overlaps [kind, n, p] of the first modes; the others' moments [kind, power, p, q]; the Gram matrix."""
        u, hole, (cutoffs, norms) = self.winding, self.hole, _modes(self.modes)
        edges = np.linspace(hole, 1, 3 + int((np.pi * (self.modes + self.sines) + u / hole) / 80))
        (root, shares), (outer, weights), first = gauss(0, 1, 64), panels(edges[1:], 32), edges[1] - hole
        rho, weights = np.append(hole + first * root**2, outer), np.append(2 * first * root * shares, weights)
        x, values = (rho - hole) / (1 - hole), self.functions(rho)
        slopes = np.column_stack(
            [(1 - x) / (1 - hole) / values[:, 0], self.rates * np.cos(np.outer(rho - hole, self.rates))]
        )
        turn = (weights * np.exp(-1j * u * np.log(rho)))[:, None]
        over_rho = values / rho[:, None] * turn
        slopes = slopes * turn - 1j * u * over_rho

        def against_bessel(chi: Real, columns: Complex) -> Complex:
            blocks = np.array_split(chi, 1 + len(chi) // 200)  # to bound the memory
            return np.vstack([j1(np.outer(block, rho)) @ columns.view(float) for block in blocks]).view(complex)

        # Integrating by parts moves the derivative off the Bessel function.
        at_wall = np.outer(j1(cutoffs[0]), self.functions(np.ones(1)))
        te = against_bessel(cutoffs[0], over_rho + 1j * u * slopes) - 1j * u * at_wall
        tm = against_bessel(cutoffs[1], -slopes - 1j * u * over_rho)
        overlaps = np.array([te, tm]) * norms[..., None] * 2 * np.pi / np.hypot(1, u)
        twice = 1 + (np.arange(self.modes) >= self.modes // 2)  # counting the upper half twice cancels the 1 / N tail
        moments = [
            [(q[_EXACT:].conj().T * (twice * chi ** (lead - 2 * power))[_EXACT:]) @ q[_EXACT:] for power in range(3)]
            for q, chi, lead in zip(overlaps, cutoffs, (-1, 1), strict=True)
        ]
        return overlaps[:, :_KEPT].copy(), np.array(moments), 2 * np.pi * (values.T * weights / rho) @ values


@dataclass(frozen=True)
class SpiralWaves:
    """The waves that a linear TE11 wave of unit amplitude makes. Shares are of its power.

    For an array of wavenumbers, its axes come first in every array but `incident`.
    """

    incident: Complex
    voltages: Complex
    """On the spiral's plane, as [hand, TE or TM, n]."""
    currents: Complex
    """[hand, p]; the two hands of a sheet have their own, and those of two arms share one."""
    admittances: Complex
    """[side, TE or TM, n]."""
    decay: Complex
    """Behind the spiral, [TE or TM, n]."""
    absorbed: Any

    @property
    def te11(self) -> Complex:
        """The two hands of the transmitted TE11 wave."""
        return self.voltages[..., 0, 0]

    @property
    def reflection(self) -> Any:
        """Of TE11, in the incident polarization."""
        return self.te11 @ self.incident.conj() - 1

    @property
    def shares(self) -> tuple[Any, Any, Any, Any]:
        """Transmitted and reflected in TE11, converted to other modes, and absorbed."""
        flows = np.sum(abs(self.voltages) ** 2, axis=-3, keepdims=True) * self.admittances.real
        flows = flows.reshape(*flows.shape[:-2], -1) / self.admittances[..., :1, :1, 0].real
        reflected = np.sum(abs(self.te11 - self.incident) ** 2, axis=-1)
        return flows[..., 1, 0][()], reflected, flows[..., 1:].sum(axis=(-2, -1)), self.absorbed

    def _at(self, distance: float) -> tuple[Real, Complex]:
        cutoffs, norms = (table[:, : self.decay.shape[-1]] for table in _modes(_KEPT))
        return cutoffs, self.voltages * norms * np.exp(-self.decay[..., None, :, :] * distance)

    def on_axis(self, distance: float) -> Complex:
        """The two hands of the whole field on the axis, at a distance behind the spiral."""
        cutoffs, amplitudes = self._at(distance)
        return np.sum(amplitudes * cutoffs / 2, axis=(-2, -1))

    def field(self, distance: float, rho: Real, phi: Real) -> tuple[Complex, Complex]:
        """Ex and Ey at points across the guide, for one wavenumber."""
        cutoffs, amplitudes = self._at(distance)
        x = np.maximum(rho, 1e-9)[:, None, None] * cutoffs
        plain = cutoffs * j1(x) / x
        slope = cutoffs * j0(x) - plain
        hand = np.array([[1], [-1]])
        spin = np.exp(1j * hand * phi)
        radial = np.sum(spin * (amplitudes[:, 0] @ plain[:, 0].T + amplitudes[:, 1] @ slope[:, 1].T), axis=0)
        around = np.sum(
            1j * hand * spin * (amplitudes[:, 0] @ slope[:, 0].T + amplitudes[:, 1] @ plain[:, 1].T), axis=0
        )
        return radial * np.cos(phi) - around * np.sin(phi), radial * np.sin(phi) + around * np.cos(phi)


@lru_cache(maxsize=8)
def _clinging(fill: float) -> float:
    """Twice the sum of J0(m pi F / 2)^2 / m over the odd harmonics m >= 3 of two strips, with its tail."""
    orders = np.arange(3, 4000, 2)
    return float(2 * np.sum(j0(orders * np.pi * fill / 2) ** 2 / orders) + 2 / (np.pi**2 * fill * 4000))


def _solve_hands(matrices: Complex, drives: Complex) -> Complex:
    """The second hand's matrix is the first one's transposed, so one factorisation serves both."""
    currents = np.empty_like(drives)
    for at in np.ndindex(drives.shape[:-2]):
        factors, pivots, _ = zgetrf(matrices[at])
        currents[at] = [zgetrs(factors, pivots, drives[at][hand], trans=hand)[0] for hand in (0, 1)]
    return currents


def scatter(
    spiral: Spiral,
    k: ArrayLike,
    *,
    fill: float | None = None,
    polarization: float = 0.0,
    resistance: float = 0.0,
    fillings: tuple[float, float] = (1.0, 1.0),
    sines: int | None = None,
) -> SpiralWaves:
    """Scatter TE11, linear at the angle `polarization`, between two `fillings`; k sqrt(eps) must be 1.85 to 5.3.

    With `fill` None the spiral is a sheet that conducts along its turns only, and each hand is solved alone.
    Otherwise two strips cover that share of the plane and carry opposite currents, which serve both hands; that
    needs a winding of 5 or more, and TE31 cut off. `sines` keeps only so many of the spiral's.
    """
    used = slice(0 if fill is None else 1, 1 + (sines or spiral.sines))
    overlaps, moments, gram = spiral.tables
    overlaps, gram = overlaps[..., used], gram[used, used]
    k, eps = np.asarray(k, float)[..., None, None], np.array(fillings)[:, None]
    decay = 1j * phase_constant((k * np.sqrt(eps))[..., None], _modes(_KEPT)[0][:, : overlaps.shape[1]])
    admittances = np.stack([decay[..., 0, :] / (1j * k), 1j * k * eps / decay[..., 1, :]], axis=-2)
    impedances = 1 / admittances.sum(axis=-3)

    a, b, c = (np.mean(eps**power) * k ** (2 * power) for power in (1, 2, 3))
    te = 0.5j * k * np.concatenate([a**0, a / 2, b / 8 + a**2 / 4], axis=-1)
    tm = k / (2j * a) * np.concatenate([a**0, -b / (2 * a), (b / (2 * a)) ** 2 - 3 * c / (8 * a)], axis=-1)
    low = overlaps[:, :_EXACT].reshape(2 * _EXACT, -1)
    matrix = (low.conj().T * impedances[..., :_EXACT].reshape(*k.shape[:-1], -1)) @ low
    matrix += np.tensordot(np.concatenate([te, tm], axis=-2), moments[..., used, used])

    incident, entry = np.exp(np.array([-1j, 1j]) * polarization) / np.sqrt(2), admittances[..., 0, 0, 0]
    bare = (2 * entry * impedances[..., 0, 0])[..., None] * incident
    hands = np.array([overlaps, overlaps.conj()]) * (1 if fill is None else j0(np.pi * fill / 2))
    drives, loss = hands[:, 0, 0].conj() * bare[..., None], resistance * gram / (fill or 1)
    if fill is None:
        currents = _solve_hands(matrix + loss, drives)
    else:
        stretch, rates = np.hypot(1, spiral.winding), spiral.rates[: len(gram)]
        line = 0.5j * k + (rates / stretch) ** 2 / (1j * k * sum(fillings))
        local = np.pi * (1 - spiral.hole) * _clinging(fill) / stretch * line * np.eye(len(gram))
        shared = j0(np.pi * fill / 2) ** 2 * (matrix + matrix.swapaxes(-1, -2)) + local + loss
        currents = np.linalg.solve(shared, drives.sum(axis=-2)[..., None]).swapaxes(-1, -2)
    voltages = -impedances[..., None, :, :] * (hands @ currents[..., None, :, None])[..., 0]
    voltages[..., 0, 0] += bare
    absorbed = np.sum(currents.conj() * (currents @ loss), axis=(-2, -1)).real / entry.real
    currents = np.insert(currents, [0] * used.start, 0, axis=-1)
    return SpiralWaves(incident, voltages, currents, admittances, decay[..., 1, :, :], absorbed)
