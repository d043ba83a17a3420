"""Square lattices of rectangular conducting patches in a dielectric stack, at normal incidence: spectral Galerkin.

The incident E lies along x. On a patch, with s and s' from -1 to 1, J_x is expanded in (1 - s^2) C_r^(3/2)(s) P_t(s')
with r and t even, and J_y in the transposed functions with r and t odd. The equations are

    sum_b [<f_a, f_b> / sigma + sum over harmonics of f_a . Z f_b] c_b = <f_a, E_ext>.

Inside this module lengths are in periods and impedances in units of Z0.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.constants import Z0, C
from radiolab.physics.media.buried_currents import SheetImpedances, interface_reactances, sheet_impedances
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["PatchStack", "Solution"]

_BATCH_ENTRIES = 2**15
_NEGLIGIBLE_NEPERS = 14


class Solution(NamedTuple):
    """One entry for each frequency. Powers are shares of the flux of a wave of 1 V/m in vacuum."""

    currents: Complex
    """[frequency, sheet, basis function]: Z0 J, in V/m."""
    upward: Real
    downward: Real
    absorbed: Real


def _profiles(degrees: Array, vanishing: bool, s: Real) -> Real:
    """[degree, place]: Legendre's polynomials, or Gegenbauer's times 1 - s^2 for a current that meets an edge."""
    r = degrees[:, None]
    return (1 - s**2) * special.eval_gegenbauer(r, 1.5, s) / (r + 1) if vanishing else special.eval_legendre(r, s)


def _transforms(degrees: Array, vanishing: bool, alpha: Real) -> Real:
    """The means of `_profiles` times exp(j alpha s), without the factor j of the odd ones."""
    r, x = degrees[:, None], np.maximum(alpha, 1e-30)
    shape = (r + 2) * special.spherical_jn(r + 1, x) / x if vanishing else special.spherical_jn(r, x)
    return (-1.0) ** (r // 2) * shape


@dataclass(frozen=True)
class _Tables:
    """What depends on neither the frequency nor the stack."""

    period: float
    sides: tuple[float, float]
    functions: tuple[int, int]
    harmonics: int

    def _degrees(self, component: int, axis: int) -> Array:
        return 2 * np.arange(self.functions[axis]) + component

    @cached_property
    def _area(self) -> float:
        return self.sides[0] * self.sides[1] / self.period**2

    @cached_property
    def spectra(self) -> list[list[Real]]:
        """[component][axis][degree, harmonic]; the product over the two axes is a basis function's transform."""
        alpha = np.pi * np.arange(self.harmonics + 1) / self.period
        spectra = [[_transforms(self._degrees(c, a), c == a, alpha * self.sides[a]) for a in (0, 1)] for c in (0, 1)]
        spectra[0][0] *= self._area
        spectra[1][0] *= -self._area  # j times j
        return spectra

    @cached_property
    def lattice(self) -> tuple[Real, Array, Complex, Real]:
        """The distinct |kappa| in rad/m; and for each harmonic [p, q] of a quadrant, which of them it has,
        its direction, and how many harmonics it stands for.
        """
        n = np.arange(self.harmonics + 1)
        squares, which = np.unique(n[:, None] ** 2 + n**2, return_inverse=True)
        copies = np.outer(2.0 - (n == 0), 2.0 - (n == 0))
        direction = np.exp(1j * np.arctan2(n, n[:, None]))
        return 2 * np.pi / self.period * np.sqrt(squares), which.reshape(copies.shape), direction, copies

    def basis(self, s: Real, t: Real) -> Real:
        """[component, place along y, place along x, basis function of that component]"""
        parts = [[_profiles(self._degrees(c, a), c == a, place) for a, place in enumerate((s, t))] for c in (0, 1)]
        return np.array([np.einsum("rx,ty->yxrt", *part).reshape(len(t), len(s), -1) for part in parts])

    @cached_property
    def quadrature(self) -> tuple[Real, Real]:
        """The basis [component, node, function] on a quarter of the patch, and weights exact for its fourth powers."""
        (s, along_x), (t, along_y) = (gauss(-1, 1, 4 * count + 2) for count in self.functions)
        weights = self._area * np.outer(along_y[t > 0], along_x[s > 0]).ravel()
        return self.basis(s[s > 0], t[t > 0]).reshape(2, len(weights), -1), weights

    @cached_property
    def gram(self) -> Real:
        basis, weights = self.quadrature
        x, y = (part.T * weights @ part for part in basis)
        return np.block([[x, 0 * x], [0 * y, y]])


_shared_tables = lru_cache(maxsize=8)(_Tables)


@dataclass(frozen=True)
class PatchStack:
    """Patches of `sides` (along x, along y) on the first `sheets` interfaces of a stack under vacuum; metres.

    `layers` are (refractive index, thickness) from the top. Each component of the current has `functions`
    (along x, along y) basis functions, and the Floquet sums run to the order `harmonics`.
    """

    period: float
    sides: tuple[float, float]
    sheets: int
    layers: tuple[tuple[float, float], ...]
    substrate: float
    functions: tuple[int, int] = (6, 6)
    harmonics: int = 100

    def __post_init__(self) -> None:
        if not (min(self.sides) > 0 and max(self.sides) < self.period and 1 <= self.sheets <= len(self.layers) + 1):
            raise ModelError("Patches must be smaller than the period, and each sheet needs an interface of its own.")

    @property
    def _tables(self) -> _Tables:
        return _shared_tables(self.period, self.sides, self.functions, self.harmonics)

    def _floquet_sums(self, te: Array, tm: Array, count: int, skipped: int = 0) -> Array:
        """[..., function, function] from impedances [..., |kappa|], over `count` orders less the first `skipped`.

        The sums separate into one matrix product along each axis.
        """
        _, which, direction, copies = self._tables.lattice
        which, direction, copies = which[:count, :count], direction[:count, :count], copies[:count, :count].copy()
        unit, (nx, ny) = (direction.real, direction.imag), self.functions
        copies[:skipped, :skipped] = 0
        base, excess = np.take(te, which, axis=-1) * copies, np.take(tm - te, which, axis=-1)
        out = np.empty((*te.shape[:-1], 2, nx * ny, 2, nx * ny), te.dtype)
        for a, b in ((0, 0), (0, 1), (1, 1)):
            impedance = excess * (copies * unit[a] * unit[b])
            if a == b:
                impedance += base
            x, y = (
                (left[:, None, :count] * right[:, :count]).reshape(-1, count)
                for left, right in zip(self._tables.spectra[a], self._tables.spectra[b], strict=True)
            )
            sums = (x @ impedance.view(float)).view(te.dtype).reshape(-1, count) @ y.T
            out[..., a, :, b, :] = sums.reshape(-1, nx, nx, ny, ny).swapaxes(2, 3).reshape(*te.shape[:-1], nx * ny, -1)
        out[..., 1, :, 0, :] = out[..., 0, :, 1, :].swapaxes(-1, -2)
        return out.reshape(*te.shape[:-1], 2 * nx * ny, -1)

    def _reaching(self, highest: float) -> int:
        """How many orders get from a sheet to another interface, at frequencies up to `highest`."""
        thinnest = min((thickness for _, thickness in self.layers[: self.sheets]), default=np.inf)
        densest = max(1, self.substrate, *(index for index, _ in self.layers))
        per_metre = np.hypot(_NEGLIGIBLE_NEPERS / (2 * np.pi * thinnest), densest * highest / C)
        return min(int(per_metre * self.period), self.harmonics) + 1

    def _coupling(self, z: SheetImpedances, media: Real, frequency: Real, reaching: int) -> Complex:
        """[frequency, unknown, unknown]. The orders beyond `reaching` only add a reactance to their own sheet."""
        size, (upper, lower) = len(self._tables.gram), np.triu_indices(self.sheets)
        out = np.empty((len(frequency), self.sheets, size, self.sheets, size), complex)
        te, tm = z.mutual[upper, lower].swapaxes(0, 1)
        for m, i, block in zip(upper, lower, self._floquet_sums(te, tm, reaching), strict=True):
            out[:, m, :, i] = out[:, i, :, m] = block
        if reaching <= self.harmonics:
            faces = list(pairwise(media[: self.sheets + 1]))
            for face in set(faces):
                te, tm = interface_reactances(face, frequency, self._tables.lattice[0])
                stored = 1j * self._floquet_sums(te, tm, self.harmonics + 1, reaching)
                for sheet in (n for n, other in enumerate(faces) if other == face):
                    out[:, sheet, :, sheet] += stored
        return out.reshape(len(out), self.sheets * size, -1)

    def _radiated(self, z: SheetImpedances, currents: Complex, lit: bool, highest: float) -> tuple[Real, Real]:
        """The flux into the vacuum above and into the substrate, over the orders that can propagate."""
        count = min(int(max(self.substrate, 1) * highest * self.period / C), self.harmonics) + 1
        _, which, direction, copies = self._tables.lattice
        which, direction, copies = which[:count, :count], direction[:count, :count], copies[:count, :count]
        c = currents.reshape(len(currents), self.sheets, 2, *self.functions)
        jx, jy = (x[:, :count].T @ c[:, :, i] @ y[:, :count] for i, (x, y) in enumerate(self._tables.spectra))
        j = np.array([direction.real * jy - direction.imag * jx, direction.real * jx + direction.imag * jy])
        top, last = -np.einsum("miwfpq,wfipq->mwfpq", z.mutual[[0, -1]][..., which], j)
        if lit:
            top[1, :, 0, 0] += 2 * z.mutual[0, 0, 1, :, 0] - 1
            last[1, :, 0, 0] += 2 * z.mutual[-1, 0, 1, :, 0]
        upward, downward = (
            np.sum(copies * abs(field) ** 2 * admittance[..., which].real, axis=(0, 2, 3))
            for field, admittance in ((top, z.above), (last * z.onward[..., which], z.below))
        )
        return upward, downward

    def _solve_batch(self, frequency: Real, sigma: Complex, source: Complex | None) -> Solution:
        indices, thickness = np.reshape(self.layers, (-1, 2)).T
        media, reaching = np.r_[1, indices, self.substrate], self._reaching(frequency.max())
        kappa, which, _, _ = self._tables.lattice
        z = sheet_impedances(media, thickness, self.sheets, frequency, kappa[: which[reaching - 1, reaching - 1] + 1])
        matrix, size = self._coupling(z, media, frequency, reaching), len(self._tables.gram)
        for start in range(0, self.sheets * size, size):
            matrix[:, start : start + size, start : start + size] += self._tables.gram / sigma[:, None, None]
        lit = source is None
        if source is None:
            means = np.outer(*(part[:, 0] for part in self._tables.spectra[0])).ravel()
            source = 2 * z.mutual[:, 0, 1, :, 0].T[..., None] * np.append(means, 0 * means)
        currents = np.linalg.solve(matrix, source.reshape(len(frequency), -1, 1)).reshape(source.shape)
        absorbed = (1 / sigma).real * np.sum((currents.conj() * (currents @ self._tables.gram)).real, axis=(1, 2))
        return Solution(currents, *self._radiated(z, currents, lit, frequency.max()), absorbed)

    def solve(self, frequency: ArrayLike, conductivity: ArrayLike, impressed: Complex | None = None) -> Solution:
        """For a wave of 1 V/m from above, at frequencies in Hz, with the patches' conductivity in siemens at each.

        With `impressed` currents from `cubic_source` there is no incident wave: the patches radiate those
        currents, and rescatter their field.
        """
        f = np.array(frequency, float, ndmin=1)
        sigma = Z0 * np.broadcast_to(conductivity, f.shape).astype(complex)
        source = None if impressed is None else impressed / sigma[:, None, None]
        widest = max(self.sheets * self._reaching(f.max()), self.harmonics, self.sheets * len(self._tables.gram) // 2)
        batch = max(1, _BATCH_ENTRIES // widest**2)
        parts = [slice(start, start + batch) for start in range(0, len(f), batch)]
        found = [self._solve_batch(f[part], sigma[part], None if source is None else source[part]) for part in parts]
        return Solution(*map(np.concatenate, zip(*found, strict=True)))

    def cubic_source(self, currents: Complex, conductivity: ArrayLike, cubic: ArrayLike) -> Complex:
        """The projections on the basis of Z0 sigma_3 (E . E) E / 4, the current at three times the frequency.

        E is the patch's current over its conductivity: the Floquet series of E would ring at the edges.
        """
        basis, weights = self._tables.quadrature
        split = currents.reshape(-1, 2, basis.shape[-1]).swapaxes(0, 1)
        j = split @ basis.swapaxes(1, 2)
        projected = (weights * np.sum(j * j, axis=0) * j) @ basis
        factor = Z0 * np.asarray(cubic) / (4 * (Z0 * np.asarray(conductivity)) ** 3)
        return np.reshape(factor, (-1, 1, 1)) * projected.swapaxes(0, 1).reshape(currents.shape)

    def current_maps(self, currents: Complex, s: Real, t: Real) -> Complex:
        """Z0 J [x or y, sheet, t, s] of one frequency's `currents`, at places from -1 to 1 along x (s) and y (t)."""
        return np.einsum("cyxb,mcb->cmyx", self._tables.basis(s, t), currents.reshape(self.sheets, 2, -1))
