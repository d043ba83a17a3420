"""The modes of a sector of a round pipe, and how opening or turning the sector couples them.

Lengths are in radii and angles in radians. With s running from 0 to 1 between the flat walls, a mode's electric field
is sqrt((2 - delta_m0) / opening) (a(rho) sin m pi s, b(rho) cos m pi s), as its components along rho and phi.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander
from numpy.typing import ArrayLike
from scipy.special import j0, j1

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.guides.te01_pipe import pipe_attenuation, pipe_cutoff
from radiolab.physics.numerics.jacobi import jacobi
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["SectorModes", "sector_attenuation"]

_LOG_OPENINGS = np.log(np.radians([10, 360]))
_DEGREE = 12
_NUDGE = 1e-4  # of the order, for a central difference


def _radial_functions(order: Real, count: int, rho: Real) -> tuple[Real, Real]:
    """Cut-offs [..., TE or TM, n] and (a, b) as [..., TE or TM, n, a or b, rho], for Bessel functions of real order.

    J(chi rho) is expanded in Zernike's functions rho^order P_k(2 rho^2 - 1), on which the radial operator has a closed
    form. One eigenproblem then gives the zeros and the functions, with no search that could skip a root.
    """
    k, nu = np.arange(int(6 + 2 * count + 3 * np.cbrt(order.max()))), order[..., None]
    rim, lower = np.sqrt(2 * (nu + 2 * k + 1)), np.minimum.outer(k, k)
    outer = rim[..., :, None] * rim[..., None, :]
    stiffness = outer * (nu[..., None] + 2 * lower * (lower + nu[..., None] + 1))
    grounded = np.eye(len(k)) - outer / np.sum(rim**2, axis=-1)[..., None, None]
    squares, vectors = np.linalg.eigh(np.stack([stiffness, grounded @ stiffness @ grounded], axis=-3))
    kept = np.arange(count) + (squares[..., :1] < 1e-2)  # the constant, and what grounding removes, are no modes
    cutoffs = np.sqrt(np.take_along_axis(squares, kept, -1))
    weights = np.take_along_axis(vectors.swapaxes(-1, -2), kept[..., None], -2) * rim[..., None, None, :]
    at_rim = weights.sum(axis=-1) + np.sum(weights * (nu + 2 * k * (k + nu + 1))[..., None, None, :], axis=-1)
    weights *= (np.sign(at_rim) / cutoffs)[..., None]

    nu = nu[..., None]
    polynomial, rise = jacobi(k[:, None], 0, nu, 2 * rho**2 - 1)
    over_rho = nu * rho ** (nu - 1) * polynomial
    slope = over_rho + 4 * rho ** (nu + 1) * rise
    parts = np.stack([weights @ basis[..., None, :, :] for basis in (over_rho, slope)], axis=-2)
    parts[..., 1, :, :, :] = parts[..., 1, :, ::-1, :].copy()
    return cutoffs, parts


def _wall_terms(m: Array, radial: Real, around: Real) -> Real:
    """What the moving walls add to the couplings, as [opening or turning, ..., i, j], from the overlaps of a and b."""
    s, weights = gauss(0, 1, 16 + 3 * m.max())
    cosines, sines = (np.sqrt(2 - (m == 0))[:, None] * wave(np.pi * np.outer(m, s)) for wave in (np.cos, np.sin))
    across = [(cosines * weights * motion) @ sines.T for motion in (0.5 - s, -1)]
    return np.array([np.pi * m[:, None] * (radial * mixed - around * mixed.T) for mixed in across])


@dataclass(frozen=True, eq=False)
class SectorModes:
    """Modes with `m` half-waves between the walls and the radial number `n`, for openings of 10° to 360°.

    TE01 is the first. The tables are Chebyshev series in the logarithm of the opening, along their first axis.
    """

    m: Array
    n: Array
    tm: Array
    rho: Real
    log_cutoff_series: Real
    profile_series: Real
    coupling_series: Real

    @classmethod
    def tabulate(cls, highest_m: int, radial: int) -> Self:
        """With `radial` modes of each kind for every m up to `highest_m`."""
        nodes, (root, shares) = chebpts2(_DEGREE + 1), gauss(0, 1, 28 + 2 * highest_m)
        rho, weights = root**2, 2 * root**3 * shares  # which tames the field at the edge of a wide sector
        openings = np.exp(np.interp(nodes, [-1, 1], _LOG_OPENINGS))
        orders = np.multiply.outer([1 + _NUDGE, 1 - _NUDGE], np.pi * np.arange(highest_m + 1) / openings[:, None])
        cutoffs, parts = _radial_functions(orders, radial, rho)
        m, tm, n = np.indices((highest_m + 1, 2, radial)).reshape(3, -1)
        exists = (m > 0) | (tm == 0)
        m, tm, n = m[exists], tm[exists], n[exists]
        above, below = parts[:, :, m, tm, n]
        profiles, drift = (above + below) / 2, (below - above) / (2 * _NUDGE)

        def overlaps(first: Real, part: int) -> Real:
            return (first[:, :, part] * weights) @ profiles[:, :, part].swapaxes(1, 2)

        couplings = _wall_terms(m, overlaps(profiles, 0), overlaps(profiles, 1))
        couplings[0] += (m[:, None] == m) * (overlaps(drift, 0) + overlaps(drift, 1)) - np.eye(len(m)) / 2
        fit = np.linalg.inv(chebvander(nodes, _DEGREE))
        tables = np.log(cutoffs[:, :, m, tm, n]).mean(axis=0), profiles, couplings.swapaxes(0, 1)
        return cls(m, n + 1, tm == 1, rho, *(np.tensordot(fit, table, 1) for table in tables))

    def only(self, kept: Array) -> Self:
        """The modes that a mask keeps."""
        couplings = np.ascontiguousarray(self.coupling_series[..., kept, :][..., kept])
        tables = self.log_cutoff_series[:, kept], self.profile_series[:, kept], couplings
        return type(self)(self.m[kept], self.n[kept], self.tm[kept], self.rho, *tables)

    @staticmethod
    def _terms(opening: ArrayLike) -> Real:
        x = 2 * (np.log(opening) - _LOG_OPENINGS.mean()) / np.ptp(_LOG_OPENINGS)
        if np.any(abs(x) > 1 + 1e-9):
            raise ModelError("A sector's opening must be from 10° to 360°.")
        return np.cos(np.multiply.outer(np.arccos(np.clip(x, -1, 1)), np.arange(_DEGREE + 1)))

    def cutoffs(self, opening: ArrayLike) -> Real:
        """chi [..., mode]: the zeros of J' (TE) or of J (TM) of the order m pi / opening."""
        return np.exp(self._terms(opening) @ self.log_cutoff_series)

    def coupling(self, opening: Real, opened: Real, turned: Real) -> Real:
        """The integrals of (the change of e_i) . e_j as [step, i, j], for small changes of opening and of direction."""
        changes = np.column_stack([opened, turned]) / opening[:, None]
        return np.tensordot(self._terms(opening)[:, :, None] * changes[:, None, :], self.coupling_series, 2)

    def field(self, opening: Real, voltages: Complex, rho: Real, s: Real) -> Complex:
        """E as [rho or phi, section, rho, s], times the root of the opening, for voltages [section, mode]."""
        blend = np.array([np.interp(rho, self.rho, unit) for unit in np.eye(len(self.rho))])
        profiles = np.tensordot(self._terms(opening), self.profile_series @ blend, 1)
        weighted = (profiles * (voltages * np.sqrt(2 - (self.m == 0)))[:, :, None, None]).transpose(2, 0, 3, 1)
        phase = np.pi * np.outer(self.m, s)
        return np.array([weighted[0] @ np.sin(phase), weighted[1] @ np.cos(phase)])


def sector_attenuation(k: ArrayLike, radius: float, opening: ArrayLike, conductivity: float) -> Any:
    """Wall loss of TE01 in nepers per metre, in SI units: that of the pipe, and that of the two flat walls.

    These add 2 / (opening J0^2(chi)) times the integral over rho of J0^2 + (k^2 / kc^2 - 1) J1^2, in units of the first.
    """
    (rho, weights), chi = gauss(0, 1, 16), pipe_cutoff(1)
    axial, radial = (weights @ bessel(chi * rho) ** 2 / j0(chi) ** 2 for bessel in (j0, j1))
    flat = axial + ((np.asarray(k) * radius / chi) ** 2 - 1) * radial
    return pipe_attenuation(k, radius, conductivity) * (1 + 2 * flat / np.asarray(opening))
